# The cells of an OpenDocument spreadsheet, as text.

#' The cells of each worksheet, as from `read_grids()`
#' @param file (`character(1)`)
#' @noRd
ods_grids <- function(file) {
  require_package("readODS", "Reading an .ods file")
  xml <- workbook_part(file, "content.xml")
  tables <- strsplit(xml, "<table:table ", fixed = TRUE, useBytes = TRUE)[[1]][-1]
  types <- lapply(tables, ods_types)
  file <- tempfile(fileext = ".fods")
  on.exit(unlink(file))
  writeLines(flat_ods(xml), file, useBytes = TRUE)
  names <- unless_unreadable(readODS::list_fods_sheets(file))
  lapply(seq_len(min(length(names), length(types))), function(sheet) {
    grid <- if (length(types[[sheet]]) > 0) unless_unreadable(ods_grid(file, sheet, types[[sheet]]))
    if (!is.null(grid)) structure(grid, worksheet = names[sheet])
  })
}

#' A spreadsheet's content as a flat file in which no rows are grouped
#'
#' readODS skips rows that are grouped or repeated on each page, as a sheet's header is.
#' @param xml (`character(1)`)
#' @noRd
flat_ods <- function(xml) {
  edits <- c(
    "</?table:table-(header-rows|row-group|rows)\\b[^>]*>" = "",
    "<office:document-content" =
      "\n<office:document office:mimetype=\"application/vnd.oasis.opendocument.spreadsheet\"",
    "</office:document-content" = "</office:document"
  )
  for (old in names(edits)) xml <- gsub(old, edits[[old]], xml, perl = TRUE, useBytes = TRUE)
  xml
}

#' The cells of one worksheet, from A1 on
#' @param file (`character(1)`)
#' @param sheet (`integer(1)`) Its position.
#' @param types (`matrix`) From `ods_types()`.
#' @noRd
ods_grid <- function(file, sheet, types) {
  cells <- as.matrix(readODS::read_fods(
    file, sheet,
    col_names = FALSE, col_types = NA, na = character(), .name_repair = "minimal",
    range = paste0("A1:", cell_name(nrow(types), ncol(types)))
  ))
  grid <- matrix("", nrow(types), ncol(types))
  grid[seq_len(nrow(cells)), seq_len(ncol(cells))] <- replace(cells, is.na(cells), "")
  numbers <- which(types %in% c("float", "percentage", "currency"))
  values <- suppressWarnings(as.numeric(grid[numbers]))
  grid[numbers[!is.na(values)]] <- vapply(values[!is.na(values)], workbook_text, "")
  structure(trim_cells(grid), dec = NA, percent = which(types == "percentage"))
}

#' Each cell's type, which readODS does not give: it tells the number 1.234 from that text
#' @param xml (`character(1)`) Of one worksheet.
#' @noRd
ods_types <- function(xml) {
  tags <- xml_matches(xml, "<table:(table-row|(covered-)?table-cell)[ />][^<]*(<(office|text):)?")
  starts <- startsWith(tags, "<table:table-row")
  times <- pmax(as.numeric(xml_capture(tags, "s-repeated=\"([0-9]+)\"")), 1, na.rm = TRUE)
  types <- xml_capture(tags, "office:value-type=\"(\\w+)\"")
  types[types == "" & endsWith(tags, "<text:")] <- "string"
  last_row <- cumsum(times * starts)
  height <- times[starts][cumsum(starts)]
  last_column <- stats::ave(times * !starts, last_row, FUN = cumsum)
  filled <- which(!starts & types != "")
  check_grid_size(max(last_row[filled], 0), max(last_column[filled], 0))
  grid <- matrix("", max(last_row[filled], 0), max(last_column[filled], 0))
  for (i in filled) {
    grid[last_row[i] + 1 - seq_len(height[i]), last_column[i] + 1 - seq_len(times[i])] <- types[i]
  }
  grid
}
