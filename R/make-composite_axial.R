# The axial points of a composite design.

# Each takes the result of composite_points().
axial_distances <- list(
  rotatable = function(points) points$ncube^(1 / 4),
  spherical = function(points) sqrt(points$nfactors),
  face = function(points) 1,
  orthogonal = function(points) sqrt((sqrt(points$ncube) * sqrt(points$nruns) - points$ncube) / 2),
  blocks = function(points) {
    sqrt(points$ncube / 2 * points$axial_block / (points$nruns - points$axial_block))
  }
)

#' The number that `alpha` stands for
#' @param alpha (`character(1)` or `numeric(1)`)
#' @param points (`list`) From `composite_points()`.
#' @param blocks (`integer(1)`)
#' @noRd
axial_distance <- function(alpha, points, blocks) {
  if (identical(alpha, "blocks") && blocks == 1) {
    refuse("input", "`alpha = \"blocks\"` needs `blocks` of 2 or more.")
  }
  if (is.character(alpha)) {
    return(axial_distances[[alpha]](points))
  }
  if (alpha <= 0 || is.infinite(alpha)) refuse_argument("alpha", alpha, "a positive distance")
  alpha
}

#' A factor's five settings
#' @param levels (`numeric(2)`) Those of the cube.
#' @param alpha (`numeric(1)`)
#' @noRd
axial_levels <- function(levels, alpha) {
  axial <- if (alpha == 1) {
    levels
  } else {
    signif(mean(levels) + c(-1, 1) * alpha * diff(levels) / 2, 15)
  }
  as.double(c(axial[1], levels[1], midpoint(levels), levels[2], axial[2]))
}

#' Warn of settings that cannot be run, and of a model that cannot be fitted
#' @param levels (`list`) Each factor's levels, by name.
#' @param alpha (`numeric(1)`)
#' @param ncenter (`integer(1)`) In all.
#' @noRd
warn_of_axial_points <- function(levels, alpha, ncenter) {
  lowest <- vapply(levels, function(own) min(axial_levels(own, alpha)), 0)
  negative <- lowest < 0 & vapply(levels, min, 0) >= 0
  if (any(negative)) {
    caution(
      "negative", "An axial point makes a positive quantity negative: ",
      in_words(paste(names(levels)[negative], "=", signif(lowest[negative], 4))),
      ". Narrow the range, lower `alpha` (\"face\" stays within it), or work with logarithms."
    )
  }
  if (ncenter == 0 && abs(alpha^2 - length(levels)) < 1e-8) {
    caution(
      "singular", "With all points on one sphere, the quadratic model needs `ncenter` above 0."
    )
  }
}
