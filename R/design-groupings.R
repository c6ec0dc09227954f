# Groups of runs, and groupings whose means are taken out together, such as rows and columns.

#' Several groupings as one. Each function here also takes a plain vector of group numbers.
#' @param groups (`list`) For each, the runs' groups, from 1 without gaps.
#' @param nruns (`integer(1)`)
#' @return Group numbers, if one grouping is nested in all others. Else a list of those that cross,
#'   the one of most groups first, with the `rest`: a basis of what the others add to it.
#' @noRd
new_grouping <- function(groups, nruns) {
  groups <- finest_groups(unname(groups))
  if (length(groups) <= 1) {
    return(if (length(groups) == 1) groups[[1]] else rep(1L, nruns))
  }
  others <- within_groups(do.call(cbind, lapply(groups[-1], group_indicators)), groups[[1]])
  structure(groups, rest = span_of(others, 1))
}

#' The groupings that no other one is nested in, by falling number of groups
#' @param groups (`list`)
#' @noRd
finest_groups <- function(groups) {
  kept <- groups[0]
  for (i in order(-vapply(groups, max, 0))) {
    if (!any(vapply(kept, is_constant_in, NA, column = groups[[i]]))) kept <- c(kept, groups[i])
  }
  kept
}

#' A grouping on some of its runs
#' @param grouping (`integer` or `list`) From `new_grouping()`.
#' @param rows (`integer` or `logical`)
#' @noRd
grouping_rows <- function(grouping, rows) {
  groups <- lapply(if (is.list(grouping)) grouping else list(grouping), function(own) {
    group_numbers(list(own[rows]))
  })
  new_grouping(groups, length(groups[[1]]))
}

#' Columns less their means in each group
#' @param columns (`matrix`)
#' @param group (`integer` or `list`) From 1, without gaps; or from `new_grouping()`.
#' @noRd
within_groups <- function(columns, group) {
  if (is.list(group)) {
    columns <- within_groups(columns, group[[1]])
    return(columns - attr(group, "rest") %*% crossprod(attr(group, "rest"), columns))
  }
  columns - (rowsum(columns, group) / tabulate(group))[group, , drop = FALSE]
}

#' The parameters that a grouping takes, with the mean
#' @param group (`integer` or `list`) As for `within_groups()`.
#' @noRd
group_rank <- function(group) {
  if (is.list(group)) max(group[[1]]) + ncol(attr(group, "rest")) else max(group)
}

#' Independent columns that span a grouping
#' @param group (`integer` or `list`) As for `within_groups()`.
#' @noRd
group_indicators <- function(group) {
  if (is.list(group)) {
    return(cbind(group_indicators(group[[1]]), attr(group, "rest")))
  }
  outer(group, seq_len(max(group)), `==`) + 0
}

#' For each of some random strata, the grouping of it, those before it and the fixed ones
#'
#' What one of these takes out of a column beyond the one before it lies in that stratum, as in
#' `aov()` with `Error()`.
#' @param fixed,random (`list`) Each stratum's groups.
#' @noRd
stratum_sweeps <- function(fixed, random) {
  lapply(seq_along(random), function(k) {
    new_grouping(c(fixed, random[seq_len(k)]), length(random[[k]]))
  })
}

#' The degrees of freedom that a model leaves for error in each random stratum, and then in the runs
#' @param rank_within (`function`) Of a grouping: the rank of the model's columns within it.
#' @param groupings (`list`) That of the fixed strata, and then `stratum_sweeps()`.
#' @param nruns (`integer(1)`)
#' @noRd
df_by_stratum <- function(rank_within, groupings, nruns) {
  left <- vapply(groupings, function(own) nruns - group_rank(own) - rank_within(own), 0)
  left - c(left[-1], 0)
}

#' Rows that agree in all columns get one number, from 1 in the order in which they occur
#' @param columns (`list`) At least one.
#' @noRd
group_numbers <- function(columns) {
  renumber <- function(values) match(values, unique(values))
  Reduce(
    function(group, codes) renumber(group + (codes - 1) * length(codes)),
    lapply(columns, function(column) renumber(unclass(column)))
  )
}

#' Does a column have one value in each group?
#' @param column (atomic)
#' @param group (`integer`)
#' @noRd
is_constant_in <- function(column, group) all(column == column[match(group, group)])

#' An orthonormal basis of what some columns span
#' @param columns (`matrix`)
#' @param scale (`numeric(1)`) A direction far shorter than this counts as rounding error.
#' @noRd
span_of <- function(columns, scale = sqrt(sum(columns^2))) {
  if (ncol(columns) <= 1) {
    size <- sqrt(sum(columns^2))
    return(if (size > 1e-8 * scale) columns / size else columns[, 0, drop = FALSE])
  }
  parts <- svd(columns, nv = 0)
  parts$u[, parts$d > 1e-8 * scale, drop = FALSE]
}

#' The columns of a matrix, as a list
#' @param codes (`matrix`)
#' @noRd
matrix_columns <- function(codes) lapply(seq_len(ncol(codes)), function(j) codes[, j])
