# Naming the blocks after the factors that the argument `blocks` turned into them.

#' The design with its blocks named after the levels that the user gave the block factors
#' @param design (`fracdesign`)
#' @param factors (`list` or `NULL`) Their `levels`, whether those were `named`, and the fraction
#'   `given` in which they had the positions `gone`.
#' @noRd
with_block_labels <- function(design, factors) {
  plan <- attr(design, "fracdesign")
  codes <- block_factor_codes(design, plan, factors)
  settings <- Map(function(levels, own) level_labels(levels)[own], factors$levels, codes)
  labels <- do.call(paste, c(unname(settings), sep = ":"))
  if (anyDuplicated(labels)) {
    labels <- paste(labels, stats::ave(seq_along(labels), labels, FUN = seq_along), sep = ".")
  }
  columns <- unclass(design)
  attr(columns[[plan$block_name]], "levels") <- plan$column_labels[[1]] <- labels
  plan$fingerprint <- cpp_fingerprint(columns[design_columns(plan)])
  structure(columns, fracdesign = plan, class = class(design))
}

#' For each block factor, its level number in each block
#' @param design (`fracdesign`)
#' @param plan (`list`) The design's.
#' @param factors (`list` or `NULL`)
#' @noRd
block_factor_codes <- function(design, plan, factors) {
  block <- as.integer(design[[plan$block_name]])
  nlevels <- plan$fraction$nlevels
  given <- factors$given
  if (is.null(given)) {
    return(asplit(digits_of(seq_len(max(block)) - 1, nlevels, length(factors$gone)) + 1L, 1))
  }
  # The generators tie the levels to the other factors'.
  codes <- fraction_codes(given)
  kept <- codes[-factors$gone][basic_factors(plan$fraction)]
  numbers <- Reduce(function(low, high) low - 1L + nlevels * high, kept, 0L, right = TRUE)
  runs <- runs_of(design, plan)
  first <- runs[!is.na(runs)][match(seq_len(max(block)), block[!is.na(runs)])]
  lapply(codes[factors$gone], `[`, match(first, numbers))
}
