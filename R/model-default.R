# The default model: the fullest of a few that the planned runs separate well. Only the runs and the
# required interactions decide it, so a design, its sheet and its plain table all get the same.

# Interactions that nobody required may raise the variance of a main effect by this factor. A full
# factorial of four factors that has lost one run just stays within it.
# A number's curved parts are of the same order as the interactions, and may lose more.
most_blurring <- c(main = 1.1, curved = 1.5)

# They may raise it further in a factorial that has lost a few runs: one with this share of the full
# factorial, or at two levels with no correlation of terms above this. A lost run in 16 gives 0.07.
least_coverage <- 7 / 8
most_correlation <- 0.1

# Interactions that use up all different runs need so many repeats for an error. A run or two that
# were made again do not change the model.
least_pure_error <- 3

# The most interactions, and columns beyond the runs, that a default model tries.
most_tried_terms <- 5000

#' The terms of the default model
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`) The most factors in an interaction.
#' @param whole (`logical(1)`) Must each interaction be fitted whole, or not at all?
#' @return As from `separate_terms()`, with what the model has `pooled` into the error, in words;
#'   the planned `fraction`, if the runs are one; and the `mirror` pairs that split its error.
#' @noRd
default_terms <- function(results, observed, order, whole = FALSE) {
  plan <- results$plan
  planned <- planned_roles(results$design, plan) != run_roles[["repeated"]]
  same <- all(planned) && !anyNA(results$y)
  runs <- if (same) observed else observations(results$design, plan, ifelse(planned, 0, NA))
  model <- choose_model(runs, plan, order, whole)
  if (!same) {
    kept <- c(try_model(model$choice, observed), model[c("choice", "fraction")])
    # The model of a fraction or a surface does not shrink unasked because responses are missing.
    fixed <- anyNA(results$y) && (!is.null(model$fraction) || is_surface(observed))
    workable <- is_workable(kept, replace(kept$choice, "least_pure", 1), observed, whole)
    model <- if (fixed || workable) kept else choose_model(observed, plan, order, whole)
  }
  if (length(model$tangled) > 0 || any(lengths(lapply(model$lost, `[[`, "members")) == 1)) {
    refuse_model(results, observed)
  }
  split <- !is.null(model$choice$pooled) && is.null(model$choice$linear) && is.null(model$fraction)
  c(model, list(pooled = model$choice$pooled, mirror = if (split) mirror_pairs(runs, observed)))
}

#' Is the default model a response surface, with a square for some factor?
#' @param observed (`list`) From `observations()`.
#' @noRd
is_surface <- function(observed) any(vapply(observed$factors, `[[`, NA, "square"))

#' The first model that some runs support, with its `choice` and their `fraction`
#' @param runs (`list`) From `observations()`.
#' @param order (`numeric(1)`)
#' @param whole (`logical(1)`)
#' @noRd
choose_model <- function(runs, plan, order, whole) {
  distinct <- distinct_runs(runs)
  known <- all(is_regular(plan), is.null(plan$strata))
  fraction <- if (known) plan$fraction else planned_fraction(distinct)
  required <- if (order > 1) lapply(asplit(required_pairs(plan), 2), as.vector)
  # A repeat unbalances the runs, and an array's own repeats balance them; either view may be right.
  views <- if (length(distinct$y) < length(runs$y)) list(runs, distinct) else list(runs)
  unguarded <- any(!is.null(fraction), is_surface(runs))
  # The last choice is the main effects alone, which the caller refuses if even they fail.
  for (choice in model_choices(runs, required, order, !is.null(fraction))) {
    if (isTRUE(choice$adds_clear)) choice$whole <- union(required, clear_sets(views, fraction))
    model <- try_model(choice, runs)
    if (!is_workable(model, choice, runs, whole)) next
    asked <- length(choice$whole) + length(choice$linear) <= length(required)
    if (any(unguarded, asked) || has_lost_few(model$terms, runs, distinct)) break
    if (!all(vapply(views, blurs_main_effects, NA, choice = choice, required = required))) break
  }
  some <- all(is.null(choice$linear), length(choice$whole) > 0)
  if (some && identical(choice$pooled, "the interactions")) {
    choice$pooled <- "the interactions that have no row"
  }
  c(model, list(choice = choice, fraction = fraction))
}

#' The regular fraction that the planned corners are, in regular blocks; or `NULL`
#' @param runs (`list`) From `distinct_runs()`.
#' @noRd
planned_fraction <- function(runs) {
  corner <- !runs$central
  codes <- lapply(runs$factors, function(own) match(own$planned[corner], own$scores))
  if (is_surface(runs) || anyNA(codes, recursive = TRUE)) {
    return(NULL)
  }
  # Fixed strata that cross are no blocking, and are left to least squares.
  block <- if (!is.list(runs$fixed)) group_numbers(list(runs$block[corner]))
  levels <- lapply(runs$factors, `[[`, "scores")
  found <- recover_fraction(list(codes = codes, levels = levels, block = block))
  if (isTRUE(found$regular_blocks) && !anyNA(found$runs)) found$fraction
}

#' The models to try, the fullest first
#' @param runs (`list`) From `observations()`.
#' @param required (`list` or `NULL`) Pairs of factors.
#' @param order (`numeric(1)`)
#' @param regular (`logical(1)`) Are the runs a regular fraction?
#' @return For each the sets of factors whose interactions are `whole` or `linear`, whether it has
#'   `squares`, whether it may be `saturated`, the repeats that it otherwise needs (`least_pure`),
#'   and what it has `pooled` into the error. One `adds_clear` interactions once it is tried.
#' @noRd
model_choices <- function(runs, required, order, regular) {
  nfactors <- length(runs$factors)
  order <- min(order, nfactors)
  two_levels <- all(lengths(lapply(runs$factors, `[[`, "scores")) == 2)
  listable <- function(most) sum(choose(nfactors, 2:most)) <= most_tried_terms
  full <- lapply(Filter(listable, rev(seq_len(order)[-1])), function(most) {
    list(
      whole = union(required, factor_sets(nfactors, 2:most)), squares = TRUE,
      saturated = regular || two_levels, least_pure = least_pure_error,
      pooled = if (most < order) paste("the interactions of more than", most, "factors")
    )
  })
  linear <- if (length(full) > 0 && !regular && !two_levels) {
    list(list(
      whole = required, linear = setdiff(factor_sets(nfactors, 2), required), squares = TRUE,
      saturated = TRUE, least_pure = least_pure_error,
      pooled = "the curved parts of the interactions"
    ))
  }
  fewer <- function(sets, squares = order > 1, least_pure = 1, ...) {
    list(
      whole = sets, squares = squares, saturated = TRUE, least_pure = least_pure,
      pooled = if (order > 1) "the interactions", ...
    )
  }
  clear <- if (order > 1) list(fewer(required, least_pure = least_pure_error, adds_clear = TRUE))
  c(full, linear, clear, list(fewer(required), fewer(NULL), fewer(NULL, squares = FALSE)))
}

#' The pairs of factors whose interaction is orthogonal to the blocks and all other terms
#' @param views (`list`) The runs, each as from `observations()`.
#' @param fraction (`list` or `NULL`) Theirs.
#' @noRd
clear_sets <- function(views, fraction) {
  if (!is.null(fraction) && !is.list(views[[1]]$fixed)) {
    return(lapply(asplit(cpp_clear_2fis(fraction), 2), as.vector))
  }
  factors <- views[[1]]$factors
  # Past 40 contrasts their products are many, and a design that is not regular has none clear.
  if (sum(lengths(lapply(factors, `[[`, "scores")) - 1) > 40) {
    return(NULL)
  }
  sets <- factor_sets(length(factors), 1:2)
  clear <- lapply(views, function(runs) {
    are_clear(overlaps_among(lapply(sets, factorial_term, factors = runs$factors), runs$fixed))
  })
  sets[Reduce(`|`, clear) & lengths(sets) == 2]
}

#' Are the runs a factorial that has lost a few, and still has an error beside these terms?
#' @param terms (`list`) From `try_model()`.
#' @param runs,distinct (`list`) From `observations()` and `distinct_runs()`.
#' @noRd
has_lost_few <- function(terms, runs, distinct) {
  if (length(distinct$y) - group_rank(runs$fixed) - sum(term_widths(terms)) < least_pure_error) {
    return(FALSE)
  }
  nlevels <- lengths(lapply(runs$factors, `[[`, "scores"))
  if (any(nlevels > 2)) {
    cells <- group_numbers(lapply(runs$factors, `[[`, "planned"))
    return(max(cells) >= least_coverage * prod(nlevels))
  }
  columns <- term_columns(terms, "planned", runs$fixed)[match(distinct$rows, runs$rows), ]
  correlations <- stats::cov2cor(crossprod(columns))
  all(abs(correlations[upper.tri(correlations)]) <= most_correlation)
}

#' Do interactions that nobody required make a main effect much less precise?
#' @param choice (`list`) From `model_choices()`.
#' @param required (`list` or `NULL`) Pairs of factors.
#' @param runs (`list`) From `observations()`.
#' @noRd
blurs_main_effects <- function(choice, required, runs) {
  variances <- function(choice) {
    terms <- try_model(choice, runs)$terms
    main <- rep(lengths(lapply(terms, `[[`, "members")) == 1, term_widths(terms))
    diag(solve(crossprod(term_columns(terms, "planned", runs$fixed))))[main]
  }
  curved <- unlist(lapply(runs$factors, function(own) {
    seq_along(own$scores)[-1] > 2 & !has_categories(own)
  }))
  alone <- variances(list(whole = required))
  # Main effects that are aliased with each other are refused whatever else the model has.
  length(alone) != length(curved) ||
    any(variances(choice) > (most_blurring[1 + curved] + 1e-9) * alone)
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
  distinct <- max(planned_cells(observed))
  has_error <- distinct - group_rank(observed$fixed) > sum(term_widths(model$terms)) ||
    length(observed$y) - distinct >= choice$least_pure
  # Lenth's method needs effects of one degree of freedom.
  testable <- has_error || (choice$saturated && all(flags("singly")))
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
