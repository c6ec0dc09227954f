# The effects of a balanced two-level fraction, by the Walsh transform.

#' One effect from each set of aliases: a required interaction if there is one, else the shortest
#' @param plan (`list`) Of a regular two-level design.
#' @param order (`numeric(1)`)
#' @return As from `list_effects()`, with `aliases`; `confounded` means with blocks or whole plots.
#' @noRd
model_effects <- function(plan, order) {
  fraction <- plan$fraction
  if (!is.null(plan$whole_plots)) fraction$block_words <- plan$whole_plots$words
  effects <- list_effects(fraction, plan$factors, order)
  effects <- effects[effects$point != 0, ]
  required <- effects$effect %in% format_pairs(required_pairs(plan), plan$factors)
  ranked <- order(effects$order, !required)
  first <- sort(ranked[!duplicated(effects$point[ranked])])
  effects$aliases <- ""
  for (set in alias_sets(effects)) {
    own <- set[set %in% first]
    others <- signed_effects(effects[setdiff(set, own), ], effects$sign[own])
    effects$aliases[own] <- paste(others, collapse = " = ")
  }
  effects[first, ]
}

#' The coefficients of some effects, and what they add to each run
#' @param effects (`data.frame`) From `model_effects()`.
#' @param runs (`integer`) Each row's run, all equally often; `NA` outside the cube.
#' @param y (`numeric`)
#' @param nbasic (`integer(1)`)
#' @noRd
transform_effects <- function(effects, runs, y, nbasic) {
  cube <- which(!is.na(runs))
  totals <- colSums(matrix((y[cube] - mean(y[cube]))[order(runs[cube])], ncol = 2^nbasic))
  contrasts <- cpp_walsh_transform(totals)[effects$point + 1L] / length(cube)
  # Rounding error must not pass for an effect when the response has no noise.
  contrasts[abs(contrasts) < 1e-14 * max(abs(y))] <- 0
  fitted <- cpp_walsh_transform(replace(numeric(2^nbasic), effects$point + 1L, contrasts))
  coefficient <- contrasts * effects$sign
  list(
    effects = list2DF(list(
      effect = effects$effect, estimate = 2 * coefficient, coefficient = coefficient,
      sum_sq = length(cube) * coefficient^2, df = rep(1L, nrow(effects)),
      aliases = effects$aliases
    )),
    fitted = replace(fitted[runs + 1L], is.na(runs), 0)
  )
}

#' Each row's group mean
#' @param values (`numeric`)
#' @param group (`integer`) From 1, without gaps.
#' @noRd
group_means <- function(values, group) (rowsum(values, group)[, 1] / tabulate(group))[group]

#' The effects of a regular two-level design, and the error in each stratum
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param y (`numeric`) Without `NA`.
#' @param order (`integer(1)`)
#' @return As from `fit_by_least_squares()`, without a `model`.
#' @noRd
fit_by_transform <- function(design, plan, y, order) {
  rows <- analysis_rows(design, plan, y)
  model <- model_effects(plan, order)
  fit <- transform_effects(model, rows$run, rows$y, plan$fraction$nbasic)
  effects <- fit$effects
  split <- !is.null(plan$whole_plots)
  inner <- if (split) "subplots" else "runs"
  effects$stratum <- ifelse(model$confounded, if (split) "whole plots" else "blocks", inner)
  if (!split) effects[model$confounded, c("estimate", "coefficient", "sum_sq")] <- NA

  left <- rows$y - fit$fitted
  between <- group_means(left, rows$group)
  within <- left - between
  if (anyNA(rows$run)) {
    curvature <- fit_curvature(within, rows)
    within <- curvature$residuals
    effects <- rbind(effects, curvature$effect)
  }
  counted <- !is.na(rows$run) | rows$repeats == 1
  errors <- list2DF(list(
    stratum = inner,
    df = sum(counted) - max(rows$group) - sum(effects$stratum == inner) + (!all(counted)),
    sum_sq = if (all(counted)) sum(within^2) else residual_in_cube(left, rows)
  ))
  if (split) {
    df <- max(rows$group) - 1 - sum(model$confounded)
    errors <- rbind(
      list(stratum = "whole plots", df = df, sum_sq = sum((between - mean(between))^2)), errors
    )
  }
  main <- match(effects$effect, plan$factors, nomatch = 0)
  effects$direction <- c("", factor_directions(plan))[main + 1]
  list(
    effects = effects, errors = errors, rows = rows$rows[counted], residuals = within[counted],
    cell = if (length(y) > 2^plan$fraction$nbasic) {
      group_numbers(list(rows$run[counted], rows$group[counted]))
    } else {
      seq_along(y)
    }
  )
}

#' Each observation's row, `run`, `group` (block or whole plot) and `y`, repeats averaged
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param y (`numeric`)
#' @noRd
analysis_rows <- function(design, plan, y) {
  run <- runs_of(design, plan)
  group <- whole_plots(design, plan) %or% block_numbers(design, plan)
  repeats <- plan$repeats %or% 1
  if (repeats == 1) {
    return(list(rows = seq_along(y), run = run, group = group, y = y, repeats = 1))
  }
  key <- ifelse(is.na(run), -seq_along(run), run + group * 2^plan$fraction$nbasic)
  unit <- match(key, unique(key))
  first <- !duplicated(unit)
  list(
    rows = which(first), run = run[first], group = group[first], y = group_means(y, unit)[first],
    repeats = repeats
  )
}

#' Repeated centre points cannot be told from new ones, so then the cube alone gives the error
#' @param left (`numeric`) What the effects leave of each observation.
#' @param rows (`list`) From `analysis_rows()`.
#' @noRd
residual_in_cube <- function(left, rows) {
  cube <- !is.na(rows$run)
  sum((left[cube] - group_means(left[cube], rows$group[cube]))^2)
}

#' The cube against the centre, within blocks
#' @param within (`numeric`) The residuals so far.
#' @param rows (`list`) From `analysis_rows()`.
#' @noRd
fit_curvature <- function(within, rows) {
  cube <- as.numeric(!is.na(rows$run))
  contrast <- cube - group_means(cube, rows$group)
  weights <- contrast / sum(contrast^2)
  estimate <- sum(weights * within)
  variance <- sum(weights^2 * ifelse(cube == 1, 1, rows$repeats))
  list(residuals = within - estimate * contrast, effect = list(
    effect = "(Curvature)", estimate = estimate, coefficient = estimate,
    sum_sq = estimate^2 / variance, df = 1L, aliases = "", stratum = "runs"
  ))
}
