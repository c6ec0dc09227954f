# Telling factors from responses by their values. A factor has a few levels, and is about as evenly
# crossed with the other factors as those are with each other. A response is not.

#' The factors among some columns
#' @param frame (`data.frame`)
#' @param open (`character`) The columns without another role.
#' @param given (`list`) What the user said of `factors`, `blocks`, `whole.plots` and `response`;
#'   `has_results`, if the responses are not in the table; `has_strata`, if there are no others.
#' @return The `factors`, and the `doubts` among them, which the table does not settle.
#' @noRd
guess_factors <- function(frame, open, given) {
  varied <- vapply(unclass(frame)[open], looks_like_response, NA)
  factors <- open[!varied]
  results <- c(given$response, open[varied])
  # Without results a table is a plan, which may be as uneven as it likes.
  if ((length(results) == 0 && !isTRUE(given$has_results)) || length(open) > 40) {
    return(list(factors = factors))
  }
  columns <- lapply(Filter(is_complete, unclass(frame)[open]), read_settings)
  measured <- Filter(function(own) has_few_levels(columns[[own]]), open[varied])
  results <- match(setdiff(results, measured), names(frame))
  candidates <- intersect(names(columns), c(factors, measured))
  place <- match(open, names(frame))
  results <- results[results > min(place[open %in% candidates], Inf)]
  late <- open[place > min(results, Inf) | has_role(open, "responses")]
  verdicts <- judge_columns(columns[candidates], late, measured)
  gaps <- setdiff(factors, c(candidates, late))
  factors <- intersect(open, c(candidates[verdicts != "response"], gaps))
  doubts <- candidates[verdicts == "doubt"]
  # A factor looks uneven beside the column that numbers its whole plots, which is the real doubt.
  holders <- Filter(function(own) {
    any(vapply(lapply(columns[doubts], `[[`, "codes"), is_constant_in, NA, columns[[own]]$codes))
  }, intersect(factors, candidates))
  rest <- setdiff(names(columns), factors)
  among <- stands_among_factors(names(frame), columns, rest, factors, given$response)
  list(factors = factors, doubts = union(holders, rest[among]))
}

#' Which numbers that were taken for responses may well be factors, set freely or measured loosely?
#'
#' Such a column stands before a factor, or before the response with its values in even groups.
#' @param names (`character`) All columns, in their order.
#' @param columns (`list`) From `read_settings()`, by name.
#' @param rest,factors (`character`) Those that were taken for responses, and for factors.
#' @param response (`character(1)` or `NULL`) The one that is analysed.
#' @noRd
stands_among_factors <- function(names, columns, rest, factors, response) {
  last_factor <- max(match(factors, names), 0)
  result <- max(match(response %or% rest, names), 0, na.rm = TRUE)
  vapply(rest, function(name) {
    own <- columns[[name]]
    place <- match(name, names)
    if (own$type != "numeric" || place >= result || result < last_factor) {
      return(FALSE)
    }
    others <- columns[intersect(factors, names(columns))]
    !has_role(name, "responses") &&
      (place < last_factor || any(vapply(2:3, has_even_groups, NA, own$scores, others)))
  }, NA)
}

#' Is a column empty, or too varied to be a factor as planned? A composite design has five levels.
#' @param column (any)
#' @noRd
looks_like_response <- function(column) {
  if (!is.atomic(column) || all(is.na(column))) {
    return(TRUE)
  }
  values <- tidy_settings(column[!is.na(column)])
  counts <- tabulate(match(values, unique(values)))
  length(counts) > 3 && any(counts == 1) && (length(counts) > 5 || all(counts == 1))
}

#' Does a column have one plain value in every run?
#' @param column (any)
#' @noRd
is_complete <- function(column) {
  is.atomic(column) && is.null(dim(column)) && !anyNA(column) && !any(is.infinite(column))
}

#' A column's `levels`, `type` and each run's `codes`; with `scores` unless it holds categories
#' @param column (atomic)
#' @noRd
read_settings <- function(column) {
  column <- tidy_settings(column)
  levels <- observed_levels(column)
  codes <- level_codes(column, levels)
  type <- column_type(column, levels)
  scores <- switch(type,
    numeric = as.vector(level_numbers(levels))[codes],
    ordered = as.double(codes)
  )
  list(levels = levels, type = type, codes = codes, scores = scores)
}

#' Could varied values be a few levels as measured, or with some runs botched?
#' @param settings (`list` or `NULL`) From `read_settings()`.
#' @noRd
has_few_levels <- function(settings) {
  if (is.null(settings)) {
    return(FALSE)
  }
  counts <- tabulate(settings$codes)
  sum(counts[counts > 2]) >= 0.7 * sum(counts) ||
    (!is.null(settings$scores) && length(planned_levels(settings$scores)) %in% 2:5)
}

#' `"factor"`, `"response"` or `"doubt"` for each column, by how it fits the factors before it
#' @param columns (`list`) From `read_settings()`, by name.
#' @param late (`character`) Those that stand among the responses, or are named like one.
#' @param measured (`character`) Those that are too varied to be factors as planned.
#' @noRd
judge_columns <- function(columns, late, measured) {
  names <- names(columns)
  verdicts <- stats::setNames(rep("factor", length(names)), names)
  if (length(names) < 2 || (!any(names %in% c(late, measured)) && unevenness(columns) < 1)) {
    return(verdicts)
  }
  factors <- surest_factors(columns, setdiff(names, late), measured)
  for (name in setdiff(c(setdiff(names, late), names), factors)) {
    last <- identical(name, utils::tail(setdiff(names, late), 1))
    verdicts[[name]] <- judge_column(
      columns[[name]], columns[factors], name %in% late, name %in% measured,
      last && !any(factors %in% measured)
    )
    if (verdicts[[name]] == "factor") factors <- c(factors, name)
  }
  verdicts
}

#' The columns to judge the others by: all exact ones, unless only some are evenly crossed
#' @param columns (`list`) From `read_settings()`.
#' @param early (`character`) The columns that stand before the responses.
#' @param measured (`character`) Those that are too varied to be factors as planned.
#' @noRd
surest_factors <- function(columns, early, measured) {
  exact <- setdiff(early, measured)
  if (length(exact) > 2 && unevenness(columns[exact]) < 1) {
    return(exact)
  }
  choice <- utils::head(if (length(exact) > 1) exact else early, 6)
  pairs <- if (length(choice) > 1) utils::combn(choice, 2, simplify = FALSE)
  misfits <- vapply(pairs, function(pair) unevenness(columns[pair]), 0)
  if (any(misfits <= 1)) pairs[[which.min(misfits)]] else exact
}

#' The verdict on one column
#' @param column (`list`) From `read_settings()`.
#' @param factors (`list`) The same for the factors so far.
#' @param late,measured (`logical(1)`) As in `judge_columns()`.
#' @param last (`logical(1)`) Does it stand between exact factors and the responses?
#' @noRd
judge_column <- function(column, factors, late, measured, last) {
  before <- unevenness(factors)
  if (late) {
    # Among the responses, a column gets no benefit of the doubt for strays or centre points.
    fits <- !measured && unevenness(c(factors, list(column["codes"]))) <= 2 * before
    return(if (!fits) "response" else if (before > 1) "doubt" else "factor")
  }
  after <- unevenness(c(factors, list(column)))
  fits <- after < 1 || after <= 2 * before
  if (measured) {
    return(if (fits) judge_measured(factors, last) else "response")
  }
  one_slip <- after < 1.5 && length(planned_levels(column$scores %or% column$codes)) == 2
  if (fits || one_slip) "factor" else "doubt"
}

#' A response that follows one interaction looks just like a generated factor as measured
#' @param factors (`list`)
#' @param last (`logical(1)`) Does it stand between exact factors and the responses?
#' @noRd
judge_measured <- function(factors, last) {
  if (last && !anyDuplicated(group_numbers(lapply(factors, `[[`, "codes")))) "doubt" else "factor"
}
