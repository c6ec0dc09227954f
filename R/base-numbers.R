# Numbers as people write them, with either decimal mark.

#' Cells as numbers, if the decimal mark is `dec`; `NA` for a cell that is not a number
#'
#' The other mark, a space or an apostrophe may group the digits in threes.
#' @param cells (`character`)
#' @param dec (`character(1)`) `"."` or `","`.
#' @noRd
numbers_with <- function(cells, dec) {
  distinct <- unique(as.vector(cells))
  if (length(distinct) < length(cells)) {
    return(numbers_with(distinct, dec)[match(cells, distinct)])
  }
  cells <- sub("^[\u2212\u2013]", "-", sub("^'", "", cells))
  group <- paste0("[", setdiff(c(".", ","), dec), " '\u00a0\u202f\u2009\u2019]")
  whole <- paste0("([0-9]+|[1-9][0-9]{0,2}(", group, "[0-9]{3})+)")
  mantissa <- paste0("(", whole, "([", dec, "][0-9]*)?|[", dec, "][0-9]+)")
  valid <- grepl(paste0("^[-+]?", mantissa, "([eE][-+]?[0-9]+)?$"), cells, perl = TRUE)
  numbers <- rep(NA_real_, length(cells))
  numbers[valid] <- as.numeric(chartr(dec, ".", gsub(group, "", cells[valid], perl = TRUE)))
  replace(numbers, is.infinite(numbers), NA)
}

#' Infer from a sheet's cells its decimal mark, and whether it groups digits
#' @param cells (`character`) All that should be numbers.
#' @param usual (`character(1)`) The decimal mark that goes with the file's form, or `NA`.
#' @param dec (`character(1)` or `NULL`) The one that the user gave.
#' @return The decimal mark `dec`, `NA` if it is in doubt, and whether digits are `grouped`.
#' @noRd
number_style <- function(cells, usual, dec) {
  if (!is.null(dec)) {
    return(list(dec = dec, grouped = TRUE))
  }
  cells <- unique(cells)
  point <- !is.na(numbers_with(cells, "."))
  comma <- !is.na(numbers_with(cells, ","))
  shown <- c(".", ",")[c(any(point & !comma), any(comma & !point))]
  if (length(shown) != 1) {
    return(list(dec = if (length(shown) == 0) usual else NA, grouped = FALSE))
  }
  other <- setdiff(c(".", ","), shown)
  list(dec = shown, grouped = any(grepl(other, cells[point != comma], fixed = TRUE)))
}

#' Cells as numbers, in the style of their sheet
#'
#' 1,234 has two readings. Its mark is decimal if that is the sheet's decimal mark. Otherwise it
#' groups digits only if other cells do, since people type their own decimal mark into a sheet that
#' uses the other one.
#' @param cells (`character`)
#' @param style (`list`) From `number_style()`.
#' @return The `values`, and which cells are `ambiguous` or `text`.
#' @noRd
read_numbers <- function(cells, style) {
  point <- numbers_with(cells, ".")
  comma <- numbers_with(cells, ",")
  values <- ifelse(is.na(point), comma, point)
  twofold <- !is.na(point) & !is.na(comma) & point != comma
  settled <- logical(length(cells))
  if (!is.na(style$dec)) {
    settled <- twofold & (style$grouped | grepl(style$dec, cells, fixed = TRUE))
    values[settled] <- (if (style$dec == ".") point else comma)[settled]
  }
  empty <- toupper(cells) %in% c("", "NA")
  list(values = values, ambiguous = twofold & !settled, text = is.na(values) & !empty)
}

#' The whole numbers that divide a number, ascending
#' @param number (`numeric(1)`)
#' @noRd
divisors <- function(number) which(number %% seq_len(number) == 0)

#' The least common multiple of whole numbers
#' @param numbers (`numeric`)
#' @noRd
common_multiple <- function(numbers) {
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  Reduce(function(a, b) a / divisor(a, b) * b, unique(numbers), 1)
}
