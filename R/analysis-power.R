# The chance that a design detects an effect, before any run is made.

#' The power of a design
#'
#' The chance that each term's F test, in its own stratum, detects an effect of a given size.
#'
#' `effect` is the gap between the highest and the lowest mean, with any other levels midway; of all
#' ways to place those two, the one that is hardest to detect counts. For an interaction it is the
#' same gap, where two levels of each factor cross. For a square it is the gap between the centre
#' and the ends.
#'
#' In a mixture the terms are the rows of [estimate_effects()]. For a share, `effect` is the change
#' along its line through the average blend; for `A:B` it is how far the two depart from straight
#' blending as one is traded for the other: a quarter of the coefficient if they run from 0 to 1.
#'
#' @inheritParams order_runs
#' @param effect (`numeric(1)`) In the units of the response.
#' @param sd (`numeric`) The standard deviation of a run, after any repeated measurements are
#'   averaged. With random strata, one for each by name and the runs' last, as in
#'   `c(Wash = 2, Dry = 1, 0.5)`; a single number stands for all, or for the runs of a design
#'   that has a `ratio`. With `WPs`, two numbers without names are those of a run and of a whole
#'   plot.
#' @param model (`formula`, `character(1)` or `NULL`) One-sided, of factors, their interactions, and
#'   powers such as `I(Temp^2)`; or a word, as in [fit_design()]. A factor's name stands for all its
#'   levels, unless the model has such a power of it or the design was made for a model. By default
#'   that model, or else the main effects and the required interactions. Blocks are always added.
#' @param level (`numeric(1)`) The significance level.
#' @return A data frame with a row for each `term`: its `df`, the `error_df` of its stratum, and the
#'   `power`, which is `NA` if there is no error to test against or the term is aliased away.
#'   Those hold if you fit just `model`. The default model of [estimate_effects()] often has more
#'   terms and so less error: `default_power` is the power there, and `NA` where it has no F test.
#' @examples
#' design_power(fractional_design(8, 3), effect = 1.5)
#' design_power(fractional_design(8, 3, replications = 2), effect = 1.5, model = ~ (A + B + C)^2)
#' design_power(fractional_design(32, 5, WPs = 8, nfac.WP = 2), sd = c(1, 0.5))
#' @export
design_power <- function(design, effect = 2, sd = 1, model = NULL, level = 0.05) {
  if (!is_number(effect) || is.infinite(effect)) refuse_argument("effect", effect, "one number")
  check_share(level, "level")
  design <- as_design(if (!missing(design)) design, "design")
  plan <- current_plan(design)
  check_doubts(design, plan)
  observed <- observations(design, plan)
  variances <- read_variances(sd, observed, plan)
  ratio <- variances$ratio
  size <- effect / variances$sd
  results <- list(
    design = design, plan = plan, y = numeric(nrow(design)), name = unused_name("y", names(design))
  )
  demands <- list(ratio = ratio, size = size, level = level)
  if (identical(model, "select")) {
    refuse("input", "`model = \"select\"` needs results. For the power, name the terms.")
  }
  formula <- settled_model(model, results, observed)
  terms <- power_terms(formula, plan, observed$factors, straight = is.character(model))
  powers <- within_memory(power_table(terms, formula, results, observed, demands))
  powers$default_power <- if (is.null(carried_surface(plan))) {
    default_powers(terms, design, observed, ratio, size, level)
  } else if (is.null(model)) {
    powers$power
  } else {
    remembered_powers(powers$term, results, observed, demands)
  }
  structure(
    powers,
    class = c("fracdesign_power", "data.frame"), own_model = !is.null(model),
    remembered = is.null(model) && !is.null(formula)
  )
}

#' The table with the models that its two powers assume
#' @param x (`fracdesign_power`)
#' @param ... (any) Passed on to [print.data.frame()].
#' @export
#' @noRd
print.fracdesign_power <- function(x, ...) {
  print(as.data.frame(x), ...)
  model <- if (isTRUE(attr(x, "own_model"))) {
    "your `model`"
  } else if (isTRUE(attr(x, "remembered"))) {
    "the design's own model"
  } else {
    "the main effects and any required interactions"
  }
  writeLines(wrap(c(
    if ("power" %in% names(x) && !is.null(attr(x, "own_model"))) {
      paste0("power: if you fit only ", model, ".")
    },
    if ("default_power" %in% names(x)) {
      "default_power: under the default model of estimate_effects(); NA where that has no F test."
    }
  )))
  invisible(x)
}

#' The `sd` of a run, and each random stratum's variance as a `ratio` to that of a run
#' @param sd (any) The argument.
#' @param observed (`list`) From `observations()`.
#' @noRd
read_variances <- function(sd, observed, plan) {
  labels <- names(observed$strata$random)
  if (!isTRUE(plan$declared) && length(labels) > 0) labels <- plan$plot_name %or% "WholePlot"
  # The cells of crossed strata vary no more than their runs, unless the user says so.
  needed <- labels[!labels %in% cell_labels(plan)]
  if (!are_spreads(sd)) refuse_sd(sd, needed)
  if (is.null(names(sd)) && length(sd) == 2 && !isTRUE(plan$declared)) sd <- rev(sd)
  run <- if ("runs" %in% setdiff(names(sd), labels)) match("runs", names(sd)) else length(sd)
  given <- sd[-run]
  if (length(sd) == 1) given <- unname(sd) * sqrt(assumed_ratios(needed, plan))
  names(given) <- names(given) %or% needed[seq_along(given)]
  valid <- all(
    sd[run] > 0, length(given) <= length(labels), !anyDuplicated(names(given)),
    names(given) %in% labels, needed %in% names(given)
  )
  if (!valid) refuse_sd(sd, needed)
  list(sd = sd[[run]], ratio = replace((given[labels] / sd[[run]])^2, !labels %in% names(given), 0))
}

#' Could these be standard deviations?
#' @param sd (any)
#' @noRd
are_spreads <- function(sd) is.numeric(sd) && length(sd) > 0 && all(is.finite(sd) & sd >= 0)

#' The random strata's variances over a run's where `sd` does not say: as planned, or else 1
#' @param labels (`character`) Those strata.
#' @noRd
assumed_ratios <- function(labels, plan) {
  if (length(labels) == 0) {
    return(numeric())
  }
  ratios <- stratum_ratios(plan$ratio, labels)
  note(
    if (all(ratios == 1)) {
      paste0(
        if (length(labels) > 1) "Each of ", in_words(labels),
        " is taken to vary as much as the runs"
      )
    } else {
      paste("As planned, the variance over a run's is", in_words(paste(ratios, "for", labels)))
    },
    "; `sd` takes a number for each."
  )
  ratios
}

#' The labels of the strata that are the cells of crossed ones
#' @noRd
cell_labels <- function(plan) {
  cells <- Filter(function(own) length(own$columns) > 1, plan$strata)
  vapply(cells, function(own) paste(plan$strata_names[own$columns], collapse = ":"), "")
}

#' Refuse the argument `sd`
#' @param sd (any)
#' @param labels (`character`) The random strata.
#' @noRd
refuse_sd <- function(sd, labels) {
  refuse_argument("sd", sd, "one positive number", if (length(labels) > 0) {
    paste0(
      ", or one for each random stratum and the runs' last: c(",
      paste0(labels, " = 2, ", collapse = ""), "1)"
    )
  })
}
