# Where a sheet's header, columns and runs are.

#' The first row that names the run numbers and most of the design's columns, or `NA`
#' @param grid (`matrix`)
#' @param contents (`list`) From `sheet_contents()`.
#' @noRd
header_row <- function(grid, contents) {
  hits <- header_hits(grid, contents)
  if (any(hits > 1)) which.max(hits) else NA
}

#' How many of the plan's names each of the first rows has
#' @param grid (`matrix`)
#' @param contents (`list` or `NULL`) From `sheet_contents()`.
#' @noRd
header_hits <- function(grid, contents) {
  top <- grid[seq_len(min(nrow(grid), 200)), , drop = FALSE]
  wanted <- column_key(c(character(), contents$headers, names(contents$columns)))
  rowSums(matrix(column_key(top) %in% wanted, nrow(top)))
}

#' A column's name as it is compared. R's `make.names()` is undone.
#' @param text (`character`)
#' @noRd
column_key <- function(text) gsub("[. _]+", ".", comparable(text))

#' The sheet's column for each name that the plan knows; `NA` for those that may be absent
#' @param sheet (`list`) See `open_sheet()`.
#' @noRd
find_sheet_columns <- function(sheet) {
  if (is.na(sheet$header)) refuse_sheet("it has no header row", "Restore the names of the columns.")
  contents <- sheet$contents
  header <- sheet$grid[sheet$header, ]
  wanted <- unname(c(
    contents$headers, replicate_header(contents), names(contents$columns), contents$responses
  ))
  # Names such as A and a must keep their case; all others need not.
  keys <- column_key(wanted)
  delicate <- keys %in% keys[duplicated(keys)]
  found <- lapply(seq_along(wanted), function(i) {
    if (delicate[i]) {
      return(which(comparable(header, FALSE) == comparable(wanted[i], FALSE)))
    }
    own <- which(column_key(header) == keys[i])
    if (length(own) == 0) which(column_key(header) == column_key(make.names(wanted[i]))) else own
  })
  # A table of means beside the runs may repeat their headers.
  code <- found[[match(contents$headers[["code"]], wanted)]]
  if (length(code) == 1) {
    found <- lapply(found, function(own) if (any(own <= code)) own[own <= code] else own)
  }
  numbered <- c(contents$headers[["run"]], names(contents$columns))
  needed <- wanted %in% if (sheet$plain) contents$plan$factors else numbered
  refuse_sheet(
    c(
      sprintf("there is no column %s", quoted(wanted))[needed & lengths(found) == 0],
      sprintf("there is more than one column %s", quoted(wanted))[lengths(found) > 1]
    ),
    "Restore the header in row ", sheet$header, ", or set `encoding` if it has special characters."
  )
  stats::setNames(vapply(found, `[`, 0L, 1), wanted)
}

#' The row of each run
#' @param sheet (`list`) See `open_sheet()`.
#' @return The `rows` of the planned runs in their order, `NA` for a missing one, then those of any
#'   more; and the `runs` that they are, `NA` for one that has no number in the plan.
#' @noRd
find_run_rows <- function(sheet) {
  grid <- sheet$grid
  nruns <- length(sheet$contents$columns[[1]]$codes)
  column <- sheet$columns[[sheet$contents$headers[["run"]]]]
  rows <- setdiff(which(rowSums(grid != "") > 0), seq_len(sheet$header))
  rows <- rows[grid[rows, column] != grid[sheet$header, column]]
  runs <- read_run_numbers(grid[rows, column])
  real <- are_runs(sheet, rows, runs)
  if (!all(real)) note("Rows without a run were left out: ", in_words(rows[!real]), ".")
  rows <- rows[real]
  runs <- runs[real]
  if (sheet$keep) {
    runs[!runs %in% seq_len(nruns)] <- row_codes(sheet, rows)[!runs %in% seq_len(nruns)]
    runs[!runs %in% seq_len(nruns)] <- NA
  } else {
    nameless <- rows[is.na(runs)]
    refuse_sheet(
      sprintf("cell %s holds no run number", cell_name(nameless, rep(column, length(nameless)))),
      "Put the run's number back, or delete the row. If it is one more run, ", keep_advice
    )
    check_each_run_once(runs, rows, nruns)
  }
  check_rows_aligned(sheet, rows, runs)
  in_run_order(rows, runs, nruns)
}

#' Rows and their runs, as `find_run_rows()` gives them
#' @param rows,runs (`integer`) As they stand in the sheet.
#' @param nruns (`integer(1)`) Those planned.
#' @noRd
in_run_order <- function(rows, runs, nruns) {
  first <- match(seq_len(nruns), runs)
  more <- setdiff(seq_along(rows), first)
  list(rows = rows[c(first, more)], runs = c(seq_len(nruns), runs[more]))
}

keep_advice <- "read the sheet with `deviations = \"keep\"`."

#' Cells as whole numbers; `NA` where they are none
#' @param cells (`character`)
#' @noRd
read_run_numbers <- function(cells) {
  numbers <- read_numbers(cells, list(dec = NA))
  runs <- ifelse(numbers$ambiguous, numbers_with(chartr(",", ".", cells), ","), numbers$values)
  as.integer(ifelse(runs == round(runs) & abs(runs) < 1e9, runs, NA))
}

#' The run that each row's plan code names; `NA` if it has none
#' @param sheet (`list`) See `open_sheet()`.
#' @param rows (`integer`)
#' @noRd
row_codes <- function(sheet, rows) {
  column <- sheet$columns[[sheet$contents$headers[["code"]]]]
  if (is.na(column)) rep(NA_integer_, length(rows)) else split_codes(sheet$grid[rows, column])$run
}

#' Which rows are runs, rather than units under the header or a table of means below?
#' @param sheet (`list`) See `open_sheet()`.
#' @param rows (`integer`)
#' @param runs (`integer`) The number in each, or `NA`.
#' @noRd
are_runs <- function(sheet, rows, runs) {
  labels <- sheet$grid[rows, sheet$columns[[sheet$contents$headers[["run"]]]]]
  summary <- is.na(runs) & grepl(summary_labels, comparable(labels), perl = TRUE)
  summary <- summary & !are_numbered_repeats(sheet, rows, labels, mean(unique(runs), na.rm = TRUE))
  settings <- hold_settings(sheet, rows) & !summary
  sure <- !is.na(row_codes(sheet, rows)) | (!is.na(runs) & settings)
  # A run that was added by hand stands among the others, or right below them.
  likely <- !is.na(runs) | settings
  last <- max(rows[sure], sheet$header)
  while ((last + 1) %in% rows[likely]) last <- last + 1
  sure | (likely & rows <= last)
}

# What stands in place of a run number in a row of means: such a word, or the mean of the numbers.
summary_labels <- "\\b(mean|av(era)?g|median|sum|total|st?d|min|max|mittel|moy)|^\\d+[.,]\\d+$"

#' Which rows are numbered like 3.1, and have planned settings where a row of means has others?
#' @param sheet (`list`) See `open_sheet()`.
#' @param rows (`integer`)
#' @param labels (`character`) What they have for a run number.
#' @param middle (`numeric(1)`) The mean of the run numbers.
#' @noRd
are_numbered_repeats <- function(sheet, rows, labels, middle) {
  columns <- sheet$contents$columns
  repeats <- grepl("^[0-9]+[.,][0-9]$", labels)
  repeats[repeats] <- !abs(numbers_with(chartr(",", ".", labels[repeats]), ".") - middle) < 0.051
  planned <- Map(function(column, name) {
    cells <- sheet$grid[rows[which(repeats)], sheet$columns[[name]]]
    !is.na(match_settings(cells, column$values, rep(1L, length(cells))))
  }, columns, names(columns))
  seq_along(rows) %in% which(repeats)[Reduce(`+`, planned) >= length(columns) / 2]
}

#' Which rows have something in every column of the design that could be a setting?
#' @param sheet (`list`) See `open_sheet()`.
#' @param rows (`integer`)
#' @noRd
hold_settings <- function(sheet, rows) {
  columns <- sheet$contents$columns
  cells <- sheet$grid[rows, sheet$columns[names(columns)], drop = FALSE]
  plausible <- Map(function(column, j) {
    known <- !is.na(match_settings(cells[, j], column$values, rep(1L, length(rows))))
    known | (!is.null(level_numbers(column$values)) & grepl("[0-9]", cells[, j]))
  }, columns, seq_along(columns))
  rowSums(cells == "") == 0 & Reduce(`+`, plausible) >= length(columns) / 2
}

#' A decimal comma in a comma-separated file, or a sort of only some columns, tears rows apart
#' @param sheet (`list`) See `open_sheet()`.
#' @param rows,runs (`integer`)
#' @noRd
check_rows_aligned <- function(sheet, rows, runs) {
  grid <- sheet$grid
  column <- sheet$columns[[sheet$contents$headers[["code"]]]]
  if (is.na(column)) {
    beyond <- seq_len(ncol(grid)) > max(which(grid[sheet$header, ] != ""))
    torn <- rowSums(grid[rows, beyond, drop = FALSE] != "") > 0
  } else {
    own <- row_codes(sheet, rows)
    elsewhere <- matrix(grepl(code_pattern, grid[rows, -column], ignore.case = TRUE), length(rows))
    torn <- (own != runs) %in% TRUE | (is.na(own) & rowSums(elsewhere) > 0)
  }
  refuse_sheet(
    sprintf("run %d, in row %d, is out of line with its header or code", runs[torn], rows[torn]),
    "Look for an edited run number, a stray separator such as a decimal comma, or a partial sort. ",
    "Runs must keep their numbers. If a sort left only the column \"Plan code\" behind, which a ",
    "workbook hides, delete that column and give the `design`."
  )
}

#' Refuse a sheet with a run missing, doubled or unknown
#' @param runs (`integer`) The run numbers found.
#' @param rows (`integer`) Their rows in the sheet.
#' @param nruns (`integer(1)`) Those planned.
#' @noRd
check_each_run_once <- function(runs, rows, nruns) {
  absent <- setdiff(seq_len(min(nruns, length(runs) + 10000)), runs)
  extra <- runs < 1 | runs > nruns
  doubled <- vapply(unique(runs[duplicated(runs)]), function(run) {
    paste0("run ", run, " is there more than once, in rows ", in_words(rows[runs == run]))
  }, "")
  refuse_sheet(
    c(
      if (length(absent) > 0) {
        paste(describe_runs(absent), if (length(absent) > 1) "are" else "is", "missing")
      },
      doubled, sprintf("row %d has run %d, but the plan has %d", rows[extra], runs[extra], nruns)
    ),
    "Keep each run's row exactly once; leave the response empty if the run failed. If the runs ",
    "really were made so, ", keep_advice
  )
}
