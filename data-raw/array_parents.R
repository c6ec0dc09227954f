# Finds the difference schemes and parent arrays that no formula in the package gives, and starts
# inst/catalogue/arrays.rds with them. Run from the package's root: make catalogues
shelves <- new.env()
sys.source("data-raw/array_shelf.R", shelves)
compiled <- new.env()
Rcpp::sourceCpp("data-raw/cyclic_columns.cpp", env = compiled)
set.seed(1, "Mersenne-Twister", "Inversion", "Rejection")

#' A Hadamard matrix of order 4n from four symmetric circulants (Williamson 1944)
#'
#' Their periodic autocorrelations must sum to zero, so two pairs are matched by those sums.
#' @param n (`integer(1)`) Odd.
williamson <- function(n) {
  half <- as.matrix(expand.grid(rep(list(c(1, -1)), (n - 1) / 2)))
  rows <- cbind(1, half, half[, rev(seq_len(ncol(half)))])
  power <- Mod(t(stats::mvfft(t(rows))))[, seq_len(ncol(half) + 1)]^2
  fits <- function(power) rowSums(power > 4 * n + 1e-6) == 0
  rows <- rows[fits(power), ]
  power <- power[fits(power), ]
  pairs <- do.call(rbind, lapply(seq_len(nrow(rows)), function(i) {
    others <- which(fits(sweep(power, 2, power[i, ], "+")))
    cbind(i, others)[others >= i, , drop = FALSE]
  }))
  correlation <- vapply(seq_len(ncol(half)), function(lag) {
    rowSums(rows * rows[, (seq_len(n) + lag - 1) %% n + 1])
  }, numeric(nrow(rows)))
  sums <- correlation[pairs[, 1], ] + correlation[pairs[, 2], ]
  keys <- drop(sums %*% sample(2^42, ncol(sums)))
  partner <- match(-keys, keys)
  first <- which(!is.na(partner))[1]
  parts <- lapply(
    c(pairs[first, ], pairs[partner[first], ]), function(i) stats::toeplitz(rows[i, ])
  )
  plan <- rbind(c(1, 2, 3, 4), c(-2, 1, -4, 3), c(-3, 4, 1, -2), c(-4, -3, 2, 1))
  hadamard <- Reduce(`+`, lapply(1:4, function(i) (sign(plan) * (abs(plan) == i)) %x% parts[[i]]))
  stopifnot(crossprod(hadamard) == diag(4 * n, 4 * n))
  (1 - hadamard) / 2
}

#' The widest difference scheme that the search finds
#' @param rows,nlevels (`integer(1)`)
widest_scheme <- function(rows, nlevels) {
  for (width in 3:rows) {
    found <- fracdesign:::cpp_search_scheme(rows, nlevels, width, 5e8, shelves$control)
    if (length(found) == 0) break
    scheme <- do.call(cbind, found) - 1L
  }
  scheme
}

#' A permutation's powers, from the 0th
#' @param turn (`integer`)
powers <- function(turn) {
  images <- cbind(seq_along(turn))
  repeat {
    following <- turn[images[, ncol(images)]]
    if (all(following == images[, 1])) {
      return(images)
    }
    images <- cbind(images, following)
  }
}

#' The most two-level columns that a search with symmetry finds beside a full factorial
#'
#' The package's tabu search relies on translation symmetries. An array with few larger factors and
#' many two-level ones has none, and that search stalls at about ten columns. This one uses random
#' symmetries of the factorial to permute the columns.
#' @param nruns (`integer(1)`)
#' @param core (`integer`) The levels of the factorial.
#' @return All columns, as a matrix.
cyclic_parent <- function(nruns, core) {
  sizes <- c(core, nruns / prod(core))
  grid <- as.matrix(expand.grid(lapply(sizes, seq_len)))
  cells <- do.call(cbind, lapply(seq_along(core), function(j) outer(grid[, j], 1:core[j], "==")))
  widest <- matrix(0L, nruns, 0)
  for (draw in 1:1200) {
    moved <- vapply(seq_along(sizes), function(j) sample(sizes[j])[grid[, j]], integer(nruns))
    images <- powers(drop((moved - 1) %*% cumprod(c(1, core))) + 1)
    images <- powers(images[, sample(ncol(images), 1)])
    orbits <- ncol(widest) %/% ncol(images) + 1
    fixed <- colSums(images[, -1, drop = FALSE] == images[, 1])
    if (ncol(images) > 2 && all(fixed <= nruns / 3) && orbits * ncol(images) < nruns - sum(core)) {
      found <- compiled$cyclic_columns(images, cells, orbits, 4000)
      if (!is.null(found)) widest <- found
    }
  }
  cbind(grid[, seq_along(core)] - 1L, widest)
}

#' Add parents that hold as many two-level columns beside `core` as the search can find
#'
#' A fuller array can be easier to find, since it has more symmetry, so one failure is not the end.
#' @param shelf (`list` or `NULL`)
#' @param nruns,patience,strength (`integer(1)`)
#' @param core (`integer`) The levels of the other columns.
#' @return The shelf, and whether the core itself `exists`.
with_parents <- function(shelf, nruns, core, patience, strength = 2) {
  exists <- FALSE
  failures <- 0
  widest <- NULL
  for (twos in 0:nruns) {
    nlevels <- c(core, rep(2, twos))
    if (length(nlevels) < 2) next
    found <- shelves$search_array(shelf, nruns, nlevels, "quick", strength = strength)
    if (found$obstacle != "none" || failures == 2) break
    if (is.null(found$cells)) {
      found <- shelves$search_array(shelf, nruns, nlevels, "any", patience, strength)
      if (!is.null(found$cells)) widest <- list(nlevels = nlevels, cells = found$cells)
    }
    failures <- if (is.null(found$cells)) failures + 1 else 0
    exists <- exists || !is.null(found$cells)
  }
  if (!is.null(widest)) {
    kind <- if (strength == 2) "parent" else "strong"
    shelf <- shelves$shelve(shelf, kind, nruns, widest$nlevels, widest$cells)
  }
  list(shelf = shelf, exists = exists)
}

#' The shelf without any parent whose levels another parent of the same runs includes
#' @param shelf (`list` or `NULL`)
without_redundant <- function(shelf) {
  levels <- split(as.integer(shelf$nlevels), rep(seq_along(shelf$kind), shelf$ncolumns))
  counts <- vapply(levels, tabulate, integer(16), 16)
  parent <- shelves$kinds[shelf$kind] == "parent"
  held <- vapply(seq_along(parent), function(i) {
    sum(parent & shelf$nruns == shelf$nruns[i] & colSums(counts >= counts[, i]) == 16)
  }, 0)
  shelves$entries(shelf, !parent | held == 1)
}

shelf <- NULL
for (nruns in c(92, 116)) {
  shelf <- shelves$shelve(shelf, "scheme", nruns, rep(2, nruns), williamson(nruns / 4))
}
for (size in list(c(12, 3), c(15, 3), c(12, 4), c(12, 6), c(15, 5), c(20, 5), c(21, 7))) {
  scheme <- widest_scheme(size[1], size[2])
  shelf <- shelves$shelve(shelf, "scheme", size[1], rep(size[2], ncol(scheme)), scheme)
}
cores <- list(
  `28` = list(7), `36` = list(3, 6, 9, c(3, 3), c(6, 3), c(6, 6)), `44` = list(11), `52` = list(13),
  `60` = list(3, 5, 6, c(5, 3))
)
for (nruns in as.integer(names(cores))) {
  for (core in cores[[as.character(nruns)]]) {
    cells <- cyclic_parent(nruns, core)
    shelf <- shelves$shelve(shelf, "parent", nruns, apply(cells, 2, max) + 1, cells)
  }
}

for (nruns in c(12, 20, 28, 36, 44, 60)) {
  try_core <- function(core) {
    result <- with_parents(shelf, nruns, core, patience = if (sum(core == 6) > 1) 100 else 12)
    shelf <<- result$shelf
    result$exists && nruns <= 36
  }
  for (single in Filter(function(levels) nruns %% levels == 0, 3:16)) try_core(single)
  shelves$walk_mixes(nruns, try_core, least = 3)
  message(nruns, " runs: ", sum(shelf$nruns == nruns), " parents")
}
# The walk above does not extend a mix that it failed to find, so these two get their own search.
for (nlevels in list(rep(c(6, 3, 2), c(1, 9, 3)), rep(c(6, 3), c(3, 5)))) {
  cells <- shelves$search_array(shelf, 36, nlevels, "any", patience = 16)$cells
  if (!is.null(cells)) shelf <- shelves$shelve(shelf, "parent", 36, nlevels, cells)
}
strong_cores <- list(
  `48` = list(3, c(4, 3)), `64` = list(c(4, 4), c(4, 4, 4), c(4, 4, 4, 4)),
  `72` = list(3, c(3, 3), c(6, 3)), `80` = list(5, c(5, 4)), `96` = list(3, c(4, 3), c(6, 4, 4))
)
for (nruns in as.integer(names(strong_cores))) {
  for (core in strong_cores[[as.character(nruns)]]) {
    shelf <- with_parents(shelf, nruns, core, patience = 30, strength = 3)$shelf
  }
}
saveRDS(without_redundant(shelf), shelves$shelf_file, compress = "xz")
