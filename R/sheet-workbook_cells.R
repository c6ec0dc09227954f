# The cells of a workbook, as text.

#' The cells of each worksheet; a chart on a sheet of its own has none
#' @param file (`character(1)`)
#' @param zipped (`logical(1)`) Is it an xlsx or ods file, rather than an xls file?
#' @noRd
workbook_grids <- function(file, zipped) {
  parts <- if (zipped) unless_unreadable(utils::unzip(file, list = TRUE))
  check_file_size(parts$Length)
  kind <- if (!zipped) "xls" else if ("content.xml" %in% parts$Name) "ods" else "xlsx"
  copy <- tempfile(fileext = paste0(".", kind))
  on.exit(unlink(copy))
  file.copy(file, copy)
  grids <- if (kind == "ods") ods_grids(copy) else excel_grids(copy, zipped)
  if (all(vapply(grids, is.null, NA))) {
    refuse(
      "input", "The `file` is not a workbook that can be read. Save it again as .xlsx or .csv."
    )
  }
  Filter(length, grids)
}

#' The value of some code; `NULL` if another package fails on the file
#' @param code (any)
#' @noRd
unless_unreadable <- function(code) {
  tryCatch(code, error = function(error) if (inherits(error, "fracdesign_error")) stop(error))
}

#' The cells of each worksheet of an Excel file; `NULL` for those that cannot be read
#' @param file (`character(1)`)
#' @param zipped (`logical(1)`) Is it an xlsx file?
#' @noRd
excel_grids <- function(file, zipped) {
  require_package("readxl", "Reading a workbook")
  names <- unless_unreadable(readxl::excel_sheets(file))
  book <- if (zipped && length(names) > 0) workbook_part(file, "xl/workbook.xml")
  lapply(seq_along(names), function(sheet) {
    xml <- if (zipped) worksheet_xml(file, book, sheet) else ""
    tags <- xml_matches(xml, "<c [^>]*[^/]>")
    places <- cell_places(tags)
    check_grid_size(max(places[, 1], 0, na.rm = TRUE), max(places[, 2], 0, na.rm = TRUE))
    grid <- unless_unreadable(worksheet_grid(file, sheet))
    if (zipped && length(grid) > 0) {
      grid <- with_failed_formulas(grid, xml, book)
      percent <- places[are_percentages(tags, file), , drop = FALSE]
      attr(grid, "percent") <- percent[, 1] + nrow(grid) * (percent[, 2] - 1)
    }
    if (!is.null(grid)) structure(grid, worksheet = names[sheet])
  })
}

#' The row and the column of cells, as a matrix
#' @param cells (`character`) Their XML.
#' @noRd
cell_places <- function(cells) {
  place <- xml_capture(cells, "^<c [^>]*?r=\"([A-Z]+[0-9]+)\"")
  letters <- sub("[0-9]+", "", place)
  columns <- vapply(unique(letters), FUN.VALUE = 0, function(own) {
    sum((utf8ToInt(own) - 64) * 26^(rev(seq_len(nchar(own))) - 1))
  })
  cbind(as.numeric(sub("[A-Z]+", "", place)), columns[match(letters, unique(letters))])
}

#' Which cells are shown in percent, so that they hold a hundredth of what was typed?
#' @param cells (`character`) Their XML.
#' @param file (`character(1)`)
#' @noRd
are_percentages <- function(cells, file) {
  styles <- workbook_part(file, "xl/styles.xml")
  id <- function(tags) xml_capture(tags, "numFmtId=\"([0-9]+)\"")
  own <- xml_matches(styles, "<numFmt [^>]*>")
  # A percent sign in quotes or after a backslash is only text.
  codes <- xml_capture(own, "formatCode=\"([^\"]*)\"")
  codes <- gsub("&quot;.*?&quot;|\\\\.", "", codes, perl = TRUE)
  formats <- id(xml_matches(xml_capture(styles, "<cellXfs(.*?)</cellXfs>"), "<xf [^>]*>"))
  # Formats 9 and 10 are the built-in percentages.
  percent <- which(formats %in% c(9, 10, id(own)[grepl("%", codes, fixed = TRUE)])) - 1
  if (length(percent) == 0) {
    return(logical(length(cells)))
  }
  xml_capture(cells, " s=\"([0-9]+)\"") %in% percent & !grepl(" t=\"[^n]", cells)
}

#' The cells of one worksheet, from A1 on
#' @param file (`character(1)`)
#' @param sheet (`integer(1)`) Its position.
#' @noRd
worksheet_grid <- function(file, sheet) {
  columns <- readxl::read_excel(
    file, sheet, readxl::cell_limits(c(1, 1), c(NA, NA)),
    col_names = FALSE, col_types = "list", .name_repair = "minimal"
  )
  cells <- vapply(unlist(as.list(columns), recursive = FALSE, use.names = FALSE), workbook_text, "")
  structure(trim_cells(matrix(cells, nrow(columns))), dec = NA)
}

#' A workbook's cell as text; a number in a form that cannot be misread
#' @param cell (any)
#' @noRd
workbook_text <- function(cell) {
  if (is.na(cell)) {
    return("")
  }
  # A time of day is stored as a moment of the day before the calendar starts.
  if (inherits(cell, "POSIXt") && format(cell, "%Y") < "1900") {
    return(sub(":00$", "", format(cell + 0.5, "%H:%M:%S")))
  }
  if (!is.numeric(cell)) {
    return(if (is.character(cell)) cell else format(cell))
  }
  text <- level_labels(cell)
  if (as.numeric(text) != cell) text <- sprintf("%.17g", cell)
  if (grepl("^-?[0-9]+\\.[0-9]{3}$", text)) paste0(text, "0") else text
}

#' A grid that shows errors and uncalculated formulas, which readxl gives as empty or as 0
#' @param grid (`matrix`)
#' @param xml,book (`character(1)`) The XML of its worksheet, and the workbook's own.
#' @noRd
with_failed_formulas <- function(grid, xml, book) {
  cells <- xml_matches(xml, "<c [^>]*[^/]>(?:<f|<v>#).*?</c>")
  value <- xml_capture(cells, "<v>([^<]*)</v>")
  # Libraries that cannot calculate store a 0, and ask for a calculation on opening.
  stale <- value == "" | (value == "0" & grepl("fullCalcOnLoad=\"(1|true)\"", book))
  failed <- grepl("^<c [^>]*t=\"e\"", cells)
  pending <- grepl("<f", cells, fixed = TRUE) & stale & !grepl("^<c [^>]*t=\"str\"", cells)
  text <- ifelse(failed, value, paste0("=", xml_capture(cells, "<f[^>]*>([^<]*)</f>")))
  at <- cell_places(cells)
  shown <- which((failed | pending) & at[, 1] <= nrow(grid) & at[, 2] <= ncol(grid))
  replace(grid, at[shown, , drop = FALSE], text[shown])
}

#' The XML of the worksheet at some position; empty if it cannot be found
#' @param file (`character(1)`)
#' @param book (`character(1)`) The workbook's own XML.
#' @param sheet (`integer(1)`)
#' @noRd
worksheet_xml <- function(file, book, sheet) {
  id <- xml_capture(xml_matches(book, "<sheet [^>]*>")[sheet], ":id=\"([^\"]*)\"")
  links <- xml_matches(workbook_part(file, "xl/_rels/workbook.xml.rels"), "<Relationship [^>]*>")
  link <- links[match(id, xml_capture(links, "\\bId=\"([^\"]*)\""))]
  workbook_part(file, paste0("xl/", xml_capture(link, "Target=\"(?:/xl/)?([^\"]*)\"")))
}

#' One file inside a workbook, as text; empty if there is none
#' @param file,part (`character(1)`)
#' @noRd
workbook_part <- function(file, part) {
  parts <- utils::unzip(file, list = TRUE)
  if (!part %in% parts$Name) {
    return("")
  }
  connection <- unz(file, part, "rb")
  on.exit(close(connection))
  bytes <- readBin(connection, "raw", parts$Length[match(part, parts$Name)])
  rawToChar(bytes[bytes >= 32])
}

#' All matches of a pattern in one text
#' @param text,pattern (`character(1)`)
#' @noRd
xml_matches <- function(text, pattern) {
  found <- regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
  `Encoding<-`(found, "UTF-8")
}

#' The first group of a pattern in each text; empty where it does not match
#' @param text (`character`)
#' @param pattern (`character(1)`)
#' @noRd
xml_capture <- function(text, pattern) {
  found <- grepl(pattern, text, perl = TRUE)
  ifelse(found, sub(paste0("^.*?", sub("^\\^", "", pattern), ".*$"), "\\1", text, perl = TRUE), "")
}
