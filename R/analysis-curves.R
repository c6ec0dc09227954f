# What a default model says between the levels of a numeric factor. Its polynomial of full degree
# meets each level's mean, but may swing far out between them. So only a line or parabola that fits
# is carried between the levels, and the rest of each mean is joined to the next by a straight line.

# A line or parabola fits unless the rest is significant at this level.
curve_level <- 0.05

# A parabola may miss a mean, or pass the highest or lowest, by this share of their range. Through
# three or more evenly spaced levels it passes them by an eighth at most.
most_overshoot <- 0.15

# Between the levels, a parabola's variance may be this many times that of a mean. The levels 1, 2
# and 4 just stay within it.
most_leverage <- 1.25

#' For each numeric factor of more than two levels, the curve that may be used between them
#' @param outlines (`list`) The default terms, from `term_outline()`.
#' @param observed (`list`) From `observations()`.
#' @return By factor name, the `degree` (2, 1, or 0 for none) and the `knots`: its recorded
#'   settings.
#' @noRd
fitting_curves <- function(outlines, observed) {
  factors <- observed$factors
  curved <- which(vapply(factors, function(own) {
    own$type == "numeric" && !own$square && length(own$scores) > 2
  }, NA))
  full <- if (length(curved) > 0) fit_outlines(outlines, factors, observed)
  curves <- lapply(curved, function(f) {
    fits <- function(degree) is_enough(degree, f, outlines, observed, full)
    parabola <- is_tame_parabola(factors[[f]], full$coefficients[full$owner == f]) && fits(2)
    list(
      degree = if (parabola) 2 else if (fits(1)) 1 else 0,
      knots = sort(unique(real_settings(factors[[f]], c(factors[[f]]$scores, factors[[f]]$actual))))
    )
  })
  stats::setNames(curves, vapply(factors[curved], `[[`, "", "name"))
}

#' Some default terms by least squares: the `coefficients`, the main effect that is each one's
#' `owner`, and the residual `sum_sq` and `df`
#' @param outlines,factors (`list`)
#' @param observed (`list`) From `observations()`.
#' @noRd
fit_outlines <- function(outlines, factors, observed) {
  terms <- lapply(outlines, function(own) {
    if (length(own$members) == 0) {
      return(curvature_term(observed))
    }
    if (is.null(own$power)) {
      factorial_term(factors, own$members, own$linear)
    } else {
      square_term(own$members, factors)
    }
  })
  y <- within_groups(cbind(observed$y), observed$fixed)[, 1]
  fit <- stats::lm.fit(term_columns(terms, "actual", observed$fixed), y)
  main <- vapply(terms, function(term) if (length(term$members) == 1) term$members else 0L, 0L)
  list(
    coefficients = replace(fit$coefficients, is.na(fit$coefficients), 0),
    owner = rep(main, term_widths(terms)), sum_sq = sum(fit$residuals^2),
    df = length(y) - group_rank(observed$fixed) - fit$rank, total = sum(y^2)
  )
}

#' Does a polynomial of this degree in one factor fit as well as all its levels do?
#' @param degree,f (`integer(1)`) The degree, and the factor's position.
#' @param outlines (`list`)
#' @param observed (`list`) From `observations()`.
#' @param full (`list`) From `fit_outlines()`.
#' @noRd
is_enough <- function(degree, f, outlines, observed, full) {
  factors <- observed$factors
  if (degree >= length(factors[[f]]$scores) - 1) {
    return(TRUE)
  }
  up_to <- function(degree) {
    factors[[f]]$contrasts <- lapply(factors[[f]]$contrasts, function(own) {
      own[, seq_len(degree), drop = FALSE]
    })
    fit_outlines(outlines, factors, observed)
  }
  fewer <- up_to(degree)
  # Among many levels the test of all the rest is weak, so the next degree is also tested by itself.
  all(vapply(list(full, up_to(degree + 1)), function(more) {
    rest <- fewer$sum_sq - more$sum_sq
    df <- fewer$df - more$df
    rest <= 1e-20 * full$total || (full$df > 0 && df > 0 &&
      stats::pf(rest / df / (full$sum_sq / full$df), df, full$df, lower.tail = FALSE) > curve_level)
  }, NA))
}

#' Do the levels pin a parabola down, and does it stay near their means?
#' @param factor (`list`) From `with_contrasts()`.
#' @param coefficients (`numeric`) Of its main effect.
#' @noRd
is_tame_parabola <- function(factor, coefficients) {
  rising <- order(factor$scores)
  at <- seq(-1, 1, length.out = 101)
  means <- drop(factor$contrasts$scores %*% coefficients)[rising]
  curve <- level_weights(at, factor$scores[rising], 2) %*% means
  overshoot <- max(max(curve) - max(means), min(means) - min(curve))
  off <- abs(means - polynomial_weights(factor$scores[rising], factor$scores[rising], 2) %*% means)
  max(rowSums(polynomial_weights(at, factor$scores, 2)^2)) <= most_leverage &&
    max(overshoot, off) <= most_overshoot * diff(range(means))
}

#' What each knot's value counts for in the least-squares polynomial through all, at some settings
#' @param at,knots (`numeric`)
#' @param degree (`integer(1)`)
#' @noRd
polynomial_weights <- function(at, knots, degree) {
  powers <- function(x) outer(coded_units(x, range(knots)), 0:degree, `^`)
  powers(at) %*% qr.coef(qr(powers(knots)), diag(length(knots)))
}

#' What each knot's value counts for at some settings; `NA` outside the knots if there is no curve
#' @param at (`numeric`)
#' @param knots (`numeric`) Ascending.
#' @param degree (`integer(1)`) From `fitting_curves()`.
#' @noRd
level_weights <- function(at, knots, degree) {
  left <- findInterval(at, knots, all.inside = TRUE)
  share <- (at - knots[left]) / diff(knots)[left]
  outside <- abs(share - 0.5) > 0.5 + 1e-9
  share <- pmin(pmax(share, 0), 1)
  units <- diag(length(knots))
  joins <- units[left, , drop = FALSE] * (1 - share) + units[left + 1, , drop = FALSE] * share
  if (degree == 0) {
    return(joins * ifelse(outside, NA, 1))
  }
  polynomial_weights(at, knots, degree) +
    joins %*% (units - polynomial_weights(knots, knots, degree))
}

#' The factors that have no curve between their levels
#' @param study (`environment`) From `new_study()`.
#' @noRd
uncurved_factors <- function(study) names(Filter(function(own) own$degree == 0, study$curves))

#' That in a sentence; `NULL` if there are none
#' @param names (`character`) Those factors.
#' @param consequence (`character(1)`)
#' @noRd
describe_uncurved <- function(names, consequence) {
  if (length(names) > 0) {
    paste0(
      "No line or parabola is shown to fit the levels of ", in_words(names), ", so ", consequence,
      ". For a curve, give one in `model`, such as log(", names[1], ")."
    )
  }
}
