# One descent of the continuous factors of a region, from a point to the nearest minimum.

# Slopes are taken over this share of half a factor's range.
slope_step <- 1e-5

# A descent along borders takes seconds past so many factors, so one without a rule is left to
# optim().
most_bordered_factors <- 8

#' The nearest minimum in the continuous factors, as one row; it may be outside the region
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @param box (`list`) The `lower` and `upper` end of each factor.
#' @noRd
slide <- function(point, region, loss, box) {
  sliding <- region$continuous
  half <- (region$upper - region$lower)[sliding] / 2
  if (sum(sliding) > most_bordered_factors && is.null(region$rule) && !any(region$shares)) {
    probe <- region_probe(point, region, function(points) loss(drawn_in(region, points)), NULL)
    found <- stats::optim(
      point[sliding] / half, function(at) probe(at)$values, function(at) probe(at)$slopes[, 1],
      method = "L-BFGS-B", lower = box$lower[sliding] / half, upper = box$upper[sliding] / half
    )$par
    return(plainest(drawn_in(region, rbind(replace(point, sliding, found * half))), region))
  }
  # Just downhill of the point, the borders are those that a descent will meet.
  ahead <- point
  if (!is.null(region$rule)) {
    slope <- region_probe(point, region, loss, NULL)(point[sliding] / half)$slopes[, 1]
    ahead[sliding] <- point[sliding] - slope_step * half * slope / max(abs(slope), 1e-300)
  }
  borders <- region_borders(region, ahead)
  probe <- region_probe(point, region, loss, borders)
  sizes <- sqrt(colSums(probe(point[sliding] / half)$slopes^2))
  # A border that no continuous factor moves is checked afterwards.
  moved <- is.finite(sizes[-1]) & sizes[-1] > 1e-12
  kinds <- vapply(borders[moved], `[[`, "", "kind")
  kept <- c(TRUE, moved)
  sizes <- c(max(sizes[1], 1), sizes[-1][moved])
  insets <- c(0, c(border_insets, equal = 0)[kinds])
  found <- descend(point[sliding] / half, function(at) {
    own <- probe(at)
    list(
      values = own$values[kept] / sizes - insets,
      slopes = own$slopes[, kept, drop = FALSE] / rep(sizes, each = length(at))
    )
  }, lapply(box, function(end) end[sliding] / half), kinds == "equal")
  plainest(rbind(replace(point, sliding, found * half)), region)
}

#' The loss and the borders' gaps as a function of the continuous factors, in halves of their ranges
#' @param point (`numeric`) With the other factors' scores.
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @param borders (`list`) From `region_borders()`.
#' @return As `descend()` needs it. All differences are taken in one evaluation of the model, and
#'   within the ends.
#' @noRd
region_probe <- function(point, region, loss, borders) {
  sliding <- region$continuous
  count <- sum(sliding)
  half <- (region$upper - region$lower)[sliding] / 2
  last <- NULL
  function(at) {
    if (identical(at, last$at)) {
      return(last)
    }
    up <- pmin(at + slope_step, region$upper[sliding] / half)
    down <- pmax(at - slope_step, region$lower[sliding] / half)
    shifted <- function(to) `diag<-`(matrix(at, count, count), to)
    points <- matrix(point, 2 * count + 1, length(point), byrow = TRUE)
    points[, sliding] <- t(cbind(at, shifted(up), shifted(down)) * half)
    settings <- if (length(borders) > 0) region_settings(region, points)
    gaps <- vapply(borders, function(own) rep_len(own$gap(settings), nrow(points)), points[, 1])
    values <- cbind(loss(points), gaps)
    ups <- 1 + seq_len(count)
    changes <- values[ups, , drop = FALSE] - values[count + ups, , drop = FALSE]
    last <<- list(at = at, values = values[1, ], slopes = changes / (up - down))
    last
  }
}

#' A point without the last digits that a descent leaves, as in 2.5000000004, if that is allowed
#' @param point (`matrix`) One row.
#' @param region (`list`) From `studied_region()`.
#' @noRd
plainest <- function(point, region) {
  plain <- point
  for (f in which(region$continuous)) {
    own <- region$factors[[f]]
    ends <- c(region$lower[[f]], region$upper[[f]])
    digits <- 7 - ceiling(log10(abs(diff(real_settings(own, ends)))))
    rounded <- coded_units(round(real_settings(own, point[f]), digits), own$ends)
    marks <- c(ends, region$dialled[[f]])
    near <- marks[abs(marks - point[f]) < 1e-6 * diff(ends)]
    plain[f] <- c(near, rounded)[1]
  }
  # What is rounded must keep the rule to the last bit, as the user would test it.
  exact <- region
  if (!is.null(region$rule)) exact$rule$values[region$rule$steps %in% c("<=", ">=")] <- 0
  usable <- are_inside(exact, plain, dialled = FALSE) || !are_inside(region, point, dialled = FALSE)
  if (usable || (are_inside(region, plain) && !are_inside(region, point))) plain else point
}
