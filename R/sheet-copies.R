# Which worksheet is the run sheet, and whether another says something else.

#' How many cells of a grid hold a plan code
#' @param grid (`matrix`)
#' @noRd
count_codes <- function(grid) sum(grepl(code_pattern, grid, ignore.case = TRUE))

#' Of the ways to read the file, the one that is a run sheet
#' @param grids (`list`) From `read_grids()`.
#' @param given (`list` or `NULL`) The contents of a sheet of the user's design.
#' @noRd
choose_grid <- function(grids, given) {
  codes <- vapply(grids, count_codes, 0)
  hits <- vapply(grids, function(grid) max(header_hits(grid, given), 0), 0)
  if (!any(codes > 0 | hits > 1)) {
    refuse(
      "input", "The `file` has no \"Plan code\", and no header with the columns of `design`: ",
      in_words(names(given$columns)), ". Check its header, or leave `design` out."
    )
  }
  grids[[order(-codes, -hits, -vapply(grids, function(grid) sum(grid != ""), 0))[1]]]
}

#' Refuse a workbook in which another worksheet has the runs too, but not the same
#'
#' Nothing shows which of them is the corrected one. A copy that only adds columns does no harm.
#' @param sheet (`list`) From `open_sheet()`.
#' @param grids (`list`) From `read_grids()`.
#' @noRd
check_no_other_copy <- function(sheet, grids) {
  own <- attr(sheet$grid, "worksheet")
  for (grid in if (!is.null(own)) grids) {
    if (attr(grid, "worksheet") != own && contradicts(grid, sheet)) {
      refuse(
        "input", "The `file` holds the run sheet more than once, in the worksheets ",
        in_words(quoted(c(own, attr(grid, "worksheet")))), ". Delete the copies that are stale."
      )
    }
  }
}

#' Is a grid another run sheet, or a copy with other runs, settings or results?
#' @param grid (`matrix`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
contradicts <- function(grid, sheet) {
  coded <- count_codes(grid) > 1
  header <- header_row(grid, sheet$contents)
  if (is.na(header)) {
    return(coded)
  }
  names <- function(grid, header) replace(column_key(grid[header, ]), grid[header, ] == "", NA)
  there <- match(names(sheet$grid, sheet$header), names(grid, header), incomparables = NA)
  settings <- sheet$columns[sheet$contents$plan$factors]
  results <- further_columns(sheet)
  if (anyNA(there[settings]) || all(is.na(there[results]))) {
    return(coded)
  }
  shared <- Filter(function(j) !is.na(there[j]), c(settings, results))
  runs <- function(grid, header, columns) {
    cells <- grid[rows_below(grid, header)$rows, columns, drop = FALSE]
    sort(do.call(paste, c(lapply(matrix_columns(cells), comparable), sep = "\r")))
  }
  copy <- runs(grid, header, there[shared])
  # A table of means over replicates has at most half as many rows.
  (coded || length(copy) > length(sheet$rows) / 2) &&
    !identical(copy, runs(sheet$grid, sheet$header, shared))
}
