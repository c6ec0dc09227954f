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

#' The same, from the levels that were given
#' @param levels (`numeric(2)`)
#' @param alpha (`numeric(1)`)
#' @param inscribed (`logical(1)`) Are those the axial points', rather than the cube's?
#' @noRd
composite_settings <- function(levels, alpha, inscribed) {
  if (inscribed) axial_levels(levels, 1 / alpha)[c(2, 1, 3, 5, 4)] else axial_levels(levels, alpha)
}

#' Is the cube to shrink? On the faces the axial points are at the limits already.
#' @param inscribed (any)
#' @param alpha (`numeric(1)`)
#' @param done (`logical(1)`) Has the cube been run?
#' @noRd
check_inscribed <- function(inscribed, alpha, done) {
  if (!check_flag(inscribed, "inscribed") || alpha == 1) {
    return(FALSE)
  }
  if (alpha < 1) {
    refuse(
      "input", "With `inscribed`, an `alpha` of ", signif(alpha, 4), " would put the cube beyond ",
      "the limits. Raise `alpha` to 1 or more, or leave `inscribed` out: no run then passes them."
    )
  }
  if (done) {
    refuse(
      "input", "`cube` has responses, so `inscribed` cannot shrink it. To stay within its levels, ",
      "use `alpha = \"face\"`."
    )
  }
  TRUE
}

#' Warn of settings that cannot be run, and of a model that cannot be fitted
#' @param settings (`list`) Each factor's five, by name.
#' @param alpha (`numeric(1)`)
#' @param ncenter (`integer(1)`) In all.
#' @param inscribed (`logical(1)`) Then the user chose the lowest settings.
#' @noRd
warn_of_axial_points <- function(settings, alpha, ncenter, inscribed) {
  lowest <- vapply(settings, min, 0)
  negative <- !inscribed & lowest < 0 & vapply(settings, function(own) min(own[2:4]), 0) >= 0
  if (any(negative)) {
    caution(
      "negative", "An axial point makes a positive quantity negative: ",
      in_words(paste(names(settings)[negative], "=", signif(lowest[negative], 4))),
      ". Narrow the range, stay within it by `inscribed = TRUE` or `alpha = \"face\"`, or work ",
      "with logarithms."
    )
  }
  if (ncenter == 0 && abs(alpha^2 - length(settings)) < 1e-8) {
    caution(
      "singular", "With all points on one sphere, the quadratic model needs `ncenter` above 0."
    )
  }
}
