# What makes one regular design better than another.

criteria <- c("aberration", "clear", "W1", "W2")

#' The criterion, from `criterion` or from FrF2's `MaxC2`
#' @param args (`environment`)
#' @noRd
read_criterion <- function(args) {
  most_clear <- check_flag(args$MaxC2, "MaxC2")
  if (is.null(args$criterion)) {
    return(if (most_clear) "clear" else "aberration")
  }
  criterion <- check_choice(args$criterion, "criterion", criteria)
  if (most_clear && criterion != "clear") {
    refuse(
      "input", "`MaxC2 = TRUE` means `criterion = \"clear\"`, but `criterion` is ",
      quoted(criterion), ". Give only one of them."
    )
  }
  if (criterion %in% c("W1", "W2") && is_number(args$WPs) && args$WPs > 1) {
    refuse(
      "input", "`criterion = ", quoted(criterion), "` counts effects lost to blocks, and a split ",
      "plot loses none. Leave out `criterion` or `WPs`."
    )
  }
  criterion
}

#' The numbers that a criterion minimises in turn
#' @param fraction (`list`) See `new_design()`.
#' @param criterion (`character(1)`)
#' @param tie_break (`logical(1)`) Include what only breaks the criterion's ties?
#' @noRd
design_merit <- function(fraction, criterion, tie_break = TRUE) {
  lengths <- seq_len(min(length(fraction$columns), 64))
  words <- cpp_word_lengths(fraction, max(lengths))
  confounded <- confounded_counts(fraction, max(lengths))
  unclear <- -ncol(cpp_clear_2fis(fraction))
  if (criterion %in% c("W1", "W2")) {
    turn <- c(lengths, 2 * lengths + if (criterion == "W1") 0.5 else -0.5)
    return(c(c(words, confounded)[order(turn)], if (tie_break) unclear))
  }
  c(if (criterion == "clear") c(unclear, words) else c(words, unclear), if (tie_break) confounded)
}
