# The package's help page and its documented limits.

#' fracdesign: blocked, ordered and very large factorial designs
#'
#' Start with [block_design()], or [fractional_design()] if there are no blocks; [design_sizes()]
#' helps to choose the runs. [write_design()] makes the run sheet, and [estimate_effects()] and
#' [fit_design()] analyse the results.
#'
#' @section Errors:
#' Every error has the class `fracdesign_error` and one of these:
#'
#' * `fracdesign_input`: a wrong argument or file.
#' * `fracdesign_infeasible`: proven impossible `among` a class of designs. The condition holds the
#'   `cause`, the factors that `clash`, a data frame of `alternatives` of the same class that do
#'   work, and all `suggestions` as lists of arguments.
#' * `fracdesign_undecided`: nothing was found, and nothing proven.
#' * `fracdesign_limit`: past a documented size limit.
#'
#' @section Options:
#' `fracdesign.threads` is the number of threads, by default at most 2. No result depends on it.
#'
#' `fracdesign.matcher` says who decides whether the required interactions fit a fraction's clear
#' ones, once counting has not. With `"backtracking"` it is the package's own search. With
#' `"igraph"` every such question goes to igraph's LAD, as in Groemping (2021), and the backtracking
#' steps in only where LAD does not finish. The default, `"auto"`, has them the other way round.
#' Designs and proofs are the same. `"igraph"` is an error in a build without that library.
#'
#' `fracdesign.catalogues = FALSE` makes the search do without all shipped fractions and best
#' arrays, to test it.
#'
#' @examples
#' block_design(16, 5, block.size = 4, seed = 1)
#' @useDynLib fracdesign, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @keywords internal
"_PACKAGE"

# The documented limits; docs/limits.md gives the reasons.
max_runs <- 2^20
max_factors <- 4095L
max_cells <- 1.1e9
