# From the front door's arguments to a checked request.

#' Check and complete the arguments of [block_design()] and [fractional_design()]
#' @param args (`list`) Their arguments. `nlevels` is `NULL` if it was left out.
#' @return The request: the factors' `levels` by name, the `required` interactions, and the sizes
#'   as exponents. `nbasic` is `NULL` if the runs are left open; either `block_dimension` or
#'   `block_words` is set. `given` is a fraction or `NULL`. The `args` are kept for a refusal.
#' @noRd
read_request <- function(args) {
  given <- given_fraction(args)
  nlevels <- given$nlevels %or% check_nlevels(args$nlevels %or% implied_nlevels(args))
  if (!is.null(args$generators)) args$generators <- stated_generators(args, nlevels)
  nbasic <- if (!is.null(args$nruns)) check_power(args$nruns, "nruns", nlevels)
  nfactors <- count_factors(args, nlevels, nbasic, given)
  names <- args$factor.names %or% if (is.null(args$default.levels)) attr(given, "levels")
  levels <- read_factors(names, rep(nlevels, nfactors), args$default.levels)
  if (length(args$generators) > 0) given <- read_generators(args$generators, names(levels), nlevels)
  request <- list(
    nlevels = nlevels, nfactors = nfactors, levels = levels, given = given,
    nbasic = check_runs(nbasic, nlevels, nfactors, given),
    required = read_estimable(args$estimable, names(levels)),
    resolution = check_resolution(args$resolution),
    res3 = check_flag(args$res3, "res3"), clear = check_flag(args$clear, "clear"),
    criterion = args$criterion,
    confound_2fis = check_flag(args$alias.block.2fis, "alias.block.2fis"),
    max_time = check_seconds(args$max.time), whole_plot = logical(),
    orthogonal = args$orthogonal, has_fallback = args$has_fallback,
    args = args
  )
  request$clear <- request$clear || ncol(request$required) == 0
  with_groups <- if (is_split_plot(args)) with_whole_plots else with_blocks
  request <- with_groups(request, args)
  request$listed <- listed_fractions(request, args)
  request
}

#' The argument `generators`, with a defining relation turned into generators
#' @inheritParams count_factors
#' @noRd
stated_generators <- function(args, nlevels) {
  nfactors <- stated_nfactors(args$nfactors, args$factor.names)
  names <- read_names(args$factor.names, nfactors %or% length(factor_letters))
  if (!is_defining_relation(args$generators, names)) {
    return(args$generators)
  }
  words <- relation_words(args$generators, names, nlevels)
  used <- rowSums(words[-1, , drop = FALSE]) > 0
  count <- max(0, which(used))
  if (is.null(nfactors) && is.null(args$nruns) && count > sum(used)) {
    note(
      "`generators` names ", names[count], ", so there are taken to be ", count, " factors. ",
      "Say otherwise with `nfactors`."
    )
  }
  relation_generators(words, names, nlevels)
}

#' The number of factors, from whichever argument says it
#' @inheritParams read_request
#' @param nlevels (`integer(1)`)
#' @param nbasic (`integer(1)` or `NULL`)
#' @param given (`list` or `NULL`) The fraction that `design` names.
#' @noRd
count_factors <- function(args, nlevels, nbasic, given) {
  nfactors <- stated_nfactors(args$nfactors, args$factor.names)
  if (!is.null(given)) {
    if (!is.null(nfactors) && nfactors != length(given$columns)) {
      refuse_argument("design", args$design, "a fraction of ", counted(nfactors, "factor"))
    }
    return(length(given$columns))
  }
  if (length(args$generators) > 0) {
    generators <- split_generators(args$generators)
    if (!is.null(nfactors) && nfactors <= length(generators)) {
      refuse_argument("generators", generators, "fewer than the ", counted(nfactors, "factor"))
    }
    implied <- function() (nbasic %or% implied_nbasic(generators, nlevels)) + length(generators)
    return(nfactors %or% check_nfactors(implied()))
  }
  if (is.null(nfactors) && length(args$estimable) == 0) {
    refuse("input", "The number of factors is missing. Give `nfactors` or `factor.names`.")
  }
  nfactors %or% check_nfactors(implied_nfactors(args$estimable))
}

#' The exponent of the runs, once they agree with the factors and the fraction given
#' @inheritParams count_factors
#' @param nfactors (`integer(1)`)
#' @noRd
check_runs <- function(nbasic, nlevels, nfactors, given) {
  if (is.null(nbasic)) {
    return(given$nbasic)
  }
  if (!is.null(given) && given$nbasic != nbasic) {
    refuse(
      "input", "`nruns` is ", whole(nlevels^nbasic),
      ", but the `generators` or `design` given put ",
      nfactors, " factors in ", counted(nlevels^given$nbasic, "run"), ". Make them agree."
    )
  }
  check_table_size(nlevels^nbasic, nfactors)
  nbasic
}
