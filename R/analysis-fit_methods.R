# The methods by which a fit of fit_design() differs from any other lm.

#' A fit as a plain `lm`, with the call of [fit_design()] that gives its model
#' @param fit (`fracdesign_lm`)
#' @noRd
with_typed_call <- function(fit) {
  study <- environment(stats::formula(fit))
  labels <- attr(stats::terms(fit), "term.labels")
  call <- study$call
  if (!is.null(call) && !identical(labels, study$first_terms)) {
    terms <- lapply(labels, function(label) uncoded(str2lang(label)))
    strata <- vapply(terms, function(term) deparse1(term) %in% c(study$blocks, study$plots), NA)
    call$model <- call("~", joined(terms[!strata], "+") %or% 1)
  }
  # A refit with weights, a subset or another response is no call of fit_design().
  plain <- length(fit$call) == 3 && identical(fit$call$data, quote(runs)) &&
    identical(stats::formula(fit)[[2]], as.name(study$response))
  if (plain && !is.null(call)) fit$call <- call
  as_plain_lm(fit)
}

#' A fit without its subclass
#' @param fit (`fracdesign_lm`)
#' @noRd
as_plain_lm <- function(fit) structure(fit, class = setdiff(class(fit), "fracdesign_lm"))

#' A call as it was written, with names in the place of values that were put into it
#' @param call (`language`) From `match.call()`.
#' @param name (`character(1)`) The function's.
#' @noRd
typed_call <- function(call, name) {
  call[[1]] <- as.name(name)
  for (argument in names(call)[-1]) {
    value <- call[[argument]]
    if (!is.language(value) && length(value) > 1) call[[argument]] <- as.name(argument)
  }
  call
}

#' The coefficients under the call that was typed
#' @param x (`fracdesign_lm`)
#' @param ... (any) As for `lm`.
#' @export
#' @noRd
print.fracdesign_lm <- function(x, ...) {
  print(with_typed_call(x), ...)
  invisible(x)
}

#' The summary under the call that was typed
#' @param object (`fracdesign_lm`)
#' @param ... (any) As for `lm`.
#' @export
#' @noRd
summary.fracdesign_lm <- function(object, ...) {
  summary <- summary(about_the_mean(with_typed_call(object)), ...)
  summary$coefficients[rownames(summary$coefficients) %in% pure_parts(object), 3:4] <- NA
  replace(summary, "terms", list(stats::terms(object)))
}

#' Refit on the same runs, wherever the call is made
#' @param object (`fracdesign_lm`)
#' @param formula. (`formula`) The changes.
#' @param ... (any) Further arguments of `lm()`.
#' @param evaluate (`logical(1)`) If not, the call is returned.
#' @export
#' @noRd
update.fracdesign_lm <- function(object, formula., ..., # nolint: object_name_linter.
                                 evaluate = TRUE) {
  study <- environment(stats::formula(object))
  call <- object$call
  call$formula <- stats::formula(object)
  if (!missing(formula.)) call$formula <- stats::update.formula(call$formula, formula.)
  changes <- match.call(expand.dots = FALSE)$...
  for (name in names(changes)) call[[name]] <- changes[[name]]
  call[[1]] <- study$lm
  if (!evaluate) {
    return(call)
  }
  fit <- eval(call, parent.frame())
  labels <- function(own) attr(stats::terms(own), "term.labels")
  if (!missing(formula.) && length(changes) == 0 && setequal(labels(fit), labels(object)) &&
        identical(call$formula[[2]], stats::formula(object)[[2]])) {
    caution(
      "unchanged", "The model is as it was. Name a term as anova() does, such as ",
      utils::tail(labels(object), 1), ", or give fit_design() the `model` that you want."
    )
  }
  fit
}

#' broom warns of subclasses of `lm` that it does not know
#' @param x (`fracdesign_lm`)
#' @param ... (any) As for `lm`.
#' @exportS3Method broom::tidy
#' @noRd
tidy.fracdesign_lm <- function(x, ...) { # nolint: object_name_linter.
  table <- broom::tidy(as_plain_lm(x), ...)
  table[table$term %in% pure_parts(x), c("statistic", "p.value")] <- NA_real_
  table
}

#' As for `tidy()`
#' @param x (`fracdesign_lm`)
#' @param ... (any) As for `lm`.
#' @exportS3Method broom::glance
#' @noRd
glance.fracdesign_lm <- function(x, ...) { # nolint: object_name_linter.
  broom::glance(about_the_mean(as_plain_lm(x)), ...)
}

#' As for `tidy()`, with the runs in real units
#' @param x (`fracdesign_lm`)
#' @param data (`data.frame` or `NULL`) By default the runs.
#' @param ... (any) As for `lm`.
#' @exportS3Method broom::augment
#' @noRd
augment.fracdesign_lm <- function(x, data = NULL, ...) { # nolint: object_name_linter.
  runs <- environment(stats::formula(x))$runs
  broom::augment(as_plain_lm(x), data %or% runs[names(stats::residuals(x)), , drop = FALSE], ...)
}
