# The precision that a run table loses by not being orthogonal.

#' How precisely some runs estimate the main effects and the required interactions, after blocks
#' @param codes (`matrix`) Level numbers from 1, with a row for each run.
#' @param nlevels (`integer`) By factor.
#' @param required (`matrix`) Two rows of factor positions.
#' @param block (`integer` or `list`) The fixed strata, as for `within_groups()`.
#' @param by_term (`logical(1)`) Also judge each term?
#' @return A list of the model's `rank` and its D-`efficiency`, which is 1 only if orthogonal.
#'   With `by_term` and full rank, also each term's variance `inflation`, and their `correlations`
#'   in the upper triangle of a matrix.
#' @noRd
precision_of <- function(codes, nlevels, required, block, by_term = FALSE) {
  mains <- contrasts_by_factor(codes, nlevels)
  products <- Map(product_terms, mains[required[1, ]], mains[required[2, ]])
  model <- do.call(cbind, c(mains, products))
  cpp_precision(within_groups(model, block), term_df(nlevels, required), by_term)
}

#' Each factor's contrasts, run by run
#' @param codes (`matrix`) Level numbers from 1, with a row for each run.
#' @param nlevels (`integer`)
#' @noRd
contrasts_by_factor <- function(codes, nlevels) {
  counts <- unique(nlevels)
  contrasts <- lapply(counts, unit_contrasts)[match(nlevels, counts)]
  lapply(seq_along(nlevels), function(j) contrasts[[j]][codes[, j], , drop = FALSE])
}

#' Orthogonal contrasts of mean square 1. Nothing that is reported depends on which they are.
#' @param nlevels (`integer(1)`)
#' @noRd
unit_contrasts <- function(nlevels) {
  steps <- seq_len(nlevels - 1)
  stats::contr.helmert(nlevels) * rep(sqrt(nlevels / steps / (steps + 1)), each = nlevels)
}

#' The degrees of freedom of each main effect, then of each required interaction
#' @param nlevels (`integer`)
#' @param required (`matrix`) Two rows of factor positions.
#' @noRd
term_df <- function(nlevels, required) {
  unname(c(nlevels - 1, (nlevels[required[1, ]] - 1) * (nlevels[required[2, ]] - 1)))
}

#' The runs of a design as the model sees them: no centre points, and one row for repeats
#' @param x (`fracdesign`)
#' @param made (`logical`) The rows that count.
#' @return A list of the arguments of `precision_of()`, each run's whole `plot` or `NULL`, which
#'   `rows` those are, and how many runs are `left_out` for being centre or axial points.
#' @noRd
planned_runs <- function(x, plan, made = TRUE) {
  settings <- unclass(as_planned(x, plan)$design)[plan$factors]
  codes <- matrix(nrow = nrow(x), unlist(use.names = FALSE, Map(function(column, levels, recorded) {
    if (is.numeric(recorded)) column <- column_numbers(column)
    # A setting as it was measured counts for the level that it was meant to be.
    measured <- is.numeric(column) && is.null(plan$alpha)
    if (measured) nearest_level(column, levels) else level_codes(column, levels)
  }, settings, plan$levels, unclass(x)[plan$factors])))
  plot <- whole_plots(x, plan)
  # The rows may have been reordered, so repeats are recognised by their settings.
  alike <- group_numbers(
    c(list(block_numbers(x, plan), plot %or% 1L), unclass(x)[plan$strata_names], settings)
  )
  turn <- stats::ave(rep_len(+made, nrow(x)), alike, FUN = cumsum)
  first <- made & (turn - 1) %% (plan$repeats %or% 1) == 0
  rows <- first & !is.na(rowSums(codes)) & !centre_points(x, plan)
  list(
    codes = codes[rows, , drop = FALSE], nlevels = lengths(plan$levels),
    required = required_pairs(plan), block = fixed_grouping(x, plan, rows), rows = rows,
    plot = if (!is.null(plot)) group_numbers(list(plot[rows])), rows = rows,
    left_out = sum(first) - sum(rows)
  )
}

#' A design's efficiency, variance inflation and degrees of freedom for error
#' @param x (`fracdesign`)
#' @return As from `precision_of()`, with the terms' names and `error_df`: that of the runs, and
#'   before it those of any random strata. Also what is `unbalanced` in those.
#' @noRd
design_precision <- function(x, plan) {
  runs <- planned_runs(x, plan)
  found <- precision_of(runs$codes, runs$nlevels, runs$required, runs$block, by_term = TRUE)
  if (!is.null(found$inflation)) {
    names(found$inflation) <- c(plan$factors, format_pairs(runs$required, plan$factors))
  }
  # One centre point goes to the test of curvature.
  strata <- design_strata(x, replace(plan, "hard", list(NULL)), runs$rows)
  rank_within <- function(group) precision_of(runs$codes, runs$nlevels, runs$required, group)$rank
  sweeps <- stratum_sweeps(strata$fixed, strata$random)
  df <- df_by_stratum(rank_within, c(list(runs$block), sweeps), nrow(runs$codes))
  df[length(df)] <- df[length(df)] + max(runs$left_out - 1, 0)
  if (length(sweeps) > 0) {
    names(df) <- c(sub("whole plots", "whole_plots", names(strata$random)), "runs")
  }
  found$error_df <- df
  if (isTRUE(plan$declared)) found$unbalanced <- unbalanced_term(runs, strata, plan)
  found
}

#' The first term that is neither held by a declared stratum nor balanced in its groups, in words
#'
#' The efficiency does not show it, since it takes no account of random strata.
#' @param runs (`list`) From `planned_runs()`.
#' @param strata (`list`) From `design_strata()`.
#' @noRd
unbalanced_term <- function(runs, strata, plan) {
  mains <- contrasts_by_factor(runs$codes, runs$nlevels)
  terms <- c(mains, Map(product_terms, mains[runs$required[1, ]], mains[runs$required[2, ]]))
  members <- c(as.list(seq_along(mains)), matrix_columns(runs$required))
  labels <- c(plan$factors, format_pairs(runs$required, plan$factors))
  for (k in which(names(strata$random) %in% design_columns(plan))) {
    uneven <- vapply(terms, function(own) any(abs(rowsum(own, strata$random[[k]])) > 1e-8), NA)
    uneven <- uneven & !vapply(members, function(own) all(own %in% strata$holds[[k]]), NA)
    if (any(uneven)) {
      return(paste(labels[uneven][1], "is not balanced in each", names(strata$random)[k]))
    }
  }
  NULL
}

#' Is the model of the main effects and required interactions too large to be judged in a second?
#' @param x (`fracdesign`)
#' @noRd
is_beyond_precision <- function(x, plan) {
  nrow(x) * sum(term_df(lengths(plan$levels), required_pairs(plan)))^2 > 2e9
}

#' The D-efficiency at the recorded settings; `NA` if it is too large to compute
#'
#' It is above 1 where settings beyond the planned ones outweigh the loss of balance.
#' @param x (`fracdesign`)
#' @noRd
recorded_efficiency <- function(x, plan) {
  runs <- if (!is_beyond_precision(x, plan)) planned_runs(x, plan)
  if (!any(runs$rows)) {
    return(NA_real_)
  }
  mains <- lapply(model_factors(x, plan), function(own) {
    count <- length(own$scores)
    factor_contrasts(own, own$actual[runs$rows]) * if (count > 2) sqrt(count) else 1
  })
  products <- Map(product_terms, mains[runs$required[1, ]], mains[runs$required[2, ]])
  model <- within_groups(do.call(cbind, c(mains, products)), runs$block)
  cpp_precision(model, term_df(runs$nlevels, runs$required), FALSE)$efficiency
}

#' Is an efficiency 1 but for rounding?
#' @param efficiency (`numeric`)
#' @noRd
is_fully_efficient <- function(efficiency) abs(efficiency - 1) < 1e-11

#' "96.4%". It is rounded down, so that nothing short of orthogonal reads as 100%.
#' @param efficiency (`numeric`)
#' @noRd
percent <- function(efficiency) sprintf("%.1f%%", floor(1000 * efficiency + 1e-8) / 10)

#' The number of clear interactions in an orthogonal design, without listing any
#'
#' A response is made of all terms and the blocks, with coefficients that stand in no simple ratio.
#' An interaction is clear just if its contrasts give its own coefficients back (Freivalds 1977).
#' @param codes (`matrix`) Level numbers from 1, with a row for each run.
#' @param nlevels,block (`integer`) By factor, and by run.
#' @noRd
count_clear <- function(codes, nlevels, block) {
  mains <- do.call(cbind, contrasts_by_factor(codes, nlevels))
  owner <- rep(seq_along(nlevels), nlevels - 1)
  width <- length(owner)
  numbers <- sin(seq_len(width^2 + width + max(block))^2)
  pairs <- outer(owner, owner, "<")
  coefficients <- numbers[seq_len(width^2)] * pairs
  response <- rowSums(mains %*% coefficients * mains) +
    drop(mains %*% numbers[width^2 + seq_len(width)]) + numbers[width^2 + width + block]
  missed <- abs(crossprod(mains, response * mains) / nrow(mains) - coefficients) > 1e-9
  aliased <- rowsum(t(rowsum(+(missed & pairs), owner)), owner) > 0
  as.integer(choose(length(nlevels), 2) - sum(aliased))
}
