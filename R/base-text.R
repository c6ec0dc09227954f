# Values, counts and lists as words for messages and reports.

#' A value, short enough for a message
#' @param value (any)
#' @noRd
describe_value <- function(value) {
  if (is.null(value)) {
    return("NULL")
  }
  if (!is.atomic(value) || length(value) == 0) {
    return(paste(class(value)[1], "of length", length(value)))
  }
  shown <- value[seq_len(min(6, length(value)))]
  shown <- if (is.character(shown)) quoted(shown) else as.character(shown)
  paste(c(shown, if (length(value) > 6) "..."), collapse = ", ")
}

#' Text in quotes, with control characters made visible
#' @param text (`character`)
#' @noRd
quoted <- function(text) encodeString(text, quote = "\"")

#' "A, B and C", cut short after `most` items
#' @param items (`character`)
#' @param last (`character(1)`) The word before the last item.
#' @param most (`integer(1)`)
#' @noRd
in_words <- function(items, last = "and", most = 12) {
  if (length(items) > most) {
    items <- c(items[seq_len(most - 1)], paste(length(items) - most + 1, "more"))
  }
  if (length(items) < 2) {
    return(paste(items, collapse = ""))
  }
  paste(paste(items[-length(items)], collapse = ", "), last, items[length(items)])
}

#' "1 block", "4,096 runs"
#' @param count (`numeric`)
#' @param noun (`character(1)`) In the singular.
#' @noRd
counted <- function(count, noun) paste0(whole(count), " ", noun, c("s", "")[(count == 1) + 1])

#' Whole numbers with commas between the thousands
#' @param count (`numeric`)
#' @noRd
whole <- function(count) {
  text <- sprintf("%.0f", count)
  if (all(nchar(text) < 4)) text else gsub("(\\d)(?=(\\d{3})+$)", "\\1,", text, perl = TRUE)
}

#' A resolution in Roman numerals
#' @param resolution (`numeric(1)`)
#' @noRd
roman <- function(resolution) as.character(utils::as.roman(resolution))

#' Paragraphs broken at the console's width
#' @param text (`character`) Paragraphs.
#' @param indent (`integer(1)`)
#' @noRd
wrap <- function(text, indent = 0) {
  strwrap(text, getOption("width"), indent = indent, exdent = indent + 2)
}

#' The first `most` items, and how many more there are
#' @param items (`character`)
#' @param most (`integer(1)`)
#' @param where (`character(1)`) The function that lists all.
#' @noRd
first_of <- function(items, most, where) {
  if (length(items) <= most) {
    return(items)
  }
  c(items[seq_len(most)], paste0("... and ", whole(length(items) - most), " more: see ", where))
}

#' A title and the first `most` items on one line; `NULL` if there are no items
#' @param title (`character(1)`) What they are.
#' @param items (`character`)
#' @param where (`character(1)`) The function that lists all.
#' @param most (`integer(1)`)
#' @noRd
listing <- function(title, items, where, most = 80) {
  if (length(items) > 0) paste0(title, paste(first_of(items, most, where), collapse = ", "))
}

#' Long names with their middle cut out, since names tend to differ at their ends
#' @param names (`character`)
#' @param width (`integer(1)`)
#' @noRd
shorten <- function(names, width = 32) {
  long <- nchar(names) > width
  keep <- (width - 3) %/% 2
  names[long] <- paste0(
    substr(names[long], 1, keep), "...", substring(names[long], nchar(names[long]) - keep + 1)
  )
  names
}

#' Long terms with each factor's name shortened, so that all factors still show
#' @param terms (`character`) Such as `"A:B"`.
#' @param width (`integer(1)`) Of a whole term.
#' @noRd
shorten_terms <- function(terms, width = 32) {
  long <- nchar(terms) > width
  terms[long] <- vapply(strsplit(terms[long], ":", fixed = TRUE), function(names) {
    paste(shorten(names, max(9, width %/% length(names))), collapse = ":")
  }, "")
  terms
}

#' Names broken over lines at spaces, dots and underscores
#' @param names (`character`)
#' @param width (`integer(1)`) The characters that a line should hold.
#' @noRd
break_lines <- function(names, width) {
  pattern <- sprintf("(?=.{%d})(.{1,%d}[ ._])(?![.])", width + 1, width)
  gsub(pattern, "\\1\n", names, perl = TRUE)
}

#' A name for a column that the package adds, with underscores appended until it is not `taken`
#' @param name (`character(1)`)
#' @param taken (`character`) Compared without regard to case.
#' @noRd
unused_name <- function(name, taken) {
  while (tolower(name) %in% tolower(taken)) name <- paste0(name, "_")
  name
}

#' "runs 3, 7 and 9"
#' @param runs (`integer`)
#' @noRd
describe_runs <- function(runs) paste0(if (length(runs) == 1) "run " else "runs ", in_words(runs))

#' Levels as text, with 100000 written out
#' @param levels (atomic)
#' @noRd
level_labels <- function(levels) {
  if (is.numeric(levels) && !is.object(levels)) {
    sprintf("%.15g", levels + 0)
  } else {
    as.character(levels)
  }
}

#' Cells without the spaces around them, including the Unicode ones that spreadsheets leave
#' @param cells (`character`)
#' @noRd
trim_cells <- function(cells) {
  cells[] <- trimws(cells, whitespace = "[\\h\\v\u200b\ufeff]")
  cells
}

#' Calls joined by an operator
#' @param calls (`list`)
#' @param operator (`character(1)`)
#' @noRd
joined <- function(calls, operator) Reduce(function(a, b) call(operator, a, b), calls)
