# What both front doors do with their arguments, and the notes on how a request was met.

#' From the arguments of [block_design()] or [fractional_design()] to the design
#' @param args (`environment`) All arguments of both.
#' @noRd
plan_design <- function(args) {
  request <- if (is.null(args$estimable)) {
    read_request(args)
  } else {
    withCallingHandlers(read_request(args), fracdesign_input = function(error) refuse_squares(args))
  }
  answer <- found_answer(request)
  design <- if (is.null(request$layout$hard_costs)) {
    answer$engine$design(answer, request$layout)
  } else {
    hard_design(answer, request$layout)
  }
  notes <- c(
    if (!request$orthogonal || any(answer$copies > 1)) notes_on_runs(request, answer),
    if (length(request$regular_only) > 0) notes_on_regularity(request, answer),
    if (!is.null(answer$search) && is_split_plot(request)) describe_also_held(request, design),
    if (!request$orthogonal && is.null(answer$search)) describe_loosening(request, answer, design),
    if (request$layout$repeat_only) describe_unrepeated(answer$request, design)
  )
  for (text in notes) note(text)
  design
}

#' The answer to a request if it has a design, and else its refusal
#' @noRd
found_answer <- function(request) {
  answer <- answer_request(request)
  if (!is_found(answer)) refuse_request(answer, call_for_numbers(answer))
  if (answer$out_of_time) warn_out_of_time()
  answer
}

#' Sentences on runs that the user may not expect
#' @noRd
notes_on_runs <- function(request, answer) {
  nruns <- answer$request$nruns
  full <- prod(request$nlevels, lengths(request$given$block_factors$levels))
  open <- all(!request$orthogonal, is.null(request$nruns), !is_layered(request))
  c(
    if (!is.null(answer$fraction) && nruns > full && is.null(request$formula)) {
      paste0(
        "The full factorial has only ", counted(full, "run"), ", so ",
        if (is.null(request$nruns)) "for these groups" else paste("in", counted(nruns, "run")),
        " it is run ", whole(nruns / full), " times."
      )
    },
    if (open && !is.null(answer$words) && nruns > 4 * fewest_even_runs(request)) {
      paste0(
        "Without `nruns` you get the smallest orthogonal design. An efficient one can have as few ",
        "as ", counted(fewest_even_runs(request), "run"), ": see design_sizes()."
      )
    }
  )
}

#' A sentence if `repeat.only` does not apply to the replications, or there are none
#' @param design (`fracdesign`)
#' @noRd
describe_unrepeated <- function(request, design) {
  if (request$layout$copies > 1 && !is_split_plot(request) && length(request$strata) == 1) {
    "`repeat.only` applies to `wbreps` alone: each replication has blocks of its own."
  } else if (current_plan(design)$repeats == 1) {
    "`repeat.only` is ignored, since there are no `replications`."
  }
}

#' A sentence if the arguments for a regular fraction, or against one, had no effect
#' @noRd
notes_on_regularity <- function(request, answer) {
  arguments <- request$regular_only
  ranking <- arguments[names(arguments) %in% c("MaxC2", "criterion")]
  if (length(ranking) > 0 && is.null(answer$fraction)) {
    paste(in_words(ranking), "does not apply: the design is not from the regular fractions.")
  } else if (isFALSE(request$regular) && !is.null(answer$fraction)) {
    paste0("`regular = FALSE` has no effect, ", since_regular(arguments), ".")
  }
}

#' What an orthogonal design lacks of the request, if anything
#' @param design (`fracdesign`)
#' @noRd
describe_loosening <- function(request, answer, design) {
  met <- answer$request
  lacking <- c(
    if (request$clear && !met$clear) "the required interactions",
    if (!request$res3 && met$res3 && design_info(design)$resolution < 4) "the main effects"
  )
  if (length(lacking) > 0) {
    paste0(
      "The design is orthogonal in the main effects and the required interactions, but other ",
      "interactions may be aliased with ", in_words(lacking), ". No better one was found."
    )
  }
}

#' Which factors are constant in each whole plot although they were to vary, if any
#' @param design (`fracdesign`)
#' @noRd
describe_also_held <- function(request, design) {
  also <- setdiff(whole_plot_factors(design, current_plan(design)), held_factors(request))
  if (length(also) > 0) {
    paste0(
      "The most efficient runs also keep ", in_words(names(request$levels)[also]), " constant in ",
      "each whole plot, so the analysis tests that between whole plots. More `nruns` or fewer ",
      "`WPs` leave room to vary it."
    )
  }
}
