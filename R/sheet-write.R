# Writing a run sheet.

#' Run sheets
#'
#' `write_design()` writes a sheet for the bench: run numbers, the settings in real units, and empty
#' columns for the responses. `read_design()` reads it back once it is filled in, and checks it
#' against the plan. It also reads any other file of results.
#'
#' A workbook is laid out for the bench: a title and instructions above a frozen header, blocks set
#' apart, response cells that take only numbers, a column for remarks, and one page wide in print.
#' Runs that are done, as after [augment_design()], are greyed. In a CSV file, text that a
#' spreadsheet would turn into a formula, a number or a date starts with an apostrophe, which
#' `read_design()` removes.
#'
#' The column `Plan code` holds the plan, so the sheet can be read without the R object. It
#' is hidden in a workbook. Do not delete it.
#'
#' @section What may be done to a sheet:
#' It may be sorted, and may get a title, a row of units, empty rows, charts, a table of means below
#' the runs, and other letter case. It may be saved with commas, semicolons or tabs, with decimal
#' points or commas, and in any usual encoding. Columns that you add become numbers if they plainly
#' hold numbers, and otherwise keep their text, as labels such as 0012 do.
#'
#' Text or a failed formula in a response, a percentage beside plain numbers, and a number that
#' could be read in two ways are errors that name the run and the cell. So is a second worksheet
#' that has the runs with other results. A response that differs from what was written gets a
#' warning.
#'
#' @section Runs that did not go as planned:
#' By default a changed setting and a missing or doubled run are errors too, since most are slips.
#' Only a setting without end, such as an axial point's, may be rounded a little. With
#' `deviations = "keep"`, a note lists each of these, and the analysis uses what was recorded:
#' * A missing run gets `NA` responses. If many rows are gone, give the `design` too.
#' * A repeated or further run is one more row, after the planned ones.
#' * Another setting is kept: a number at its value, and a word as one more category.
#'
#' The design remembers its plan. Its planned settings choose the model, the centre points and the
#' whole-plot factors, and the recorded ones are fitted. [summary()] lists the deviations.
#'
#' @section Files without a plan code:
#' Any table with a row of column names and a row for each run is read, and goes through
#' [as_fracdesign()]. If that cannot settle the roles of the columns, you get the data frame.
#' * Titles, a row of units, empty rows and columns, and totals or tables of means are left out.
#'   A note names the rows.
#' * Among numbers, an empty cell, `NA`, `n/a`, `*` or `.` is a gap. Other text keeps its column
#'   text, and a note names the cell.
#' * Of several worksheets, the one with the runs is read. Two that could be it are an error.
#'
#' With `design`, the table is checked against that plan. Without a column `Run`, its rows are
#' matched by their settings; that is an error if runs of different blocks or whole plots look
#' alike. A run sheet that has lost its code needs the `design`. A CSV file may no longer show that
#' it was one, and is then read as a plain table, with a note.
#'
#' @param design (`fracdesign`, `data.frame` or `NULL`) The design. `read_design()` needs it only if
#'   the column `Plan code` is lost; if it is given, the sheet must be one of that design.
#' @param file (`character(1)`) A path that ends in `.csv` or `.xlsx`; `read_design()` also takes
#'   other text files, `.xls` and `.ods`, of up to 512 MB and 42 million cells. Workbooks need the
#'   packages writexl and readxl, and `.ods` needs readODS.
#' @param responses (`character` or `NULL`) The names of the responses. Columns that the design
#'   already has are written with their values. By default those, or else one called `Response`.
#' @param overwrite (`logical(1)`) Replace a file that exists?
#' @param sep (`character(1)`) The separator of a CSV file: `","`, `";"`, a tab or `"|"`. If it is
#'   left out, a decimal comma brings the semicolon that spreadsheets then expect.
#' @param dec (`character(1)` or `NULL`) The decimal mark of a CSV file, `"."` or `","`.
#'   `read_design()` needs it only where it is in doubt.
#' @param deviations (`character(1)`) `"refuse"` or `"keep"` runs that differ from the plan.
#' @param encoding (`character(1)` or `NULL`) The encoding of a CSV file, where it is in doubt; see
#'   [iconvlist()].
#' @return `write_design()`: the path, invisibly. `read_design()`: the [design][fracdesign-class] in
#'   the order of its run numbers, with the responses as numbers and any further columns. A
#'   plain table keeps the order of its rows.
#' @examples
#' d <- fractional_design(8, factor.names = list(Temp = c(160, 180), Salt = c("-", "+"), Time = ""))
#' file <- tempfile(fileext = ".csv")
#' write_design(d, file, responses = "Yield")
#'
#' # This stands for the work at the bench.
#' sheet <- read.csv(file, check.names = FALSE)
#' sheet$Yield <- c(52.1, 61.4, 48.9, 70.2, 55.0, 59.3, 66.8, 47.5)
#' write.csv2(sheet[8:1, ], file, row.names = FALSE)
#'
#' read_design(file)
#' unlink(file)
#' @order 1
#' @export
write_design <- function(design, file, responses = NULL, overwrite = FALSE, sep = ",", dec = ".") {
  design <- as_design(if (!missing(design)) design, "design")
  file <- check_string(if (!missing(file)) file, "file")
  workbook <- grepl("\\.xlsx$", file, ignore.case = TRUE)
  if (!workbook && !grepl("\\.csv$", file, ignore.case = TRUE)) {
    refuse_argument("file", file, "a path that ends in .csv or .xlsx")
  }
  if (!check_flag(overwrite, "overwrite") && file.exists(file)) {
    refuse(
      "input", "The `file` ", quoted(file), " exists. Choose another, or set `overwrite = TRUE`."
    )
  }
  if (nrow(design) >= 2^20 || nrow(design) * ncol(design) > 2^25) {
    refuse(
      "limit", "A sheet holds under 2^20 runs and up to 2^25 cells. Use saveRDS() or write.csv()."
    )
  }
  marks <- read_marks(if (!missing(sep)) sep, dec)
  sheet <- sheet_columns(design, responses, if (!workbook) marks)
  if (workbook) require_package("writexl", "Writing a workbook")
  write_whole(file, function(path) {
    if (workbook) {
      write_workbook(sheet, path, sheet_title(design, file))
    } else {
      write_csv_sheet(sheet, path, marks)
    }
  })
  invisible(file)
}

#' The sheet's columns, as numbers or text
#' @param design (`fracdesign`, `data.frame` or `NULL`)
#' @param responses (`character` or `NULL`)
#' @param marks (`character(2)` or `NULL`) From `read_marks()`.
#' @return With the attributes `responses`, each row's `group`, what the `group_name` is, which
#'   rows are `done`, and the column of the `code`.
#' @noRd
sheet_columns <- function(design, responses, marks) {
  plan <- current_plan(design)
  others <- as.list(design)[setdiff(names(design), design_columns(plan))]
  empty <- vapply(others, function(column) all(is.na(column)), NA)
  numbers <- names(others)[vapply(others, is.numeric, NA) | empty]
  responses <- responses %or% if (length(numbers) == 0) unused_name("Response", names(design))
  check_responses(responses %or% character(), setdiff(names(design), numbers))
  others[union(
    names(others)[empty], setdiff(responses, numbers)
  )] <- list(rep(NA_real_, nrow(design)))
  contents <- sheet_contents(design, union(numbers, responses))
  contents$marks <- marks
  headers <- contents$headers
  plots <- whole_plots(design, plan)
  columns <- c(
    stats::setNames(list(seq_len(nrow(design))), headers[["run"]]),
    if (!is.null(plan$whole_plots)) stats::setNames(list(plots), headers[["plot"]]),
    lapply(stats::setNames(nm = replicate_header(contents)), function(name) {
      replicate_numbers(design, plan)
    }),
    lapply(stats::setNames(nm = design_columns(plan)), real_units, design, plan),
    lapply(others, function(column) {
      if (is.numeric(column)) as.vector(column) else as.character(column)
    }),
    stats::setNames(list(plan_codes(contents, nrow(design))), headers[["code"]])
  )
  structure(
    columns,
    responses = contents$responses, group = plots %or% block_numbers(design, plan),
    done = done_runs(design, plan, numbers), code = length(columns),
    group_name = if (!is.null(plots)) "whole plot" else if (!is.null(plan$block_name)) "block"
  )
}

#' The name of the file and the size of the design
#' @param design (`fracdesign`)
#' @param file (`character(1)`)
#' @noRd
sheet_title <- function(design, file) {
  name <- sub("\\.[^.]*$", "", basename(file))
  paste0("Run sheet ", quoted(name), ". ", size_line(design, current_plan(design)))
}

#' The runs that have been made, if others are yet to be: those with a result, and those that
#' `augment_design()` added to
#' @param design (`fracdesign`)
#' @param responses (`character`)
#' @noRd
done_runs <- function(design, plan, responses) {
  done <- Reduce(`|`, lapply(unclass(design)[responses], Negate(is.na)), logical(nrow(design)))
  if (!is.null(plan$search$added)) {
    done <- done | as.integer(design[[plan$block_name]]) < nlevels(design[[plan$block_name]])
  }
  done & !all(done)
}

#' Refuse names that cannot head a column of results
#' @param responses (`character` or `NULL`)
#' @param taken (`character`) Names that are no responses.
#' @noRd
check_responses <- function(responses, taken) {
  valid <- is.character(responses) && !anyNA(responses) && all(nzchar(trimws(responses))) &&
    !anyDuplicated(responses) && !any(responses %in% taken)
  if (!valid) refuse_argument("responses", responses, "different names, none of them a factor's")
}

#' A column of the design as the user gave its levels: numbers if they were numbers
#' @param name (`character(1)`)
#' @param design (`fracdesign`)
#' @noRd
real_units <- function(name, design, plan) {
  column <- design[[name]]
  if (!is.factor(column)) {
    return(column)
  }
  levels <- if (name %in% plan$factors) plan$levels[[match(name, plan$factors)]] else levels(column)
  if (identical(levels, as.character(seq_along(levels))) && !name %in% plan$factors) {
    levels <- seq_along(levels)
  }
  if (!is.numeric(levels)) {
    return(as.character(column))
  }
  if (length(levels) == nlevels(column)) levels[as.integer(column)] else column_numbers(column)
}
