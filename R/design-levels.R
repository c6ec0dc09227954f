# The levels that a column shows, from low to high.

#' A column in which each setting is spelt in one way
#'
#' Numbers that differ by rounding error are one setting, and so are "80 C" and "80C", or "Low" and
#' "low ". Other words keep their case, as genotypes must, unless ignoring it evens the counts.
#' @param column (atomic)
#' @noRd
tidy_settings <- function(column) {
  if (is.double(column) && !is.object(column)) {
    return(signif(column, 15))
  }
  if (!is.character(column) && !is.factor(column)) {
    return(column)
  }
  labels <- if (is.factor(column)) levels(column) else unique(column)
  counts <- tabulate(level_codes(column, labels), length(labels))
  keys <- spelling_keys(labels[counts > 0], counts[counts > 0])
  if (!anyDuplicated(keys)) {
    return(column)
  }
  usual <- order(-counts[counts > 0])
  spelling <- replace(labels, counts > 0, labels[counts > 0][usual][match(keys, keys[usual])])
  if (is.factor(column)) {
    return(factor(spelling[as.integer(column)], unique(spelling)))
  }
  spelling[match(column, labels)]
}

#' A key for each label, equal for labels that spell the same setting
#' @param labels (`character`)
#' @param counts (`integer`) How many runs have each.
#' @noRd
spelling_keys <- function(labels, counts) {
  numbers <- level_numbers(labels)
  if (!is.null(numbers)) {
    return(as.vector(numbers))
  }
  spaced <- gsub("\\h+", " ", chartr("\u2212\u2013", "--", trim_cells(labels)), perl = TRUE)
  folded <- tolower(spaced)
  evenness <- function(keys) min(rowsum(counts, keys)) / max(rowsum(counts, keys))
  same_words <- !is.null(level_ranks(labels)) || evenness(folded) > evenness(spaced)
  if (same_words && length(unique(folded)) > 1) folded else spaced
}

#' The values of a column, from low to high
#'
#' An R factor keeps its order if someone chose that: if it has contrasts, or is not alphabetical.
#' @param column (atomic)
#' @noRd
observed_levels <- function(column) {
  if (is.factor(column)) {
    values <- levels(column)[tabulate(column, nlevels(column)) > 0]
    alphabetical <- function() !is.unsorted(values) || !is.unsorted(order(values, method = "radix"))
    if (!is.null(attr(column, "contrasts")) || is.ordered(column) || !alphabetical()) {
      return(values)
    }
  } else if (is.character(column)) {
    values <- sort(unique(column), method = "radix")
  } else {
    return(sort(unique(column)))
  }
  rank <- level_numbers(values) %or% level_ranks(values) %or% embedded_numbers(values)
  if (is.null(rank)) values else values[order(rank)]
}

#' The numbers in labels that differ in nothing else, as in "pH 5" or "1/4"; else `NULL`
#' @param labels (`character`)
#' @noRd
embedded_numbers <- function(labels) {
  pattern <- "^([^-0-9]*)([0-9]+(?:[.][0-9]+)?)(?:/([1-9][0-9]*))?([^0-9]*)$"
  part <- function(groups) sub(pattern, groups, labels, perl = TRUE)
  if (all(grepl(pattern, labels, perl = TRUE)) && length(unique(part("\\1|\\4"))) == 1) {
    as.numeric(part("\\2")) / pmax(as.numeric(part("0\\3")), 1)
  }
}

#' Each row's level number
#' @param column,levels (atomic)
#' @noRd
level_codes <- function(column, levels) {
  if (!is.factor(column)) {
    return(match(column, levels))
  }
  if (identical(levels, levels(column))) {
    return(as.integer(column))
  }
  match(levels(column), level_labels(levels))[as.integer(column)]
}

#' Whether a table's column is numeric, ordered or nominal
#'
#' Someone who makes an R factor of 1, 2, 3 or of initials means categories.
#' @param column (atomic)
#' @param levels (atomic) From `observed_levels()`.
#' @noRd
column_type <- function(column, levels) {
  type <- factor_types(list(if (is.object(levels)) format(levels) else levels))
  if (!is.factor(column) || !is.null(attr(column, "contrasts"))) {
    return(type)
  }
  initials <- length(levels) > 2 && all(levels %in% c(letters, LETTERS))
  if (!are_codes(levels) && !initials && type != "nominal") {
    return(type)
  }
  # nlme stores subject numbers as an ordered factor, sorted by the response. That order is no
  # scale, so shuffled numbers are nominal.
  shuffled <- are_codes(levels) && is.unsorted(as.numeric(levels))
  if (is.ordered(column) && !shuffled) "ordered" else "nominal"
}

#' Are the levels 0, 1, 2, ... or 1, 2, 3, ..., in any order?
#' @param levels (atomic) From `observed_levels()`.
#' @noRd
are_codes <- function(levels) {
  setequal(levels, seq_along(levels)) || setequal(levels, seq_along(levels) - 1)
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

# A factor with up to this many values is taken as set exactly; one with more may be as measured.
most_exact_levels <- 5

#' Is a column empty, or too varied to be a factor as planned? A composite design has five levels.
#' @param column (any)
#' @noRd
looks_like_response <- function(column) {
  if (!is.atomic(column) || all(is.na(column))) {
    return(TRUE)
  }
  counts <- tabulate(group_numbers(list(tidy_settings(column[!is.na(column)]))))
  length(counts) > 3 && any(counts == 1) && (length(counts) > most_exact_levels || all(counts == 1))
}
