# Makes inst/catalogue/selected-*.rds: fractions of low aberration for sizes past the complete
# catalogues, by beam search. Run from the package's root: make catalogues
# Give run sizes as arguments to make only those. Each size is seeded from the one before.
core <- asNamespace("fracdesign")

# Up to `proven_to` factors, a complete walk confirms or corrects the best fractions.
jobs <- utils::read.table(header = TRUE, text = "
  nlevels nbasic least_factors most_factors width proven_to
  2       7      25            64           2000  64
  2       8      12            128          2000  19
  2       9      14            160          3000  23
  2       10     11            64           6000  24
  2       11     12            64           3000  23
  2       12     13            80           2000  24
  3       5      21            81           300   0
  3       6      10            56           1000  0
  3       7      8             48           500   14
")

#' The file that holds a job's fractions
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
selection_file <- function(job) sprintf("inst/catalogue/selected-%d.rds", job$nlevels^job$nbasic)

#' The best few fractions of every size in the next smaller number of runs
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
#' @param most (`integer(1)`) From each size of a complete catalogue.
smaller_fractions <- function(job, most = 100) {
  job$nbasic <- job$nbasic - 1L
  bytes <- core$catalogue_bytes(job$nlevels, job$nbasic)
  selected <- if (file.exists(selection_file(job))) readRDS(selection_file(job))
  unlist(recursive = FALSE, lapply(job$nbasic:job$most_factors, function(n) {
    size <- core$catalogue_extent(job$nlevels, job$nbasic, n)$size
    listed <- lapply(seq_len(min(size, most)), function(rank) {
      core$cpp_catalogue_fraction(bytes, n, rank)$columns
    })
    stored <- selected[[as.character(n)]]$columns
    c(listed, if (!is.null(stored)) asplit(stored, 2))
  }))
}

#' A resolution V design, with each of its columns in turn as the origin of the Sidon set
#' @param columns (`integer`)
recentred <- function(columns) {
  c(
    list(columns),
    lapply(seq_along(columns), function(i) replace(bitwXor(columns, columns[i]), i, columns[i]))
  )
}

#' All columns in the order of the powers of a primitive element of the field with that many runs
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
cyclic_columns <- function(job) {
  s <- job$nlevels
  units <- s^(seq_len(job$nbasic) - 1)
  for (modulus in seq_len(s^job$nbasic - 1)) {
    carry <- modulus %/% units %% s
    power <- as.numeric(units == 1)
    columns <- integer(core$point_count(job))
    for (i in seq_along(columns)) {
      columns[i] <- sum((power * power[power > 0][1]) %% s * units)
      power <- (c(0, power[-job$nbasic]) + power[job$nbasic] * carry) %% s
      if (columns[i] %in% columns[seq_len(min(i - 1, 20))] || all(power == 0)) break
    }
    if (all(columns > 0) && !anyDuplicated(columns)) {
      return(as.integer(columns))
    }
  }
}

#' The best unions of equal-sized orbits of columns under a power of the primitive element
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
#' @param orbits (`matrix`) One in each column.
cyclic_unions <- function(job, orbits) {
  words <- function(chosen) core$cpp_word_lengths(c(job, list(columns = c(orbits[, chosen]))), 6)
  level <- list(1L)
  found <- list()
  while (length(level) > 0 && length(level[[1]]) * nrow(orbits) <= job$most_factors + 32) {
    patterns <- vapply(level, words, numeric(6))
    ranked <- do.call(order, asplit(patterns, 1))
    ranked <- ranked[!duplicated(t(patterns[, ranked, drop = FALSE])) & patterns[3, ranked] == 0]
    level <- level[utils::head(ranked, 12)]
    found <- c(found, lapply(level, function(chosen) c(orbits[, chosen])))
    level <- unlist(recursive = FALSE, lapply(level, function(chosen) {
      lapply(setdiff(seq_len(ncol(orbits)), chosen), c, chosen)
    }))
  }
  found
}

#' Fractions of resolution IV or more with a cyclic symmetry
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
cyclic_fractions <- function(job) {
  columns <- cyclic_columns(job)
  sizes <- Filter(function(size) length(columns) %% size == 0, 5:job$most_factors)
  unlist(recursive = FALSE, lapply(sizes, function(size) {
    cyclic_unions(job, t(matrix(columns, ncol = size)))
  }))
}

#' Large fractions with much structure, which adding one column at a time would not find
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
seeds_for <- function(job) {
  half <- as.integer(job$nlevels^(job$nbasic - 1))
  smaller <- smaller_fractions(job)
  if (job$nbasic <= 9 && job$nlevels == 2) {
    # A fraction doubled twice can be among the best when its first double is not, so fractions in
    # a quarter of the runs are doubled too.
    quarter <- smaller_fractions(replace(job, "nbasic", job$nbasic - 1L), most = 200)
    quarter <- Filter(function(columns) length(columns) <= half / 4, quarter)
    smaller <- c(smaller, lapply(quarter, function(columns) c(columns, columns + half %/% 2L)))
  }
  reach <- if (job$nbasic <= 9) half else job$most_factors + 16
  seeds <- lapply(Filter(function(columns) {
    2 * length(columns) <= reach
  }, smaller), function(columns) {
    c(columns + (job$nlevels - 2L) * half, columns + (job$nlevels - 1L) * half)
  })
  seeds <- c(seeds, cyclic_fractions(job))
  if (job$nlevels == 3) {
    return(c(seeds, if (half <= job$most_factors) list(half + seq_len(half) - 1L)))
  }
  smaller <- c(smaller, list(core$record_design(job$nbasic - 1L)))
  folded <- lapply(smaller, function(columns) c(columns, 0L) + half)
  records <- list(core$record_design(job$nbasic), core$cpp_algebraic_design(job$nbasic))
  c(seeds, folded, unlist(lapply(records, recentred), recursive = FALSE))
}

#' One beam search from the seeds
#' @param even (`logical(1)`) Search the fractions that blocks of 2 need?
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
#' @param seeds (`list`) From `seeds_for()`.
search_beam <- function(even, job, seeds) {
  job <- utils::modifyList(job, list(even = even, kept = if (even) 6 else 24))
  if (even) job[c("width", "proven_to")] <- list(job$width %/% 4, 0)
  core$supervise("Fractions tried", function(control) core$cpp_beam_search(job, seeds, control))
}

#' The seeds, the best fractions of a first search from them, and symmetric fractions
#'
#' The projections of one symmetric fraction can crowd all others out of the beam, so the first
#' search runs without them.
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
#' @param seeds (`list`) From `seeds_for()`.
with_symmetric_seeds <- function(job, seeds) {
  first <- search_beam(FALSE, replace(job, "proven_to", 0), seeds)$best
  symmetric <- core$supervise("Maps tried", function(control) {
    core$cpp_symmetric_fractions(job$nbasic, 20000, control)
  })
  c(seeds, unlist(lapply(first, asplit, 2), recursive = FALSE), symmetric)
}

#' One size's fractions, best first; the first `proven` are all that have least aberration
#' @param job (`list`) A row of `jobs`, or one with other `nbasic`.
#' @param found (`list`) From `search_beam()`.
#' @param n (`integer(1)`) The number of factors.
selection <- function(job, found, n) {
  proven <- found[[1]]$proven[[n]]
  best <- lapply(found, function(beam) {
    columns <- beam$best[[n]]
    columns[, seq_len(if (n > 65) ceiling(ncol(columns) / 4) else ncol(columns)), drop = FALSE]
  })
  columns <- do.call(cbind, c(list(proven), best))
  fractions <- lapply(asplit(columns, 2), function(own) replace(job, "columns", list(own)))
  forms <- lapply(fractions, function(fraction) {
    core$supervise("Bases tried", function(control) core$cpp_canonical_fraction(fraction, control))
  })
  list(columns = columns[, !duplicated(forms), drop = FALSE], proven = ncol(proven))
}

sizes <- as.numeric(commandArgs(TRUE))
for (i in which(length(sizes) == 0 | jobs$nlevels^jobs$nbasic %in% sizes)) {
  job <- as.list(jobs[i, ])
  kinds <- if (job$nlevels == 2) c(FALSE, TRUE) else FALSE
  seeds <- seeds_for(job)
  if (job$nlevels == 2 && job$nbasic <= 9) seeds <- with_symmetric_seeds(job, seeds)
  found <- lapply(kinds, search_beam, job, seeds)
  nfactors <- job$least_factors:job$most_factors
  selected <- stats::setNames(lapply(nfactors, selection, job = job, found = found), nfactors)
  saveRDS(selected, selection_file(job), compress = "xz")
  message(selection_file(job), ": ", file.size(selection_file(job)), " bytes")
}
