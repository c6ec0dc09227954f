# Shared by the benchmarks, which run from the package's root.
library(fracdesign)

source("tests/testthat/helper-audit.R")

#' Read a reference table
#' @param name (`character(1)`) One of the tests' reference tables.
reference <- function(name) utils::read.csv(sprintf("tests/testthat/reference/%s.csv", name))

#' The median time of whole calls, repeated for about `budget` seconds
#' @param call (`function`) Without arguments.
#' @param budget (`numeric(1)`)
#' @return A list of the `seconds`, and the call's `value` or error.
time_call <- function(call, budget = 0.1) {
  times <- numeric()
  while (sum(times) < budget && length(times) < 200) {
    start <- Sys.time()
    value <- tryCatch(suppressMessages(suppressWarnings(call())), error = identity)
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  }
  list(seconds = stats::median(times), value = value)
}

#' `time_call()` in a child process, which is killed after `limit` seconds; the value is then `NULL`
#' @param call (`function`)
#' @param limit,budget (`numeric(1)`)
time_peer <- function(call, limit = 20, budget = 0.1) {
  job <- parallel::mcparallel(time_call(call, budget), silent = TRUE)
  result <- parallel::mccollect(job, wait = FALSE, timeout = limit)[[1]]
  if (is.null(result)) {
    tools::pskill(job$pid, tools::SIGKILL)
    suppressWarnings(parallel::mccollect(job))
  }
  if (is.list(result)) result else list(seconds = limit, value = NULL)
}

#' Run code in a fresh R process (Linux)
#' @param code (`expression`) Quoted code.
#' @param package (`character(1)`) Attached first.
#' @return Seconds to `load` the package and to `run` the code; `peak` megabytes of the whole
#'   process, and those `before` the code ran.
fresh_process <- function(code, package = "fracdesign") {
  script <- bquote({
    peak <- function() {
      as.numeric(gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))) /
        1024
    }
    start <- Sys.time()
    suppressMessages(library(.(package), character.only = TRUE))
    loaded <- Sys.time()
    before <- peak()
    compiler::enableJIT(0)
    begun <- Sys.time()
    suppressMessages(.(code))
    seconds <- function(from, to) as.numeric(to - from, units = "secs")
    cat("\n", seconds(start, loaded), seconds(begun, Sys.time()), peak(), before, "\n")
  })
  file <- tempfile(fileext = ".R")
  writeLines(deparse(script), file)
  output <- system2("Rscript", file, stdout = TRUE)
  stopifnot(is.null(attr(output, "status")))
  figures <- scan(text = utils::tail(output, 1), quiet = TRUE)
  as.list(stats::setNames(figures, c("load", "run", "peak", "before")))
}

#' Compile one of the nauty baselines
#' @param name (`character(1)`) Its file in bench/, without the ending.
compile_baseline <- function(name) {
  program <- tempfile(name)
  flags <- system2("pkg-config", "--cflags --libs nauty", stdout = TRUE)
  source <- file.path("bench", paste0(name, ".cpp"))
  stopifnot(system2("g++", c("-std=c++17 -O2", source, flags, "-o", program)) == 0)
  program
}

#' The geometric mean
#' @param ratios (`numeric`)
geometric_mean <- function(ratios) exp(mean(log(ratios)))

#' Print a figure, and whether it meets its goal
#' @param what (`character(1)`)
#' @param value (`numeric(1)`)
#' @param least,most (`numeric(1)`) The goal, if any.
report <- function(what, value, least = -Inf, most = Inf) {
  goal <- c(if (least > -Inf) paste(">=", least), if (most < Inf) paste("<=", most))
  met <- isTRUE(value >= least && value <= most)
  if (!met) Sys.setenv(FRACDESIGN_GOAL_MISSED = "true")
  cat(sprintf("  %-72s %10s", what, format(signif(value, 4), big.mark = ",", scientific = FALSE)))
  cat(
    if (length(goal) > 0) paste0("  ", if (met) "ok" else "MISSED", " (", toString(goal), ")"), "\n"
  )
}

#' End the script, with a failing status if a goal was missed
finish <- function() quit(status = as.integer(nzchar(Sys.getenv("FRACDESIGN_GOAL_MISSED"))))
