# From the arguments of the front door to one checked request.

# FrF2's other arguments, which arrive in the dots.
further_defaults <- list(
  blocks = NULL, block.size = NULL, alias.block.2fis = TRUE, bbreps = NULL, wbreps = 1,
  block.name = "Blocks", WPs = 1, nfac.WP = 0, WPfacs = NULL, hard = NULL, center.distribute = NULL,
  alias.info = 2
)

tuning_arguments <- c(
  "select.catlg", "method", "sort", "ignore.dom", "useV", "firsthit", "perm.start", "perms",
  "block.old", "force.godolphin", "check.hard", "check.WPs"
)

#' A function's own arguments, completed by those in its dots and by the defaults of the others
#'
#' FrF2's tuning arguments are never evaluated, since they may name objects of that package;
#' but a `select.catlg` that is only a part of its catalogue restricts the search.
#' @param args (`environment`) The function's frame, in which they are found faster than in a list.
#' @param ... (any)
#' @noRd
with_further_arguments <- function(args, ...) {
  further <- further_defaults[match(names(further_defaults), names(args), 0L) == 0L]
  if (...length() == 0) {
    return(list2env(further, args))
  }
  given <- ...names() %or% character(...length())
  for (i in seq_len(...length())) {
    if (given[i] %in% names(further)) {
      further[given[i]] <- list(...elt(i))
    } else if (!given[i] %in% tuning_arguments) {
      refuse_unknown(given[i], c(names(args), names(further)))
    }
  }
  listed <- match("select.catlg", given)
  if (!is.na(listed)) {
    further$select.catlg <- restricting_catalogue(...elt(listed), substitute(...())[[listed]])
  }
  tuning <- setdiff(given[given %in% tuning_arguments], names(further))
  if (length(tuning) > 0) {
    note("Not needed, and ignored: ", in_words(paste0("`", tuning, "`")), " (for FrF2's search).")
  }
  list2env(further, args)
}

#' Check the arguments of [block_design()] and [fractional_design()], and make their request
#' @param args (`environment`) All arguments of both. `nlevels` is `NULL` if it was left out.
#' @noRd
read_request <- function(args) {
  deadline <- now() + check_seconds(args$max.time)
  args <- with_level_counts(args)
  criterion <- read_criterion(args)
  regular_only <- regular_arguments(args, criterion)
  orthogonal <- check_flag(args$orthogonal, "orthogonal")
  # With `orthogonal = FALSE`, a criterion only says which regular fraction to take if one fits.
  binding <- regular_only
  if (!orthogonal) binding <- binding[!names(binding) %in% c("MaxC2", "criterion")]
  factors <- read_request_factors(args, binding)
  request <- new_request(
    factors$levels, factors$types, read_estimable(args$estimable, names(factors$levels)),
    nruns = factors$nruns, resolution = check_resolution(args$resolution),
    res3 = check_flag(args$res3, "res3"), clear = check_flag(args$clear, "clear"),
    orthogonal = orthogonal, criterion = criterion, regular = args$regular,
    confound_2fis = check_flag(args$alias.block.2fis, "alias.block.2fis"),
    regular_only = regular_only, given = list(fraction = factors$fraction), deadline = deadline
  )
  request <- with_strata(request, args)
  if (length(binding) > 0 && (orthogonal || insists_on_fraction(request))) {
    check_regular_sizes(request, binding)
  }
  check_table_size(request$nruns %or% 0, length(request$nlevels))
  if (!is.null(args$select.catlg)) request$given$listed <- listed_fractions(request, args)
  if (!is.null(request$given$block_factors)) check_block_words(request)
  request$layout <- read_layout(args, request$levels, held_factors(request))
  note_idle_arguments(args, request)
  with_declared_layout(request)
}

#' The request with the strata of its formula, if it has one, in its layout
#' @noRd
with_declared_layout <- function(request) {
  if (!is.null(request$formula)) {
    request$layout[c("strata", "block_name")] <- list(request$strata, request$strata[[1]]$name)
  }
  request
}

#' Name the arguments of the layout that have nothing to act on
#' @param args (`environment`)
#' @noRd
note_idle_arguments <- function(args, request) {
  layout <- request$layout
  if (!is.null(args$center.distribute) && layout$ncenter == 0) {
    note("`center.distribute` is ignored, since `ncenter` is 0.")
  }
  if (layout$block_name != "Blocks" && is.null(args$blocks %or% args$block.size)) {
    note("`block.name` is ignored, since neither `blocks` nor `block.size` is given.")
  }
  if (layout$copies_within > 1 && !layout$repeat_only && isTRUE(args$WPs > 1)) {
    note("In a split plot `wbreps` adds whole plots, as `replications` does.")
  }
}

#' The arguments given that only a regular fraction can meet: see `regular_only` of a request
#' @param args (`environment`)
#' @param criterion (`character(1)`)
#' @noRd
regular_arguments <- function(args, criterion) {
  insists <- !is.null(args$regular) && check_flag(args$regular, "regular")
  c(
    character(),
    regular = if (insists) "`regular = TRUE`",
    generators = if (length(args$generators) > 0) "`generators`",
    design = if (!is.null(args$design)) "`design`", MaxC2 = if (args$MaxC2) "`MaxC2 = TRUE`",
    criterion = if (!is.null(args$criterion) && criterion != "aberration") "`criterion`",
    select.catlg = if (!is.null(args$select.catlg)) "`select.catlg`",
    blocks = if (are_block_words(args$blocks)) "block generators"
  )
}

#' Refuse runs or groups that no regular fraction has
#' @param binding (`character`) The arguments that ask for one.
#' @noRd
check_regular_sizes <- function(request, binding) {
  stratum <- stratum_of(request)
  if (!is.null(stratum$unequal)) {
    refuse_argument(
      "block.size", stratum$unequal, "the same for all blocks, ", since_regular(binding)
    )
  }
  sizes <- list(nruns = request$nruns, block.size = stratum$size)
  name <- if (!is.null(request$formula)) {
    "strata"
  } else if (is_split_plot(request)) {
    "WPs"
  } else {
    "blocks"
  }
  sizes[[name]] <- stratum$count
  for (name in names(sizes)[lengths(sizes) > 0]) {
    check_power(sizes[[name]], name, request$nlevels[1], 1, since_regular(binding))
  }
}
