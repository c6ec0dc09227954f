# The factors of a request, from whichever arguments state or imply them.

max_levels <- 16L

#' The factors' `levels` and `types`, the `nruns`, and the `fraction` if one is given
#' @param args (`environment`) From `with_level_counts()`.
#' @param binding (`character`) The arguments that ask for a regular fraction.
#' @noRd
read_request_factors <- function(args, binding) {
  counts <- level_counts(args)
  if (length(binding) > 0) check_regular_levels(counts, binding)
  nruns <- if (!is.null(args$nruns)) check_size(args$nruns, "nruns", 2)
  fraction <- given_fraction(args, counts[1])
  counts <- fraction$nlevels %or% counts
  if (length(args$generators) > 0) args$generators <- stated_generators(args, counts[1])
  nbasic <- if (!is.null(nruns) && (!is.null(fraction) || length(args$generators) > 0)) {
    check_power(nruns, "nruns", counts[1], why = since_regular(binding))
  }
  nlevels <- rep_len(counts, count_factors(args, counts[1], nbasic, fraction))
  names <- args$factor.names %or% if (is.null(args$default.levels)) attr(fraction, "levels")
  many <- nlevels > 3
  stated <- if (any(many)) rep_len(!is.na(stated_nlevels(args)), length(nlevels))
  if (any(many)) {
    own <- paste0("`factor.names$", read_names(names, length(nlevels)), "`")
    check_level_limit(nlevels, ifelse(stated, own, "`default.levels`"))
  }
  levels <- read_factors(names, nlevels, args$default.levels)
  if (length(args$generators) > 0) {
    fraction <- read_generators(args$generators, names(levels), counts[1])
  }
  types <- factor_types(levels)
  # The numbers that stand in for many levels are not the user's, so they imply no scale.
  if (any(many)) types[many & !stated & nlevels != length(args$default.levels)] <- "nominal"
  list(
    levels = levels, types = types, fraction = fraction,
    nruns = if (is.null(fraction)) nruns else given_runs(fraction, nruns)
  )
}

#' Refuse levels that no regular fraction has
#' @param counts (`integer`) From `level_counts()`.
#' @param binding (`character`) The arguments that ask for one.
#' @noRd
check_regular_levels <- function(counts, binding) {
  if (any(counts != counts[1] | counts > 3)) {
    refuse(
      "input", "With ", in_words(binding), " the design must be a regular fraction, which has all ",
      "factors at two levels or all at three. Leave that out, or change `nlevels` or ",
      "`factor.names`.",
      if ("blocks" %in% names(binding)) {
        " For a block factor with other levels, leave it out and give their number as `blocks`."
      }
    )
  }
}

#' The arguments, with `nlevels` checked and, if it lists the factors, `nfactors` set by it
#' @param args (`environment`) Those of the front door. `nlevels` is `NULL` if it was left out.
#' @noRd
with_level_counts <- function(args) {
  nlevels <- args$nlevels
  if (is.null(nlevels)) {
    return(args)
  }
  if (length(nlevels) == 0 || !all_whole(nlevels) || any(nlevels < 2)) {
    refuse_argument(
      "nlevels", nlevels, "whole numbers from 2 to ", max_levels, ": one for all factors, or one ",
      "for each"
    )
  }
  check_level_limit(nlevels, "`nlevels`")
  if (length(nlevels) > 1) {
    nfactors <- stated_nfactors(args$nfactors, args$factor.names) %or% length(nlevels)
    if (nfactors != length(nlevels)) {
      refuse_argument(
        "nlevels", nlevels, "one number, or one for each of ", counted(nfactors, "factor")
      )
    }
    args$nfactors <- check_nfactors(nfactors, "length(nlevels)")
  }
  args$nlevels <- as.integer(nlevels)
  args
}

#' Refuse a factor with too many levels
#' @param nlevels (`numeric`)
#' @param what (`character`) The argument that gives each.
#' @noRd
check_level_limit <- function(nlevels, what) {
  over <- which(nlevels > max_levels)[1]
  if (!is.na(over)) {
    refuse(
      "limit", rep_len(what, length(nlevels))[over], " asks for ", whole(nlevels[over]),
      " levels; the limit is ", max_levels, ". Use fewer, or split the factor into two."
    )
  }
}

#' By factor, the number of levels that `factor.names` gives; `NA` where it gives none
#' @param args (`environment`)
#' @noRd
stated_nlevels <- function(args) {
  names <- args$factor.names
  if (is.list(names)) replace(unname(lengths(names)), !has_levels(names), NA) else NA_integer_
}

#' The levels of all factors, or of each, as far as the arguments imply them
#'
#' A factor without levels has two, or three if all the others have. Too few levels count as two,
#' to be refused when they are read.
#' @param args (`environment`)
#' @noRd
level_counts <- function(args) {
  if (!is.null(args$nlevels)) {
    return(args$nlevels)
  }
  counts <- stated_nlevels(args)
  stated <- counts[!is.na(counts)]
  usual <- length(args$default.levels)
  if (usual == 0) usual <- 2L + (length(stated) > 0 && all(stated == 3))
  counts[is.na(counts)] <- usual
  counts[counts < 2] <- 2L
  counts
}

#' The number of factors, from whichever argument says it
#' @param args (`environment`)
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
