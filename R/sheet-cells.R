# A file as a grid of text cells.

# Reading takes several times this much memory. Both are above what write_design() writes.
most_file_bytes <- 2^29
most_grid_cells <- 2^25 + 2^23

guessed_encoding <-
  "The file is not UTF-8, and was read as Windows-1252. If words look wrong, set `encoding`."

#' The tables of text that a file could be
#'
#' A workbook gives one for each of its sheets, and a text file one for each separator.
#' @param file (`character(1)`)
#' @param encoding (`character(1)` or `NULL`) Of a text file, unless it marks its own.
#' @return Character matrices with trimmed cells. The attribute `dec` is the decimal mark that goes
#'   with the separator `sep`, `guessed` says that the encoding is a guess, and `fields` counts
#'   each row's cells. A `worksheet` has its name, and the positions of cells shown in `percent`.
#' @noRd
read_grids <- function(file, encoding) {
  if (!file.exists(file) || dir.exists(file) || file.access(file, 4) != 0) {
    refuse(
      "input", "The `file` ", quoted(file), " does not exist or cannot be read. Check the path."
    )
  }
  check_file_size(file.size(file))
  start <- paste(readBin(file, "raw", 4), collapse = "")
  if (start %in% c("504b0304", "d0cf11e0")) {
    return(workbook_grids(file, zipped = start == "504b0304"))
  }
  text <- decode_text(readBin(file, "raw", file.size(file)), encoding)
  separators <- Filter(function(sep) grepl(sep, text, fixed = TRUE), c(",", ";", "\t", "|"))
  grids <- lapply(separators, function(sep) {
    dec <- c(",", ".")[match(sep, c(";", ","))]
    # A wrong separator may well give too large a table.
    tryCatch(
      structure(split_text(text, sep), sep = sep, dec = dec, guessed = attr(text, "guessed")),
      fracdesign_limit = identity
    )
  })
  usable <- Filter(is.matrix, grids)
  if (length(usable) == 0 && length(grids) > 0) stop(grids[[1]])
  usable
}

#' Refuse a file, or a part of a workbook, before it is read
#' @param bytes (`numeric`)
#' @noRd
check_file_size <- function(bytes) {
  if (any(bytes > most_file_bytes)) {
    refuse(
      "limit", "The `file` holds ", whole(round(max(bytes) / 2^20)), " MB; the limit is ",
      whole(most_file_bytes / 2^20), ". Read it by other means, and use as_fracdesign()."
    )
  }
}

#' Refuse a table before it is made
#' @param nrows,ncolumns (`numeric(1)`)
#' @noRd
check_grid_size <- function(nrows, ncolumns) {
  if (as.double(nrows) * ncolumns > most_grid_cells || ncolumns > 20000) {
    refuse(
      "limit", "The `file` spans ", counted(nrows, "row"), " and ", counted(ncolumns, "column"),
      "; the limit is ", whole(most_grid_cells), " cells in 20,000 columns. Delete any stray ",
      "cells far from the runs."
    )
  }
}

#' The encoding that the bytes themselves show, or `NULL`
#' @param bytes (`raw`)
#' @noRd
marked_encoding <- function(bytes) {
  marks <- c(
    fffe0000 = "UTF-32LE", `0000feff` = "UTF-32BE", fffe = "UTF-16LE", feff = "UTF-16BE",
    efbbbf = "UTF-8"
  )
  marked <- marks[startsWith(paste(utils::head(bytes, 4), collapse = ""), names(marks))]
  zeros <- which(utils::head(bytes, 2000) == 0)
  if (length(marked) > 0) {
    marked[[1]]
  } else if (length(zeros) > min(length(bytes), 2000) / 4) {
    if (mean(zeros %% 2) < 0.5) "UTF-16LE" else "UTF-16BE"
  }
}

#' A file's bytes as UTF-8 text with plain line ends
#' @param bytes (`raw`)
#' @param encoding (`character(1)` or `NULL`)
#' @noRd
decode_text <- function(bytes, encoding) {
  convert <- function(from) {
    converted <- tryCatch(
      iconv(list(bytes), from, "UTF-8", sub = "\001", toRaw = TRUE)[[1]],
      error = function(error) NULL
    )
    if (is.null(converted)) refuse_argument("encoding", from, "one of iconvlist()")
    text <- rawToChar(converted[converted != 0 & converted != 26])
    Encoding(text) <- "UTF-8"
    text
  }
  known <- marked_encoding(bytes) %or% encoding
  text <- convert(known %or% "UTF-8")
  guessed <- is.null(known) &&
    (grepl("\001", text, fixed = TRUE, useBytes = TRUE) || !validUTF8(text))
  if (guessed || !validUTF8(text)) text <- convert("CP1252")
  structure(gsub("\r*\n|\r", "\n", sub("^\ufeff+", "", text)), guessed = guessed)
}

#' The cells of a text file
#' @param text (`character(1)`)
#' @param sep (`character(1)`)
#' @noRd
split_text <- function(text, sep) {
  # R's reader opens a quotation at any quote; a spreadsheet only at the start of a cell. So inch
  # marks and the like are put out of its sight.
  quoted_cell <- sprintf("(?:^|(?<=[%1$s\n])) *\"(?:[^\"]++|\"\")*+\" *(?=[%1$s\n]|$)", sep)
  text <- gsub(paste0(quoted_cell, "(*SKIP)(*FAIL)|\""), "\002", text, perl = TRUE)
  connection <- textConnection(text, encoding = "UTF-8")
  on.exit(close(connection))
  fields <- utils::count.fields(connection, sep, "\"", blank.lines.skip = FALSE, comment.char = "")
  fields <- fields[!is.na(fields)]
  width <- max(fields, 1)
  check_grid_size(length(fields), width)
  columns <- scan(
    text = text, what = rep(list(""), width), sep = sep, quote = "\"", na.strings = character(),
    fill = TRUE, multi.line = FALSE, blank.lines.skip = FALSE, quiet = TRUE, encoding = "UTF-8"
  )
  grid <- trim_cells(matrix(chartr("\002", "\"", unlist(columns)), ncol = width))
  structure(grid, fields = fields)
}

#' Cells as a spreadsheet names them, such as C7
#' @param row,column (`integer`)
#' @noRd
cell_name <- function(row, column) {
  letters_of <- function(j) {
    if (j == 0) "" else paste0(letters_of((j - 1) %/% 26), LETTERS[(j - 1) %% 26 + 1])
  }
  paste0(vapply(column, letters_of, ""), row)
}

#' Text as it is compared: without the apostrophe that protects it, case or extra spaces
#' @param text (`character`)
#' @param fold (`logical(1)`) Ignore case?
#' @noRd
comparable <- function(text, fold = TRUE) {
  text <- gsub(
    "[\\h\\v]+", " ", trim_cells(sub("^'+", "", trim_cells(enc2utf8(text)))), perl = TRUE
  )
  # An accent may be part of its letter or follow it, as macOS likes to have it.
  accented <- which(nchar(text, "bytes") > nchar(text, allowNA = TRUE))
  text[accented] <- narrowed(utf8::utf8_normalize(text[accented]))
  # In capitals, German writes the sharp s as SS.
  if (fold) gsub("\u00df", "ss", tolower(toupper(text)), fixed = TRUE) else text
}

#' Text with the full-width letters and digits of East Asian keyboards as plain ones
#' @param text (`character`)
#' @noRd
narrowed <- function(text) {
  wide <- which(nchar(text, "bytes") > nchar(text, allowNA = TRUE))
  text[wide] <- vapply(text[wide], FUN.VALUE = "", function(own) {
    points <- utf8ToInt(enc2utf8(own))
    intToUtf8(points - 0xfee0 * (points %in% 0xff01:0xff5e))
  })
  text
}

#' Refuse a sheet, listing what is wrong with it
#' @param problems (`character`) Nothing happens without any.
#' @param ... (`character`) The remedy.
#' @param heading (`character(1)`)
#' @noRd
refuse_sheet <- function(problems, ..., heading = "The sheet does not match its plan") {
  if (length(problems) > 0) {
    shown <- c(
      utils::head(problems, 12),
      if (length(problems) > 12) paste("and", length(problems) - 12, "more")
    )
    refuse("input", heading, ":", paste0("\n* ", shown, collapse = ""), "\n", ...)
  }
}

#' A grid as it was, if a spreadsheet opened its UTF-8 as Western European and saved that
#' @param grid (`matrix`)
#' @noRd
without_garbling <- function(grid) {
  if (!any(startsWith(grid, "\u00ef\u00bb\u00bf"))) {
    return(grid)
  }
  note("The file's special characters were garbled when it was opened, and have been restored.")
  bytes <- iconv(grid, "UTF-8", "CP1252")
  bytes[is.na(bytes)] <- iconv(grid[is.na(bytes)], "UTF-8", "latin1")
  restored <- which(!is.na(bytes) & validUTF8(bytes))
  replace(grid, restored, trim_cells(`Encoding<-`(bytes[restored], "UTF-8")))
}
