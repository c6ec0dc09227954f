# The user's formula as terms that least squares can fit.

#' The user's model as terms that can be fitted
#' @param formula (`list`) From `model_formula()`.
#' @param observed (`list`) From `observations()`.
#' @return As from `separate_terms()`, with each term's `position` in the `formula`. A mixture's
#'   last share is left to the intercept.
#' @noRd
formula_terms <- function(formula, observed) {
  study <- formula$study
  if (length(attr(formula$terms, "term.labels")) == 0) {
    return(list(terms = list()))
  }
  frame <- checked_model_frame(formula$terms, study$runs)
  check_model_size(nrow(frame), attr(frame, "width"))
  views <- list(
    actual = study$runs, planned = runs_as_planned(study), grid = runs_as_planned(study, 1)
  )
  # Mostly the three are the same, and then they share their memory.
  first <- vapply(views, function(runs) Position(function(own) identical(own, runs), views), 0L)
  columns <- lapply(views[unique(first)], model_columns, terms = attr(frame, "terms"))
  owner <- attr(columns[[1]], "assign")
  variables <- as.list(attr(formula$terms, "variables"))[-1]
  positions <- setdiff(seq_along(attr(formula$terms, "term.labels")), implied_term(formula))
  terms <- lapply(positions, function(i) {
    used <- variables[attr(formula$terms, "factors")[, i] > 0]
    own <- lapply(columns, function(all) all[, owner == i, drop = FALSE])
    own <- stats::setNames(own[match(first, unique(first))], names(views))
    c(formula_term(own, used, study$factors), position = i)
  })
  rm(columns)
  model <- separate_terms(terms, observed$fixed)
  if (length(model$tangled) > 0 || length(model$terms) == 0) {
    refuse(
      "input", "These runs cannot separate ", model$tangled %or% terms[[1]]$label,
      " from the blocks and the terms before it. Leave it out of `model`.",
      if (attr(frame, "width") > nrow(frame)) {
        paste0(
          " It has ", attr(frame, "width"), " parameters for ", counted(nrow(frame), "run"),
          ": give `model = \"select\"`, or add runs by augment_design(model = )."
        )
      }
    )
  }
  note_aliased(model$lost)
  c(model, list(formula = formula))
}

#' One term of the user's model, as `factorial_term()` would give it
#' @param columns (`list`) Its `actual`, `planned` and `grid` columns, all by run.
#' @param variables (`list`) Those that it multiplies.
#' @param factors (`list`) From `model_factors()`.
#' @noRd
formula_term <- function(columns, variables, factors) {
  labels <- vapply(variables, variable_label, "")
  members <- sort(match(unique(unlist(lapply(variables, all.vars))), names(factors)))
  label <- paste(labels, collapse = ":")
  singly <- ncol(columns$actual) == 1
  if (singly) colnames(columns$actual) <- label
  if (length(labels) == 1 && labels %in% names(factors)) {
    by_level <- match(factors[[members]]$scores, factors[[members]]$planned)
    if (!anyNA(by_level)) columns$grid <- columns$grid[by_level, , drop = FALSE]
    # A region may keep the runs from the ends, between which an effect is still measured.
    if (anyNA(by_level) && singly) columns$grid <- cbind(factors[[members]]$scores)
  }
  product <- unlist(lapply(lapply(variables, uncoded), function(own) {
    monomial_factors(if (is.call(own) && identical(own[[1]], quote(I))) own[[2]] else own)
  }))
  power <- if (!all(labels %in% names(factors))) NA
  c(columns, list(
    label = label, members = members, singly = singly, power = power, product = product
  ))
}

#' A variable as the effects name it: `I(coded(Temp)^2)` is "Temp^2"
#' @param variable (`language`)
#' @noRd
variable_label <- function(variable) {
  plain <- function(code) {
    if (!is.call(code)) {
      return(code)
    }
    if (identical(code[[1]], quote(I))) plain(code[[2]]) else as.call(lapply(code, plain))
  }
  deparse1(plain(uncoded(variable)), backtick = FALSE)
}

#' A term as the user writes it, without `coded()` and `centred()`
#' @param code (`language`)
#' @noRd
uncoded <- function(code) {
  if (!is.call(code)) {
    return(code)
  }
  wrapped <- identical(code[[1]], quote(coded)) || identical(code[[1]], quote(centred))
  if (wrapped) code[[2]] else as.call(lapply(code, uncoded))
}

#' The position of the term of a mixture's last share; none without a mixture
#' @param formula (`list`) From `model_formula()`.
#' @noRd
implied_term <- function(formula) {
  factors <- formula$study$factors
  labels <- lapply(attr(formula$terms, "term.labels"), function(label) uncoded(str2lang(label)))
  last <- utils::tail(names(factors)[are_shares(factors)], 1)
  match(lapply(last, as.name), labels)
}
