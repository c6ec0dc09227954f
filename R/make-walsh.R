# Sanchez and Sanchez's resolution V designs.

#' Sanchez and Sanchez's resolution V designs
#'
#' Each factor gets the least Walsh index that keeps all main effects and two-factor interactions
#' apart, and its column is that column of the Hadamard matrix. The design for fewer factors is part
#' of the one for more. `fractional_design(nfactors = n, resolution = 5)` often needs half the runs.
#'
#' @inheritParams block_design
#' @param nfactors (`integer(1)`) The number of factors: up to 1,000 for the indices, and for the
#'   design up to the 443 that fit into 2^20 runs.
#' @param ... (any) As in [fractional_design()]: `default.levels`, `ncenter`, `center.distribute`,
#'   `replications`, `repeat.only`, `randomize` and `seed`. With `randomize = FALSE` the runs are in
#'   Hadamard order, starting with all factors high.
#' @param y (`numeric`) A vector whose length is a power of 2.
#' @return `walsh_design()`: a [design][fracdesign-class], which [block_design()] can take as
#'   `design`. `walsh_indices()`: the indices. `fwt()`: the fast Walsh transform of `y` in Hadamard
#'   order, unscaled, so that `fwt(fwt(y))` is `length(y) * y`.
#' @references Sanchez, S. M. and Sanchez, P. J. (2005). Very large fractional factorial and central
#'   composite designs. *ACM Transactions on Modeling and Computer Simulation* 15, 362-377.
#' @examples
#' walsh_indices(11)
#' dim(walsh_design(30))
#' fwt(c(0, 0, 0, 1, 0, 0, 0, 0))
#' @order 1
#' @export
walsh_design <- function(nfactors, factor.names = NULL, ...) {
  args <- layout_arguments(...)
  nfactors <- stated_nfactors(if (!missing(nfactors)) nfactors, factor.names)
  columns <- walsh_indices(nfactors)
  nbasic <- as.integer(floor(log2(max(columns)))) + 1L
  if (2^nbasic > max_runs) {
    refuse(
      "limit", "Walsh indices put ", nfactors, " factors (`nfactors`) in ",
      counted(2^nbasic, "run"),
      "; the limit is ", whole(max_runs), ". fractional_design(resolution = 5) needs fewer."
    )
  }
  levels <- read_factors(factor.names, rep(2L, nfactors), args$default.levels)
  fraction <- list(nlevels = 2L, nbasic = nbasic, columns = columns, block_words = integer())
  fraction$offsets <- plain_offsets(fraction)
  runs <- fraction_runs(fraction)
  runs$order <- rev(runs$order)
  label <- fraction_label(nfactors, nbasic, catalogue_rank(fraction))
  lay_out(
    runs, levels, read_layout(args, levels),
    kind = "fraction", fraction = fraction, label = label
  )
}

#' The arguments that shape the layout alone, with their defaults
#' @param ... (any)
#' @param default.levels (atomic vector or `NULL`)
#' @param ncenter,replications (`integer(1)`)
#' @param center.distribute,seed (`integer(1)` or `NULL`)
#' @param repeat.only,randomize (`logical(1)`)
#' @noRd
layout_arguments <- function(..., default.levels = NULL, ncenter = 0, center.distribute = NULL,
                             replications = 1, repeat.only = FALSE, randomize = TRUE, seed = NULL) {
  check_unused(..., known = names(formals()))
  with_further_arguments(environment())
}

#' @rdname walsh_design
#' @export
walsh_indices <- function(nfactors) {
  if (check_count(if (!missing(nfactors)) nfactors, "nfactors") > 1000) {
    refuse("limit", "`nfactors` is ", whole(nfactors), "; Walsh indices stop at 1,000.")
  }
  supervise("Indices found", function(control) cpp_walsh_indices(nfactors, control))
}
