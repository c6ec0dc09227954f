# Asking the core for a regular fraction of one size.

# So many of the best fractions are tried against the user's block generators.
fractions_to_suit <- 200

#' A request in a power of its levels, as the core reads it: with exponents for sizes
#'
#' More runs than the full factorial has are `copies` of it. They get groups of their own (`apart`)
#' as far as there are any to spare, since that confounds least, and else lie `within` each group.
#' @param effort (`character(1)`) See `new_engine()`.
#' @noRd
fraction_query <- function(request, effort = "best") {
  nlevels <- request$nlevels[1]
  nfactors <- length(request$nlevels)
  held <- held_factors(request)
  given <- request$given
  exponents <- as.integer(round(log(c(request$nruns, group_count(request)), nlevels)))
  spare <- if (is.null(given$fraction)) max(exponents[1] - nfactors, 0L) else 0L
  apart <- min(spare, max(exponents[2] - length(held) - length(given$words), 0L))
  list(
    nlevels = nlevels, nfactors = nfactors, nbasic = exponents[1] - spare,
    block_dimension = exponents[1] - spare - exponents[2] + apart,
    copies = nlevels^c(apart = apart, within = spare - apart), required = request$required,
    whole_plot = if (length(held) > 0) seq_len(nfactors) %in% held else logical(),
    resolution = request$resolution, res3 = request$res3, clear = request$clear,
    confound_2fis = request$confound_2fis, given = given$fraction,
    # Block generators are tried on the best fraction, so no other can stand in for it.
    criterion = if (effort == "best" || length(given$words) > 0) request$criterion else "any",
    deadline = request$deadline, memory = request$memory
  )
}

#' The core's answer, among what the user has given
#' @param query (`list`) From `fraction_query()`.
#' @param given (`list`) See `new_request()`.
#' @noRd
search_fraction <- function(query, given) {
  if (length(query$given$block_words) > 0) {
    return(list(
      verdict = "found", fraction = cpp_rebase(query$given), places = seq_len(query$nfactors),
      rank = NA, given = query$given, out_of_time = FALSE
    ))
  }
  groups <- query$nlevels^(query$nbasic - query$block_dimension)
  if (sum(query$whole_plot) > (groups - 1) / (query$nlevels - 1)) {
    return(list(verdict = "plots", resolution = 3L, out_of_time = FALSE))
  }
  found <- if (is.null(given$listed)) best_fraction(query) else best_listed(query, given$listed)
  if (found$verdict != "found" || length(given$words) == 0) {
    return(found)
  }
  suit_given_words(replace(query, "given", list(found$given)), found, given$words)
}

#' Resolution IV or more if that meets the request, else III where it is allowed
#' @param query (`list`) From `fraction_query()`.
#' @noRd
best_fraction <- function(query) {
  allows_three <- query$resolution == 3 && (query$res3 || ncol(query$required) == 0)
  if (allows_three && !is.null(query$given)) {
    return(ask_core(query, 3L))
  }
  found <- ask_core(query, max(query$resolution, 4L))
  if (!allows_three || found$verdict %in% c("found", "colouring") || found$out_of_time) {
    return(found)
  }
  lower <- ask_core(query, 3L)
  lower$proven <- lower$proven && found$verdict != "undecided"
  lower
}

#' One question to the core, unless the request's memory says that it has no design
#'
#' The suggestions of a refusal ask overlapping questions, and a refutation that does not blame the
#' groups holds for all of them.
#' @param query (`list`) From `fraction_query()`.
#' @param resolution (`integer(1)`) The least that the core may return.
#' @noRd
ask_core <- function(query, resolution) {
  query$resolution <- resolution
  memory <- if (is.null(query$given)) query$memory
  if (length(memory) > 0) {
    keys <- question_keys(query)
    found <- memory[[keys[1]]] %or% memory[[keys[2]]]
    if (!is.null(found)) {
      return(found)
    }
  }
  query <- c(query, shipped_fractions(query), matcher = chosen_matcher())
  found <- supervise(
    "Fractions tried", function(control) cpp_answer_request(query, control), query$deadline
  )
  found$resolution <- resolution
  found$given <- query$given
  # A quick look that gave up says nothing about a full search.
  settled <- found$verdict != "found" && (found$verdict != "undecided" || query$criterion != "any")
  if (settled && !is.null(memory) && !found$out_of_time) {
    memory[[question_keys(query)[2 - found$verdict %in% c("factors", "fraction")]]] <- found
  }
  found
}

#' The names of a question in a request's memory: whatever its groups, and with them
#' @param query (`list`) From `fraction_query()`.
#' @noRd
question_keys <- function(query) {
  key <- sprintf("%d %d %d", query$nbasic, query$resolution, query$clear)
  c(key, sprintf("%s %d %d", key, query$block_dimension, query$confound_2fis))
}

#' The shipped fractions that may answer a query; the core asks for most of them only if needed
#' @param query (`list`) From `fraction_query()`.
#' @noRd
shipped_fractions <- function(query) {
  if (isFALSE(getOption("fracdesign.catalogues"))) {
    return(NULL)
  }
  nlevels <- query$nlevels
  list(catalogue = catalogue_bytes(nlevels, query$nbasic), library = list(
    selected = function() selected_fractions(nlevels, query$nbasic, query$nfactors),
    best = function(nbasic, nfactors) known_fractions(nlevels, nbasic, nfactors, 1),
    record = record_design, largest = function() catalogue_bytes(2, 7),
    least = function() least_fraction(nlevels, query$block_dimension, query$nfactors)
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

#' The best answer among the fractions of `select.catlg` that have the query's runs
#' @param query (`list`) From `fraction_query()`.
#' @param listed (`list`) Fractions.
#' @noRd
best_listed <- function(query, listed) {
  sized <- Filter(function(own) own$nbasic == query$nbasic && all(query$copies == 1), listed)
  all <- lapply(sized, function(fraction) best_fraction(replace(query, "given", list(fraction))))
  verdicts <- vapply(all, `[[`, "", "verdict")
  found <- all[verdicts == "found"]
  if (length(found) == 0) {
    closest <- all[order(match(verdicts, c("undecided", "blocking")))]
    return(c(closest, list(list(verdict = "undecided", out_of_time = FALSE)))[[1]])
  }
  merits <- lapply(found, function(own) {
    fraction <- own$fraction
    if (any(query$whole_plot)) fraction$block_words <- integer()
    c(cpp_resolution(fraction) < 4, design_merit(fraction, query$criterion))
  })
  best <- found[[do.call(order, asplit(do.call(cbind, merits), 1))[1]]]
  best$proven <- !any(verdicts == "undecided") && all(vapply(found, `[[`, NA, "proven"))
  best$clear_bound <- max(vapply(found, `[[`, 0L, "clear_bound"))
  best$out_of_time <- any(vapply(all, `[[`, NA, "out_of_time"))
  replace(best, "places", list(NULL))
}

#' The best answer for that many blocks, blocked by the user's generators instead
#' @param query,found (`list`) The question to the core, and its answer with a design.
#' @param words (`list`) The generators, as factor positions.
#' @noRd
suit_given_words <- function(query, found, words) {
  if (!query$res3 && ncol(query$required) > 0) query$resolution <- found$resolution
  candidates <- if (is.null(query$given)) {
    known <- known_fractions(query$nlevels, query$nbasic, query$nfactors, fractions_to_suit)
    cbind(found$fraction$columns, known)
  } else {
    cbind(query$given$columns, found$fraction$columns)
  }
  fraction <- supervise("Fractions tried", deadline = query$deadline, function(control) {
    tryCatch(
      cpp_suit_given_words(query, candidates, words, found$clear, control),
      `fracdesign::OutOfTime` = function(error) NULL
    )
  })
  if (is.null(fraction)) {
    return(list(verdict = "undecided", out_of_time = now() > query$deadline))
  }
  # In a full factorial the generators leave no choice, unless there are block factors too.
  fixed <- query$nbasic == query$nfactors && length(words) == length(fraction$block_words)
  merit <- function(own) design_merit(own, query$criterion, tie_break = FALSE)
  as_good <- fixed || identical(merit(fraction), merit(found$fraction))
  proven <- found$proven && as_good
  replace(found, c("fraction", "places", "rank", "proven"), list(fraction, NULL, NA, proven))
}
