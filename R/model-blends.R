# The blends of a mixture, where no share can change alone. One is changed along a line: from the
# average blend towards its pure part, while the others keep their ratios above their lower bounds
# (Piepel 1982).

#' Which factors are a mixture's shares?
#' @param factors (`list`) From `model_factors()`.
#' @noRd
are_shares <- function(factors) vapply(factors, function(own) isTRUE(own$share), NA)

#' A mixture's `lower` and `upper` bounds and the `mean` of its different blends, as parts of 1
#' @param factors (`list`) From `model_factors()`, by name.
#' @noRd
blend_bounds <- function(factors) {
  shares <- factors[are_shares(factors)]
  ends <- vapply(shares, function(own) range(own$scores), numeric(2))
  blends <- unique(round(do.call(cbind, lapply(shares, `[[`, "planned")), 12))
  list(lower = ends[1, ], upper = ends[2, ], mean = colMeans(blends))
}

#' Whole blends of which some shares are given; the others keep their ratios in the average blend
#' @param given (`matrix`) A named column for each of those shares.
#' @param bounds (`list`) From `blend_bounds()`.
#' @noRd
completed_blends <- function(given, bounds) {
  others <- setdiff(names(bounds$mean), colnames(given))
  above <- pmax(bounds$mean - bounds$lower, 1e-12)[others]
  left <- 1 - rowSums(given) - sum(bounds$lower[others])
  rest <- outer(left, above / sum(above)) + rep(bounds$lower[others], each = nrow(given))
  cbind(given, rest)[, names(bounds$mean), drop = FALSE]
}

#' The least and the most of a share on its line, within all bounds
#' @param name (`character(1)`)
#' @param bounds (`list`) From `blend_bounds()`.
#' @noRd
trace_ends <- function(name, bounds) {
  line <- completed_blends(matrix(0:1, dimnames = list(NULL, name)), bounds)
  slope <- line[2, ] - line[1, ]
  meets <- (cbind(bounds$lower, bounds$upper) - line[1, ]) / slope
  round(c(max(apply(meets, 1, min)), min(apply(meets, 1, max))), 12)
}

#' The most that a product of shares adds to the response, if its coefficient is 1
#'
#' That of several shares is measured from their straight blending, where they trade the widest
#' amount that their bounds allow: a quarter for two that run from 0 to 1.
#' @param shares (`character`) Each as often as its power.
#' @param bounds (`list`) From `blend_bounds()`.
#' @noRd
blend_peak <- function(shares, bounds) {
  top <- pmin(bounds$upper, 1 - sum(bounds$lower) + bounds$lower)
  if (length(shares) < 2) {
    return(prod(top[shares]))
  }
  powers <- table(shares)
  min((top - bounds$lower)[shares])^length(shares) * prod((powers / length(shares))^powers)
}

#' Settings with the shares that are not `given` filled in; as they are without a mixture
#' @param settings (`data.frame`) In real units.
#' @param given (`character`)
#' @param factors (`list`) From `model_factors()`, by name.
#' @noRd
with_other_shares <- function(settings, given, factors) {
  shares <- factors[are_shares(factors)]
  if (length(shares) > 0) {
    total <- shares[[1]]$ends[2]
    given <- as.matrix(settings[intersect(names(shares), given)]) / total
    settings[names(shares)] <- as.data.frame(total * completed_blends(given, blend_bounds(factors)))
  }
  settings
}
