# Calls of block_design() as people write them, with many arguments at once.

#' One of some values
#' @param ... (any)
one_of <- function(...) list(...)[[sample.int(...length(), 1)]]

#' The arguments of a sensible call, which may or may not have a design
#' @param most_runs (`numeric(1)`)
random_call <- function(most_runs = 48) {
  nfactors <- sample(3:7, 1)
  nlevels <- one_of(2, 2, 2, 3, sample(c(2, 2, 3, 4), min(nfactors, 5), replace = TRUE))
  if (length(nlevels) > 1) nfactors <- length(nlevels)
  regular <- length(nlevels) == 1 && stats::runif(1) < 0.7
  sizes <- if (regular) nlevels^(2:7) else c(10, 12, 15, 16, 18, 20, 24, 32, 36, 48, 54, 64, 72)
  sizes <- sizes[sizes >= 8 & sizes <= most_runs]
  nruns <- sizes[sample.int(length(sizes), 1)]
  counts <- c(which(nruns %% seq_len(nruns / 2) == 0)[-1], if (!regular) 3)
  count <- counts[sample.int(length(counts), 1)]
  held <- sample.int(min(2, count - 1), 1)
  chosen <- function(share, ...) if (stats::runif(1) < share) list(...)
  c(
    list(nruns = nruns, nfactors = nfactors, nlevels = nlevels, seed = 1),
    one_of(
      NULL, list(blocks = count), list(block.size = ceiling(nruns / count)),
      list(WPs = count, nfac.WP = held)
    ),
    chosen(0.5, estimable = random_pairs(nfactors, sample.int(3, 1))), chosen(0.25, res3 = TRUE),
    chosen(0.15, clear = FALSE), chosen(0.15, resolution = sample(4:5, 1)),
    chosen(0.08, alias.block.2fis = FALSE), chosen(0.12 * regular, MaxC2 = TRUE),
    chosen(0.12, replications = 2), chosen(0.05, repeat.only = TRUE),
    chosen(0.1 * all(nlevels == 2), ncenter = 1)
  )
}
