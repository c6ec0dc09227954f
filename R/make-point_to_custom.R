# Refusals of the front door that custom_design() would meet, with the call to paste.

#' The value of some code, without its notes; `NULL` if it is refused
#' @param code (any)
#' @noRd
unless_refused <- function(code) {
  tryCatch(suppressMessages(code), fracdesign_error = function(error) NULL)
}

#' The call for a request whose numeric factors have too few runs for all their levels; or `NULL`
#' @noRd
call_for_numbers <- function(answer) {
  request <- answer$request
  curved <- request$types == "numeric" & request$nlevels > 2
  if (!is.null(request$surface) || !any(curved) || isTRUE(answer$runs_open) ||
        request$nruns >= least_runs(request)) {
    return(NULL)
  }
  linear <- request_powers(request)
  squares <- sorted_powers(cbind(linear, 2 * diag(length(curved))[, curved, drop = FALSE]))
  smaller <- any(request$nlevels[curved] > 3) || any(curved[request$required])
  custom_call(request, squares) %or% custom_call(request, sorted_powers(linear)) %or%
    if (smaller) custom_call(with_runs(request, NULL), squares)
}

#' The text of the call of custom_design() for a request and a model; `NULL` if counting refutes it
#' @param powers (`matrix`)
#' @noRd
custom_call <- function(request, powers) {
  levels <- Map(function(own, type) {
    if (type == "numeric") as.vector(level_numbers(own)) else level_labels(own)
  }, request$levels, request$types)
  unless_refused({
    model <- powers_word(powers, levels) %or% powers_formula(powers, names(levels))
    given <- list(nruns = request$nruns, factor.names = levels, model = model)
    given <- Filter(length, c(given, group_arguments(request)))
    custom <- read_custom_request(c(given, ratio = 1, randomize = FALSE, max.time = Inf))
    if (is_found(answer_request(custom, "count"))) {
      deparse1(as.call(c(quote(custom_design), given)), control = "niceNames")
    }
  })
}

#' A request's strata as the arguments of custom_design()
#' @noRd
group_arguments <- function(request) {
  stratum <- stratum_of(request)
  if (!is.null(request$formula)) {
    return(list(strata = strata_formula(request)))
  }
  if (is_split_plot(request)) {
    names <- names(request$levels)
    held <- lapply(names[stratum$holds], as.name)
    plots <- c(as.name(unused_name("WholePlot", names)), stratum$count, held)
    return(list(strata = stats::as.formula(call("~", as.call(plots)), globalenv())))
  }
  list(
    blocks = if (isTRUE(stratum$count > 1)) stratum$count,
    block.size = stratum$unequal %or% stratum$size
  )
}
