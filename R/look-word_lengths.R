# The word length pattern of any design.

#' The word length pattern
#'
#' How many words of each length the defining relation has. Fewer short words mean less aliasing
#' among the effects that are likely to matter. Blocks and centre points play no part.
#'
#' An array that is not a regular fraction gets the generalised pattern of Xu and Wu (2001), whose
#' entries need not be whole. For a regular fraction at two levels the two agree; at three levels
#' the generalised pattern counts each word twice.
#'
#' Counts are exact. Those of 2^53 or more cannot be held in R, so the pattern of a very large
#' design stops before the first of them, with a note.
#'
#' @param x (`fracdesign`, `data.frame` or `matrix`) A design, or a run table with its rows in any
#'   order; see [as_fracdesign()] for how its columns are read.
#' @param max.length (`integer(1)` or `NULL`) The longest words to count; by default all.
#' @param generalized (`logical(1)` or `NULL`) Give the generalised pattern? By default, if `x` is
#'   not regular, or is a plain three-level table whose number of runs is no power of 3, so that
#'   all 18-run arrays can be compared.
#' @return A named vector A3, A4, ... It starts earlier if there are shorter words.
#' @references Xu, H. and Wu, C. F. J. (2001). Generalized minimum aberration for asymmetrical
#'   fractional factorial designs. *The Annals of Statistics* 29, 1066-1077.
#' @examples
#' word_lengths(fractional_design(32, 9))
#' word_lengths(oa18_design(4, 1))
#' @export
word_lengths <- function(x, max.length = NULL, generalized = NULL) {
  found <- find_fraction(x)
  longest <- min(length(found$factors), check_count(max.length %or% max_factors, "max.length"))
  if (!is.null(generalized)) check_flag(generalized, "generalized")
  counts <- if (is.null(found$fraction) && !isFALSE(generalized)) {
    generalised_words(found$table, longest)
  } else {
    fraction <- found$fraction %or% require_fraction(x)
    generalized <- generalized %or% (!is.null(found$table) && 3^round(log(nrow(x), 3)) != nrow(x))
    cpp_word_lengths(fraction, longest) * (if (generalized) fraction$nlevels - 1 else 1)
  }
  name_word_lengths(exact_prefix(counts))
}

# Counting longer words takes all pairs of runs, so past this the stored start of a pattern must do.
max_recounted_runs <- 4096

#' The generalised pattern of a table, from its plan if the search stored enough of it there
#' @param table (`list`) From `read_run_table()`.
#' @param longest (`integer(1)`)
#' @noRd
generalised_words <- function(table, longest) {
  known <- table$plan$array$words
  countable <- length(table$factors) <= max_pattern_factors &&
    nrow(table$frame) <= max_recounted_runs && !isTRUE(table$plan$ncenter > 0)
  if (is.null(known) || (longest > length(known) && countable)) {
    return(array_pattern(check_level_count(table, 255), beta = FALSE)[seq_len(longest)])
  }
  if (longest > length(known)) {
    note("The pattern stops at length ", length(known), ": longer words were not counted.")
  }
  utils::head(known, longest)
}
