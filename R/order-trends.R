# The correlations of main effects with trends in time.

#' Which factors enter as one column of values, rather than as contrasts among levels?
#'
#' Those are the numeric ones with unequally frequent levels, as with centre or axial points.
#' @param table (`list`) From `ordering_table()`.
#' @noRd
by_value <- function(table) {
  vapply(seq_along(table$codes), function(f) {
    counts <- tabulate(table$codes[[f]])
    is.numeric(table$levels[[f]]) && any(counts != counts[1])
  }, NA)
}

#' Each factor's main effect, as orthonormal columns
#' @param table (`list`) From `ordering_table()`.
#' @noRd
main_contrasts <- function(table) {
  Map(function(codes, levels, valued) {
    columns <- if (valued) levels[codes] else outer(codes, seq_along(levels)[-1], "==")
    orthonormal(scale(columns + 0, scale = FALSE))
  }, table$codes, table$levels, by_value(table))
}

#' Gram-Schmidt orthonormalisation; a column that depends on those before it becomes zero
#' @param columns (`matrix`)
#' @noRd
orthonormal <- function(columns) {
  for (j in seq_len(ncol(columns))) {
    size <- sqrt(sum(columns[, j]^2))
    earlier <- columns[, seq_len(j - 1), drop = FALSE]
    rest <- columns[, j]
    for (pass in 1:2) rest <- rest - earlier %*% crossprod(earlier, rest)
    left <- sqrt(sum(rest^2))
    columns[, j] <- if (left > 1e-9 * size) rest / left else 0
  }
  columns
}

#' Each row's position in its block, or in the whole design if there are no blocks
#' @param table (`list`) From `ordering_table()`.
#' @noRd
time_positions <- function(table) {
  if (is.null(table$block)) {
    return(seq_along(table$group))
  }
  replace(table$block, order(table$block), sequence(tabulate(table$block)))
}

#' Orthonormal polynomials in `time_positions()`, of degree 1 to `degree`, centred in every block
#' @param table (`list`) From `ordering_table()`.
#' @param degree (`integer(1)`)
#' @noRd
trend_polynomials <- function(table, degree) {
  position <- time_positions(table)
  block <- table$block %or% rep(1L, length(position))
  # Chebyshev's polynomials span the same as the powers, and are far better conditioned.
  angle <- acos(2 * (position - 0.5) / max(position) - 1)
  columns <- cos(outer(angle, seq_len(degree)))
  columns <- within_groups(columns, block)
  columns[, seq_len(degree) >= max(position)] <- 0
  orthonormal(columns)
}

#' Each main effect's correlations with polynomial trends up to a degree
#' @param table (`list`) From `ordering_table()`.
#' @param degree (`integer(1)`)
#' @return `correlations`, a row for each factor and a column for each degree, and the highest
#'   `degree` up to which each factor is free.
#' @noRd
factor_trends <- function(table, degree) {
  polynomials <- trend_polynomials(table, degree)
  powers <- powers_modulo(time_positions(table), degree)
  sizes <- tabulate(table$block %or% rep(1L, length(table$group)))
  correlations <- Map(function(contrasts, codes) {
    own <- sqrt(colSums(crossprod(contrasts, polynomials)^2))
    # In a large design a true correlation can be as small as rounding error. Equal sums of powers
    # tell the two apart wherever the levels are balanced.
    cells <- tabulate(
      (codes - 1L) * length(sizes) + table$block %or% 1L, max(codes) * length(sizes)
    )
    sums <- rowsum(powers, codes) %% modulus
    unequal <- all(cells == cells[1]) & colSums(sums != rep(sums[1, ], each = nrow(sums))) > 0
    first <- unequal & cumsum(unequal) == 1
    ifelse(own > 1e-8 | first, pmax(own, .Machine$double.eps), 0)
  }, main_contrasts(table), table$codes)
  correlations <- matrix(unlist(correlations), length(table$codes), degree, byrow = TRUE)
  free <- vapply(seq_along(table$codes), function(f) sum(cumsum(correlations[f, ]) == 0), 0)
  list(correlations = correlations, degree = free)
}

# A prime whose square a double holds exactly.
modulus <- 67108859

#' Powers of positions modulo a prime, so that their sums are exact
#' @param values (`integer`)
#' @param degree (`integer(1)`) The powers are 1 to this.
#' @noRd
powers_modulo <- function(values, degree) {
  powers <- outer(values, rep(1, degree))
  for (d in seq_len(degree)[-1]) powers[, d] <- (powers[, d - 1] * values) %% modulus
  powers
}
