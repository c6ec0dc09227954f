# Regular fractions in nested and crossed strata, beside a plain backtracking in C++.
source("bench/helpers.R")
source("tests/testthat/helper-strata.R")
cat("Fractions in strata\n")
backtracking_seconds <- 0.5

#' Time a request, and judge its run table
#' @param nruns,nfactors (`integer(1)`)
#' @param strata (`character(1)`) A formula.
#' @param estimable (`character`) Pairs of letters.
#' @param ... More arguments of `block_design()`.
#' @return A row: the `seconds`, `answer`, whether it is `proven`, and the design's `words`.
attempt <- function(nruns, nfactors, strata, estimable, ...) {
  args <- list(nruns, nfactors, strata = stats::as.formula(strata), res3 = TRUE, ...)
  if (length(estimable) > 0) args$estimable <- estimable
  call <- time_call(function() do.call(block_design, args), 0.02)
  design <- call$value
  if (!is.data.frame(design)) {
    refuted <- inherits(design, "fracdesign_infeasible")
    answer <- if (refuted) "refuted" else "open"
    return(data.frame(seconds = call$seconds, answer = answer, proven = refuted, words = ""))
  }
  factors <- LETTERS[-9][seq_len(nfactors)]
  effects <- strata_effects(design, strata, factors)
  faults <- strata_faults(design, strata, factors, strsplit(estimable, ""))
  unclear <- setdiff(as_pairs(estimable), effects$clear)
  right <- nrow(design) == nruns && length(c(faults, unclear)) == 0
  data.frame(
    seconds = call$seconds, answer = if (right) "met" else "wrong",
    proven = isTRUE(design_info(design)$proven), words = paste(effects$words, collapse = " ")
  )
}

#' The baseline's `seconds` for a reference request, whether it `ended`, and its best `words`
#' @param request (`data.frame`) One row.
#' @param program (`character(1)`) The compiled baseline.
backtrack <- function(request, program) {
  k <- log2(request$nruns)
  factors <- LETTERS[-9][seq_len(request$nfactors)]
  constant <- constant_vectors(request$strata, 2, k)
  groups <- strata_groups(strata_table(request$strata, 1, 2, k), request$strata)
  mains <- lapply(vectors_in_strata(request$strata, factors, 2, k), function(own) {
    seq(0, request$nruns - 1) %in% own
  })
  pairs <- lapply(strsplit(words_of(request$estimable), ""), function(pair) {
    varies <- !vapply(groups, function(own) all(pair %in% own$constant), NA)
    c(sort(match(pair, factors)) - 1, 0, rowSums(constant[, varies, drop = FALSE]) == 0)
  })
  sizes <- c(backtracking_seconds, request$nruns, request$nfactors, length(pairs))
  input <- paste(c(sizes, unlist(mains), unlist(pairs)), collapse = " ")
  figures <- scan(text = system2(program, input = input, stdout = TRUE), quiet = TRUE)
  words <- if (figures[3] == 1) paste(figures[4:8], collapse = " ") else ""
  data.frame(seconds = figures[1], ended = figures[2] == 1, words = words)
}

requests <- reference("strata_requests")
rows <- split(requests, seq_len(nrow(requests)))
ours <- do.call(rbind, lapply(rows, function(request) {
  attempt(request$nruns, request$nfactors, request$strata, words_of(request$estimable))
}))
right <- ours$answer == ifelse(requests$exists, "met", "refuted") & ours$words == requests$wlp3to7
report("reference requests with least aberration, or refuted", sum(right), least = nrow(requests))
report("of them proven", sum(right & ours$proven), least = nrow(requests))
report("median call, ms", 1000 * stats::median(ours$seconds))
report("slowest call, ms", 1000 * max(ours$seconds))

blocking <- reference("blocking_requests")
in_blocks <- vapply(split(blocking, blocking$id), function(request) {
  args <- list(request$nruns, request$nfactors, blocks = request$blocks, alias.block.2fis = TRUE)
  if (nzchar(request$estimable)) args$estimable <- words_of(request$estimable)
  time_call(function() do.call(block_design, args), 0.02)$seconds
}, 0)
report(
  "median call over that of the blocking requests",
  stats::median(ours$seconds) / stats::median(in_blocks),
  most = 20
)

plain <- do.call(rbind, lapply(rows, backtrack, compile_baseline("plain_strata")))
stopifnot(plain$words[plain$ended] == requests$wlp3to7[plain$ended])
report(sprintf("plain backtracking: settled within %g s", backtracking_seconds), sum(plain$ended))
report(
  "plain backtracking: least aberration reached, proven or not",
  sum(requests$exists & plain$words == requests$wlp3to7)
)
report("times as fast, at least: geometric mean", geometric_mean(plain$seconds / ours$seconds))

whole_table <- fresh_process(quote({
  requests <- utils::read.csv("tests/testthat/reference/strata_requests.csv")
  for (request in split(requests, requests$id)) {
    try(silent = TRUE, block_design(
      request$nruns, request$nfactors,
      strata = stats::as.formula(request$strata), res3 = TRUE,
      estimable = strsplit(request$estimable, " ")[[1]]
    ))
  }
}))
report("peak of a process that makes all those calls, MB", whole_table$peak, most = 200)

# Each is cut from a random design of resolution III or IV, with half of its clear interactions.
set.seed(1)
sizes <- data.frame(
  s = c(2, 2, 2, 2, 2, 3, 3), k = c(6, 7, 8, 9, 9, 4, 5), nfactors = c(11, 15, 19, 16, 24, 7, 10)
)
cases <- merge(sizes, expand.grid(resolution = 3:4, copy = 1:3))
planted <- do.call(rbind, Map(function(s, k, nfactors, resolution, copy) {
  request <- planted_strata(s, k, nfactors, share = 0.5, resolution)
  attempt(s^k, nfactors, request$strata, request$estimable, nlevels = s)
}, cases$s, cases$k, cases$nfactors, cases$resolution, cases$copy))
report(
  "planted requests of up to 512 runs and four strata: solved", sum(planted$answer == "met"),
  least = nrow(cases)
)
report("of them proven", sum(planted$answer == "met" & planted$proven))
report("their median call, ms", 1000 * stats::median(planted$seconds))
report("their slowest call, s", max(planted$seconds))
finish()
