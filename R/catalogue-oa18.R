# The shipped catalogue of 18-run arrays.

#' The complete catalogue of 18-run orthogonal arrays
#'
#' One array from each class, for up to seven factors at three levels and one at two, by beta word
#' length pattern. The counts differ from Table 1 of Tsai, Ye and Li (2006); `vignette("oa18")`
#' shows why they can be trusted.
#'
#' @param n3 (`integer(1)`) The number of three-level factors, from 1 to 7.
#' @param n2 (`integer(1)`) The number of two-level factors, 0 or 1.
#' @param isomorphism (`character(1)`) `"geometric"` for quantitative factors, or `"combinatorial"`
#'   for qualitative ones; see [same_design()]. A combinatorial class is represented by the best
#'   of its geometric classes.
#' @return A data frame with a row for each class, best first, and the attribute `complete`:
#'   * `label`: the runs, the levels and the rank among the geometric classes.
#'   * `beta` (list): the pattern from beta3 on; see [beta_wlp()].
#'   * `maximal`: is it impossible to add a three-level column?
#'   * `array` (list): a matrix with levels from 0, the two-level column first.
#'   * `ic3`, `ic4`: the [information_capacity()] for three and four factors, or for all if there
#'     are fewer. Values that are equal in exact arithmetic are identical.
#' @references Tsai, K.-J., Ye, K. Q. and Li, W. (2006). A complete catalog of geometrically
#'   non-isomorphic 18-run orthogonal arrays. Manuscript.
#'
#'   Cheng, S.-W. and Ye, K. Q. (2004). Geometric isomorphism and minimum aberration for factorial
#'   designs with quantitative factors. *The Annals of Statistics* 32, 2168-2185.
#' @examples
#' catalogue <- oa18_catalogue(4, 1)
#' nrow(catalogue)
#' catalogue$beta[[1]]
#' @export
oa18_catalogue <- function(n3, n2 = 0, isomorphism = c("geometric", "combinatorial")) {
  check_oa18_size(if (!missing(n3)) n3, n2)
  isomorphism <- check_choice(isomorphism, "isomorphism", c("geometric", "combinatorial"))
  stored <- shipped("oa18")[[paste(n2, n3)]]
  rows <- if (isomorphism == "geometric") seq_along(stored$maximal) else stored$combinatorial
  array_frame(
    list(
      beta = lapply(rows, function(i) stored$beta[, i]), maximal = stored$maximal[rows],
      array = lapply(rows, function(i) matrix(as.integer(stored$arrays[, i]), 18)),
      ic3 = stored$ic3[rows], ic4 = stored$ic4[rows]
    ),
    18, rep(2:3, c(n2, n3)), rows
  )
}

#' Refuse more factors than 18 runs hold
#' @param n3,n2 (`integer(1)`)
#' @noRd
check_oa18_size <- function(n3, n2) {
  check_count(n3, "n3")
  check_count(n2, "n2", 0)
  if (n3 > 7 || n2 > 1) {
    refuse(
      "infeasible", "No orthogonal array in 18 runs has ", n3, " factors at three levels and ", n2,
      " at two: it holds at most 7 (`n3`) and 1 (`n2`). ",
      if (n2 > 1 && n2 + n3 <= 8) {
        "Give all but one of the two-level factors a middle level."
      } else {
        "For up to 13 at three levels, use fractional_design(27, nlevels = 3)."
      }
    )
  }
}
