# The engine for regular fractions at two or three levels, and for copies of a full factorial.

# That of the largest two-level design of resolution V.
max_factors_at_five <- 1025

#' The engine that searches the catalogues and the columns of regular fractions
#' @noRd
engine_fraction <- function() {
  new_engine(
    "regular fractions", takes_fraction, fraction_sizes, solve_fraction, explain_fraction,
    fraction_design
  )
}

#' Is the request one for a regular fraction, in at most one stratum?
#' @noRd
takes_fraction <- function(request) suits_fraction(request) && !needs_strata_search(request)

#' Could a regular fraction have the request's levels, runs and groups?
#' @noRd
suits_fraction <- function(request) {
  nlevels <- request$nlevels[1]
  if (!request$orthogonal || nlevels > 3 || any(request$nlevels != nlevels)) {
    return(FALSE)
  }
  stratum <- stratum_of(request)
  sizes <- c(request$nruns, stratum$count, stratum$size)
  # A power of a prime is what divides a higher one.
  is.null(stratum$unequal) && all(nlevels^20 %% sizes == 0) &&
    !any(stratum$count - is_layered(request) >= request$nruns, stratum$size > request$nruns)
}

#' The powers of the levels, until each block can hold a full factorial
#' @noRd
fraction_sizes <- function(request) {
  nlevels <- request$nlevels[1]
  stratum <- stratum_of(request)
  enough <- max(prod(request$nlevels) * (stratum$count %or% 1), stratum$size)
  most <- min(max_runs, max_cells / length(request$nlevels))
  listed <- request$given$listed
  runs <- nlevels^if (is.null(listed)) 1:20 else unique(vapply(listed, `[[`, 0, "nbasic"))
  least <- stratum$size %or% (stratum$count + !is_layered(request))
  runs <- runs[runs >= least & runs <= min(enough, most)]
  new_sizes(runs, enough = enough <= most || !is.null(listed))
}

#' The best fraction and blocking
#' @param effort (`character(1)`) See `new_engine()`.
#' @param earlier (`NULL`) No engine comes before this one.
#' @return With a design, the `fraction`; whether it is `proven`; its `rank` in the catalogue; the
#'   `places` that its factors took in a fraction that was `given`; and its `copies`.
#' @noRd
solve_fraction <- function(request, effort = "best", earlier = NULL) {
  query <- fraction_query(request, effort)
  if (query$nfactors > max_factors_at_five && is_past_resolution_limit(query)) {
    return(new_answer(engine_fraction(), request, "limit", message = paste0(
      "At `resolution` 5 or more the limit is ", counted(max_factors_at_five, "factor"), ", in ",
      counted(max_runs, "run"), "; got ", whole(query$nfactors),
      ". Ask for fewer factors, or for `resolution = 4`."
    )))
  }
  found <- search_fraction(query, request$given)
  cause <- found$verdict
  new_answer(
    engine_fraction(), request, switch(cause, found = , undecided = cause, "infeasible"),
    cause = if (cause == "plots") "blocking" else cause, out_of_time = found$out_of_time,
    # More runs make no block of a fixed size larger, and no whole plots more.
    any_runs = cause == "plots" || (cause == "colouring" && !is.null(stratum_of(request)$size)),
    fraction = found$fraction, proven = found$proven, rank = found$rank, places = found$places,
    given = found$given, copies = query$copies, clear_bound = found$clear_bound,
    resolution = found$resolution, clash = names(request$levels)[found$clash]
  )
}

#' Must so many factors be at resolution V, and does counting allow them?
#' @param query (`list`) From `fraction_query()`.
#' @noRd
is_past_resolution_limit <- function(query) {
  query$nlevels == 2 && query$resolution >= 5 && is.null(query$given) &&
    1 + query$nfactors + choose(query$nfactors, 2) <= 2^query$nbasic
}

#' The design that an answer describes
#' @param layout (`list`) From `read_layout()`.
#' @noRd
fraction_design <- function(answer, layout) {
  request <- answer$request
  fraction <- answer$fraction
  if (is.null(answer$given) || is.null(answer$places)) {
    fraction$offsets <- plain_offsets(fraction)
  } else {
    fraction <- with_given_signs(fraction, answer$places, answer$given, names(request$levels))
  }
  search <- list(
    proven = if (!is.null(answer$proven)) answer$proven && !isFALSE(answer$fewest_runs),
    criterion = request$criterion, given = !is.null(answer$given),
    clear_bound = answer$clear_bound, clear = request$clear
  )
  if (length(request$given$listed) > 1) search$listed <- TRUE
  rank <- if (is.na(answer$rank)) catalogue_rank(fraction) else answer$rank
  copies <- answer$copies
  if (group_count(request) == 1) {
    layout$copies <- layout$copies * copies[["within"]]
    copies[["within"]] <- 1
  }
  runs <- fraction_runs(fraction, copies[["apart"]], copies[["within"]])
  held <- held_factors(request)
  whole_plots <- NULL
  if (length(held) > 0) {
    if (is.null(request$formula)) {
      whole_plots <- list(words = fraction$block_words, factors = which(tabulate(held) > 0))
    }
    fraction$block_words <- integer()
  }
  design <- lay_out(
    runs, request$levels, layout, held,
    kind = "fraction", types = request$types, required = request$required, fraction = fraction,
    whole_plots = whole_plots, search = search,
    label = fraction_label(length(fraction$columns), fraction$nbasic, rank)
  )
  factors <- request$given$block_factors
  if (isTRUE(factors$named)) with_block_labels(design, factors) else design
}

#' The fraction found, shifted so that it has the very runs of the one given
#' @param fraction,given (`list`) See `new_design()`.
#' @param places (`integer`) The column of the given fraction that each factor took.
#' @param names (`character`) The factors.
#' @noRd
with_given_signs <- function(fraction, places, given, names) {
  offsets <- given$offsets[places]
  digits <- digits_of(fraction$columns, fraction$nlevels, fraction$nbasic)
  shifts <- colSums(digits * offsets[basic_factors(fraction)])
  fraction$offsets <- as.integer((offsets - shifts) %% fraction$nlevels)
  if (is.unsorted(places)) {
    note(
      "The factors were moved to other columns of the fraction given, to suit the request: ",
      paste(format_generators(fraction, names), collapse = ", "), "."
    )
  }
  fraction
}

#' The runs of an answer as an array has them: `codes` by factor, and each run's `group`
#' @noRd
fraction_table <- function(answer) {
  if (!is.null(answer$codes)) {
    return(answer[c("codes", "group")])
  }
  fraction <- c(answer$fraction, list(offsets = plain_offsets(answer$fraction)))
  runs <- fraction_runs(fraction, 1, answer$copies[["within"]])
  sizes <- rep(runs$sizes, answer$copies[["apart"]])
  list(
    codes = fraction_codes(fraction, rep(runs$order, answer$copies[["apart"]])),
    group = rep(seq_along(sizes), sizes)
  )
}

#' An answer with the generalised `words` and the `confounded` degrees of freedom of an array
#' @param longest (`integer(1)`) The longest words wanted.
#' @noRd
fraction_as_array <- function(answer, longest) {
  contrasts <- answer$fraction$nlevels - 1
  answer$words <- contrasts * cpp_word_lengths(answer$fraction, longest)
  # Whole plots lose no interaction, and several strata have no one blocking to count.
  answer$confounded <- if (is_split_plot(answer$request) || is_layered(answer$request)) {
    NA
  } else {
    contrasts * confounded_counts(answer$fraction, 2)[2]
  }
  answer
}
