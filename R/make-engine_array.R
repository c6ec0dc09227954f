# The engine for orthogonal arrays of any mix of levels, in blocks or whole plots.

# The pairs of a required interaction and one that it must be apart from; each costs the core time
# in every step of its searches.
max_forbidden_terms <- 1e6

#' The engine that constructs, searches and refutes orthogonal arrays
#' @noRd
engine_array <- function() {
  new_engine(
    "orthogonal arrays", takes_array, array_sizes, solve_array, explain_array, array_design
  )
}

#' Arrays are searched where no regular fraction has the size, or where the user asks for them too
#' @noRd
takes_array <- function(request) {
  request$orthogonal && length(request$regular_only) == 0 &&
    (!is.null(request$regular) || !suits_fraction(request))
}

#' The request as the core reads it
#' @param count (`numeric(1)`) The blocks or whole plots.
#' @noRd
array_query <- function(request, count = group_count(request)) {
  c(
    request[c("nlevels", "required", "clear", "confound_2fis")],
    list(strength = array_strength(request)),
    if (is_layered(request)) {
      list(blocks = 1, strata = core_strata(request))
    } else {
      list(blocks = count, held = held_factors(request))
    }
  )
}

#' The best orthogonal array
#' @param effort (`character(1)`) See `new_engine()`. A quick search takes about a millisecond.
#' @param earlier (`list` or `NULL`) The answer among regular fractions, if they were searched.
#' @return With a design, `codes` by factor, each run's `group`, its generalised `words` from A1,
#'   the degrees of freedom of interactions `confounded` with the groups, and what is `proven`.
#' @noRd
solve_array <- function(request, effort = "best", earlier = NULL) {
  obstacle <- array_obstacle(request)
  if (!is.null(obstacle)) {
    return(obstacle)
  }
  if (!suits_fraction(request) || request$nruns > prod(request$nlevels)) {
    return(ask_for_array(request, effort))
  }
  # The catalogues and codes behind the regular fractions reach further than a search for arrays.
  answer <- ask_for_array(request, "quick")
  if (answer$verdict == "infeasible" || (effort != "best" && is_found(answer))) {
    return(answer)
  }
  fraction <- earlier %or%
    (if (takes_fraction(request)) solve_fraction else solve_strata)(request, effort)
  if (!is_found(fraction) && effort != "best") {
    return(answer)
  }
  ask_for_array(request, effort, if (is_found(fraction)) fraction_table(fraction))
}

#' The answer to a request that the core need not see, or `NULL`
#' @noRd
array_obstacle <- function(request) {
  nfactors <- length(request$nlevels)
  required <- ncol(request$required)
  size <- stratum_of(request)$size
  if (required * (if (request$clear) choose(nfactors, 2) else required + nfactors) >
        max_forbidden_terms) {
    new_answer(engine_array(), request, "limit", message = paste0(
      "The ", whole(required), " interactions in `estimable` would have to be kept apart from ",
      "others in over ", whole(max_forbidden_terms), " ways. Name fewer, or ask for ",
      "`resolution = 5` instead."
    ))
  } else if (!has_equal_groups(request)) {
    new_answer(engine_array(), request, "infeasible", "unequal")
  } else if (!is.null(size) && size %% group_multiple(request) != 0) {
    new_answer(engine_array(), request, "infeasible", "divisibility", any_runs = TRUE)
  }
}

#' One question to the core
#' @param effort (`character(1)`)
#' @param rival (`list` or `NULL`) The `codes` and `group` of a design, which wins ties.
#' @noRd
ask_for_array <- function(request, effort, rival = NULL) {
  query <- array_query(request)
  grouped <- query$blocks > 1
  query$quantitative <- request$types != "nominal"
  query$stored_answers <- !isFALSE(getOption("fracdesign.catalogues"))
  query$rival <- c(rival$codes, if (grouped && !is.null(rival)) list(rival$group))
  found <- supervise("Arrays tried", deadline = request$deadline, function(control) {
    level <- match(effort, c("quick", "any", "best"))
    cpp_find_array(query, request$nruns, shipped("arrays"), level, 1L, control)
  })
  if (length(found$codes) == 0) {
    refuted <- found$obstacle != "none"
    return(new_answer(
      engine_array(), request, if (refuted) "infeasible" else "undecided",
      cause = if (refuted) found$obstacle else "undecided",
      any_runs = found$obstacle == "whole_plots", out_of_time = found$out_of_time,
      stratum = found$stratum
    ))
  }
  new_answer(
    engine_array(), request, "found",
    out_of_time = found$out_of_time, codes = found$codes[seq_along(request$nlevels)],
    group = if (grouped) found$codes[[length(found$codes)]] else cell_numbers(request),
    words = found$words, confounded = found$confounded,
    proven = unlist(found[c("least_aberration", "least_confounding", "fewest_short_words")])
  )
}

#' A group's runs are a multiple of this, since what is orthogonal to the groups is balanced in each
#' @noRd
group_multiple <- function(request) {
  nlevels <- replace(request$nlevels, held_factors(request), 1L)
  pairs <- if (!request$confound_2fis) {
    plain <- replace(request, c("required", "resolution"), list(matrix(0L, 2, 0), 3L))
    cpp_array_bounds(array_query(plain, 1))$multiple
  }
  common_multiple(
    c(nlevels, pairs, nlevels[request$required[1, ]] * nlevels[request$required[2, ]])
  )
}

#' The numbers of runs that counting allows and that the constructions may reach
#'
#' If any array exists, its translates together are one too, and they are copies of the full
#' factorial. So that many runs are enough.
#' @param most (`numeric(1)` or `NULL`) The most runs; by default, enough.
#' @noRd
array_sizes <- function(request, most = NULL) {
  stratum <- stratum_of(request)
  if (isTRUE(stratum$size %% group_multiple(request) != 0)) {
    return(new_sizes(2 * stratum$size))
  }
  enough <- prod(request$nlevels) * (stratum$count %or% stratum$size)
  most <- min(most %or% enough, max_runs, max_cells / length(request$nlevels))
  bounds <- cpp_array_bounds(array_query(request, stratum$count %or% 1))
  step <- common_multiple(c(bounds$multiple, stratum$size, stratum$count))
  # Past these sizes there are only regular designs, which gain nothing from other primes.
  complete <- if (array_strength(request) > 3 || ncol(request$required) > 0) 256 else 2048
  multiples <- c(seq_len(complete %/% step), smooth_numbers(request$nlevels, most / step))
  runs <- step * sort.int(unique.default(multiples), method = "quick")
  first <- step * ceiling(bounds$fewest / step)
  new_sizes(runs[runs >= first & runs <= most], max(complete, first), enough <= most)
}

#' The whole numbers up to `most` that have no prime but those of the levels
#' @param nlevels (`integer`)
#' @param most (`numeric(1)`)
#' @noRd
smooth_numbers <- function(nlevels, most) {
  numbers <- 1
  for (prime in c(2, 3, 5, 7, 11, 13)) {
    if (any(nlevels %% prime == 0)) {
      numbers <- rep(numbers, 21) * rep(prime^(0:20), each = length(numbers))
    }
    numbers <- numbers[numbers <= most]
  }
  numbers
}

#' The proof that there is no array, in words
#' @noRd
explain_array <- function(answer) {
  request <- answer$request
  count <- if (is_layered(request)) 1 else group_count(request)
  if (is_layered(request) && isTRUE(answer$stratum > 0)) {
    return(describe_stratum_fault(answer, if (answer$any_runs) {
      "cannot have the factors that it holds balanced and orthogonal"
    } else {
      "cannot each have the other factors, and any required interactions, balanced in so many runs"
    }))
  }
  if (answer$cause == "whole_plots") {
    return(paste0(
      "The whole-plot factors cannot be balanced and orthogonal in ", counted(count, "whole plot"),
      "."
    ))
  }
  if (count > 1 && request$nruns %% (count * group_multiple(request)) != 0 || answer$any_runs) {
    return(describe_group_multiple(request))
  }
  bounds <- cpp_array_bounds(array_query(request))
  at_least <- function(runs) paste0(if (runs >= 2^30) "at least ", whole(runs))
  switch(answer$cause,
    divisibility = paste0(
      "The levels of any ", min(array_strength(request), length(request$nlevels)), " factors",
      if (ncol(request$required) > 0) ", and of a required interaction with any other term,",
      " must occur together equally often, so ",
      if (count > 1) paste("in", counted(count, group_noun(request)), ""),
      "the runs must be a multiple of ",
      at_least(bounds$multiple), "."
    ),
    rao = paste0(
      "The effects that must be orthogonal take ", at_least(bounds$fewest), " runs (Rao's bound)."
    ),
    bose_bush = "So many factors with the same levels need more runs (Bose and Bush's bound).",
    mirror_pairs = paste(
      "The runs fall into pairs of mirror images, and three two-level factors need a multiple of",
      "four such pairs."
    ),
    tarry = "It would contain two orthogonal Latin squares of order 6, and there are none.",
    enumeration = "A complete enumeration of the orthogonal arrays of that size finds none."
  )
}

#' Why blocks or whole plots cannot have any size
#' @noRd
describe_group_multiple <- function(request) {
  noun <- group_noun(request)
  paste0(
    "Each ", noun, " must have every level of a factor",
    if (is_split_plot(request)) " that varies in it", " equally often",
    if (ncol(request$required) > 0 || !request$confound_2fis) {
      paste0(", and every combination in an interaction that is kept apart from ", noun, "s")
    },
    ", so its size must be a multiple of ", whole(group_multiple(request)), "."
  )
}

#' The design that an answer describes. If its runs happen to be regular, it has that algebra too.
#' @param layout (`list`) From `read_layout()`.
#' @noRd
array_design <- function(answer, layout) {
  request <- answer$request
  held <- held_factors(request)
  codes <- answer$codes
  if (!isTRUE(answer$exchanged)) codes <- Map(by_rank, codes, request$levels, request$types)
  blocked <- length(held) == 0 && !is_layered(request)
  block <- if (blocked) answer$group else rep(1L, request$nruns)
  regular <- recover_fraction(list(codes = codes, levels = request$levels, block = block))
  fraction <- if (isTRUE(regular$regular_blocks) && !anyNA(regular$runs)) regular$fraction
  proofs <- c(as.list(answer$proven), fewest_runs = answer$fewest_runs)
  goals <- c("fewest_runs", "least_aberration", if (!is_split_plot(request)) "least_confounding")
  lay_out(
    table_runs(codes, answer$group), request$levels, layout, held,
    kind = "orthogonal", types = request$types, required = request$required,
    search = c(list(proven = all(unlist(proofs[goals])), clear = request$clear), proofs),
    array = list(
      nruns = request$nruns, blocks = max(block), words = answer$words,
      confounded = if (is_split_plot(request)) 0 else answer$confounded
    ),
    fraction = fraction, label = catalogue_label(fraction)
  )
}

#' The core counts a numeric factor's levels from the lowest, however the user listed them
#' @param codes (`integer`) Level numbers.
#' @param levels (atomic)
#' @param type (`character(1)`)
#' @noRd
by_rank <- function(codes, levels, type) {
  if (type == "numeric" && length(levels) > 2) order(level_numbers(levels))[codes] else codes
}
