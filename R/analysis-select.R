# Choosing the terms from the results: `model = "select"`.

# Before the results, a factor is active with this chance, but only three of many are expected to
# be.
factor_chance <- 0.25
expected_factors <- 3

# The chances of second-order terms in active factors. Responses bend more often than they interact.
second_order_chances <- c(interaction = 0.15, square = 0.25, required = 0.5)

# A model is a close rival if it is at least this probable beside the best.
rival_odds <- 0.2

# The products of all candidate columns are kept for each set of variances: 8 bytes a cell.
max_selection_cells <- 5e7

#' The most probable model as a formula, or an empty list if it has no term; with the notes on it
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`) 1 leaves out the squares and interactions.
#' @noRd
selected_model <- function(results, observed, order) {
  plan <- results$plan
  ratios <- ratio_grid(length(observed$strata$random))
  check_selection_size(observed, order, nrow(ratios))
  terms <- candidate_terms(plan, observed, order)
  shares <- which(are_shares(observed$factors))
  base <- cbind(
    group_indicators(observed$fixed),
    do.call(cbind, lapply(observed$factors[shares], `[[`, "actual"))
  )
  columns <- cbind(do.call(cbind, lapply(terms, `[[`, "actual")), observed$y - mean(observed$y))
  query <- list(
    terms = terms, df = nrow(base) - qr(base)$rank,
    products = apply(ratios, 1, weighted_products, columns, base, observed, simplify = FALSE)
  )
  if (query$df < 2) {
    refuse("input", "`model = \"select\"` needs more runs: the strata leave none to choose by.")
  }
  models <- supervise("Models tried", function(control) cpp_best_models(query, 20L, control))
  always <- diag(length(plan$factors))[, shares, drop = FALSE]
  powers <- function(which) cbind(always, do.call(cbind, lapply(terms[which], `[[`, "powers")))
  note_sentences(describe_selection(models, terms, results, powers))
  chosen <- powers(models[[1]]$terms)
  if (ncol(chosen) == 0) list() else powers_formula(chosen, plan$factors)
}

#' The variances of the random strata, over that of a run, that are averaged over; a row for each
#' set
#' @param count (`integer(1)`) Of those strata.
#' @noRd
ratio_grid <- function(count) {
  if (count > 3) {
    return(matrix(c(0, 0.5, 3, 20), 4, count))
  }
  values <- list(0, c(0, 0.25, 1, 4, 16, 100), c(0, 0.5, 3, 20), c(0.1, 1, 10))[[count + 1]]
  as.matrix(expand.grid(rep(list(values), max(count, 1))))
}

#' Refuse more candidates than the memory or a few seconds allow
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`)
#' @param sets (`integer(1)`) Of variances.
#' @noRd
check_selection_size <- function(observed, order, sets) {
  widths <- vapply(observed$factors, function(own) {
    if (own$type == "numeric") 1 else length(own$scores) - 1
  }, 0)
  width <- if (order > 1) sum(widths) * (sum(widths) + 3) / 2 else sum(widths)
  nruns <- length(observed$y)
  work <- sets * nruns * (width^2 + if (sets > 1) nruns * (nruns + width) else 0)
  if (sets * width^2 > max_selection_cells || work > max_model_work) {
    refuse(
      "limit", "`model = \"select\"` cannot choose among ", counted(width, "column"), " in ",
      counted(nruns, "run"), ". Give `order = 1` to estimate_effects(), or name the terms."
    )
  }
}

#' The main effects, squares and interactions that may be chosen. A mixture's shares always are in.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`)
#' @return For each its `label`, `powers`, `actual` columns and their `width`, the positions of its
#'   `parents` in this list, and its `chance` if those are active.
#' @noRd
candidate_terms <- function(plan, observed, order) {
  factors <- observed$factors
  numeric <- vapply(factors, `[[`, "", "type") == "numeric"
  mains <- lapply(seq_along(factors), function(f) {
    if (numeric[f]) {
      return(cbind(factors[[f]]$actual))
    }
    contrasts <- factorial_term(factors, f)$actual
    contrasts / rep(sqrt(colMeans(contrasts^2)), each = nrow(contrasts))
  })
  free <- which(!are_shares(factors))
  term <- function(members, chance) {
    actual <- Reduce(product_terms, mains[members])
    list(
      label = if (anyDuplicated(members)) {
        paste0(plan$factors[members[1]], "^2")
      } else {
        paste(plan$factors[members], collapse = ":")
      },
      powers = tabulate(members, length(factors)), actual = unname(actual), width = ncol(actual),
      parents = which(free %in% members & length(members) > 1), chance = chance
    )
  }
  curved <- free[numeric[free] &
    lengths(lapply(factors[free], function(own) unique(own$planned))) > 2]
  second <- if (order > 1) c(lapply(curved, rep, 2), factor_sets(length(factors), 2))
  required <- lapply(matrix_columns(required_pairs(plan)), sort)
  kinds <- ifelse(second %in% required, 3, 1 + (lengths(lapply(second, unique)) == 1))
  c(
    lapply(free, term, min(factor_chance, expected_factors / length(free))),
    Map(term, second, second_order_chances[kinds])
  )
}

#' The columns' products for some variances of the strata, as the core reads them
#' @param ratios (`numeric`) One row of `ratio_grid()`.
#' @param columns (`matrix`) The candidates, and last the response.
#' @param base (`matrix`) What every model has.
#' @param observed (`list`) From `observations()`.
#' @noRd
weighted_products <- function(ratios, columns, base, observed) {
  log_det <- 0
  if (length(observed$strata$random) > 0) {
    shared <- Map(function(group, ratio) {
      ratio * outer(group, group, "==")
    }, observed$strata$random, ratios)
    root <- chol(Reduce(`+`, shared, diag(nrow(base))))
    base <- backsolve(root, base, transpose = TRUE)
    columns <- backsolve(root, columns, transpose = TRUE)
    log_det <- sum(log(diag(root)))
  }
  fit <- qr(base)
  left <- qr.resid(fit, columns)
  left[, colSums(left^2) <= 1e-18 * colSums(columns^2)] <- 0
  spread <- sqrt(sum(left[, ncol(left)]^2))
  if (spread == 0) spread <- 1
  left[, ncol(left)] <- left[, ncol(left)] / spread
  list(
    cells = crossprod(left),
    log_weight = -log_det - sum(log(abs(diag(fit$qr)[seq_len(fit$rank)]))) -
      (nrow(left) - fit$rank) * log(spread)
  )
}

#' What was chosen, what else might have been, and which runs would decide
#' @param models (`list`) From the core.
#' @param terms (`list`) From `candidate_terms()`.
#' @param results (`list`) From `read_results()`.
#' @param powers (`function`) Gives the matrix of powers for some of the terms.
#' @noRd
describe_selection <- function(models, terms, results, powers) {
  labels <- vapply(terms, `[[`, "", "label")
  best <- models[[1]]$terms
  odds <- exp(vapply(models, `[[`, 0, "log_posterior") - models[[1]]$log_posterior)
  close <- utils::head(setdiff(which(odds >= rival_odds), 1), 3)
  rivals <- lapply(models[close], `[[`, "terms")
  changes <- vapply(rivals, function(own) {
    describe_change(labels[setdiff(own, best)], labels[setdiff(best, own)])
  }, "")
  c(
    if (length(best) == 0) {
      paste0("No ", if (!is.null(results$plan$mixture)) "further ", "term stands out from noise.")
    } else {
      paste0(
        "Selected from ", counted(length(terms), "term"), ": ", in_words(labels[best], most = 12),
        ". The p-values flatter, since the same results chose the terms."
      )
    },
    if (length(close) > 0) {
      all <- powers(sort(unique(c(best, unlist(rivals)))))
      paste0(
        "Close rivals, with their odds against it: ",
        paste0(changes, " (", signif(odds[close], 2), ")", collapse = "; "), ". ",
        describe_deciding_runs(all, results$plan)
      )
    }
  )
}

#' "with A:B in place of C:D"
#' @param added,dropped (`character`) Labels of terms.
#' @noRd
describe_change <- function(added, dropped) {
  if (length(added) == 0) {
    return(paste("without", in_words(dropped)))
  }
  paste0(
    "with ", in_words(added), if (length(dropped) > 0) paste(" in place of", in_words(dropped))
  )
}

#' The call that adds runs to tell some models apart
#' @param powers (`matrix`) The terms of them all.
#' @noRd
describe_deciding_runs <- function(powers, plan) {
  if (!is.null(plan$strata)) {
    return("A further replicate in the same strata would help to decide.")
  }
  # All main effects stay in, so that the new runs set every factor with care.
  powers <- unique(cbind(diag(length(plan$factors)), powers), MARGIN = 2)
  model <- deparse1(powers_formula(powers, plan$factors))
  paste0(
    "More runs would decide:\n  augment_design(", table_code("design"), ", model = ", model, ")"
  )
}
