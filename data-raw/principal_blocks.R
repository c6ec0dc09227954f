# Makes inst/catalogue/principal_blocks.rds: the fractions of least aberration that the blocks of
# full factorials need, where no catalogue or selection proves one. They have few generators, so all
# of high resolution can be listed. Run from the package's root: make catalogues
core <- asNamespace("fracdesign")

#' The highest resolution that Griesmer's bound allows
#' @param nlevels,nbasic,nfactors (`integer(1)`)
highest_resolution <- function(nlevels, nbasic, nfactors) {
  fits <- function(d) sum(ceiling(d / nlevels^(seq_len(nfactors - nbasic) - 1))) <= nfactors
  max(Filter(fits, seq_len(nfactors)))
}

#' The columns of the first fraction at the highest resolution that has any
#' @param nlevels,nbasic,nfactors (`integer(1)`)
least_aberration <- function(nlevels, nbasic, nfactors) {
  space <- list(nlevels = nlevels, nbasic = nbasic)
  root <- matrix(as.integer(nlevels^(seq_len(nbasic) - 1)))
  for (resolution in highest_resolution(nlevels, nbasic, nfactors):3) {
    found <- core$supervise("Fractions found", function(control) {
      core$cpp_enumerate(c(space, resolution = resolution), root, nfactors, 1e6, control)
    })$fractions
    if (ncol(found) > 0) break
  }
  words <- apply(found, 2, function(columns) {
    core$cpp_word_lengths(c(space, list(columns = columns)), nfactors)
  })
  found[, do.call(order, asplit(words, 1))[1]]
}

sizes <- rbind(
  expand.grid(nlevels = 2L, nbasic = 13:19, nfactors = 14:20),
  expand.grid(nlevels = 3L, nbasic = 8:11, nfactors = 9:12)
)
sizes <- sizes[sizes$nfactors > sizes$nbasic, ]
blocks <- stats::setNames(do.call(Map, c(least_aberration, sizes)), do.call(paste, sizes))
saveRDS(blocks, "inst/catalogue/principal_blocks.rds", compress = "xz")
