# A column that no plan describes, as numbers or as words.

# What people and programs write for a missing result; Minitab has the star, and JMP the dots.
gap_pattern <- "^(|na|n/a|#n/?[av]|n\\.[ad]\\.|nan|null|missing|[*.?\u2022])$"

#' A column that no plan describes: numbers if it holds nothing but numbers and gaps, else its text
#' @param cells (`character`) By run.
#' @param column (`integer(1)`) In the sheet.
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()` or `find_table()`, with its number `style`.
#' @noRd
read_plain_column <- function(cells, column, name, sheet) {
  if (all(cells %in% c("TRUE", "FALSE"))) {
    return(cells == "TRUE")
  }
  # Among few values, a dash or a unit is part of a level's name.
  measured <- length(unique(cells)) > sum(cells != "") / 2
  gaps <- grepl(gap_pattern, tolower(cells)) | (measured & grepl("^[-\u2013\u2014]+$", cells))
  typed <- narrowed(sub("^'", "", replace(cells, gaps, "")))
  bare <- with_leading_minus(typed)
  negated <- which(bare != typed)
  unit <- if (measured) shared_unit(bare[!gaps])
  if (!is.null(unit)) bare <- trim_cells(sub(unit, "", bare, fixed = TRUE))
  text <- read_numbers(bare, sheet$style)$text & !grepl("^#.*[!?]$", bare) &
    !(measured & startsWith(bare, "=")) & !bare %in% c("Inf", "-Inf")
  labels <- grepl("^[-+]?0[0-9]+$|^[0-9]{16,}$", bare) | (!measured && are_versions(bare))
  if (any(text | labels)) {
    return(read_word_column(cells, column, name, sheet))
  }
  values <- read_number_column(bare, column, name, sheet)
  note_sentences(c(
    if (!is.null(unit)) paste0(name, " is read without its unit ", quoted(unit), "."),
    if (length(negated) > 0) paste0("In ", name, ", ", quoted(typed[negated[1]]), " is negative."),
    if (any(gaps) && !all(gaps)) paste0(name, " is empty in ", describe_runs(which(gaps)), "."),
    describe_decimal_mark(bare[!gaps], name, sheet$style)
  ))
  values
}

#' A column of text, in which a level that was typed in several ways is spelt in the usual one
#' @param cells (`character`) By run.
#' @param column (`integer(1)`) In the sheet.
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()` or `find_table()`, with its number `style`.
#' @noRd
read_word_column <- function(cells, column, name, sheet) {
  cells[cells == "NA"] <- ""
  keys <- sub("(?<=\\p{L})[.]$", "", comparable(cells, FALSE), perl = TRUE)
  usual <- order(-tabulate(match(cells, cells))[match(cells, cells)])
  cells <- cells[usual][match(keys, keys[usual])]
  counts <- table(cells[cells != ""])
  # One lone word among levels that have three runs or more is likelier a slip than a level.
  if (sum(counts == 1) == 1 && !any(counts == 2) && length(counts) > 2) {
    lone <- match(names(counts)[counts == 1], cells)
    note("Only ", describe_cells(sheet, lone, name, column), ". Check that it is no slip.")
  }
  read_added_column(cells, column, name, sheet)
}

#' Numbers with the minus in front, where accountants write (5) or 5- beside plain ones
#' @param cells (`character`)
#' @noRd
with_leading_minus <- function(cells) {
  if (!any(grepl("^[0-9.,]+$", cells))) {
    return(cells)
  }
  sub("^(?|[(]([0-9][0-9.,]*)[)]|([0-9][0-9.,]*)-)$", "-\\1", cells, perl = TRUE)
}

#' The unit or currency that every cell has beside its number, or `NULL`
#' @param cells (`character`)
#' @noRd
shared_unit <- function(cells) {
  units <- unique(trim_cells(sub("[-+\u2212]?[0-9]([0-9.,]*[0-9])?", "", cells)))
  quantities <- all(grepl(quantity_pattern, cells, perl = TRUE))
  if (length(units) == 1 && quantities && grepl("^[^0-9]+$", units)) units
}

#' A sentence if only the file's separator says how to read 1,234, where that may well be wrong
#' @param cells (`character`) Numbers.
#' @param name (`character(1)`)
#' @param style (`list`) From `sheet_number_style()`.
#' @noRd
describe_decimal_mark <- function(cells, name, style) {
  twofold <- read_numbers(cells, list(dec = NA))$ambiguous
  suspect <- identical(style$dec, ",") || any(grepl("^-?[0-9]{3}$", cells))
  if (isTRUE(style$assumed) && any(twofold) && suspect) {
    paste0(
      "In ", name, ", the mark of ", quoted(cells[twofold][1]), " is taken as decimal. ",
      "If it groups thousands, give `dec`."
    )
  }
}
