# Conference matrices: with zeros on the diagonal, 1 or -1 elsewhere, and orthogonal columns.

# An order must be even, and one of 2 mod 4 must be one more than a sum of two squares (Belevitch
# 1950). All others up to 50 are constructed here.
missing_conference_orders <- c(22, 34)
conference_orders <- setdiff(seq(4, 50, 2), missing_conference_orders)

#' A conference matrix
#' @param order (`numeric(1)`) One of `conference_orders`.
#' @noRd
conference_matrix <- function(order) {
  switch(as.character(order),
    `16` = ,
    `40` = doubled_conference(conference_matrix(order / 2)),
    `36` = goethals_seidel_conference(),
    `46` = bordered_core(mathon_core()),
    bordered_core(paley_core(order - 1))
  )
}

#' The conference matrix around a core, symmetric or skew as that is
#' @param core (`matrix`) Its rows add up to 0, and the product of any two is -1.
#' @noRd
bordered_core <- function(core) {
  rbind(c(0, rep(1, nrow(core))), cbind(core[1, 2] * core[2, 1], core))
}

#' Paley's (1933) core: is the difference of two elements of a finite field a square?
#' @param size (`numeric(1)`) The field's, a power of an odd prime.
#' @noRd
paley_core <- function(size) {
  prime <- which(size %% seq_len(size) == 0)[2]
  places <- prime^(seq_len(round(log(size, prime))) - 1)
  digits <- outer(seq_len(size) - 1, places, `%/%`) %% prime
  signs <- numeric(size)
  signs[primitive_powers(digits, prime) %*% places + 1] <- c(1, -1)
  differences <- Reduce(`+`, lapply(seq_along(places), function(i) {
    outer(digits[, i], digits[, i], `-`) %% prime * places[i]
  }))
  matrix(signs[differences + 1], size)
}

#' A field's elements but 0, as the successive powers of one of them; the squares take turns
#'
#' Each polynomial in turn is tried as the value of x to the field's degree, until the powers of x
#' are all different and not 0.
#' @param digits (`matrix`) A row of coefficients for each polynomial of lower degree.
#' @param prime (`integer(1)`)
#' @noRd
primitive_powers <- function(digits, prime) {
  degree <- ncol(digits)
  for (row in which(digits[, 1] != 0)) {
    times_x <- function(power, ...) (c(0, power[-degree]) + power[degree] * digits[row, ]) %% prime
    powers <- Reduce(times_x, seq_len(nrow(digits) - 2), digits[2, ], accumulate = TRUE)
    if (!anyDuplicated(powers)) break
  }
  do.call(rbind, as.list(powers))
}

#' A skew conference matrix of twice the order
#' @param skew (`matrix`) A skew one.
#' @noRd
doubled_conference <- function(skew) {
  one <- diag(nrow(skew))
  rbind(cbind(skew, skew + one), cbind(skew - one, -skew))
}

#' Order 36, from four circulants in the array of Goethals and Seidel (1970)
#'
#' Their periodic autocorrelations add up to 0, and the first is skew. Of 150 such sets drawn at
#' random, this one gives the least largest correlation between two interactions.
#' @noRd
goethals_seidel_conference <- function() {
  rows <- strsplit(c("0++-+-+--", "++++++---", "++-+++++-", "+--++--+-"), "")
  shifts <- outer(0:8, 0:8, function(i, j) (j - i) %% 9 + 1)
  circulants <- lapply(rows, function(row) matrix(match(row, c("-", "0", "+"))[shifts] - 2, 9))
  skew <- circulants[[1]]
  back <- function(i) circulants[[i]][, 9:1]
  turned <- function(i) t(circulants[[i]])[, 9:1]
  rbind(
    cbind(skew, back(2), back(3), back(4)),
    cbind(-back(2), skew, turned(4), -turned(3)),
    cbind(-back(3), -turned(4), skew, turned(2)),
    cbind(-back(4), turned(3), -turned(2), skew)
  )
}

#' Mathon's (1978) core of order 45: five copies of the plane of 3 by 3 points
#'
#' The plane has four directions, one for each step from a copy to another. Between two copies, each
#' line of one step's direction is matched with a line of the opposite step's. Within a copy, two
#' points get the sign of their line's direction, which is opposite for opposite steps.
#' @noRd
mathon_core <- function() {
  lines <- as.matrix(expand.grid(0:2, 0:2)) %*% rbind(c(1, 0, 1, 1), c(0, 1, 1, 2)) %% 3
  matched <- function(from, to) outer(lines[, from], lines[, to], `==`)
  within <- matched(1, 1) + matched(2, 2) - matched(3, 3) - matched(4, 4)
  steps <- outer(0:4, 0:4, `-`) %% 5
  between <- lapply(1:4, function(step) {
    kronecker(paley_core(5) * (steps == step), 1 - 2 * matched(step, 5 - step))
  })
  Reduce(`+`, between, kronecker(diag(5), within))
}
