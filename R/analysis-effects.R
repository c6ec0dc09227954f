# Estimating and testing the effects.

#' Estimate the effects
#'
#' Gives the main effects and interactions of any design, each adjusted for the blocks and tested
#' against the error of its own stratum. Where the error has degrees of freedom there are F tests;
#' where it has none, the method of Lenth (1989) compares each effect with the small ones. A
#' balanced two-level fraction takes one fast Walsh transform, and any other design least squares.
#'
#' @section Factors:
#' * **Numbers** are fitted at the values recorded, however they are spaced. More than two levels
#'   give a linear row `.L`, a quadratic row `.Q` and so on, and so do ordered words. Such a factor
#'   also gets a test as a whole.
#' * **Categories** get one row for the whole effect, with its `df`.
#' * **Centre points** add the row `(Curvature)`: how far the corners lie above the centre, beyond
#'   what the other effects explain. A **composite design** gets the quadratic model in coded units.
#' * **A mixture's** shares cannot change alone. A share's row is the change in the response along a
#'   line through the average blend, as far as the bounds allow, on which the other shares keep
#'   their ratios (Piepel 1982). Any other factor's is its effect at that blend. The row of `A:B` is
#'   how far the two depart from straight blending as one is traded for the other within their
#'   bounds. See also [fit_design()].
#'
#' @section The default model:
#' A design that was made for a model remembers it; an `order` that you give only cuts it down.
#'
#' Otherwise the planned runs and the required interactions decide it, whether they come as a
#' design, a sheet or a plain table. It has all interactions up to `order`, one for each set of
#' aliases, unless they raise the variance of a main effect by over a tenth or leave nothing to test
#' against. Then it has their linear parts, or only the required and clear ones, or none, and a note
#' says what went into the error. A response surface keeps the quadratic model if it can.
#'
#' Interactions outside the model show as `aliases`, the partial ones with their sizes:
#' `"B:C (0.33)"` means that a third of that interaction is in the estimate. A size can pass 1.
#' Numbers interact by their straight lines; `"curved B:C"` is what such a row leaves of the rest.
#'
#' @section The error:
#' * **Split plots**: effects that are constant in each whole plot are tested among whole plots, and
#'   the others within. An uneven split plot is fitted by REML, which needs the package lmerTest.
#' * **Any `strata`**: likewise, each term is tested in its own, as by `aov()` with `Error()`.
#' * **Factors that were hardly ever reset** (`hard`, or costly ones in [order_runs()]) make whole
#'   plots of the runs that share their settings. Often that leaves them no test.
#' * **Fold-overs** whose interactions do not fit, such as definitive screening designs: main
#'   effects are tested on the differences between each run and its mirror image, which are free of
#'   them.
#' * **Repeated measurements** (`repeat.only`) are averaged first.
#' * **Repeated runs** show the lack of fit apart from the pure error.
#' * **Missing responses** give a warning, or an error if the other runs cannot estimate the model
#'   that was planned.
#'
#' @inheritParams order_runs
#' @param response (`character(1)` or `numeric`) A column's name, or a value for each row. It can be
#'   left out if the design has just one response.
#' @param order (`integer(1)`) The most factors in an effect; `Inf` for all.
#' @param model (`formula`, `character(1)` or `NULL`) The terms to fit in place of the default ones,
#'   or `"linear"`, `"interactions"`, `"quadratic"` or `"select"`, as in [fit_design()].
#' @return A data frame with a row for each effect, which has a [plot()][plot.fracdesign_effects]:
#'   * `effect`, and its `aliases`.
#'   * `estimate`: the change in the response from the term's low value to its high one, which for a
#'     main effect is the `direction`; `NA` if it is confounded with blocks. With `df` above 1, it
#'     is the gap between the lowest and highest mean.
#'   * `coefficient`: as in `lm()` on coded factors, so half the estimate at two levels.
#'   * `sum_sq`, adjusted for all other rows; `statistic`, which is F or Lenth's t; and `p_value`.
#'   * `stratum`: where the effect is tested.
#'
#'   The attribute `errors` has a row for each stratum, with its `method`, `df` and `sum_sq`, and
#'   the standard error `se` of an effect. The attribute `lack_of_fit` splits the last of them.
#'   The attribute `wholes` tests each factor or interaction that has several rows as a whole.
#' @references Lenth, R. V. (1989). Quick and easy analysis of unreplicated factorials.
#'   *Technometrics* 31, 469-473.
#'
#'   Piepel, G. F. (1982). Measuring component effects in constrained mixture experiments.
#'   *Technometrics* 24, 29-39.
#' @examples
#' d <- fractional_design(16, factor.names = c("Temp", "Time", "Salt", "Speed", "Oven"), seed = 1)
#' set.seed(1)
#' d$yield <- 60 + 8 * (d$Temp == 1) + 5 * (d$Temp == d$Salt) + rnorm(16)
#' effects <- estimate_effects(d, "yield")
#' effects
#' plot(effects)
#' estimate_effects(d, "yield", model = ~ Temp * Salt)
#'
#' estimate_effects(warpbreaks, "breaks")
#' @export
estimate_effects <- function(design, response, order = 2, model = NULL) {
  results <- read_results(
    if (!missing(design)) design, response, substitute(response), parent.frame()
  )
  if (!identical(order, Inf)) check_count(order, "order")
  if (!is.null(model) || !is.null(carried_surface(results$plan))) {
    observed <- observations(results$design, results$plan, results$y)
    model <- settled_model(model, results, observed, if (missing(order)) Inf else order)
  }
  fit <- within_memory(if (is.null(model) && suits_transform(results)) {
    fit_by_transform(results$design, results$plan, results$y, order)
  } else {
    fit_by_least_squares(results, order, model)
  })
  note_averaging(results$plan)
  warn_of_missing(results$y)
  df <- utils::tail(fit$errors$df, 1)
  effects <- with_tests(fit$effects, fit$errors, fit$tests)
  if (is.null(model)) note_sentences(describe_weak_tests(effects, has_lack_of_fit(df, fit$cell)))
  structure(
    effects,
    class = c("fracdesign_effects", "data.frame"), response = results$name,
    mean = mean(results$y, na.rm = TRUE), design = results$design, y = results$y,
    lack_of_fit = if (is.null(fit$tests)) split_error(fit$residuals, df, fit$cell),
    pools_terms = has_lack_of_fit(df, fit$cell) && !identical(fit$errors$stratum, mirror_strata) &&
      sum(fit$effects$df) < prod(lengths(results$plan$levels)) - 1,
    confounded = fit$confounded, model = fit$model, wholes = fit$wholes, surface = fit$surface,
    residuals = list(rows = fit$rows, values = fit$residuals)
  )
}

#' Is it a whole two-level fraction, with strata and centre points that its algebra describes?
#' @param results (`list`) From `read_results()`.
#' @noRd
suits_transform <- function(results) {
  plan <- results$plan
  if (!is_regular(plan) || !has_two_levels(plan) || anyNA(results$y)) {
    return(FALSE)
  }
  plain_strata <- all(lengths(plan[c("plot_name", "strata", "replicate_name", "hard")]) == 0)
  centred <- isTRUE(plan$ncenter > 0)
  midway <- function(centre, levels) is.numeric(levels) && isTRUE(centre == midpoint(levels))
  (plain_strata || (!is.null(plan$whole_plots) && !centred)) &&
    (!centred || all(mapply(midway, centre_settings(results$design, plan), plan$levels)))
}
