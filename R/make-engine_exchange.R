# The engine for the most efficient runs in any budget. It also gives orthogonal split plots a
# second chance, after the arrays.

#' The engine that exchanges levels and runs
#' @noRd
engine_exchange <- function() {
  new_engine(
    "designs of any kind", takes_exchange, exchange_sizes, solve_exchange, explain_exchange,
    exchange_design
  )
}

#' Is the request for an efficient design, or for a split plot that need not be regular?
#' @noRd
takes_exchange <- function(request) {
  if (!request$orthogonal) {
    return(is.null(request$surface))
  }
  is_split_plot(request) && takes_array(request)
}

#' The one size that a request gets: the fewest runs that fill its groups equally
#'
#' A split plot gets enough for orthogonal main effects, if such a size is quickly found.
#' @noRd
exchange_sizes <- function(request) {
  if (is_layered(request)) {
    return(new_sizes(fewest_stratified_runs(request)))
  }
  crossed <- if (is_split_plot(request)) fewest_crossed_runs(request)
  new_sizes(crossed %or% fewest_even_runs(request, own_replicates(request)))
}

#' The replicates that have blocks of their own, and so need not confound the same effects
#' @noRd
own_replicates <- function(request) {
  blocked <- length(request$strata) == 1 && !is_split_plot(request)
  if (blocked) request$layout$copies %or% 1 else 1
}

#' The most efficient runs
#' @param effort (`character(1)`) See `new_engine()`. Also `"count"`, which only counts parameters.
#' @param earlier (`list` or `NULL`) The answer of the orthogonal engines.
#' @return With a design, `codes` by factor, each run's `group`, the `efficiency`, and the plan's
#'   `search`.
#' @noRd
solve_exchange <- function(request, effort = "best", earlier = NULL) {
  if (request$orthogonal) {
    return(if (effort == "best") exchange_split_plot(request, earlier))
  }
  if (is_layered(request)) {
    return(solve_stratified(request, effort))
  }
  replicates <- if (effort == "best") own_replicates(request) else 1
  given <- request$given$fraction
  if (!is.null(given)) given <- do.call(cbind, fraction_codes(given))
  exchange_obstacle(request, replicates, given) %or% if (effort == "count") {
    # Each run of a block but its first can raise the rank. In whole plots that need not be so.
    new_answer(engine_exchange(), request, if (is_split_plot(request)) "undecided" else "found")
  } else {
    exchanged(request, effort, replicates, given)
  }
}

#' The answer to a request that counting settles, or `NULL`
#' @param replicates (`numeric(1)`) From `own_replicates()`.
#' @param given (`matrix` or `NULL`) The runs, if they are fixed.
#' @noRd
exchange_obstacle <- function(request, replicates = 1, given = NULL) {
  refuted <- function(...) new_answer(engine_exchange(), request, "infeasible", ...)
  parameters <- count_parameters(request)
  least <- least_runs(request, replicates)
  limit <- exchange_limit(request$nruns * replicates, parameters)
  if (is_split_plot(request) && group_count(request) < least_whole_plots(request)) {
    refuted("parameters", any_runs = TRUE, least = least_whole_plots(request))
  } else if (request$nruns < least) {
    refuted("parameters", least = least)
  } else if (!is.null(limit)) {
    new_answer(engine_exchange(), request, "limit", message = limit)
  } else if (!is.null(given)) {
    rank <- precision_of(given, request$nlevels, request$required, rep(1L, nrow(given)))$rank
    if (rank < parameters) refuted("fraction")
  }
}

#' The answer of the search itself
#' @param effort (`character(1)`)
#' @param replicates (`numeric(1)`) How often the runs are made, in blocks that may differ.
#' @param given (`matrix` or `NULL`) The runs, if they are fixed.
#' @noRd
exchanged <- function(request, effort = "best", replicates = 1, given = NULL) {
  budget <- request_budget(request)
  starts <- if (!is.null(given)) {
    list(given)
  } else if (replicates > 1) {
    replicate_starts(request)
  } else if (effort == "best") {
    array_starts(request)
  }
  if (!is.null(given) || replicates > 1) {
    budget[c("groups", "keeps_runs", "replicates")] <-
      list(rep(budget$groups, replicates), TRUE, replicates)
  }
  found <- if (!budget$keeps_runs || length(starts) > 0) {
    exchange_runs(budget, request$deadline, as.list(starts), glance = effort != "best")
  }
  if (is.null(found$codes)) {
    late <- now() > request$deadline
    return(new_answer(engine_exchange(), request, "undecided", out_of_time = late))
  }
  efficiency <- budget_efficiency(budget, found$codes)
  search <- list(exchanged = TRUE, proven = found$proven)
  # Rounded up, and so coarsely that no platform's rounding shows.
  bound <- ceiling(1000 * found$headroom * efficiency - 1e-6) / 1000
  if (!found$proven && !is_split_plot(request)) search$bound <- bound
  new_answer(
    engine_exchange(), request, "found",
    out_of_time = found$out_of_time, codes = matrix_columns(found$codes), search = search,
    group = rep(seq_along(budget$groups), budget$groups), efficiency = efficiency,
    replicates = replicates
  )
}

#' What one replicate may hold: the best runs without blocks, and with them if they can stand alone
#' @noRd
replicate_starts <- function(request) {
  # The replicates together get at least half of the time.
  request$deadline <- (now() + request$deadline) / 2
  alone <- if (request$nruns >= least_runs(request)) list(request)
  answers <- Filter(is_found, lapply(c(alone, list(ungrouped(request))), exchanged))
  lapply(answers, function(answer) do.call(cbind, answer$codes))
}

#' The exchange's design for an orthogonal split plot, if it is one; else `NULL`
#'
#' It is judged as an array if each whole plot is balanced. If only all runs together are
#' orthogonal, it serves where there is no such array.
#' @param earlier (`list`) The answer of the orthogonal engines.
#' @noRd
exchange_split_plot <- function(request, earlier) {
  hopeless <- earlier$cause %in% c("unequal", "whole_plots", "limit") ||
    !is.null(exchange_obstacle(request)) ||
    (!is_found(earlier) && ask_for_array(ungrouped(request), "quick")$verdict == "infeasible")
  if (hopeless) {
    return(NULL)
  }
  key <- paste("exchange", request$nruns, group_count(request))
  answer <- request$memory[[key]] <- request$memory[[key]] %or% exchanged(request)
  if (!is_found(answer) || !is_fully_efficient(answer$efficiency)) {
    return(NULL)
  }
  array <- ask_for_array(request, "quick", answer)
  if (identical(array$codes, answer$codes)) {
    if (identical(array$words, earlier$words)) array$proven <- array$proven | earlier$proven
    return(replace(array, "exchanged", TRUE))
  }
  overall <- if (!is_found(earlier) && is.null(request$formula)) {
    ask_for_array(ungrouped(request), "quick", answer)
  }
  if (identical(overall$codes, answer$codes)) replace(answer, "request", list(request))
}

#' Why no design at all estimates the model
#' @noRd
explain_exchange <- function(answer) {
  request <- answer$request
  if (answer$cause == "fraction") {
    return(paste(
      "In the fraction given, terms of the model are aliased with each other. Leave out",
      "`generators` or `design`, or add runs to it by augment_design()."
    ))
  }
  if (answer$any_runs && !is.null(request$formula)) {
    answer$stratum <- answer$stratum %or% 1
    return(describe_stratum_fault(answer, paste(
      "are too few for the", counted(answer$least - 1, "parameter"),
      "of the terms that are constant in each"
    )))
  }
  if (answer$any_runs) {
    return(paste0(
      "The terms that are constant in each whole plot have ",
      counted(answer$least - 1, "parameter"), ". With the mean, `WPs` must be at least ",
      answer$least, "."
    ))
  }
  beside <- if (group_count(request, answer$least) > 1) "the blocks" else "the mean"
  replicates <- own_replicates(request)
  paste0(
    "The main effects", if (ncol(request$required) > 0) " and the required interactions", " have ",
    counted(count_parameters(request), "parameter"), ". With ",
    if (is_layered(request)) {
      "these strata"
    } else if (is_split_plot(request)) {
      "these whole plots"
    } else {
      beside
    }, ", that takes at least ",
    counted(answer$least, "run"),
    if (replicates > 1) paste(" in each of", replicates, "replicates"), "."
  )
}

#' The design that an answer describes
#' @param layout (`list`) From `read_layout()`.
#' @noRd
exchange_design <- function(answer, layout) {
  request <- answer$request
  layout$copies <- layout$copies / answer$replicates
  lay_out(
    table_runs(answer$codes, answer$group, answer$replicates), request$levels, layout,
    held_factors(request),
    kind = "efficient", types = request$types, required = request$required, search = answer$search
  )
}
