# Fitting a model so that each term meets the error of its own stratum.

#' The terms with their `stratum`; at three levels, one component may be in each
#' @param terms (`list`) From `separate_terms()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
terms_by_stratum <- function(terms, observed) {
  if (is.null(observed$plot)) {
    return(lapply(terms, c, stratum = "runs"))
  }
  unlist(recursive = FALSE, lapply(terms, function(term) {
    parts <- svd(within_groups(term$planned, observed$plot), nu = 0)
    varies <- parts$d > 1e-8 * sqrt(sum(term$planned^2))
    if (all(varies) || !any(varies)) {
      return(list(c(term, stratum = if (any(varies)) "subplots" else "whole plots")))
    }
    list(
      c(part_of_term(term, parts$v[, !varies, drop = FALSE]), stratum = "whole plots"),
      c(part_of_term(term, parts$v[, varies, drop = FALSE]), stratum = "subplots")
    )
  }))
}

#' The degrees of freedom for error in each stratum, by name
#' @param terms (`list`) From `separate_terms()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
error_df <- function(terms, observed) {
  left <- length(observed$y) - max(observed$block) - sum(term_widths(terms))
  if (is.null(observed$plot)) {
    return(c(runs = left))
  }
  within <- qr(term_columns(terms, "planned", observed$plot))$rank
  subplots <- length(observed$y) - max(observed$plot) - within
  c(`whole plots` = left - subplots, subplots = subplots)
}

#' Fit the terms
#' @param terms (`list`) From `separate_terms()`.
#' @param rows (`list`) From `effect_rows()`.
#' @param observed (`list`) From `observations()`.
#' @return The `coefficients` and their `covariance`, the `residuals` of the lowest stratum, and the
#'   `errors`; and `tests`, where the strata do not keep the terms apart.
#' @noRd
fit_strata <- function(terms, rows, observed) {
  columns <- term_columns(terms, "actual", observed$block)
  y <- within_groups(cbind(observed$y), observed$block)[, 1]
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
    covariance = chol2inv(qr.R(ordinary$qr)), residuals = tidy(unname(ordinary$residuals))
  )
  sum_sq <- sum(fit$residuals^2)
  if (!is.null(observed$plot)) {
    fit$residuals <- within_groups(cbind(fit$residuals), observed$plot)[, 1]
    sum_sq <- c(max(sum_sq - sum(fit$residuals^2), 0), sum(fit$residuals^2))
  }
  fit$errors <- list2DF(list(stratum = names(df), df = unname(df), sum_sq = sum_sq))
  if (is.null(observed$plot) || keeps_strata(terms, observed)) {
    return(fit)
  }
  if (all(df > 0)) {
    return(fit_mixed_model(columns, rows, observed, fit$errors))
  }
  # Without an error in both strata, only the terms within whole plots can be tested, if any.
  fit$errors$method <- c("none", if (df[["subplots"]] > 0) NA else "none")
  fit
}

#' Are the whole plots of one size, and each term wholly among them or wholly within them?
#' @param terms (`list`) From `separate_terms()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
keeps_strata <- function(terms, observed) {
  all_of_it <- colSums(term_columns(terms, "actual", observed$block)^2)
  shares <- colSums(term_columns(terms, "actual", observed$plot)^2) / all_of_it
  within <- rep(vapply(terms, `[[`, "", "stratum") == "subplots", term_widths(terms))
  length(unique(tabulate(observed$plot))) == 1 && all(abs(shares - within) < 1e-9)
}

#' An uneven split plot, by REML and with Satterthwaite's degrees of freedom
#' @param columns (`matrix`) Of the terms.
#' @param rows (`list`) From `effect_rows()`.
#' @param observed (`list`) From `observations()`.
#' @param errors (`data.frame`) From ordinary least squares.
#' @noRd
fit_mixed_model <- function(columns, rows, observed, errors) {
  require_package("lmerTest", "A split plot that is uneven or has lost a run")
  runs <- list2DF(list(y = observed$y, plot = factor(observed$plot)))
  runs$fixed <- cbind(columns, diag(max(observed$block))[observed$block, , drop = FALSE])
  model <- suppressMessages(lmerTest::lmer(y ~ 0 + fixed + (1 | plot), runs))
  own <- seq_len(ncol(columns))
  variances <- as.data.frame(lme4::VarCorr(model))$vcov
  tests <- do.call(rbind, lapply(rows, function(row) {
    test <- lmerTest::contestMD(model, diag(ncol(runs$fixed))[row$columns, , drop = FALSE])
    # Whole plots that seem not to differ do not thereby become more.
    df <- if (lme4::isSingular(model)) errors$df[errors$stratum == row$stratum] else test$DenDF
    ratio <- test$`F value`
    data.frame(statistic = ratio, p_value = stats::pf(ratio, test$NumDF, df, lower.tail = FALSE))
  }))
  errors$sum_sq <- errors$df * (variances[2] + c(mean(tabulate(observed$plot)), 0) * variances[1])
  list(
    coefficients = unname(lme4::fixef(model)[own]),
    covariance = as.matrix(stats::vcov(model))[own, own, drop = FALSE] / variances[2],
    residuals = unname(stats::residuals(model)), errors = replace(errors, "method", "REML"),
    tests = tests
  )
}
