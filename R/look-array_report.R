# What a summary says of a design that is no regular fraction.

# These sections compare all pairs of runs and fit a model to every four factors, so the summary of
# a larger array goes without them.
max_summarised_array <- c(factors = 30, runs = 2000, levels = 5)

#' The parts of the summary of a design that is no regular fraction
#' @param x (`fracdesign`)
#' @noRd
array_sections <- function(x, plan) {
  if (any(c(length(plan$factors), nrow(x), max(lengths(plan$levels))) > max_summarised_array)) {
    return(NULL)
  }
  pattern <- function(values, where) {
    values <- utils::head(values[cumsum(values) > 0 | seq_along(values) > 2], 5)
    listing("", sprintf("%s=%.4g", names(values), values), where)
  }
  sizes <- intersect(3:4, seq_along(plan$factors))
  capacities <- vapply(sizes, function(size) information_capacity(x, size), 0)
  list(
    `Beta word lengths` = pattern(beta_wlp(x), "beta_wlp()"),
    `Generalised word lengths` = pattern(
      stats::setNames(array_pattern(read_array(x), FALSE), paste0("A", seq_along(plan$factors))),
      "word_lengths()"
    ),
    `Information capacity` = listing("", sprintf("IC%d=%.4g", sizes, capacities), ""),
    `Largest correlations between terms` = describe_correlations(term_correlations(x))
  )
}

#' The largest correlation for each pair of kinds of term: linear, quadratic and interaction
#' @param correlations (`matrix`) From `term_correlations()`.
#' @noRd
describe_correlations <- function(correlations) {
  kind <- attr(correlations, "kind")
  cells <- which(upper.tri(correlations), arr.ind = TRUE)
  groups <- paste(kind[cells[, 1]], "with", kind[cells[, 2]])
  vapply(unique(groups), USE.NAMES = FALSE, FUN.VALUE = "", function(group) {
    own <- cells[groups == group, , drop = FALSE]
    sizes <- abs(correlations[own])
    worst <- rownames(correlations)[own[which.max(sizes), ]]
    paste0(
      group, ": ", round(max(sizes), 2), if (max(sizes) > 0) paste0(" (", in_words(worst), ")")
    )
  })
}
