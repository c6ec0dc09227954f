# The power of a model's terms, which in a mixture are the rows of its effects.

#' Each term's `df`, `error_df` and `power`
#' @param terms (`list`) From `power_terms()`.
#' @param model (`formula` or `NULL`) Theirs, from `settled_model()`.
#' @param results (`list`) As from `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param demands (`list`) The `ratio`, `size` and `level` of `model_powers()`.
#' @noRd
power_table <- function(terms, model, results, observed, demands) {
  if (is.null(results$plan$mixture)) {
    return(do.call(model_powers, c(list(terms, observed), demands)))
  }
  formula <- model_formula(model, results, observed)
  bounds <- blend_bounds(formula$study$factors)
  terms <- lapply(terms[-implied_term(formula)], with_blend_patterns, bounds)
  further <- do.call(model_powers, c(list(terms, observed), demands))
  terms <- separate_terms(terms, observed$fixed)$terms
  covariance <- unit_covariance(terms, observed, demands$ratio)
  df <- error_df(terms, observed)
  factors <- lapply(blend_factor_rows(terms, formula, observed), function(row) {
    error <- as.integer(df[[row$stratum]])
    own <- row$weights %*% covariance %*% t(row$weights)
    power <- if (error > 0) f_test_power(row$patterns * demands$size / 2, own, error, demands$level)
    list2DF(list(term = row$effect, df = nrow(own), error_df = error, power = power %or% NA_real_))
  })
  powers <- do.call(rbind, c(factors, list(further[!further$term %in% results$plan$factors, ])))
  `rownames<-`(powers, NULL)
}

#' A term whose `patterns` have their gap where its shares add most
#' @param term (`list`) From `power_terms()`.
#' @param bounds (`list`) From `blend_bounds()`.
#' @noRd
with_blend_patterns <- function(term, bounds) {
  shares <- term$product[term$product %in% names(bounds$mean)]
  if (length(shares) > 0) {
    # As for any number, an even power has counted twice; shares alone only run from zero up.
    counted <- prod(2 - table(shares) %% 2) / if (length(shares) == length(term$product)) 2 else 1
    term$patterns <- term$patterns / counted / blend_peak(shares, bounds)
  }
  term
}
