# What an analysis assumes of how the runs were made: said in a note, or refused.

#' Refuse a table whose factors or strata are a guess that would change the answer
#' @param design (`fracdesign`)
#' @param response (`character(1)` or `NULL`) Its column, which is no longer in doubt.
#' @noRd
check_doubts <- function(design, plan, response = NULL) {
  if (length(plan$lost_strata) > 0) {
    refuse(
      "input", "`design` was cut from, or changed in, a design with ", in_words(plan$lost_strata),
      ", and no longer knows them. Keep a failed run with the response NA, or record what ",
      "happened in the sheet and use read_design(deviations = \"keep\"). Or number those groups ",
      "of runs in a column, and name it in `whole.plots` or `strata` of as_fracdesign()."
    )
  }
  if (isTRUE(plan$imported) && is.null(plan$mixture)) check_no_mixture(design, plan)
  doubts <- intersect(setdiff(plan$doubts, response), names(design))
  if (length(doubts) > 0) refuse_doubts(design, plan, doubts, setdiff(plan$factors, doubts))
}

#' Refuse a table that was saved before mixtures were recorded, and is one
#' @param design (`fracdesign`)
#' @noRd
check_no_mixture <- function(design, plan) {
  mixture <- find_mixture(unclass(design)[plan$factors])
  if (!is.null(mixture)) {
    refuse(
      "input", in_words(quoted(mixture$components)), " add up to ", mixture$total,
      " in every run, so this is a mixture. Analyse it as one:",
      import_call("design", mixture = mixture$components)
    )
  }
}

#' What the tests assume of a table that has not said how it was run
#' @param design (`fracdesign`)
#' @param response (`character(1)` or `NULL`) Its column.
#' @noRd
describe_randomisation <- function(design, plan, response) {
  if (!isTRUE(plan$imported)) {
    return(NULL)
  }
  further <- unclass(design)[setdiff(names(design), c(design_columns(plan), response))]
  further <- Filter(function(column) is_complete(column) && groups_runs(column), further)
  strata <- design_strata(design, plan)
  inner <- setdiff(plan$factors, plan$factors[unlist(strata$holds)])
  if (length(inner) == 0) {
    return(NULL)
  }
  samples <- describe_samples(design, plan, further, inner)
  held <- undeclared_strata(design, plan, further, inner)
  if (length(strata$random) == 0) {
    return(c(paste0(
      "The runs are taken as fully randomised",
      if (length(strata$fixed) > 0) paste(" within", in_words(names(strata$fixed))),
      "; for a split plot or repeated measurements the tests are wrong without `whole.plots`",
      if (length(held) > 0) paste0(". ", in_words(names(held), "or"), " may be the whole plots"),
      "."
    ), samples, describe_batches(plan)))
  }
  if (length(held) > 0) {
    caution(
      "stratum", in_words(names(held)), " seems to split the whole plots again, or to run across ",
      "them in strips. If so, the tests of ", in_words(unique(unlist(held))),
      " are too bold: name it in `strata` of as_fracdesign()."
    )
    return(samples)
  }
  if (isTRUE(plan$declared)) {
    return(samples)
  }
  c(paste0(
    in_words(inner), if (length(inner) > 1) " are" else " is", " taken as randomised run by run ",
    "in each whole plot; if one was set in strips or larger subplots, say so in `strata`."
  ), samples)
}

#' What it means that a column of batches is a factor; `NULL` if none is
#' @noRd
describe_batches <- function(plan) {
  batches <- plan$factors[has_role(plan$factors, "batches")]
  groups <- c(batches, plan$factors[has_role(plan$factors, "samples")])
  others <- setdiff(plan$factors, groups)
  if (length(batches) > 0 && length(others) > 0) {
    first <- call(":", as.name(others[1]), as.name(groups[1]))
    nested <- joined(c(first, lapply(groups[-1], as.name)), "/")
    paste0(
      groups[1], " is taken as the same in all settings of ", in_words(others), ". If it is ",
      "numbered afresh within a factor, that factor's p-value is too small: give as_fracdesign() ",
      "the nesting, as in `strata = ", deparse1(call("~", nested)), "`."
    )
  }
}

#' Warn of a column that numbers samples of one run; in a split plot, note any such repeats
#' @param design (`fracdesign`)
#' @param further (`list`) The columns outside the design that group its runs.
#' @param inner (`character`) The factors that are tested against the runs' own error.
#' @noRd
describe_samples <- function(design, plan, further, inner) {
  if (isTRUE(plan$repeats > 1)) {
    return(NULL)
  }
  named <- plan$factors[has_role(plan$factors, "samples")]
  inner <- setdiff(inner, named)
  if (length(inner) == 0) {
    return(NULL)
  }
  cell <- group_numbers(unclass(design)[setdiff(design_columns(plan), named)])
  if (2 * sum(tabulate(cell) > 1) <= max(cell)) {
    return(NULL)
  }
  numbers_repeats <- function(column) {
    length(unique(column)) == max(tabulate(cell)) &&
      !anyDuplicated(group_numbers(list(cell, column)))
  }
  columns <- c(names(Filter(numbers_repeats, further)), named)
  strata <- design_strata(design, plan)
  split <- length(strata$random) > 0
  if (!split) columns <- columns[has_role(columns, "samples")]
  fixed <- lapply(names(strata$fixed), as.name)
  runs <- joined(c(fixed, joined(c(fixed, lapply(inner, as.name)), ":")), "+")
  risk <- paste0(
    "the tests of ", in_words(inner), " and of any interaction with ",
    if (length(inner) > 1) "them" else "it",
    " are too bold: analyse the samples' means, or name the runs in `strata` of as_fracdesign()",
    if (!split && length(fixed) > 0) paste0(", as in `", deparse1(call("~", runs)), "`"), "."
  )
  if (length(columns) > 0) {
    caution("stratum", in_words(columns), " seems to number samples of one run. If so, ", risk)
  } else if (split || length(fixed) > 1) {
    where <- if (split) "the whole plots" else paste("the cells of", in_words(names(strata$fixed)))
    return(paste0("Settings repeat within ", where, ". If those are samples of one run, ", risk))
  }
  NULL
}

#' By further column that cuts whole plots or blocks into equal groups, the factors set in those
#' @param design (`fracdesign`)
#' @param further (`list`) The columns outside the design that group its runs.
#' @param inner (`character`) The factors that change within whole plots.
#' @noRd
undeclared_strata <- function(design, plan, further, inner) {
  if (length(further) == 0) {
    return(list())
  }
  held_within <- function(column, stratum) {
    group <- group_numbers(c(list(column), unclass(design)[stratum]))
    if (diff(range(tabulate(group))) <= 1 && 2 * max(group) <= length(group)) {
      held <- inner[vapply(unclass(design)[inner], is_constant_in, NA, group)]
      # A column that holds all factors only names the treatments.
      others <- unclass(design)[setdiff(plan$factors, held)]
      if (length(held) > 0 && !all(vapply(others, is_constant_in, NA, group))) held
    }
  }
  # A factor's twin in -1 and 1 is no stratum, but one in 1, 2, 3 may number its trays.
  twins <- coded_twins(lapply(c(unclass(design)[plan$factors], further), read_settings))
  signs <- c(
    Filter(function(own) !are_codes(unique(further[[own]])), names(twins)),
    names(Filter(function(column) is_real_twin(column, unclass(design)[plan$factors]), further))
  )
  Filter(length, lapply(further[setdiff(names(further), signs)], function(column) {
    within <- c(list(plan$plot_name), plan$strata_names, list(plan$block_name))
    Find(length, lapply(within, held_within, column = column))
  }))
}

#' Is a column one of the factors over again, in numbers that are no codes?
#' @param column (atomic)
#' @param factors (`list`) Their columns.
#' @noRd
is_real_twin <- function(column, factors) {
  same <- function(own) identical(group_numbers(list(own)), group_numbers(list(column)))
  is.numeric(column) && !are_codes(unique(column)) && any(vapply(factors, same, NA))
}

#' The factors that the run order shows to be hardly ever reset, and whose tests ignore that
#' @param design (`fracdesign`)
#' @noRd
describe_resets <- function(design, plan) {
  position <- run_positions(design, plan)
  ordered <- !is.null(plan$ordering) || !is.null(attr(position, "column"))
  if (!ordered || nrow(design) < 12 || length(design_strata(design, plan)$random) > 0) {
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
