# The effects of any design, by least squares.

#' The effects of any design, and the error in each stratum
#' @param results (`list`) From `read_results()`.
#' @param order (`integer(1)`)
#' @param model (`formula` or `NULL`)
#' @return The `effects` and `errors`; the `rows` observed, with their `residuals` and `cell`; the
#'   `model`, as for `model_formula()`; and what it has `confounded` with blocks.
#' @noRd
fit_by_least_squares <- function(results, order, model) {
  cube <- if (is.null(model) && order > 1) cube_interactions(results)
  observed <- observations(results$design, results$plan, results$y - cube$fitted %or% 0)
  chosen <- if (!is.null(cube)) {
    try_model(list(squares = TRUE), observed)
  } else if (is.null(model)) {
    default_terms(results, observed, order)
  } else {
    formula_terms(model_formula(model, results, observed), observed)
  }
  terms <- terms_by_stratum(chosen$terms, observed)
  rows <- effect_rows(terms)
  fit <- fit_strata(terms, rows, observed)
  effects <- effect_table(rows, fit, observed$factors)
  if (is.null(cube)) {
    longest <- if (is.null(model)) max(order, 2) else 2
    effects$aliases <- model_aliases(rows, terms, observed, longest)
  } else {
    effects <- rbind(effects, cbind(cube$effects, stratum = "runs", direction = ""))
    fit$errors$df <- fit$errors$df - nrow(cube$effects)
  }
  cell <- repeat_cells(observed)
  note_pooling(chosen$pooled, has_lack_of_fit(fit$errors$df, cell))
  confounded <- Filter(function(term) identical(term$with, "the blocks"), chosen$lost)
  c(fit[c("errors", "residuals", "tests")], list(
    effects = effects, rows = observed$rows, cell = cell,
    model = model %or% lapply(chosen$terms, term_outline),
    confounded = vapply(confounded, `[[`, "", "label")
  ))
}

#' Say what the default model had to leave out
#' @param pooled (`character(1)` or `NULL`) That, in words.
#' @param in_error (`logical(1)`) Does the error have room for more than repeats?
#' @noRd
note_pooling <- function(pooled, in_error) {
  if (!is.null(pooled)) {
    note(
      "These runs cannot separate every term well, so the model leaves out ", pooled, ". If there ",
      "are any, ", if (in_error) "the error holds them, and ", "they bias the effects that list ",
      "them as aliases. Name those that matter in `model`."
    )
  }
}

#' The interactions of a large composite design, which are orthogonal to all else and very many
#' @param results (`list`) From `read_results()`.
#' @return As from `transform_effects()`; `NULL` for any other design.
#' @noRd
cube_interactions <- function(results) {
  plan <- results$plan
  if (!is_surface(plan) || is.null(plan$fraction) || length(plan$factors) < 20 ||
    anyNA(results$y)) {
    return(NULL)
  }
  # A face-centred axial point looks like a corner in its own factor, so all factors are checked.
  corner <- Reduce(`&`, Map(`%in%`, unclass(results$design)[plan$factors], plan$levels))
  runs <- replace(runs_of(results$design, plan), !corner, NA)
  model <- model_effects(plan, 2)
  transform_effects(model[model$order == 2, ], runs, results$y, plan$fraction$nbasic)
}

#' The rows of the table: a term's columns one by one where each has a meaning, else together
#' @param terms (`list`) From `terms_by_stratum()`.
#' @return For each its `effect`, `columns` in the model and on the `grid`; and its `term`'s label,
#'   `members` and `stratum`.
#' @noRd
effect_rows <- function(terms) {
  starts <- cumsum(term_widths(terms)) - term_widths(terms)
  unlist(recursive = FALSE, Map(function(term, start) {
    own <- seq_len(ncol(term$actual))
    lapply(if (term$singly) own else list(own), function(columns) {
      list(
        effect = if (term$singly) colnames(term$actual)[columns] else term$name %or% term$label,
        columns = start + columns, grid = term$grid[, columns, drop = FALSE], singly = term$singly,
        term = term$label, members = term$members, stratum = term$stratum
      )
    })
  }, terms, starts))
}

#' The estimates and sums of squares, each adjusted for all other terms
#' @param rows (`list`) From `effect_rows()`.
#' @param fit (`list`) With the `coefficients` and their `covariance` for an error variance of 1.
#' @param factors (`list`) From `model_factors()`.
#' @noRd
effect_table <- function(rows, fit, factors) {
  figures <- vapply(rows, function(row) {
    own <- fit$coefficients[row$columns]
    sum_sq <- sum(own * solve(fit$covariance[row$columns, row$columns], own))
    if (row$singly) {
      return(c(own * diff(range(row$grid)), own, sum_sq))
    }
    c(diff(range(row$grid %*% own)), NA, sum_sq)
  }, numeric(3))
  directions <- vapply(rows, function(row) {
    own <- if (length(row$members) == 1) factors[[row$members]]
    if (is.null(own) || !row$effect %in% paste0(own$name, c("", ".L"))) {
      return("")
    }
    if (row$singly) {
      return(factor_direction(own$levels, own$type))
    }
    means <- row$grid %*% fit$coefficients[row$columns]
    paste(own$levels[c(which.min(means), which.max(means))], collapse = " to ")
  }, "")
  list2DF(list(
    effect = vapply(rows, `[[`, "", "effect"), estimate = figures[1, ], coefficient = figures[2, ],
    sum_sq = figures[3, ], df = lengths(lapply(rows, `[[`, "columns")),
    aliases = character(length(rows)), stratum = vapply(rows, `[[`, "", "stratum"),
    direction = directions
  ))
}
