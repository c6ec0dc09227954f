# The cells of a workbook, as text.

#' The cells of each worksheet; a chart on a sheet of its own has none
#' @param file (`character(1)`)
#' @param kind (`character(1)`) `"xls"` or `"xlsx"`.
#' @noRd
workbook_grids <- function(file, kind) {
  require_package("readxl", "Reading a workbook")
  copy <- tempfile(fileext = paste0(".", kind))
  on.exit(unlink(copy))
  file.copy(file, copy)
  attempt <- function(code) tryCatch(code, error = function(error) NULL)
  grids <- lapply(seq_along(attempt(readxl::excel_sheets(copy))), function(sheet) {
    grid <- attempt(worksheet_grid(copy, sheet))
    if (kind == "xlsx" && length(grid) > 0) with_failed_formulas(grid, copy, sheet) else grid
  })
  if (all(vapply(grids, is.null, NA))) {
    refuse(
      "input", "The `file` is not a workbook that can be read. Save it again as .xlsx or .csv."
    )
  }
  Filter(length, grids)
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
#' @param file (`character(1)`)
#' @param sheet (`integer(1)`)
#' @noRd
with_failed_formulas <- function(grid, file, sheet) {
  book <- workbook_part(file, "xl/workbook.xml")
  xml <- worksheet_xml(file, book, sheet)
  cells <- xml_matches(xml, "<c [^>]*[^/]>(?:<f|<v>#).*?</c>")
  value <- xml_capture(cells, "<v>([^<]*)</v>")
  # Libraries that cannot calculate store a 0, and ask for a calculation on opening.
  stale <- value == "" | (value == "0" & grepl("fullCalcOnLoad=\"(1|true)\"", book))
  failed <- grepl("^<c [^>]*t=\"e\"", cells)
  pending <- grepl("<f", cells, fixed = TRUE) & stale & !grepl("^<c [^>]*t=\"str\"", cells)
  text <- ifelse(failed, value, paste0("=", xml_capture(cells, "<f[^>]*>([^<]*)</f>")))
  place <- xml_capture(cells, "^<c [^>]*?r=\"([A-Z]+[0-9]+)\"")
  at <- cbind(
    as.integer(gsub("\\D", "", place)),
    match(sub("\\d+", "1", place), cell_name(1, seq_len(ncol(grid))))
  )
  shown <- which((failed | pending) & at[, 1] <= nrow(grid) & !is.na(at[, 2]))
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
