# Reading a results file that has no plan.

#' The table of a file as a design; as a data frame if the roles of its columns are in doubt
#' @param grids (`list`) From `read_grids()`.
#' @param dec (`character(1)` or `NULL`) The user's.
#' @noRd
read_plain_file <- function(grids, dec) {
  for (grid in grids) check_no_run_sheet(grid)
  table <- choose_table(lapply(grids, without_garbling))
  check_rows_whole(table)
  frame <- plain_frame(table, dec)
  note_sentences(c(
    "The file has no plan code, so it is read as a plain table.",
    if (comparable(names(frame)[1]) == "run") {
      "If it is a sheet from write_design() that has lost its code, give the `design` too."
    },
    if (isTRUE(attr(table$grid, "guessed"))) guessed_encoding, describe_rows(table)
  ))
  tryCatch(as_fracdesign(frame), fracdesign_error = function(error) {
    note("The result is a data frame, and no design yet. ", conditionMessage(error))
    frame
  })
}

#' Refuse what is left of a run sheet, since only its plan knows its strata and its model
#' @param grid (`matrix`)
#' @noRd
check_no_run_sheet <- function(grid) {
  top <- grid[seq_len(min(nrow(grid), 200)), , drop = FALSE]
  signs <- "^plan[ ._]code_*$|^fd[0-9]+_[0-9]+_[0-9]|in this order.*in the yellow cells"
  # Only write_design() puts an apostrophe before a sign or a date.
  protected <- any(grepl("^run_*$", comparable(top))) && any(grepl("^'[-+=@]($|[^0-9])", top))
  if (protected || any(grepl(signs, comparable(top)))) {
    refuse(
      "input", "The `file` is a run sheet from write_design() that has lost its \"Plan code\". ",
      "Restore that column, or give the `design` too. To do without the plan, copy the settings ",
      "and results alone into a new file."
    )
  }
}

#' Of the separators or worksheets, the one that has the runs
#' @param grids (`list`) From `read_grids()`.
#' @return As from `find_table()`.
#' @noRd
choose_table <- function(grids) {
  tables <- Filter(length, lapply(grids, find_table))
  if (length(tables) == 0) {
    refuse(
      "input", "The `file` is no run sheet, and has no row of column names with runs below it. ",
      "Give each column a name, and separate the cells by commas, semicolons or tabs."
    )
  }
  runs <- lapply(tables, function(table) table$grid[table$rows, , drop = FALSE])
  profiles <- lapply(runs, cell_profile)
  if (is.null(attr(tables[[1]]$grid, "sep"))) {
    results <- vapply(profiles, function(own) any(own$numeric) + any(own$settings), 0)
    return(choose_worksheet(tables[results == max(results)], length(tables)))
  }
  # A wrong separator leaves the right one inside the cells.
  scores <- mapply(function(cells, profile) {
    sum(profile$number | profile$recurs) - 2 * sum(grepl("[;\t|]", cells))
  }, runs, profiles)
  tables[[which.max(scores)]]
}

#' The worksheet with the runs, if all others are parts or summaries of it by their size
#' @param tables (`list`) From `find_table()`.
#' @param count (`integer(1)`) Of all worksheets that hold some table.
#' @noRd
choose_worksheet <- function(tables, count) {
  cells <- lapply(tables, function(table) {
    own <- table$grid[c(table$header, table$rows), , drop = FALSE]
    matrix_columns(own[, colSums(own[-1, , drop = FALSE] != "") > 0, drop = FALSE])
  })
  headers <- lapply(cells, function(own) comparable(vapply(own, `[`, "", 1)))
  nruns <- lengths(lapply(tables, `[[`, "rows"))
  best <- order(-nruns, -lengths(cells))[1]
  part <- vapply(cells, function(own) all(own %in% cells[[best]]), NA)
  alike <- vapply(headers, setequal, NA, headers[[best]])
  rivals <- !part & (alike | nruns > nruns[best] / 2)
  names <- quoted(vapply(tables, function(table) attr(table$grid, "worksheet"), ""))
  if (any(rivals)) {
    refuse(
      "input", "The `file` has runs in the worksheets ",
      in_words(names[sort(c(best, which(rivals)))]),
      ". Save the one that you mean as a file of its own, or put all runs into one table."
    )
  }
  if (count > 1) note("Of the worksheets that hold a table, ", names[best], " was read.")
  tables[[best]]
}

#' Refuse rows of a text file that have more cells than the header, so that numbers have shifted
#' @param table (`list`) From `find_table()`.
#' @noRd
check_rows_whole <- function(table) {
  grid <- table$grid
  fields <- attr(grid, "fields")
  named <- max(which(grid[table$header, ] != ""))
  if (is.null(fields) || named == ncol(grid)) {
    return(NULL)
  }
  beyond <- grid[table$rows, named + 1]
  longer <- fields[table$rows] > fields[table$header]
  uneven <- attr(grid, "sep") == "," & beyond == "" & fields[table$rows] > min(fields[table$rows]) &
    grepl("^[0-9]+$", grid[table$rows, named]) & grepl("^[-+]?[0-9]+$", grid[table$rows, named - 1])
  torn <- longer & (uneven | !is.na(read_numbers(beyond, list(dec = NA))$values))
  refuse_sheet(
    sprintf("row %d has more cells than the header", table$rows[torn]),
    "Look for a stray separator such as a decimal comma, or give every column a name.",
    heading = "The `file` is no even table"
  )
}

#' The rows that were not taken for runs, or perhaps should not have been, in sentences
#' @param table (`list`) From `find_table()`.
#' @noRd
describe_rows <- function(table) {
  begins <- vapply(utils::head(table$left_out, 12), FUN.VALUE = "", function(row) {
    paste0(row, " (", quoted(shorten(Find(nzchar, table$grid[row, ]), 20)), ")")
  })
  more <- length(table$left_out) - length(begins)
  c(
    if (any(table$grid[seq_len(table$header - 1), ] != "")) {
      paste0("Its header is row ", table$header, ".")
    },
    if (length(begins) > 0) {
      paste0(
        "Rows without a run were left out: ",
        in_words(c(begins, if (more > 0) paste(more, "more")), most = 13), "."
      )
    },
    sprintf(
      "Row %d counts as a run, but equals the mean of those above it; delete it if it is none.",
      table$doubtful
    )
  )
}

#' The table as a data frame
#' @param table (`list`) From `find_table()`.
#' @param dec (`character(1)` or `NULL`) The user's.
#' @noRd
plain_frame <- function(table, dec) {
  table$runs <- seq_along(table$rows)
  columns <- further_columns(table)
  table$style <- sheet_number_style(table, dec)
  names <- plain_names(table, columns)
  list2DF(stats::setNames(nm = names, Map(function(column, name) {
    read_plain_column(table$grid[table$rows, column], column, name, table)
  }, columns, names)))
}

#' A name for each column, different from all others
#' @param table (`list`) From `find_table()`.
#' @param columns (`integer`)
#' @noRd
plain_names <- function(table, columns) {
  names <- gsub("[\\h\\v]+", " ", sub("^'", "", table$grid[table$header, columns]), perl = TRUE)
  # Design-Expert writes "Factor 1" above "A:Temp".
  lettered <- grepl("^Factor ?[0-9]+$", table$grid[max(table$header - 1, 1), columns])
  names[lettered] <- sub("^[A-Za-z]'?:\\s*(?=.)", "", names[lettered], perl = TRUE)
  sparse <- colMeans(table$grid[table$rows, columns, drop = FALSE] != "") <= 0.5
  letters <- sub("1$", "", cell_name(1, columns))
  defaults <- ifelse(sparse, "Notes", paste("Column", letters))
  unique <- make.unique(ifelse(nzchar(names), names, defaults))
  renamed <- unique != names
  if (any(renamed)) {
    note(
      "Columns without a name of their own got one: ",
      in_words(paste(letters, "is", quoted(unique))[renamed]), "."
    )
  }
  unique
}
