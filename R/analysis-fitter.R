# Calling lm() or lmer() so that predict(), update() and step() keep to real units.

#' Fit a formula with its blocks
#' @param formula (`list`) From `model_formula()`.
#' @param random,fixed (`character`) The random strata to fit as such, and those to fit as blocks.
#' @noRd
fit_formula <- function(formula, random = NULL, fixed = NULL) {
  study <- formula$study
  covered <- function(name) {
    any(vapply(study$runs[fixed], is_constant_in, NA, column = study$runs[[name]]))
  }
  groups <- c(Filter(Negate(covered), study$blocks), fixed)
  if (length(random) > 0) {
    require_package("lmerTest", "A model with whole plots or other random strata")
  }
  parts <- c(
    if (any(are_shares(study$factors))) 0, lapply(groups, group_term, study),
    summands(formula$terms[[2]]),
    lapply(random, function(name) bquote((1 | .(as.name(name)))))
  )
  whole <- stats::as.formula(call("~", as.name(study$response), joined(parts, "+")), study)
  # Other packages refit a model by evaluating its call in its formula's environment.
  study$lm <- refitter("lm", study)
  study$lmer <- refitter("lmer", study)
  run_fitter(call(if (length(random) > 0) "lmer" else "lm", formula = whole), study)
}

#' A column of groups as a term of a formula
#' @param name (`character(1)`)
#' @param study (`environment`) From `new_study()`.
#' @noRd
group_term <- function(name, study) {
  if (any(are_shares(study$factors))) call("centred", as.name(name)) else as.name(name)
}

#' The labels that `terms()` gives such columns
#' @param names (`character` or `NULL`)
#' @param study (`environment`) From `new_study()`.
#' @noRd
group_term_labels <- function(names, study) {
  vapply(names, function(name) deparse1(group_term(name, study), backtick = TRUE), "")
}

#' The `data` of a fit's call
#'
#' lmerTest evaluates a mixed model's call in frames of its own, with a formula that it has parsed
#' anew. So that call carries the runs and `coded()` with it, as the environment of a formula.
#' @param fitter (`character(1)`) `"lm"` or `"lmer"`.
#' @param study (`environment`) From `new_study()`.
#' @noRd
call_data <- function(fitter, study) {
  if (fitter == "lm") {
    return(quote(runs))
  }
  functions <- mget(intersect(study_function_names, names(study)), study)
  functions <- list2env(functions, parent = parent.env(study))
  call("environment", stats::as.formula("~ runs", list2env(study$runs, parent = functions)))
}

#' Evaluate a call of `lm()` or `lmer()` on the runs, and make the fit safe to predict from
#' @param call (`language`) With the fitter's bare name.
#' @param study (`environment`) From `new_study()`.
#' @param caller (`environment`) Where further arguments are to be found.
#' @noRd
run_fitter <- function(call, study, caller = study) {
  fitter <- as.character(call[[1]])
  shown <- call
  if (is.null(call$data)) {
    call$data <- call("$", study, quote(runs))
    shown$data <- call_data(fitter, study)
  }
  call[[1]] <- if (fitter == "lm") quote(stats::lm) else quote(lmerTest::lmer)
  fit <- eval(call, caller)
  if (inherits(fit, "lm")) {
    attr(fit$terms, "predvars") <- predicting_variables(attr(fit$terms, "predvars"), study)
    return(structure(replace(fit, "call", list(shown)), class = c("fracdesign_lm", class(fit))))
  }
  # Callers also ask for a model frame or the deviance function alone.
  if (!isS4(fit)) {
    return(fit)
  }
  terms <- attr(fit@frame, "terms")
  attr(terms, "predvars.fixed") <- predicting_variables(attr(terms, "predvars.fixed"), study)
  attr(fit@frame, "terms") <- terms
  fit@call <- shown
  fit
}

#' What stands for `lm()` or `lmer()` in a refit. It codes the factors that the user adds, lest raw
#' and coded terms mix.
#' @param fitter (`character(1)`)
#' @param study (`environment`) From `new_study()`.
#' @noRd
refitter <- function(fitter, study) {
  force(fitter)
  force(study)
  function(formula, data, ...) {
    again <- match.call()
    again[[1]] <- as.name(fitter)
    again$formula <- stats::as.formula(
      call("~", formula[[2]], coded_terms(formula[[3]], study$factors)), study
    )
    own_runs <- lapply(c("lm", "lmer"), function(name) deparse1(call_data(name, study)))
    if (deparse1(again$data) %in% own_runs) again$data <- NULL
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

#' A fit's variables for new data, which may be a design's own columns or lie between the levels
#' @param variables (`language`) The call that `predict()` evaluates.
#' @param study (`environment`) From `new_study()`.
#' @noRd
predicting_variables <- function(variables, study) {
  names <- c(names(study$factors), study$blocks)
  wrap_names <- function(code) {
    if (is.call(code)) {
      return(as.call(c(code[[1]], lapply(as.list(code)[-1], wrap_names))))
    }
    if (is.name(code) && as.character(code) %in% names) call("as_set", code) else code
  }
  as.call(c(variables[[1]], lapply(as.list(variables)[-1], function(variable) {
    name <- all.vars(variable)
    polynomial <- is.call(variable) && deparse1(variable[[1]]) %in% c("poly", "I", "stats::poly")
    if (!polynomial || length(name) != 1 || !name %in% names(study$curves)) {
      return(wrap_names(variable))
    }
    call("between_levels", variable, call("as_set", as.name(name)))
  })))
}
