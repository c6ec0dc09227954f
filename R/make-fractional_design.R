# The front door for designs without blocks.

#' The best fractional factorial design
#'
#' [block_design()] without blocks: the regular fraction or orthogonal array of least aberration,
#' or the fraction of most clear two-factor interactions (2fis), that keeps the interactions you
#' name clear.
#'
#' With `resolution = 5` and no `nruns`, it gives the fewest runs known for up to 1,025 factors; see
#' `vignette("large-designs")`. `regular = FALSE` halves them for 12 to 15, 48 to 63 and 152 to 255
#' factors, with Kerdock's codes.
#'
#' @section Split plots:
#' The runs fall into `WPs` whole plots, within which the whole-plot factors stay constant and all
#' others vary. Whole plots are shuffled, and so are the runs within them. Required interactions
#' are clear in the fraction; one that is constant in each whole plot is tested against the
#' whole-plot error by [estimate_effects()]. `design_info(d)$whole_plot` numbers each run's whole
#' plot. A replicated split plot has a column `Replicate` after its factors.
#'
#' The whole-plot factors take as many combinations of levels as they can, unless making some depend
#' on others gives a better design by the criterion.
#'
#' A split plot that is no regular fraction is the orthogonal array of least aberration found in
#' which all other factors are balanced within each whole plot. Where there is none, runs that are
#' only orthogonal all together may serve. With `orthogonal = FALSE` you get, failing those, the
#' highest D-efficiency found if whole plots vary as much as the runs in them; they then differ by
#' one run at most. All these designs, and those with centre points, have a first column
#' `WholePlot`.
#'
#' @inheritParams block_design
#' @param WPs (`integer(1)`) The number of whole plots.
#' @param nfac.WP (`integer(1)`) How many factors, the first ones, are whole-plot factors. Or give
#'   their names or positions as `WPfacs`.
#' @param hard (`integer(1)` or `NULL`) How many factors, the first ones, are hard to change.
#'   [order_runs()] makes their changes as few as can be, and the runs between two such changes are
#'   shuffled. Read there what that costs; a split plot is safer.
#' @inheritSection block_design Any mix of levels
#' @inheritSection block_design Any strata
#' @inheritSection block_design Any budget
#' @inheritSection block_design What is optimised
#' @return A [design][fracdesign-class].
#' @examples
#' fractional_design(16, 6, seed = 1)
#'
#' # The fewest runs that keep all interactions of A clear.
#' d <- fractional_design(nfactors = 7, estimable = ~ A * (B + C + D + E + F + G))
#' design_info(d)$nruns
#'
#' # Plackett and Burman's 12 runs, and a mix of levels in the fewest runs.
#' fractional_design(12, 11, seed = 1)
#' fractional_design(factor.names = list(Oil = c("olive", "rape", "palm"), Heat = 1:4, Lid = ""))
#'
#' fractional_design(16, 5, WPs = 4, nfac.WP = 2, seed = 1)
#' @export
fractional_design <- function(nruns = NULL, nfactors = NULL, factor.names = NULL, estimable = NULL,
                              nlevels = 2, default.levels = NULL, generators = NULL, design = NULL,
                              resolution = NULL,
                              MaxC2 = FALSE, # nolint: object_name_linter.
                              clear = TRUE, res3 = FALSE, ncenter = 0, replications = 1,
                              repeat.only = FALSE, randomize = TRUE, seed = NULL, max.time = 60,
                              WPs = 1, nfac.WP = 0, # nolint: object_name_linter.
                              hard = NULL, ..., regular = NULL, orthogonal = TRUE,
                              criterion = NULL, strata = NULL) {
  if (missing(nlevels)) nlevels <- NULL
  plan_design(with_further_arguments(environment(), ...))
}
