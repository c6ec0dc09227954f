# The engine for the best runs for any polynomial model, in any region and strata.

# Without `nruns`, a design has so many runs to spare, for lack of fit and error.
spare_runs <- 5

# The weights of grouped runs take the square of their number in memory.
most_custom_runs <- 4096

#' The engine that exchanges settings
#' @noRd
engine_custom <- function() {
  new_engine(
    "designs of any kind", function(request) !is.null(request$surface), custom_sizes, solve_custom,
    explain_custom, custom_layout
  )
}

#' The usual number of runs, and two larger ones for strata in which that finds nothing
#' @noRd
custom_sizes <- function(request) {
  size <- stratum_of(request)$size
  if (!is.null(size)) {
    count <- ceiling((held_parameters(request) + spare_runs - 1) / (size - 1))
    return(new_sizes(size * (count + 0:2)))
  }
  count <- group_count(request)
  # Filling the groups adds runs too.
  new_sizes(fewest_stratified_runs(request, spare_runs - (count > 1)) + count * 0:2)
}

#' The best runs that are found
#' @param effort (`character(1)`) See `new_engine()`. Also `"count"`, which only counts parameters.
#' @param earlier (`NULL`) No other engine takes a model.
#' @return With a design, the setting numbers as `codes`.
#' @noRd
solve_custom <- function(request, effort = "best", earlier = NULL) {
  answer <- function(...) new_answer(engine_custom(), request, ...)
  if (request$nruns > most_custom_runs) {
    return(answer("limit", message = custom_limit(request$nruns)))
  }
  size <- stratum_of(request)$size
  counted <- if (is.null(size)) request else with_groups(request, group_count(request))
  obstacle <- strata_obstacle(counted, engine_custom())
  if (!is.null(obstacle)) {
    if (!is.null(size)) {
      obstacle$least <- held_parameters(request) + ceiling(held_parameters(request) / (size - 1))
    }
    return(replace(obstacle, "request", list(request)))
  }
  if (effort == "count") {
    return(answer("found"))
  }
  query <- c(model_query(request$surface), list(criterion = request$criterion))
  found <- exchange_in_strata(query, counted, effort != "best")
  answer(
    if (is.null(found$codes)) "undecided" else "found",
    out_of_time = found$out_of_time, codes = found$codes
  )
}

#' The message on too many runs
#' @param nruns (`numeric(1)`)
#' @noRd
custom_limit <- function(nruns) {
  paste0(
    "The design would have ", counted(nruns, "run"), "; the limit of a design for a model is ",
    whole(most_custom_runs), ". Ask for a smaller `nruns`, and run the design several times."
  )
}

#' Why no design estimates the model
#' @noRd
explain_custom <- function(answer) {
  request <- answer$request
  if (answer$any_runs) {
    return(explain_exchange(answer))
  }
  paste0(
    "The model has ", counted(model_size(request$surface), "parameter"), ". ",
    if (answer$least > model_size(request$surface)) {
      paste0("With these ", group_noun(request), "s, that")
    } else {
      "That"
    },
    " takes at least ", counted(answer$least, "run"), "."
  )
}

#' The design that an answer describes
#' @param layout (`list`) From `read_layout()`.
#' @noRd
custom_layout <- function(answer, layout) {
  request <- answer$request
  surface <- request$surface
  runs <- table_runs(matrix_columns(answer$codes), cell_numbers(request))
  runs$columns <- function(rows, templates) {
    dialled(answer$codes[rows, , drop = FALSE], dial_settings(surface))
  }
  lay_out(
    runs, request$levels, layout, held_factors(request),
    kind = "surface", types = surface$types, model = surface$model, mixture = surface$mixture,
    region = surface$region, ratio = surface$ratio,
    search = list(criterion = request$criterion, proven = FALSE)
  )
}

#' What would work in place of a request for a model, as from `suggest()`
#' @noRd
suggest_for_model <- function(answer) {
  asked <- within_seconds(answer$request, nearest_seconds)
  working <- function(requests) {
    Filter(is_found, lapply(Filter(length, requests), solve_custom, "quick"))
  }
  smaller <- working(lapply(c("interactions", "linear"), with_model, request = asked))
  found <- c(working(larger_requests(asked, answer)), utils::head(smaller, 1))
  lapply(found, replace, "sort", "nearest")
}

#' The request in the fewest runs and in the usual ones, or with more groups where those are too few
#' @noRd
larger_requests <- function(request, answer) {
  if (answer$any_runs) request <- with_room(request, answer$stratum)
  if (!is.null(stratum_of(request)$unequal)) request <- with_groups(request, group_count(request))
  filled <- function(nruns) group_count(request) * ceiling(nruns / group_count(request))
  usual <- custom_sizes(request)$runs
  sizes <- if (answer$any_runs) {
    max(usual[1], if (!isTRUE(answer$runs_open)) filled(request$nruns))
  } else {
    least <- if (is_layered(request)) filled(answer$least) else answer$least
    c(least, utils::head(usual[usual > request$nruns], 1))
  }
  lapply(unique(sizes), with_runs, request = request)
}

#' The request with enough groups in a stratum for its terms, and one more for their error
#' @param k (`integer(1)`) The stratum.
#' @noRd
with_room <- function(request, k) {
  repeat {
    budget <- strata_budget(request)
    if (budget$room[k] > budget$parameters[k]) {
      return(request)
    }
    request$strata[[k]]$count <- request$strata[[k]]$count + 1
  }
}

#' The request for the model of some word; `NULL` unless that is smaller than its own
#' @param word (`character(1)`)
#' @noRd
with_model <- function(request, word) {
  before <- request$surface
  if (word != "linear" && choose(length(before$factors), 2) > model_size(before)) {
    return(NULL)
  }
  request$surface$model <- read_powers(word, request$levels, before$mixture)
  if (model_size(request$surface) < model_size(before)) {
    with_change(request, paste0("`model = ", quoted(word), "`"), list(model = word))
  }
}
