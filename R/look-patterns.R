# Word length patterns from the core, within its limits and R's exact numbers.

#' A run table whose levels the core can hold
#' @param x (`data.frame` or `matrix`)
#' @param name (`character(1)`) The argument, for messages.
#' @param most_levels (`integer(1)`)
#' @noRd
read_array <- function(x, name = "x", most_levels = 255) {
  check_level_count(read_run_table(x, name = name), most_levels)
}

#' Refuse a factor with more levels than the core's contrasts hold
#' @param table (`list`) From `read_run_table()`; returned.
#' @param most_levels (`integer(1)`)
#' @noRd
check_level_count <- function(table, most_levels) {
  over <- lengths(table$levels) > most_levels
  if (any(over)) {
    refuse(
      "limit", "The factor ", table$factors[over][1], " has ", lengths(table$levels)[over][1],
      " levels; the limit is ", most_levels, ". If it is a response, leave it out."
    )
  }
  table
}

# A pattern takes a pass over all pairs of runs, and its length grows with the factors or, for the
# beta pattern, with their levels.
max_paired_runs <- 32768
max_pattern_factors <- 128
max_beta_levels <- 300

#' The word length pattern of any array, from its pairs of runs
#' @param table (`list`) From `read_array()`.
#' @param beta (`logical(1)`) The beta pattern, or the generalised one?
#' @noRd
array_pattern <- function(table, beta) {
  check_pairs_size(table)
  too_many_levels <- beta && sum(lengths(table$levels)) > max_beta_levels
  if (length(table$factors) > max_pattern_factors || too_many_levels) {
    refuse(
      "limit", "Without a regular fraction, patterns stop at ", max_pattern_factors,
      " factors and ", max_beta_levels, " levels in all."
    )
  }
  supervise("Runs compared", function(control) cpp_array_pattern(table$codes, beta, control))
}

#' Refuse a table whose pairs of runs are too many to compare
#' @param table (`list`) From `read_array()`.
#' @noRd
check_pairs_size <- function(table) {
  if (nrow(table$frame) > max_paired_runs) {
    refuse(
      "limit", "Without a regular fraction, all pairs of runs are compared: at most ",
      whole(max_paired_runs), " runs."
    )
  }
}

#' The counts before the first one that R cannot hold exactly
#' @param counts (`numeric`) Of the words of length 1, 2, ...; `NA` for too many.
#' @noRd
exact_prefix <- function(counts) {
  inexact <- which(is.na(counts) | counts >= 2^53)
  if (length(inexact) == 0) {
    return(counts)
  }
  note("The pattern stops at length ", inexact[1] - 1, ": the next count is 2^53 or more.")
  counts[seq_len(inexact[1] - 1)]
}

#' Counts as A3, A4, ..., from earlier if there are shorter words
#' @param counts (`numeric`) Of the words of length 1, 2, ...
#' @noRd
name_word_lengths <- function(counts) {
  names(counts) <- paste0("A", seq_along(counts))
  counts[seq_along(counts) >= 3 | cumsum(counts) > 0]
}
