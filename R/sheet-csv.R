# A sheet as a CSV file that spreadsheets open rightly.

#' The separator and the decimal mark, which must differ
#' @param sep (`character(1)` or `NULL`) `NULL` if it was left out.
#' @param dec (`character(1)` or `NULL`)
#' @noRd
read_marks <- function(sep, dec) {
  dec <- check_choice(dec, "dec", c(".", ","))
  sep <- check_choice(sep %or% if (dec == ",") ";" else ",", "sep", c(",", ";", "\t", "|"))
  if (sep == dec) refuse_argument("sep", sep, "another mark than `dec`, such as \";\"")
  c(sep, dec)
}

# Letters that a spreadsheet reads as part of a number, time or date: an exponent, AM and PM, and
# the months in English, German, French and Spanish.
number_letters <- paste0(
  "(?<=\\d)[et](?=[-+\\d])|(?<=\\d|\\d )[ap]m$|(?<!\\p{L})(jan|ene|feb|f\u00e9v|m[a\u00e4]r|mrz|",
  "a[pbv]r|ma[yi]|ju[nli]|aug|ago|ao\u00fb|sep|o[ck]t|nov|d[ei\u00e9][cz])\\p{L}{0,7}"
)

#' Text as a CSV cell that a spreadsheet leaves alone
#' @param text (`character`)
#' @param dec (`character(1)`)
#' @noRd
csv_text <- function(text, dec) {
  text <- enc2utf8(text)
  as_number <- suppressWarnings(as.numeric(text))
  harmless <- is.finite(as_number) & text == level_labels(as_number) &
    (dec == "." | !grepl(".", text, fixed = TRUE))
  # Digits with nothing but marks and such words around them: 1/2, $5, (1), Mar 3, 8 AM.
  bare <- gsub(number_letters, "", tolower(text), perl = TRUE)
  numeric <- grepl("[0-9]", text) & !grepl("\\p{L}", bare, perl = TRUE)
  risky <- (grepl("^\\s*[-=+@']|^[\t\r]", text) | numeric) & !harmless
  text[risky] <- paste0("'", text[risky])
  quote <- grepl("[\",;|\t\r\n]|^ | $", text)
  text[quote] <- paste0("\"", gsub("\"", "\"\"", text[quote], fixed = TRUE), "\"")
  text
}

#' Write the sheet
#' @param sheet (`list`) From `sheet_columns()`.
#' @param path (`character(1)`)
#' @param marks (`character(2)`) From `read_marks()`.
#' @noRd
write_csv_sheet <- function(sheet, path, marks) {
  cells <- lapply(unname(sheet), function(column) {
    values <- unique(column)
    text <- if (is.numeric(values)) {
      chartr(".", marks[2], level_labels(values))
    } else {
      csv_text(values, marks[2])
    }
    replace(text, is.na(values), "")[match(column, values)]
  })
  lines <- c(
    paste(csv_text(names(sheet), marks[2]), collapse = marks[1]),
    do.call(paste, c(cells, sep = marks[1]))
  )
  # Without a byte-order mark, Excel takes UTF-8 for the local code page.
  if (any(nchar(lines, "bytes") != nchar(lines))) lines[1] <- paste0("\ufeff", lines[1])
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, sep = "\r\n", useBytes = TRUE)
}
