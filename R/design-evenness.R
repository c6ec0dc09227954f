# How evenly the columns of a table are crossed.

# Normal noise, cut by rank into two or three groups, correlates with the group number at 0.8 or
# 0.9. So values count as clustered only well above that.
least_group_correlation <- c(0.92, 0.97)

#' Do values cluster into `count` groups of equal size, evenly crossed with the factors?
#' @param count (`integer(1)`)
#' @param values (`numeric`)
#' @param factors (`list`)
#' @noRd
has_even_groups <- function(count, values, factors) {
  codes <- ceiling(count * rank(values, ties.method = "first") / length(values))
  stats::cor(values, codes) > least_group_correlation[count - 1] &&
    unevenness(c(factors, list(list(codes = codes)))) <= 1
}

#' The most runs by which a table's level counts differ from those of an orthogonal array
#'
#' Centre and axial points are left out.
#' @param columns (`list`) From `read_settings()`.
#' @noRd
unevenness <- function(columns) {
  if (length(columns) == 0) {
    return(0)
  }
  layout <- planned_layout(lapply(columns, `[[`, "scores"))
  rows <- setdiff(seq_along(columns[[1]]$codes), c(layout$central, layout$axial))
  indicators <- Map(function(own, levels) {
    codes <- if (is.null(levels)) own$codes[rows] else nearest_level(own$scores[rows], levels)
    outer(codes, unique(codes), "==")
  }, columns, replace(layout$levels, layout$edges, list(NULL)))
  owner <- rep(seq_along(columns), vapply(indicators, ncol, 0L))
  counts <- crossprod(do.call(cbind, indicators))
  margins <- diag(counts)
  # Factors whose runs lie on the cube's edges, as in a Box-Behnken design, are unevenly crossed
  # by design. So pairs of them are not judged.
  on_edges <- owner %in% layout$edges
  judged <- outer(owner, owner, "!=") & !outer(on_edges, on_edges, `&`)
  crossing <- max(abs(counts - tcrossprod(margins) / length(rows))[judged], 0)
  spread <- max(tapply(margins, owner, function(own) diff(range(own))))
  # Levels may be unequally frequent by design, so that counts only if the crossing is uneven too.
  if (crossing < 1e-9 && length(columns) > 1) 0 else max(crossing, spread / 2)
}

#' Is a column crossed about as evenly as some factors are, or but for one lost or botched run?
#' @param column (`list`) From `read_settings()`.
#' @param factors (`list`) The same.
#' @noRd
fits_evenly <- function(column, factors) {
  after <- unevenness(c(factors, list(column)))
  # One run at the wrong level costs 1, but with more levels a rating would often pass for that.
  two_levels <- length(planned_levels(column$scores %or% column$codes)) == 2
  after < 1 || after <= max(2 * unevenness(factors), 1.25 * two_levels)
}

#' The names of the columns to judge others by: all, unless only some are evenly crossed
#' @param columns (`list`) From `read_settings()`, by name.
#' @noRd
evenest_columns <- function(columns) {
  if (length(columns) <= 2 || unevenness(columns) < 1) {
    return(names(columns))
  }
  pairs <- utils::combn(utils::head(names(columns), 6), 2, simplify = FALSE)
  misfits <- vapply(pairs, function(pair) unevenness(columns[pair]), 0)
  if (any(misfits <= 1)) {
    return(pairs[[which.min(misfits)]])
  }
  few <- function(own) own$type != "numeric" || length(own$levels) <= most_exact_levels
  names(if (any(vapply(columns, few, NA))) Filter(few, columns) else columns)
}

#' Which of some columns have fewer values than this one, and never change within one of them?
#' @param column (`list`) From `read_settings()`.
#' @param others (`list`) The same.
#' @noRd
held_by <- function(column, others) {
  vapply(others, function(own) {
    length(own$levels) < length(column$levels) && is_constant_in(own$codes, column$codes)
  }, NA)
}

#' Might a column of names or serial numbers number the whole plots of one of the others?
#' @param column (`list`) From `read_settings()`.
#' @param others (`list`) The same.
#' @noRd
holds_any <- function(column, others) {
  (column$type != "numeric" || are_codes(column$levels)) && any(held_by(column, others))
}

#' Do most runs share their value with another run, as settings do and measurements do not?
#' @param column (`list`) From `read_settings()`.
#' @noRd
mostly_repeats <- function(column) 2 * sum(tabulate(column$codes) == 1) < length(column$codes)
