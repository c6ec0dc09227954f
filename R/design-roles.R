# What each column of a plain table is: a factor, a stratum, a response or bookkeeping.

#' The roles of a table's columns
#' @param frame (`data.frame`)
#' @param given (`list`) What the user said of `factors`, `blocks`, `whole.plots` and `response`;
#'   `has_results`, if the responses are not in the table; `has_strata`, if there are no others.
#' @param name (`character(1)`) The argument, for messages.
#' @return The names of the `factors`, `blocks`, `plots`, `responses` and `bookkeeping`; the
#'   `doubts`, which the rules do not settle; and what is `restated`, from `find_restatements()`.
#' @noRd
find_roles <- function(frame, given, name) {
  factors <- check_columns(given$factors, "factors", setdiff(names(frame), given$blocks))
  shares <- check_columns(given$mixture, "mixture", setdiff(names(frame), given$blocks))
  if (!is.null(factors)) factors <- union(setdiff(shares, factors), factors)
  strata <- if (!is.null(given$strata)) read_table_strata(given$strata, names(frame))
  for (own in unlist(strata)) check_settings(frame[[own]], own)
  labels <- if (!is.null(strata)) group_labels(frame, strata, given)
  open <- setdiff(names(frame), c(factors, shares, given$response, given$whole.plots, labels))
  if (isTRUE(given$has_strata)) open <- NULL
  named <- if (is.null(strata)) open
  roles <- list(blocks = find_blocks(frame, given$blocks, named), strata = strata, labels = labels)
  roles$mixture <- shares
  open <- setdiff(open, roles$blocks)
  roles$plots <- check_columns(given$whole.plots, "whole.plots", names(frame)) %or%
    Filter(function(own) groups_within(frame, own, roles$blocks), named[has_role(named, "plots")])
  for (own in c(roles$blocks, roles$plots)) check_settings(frame[[own]], own)
  open <- setdiff(open, roles$plots)
  roles$bookkeeping <- open[vapply(open, function(own) {
    # Where the strata are declared, a field's other rows and columns are only its map.
    is_bookkeeping(frame[[own]], own) ||
      (!is.null(strata) && has_role(own, "positions") && !own %in% unlist(strata))
  }, NA)]
  open <- setdiff(open, roles$bookkeeping)
  guess <- list(factors = factors)
  if (is.null(factors)) {
    roles$restated <- find_restatements(frame, open)
    open <- setdiff(open, names(roles$restated))
    if (!is.null(shares)) open <- intersect(names(frame), c(open, shares))
    guess <- guess_factors(frame, open, given, roles$blocks)
    held <- c(setdiff(unlist(strata), labels), shares)
    guess$factors <- intersect(
      names(frame), c(with_whole_plot_factors(frame, guess$factors, roles), held)
    )
    guess$doubts <- setdiff(guess$doubts, held)
    if (length(guess$factors) == 0) refuse_no_factors(frame, open, given, name)
  }
  check_factor_columns(frame, guess$factors, name)
  roles$responses <- intersect(names(frame), c(given$response, setdiff(open, guess$factors)))
  c(guess, roles)
}

#' Names of columns that the user gave, or `NULL`
#' @param value (any)
#' @param argument (`character(1)`)
#' @param columns (`character`) Those that may be named.
#' @noRd
check_columns <- function(value, argument, columns) {
  valid <- is.character(value) && length(value) > 0 && all(value %in% columns)
  if (!is.null(value) && (!valid || anyDuplicated(value))) {
    refuse_argument(argument, value, "different names of columns: ", in_words(columns))
  }
  value
}

#' The columns that make the blocks. Replicates count, since blocks may be numbered afresh in each.
#' @param frame (`data.frame`)
#' @param blocks (`character` or `NULL`) As the user gave them.
#' @param open (`character`) The columns without a role so far.
#' @noRd
find_blocks <- function(frame, blocks, open) {
  if (!is.null(blocks)) {
    return(check_columns(blocks, "blocks", names(frame)))
  }
  declared <- intersect(attr(frame, "design.info")$block.name, open)
  if (length(declared) > 0) {
    return(declared)
  }
  named <- c(open[has_role(open, "replicates")], open[has_role(open, "blocks")])
  Filter(function(own) groups_runs(frame[[own]]), named)
}

#' Does a column put the runs into groups, rather than into one or each into its own?
#' @param column (any)
#' @noRd
groups_runs <- function(column) {
  is.atomic(column) && !length(unique(column)) %in% c(1, length(column))
}

#' The same within the blocks, where a field trial numbers its single plots afresh
#' @param frame (`data.frame`)
#' @param column (`character(1)`)
#' @param blocks (`character` or `NULL`)
#' @noRd
groups_within <- function(frame, column, blocks) {
  groups_runs(frame[[column]]) && groups_runs(group_numbers(unclass(frame)[c(blocks, column)]))
}

#' A column in `whole.plots` is itself a factor if no other factor tells the whole plots apart
#' @param frame (`data.frame`)
#' @param factors (`character`) Guessed among the other columns.
#' @param roles (`list`) So far.
#' @noRd
with_whole_plot_factors <- function(frame, factors, roles) {
  if (length(roles$plots) == 0) {
    return(factors)
  }
  plot <- group_numbers(unclass(frame)[c(roles$blocks, roles$plots)])
  if (any(vapply(unclass(frame)[factors], is_constant_in, NA, plot))) {
    return(factors)
  }
  labels <- has_role(roles$plots, "plots") | has_role(roles$plots, "replicates") |
    has_role(roles$plots, "blocks") | roles$plots %in% roles$blocks
  intersect(names(frame), c(factors, roles$plots[!labels]))
}

#' Refuse a table in which nothing keeps to levels
#' @param frame (`data.frame`)
#' @param open (`character`) The columns without another role.
#' @param given (`list`) As for `find_roles()`.
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
refuse_no_factors <- function(frame, open, given, name) {
  if (length(open) == 0) open <- setdiff(names(frame), given$response)
  if (is.null(given$response) && length(open) > 1) open <- open[-length(open)]
  refuse(
    "input", "`", name, "` has no column that looks like a factor, with a few levels.",
    if (length(open) > 0) c(" Name the factors, as in:", import_call(name, factors = open))
  )
}

#' Refuse factors that are too many, or without a setting in some run
#' @param frame (`data.frame`)
#' @param factors (`character`)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
check_factor_columns <- function(frame, factors, name) {
  check_nfactors(length(factors), paste0("ncol(", name, ")"))
  for (factor in factors) {
    if (length(unique(tidy_settings(check_settings(frame[[factor]], factor)))) < 2) {
      refuse("input", "The column ", quoted(factor), " never changes. Remove it: it is no factor.")
    }
  }
}

#' Refuse a column that does not give each run one setting
#' @param column (any)
#' @param name (`character(1)`)
#' @noRd
check_settings <- function(column, name) {
  if (!is.atomic(column) || is.raw(column) || !is.null(dim(column))) {
    refuse("input", "The column ", quoted(name), " must hold one plain value for each run.")
  }
  empty <- is.na(column) | if (is.numeric(column)) is.infinite(column) else column %in% ""
  if (any(empty)) {
    refuse(
      "input", "The column ", quoted(name), " has no value in row ", which(empty)[1],
      ". Fill it in, or leave the column out if it is not a factor."
    )
  }
  column
}

#' What was taken for what, in a sentence; `NULL` if nothing was guessed
#' @param roles (`list`) From `find_roles()`.
#' @param given (`list`) What the user said of `factors`, `blocks`, `whole.plots` and `response`;
#'   `has_results`, if the responses are not in the table; `has_strata`, if there are no others.
#' @noRd
describe_roles <- function(roles, given) {
  restated <- sprintf(
    c("%s (which is %s, coded)", "%s (a label for %s)")[pmin(lengths(roles$restated), 2)],
    names(roles$restated), vapply(roles$restated, toString, "")
  )
  taken <- list(
    factors = if (is.null(given$factors)) roles$factors,
    blocks = if (is.null(given$blocks)) roles$blocks,
    `whole plots` = if (is.null(given$whole.plots)) roles$plots,
    `groups of runs` = if (is.null(given$factors)) roles$labels,
    responses = if (is.null(given$factors)) roles$responses,
    bookkeeping = if (is.null(given$factors)) c(roles$bookkeeping, restated)
  )
  taken <- Filter(length, taken)
  if (length(taken) > 0) {
    paste0(
      "Taken for ", paste0(names(taken), ": ", vapply(taken, in_words, ""), collapse = "; for "),
      ". Say otherwise with `factors`",
      if (is.null(given$strata)) ", `blocks` or `whole.plots`", " in as_fracdesign()."
    )
  }
}

#' The columns of `strata` that only number groups, and so are no factors
#'
#' A column is a factor if it is named as one. Otherwise it numbers groups if it has a stratum's
#' usual name, if it stands by itself above others or across them, or if some other factor is
#' constant in its groups and not in those of the strata above.
#' @param frame (`data.frame`)
#' @param terms (`list`) From `read_table_strata()`.
#' @param given (`list`) As for `find_roles()`.
#' @noRd
group_labels <- function(frame, terms, given) {
  columns <- unique(unlist(terms))
  if (!is.null(given$factors)) {
    return(setdiff(columns, given$factors))
  }
  others <- unclass(frame)[setdiff(names(frame), c(columns, given$response))]
  others <- others[!has_role(names(others), "positions")]
  others <- Filter(function(own) is_complete(own) && !looks_like_response(own), others)
  constant <- function(term) {
    group <- group_numbers(c(list(integer(nrow(frame))), unclass(frame)[term]))
    vapply(others, is_constant_in, NA, group) & anyDuplicated(group) > 0
  }
  Filter(function(column) {
    term <- Find(function(own) column %in% own, terms)
    roles <- c("blocks", "replicates", "plots", "samples", "batches")
    usual <- any(vapply(roles, has_role, NA, names = column))
    usual || length(term) == 1 || any(constant(term) & !constant(setdiff(term, column)))
  }, columns)
}
