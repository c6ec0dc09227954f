# What would work: the end of every refusal of a request, and the rows of design_sizes().

#' Raise a refusal that ends in the requests that would work
#' @param verdict (`character(1)`) The error's kind.
#' @param why (`character(1)`) The start of the message.
#' @param request (`list`) As from `read_budget_request()`.
#' @param data (`list`) Further fields of the condition.
#' @param nearest (`data.frame`) The orthogonal `alternatives`, from `alternatives_frame()`.
#' @param others (`data.frame` or `NULL`) More of them, of another sort than was asked for.
#' @noRd
refuse_with_options <- function(verdict, why, request, data = list(),
                                nearest = alternatives_frame(), others = NULL) {
  # Whoever has a fallback reads none of this, and the options are most of a refusal's work.
  if (isTRUE(request$has_fallback)) refuse(verdict, "There is no orthogonal design.")
  lines <- c(describe_alternatives(others, request), describe_alternatives(nearest, request))
  efficient <- if (allows_efficient(request) || length(lines) == 0) efficient_alternative(request)
  lines <- c(lines, efficient$line)
  refuse(
    verdict, why,
    if (verdict != "undecided" && now() > request$deadline) {
      "\n`max.time` cut the search for alternatives short."
    },
    if (length(lines) > 0) {
      paste0("\nWhat would work:", paste0("\n* ", lines, collapse = ""))
    } else {
      "\nNo nearby request was found to work. Ask for fewer factors, levels or interactions."
    },
    if (isFALSE(request$orthogonal) && !allows_efficient(request)) {
      paste0(
        "\n`orthogonal = FALSE` cannot keep a `resolution` or `alias.block.2fis = FALSE`. Leave ",
        "those out, and name the interactions that matter in `estimable`."
      )
    },
    data = c(data, list(alternatives = nearest, efficiency = efficient$efficiency %or% NA_real_))
  )
}

#' A line for each
#' @inheritParams refuse_with_options
#' @noRd
describe_alternatives <- function(nearest, request) {
  if (length(nearest$nruns) == 0) {
    return(NULL)
  }
  grouped <- !is.null(request$plots %or% request$block_size) || isTRUE(request$blocks > 1)
  sizes <- Map(even_sizes, nearest$nruns, nearest$blocks)
  paste0(
    vapply(sizes, describe_sizes, "", request),
    ifelse(grouped & nearest$blocks == 1, " without blocks", ""),
    ifelse(nzchar(nearest$change), paste0(", with ", nearest$change), "")
  )
}

#' "32 runs in 6 blocks of 6 and 5"
#' @param sizes (`numeric`) Of the blocks or whole plots.
#' @inheritParams refuse_with_options
#' @noRd
describe_sizes <- function(sizes, request) {
  noun <- if (is.null(request$plots)) "block" else "whole plot"
  groups <- paste0(" in ", counted(length(sizes), noun), " of ", in_words(whole(unique(sizes))))
  paste0(counted(sum(sizes), "run"), if (length(sizes) > 1) groups)
}

#' What `orthogonal = FALSE` gives in the runs asked for, or in the fewest that are enough
#' @inheritParams refuse_with_options
#' @return `NULL` if it gives nothing; else its `line`, and its `efficiency` if that is quickly had.
#' @noRd
efficient_alternative <- function(request) {
  without <- c(
    if (isTRUE(request$given)) "the fraction given", if (request$resolution > 3) "`resolution`",
    if (!request$confound_2fis) "`alias.block.2fis`", request$regular_only
  )
  request[c("resolution", "confound_2fis")] <- list(3L, TRUE)
  if (!is.null(request$plots)) request$plots <- max(request$plots, least_plots(request))
  nruns <- request$nruns %or% fewest_even_runs(request)
  if (nruns < least_runs(request)) {
    nruns <- if (is.null(request$plots)) least_runs(request) else fewest_even_runs(request)
  }
  parameters <- count_parameters(request)
  quick <- nruns <= 1000 && nruns * parameters^2 <= 2e7
  efficiency <- if (quick) reached_efficiency(request, nruns)
  # Counting settles that blocks can be filled, but not whole plots.
  if (is.null(efficiency) && !(is.null(request$plots) && is_searchable(nruns, parameters))) {
    return(NULL)
  }
  sizes <- group_sizes(request, nruns)
  list(efficiency = efficiency, line = paste0(
    describe_sizes(sizes, request), ", with `orthogonal = FALSE`",
    if (length(without) > 0) paste0(" and without ", in_words(without, "or")),
    if (!is.null(efficiency)) paste0(": ", describe_reach(efficiency, request)),
    if (!isTRUE(request$replicated)) describe_missing_error(request, sizes)
  ))
}

#' ", but no estimate of error", if the model uses up a stratum
#' @inheritParams describe_sizes
#' @noRd
describe_missing_error <- function(request, sizes) {
  between <- if (is.null(request$plots)) 0 else least_plots(request) - 1
  lacking <- c(
    between > 0 && length(sizes) <= between + 1,
    sum(sizes) <= length(sizes) + count_parameters(request) - between
  )
  where <- if (between > 0 && !all(lacking)) c(" between", " within")[lacking]
  if (any(lacking)) paste0(", but no estimate of error", where, if (!is.null(where)) " whole plots")
}

#' "a D-efficiency of 96.4% or more"
#' @param efficiency (`numeric(1)`)
#' @inheritParams refuse_with_options
#' @noRd
describe_reach <- function(efficiency, request) {
  # Whole plots are chosen for another measure, so a longer search may lower this one.
  paste0(
    "a D-efficiency of ", if (!is.null(request$plots)) "about ", percent(efficiency),
    if (is.null(request$plots) && !is_fully_efficient(efficiency)) " or more"
  )
}

#' The efficiency that `orthogonal = FALSE` reaches at least; `NULL` if there is no time to look
#' @inheritParams efficient_option
#' @noRd
reached_efficiency <- function(request, nruns) {
  deadline <- request$deadline
  blocks <- length(group_sizes(request, nruns))
  regular <- is.null(request$plots) && is.null(request$sizes) && nruns %% blocks == 0 &&
    is_fraction_size(request, nruns, blocks) &&
    fraction_answer(loosest(request), nruns, blocks, "any", deadline)$verdict == "found"
  if (regular) 1 else if (now() < deadline) efficient_option(request, nruns, deadline)$efficiency
}

#' A quick look at what `orthogonal = FALSE` gives; it will be at least as efficient
#' @inheritParams refuse_with_options
#' @param nruns (`numeric(1)`) Enough for the model.
#' @param deadline (`numeric(1)`)
#' @return A list of the `codes`, each run's `block`, and the `efficiency`; `NULL` if none is found.
#' @noRd
efficient_option <- function(request, nruns, deadline = Inf) {
  budget <- request_budget(request, nruns)
  codes <- if (is.null(request$plots) && all(budget$groups == budget$groups[1])) {
    even <- replace(loosest(request), c("blocks", "block_size"), list(length(budget$groups), NULL))
    found <- find_array(even, nruns, "quick", deadline)
    if (found$verdict == "found") array_codes(found)
  }
  codes <- codes %or% exchange_runs(budget, deadline, glance = TRUE)$codes
  if (!is.null(codes)) {
    block <- rep(seq_along(budget$groups), budget$groups)
    list(codes = codes, block = block, efficiency = budget_efficiency(budget, codes))
  }
}

#' Refuse blocks or whole plots that cannot be equal, as an orthogonal design's are
#' @inheritParams refuse_with_options
#' @inheritParams refuse_argument
#' @noRd
refuse_uneven <- function(request, name, value, ...) {
  why <- paste0("`", name, "` must be ", paste0(...), "; got ", describe_value(value), ".")
  # Bad input is to be refused at once, and arrays of more runs take seconds to confirm.
  nearest <- if (request$nruns <= max_budget_runs) orthogonal_alternatives(request)
  refuse_with_options("input", why, request, nearest = nearest %or% alternatives_frame())
}
