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
  fit <- fit_terms(chosen, observed)
  terms <- fit$terms
  rows <- fit$rows
  effects <- fit$effects
  if (!is.null(results$plan$mixture)) {
    own <- match(effects$effect, results$plan$factors)
    coefficients <- scheffe_coefficients(fit, chosen$formula, observed)
    effects$coefficient[!is.na(own)] <- coefficients[own[!is.na(own)]]
    # Lenth's method needs effects that are about independent, which those of shares never are.
    fit$errors$method[fit$errors$df == 0] <- "none"
  } else if (is.null(cube)) {
    longest <- if (is.null(model)) max(order, 2) else 2
    effects$aliases <- model_aliases(rows, terms, observed, longest, is.null(model))
  } else {
    effects <- rbind(effects, cbind(cube$effects, stratum = "runs", direction = ""))
    fit$errors$df <- fit$errors$df - nrow(cube$effects)
  }
  cell <- repeat_cells(observed)
  note_pooling(chosen, observed, is.null(chosen$mirror) && has_lack_of_fit(fit$errors$df, cell))
  confounded <- Filter(function(term) identical(term$with, "the blocks"), chosen$lost)
  if (isTRUE(chosen$fraction$nlevels == 2) && is.null(observed$plot) && !is.list(observed$fixed) &&
        length(confounded) > 0) {
    effects <- with_confounded_rows(
      effects, replace(results$plan, "fraction", list(chosen$fraction)), order
    )
    confounded <- list()
  }
  c(fit[c("errors", "residuals", "tests", "wholes")], list(
    surface = is_surface(observed), effects = effects, rows = observed$rows, cell = cell,
    model = model %or% lapply(chosen$terms, term_outline),
    confounded = vapply(confounded, `[[`, "", "label")
  ))
}

#' Some terms fitted in their strata: as from `fit_strata()`, with the `terms`, their `rows` and
#' `effects`, and the `wholes` that the rows of one factor or interaction make together
#' @param chosen (`list`) From `default_terms()` or `formula_terms()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
fit_terms <- function(chosen, observed) {
  terms <- if (!is.null(chosen$mirror)) terms_by_order(chosen$terms, chosen$mirror)
  within <- if (!is.null(terms)) fit_within_pairs(terms, observed, chosen$mirror)
  if (!isTRUE(within$complete)) terms <- terms_by_stratum(chosen$terms, observed)
  rows <- effect_rows(terms)
  blended <- any(are_shares(observed$factors))
  if (blended) rows <- blend_rows(rows, terms, chosen$formula, observed)
  all_rows <- c(rows, if (!blended) whole_rows(rows, observed$factors))
  fit <- fit_strata(terms, all_rows, observed)
  if (isTRUE(within$complete)) fit <- with_mirror_strata(fit, within)
  table <- effect_table(all_rows, fit, observed$factors)
  own <- seq_along(all_rows) <= length(rows)
  if (!is.null(fit$tests)) {
    # REML has no sums of squares; these are on the scale of each row's own stratum.
    table$sum_sq <- fit$tests$statistic * table$df * unname(fit$mean_squares[table$stratum])
    fit$tests$statistic[is.na(fit$tests$p_value)] <- NA
  }
  wholes <- if (!all(own)) test_wholes(table[!own, ], fit$errors, fit$tests[!own, ])
  c(
    replace(fit, "tests", list(fit$tests[own, ])),
    list(terms = terms, rows = rows, effects = table[own, ], wholes = wholes)
  )
}

#' A row for each factor or interaction that has several rows in one stratum
#' @param rows (`list`) From `effect_rows()`.
#' @param factors (`list`) From `model_factors()`.
#' @noRd
whole_rows <- function(rows, factors) {
  rows <- Filter(function(row) length(row$members) > 0, as.list(rows))
  keys <- vapply(rows, function(row) paste(c(row$members, row$stratum), collapse = " "), "")
  groups <- Filter(function(own) length(own) > 1, split(rows, factor(keys, unique(keys))))
  lapply(unname(groups), function(own) {
    columns <- unlist(lapply(own, `[[`, "columns"))
    list(
      effect = paste(vapply(factors[own[[1]]$members], `[[`, "", "name"), collapse = ":"),
      columns = columns, grid = t(numeric(length(columns))), singly = FALSE,
      stratum = own[[1]]$stratum
    )
  })
}

#' The effects of a two-level fraction with empty rows for those that its blocks take, as the
#' transform gives them
#' @param effects (`data.frame`)
#' @param order (`numeric(1)`)
#' @noRd
with_confounded_rows <- function(effects, plan, order) {
  all <- model_effects(plan, order)
  lost <- all[all$confounded & !all$effect %in% effects$effect, ]
  rows <- effects[rep(NA_integer_, nrow(lost)), ]
  rows[c("effect", "df", "aliases", "stratum", "direction")] <-
    lapply(list(lost$effect, 1L, lost$aliases, "blocks", ""), rep_len, nrow(lost))
  effects <- rbind(effects, rows)
  effects[order(match(effects$effect, all$effect)), ]
}

#' Say what the default model had to leave out
#' @param chosen (`list`) From `default_terms()` or `formula_terms()`.
#' @param observed (`list`) From `observations()`.
#' @param in_error (`logical(1)`) Does the error have room for more than repeats?
#' @noRd
note_pooling <- function(chosen, observed, in_error) {
  pooled <- chosen$pooled
  if (!is.null(pooled)) {
    note(
      "These runs are too few to test every term well, so the model leaves out ", pooled, ". If ",
      "there are any, ", if (in_error) "the error holds them, and ",
      "they bias the effects that list them as aliases. Name those that matter in `model`."
    )
    note_sentences(describe_missed_interaction(chosen$terms, observed))
  }
}

#' The interactions of a large composite design, which are orthogonal to all else and very many
#' @param results (`list`) From `read_results()`.
#' @return As from `transform_effects()`; `NULL` for any other design.
#' @noRd
cube_interactions <- function(results) {
  plan <- results$plan
  if (is.null(plan$alpha) || !is.null(plan$declared) || is.null(plan$fraction) ||
        length(plan$factors) < 20 ||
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
    weights <- row_weights(row)
    own <- drop(weights %*% fit$coefficients[row$columns])
    covariance <- weights %*% fit$covariance[row$columns, row$columns] %*% t(weights)
    sum_sq <- sum(own * solve(covariance, own))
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
      return(row$direction %or% factor_direction(own$levels, own$type))
    }
    means <- row$grid %*% row_weights(row) %*% fit$coefficients[row$columns]
    paste(own$levels[c(which.min(means), which.max(means))], collapse = " to ")
  }, "")
  list2DF(list(
    effect = vapply(rows, `[[`, "", "effect"), estimate = figures[1, ], coefficient = figures[2, ],
    sum_sq = figures[3, ], df = vapply(rows, function(row) nrow(row_weights(row)), 0L),
    aliases = character(length(rows)), stratum = vapply(rows, `[[`, "", "stratum"),
    direction = directions
  ))
}
