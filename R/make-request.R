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
#' @return These, with `nlevels` by factor and a `memory` of the searches that were made for it. If
#'   the user gave `strata`, it also gets the right side of that `formula`. One for a model
#'   gets its `surface`, and its `criterion` is I, D or A.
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
#' @param name (`character(1)` or `NULL`) As `strata` calls it.
#' @param within (`integer`) The positions of all strata that it is nested in. Its `count` is for
#'   each of their groups.
#' @noRd
new_stratum <- function(count = NULL, size = NULL, holds = integer(), unequal = NULL, name = NULL,
                        within = integer()) {
  list(count = count, size = size, holds = holds, unequal = unequal, name = name, within = within)
}

single_block <- new_stratum(1)

#' A request's strata as one: the cells in which all meet. Without any, all runs are a single block.
#' @noRd
stratum_of <- function(request) {
  strata <- request$strata
  if (length(strata) <= 1) {
    return(if (length(strata) == 1) strata[[1]] else single_block)
  }
  new_stratum(prod(vapply(strata, `[[`, 0, "count")), holds = unlist(lapply(strata, `[[`, "holds")))
}

#' The factors that any stratum holds
#' @noRd
held_factors <- function(request) stratum_of(request)$holds

#' For each stratum, the factors that it or one above it holds
#' @param strata (`list`) From `new_stratum()`.
#' @noRd
constant_factors <- function(strata) {
  lapply(strata, function(own) {
    sort(c(own$holds, unlist(lapply(strata[own$within], `[[`, "holds"))))
  })
}

#' Does the request have just one stratum, of whole plots?
#' @noRd
is_split_plot <- function(request) {
  length(request$strata) == 1 && length(request$strata[[1]]$holds) > 0
}

#' Does the request have several strata?
#' @noRd
is_layered <- function(request) length(request$strata) > 1

#' Does a regular fraction need the search for any strata?
#'
#' The search for `WPs` lets a required interaction fall among the whole plots. `strata` does not.
#' @noRd
needs_strata_search <- function(request) {
  !is.null(request$formula) && (is_layered(request) || (is_split_plot(request) &&
    any(colSums(matrix(request$required %in% held_factors(request), 2)) == 0)))
}

#' The number of blocks, whole plots or cells. None has more runs than the size that was asked for.
#' @param nruns (`numeric(1)`)
#' @noRd
group_count <- function(request, nruns = request$nruns) {
  stratum <- stratum_of(request)
  if (is.null(stratum$count)) ceiling(nruns / stratum$size) else stratum$count
}

#' Each run's block, whole plot or cell, in standard order
#' @noRd
cell_numbers <- function(request) rep(seq_len(group_count(request)), group_sizes(request))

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
ungrouped <- function(request) `[<-`(request, c("strata", "formula"), list(list(), NULL))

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
    (!is.null(request$given$fraction) && (is_split_plot(request) || is_layered(request)))
}

#' May the design be other than orthogonal? Only orthogonal ones keep a resolution or spare 2fis.
#' @noRd
allows_efficient <- function(request) {
  !request$orthogonal && request$resolution == 3 && request$confound_2fis &&
    !insists_on_fraction(request)
}

#' What the user calls a group of runs in this request
#' @noRd
group_noun <- function(request) {
  if (!is.null(request$formula)) "group" else if (is_split_plot(request)) "whole plot" else "block"
}

#' The end of a message on what only a regular fraction can meet
#' @param binding (`character`) The arguments that ask for one.
#' @noRd
since_regular <- function(binding) {
  paste("since with", in_words(binding), "the design must be a regular fraction")
}
