# Enumerating and counting regular fractions.

#' Enumerate or count regular fractions
#'
#' Computes afresh one fraction from each isomorphism class, or only their number. The result is
#' exact, and the same on any number of threads or workers. Counting needs little memory however
#' many classes there are, but their number grows very fast: the search shows its progress and can
#' be interrupted.
#'
#' @section Large jobs:
#' A job splits into independent shards. If you have set a `future::plan()` other than the
#' sequential one, the shards run on it: local workers, machines reached by ssh, or a cluster
#' through future.batchtools. The workers need fracdesign installed, but no shared folder.
#'
#' With a `checkpoint` folder, each shard is saved as it finishes. After a crash or an interrupt,
#' the same call computes only the shards that are missing, on any plan. An interrupt frees the
#' workers; a lost one gives an error of class `fracdesign_undecided`.
#'
#' @inheritParams fraction_catalogue
#' @param nruns (`integer(1)`) The number of runs, a power of `nlevels` up to 65,536.
#' @param nfactors (`integer`) The number of factors; for `count_fractions()`, any number of them.
#' @param resolution (`integer(1)`) The least resolution.
#' @param degenerate (`logical(1)`) Also count fractions that repeat a smaller one, as Xu (2005)
#'   does?
#' @param shards (`integer(1)` or `NULL`) Into how many parts to split the job. By default 64 with
#'   a checkpoint or a parallel plan, and otherwise one.
#' @param checkpoint (`character(1)` or `NULL`) A folder for finished shards.
#' @return `enumerate_fractions()`: a data frame as from [fraction_catalogue()], with the same
#'   labels, of at most two million rows. `count_fractions()`: the counts, named by `nfactors`.
#' @references McKay, B. D. (1998). Isomorph-free exhaustive generation. *Journal of Algorithms*
#'   26, 306-324.
#' @examples
#' count_fractions(81, 5:10, nlevels = 3)
#' head(enumerate_fractions(256, 11, resolution = 4))
#' @export
enumerate_fractions <- function(nruns, nfactors, nlevels = 2, resolution = 3, shards = NULL,
                                checkpoint = NULL) {
  family <- read_family(if (!missing(nruns)) nruns, nlevels, resolution)
  nfactors <- check_nfactors(if (!missing(nfactors)) nfactors)
  job <- read_job(shards, checkpoint)
  walked <- walked_factors(family, nfactors)
  complements <- walked != nfactors
  fractions <- if (complements) {
    fractions_of_any_rank(family, walked, job)
  } else {
    take_census(family, nfactors, job, listing = TRUE)$fractions
  }
  rows <- supervise("Fractions ranked", function(control) {
    cpp_ranked_rows(family, fractions, complements, control)
  })
  catalogue_frame(rows, nfactors, family$nbasic, complete = TRUE, resolution = family$resolution)
}

#' @rdname enumerate_fractions
#' @export
count_fractions <- function(nruns, nfactors, nlevels = 2, resolution = 3, degenerate = FALSE,
                            shards = NULL, checkpoint = NULL) {
  family <- read_family(if (!missing(nruns)) nruns, nlevels, resolution)
  if (missing(nfactors) || !is.numeric(nfactors) || length(nfactors) == 0) {
    refuse_argument("nfactors", if (!missing(nfactors)) nfactors, "one or more whole numbers")
  }
  nfactors <- vapply(nfactors, check_nfactors, 0L)
  check_flag(degenerate, "degenerate")
  job <- read_job(shards, checkpoint)
  counts <- full_rank_counts(family, nfactors, job)
  if (degenerate) counts <- counts + degenerate_counts(family, nfactors, job)
  stats::setNames(counts, nfactors)
}

#' Check the arguments that define a family of fractions
#'
#' A family is all fractions with these levels and runs, of at least this resolution, that do not
#' repeat a smaller fraction.
#' @param nruns,nlevels,resolution (`integer(1)`)
#' @noRd
read_family <- function(nruns, nlevels, resolution) {
  nlevels <- check_nlevels(nlevels)
  nbasic <- check_power(nruns, "nruns", nlevels)
  if (nruns > 65536) refuse("limit", "`nruns` is ", whole(nruns), "; enumeration stops at 65,536.")
  list(nlevels = nlevels, nbasic = nbasic, resolution = check_resolution(resolution))
}

#' The families in fewer runs; a degenerate fraction repeats a member of one of them
#' @param family (`list`) From `read_family()`.
#' @noRd
smaller_families <- function(family) {
  lapply(seq_len(family$nbasic - 1), function(nbasic) replace(family, "nbasic", nbasic))
}

#' How many columns to enumerate
#'
#' A fraction is determined by the columns that it leaves out. At resolution III any set may be left
#' out, so those are enumerated when they are fewer.
#' @param family (`list`) From `read_family()`.
#' @param nfactors (`integer`)
#' @noRd
walked_factors <- function(family, nfactors) {
  left_out <- point_count(family) - nfactors
  as.integer(
    ifelse(family$resolution == 3 & left_out >= 0 & left_out < nfactors, left_out, nfactors)
  )
}

#' The number of classes that do not repeat a smaller fraction
#' @param family (`list`) From `read_family()`.
#' @param nfactors (`integer`)
#' @param job (`list`) From `read_job()`.
#' @noRd
full_rank_counts <- function(family, nfactors, job) {
  walked <- walked_factors(family, nfactors)
  possible <- walked > 0 & walked <= point_count(family)
  counts <- as.numeric(walked == 0)
  counts[possible] <- take_census(family, max(walked[possible], 0L), job)$counts[walked[possible]]
  # The columns left out may have any rank.
  left_out <- possible & walked != nfactors
  if (any(left_out)) {
    counts[left_out] <- counts[left_out] + degenerate_counts(family, walked[left_out], job)
  }
  counts
}

#' The number of classes that repeat a smaller fraction
#' @param family (`list`) From `read_family()`.
#' @param nfactors (`integer`)
#' @param job (`list`) From `read_job()`.
#' @noRd
degenerate_counts <- function(family, nfactors, job) {
  Reduce(`+`, lapply(smaller_families(family), full_rank_counts, nfactors, job), 0)
}

#' A matrix with one fraction of each class in a column, degenerate ones included
#' @param family (`list`) From `read_family()`.
#' @param nfactors (`integer`)
#' @param job (`list`) From `read_job()`.
#' @noRd
fractions_of_any_rank <- function(family, nfactors, job) {
  if (nfactors == 0) {
    return(matrix(0L, 0, 1))
  }
  do.call(cbind, lapply(c(smaller_families(family), list(family)), function(part) {
    take_census(part, nfactors, job, listing = TRUE)$fractions
  }))
}
