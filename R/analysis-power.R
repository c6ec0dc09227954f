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
#'   averaged. With random strata, one for each by name and the runs' last, as in
#'   `c(Wash = 2, Dry = 1, 0.5)`; a single number stands for all. With `WPs`, two numbers without
#'   names are those of a run and of a whole plot.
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
  variances <- read_variances(sd, observed, plan)
  ratio <- variances$ratio
  size <- effect / variances$sd
  terms <- power_terms(model, plan, observed$factors)
  powers <- within_memory(model_powers(terms, observed, ratio, size, level))
  powers$default_power <- default_powers(terms, design, observed, ratio, size, level)
  structure(powers, class = c("fracdesign_power", "data.frame"), own_model = !is.null(model))
}

#' The table with the models that its two powers assume
#' @param x (`fracdesign_power`)
#' @param ... (any) Passed on to [print.data.frame()].
#' @export
#' @noRd
print.fracdesign_power <- function(x, ...) {
  print(as.data.frame(x), ...)
  model <- if (isTRUE(attr(x, "own_model"))) {
    "your `model`"
  } else {
    "the main effects and any required interactions"
  }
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
#' @param ratio (`numeric`) From `read_variances()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
model_powers <- function(terms, observed, ratio, size, level) {
  check_model_size(length(observed$y), sum(term_widths(terms)))
  chosen <- separate_terms(terms, observed$fixed)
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

#' The `sd` of a run, and each random stratum's variance as a `ratio` to that of a run
#' @param sd (any) The argument.
#' @param observed (`list`) From `observations()`.
#' @noRd
read_variances <- function(sd, observed, plan) {
  labels <- names(observed$strata$random)
  if (!isTRUE(plan$declared) && length(labels) > 0) labels <- plan$plot_name %or% "WholePlot"
  # The cells of crossed strata vary no more than their runs, unless the user says so.
  needed <- labels[!labels %in% cell_labels(plan)]
  if (!is.numeric(sd) || length(sd) == 0 || !all(is.finite(sd) & sd >= 0)) refuse_sd(sd, needed)
  if (is.null(names(sd)) && length(sd) == 2 && !isTRUE(plan$declared)) sd <- rev(sd)
  run <- if ("runs" %in% setdiff(names(sd), labels)) match("runs", names(sd)) else length(sd)
  given <- sd[-run]
  if (length(given) == 0 && length(needed) > 0) {
    note(
      if (length(needed) > 1) "Each of ", in_words(needed),
      " is taken to vary as much as the runs; `sd` takes a number for each."
    )
    given <- rep(sd, length(needed))
  }
  if (is.null(names(given)) || length(sd) == 1) names(given) <- needed[seq_along(given)]
  valid <- sd[run] > 0 && length(given) <= length(labels) && !anyDuplicated(names(given)) &&
    all(names(given) %in% labels) &&
    all(needed %in% names(given))
  if (!valid) refuse_sd(sd, needed)
  list(sd = sd[[run]], ratio = replace((given[labels] / sd[[run]])^2, !labels %in% names(given), 0))
}

#' The labels of the strata that are the cells of crossed ones
#' @noRd
cell_labels <- function(plan) {
  cells <- Filter(function(own) length(own$columns) > 1, plan$strata)
  vapply(cells, function(own) paste(plan$strata_names[own$columns], collapse = ":"), "")
}

#' Refuse the argument `sd`
#' @param sd (any)
#' @param labels (`character`) The random strata.
#' @noRd
refuse_sd <- function(sd, labels) {
  refuse_argument("sd", sd, "one positive number", if (length(labels) > 0) {
    paste0(
      ", or one for each random stratum and the runs' last: c(",
      paste0(labels, " = 2, ", collapse = ""), "1)"
    )
  })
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
#' @param ratio (`numeric`) From `read_variances()`.
#' @param size (`numeric(1)`) The effect in standard deviations of a run.
#' @param level (`numeric(1)`)
#' @noRd
term_powers <- function(terms, observed, ratio, size, level) {
  covariance <- unit_covariance(terms, observed, ratio)
  owner <- rep(seq_along(terms), term_widths(terms))
  df <- error_df(terms, observed)
  error <- unname(df[term_strata(terms, observed)])
  power <- vapply(seq_along(terms), function(i) {
    if (error[i] == 0 || isTRUE(terms[[i]]$partial)) {
      return(NA_real_)
    }
    f_test_power(
      terms[[i]]$patterns * size / 2, covariance[owner == i, owner == i], error[i], level
    )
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
#' @param ratio (`numeric`) From `read_variances()`.
#' @noRd
unit_covariance <- function(terms, observed, ratio) {
  columns <- term_columns(terms, "actual", observed$fixed)
  if (!is.null(observed$plot)) {
    whiten <- whitening(observed$strata$random, ratio)
    blocks <- group_indicators(observed$fixed)
    columns <- qr.resid(qr(whiten(blocks)), whiten(columns))
  }
  if (ncol(columns) > 0) solve(crossprod(columns))
}

#' A function that turns columns into ones whose errors are independent
#' @param random (`list`) Each random stratum's groups.
#' @param ratio (`numeric`) Their variances over a run's.
#' @noRd
whitening <- function(random, ratio) {
  if (length(random) == 1) {
    # Taking this share of each group's mean away does it.
    group <- random[[1]]
    share <- 1 - 1 / sqrt(1 + ratio * tabulate(group)[group])
    return(function(columns) columns - share * (columns - within_groups(columns, group)))
  }
  groups <- do.call(
    cbind, Map(function(group, own) sqrt(own) * group_indicators(group), random, ratio)
  )
  parts <- svd(groups, nv = 0)
  share <- 1 - 1 / sqrt(1 + parts$d^2)
  function(columns) columns - parts$u %*% (share * crossprod(parts$u, columns))
}
