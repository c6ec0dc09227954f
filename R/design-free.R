# Numeric factors that were set freely, as in a Doehlert or an optimal design. Their values are
# points on a surface and no levels, so each gets a slope and a square.

# What rounding the settings leaves of a zero: in a correlation, or as a share of a factor's range.
rounded_zero <- 0.02

#' Each column's numbers, or `NULL` if it holds words
#' @param columns (`list`) From `read_settings()`.
#' @noRd
numeric_scores <- function(columns) {
  lapply(columns, function(own) if (own$type == "numeric") own$scores)
}

#' The names of numbers that are uncorrelated around a common centre run, as no results would be
#' @param columns (`list`) From `read_settings()`, by name.
#' @noRd
surface_factors <- function(columns) {
  graded <- function(own) length(unique(own)) > 2 && anyDuplicated(own) > 0
  scores <- Filter(graded, numeric_scores(columns))
  if (length(scores) < 2) {
    return(NULL)
  }
  central <- sapply(scores, function(own) abs(own - mean(own)) < rounded_zero * diff(range(own)))
  found <- NULL
  for (name in names(which(central[which.max(rowSums(central)), ]))) {
    correlations <- vapply(scores[found], stats::cor, 0, scores[[name]])
    if (all(abs(correlations) < rounded_zero)) found <- c(found, name)
  }
  if (length(found) > 1) found
}

#' Which factors were set freely?
#'
#' Those whose values gather at no levels, or at levels that are far from crossed with another
#' factor's. Beside such a factor, only exact and equally frequent levels still count as planned.
#' @param columns (`list`) From `read_settings()`.
#' @param layout (`list`) From `planned_layout()`.
#' @return A `logical` for each factor.
#' @noRd
freely_set <- function(columns, layout) {
  scores <- numeric_scores(columns)
  free <- lengths(scores) > 0 & lengths(layout$levels) == 0
  graded <- which(lengths(lapply(scores, unique)) > 2 & is.na(layout$centre))
  # 1, 2, 3, ... may well number categories, such as the rows of a field.
  graded <- graded[free[graded] | !vapply(scores[graded], function(own) are_codes(unique(own)), NA)]
  levelled <- graded[!free[graded]]
  codes <- Map(nearest_level, scores[levelled], layout$levels[levelled])
  free[levelled] <- vapply(seq_along(codes), function(f) {
    any(vapply(codes[-f], are_sparsely_crossed, NA, codes[[f]]))
  }, NA)
  strays <- Map(stray_runs, scores[levelled], layout$levels[levelled])
  curved <- lengths(layout$levels[levelled]) > 2
  # An optimal design has many runs a little off its ends and middle, in more than one factor.
  odd <- Filter(length, strays[curved])
  scattered <- length(odd) > 1 && length(unlist(odd)) > most_strays(length(columns[[1]]$codes)) + 1
  if (any(free) || scattered) {
    uneven <- vapply(codes, function(own) diff(range(tabulate(own))) > 1, NA)
    free[levelled] <- free[levelled] | uneven | lengths(strays) > 0 | vapply(codes, max, 0L) == 3
  }
  free
}

#' Is over a third of two factors' combinations never run? Three levels make a parabola anyway.
#' @param first,second (`integer`) Level numbers.
#' @noRd
are_sparsely_crossed <- function(first, second) {
  counts <- c(max(first), max(second))
  visited <- max(group_numbers(list(first, second)))
  min(counts) > 2 && max(counts) > 3 && 3 * visited < 2 * prod(counts)
}

#' The runs that are off levels which most runs hit exactly
#' @param values,levels (`numeric`)
#' @noRd
stray_runs <- function(values, levels) {
  off <- which(!values %in% levels)
  if (2 * length(off) < length(values)) off
}

#' Might a column be one more factor of an optimal design, or of a surface design that lost a run?
#' @param column (`list`) From `read_settings()`.
#' @param factors (`list`) The same.
#' @noRd
joins_surface <- function(column, factors) {
  scores <- Filter(length, numeric_scores(factors))
  if (length(factors) + length(scores) > 1 && unevenness(factors) >= 1) {
    return(TRUE)
  }
  # One run lost of n leaves correlations of up to about 3 / n.
  !is.null(column$scores) && any(lengths(lapply(scores, unique)) > 3) &&
    all(abs(vapply(scores, stats::cor, 0, column$scores)) < 3 / length(column$scores))
}
