# The package's classed errors, warnings and notes.

#' Signal one of the package's errors
#'
#' Messages are pasted, never interpolated, so braces in a user's names stay text.
#' @param kind (`character(1)`) `"input"`, `"infeasible"`, `"undecided"` or `"limit"`.
#' @param ... (`character`) Pieces of the message.
#' @param data (`list`) Further fields of the condition.
#' @noRd
refuse <- function(kind, ..., data = list()) {
  stop(structure(
    c(list(message = paste0(..., collapse = ""), call = NULL), data),
    class = c(paste0("fracdesign_", kind), "fracdesign_error", "error", "condition")
  ))
}

#' Refuse an argument, saying what was given and what is accepted
#' @param name (`character(1)`) The argument.
#' @param value (any) What was given.
#' @param ... (`character`) What it must be.
#' @noRd
refuse_argument <- function(name, value, ...) {
  refuse("input", "`", name, "` must be ", paste0(...), "; got ", describe_value(value), ".")
}

#' Signal a classed warning or note
#' @param kind (`character(1)`) The class, without the package's prefix.
#' @param ... (`character`) Pieces of the message.
#' @noRd
caution <- function(kind, ...) {
  warning(warningCondition(
    paste0(...),
    class = c(paste0("fracdesign_", kind), "fracdesign_warning")
  ))
}

#' Say what was assumed or done, as a message that can be caught by its class
#' @param ... (`character`)
#' @noRd
note <- function(...) {
  condition <- simpleMessage(paste0(..., "\n"))
  class(condition) <- c("fracdesign_note", class(condition))
  message(condition)
}

#' One note of several sentences; none if there are none
#' @param sentences (`character` or `NULL`)
#' @noRd
note_sentences <- function(sentences) {
  if (length(sentences) > 0) note(paste(sentences, collapse = " "))
}
