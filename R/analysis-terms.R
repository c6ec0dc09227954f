# The default model: the fullest of a few that the runs can separate.

#' The terms of the default model
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`) The most factors in an interaction.
#' @param whole (`logical(1)`) Must each interaction be fitted whole, or not at all?
#' @return As from `separate_terms()`, with what the model has `pooled` into the error, in words.
#' @noRd
default_terms <- function(results, observed, order, whole = FALSE) {
  plan <- results$plan
  # A planned model does not shrink unasked because some responses are missing.
  as_planned <- anyNA(results$y) && (is_regular(plan) || is_surface(plan))
  runs <- if (as_planned) observations(results$design, plan) else observed
  guarded <- design_kind(plan)$model == "planned"
  # The last choice is the main effects alone, which are refused below if even they fail.
  for (choice in model_choices(runs, results, order)) {
    model <- try_model(choice, runs)
    workable <- is_workable(model, choice, runs, whole)
    if (workable && !(guarded && blurs_main_effects(model, plan, runs))) break
  }
  if (as_planned) model <- try_model(choice, observed)
  if (length(model$tangled) > 0 || any(lengths(lapply(model$lost, `[[`, "members")) == 1)) {
    refuse_model(results, observed)
  }
  c(model, list(pooled = choice$pooled))
}

#' Is the default model a response surface?
#' @noRd
is_surface <- function(plan) design_kind(plan)$model == "quadratic"

#' The models to try, the fullest first
#' @param observed (`list`) From `observations()`.
#' @param results (`list`) From `read_results()`.
#' @param order (`numeric(1)`)
#' @return For each the sets of factors whose interactions are `whole` or `linear`, whether it has
#'   `squares`, whether it may be `saturated`, and what it has `pooled` into the error.
#' @noRd
model_choices <- function(observed, results, order) {
  plan <- results$plan
  nfactors <- length(observed$factors)
  order <- min(order, nfactors)
  required <- unname(asplit(required_pairs(plan), 2))
  required <- if (order > 1) lapply(required, as.vector)
  after_required <- function(sets) setdiff(sets, required)
  listable <- Filter(function(most) sum(choose(nfactors, 2:most)) <= 5000, rev(seq_len(order)[-1]))
  full <- lapply(listable, function(most) {
    list(
      whole = c(required, after_required(factor_sets(nfactors, 2:most))), squares = TRUE,
      saturated = is_regular(plan) || all(lengths(plan$levels) == 2),
      pooled = if (most < order) paste("the interactions of more than", most, "factors")
    )
  })
  linear <- if (length(full) > 0 && !is_regular(plan) && any(lengths(plan$levels) > 2)) {
    list(list(
      whole = required, linear = after_required(factor_sets(nfactors, 2)), squares = TRUE,
      saturated = TRUE, pooled = "the curved parts of the interactions"
    ))
  }
  fewer <- list(union(required, if (order > 1) clear_sets(results)), required, NULL)
  fewer <- lapply(fewer, fewer_interactions, order > 1, order)
  c(full, linear, fewer, list(fewer_interactions(NULL, FALSE, order)))
}

#' The pairs of factors whose interaction a regular or planned design keeps clear
#' @param results (`list`) From `read_results()`.
#' @noRd
clear_sets <- function(results) {
  plan <- results$plan
  if (is_regular(plan)) {
    return(lapply(asplit(cpp_clear_2fis(plan$fraction), 2), as.vector))
  }
  if (design_kind(plan)$model == "planned" && sum(lengths(plan$levels) - 1) <= 40) {
    sets <- factor_sets(length(plan$factors), 1:2)
    sets[are_clear(term_overlaps(results$design, 2)) & lengths(sets) == 2]
  }
}

#' Do interactions that nobody required raise the variance of a main effect by over a tenth?
#' @param model (`list`) From `try_model()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
blurs_main_effects <- function(model, plan, observed) {
  required <- format_pairs(required_pairs(plan), plan$factors)
  is_planned <- function(term) length(term$members) < 2 || term$label %in% required
  planned <- Filter(is_planned, model$terms)
  main <- seq_len(sum(lengths(plan$levels) - 1))
  variances <- function(terms) {
    diag(solve(crossprod(term_columns(terms, "planned", observed$block))))[main]
  }
  length(planned) < length(model$terms) && any(variances(model$terms) > 1.1 * variances(planned))
}

#' A model with only some interactions, as in `model_choices()`
#' @param sets (`list` or `NULL`) Pairs of factors.
#' @param squares (`logical(1)`)
#' @param order (`numeric(1)`)
#' @noRd
fewer_interactions <- function(sets, squares, order) {
  pooled <- if (length(sets) > 0) "the interactions that have no row" else "the interactions"
  list(whole = sets, squares = squares, saturated = TRUE, pooled = if (order > 1) pooled)
}

#' The terms of one choice, as far as the runs separate them
#' @param choice (`list`) From `model_choices()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
try_model <- function(choice, observed) {
  factors <- observed$factors
  widths <- lengths(lapply(factors, `[[`, "scores")) - 1
  count <- sum(widths, vapply(choice$whole, function(set) prod(widths[set]), 0))
  # So many columns beyond the runs are more than full aliases could account for.
  if (length(choice$whole) > 0 && count > max(5000, length(observed$y))) {
    return(list(tangled = "the interactions"))
  }
  check_model_size(length(observed$y), min(count, length(observed$y)))
  squared <- which(vapply(factors, `[[`, NA, "square") & isTRUE(choice$squares))
  pooled_curvature <- any(observed$central) && !any(vapply(factors, `[[`, NA, "square"))
  terms <- c(
    lapply(seq_along(factors), factorial_term, factors = factors),
    lapply(squared, square_term, factors = factors),
    lapply(choice$whole, factorial_term, factors = factors),
    lapply(choice$linear, factorial_term, factors = factors, linear = TRUE),
    if (pooled_curvature) list(curvature_term(observed))
  )
  model <- separate_terms(terms, observed$block)
  replace(model, "terms", list(in_formula_order(model$terms)))
}

#' Required interactions are first in line for a shared column, but are listed in their place
#' @param terms (`list`)
#' @noRd
in_formula_order <- function(terms) {
  keys <- vapply(terms, function(term) paste(sprintf("%04d", term$members), collapse = ""), "")
  sizes <- vapply(terms, function(term) term$rank %or% length(term$members), 0)
  terms[order(sizes, keys, method = "radix")]
}

#' A factor's square in coded units, which runs from 0 at the centre to 1 at the cube
#' @param f (`integer(1)`) Its position.
#' @param factors (`list`) From `with_contrasts()`.
#' @noRd
square_term <- function(f, factors) {
  label <- paste0(factors[[f]]$name, "^2")
  column <- matrix(factors[[f]]$actual^2, dimnames = list(NULL, label))
  list(
    label = label, members = f, actual = column, planned = column, grid = cbind(0:1), singly = TRUE,
    rank = 1.5, power = 2
  )
}

#' The corners against the centre points, which cannot say whose curvature it is
#' @param observed (`list`) From `observations()`.
#' @noRd
curvature_term <- function(observed) {
  column <- cbind(`(Curvature)` = as.numeric(!observed$central))
  list(
    label = "(Curvature)", members = integer(), actual = column, planned = column,
    grid = cbind(0:1), singly = TRUE, rank = Inf
  )
}

#' Can a model be fitted and tested?
#' @param model (`list`) From `try_model()`.
#' @param choice (`list`) From `model_choices()`.
#' @param observed (`list`) From `observations()`.
#' @param whole (`logical(1)`) Must each interaction be fitted whole, or not at all?
#' @noRd
is_workable <- function(model, choice, observed, whole) {
  if (length(model$tangled) > 0) {
    return(FALSE)
  }
  flags <- function(name) vapply(model$terms, function(term) isTRUE(term[[name]]), NA)
  df <- length(observed$y) - max(observed$block) - sum(term_widths(model$terms))
  # Lenth's method needs effects of one degree of freedom.
  testable <- df > 0 || (choice$saturated && all(flags("singly")))
  only_main <- length(choice$whole) + length(choice$linear) == 0
  (testable || only_main) && !(whole && any(flags("partial")))
}

#' Refuse runs that cannot separate even the main effects, or the model that was planned
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
refuse_model <- function(results, observed) {
  main <- try_model(list(), observed)
  main_fits <- length(main$tangled) + length(main$lost) == 0
  missing <- which(is.na(results$y))
  gaps <- if (length(missing) > 0) paste0("`response` is missing in ", describe_runs(missing), ". ")
  if (main_fits) {
    refuse(
      "input", gaps, "The other runs cannot estimate every effect of this `order`. Repeat what is ",
      "missing, name fewer terms in `model`, or keep to the main effects with `model = ~ .`."
    )
  }
  lost <- Find(function(term) length(term$members) == 1, main$lost)
  refuse(
    "input", gaps, "The runs cannot separate ", lost$label %or% main$tangled, " from ",
    in_words(lost$with %or% "the other factors"), ". ",
    if (length(missing) > 0) "Repeat what is missing, or leave" else "Leave",
    " a factor out of `model`; or, if a column is no factor or the blocks are whole plots, say so ",
    "in as_fracdesign()."
  )
}

#' Refuse a fit that would take minutes
#' @param nruns,nterms (`numeric(1)`)
#' @noRd
check_model_size <- function(nruns, nterms) {
  if (nruns * nterms^2 > 5e10) {
    refuse(
      "limit", "Least squares on ", counted(nruns, "run"), " and ", counted(nterms, "term"),
      " is too large. Name fewer terms in `model`."
    )
  }
}
