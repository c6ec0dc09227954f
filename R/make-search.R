# Asking the core for a fraction, size by size and resolution by resolution.

# That of the largest two-level design of resolution V.
max_factors_at_five <- 1025

#' Is the request for more factors than any design within the limits holds at its resolution?
#' @inheritParams best_answer
#' @noRd
is_past_resolution_limit <- function(request) {
  request$nlevels == 2 && request$resolution >= 5 && request$nfactors > max_factors_at_five &&
    is.null(request$given)
}

#' The request in a given number of runs
#' @inheritParams best_answer
#' @param nbasic (`integer(1)`) The exponent of the runs.
#' @param block_dimension (`integer(1)` or `NULL`) That of the block size, if it is to change.
#' @noRd
sized <- function(request, nbasic, block_dimension = request$block_dimension) {
  request$nbasic <- nbasic
  request$block_dimension <- block_dimension %or% (nbasic - request$block_words)
  request
}

#' The exponent of the most runs that a design for these factors can have
#' @inheritParams best_answer
#' @noRd
most_nbasic <- function(request) {
  most_runs <- min(max_runs, max_cells / request$nfactors)
  as.integer(min(request$nfactors, floor(log(most_runs, request$nlevels) + 1e-9)))
}

#' Try one run size after another, from the smallest
#' @inheritParams best_answer
#' @param deadline (`numeric(1)`)
#' @noRd
answer_in_fewest_runs <- function(request, deadline) {
  settled <- TRUE
  least <- request$block_dimension %or% (request$block_words + 1L)
  for (nbasic in setdiff(seq_len(most_nbasic(request)), seq_len(least - 1))) {
    answer <- answer_at_size(sized(request, nbasic), deadline)
    answer$proven <- answer$proven && settled
    # More runs do not make a block of fixed size any larger, nor whole plots any more.
    hopeless <- (answer$verdict == "colouring" && !is.null(request$block_dimension)) ||
      answer$verdict == "plots"
    if (answer$verdict == "found" || hopeless || answer$out_of_time || nbasic == request$nfactors) {
      return(answer)
    }
    settled <- settled && answer$verdict != "undecided"
  }
  refuse(
    "limit", "No design was found for these ", request$nfactors, " factors within the limit of ",
    counted(request$nlevels^most_nbasic(request), "run"),
    ". Ask for a lower `resolution`, fewer blocks or fewer factors."
  )
}

#' Resolution IV or more if that meets the request, else III where it is allowed
#' @inheritParams answer_in_fewest_runs
#' @noRd
answer_at_size <- function(request, deadline) {
  allows_three <- request$resolution == 3 && (request$res3 || ncol(request$required) == 0)
  if (allows_three && !is.null(request$given)) {
    return(ask_core(request, 3L, deadline))
  }
  answer <- ask_core(request, max(request$resolution, 4L), deadline)
  if (!allows_three || answer$verdict %in% c("found", "colouring") || answer$out_of_time) {
    return(answer)
  }
  lower <- ask_core(request, 3L, deadline)
  lower$proven <- lower$proven && answer$verdict != "undecided"
  lower
}

#' One question to the core, unless the request's `memory` has its answer
#' @inheritParams answer_in_fewest_runs
#' @param resolution (`integer(1)`) The least that the core may return.
#' @noRd
ask_core <- function(request, resolution, deadline) {
  answer <- recall(request$memory, request, resolution)
  if (is.null(answer)) {
    query <- core_query(request, resolution)
    answer <- supervise(
      "Fractions tried", function(control) cpp_answer_request(query, control), deadline
    )
    remember(request$memory, request, resolution, answer)
  }
  answer$request <- request
  answer$resolution <- resolution
  answer
}

#' The request as the core reads it, with the shipped fractions that may answer it
#' @inheritParams ask_core
#' @noRd
core_query <- function(request, resolution) {
  request$resolution <- resolution
  if (isFALSE(getOption("fracdesign.catalogues"))) {
    return(c(request, matcher = chosen_matcher()))
  }
  nlevels <- request$nlevels
  library <- list(
    selected = function() selected_fractions(nlevels, request$nbasic, request$nfactors),
    best = function(nbasic, nfactors) known_fractions(nlevels, nbasic, nfactors, 1),
    record = record_design, largest = function() catalogue_bytes(2, 7),
    least = function() least_fraction(nlevels, request$block_dimension, request$nfactors)
  )
  c(request, list(
    matcher = chosen_matcher(), catalogue = catalogue_bytes(nlevels, request$nbasic),
    library = library
  ))
}

#' The option `fracdesign.matcher`
#' @noRd
chosen_matcher <- function() {
  matcher <- getOption("fracdesign.matcher")
  if (is.null(matcher)) {
    return("auto")
  }
  matchers <- c("auto", "igraph", "backtracking")
  matcher <- check_choice(matcher, "options(fracdesign.matcher)", matchers)
  if (matcher == "igraph" && !cpp_has_igraph()) {
    refuse(
      "input", "`options(fracdesign.matcher)` is \"igraph\", but fracdesign was built without ",
      "that library. Use \"auto\", which gives the same designs, or install fracdesign again ",
      "with FRACDESIGN_IGRAPH=yes."
    )
  }
  matcher
}
