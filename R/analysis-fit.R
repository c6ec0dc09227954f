# A design's model as an lm, or as lmerTest's mixed model.

#' Fit a model to a design
#'
#' Gives an [lm()], or lmerTest's mixed model where there are whole plots, so `anova()`,
#' `confint()`, `predict()`, `residuals()`, `update()`, `step()`, `ranova()`, broom and emmeans work
#' as usual. Blocks and whole plots are always added, and repeated measurements are averaged. Where
#' runs are repeated, a note shows the lack of fit apart from the pure error.
#'
#' @section Units:
#' You write the model and `predict()` in real units. In the fit, a numeric factor stands as
#' `coded(Temp)`, which runs from -1 at its first level to 1 at its last, and `I(Temp^2)` is the
#' square of that. So no test depends on the units, and a main effect is the slope at the centre of
#' the design. Other functions, such as `log(Temp)`, get the real values. Categories have contrasts
#' that sum to zero.
#'
#' Centre points alone cannot say which factor bends. The default model then has `curvature()`, the
#' mean of the coded squares, which is right at the corners and the centre.
#'
#' @section Between the levels:
#' The default model meets the mean at each level of a numeric factor. Between the levels it follows
#' a parabola or a line, if the rest is not significant at 5%. A parabola must also be pinned down
#' by the spacing, and pass the highest or lowest mean by 15% of their range at most. Otherwise
#' predictions and plots join neighbouring levels by straight lines, are `NA` outside them, and
#' [best_settings()] keeps to the levels. A curve in your own `model` is used as it stands.
#'
#' @section Choosing the terms:
#' `model = "select"` takes the most probable model among the main effects, two-factor interactions
#' and squares, in the manner of Box and Meyer (1993). A second-order term comes only with its
#' factors. Blocks are always in, and the variances of random strata are averaged over. It works
#' with more candidates than runs, and expects few to be active: a term needs a t of about 3. The
#' search is not exhaustive. A note names any close rivals and the runs that would decide. The
#' p-values of the chosen terms flatter, since the same results chose them.
#'
#' @section Mixtures:
#' A mixture gets the model of Scheffe (1958), in shares of 1 whatever their total. It has no
#' intercept: each share's coefficient is the response of the pure part, and `A:B` says how two
#' blend. Your formula is put into that form. A table that remembers no model gets the fullest of
#' the three words' that it can estimate.
#'
#' R-squared and the overall F test of `summary()` are about the mean. A pure part is not tested
#' against zero; `anova()` tests whether the shares differ, as `Linear blending`, and `drop1()` and
#' `step()` keep them. Blocks and categories stand as `centred(Oven)`, with contrasts that sum to
#' zero; emmeans does not understand that in a mixed model.
#'
#' @section Using the fit:
#' * `anova()` of an `lm` adds the terms in turn. In an uneven design, `drop1()` and `summary()`
#'   adjust each for all others, as [estimate_effects()] does.
#' * `update()` codes the factors that you add. Remove a term under the name that `anova()` shows.
#' * `predict()` needs the block, and for a split plot `re.form = NA`.
#' * A mixed model takes lmerTest's `step()`, not that of base R.
#' * emmeans holds a numeric factor at its mean, unless `at` says otherwise.
#'
#' @section Too few whole plots:
#' If the model leaves no error among the whole plots, their factors cannot be tested. The default
#' model then gives up their interactions. If that is not enough, the result is an `lm` in which the
#' whole plots stand in for those factors, and a note says so.
#'
#' @inheritParams estimate_effects
#' @param model (`formula`, `character(1)` or `NULL`) One-sided, such as
#'   `~ Temp * Time + I(Temp^2)`; a dot stands for all factors. A numeric factor's name is its
#'   straight line, and `poly(Temp, 2)` a curve. Other numeric columns may be added as covariates.
#'   Or a word: `"linear"` for all factors, `"interactions"` for all pairs too, or `"quadratic"` for
#'   the squares of the numeric factors as well; or `"select"`. By default, the model of
#'   [estimate_effects()].
#' @return An `lm` of the subclass `fracdesign_lm`, or an `lmerModLmerTest`.
#' @references Box, G. E. P. and Meyer, R. D. (1993). Finding the active factors in fractionated
#'   screening experiments. *Journal of Quality Technology* 25, 94-105.
#'
#'   Scheffe, H. (1958). Experiments with mixtures. *Journal of the Royal Statistical
#'   Society B* 20, 344-360.
#' @seealso [best_settings()]
#' @examples
#' d <- composite_design(factor.names = list(Temp = c(200, 230), Time = c(25, 35)), seed = 1)
#' set.seed(1)
#' d$Height <- 90 - ((d$Temp - 220) / 10)^2 + 0.2 * d$Time + rnorm(nrow(d), sd = 0.3)
#' fit <- fit_design(d, "Height", ~ Temp + Time + I(Temp^2))
#' anova(fit)
#' predict(fit, data.frame(Temp = 215, Time = 30), interval = "confidence")
#' @export
fit_design <- function(design, response, model = NULL) {
  results <- read_results(
    if (!missing(design)) design, response, substitute(response), parent.frame()
  )
  within_memory(fit_results(results, model, typed_call(match.call(), "fit_design")))
}

#' The fit of some results, with the notes on it
#' @param results (`list`) From `read_results()`.
#' @param model (any) The argument.
#' @param call (`language`) As the fit is to print it.
#' @noRd
fit_results <- function(results, model, call) {
  observed <- observations(results$design, results$plan, results$y)
  model <- settled_model(model, results, observed)
  chosen <- if (is.null(model)) {
    default_fit(results, observed)
  } else {
    own_fit(model, results, observed)
  }
  note_averaging(results$plan)
  warn_of_missing(results$y)
  df <- error_df(chosen$terms, observed)
  study <- chosen$formula$study
  tested <- (df > 0 & df[[length(df)]] > 0)[seq_along(study$plots)]
  mixed <- any(tested)
  if (!all(tested)) note_untested_strata(chosen$terms, observed, df, tested)
  fit <- fit_formula(chosen$formula, study$plots[tested], study$plots[!tested])
  study$call <- call
  study$first_terms <- attr(stats::terms(fit), "term.labels")
  note_sentences(c(
    describe_uncurved(uncurved_factors(study), "predictions only join the levels that were run"),
    if (mixed && any(are_shares(study$factors))) {
      paste(
        "A share's coefficient is the response of its pure part, so lmerTest's test of it against",
        "zero says nothing. estimate_effects() tests what each share does."
      )
    },
    if (!is.null(chosen$mirror)) {
      paste(
        "The residuals of this fit hold any second-order terms that it leaves out.",
        "estimate_effects() tests the main effects free of those."
      )
    }
  ))
  cell <- repeat_cells(observed)
  note_pooling(chosen, observed, has_lack_of_fit(df, cell))
  if (mixed) note_singular(fit, study$plots, df, terms_by_stratum(chosen$terms, observed))
  if (!mixed) {
    note_sentences(c(
      describe_lack_of_fit(split_error(stats::residuals(fit), fit$df.residual, cell)),
      if (fit$df.residual == 0) "No error is left for tests. Name fewer terms in `model`."
    ))
  }
  fit
}

#' The default model's `terms`, its `formula` and what it has `pooled`
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
default_fit <- function(results, observed) {
  chosen <- default_terms(results, observed, 2, whole = TRUE)
  if (!is.null(observed$plot)) {
    df <- error_df(chosen$terms, observed)
    place <- term_strata(chosen$terms, observed)
    spare <- lengths(lapply(chosen$terms, `[[`, "members")) > 1 & place < length(df) &
      df[place] == 0
    labels <- split(vapply(chosen$terms[spare], `[[`, "", "label"), names(df)[place[spare]])
    note_sentences(sprintf(
      "The error among %s is %s, since there is no other.", names(labels),
      vapply(labels, in_words, "")
    ))
    chosen$terms <- chosen$terms[!spare]
  }
  c(chosen, list(formula = model_formula(lapply(chosen$terms, term_outline), results, observed)))
}

#' The same for the user's model, without the terms that only repeat others
#' @param model (`formula` or `list`)
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
own_fit <- function(model, results, observed) {
  formula <- model_formula(model, results, observed)
  chosen <- formula_terms(formula, observed)
  kept <- sort(c(vapply(chosen$terms, `[[`, 0L, "position"), implied_term(formula)))
  if (length(kept) < length(attr(formula$terms, "term.labels"))) {
    formula$terms <- formula$terms[kept]
  }
  replace(chosen, "formula", list(formula))
}

#' Say that a stratum's variance is estimated as zero, and what that does to lmerTest's tests
#' @param fit (`lmerModLmerTest`)
#' @param names (`character`) The columns of the random strata.
#' @param df (`numeric`) From `error_df()`.
#' @param terms (`list`) From `terms_by_stratum()`. A stratum that has none does no harm.
#' @noRd
note_singular <- function(fit, names, df, terms) {
  # The bound is that of lme4::isSingular().
  alike <- match(names(lme4::getME(fit, "cnms"))[lme4::getME(fit, "theta") < 1e-4], names)
  for (label in intersect(names(df)[alike], vapply(terms, `[[`, "", "stratum"))) {
    note(
      "The ", groups_of(label), " seem not to differ, so lmerTest tests their factors against a ",
      "lower stratum. That flatters them. estimate_effects() keeps to the ", df[[label]],
      " degrees of freedom among them."
    )
  }
}

#' "whole plots", or "groups of Day"
#' @param labels (`character`) Of strata.
#' @noRd
groups_of <- function(labels) ifelse(labels == "whole plots", labels, paste("groups of", labels))

#' Say why some random strata are fitted as blocks
#' @param terms (`list`)
#' @param observed (`list`) From `observations()`.
#' @param df (`numeric`) From `error_df()`.
#' @param tested (`logical`) By random stratum.
#' @noRd
note_untested_strata <- function(terms, observed, df, tested) {
  among <- vapply(terms[term_strata(terms, observed) %in% which(!tested)], `[[`, "", "label")
  note(
    "The model leaves no error ", if (any(df[-length(df)] == 0)) "among" else "within", " the ",
    in_words(groups_of(names(df)[which(!tested)])), ", so they are fitted as blocks",
    if (length(among) > 0) paste(", in place of", in_words(among)),
    ". estimate_effects() has all estimates."
  )
}
