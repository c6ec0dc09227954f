# Judges an orthogonal array from its run table, with none of the package's code.

#' The numbers in a cell of a reference table
#' @param text (`character(1)`)
numbers_of <- function(text) as.integer(words_of(text))

#' Xu and Wu's generalised word lengths, from A1
#' @param x (`matrix`) Level numbers from 0.
#' @param longest (`integer(1)`)
table_gwlp <- function(x, longest = 4) {
  sums <- c(list(1), rep(list(0), longest))
  for (k in seq_len(ncol(x))) {
    signs <- (max(x[, k]) + 1) * outer(x[, k], x[, k], "==") - 1
    for (j in longest:1) sums[[j + 1]] <- sums[[j + 1]] + signs * sums[[j]]
  }
  vapply(sums[-1], mean, 0)
}

#' Are the blocks, the main effects and some interactions orthogonal, and those also clear?
#' @param x (`matrix`)
#' @param block (`integer`) Each run's.
#' @param pairs (`list`) Pairs of columns.
#' @param clear (`logical(1)`)
table_is_orthogonal <- function(x, block = rep(1, nrow(x)), pairs = list(), clear = FALSE) {
  contrasts <- function(terms) do.call(cbind, lapply(terms, table_term, x, apply(x, 2, max) + 1))
  model <- cbind(outer(block, unique(block), "=="), contrasts(c(seq_len(ncol(x)), pairs)))
  products <- crossprod(model)
  all_pairs <- if (clear && length(pairs) > 0) utils::combn(ncol(x), 2, simplify = FALSE)
  others <- setdiff(all_pairs, lapply(pairs, sort))
  max(abs(products[upper.tri(products)])) < 1e-8 && length(unique(table(block))) == 1 &&
    (length(others) == 0 || max(abs(crossprod(contrasts(pairs), contrasts(others)))) < 1e-8)
}

#' Expect an orthogonal design of these sizes; returns its level numbers
#' @param design (`data.frame`)
#' @param nruns,nlevels,nblocks (`integer`)
#' @param estimable (`character`) Such as "AB".
#' @param clear (`logical(1)`)
expect_array <- function(design, nruns, nlevels, nblocks = 1, estimable = character(),
                         clear = TRUE) {
  x <- level_matrix(design)
  testthat::expect_equal(
    list(nrow(x), unname(apply(x, 2, max)) + 1, max(blocks_of(design))),
    list(nruns, nlevels, nblocks)
  )
  testthat::expect_true(table_is_orthogonal(x, blocks_of(design), pairs_of(estimable), clear))
  invisible(x)
}
