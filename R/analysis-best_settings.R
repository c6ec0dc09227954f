# The settings at which a fitted model does best.

#' The best settings
#'
#' Searches a fitted model for the highest or lowest response, or the one nearest to a target.
#'
#' The search climbs from the best of the runs and of a grid. Many settings may meet a target; it
#' gives one. Confirm the result with a few runs: the best of many estimates tends to flatter. A
#' note says when the settings rest on an effect that has aliases, or were never run together.
#'
#' @section The region:
#' * A design of [custom_design()] remembers its region: its ranges, its listed settings, its rule
#'   or candidate runs, and a `step` that you gave, such as whole layers.
#' * A mixture's shares add up to their total, each within its bounds.
#' * In any other design, each number keeps within its range, and no further from the centre, in
#'   coded units, than the farthest run. So the search does not go out to the corners that a
#'   rotatable design leaves empty. Where no line or parabola fits a factor's levels, it keeps to
#'   those; see [fit_design()].
#'
#' @param fit (`lm` or `lmerModLmerTest`) From [fit_design()].
#' @param goal (`character(1)` or `numeric(1)`) `"max"`, `"min"` or a target value.
#' @param allowed (`formula`, `data.frame` or `NULL`) In place of the design's own rule or candidate
#'   runs: a one-sided formula in real units that is `TRUE` where a run can be made, such as
#'   `~ Temp + 2 * Time <= 270` or `~ Oven == "gas"`; or a table of the runs to choose from.
#' @return A data frame of one row: the factors of the model and the region, then the expected
#'   response `fit` and its 95% confidence limits `lwr` and `upr`. They are averages over the
#'   blocks, with any covariate at its mean. The limits are `NA` where the model leaves no error.
#' @examples
#' d <- composite_design(factor.names = list(Temp = c(200, 230), Time = c(25, 35)), seed = 1)
#' set.seed(1)
#' d$Height <- 90 - ((d$Temp - 220) / 10)^2 - ((d$Time - 28) / 4)^2 + rnorm(nrow(d), sd = 0.3)
#' fit <- fit_design(d, "Height")
#' best_settings(fit)
#' best_settings(fit, 88)
#' best_settings(fit, allowed = ~ Temp + 2 * Time <= 270)
#' @export
best_settings <- function(fit, goal = "max", allowed = NULL) {
  model <- read_fit(if (!missing(fit)) fit)
  if (!is_number(goal) || is.infinite(goal)) {
    goal <- check_choice(goal, "goal", c("max", "min"), "a target value")
  }
  if (length(model$factors) == 0) {
    refuse("input", "`fit` must have some factor. Give fit_design() a `model` with one.")
  }
  spread <- max(stats::sd(model$study$runs[[model$study$response]]), 1e-300)
  response <- response_function(model)
  settings <- settings_of_least(model, allowed, !is.numeric(goal), function(settings) {
    expected <- response(settings)
    switch(as.character(goal),
      max = -expected, min = expected, (expected - goal)^2 / spread
    ) / spread
  })
  limits <- confidence_limits(model, mean_columns(model, settings))
  note_sentences(c(
    if (is.numeric(goal) && abs(limits$fit - goal) > 1e-4 * spread) {
      paste0(
        "No settings in the region studied",
        if (length(model$study$region$given_steps) > 0) ", on the `step` given,",
        " were found to reach `goal`; these come nearest."
      )
    },
    if (!is.null(allowed)) describe_trespass(model$study, settings),
    describe_footing(model, settings, limits)
  ))
  cbind(settings, limits)
}

#' The settings of least loss that can be run, as one row of numbers and words
#' @param model (`list`) From `read_fit()`.
#' @param allowed (any) The argument.
#' @param extreme (`logical(1)`) As for `studied_region()`.
#' @param loss (`function`) Of settings, on a scale on which the results vary by about 1.
#' @noRd
settings_of_least <- function(model, allowed, extreme, loss) {
  runs <- allowed_runs(model, allowed)
  if (is.null(runs$candidates)) {
    region <- studied_region(model, runs$rule, extreme)
    point <- least_loss(region, function(points) loss(region_settings(region, points)))
    settings <- if (!is.null(point)) region_settings(region, point)
  } else {
    settings <- candidate_settings(model, runs)
    settings <- settings[if (nrow(settings) > 0) which.min(loss(settings)), , drop = FALSE]
  }
  if (NROW(settings) == 0) {
    refuse(
      "input", "No settings were found that `allowed` permits and that lie in the region studied. ",
      "Loosen it, and check that it is in the factors' real units."
    )
  }
  list2DF(lapply(settings, function(own) if (is.numeric(own)) own else as.character(own)))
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
