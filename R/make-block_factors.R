# Factors that the argument `blocks` turns into the blocks.

#' The fraction in more runs, of which each further block repeats the first ones
#' @param fraction (`list`) See `new_design()`.
#' @param count (`integer(1)` or `NULL`) The exponent of the copies.
#' @noRd
with_repeated_blocks <- function(fraction, count) {
  if (is.null(count)) {
    return(fraction)
  }
  units <- as.integer(fraction$nlevels^(fraction$nbasic + seq_len(count) - 1))
  fraction$block_words <- c(fraction$block_words, units)
  fraction$nbasic <- fraction$nbasic + count
  fraction
}

#' The design with its blocks named after the levels that the user gave the block factors
#' @param design (`fracdesign`)
#' @param factors (`list` or `NULL`) Their `levels`, whether those were `named`, and the fraction
#'   `given` in which they had the positions `gone`.
#' @noRd
with_block_labels <- function(design, factors) {
  if (!isTRUE(factors$named)) {
    return(design)
  }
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
#' @inheritParams with_block_labels
#' @param plan (`list`) The design's.
#' @noRd
block_factor_codes <- function(design, plan, factors) {
  block <- as.integer(design[[plan$block_name]])
  nlevels <- plan$fraction$nlevels
  given <- factors$given
  if (is.null(given)) {
    return(asplit(digits_of(seq_len(max(block)) - 1, nlevels, length(factors$gone)) + 1L, 1))
  }
  # The generators tie the levels to the other factors'.
  all_runs <- seq_len(nlevels^given$nbasic) - 1L
  codes <- cpp_factor_columns(given, all_runs, rep(list(0L), length(given$columns)))
  kept <- codes[-factors$gone][basic_factors(plan$fraction)]
  numbers <- Reduce(function(low, high) low - 1L + nlevels * high, kept, 0L, right = TRUE)
  runs <- runs_of(design, plan)
  first <- runs[!is.na(runs)][match(seq_len(max(block)), block[!is.na(runs)])]
  lapply(codes[factors$gone], `[`, match(first, numbers))
}

#' Say so if the factors have three levels only because the block factors do
#' @param request (`list`) So far, with the block factors.
#' @param gone (`integer`) Their positions.
#' @inheritParams read_request
#' @noRd
note_borrowed_levels <- function(request, gone, args) {
  stated <- which(!is.na(stated_nlevels(args)))
  silent <- length(c(args$nlevels, args$default.levels, args$design)) == 0
  if (request$nlevels == 3 && silent && length(stated) > 0 && all(stated %in% gone)) {
    names <- names(request$levels)
    note(
      "No levels are given for ", in_words(names[-gone]), ", so they get three, like ",
      in_words(names[stated]), ". For two, leave ", in_words(names[gone]),
      " out of `factor.names` and give `blocks = ", 3^length(gone), "`."
    )
  }
}
