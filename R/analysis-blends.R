# The effects in a mixture. A share's own coefficient is the response of its pure part, so its
# effect is taken along its line through the average blend instead.

#' The columns of a mixture's formula but the intercept and the last share, which the others imply
#' @param formula (`list`) From `model_formula()`.
#' @param runs (`data.frame`)
#' @return With the `variables` that each column uses, and its term's `labels`.
#' @noRd
blend_columns <- function(formula, runs = formula$study$runs) {
  terms <- attr(stats::model.frame(formula$terms, formula$study$runs), "terms")
  columns <- model_columns(terms, runs)
  owner <- attr(columns, "assign")
  kept <- !owner %in% c(0, implied_term(formula))
  code <- lapply(attr(formula$terms, "term.labels")[owner[kept]], str2lang)
  structure(
    columns[, kept, drop = FALSE],
    variables = lapply(code, all.vars), labels = vapply(code, variable_label, "")
  )
}

#' The coefficients of `blend_columns()` as sums of those of some terms: a row for each column
#' @param terms (`list`) The same model, as least squares has it.
#' @param formula (`list`) From `model_formula()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
blend_weights <- function(terms, formula, observed) {
  columns <- term_columns(list(list(actual = blend_columns(formula))), "actual", observed$fixed)
  weights <- qr.coef(qr(columns), term_columns(terms, "actual", observed$fixed))
  replace(weights, is.na(weights), 0)
}

#' A row for each factor of a mixture's model: its effect at the average blend
#' @param terms (`list`) The model's, as least squares has them.
#' @param formula (`list`) From `model_formula()`.
#' @param observed (`list`) From `observations()`.
#' @return As from `effect_rows()`, with the `weights` that make the effect of the coefficients, and
#'   its `patterns` as in `power_terms()`.
#' @noRd
blend_factor_rows <- function(terms, formula, observed) {
  weights <- blend_weights(terms, formula, observed)
  rows <- lapply(seq_along(observed$factors), function(f) {
    own <- observed$factors[[f]]
    change <- factor_change(own, formula)
    place <- term_strata(list(list(planned = cbind(own$planned))), observed)
    change$weights <- change$weights %*% weights
    c(change, list(
      effect = own$name, term = own$name, members = f, columns = seq_len(ncol(weights)),
      singly = nrow(change$weights) == 1, stratum = stratum_labels(observed)[place]
    ))
  })
  Filter(function(row) qr(round(t(row$weights), 10))$rank == nrow(row$weights), rows)
}

#' What a factor does to `blend_columns()`, with other numbers at their centre and words averaged
#' @param own (`list`) From `with_contrasts()`.
#' @param formula (`list`) From `model_formula()`.
#' @return The `weights`, `grid`, `patterns` and `direction` of its row.
#' @noRd
factor_change <- function(own, formula) {
  study <- formula$study
  bounds <- blend_bounds(study$factors)
  numeric <- own$type == "numeric"
  at <- if (own$share) trace_ends(own$name, bounds) else if (numeric) c(-1, 1) else own$scores
  settings <- lapply(study$runs, function(one) if (is.numeric(one)) mean(one) else one[1])
  for (one in Filter(function(one) one$type == "numeric", study$factors)) {
    settings[[one$name]] <- mean(one$ends)
  }
  settings <- list2DF(lapply(settings, rep, length(at)))
  settings[[own$name]] <- real_settings(own, at)
  columns <- blend_columns(formula, with_other_shares(settings, own$name, study$factors))
  # Contrasts sum to zero, so the average of a term over another factor's words is zero.
  words <- setdiff(names(Filter(function(one) one$type != "numeric", study$factors)), own$name)
  columns[, vapply(attr(columns, "variables"), function(used) any(used %in% words), NA)] <- 0
  grid <- if (length(at) == 2) cbind(c(-1, 1)) else own$contrasts$scores
  list(
    weights = qr.coef(qr(grid), columns), grid = grid,
    patterns = if (length(at) == 2) cbind(1) else factor_patterns(own, NULL)$patterns,
    direction = if (own$share) paste(signif(real_settings(own, at), 3), collapse = " to ")
  )
}

#' The rows of a mixture's effects: those of its factors, then its further terms at their peaks
#' @param rows (`list`) From `effect_rows()`.
#' @param terms (`list`) From `terms_by_stratum()`.
#' @param formula (`list`) From `model_formula()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
blend_rows <- function(rows, terms, formula, observed) {
  factors <- formula$study$factors
  bounds <- blend_bounds(factors)
  products <- lapply(terms, `[[`, "product")[match(
    vapply(rows, `[[`, "", "term"), vapply(terms, `[[`, "", "label")
  )]
  further <- Map(function(row, product) {
    share <- product %in% names(bounds$mean)
    if (row$singly && any(share) && all(product %in% names(factors))) {
      changes_sign <- any(table(product[!share]) %% 2 == 1)
      row$grid <- cbind(c(-changes_sign, 1)) * blend_peak(product[share], bounds)
    }
    row
  }, rows, products)
  c(
    blend_factor_rows(terms, formula, observed),
    Filter(function(row) !row$term %in% names(factors), further)
  )
}

#' Each factor's own coefficient in Scheffe's model, by name; `NA` if it has none, or several
#' @param fit (`list`) From `fit_terms()`.
#' @param formula (`list`) From `model_formula()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
scheffe_coefficients <- function(fit, formula, observed) {
  study <- formula$study
  columns <- blend_columns(formula)
  coefficients <- drop(blend_weights(fit$terms, formula, observed) %*% fit$coefficients)
  blocks <- lapply(study$runs[study$blocks], function(own) {
    stats::contrasts(own)[own, , drop = FALSE]
  })
  level <- qr.coef(
    qr(do.call(cbind, c(list(matrix(1, nrow(columns))), blocks))),
    fit$fitted - columns %*% coefficients
  )[1]
  vapply(study$factors, function(own) {
    own_columns <- coefficients[attr(columns, "labels") == own$name]
    if (own$share) level + sum(own_columns) else if (length(own_columns) == 1) own_columns else NA
  }, 0)
}

#' How to read the effects of a mixture; `NULL` without one
#' @noRd
describe_blend_effects <- function(plan) {
  if (!is.null(plan$mixture)) {
    paste0(
      "Scheffe's model of the mixture of ", in_words(share_names(plan)), ". A share's estimate ",
      "and test are for the change over its direction, through the average blend, with the other ",
      "shares in proportion; its coefficient is the response of the pure part. Two shares' ",
      "estimate is how far they depart from straight blending.",
      if (length(plan$factors) > length(share_names(plan))) {
        " Other factors' estimates are at the average blend."
      }
    )
  }
}
