# The exchange for any model in any strata: what a request asks of it, and what counting settles.

#' Each stratum's groups in the standard order of the runs
#' @noRd
stratum_groups <- function(request) {
  lapply(seq_along(request$strata), function(k) {
    labels <- cell_labels_of(request$strata)[cell_numbers(request), , drop = FALSE]
    group_numbers(matrix_columns(labels[, c(request$strata[[k]]$within, k), drop = FALSE]))
  })
}

#' A request's model as powers: its surface's, or the main effects and the required interactions
#' @noRd
request_powers <- function(request) {
  count <- length(request$nlevels)
  request$surface$model %or%
    `storage.mode<-`(cbind(diag(count), apply(request$required, 2, tabulate, count)), "integer")
}

#' The parameters, without the mean, of the terms that are constant in the groups of some stratum
#' @param holds (`list`) For each stratum, its constant factors. By default all terms count.
#' @noRd
held_parameters <- function(request, holds = list(seq_along(request$nlevels))) {
  powers <- request_powers(request)
  widths <- if (is.null(request$surface)) {
    term_df(request$nlevels, request$required)
  } else {
    power_widths(powers, request$levels)
  }
  parts <- request$surface$mixture$factors
  # All parts of a mixture but one fix that one too.
  holds <- lapply(holds, function(held) c(held, if (sum(!parts %in% held) == 1) parts))
  constant <- lapply(holds, function(held) {
    colSums(powers[!seq_len(nrow(powers)) %in% held, , drop = FALSE]) == 0
  })
  # A mixture's linear terms hold the mean.
  has_mean <- length(parts) > 0 && any(vapply(holds, function(held) all(parts %in% held), NA))
  sum(widths[Reduce(`|`, constant, FALSE)]) - has_mean
}

#' What a model takes of some strata
#' @return For each stratum: the `parameters` of the terms that are constant in its groups, and the
#'   `room` for them there, which is its groups less those of the fixed strata above it. And the
#'   parameters that the `fixed` strata take, and `all` of them.
#' @noRd
strata_budget <- function(request) {
  holds <- constant_factors(request$strata)
  groups <- stratum_groups(with_runs(request, group_count(request)))
  fixed <- lengths(holds) == 0
  rank <- function(which) group_rank(new_grouping(groups[which], group_count(request)))
  list(
    parameters = vapply(holds, function(held) held_parameters(request, list(held)), 0),
    room = vapply(seq_along(holds), function(k) {
      max(groups[[k]]) - rank(intersect(request$strata[[k]]$within, which(fixed)))
    }, 0),
    fixed = rank(fixed), all = rank(rep(TRUE, length(holds)))
  )
}

#' The fewest runs in which all terms that vary within the strata can be estimated there
#' @param spare (`numeric(1)`) The runs to have beyond those, half of them within the strata.
#' @noRd
fewest_stratified_runs <- function(request, spare = 0) {
  budget <- strata_budget(request)
  parameters <- held_parameters(request)
  varying <- parameters - held_parameters(request, constant_factors(request$strata))
  least <- max(budget$fixed + parameters + spare, budget$all + varying + spare / 2)
  group_count(request) * ceiling(least / group_count(request))
}

#' The answer to a request that counting refutes, or `NULL`
#' @param engine (`list`) The one that answers.
#' @noRd
strata_obstacle <- function(request, engine) {
  budget <- strata_budget(request)
  crowded <- which(budget$parameters > budget$room)[1]
  least <- budget$fixed + held_parameters(request)
  if (!is.na(crowded)) {
    new_answer(
      engine, request, "infeasible", "parameters",
      any_runs = TRUE, stratum = crowded, least = budget$parameters[crowded] + 1
    )
  } else if (request$nruns < least) {
    new_answer(engine, request, "infeasible", "parameters", least = least)
  }
}

#' The most efficient runs, if each random stratum varies as much as the runs
#' @param effort (`character(1)`) As for `solve_exchange()`.
#' @noRd
solve_stratified <- function(request, effort) {
  answer <- function(...) new_answer(engine_exchange(), request, ...)
  limit <- exchange_limit(request$nruns, count_parameters(request))
  if (!is.null(limit)) {
    return(answer("limit", message = limit))
  }
  obstacle <- strata_obstacle(request, engine_exchange())
  if (!is.null(obstacle)) {
    return(obstacle)
  }
  query <- list(
    factors = lapply(request$nlevels, function(count) list(nlevels = count)),
    terms = request_powers(request), intercept = TRUE, criterion = "D"
  )
  found <- if (effort != "count") exchange_in_strata(query, request, effort != "best")
  if (is.null(found$codes)) {
    return(answer("undecided", out_of_time = isTRUE(found$out_of_time)))
  }
  fixed <- stratum_groups(request)[lengths(constant_factors(request$strata)) == 0]
  efficiency <- precision_of(
    found$codes, request$nlevels, request$required, new_grouping(fixed, request$nruns)
  )$efficiency
  answer(
    "found",
    out_of_time = found$out_of_time, codes = matrix_columns(found$codes), replicates = 1,
    group = cell_numbers(request), efficiency = efficiency,
    search = list(
      exchanged = TRUE,
      proven = length(held_factors(request)) == 0 && is_fully_efficient(efficiency)
    )
  )
}

#' The core's answer to a query in a request's runs and strata
#' @param query (`list`) The factors, terms, region and criterion.
#' @param glance (`logical(1)`) Only the first rounds?
#' @noRd
exchange_in_strata <- function(query, request, glance) {
  random <- lengths(constant_factors(request$strata)) > 0
  names <- vapply(request$strata[random], `[[`, "", "name")
  ratios <- replace(rep(Inf, length(random)), random, stratum_ratios(request$surface$ratio, names))
  query$nruns <- request$nruns
  query$groupings <- Map(function(group, stratum, ratio) {
    list(group = group, ratio = ratio, holds = stratum$holds)
  }, stratum_groups(request), request$strata, ratios)
  exchange_terms(query, request$deadline, glance)
}

#' The core's answer, as from `cpp_custom_design()`
#' @param query (`list`) A whole one.
#' @param deadline (`numeric(1)`)
#' @param glance (`logical(1)`)
#' @noRd
exchange_terms <- function(query, deadline, glance = FALSE) {
  supervise("Rounds of exchange", deadline = deadline, function(control) {
    cpp_custom_design(query, list(), glance, control)
  })
}
