# Whether a call at the front door asks for a regular fraction, or for any orthogonal array.

max_levels <- 16L

#' The arguments, with `nlevels` checked and, if it lists the factors, `nfactors` set by it
#' @param args (`list`) Those of the front door. `nlevels` is `NULL` if it was left out.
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
  replace(args, "nlevels", list(as.integer(nlevels)))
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
#' @inheritParams with_level_counts
#' @noRd
stated_nlevels <- function(args) {
  names <- args$factor.names
  if (is.list(names)) replace(unname(lengths(names)), !has_levels(names), NA) else NA_integer_
}

#' The levels of all factors, or of each, as far as the arguments imply them
#'
#' A factor without levels has two, or three if all the others have. Too few levels count as two,
#' to be refused when they are read.
#' @inheritParams with_level_counts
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

#' The arguments given that only a regular fraction can meet
#' @inheritParams with_level_counts
#' @noRd
fraction_arguments <- function(args) {
  c(
    if (isTRUE(args$regular)) "`regular = TRUE`", if (length(args$generators) > 0) "`generators`",
    if (!is.null(args$design)) "`design`",
    if (any(args$criterion != "aberration")) if (args$MaxC2) "`MaxC2 = TRUE`" else "`criterion`",
    if (!is.null(args$select.catlg)) "`select.catlg`",
    if (are_block_words(args$blocks)) "block generators"
  )
}

#' Does `blocks` give generators, rather than a number?
#' @param blocks (any)
#' @noRd
are_block_words <- function(blocks) is.character(blocks) || is.list(blocks) || length(blocks) > 1

#' Do the arguments fix the runs?
#' @inheritParams with_level_counts
#' @noRd
fixes_fraction <- function(args) length(args$generators) > 0 || !is.null(args$design)

#' Are runs to be replicated? Bad counts are left to the layout's checks.
#' @inheritParams with_level_counts
#' @noRd
is_replicated <- function(args) {
  counts <- c(args$replications, args$bbreps, args$wbreps)
  is.numeric(counts) && any(counts > 1, na.rm = TRUE) && !isTRUE(args$repeat.only)
}

#' Is the request one for a split plot? A `WPs` that is no count is left to the readers' checks.
#' @inheritParams with_level_counts
#' @noRd
asks_for_plots <- function(args) is_number(args$WPs) && args$WPs > 1

#' Do the arguments leave no room for an efficient design, even with `orthogonal = FALSE`?
#' @inheritParams with_level_counts
#' @noRd
insists_on_fraction <- function(args) {
  isTRUE(args$regular) || are_block_words(args$blocks) || !is.null(args$select.catlg) ||
    (fixes_fraction(args) && asks_for_plots(args))
}

#' Is the request one for a regular fraction?
#' @inheritParams with_level_counts
#' @noRd
asks_for_fraction <- function(args) {
  if (!is.null(args$regular)) check_flag(args$regular, "regular")
  counts <- level_counts(args)
  possible <- all(counts == counts[1] & counts <= 3)
  odd <- if (possible) first_odd_size(args, counts[1])
  needs <- fraction_arguments(args)
  if (length(needs) == 0) {
    return(possible && is.null(args$regular) && is.null(odd))
  }
  if (!possible) {
    refuse(
      "input", "With ", in_words(needs), " the design must be a regular fraction, which has all ",
      "factors at two levels or all at three. Leave that out, or change `nlevels` or ",
      "`factor.names`.",
      if (are_block_words(args$blocks)) {
        " For a block factor with other levels, leave it out and give their number as `blocks`."
      }
    )
  }
  # A design that is given brings levels of its own.
  if (!is.null(odd) && is.null(args$design)) {
    why <- paste("since with", in_words(needs), "the design must be a regular fraction")
    check_power(args[[odd]], odd, counts[1], why = why)
  }
  TRUE
}

#' The first size that is no power of the levels, by its argument's name; `NULL` if all are
#'
#' A value that is no count is left to the fraction's checks.
#' @inheritParams with_level_counts
#' @param nlevels (`integer(1)`)
#' @noRd
first_odd_size <- function(args, nlevels) {
  for (name in c("nruns", "blocks", "block.size", "WPs")) {
    size <- args[[name]]
    if (is_whole(size) && size > 1 && nlevels^round(log(size, nlevels)) != size) {
      return(name)
    }
  }
  NULL
}
