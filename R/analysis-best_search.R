# The search for the settings of least loss within a region.

# The search starts from the best of a grid of at most so many points, which take about a second.
most_grid_points <- 70000

# From so many of them it climbs. They differ by this share of some factor's range, lest all climb
# one hill.
climbs <- 8
least_apart <- 0.3

# A rule may leave little of a coarse grid, so this many points are spread between its lines.
scattered_points <- 3000

# The search among settings that can be dialled ends after so many descents from one start.
most_branches <- 40

#' The point of least loss that is found, as a matrix of one row; `NULL` if none is in the region
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
least_loss <- function(region, loss) {
  best <- list(loss = Inf)
  every <- every_point(region)
  if (!is.null(every)) {
    return(better_of(best, every, region, loss)$point)
  }
  starts <- starting_points(region, loss)
  tops <- Inf
  for (i in seq_len(nrow(starts))) {
    top <- climb(starts[i, ], region, loss, tops)
    tops <- c(tops, top$loss)
    if (top$loss < best$loss - 1e-12) best <- top
  }
  best$point
}

#' The `point` of least `loss` among the best so far and those of some points that are in the region
#' @param best (`list`)
#' @param points (`matrix`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @param gain (`numeric(1)`) By how much a new one must be better.
#' @noRd
better_of <- function(best, points, region, loss, gain = 0) {
  points <- points[are_inside(region, points), , drop = FALSE]
  losses <- if (nrow(points) > 0) loss(points) else Inf
  if (min(losses) >= best$loss - gain) {
    return(best)
  }
  list(point = points[which.min(losses), , drop = FALSE], loss = min(losses))
}

#' All points that can be dialled; `NULL` if they are too many
#' @param region (`list`) From `studied_region()`.
#' @noRd
every_point <- function(region) {
  steps <- replace(region$steps, region$continuous, region$dialled[region$continuous])
  last <- utils::tail(which(region$shares), 1)
  steps[last] <- 0
  if (prod(lengths(steps)) %in% seq_len(most_grid_points)) {
    points <- unname(as.matrix(expand.grid(steps)))
    points[, last] <- round(1 - rowSums(points[, region$shares, drop = FALSE]), 12)
    left <- points[, last]
    beyond <- left < region$lower[last] - 1e-11 | left > region$upper[last] + 1e-11
    points[!seq_len(nrow(points)) %in% which(beyond), , drop = FALSE]
  }
}

#' The finest grid over the region that is small enough; `NULL` if even its corners are too many
#' @param region (`list`) From `studied_region()`.
#' @noRd
region_grid <- function(region) {
  steps <- region$steps
  sliding <- region$continuous
  for (count in c(21, 11, 7, 5, 3, 2)) {
    steps[sliding] <- Map(seq, region$lower[sliding], region$upper[sliding], length.out = count)
    # A fine grid only saves climbs, so it must be cheaper than they are.
    if (prod(lengths(steps)) <= most_grid_points / if (count > 3 || any(region$shares)) 20 else 1) {
      return(as.matrix(expand.grid(steps)))
    }
  }
}

#' Points spread evenly over a region's box, without random numbers
#' @param region (`list`) From `studied_region()`.
#' @noRd
region_scatter <- function(region) {
  count <- length(region$factors)
  # Roberts's strides: the powers of the root of x^(count + 1) = x + 1.
  root <- Reduce(function(x, i) (1 + x)^(1 / (count + 1)), 1:30, 2)
  places <- outer(seq_len(scattered_points), root^-seq_len(count)) %% 1
  vapply(seq_len(count), function(f) {
    if (region$continuous[f]) {
      return(region$lower[[f]] + places[, f] * (region$upper[[f]] - region$lower[[f]]))
    }
    region$steps[[f]][ceiling(places[, f] * length(region$steps[[f]]))]
  }, numeric(scattered_points))
}

#' The most promising of the runs and of a grid; more of them without a grid or with a rule
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
starting_points <- function(region, loss) {
  grid <- region_grid(region)
  runs <- t(pmin(pmax(t(region$runs), region$lower), region$upper))
  for (f in which(!region$continuous)) {
    runs[, f] <- region$steps[[f]][nearest_level(runs[, f], region$steps[[f]])]
  }
  ruled <- !is.null(region$rule)
  scatter <- if (ruled || any(region$shares)) region_scatter(region)
  points <- unname(drawn_in(region, rbind(unique(runs), grid, scatter)))
  points <- points[order(loss(points)), , drop = FALSE]
  inside <- are_inside(region, points, dialled = FALSE)
  count <- climbs * if (is.null(grid)) 4 else 1 + ruled
  # A descent from outside ends on a border, and is the only way into a region as thin as A == B.
  outer <- if (any(inside)) climbs / 2 else 2 * count
  rbind(
    points_apart(points[inside, , drop = FALSE], region, count),
    points_apart(points[!inside, , drop = FALSE], region, outer)
  )
}

#' The first of some points that lie apart from each other, those with other categories foremost
#' @param points (`matrix`)
#' @param region (`list`) From `studied_region()`.
#' @param count (`integer(1)`)
#' @noRd
points_apart <- function(points, region, count) {
  reach <- ifelse(region$continuous, least_apart * (region$upper - region$lower), 0)
  kinds <- points[, !region$continuous, drop = FALSE]
  first <- if (!is.null(region$rule) && length(kinds) > 0) which(!duplicated(kinds))
  open <- union(utils::head(first, count / 2), seq_len(nrow(points)))
  chosen <- integer()
  while (length(open) > 0 && length(chosen) < count) {
    chosen <- c(chosen, open[1])
    open <- open[colSums(abs(t(points[open, , drop = FALSE]) - points[open[1], ]) > reach) > 0]
  }
  points[chosen, , drop = FALSE]
}

#' Slide the continuous factors downhill and change one factor at a time, until neither helps
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @param tops (`numeric`) The losses at which earlier climbs ended, as this one does if it meets
#'   one.
#' @return As from `better_of()`.
#' @noRd
climb <- function(point, region, loss, tops) {
  owner <- rep(seq_along(point), lengths(region$steps))
  best <- better_of(list(loss = Inf), rbind(point), region, loss)
  repeat {
    before <- best$loss
    if (any(region$continuous)) best <- slide_to_dials(point, region, loss, best, min(tops))
    if (is.null(best$point) || any(abs(tops - best$loss) < 1e-11)) {
      return(best)
    }
    # At a fork or kink of a rule, the next descent may go on along another border.
    onward <- !is.null(region$rule) && best$loss < before - 1e-9
    moves <- best$point[rep(1, length(owner)), , drop = FALSE]
    moves[cbind(seq_along(owner), owner)] <- unlist(region$steps)
    moved <- better_of(best, drawn_in(region, moves), region, loss, 1e-9)
    if (moved$loss == best$loss && !onward) {
      return(best)
    }
    best <- moved
    point <- best$point[1, ]
  }
}

#' The nearest minimum that can be dialled: one between two settings is sought again on either side
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @param best (`list`) From `better_of()`.
#' @param record (`numeric(1)`) A branch that cannot beat this loss is left.
#' @noRd
slide_to_dials <- function(point, region, loss, best, record) {
  open <- list(list(point = point, box = region[c("lower", "upper")], loss = -Inf))
  descents <- 0
  while (length(open) > 0 && (descents < most_branches || is.null(best$point))) {
    branch <- open[[1]]
    open <- open[-1]
    if (branch$loss >= min(best$loss, record) - 1e-9) next
    if ((descents <- descents + 1) > 5 * most_branches) break
    found <- slide(branch$point, region, loss, branch$box)
    best <- better_of(best, found, region, loss)
    if (any(off_dial(region, found) > 1e-9) && are_inside(region, found, dialled = FALSE)) {
      open <- c(branches(found[1, ], loss(found), region, branch$box), open)
    }
  }
  best
}

#' The two boxes on either side of a setting that cannot be dialled, the nearer first
#' @param point (`numeric`)
#' @param loss (`numeric(1)`) There.
#' @param region (`list`) From `studied_region()`.
#' @param box (`list`) The `lower` and `upper` ends so far.
#' @noRd
branches <- function(point, loss, region, box) {
  f <- which.max(off_dial(region, rbind(point)))
  own <- region$dialled[[f]]
  sides <- c(upper = max(own[own < point[f]], -Inf), lower = min(own[own > point[f]], Inf))
  sides <- sides[order(abs(sides - point[f]))]
  lapply(names(sides)[is.finite(sides)], function(end) {
    box[[end]][f] <- sides[[end]]
    list(point = replace(point, f, sides[[end]]), box = box, loss = loss)
  })
}
