# Notes and refusals about what was assumed in reading a plain table as a design.

#' Refuse "500" beside "1,000", whose order depends on what the comma means
#' @param settings (`list`) From `read_settings()`.
#' @param name (`character(1)`) The column.
#' @noRd
check_number_marks <- function(settings, name) {
  ambiguous <- if (settings$type == "numeric") attr(level_numbers(settings$levels), "ambiguous")
  if (any(ambiguous) && !all(ambiguous)) {
    refuse(
      "input", "The column ", quoted(name), " has ", quoted(settings$levels[ambiguous][1]),
      ", where the mark may be decimal or may group thousands. Turn the column into numbers."
    )
  }
}

#' The settings that are off their planned levels, in a sentence; `NULL` if there are none
#' @param x (`fracdesign`)
#' @noRd
describe_strays <- function(x, plan) {
  numbers <- which(!vapply(unclass(x)[plan$factors], is.factor, NA))
  strays <- lapply(model_factors(x, plan, numbers), function(own) {
    runs <- which(abs(own$actual - own$planned) > 1e-9)
    if (length(runs) > 0) {
      where <- if (length(runs) > 3) counted(length(runs), "run") else describe_runs(runs)
      paste0(own$name, " is off its levels ", in_words(signif(own$levels, 6)), " in ", where)
    }
  })
  if (length(unlist(strays)) > 0) {
    paste0(paste(unlist(strays), collapse = "; "), ". The settings count as recorded.")
  }
}

#' The centre points' settings, as in "A = 32, B = 152", if they are not half way; else `NULL`
#' @noRd
off_centre <- function(plan) {
  centred <- which(!is.na(plan$centre) & plan$types == "numeric")
  astray <- vapply(centred, function(f) {
    abs(coded_units(plan$centre[f], range(level_numbers(plan$levels[[f]])))) > 2 * rounded_zero
  }, NA)
  if (isTRUE(plan$ncenter > 0) && any(astray)) {
    toString(paste(plan$factors[centred], "=", signif(plan$centre[centred], 6)))
  }
}

#' A sentence on centre points that are off centre; `NULL` if there are none
#' @noRd
describe_centre <- function(plan) {
  at <- off_centre(plan)
  if (!is.null(at)) paste0("The centre points (", at, ") are off centre, and count as recorded.")
}

#' A sentence on the factors that get a square in place of levels; `NULL` if there are none
#' @param x (`fracdesign`)
#' @noRd
describe_free <- function(x, plan) {
  free <- plan$factors[setdiff(plan$free, plan$mixture$factors)]
  if (any(lengths(lapply(unclass(x)[free], unique)) > 3)) {
    paste0("Taken as set freely, on no levels: ", in_words(free), ".")
  }
}

#' Refuse blocks of one run, and whole plots that hold no factor constant
#' @param design (`fracdesign`)
#' @param roles (`list`) From `find_roles()`.
#' @noRd
check_strata <- function(design, roles) {
  plan <- current_plan(design)
  if (length(roles$blocks) > 1 && !anyDuplicated(block_numbers(design, plan))) {
    refuse(
      "input", "Together, ", in_words(roles$blocks), " leave one run in each of the `blocks`. For ",
      "rows and columns, as in a Latin square, give `strata = ~ ",
      paste(roles$blocks, collapse = " + "), "` instead."
    )
  }
  if (!is.null(plan$plot_name) && length(whole_plot_factors(design, plan)) == 0) {
    refuse(
      "input", "No factor stays the same within ", in_words(quoted(roles$plots)), ". If the whole ",
      "plots are numbered afresh at each setting of a factor, name that too in `whole.plots` of ",
      "as_fracdesign(). If they only group the runs, they are `blocks`."
    )
  }
}

#' A note that factors with levels 1, 2, 3, ... were read as numbers, since they may be categories
#' @param table (`list`) From `read_plain_table()`.
#' @noRd
describe_codes <- function(table) {
  counted <- vapply(table$settings, function(own) {
    is.numeric(own$levels) && length(own$levels) > 2 && are_codes(own$levels)
  }, NA)
  if (any(counted)) {
    paste0(
      "The levels of ", in_words(table$factors[counted]),
      " count as numbers; factor() would make them categories."
    )
  }
}
