# What an analysis assumes of how the runs were made: said in a note, or refused.

#' Refuse a table whose factors or strata are a guess that would change the answer
#' @param response (any) If it names a column, that is no longer in doubt.
#' @noRd
check_doubts <- function(plan, response = NULL) {
  if (length(plan$lost_strata) > 0) {
    refuse(
      "input", "`design` was cut from, or changed in, a design with ", in_words(plan$lost_strata),
      ", and no longer knows them. Keep a failed run with the response NA, or record what ",
      "happened in the sheet and use read_design(deviations = \"keep\"). Or number those groups ",
      "of runs in a column, and name it in `whole.plots` of as_fracdesign()."
    )
  }
  doubts <- setdiff(plan$doubts, if (is.character(response)) response)
  if (length(doubts) > 0) {
    refuse(
      "input", "The table does not settle what ", in_words(quoted(doubts)),
      if (length(doubts) > 1) " are" else " is", ": a factor, a response, or a group of runs. ",
      "Name the `factors`, and any `blocks` or `whole.plots`, in as_fracdesign()."
    )
  }
}

#' What the tests assume of a table that has not said how it was run
#' @param design (`fracdesign`)
#' @noRd
describe_randomisation <- function(design, plan) {
  if (!isTRUE(plan$imported)) {
    return(NULL)
  }
  suspects <- undeclared_strata(design, plan)
  if (is.null(plan$plot_name)) {
    return(paste0(
      "The runs are taken as fully randomised",
      if (!is.null(plan$block_name)) paste(" within", plan$block_name),
      "; for a split plot or repeated measurements the tests are wrong without `whole.plots`",
      if (length(suspects) > 0) paste0(", which ", in_words(suspects, "or"), " may be"), "."
    ))
  }
  if (length(suspects) > 0) {
    caution(
      "stratum", in_words(suspects), " seems to split the whole plots again. These tests know of ",
      "two strata only, and are too bold for the factors set there. Use lmerTest::lmer()."
    )
  }
  NULL
}

#' The further columns that cut the runs into equal groups, each with one setting of some factor
#' @param design (`fracdesign`)
#' @noRd
undeclared_strata <- function(design, plan) {
  varying <- unclass(design)[setdiff(plan$factors, plan$factors[whole_plot_factors(design, plan)])]
  holds_a_factor <- function(column) {
    if (!is_complete(column)) {
      return(FALSE)
    }
    group <- group_numbers(c(list(column), unclass(design)[plan$plot_name]))
    diff(range(tabulate(group))) <= 1 && 2 * max(group) <= length(group) &&
      sum(vapply(varying, is_constant_in, NA, group)) %in% seq_len(length(varying) - 1)
  }
  names(Filter(holds_a_factor, unclass(design)[setdiff(names(design), design_columns(plan))]))
}

#' The factors that the run order shows to be hardly ever reset, and whose tests ignore that
#' @param design (`fracdesign`)
#' @noRd
describe_resets <- function(design, plan) {
  position <- run_positions(design, plan)
  ordered <- !is.null(plan$ordering) || !is.null(attr(position, "column"))
  if (!ordered || nrow(design) < 12 || !is.null(error_plots(design, plan))) {
    return(NULL)
  }
  changes <- vapply(unclass(design)[plan$factors], function(column) {
    sum(diff(as.numeric(column)[order(position)]) != 0)
  }, 0L)
  seldom <- plan$factors[changes <= 2]
  if (length(seldom) > 0) {
    paste0(
      "In run order, ", in_words(seldom), " changed at most twice. Unless each run was set up ",
      "afresh, such a factor's test is too bold: name it in `whole.plots` of as_fracdesign()."
    )
  }
}

#' When each run was made: by a `column` such as RunOrder, else by its row
#' @param design (`fracdesign`)
#' @noRd
run_positions <- function(design, plan) {
  others <- setdiff(names(design), design_columns(plan))
  usable <- function(name) {
    is.numeric(design[[name]]) && is_complete(design[[name]]) && !anyDuplicated(design[[name]])
  }
  column <- Find(usable, others[has_role(others, "order")])
  if (is.null(column)) seq_len(nrow(design)) else structure(design[[column]], column = column)
}
