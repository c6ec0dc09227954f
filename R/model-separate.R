# Which terms of a model the runs can tell apart, and what the others do to their estimates.

#' The columns that each term has
#' @param terms (`list`) As from `factorial_term()`.
#' @noRd
term_widths <- function(terms) vapply(terms, function(term) ncol(term$planned), 0L)

#' The terms' columns side by side, less their means in each group
#' @param terms (`list`) As from `factorial_term()`.
#' @param field (`character(1)`) `"actual"` or `"planned"`.
#' @param group (`integer` or `list`) As for `within_groups()`.
#' @noRd
term_columns <- function(terms, field, group) {
  none <- matrix(0, length(if (is.list(group)) group[[1]] else group), 0)
  columns <- do.call(cbind, c(list(none), lapply(terms, `[[`, field)))
  centred <- within_groups(columns, group)
  # Rounding error must not pass for a column of its own.
  centred[, colSums(centred^2) <= 1e-20 * colSums(columns^2)] <- 0
  centred
}

#' Terms in turn, each without what merely repeats the blocks or one earlier term
#'
#' The planned settings decide, so that a botched run does not seem to separate two aliases.
#' @param terms (`list`) As from `factorial_term()`.
#' @param block (`integer` or `list`) The fixed strata.
#' @return The `terms` that are left, some of them `partial`; those `lost` in whole or part, each
#'   `with` the labels of what it repeats; and the first one that is `tangled`, if any: it depends
#'   on several terms together, so that leaving it out would be an arbitrary choice.
#' @noRd
separate_terms <- function(terms, block) {
  columns <- term_columns(terms, "planned", block)
  if (ncol(columns) <= nrow(columns) - group_rank(block) && qr(columns)$rank == ncol(columns)) {
    return(list(terms = terms))
  }
  owner <- rep(seq_along(terms), term_widths(terms))
  model <- list(terms = list(), lost = list())
  basis <- columns[, 0, drop = FALSE]
  earlier <- list(spans = basis, labels = character())
  for (i in seq_along(terms)) {
    term <- terms[[i]]
    own <- columns[, owner == i, drop = FALSE]
    scale <- sqrt(sum(term$planned^2))
    parts <- svd(own - basis %*% crossprod(basis, own), nv = ncol(own))
    new <- c(parts$d, numeric(ncol(own)))[seq_len(ncol(own))] > 1e-7 * scale
    if (!all(new)) {
      with <- repeated_terms(span_of(own %*% parts$v[, !new, drop = FALSE], scale), earlier)
      if (is.null(with)) {
        return(c(model, list(tangled = term$label)))
      }
      lost <- list(label = term$label, members = term$members, with = with)
      model$lost <- c(model$lost, list(lost))
      term <- c(part_of_term(term, parts$v[, new, drop = FALSE]), partial = TRUE)
    }
    if (any(new)) {
      model$terms <- c(model$terms, list(term))
      basis <- cbind(basis, parts$u[, which(new), drop = FALSE])
      span <- span_of(own, scale)
      earlier$spans <- cbind(earlier$spans, span)
      earlier$labels <- c(earlier$labels, rep(term$label, ncol(span)))
    }
  }
  model
}

#' The earlier terms that hold some directions, each its share by itself; `NULL` if they do not
#' @param directions (`matrix`) Orthonormal; none if they lie in the blocks.
#' @param earlier (`list`) Those terms' orthonormal `spans` side by side, and each column's label.
#' @noRd
repeated_terms <- function(directions, earlier) {
  if (ncol(directions) == 0) {
    return("the blocks")
  }
  overlap <- crossprod(earlier$spans, directions)
  shares <- rowsum(rowSums(overlap^2), earlier$labels, reorder = FALSE)[, 1]
  held <- lapply(stats::setNames(nm = names(which(shares > 1 - 1e-8))), function(label) {
    parts <- svd(overlap[earlier$labels == label, , drop = FALSE])
    parts$v[, parts$d > 1 - 1e-8, drop = FALSE]
  })
  held <- Filter(length, held)
  if (length(held) > 0 && qr(do.call(cbind, held))$rank == ncol(directions)) names(held)
}

#' Some combinations of a term's columns, which no longer have names of their own
#' @param term (`list`)
#' @param weights (`matrix`) A column for each.
#' @noRd
part_of_term <- function(term, weights) {
  fields <- c("actual", "planned", "grid")
  term[fields] <- lapply(term[fields], `%*%`, weights)
  replace(term, "singly", FALSE)
}

#' For each row of the effects, the interactions outside the model that leak into it
#'
#' A size of 1 is a full alias. At two levels the size is the entry of the alias matrix; in general
#' it is the most that an interaction of unit length adds to the length of the row's fit.
#' @param rows (`list`) From `effect_rows()`.
#' @param terms (`list`) As from `factorial_term()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`) The most factors in an alias.
#' @param curved (`logical(1)`) Also list what a linear-by-linear term leaves of its interaction?
#' @noRd
model_aliases <- function(rows, terms, observed, order, curved) {
  others <- unfitted_interactions(terms, observed, order, curved)
  if (length(others) == 0) {
    return(character(length(rows)))
  }
  spans <- lapply(others, function(term) {
    span_of(within_groups(term$planned, observed$fixed), sqrt(sum(term$planned^2)))
  })
  owner <- rep(seq_along(others), vapply(spans, ncol, 0L))
  labels <- vapply(others, `[[`, "", "label")
  straight <- vapply(Filter(function(term) isTRUE(term$linear), terms), `[[`, "", "label")
  names <- paste0(ifelse(labels %in% straight, "curved ", ""), labels)
  columns <- term_columns(terms, "planned", observed$fixed)
  leaks <- qr.coef(qr(columns), do.call(cbind, spans))
  vapply(rows, function(row) {
    root <- chol(crossprod(columns[, row$columns, drop = FALSE]))
    sizes <- overlap_sizes(root %*% leaks[row$columns, , drop = FALSE], owner, length(others))
    signed <- length(row$columns) == 1 & term_widths(others) == 1
    shown <- !vapply(others, function(term) setequal(term$members, row$members), NA)
    describe_overlaps(ifelse(signed, sizes, abs(sizes))[shown], names[shown])
  }, "")
}

#' The interactions that a model does not hold; none, with a note, if they are too many
#'
#' Numbers and ordered words interact through their straight lines. The higher polynomials would
#' list aliases that no smooth response has.
#' @param terms (`list`) As from `factorial_term()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`)
#' @param curved (`logical(1)`) Also those of which it has only the linear part, in whole?
#' @noRd
unfitted_interactions <- function(terms, observed, order, curved) {
  nfactors <- length(observed$factors)
  sizes <- seq_len(min(order, nfactors))
  sizes <- sizes[cumsum(choose(nfactors, sizes)) <= 5000 | sizes <= 2]
  widths <- lengths(lapply(observed$factors, `[[`, "scores")) - 1
  members <- function(terms) lapply(terms, `[[`, "members")
  terms <- Filter(function(term) is.null(term$power) || length(term$members) > 1, terms)
  is_straight <- function(term) {
    isTRUE(term$linear) && ncol(term$planned) < prod(widths[term$members])
  }
  is_part <- function(term) isTRUE(term$partial) || (curved && is_straight(term))
  in_part <- members(Filter(is_part, terms))
  fitted <- setdiff(members(terms), in_part)
  if (length(observed$y) * sum(widths)^2 * (1 + sum(term_widths(terms)) / 100) > 2e8) {
    if (sum(lengths(fitted) == 2) < choose(nfactors, 2)) {
      note("The interactions are too many for their aliases to be listed.")
    }
    return(list())
  }
  lapply(setdiff(factor_sets(nfactors, sizes), fitted), function(set) {
    factorial_term(observed$factors, set, linear = !list(set) %in% in_part)
  })
}

#' Name the terms of the user's model that the runs cannot estimate by themselves
#' @param lost (`list`) From `separate_terms()`.
#' @noRd
note_aliased <- function(lost) {
  pairs <- vapply(lost, function(term) paste(term$label, "with", in_words(term$with)), "")
  if (length(pairs) > 0) {
    note("Aliased, and left out as far as they are: ", listing("", pairs, "alias_table()", 12), ".")
  }
}
