# A sheet's settings, held against the plan's.

#' Which of a column's planned values each cell means; `NA` if none
#' @param cells (`character`)
#' @param values (`character` or `numeric`)
#' @param planned (`integer`) The one planned for each cell, which a doubtful cell is taken for.
#' @noRd
match_settings <- function(cells, values, planned) {
  labels <- level_labels(values)
  kinds <- !duplicated(paste(planned, cells))
  text <- cells[kinds]
  own <- planned[kinds]
  pick <- function(keys, wanted) ifelse(keys == wanted[own], own, match(keys, wanted))
  found <- pick(comparable(text, FALSE), comparable(labels, FALSE))
  found[is.na(found)] <- pick(comparable(text), comparable(labels))[is.na(found)]
  # A German spreadsheet writes its own words for TRUE and FALSE.
  truths <- c(wahr = "true", falsch = "false")[comparable(text)]
  found[is.na(found)] <- match(truths, comparable(labels))[is.na(found)]
  numbers <- suppressWarnings(as.numeric(values))
  for (i in which(is.na(found))) {
    # A spreadsheet may keep only ten digits.
    read <- c(numbers_with(text[i], "."), numbers_with(text[i], ","))
    misses <- pmin(abs(numbers - read[1]), abs(numbers - read[2]), na.rm = TRUE)
    close <- which(misses <= 1e-8 * abs(numbers) & misses == min(misses, Inf, na.rm = TRUE))
    found[i] <- if (own[i] %in% close) own[i] else close[1]
  }
  found[match(paste(planned, cells), paste(own, text))]
}

#' Are cells an endless planned number, such as an axial setting, rounded by little?
#' @param cells (`character`)
#' @param values (`character` or `numeric`)
#' @param planned (`integer`) The one planned for each cell, which a doubtful cell is taken for.
#' @noRd
is_rounded <- function(cells, values, planned) {
  if (!is.numeric(values)) {
    return(logical(length(cells)))
  }
  own <- values[planned]
  misses <- abs(numbers_with(chartr(",", ".", cells), ".") - own)
  decimals <- nchar(sub("^[^.,]*[.,]?", "", cells))
  gaps <- vapply(planned, function(i) min(abs(values[-i] - values[i]), Inf), 0)
  !is.na(misses) & signif(own, 10) != own & misses <= pmin(0.5 / 10^decimals, gaps / 20)
}

#' One column of the design as the sheet has it
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()`.
#' @return For each of the sheet's runs its `cells`, and their `codes` (`NA` for a value that the
#'   plan does not have); which are `changed`, and those `changes` in words.
#' @noRd
recorded_column <- function(name, sheet) {
  column <- sheet$contents$columns[[name]]
  planned <- column$codes[sheet$runs]
  cells <- sheet$grid[sheet$rows, sheet$columns[[name]]]
  # A spreadsheet stores a level that is typed again as 5% as the number 0.05.
  percent <- in_percent(sheet, sheet$columns[[name]]) & any(grepl("%", column$values, fixed = TRUE))
  cells[percent] <- paste0(level_labels(100 * numbers_with(cells[percent], ".")), "%")
  there <- !is.na(cells)
  codes <- planned
  likeliest <- replace(planned, is.na(planned), 1L)
  codes[there] <- match_settings(cells[there], column$values, likeliest[there])
  changed <- which(!is.na(planned) & !(codes == planned) %in% TRUE)
  rounded <- changed[!sheet$keep & is_rounded(cells[changed], column$values, planned[changed])]
  if (length(rounded) > 0) {
    runs <- describe_runs(sheet$runs[rounded])
    note(name, " is rounded in ", runs, "; the planned setting is used.")
  }
  codes[rounded] <- planned[rounded]
  changed <- setdiff(changed, rounded)
  list(cells = cells, codes = codes, changed = changed, changes = sprintf(
    "%s, but %s was planned", describe_cells(sheet, changed, name, sheet$columns[[name]]),
    quoted(level_labels(column$values)[planned[changed]])
  ))
}

#' 'run 3 has Temp = "201" in cell C4'
#' @param sheet (`list`) From `open_sheet()`.
#' @param which (`integer`) Among the sheet's runs.
#' @param name (`character(1)`)
#' @param column (`integer(1)`) In the sheet.
#' @noRd
describe_cells <- function(sheet, which, name, column) {
  rows <- sheet$rows[which]
  run <- ifelse(is.na(sheet$runs[which]), "a further run", paste("run", sheet$runs[which]))
  cells <- quoted(sheet$grid[rows, column])
  sprintf("%s has %s = %s in cell %s", run, name, cells, cell_name(rows, rep(column, length(rows))))
}

#' Which runs have a number in some column that a workbook shows in percent?
#' @param sheet (`list`) From `open_sheet()`.
#' @param column (`integer(1)`)
#' @noRd
in_percent <- function(sheet, column) {
  (sheet$rows + nrow(sheet$grid) * (column - 1)) %in% stats::na.omit(attr(sheet$grid, "percent"))
}
