# Designs for a quadratic model beside skpr, a published problem, and growing sizes.
source("bench/helpers.R")
source("tests/testthat/helper-surface.R")
requests <- reference("surface_requests")
invisible(loadNamespace("skpr"))

# Numbers from -1 to 1 and then categories, called A, B, ...
factors_of <- function(request, settings) {
  categories <- lapply(scan(text = request$categories, quiet = TRUE), function(n) letters[1:n])
  factors <- c(rep(list(settings), request$numeric), categories)
  stats::setNames(factors, LETTERS[seq_along(factors)])
}

ours <- function(request) {
  plots <- sprintf("Plot(%d, %s)", request$whole_plots, toString(LETTERS[seq_len(request$hard)]))
  custom_design(
    request$nruns, factors_of(request, c(-1, 1)),
    allowed = if (nzchar(request$allowed)) stats::reformulate(request$allowed),
    criterion = request$criterion, blocks = if (request$blocks > 1) request$blocks,
    strata = if (request$hard > 0) stats::reformulate(plots)
  )
}

# With its defaults, on three settings. It takes whole plots as a design of their own.
skpr <- function(request) {
  set.seed(1)
  candidates <- expand.grid(factors_of(request, c(-1, 0, 1)))
  if (nzchar(request$allowed)) {
    candidates <- candidates[eval(str2lang(request$allowed), candidates), ]
  }
  search <- function(runs, nruns, ...) {
    squares <- sprintf("I(%s^2)", names(Filter(is.numeric, runs)))
    model <- stats::reformulate(c(sprintf("(%s)^2", paste(names(runs), collapse = " + ")), squares))
    skpr::gen_design(runs, model, nruns, optimality = request$criterion, progress = FALSE, ...)
  }
  if (request$hard > 0) {
    plots <- search(unique(candidates[seq_len(request$hard)]), request$whole_plots)
    size <- request$nruns / request$whole_plots
    search(candidates, request$nruns, splitplotdesign = plots, blocksizes = size)
  } else if (request$blocks > 1) {
    sizes <- rep(request$nruns / request$blocks, request$blocks)
    search(candidates, request$nruns, blocksizes = sizes, add_blocking_columns = TRUE)
  } else {
    search(candidates, request$nruns)
  }
}

# The request's criterion, from the run table; its groups follow each other, as in the query.
judge <- function(design, request) {
  query <- surface_request(request)
  moments <- if (request$criterion == "I") surface_moments(query, request$allowed, 2e5)
  runs <- as.data.frame(design)[LETTERS[seq_along(query$factors)]]
  surface_values(runs, query, moments)[[request$criterion]]
}

# The design, with the processor seconds of all threads.
metered <- function(plan, request) {
  used <- system.time(design <- plan(request), gcFirst = FALSE)
  structure(list(design), processor = used[[1]] + used[[2]])
}

cat(nrow(requests), "requests; skpr is stopped after 20 s, which then counts as its time\n")
# Neither side pays for loading its code.
invisible(lapply(c(ours, skpr), function(plan) time_call(function() plan(requests[2, ]))))
rows <- lapply(split(requests, requests$id), function(request) {
  own <- time_call(function() metered(ours, request))
  peer <- time_peer(function() metered(skpr, request))
  used <- c(attr(peer$value, "processor"), NA)[1]
  data.frame(
    seconds = own$seconds, value = judge(own$value[[1]], request),
    peer_seconds = if (inherits(peer$value, "error")) NA else peer$seconds,
    processor_ratio = used / attr(own$value, "processor")
  )
})
found <- do.call(rbind, rows)
# More D is better, and less I.
over <- function(other) (found$value / other)^ifelse(requests$criterion == "D", 1, -1)
ratios <- stats::na.omit(found$peer_seconds / found$seconds)
report("fracdesign, seconds in total", sum(found$seconds))
report("fracdesign, seconds for the slowest", max(found$seconds))
report("skpr, requests failed", sum(is.na(found$peer_seconds)))
report("skpr, requests stopped", length(ratios) - sum(!is.na(found$processor_ratio)))
report("times as fast, geometric mean", geometric_mean(ratios), least = 5)
report("times as fast, least", min(ratios))
finished <- stats::na.omit(found$processor_ratio)
report("times as fast in processor time, where skpr has a design", geometric_mean(finished))
for (peer in c("skpr", "algdesign")) {
  # The table has six digits.
  shares <- stats::na.omit(over(requests[[peer]]))
  report(paste("designs worse than those of", peer), sum(shares < 1 - 1e-5), most = 0)
  report(paste("efficiency over", peer, "on average, %"), 100 * mean(shares))
}
report("efficiency over the best known, mean %", 100 * mean(over(requests$best)), least = 99.7)
report("efficiency over the best known, least %", 100 * min(over(requests$best)))

cat("The wind tunnel of Goos and Jones (2011)\n")
tunnel <- data.frame(
  nruns = 50, numeric = 4, categories = "", blocks = 1, whole_plots = 10, hard = 2, allowed = "",
  criterion = "I"
)
own <- time_call(function() ours(tunnel))
report("mean variance of prediction", round(judge(own$value, tunnel), 3), most = 0.512)
report("seconds", own$seconds)

cat("The quadratic model by I, each size in a fresh process\n")
for (size in list(c(3, 16), c(6, 36), c(9, 64), c(12, 104), c(15, 160))) {
  used <- fresh_process(bquote(custom_design(.(size[2]), LETTERS[seq_len(.(size[1]))])))
  what <- sprintf("%d factors in %d runs, ", size[1], size[2])
  report(paste0(what, "seconds"), used$run)
  report(paste0(what, "peak MB"), used$peak, most = 300)
}
cut_short <- time_call(function() custom_design(160, LETTERS[1:15], max.time = 0.5))
report("the largest with `max.time = 0.5`, seconds", cut_short$seconds, most = 1)
finish()
