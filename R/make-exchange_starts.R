# Orthogonal arrays near a budget, from which the exchange search sets out.

#' The nearest arrays with fewer and with more runs, as matrices of level numbers
#' @noRd
array_starts <- function(request) {
  request <- replace(loosest(any_array(request)), "orthogonal", TRUE)
  if (is_split_plot(request)) {
    return(crossed_starts(request))
  }
  nruns <- request$nruns
  request <- ungrouped(request)
  # An array that is further off would need too many runs added or dropped to be a good start.
  reach <- max(4, nruns %/% 8)
  sizes <- array_sizes(request, nruns + reach)$runs
  nearest <- function(sizes) {
    for (size in utils::head(sizes, 3)) {
      answer <- if (now() <= request$deadline) solve_array(with_runs(request, size), "quick")
      if (is_found(answer)) {
        return(list(least_aliased_start(answer)))
      }
    }
  }
  c(nearest(rev(sizes[sizes <= nruns & sizes >= nruns - reach])), nearest(sizes[sizes > nruns]))
}

#' The runs of an array, or of the best regular fraction of its size if the catalogues have that
#'
#' Of an array's many equally efficient extensions, those of the least aliased one win ties.
#' @noRd
least_aliased_start <- function(answer) {
  request <- answer$request
  if (suits_fraction(request) && request$nruns <= min(128, prod(request$nlevels))) {
    best <- solve_array(request)
    if (is_found(best)) answer <- best
  }
  array_codes(answer)
}

#' The runs of an array group by group, as a matrix
#' @noRd
array_codes <- function(answer) do.call(cbind, answer$codes)[order(answer$group), , drop = FALSE]

#' The two halves of an orthogonal split plot, as requests for arrays of main effects
#'
#' One is for the `whole_plots`. The other, for the `runs`, has them as its blocks, and so is
#' orthogonal to the first.
#' @noRd
split_plot_halves <- function(request) {
  held <- held_factors(request)
  half <- function(factors, ...) {
    new_request(
      request$levels[factors], request$types[factors], ...,
      resolution = request$resolution, deadline = request$deadline
    )
  }
  count <- group_count(request)
  list(
    whole_plots = half(held, nruns = count),
    runs = half(-held, strata = list(new_stratum(count)), nruns = request$nruns)
  )
}

#' A split plot whose main effects are orthogonal, in a list; an empty list if none is found
#' @noRd
crossed_starts <- function(request) {
  halves <- lapply(split_plot_halves(request), solve_array, "quick")
  if (!all(vapply(halves, is_found, NA))) {
    return(list())
  }
  held <- held_factors(request)
  codes <- matrix(0L, request$nruns, length(request$nlevels))
  codes[, held] <- array_codes(halves$whole_plots)[sort(halves$runs$group), ]
  codes[, -held] <- array_codes(halves$runs)
  list(codes)
}

#' The fewest runs of such a split plot among the first dozen sizes, or `NULL`
#' @noRd
fewest_crossed_runs <- function(request) {
  sizes <- array_sizes(split_plot_halves(request)$runs, max_budget_runs)$runs
  sizes <- utils::head(sizes[sizes >= fewest_even_runs(request)], 12)
  Find(function(nruns) length(crossed_starts(with_runs(request, nruns))) > 0, sizes)
}
