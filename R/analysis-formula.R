# A model as a formula on the runs in real units, whose tests do not depend on those units.

#' The formula and the data of a model
#' @param model (`formula` or `list`) The user's, or terms from `term_outline()`.
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @return The `terms`, without response, blocks or whole plots, and the `study` that is their
#'   environment; see `new_study()`.
#' @noRd
model_formula <- function(model, results, observed) {
  factors <- stats::setNames(observed$factors, results$plan$factors)
  check_formula_names(c(results$name, design_columns(results$plan)))
  covariates <- curves <- NULL
  if (is.list(model) && !is.object(model)) {
    calls <- outline_calls(model, factors)
    if (length(model) > 0) curves <- fitting_curves(model, observed)
  } else {
    others <- covariate_names(results)
    parts <- read_model(model, results$plan, others)
    covariates <- intersect(others, unlist(lapply(unlist(parts), all.vars)))
    calls <- lapply(parts, function(term) joined(lapply(term, coded_call, factors), ":"))
  }
  study <- new_study(results, observed, covariates, environment(model), curves)
  formula <- stats::as.formula(call("~", joined(calls, "+") %or% 1), study)
  list(terms = stats::terms(formula), study = study)
}

#' The columns that a model may use as covariates
#' @param results (`list`) From `read_results()`.
#' @noRd
covariate_names <- function(results) {
  setdiff(names(results$design), c(design_columns(results$plan), results$name))
}

#' Refuse the few names that mean something else in any formula, even in backticks
#' @param names (`character`)
#' @noRd
check_formula_names <- function(names) {
  special <- grep("^(\\.|\\.\\.\\.|\\.\\.[0-9]+)$", names, value = TRUE)
  if (length(special) > 0) {
    refuse(
      "input", "R's formulas give the name ", quoted(special[1]), " a meaning of its own. Rename ",
      "that column, and use as_fracdesign()."
    )
  }
}

#' The terms of the argument `model`, each as a list of its variables; nothing is evaluated
#' @param model (any)
#' @param others (`character`) Further columns that it may use.
#' @noRd
read_model <- function(model, plan, others = NULL) {
  if (!inherits(model, "formula") || length(model) != 2) {
    refuse(
      "input", "`model` must be a one-sided formula, such as ~ Temp * Time + I(Temp^2), or ",
      in_words(quoted(c(model_words, "select")), "or"), "; got ",
      if (inherits(model, "formula")) "one with a response" else describe_value(model), "."
    )
  }
  terms <- expand_formula(model, plan$factors, "model")
  if ((attr(terms, "intercept") == 0 && is.null(plan$mixture)) || !is.null(attr(terms, "offset"))) {
    refuse("input", "`model` keeps its intercept and takes no offset. Leave that part out.")
  }
  variables <- as.list(attr(terms, "variables"))[-1]
  parts <- lapply(seq_along(attr(terms, "term.labels")), function(i) {
    variables[attr(terms, "factors")[, i] > 0]
  })
  columns <- c(plan$block_name, plan$plot_name, plan$strata_names)
  strata <- lapply(columns, function(name) list(as.name(name)))
  parts <- Filter(function(term) !any(vapply(strata, identical, NA, term)), parts)
  unknown <- setdiff(unlist(lapply(unlist(parts), all.vars)), c(plan$factors, others))
  if (length(unknown) > 0 || length(parts) == 0 || any(c("|", "Error") %in% all.names(model))) {
    refuse(
      "input", "`model` ", if (length(unknown) > 0) paste0("has ", quoted(unknown[1]), ", but "),
      "must be made of the factors ", in_words(plan$factors),
      ". Blocks and whole plots are added for you."
    )
  }
  parts
}

#' A variable of the user's model with its numbers coded, if it is a product of their powers
#' @param variable (`language`)
#' @param factors (`list`) From `model_factors()`, by name.
#' @noRd
coded_call <- function(variable, factors) {
  if (is.name(variable)) {
    own <- factors[[as.character(variable)]]
    if (identical(own$type, "numeric")) {
      return(coded_name(own))
    }
    return(if (!is.null(own) && any(are_shares(factors))) call("centred", variable) else variable)
  }
  product <- if (identical(variable[[1]], quote(I))) monomial_factors(variable[[2]])
  if (length(product) == 0 || !all(product %in% names(factors))) {
    return(variable)
  }
  if (any(vapply(factors[product], has_categories, NA))) {
    refuse(
      "input", "`model` has ", deparse1(variable), ", but categories have no powers or products. ",
      "Write interactions with `:`, or give the factor numbers for levels."
    )
  }
  do.call(substitute, list(variable, lapply(factors[unique(product)], coded_name)))
}

#' The names in a product of whole powers, each as often as its power; `NA` if it is something else
#' @param code (`language`)
#' @noRd
monomial_factors <- function(code) {
  if (is.name(code)) {
    return(as.character(code))
  }
  operator <- if (is.call(code)) deparse1(code[[1]]) else ""
  if (operator == "^" && is_number(code[[3]]) && code[[3]] %in% 1:20) {
    return(rep(monomial_factors(code[[2]]), code[[3]]))
  }
  if (operator %in% c("*", "(")) unlist(lapply(as.list(code)[-1], monomial_factors)) else NA
}

#' `coded(Temp)`, or the bare name of a factor that is at -1 and 1 already
#' @param factor (`list`) See `model_factors()`.
#' @noRd
coded_name <- function(factor) {
  name <- as.name(factor$name)
  if (identical(factor$ends, c(-1, 1))) name else call("coded", name)
}

#' What is needed to write a default term as a formula
#' @param term (`list`) As from `factorial_term()`.
#' @noRd
term_outline <- function(term) {
  list(members = term$members, linear = isTRUE(term$linear), power = term$power)
}

#' The default terms as parts of a formula
#' @param outlines (`list`) From `term_outline()`.
#' @param factors (`list`) From `model_factors()`.
#' @noRd
outline_calls <- function(outlines, factors) {
  straight <- unlist(lapply(outlines, function(term) if (term$linear) term$members))
  lapply(outlines, function(term) {
    if (length(term$members) == 0) {
      centred <- Filter(function(own) own$centred, factors)
      return(as.call(c(quote(curvature), lapply(names(centred), as.name))))
    }
    if (!is.null(term$power)) {
      return(power_call(factors[[term$members]], term$power))
    }
    joined(Map(factor_call, factors[term$members], term$linear, term$members %in% straight), ":")
  })
}

#' One factor's part of a default term
#' @param factor (`list`) See `model_factors()`.
#' @param linear (`logical(1)`) Is only its straight line wanted here?
#' @param straight (`logical(1)`) Is that so in any term?
#' @noRd
factor_call <- function(factor, linear, straight) {
  degree <- length(factor$levels) - 1
  needs_scores <- factor$centred || (straight && degree > 1 && !has_categories(factor))
  if (factor$type != "numeric" && !needs_scores) {
    return(as.name(factor$name))
  }
  if (linear || degree == 1) {
    return(coded_name(factor))
  }
  # R would not know a linear interaction to be marginal to poly().
  powers <- c(coded_name(factor), lapply(2:degree, power_call, factor = factor))
  if (straight) call("(", joined(powers, "+")) else call("poly", as.name(factor$name), degree)
}

#' `I(coded(Temp)^2)`
#' @param factor (`list`) See `model_factors()`.
#' @param power (`numeric(1)`)
#' @noRd
power_call <- function(factor, power) call("I", call("^", coded_name(factor), as.double(power)))
