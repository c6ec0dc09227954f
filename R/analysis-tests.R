# Testing effects against the error of their stratum, or against each other.

#' The effects with their tests, and the strata as the attribute `errors`
#' @param effects (`data.frame`) With `sum_sq`, `df` and `stratum`.
#' @param errors (`data.frame`) Each `stratum`'s residual `df` and `sum_sq`, and perhaps a `method`
#'   that is settled already.
#' @param tests (`data.frame` or `NULL`) Each effect's `statistic` and `p_value`, from that method.
#' @noRd
with_tests <- function(effects, errors, tests = NULL) {
  effects[c("statistic", "p_value")] <- tests %or% list(rep(NA_real_, nrow(effects)))
  open <- is.na(errors$method %or% rep(NA, nrow(errors)))
  errors$method[open] <- "none"
  errors$se <- NA_real_
  for (i in which(open)) {
    rows <- which(effects$stratum == errors$stratum[i])
    test <- test_stratum(effects$sum_sq[rows], effects$df[rows], errors$df[i], errors$sum_sq[i])
    if (is.null(test)) next
    effects$statistic[rows] <- test$ratio
    if (test$method == "Lenth") {
      effects$statistic[rows] <- sign(effects$estimate[rows]) * sqrt(test$ratio)
    }
    effects$p_value[rows] <- stats::pf(test$ratio, effects$df[rows], test$df, lower.tail = FALSE)
    single <- rows[effects$df[rows] == 1]
    largest <- c(single[which.max(effects$sum_sq[single])], NA)[1]
    errors$se[i] <- abs(effects$estimate[largest]) * sqrt(test$variance / effects$sum_sq[largest])
    errors$method[i] <- test$method
  }
  columns <- c(
    "effect", "estimate", "coefficient", "sum_sq", "statistic", "p_value", "stratum", "aliases",
    "df", "direction"
  )
  structure(`rownames<-`(effects[columns], NULL), errors = errors)
}

#' The F tests of factors and interactions as a whole; `NULL` where no stratum has an error
#' @param wholes (`data.frame`) From `effect_table()`.
#' @param errors (`data.frame`) Each `stratum`'s residual `df` and `sum_sq`.
#' @param tests (`data.frame` or `NULL`) Those of a mixed model.
#' @noRd
test_wholes <- function(wholes, errors, tests) {
  tested <- with_tests(wholes, errors, tests)
  shown <- c("effect", "df", "sum_sq", "statistic", "p_value", "stratum")
  tested <- tested[!is.na(tested$p_value), shown]
  if (nrow(tested) > 0) `rownames<-`(tested, NULL)
}

#' F tests, or Lenth's where there is no error
#' @param squares,widths (`numeric`) The effects' sums of squares and degrees of freedom.
#' @param df,residual (`numeric(1)`) Those of the error.
#' @return The `method`, the error `variance` with its `df`, and each effect's `ratio` to it; `NULL`
#'   if there is nothing to compare with.
#' @noRd
test_stratum <- function(squares, widths, df, residual) {
  if (length(squares) == 0 || (df == 0 && (length(squares) < 3 || any(widths > 1)))) {
    return(NULL)
  }
  sizes <- sqrt(squares)
  small <- sizes[sizes < 3.75 * stats::median(sizes) | sizes == 0]
  variance <- if (df > 0) residual / df else (1.5 * stats::median(small))^2
  list(
    method = if (df > 0) "F" else "Lenth", df = if (df > 0) df else length(squares) / 3,
    variance = variance, ratio = ifelse(squares == 0, 0, squares / widths / variance)
  )
}
