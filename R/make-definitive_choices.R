# The choices that a conference matrix leaves open: columns, categories and blocks. Each is a short
# descent without random numbers, so the seed decides only the order of the runs.

# Up to this order all sets of columns are tried, which are at most 924.
most_exhausted_order <- 12

#' The products of all pairs of columns
#' @param columns (`matrix`)
#' @noRd
pair_products <- function(columns) {
  pairs <- utils::combn(ncol(columns), 2)
  columns[, pairs[1, ], drop = FALSE] * columns[, pairs[2, ], drop = FALSE]
}

#' Columns whose interactions are little correlated
#'
#' The sum of the squared correlations hardly depends on the choice. Fourth powers count the large
#' ones, which are what makes two interactions hard to tell apart.
#' @param conference (`matrix`)
#' @param count (`integer(1)`) How many to keep.
#' @noRd
least_aliased_columns <- function(conference, count) {
  all <- seq_len(ncol(conference))
  pairs <- utils::combn(all, 2)
  costs <- (crossprod(pair_products(conference))^2)^2
  inside <- function(kept) pairs[1, ] %in% kept & pairs[2, ] %in% kept
  loads <- function(kept) drop(costs %*% inside(kept)) * inside(kept)
  cost <- function(kept) sum(costs[inside(kept), inside(kept)])
  if (length(all) <= most_exhausted_order) {
    sets <- utils::combn(all, count, simplify = FALSE)
    return(sets[[which.min(vapply(sets, cost, 0))]])
  }
  without_worst <- function(kept) {
    by_column <- rowsum(rep(loads(kept), each = 2), as.vector(pairs))[kept]
    kept[-which.max(by_column)]
  }
  kept <- all
  while (length(kept) > count) kept <- without_worst(kept)
  exchanges <- function(kept) lapply(setdiff(all, kept), function(new) without_worst(c(kept, new)))
  sort(cheapest_nearby(kept, exchanges, cost))
}

#' Move to the cheapest neighbour until none is cheaper
#' @param state (any)
#' @param neighbours,cost (`function`) Of a state: a list of states, and a number.
#' @noRd
cheapest_nearby <- function(state, neighbours, cost) {
  repeat {
    states <- c(list(state), neighbours(state))
    best <- which.min(vapply(states, cost, 0))
    if (best == 1) {
      return(state)
    }
    state <- states[[best]]
  }
}

#' Half of the runs, with the zeros of categories replaced so that main effects are precise
#'
#' This is the DSD-augment method of Jones and Nachtsheim (2013), with a descent from a few starts
#' in place of trying all signs.
#' @param half (`matrix`) Columns of a conference matrix, and a row of zeros.
#' @param categories (`integer`) Among the columns.
#' @param blocks (`numeric(1)`) The last row is run in each.
#' @noRd
with_categories <- function(half, categories, blocks) {
  open <- which(half == 0 & col(half) %in% categories)
  weights <- c(rep(1, nrow(half) - 1), blocks)
  cost <- function(signs) {
    filled <- replace(half, open, signs)
    # Rounding makes equal determinants tie on every platform.
    -round(determinant(crossprod(filled, filled * weights))$modulus[[1]], 7)
  }
  flips <- function(signs) lapply(seq_along(signs), function(i) replace(signs, i, -signs[i]))
  starts <- lapply(list(1, c(1, 1, -1, -1), c(1, 1, -1, 1), c(1, 1, 1, -1)), rep_len, length(open))
  found <- lapply(starts, cheapest_nearby, flips, cost)
  replace(half, open, found[[which.min(vapply(found, cost, 0))]])
}

#' The block of each run and its mirror image, such that no interaction has much of the blocks in it
#' @param half (`matrix`) One run of each pair.
#' @param blocks (`numeric(1)`)
#' @noRd
blocks_of_pairs <- function(half, blocks) {
  products <- pair_products(half)
  block <- rep_len(seq_len(blocks), nrow(half))
  sums <- rowsum(products, block)
  cost <- function(sums) sum((sums^2)^2)
  pairs <- matrix_columns(utils::combn(nrow(half), 2))
  repeat {
    before <- block
    for (two in pairs) {
      own <- block[two]
      if (own[1] == own[2]) next
      swapped <- sums[own, ] + outer(c(1, -1), products[two[2], ] - products[two[1], ])
      if (cost(swapped) < cost(sums[own, ])) {
        sums[own, ] <- swapped
        block[two] <- rev(own)
      }
    }
    if (identical(block, before)) {
      return(block)
    }
  }
}
