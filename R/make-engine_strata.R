# The engine for regular fractions in any nested and crossed strata.

#' The engine that searches the columns of a fraction, stratum by stratum
#' @noRd
engine_strata <- function() {
  new_engine(
    "regular fractions", takes_strata, fraction_sizes, solve_strata, explain_strata, strata_design
  )
}

#' Is the request one for a regular fraction, in strata that the catalogues' search does not know?
#' @noRd
takes_strata <- function(request) needs_strata_search(request) && suits_fraction(request)

#' The strata as the core reads them
#' @noRd
core_strata <- function(request) lapply(request$strata, `[`, c("count", "within", "holds"))

#' The best fraction: at resolution IV or more if that meets the request, else at III where allowed
#' @param effort (`character(1)`) See `new_engine()`.
#' @param earlier (`NULL`) No engine comes before this one.
#' @return With a design, `codes` by factor, each run's cell as its `group`, and the `fraction`.
#' @noRd
solve_strata <- function(request, effort = "best", earlier = NULL) {
  nlevels <- request$nlevels[1]
  query <- list(
    nlevels = nlevels, nbasic = as.integer(round(log(request$nruns, nlevels))),
    nfactors = length(request$nlevels), strata = core_strata(request), required = request$required,
    clear = request$clear, confound_2fis = request$confound_2fis,
    resolution = array_strength(request) + 1L, given = request$given$fraction$columns,
    criterion = if (effort == "best") request$criterion else "any"
  )
  ask <- function(resolution) {
    query$resolution <- resolution
    supervise("Columns tried", deadline = request$deadline, function(control) {
      cpp_stratified_fraction(c(query, shipped_fractions(query)), control)
    })
  }
  # Least aberration finds the highest resolution by itself; most clear interactions do not.
  higher <- if (query$criterion == "clear" && query$resolution == 3) ask(4L)
  found <- if (identical(higher$verdict, "found")) higher else ask(query$resolution)
  if (found$verdict != "found") {
    return(new_answer(
      engine_strata(), request, found$verdict,
      cause = if (found$verdict == "undecided") "undecided" else found$cause,
      any_runs = isTRUE(found$any_runs), out_of_time = found$out_of_time,
      stratum = found$stratum, resolution = query$resolution, given = request$given$fraction
    ))
  }
  space <- c(query[c("nlevels", "nbasic")], list(columns = found$columns))
  codes <- fraction_codes(c(space, list(offsets = integer(query$nfactors))))
  new_answer(
    engine_strata(), request, "found",
    out_of_time = found$out_of_time, codes = codes, group = cell_numbers(request),
    fraction = recover_fraction(list(codes = codes, levels = request$levels))$fraction,
    proven = found$proven && !identical(higher$verdict, "undecided")
  )
}

#' Why there is no fraction, and which stratum is at fault
#' @noRd
explain_strata <- function(answer) {
  request <- answer$request
  at_least <- if (answer$resolution > 3) {
    paste(" of resolution", roman(answer$resolution), "or more")
  }
  if (answer$cause %in% c("factors", "fraction")) {
    return(if (is.null(answer$given)) {
      describe_catalogue_cause(answer$cause, request, at_least)
    } else {
      describe_given_cause(answer$cause, request, answer$resolution)
    })
  }
  fraction <- if (is.null(answer$given)) paste0("any fraction", at_least) else "the fraction given"
  describe_stratum_fault(answer, switch(answer$cause,
    held = paste("are too few for the factors that it holds, in", fraction),
    room = paste("leave too little room for the factors that vary in them, in", fraction),
    paste0("cannot be formed as asked in ", fraction, ", beside the other strata")
  ))
}

#' The design that an answer describes, with the signs that its generators usually have
#' @param layout (`list`) From `read_layout()`.
#' @noRd
strata_design <- function(answer, layout) {
  request <- answer$request
  fraction <- answer$fraction
  given <- request$given$fraction
  offsets <- given$offsets %or% plain_offsets(fraction)
  shifts <- offsets - fraction$offsets
  codes <- Map(
    function(own, shift) (own - 1L + shift) %% fraction$nlevels + 1L, answer$codes, shifts
  )
  fraction$offsets <- offsets
  lay_out(
    table_runs(codes, answer$group), request$levels, layout, held_factors(request),
    kind = "fraction", types = request$types, required = request$required, fraction = fraction,
    label = catalogue_label(fraction), search = list(
      proven = answer$proven && !isFALSE(answer$fewest_runs), criterion = request$criterion,
      given = !is.null(given), clear = request$clear
    )
  )
}
