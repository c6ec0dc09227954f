# The runs that can be made: a rule, or a list of candidates.

# Settings that agree in this many digits are the same setting.
setting_digits <- 12

#' The argument `allowed`
#' @param allowed (any)
#' @param levels (`list`) Each factor's range, settings or words, by name.
#' @return A list of the `rule` and the `candidates`; one or both are `NULL`.
#' @noRd
read_allowed <- function(allowed, levels) {
  if (is.data.frame(allowed)) {
    return(list(rule = NULL, candidates = read_candidates(allowed, levels)))
  }
  if (!is.null(allowed) && !(inherits(allowed, "formula") && length(allowed) == 2)) {
    refuse_argument(
      "allowed", allowed, "a one-sided formula such as ~ A + B <= 10, or a data frame of the runs ",
      "that can be made"
    )
  }
  list(rule = if (!is.null(allowed)) read_rule(allowed, levels), candidates = NULL)
}

#' The different runs of a table, as numbers and words by factor
#' @param table (`data.frame`)
#' @param levels (`list`) By name.
#' @noRd
read_candidates <- function(table, levels) {
  absent <- setdiff(names(levels), names(table))
  if (length(absent) > 0 || nrow(table) == 0) {
    refuse(
      "input", "`allowed` needs a row for each run that can be made and a column for each factor. ",
      "It has no ", if (length(absent) > 0) paste("column", in_words(absent, "or")) else "rows", "."
    )
  }
  columns <- Map(candidate_column, unclass(table)[names(levels)], levels, names(levels))
  lapply(columns, `[`, !duplicated(run_keys(columns)))
}

#' One column of the candidates
#' @param column (any)
#' @param levels (atomic) Its factor's.
#' @param name (`character(1)`)
#' @noRd
candidate_column <- function(column, levels, name) {
  if (!is.atomic(column) || !is.null(dim(column))) column <- NA
  if (is.numeric(levels)) {
    own <- if (is.numeric(column)) column else level_numbers(column) %or% NA_real_
    own <- without_fuzz(as.double(own), max(abs(levels)))
    wrong <- !is.finite(own)
  } else {
    own <- level_labels(as.vector(column))
    wrong <- !own %in% level_labels(levels)
  }
  if (any(wrong)) {
    refuse(
      "input", "The column ", name, " of `allowed` must hold ",
      if (is.numeric(levels)) "numbers" else in_words(quoted(level_labels(levels)), "or"),
      "; got ", describe_value(as.vector(column)[wrong]), "."
    )
  }
  own
}

#' Numbers as a person would type them: 0.3 for 0.1 + 0.2, and 0 for 0.3 - 0.1 - 0.2
#' @param numbers (`numeric`)
#' @param size (`numeric(1)`) That of the numbers from which they were computed.
#' @noRd
without_fuzz <- function(numbers, size) {
  distinct <- unique(numbers[is.finite(numbers)])
  typed <- as.numeric(sprintf("%.*g", setting_digits, distinct))
  typed[abs(typed) < 8 * .Machine$double.eps * size] <- 0
  typed[match(numbers, distinct)]
}

#' Text that is the same for runs with the same settings
#' @param settings (`list`) Columns.
#' @noRd
run_keys <- function(settings) {
  do.call(paste, c(sep = "\r", lapply(unname(settings), function(own) {
    if (!is.numeric(own)) {
      return(as.character(own))
    }
    level_labels(without_fuzz(own, max(0, abs(own), na.rm = TRUE)))
  })))
}

#' Can each run be made? Ranges, steps and a mixture's total are not looked at.
#' @param region (`list` or `NULL`) With a `rule`, `candidates`, both or neither.
#' @param settings (`list`) Columns in real units, at any values, by name.
#' @return `FALSE` also where the rule has no answer.
#' @noRd
region_allows <- function(region, settings) {
  allows <- rep(TRUE, length(settings[[1]]))
  if (!is.null(region$rule)) allows <- rule_holds(region$rule, settings) %in% TRUE
  if (!is.null(region$candidates)) {
    own <- Map(function(column, listed) {
      if (is.numeric(listed)) column_numbers(column) else column
    }, as.list(settings)[names(region$candidates)], region$candidates)
    allows <- allows & run_keys(own) %in% run_keys(region$candidates)
  }
  allows
}

#' Is this the region of a plan with these factors? A sheet's plan may hold anything.
#' @param region (any)
#' @param factors (`character`)
#' @noRd
is_region <- function(region, factors) {
  if (!is.list(region)) {
    return(is.null(region))
  }
  step <- region[["step"]]
  listed <- region[["candidates"]]
  all(
    is.null(step) || are_steps(step, length(factors)),
    is.null(region[["rule"]]) || is_rule(region$rule, factors),
    is.null(listed) || are_candidates(listed, factors)
  )
}

#' Is this a step, or `NA`, for each factor?
#' @param step (any)
#' @param count (`integer(1)`) The factors.
#' @noRd
are_steps <- function(step, count) {
  length(step) == count && (all(is.na(step)) || (is.numeric(step) && all(step > 0, na.rm = TRUE)))
}

#' Are these the columns of some runs?
#' @param listed (any)
#' @param factors (`character`)
#' @noRd
are_candidates <- function(listed, factors) {
  is_column <- function(own) (is.numeric(own) || is.character(own)) && !anyNA(own)
  is.list(listed) && identical(names(listed), factors) &&
    all(vapply(listed, is_column, NA), lengths(listed) == max(1, lengths(listed)))
}
