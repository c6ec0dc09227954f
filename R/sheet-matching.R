# A table without run numbers, whose rows are matched to a design's runs by their settings.

#' The row of each run, as from `find_run_rows()`
#' @param sheet (`list`) See `open_sheet()`.
#' @noRd
match_run_rows <- function(sheet) {
  table <- c(sheet[c("grid", "header")], rows_below(sheet$grid, sheet$header))
  if (length(table$rows) == 0) refuse_sheet("it has no runs", "Put them below the header.")
  check_rows_whole(table)
  design <- contents_design(sheet$contents)
  keys <- setting_keys(sheet, table$rows)
  check_runs_distinct(design, keys$runs, sheet)
  turn <- function(key) paste(key, stats::ave(key, key, FUN = seq_along))
  runs <- match(turn(keys$rows), turn(keys$runs))
  unmatched <- table$rows[is.na(runs)]
  runs[is.na(runs)] <- match(keys$rows, keys$runs)[is.na(runs)]
  stratified <- anyNA(sheet$columns[names(design)])
  if (!sheet$keep || (stratified && anyNA(runs))) {
    refuse_sheet(
      sprintf("row %d has the settings of no run that is still open", unmatched),
      "Correct it, or number the runs in a column ", quoted(sheet$contents$headers[["run"]]), ".",
      if (!sheet$keep) paste(" If it is one more run,", keep_advice)
    )
    check_each_run_once(runs, table$rows, nrow(design))
  }
  note_sentences(c(
    "The file has no run numbers, so its rows were matched to the runs by their settings.",
    if (anyDuplicated(keys$runs)) "Rows with the same settings are taken to be in run order.",
    describe_rows(table)
  ))
  in_run_order(table$rows, runs, nrow(design))
}

#' A number for each of the design's `runs` and the sheet's `rows`, equal where their settings are
#' @param sheet (`list`) See `open_sheet()`.
#' @param rows (`integer`)
#' @noRd
setting_keys <- function(sheet, rows) {
  columns <- sheet$contents$columns
  columns <- columns[!is.na(sheet$columns[names(columns)])]
  keys <- group_numbers(Map(function(column, name) {
    cells <- sheet$grid[rows, sheet$columns[[name]]]
    codes <- match_settings(cells, column$values, rep(1L, length(rows)))
    for (level in if (anyNA(codes) && is.numeric(column$values)) seq_along(column$values)) {
      open <- which(is.na(codes))
      codes[open[is_rounded(cells[open], column$values, rep(level, length(open)))]] <- level
    }
    c(column$codes, codes)
  }, columns, names(columns)))
  planned <- seq_along(columns[[1]]$codes)
  list(runs = keys[planned], rows = keys[-planned])
}

#' Refuse to match runs that look alike in the sheet, but that an analysis tells apart
#' @param design (`fracdesign`)
#' @param keys (`integer`) By run, from `setting_keys()`.
#' @param sheet (`list`) See `open_sheet()`.
#' @noRd
check_runs_distinct <- function(design, keys, sheet) {
  plan <- current_plan(design)
  groups <- c(
    as_planned(design, plan)$design[design_columns(plan)],
    if (isTRUE(plan$repeats > 1)) list(measured_runs(design, plan))
  )
  groups <- group_numbers(groups)
  twin <- which(groups != groups[match(keys, keys)])[1]
  absent <- names(design)[is.na(sheet$columns[names(design)])]
  if (!is.na(twin)) {
    refuse_sheet(
      paste("its columns do not tell run", match(keys[twin], keys), "from run", twin),
      "Add the column ", in_words(quoted(c(sheet$contents$headers[["run"]], absent)), "or"), "."
    )
  }
}
