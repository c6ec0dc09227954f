# Designs past the complete catalogues beside FrF2's, and the direct search on its own.
source("bench/helpers.R")
suppressMessages(library(FrF2))
options(cli.progress_show_after = Inf)
cat("Past the catalogues, beside FrF2\n")

#' 1 if the first design is better by aberration and then clear interactions, -1 if it is worse
#' @param ours,theirs (`data.frame`)
compare <- function(ours, theirs) {
  score <- function(design) {
    runs <- as.data.frame(as.list(design))
    suppressMessages(c(word_lengths(runs, 12), -length(clear_2fis(runs))))
  }
  differences <- score(theirs) - score(ours)
  sign(c(differences[differences != 0], 0)[[1]])
}

#' @param what (`character(1)`)
#' @param results (`data.frame`) With `name` and `standing`.
report_standing <- function(what, results) {
  report(paste(what, "compared"), nrow(results))
  report("ours strictly better", sum(results$standing > 0))
  report("ours worse", sum(results$standing < 0), most = 0)
  if (any(results$standing < 0)) cat("   ", toString(results$name[results$standing < 0]), "\n")
}

# The first entry of each size is what FrF2() returns. A few lack generators, and are left out.
entries <- unclass(catlg)
entries <- entries[!duplicated(lapply(entries, `[`, c("nruns", "nfac")))]
entries <- Filter(function(entry) entry$nruns >= 64, entries)
whole <- vapply(entries, function(entry) length(entry$gen) + log2(entry$nruns) == entry$nfac, NA)
report_standing("unblocked sizes", do.call(rbind, Map(function(entry, name) {
  k <- log2(entry$nruns)
  theirs <- as.data.frame(table_of_vectors(c(2^(seq_len(k) - 1), entry$gen), 2, k))
  data.frame(name = name, standing = compare(fractional_design(entry$nruns, entry$nfac), theirs))
}, entries[whole], names(entries)[whole])))
report("sizes whose entry in FrF2 is incomplete", sum(!whole))

grid <- expand.grid(nruns = 2^(8:12), extra = c(2, 5, 9, 14, 20), size = c(4, 8, 16, 64))
blocked <- do.call(rbind, lapply(split(grid, seq_len(nrow(grid))), function(case) {
  args <- list(
    case$nruns, log2(case$nruns) + case$extra, blocks = case$nruns / case$size,
    alias.block.2fis = TRUE
  )
  ours <- time_call(function() do.call(block_design, args), 0.02)
  stopifnot(is.data.frame(ours$value))
  peer <- time_peer(function() do.call(FrF2, args), limit = 10)
  answered <- is.data.frame(peer$value) && !anyNA(as.list(peer$value), recursive = TRUE)
  data.frame(
    name = paste(args[1:3], collapse = "/"), seconds = ours$seconds,
    ratio = peer$seconds / ours$seconds,
    standing = if (answered) compare(ours$value, peer$value) else NA
  )
}))
answered <- blocked[!is.na(blocked$standing), ]
report("blocked sizes, all of which we answer", nrow(blocked))
report_standing("of them answered by FrF2 in 10 s, and", answered)
report("times as fast on those, geometric mean", geometric_mean(answered$ratio), least = 10)
report("our slowest call, s", max(blocked$seconds))
hardest <- fresh_process(quote(block_design(4096, 65, block.size = 4)))
report("65 factors in 4,096 runs in blocks of 4, s", hardest$run)
report("peak of that process, MB", hardest$peak, most = 500)

planted <- reference("planted_requests")
seconds <- vapply(split(planted, planted$id), function(request) {
  found <- time_call(budget = 0.001, function() {
    block_design(
      request$nruns, request$nfactors,
      blocks = request$blocks, nlevels = request$nlevels, estimable = words_of(request$estimable),
      max.time = 10
    )
  })
  if (is.data.frame(found$value)) found$seconds else Inf
}, 0)
report("slowest planted request, s", max(seconds), most = 10)

options(fracdesign.catalogues = FALSE)
requests <- reference("blocking_requests")
requests <- requests[requests$feasible, ]
direct <- vapply(split(requests, requests$id), function(request) {
  ask <- function(most) {
    estimable <- words_of(request$estimable)
    design <- block_design(
      request$nruns, request$nfactors, blocks = request$blocks, estimable = estimable, MaxC2 = most
    )
    found <- audit(design)
    stopifnot(found$main_free, found$words[1] == 0, as_pairs(estimable) %in% found$clear)
    c(found$words, length(found$clear), design_info(design)$proven)
  }
  default <- ask(FALSE)
  optimum <- c(as.numeric(words_of(request$wlp3to7)), request$clear_at_least_aberration)
  most <- ask(TRUE)
  reached <- c(all(default[1:6] == optimum), most[6] == request$clear_max)
  stopifnot(reached >= c(default[7], most[7]))
  c(reached, default[7])
}, numeric(3))
report("without catalogues: feasible reference requests, all met", ncol(direct))
report("of them at the optimum by aberration", sum(direct[1, ]))
report("of them proven", sum(direct[3, ]))
report("at the optimum with MaxC2 = TRUE", sum(direct[2, ]))
finish()
