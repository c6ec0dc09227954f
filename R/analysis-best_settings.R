# The settings at which a fitted model does best.

#' The best settings
#'
#' Searches a fitted model for the highest or lowest response, or the one nearest to a target. It
#' keeps to the region that was studied: each number within its range, and no further from the
#' centre, in coded units, than the farthest run. So it does not go out to the corners that a
#' rotatable design leaves empty.
#'
#' The search climbs from the best of the runs and of a grid. Many settings may meet a target; it
#' gives one. Confirm the result with a few runs: the best of many estimates tends to flatter.
#'
#' @param fit (`lm` or `lmerModLmerTest`) From [fit_design()].
#' @param goal (`character(1)` or `numeric(1)`) `"max"`, `"min"` or a target value.
#' @return A data frame of one row: the model's factors, then the expected response `fit` and its
#'   95% confidence limits `lwr` and `upr`. They are averages over the blocks, with any covariate at
#'   its mean.
#' @examples
#' d <- composite_design(factor.names = list(Temp = c(200, 230), Time = c(25, 35)), seed = 1)
#' set.seed(1)
#' d$Height <- 90 - ((d$Temp - 220) / 10)^2 - ((d$Time - 28) / 4)^2 + rnorm(nrow(d), sd = 0.3)
#' fit <- fit_design(d, "Height")
#' best_settings(fit)
#' best_settings(fit, 88)
#' @export
best_settings <- function(fit, goal = "max") {
  model <- read_fit(if (!missing(fit)) fit)
  if (!is_number(goal) || is.infinite(goal)) {
    goal <- check_choice(goal, "goal", c("max", "min"), "a target value")
  }
  if (anyNA(model$coefficients) || length(model$factors) == 0) {
    refuse(
      "input", "`fit` must have some factor, and an estimate for every term. Refit it without ",
      "aliased terms, and without factors that the whole plots stand in for."
    )
  }
  region <- studied_region(model)
  spread <- max(stats::sd(model$study$runs[[model$study$response]]), 1e-300)
  loss <- function(points) {
    expected <- mean_response(model, region_settings(region, points))
    if (is.numeric(goal)) ((expected - goal) / spread)^2 else expected / spread * goal_sign(goal)
  }
  climbs <- apply(starting_points(region, loss), 1, climb, region, loss, simplify = FALSE)
  points <- do.call(rbind, climbs)
  settings <- region_settings(region, points[which.min(loss(points)), , drop = FALSE])
  settings[] <- lapply(settings, function(own) if (is.numeric(own)) own else as.character(own))
  best <- cbind(settings, confidence_limits(fit, mean_columns(model, settings)))
  note_limits_of_best(best[[ncol(best) - 2]], settings, goal, model, spread)
  best
}

#' What turns a response into something to minimise
#' @param goal (`character(1)` or `numeric(1)`)
#' @noRd
goal_sign <- function(goal) if (goal == "max") -1 else 1

#' Where the model's factors were studied, in their scores
#' @param model (`list`) From `read_fit()`.
#' @return The `factors`; which are `numeric`; the `runs`; the `steps` of each to try; the `lower`
#'   and `upper` ends of the numeric ones, and their `radius`.
#' @noRd
studied_region <- function(model) {
  factors <- model$study$factors[model$factors]
  numeric <- vapply(factors, function(own) own$type == "numeric", NA)
  runs <- do.call(cbind, lapply(factors, `[[`, "planned"))
  ends <- apply(runs, 2, range)
  steps <- lapply(seq_along(factors), function(f) {
    if (numeric[f]) seq(ends[1, f], ends[2, f], length.out = 3) else factors[[f]]$scores
  })
  list(
    factors = factors, numeric = numeric, runs = unique(runs), steps = steps,
    lower = ends[1, numeric], upper = ends[2, numeric],
    radius = sqrt(max(rowSums(runs[, numeric, drop = FALSE]^2)))
  )
}

#' Points as settings in real units; one beyond the region's radius is drawn in to it
#' @param region (`list`) From `studied_region()`.
#' @param points (`matrix`) A column for each factor.
#' @noRd
region_settings <- function(region, points) {
  distance <- sqrt(rowSums(points[, region$numeric, drop = FALSE]^2))
  beyond <- distance > region$radius * (1 + 1e-12)
  shrink <- region$radius / distance[beyond]
  points[beyond, region$numeric] <- points[beyond, region$numeric] * shrink
  list2DF(Map(real_settings, region$factors, lapply(asplit(unname(points), 2), as.vector)))
}

#' The most promising of the runs and, if it is small enough, of the grid of all steps
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
starting_points <- function(region, loss) {
  grid <- if (prod(lengths(region$steps)) <= 20000) as.matrix(expand.grid(region$steps))
  valid <- apply(region$runs, 1, function(run) {
    all(region$numeric | mapply(`%in%`, run, region$steps))
  })
  points <- unique(unname(rbind(region$runs[valid, , drop = FALSE], grid)))
  points[utils::head(order(loss(points)), 5), , drop = FALSE]
}

#' Slide the numbers downhill and change one factor at a time, until neither helps
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
climb <- function(point, region, loss) {
  owner <- rep(seq_along(point), lengths(region$steps))
  repeat {
    if (any(region$numeric)) point <- slide(point, region, loss)
    moves <- matrix(point, length(owner) + 1, length(point), byrow = TRUE)
    moves[cbind(seq_along(owner) + 1, owner)] <- unlist(region$steps)
    losses <- loss(moves)
    if (min(losses) > losses[1] - 1e-9) {
      return(point)
    }
    point <- moves[which.min(losses), ]
  }
}

#' The nearest minimum in the numeric factors
#' @param point (`numeric`)
#' @param region (`list`) From `studied_region()`.
#' @param loss (`function`) Of points.
#' @noRd
slide <- function(point, region, loss) {
  count <- sum(region$numeric)
  at <- function(numbers) {
    points <- matrix(point, nrow(numbers), length(point), byrow = TRUE)
    points[, region$numeric] <- numbers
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
    point[region$numeric], function(numbers) at(rbind(numbers)), slope,
    method = "L-BFGS-B", lower = region$lower, upper = region$upper, control = list(factr = 1e3)
  )
  replace(point, region$numeric, found$par)
}

#' The expected response with its confidence limits
#' @param fit (`lm` or `lmerModLmerTest`)
#' @param columns (`matrix`) One row, from `mean_columns()`.
#' @noRd
confidence_limits <- function(fit, columns) {
  if (!inherits(fit, "lm")) {
    test <- lmerTest::contest1D(fit, columns[1, ], confint = TRUE)
    return(data.frame(fit = test$Estimate, lwr = test$lower, upr = test$upper))
  }
  expected <- sum(columns * stats::coef(fit))
  reach <- NA_real_
  if (fit$df.residual > 0) {
    variance <- columns %*% suppressWarnings(stats::vcov(fit)) %*% t(columns)
    reach <- stats::qt(0.975, fit$df.residual) * sqrt(variance[1])
  }
  data.frame(fit = expected, lwr = expected - reach, upr = expected + reach)
}

#' Say if a target is out of reach, or if the settings rest on a curvature of unknown origin
#' @param expected (`numeric(1)`)
#' @param settings (`data.frame`) One row.
#' @param goal (`character(1)` or `numeric(1)`)
#' @param model (`list`) From `read_fit()`.
#' @param spread (`numeric(1)`) Of the response.
#' @noRd
note_limits_of_best <- function(expected, settings, goal, model, spread) {
  inside <- Filter(function(own) {
    own$centred && own$type == "numeric" && abs(coded_units(settings[[own$name]], own$ends)) < 0.999
  }, model$study$factors[model$factors])
  note_sentences(c(
    if (is.numeric(goal) && abs(expected - goal) > 1e-4 * spread) {
      "No settings in the region studied were found to reach `goal`; these come nearest."
    },
    if ("curvature" %in% all.names(model$terms) && length(inside) > 0) {
      paste(
        "These settings assume that all factors share the curvature alike.",
        "composite_design(cube = ) adds the runs that would tell."
      )
    }
  ))
}
