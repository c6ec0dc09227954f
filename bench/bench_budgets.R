# Efficient designs beside AlgDesign, at three sizes, and the table of sizes.
source("bench/helpers.R")
source("tests/testthat/helper-efficiency.R")
requests <- reference("budget_requests")

ours <- function(request) {
  block_design(
    request$nruns,
    nlevels = as.integer(words_of(request$levels)), blocks = request$blocks,
    estimable = words_of(request$estimable), orthogonal = FALSE
  )
}

# With its defaults, on the full factorial as the list of candidates.
algdesign <- function(request) {
  set.seed(1)
  nlevels <- as.integer(words_of(request$levels))
  names <- LETTERS[-9][seq_along(nlevels)]
  model <- stats::reformulate(c(names, as_pairs(words_of(request$estimable))))
  candidates <- AlgDesign::gen.factorial(nlevels, factors = "all", varNames = names)
  design <- AlgDesign::optFederov(model, candidates, request$nruns)$design
  if (request$blocks == 1) {
    return(design)
  }
  sizes <- rep(request$nruns / request$blocks, request$blocks)
  cbind(Blocks = rep(seq_along(sizes), sizes), AlgDesign::optBlock(model, design, sizes)$design)
}

cat(nrow(requests), "requests; AlgDesign is stopped after 15 s, which then counts as its time\n")
rows <- lapply(split(requests, requests$id), function(request) {
  used <- system.time(own <- time_call(function() ours(request), budget = 1e-3))
  peer <- time_peer(function() algdesign(request), limit = 15, budget = 1e-3)
  judge <- function(design) {
    if (is.data.frame(design)) efficiency_of(design, words_of(request$estimable)) else NA
  }
  data.frame(
    seconds = own$seconds, processor = used[[1]] + used[[2]], peer_seconds = peer$seconds,
    efficiency = judge(own$value), peer_efficiency = judge(peer$value)
  )
})
found <- do.call(rbind, rows)
# The better of its design here and in the table, which also tried optBlock() alone.
peer <- pmax(found$peer_efficiency, requests$algdesign, na.rm = TRUE)
report("fracdesign, seconds in total", sum(found$seconds))
report("fracdesign, processor seconds on all threads", sum(found$processor))
report("fracdesign, seconds for the slowest", max(found$seconds))
report("AlgDesign, seconds in total", sum(found$peer_seconds))
report("AlgDesign, requests stopped or failed", sum(is.na(found$peer_efficiency)))
report("times as fast, median", stats::median(found$peer_seconds / found$seconds))
# The total depends on where AlgDesign is stopped, and the median does not.
report("times as fast, in total", sum(found$peer_seconds) / sum(found$seconds), least = 3)
report("designs below AlgDesign's", sum(found$efficiency < peer - 1e-6), most = 0)
report("designs above AlgDesign's", sum(found$efficiency > peer + 1e-6))
report("efficiency over the best known, mean %", 100 * mean(found$efficiency / requests$best), 99.9)
report("designs above the best known", sum(found$efficiency > requests$best + 1e-6))
report("designs below the best known", sum(found$efficiency < requests$best - 1e-6))

cat("Factors at 2, 3 and 5 levels in turn, each size in a fresh process\n")
for (size in list(c(20, 7), c(200, 40), c(2000, 40))) {
  used <- fresh_process(bquote(
    fractional_design(.(size[1]), nlevels = rep_len(c(2, 3, 5), .(size[2])), orthogonal = FALSE)
  ))
  what <- sprintf("%d factors in %d runs, ", size[2], size[1])
  report(paste0(what, "seconds"), used$run)
  report(paste0(what, "peak MB"), used$peak, most = 300)
}

cat("The table of sizes for ten factors of 2 to 5 levels\n")
nlevels <- c(2, 2, 2, 2, 3, 3, 3, 4, 4, 5)
sizes <- time_call(function() design_sizes(nlevels = nlevels), budget = 2)
searches <- lapply(sizes$value$nruns, function(nruns) {
  time_call(function() fractional_design(nruns, nlevels = nlevels, orthogonal = FALSE), 1e-3)
})
searching <- sum(vapply(searches, `[[`, 0, "seconds"))
gains <- vapply(searches, function(one) efficiency_of(one$value), 0) - sizes$value$efficiency
report("rows", nrow(sizes$value))
report("design_sizes(), seconds", sizes$seconds)
report("a search for each row, seconds", searching)
report("times as fast", searching / sizes$seconds, least = 10)
report("most points of efficiency that a search adds", 100 * max(gains))
finish()
