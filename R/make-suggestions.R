# The requests near a refused one that have a design. Each is solved as the front door would.

# The seconds that a look for requests of the same class may take, and for those of a wider class.
nearest_seconds <- 5
wider_seconds <- 2

# A look in one direction ends after so many sizes; more would be too far off to help.
most_looks <- 20

# The efficiency of `orthogonal = FALSE` is searched for up to these runs, and runs times parameters
# squared. There, a glance takes about a second.
glance_limits <- c(runs = 1000, work = 2e7)

#' The requests that work, as their answers
#' @return Each has a `sort`: `"wider"`, an array in place of a regular fraction; `"nearest"`; or
#'   `"efficient"`. Its request has the `changes` that it makes to the call.
#' @noRd
suggest <- function(answer) {
  asked <- answer$request
  if (isTRUE(answer$runs_open)) asked <- with_runs(asked, NULL)
  request <- replace(asked, "orthogonal", TRUE)
  if (!asked$orthogonal && is.null(asked$given$fraction) && !suits_fraction(request)) {
    request <- any_array(request)
  }
  # Bad input is to be refused at once, and arrays of more runs take seconds to confirm.
  looks <- answer$verdict != "limit" &&
    (answer$cause != "unequal" || asked$nruns <= max_budget_runs)
  regular <- suits_fraction(request) && !takes_array(request)
  as_sort <- function(answers, sort) lapply(answers[lengths(answers) > 0], replace, "sort", sort)
  nearest <- if (looks) nearest_requests(within_seconds(request, nearest_seconds), answer, regular)
  wider <- if (looks && regular) wider_requests(within_seconds(request, wider_seconds), answer)
  found <- c(as_sort(wider, "wider"), as_sort(nearest, "nearest"))
  keys <- vapply(found, function(one) {
    paste(describe_size(one$request), one$request$changes$with[1])
  }, "")
  # The demands that only an orthogonal design can meet are given up as a last resort.
  kept_size <- vapply(found, function(one) keeps_size(one$request, asked), NA)
  strict <- asked$resolution > 3 || !asked$confound_2fis
  efficient <- if (!(strict && any(kept_size))) efficient_request(asked)
  c(found[!duplicated(keys)], as_sort(list(efficient), "efficient"))
}

#' Has a suggestion the runs and groups that were asked for, as far as any were?
#' @param asked (`list`) The refused request.
#' @noRd
keeps_size <- function(request, asked) {
  is.null(asked$nruns) ||
    (request$nruns == asked$nruns && group_count(request) == group_count(asked))
}

#' The request with a deadline that is no further off than this
#' @param seconds (`numeric(1)`)
#' @noRd
within_seconds <- function(request, seconds) {
  replace(request, "deadline", min(request$deadline, now() + seconds))
}

#' The request with a change to the call, in words and as arguments
#' @param with,without (`character`) What the call gains and loses, as a message quotes it.
#' @param arguments (`list`) The same by argument; `NULL` for one that goes.
#' @noRd
with_change <- function(request, with = NULL, arguments = list(), without = NULL) {
  old <- request$changes
  replace(request, "changes", list(list(
    with = c(old$with, with), without = c(old$without, without),
    arguments = c(old$arguments, arguments)
  )))
}

#' The answer in the first of some sizes that quickly has a design, or `NULL`
#' @param sizes (`numeric` or `NULL`) By default its own runs, or else all from the fewest.
#' @noRd
first_solved <- function(request, sizes = request$nruns %or% request_sizes(request)$runs) {
  answer <- walk_sizes(request, sizes, "quick")
  if (is_found(answer)) answer
}

#' The answer to the first of some requests that has a design, or `NULL`
#' @param values (`numeric`) One for each request.
#' @param solve (`function`) Of a value: an answer with a design, or `NULL`.
#' @noRd
first_working <- function(values, solve) {
  for (value in utils::head(values, most_looks)) {
    answer <- solve(value)
    if (!is.null(answer)) {
      return(answer)
    }
  }
}

#' The nearest requests of the same class: in other runs, in other groups, or with less demanded
#' @param answer (`list`) The one that is refused.
#' @param regular (`logical(1)`) Is it for a regular fraction? Then fewer runs and smaller blocks
#'   cannot help.
#' @noRd
nearest_requests <- function(request, answer, regular) {
  relaxed <- lapply(relaxed_requests(request), first_solved)
  if (!is.null(request$formula) && is.null(request$given$fraction)) {
    return(c(in_other_strata(request, answer, regular), relaxed))
  }
  worded <- "blocks" %in% names(request$regular_only)
  if (!is.null(request$given$fraction %or% request$given$listed)) {
    free <- without_fraction(request)
    sizes <- request_sizes(free)$runs
    return(c(
      relaxed,
      if (!worded && !is.null(request$nruns) && is.null(request$formula)) {
        in_other_groups(request, answer, regular)
      },
      if (!worded) list(first_solved(free, sizes[sizes >= request$nruns %or% 0]))
    ))
  }
  resized <- if (!is.null(request$nruns)) {
    c(
      in_other_runs(request, answer, regular),
      if (!worded) in_other_groups(request, answer, regular)
    )
  }
  if (all(lengths(resized) == 0) && !worded) resized <- in_other_runs_and_groups(request, regular)
  c(resized, relaxed)
}

#' The nearest requests in more runs, and with another count for one stratum
#'
#' The stratum at fault is changed if one is known. Its count is tried in the same runs, and else in
#' the fewest that work.
#' @param answer (`list`) The one that is refused.
#' @param regular (`logical(1)`) Is it for a regular fraction?
#' @noRd
in_other_strata <- function(request, answer, regular) {
  nruns <- request$nruns %or% 0
  in_runs <- function(other, least, most = Inf) {
    sizes <- if (regular) request_sizes(other)$runs else array_sizes(other, max_runs)$runs
    first_solved(other, utils::head(sizes[sizes >= least & sizes <= most], most_looks))
  }
  recounted <- function(k, more, most) {
    count <- request$strata[[k]]$count
    counts <- if (regular) request$nlevels[1]^(1:20) else seq(2, 4 * count)
    first_working(if (more) counts[counts > count] else rev(counts[counts < count]), function(own) {
      request$strata[[k]]$count <- own
      if (group_count(request) <= min(most, max_runs)) {
        in_runs(request, if (is.finite(most)) nruns else 0, most)
      }
    })
  }
  at_fault <- if (isTRUE(answer$stratum > 0)) answer$stratum else seq_along(request$strata)
  if (answer$cause %in% c("factors", "fraction")) at_fault <- NULL
  with_counts <- function(most) {
    unlist(
      lapply(at_fault, function(k) lapply(c(FALSE, TRUE), recounted, k = k, most = most)),
      recursive = FALSE
    )
  }
  found <- c(
    if (nruns > 0 && !answer$any_runs) list(in_runs(request, nruns + 1)),
    if (nruns > 0) with_counts(nruns)
  )
  if (any(lengths(found) > 0)) found else with_counts(Inf)
}

#' The request with the package's choice in the place of the fraction given
#' @noRd
without_fraction <- function(request) {
  fixing <- intersect(names(request$regular_only), c("generators", "design", "select.catlg"))
  request$regular_only <- request$regular_only[!names(request$regular_only) %in% fixing]
  request$given <- list()
  with_change(request, "a fraction of the package's choice", factor_arguments(request, fixing))
}

#' The arguments that state the factors, once those that implied them are gone
#' @param gone (`character`) The arguments that go.
#' @noRd
factor_arguments <- function(request, gone) {
  c(
    stats::setNames(vector("list", length(gone)), gone),
    if (any(gone %in% c("generators", "design"))) list(factor.names = request$levels)
  )
}

#' The nearest numbers of runs that work, in blocks of the same size and in as many groups
#' @param answer (`list`) The one that is refused.
#' @param regular (`logical(1)`)
#' @noRd
in_other_runs <- function(request, answer, regular) {
  nruns <- request$nruns
  count <- stratum_of(request)$count
  keeps_size <- isTRUE(count > 1) && !is_split_plot(request) && has_equal_groups(request) &&
    !"blocks" %in% names(request$regular_only) && answer$cause != "colouring"
  forms <- c(
    if (keeps_size) list(with_groups(request, size = nruns / count)),
    if (!answer$any_runs) list(if (is.null(count)) request else with_groups(request, count))
  )
  unlist(recursive = FALSE, lapply(forms, function(form) {
    sizes <- request_sizes(form)$runs
    # The sizes end where a design is sure, which may lie below the runs asked for.
    if (!regular) sizes <- array_sizes(form, max_runs)$runs
    list(
      if (!regular) first_solved(form, utils::head(rev(sizes[sizes < nruns]), most_looks)),
      first_solved(form, sizes[sizes > nruns])
    )
  }))
}

#' The nearest numbers of blocks or whole plots that work in the same runs
#' @param answer (`list`) The one that is refused.
#' @param regular (`logical(1)`)
#' @noRd
in_other_groups <- function(request, answer, regular) {
  count <- group_count(request)
  if (count == 1 || answer$cause %in% c("factors", "fraction")) {
    return(NULL)
  }
  counts <- divisors(request$nruns)
  plots <- is_split_plot(request)
  step <- if (regular && plots) request$nlevels[1] else group_multiple(request)
  counts <- counts[(request$nruns / counts) %% step == 0 & counts > plots]
  solve <- function(count) first_solved(regrouped(request, count))
  fewer <- if (!all(regular, answer$any_runs, plots)) rev(counts[counts < count])
  # If one block of regular fractions does not work, no number does; that saves a scan for each.
  if (all(regular, !plots, answer$cause != "blocking") && is.null(solve(1))) fewer <- NULL
  more <- if (!regular || plots) counts[counts > count]
  list(first_working(fewer, solve), first_working(more, solve))
}

#' The request in another number of groups. For whole plots the suggestion names the argument.
#' @param count (`numeric(1)`)
#' @noRd
regrouped <- function(request, count) {
  other <- with_groups(request, count)
  if (is_split_plot(request)) with_change(other, paste0("`WPs = ", count, "`")) else other
}

#' The fewest runs in the nearest block sizes, or in more whole plots, where none suit those asked
#' @param regular (`logical(1)`)
#' @noRd
in_other_runs_and_groups <- function(request, regular) {
  stratum <- stratum_of(request)
  least <- if (regular) request$nruns %or% 0 else 0
  solve <- function(other, above) {
    sizes <- request_sizes(other)$runs
    first_solved(other, utils::head(sizes[sizes > above & sizes >= least], most_looks))
  }
  powers <- request$nlevels[1]^seq_len(most_looks)
  if (is_split_plot(request)) {
    halves <- split_plot_halves(request)
    counts <- if (regular) powers else array_sizes(halves$whole_plots, max_budget_runs)$runs
    counts <- counts[counts > stratum$count]
    return(list(first_working(counts, function(count) solve(regrouped(request, count), 0))))
  }
  size <- stratum$size %or% if (stratum$count > 1) request$nruns / stratum$count
  if (length(size) == 0) {
    return(NULL)
  }
  step <- group_multiple(request)
  sizes <- if (regular) powers else step * (size %/% step + 0:2)
  in_blocks_of <- function(size) solve(with_groups(request, size = size), size)
  list(
    if (!regular) first_working(sizes[sizes > 0 & sizes < size], in_blocks_of),
    first_working(sizes[sizes > size], in_blocks_of)
  )
}

#' The request with one of its demands loosened
#' @noRd
relaxed_requests <- function(request) {
  relaxed <- function(field, value, argument, why = NULL) {
    text <- paste0("`", argument, " = ", value, "`", why)
    list(with_change(replace(request, field, value), text, `names<-`(list(value), argument)))
  }
  required <- ncol(request$required) > 0
  # No fraction has a finite resolution above its basic factors and one more.
  reachable <- !isTRUE(request$resolution > log2(request$nruns %or% Inf) + 2)
  c(
    if (!request$confound_2fis) relaxed("confound_2fis", TRUE, "alias.block.2fis"),
    if (required && request$resolution == 3 && !request$res3) {
      relaxed("res3", TRUE, "res3", ", which lets interactions alias main effects")
    },
    if (required && request$clear) {
      relaxed("clear", FALSE, "clear", ", if all other interactions are negligible")
    },
    if (request$resolution > 3 && reachable) {
      relaxed("resolution", request$resolution - 1L, "resolution")
    }
  )
}

#' The request without the arguments that need a regular fraction; `NULL` if they name the factors
#' @param with (`character(1)`) What the suggestion adds, in words.
#' @param arguments (`list`) The same as arguments.
#' @param kept (`character`) Arguments that can stay.
#' @noRd
widened <- function(request, with, arguments, kept = character()) {
  if (length(request$given$block_factors$gone) > 0) {
    return(NULL)
  }
  gone <- request$regular_only[!names(request$regular_only) %in% kept]
  arguments <- c(arguments, factor_arguments(request, names(gone)))
  with_change(any_array(request), with, arguments, unname(gone))
}

#' An orthogonal array in the runs of a regular request, or in fewer than the next fraction has
#' @param answer (`list`) The one that is refused.
#' @noRd
wider_requests <- function(request, answer) {
  nruns <- request$nruns
  array <- widened(request, "`regular = FALSE`", list(regular = FALSE), "regular")
  given <- request$given$fraction %or% request$given$listed
  if (any(is.null(array), !is.null(given), nruns > 2048)) {
    return(NULL)
  }
  if (is.null(nruns)) {
    return(list(first_solved(array, utils::head(array_sizes(array)$runs, most_looks))))
  }
  if (all(length(array$strata) > 0, !is_split_plot(array), is.null(array$formula))) {
    array <- with_groups(array, size = nruns / group_count(array))
  }
  sizes <- array_sizes(array, if (nruns > 256) nruns else nruns * request$nlevels[1] - 1)$runs
  # With required interactions a look takes 5 ms, and one in fifty succeeds. So the least promising
  # are left out: in the same groups if not even they are at fault, and past the next size.
  required <- ncol(request$required) > 0
  hopeless <- answer$cause %in% c("colouring", if (length(array$strata) > 0) "fraction")
  same <- if (nruns %in% sizes && !hopeless) solve_array(array, "quick", answer)
  if (is_found(same)) {
    return(list(same))
  }
  # Other numbers of runs are enough to get an array, unless an argument insists on a fraction.
  if (length(request$regular_only) == 0) array$changes <- NULL
  list(first_solved(array, utils::head(sizes[sizes > nruns], if (required) 1 else 4)))
}

#' What `orthogonal = FALSE` gives in the runs asked for, or in the fewest that are enough
#' @return An answer with the `efficiency`, if that is quickly had; `NULL` if there is none.
#' @noRd
efficient_request <- function(request) {
  strict <- c(resolution = "`resolution`", alias.block.2fis = "`alias.block.2fis`")
  strict <- strict[c(request$resolution > 3, !request$confound_2fis)]
  kept <- if (!request$orthogonal) c("MaxC2", "criterion")
  other <- widened(request, "`orthogonal = FALSE`", list(orthogonal = FALSE), kept)
  if (is.null(other)) {
    return(NULL)
  }
  other <- with_change(other, NULL, factor_arguments(other, names(strict)), unname(strict))
  other[c("orthogonal", "resolution", "confound_2fis", "regular")] <- list(FALSE, 3L, TRUE, NULL)
  other <- with_enough_runs(other)
  work <- c(other$nruns, other$nruns * count_parameters(other)^2)
  answer <- if (all(work <= glance_limits) && now() < other$deadline) {
    found <- answer_request(other, "quick")
    found[c("request", "efficiency")] <- list(other, found$efficiency %or% 1)
    found
  }
  if (!is_found(answer)) answer <- solve_exchange(other, "count")
  if (is_found(answer)) answer
}

#' The request with the runs and whole plots that its model takes, where it has fewer
#' @noRd
with_enough_runs <- function(request) {
  if (is_layered(request)) {
    return(with_runs(request, max(request$nruns, fewest_stratified_runs(request))))
  }
  if (is_split_plot(request) && group_count(request) < least_whole_plots(request)) {
    request$strata[[1]]$count <- least_whole_plots(request)
  }
  if (isTRUE(request$nruns >= least_runs(request))) {
    return(request)
  }
  even <- is.null(request$nruns) || is_split_plot(request)
  if (!is.null(stratum_of(request)$unequal)) request <- with_groups(request, group_count(request))
  with_runs(request, if (even) fewest_even_runs(request) else least_runs(request))
}
