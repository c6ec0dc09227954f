# Any nested and crossed strata of a design, and the one view of all its strata that analyses take.

max_strata <- 8L

#' The fields of `new_design()` for some strata
#'
#' One fixed stratum is stored as blocks, and one random stratum within it as whole plots, so that
#' all that works for those goes on working.
#' @param columns (`list`) Each stratum's groups as an R factor, by name; parents come first.
#' @param holds (`list`) For each, the positions of all factors that are constant in its groups.
#' @param cells (`list`) Sets of crossed random strata, whose cells are a stratum too.
#' @noRd
strata_fields <- function(columns, holds, cells = list()) {
  random <- lengths(holds) > 0
  nested <- sum(random) < 1 || all(random) ||
    is_constant_in(columns[!random][[1]], columns[random][[1]])
  if (sum(random) <= 1 && sum(!random) <= 1 && nested) {
    return(list(
      blocks = if (!all(random)) columns[!random], plots = if (any(random)) columns[random],
      declared = if (any(random)) TRUE
    ))
  }
  strata <- lapply(c(as.list(seq_along(columns)), cells), function(own) {
    list(columns = own, holds = sort(unique(c(integer(), unlist(holds[own])))))
  })
  list(strata_columns = columns, strata = strata, declared = TRUE)
}

#' All strata of a design
#' @param x (`data.frame`)
#' @param rows (`integer` or `logical`) Those wanted.
#' @return The groups of each `fixed` and each `random` stratum under its label, coarser ones first;
#'   the factors that each random one `holds`; and the label of the `runs` within them all.
#' @noRd
design_strata <- function(x, plan, rows = TRUE) {
  numbered <- function(groups) lapply(groups, function(own) group_numbers(list(own[rows])))
  if (is.null(plan$strata)) {
    plots <- error_plots(x, plan)
    named <- isTRUE(plan$declared) || is.null(plots)
    random <- if (!is.null(plots)) {
      `names<-`(list(plots), if (named) plan$plot_name else "whole plots")
    }
    return(list(
      fixed = numbered(unclass(x)[plan$block_name]), random = numbered(random),
      holds = if (!is.null(plots)) list(union(whole_plot_factors(x, plan), plan$hard)),
      runs = if (named) "runs" else "subplots"
    ))
  }
  names <- lapply(plan$strata, function(own) plan$strata_names[own$columns])
  groups <- lapply(names, function(own) group_numbers(unclass(x)[own]))
  names(groups) <- vapply(names, paste, "", collapse = ":")
  holds <- lapply(plan$strata, `[[`, "holds")
  # Groups of one run each are the runs themselves.
  counts <- vapply(groups, max, 0)
  random <- intersect(
    order(counts), which(lengths(holds) > 0 & counts * plan$repeats %or% 1 < nrow(x))
  )
  list(
    fixed = numbered(groups[lengths(holds) == 0]), random = numbered(groups[random]),
    holds = holds[random], runs = "runs"
  )
}

#' The grouping of a design's fixed strata, from `new_grouping()`
#' @param x (`data.frame`)
#' @param rows (`integer` or `logical`) Those wanted.
#' @noRd
fixed_grouping <- function(x, plan, rows = TRUE) {
  if (is.null(plan$strata)) {
    return(block_numbers(x, plan, rows))
  }
  new_grouping(design_strata(x, plan, rows)$fixed, length(seq_len(nrow(x))[rows]))
}

#' Refuse strata that a function would lose
#' @param what (`character(1)`) The function, and what it would do.
#' @param remedy (`character(1)`)
#' @noRd
check_simple_strata <- function(plan, what, remedy) {
  if (!is.null(plan$strata)) {
    refuse(
      "input", "The design has the strata ", in_words(plan$strata_names), ", and ", what,
      " knows only blocks and whole plots. ", remedy
    )
  }
}

#' A formula of strata as its terms; nothing in it is evaluated
#' @param code (`language`) Its right side.
#' @param leaf (`function`) Reads what is no operator into a list of one term, or refuses it.
#' @param operators (`list`) By operator, a function that joins the terms of its two sides.
#' @noRd
strata_terms <- function(code, leaf, operators) {
  if (length(all.names(code)) > 20 * max_strata + max_factors) refuse_many_strata()
  read <- function(code, depth) {
    if (depth > 4 * max_strata) refuse_many_strata()
    operator <- if (is.call(code) && is.name(code[[1]])) as.character(code[[1]]) else ""
    if (operator == "(") {
      return(read(code[[2]], depth + 1))
    }
    if (!operator %in% names(operators) || length(code) != 3) {
      return(leaf(code))
    }
    terms <- operators[[operator]](read(code[[2]], depth + 1), read(code[[3]], depth + 1))
    if (length(terms) > 2^max_strata) refuse_many_strata()
    terms
  }
  read(code, 0)
}

#' Refuse more strata than any experiment has
#' @noRd
refuse_many_strata <- function() {
  refuse(
    "limit", "`strata` has more than ", max_strata,
    " strata, which is the limit. Merge those that group the runs alike."
  )
}

#' The right side of the argument `strata`
#' @param strata (any)
#' @param example (`character(1)`)
#' @noRd
strata_code <- function(strata, example) {
  if (!inherits(strata, "formula") || length(strata) != 2) {
    refuse_argument("strata", strata, "a one-sided formula, such as ", example)
  }
  strata[[2]]
}
