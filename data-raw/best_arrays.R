# Adds to inst/catalogue/arrays.rds the best array for each mix of levels in the smaller run sizes:
# by enumeration where that is short, and else by a longer search than a call can wait for.
# Run from the package's root, after array_parents.R: make catalogues
shelves <- new.env()
sys.source("data-raw/array_shelf.R", shelves)

#' Are the arrays with these levels few enough to enumerate?
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`)
is_enumerated <- function(nruns, nlevels) {
  max(nlevels) <= 10 && (nruns <= 20 || (nruns <= 28 && length(nlevels) <= 5 &&
                                           (length(nlevels) <= 4 || sum(nlevels > 2) <= 1)))
}

#' Is a mix of levels worth its space in the file?
#'
#' Past 36 runs, it must have few factors, or nearly all at one number of levels.
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`)
is_listed <- function(nruns, nlevels) {
  others <- length(nlevels) - max(tabulate(nlevels))
  nruns <= 36 || (length(nlevels) <= 8 && others <= 2) ||
    (others == 0 && length(nlevels) <= 26) || (nruns %in% c(50, 54) && others == 1)
}

#' The array of least generalised aberration, or `NULL` if there is none
#'
#' In 18 runs, ties go to the least beta pattern.
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`)
enumerated_best <- function(nruns, nlevels) {
  isomorphism <- if (nruns == 18 && max(nlevels) == 3) "geometric" else "combinatorial"
  arrays <- enumerate_arrays(nruns, nlevels, isomorphism)$array
  if (length(arrays) == 0) {
    return(NULL)
  }
  patterns <- vapply(arrays, function(array) {
    fracdesign:::cpp_array_pattern(
      lapply(asplit(array + 1L, 2), as.integer), FALSE, shelves$control
    )
  }, numeric(length(nlevels)))
  shelves$in_order(arrays[[do.call(order, asplit(patterns, 1))[1]]])
}

#' The shelf with the best array for one mix, unless it is a full factorial or none is found
#' @param shelf (`list` or `NULL`)
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`)
with_best <- function(shelf, nruns, nlevels) {
  found <- shelves$search_array(shelf, nruns, nlevels, "quick")
  if (found$obstacle != "none" || nruns %% prod(nlevels) == 0) {
    return(shelf)
  }
  if (is_enumerated(nruns, nlevels) && !found$proven) {
    cells <- enumerated_best(nruns, nlevels)
    return(shelves$shelve(shelf, if (is.null(cells)) "none" else "optimal", nruns, nlevels, cells))
  }
  found <- shelves$search_array(shelf, nruns, nlevels, "best", patience = if (nruns > 36) 6 else 3)
  if (is.null(found$cells)) shelf else shelves$shelve(shelf, "best", nruns, nlevels, found$cells)
}

#' The mixes to list: those that can be built, and the first that enumeration may rule out
#' @param shelf (`list` or `NULL`)
#' @param nruns (`integer(1)`)
listed_mixes <- function(shelf, nruns) {
  mixes <- list()
  shelves$walk_mixes(nruns, function(nlevels) {
    if (length(nlevels) > 26 && nruns > 36) {
      return(FALSE)
    }
    built <- !is.null(shelves$search_array(shelf, nruns, nlevels, "quick")$cells)
    if (is_listed(nruns, nlevels) && (built || is_enumerated(nruns, nlevels))) {
      mixes[[length(mixes) + 1]] <<- nlevels
    }
    built
  })
  # Fuller arrays come first, since the others can then choose from their columns.
  mixes[order(-lengths(mixes))]
}

before <- readRDS(shelves$shelf_file)
of_kinds <- function(kinds) shelves$entries(before, shelves$kinds[before$kind] %in% kinds)
shelf <- of_kinds(c("scheme", "parent"))
for (nruns in c(4, 8, 9, 12, 16, 18, 20, 24, 25, 27, 28, 32, 36, 40, 44, 48, 50, 54)) {
  for (nlevels in listed_mixes(shelf, nruns)) shelf <- with_best(shelf, nruns, nlevels)
  message(nruns, " runs: ", sum(shelf$nruns == nruns), " arrays")
}
saveRDS(Map(c, shelf, of_kinds("strong")), shelves$shelf_file, compress = "xz")
