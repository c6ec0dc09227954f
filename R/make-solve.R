# From a request to its answer: through its loosenings, its sizes and the engines.

# The searches for the best array take up to a second each, so only this many undecided sizes get
# one. The later sizes get the quick search.
thorough_sizes <- 6

# Counting clear 2fis takes runs times levels squared; up to this it needs under 0.1 s.
max_clear_work <- 1e8

# The part of the time that the orthogonal searches may use, if the exchange is still to come.
orthogonal_share <- 0.8

# Each searches at least as wide a class of designs as the one before it.
engines <- list(
  engine_fraction(), engine_strata(), engine_array(), engine_exchange(), engine_custom()
)

#' The engines that accept a request
#' @noRd
engines_for <- function(request) {
  accepting <- list()
  for (engine in engines) if (engine$accepts(request)) accepting <- c(accepting, list(engine))
  accepting
}

#' The answer to a request
#'
#' With `orthogonal = FALSE` it is the first design among ever looser orthogonal requests, and else
#' the most efficient.
#' @param effort (`character(1)`) See `new_engine()`.
#' @noRd
answer_request <- function(request, effort = "best") {
  if (request$orthogonal || !is.null(request$surface)) {
    return(answer_in_any_runs(request, effort))
  }
  efficient <- allows_efficient(request)
  answers <- list()
  for (one in c(orthogonal_requests(request, effort), if (efficient) list(request))) {
    answer <- answer_in_any_runs(one, effort)
    if (effort == "best" && is_left_to_arrays(answer)) next
    answers <- c(answers, list(answer))
    if (is_found(answer)) break
  }
  answers <- answers[lengths(answers) > 0]
  answer <- answers[[length(answers)]]
  if (!is_found(answer) && !efficient) {
    answer <- replace(answers[[1]], "orthogonal_only", !insists_on_fraction(request))
  }
  answer$out_of_time <- any(vapply(answers, `[[`, NA, "out_of_time"))
  answer
}

#' Is it a full factorial, repeated to fill its groups, that the arrays have yet to match?
#'
#' Their search weighs it too, and its copies need not all confound the same effects.
#' @noRd
is_left_to_arrays <- function(answer) {
  request <- answer$request
  is_found(answer) && any(answer$copies > 1) && length(request$strata) > 0 &&
    !insists_on_fraction(request) && !takes_array(request)
}

#' The orthogonal requests that stand before the exchange, from the one asked to the loosest
#' @param effort (`character(1)`) A quick look needs only the loosest.
#' @noRd
orthogonal_requests <- function(request, effort) {
  asked <- replace(request, "orthogonal", TRUE)
  if (!is.null(request$nruns) && !is.null(stratum_of(request)$size)) {
    asked <- with_groups(asked, group_count(request))
  }
  if (insists_on_fraction(request)) {
    return(list(asked))
  }
  if (allows_efficient(request)) {
    asked$deadline <- now() + orthogonal_share * (request$deadline - now())
  }
  loosened_requests(asked, request, effort)
}

#' An orthogonal request and its loosenings, for fractions and for arrays
#' @param asked (`list`) The request, made orthogonal.
#' @param effort (`character(1)`)
#' @noRd
loosened_requests <- function(asked, request, effort) {
  fixed <- !is.null(request$given$fraction)
  arrays <- if (!fixed) arrays_before_exchange(asked, request)
  regular <- suits_fraction(asked) && (!isFALSE(asked$regular) || length(asked$regular_only) > 0)
  looser <- c(
    if (regular && any(fixed, is_split_plot(request), effort != "best")) loosenings(asked),
    # A split plot's clear interactions are not worth more aberration than the exchange leaves.
    if (!fixed) if (is_split_plot(request)) list(loosest(arrays)) else loosenings(arrays)
  )
  first <- list(if (regular || fixed) asked else arrays)
  if (effort == "best") unique(c(first, looser)) else Filter(is_loosest, looser)
}

#' The request for the arrays that are tried before the exchange
#' @param asked (`list`) The request, made orthogonal.
#' @noRd
arrays_before_exchange <- function(asked, request) {
  # An orthogonal split plot can take many times the runs that the user would get otherwise.
  capped <- is_split_plot(request) && is.null(request$nruns) && allows_efficient(request)
  if (capped) with_runs(any_array(asked), exchange_sizes(request)$runs) else any_array(asked)
}

#' The request with interactions allowed to alias main effects, and then also each other
#' @noRd
loosenings <- function(request) {
  if (is_loosest(request) || !request$clear) {
    return(list(if (is_loosest(request)) request else loosest(request)))
  }
  list(replace(request, "res3", TRUE), loosest(request))
}

#' Does the request ask no more of its interactions than an efficiency of 1 does?
#' @noRd
is_loosest <- function(request) ncol(request$required) == 0 || (request$res3 && !request$clear)

#' The answer in the runs asked for, or else in the fewest; `NULL` if no engine accepts the request
#' @param effort (`character(1)`)
#' @noRd
answer_in_any_runs <- function(request, effort) {
  if (!is.null(request$nruns)) {
    return(answer_at_size(request, effort))
  }
  sizes <- request_sizes(request)
  if (is.null(sizes)) {
    return(NULL)
  }
  answer <- walk_sizes(request, sizes$runs, effort)
  if (is_found(answer)) {
    answer$fewest_runs <- answer$fewest_runs && answer$request$nruns <= sizes$complete
  } else if (is.null(answer) || !(sizes$enough || ends_walk(answer))) {
    answer <- new_answer(answer$engine, request, "limit")
  }
  answer$runs_open <- TRUE
  answer
}

#' The sizes of all engines that accept a request, whatever its runs; `NULL` if none does
#' @noRd
request_sizes <- function(request) {
  request <- with_runs(request, NULL)
  all <- lapply(engines_for(request), function(engine) engine$sizes(request))
  if (length(all) <= 1) {
    return(if (length(all) == 1) all[[1]])
  }
  part <- function(name) unlist(lapply(all, `[[`, name))
  new_sizes(sort(unique(part("runs"))), min(part("complete")), all(part("enough")))
}

#' The answer in the first of some sizes that has a design
#' @param sizes (`numeric`) Numbers of runs, in the order in which to try them.
#' @param effort (`character(1)`)
#' @return With a design, `fewest_runs` says whether all earlier sizes were refuted. Without one,
#'   it is a refutation only if it holds for all sizes. `NULL` if there were none.
#' @noRd
walk_sizes <- function(request, sizes, effort) {
  open <- list()
  answer <- NULL
  for (nruns in sizes) {
    sized <- with_runs(request, nruns)
    thorough <- effort == "best" && length(open) < thorough_sizes
    answer <- answer_at_size(sized, if (thorough) "best" else "quick")
    if (is_found(answer)) {
      if (effort == "best" && !thorough) answer <- better_answer(answer, answer_at_size(sized))
      return(replace(answer, "fewest_runs", length(open) == 0))
    }
    if (is.null(answer)) next
    if (!answer$any_runs && now() > request$deadline) {
      answer[c("verdict", "cause", "out_of_time")] <- list("undecided", "undecided", TRUE)
    }
    if (ends_walk(answer)) {
      return(answer)
    }
    if (answer$verdict == "undecided") open <- c(open, list(answer))
  }
  if (length(open) > 0) open[[length(open)]] else answer
}

#' Is there no point in trying more runs?
#' @noRd
ends_walk <- function(answer) answer$any_runs || answer$out_of_time || answer$verdict == "limit"

#' What the engines say of a request in its runs; `NULL` if none accepts it
#' @param effort (`character(1)`)
#' @noRd
answer_at_size <- function(request, effort = "best") {
  answer <- NULL
  for (engine in engines_for(request)) {
    later <- engine$solve(request, effort, answer)
    answer <- if (is.null(answer)) later else better_answer(answer, later)
    if (effort != "best" && is_found(answer)) break
  }
  answer
}

#' The better of two answers to one request
#'
#' The later one comes from the wider search, so it stands unless the earlier has a better design.
#' @param earlier,later (`list`) Answers; the later may be `NULL`.
#' @noRd
better_answer <- function(earlier, later) {
  if (is.null(later)) {
    return(earlier)
  }
  kept <- is_found(earlier) && (!is_found(later) || has_less_aliasing(earlier, later))
  answer <- if (kept) earlier else later
  answer$out_of_time <- earlier$out_of_time || later$out_of_time
  answer
}

#' Has one orthogonal design less aberration than another, or less confounding, or more clear 2fis?
#' @param one,other (`list`) Answers with a design. If the other's is no array, it is the best.
#' @noRd
has_less_aliasing <- function(one, other) {
  if (is.null(other$words)) {
    return(FALSE)
  }
  if (!is.null(one$fraction)) one <- fraction_as_array(one, length(other$words))
  shared <- seq_len(min(length(one$words), length(other$words)))
  gaps <- c(one$words[shared], one$confounded) - c(other$words[shared], other$confounded)
  gaps <- gaps[which(abs(gaps) > 1e-9 * (1 + c(other$words[shared], 0)))]
  if (length(gaps) > 0) gaps[1] < 0 else isTRUE(clear_count(one) > clear_count(other))
}

#' The clear 2fis of an orthogonal design; `NA` if there are too many to count at once
#' @noRd
clear_count <- function(answer) {
  request <- answer$request
  if (request$nruns * sum(request$nlevels)^2 > max_clear_work) {
    return(NA_integer_)
  }
  table <- fraction_table(answer)
  block <- if (is_split_plot(request) || is_layered(request)) {
    rep(1L, request$nruns)
  } else {
    table$group
  }
  count_clear(do.call(cbind, table$codes), request$nlevels, block)
}
