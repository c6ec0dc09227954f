# Calling lm() or lmer() so that predict() and update() keep to real units.

#' Fit a formula with its blocks
#' @param formula (`list`) From `model_formula()`.
#' @param plots (`character(1)`) Are whole plots `"random"`, `"fixed"` or `"ignored"`?
#' @noRd
fit_formula <- function(formula, plots) {
  study <- formula$study
  if (is.null(study$plots)) plots <- "ignored"
  groups <- if (plots == "fixed") study$plots else study$blocks
  parts <- c(lapply(groups, as.name), summands(formula$terms[[2]]))
  if (plots == "random") {
    require_package("lmerTest", "A split plot's model")
    parts <- c(parts, bquote((1 | .(as.name(study$plots)))))
  }
  whole <- stats::as.formula(call("~", as.name(study$response), joined(parts, "+")), study)
  # With the data in the call, update() works wherever it is called.
  fitter <- if (plots == "random") quote(lmerTest::lmer) else quote(stats::lm)
  run_fitter(as.call(list(fitter, formula = whole, data = call("$", study, quote(runs)))), study)
}

#' Evaluate the call of `lm()` or `lmer()`, and make the fit safe to predict from and to update
#' @param call (`language`)
#' @param study (`environment`) From `new_study()`.
#' @param caller (`environment`) Where further arguments are to be found.
#' @noRd
run_fitter <- function(call, study, caller = study) {
  fit <- eval(call, caller)
  fitter <- as.character(call[[1]])[3]
  holder <- list2env(stats::setNames(list(refitter(call, study)), fitter), parent = emptyenv())
  call[[1]] <- call("$", holder, as.name(fitter))
  if (inherits(fit, "lm")) {
    attr(fit$terms, "predvars") <- accepting_labels(attr(fit$terms, "predvars"), study)
    return(replace(fit, "call", list(call)))
  }
  # lmerTest calls this again for the deviance function alone.
  if (is.function(fit)) {
    return(fit)
  }
  terms <- attr(fit@frame, "terms")
  attr(terms, "predvars.fixed") <- accepting_labels(attr(terms, "predvars.fixed"), study)
  attr(fit@frame, "terms") <- terms
  fit@call <- call
  fit
}

#' What `update()` calls: it codes the factors that the user adds, lest raw and coded terms mix
#' @param call (`language`)
#' @param study (`environment`) From `new_study()`.
#' @noRd
refitter <- function(call, study) {
  force(call)
  force(study)
  function(formula, data, ...) {
    again <- match.call()
    again[[1]] <- call[[1]]
    again$formula <- stats::as.formula(
      call("~", formula[[2]], coded_terms(formula[[3]], study$factors)), study
    )
    labels <- function(own) attr(stats::terms(own), "term.labels")
    same <- identical(formula[[2]], call$formula[[2]]) && identical(again[-(1:2)], call[-(1:2)])
    if (same && setequal(labels(again$formula), labels(call$formula))) {
      caution(
        "unchanged", "The model is as it was. Name a term as anova() does, such as ",
        utils::tail(grep("|", labels(call$formula), fixed = TRUE, invert = TRUE, value = TRUE), 1),
        ", or give fit_design() the `model` that you want."
      )
    }
    run_fitter(again, study, parent.frame())
  }
}

#' The right side of a formula with each variable coded
#' @param code (`language`)
#' @param factors (`list`) From `model_factors()`.
#' @noRd
coded_terms <- function(code, factors) {
  if (is.call(code) && deparse1(code[[1]]) %in% c("+", "-", "*", ":", "^", "(", "/")) {
    return(as.call(c(code[[1]], lapply(as.list(code)[-1], coded_terms, factors))))
  }
  if (is.language(code)) coded_call(code, factors) else code
}

#' The parts of a sum
#' @param code (`language`)
#' @noRd
summands <- function(code) {
  if (is.call(code) && identical(code[[1]], quote(`+`))) {
    return(c(summands(code[[2]]), list(code[[3]])))
  }
  list(code)
}

#' A fit's variables, such that new data may be a design's own columns
#' @param variables (`language`) The call that `predict()` evaluates.
#' @param study (`environment`) From `new_study()`.
#' @noRd
accepting_labels <- function(variables, study) {
  names <- c(names(study$factors), study$blocks)
  wrap_names <- function(code) {
    if (is.call(code)) {
      return(as.call(c(code[[1]], lapply(as.list(code)[-1], wrap_names))))
    }
    if (is.name(code) && as.character(code) %in% names) call("as_set", code) else code
  }
  wrap_names(variables)
}
