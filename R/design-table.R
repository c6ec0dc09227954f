# A design or plain table as level numbers, the form in which most functions read it.

#' Any design or run table, as level numbers
#' @param x (`data.frame` or `matrix`)
#' @param name (`character(1)`) The argument, for messages.
#' @return A list: `frame`; the `factors`; by factor its `levels` and the rows' `codes` from 1;
#'   `block_name` and each row's `block`, both `NULL` without blocks; and the `plan`, if any.
#' @noRd
read_run_table <- function(x, name = "x") {
  frame <- as_frame(x, name)
  plan <- current_plan(frame)
  if (is.null(plan)) {
    table <- read_plain_table(frame, list(factors = doe_factors(x)), name)
    said <- describe_roles(table$roles, list(factors = doe_factors(x)))
    if (length(said) > 0 && !is_plain_array(x, table)) note(said)
    return(with_measured_levels(table))
  }
  columns <- unclass(frame)[plan$factors]
  levels <- Map(function(column, planned) {
    own <- if (is.factor(column)) levels(column) else sort(unique(column))
    # A factor given as c(high, low) keeps that direction.
    if (!is.factor(column) && is.unsorted(planned)) rev(own) else own
  }, columns, plan$levels)
  blocks <- if (!is.null(plan$block_name)) frame[[plan$block_name]]
  list(
    frame = frame, factors = plan$factors, levels = levels,
    codes = Map(level_codes, columns, levels), block_name = plan$block_name, plan = plan,
    block = if (!is.null(blocks)) as.integer(blocks)
  )
}

#' A table without a plan as level numbers, with its columns' `roles` and its factors' `settings`
#' @param frame (`data.frame`)
#' @param given (`list`) What the user said of `factors`, `blocks`, `whole.plots` and `response`;
#'   `has_results`, if the responses are not in the table; `has_strata`, if there are no others.
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
read_plain_table <- function(frame, given, name) {
  roles <- find_roles(frame, given, name)
  settings <- lapply(unclass(frame)[roles$factors], read_settings)
  blocks <- stratum_column(frame, roles$blocks, "Blocks")
  list(
    frame = frame, factors = roles$factors, levels = lapply(settings, `[[`, "levels"),
    codes = lapply(settings, `[[`, "codes"), block_name = names(blocks), plan = NULL,
    block = if (length(blocks) > 0) as.integer(blocks[[1]]), blocks = blocks, roles = roles,
    settings = settings
  )
}

#' Is `x` a matrix of factors alone? Then no roles were guessed, and no note is needed.
#' @param x (`data.frame` or `matrix`)
#' @param table (`list`) From `read_plain_table()`.
#' @noRd
is_plain_array <- function(x, table) is.matrix(x) && ncol(x) == length(table$factors)

#' The table with measured settings rounded to their planned levels
#'
#' Otherwise each measured value would be a level of its own in a word length pattern.
#' @param table (`list`) From `read_plain_table()`.
#' @noRd
with_measured_levels <- function(table) {
  for (f in which(lengths(table$levels) > most_exact_levels)) {
    scores <- table$settings[[f]]$scores
    levels <- if (looks_like_response(scores)) planned_levels(scores %or% 0)
    if (length(levels) > 1) {
      table$levels[[f]] <- levels
      table$codes[[f]] <- nearest_level(scores, levels)
    }
  }
  table
}

#' A run table as a data frame whose columns can be told apart
#' @param x (`data.frame` or `matrix`)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
as_frame <- function(x, name) {
  if (is.matrix(x) && is.atomic(x) && nrow(x) > 1) {
    colnames(x) <- colnames(x) %or% default_names(ncol(x))
    x <- as.data.frame(x)
  }
  if (!is.data.frame(x) || nrow(x) < 2 || ncol(x) < 1) refuse_table(x, name)
  x <- with_lifted_header(x)
  if (anyDuplicated(names(x)) || anyNA(names(x)) || !all(nzchar(names(x)))) {
    refuse("input", "The columns of `", name, "` need names that differ from each other.")
  }
  x
}

#' Refuse what is no run table
#' @param x (any)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
refuse_table <- function(x, name) {
  if (is.character(x) && length(x) == 1) {
    refuse(
      "input", "`", name, "` must be a design or a table, not text. If that is a file, read it ",
      "first: read_design(", quoted(x), ")."
    )
  }
  refuse_argument(name, x, "a design, or a data frame or matrix of two or more runs, one a row")
}

#' The table with only some rows, or with its rows in another order
#' @param table (`list`) From `ordering_table()`.
#' @param rows (`integer`)
#' @noRd
reordered <- function(table, rows) {
  table$codes <- lapply(table$codes, `[`, rows)
  table$group <- table$group[rows]
  if (!is.null(table$block)) table$block <- table$block[rows]
  table
}

#' A Design-Expert worksheet with its real column names; any other table as it is
#'
#' Design-Expert heads its columns in three rows: "Factor 1", then "A:Temp", then the unit.
#' @param frame (`data.frame`) With the first of those for its names, or any other table.
#' @noRd
with_lifted_header <- function(frame) {
  factors <- grepl("^Factor[ .]?[0-9]+$", names(frame))
  row <- function(i) trim_cells(vapply(frame, function(column) as.character(column[i]), ""))
  if (!any(factors) || !all(grepl("^[A-Za-z]'?:", row(1)[factors]))) {
    return(frame)
  }
  header <- ifelse(factors, sub("^[A-Za-z]'?:\\s*", "", row(1)), row(1))
  has_units <- all(is.na(numbers_with(row(2), ".")))
  columns <- lapply(unname(frame), function(column) {
    utils::type.convert(as.character(column[-seq_len(1 + has_units)]), as.is = TRUE)
  })
  list2DF(stats::setNames(columns, ifelse(header %in% c("", NA), names(frame), header)))
}
