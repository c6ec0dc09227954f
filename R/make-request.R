# The request: all that is asked of a design, in one form that every engine reads.

#' A request for a design
#' @param levels (`list`) Each factor's levels, by name.
#' @param types (`character`) By factor; see `factor_types()`.
#' @param required (`matrix`) The interactions that matter, as two rows of factor positions.
#' @param strata (`list`) The groupings of the runs, each from `new_stratum()`.
#' @param nruns (`numeric(1)` or `NULL`) `NULL` asks for the fewest.
#' @param resolution (`integer(1)`) The least accepted.
#' @param res3,clear,orthogonal (`logical(1)`) As in [block_design()].
#' @param confound_2fis (`logical(1)`) May interactions that are not required be lost to blocks?
#' @param criterion (`character(1)`) One of `criteria`.
#' @param regular (`logical(1)` or `NULL`) As in [block_design()].
#' @param regular_only (`character`) The arguments that only a regular fraction can meet: as
#'   messages quote them, under their own names.
#' @param given (`list`) What the user fixed: a `fraction`, or the `listed` ones to choose from;
#'   block generators as `words`; and the `block_factors` that gave way to the blocks.
#' @param layout (`list` or `NULL`) From `read_layout()`.
#' @param deadline (`numeric(1)`) For all searches, on the scale of `now()`.
#' @return These, with `nlevels` by factor and a `memory` of the searches that were made for it.
#' @noRd
new_request <- function(levels, types = factor_types(levels), required = matrix(0L, 2, 0),
                        strata = list(), nruns = NULL, resolution = 3L, res3 = FALSE, clear = TRUE,
                        orthogonal = TRUE, confound_2fis = TRUE, criterion = "aberration",
                        regular = NULL, regular_only = character(), given = list(), layout = NULL,
                        deadline = Inf) {
  list(
    strata = strata, nlevels = lengths(levels, use.names = FALSE), nruns = nruns,
    orthogonal = orthogonal, required = required, given = given, regular_only = regular_only,
    regular = regular, levels = levels, types = types, resolution = resolution, res3 = res3,
    clear = clear || ncol(required) == 0, confound_2fis = confound_2fis, criterion = criterion,
    layout = layout, deadline = deadline, memory = new.env(hash = FALSE, parent = emptyenv())
  )
}

#' One grouping of the runs: blocks, or whole plots if it holds factors
#' @param count,size (`numeric(1)` or `NULL`) The number of groups, or else the runs in each.
#' @param holds (`integer`) The positions of the factors that are constant in each group.
#' @param unequal (`numeric` or `NULL`) The runs of each group, if the user's sizes differ.
#' @noRd
new_stratum <- function(count = NULL, size = NULL, holds = integer(), unequal = NULL) {
  list(count = count, size = size, holds = holds, unequal = unequal)
}

single_block <- new_stratum(1)

#' A request's stratum; without one, all runs are a single block
#' @noRd
stratum_of <- function(request) {
  if (length(request$strata) > 0) request$strata[[1]] else single_block
}

#' The factors that whole plots hold; none unless the request is for a split plot
#' @noRd
held_factors <- function(request) {
  if (length(request$strata) > 0) request$strata[[1]]$holds else integer()
}

#' Does the request have whole plots?
#' @noRd
is_split_plot <- function(request) length(request$strata) > 0 && length(request$strata[[1]]$holds) > 0

#' The number of blocks or whole plots. None has more runs than the size that was asked for.
#' @param nruns (`numeric(1)`)
#' @noRd
group_count <- function(request, nruns = request$nruns) {
  if (length(request$strata) == 0) {
    return(1)
  }
  stratum <- request$strata[[1]]
  if (is.null(stratum$count)) ceiling(nruns / stratum$size) else stratum$count
}

#' The runs of each block or whole plot
#' @noRd
group_sizes <- function(request) {
  stratum_of(request)$unequal %or% even_sizes(request$nruns, group_count(request))
}

#' Sizes that differ by at most one run, the larger first
#' @param nruns,count (`numeric(1)`) The runs, and their groups.
#' @noRd
even_sizes <- function(nruns, count) nruns %/% count + (seq_len(count) <= nruns %% count)

#' Do the runs fill equal groups of the number or size that was asked for?
#' @noRd
has_equal_groups <- function(request) {
  stratum <- stratum_of(request)
  is.null(stratum$unequal) && request$nruns %% (stratum$count %or% stratum$size) == 0
}

#' The request in so many runs
#' @param nruns (`numeric(1)` or `NULL`)
#' @noRd
with_runs <- function(request, nruns) `[<-`(request, "nruns", list(nruns))

#' The request with another number or size of its blocks or whole plots
#' @param count,size (`numeric(1)` or `NULL`) One of the two.
#' @noRd
with_groups <- function(request, count = NULL, size = NULL) {
  stratum <- new_stratum(count, size, held_factors(request))
  `[<-`(request, "strata", list(if (isTRUE(count == 1)) list() else list(stratum)))
}

#' The request without any stratum
#' @noRd
ungrouped <- function(request) `[<-`(request, "strata", list(list()))

#' The request with its interactions only orthogonal to the model's other terms
#'
#' That is all that an efficiency of 1 takes.
#' @noRd
loosest <- function(request) {
  `[<-`(request, c("res3", "clear"), list(TRUE, ncol(request$required) == 0))
}

#' The request for any orthogonal array, without the arguments that need a regular fraction
#' @noRd
any_array <- function(request) {
  fields <- c("regular", "regular_only", "criterion", "given")
  `[<-`(request, fields, list(FALSE, character(), "aberration", list()))
}

#' The strength asked for. Required interactions ask for resolution IV, unless `res3`.
#' @noRd
array_strength <- function(request) {
  max(request$resolution - 1L, if (ncol(request$required) > 0 && !request$res3) 3L)
}

#' Do the arguments leave no room for other designs than regular fractions, even non-orthogonal?
#'
#' A criterion only ranks regular fractions, and fixed runs can still be put into any blocks.
#' @noRd
insists_on_fraction <- function(request) {
  any(names(request$regular_only) %in% c("regular", "blocks", "select.catlg")) ||
    (!is.null(request$given$fraction) && is_split_plot(request))
}

#' May the design be other than orthogonal? Only orthogonal ones keep a resolution or spare 2fis.
#' @noRd
allows_efficient <- function(request) {
  !request$orthogonal && request$resolution == 3 && request$confound_2fis &&
    !insists_on_fraction(request)
}

#' What the user calls a group of runs in this request
#' @noRd
group_noun <- function(request) if (is_split_plot(request)) "whole plot" else "block"

#' The end of a message on what only a regular fraction can meet
#' @param binding (`character`) The arguments that ask for one.
#' @noRd
since_regular <- function(binding) {
  paste("since with", in_words(binding), "the design must be a regular fraction")
}
