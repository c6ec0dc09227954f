# Budgets: what the core's exchange search is asked, and how many runs their model takes.

max_budget_runs <- 10000
max_parameters <- 500

#' What the exchange search is asked
#' @param nlevels (`integer`) By factor.
#' @param required (`matrix`) Two rows of factor positions.
#' @param groups (`numeric`) The size of each block or whole plot.
#' @param held (`integer`) If there are any such factors, the groups are whole plots.
#' @noRd
new_budget <- function(nlevels, required, groups, held = integer()) {
  list(
    nlevels = unname(nlevels), required = required, groups = groups, plot_factors = held,
    keeps_runs = FALSE, replicates = 1
  )
}

#' The budget of a request in its runs
#' @noRd
request_budget <- function(request) {
  new_budget(request$nlevels, request$required, group_sizes(request), held_factors(request))
}

#' The parameters of a model, without the mean and the blocks
#' @param model (`list`) With `nlevels` and `required`, as a request or budget has them.
#' @noRd
count_parameters <- function(model) sum(term_df(model$nlevels, model$required))

#' The model of the terms that are constant in each whole plot
#' @param model (`list`) As for `count_parameters()`.
#' @param held (`integer`) The whole-plot factors.
#' @noRd
whole_plot_model <- function(model, held) {
  required <- matrix(match(model$required, held), 2)
  within <- !is.na(colSums(required))
  list(nlevels = model$nlevels[held], required = required[, within, drop = FALSE])
}

#' The fewest whole plots that estimate the terms that are constant in each
#' @noRd
least_whole_plots <- function(request) {
  count_parameters(whole_plot_model(request, held_factors(request))) + 1
}

#' The fewest runs that estimate the model: one for each parameter, and one for each block
#' @param replicates (`numeric(1)`) Those with blocks of their own, which share the task.
#' @noRd
least_runs <- function(request, replicates = 1) {
  parameters <- count_parameters(request)
  if (is_split_plot(request)) {
    return(max(parameters + 1, least_split_plot_runs(request)))
  }
  stratum <- stratum_of(request)
  share <- ceiling(parameters / replicates)
  max(share + (stratum$count %or% ceiling(share / (stratum$size - 1))), parameters + 1)
}

#' What whole plots of even sizes ask for besides; even that may not be enough
#'
#' Each level of a whole-plot factor must by itself estimate the factors that interact with it. So
#' where its share of the whole plots has too few runs, some of them must have one more.
#' @noRd
least_split_plot_runs <- function(request) {
  count <- group_count(request)
  ends <- cbind(request$required, request$required[2:1, , drop = FALSE])
  runs <- vapply(held_factors(request), function(factor) {
    needed <- 1 + sum(request$nlevels[ends[2, ends[1, ] == factor]] - 1)
    shares <- pmax(even_sizes(count, request$nlevels[factor]), 1)
    too_small <- ceiling(needed / min(shares)) - 1
    count * too_small + sum(pmax(needed - shares * too_small, 0))
  }, 0)
  max(runs, count + 1)
}

#' The fewest runs that estimate the model and fill the groups equally
#' @param replicates (`numeric(1)`) As for `least_runs()`.
#' @noRd
fewest_even_runs <- function(request, replicates = 1) {
  least <- least_runs(request, replicates)
  stratum <- stratum_of(request)
  if (is_split_plot(request)) {
    # The factors that vary within whole plots are to be estimated there.
    least <- max(least, count_parameters(request) - least_whole_plots(request) + 1 + stratum$count)
  }
  step <- stratum$count %or% stratum$size
  step * ceiling(least / step)
}

#' Why a search of this size is past the limits; `NULL` if it is not
#' @param nruns,parameters (`numeric(1)`)
#' @noRd
exchange_limit <- function(nruns, parameters) {
  if (nruns > max_budget_runs || parameters > max_parameters) {
    paste0(
      "The design would have ", counted(nruns, "run"), " and ", counted(parameters, "parameter"),
      "; the limits of the search for efficient designs are ", whole(max_budget_runs), " and ",
      max_parameters, ". Ask for a smaller `nruns`, or for fewer factors, levels or interactions ",
      "in `estimable`."
    )
  }
}

#' Refuse a search that is too large, before any of it is made
#' @param nruns,parameters (`numeric(1)`)
#' @noRd
check_searchable <- function(nruns, parameters) {
  limit <- exchange_limit(nruns, parameters)
  if (!is.null(limit)) refuse("limit", limit)
}

#' The core's answer: the `codes` group by group or `NULL`, `proven`, `headroom` and `out_of_time`
#' @param budget (`list`) From `new_budget()`.
#' @param deadline (`numeric(1)`)
#' @param starts (`list`) Matrices of level numbers that are good tables of about this size.
#' @param glance (`logical(1)`) Only the first rounds? The full search does at least as well.
#' @noRd
exchange_runs <- function(budget, deadline, starts = list(), glance = FALSE) {
  supervise(
    "Rounds of exchange", function(control) cpp_efficient_design(budget, starts, glance, control),
    deadline
  )
}

#' The D-efficiency of a budget's runs, after its blocks
#' @param budget (`list`) From `new_budget()`.
#' @param codes (`matrix`) Group by group.
#' @noRd
budget_efficiency <- function(budget, codes) {
  blocks <- if (length(budget$plot_factors) > 0) nrow(codes) else budget$groups
  precision_of(codes, budget$nlevels, budget$required, rep(seq_along(blocks), blocks))$efficiency
}
