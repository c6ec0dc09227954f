# Shards on the workers of a future plan.

#' Keep every worker busy, and hand over each result as soon as it is there
#' @param shards (`list`)
#' @param waiting (`integer`) Those to run.
#' @param keep (`function`) Takes a shard's position and its census.
#' @param checkpoint (`character(1)` or `NULL`) Where those are saved.
#' @noRd
run_as_futures <- function(shards, waiting, keep, checkpoint) {
  running <- list()
  signal <- tempfile("stop-")
  on.exit(call_off(running, signal))
  withCallingHandlers(
    while (length(waiting) + length(running) > 0) {
      while (length(waiting) > 0 && length(running) < future::nbrOfWorkers()) {
        running[[as.character(waiting[1])]] <- start_future(shards[[waiting[1]]], signal)
        waiting <- waiting[-1]
      }
      finished <- names(Filter(future::resolved, running))
      for (name in finished) keep(as.integer(name), future::value(running[[name]]))
      running[finished] <- NULL
      if (length(finished) == 0) Sys.sleep(0.01)
    },
    FutureError = function(error) refuse_lost_worker(error, checkpoint)
  )
}

#' Start a shard on a worker, with no more threads than the future plan gives it cores
#' @param shard (`list`) The `family`, the `roots` of some subtrees, `nfactors` and `listing`.
#' @param signal (`character(1)` or `NULL`) A file whose appearance calls the work off.
#' @noRd
start_future <- function(shard, signal) {
  future::future(
    quote(suppressMessages(run(shard, min(threads, future::availableCores()), signal))),
    substitute = FALSE,
    globals = list(run = run_shard, shard = shard, threads = thread_count(), signal = signal)
  )
}

# How long to wait for workers to see the signal, which those on other machines never do.
call_off_seconds <- 3

#' Free the workers of a job that ends early
#'
#' Those on this machine see the signal within moments. Others are cancelled where the version of
#' future can do that, and else finish their one shard.
#' @param running (`list`) Futures.
#' @param signal (`character(1)` or `NULL`) A file whose appearance calls the work off.
#' @noRd
call_off <- function(running, signal) {
  if (length(running) == 0) {
    return()
  }
  file.create(signal)
  done <- function(job) {
    tryCatch(future::resolved(job) && !is.null(future::result(job)), error = function(error) TRUE)
  }
  deadline <- now() + call_off_seconds
  while (length(running) > 0 && now() < deadline) {
    running <- Filter(Negate(done), running)
    Sys.sleep(0.02)
  }
  cancel <- get0("cancel", asNamespace("future"), inherits = FALSE)
  if (length(running) > 0 && !is.null(cancel)) try(cancel(running), silent = TRUE)
}

#' Say how to go on after a worker has died or lost its connection
#' @param error (`FutureError`)
#' @param checkpoint (`character(1)` or `NULL`)
#' @noRd
refuse_lost_worker <- function(error, checkpoint) {
  refuse(
    "undecided", "A worker was lost. Start new ones with future::plan(\"sequential\") and then ",
    "your own plan, and repeat the call",
    if (is.null(checkpoint)) {
      " with a `checkpoint` folder, so that finished shards are kept next time."
    } else {
      paste0(": it resumes from the shards in the `checkpoint` ", quoted(checkpoint), ".")
    },
    data = list(cause = "worker", parent = error)
  )
}
