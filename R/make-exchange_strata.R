# The most efficient runs in several strata, by the exchange for any model.

#' Each stratum's groups in the standard order of the runs
#' @noRd
stratum_groups <- function(request) {
  labels <- cell_labels_of(request$strata)[cell_numbers(request), , drop = FALSE]
  lapply(seq_along(request$strata), function(k) {
    group_numbers(matrix_columns(labels[, c(request$strata[[k]]$within, k), drop = FALSE]))
  })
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
    parameters = vapply(holds, function(held) count_parameters(whole_plot_model(request, held)), 0),
    room = vapply(seq_along(holds), function(k) {
      max(groups[[k]]) - rank(intersect(request$strata[[k]]$within, which(fixed)))
    }, 0),
    fixed = rank(fixed), all = rank(TRUE)
  )
}

#' The fewest runs in which all terms that vary within the strata can be estimated there
#' @noRd
fewest_stratified_runs <- function(request) {
  budget <- strata_budget(request)
  varying <- unique(unlist(lapply(constant_factors(request$strata), function(held) {
    ends <- matrix(request$required %in% held, 2)
    c(held, length(request$nlevels) + which(colSums(ends) == 2))
  })))
  df <- term_df(request$nlevels, request$required)
  least <- max(budget$fixed + sum(df), budget$all + sum(df) - sum(df[varying]))
  group_count(request) * ceiling(least / group_count(request))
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
  budget <- strata_budget(request)
  crowded <- which(budget$parameters > budget$room)[1]
  least <- budget$fixed + count_parameters(request)
  if (!is.na(crowded)) {
    return(answer(
      "infeasible", "parameters",
      any_runs = TRUE, stratum = crowded, least = budget$parameters[crowded] + 1
    ))
  }
  if (request$nruns < least) {
    return(answer("infeasible", "parameters", least = least))
  }
  found <- if (effort != "count") exchange_in_strata(request, effort != "best")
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

#' The core's answer for the main effects and the required interactions
#' @param glance (`logical(1)`) Only the first rounds?
#' @noRd
exchange_in_strata <- function(request, glance) {
  nfactors <- length(request$nlevels)
  terms <- cbind(diag(nfactors), apply(request$required, 2, tabulate, nfactors))
  query <- list(
    factors = lapply(request$nlevels, function(count) list(nlevels = count)),
    terms = `storage.mode<-`(terms, "integer"), intercept = TRUE, nruns = request$nruns,
    criterion = "D",
    groupings = Map(function(group, stratum, constant) {
      list(group = group, ratio = if (length(constant) > 0) 1 else Inf, holds = stratum$holds)
    }, stratum_groups(request), request$strata, constant_factors(request$strata))
  )
  supervise("Rounds of exchange", deadline = request$deadline, function(control) {
    cpp_custom_design(query, list(), glance, control)
  })
}
