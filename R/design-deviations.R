# What was planned for each run of a design that was not run as planned.

# How a row came to be: as a run of the plan, as one that was made in another block or whole plot,
# as a repeat of one, or as a run that the plan does not have. Saved designs hold these numbers.
run_roles <- c(planned = 1L, moved = 2L, repeated = 3L, further = 4L)

#' The runs as they were planned
#' @param x (`data.frame`)
#' @return A list: the `design`, with the rows of `x` at their planned settings, and by row whether
#'   those are `known`. A run that the plan does not have, and a new category, are as recorded.
#' @noRd
as_planned <- function(x, plan) {
  if (is.null(plan$planned)) {
    return(list(design = x, known = rep(TRUE, nrow(x))))
  }
  places <- sorted_places(x, plan)
  columns <- unclass(x)[names(x)]
  for (f in which(lengths(plan$planned$settings) > 0)) {
    own <- plan$planned$settings[[f]]
    columns[[plan$factors[f]]] <- setting_column(own$values, own$codes[places])
  }
  list(
    design = structure(columns, row.names = .row_names_info(x, 0L), class = "data.frame"),
    known = plan$planned$roles[places] != run_roles[["further"]]
  )
}

#' Each row's place once the rows are sorted by the design's columns
#'
#' The plan lists its facts about rows in that order, so they hold for any order of the table.
#' @param x (`data.frame`)
#' @noRd
sorted_places <- function(x, plan) {
  order(do.call(order, lapply(unname(unclass(x)[design_columns(plan)]), as.double)))
}

#' A factor's column: numbers, or an R factor if the values are labels
#' @param values (`numeric` or `character`)
#' @param codes (`integer`)
#' @noRd
setting_column <- function(values, codes) {
  if (is.numeric(values)) {
    return(values[codes])
  }
  plain <- structure(integer(), levels = values, class = "factor")
  # contr.poly() stops at 95 levels.
  coded_factor(codes, if (length(values) > 95) plain else factor_template(values))
}

#' A column as the `values` that it takes, and each row's position among them in `codes`
#' @param column (`numeric` or `factor`)
#' @noRd
column_codes <- function(column) {
  values <- if (is.factor(column)) levels(column) else sort(unique(column))
  list(values = values, codes = level_codes(column, values))
}

#' Each row's role, among `run_roles`
#' @param x (`data.frame`)
#' @noRd
planned_roles <- function(x, plan) {
  plan$planned$roles[sorted_places(x, plan)] %or% rep(run_roles[["planned"]], nrow(x))
}

#' The plan of a table whose rows may have moved
#'
#' Rows with the same recorded settings sort in the order in which they stand, yet may differ in
#' what was planned. So they are followed by their names and their other columns.
#' @param x,before (`data.frame`) After and before an operation that kept all runs.
#' @noRd
with_rows_followed <- function(plan, x, before) {
  shared <- intersect(names(x), names(before))
  if (!all(design_columns(plan) %in% shared) || nrow(x) != nrow(before)) {
    return(plan)
  }
  columns <- Map(
    function(new, old) if (is.atomic(new) && is.null(dim(new))) c(as.vector(new), as.vector(old)),
    unclass(x)[shared], unclass(before)[shared]
  )
  columns <- columns[lengths(columns) == 2 * nrow(x)]
  origins <- row_origins(c(columns, list(c(rownames(x), rownames(before))))) %or%
    row_origins(columns)
  if (is.null(origins)) {
    return(plan)
  }
  places <- sorted_places(before, plan)[origins][order(sorted_places(x, plan))]
  plan$planned$settings <- lapply(plan$planned$settings, function(own) {
    if (!is.null(own)) list(values = own$values, codes = own$codes[places])
  })
  by_row <- c("roles", "replicates")
  plan$planned[by_row] <- lapply(plan$planned[by_row], `[`, places)
  plan
}

#' For each row of a table, its like in another; `NULL` unless they have the same rows
#' @param columns (`list`) Those of the one, each followed by that of the other.
#' @noRd
row_origins <- function(columns) {
  keys <- matrix(group_numbers(columns), ncol = 2)
  if (identical(sort(keys[, 1]), sort(keys[, 2]))) order(keys[, 2])[order(order(keys[, 1]))]
}
