# An enumeration split into shards, run here or on workers.

# A listing holds all of its fractions in memory; counting has no such limit.
max_listed <- 2e6

#' How an enumeration is split and saved
#' @param shards (`integer(1)` or `NULL`)
#' @param checkpoint (`character(1)` or `NULL`)
#' @noRd
read_job <- function(shards, checkpoint) {
  parallel <- isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
  split <- parallel || !is.null(checkpoint)
  shards <- check_count(shards %or% if (split) 64 else 1, "shards")
  if (shards > 10000) refuse("limit", "`shards` is ", whole(shards), "; the limit is 10,000.")
  if (!is.null(checkpoint)) {
    dir.create(check_string(checkpoint, "checkpoint"), showWarnings = FALSE, recursive = TRUE)
    if (!dir.exists(checkpoint) || file.access(checkpoint, 2) != 0) {
      refuse_argument("checkpoint", checkpoint, "a folder that can be written to")
    }
  }
  list(shards = shards, checkpoint = checkpoint, parallel = parallel)
}

#' Count a family's fractions, and perhaps list them
#'
#' They form a tree, in which a child has one more factor than its parent.
#' @param family (`list`) From `read_family()`.
#' @param nfactors (`integer(1)`) The depth to which the tree is walked.
#' @param job (`list`) From `read_job()`.
#' @param listing (`logical(1)`) Also list the fractions that have `nfactors` factors?
#' @return A list: `counts` for 1 to `nfactors` factors, and `fractions`, one in each column.
#' @noRd
take_census <- function(family, nfactors, job, listing = FALSE) {
  empty <- list(counts = numeric(nfactors), fractions = matrix(0L, nfactors, 0))
  if (nfactors < family$nbasic || nfactors > point_count(family)) {
    return(empty)
  }
  if (nfactors > 256) {
    refuse(
      "limit", "`nfactors` calls for a search through ", nfactors, " columns; the limit is 256."
    )
  }
  roots <- matrix(as.integer(family$nlevels^(seq_len(family$nbasic) - 1)))
  whole_tree <- list(family = family, roots = roots, nfactors = nfactors, listing = listing)
  if (job$shards == 1 && is.null(job$checkpoint)) {
    return(run_shard(whole_tree))
  }
  top <- split_tree(whole_tree, job$shards)
  parts <- run_shards(top$shards, job)
  if (sum(vapply(parts, function(part) ncol(part$fractions), 0)) > max_listed) refuse_listing()
  list(
    counts = Reduce(`+`, lapply(parts, `[[`, "counts"), top$counts),
    fractions = do.call(cbind, c(list(empty$fractions), lapply(parts, `[[`, "fractions")))
  )
}

#' Walk some subtrees in this process
#' @param shard (`list`) The `family`, the `roots` of some subtrees, `nfactors` and `listing`.
#' @param threads (`integer(1)`)
#' @param signal (`character(1)` or `NULL`) A file whose appearance calls the work off.
#' @noRd
run_shard <- function(shard, threads = thread_count(), signal = NULL) {
  supervise("Fractions found", function(control) {
    control$threads <- threads
    report <- control$report
    control$report <- function(examined) {
      if (!is.null(signal) && file.exists(signal)) refuse("undecided", "The job was called off.")
      report(examined)
    }
    cpp_enumerate(shard$family, shard$roots, shard$nfactors, shard$listing * max_listed, control)
  }, `fracdesign::TooManyFractions` = function(error) refuse_listing())
}

# Subtrees differ greatly in size, so each shard gets many. Their roots are all listed in this
# process first, so the descent also ends once there are enough in all.
subtrees_per_shard <- 200
enough_subtrees <- 20000

#' Split the tree of fractions into shards, at the first depth that has enough nodes
#' @param shard (`list`) The `family`, the `roots` of some subtrees, `nfactors` and `listing`.
#' @param count (`integer(1)`) The shards wanted.
#' @return The `shards`, and the `counts` above them.
#' @noRd
split_tree <- function(shard, count) {
  counts <- numeric(shard$nfactors)
  wanted <- min(subtrees_per_shard * count, enough_subtrees)
  while (nrow(shard$roots) < shard$nfactors - 1 && ncol(shard$roots) < wanted) {
    counts[nrow(shard$roots)] <- ncol(shard$roots)
    next_level <- list(nfactors = nrow(shard$roots) + 1L, listing = TRUE)
    shard$roots <- run_shard(utils::modifyList(shard, next_level))$fractions
  }
  nodes <- seq_len(ncol(shard$roots))
  shards <- lapply(unname(split(nodes, nodes %% count)), function(own) {
    replace(shard, "roots", list(shard$roots[, own, drop = FALSE]))
  })
  list(shards = shards, counts = counts)
}

#' Each shard's counts and fractions, from the checkpoint or computed and then saved there
#' @param shards (`list`)
#' @param job (`list`) From `read_job()`.
#' @noRd
run_shards <- function(shards, job) {
  files <- checkpoint_files(shards, job$checkpoint)
  results <- lapply(seq_along(shards), function(i) load_shard(files[i], shards[[i]]))
  missing <- which(lengths(results) == 0)
  bar <- cli::cli_progress_bar("Shards", total = length(missing))
  keep <- function(i, census) {
    save_shard(files[i], shards[[i]], census)
    results[[i]] <<- census
    cli::cli_progress_update(id = bar)
  }
  if (job$parallel) {
    run_as_futures(shards, missing, keep, job$checkpoint)
  } else {
    for (i in missing) keep(i, run_shard(shards[[i]]))
  }
  results
}

#' Refuse a list that has outgrown its limit
#' @noRd
refuse_listing <- function() {
  refuse(
    "limit", "There are more than ", whole(max_listed), " fractions to list. Raise `resolution`, ",
    "or use count_fractions()."
  )
}

#' How many different columns a family's runs have
#' @param family (`list`) From `read_family()`.
#' @noRd
point_count <- function(family) (family$nlevels^family$nbasic - 1) / (family$nlevels - 1)
