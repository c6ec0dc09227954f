# The terms whose power is asked for, and what an effect of some size is in each.

#' The terms of a model, each with the coefficients of the `patterns` that have a gap of 2
#' @param model (`formula` or `NULL`)
#' @param factors (`list`) From `with_contrasts()`.
#' @param straight (`logical(1)`) Does a numeric factor's name stand for its straight line?
#' @noRd
power_terms <- function(model, plan, factors, straight = FALSE) {
  sets <- c(as.list(seq_along(factors)), lapply(asplit(required_pairs(plan), 2), as.vector))
  if (!is.null(model)) {
    sets <- lapply(read_model(model, plan), function(variables) {
      match(unlist(lapply(variables, power_factors, factors, plan$factors)), plan$factors)
    })
  }
  powered <- unlist(lapply(sets, function(set) set[duplicated(set)]))
  if (straight || !is.null(carried_surface(plan))) powered <- which(plan$types == "numeric")
  lapply(sets, function(set) {
    parts <- lapply(unique(set), function(f) {
      factor_patterns(factors[[f]], if (f %in% powered) sum(set == f))
    })
    part <- function(name) lapply(parts, `[[`, name)
    columns <- Reduce(product_terms, part("columns"))
    list(
      label = paste(unlist(part("label")), collapse = ":"), members = unique(set),
      actual = columns, planned = columns, grid = columns, product = plan$factors[set],
      patterns = Reduce(function(first, second) kronecker(second, first), part("patterns"))
    )
  })
}

#' The factors that a variable of the model multiplies, each as often as its power
#' @param variable (`language`)
#' @param factors (`list`) From `with_contrasts()`.
#' @param names (`character`) Those of the factors.
#' @noRd
power_factors <- function(variable, factors, names) {
  wrapped <- is.call(variable) && identical(variable[[1]], quote(I))
  product <- monomial_factors(if (wrapped) variable[[2]] else variable)
  powered <- factors[match(product[duplicated(product)], names)]
  if (anyNA(product) || any(vapply(powered, has_categories, NA))) {
    refuse(
      "input", "`model` has ", deparse1(variable), ", whose effect has no size. Use factors, ",
      "their interactions, and powers of numeric ones such as I(Temp^2)."
    )
  }
  product
}

#' One factor's part of a term: its `label`, its `columns` and their `patterns`
#' @param factor (`list`) From `with_contrasts()`.
#' @param power (`integer(1)` or `NULL`) In coded units; `NULL` for all levels.
#' @noRd
factor_patterns <- function(factor, power) {
  if (!is.null(power)) {
    label <- paste0(factor$name, if (power > 1) paste0("^", power))
    columns <- matrix(factor$actual^power, dimnames = list(NULL, label))
    return(list(label = label, columns = columns, patterns = cbind(2 - power %% 2)))
  }
  pairs <- utils::combn(length(factor$scores), 2)
  means <- diag(length(factor$scores))
  gaps <- means[, pairs[2, ], drop = FALSE] - means[, pairs[1, ], drop = FALSE]
  list(
    label = factor$name, columns = factor$contrasts$actual,
    patterns = qr.coef(qr(factor$contrasts$scores), gaps)
  )
}
