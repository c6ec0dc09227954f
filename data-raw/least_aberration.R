# Proves which fractions of inst/catalogue/selected-256.rds have least aberration, and adds any tied
# or better ones. Run from the package's root, after selected_fractions.R: make catalogues
# Give numbers of stages as arguments to run only those. Each stage is saved as soon as it ends.
core <- asNamespace("fracdesign")
path <- "inst/catalogue/selected-256.rds"

# The sizes of a stage need nearly the same fractions to be grown, so they share one walk.
# The last takes over an hour, and runs only if it is asked for.
stages <- list(20:28, 29:30, 31:33, 34:36, 37:40)

#' The 256-run fraction with these columns
#' @param columns (`integer`)
fraction_of <- function(columns) list(nlevels = 2L, nbasic = 8L, columns = columns)

#' Each fraction's canonical form, as text
#' @param columns (`matrix`) A fraction in each column.
canonical_forms <- function(columns) {
  apply(columns, 2, function(own) {
    toString(core$supervise("Bases tried", function(control) {
      core$cpp_canonical_fraction(fraction_of(own), control)
    }))
  })
}

#' One size's selection with the proven fractions first
#'
#' Seeded designs depend on the classes that are already there, so those keep their columns and
#' stay ahead of new ones that are no better.
#' @param selection (`list`) Its `columns`, and how many are `proven`.
#' @param least (`matrix`) All fractions of least aberration, ranked.
with_proven <- function(selection, least) {
  stopifnot(ncol(least) > 0)
  columns <- cbind(selection$columns, least)
  forms <- canonical_forms(columns)
  proven <- match(utils::tail(forms, ncol(least)), forms)
  clear <- apply(least, 2, function(own) ncol(core$cpp_clear_2fis(fraction_of(own))))
  kept <- union(proven[order(-clear, proven)], which(!duplicated(forms)))
  list(columns = columns[, kept, drop = FALSE], proven = ncol(least))
}

chosen <- as.integer(commandArgs(TRUE))
for (nfactors in stages[if (length(chosen) > 0) chosen else 1:4]) {
  selected <- readRDS(path)
  sizes <- as.character(nfactors)
  words <- vapply(selected[sizes], function(selection) {
    core$cpp_word_lengths(fraction_of(selection$columns[, 1]), 4)[4]
  }, 0)
  time <- system.time(found <- core$supervise("Fractions grown", function(control) {
    core$cpp_least_aberration(8L, nfactors, words, control)
  }))
  selected[sizes] <- Map(with_proven, selected[sizes], found$least)
  saveRDS(selected, path, compress = "xz")
  message(
    min(nfactors), " to ", max(nfactors), " factors: ", core$whole(found$walked),
    " fractions grown in ", round(time[["user.self"]]), " s of CPU time"
  )
}
