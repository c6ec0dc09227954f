# From the arguments of custom_design() to one checked request.

# With a larger variance ratio, rounding would swamp what is known between the groups.
most_ratio <- 1e6

#' Check the arguments of [custom_design()], and make their request
#' @param args (`environment` or `list`) All of them.
#' @noRd
read_custom_request <- function(args) {
  deadline <- now() + check_seconds(args$max.time)
  if (is.list(args$nruns)) {
    refuse("input", "`nruns` comes first, but is a list. Write `factor.names = ` before it.")
  }
  nruns <- if (!is.null(args$nruns)) check_size(args$nruns, "nruns", 1)
  levels <- read_ranges(args$factor.names, args$allowed, args$mixture)
  mixture <- read_mixture(args$mixture, levels)
  surface <- new_surface(
    levels, read_powers(args$model, levels, mixture), mixture, read_allowed(args$allowed, levels),
    read_step(args$step, levels)
  )
  note_unmodelled(surface)
  request <- new_request(
    named_levels(surface), surface$types,
    nruns = nruns, orthogonal = FALSE, criterion = model_criterion(args$criterion, surface),
    deadline = deadline
  )
  request$surface <- surface
  if (are_block_words(args$blocks)) refuse_argument("blocks", args$blocks, "the number of blocks")
  groups <- list(blocks = args$blocks, block.size = args$block.size, strata = args$strata)
  request <- with_strata(request, c(groups, further_defaults[c("WPs", "nfac.WP")]))
  request$surface$ratio <- read_ratio(args$ratio, request$strata)
  request$layout <- list(
    copies = 1, copies_within = 1, repeat_only = FALSE, ncenter = 0,
    block_name = unused_name("Blocks", names(levels)),
    randomize = check_flag(args$randomize, "randomize"), seed = check_seed(args$seed)
  )
  with_declared_layout(request)
}

#' The argument `criterion`, or the one that suits the model
#' @param criterion (any)
#' @param surface (`list`)
#' @noRd
model_criterion <- function(criterion, surface) {
  if (is.null(criterion)) {
    return(if (max(surface$model) > 1 || !is.null(surface$mixture)) "I" else "D")
  }
  if (is.character(criterion)) criterion <- toupper(criterion)
  check_choice(criterion, "criterion", names(criterion_goals))
}

#' The argument `ratio`; `NULL` without a random stratum
#' @param ratio (any)
#' @param strata (`list`) From `new_stratum()`.
#' @noRd
read_ratio <- function(ratio, strata) {
  random <- vapply(strata[lengths(constant_factors(strata)) > 0], `[[`, "", "name")
  named <- !is.null(names(ratio))
  fits <- if (named) {
    all(names(ratio) %in% random) && !anyDuplicated(names(ratio))
  } else {
    length(ratio) %in% c(1, length(random))
  }
  valid <- is.numeric(ratio) && length(ratio) > 0 && isTRUE(all(ratio >= 0 & ratio <= most_ratio))
  if (!valid || !fits) {
    refuse_argument(
      "ratio", ratio, "a number from 0 to ", whole(most_ratio),
      if (length(random) > 1) paste0(", or one for each of ", in_words(random), " by name")
    )
  }
  if (length(random) > 0) {
    return(if (named || length(ratio) > 1) stratum_ratios(ratio, random) else as.double(ratio))
  }
  if (ratio != 1) note("`ratio` is ignored, since no stratum holds a factor; blocks are fixed.")
  NULL
}

#' Name the factors that the model leaves out, whose settings nothing decides
#' @param surface (`list`)
#' @noRd
note_unmodelled <- function(surface) {
  idle <- surface$factors[rowSums(surface$model) == 0]
  if (length(idle) > 0) {
    note("`model` has no term in ", in_words(idle), ", so the runs will not show what that does.")
  }
}
