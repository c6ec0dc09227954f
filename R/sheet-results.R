# The responses and notes that were entered in a sheet.

#' The sheet's columns that are not the plan's own
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
further_columns <- function(sheet) {
  known <- sheet$columns[!names(sheet$columns) %in% sheet$contents$responses]
  filled <- colSums(sheet$grid[sheet$rows, , drop = FALSE] != "", na.rm = TRUE) > 0
  header <- sheet$grid[sheet$header, ]
  # write.csv() puts row names first, under no name.
  first <- sheet$grid[stats::na.omit(sheet$rows), 1]
  filled[1] <- filled[1] && (anyDuplicated(first) > 0 || !all(grepl("^[0-9]+([.][0-9]+)?$", first)))
  unused <- grepl(remarks_pattern, header) & !header %in% sheet$contents$responses
  setdiff(which((nzchar(header) & !unused) | filled), known)
}

# The column that a workbook has for remarks, which is read only if it was used.
remarks_pattern <- "^(Remarks|REMARKS|remarks)_*$"

#' How a sheet writes its numbers, as from `number_style()`, and whether that is only `assumed`
#' @param sheet (`list`) From `open_sheet()`.
#' @param dec (`character(1)` or `NULL`) The user's.
#' @noRd
sheet_number_style <- function(sheet, dec) {
  columns <- c(further_columns(sheet), sheet$columns[names(sheet$contents$columns)])
  cells <- as.vector(sheet$grid[stats::na.omit(sheet$rows), stats::na.omit(columns)])
  written <- sheet$contents$marks
  as_written <- !is.null(written) && identical(written[1], attr(sheet$grid, "sep"))
  style <- number_style(cells, NA, dec)
  if (!is.na(style$dec)) {
    return(style)
  }
  usual <- if (as_written) written[2] else attr(sheet$grid, "dec")
  c(number_style(cells, usual, dec), assumed = TRUE)
}

#' The design with the sheet's responses and notes
#' @param design (`fracdesign`)
#' @param sheet (`list`) From `open_sheet()`, with its number `style`.
#' @noRd
with_results <- function(design, sheet) {
  declared <- sheet$columns[sheet$contents$responses]
  further <- further_columns(sheet)
  header <- sub("^'", "", sheet$grid[sheet$header, ])
  header[declared[!is.na(declared)]] <- names(declared)[!is.na(declared)]
  names <- make.unique(
    c(names(design), replace(header, !nzchar(header), "Notes")[further])
  )[-seq_along(design)]
  for (i in seq_along(further)) {
    cells <- sheet$grid[sheet$rows, further[i]]
    read <- if (further[i] %in% declared) read_response_column else read_added_column
    if (sheet$plain) read <- read_plain_column
    design[[names[i]]] <- read(replace(cells, is.na(cells), ""), further[i], names[i], sheet)
  }
  if (anyNA(declared)) {
    note("The sheet has no column ", in_words(quoted(names(declared)[is.na(declared)])), ".")
  }
  design
}

#' A column that must hold numbers
#' @param cells (`character`) By run.
#' @param column (`integer(1)`) In the sheet.
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
read_response_column <- function(cells, column, name, sheet) {
  values <- read_number_column(cells, column, name, sheet)
  empty <- which(is.na(values) & !is.na(sheet$rows))
  if (length(empty) %in% seq_len(sum(!is.na(sheet$rows)) - 1)) {
    note(name, " is empty in ", describe_runs(empty), ".")
  }
  before <- as.double(sheet$contents$written[[name]])
  changed <- which(abs(values[seq_along(before)] - before) > 1e-8 * abs(before))
  if (length(changed) > 0) {
    caution(
      "changed", name, " is not what was written in ", describe_runs(changed), ": ",
      level_labels(before[changed[1]]), " has become ", level_labels(values[changed[1]]),
      ". If nobody meant that, a spreadsheet misread the decimal marks: write the sheet as .xlsx, ",
      "or with `sep = \";\", dec = \",\"`."
    )
  }
  values
}

#' Cells as numbers, or a refusal that says why some are none
#' @param cells (`character`)
#' @param column (`integer(1)`)
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
read_number_column <- function(cells, column, name, sheet) {
  numbers <- read_numbers(cells, sheet$style)
  infinite <- cells %in% c("Inf", "-Inf")
  refuse_cells <- function(flags, why, ...) {
    where <- describe_cells(sheet, which(flags), name, column)
    refuse_sheet(sprintf("%s, %s", where, why), ..., heading = "Some cells cannot be read")
  }
  refuse_cells(
    startsWith(cells, "="), "a formula that has not been calculated",
    "Open the file in a spreadsheet program, have it recalculate, and save it."
  )
  refuse_cells(
    grepl("^#.*[!?]$|^#N/?[AV]$", cells), "the error of a formula",
    "Mend the formula, or leave the cell empty if the run failed."
  )
  refuse_cells(
    numbers$text & !infinite, "which is no number",
    "Write a plain number, or leave the cell empty and put remarks into another column."
  )
  refuse_cells(
    numbers$ambiguous, "where the mark may be decimal or may group thousands",
    "Say which mark is the decimal one, with `dec = \".\"` or `dec = \",\"`."
  )
  percent <- in_percent(sheet, column) & !is.na(numbers$values)
  refuse_cells(
    percent & any(!percent & numbers$values != 0, na.rm = TRUE),
    "which is shown in percent beside plain numbers",
    "A typed 45% is stored as 0.45. Give the whole column one format, and type those cells again."
  )
  if (any(percent)) note(name, " is shown in percent, and is read as stored: 45% as 0.45.")
  replace(numbers$values, infinite, as.numeric(cells[infinite]))
}

#' A column that was not written as a response: numbers if it plainly holds them, else its text
#' @param cells (`character`)
#' @param column (`integer(1)`)
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
read_added_column <- function(cells, column, name, sheet) {
  numbers <- read_numbers(cells, sheet$style)
  # As numbers, the labels 0012 and 24E1 and long serial numbers would come back changed.
  labels <- grepl("^'|^[-+]?0[0-9]|^[0-9]+[eE][0-9]+$|^[0-9]{16,}$", cells) |
    all(grepl("^[+][0-9]+$", cells)) | are_versions(cells)
  mostly_numbers <- sum(!is.na(numbers$values)) > max(sum(numbers$text), length(cells) / 2)
  texts <- comparable(name) %in% comparable(sheet$contents$texts %or% character()) ||
    (grepl(remarks_pattern, name) && any(nzchar(cells)))
  doubtful <- any(numbers$ambiguous) && !mostly_numbers
  if (!texts && !any(labels | numbers$text) && !doubtful) {
    return(read_number_column(cells, column, name, sheet))
  }
  if (!texts && mostly_numbers && !any(labels)) {
    where <- describe_cells(sheet, which.max(numbers$text), name, column)
    note(name, " stays text, since ", where, ".")
  }
  replace(sub("^'", "", cells), !nzchar(cells), NA)
}

#' Do cells hold labels such as 1.1 and 1.10, which as numbers would be one?
#' @param cells (`character`)
#' @noRd
are_versions <- function(cells) {
  any(paste0(cells, "0") %in% cells & grepl("^[0-9]+[.][1-9]$", cells))
}
