# The nearest minimum of a smooth loss in a box and within smooth borders, by sequential quadratic
# programming (Nocedal and Wright 2006, chapter 18). optim() knows only the box.

# A descent takes about ten steps; one that crawls is ended after these.
most_descent_steps <- 60

# Keeps the step along a straight slope finite, and its arithmetic accurate.
least_curvature <- 1e-5

#' The nearest minimum
#' @param start (`numeric`) It need not be within the borders.
#' @param probe (`function`) Of a point: the `values` there of the loss and then of each border's
#'   gap, and their `slopes`, a column for each. All should be of the order of 1.
#' @param box (`list`) The `lower` and `upper` ends.
#' @param equal (`logical`) By border: must its gap be zero, and not just positive?
#' @noRd
descend <- function(start, probe, box, equal) {
  here <- c(probe(start), list(point = start))
  curvature <- diag(length(start))
  price <- 0
  for (i in seq_len(most_descent_steps)) {
    step <- bordered_step(here, curvature, box, equal)
    if (is.null(step) || max(abs(step$move)) < 1e-8) break
    price <- pmax(1.5 * abs(step$pulls), (price + abs(step$pulls)) / 2)
    there <- step_along(here, step$move, probe, box, function(values) {
      values[1] + sum(price * ifelse(equal, abs(values[-1]), pmax(-values[-1], 0)))
    })
    if (is.null(there)) break
    change <- drop((there$slopes - here$slopes) %*% c(1, -step$pulls))
    curvature <- updated_curvature(curvature, there$point - here$point, change)
    here <- there
  }
  onto_borders(here$point, probe, box, equal)
}

#' The probe of the longest part of a move that lowers a merit; `NULL` if none does
#' @param here (`list`) A probe, with its `point`.
#' @param move (`numeric`)
#' @param probe,merit (`function`) As in `descend()`; and of a probe's values.
#' @param box (`list`)
#' @noRd
step_along <- function(here, move, probe, box, merit) {
  for (part in 4^-(0:7)) {
    if (part * max(abs(move)) < 1e-8) break
    point <- pmin(pmax(here$point + part * move, box$lower), box$upper)
    there <- probe(point)
    if (all(is.finite(there$slopes)) && isTRUE(merit(there$values) < merit(here$values))) {
      return(c(there, list(point = point)))
    }
  }
  NULL
}

#' The BFGS update, with Powell's damping so that the curvature stays positive
#' @param curvature (`matrix`)
#' @param move,change (`numeric`) Of the point and of the slopes.
#' @noRd
updated_curvature <- function(curvature, move, change) {
  expected <- drop(curvature %*% move)
  bend <- sum(move * expected)
  if (bend < 1e-18) {
    return(curvature)
  }
  if (sum(move * change) < 0.2 * bend) {
    share <- 0.8 * bend / (bend - sum(move * change))
    change <- share * change + (1 - share) * expected
  }
  curvature - outer(expected, expected) / bend + outer(change, change) / sum(move * change)
}

#' The best `move` if the loss were quadratic and the borders straight, and each border's `pulls`
#'
#' In the metric of the curvature this is the nearest point of a polyhedron, which one non-negative
#' least squares fit gives (Lawson and Hanson 1974, chapter 23). `NULL` if the borders leave no
#' room.
#' @param here (`list`) A probe, with its `point`.
#' @param curvature (`matrix`)
#' @param box (`list`)
#' @param equal (`logical`)
#' @noRd
bordered_step <- function(here, curvature, box, equal) {
  count <- length(here$point)
  gaps <- here$values[-1]
  slopes <- here$slopes[, -1, drop = FALSE]
  normals <- cbind(slopes, -slopes[, equal, drop = FALSE], diag(count), -diag(count))
  least <- c(-gaps, gaps[equal], box$lower - here$point, here$point - box$upper) - 1e-9
  parts <- eigen(curvature, symmetric = TRUE)
  root <- t(parts$vectors) / sqrt(pmax(parts$values, least_curvature))
  slope <- drop(root %*% here$slopes[, 1])
  normals <- root %*% normals
  columns <- rbind(normals, least + drop(slope %*% normals))
  scales <- sqrt(colSums(columns^2))
  weights <- nonnegative_fit(sweep(columns, 2, scales, "/"), c(numeric(count), 1)) / scales
  left <- 1 - sum(columns[count + 1, ] * weights)
  if (left > 1e-11) {
    pulls <- weights[seq_along(gaps)]
    pulls[equal] <- pulls[equal] - weights[length(gaps) + seq_len(sum(equal))]
    list(move = drop(crossprod(root, normals %*% weights / left - slope)), pulls = pulls / left)
  }
}

#' Least squares with coefficients from zero up, by Lawson and Hanson's active sets
#' @param columns (`matrix`) Of length 1.
#' @param y (`numeric`)
#' @noRd
nonnegative_fit <- function(columns, y) {
  weights <- numeric(ncol(columns))
  for (i in seq_len(3 * ncol(columns))) {
    gains <- replace(drop(crossprod(columns, y - columns %*% weights)), weights > 0, 0)
    if (max(gains) < 1e-14) break
    used <- replace(weights > 0, which.max(gains), TRUE)
    repeat {
      best <- replace(0 * weights, used, qr.coef(qr(columns[, used, drop = FALSE], tol = 1e-12), y))
      if (anyNA(best)) {
        return(weights)
      }
      falling <- which(used & best <= 0)
      if (length(falling) == 0) break
      parts <- weights[falling] / pmax(weights[falling] - best[falling], 1e-300)
      weights <- replace(weights + min(parts) * (best - weights), falling[which.min(parts)], 0)
      used <- weights > 0
    }
    weights <- best
  }
  weights
}

#' A point moved exactly onto the ends and borders that it all but touches
#' @param point (`numeric`)
#' @param probe (`function`) As in `descend()`.
#' @param box (`list`)
#' @param equal (`logical`)
#' @noRd
onto_borders <- function(point, probe, box, equal) {
  for (pass in 1:4) {
    for (end in box) point <- ifelse(abs(point - end) < 1e-7, end, point)
    free <- point > box$lower & point < box$upper
    if (length(equal) == 0 || !any(free)) break
    here <- probe(point)
    touched <- 1 + which(equal | here$values[-1] < 1e-7)
    gaps <- here$values[touched]
    if (!all(is.finite(here$slopes)) || all(abs(gaps) < 1e-13)) break
    parts <- svd(here$slopes[free, touched, drop = FALSE])
    inverse <- ifelse(parts$d > 1e-6, 1 / parts$d, 0)
    point[free] <- point[free] - parts$u %*% (inverse * crossprod(parts$v, gaps))
    point <- pmin(pmax(point, box$lower), box$upper)
  }
  point
}
