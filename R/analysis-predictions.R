# What a fit of fit_design() expects at some settings, averaged over the blocks.

#' What is needed to evaluate a fit many times
#' @param fit (`lm` or `lmerModLmerTest`)
#' @return A list: the `fit`; the `study`; the `terms`, factor `levels`, `contrasts` and
#'   `coefficients`; and the names of the `factors` in the model. It is `untested` if whole plots
#'   stood in for some.
#' @noRd
read_fit <- function(fit) {
  study <- if (inherits(fit, c("lm", "lmerModLmerTest"))) environment(stats::formula(fit))
  if (!is.function(study$as_set)) {
    refuse_argument("fit", fit, "a model from fit_design()")
  }
  labels <- attr(stats::terms(fit), "term.labels")
  whole_plots <- vapply(study$plots, function(name) deparse1(as.name(name), backtick = TRUE), "")
  if (any(whole_plots %in% labels)) {
    return(c(read_fit(without_whole_plots(setdiff(labels, whole_plots), study)), untested = TRUE))
  }
  terms <- stats::delete.response(stats::terms(fit))
  mixed <- !inherits(fit, "lm")
  list(
    fit = fit, study = study, terms = terms,
    levels = stats::.getXlevels(terms, stats::model.frame(fit)),
    contrasts = attr(stats::model.matrix(fit), "contrasts"),
    coefficients = if (mixed) lme4::fixef(fit, add.dropped = TRUE) else stats::coef(fit),
    factors = intersect(names(study$factors), all.vars(terms))
  )
}

#' The fit of a model's terms without the whole plots that stand in for some of them
#' @param labels (`character`) The other terms.
#' @param study (`environment`) From `new_study()`.
#' @noRd
without_whole_plots <- function(labels, study) {
  terms <- stats::terms(stats::reformulate(c(labels, "1"), env = study))
  fit_formula(list(terms = terms, study = study))
}

#' The model's columns at some settings, on average over the blocks and at the covariates' means
#' @param model (`list`) From `read_fit()`.
#' @param settings (`data.frame`) Of the model's factors.
#' @noRd
mean_columns <- function(model, settings) {
  study <- model$study
  for (name in setdiff(all.vars(model$terms), names(settings))) {
    column <- study$runs[[name]]
    settings[[name]] <- if (is.numeric(column)) mean(column) else as.character(column[1])
  }
  settings[] <- lapply(settings, function(own) if (is.factor(own)) as.character(own) else own)
  frame <- stats::model.frame(model$terms, settings, xlev = model$levels)
  columns <- stats::model.matrix(model$terms, frame, model$contrasts)
  labels <- vapply(study$blocks, function(name) deparse1(as.name(name), backtick = TRUE), "")
  blocks <- attr(columns, "assign") %in% match(labels, attr(model$terms, "term.labels"))
  # The contrasts of blocks sum to zero, unless some had to give way to those of crossing ones.
  means <- if (length(labels) > 1) {
    colMeans(stats::model.matrix(model$fit))[colnames(columns)[blocks]]
  }
  columns[, blocks] <- rep(means %or% 0, each = nrow(columns))
  columns
}

#' The expected response at some settings
#' @param model (`list`) From `read_fit()`.
#' @param settings (`data.frame`)
#' @noRd
mean_response <- function(model, settings) {
  known <- !is.na(model$coefficients)
  as.vector(mean_columns(model, settings)[, known, drop = FALSE] %*% model$coefficients[known])
}

#' The same on average over the other factors' runs; in a response surface those are at the centre
#' @param model (`list`) From `read_fit()`.
#' @param settings (`data.frame`) Of some factors.
#' @noRd
marginal_response <- function(model, settings) {
  others <- model$study$factors[setdiff(model$factors, names(settings))]
  if (length(others) == 0) {
    return(mean_response(model, settings))
  }
  background <- unique(list2DF(lapply(others, function(own) {
    real_settings(own, own$planned[!model$study$central] * !own$square)
  })))
  rows <- expand.grid(other = seq_len(nrow(background)), own = seq_len(nrow(settings)))
  all <- cbind(settings[rows$own, , drop = FALSE], background[rows$other, , drop = FALSE])
  colMeans(matrix(mean_response(model, all), nrow(background)))
}
