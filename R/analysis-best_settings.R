# The settings at which a fitted model does best.

#' The best settings
#'
#' Searches a fitted model for the highest or lowest response, or the one nearest to a target. It
#' keeps to the region that was studied: each number within its range, and no further from the
#' centre, in coded units, than the farthest run. So it does not go out to the corners that a
#' rotatable design leaves empty. Where no line or parabola fits a factor's levels, it keeps to
#' those; see [fit_design()].
#'
#' The search climbs from the best of the runs and of a grid. Many settings may meet a target; it
#' gives one. Confirm the result with a few runs: the best of many estimates tends to flatter. A
#' note says when the settings rest on an effect that has aliases, or were never run together.
#'
#' @param fit (`lm` or `lmerModLmerTest`) From [fit_design()].
#' @param goal (`character(1)` or `numeric(1)`) `"max"`, `"min"` or a target value.
#' @return A data frame of one row: the model's factors, then the expected response `fit` and its
#'   95% confidence limits `lwr` and `upr`. They are averages over the blocks, with any covariate at
#'   its mean. The limits are `NA` where the model leaves no error.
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
  if (length(model$factors) == 0) {
    refuse("input", "`fit` must have some factor. Give fit_design() a `model` with one.")
  }
  region <- studied_region(model, extreme = !is.numeric(goal))
  spread <- max(stats::sd(model$study$runs[[model$study$response]]), 1e-300)
  loss <- function(points) {
    expected <- mean_response(model, region_settings(region, points))
    switch(as.character(goal), max = -expected, min = expected, (expected - goal)^2 / spread) /
      spread
  }
  settings <- region_settings(region, least_loss(region, loss))
  settings[] <- lapply(settings, function(own) if (is.numeric(own)) own else as.character(own))
  limits <- confidence_limits(model, mean_columns(model, settings))
  note_sentences(c(
    if (is.numeric(goal) && abs(limits$fit - goal) > 1e-4 * spread) {
      "No settings in the region studied were found to reach `goal`; these come nearest."
    },
    describe_footing(model, settings, limits)
  ))
  cbind(settings, limits)
}

#' The expected response with its confidence limits
#' @param model (`list`) From `read_fit()`.
#' @param columns (`matrix`) One row, from `mean_columns()`.
#' @noRd
confidence_limits <- function(model, columns) {
  fit <- model$fit
  known <- !is.na(model$coefficients)
  columns <- columns[1, known]
  if (!inherits(fit, "lm")) {
    test <- lmerTest::contest1D(fit, columns, confint = TRUE)
    return(data.frame(fit = test$Estimate, lwr = test$lower, upr = test$upper))
  }
  expected <- sum(columns * model$coefficients[known])
  reach <- NA_real_
  if (fit$df.residual > 0 && is.null(model$untested)) {
    variance <- columns %*% suppressWarnings(stats::vcov(fit, complete = FALSE)) %*% columns
    reach <- stats::qt(0.975, fit$df.residual) * sqrt(variance[1])
  }
  data.frame(fit = expected, lwr = expected - reach, upr = expected + reach)
}
