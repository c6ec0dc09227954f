# The nearest requests that have an orthogonal array, for a refusal to name.

#' The nearest requests that do work, each confirmed by a search
#' @inheritParams refuse_array
#' @noRd
nearest_arrays <- function(answer) {
  request <- answer$request
  nruns <- answer$nruns
  deadline <- look_deadline(request)
  first <- function(other, sizes) buildable_arrays(other, sizes, 1, deadline)
  in_blocks <- function(blocks) replace(request, c("blocks", "block_size"), list(blocks, NULL))
  first_blocked <- function(counts) {
    Find(length, lapply(utils::head(counts, 4), function(count) first(in_blocks(count), nruns)))
  }
  sizes <- array_sizes(request)
  counts <- if (answer$blocks > 1 && nruns %% block_multiple(request) == 0) {
    divisors(nruns / block_multiple(request))
  }
  nearest <- array_alternatives(c(
    first(
      request, utils::head(rev(sizes[sizes < nruns]), 20)
    ), first(request, sizes[sizes > nruns]),
    first_blocked(
      rev(counts[counts < answer$blocks])
    ), first_blocked(counts[counts > answer$blocks]),
    unlist(lapply(relaxed_requests(c(request, nbasic = Inf)), first, nruns), recursive = FALSE)
  ))
  # No number of runs makes up for a block size that does not suit the levels.
  if (length(sizes) > 0) nearest else rbind(nearest, in_other_blocks(request))
}

#' The fewest runs in the nearest block sizes that can work
#' @inheritParams refuse_any_size
#' @noRd
in_other_blocks <- function(request) {
  deadline <- look_deadline(request)
  step <- block_multiple(request)
  sizes <- setdiff(
    step * ((request$block_size %or% Inf) %/% step + 0:2), c(0, Inf, request$block_size)
  )
  array_alternatives(unlist(recursive = FALSE, lapply(utils::head(sizes, 2), function(size) {
    request$block_size <- size
    runs <- array_sizes(request)
    buildable_arrays(request, utils::head(runs[runs > size], 40), 1, deadline)
  })))
}

#' Answers as the `alternatives` of a refusal
#' @param answers (`list`) From `find_array()`.
#' @noRd
array_alternatives <- function(answers) {
  nruns <- vapply(answers, `[[`, 0, "nruns")
  blocks <- vapply(answers, `[[`, 0, "blocks")
  change <- vapply(answers, function(answer) answer$request$change %or% "", "")
  alternatives_frame(nruns, blocks, change)
}

#' An orthogonal array with the runs of a regular request, or with fewer than the next fraction
#' @param request (`list`) From `as_budget_request()`.
#' @noRd
next_array <- function(request) {
  nruns <- request$nruns
  if (!is.null(request$plots) || request$given || nruns > 2048) {
    return(NULL)
  }
  deadline <- look_deadline(request, 2)
  obstacles <- setdiff(request$regular_only, "`regular = TRUE`")
  irregular <- c(request, change = paste0(
    "`regular = FALSE`", if (length(obstacles) > 0) paste(" and without", in_words(obstacles, "or"))
  ))
  # Other numbers of runs are enough to get an array, unless an argument insists on a fraction.
  if (length(request$regular_only) > 0) request <- irregular
  # In blocks, looking at the same size would repeat the search that has just failed.
  same <- if (is.null(request$block_size)) buildable_arrays(irregular, nruns, 1, deadline)
  sizes <- if (length(same) == 0 && nruns <= 256) {
    array_sizes(request, nruns * request$nlevels[1] - 1)
  }
  larger <- buildable_arrays(request, utils::head(sizes[sizes > nruns], 4), 1, deadline)
  array_alternatives(c(same, larger))
}

#' The nearest orthogonal designs to a request whose groups may have any sizes
#' @inheritParams refuse_with_options
#' @noRd
orthogonal_alternatives <- function(request) {
  if (is.null(request$plots)) {
    blocks <- length(group_sizes(request, request$nruns))
    return(nearest_arrays(list(request = request, nruns = request$nruns, blocks = blocks)))
  }
  # Only main effects are known to be orthogonal without a search.
  counts <- if (array_strength(request) == 2 && ncol(request$required) == 0) {
    array_sizes(plot_halves(request)$plots, 1024)
  }
  for (count in utils::head(counts[counts >= request$plots], 3)) {
    nruns <- fewest_crossed_runs(replace(request, "plots", count), look_deadline(request, 2))
    if (!is.null(nruns)) {
      return(alternatives_frame(nruns, count, ""))
    }
  }
  alternatives_frame()
}
