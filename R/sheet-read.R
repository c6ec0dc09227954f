# Reading a filled-in run sheet back.

#' @rdname write_design
#' @export
read_design <- function(file, design = NULL, dec = NULL, encoding = NULL,
                        deviations = c("refuse", "keep")) {
  file <- check_string(if (!missing(file)) file, "file")
  if (!is.null(dec)) dec <- check_choice(dec, "dec", c(".", ","))
  if (!is.null(encoding)) check_string(encoding, "encoding")
  given <- if (!is.null(design)) sheet_contents(as_design(design, "design"), character())
  keep <- check_choice(deviations, "deviations", c("refuse", "keep")) == "keep"
  grids <- read_grids(file, encoding)
  if (is.null(given) && all(vapply(grids, count_codes, 0) == 0)) {
    return(read_plain_file(grids, dec))
  }
  sheet <- open_sheet(file, grids, given, keep)
  check_no_other_copy(sheet, grids)
  sheet$style <- sheet_number_style(sheet, dec)
  with_results(design_as_run(sheet), sheet)
}

#' Find the table in a file, its plan, and each run's row
#' @param file (`character(1)`)
#' @param grids (`list`) From `read_grids()`.
#' @param given (`list` or `NULL`) The contents of a sheet of the user's design.
#' @param keep (`logical(1)`) Are deviations from the plan kept?
#' @return A list: the `grid` of cells, its `header` row, the plan's `contents`, the `columns` that
#'   they name, `keep`, whether it is `plain`, without codes or run numbers, and the `rows` and
#'   `runs` from `find_run_rows()`.
#' @noRd
open_sheet <- function(file, grids, given, keep) {
  grid <- without_garbling(choose_grid(grids, given))
  contents <- read_plan_codes(grid, given, keep)
  if (isTRUE(attr(grid, "guessed"))) grid <- in_likeliest_encoding(file, grid, contents, given)
  sheet <- list(grid = grid, contents = contents, header = header_row(grid, contents), keep = keep)
  numbered <- column_key(contents$headers[["run"]]) %in% column_key(grid[sheet$header, ])
  sheet$plain <- !numbered && count_codes(grid) == 0
  sheet$columns <- find_sheet_columns(sheet)
  c(sheet, if (sheet$plain) match_run_rows(sheet) else find_run_rows(sheet))
}

#' An old code page does not say which it is, so try the usual ones on the plan's own words
#' @param file (`character(1)`)
#' @param grid (`matrix`)
#' @param contents (`list`) From `sheet_contents()`.
#' @param given (`list` or `NULL`) The contents of a sheet of the user's design.
#' @noRd
in_likeliest_encoding <- function(file, grid, contents, given) {
  levels <- Filter(is.character, lapply(contents$columns, `[[`, "values"))
  words <- comparable(c(names(contents$columns), contents$responses, unlist(levels)))
  found <- function(own) sum(words %in% comparable(unique(as.vector(own))))
  usual <- c("MACINTOSH", "CP1250", "CP1251", "CP850", "CP1253", "CP1254", "CP932", "GBK")
  for (encoding in usual) {
    if (all(nchar(words, "bytes") == nchar(words)) || found(grid) == length(words)) break
    other <- tryCatch(
      choose_grid(read_grids(file, encoding), given), fracdesign_input = function(error) grid
    )
    if (found(other) > found(grid)) grid <- other
  }
  if (all(nchar(words, "bytes") == nchar(words))) note(guessed_encoding)
  grid
}

#' The contents in the column of plan codes; those `given` if it is lost
#' @param grid (`matrix`)
#' @param given (`list` or `NULL`) The contents of a sheet of the user's design.
#' @param keep (`logical(1)`) Are deviations from the plan kept?
#' @noRd
read_plan_codes <- function(grid, given, keep) {
  cells <- which(grepl(code_pattern, grid, ignore.case = TRUE))
  if (length(cells) == 0) {
    return(given)
  }
  codes <- split_codes(grid[cells])
  if (any(codes$format != sheet_format)) {
    refuse(
      "input", "The `file` is in sheet format ", max(codes$format),
      ". Update fracdesign to read it."
    )
  }
  in_order <- match(seq_len(min(max(codes$nruns), 3 * length(cells) + 1)), codes$run)
  readable <- any(!is.na(in_order)) && (keep || !anyNA(in_order))
  contents <- if (readable) unpack_plan(codes$piece[in_order], grid)
  if (is.null(contents) && is.null(given)) {
    check_codes_kept(grid, cells, codes)
    if (keep && anyNA(in_order)) {
      refuse_sheet(
        "the rows that are missing took part of the \"Plan code\" with them",
        "Give the `design` too, or put those rows back with empty responses."
      )
    }
    if (anyNA(in_order)) check_each_run_once(codes$run, row(grid)[cells], max(codes$nruns))
    refuse_sheet("the column \"Plan code\" was changed", "Restore it, or give the `design` too.")
  }
  if (is.null(contents)) {
    return(given)
  }
  if (!is.null(given) && !identical(given$columns, contents$columns)) {
    refuse(
      "input", "The `file` was written from another design, or from another run order, than ",
      "`design`. Give the right one, or leave `design` out."
    )
  }
  contents
}

#' A run whose row is there but whose code was overwritten must not be called missing
#' @param grid (`matrix`)
#' @param cells (`integer`) Those that hold a code.
#' @param codes (`list`) From `split_codes()`.
#' @noRd
check_codes_kept <- function(grid, cells, codes) {
  coded <- row(grid)[cells]
  numbers <- grid[, which.max(colSums(grid[coded, , drop = FALSE] == codes$run))]
  absent <- setdiff(seq_len(min(max(codes$nruns), nrow(grid) + 10000)), codes$run)
  rows <- setdiff(which(numbers %in% absent), coded)
  damaged <- cell_name(rows, rep(col(grid)[cells[1]], length(rows)))
  refuse_sheet(
    sprintf("run %s has lost its \"Plan code\" in cell %s", numbers[rows], damaged),
    "Restore it from the sheet as it was written, or give the `design` too."
  )
}
