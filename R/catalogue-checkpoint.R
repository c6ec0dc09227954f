# Finished shards on disk, so that an enumeration can resume.

checkpoint_format <- 1L

#' The file of each shard, or `NA` without a folder
#'
#' The names say which job a shard is of, so jobs can share a folder.
#' @param shards (`list`) See `run_shard()`.
#' @param folder (`character(1)` or `NULL`)
#' @noRd
checkpoint_files <- function(shards, folder) {
  if (is.null(folder) || length(shards) == 0) {
    return(rep(NA_character_, length(shards)))
  }
  family <- shards[[1]]$family
  file.path(folder, sprintf(
    "%s-%d-runs-%d-factors-resolution-%d-shard-%d-of-%d.rds",
    if (shards[[1]]$listing) "list" else "count", family$nlevels^family$nbasic,
    shards[[1]]$nfactors, family$resolution, seq_along(shards), length(shards)
  ))
}

#' A saved result of `run_shard()`, or `NULL` if the file is missing, damaged or of another shard
#' @param file (`character(1)`)
#' @param shard (`list`)
#' @noRd
load_shard <- function(file, shard) {
  if (is.na(file) || !file.exists(file)) {
    return(NULL)
  }
  saved <- tryCatch(readRDS(file), error = function(error) NULL, warning = function(warning) NULL)
  if (is.list(saved) && identical(saved$format_version, checkpoint_format) &&
    identical(saved$shard, shard)) {
    saved$census
  }
}

#' Keep a finished shard, so that an interrupted job can resume
#' @param file (`character(1)`)
#' @param shard (`list`)
#' @param census (`list`) From `run_shard()`.
#' @noRd
save_shard <- function(file, shard, census) {
  if (!is.na(file)) {
    saved <- list(format_version = checkpoint_format, shard = shard, census = census)
    write_whole(file, function(path) saveRDS(saved, path))
  }
}
