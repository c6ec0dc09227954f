# The nearest requests that work, for a refusal to name.

#' The nearest requests that do work, each confirmed by a search within the request's time
#' @param request (`list`) One without an answer, with its sizes.
#' @param verdict (`character(1)`) Why it has none.
#' @return A data frame of `nruns`, `blocks`, `block.size` and any other `change`.
#' @noRd
nearest_requests <- function(request, verdict) {
  request$criterion <- "any"
  request$deadline <- look_deadline(request)
  found <- lapply(relaxed_requests(request), function(other) {
    first_working(c(list(other), if (isTRUE(request$runs_open)) more_runs(other)))
  })
  if (is.null(request$given)) {
    found <- c(nearest_sizes(request, verdict), found)
  } else {
    found <- c(found, list(first_working(larger_blocks(request))))
    request[c("given", "change")] <- list(NULL, "a fraction of the package's choice")
    found <- c(found, list(first_working(c(list(request), more_runs(request)))))
  }
  request_frame(Filter(Negate(is.null), found))
}

#' When a refusal's look for one sort of alternative must end
#' @param request (`list`) With the `deadline` that its `max.time` sets.
#' @param seconds (`numeric(1)`) The most that this look is worth.
#' @noRd
look_deadline <- function(request, seconds = 5) min(request$deadline, now() + seconds)

#' The first of some requests that has a design, or `NULL`
#' @param requests (`list`) With their sizes and `deadline`.
#' @noRd
first_working <- function(requests) {
  for (request in requests) {
    if (is_past_resolution_limit(request)) break
    answer <- answer_at_size(request, request$deadline)
    if (answer$verdict == "found") {
      return(request)
    }
    if (answer$out_of_time) break
  }
  NULL
}

#' The nearest other numbers of runs and of blocks that work; `NULL` where one kind has none
#' @inheritParams nearest_requests
#' @noRd
nearest_sizes <- function(request, verdict) {
  split_plot <- length(request$whole_plot) > 0
  # No block size helps unless the largest does, which saves a scan for each of the others.
  blocks_matter <- verdict == "blocking" || (!verdict %in% c("fraction", "plots") &&
    !is.null(first_working(utils::tail(larger_blocks(request), 1))))
  as_many_blocks <- !split_plot && isTRUE(request$block_words > 0)
  sizes <- list(
    if (!verdict %in% c("colouring", "plots")) first_working(more_runs(request)),
    if (as_many_blocks) first_working(more_runs(request, same_size = FALSE)),
    if (blocks_matter) first_working(larger_blocks(request)),
    if (split_plot && !verdict %in% c("factors", "fraction")) first_working(more_plots(request))
  )
  if (any(lengths(sizes) > 0)) {
    return(sizes)
  }
  list(first_working(if (split_plot) more_plots_and_runs(request) else more_of_both(request)))
}

#' The split plot in more whole plots, of fewer runs each
#' @inheritParams nearest_requests
#' @noRd
more_plots <- function(request) {
  lapply(rev(seq_len(request$block_dimension - 1)), function(dimension) {
    request$change <- paste0("`WPs = ", request$nlevels^(request$nbasic - dimension), "`")
    sized(request, request$nbasic, dimension)
  })
}

#' The split plot in more runs and more whole plots, by number of runs
#' @inheritParams nearest_requests
#' @noRd
more_plots_and_runs <- function(request) {
  unlist(lapply(more_runs(request), more_plots), recursive = FALSE)
}

#' The request with more runs, in blocks of the same size or in as many blocks or whole plots
#' @inheritParams nearest_requests
#' @param same_size (`logical(1)`) Do blocks keep their size?
#' @noRd
more_runs <- function(request, same_size = TRUE) {
  words <- request$nbasic - request$block_dimension
  same_size <- same_size && words > 0 && length(request$whole_plot) == 0
  lapply(setdiff(seq_len(most_nbasic(request)), seq_len(request$nbasic)), function(nbasic) {
    sized(request, nbasic, if (same_size) request$block_dimension else nbasic - words)
  })
}

#' The request with larger blocks
#' @inheritParams nearest_requests
#' @noRd
larger_blocks <- function(request) {
  most <- request$nbasic - ceiling(log(sum(request$whole_plot) + 1, request$nlevels))
  dimensions <- setdiff(seq_len(most), seq_len(request$block_dimension))
  lapply(dimensions, function(dimension) sized(request, request$nbasic, dimension))
}

#' The request in the smallest larger blocks that can work, by number of runs
#' @inheritParams nearest_requests
#' @noRd
more_of_both <- function(request) {
  for (dimension in setdiff(seq_len(most_nbasic(request)), seq_len(request$block_dimension))) {
    larger <- sized(request, max(request$nbasic, dimension + 1L), dimension)
    if (larger$nbasic > most_nbasic(request)) break
    # Colouring is checked first, so it needs no time to search.
    if (answer_at_size(replace(larger, "memory", list(NULL)), now())$verdict != "colouring") {
      return(c(list(larger), more_runs(larger)))
    }
  }
  list()
}

#' The request with one of its switches loosened
#' @inheritParams nearest_requests
#' @noRd
relaxed_requests <- function(request) {
  with_change <- function(text, ...) {
    list(replace(request, c("change", ...names()), list(text, ...)))
  }
  c(
    if (!request$confound_2fis) with_change("`alias.block.2fis = TRUE`", confound_2fis = TRUE),
    if (request$resolution == 3 && !request$res3 && ncol(request$required) > 0) {
      with_change("`res3 = TRUE`, which lets interactions alias main effects", res3 = TRUE)
    },
    if (request$clear && ncol(request$required) > 0) {
      with_change("`clear = FALSE`, if all other interactions are negligible", clear = FALSE)
    },
    if (request$resolution > 3 && request$resolution <= request$nbasic + 2) {
      lower <- request$resolution - 1L
      with_change(paste0("`resolution = ", lower, "`"), resolution = lower)
    }
  )
}

#' The requests as the `alternatives` of a refusal
#' @param requests (`list`) Requests with their sizes.
#' @noRd
request_frame <- function(requests) {
  nruns <- vapply(requests, function(request) request$nlevels^request$nbasic, 0)
  size <- vapply(requests, function(request) request$nlevels^request$block_dimension, 0)
  change <- vapply(requests, function(request) request$change %or% "", "")
  alternatives_frame(nruns, nruns / size, change)
}

#' Requests that work, as the `alternatives` of a refusal
#' @param nruns,blocks (`numeric`)
#' @param change (`character`) What else must change, or `""`.
#' @noRd
alternatives_frame <- function(nruns = numeric(), blocks = numeric(), change = character()) {
  columns <- list(nruns = nruns, blocks = blocks, block.size = nruns / blocks, change = change)
  list2DF(lapply(columns, `[`, !duplicated(paste(nruns, blocks, change))))
}
