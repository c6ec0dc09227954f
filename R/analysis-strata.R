# Fitting a model so that each term meets the error of its own stratum.

#' Fit the terms
#' @param terms (`list`) From `separate_terms()`.
#' @param rows (`list`) From `effect_rows()`.
#' @param observed (`list`) From `observations()`.
#' @return The `coefficients` and their `covariance`, the `residuals` of the lowest stratum, the
#'   `fitted` values and the `errors`; and `tests`, where the strata do not keep the terms apart.
#' @noRd
fit_strata <- function(terms, rows, observed) {
  columns <- term_columns(terms, "actual", observed$fixed)
  y <- within_groups(cbind(observed$y), observed$fixed)[, 1]
  ordinary <- stats::lm.fit(columns, y)
  if (ordinary$rank < ncol(columns)) {
    refuse(
      "input", "At the settings recorded, the runs cannot separate ",
      Find(function(row) anyNA(ordinary$coefficients[row$columns]), rows)$effect,
      " from the other terms. Leave it out of `model`."
    )
  }
  # Rounding error must not pass for an effect when the response has no noise.
  noise <- 1e-13 * max(abs(observed$y))
  tidy <- function(values, lengths = 1) replace(values, abs(values) * lengths < noise, 0)
  df <- error_df(terms, observed)
  fit <- list(
    coefficients = tidy(unname(ordinary$coefficients), sqrt(colMeans(columns^2))),
    covariance = if (ordinary$rank > 0) chol2inv(qr.R(ordinary$qr)),
    residuals = tidy(unname(ordinary$residuals)),
    fitted = observed$y - unname(ordinary$residuals)
  )
  left <- sum(fit$residuals^2)
  for (sweep in observed$sweeps) {
    fit$residuals <- within_groups(cbind(fit$residuals), sweep)[, 1]
    left <- c(left, sum(fit$residuals^2))
  }
  sum_sq <- pmax(left - c(left[-1], 0), 0)
  fit$errors <- list2DF(list(stratum = names(df), df = unname(df), sum_sq = sum_sq))
  if (is.null(observed$plot) || keeps_strata(terms, observed)) {
    return(fit)
  }
  runs <- length(df)
  if (df[runs] > 0 && any(df[-runs] > 0)) {
    return(fit_mixed_model(columns, rows, observed, fit$errors))
  }
  # Without an error above the runs and one among them, only the terms within can be tested, if any.
  fit$errors$method <- c(rep("none", runs - 1), if (df[runs] > 0) NA else "none")
  fit
}

#' Uneven strata, by REML and with Satterthwaite's degrees of freedom
#'
#' A stratum without an error is used up by its terms, which then get no test.
#' @param columns (`matrix`) Of the terms.
#' @param rows (`list`) From `effect_rows()`.
#' @param observed (`list`) From `observations()`.
#' @param errors (`data.frame`) From ordinary least squares.
#' @noRd
fit_mixed_model <- function(columns, rows, observed, errors) {
  require_package("lmerTest", "A design with random strata that is uneven or has lost a run")
  tested <- errors$df > 0
  random <- observed$strata$random
  groups <- stats::setNames(random, paste0("group", seq_along(random)))[tested[seq_along(random)]]
  runs <- list2DF(c(list(y = observed$y), lapply(groups, factor)))
  runs$fixed <- cbind(columns, group_indicators(observed$fixed))
  formula <- stats::reformulate(c("0", "fixed", sprintf("(1 | %s)", names(groups))), "y")
  model <- suppressMessages(lmerTest::lmer(formula, runs))
  tests <- do.call(rbind, lapply(rows, function(row) {
    weights <- row_weights(row) %*% diag(ncol(runs$fixed))[row$columns, , drop = FALSE]
    test <- lmerTest::contestMD(model, weights)
    own <- errors$df[errors$stratum == row$stratum]
    # Groups that seem not to differ do not thereby become more.
    df <- if (own == 0) NA else if (lme4::isSingular(model)) own else test$DenDF
    ratio <- test$`F value`
    data.frame(statistic = ratio, p_value = stats::pf(ratio, test$NumDF, df, lower.tail = FALSE))
  }))
  variance <- stats::sigma(model)^2
  parts <- vapply(lme4::VarCorr(model)[names(groups)], `[`, 0, 1) * length(runs$y) /
    vapply(groups, max, 0)
  squares <- variance + c(vapply(random, function(own) {
    sum(parts[vapply(groups, is_constant_in, NA, column = own)])
  }, 0), 0)
  errors[c("sum_sq", "method")] <- list(errors$df * squares, ifelse(tested, "REML", "none"))
  own <- seq_len(ncol(columns))
  list(
    coefficients = unname(lme4::fixef(model)[own]),
    covariance = as.matrix(stats::vcov(model))[own, own, drop = FALSE] / variance,
    residuals = unname(stats::residuals(model)), errors = errors, tests = tests,
    fitted = unname(stats::predict(model, re.form = NA)),
    mean_squares = stats::setNames(squares, errors$stratum)
  )
}
