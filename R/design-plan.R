# The plan: the one description of an experiment, and how it stays tied to its runs.

#' Make a design of its columns and its description
#'
#' The plan describes the factors (`factors`, `levels`, `types`), the strata (`block_name`,
#' `plot_name`, `replicate_name`, `repeats`, `hard`) and the interactions that are `required`. Its
#' `kind` says how it is shown. A regular design also has its algebra, the `fraction`: `nlevels`;
#' `nbasic`, so that it has `nlevels^nbasic` runs; `columns`, each factor's vector as a number, with
#' the basic factors as units; `offsets`, each factor's level when all basic factors are at their
#' first; and `block_words`, vectors again.
#' @param settings (`list`) Each factor's column: an R factor, or numbers in real units.
#' @param levels (`list`) Each factor's planned levels as the user gave them, by name.
#' @param ... (any) Further fields of the plan; docs/formats.md lists them.
#' @param blocks,plots,replicates (`list`) From `block_column()`: one named column, or none.
#' @param strata_columns (`list` or `NULL`) Those of any other strata; see `strata_fields()`.
#' @param types (`character`) By factor; see `factor_types()`.
#' @param required (`matrix` or `NULL`) Two rows of factor positions.
#' @noRd
new_design <- function(settings, levels, ..., blocks = list(), plots = list(), replicates = list(),
                       types = factor_types(levels), required = NULL, strata_columns = NULL) {
  columns <- c(blocks, plots, strata_columns, `names<-`(settings, names(levels)), replicates)
  plan <- list(
    format_version = design_format, factors = names(levels), levels = `names<-`(levels, NULL),
    types = `names<-`(types, NULL), required = required, block_name = names(blocks),
    plot_name = names(plots), replicate_name = names(replicates),
    column_labels = `names<-`(lapply(columns, attr, "levels"), NULL),
    fingerprint = cpp_fingerprint(columns), ...
  )
  plan$strata_names <- names(strata_columns)
  attributes(columns) <- list(
    names = names(columns), row.names = .set_row_names(length(columns[[1]])),
    class = c("fracdesign", "data.frame"), fracdesign = plan
  )
  columns
}

#' The plan that a table carries, in today's format; `NULL` if its runs are no longer that plan's
#'
#' Everything reads the plan through this check, so a table changed behind the methods' back
#' cannot report stale facts.
#' @param x (any)
#' @noRd
current_plan <- function(x, plan = attr(x, "fracdesign", exact = TRUE)) {
  migrate_plan(fitting_plan(x, plan))
}

#' The same, in the format in which it was stored
#' @param x (any)
#' @noRd
fitting_plan <- function(x, plan) {
  if (is.null(plan) || !is.data.frame(x)) {
    return(NULL)
  }
  check_design_format(plan)
  columns <- unname(unclass(x)[design_columns(plan)])
  fingerprint <- cpp_fingerprint(columns)
  same_runs <- identical(fingerprint[1], plan$fingerprint[1]) &&
    identical(lapply(columns, attr, "levels"), plan$column_labels)
  if (!same_runs) {
    return(NULL)
  }
  if (fingerprint[2] != plan$fingerprint[2]) {
    plan[c("seed", "ordering")] <- NULL
    plan$fingerprint <- fingerprint
  }
  plan
}

#' The names of the columns that make the design, as opposed to its responses
#' @noRd
design_columns <- function(plan) unlist(plan[column_fields], use.names = FALSE)

column_fields <- c("block_name", "plot_name", "strata_names", "factors", "replicate_name")

#' Each factor's levels under its name
#' @noRd
named_levels <- function(plan) stats::setNames(plan$levels, plan$factors)

#' Does the algebra describe all runs but the centre points? In a composite design it is the cube's.
#' @noRd
is_regular <- function(plan) !is.null(plan$fraction) && is.null(plan$alpha)

#' Are all runs but the centre points at two levels of every factor?
#' @noRd
has_two_levels <- function(plan) all(lengths(plan$levels) == 2) && is.null(plan$alpha)

#' Each row's run of the plan's fraction; `NA` for a centre or axial point
#' @param x (`data.frame`)
#' @noRd
runs_of <- function(x, plan) {
  basic <- basic_factors(plan$fraction)
  runs <- 0L
  for (i in rev(basic)) {
    column <- .subset2(x, plan$factors[i])
    levels <- if (is.factor(column)) level_labels(plan$levels[[i]]) else plan$levels[[i]]
    runs <- runs * plan$fraction$nlevels + level_codes(column, levels) - 1L
  }
  replace(runs, centre_points(x, plan), NA)
}

#' `x` as a design if it still holds the plan's runs, else as a plain data frame
#' @param x (any) The result of an operation on a design.
#' @param plan (`list`) That design's plan.
#' @param source (`data.frame` or `NULL`) That design, if the operation may have moved rows.
#' @noRd
restore_design <- function(x, plan, source = NULL) {
  if (!is.data.frame(x)) {
    return(x)
  }
  before <- plan
  plan <- fitting_plan(x, plan)
  if (!is.null(plan$planned) && !is.null(source)) plan <- with_rows_followed(plan, x, source)
  attr(x, "fracdesign") <- plan
  # The columns show neither these strata nor a model and region, so an analysis must hear of them.
  if (is.null(plan) && !is.null(before)) {
    attr(x, "lost_strata") <- hidden_strata(before)
    attr(x, "surface") <- carried_surface(before)
  }
  class(x) <- c(if (!is.null(plan)) "fracdesign", setdiff(class(x), "fracdesign"))
  x
}

#' The interactions that matter, as two rows of factor positions
#' @noRd
required_pairs <- function(plan) plan$required %or% matrix(0L, 2, 0)

#' How often each run of a regular design occurs
#' @param x (`data.frame`)
#' @noRd
replicate_count <- function(x, plan) {
  if (!is_regular(plan)) {
    return(1)
  }
  (nrow(x) - plan$ncenter) / plan$fraction$nlevels^plan$fraction$nbasic
}

#' Each factor's setting in the centre points; `NA` if it has none. Words count by their position.
#' @param x (`data.frame`)
#' @noRd
centre_settings <- function(x, plan) {
  if (!is.null(plan$centre)) {
    return(plan$centre)
  }
  centred <- isTRUE(plan$ncenter > 0) || !is.null(plan$alpha)
  vapply(seq_along(plan$factors), function(f) {
    numbers <- centred && !is.factor(.subset2(x, plan$factors[f]))
    if (numbers) midpoint(plan$levels[[f]]) else NA_real_
  }, 0)
}

#' Which rows are centre points, as planned?
#' @param x (`data.frame`)
#' @noRd
centre_points <- function(x, plan) {
  central <- rep(isTRUE(plan$ncenter > 0), nrow(x))
  centre <- if (any(central)) centre_settings(x, plan)
  if (any(central)) x <- as_planned(x, plan)$design
  for (f in which(!is.na(centre))) {
    column <- .subset2(x, plan$factors[f])
    near <- if (plan$types[f] == "numeric") {
      nearest_level(column_numbers(column), c(centre[f], level_numbers(plan$levels[[f]])))
    } else {
      nearest_level(as.integer(column), c(centre[f], 1, 3))
    }
    central <- central & near == 1L
  }
  central & any(!is.na(centre))
}

#' The strata of a plan that a plain table would not show, in words; `NULL` if there are none
#' @noRd
hidden_strata <- function(plan) {
  c(
    if (!is.null(plan$whole_plots) || !is.null(plan$plot_name)) "whole plots",
    if (!is.null(plan$strata)) paste("the strata", in_words(plan$strata_names)),
    if (isTRUE(plan$repeats > 1)) "repeated measurements",
    if (length(plan$hard) > 0) "factors that were seldom reset"
  )
}
