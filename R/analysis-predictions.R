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
  whole_plots <- group_term_labels(study$plots, study)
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
  terms <- stats::terms(stats::reformulate(if (length(labels) > 0) labels else "1", env = study))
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
  labels <- group_term_labels(study$blocks, study)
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

#' `mean_response()` as a function of the settings, for a search that calls it thousands of times
#'
#' Where each term is a product of numbers, that takes a fifth of the time of a model matrix.
#' @param model (`list`) From `read_fit()`.
#' @noRd
response_function <- function(model) {
  study <- model$study
  uses <- attr(model$terms, "factors") > 0
  variables <- attr(model$terms, "predvars")
  plain <- function(own) is.numeric(own) && is.null(dim(own))
  if (!setequal(all.vars(model$terms), model$factors) || is.null(variables) ||
        !all(vapply(eval(variables, study$runs, study), plain, NA))) {
    return(function(settings) mean_response(model, settings))
  }
  coefficients <- replace(model$coefficients, is.na(model$coefficients), 0)
  start <- attr(model$terms, "intercept")
  function(settings) {
    values <- eval(variables, settings, study)
    total <- start * coefficients[[1]]
    for (j in seq_len(ncol(uses))) {
      total <- total + Reduce(`*`, values[uses[, j]], coefficients[[start + j]])
    }
    as.vector(total)
  }
}

#' The expected response over the other factors' runs; in a response surface those are at the
#' centre, and a mixture's other shares keep their ratios
#' @param model (`list`) From `read_fit()`.
#' @param settings (`data.frame`) Of some factors.
#' @noRd
marginal_response <- function(model, settings) {
  settings <- with_other_shares(settings, names(settings), model$study$factors)
  others <- model$study$factors[setdiff(model$factors, names(settings))]
  if (length(others) == 0) {
    return(mean_response(model, settings))
  }
  held <- held_scores(model$study)
  background <- unique(list2DF(lapply(others, function(own) {
    planned <- own$planned[!model$study$central]
    real_settings(own, if (own$square) 0 * planned + held[[own$name]] else planned)
  })))
  rows <- expand.grid(other = seq_len(nrow(background)), own = seq_len(nrow(settings)))
  all <- cbind(settings[rows$own, , drop = FALSE], background[rows$other, , drop = FALSE])
  colMeans(matrix(mean_response(model, all), nrow(background)))
}

#' By factor, where a plot holds it: at the centre, or at the most central run if that is forbidden
#' @param study (`environment`) From `new_study()`.
#' @noRd
held_scores <- function(study) {
  factors <- study$factors
  held <- vapply(factors, `[[`, NA, "square") & !are_shares(factors)
  central <- study$runs[names(factors)]
  central[held] <- lapply(factors[held], function(own) mean(own$ends))
  planned <- do.call(cbind, lapply(factors, `[[`, "planned"))
  if (any(region_allows(list(rule = study$region$rule), central))) {
    return(0 * planned[1, ])
  }
  planned[which.min(rowSums(planned[, held, drop = FALSE]^2)), ]
}
