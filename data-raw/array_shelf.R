# Shared by the scripts that make inst/catalogue/arrays.rds, whose format is in docs/formats.md.
# The shelf is that file's list of arrays and difference schemes.
library(fracdesign)

shelf_file <- "inst/catalogue/arrays.rds"
kinds <- c("scheme", "parent", "best", "optimal", "none", "strong")
control <- list(seconds = Inf, threads = getOption("fracdesign.threads", 2), report = invisible)

#' The shelf with one more entry
#' @param shelf (`list` or `NULL`)
#' @param kind (`character(1)`) One of `kinds`.
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`) By column.
#' @param cells (`integer`, `matrix` or `NULL`) Levels from 0, column by column.
shelve <- function(shelf, kind, nruns, nlevels, cells = NULL) {
  list(
    kind = c(shelf$kind, match(kind, kinds)), nruns = c(shelf$nruns, as.integer(nruns)),
    ncolumns = c(shelf$ncolumns, length(nlevels)), nlevels = c(shelf$nlevels, as.raw(nlevels)),
    cells = c(shelf$cells, as.raw(cells))
  )
}

#' Some of the shelf's entries
#' @param shelf (`list` or `NULL`)
#' @param kept (`logical`) By entry.
entries <- function(shelf, kept) {
  cells <- shelf$nruns * shelf$ncolumns * (kinds[shelf$kind] != "none")
  c(
    lapply(shelf[c("kind", "nruns", "ncolumns")], `[`, kept),
    list(nlevels = shelf$nlevels[rep(kept, shelf$ncolumns)], cells = shelf$cells[rep(kept, cells)])
  )
}

#' Search for an array with the help of the shelf so far
#' @param shelf (`list` or `NULL`)
#' @param nruns,strength (`integer(1)`)
#' @param nlevels (`integer`)
#' @param effort (`character(1)`) `"quick"`, `"any"` or `"best"`.
#' @param patience (`integer(1)`) Multiplies the package's usual steps.
#' @return The core's answer, with the `cells` of the array, which has none if it was not found.
search_array <- function(shelf, nruns, nlevels, effort, patience = 1, strength = 2) {
  query <- list(
    nlevels = nlevels, blocks = 1, strength = strength, required = matrix(0L, 2, 0),
    clear = TRUE, confound_2fis = TRUE, stored_answers = TRUE
  )
  found <- fracdesign:::cpp_find_array(
    query, nruns, shelf, match(effort, c("quick", "any", "best")), patience, control
  )
  matrix <- matrix(as.integer(unlist(found$codes)) - 1L, nruns)
  c(found, list(cells = in_order(matrix)))
}

#' An array with its runs sorted, which compresses better
#' @param cells (`matrix`)
in_order <- function(cells) {
  if (length(cells) > 0) cells[do.call(order, asplit(cells, 2)), , drop = FALSE]
}

#' Walk the mixes of levels for a number of runs, each as a descending vector
#' @param nruns (`integer(1)`)
#' @param go_on (`function`) Gets each mix of two or more factors, and says whether to extend it.
#' @param least (`integer(1)`) The fewest levels of a factor.
#' @param nlevels (`integer`)
walk_mixes <- function(nruns, go_on, least = 2, nlevels = integer()) {
  for (added in least:min(16, nlevels)) {
    longer <- c(nlevels, added)
    if (all(nruns %% (added * c(1, nlevels)) == 0) && added < nruns &&
          (length(longer) == 1 || go_on(longer))) {
      walk_mixes(nruns, go_on, least, longer)
    }
  }
}
