# What every search runs under: a seed, a deadline, threads and a progress line.

#' Run a search of the core, with a deadline, threads and a progress line
#'
#' The line appears only once a search has run for a second.
#' @param what (`character(1)`) What the search counts, as in "fractions tried".
#' @param search (`function`) Takes the list that the bindings call `control`.
#' @param deadline (`numeric(1)`) A time on the scale of `now()`.
#' @param ... (`function`) Handlers for this search's own exceptions, by their C++ class.
#' @noRd
supervise <- function(what, search, deadline = Inf, ...) {
  start <- now()
  frame <- environment()
  bar <- NULL
  report <- function(examined) {
    if (now() - start < getOption("cli.progress_show_after", 1)) {
      return(NULL)
    }
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(
        format = "{cli::pb_spin} {cli::pb_status}", .envir = frame, current = FALSE
      )
    }
    status <- paste0(what, ": ", whole(examined), " in ", round(now() - start), " s")
    cli::cli_progress_update(status = status, id = bar, .envir = frame)
  }
  withCallingHandlers(
    search(list(seconds = deadline - start, threads = thread_count(), report = report)),
    `std::bad_alloc` = function(error) refuse("limit", "The search ran out of memory."),
    `fracdesign::OutOfTime` = function(error) {
      refuse("undecided", "`max.time` ran out before the search was complete. Give it more.")
    },
    ...
  )
}

#' Seconds on the wall clock
#' @noRd
now <- function() unclass(Sys.time())

#' The option `fracdesign.threads`
#' @noRd
thread_count <- function() {
  threads <- getOption("fracdesign.threads")
  if (is.null(threads)) 2 else min(check_count(threads, "options(fracdesign.threads)"), 256)
}

#' The seed to shuffle with, drawn from R's stream if none was given; `NULL` for standard order
#' @param seed (`integer(1)` or `NULL`)
#' @param randomize (`logical(1)`)
#' @noRd
choose_seed <- function(seed, randomize = TRUE) {
  if (randomize) seed %or% sample.int(.Machine$integer.max, 1)
}

#' Warn that the design came from a search that was cut short
#' @noRd
warn_out_of_time <- function() {
  caution(
    "out_of_time", "`max.time` ran out. The design meets the request, but a longer search might ",
    "find a better one, and another machine might return another."
  )
}
