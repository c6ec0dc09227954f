# Does block_design() always decide, and how long is its tail? Times are CPU times of whole calls on
# one thread, refusals with their alternatives included.
source("bench/helpers.R")
source("bench/random_requests.R")
options(fracdesign.threads = 1, cli.progress_show_after = Inf)

#' What became of each request, and how long it took
#' @param requests (`list`) From `random_requests()`.
#' @param max.time (`numeric(1)`)
run_requests <- function(requests, max.time = 60) {
  do.call(rbind, lapply(requests, function(request) {
    ask <- function() {
      tryCatch(
        suppressWarnings(suppressMessages(do.call(block_design, c(request, max.time = max.time)))),
        fracdesign_infeasible = function(error) "infeasible",
        fracdesign_undecided = function(error) "undecided"
      )
    }
    # The clock counts milliseconds, so quick calls are repeated.
    cpu <- function() sum(proc.time()[1:2])
    start <- cpu()
    value <- ask()
    repeats <- 1
    while (cpu() - start < 0.015) repeats <- repeats + !is.null(ask())
    seconds <- (cpu() - start) / repeats
    outcome <- if (is.character(value)) value else "found"
    if (outcome == "found" && design_info(value)$proven) outcome <- "proven"
    list2DF(list(nruns = request$nruns, outcome = outcome, seconds = seconds, value = list(value)))
  }))
}

#' @param results (`data.frame`) From `run_requests()`.
report_proven <- function(results) {
  for (own in split(results, results$nruns)) {
    size <- paste0(own$nruns[1], " runs, ", nrow(own), " requests: ")
    proven <- own$outcome %in% c("proven", "infeasible")
    report(paste0(size, "proven optimal or impossible, %"), 100 * mean(proven))
    report(paste0(size, "undecided"), sum(own$outcome == "undecided"))
  }
}

cat("Seeded requests of 16 to 128 runs and up to 32 factors\n")
requests <- random_requests(2000, 4:7)
results <- run_requests(requests)
typical <- stats::median(results$seconds)
report("median call, ms", 1000 * typical)
for (outcome in c("proven", "infeasible")) {
  own <- results$seconds[results$outcome == outcome]
  report(paste0("median call that ends ", outcome, ", ms"), 1000 * stats::median(own))
}
# docs/limits.md promises a decision for all but these.
past <- vapply(requests, function(request) {
  request$nruns == 128 && request$res3 && request$nfactors >= 26 &&
    length(unique(c(request$estimable))) >= 16 && attr(request, "shape") != "star"
}, NA)
undecided <- results$outcome == "undecided"
report("inside the limit: undecided", sum(undecided[!past]), most = 0)
report("inside the limit: slowest over median", max(results$seconds[!past]) / typical, most = 1000)
report("past the limit (resolution III, 128 runs, a long pattern): requests", sum(past))
report("past the limit: undecided", sum(undecided[past]))
# The aim is about 5 s. Budgets are in steps, so the goal leaves room for a slower machine.
report("past the limit: slowest to give up, s", max(0, results$seconds[past & undecided]), most = 8)
report("past the limit: slowest to decide, s", max(0, results$seconds[past & !undecided]))
report_proven(results)

cat("The same kinds in 256 and 512 runs, with max.time = 10\n")
report_proven(run_requests(random_requests(100, 8:9), max.time = 10))

cat("The matchers, on the first 400 of those requests that stay within the catalogues\n")
listed <- Filter(function(request) {
  request$nfactors <= 24 && !(request$res3 && request$nruns > 32)
}, requests)[1:400]
matchers <- c("auto", "backtracking", if (fracdesign:::cpp_has_igraph()) "igraph")
by_matcher <- lapply(stats::setNames(matchers, matchers), function(matcher) {
  old <- options(fracdesign.matcher = matcher)
  on.exit(options(old))
  run_requests(listed)
})
for (matcher in matchers) {
  own <- by_matcher[[matcher]]
  ratio <- sum(own$seconds) / sum(by_matcher$auto$seconds)
  report(paste0(matcher, ": time over that of auto"), ratio)
  report(paste0(matcher, ": slowest call, ms"), 1000 * max(own$seconds))
  differing <- sum(!mapply(identical, own$value, by_matcher$auto$value))
  if (matcher != "auto") report(paste0(matcher, ": answers that differ"), differing, most = 0)
}
finish()
