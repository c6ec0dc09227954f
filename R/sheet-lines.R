# Plain data as lines of text, and back. A sheet may come from anyone, so nothing read is trusted.

#' Plain data as lines of text. Unlike serialize(), reading them back can never run code.
#' @param value (`list`, atomic or `NULL`) Of its attributes, names and dimensions are kept.
#' @noRd
to_lines <- function(value) {
  head <- paste(
    typeof(value), length(value), as.integer(!is.null(names(value))),
    paste(dim(value), collapse = " ")
  )
  body <- switch(typeof(value),
    list = unlist(lapply(unname(value), to_lines)),
    character = escape_lines(value),
    double = paste(sprintf("%a", value), collapse = " "),
    paste(as.integer(value), collapse = " ")
  )
  c(head, escape_lines(names(value)), body)
}

#' Text that stays on one line and tells `NA` from "NA"
#' @param text (`character` or `NULL`)
#' @noRd
escape_lines <- function(text) {
  text <- enc2utf8(as.character(text))
  ifelse(is.na(text), "%N", gsub("\n", "%n", gsub("%", "%p", text, fixed = TRUE), fixed = TRUE))
}

#' The data that `to_lines()` wrote; an error if the lines are anything else
#' @param lines (`character`)
#' @param most (`numeric(1)`) The most values, counting each vector and each list as one.
#' @noRd
from_lines <- function(lines, most) {
  at <- 0
  take <- function(count) {
    stopifnot(count <= length(lines) - at)
    lines[(at <<- at + count) - count + seq_len(count)]
  }
  read <- function(depth) {
    head <- read_head(take(1))
    stopifnot(depth < 12, (most <<- most - 1) >= 0, head$type != "list" || head$count <= most)
    names <- if (head$named) unescape_lines(take(head$count))
    value <- switch(head$type,
      list = lapply(seq_len(head$count), function(i) read(depth + 1)),
      character = unescape_lines(take(head$count)),
      read_vector(take(1), head)
    )
    if (length(head$dim) > 0) dim(value) <- head$dim
    if (head$named) names(value) <- names
    value
  }
  read(1)
}

#' A value's `type`, `count`, whether it is `named`, and its `dim`
#' @param line (`character(1)`)
#' @noRd
read_head <- function(line) {
  pattern <- "^(NULL|logical|integer|double|character|list) [0-9]{1,9} [01]( [0-9]{1,9}){0,3} ?$"
  stopifnot(grepl(pattern, line))
  words <- strsplit(line, " ", fixed = TRUE)[[1]]
  numbers <- as.integer(words[-1])
  list(type = words[1], count = numbers[1], named = numbers[2] == 1, dim = numbers[-(1:2)])
}

#' The numbers on one line, which must be as many as were declared
#' @param line (`character(1)`)
#' @param head (`list`) From `read_head()`.
#' @noRd
read_vector <- function(line, head) {
  values <- scan(text = line, what = if (head$type == "double") 0 else 0L, quiet = TRUE)
  stopifnot(length(values) == head$count)
  if (head$type != "NULL") `storage.mode<-`(values, head$type)
}

#' The text that `escape_lines()` wrote
#' @param lines (`character`)
#' @noRd
unescape_lines <- function(lines) {
  replace(gsub("%p", "%", gsub("%n", "\n", lines, fixed = TRUE), fixed = TRUE), lines == "%N", NA)
}
