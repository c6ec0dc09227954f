# Fold-overs, such as definitive screening designs: each run has its mirror image. Interactions and
# squares are the same in both, so the differences between the two test the main effects free of
# them, whatever the model leaves out.

mirror_strata <- c("second-order terms", "first-order terms")

#' Each observation's pair of a run and its mirror image; `NULL` unless all planned runs have one
#' @param runs,observed (`list`) From `observations()`: as planned, and as made.
#' @noRd
mirror_pairs <- function(runs, observed) {
  mirrors <- function(own) !has_categories(own) && length(own$scores) <= 3
  if (!is.null(observed$plot) || !all(vapply(runs$factors, mirrors, NA))) {
    return(NULL)
  }
  keys <- function(runs, sign) {
    do.call(paste, lapply(runs$factors, function(own) round(sign * own$planned, 6) + 0))
  }
  # A centre point beside categories may have no image, but repeats of it are still pure error.
  if (all(keys(runs, -1)[!runs$central] %in% keys(runs, 1))) {
    group_numbers(list(pmin(keys(observed, 1), keys(observed, -1))))
  }
}

#' The terms with their `stratum`; a factor's line and its parabola are in different ones
#' @param terms (`list`) From `separate_terms()`.
#' @param pair (`integer`) From `mirror_pairs()`.
#' @noRd
terms_by_order <- function(terms, pair) {
  unlist(recursive = FALSE, lapply(terms, function(term) {
    first <- colSums(term_columns(list(term), "planned", pair)^2) > 0
    lapply(split(seq_along(first), !first), function(columns) {
      fields <- c("actual", "planned", "grid")
      term[fields] <- lapply(term[fields], function(own) own[, columns, drop = FALSE])
      c(term, stratum = mirror_strata[1 + first[columns[1]]])
    })
  }), use.names = FALSE)
}

#' The fit of the first-order terms within the pairs, beside any blocks that part a pair
#' @param terms (`list`) From `terms_by_order()`.
#' @param observed (`list`) From `observations()`.
#' @param pair (`integer`)
#' @return As from `lm.fit()`, with the model's `columns` that it has and the `df` of its error.
#' @noRd
fit_within_pairs <- function(terms, observed, pair) {
  first <- vapply(terms, `[[`, "", "stratum") == mirror_strata[2]
  blocks <- span_of(within_groups(group_indicators(observed$fixed), pair), 1)
  columns <- cbind(term_columns(terms[first], "actual", pair), blocks)
  fit <- stats::lm.fit(columns, within_groups(cbind(observed$y), pair)[, 1])
  c(fit, list(
    columns = which(rep(first, term_widths(terms))), df = length(pair) - max(pair) - fit$rank,
    complete = fit$rank == ncol(columns)
  ))
}

#' A fit whose first-order terms and their error come from within the pairs
#' @param fit (`list`) From `fit_strata()`, with one stratum.
#' @param within (`list`) From `fit_within_pairs()`.
#' @noRd
with_mirror_strata <- function(fit, within) {
  own <- seq_along(within$columns)
  # Rounding error must not pass for an effect when the response has no noise.
  noise <- 1e-13 * max(abs(within$fitted.values), abs(within$residuals))
  tidy <- function(values) unname(replace(values, abs(values) < noise, 0))
  fit$coefficients[within$columns] <- tidy(within$coefficients[own])
  fit$covariance[within$columns, within$columns] <- chol2inv(qr.R(within$qr))[own, own]
  fit$residuals <- tidy(within$residuals)
  sum_sq <- sum(fit$residuals^2)
  fit$errors <- list2DF(list(
    stratum = mirror_strata, df = c(fit$errors$df - within$df, within$df),
    sum_sq = c(max(fit$errors$sum_sq - sum_sq, 0), sum_sq)
  ))
  fit
}

#' What the mirror images mean for the tests, and whether second-order terms are missing
#' @param errors (`data.frame`) The attribute of the effects.
#' @noRd
describe_mirror <- function(errors) {
  if (!identical(errors$stratum, mirror_strata)) {
    return(NULL)
  }
  ratio <- (errors$sum_sq[1] / errors$df[1]) / (errors$sum_sq[2] / errors$df[2])
  paste0(
    "Each run has its mirror image, so no interaction or square enters the first-order tests.",
    if (all(errors$df > 0) && !is.nan(ratio)) {
      paste0(
        " The second-order terms that have no row give F = ", signif(ratio, 3), ", p = ",
        signif(stats::pf(ratio, errors$df[1], errors$df[2], lower.tail = FALSE), 2), "."
      )
    }
  )
}
