# A sheet as a workbook that can be used at the bench, on screen or on paper.

# Beyond this, a format for each cell takes long, and nobody fills the sheet in by hand.
most_formatted_cells <- 10000

#' Write the sheet
#' @param sheet (`list`) From `sheet_columns()`.
#' @param path,title (`character(1)`)
#' @noRd
write_workbook <- function(sheet, path, title) {
  formatted <- length(sheet) * length(sheet[[1]]) <= most_formatted_cells
  if (formatted) sheet <- with_remarks(sheet)
  columns <- stats::setNames(lapply(sheet, workbook_escape), workbook_escape(names(sheet)))
  if (utils::packageVersion("writexl") < "2.0.0") {
    note("The workbook is plain. For one that is laid out for the bench, update writexl.")
    return(writexl::write_xlsx(list(Runs = list2DF(columns)), path))
  }
  header <- if (formatted) 3 else 1
  widths <- column_widths(sheet)
  shown <- seq_along(sheet)[-attr(sheet, "code")]
  instructions <- c(workbook_escape(title), sheet_instructions(sheet))
  worksheet <- writexl::xl_sheet(
    if (formatted) formatted_cells(columns, attributes(sheet)) else list2DF(columns),
    cols = Map(writexl::xl_col_spec, seq_along(sheet), widths, !seq_along(sheet) %in% shown),
    rows = if (formatted) row_heights(instructions, sum(widths[shown]), length(sheet[[1]])),
    merge = if (formatted) instruction_lines(instructions, max(shown)),
    freeze = list(row = header, col = 1), validation = number_checks(sheet, header),
    page = writexl::xl_page_setup(
      orientation = if (sum(widths[shown]) > 90) "landscape" else "portrait",
      fit_to = c(1, 0), repeat_rows = header, footer = "&C&P / &N"
    )
  )
  writexl::write_xlsx(list(Runs = worksheet), path, col_names = !formatted)
}

#' The sheet with an empty column for remarks, unless it has one
#'
#' It comes last, so that a sort of all that is in sight takes the hidden plan code along.
#' @param sheet (`list`) From `sheet_columns()`.
#' @noRd
with_remarks <- function(sheet) {
  others <- setdiff(names(Filter(is.character, sheet)), attr(sheet, "responses"))
  if (!any(grepl("^(remarks?|notes?|comments?)_*$", tolower(others)))) {
    sheet[[unused_name("Remarks", names(sheet))]] <- rep(NA_character_, length(sheet[[1]]))
  }
  sheet
}

#' Workbooks read _x0041_ as a letter, unless its underscore is written in that way itself
#' @param column (`character` or `numeric`)
#' @noRd
workbook_escape <- function(column) {
  if (!is.character(column)) {
    return(column)
  }
  gsub("_(?=x[[:xdigit:]]{4}_)", "_x005F_", column, perl = TRUE)
}

#' Room for the longest text of each column, and for handwriting in the responses and remarks
#' @param sheet (`list`) From `sheet_columns()`.
#' @noRd
column_widths <- function(sheet) {
  unlist(Map(function(column, name) {
    values <- stats::na.omit(unique(column))
    longest <- max(nchar(if (is.numeric(values)) sprintf("%.10g", values) else values, "width"), 0)
    least <- if (name %in% attr(sheet, "responses")) 14 else if (length(values) == 0) 28 else 6
    min(max(least, 1.2 * c(longest, nchar(name, "width")) + 2), 80)
  }, sheet, names(sheet)), use.names = FALSE)
}

#' The line under the title
#' @param sheet (`list`) From `sheet_columns()`.
#' @noRd
sheet_instructions <- function(sheet) {
  group <- attr(sheet, "group_name")
  done <- any(attr(sheet, "done"))
  paste0(
    if (done) "The runs in grey italics are done. Make the others" else "Make the runs",
    " in this order", if (!is.null(group)) paste0(", one ", group, " at a time"),
    ", and enter each result as a number in the yellow cells. Leave a failed run empty. If you ",
    "missed a setting, replace it with the one that you reached."
  )
}

#' The title and that line, each across the whole table
#' @param instructions (`character(2)`)
#' @param ncolumns (`integer(1)`)
#' @noRd
instruction_lines <- function(instructions, ncolumns) {
  fonts <- list(writexl::xl_font(bold = TRUE), writexl::xl_font(italic = TRUE))
  wrapped <- writexl::xl_align(vertical = "top", wrap = TRUE)
  lapply(1:2, function(row) {
    range <- paste0(cell_name(row, 1), ":", cell_name(row, ncolumns))
    writexl::xl_merge(range, instructions[row], fonts[[row]] + wrapped)
  })
}

#' Merged cells do not grow with their text, and runs need room for handwriting
#' @param instructions (`character(2)`)
#' @param width (`numeric(1)`) Of the table, in characters.
#' @param nruns (`integer(1)`)
#' @noRd
row_heights <- function(instructions, width, nruns) {
  lines <- lengths(lapply(instructions, strwrap, width))
  c(
    Map(writexl::xl_row_spec, 1:2, 15 * lines + 3),
    list(writexl::xl_row_spec(2 + seq_len(nruns + 1), 20))
  )
}

#' The table with a format for each cell, under two empty rows and its header
#' @param columns (`list`) By name.
#' @param roles (`list`) The attributes of the sheet.
#' @noRd
formatted_cells <- function(columns, roles) {
  base <- writexl::xl_align(horizontal = "center", vertical = "center") +
    writexl::xl_border(all = "thin", color = "#999999")
  line <- writexl::xl_border(bottom = "medium", bottom_color = "#000000")
  header <- base + line + writexl::xl_font(bold = TRUE) + writexl::xl_fill("#D9E1F2")
  group <- roles$group %or% rep(1L, length(columns[[1]]))
  ends <- c(diff(group) != 0, TRUE)
  shaded <- cumsum(c(TRUE, ends[-length(ends)])) %% 2 == 0
  fills <- lapply(c("#FFFFFF", "#EEEEEE", "#FFF9D6"), function(own) base + writexl::xl_fill(own))
  faint <- writexl::xl_font(italic = TRUE, color = "#666666")
  fills[[4]] <- base + writexl::xl_fill("#D9D9D9") + faint
  formats <- c(fills, lapply(fills, `+`, line))
  frame <- data.frame(row.names = seq_len(length(group) + 3))
  for (j in seq_along(columns)) {
    response <- roles$names[j] %in% roles$responses
    fill <- if (response) rep(3, length(group)) else 1 + shaded
    # Results that were never entered are still wanted, also of runs that are done.
    if (!response || !all(is.na(columns[[j]]))) fill[roles$done] <- 4
    # Centred text would spill from the hidden column into the empty cells beside it.
    own <- if (j == roles$code) list(writexl::xl_align(horizontal = "fill")) else formats
    digits <- if (!response) rounded_format(columns[[j]])
    own <- rep_len(if (is.null(digits)) own else lapply(own, `+`, digits), 8)
    values <- as.list(columns[[j]])
    values[is.infinite(columns[[j]])] <- as.character(columns[[j]][is.infinite(columns[[j]])])
    frame[[j]] <- writexl::xl_cell_general(
      c(list(NA, NA, names(columns)[j]), values),
      format = c(rep(list(writexl::xl_format()), 2), list(header), own[fill + 4 * ends])
    )
  }
  frame
}

#' Shows settings without end, such as axial points, to a thousandth of their range; else `NULL`
#' @param column (`character` or `numeric`)
#' @noRd
rounded_format <- function(column) {
  if (is.numeric(column) && all(is.finite(column)) && any(signif(column, 10) != column)) {
    decimals <- min(max(ceiling(3 - log10(diff(range(column)))), 1), 15)
    writexl::xl_num_format(paste0("0.", strrep("0", decimals)))
  }
}

#' The response cells take nothing but numbers
#' @param sheet (`list`) From `sheet_columns()`.
#' @param header (`integer(1)`) Its row.
#' @noRd
number_checks <- function(sheet, header) {
  lapply(which(names(sheet) %in% attr(sheet, "responses")), function(column) {
    ends <- cell_name(header + c(1, length(sheet[[1]])), c(column, column))
    writexl::xl_validation(
      paste(ends, collapse = ":"), "decimal", "between",
      min = -1e300, max = 1e300, error_title = "Not a number",
      error_message = "Enter a number, or leave the cell empty. Remarks go into another column."
    )
  })
}
