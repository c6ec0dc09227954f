# Partial aliasing: how far the terms of any design overlap.

# All contrasts are multiplied with each other: memory grows with the square of their number, and
# work with the runs times that.
max_overlap_contrasts <- 6000
max_overlap_work <- 2e10

#' All effects of a design up to an order, and how far each two of them overlap
#' @param x (`fracdesign`)
#' @param order (`integer(1)`)
#' @return The `labels` and `orders` of the effects; `sizes`, a row for each; and each one's overlap
#'   with the `blocks`. A size is a correlation, or between several columns the largest there is.
#' @noRd
term_overlaps <- function(x, order) {
  plan <- current_plan(x)
  widths <- lengths(plan$levels) - 1
  count <- sum(Reduce(function(sums, w) sums + w * c(0, sums[-(order + 1)]), widths, 0:order == 0))
  if (count > max_overlap_contrasts || nrow(x) * count^2 > max_overlap_work) {
    refuse(
      "limit", "Without a regular fraction, aliases are worked out for up to 6,000 contrasts, and ",
      "runs times their square up to 2e10; this design has ", whole(count), ". Leave factors out."
    )
  }
  factors <- with_contrasts(model_factors(x, plan))
  terms <- lapply(factor_sets(length(factors), seq_len(order)), factorial_term, factors = factors)
  overlaps_among(terms, fixed_grouping(x, plan), "actual")
}

#' How far each two of some terms overlap, as from `term_overlaps()`
#' @param terms (`list`) From `factorial_term()`.
#' @param block (`integer` or `list`) The fixed strata, from `new_grouping()`.
#' @param field (`character(1)`) The settings that count: `"actual"` or `"planned"`.
#' @noRd
overlaps_among <- function(terms, block, field = "planned") {
  spans <- lapply(terms, function(term) {
    span_of(within_groups(term[[field]], rep(1L, nrow(term[[field]]))), sqrt(sum(term[[field]]^2)))
  })
  owner <- rep(seq_along(spans), vapply(spans, ncol, 0L))
  all <- do.call(cbind, spans)
  products <- crossprod(all)
  single <- vapply(terms, function(term) ncol(term$actual) == 1, NA)
  sizes <- vapply(seq_along(spans), function(i) {
    own <- overlap_sizes(products[owner == i, , drop = FALSE], owner, length(spans))
    ifelse(single & single[i], own, abs(own))
  }, numeric(length(spans)))
  largest <- if (is.list(block)) block[[1]] else block
  in_blocks <- rbind(
    rowsum(all, largest) / sqrt(tabulate(largest)),
    if (is.list(block)) crossprod(attr(block, "rest"), all)
  )
  list(
    labels = vapply(terms, `[[`, "", "label"), orders = lengths(lapply(terms, `[[`, "members")),
    sizes = `diag<-`(as.matrix(sizes), 0),
    blocks = abs(overlap_sizes(in_blocks, owner, length(spans))),
    constant = vapply(spans, ncol, 0L) < vapply(terms, function(term) ncol(term$actual), 0L)
  )
}

#' Each term's overlap: the largest singular value of its columns of `products`
#'
#' Where that part of the matrix is a single number, its sign is kept.
#' @param products (`matrix`)
#' @param owner (`integer`) Each column's term.
#' @param count (`integer(1)`) The terms, some of which may have no column.
#' @noRd
overlap_sizes <- function(products, owner, count) {
  sizes <- numeric(count)
  sizes[unique(owner)] <- sqrt(rowsum(colSums(products^2), owner)[, 1])
  sizes[sizes < 1e-8] <- 0
  widths <- tabulate(owner, count)
  if (nrow(products) == 1) {
    return(sizes * ifelse(widths == 1, sign(products[match(seq_len(count), owner)]), 1))
  }
  for (term in which(sizes > 0 & widths > 1)) sizes[term] <- norm(products[, owner == term], "2")
  sizes
}

#' "B:C = -D:E, F:G (0.33)": the full aliases, then the partial ones with their sizes, largest first
#' @param sizes (`numeric`)
#' @param labels (`character`)
#' @noRd
describe_overlaps <- function(sizes, labels) {
  full <- abs(abs(sizes) - 1) < 1e-8
  partial <- which(!full & sizes != 0)
  partial <- partial[order(-round(abs(sizes[partial]), 8))]
  parts <- c(
    if (any(full)) paste0(ifelse(sizes < 0, "-", "")[full], labels[full], collapse = " = "),
    sprintf("%s (%.2g)", labels[partial], sizes[partial])
  )
  paste(parts, collapse = ", ")
}

#' Which effects are orthogonal to the blocks, the main effects and all two-factor interactions?
#' @param overlaps (`list`) From `term_overlaps()`.
#' @noRd
are_clear <- function(overlaps) {
  rivals <- overlaps$sizes[overlaps$orders <= 2, , drop = FALSE]
  colSums(rivals != 0) == 0 & overlaps$blocks == 0 & !overlaps$constant
}
