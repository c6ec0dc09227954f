# The power that the default analysis has for some terms.

#' Each term's power under the default model of [estimate_effects()]; `NA` where that has no F test
#' @param terms (`list`) From `power_terms()`.
#' @param design (`fracdesign`)
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric`) From `read_variances()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
default_powers <- function(terms, design, observed, ratio, size, level) {
  results <- list(design = design, plan = current_plan(design), y = numeric(nrow(design)))
  # The transform fits any number of effects, and they are all orthogonal.
  orthogonal <- suits_transform(results) && all(vapply(terms, is_two_level_effect, NA))
  fitted <- if (orthogonal) {
    transform_tests(terms, results, observed)
  } else {
    default_tests(results, observed)
  }
  if (is.null(fitted)) {
    return(rep(NA_real_, length(terms)))
  }
  columns <- qr(term_columns(fitted$terms, "actual", observed$fixed))
  covariance <- unit_covariance(fitted$terms, observed, ratio)
  df <- rep(fitted$df, term_widths(fitted$terms))
  vapply(terms, function(term) {
    own <- term_columns(list(term), "actual", observed$fixed)
    weights <- qr.coef(columns, own)
    used <- which(rowSums(abs(weights)) > 1e-8 * max(abs(weights)))
    inside <- sum(qr.resid(columns, own)^2) <= 1e-16 * sum(own^2)
    if (!inside || length(used) != ncol(own) || min(df[used]) == 0) {
      return(NA_real_)
    }
    patterns <- weights[used, , drop = FALSE] %*% term$patterns * size / 2
    f_test_power(patterns, covariance[used, used], min(df[used]), level)
  }, 0)
}

#' Is a term a main effect or a two-factor interaction without powers?
#' @param term (`list`) From `power_terms()`.
#' @noRd
is_two_level_effect <- function(term) length(term$members) <= 2 && all(abs(term$patterns) == 1)

#' The default `terms` and the `df` of each one's error; `NULL` if the runs have no default model
#' @param results (`list`) As from `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
default_tests <- function(results, observed) {
  fit <- tryCatch(fracdesign_error = function(error) NULL, {
    chosen <- default_terms(results, observed, 2)
    if (is.null(chosen$mirror)) {
      list(terms = terms_by_stratum(chosen$terms, observed), df = error_df(chosen$terms, observed))
    } else {
      fit <- fit_terms(chosen, observed)
      list(terms = fit$terms, df = stats::setNames(fit$errors$df, fit$errors$stratum))
    }
  })
  if (!is.null(fit)) {
    replace(fit, "df", list(unname(fit$df[vapply(fit$terms, `[[`, "", "stratum")])))
  }
}

#' The same for those of some terms that a whole two-level fraction estimates, without least squares
#' @param terms (`list`) From `power_terms()`.
#' @param results (`list`) As from `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
transform_tests <- function(terms, results, observed) {
  df <- fit_by_transform(results$design, results$plan, results$y, 2)$errors$df
  terms <- separate_terms(terms, observed$fixed)$terms
  if (length(terms) > 0) list(terms = terms, df = df[term_strata(terms, observed)])
}

#' Some terms' power under the model that a design remembers; `NA` for those that it lacks
#' @param labels (`character`)
#' @param results (`list`) As from `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param demands (`list`) As for `power_table()`.
#' @noRd
remembered_powers <- function(labels, results, observed, demands) {
  powers <- tryCatch(fracdesign_error = function(error) NULL, suppressMessages({
    formula <- settled_model(NULL, results, observed)
    terms <- power_terms(formula, results$plan, observed$factors)
    power_table(terms, formula, results, observed, demands)
  }))
  keys <- function(labels) lapply(strsplit(as.character(labels), ":", fixed = TRUE), sort)
  as.double(powers$power)[match(keys(labels), keys(powers$term))]
}
