# Reading the catalogues that come with the package.

catalogue_cache <- new.env(parent = emptyenv())

#' The bytes of the shipped catalogue for a run size, or `NULL` if there is none
#' @param nlevels,nbasic (`integer(1)`)
#' @noRd
catalogue_bytes <- function(nlevels, nbasic) {
  name <- sprintf("fractions-%d.bin", as.integer(nlevels^nbasic))
  if (is.null(catalogue_cache[[name]]) && !exists(name, catalogue_cache, inherits = FALSE)) {
    path <- system.file("catalogue", name, package = "fracdesign")
    catalogue_cache[[name]] <- if (nzchar(path)) readBin(path, "raw", file.size(path))
  }
  catalogue_cache[[name]]
}

#' What the shipped catalogue holds for a size
#' @param nlevels,nbasic,nfactors,resolution (`integer(1)`)
#' @return A list: whether the size is `covered`, from which `resolution` on, and the number
#'   (`size`) of fractions of the resolution asked for.
#' @noRd
catalogue_extent <- function(nlevels, nbasic, nfactors, resolution = 3L) {
  bytes <- catalogue_bytes(nlevels, nbasic)
  if (is.null(bytes)) {
    return(list(covered = FALSE, resolution = NA_integer_, size = 0L))
  }
  cpp_catalogue_extent(bytes, nfactors, resolution)
}

#' A shipped R object, or `NULL` if there is no such file
#' @param name (`character(1)`) The file, without its ending.
#' @noRd
shipped <- function(name) {
  if (!exists(name, catalogue_cache, inherits = FALSE)) {
    path <- system.file("catalogue", paste0(name, ".rds"), package = "fracdesign")
    catalogue_cache[[name]] <- if (nzchar(path)) readRDS(path)
  }
  catalogue_cache[[name]]
}

#' The columns of the two-level resolution V design with most factors that the package knows
#' @param nbasic (`integer(1)`) The exponent of the runs, at least 4.
#' @noRd
record_design <- function(nbasic) {
  shipped("records")[[as.character(nbasic)]] %or% cpp_algebraic_design(nbasic)
}

#' The good fractions shipped for a size past the complete catalogues
#' @param nlevels,nbasic,nfactors (`integer(1)`)
#' @return Their `columns`, one fraction in each, and how many are `proven` to rank first.
#' @noRd
selected_fractions <- function(nlevels, nbasic, nfactors) {
  shipped(paste0("selected-", nlevels^nbasic))[[as.character(nfactors)]] %or%
    list(columns = matrix(0L, nfactors, 0), proven = 0L)
}

#' The `most` best fractions of a size: the catalogue's, then those of `selected_fractions()`
#' @param nlevels,nbasic,nfactors,most (`integer(1)`)
#' @noRd
known_fractions <- function(nlevels, nbasic, nfactors, most) {
  ranks <- seq_len(min(catalogue_extent(nlevels, nbasic, nfactors)$size, most))
  listed <- vapply(ranks, function(rank) {
    cpp_catalogue_fraction(catalogue_bytes(nlevels, nbasic), nfactors, rank)$columns
  }, integer(nfactors))
  known <- cbind(matrix(listed, nfactors), selected_fractions(nlevels, nbasic, nfactors)$columns)
  known[, seq_len(min(ncol(known), most)), drop = FALSE]
}

#' A fraction proven to have least aberration, as a one-column matrix; no columns if none is known
#' @param nlevels,nbasic,nfactors (`integer(1)`)
#' @noRd
least_fraction <- function(nlevels, nbasic, nfactors) {
  listed <- catalogue_extent(nlevels, nbasic, nfactors)$size > 0
  if (listed || selected_fractions(nlevels, nbasic, nfactors)$proven > 0) {
    return(known_fractions(nlevels, nbasic, nfactors, 1))
  }
  matrix(shipped("principal_blocks")[[paste(nlevels, nbasic, nfactors)]] %or% integer(), nfactors)
}
