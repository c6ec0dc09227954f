# What a model is fitted to: one observation for each run that has a response.

#' The observations of a design, with repeated measurements averaged
#' @param design (`fracdesign`)
#' @param y (`numeric`) By row, perhaps with `NA`; by default all runs count.
#' @return A list: each observation's first `rows`, `y` and whether it is `central`; the `factors`,
#'   as from `with_contrasts()`; and the `strata`, from `design_strata()`. Those are also given as
#'   the `fixed` grouping and the `sweeps` of the random ones, and as the cells in which all fixed
#'   ones meet (`block`) and all of them (`plot`, or `NULL` if none is random).
#' @noRd
observations <- function(design, plan, y = numeric(nrow(design))) {
  seen <- which(!is.na(y))
  run <- group_numbers(list(measured_runs(design, plan)[seen]))
  rows <- seen[!duplicated(run)]
  averaged <- function(values) unname(rowsum(values[seen], run)[, 1]) / tabulate(run)
  factors <- lapply(model_factors(design, plan), function(own) {
    missed <- own$type == "numeric" && !identical(own$actual, own$planned)
    actual <- if (missed) averaged(own$actual) else own$actual[rows]
    replace(own, c("actual", "planned"), list(actual, own$planned[rows]))
  })
  strata <- design_strata(design, plan, rows)
  cells <- function(groups) group_numbers(c(list(integer(length(rows))), groups))
  list(
    rows = rows, y = averaged(y), central = centre_points(design, plan)[rows],
    factors = with_contrasts(factors), strata = strata, block = cells(strata$fixed),
    plot = if (length(strata$random) > 0) cells(c(strata$fixed, strata$random)),
    fixed = new_grouping(strata$fixed, length(rows)),
    sweeps = stratum_sweeps(strata$fixed, strata$random)
  )
}

#' Each observation's number among the different planned runs of all blocks
#' @param observed (`list`) From `observations()`.
#' @noRd
planned_cells <- function(observed) {
  group_numbers(c(list(observed$block), lapply(observed$factors, `[[`, "planned")))
}

#' The observations, with only the first of those that a block has at the same planned settings
#' @param observed (`list`) From `observations()`.
#' @noRd
distinct_runs <- function(observed) {
  first <- !duplicated(planned_cells(observed))
  if (all(first)) {
    return(observed)
  }
  by_run <- c("rows", "y", "block", "central")
  factors <- lapply(observed$factors, function(own) {
    own[c("actual", "planned")] <- list(own$actual[first], own$planned[first])
    own[names(own) != "contrasts"]
  })
  c(
    lapply(observed[by_run], `[`, first),
    list(factors = with_contrasts(factors), fixed = grouping_rows(observed$fixed, first))
  )
}

#' Say that repeated measurements were averaged
#' @noRd
note_averaging <- function(plan) {
  if (isTRUE(plan$repeats > 1)) {
    note("The ", plan$repeats, " repeated measurements of each run were averaged.")
  }
}

#' Warn of missing responses
#' @param y (`numeric`)
#' @noRd
warn_of_missing <- function(y) {
  if (anyNA(y)) {
    caution(
      "missing", "`response` is missing in ", describe_runs(which(is.na(y))),
      ". The effects come from the other runs, and are no longer independent."
    )
  }
}

#' Each observation's cell: the runs of one block or whole plot that have the same settings
#' @param observed (`list`) From `observations()`.
#' @noRd
repeat_cells <- function(observed) {
  settings <- lapply(observed$factors, `[[`, "actual")
  group_numbers(c(list(observed$plot %or% observed$block), settings))
}

#' Does the lowest stratum's error hold more than the differences between repeats?
#' @param df (`numeric`) Of the error in each stratum.
#' @param cell (`integer`) From `repeat_cells()`.
#' @noRd
has_lack_of_fit <- function(df, cell) df[[length(df)]] > length(cell) - max(cell)

#' The error split into lack of fit and the pure error between repeats; `NULL` unless it has both
#' @param residuals (`numeric`) Within blocks or whole plots.
#' @param df (`numeric(1)`) Theirs.
#' @param cell (`integer`) From `repeat_cells()`.
#' @noRd
split_error <- function(residuals, df, cell) {
  pure_df <- length(cell) - max(cell)
  if (pure_df == 0 || pure_df >= df || all(residuals == 0)) {
    return(NULL)
  }
  pure <- sum(within_groups(cbind(residuals), cell)^2)
  sum_sq <- c(max(sum(residuals^2) - pure, 0), pure)
  ratio <- sum_sq[1] / (df - pure_df) / (pure / pure_df)
  data.frame(
    source = c("lack of fit", "pure error"), df = c(df - pure_df, pure_df), sum_sq = sum_sq,
    statistic = c(ratio, NA),
    p_value = c(stats::pf(ratio, df - pure_df, pure_df, lower.tail = FALSE), NA)
  )
}

#' That split in a sentence
#' @param split (`data.frame` or `NULL`) From `split_error()`.
#' @noRd
describe_lack_of_fit <- function(split) {
  if (!is.null(split)) {
    paste0(
      "Lack of fit: F = ", signif(split$statistic[1], 3), " on ", split$df[1], " and ", split$df[2],
      " degrees of freedom, p = ", signif(split$p_value[1], 2),
      ", against a pure error of standard deviation ",
      signif(sqrt(split$sum_sq[2] / split$df[2]), 3), "."
    )
  }
}
