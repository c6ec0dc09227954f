# The terms of a model that is given by its sets of factors, and the limits on any model's size.

# Least squares takes runs times terms squared; past this it would take minutes.
max_model_work <- 5e10

#' The terms of one choice, as far as the runs separate them
#' @param choice (`list`) From `model_choices()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
try_model <- function(choice, observed) {
  factors <- observed$factors
  widths <- lengths(lapply(factors, `[[`, "scores")) - 1
  count <- sum(widths, vapply(choice$whole, function(set) prod(widths[set]), 0))
  # So many columns beyond the runs are more than full aliases could account for.
  if (length(choice$whole) > 0 && count > max(most_tried_terms, length(observed$y))) {
    return(list(tangled = "the interactions"))
  }
  check_model_size(length(observed$y), min(count, length(observed$y)))
  squared <- which(vapply(factors, `[[`, NA, "square") & isTRUE(choice$squares))
  pooled_curvature <- any(observed$central) && !is_surface(observed)
  terms <- c(
    lapply(seq_along(factors), factorial_term, factors = factors),
    lapply(squared, square_term, factors = factors),
    lapply(choice$whole, factorial_term, factors = factors),
    lapply(choice$linear, factorial_term, factors = factors, linear = TRUE),
    if (pooled_curvature) list(curvature_term(observed))
  )
  model <- separate_terms(terms, observed$fixed)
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

#' Refuse a fit that would take minutes
#' @param nruns,nterms (`numeric(1)`)
#' @noRd
check_model_size <- function(nruns, nterms) {
  if (nruns * nterms^2 > max_model_work) {
    refuse(
      "limit", "Least squares on ", counted(nruns, "run"), " and ", counted(nterms, "term"),
      " is too large. Name fewer terms in `model`."
    )
  }
}

#' Evaluate an analysis, and turn R's failure to allocate into a refusal
#' @param code (any)
#' @noRd
within_memory <- function(code) {
  withCallingHandlers(code, simpleError = function(error) {
    formats <- c(
      "cannot allocate vector of size %0.1f Gb", "cannot allocate vector of size %0.1f Mb"
    )
    if (any(startsWith(conditionMessage(error), sub("%.*", "", gettext(formats, domain = "R"))))) {
      refuse("limit", "The model needs more memory than there is. Name fewer terms in `model`.")
    }
  })
}

#' The sums of a row's coefficients that it tests; mostly each by itself
#' @param row (`list`) From `effect_rows()` or `blend_rows()`.
#' @noRd
row_weights <- function(row) row$weights %or% diag(length(row$columns))
