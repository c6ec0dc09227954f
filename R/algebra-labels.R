# A fraction's rank and label in the catalogue.

#' Labels such as "7-2.1"
#' @param nfactors,nbasic (`integer(1)`)
#' @param rank (`integer`)
#' @noRd
fraction_label <- function(nfactors, nbasic, rank) {
  labels <- sprintf("%d-%d.%d", nfactors, nfactors - nbasic, rank)
  labels[is.na(rank)] <- NA_character_
  labels
}

#' The rank of any fraction in the catalogue, or `NA`
#' @param fraction (`list`) See `new_design()`.
#' @noRd
catalogue_rank <- function(fraction) {
  if (length(fraction$columns) == fraction$nbasic) {
    return(1L)
  }
  bytes <- catalogue_bytes(fraction$nlevels, fraction$nbasic)
  selected <- selected_fractions(fraction$nlevels, fraction$nbasic, length(fraction$columns))
  if ((is.null(bytes) && selected$proven == 0) || cpp_resolution(fraction) < 3) {
    return(NA_integer_)
  }
  supervise("Fractions compared", function(control) {
    form <- function(columns) {
      cpp_canonical_fraction(replace(fraction, "columns", list(columns)), control)
    }
    rank <- if (is.null(bytes)) NA_integer_ else cpp_catalogue_rank(bytes, fraction, control)
    if (!is.na(rank)) {
      return(rank)
    }
    same <- function(i) identical(form(selected$columns[, i]), form(fraction$columns))
    Position(same, seq_len(selected$proven))
  })
}

#' A fraction's catalogue label: `NA` if its rank is unknown, and `NULL` if `fraction` is
#' @param fraction (`list` or `NULL`) See `new_design()`.
#' @noRd
catalogue_label <- function(fraction) {
  if (!is.null(fraction)) {
    fraction_label(length(fraction$columns), fraction$nbasic, catalogue_rank(fraction))
  }
}
