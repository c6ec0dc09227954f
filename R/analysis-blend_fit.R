# Scheffe's model has no intercept, but its shares add up to one. So R's summaries of a model
# without an intercept, which compare it with a response of zero, must compare it with the mean
# instead.

#' The positions of the shares' own terms in a fit; none unless it has them all and no intercept
#' @param fit (`lm`)
#' @noRd
blending_terms <- function(fit) {
  factors <- environment(stats::formula(fit))$factors
  terms <- stats::terms(fit)
  labels <- lapply(attr(terms, "term.labels"), function(label) uncoded(str2lang(label)))
  found <- match(lapply(names(factors)[are_shares(factors)], as.name), labels)
  if (attr(terms, "intercept") == 0 && !anyNA(found)) found else integer()
}

#' A fit whose R-squared and overall F test are about the mean
#' @param fit (`lm`)
#' @noRd
about_the_mean <- function(fit) {
  if (length(blending_terms(fit)) > 0) attr(fit$terms, "intercept") <- 1L
  fit
}

#' The names of the coefficients of pure parts, whose tests against zero say nothing
#' @param fit (`lm`)
#' @noRd
pure_parts <- function(fit) names(stats::coef(fit))[fit$assign %in% blending_terms(fit)]

#' The analysis of variance; a mixture's shares are one row, which tests whether they differ
#' @param object (`fracdesign_lm`)
#' @param ... (any) As for `lm`.
#' @export
#' @noRd
anova.fracdesign_lm <- function(object, ...) {
  shares <- blending_terms(object)
  if (length(shares) == 0 || any(vapply(list(...), inherits, NA, "lm"))) {
    return(NextMethod())
  }
  frame <- stats::model.frame(object)
  refit <- stats::lm.wfit(
    cbind(1, stats::model.matrix(object)), stats::model.response(frame),
    object$weights %or% rep(1, nrow(frame)), object$offset
  )
  fit <- as_plain_lm(about_the_mean(object))
  fit[c("qr", "effects", "rank")] <- refit[c("qr", "effects", "rank")]
  fit$assign <- c(0L, replace(fit$assign, fit$assign %in% shares, min(shares)))
  attr(fit$terms, "term.labels")[min(shares)] <- "Linear blending"
  stats::anova(fit, ...)
}

#' Single terms dropped; a mixture's shares stay, as an intercept does
#' @param object (`fracdesign_lm`)
#' @param scope (`formula` or `character`)
#' @param ... (any) As for `lm`.
#' @export
#' @noRd
drop1.fracdesign_lm <- function(object, scope, ...) {
  shares <- attr(stats::terms(object), "term.labels")[blending_terms(object)]
  if (length(shares) == 0) {
    return(NextMethod())
  }
  if (missing(scope)) scope <- stats::drop.scope(object)
  if (!is.character(scope)) {
    scope <- attr(stats::terms(stats::update.formula(object, scope)), "term.labels")
  }
  stats::drop1(as_plain_lm(object), setdiff(scope, shares), ...)
}

#' emmeans would take `centred(Oven)` for a number, so it is shown the bare variables
#' @param object (`fracdesign_lm`)
#' @param ... (any) As for `lm`.
#' @exportS3Method emmeans::recover_data
#' @noRd
recover_data.fracdesign_lm <- function(object, ...) { # nolint: object_name_linter.
  data <- emmeans::recover_data(as_plain_lm(object), ...)
  if (is.data.frame(data) && "centred" %in% all.names(stats::formula(object))) {
    bare <- stats::formula(object)[-2]
    bare[[2]] <- uncoded(bare[[2]])
    attr(data, "terms") <- stats::terms(bare)
  }
  data
}

#' Its grid is still evaluated by the fit's own terms
#' @param object (`fracdesign_lm`)
#' @param trms (`terms`) Not used.
#' @param ... (any) As for `lm`.
#' @exportS3Method emmeans::emm_basis
#' @noRd
emm_basis.fracdesign_lm <- function(object, trms, ...) { # nolint: object_name_linter.
  emmeans::emm_basis(as_plain_lm(object), stats::delete.response(stats::terms(object)), ...)
}
