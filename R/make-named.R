# What the Box-Behnken and the definitive screening design share: their factors and their layout.

#' Each factor's two levels by name: the ends of a range, or two categories
#' @param nfactors (`integer(1)` or `NULL`)
#' @param factor.names (`character`, named `list` or `NULL`)
#' @param name (`character(1)`) The design, for messages.
#' @param range (`numeric(2)`) The fewest and the most factors that it has.
#' @param instead (`character(2)`) What to use for fewer, and for more.
#' @noRd
named_design_levels <- function(nfactors, factor.names, name, range, instead) {
  count <- stated_nfactors(nfactors, factor.names) %or%
    refuse("input", "The number of factors is missing. Give `nfactors` or `factor.names`.")
  many <- count > range[2]
  if (many || count < range[1]) {
    refuse(
      if (many) "limit" else "input", "A ", name, " has ", range[1], " to ", range[2],
      " factors here, but `", if (is.null(nfactors)) "factor.names" else "nfactors", "` gives ",
      whole(count), ". Use ", instead[1 + many], "."
    )
  }
  if (is.list(factor.names)) factor.names <- lapply(factor.names, without_midpoint)
  odd <- if (is.list(factor.names)) which(has_levels(factor.names) & lengths(factor.names) != 2)
  if (length(odd) > 0) {
    refuse(
      "input", "`factor.names$", read_names(factor.names, count)[odd[1]], "` has ",
      counted(length(factor.names[[odd[1]]]), "level"), ", but a ", name, " takes two, and runs ",
      "numbers also half way between them. For other settings, use custom_design()."
    )
  }
  read_factors(factor.names, rep(2L, count))
}

#' The ends of three evenly spaced numbers; any other levels as they are
#' @param levels (any)
#' @noRd
without_midpoint <- function(levels) {
  three <- is.numeric(levels) && length(levels) == 3
  if (three && isTRUE(abs(coded_units(levels[2], levels[-2])) < 1e-9)) levels[-2] else levels
}

#' The design that makes some points, shuffled within their blocks
#' @param points (`matrix`) -1, 0 or 1, with a column for each factor; categories have no 0.
#' @param block (`integer`) Each point's, from 1.
#' @param levels (`list`) From `named_design_levels()`.
#' @param seed (`integer(1)` or `NULL`) From `choose_seed()`.
#' @param kind (`character(1)`)
#' @noRd
lay_out_points <- function(points, block, levels, seed, kind) {
  check_table_size(nrow(points), ncol(points))
  runs <- list(order = order(block), sizes = tabulate(block), apart = 1, included = 1)
  layout <- list(copies = 1, copies_within = 1, repeat_only = FALSE, ncenter = 0, seed = seed)
  rows <- lay_out_rows(runs, layout, ncol(points))
  numeric <- unname(have_midpoints(levels))
  columns <- Map(function(steps, own, numeric) {
    if (numeric) {
      return(as.double(c(own[1], midpoint(own), own[2]))[steps + 2])
    }
    coded_factor(1L + (steps > 0), factor_template(level_labels(own)))
  }, matrix_columns(points[rows$run, , drop = FALSE]), levels, numeric)
  new_design(
    columns, levels,
    blocks = block_column(rows$group, unused_name("Blocks", names(levels)), NULL), kind = kind,
    free = which(numeric), ncenter = sum(rowSums(points[, numeric, drop = FALSE] != 0) == 0),
    seed = seed
  )
}

#' The kind that a design was planned as, whatever became of its runs
#' @noRd
planned_kind <- function(plan) plan$planned$kind %or% plan$kind

#' Was a design planned by [box_behnken_design()] or [definitive_design()]?
#' @noRd
is_named_design <- function(plan) planned_kind(plan) %in% c("box_behnken", "definitive")
