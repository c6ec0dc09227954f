# Asking the core for an orthogonal array, size by size. Nothing here raises a refusal.

array_efforts <- c("quick", "any", "best")

#' The request as the core reads it
#' @param request (`list`) From `read_array_request()`.
#' @param blocks (`numeric(1)`) Their number.
#' @noRd
array_query <- function(request, blocks) {
  c(
    request[c("nlevels", "required", "clear", "confound_2fis")],
    list(blocks = blocks, strength = array_strength(request))
  )
}

#' An orthogonal array in a given number of runs
#' @inheritParams array_query
#' @param nruns (`numeric(1)`)
#' @param effort (`character(1)`) `"best"`; `"any"`, which stops at the first array; or `"quick"`,
#'   which also gives up after about a millisecond.
#' @param deadline (`numeric(1)`)
#' @return The `verdict`, `"found"`, `"infeasible"` or `"undecided"`, and the `obstacle`, `request`,
#'   `nruns` and `blocks`. An array has `codes` by factor, each run's `block`, its generalised
#'   `words` from A1, what is `confounded` with blocks, and what is `proven`.
#' @noRd
find_array <- function(request, nruns, effort = "best", deadline = Inf) {
  blocks <- blocks_in(request, nruns)
  asked <- list(request = request, nruns = nruns, blocks = blocks)
  if (blocks %% 1 != 0) {
    return(c(asked, verdict = "infeasible", obstacle = "divisibility", out_of_time = FALSE))
  }
  query <- array_query(request, blocks)
  query$quantitative <- request$types != "nominal"
  query$stored_answers <- !isFALSE(getOption("fracdesign.catalogues"))
  ask <- function(effort) {
    supervise("Arrays tried", deadline = deadline, function(control) {
      cpp_find_array(query, nruns, shipped("arrays"), match(effort, array_efforts), 1L, control)
    })
  }
  # The catalogues and codes behind the regular fractions reach further than a search for arrays.
  found <- if (is_fraction_size(request, nruns, blocks)) ask("quick")
  if (identical(found$obstacle, "none") && (effort == "best" || length(found$codes) == 0)) {
    query$rival <- fraction_codes(request, nruns, blocks, effort, deadline)
    # Without a rival, the quick search would only repeat itself.
    if (effort != "quick" || !is.null(query$rival)) found <- NULL
  }
  found <- found %or% ask(effort)
  found$verdict <- if (found$obstacle == "none") "undecided" else "infeasible"
  if (length(found$codes) > 0) {
    found$verdict <- "found"
    found$block <- if (blocks > 1) found$codes[[length(found$codes)]] else rep(1L, nruns)
    found$codes <- found$codes[seq_along(request$nlevels)]
  }
  c(asked, found)
}

#' Could a regular fraction have these levels, runs and blocks?
#' @inheritParams find_array
#' @inheritParams array_query
#' @noRd
is_fraction_size <- function(request, nruns, blocks) {
  nlevels <- unique(request$nlevels)
  length(nlevels) == 1 && nlevels <= 3 && blocks < nruns &&
    nruns %in% nlevels^seq_len(min(length(request$nlevels), 20))
}

#' The core's answer to the request for a regular fraction
#' @inheritParams is_fraction_size
#' @inheritParams find_array
#' @noRd
fraction_answer <- function(request, nruns, blocks, effort, deadline) {
  nlevels <- request$nlevels[1]
  exponent <- function(size) as.integer(round(log(size, nlevels)))
  regular <- c(
    request[c("required", "resolution", "res3", "confound_2fis")],
    list(
      nlevels = nlevels, nfactors = length(request$nlevels), nbasic = exponent(nruns),
      block_dimension = exponent(nruns / blocks), whole_plot = logical(),
      clear = request$clear || ncol(request$required) == 0,
      criterion = if (effort == "best") "aberration" else "any", memory = request$memory
    )
  )
  answer_at_size(regular, deadline)
}

#' The level numbers and then the blocks of the best regular fraction, or `NULL` if none is found
#' @inheritParams fraction_answer
#' @noRd
fraction_codes <- function(request, nruns, blocks, effort, deadline) {
  answer <- fraction_answer(request, nruns, blocks, effort, deadline)
  if (answer$verdict != "found") {
    return(NULL)
  }
  fraction <- c(answer$fraction, list(offsets = plain_offsets(answer$fraction)))
  templates <- rep(list(0L), length(request$nlevels))
  c(
    cpp_factor_columns(fraction, cpp_runs_by_block(fraction), templates),
    if (blocks > 1) list(rep(seq_len(blocks), each = nruns / blocks))
  )
}

#' The least common multiple of whole numbers
#' @param numbers (`numeric`)
#' @noRd
common_multiple <- function(numbers) {
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  Reduce(function(a, b) a / divisor(a, b) * b, unique(numbers), 1)
}

#' A block's runs are a multiple of this, since what is orthogonal to blocks is balanced in each
#' @inheritParams array_query
#' @noRd
block_multiple <- function(request) {
  nlevels <- request$nlevels
  pairs <- if (!request$confound_2fis) {
    plain <- replace(request, c("required", "resolution"), list(matrix(0L, 2, 0), 3L))
    cpp_array_bounds(array_query(plain, 1))$multiple
  }
  common_multiple(
    c(nlevels, pairs, nlevels[request$required[1, ]] * nlevels[request$required[2, ]])
  )
}

#' The run sizes that counting allows and that the constructions may reach, ascending
#' @inheritParams array_query
#' @param most (`numeric(1)`) The most runs.
#' @return The attribute `complete` is the size up to which none was left out.
#' @noRd
array_sizes <- function(request, most = max_runs) {
  size <- request$block_size
  bounds <- cpp_array_bounds(array_query(request, request$blocks %or% 1))
  step <- common_multiple(c(bounds$multiple, size))
  if (isTRUE(size %% block_multiple(request) != 0)) step <- Inf
  most <- min(most, max_cells / length(request$nlevels))
  # Past these sizes there are only regular designs, which gain nothing from other primes.
  complete <- if (array_strength(request) > 3 || ncol(request$required) > 0) 256 else 2048
  multiples <- c(seq_len(complete %/% step), smooth_numbers(request$nlevels, most / step))
  sizes <- step * sort(unique(multiples))
  structure(sizes[sizes >= bounds$fewest & sizes <= most], complete = complete)
}

#' The whole numbers up to `most` that have no prime but those of the levels
#' @param nlevels (`integer`)
#' @param most (`numeric(1)`)
#' @noRd
smooth_numbers <- function(nlevels, most) {
  primes <- Filter(function(prime) any(nlevels %% prime == 0), c(2, 3, 5, 7, 11, 13))
  Reduce(function(numbers, prime) {
    products <- outer(numbers, prime^(0:20))
    products[products <= most]
  }, primes, 1)
}

#' The answers for the first sizes in which an array is quickly found
#' @inheritParams find_array
#' @param sizes (`numeric`) Numbers of runs, in the order in which to try them.
#' @param count (`numeric(1)`) The most answers wanted.
#' @noRd
buildable_arrays <- function(request, sizes, count = Inf, deadline = Inf) {
  answers <- list()
  for (nruns in sizes) {
    if (length(answers) >= count || now() > deadline) break
    answer <- find_array(request, nruns, "quick", deadline)
    if (answer$verdict == "found") answers <- c(answers, list(answer))
  }
  answers
}

#' The best array in the fewest runs that can be built; the last answer if there is none
#'
#' The first few open sizes get the whole search, and the others only the quick one.
#' @inheritParams find_array
#' @param sizes (`numeric`) From `array_sizes()`; at least one.
#' @noRd
array_in_fewest_runs <- function(request, sizes, deadline) {
  open <- 0
  for (nruns in sizes) {
    answer <- find_array(request, nruns, if (open < 6) "best" else "quick", deadline)
    if (answer$verdict == "found" && open >= 6) {
      best <- find_array(request, nruns, "best", deadline)
      answer <- if (best$verdict == "found") best else replace(answer, "out_of_time", TRUE)
    }
    answer$out_of_time <- answer$out_of_time || (answer$verdict != "found" && now() > deadline)
    if (answer$verdict == "found" || answer$out_of_time) break
    open <- open + (answer$verdict == "undecided")
  }
  least <- cpp_array_bounds(array_query(request, answer$blocks))
  none_skipped <- nruns <= attr(sizes, "complete") || nruns - least$multiple < least$fewest
  answer$fewest_runs <- open == 0 && none_skipped
  answer
}

#' The strength asked for. Required interactions ask for resolution IV, unless `res3`.
#' @inheritParams array_query
#' @noRd
array_strength <- function(request) {
  max(request$resolution - 1L, if (ncol(request$required) > 0 && !request$res3) 3L)
}

#' The number of blocks in so many runs
#' @inheritParams array_query
#' @param nruns (`numeric(1)`)
#' @noRd
blocks_in <- function(request, nruns) {
  request$blocks %or% (nruns / (request$block_size %or% nruns))
}
