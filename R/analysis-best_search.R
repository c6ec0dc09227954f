# The search for the settings of least loss, within the region that was studied.

# The search starts from the best of a grid of at most so many points, which take about a second.
most_grid_points <- 70000

# From so many of them it climbs, and each line along one factor is tried at so many settings.
climbs <- 8
line_steps <- 41

#' Where the model's factors were studied, in their scores
#' @param model (`list`) From `read_fit()`.
#' @param extreme (`logical(1)`) Is the goal a highest or lowest value? That of a factor which the
#'   model has only as a straight line lies at one of its ends.
#' @return The `factors`; which are `continuous`; the `runs`; the `steps` of each to try; the
#'   `lower` and `upper` ends of the continuous ones, and their `radius`.
#' @noRd
studied_region <- function(model, extreme) {
  factors <- model$study$factors[model$factors]
  continuous <- vapply(factors, function(own) own$type == "numeric", NA) &
    !names(factors) %in% uncurved_factors(model$study)
  runs <- do.call(cbind, lapply(factors, `[[`, "planned"))
  ends <- apply(runs, 2, range)
  radius <- sqrt(max(rowSums(runs[, continuous, drop = FALSE]^2)))
  has_corners <- sum(apply(ends[, continuous, drop = FALSE]^2, 2, max)) <= radius^2 + 1e-9
  variables <- lapply(as.list(attr(model$terms, "variables"))[-1], uncoded)
  bent <- names(factors) %in% unlist(lapply(Filter(is.call, variables), all.vars))
  at_ends <- continuous & !bent & extreme & has_corners
  steps <- lapply(seq_along(factors), function(f) {
    own <- factors[[f]]$scores
    if (at_ends[f]) {
      return(ends[, f])
    }
    if (continuous[f]) union(seq(ends[1, f], ends[2, f], length.out = line_steps), own) else own
  })
  continuous <- continuous & !at_ends
  list(
    factors = factors, continuous = continuous, runs = unique(runs), steps = steps,
    lower = ends[1, continuous], upper = ends[2, continuous],
    radius = if (has_corners) Inf else radius
  )
}

#' Points as settings in real units; one beyond the region's radius is drawn in to it
#' @param region (`list`) From `studied_region()`.
#' @param points (`matrix`) A column for each factor.
#' @noRd
region_settings <- function(region, points) {
  distance <- sqrt(rowSums(points[, region$continuous, drop = FALSE]^2))
  beyond <- distance > region$radius * (1 + 1e-12)
  shrink <- region$radius / distance[beyond]
  points[beyond, region$continuous] <- points[beyond, region$continuous] * shrink
  list2DF(Map(real_settings, region$factors, lapply(asplit(unname(points), 2), as.vector)))
}

#' The point of least loss that is found, as a matrix of one row
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
least_loss <- function(region, loss) {
  tops <- apply(starting_points(region, loss), 1, climb, region, loss, simplify = FALSE)
  points <- do.call(rbind, tops)
  points[which.min(loss(points)), , drop = FALSE]
}

#' The finest grid over the region that is small enough; `NULL` if even its corners are too many
#' @param region (`list`) From `studied_region()`.
#' @noRd
region_grid <- function(region) {
  steps <- region$steps
  for (count in c(21, 11, 7, 5, 3, 2)) {
    steps[region$continuous] <- Map(seq, region$lower, region$upper, length.out = count)
    # A fine grid only saves climbs, so it must be cheaper than they are.
    if (prod(lengths(steps)) <= most_grid_points / if (count > 3) 20 else 1) {
      return(as.matrix(expand.grid(steps)))
    }
  }
}

#' The most promising of the runs and of a grid; without a grid, several times as many
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
starting_points <- function(region, loss) {
  grid <- region_grid(region)
  runs <- region$runs
  for (f in which(!region$continuous)) {
    runs[, f] <- region$steps[[f]][nearest_level(runs[, f], region$steps[[f]])]
  }
  exhaustive <- !is.null(grid) && !any(region$continuous)
  points <- unname(if (exhaustive) grid else rbind(unique(runs), grid))
  count <- if (exhaustive) 1 else if (is.null(grid)) 4 * climbs else climbs
  points[utils::head(order(loss(points)), count), , drop = FALSE]
}

#' Slide the continuous factors downhill and change one factor at a time, until neither helps
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
climb <- function(point, region, loss) {
  owner <- rep(seq_along(point), lengths(region$steps))
  repeat {
    if (any(region$continuous)) point <- slide(point, region, loss)
    moves <- matrix(point, length(owner) + 1, length(point), byrow = TRUE)
    moves[cbind(seq_along(owner) + 1, owner)] <- unlist(region$steps)
    losses <- loss(moves)
    if (min(losses) > losses[1] - 1e-9) {
      return(point)
    }
    point <- moves[which.min(losses), ]
  }
}

#' The nearest minimum in the continuous factors
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
slide <- function(point, region, loss) {
  count <- sum(region$continuous)
  at <- function(numbers) {
    points <- matrix(point, nrow(numbers), length(point), byrow = TRUE)
    points[, region$continuous] <- numbers
    loss(points)
  }
  # All differences are taken in one evaluation of the model, and within the ends.
  slope <- function(numbers) {
    up <- pmin(numbers + 1e-5, region$upper)
    down <- pmax(numbers - 1e-5, region$lower)
    shifted <- function(to) `diag<-`(matrix(numbers, count, count, byrow = TRUE), to)
    losses <- matrix(at(rbind(shifted(up), shifted(down))), count)
    (losses[, 1] - losses[, 2]) / (up - down)
  }
  found <- stats::optim(
    point[region$continuous], function(numbers) at(rbind(numbers)), slope,
    method = "L-BFGS-B", lower = region$lower, upper = region$upper, control = list(factr = 1e3)
  )
  replace(point, region$continuous, found$par)
}
