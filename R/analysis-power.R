# The chance that a design detects an effect, before any run is made.

#' The power of a design
#'
#' The chance that each term's F test, in its own stratum, detects an effect of a given size.
#'
#' `effect` is the gap between the highest and the lowest mean, with any other levels midway; of all
#' ways to place those two, the one that is hardest to detect counts. For an interaction it is the
#' same gap, where two levels of each factor cross. For a square it is the gap between the centre
#' and the ends.
#'
#' @inheritParams order_runs
#' @param effect (`numeric(1)`) In the units of the response.
#' @param sd (`numeric`) The standard deviation of a run, after any repeated measurements are
#'   averaged. In a split plot, a second number is that of a whole plot; without it the two are
#'   taken to be equal.
#' @param model (`formula` or `NULL`) One-sided, of factors, their interactions, and powers such as
#'   `I(Temp^2)`. A factor's name stands for all its levels, unless the model has such a power of
#'   it. By default the main effects and the required interactions. Blocks are always added.
#' @param level (`numeric(1)`) The significance level.
#' @return A data frame with a row for each `term`: its `df`, the `error_df` of its stratum, and the
#'   `power`, which is `NA` if there is no error to test against or the term is aliased away.
#'   Those hold if you fit just `model`. The default model of [estimate_effects()] often has more
#'   terms and so less error: `default_power` is the power there, and `NA` where it has no F test.
#' @examples
#' design_power(fractional_design(8, 3), effect = 1.5)
#' design_power(fractional_design(8, 3, replications = 2), effect = 1.5, model = ~ (A + B + C)^2)
#' design_power(fractional_design(32, 5, WPs = 8, nfac.WP = 2), sd = c(1, 0.5))
#' @export
design_power <- function(design, effect = 2, sd = 1, model = NULL, level = 0.05) {
  if (!is_number(effect) || is.infinite(effect)) refuse_argument("effect", effect, "one number")
  check_share(level, "level")
  design <- as_design(if (!missing(design)) design, "design")
  plan <- current_plan(design)
  check_doubts(design, plan)
  observed <- observations(design, plan)
  ratio <- read_variance_ratio(sd, observed)
  terms <- power_terms(model, plan, observed$factors)
  powers <- within_memory(model_powers(terms, observed, ratio, effect / sd[1], level))
  powers$default_power <- default_powers(terms, design, observed, ratio, effect / sd[1], level)
  structure(powers, class = c("fracdesign_power", "data.frame"), own_model = !is.null(model))
}

#' The table with the models that its two powers assume
#' @param x (`fracdesign_power`)
#' @param ... (any) Passed on to [print.data.frame()].
#' @export
#' @noRd
print.fracdesign_power <- function(x, ...) {
  print(as.data.frame(x), ...)
  model <- if (isTRUE(attr(x, "own_model"))) "your `model`" else "the main effects and any required interactions"
  writeLines(wrap(c(
    if ("power" %in% names(x)) paste0("power: if you fit only ", model, "."),
    if ("default_power" %in% names(x)) {
      "default_power: under the default model of estimate_effects(); NA where that has no F test."
    }
  )))
  invisible(x)
}

#' Each term's `df`, `error_df` and `power` in the model that they make
#' @param terms (`list`) From `power_terms()`.
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric(1)`) From `read_variance_ratio()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
model_powers <- function(terms, observed, ratio, size, level) {
  check_model_size(length(observed$y), sum(term_widths(terms)))
  chosen <- separate_terms(terms, observed$block)
  if (length(chosen$tangled) > 0) {
    refuse(
      "input", "These runs cannot separate ", chosen$tangled, " from the other terms. Leave it ",
      "out of `model`, or use more runs."
    )
  }
  note_aliased(chosen$lost)
  powers <- term_powers(chosen$terms, observed, ratio, size, level)
  labels <- vapply(terms, `[[`, "", "label")
  powers <- powers[match(labels, vapply(chosen$terms, `[[`, "", "label")), ]
  list2DF(list(
    term = labels, df = replace(powers$df, is.na(powers$df), 0L), error_df = powers$error_df,
    power = powers$power
  ))
}

#' The variance of a whole plot over that of a run
#' @param sd (`numeric`)
#' @param observed (`list`) From `observations()`.
#' @noRd
read_variance_ratio <- function(sd, observed) {
  split <- !is.null(observed$plot)
  if (!is.numeric(sd) || !length(sd) %in% seq_len(1 + split) || !all(is.finite(sd) & sd >= 0) ||
    sd[1] == 0) {
    refuse_argument("sd", sd, "one positive number", if (split) ", or two: a run's, a whole plot's")
  }
  if (split && length(sd) == 1) {
    note("Whole plots are taken to vary as much as the runs in them; `sd` takes a second number.")
  }
  (sd[length(sd)] / sd[1])^2
}

#' The terms of a model, each with the coefficients of the `patterns` that have a gap of 2
#' @param model (`formula` or `NULL`)
#' @param factors (`list`) From `with_contrasts()`.
#' @noRd
power_terms <- function(model, plan, factors) {
  sets <- c(as.list(seq_along(factors)), lapply(asplit(required_pairs(plan), 2), as.vector))
  if (!is.null(model)) {
    sets <- lapply(read_model(model, plan), function(variables) {
      match(unlist(lapply(variables, power_factors, factors, plan$factors)), plan$factors)
    })
  }
  powered <- unlist(lapply(sets, function(set) set[duplicated(set)]))
  lapply(sets, function(set) {
    parts <- lapply(unique(set), function(f) {
      factor_patterns(factors[[f]], if (f %in% powered) sum(set == f))
    })
    part <- function(name) lapply(parts, `[[`, name)
    columns <- Reduce(product_terms, part("columns"))
    list(
      label = paste(unlist(part("label")), collapse = ":"), members = unique(set),
      actual = columns, planned = columns, grid = columns,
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

#' Each term's `df`, `error_df` and `power`, by generalised least squares
#' @param terms (`list`) From `power_terms()`, all of them estimable.
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric(1)`) From `read_variance_ratio()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
term_powers <- function(terms, observed, ratio, size, level) {
  covariance <- unit_covariance(terms, observed, ratio)
  owner <- rep(seq_along(terms), term_widths(terms))
  df <- error_df(terms, observed)
  among <- vapply(terms, function(term) length(df) > 1 && is_among_whole_plots(term, observed), NA)
  error <- unname(df[ifelse(among, 1, length(df))])
  power <- vapply(seq_along(terms), function(i) {
    if (error[i] == 0 || isTRUE(terms[[i]]$partial)) {
      return(NA_real_)
    }
    f_test_power(terms[[i]]$patterns * size / 2, covariance[owner == i, owner == i], error[i], level)
  }, 0)
  list2DF(list(df = term_widths(terms), error_df = as.integer(error), power = power))
}

#' The power of an F test against the pattern of coefficients that is hardest to detect
#' @param patterns,covariance (`matrix`) A column for each pattern; that of the coefficients.
#' @param df,level (`numeric(1)`) Of the error, and of the test.
#' @noRd
f_test_power <- function(patterns, covariance, df, level) {
  shift <- min(colSums(patterns * solve(covariance, patterns)))
  critical <- stats::qf(level, nrow(patterns), df, lower.tail = FALSE)
  # Far beyond this the power is 1 to all digits, and R's series no longer converges.
  stats::pf(critical, nrow(patterns), df, min(shift, 1e6), lower.tail = FALSE)
}

#' The covariance of the coefficients if a run has variance 1
#' @param terms (`list`) From `power_terms()`.
#' @param observed (`list`) From `observations()`.
#' @param ratio (`numeric(1)`) From `read_variance_ratio()`.
#' @noRd
unit_covariance <- function(terms, observed, ratio) {
  columns <- term_columns(terms, "actual", observed$block)
  if (!is.null(observed$plot)) {
    # Taking this share of each whole plot's mean away leaves independent errors.
    share <- 1 - 1 / sqrt(1 + ratio * tabulate(observed$plot)[observed$plot])
    whiten <- function(own) own - share * (own - within_groups(own, observed$plot))
    blocks <- diag(max(observed$block))[observed$block, , drop = FALSE]
    columns <- qr.resid(qr(whiten(blocks)), whiten(columns))
  }
  if (ncol(columns) > 0) solve(crossprod(columns))
}
