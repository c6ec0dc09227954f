# The one refusal of a request: what there is not, among which designs, why, and what would work.

#' Raise the error for an answer without a design
#' @param custom (`character(1)` or `NULL`) A call of custom_design() that would serve instead.
#' @noRd
refuse_request <- function(answer, custom = NULL) {
  if (!is.null(answer$message)) refuse("limit", answer$message)
  request <- answer$request
  found <- if (is.null(request$surface)) suggest(answer) else suggest_for_model(answer)
  lines <- vapply(found, describe_suggestion, "", request)
  efficient <- Find(function(one) one$sort == "efficient", found)
  refuse(
    if (answer$cause == "unequal") "input" else answer$verdict, describe_verdict(answer),
    if (answer$verdict != "undecided" && now() > request$deadline) {
      "\n`max.time` cut the search for alternatives short."
    },
    if (length(lines) > 0) {
      paste0("\nWhat would work:", paste0("\n* ", lines, collapse = ""))
    } else {
      "\nNo nearby request was found to work. Ask for fewer factors, levels or interactions."
    },
    if (isTRUE(answer$orthogonal_only)) {
      paste0(
        "\n`orthogonal = FALSE` cannot keep a `resolution` or `alias.block.2fis = FALSE`. Leave ",
        "those out, and name the interactions that matter in `estimable`."
      )
    },
    if (!is.null(custom)) {
      paste0("\nA polynomial in the numeric factors takes fewer runs:\n  ", custom)
    },
    data = list(
      custom = if (!is.null(custom)) str2lang(custom),
      cause = answer$cause, among = describe_class(answer), clash = answer$clash,
      stratum = unlist(lapply(request$strata[answer$stratum], `[[`, "name")),
      least = answer$least, efficiency = efficient$efficiency %or% NA_real_,
      alternatives = alternatives_frame(Filter(function(one) one$sort == "nearest", found)),
      suggestions = lapply(found, suggested_arguments)
    )
  )
}

#' What there is not, among which designs, and why
#' @noRd
describe_verdict <- function(answer) {
  request <- answer$request
  if (answer$cause == "unequal") {
    return(describe_unequal(request))
  }
  modelled <- !is.null(request$surface)
  what <- if (modelled) "this model" else describe_factors(request)
  what <- paste0(what, if (isTRUE(answer$runs_open)) {
    describe_open_size(answer)
  } else {
    paste(" in", describe_size(request))
  })
  if (!request$orthogonal) what <- sub(",$", "", what)
  among <- if (request$orthogonal) {
    paste(" among the", describe_class(answer))
  } else if (!modelled) {
    ", orthogonal or not"
  }
  switch(answer$verdict,
    infeasible = paste0(
      "There is no design for ", what, among, ".\n", answer$engine$explain(answer)
    ),
    undecided = paste0(
      "No design for ", what, " was found", among, ", but none is ruled out.",
      if (answer$out_of_time) " `max.time` ran out; give it more."
    ),
    limit = paste0(
      "No orthogonal design for ", what, " was found, and that is the limit. Ask for a lower ",
      "`resolution`, for fewer factors, levels or blocks, or for levels with common divisors, ",
      "such as 2, 4 and 8."
    )
  )
}

#' The class of designs that an answer is about
#' @noRd
describe_class <- function(answer) {
  request <- answer$request
  if (!is.null(request$given$listed)) {
    return("regular fractions of `select.catlg`")
  }
  among <- answer$engine$among
  if (!identical(among, engine_array()$among)) {
    return(among)
  }
  strength <- array_strength(request)
  paste0(
    among, if (strength > 2) paste(" of resolution", roman(strength + 1), "or more"),
    if (is_split_plot(request) && is.null(request$formula)) " with balanced whole plots"
  )
}

#' " in blocks of 4, in any number of runs,"
#' @noRd
describe_open_size <- function(answer) {
  request <- answer$request
  stratum <- stratum_of(request)
  groups <- if (!is.null(request$formula)) {
    paste0(" in ", deparse1(request$formula), ",")
  } else if (!is.null(stratum$size)) {
    paste0(" in blocks of ", whole(stratum$size), ",")
  } else if (stratum$count > 1) {
    paste0(" in ", counted(stratum$count, group_noun(request)), ",")
  }
  runs <- switch(answer$verdict,
    infeasible = "any number of runs", paste("up to", counted(request$nruns %or% max_runs, "run"))
  )
  paste0(groups, " in ", runs, if (!is.null(groups)) ",")
}

#' Why an orthogonal design cannot have these blocks or whole plots
#' @noRd
describe_unequal <- function(request) {
  stratum <- stratum_of(request)
  name <- if (is_split_plot(request)) "WPs" else "blocks"
  if (is.null(stratum$count) || !is.null(stratum$unequal)) name <- "block.size"
  possible <- setdiff(divisors(request$nruns), c(1, request$nruns))
  power <- length(possible) > 1 && all(possible %% possible[1] == 0)
  paste0(
    "`", name, "` must be ", if (is.null(stratum$unequal)) {
      paste0(
        "a divisor of the ", counted(request$nruns, "run"), " (",
        if (power) paste0("a power of ", possible[1], ": "),
        if (length(possible) == 0) "a prime number" else in_words(whole(possible), "or"), ")"
      )
    } else {
      "the same for all blocks"
    },
    ", since an orthogonal design has equal ", group_noun(request), "s; got ",
    describe_value(stratum$unequal %or% stratum$count %or% stratum$size), "."
  )
}

#' One line under "What would work"
#' @param found (`list`) From `suggest()`.
#' @param asked (`list`) The request that is refused.
#' @noRd
describe_suggestion <- function(found, asked) {
  request <- found$request
  paste0(
    describe_size(request),
    if (length(asked$strata) > 0 && group_count(request) == 1) " without blocks",
    if (nzchar(describe_changes(request))) paste0(", ", describe_changes(request, "with ")),
    if (found$sort == "efficient") describe_reach(found)
  )
}

#' What a suggestion changes besides the runs and the blocks; `""` if nothing
#' @param lead (`character(1)` or `NULL`) The word before what it adds.
#' @noRd
describe_changes <- function(request, lead = NULL) {
  changes <- request$changes
  paste(collapse = " and ", c(
    if (length(changes$with) > 0) paste0(lead, paste(changes$with, collapse = " and ")),
    if (length(changes$without) > 0) paste("without", in_words(changes$without, "or"))
  ))
}

#' ": a D-efficiency of 96.4% or more, but no estimate of error"
#' @param found (`list`) From `suggest()`.
#' @noRd
describe_reach <- function(found) {
  request <- found$request
  efficiency <- found$efficiency
  # Whole plots are chosen for another measure, so a longer search may lower this one.
  rough <- length(held_factors(request)) > 0 && !is.null(efficiency) &&
    !is_fully_efficient(efficiency)
  paste0(
    if (!is.null(efficiency)) {
      paste0(
        ": a D-efficiency of ", if (rough) "about ", percent(efficiency),
        if (!rough && !is_fully_efficient(efficiency)) " or more"
      )
    },
    if (!is_replicated(request$layout) && !is_layered(request)) describe_missing_error(request)
  )
}

#' ", but no estimate of error", if the model uses up a stratum
#' @noRd
describe_missing_error <- function(request) {
  count <- group_count(request)
  between <- held_parameters(request, list(held_factors(request)))
  lacking <- c(
    between > 0 && count <= between + 1,
    request$nruns <= count + held_parameters(request) - between
  )
  where <- if (between > 0 && !all(lacking)) c(" between", " within")[lacking]
  if (any(lacking)) paste0(", but no estimate of error", where, if (!is.null(where)) " whole plots")
}

#' Suggestions as the `alternatives` of a refusal
#' @param found (`list`) From `suggest()`.
#' @noRd
alternatives_frame <- function(found) {
  requests <- lapply(found, `[[`, "request")
  nruns <- vapply(requests, `[[`, 0, "nruns")
  blocks <- vapply(requests, group_count, 0)
  change <- vapply(requests, describe_changes, "")
  list2DF(list(nruns = nruns, blocks = blocks, block.size = nruns / blocks, change = change))
}

#' The arguments that a suggestion puts in the place of the call's own; `NULL` means "leave out"
#' @param found (`list`) From `suggest()`.
#' @noRd
suggested_arguments <- function(found) {
  request <- found$request
  count <- group_count(request)
  groups <- if (!is.null(request$formula)) {
    list(strata = strata_formula(request))
  } else if (is_split_plot(request)) {
    list(WPs = count)
  } else if (!"blocks" %in% names(request$regular_only)) {
    list(blocks = if (count > 1) count, block.size = stratum_of(request)$unequal)
  }
  arguments <- c(list(nruns = request$nruns), groups, request$changes$arguments)
  arguments[!duplicated(names(arguments))]
}
