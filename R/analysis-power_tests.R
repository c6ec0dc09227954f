# The power of each term's F test, in its own stratum.

#' Each term's `df`, `error_df` and `power` in the model that they make
#' @param terms (`list`) From `power_terms()`.
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric`) From `read_variances()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
model_powers <- function(terms, observed, ratio, size, level) {
  check_model_size(length(observed$y), sum(term_widths(terms)))
  chosen <- separate_terms(terms, observed$fixed)
  if (length(chosen$tangled) > 0) {
    refuse(
      "input", "These runs cannot separate ", chosen$tangled, " from the other terms. Leave it ",
      "out of `model`, or use more runs."
    )
  }
  note_aliased(chosen$lost)
  powers <- term_powers(chosen$terms, observed, ratio, size, level)
  labels <- vapply(terms, `[[`, "", "label")
  powers <- powers[match(labels, vapply(chosen$terms, `[[`, "", "label")), ]
  list2DF(list(
    term = labels, df = replace(powers$df, is.na(powers$df), 0L), error_df = powers$error_df,
    power = powers$power
  ))
}

#' Each term's `df`, `error_df` and `power`, by generalised least squares
#' @param terms (`list`) From `power_terms()`, all of them estimable.
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric`) From `read_variances()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
term_powers <- function(terms, observed, ratio, size, level) {
  covariance <- unit_covariance(terms, observed, ratio)
  owner <- rep(seq_along(terms), term_widths(terms))
  df <- error_df(terms, observed)
  error <- unname(df[term_strata(terms, observed)])
  power <- vapply(seq_along(terms), function(i) {
    if (error[i] == 0 || isTRUE(terms[[i]]$partial)) {
      return(NA_real_)
    }
    f_test_power(
      terms[[i]]$patterns * size / 2, covariance[owner == i, owner == i], error[i], level
    )
  }, 0)
  list2DF(list(df = term_widths(terms), error_df = as.integer(error), power = power))
}

#' The power of an F test against the pattern of coefficients that is hardest to detect
#' @param patterns,covariance (`matrix`) A column for each pattern; that of the coefficients.
#' @param df,level (`numeric(1)`) Of the error, and of the test.
#' @noRd
f_test_power <- function(patterns, covariance, df, level) {
  shift <- min(colSums(patterns * solve(covariance, patterns)))
  critical <- stats::qf(level, nrow(patterns), df, lower.tail = FALSE)
  # Far beyond this the power is 1 to all digits, and R's series no longer converges.
  stats::pf(critical, nrow(patterns), df, min(shift, 1e6), lower.tail = FALSE)
}

#' The covariance of the coefficients if a run has variance 1
#' @param terms (`list`) From `power_terms()`.
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric`) From `read_variances()`.
#' @noRd
unit_covariance <- function(terms, observed, ratio) {
  columns <- term_columns(terms, "actual", observed$fixed)
  if (!is.null(observed$plot)) {
    whiten <- whitening(observed$strata$random, ratio)
    blocks <- group_indicators(observed$fixed)
    columns <- qr.resid(qr(whiten(blocks)), whiten(columns))
  }
  # The products of shares within narrow bounds are too alike for their crossproduct.
  if (ncol(columns) > 0) chol2inv(qr.R(qr(columns, tol = 0)))
}

#' A function that turns columns into ones whose errors are independent
#' @param random (`list`) Each random stratum's groups.
#' @param ratio (`numeric`) Their variances over a run's.
#' @noRd
whitening <- function(random, ratio) {
  if (length(random) == 1) {
    # Taking this share of each group's mean away does it.
    group <- random[[1]]
    share <- 1 - 1 / sqrt(1 + ratio * tabulate(group)[group])
    return(function(columns) columns - share * (columns - within_groups(columns, group)))
  }
  groups <- do.call(
    cbind, Map(function(group, own) sqrt(own) * group_indicators(group), random, ratio)
  )
  parts <- svd(groups, nv = 0)
  share <- 1 - 1 / sqrt(1 + parts$d^2)
  function(columns) columns - parts$u %*% (share * crossprod(parts$u, columns))
}
