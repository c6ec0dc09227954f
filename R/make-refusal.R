# Why a request has no regular fraction, in words.

#' Say why a request has no answer, and what would work
#' @param answer (`list`) From the core, without a design.
#' @noRd
refuse_request <- function(answer) {
  request <- answer$request
  request$memory <- new_memory(answer)
  general <- as_budget_request(request)
  # Whoever has a fallback reads no alternatives.
  looks <- !isTRUE(request$has_fallback)
  nearest <- if (looks) nearest_requests(request, answer$verdict)
  others <- if (looks && !is.null(general$nruns)) next_array(general)
  cause <- if (answer$verdict == "plots") "blocking" else answer$verdict
  refuse_with_options(
    if (cause == "undecided") "undecided" else "infeasible",
    describe_cause(answer, has_array = any(others$nruns == general$nruns)), general,
    list(cause = cause, clash = names(request$levels)[answer$clash]), nearest, others
  )
}

#' "7 factors in 32 runs, in 8 blocks of 4"
#' @param request (`list`) With its sizes.
#' @noRd
describe_size <- function(request) {
  size <- request$nlevels^request$block_dimension
  nruns <- request$nlevels^request$nbasic
  paste0(
    counted(request$nfactors, "factor"), " in ", counted(nruns, "run"),
    if (size < nruns) {
      paste0(", in ", counted(nruns / size, group_name(request)), " of ", whole(size))
    }
  )
}

#' "7 factors in blocks of 4, in any number of runs"
#' @inheritParams describe_size
#' @noRd
describe_open_size <- function(request) {
  groups <- if (is.null(request$block_words)) {
    paste(" in blocks of", whole(request$nlevels^request$block_dimension))
  } else if (request$block_words > 0) {
    paste(" in", counted(request$nlevels^request$block_words, group_name(request)))
  }
  paste0(counted(request$nfactors, "factor"), groups, ", in any number of runs")
}

#' What the user calls a group of runs in this request
#' @inheritParams describe_size
#' @noRd
group_name <- function(request) if (length(request$whole_plot) > 0) "whole plot" else "block"

#' What the user calls one way to form those groups
#' @inheritParams describe_size
#' @noRd
grouping_name <- function(request) if (length(request$whole_plot) > 0) "split" else "blocking"

#' The causes are those of Groemping (2021, Section 4.4), and too many factors
#' @inheritParams refuse_request
#' @param has_array (`logical(1)`) Has the size an orthogonal array of another kind?
#' @noRd
describe_cause <- function(answer, has_array) {
  request <- answer$request
  size <- describe_size(request)
  if (answer$verdict == "undecided") {
    why <- if (answer$out_of_time) "`max.time` ran out; give it more." else "The search gave up."
    return(paste0("No design was found for ", size, ", but none is ruled out. ", why))
  }
  if (isTRUE(request$runs_open)) size <- describe_open_size(request)
  at_least <- if (answer$resolution > 3) {
    paste0(" of resolution ", roman(answer$resolution), " or more")
  }
  why <- if (answer$verdict == "colouring") {
    describe_clash(request, answer$clash)
  } else if (answer$verdict == "plots" || lacks_plots(request)) {
    describe_too_few_plots(request, at_least)
  } else if (is.null(request$given)) {
    describe_catalogue_cause(answer$verdict, request, at_least)
  } else {
    describe_given_cause(answer$verdict, request, answer$resolution)
  }
  paste0("There is no design for ", size, if (has_array) " among the regular fractions", ".\n", why)
}

#' Is it a full factorial with more whole-plot settings than whole plots?
#' @inheritParams describe_size
#' @noRd
lacks_plots <- function(request) {
  request$nbasic == request$nfactors &&
    sum(request$whole_plot) > request$nbasic - request$block_dimension
}

#' Why the whole-plot factors need more whole plots
#' @inheritParams describe_catalogue_cause
#' @noRd
describe_too_few_plots <- function(request, at_least) {
  factors <- counted(sum(request$whole_plot), "whole-plot factor")
  plots <- counted(request$nlevels^(request$nbasic - request$block_dimension), "whole plot")
  if (lacks_plots(request)) {
    settings <- whole(request$nlevels^sum(request$whole_plot))
    return(paste0(
      "A full factorial runs all ", settings, " settings of the ", factors, ", and each needs a ",
      "whole plot of its own."
    ))
  }
  own <- any(colSums(matrix(request$whole_plot[request$required], 2)) == 2)
  paste0(
    "The ", factors, " do not fit into ", plots, " as a fraction", at_least,
    if (own) paste(" with their required interactions", required_state(request)), "."
  )
}

#' What goes wrong in every blocking
#' @inheritParams describe_size
#' @noRd
describe_failure <- function(request) {
  required <- ncol(request$required) > 0
  if (length(request$whole_plot) > 0) {
    return(paste0(
      " fails to keep just the whole-plot factors constant in each whole plot",
      if (required) " and the required interactions apart", "."
    ))
  }
  also <- if (!request$confound_2fis) {
    " or a two-factor interaction"
  } else if (required) {
    " or a required interaction"
  }
  paste0(" confounds a main effect", also, " with blocks.")
}

#' What the request asks of its required interactions, in words
#' @inheritParams describe_size
#' @noRd
required_state <- function(request) if (request$clear) "clear" else "on columns of their own"

#' Why no fraction of that size will do
#' @param verdict (`character(1)`)
#' @inheritParams describe_size
#' @param at_least (`character(1)` or `NULL`) The resolution searched, in words.
#' @noRd
describe_catalogue_cause <- function(verdict, request, at_least) {
  switch(verdict,
    factors = paste0("No fraction", at_least, " holds that many factors in so few runs."),
    fraction = paste0(
      "No fraction", at_least, " keeps the required interactions ", required_state(request),
      if (request$block_dimension < request$nbasic) {
        paste0(", even without ", group_name(request), "s")
      },
      "."
    ),
    blocking = paste0(
      "The ", group_name(request), "s are the obstacle: in the fractions", at_least,
      " that could do without them, every ", grouping_name(request), describe_failure(request)
    ),
    design = paste0(
      "No fraction", at_least, " keeps the required interactions ", required_state(request),
      " in such ", group_name(request), "s."
    )
  )
}

#' Why the user's own fraction will not do
#' @inheritParams describe_catalogue_cause
#' @param resolution (`integer(1)`)
#' @noRd
describe_given_cause <- function(verdict, request, resolution) {
  switch(verdict,
    factors = paste0("The fraction given has a resolution below ", roman(resolution), "."),
    fraction = paste0(
      "The fraction given cannot keep the required interactions ", required_state(request), "."
    ),
    paste0("Every ", grouping_name(request), " of the fraction given", describe_failure(request))
  )
}

#' Which factors the blocks are too small to separate
#' @inheritParams describe_size
#' @param clash (`integer`) The factors that cannot be separated; none if all must be.
#' @noRd
describe_clash <- function(request, clash) {
  size <- request$nlevels^request$block_dimension
  colours <- (size - 1) / (request$nlevels - 1)
  limit <- if (colours == 1) {
    paste0("blocks of ", size, " confound every two-factor interaction")
  } else {
    paste0(
      "blocks of ", whole(size), " can separate only ", whole(colours), " groups of factors, and ",
      "they confound the interactions within each group"
    )
  }
  if (length(clash) == 0) {
    return(paste0(
      "With `alias.block.2fis = FALSE` all ", request$nfactors, " factors must be separated: ",
      limit, "."
    ))
  }
  who <- in_words(names(request$levels)[clash], most = 25)
  within <- sum(request$required[1, ] %in% clash & request$required[2, ] %in% clash)
  if (within == choose(length(clash), 2)) {
    joint <- if (colours == 1) " interact, but " else " all interact: "
    return(paste0(who, joint, limit, "."))
  }
  paste0(
    "The required interactions among ", who, " need more than ", counted(colours, "group"),
    " of factors that do not interact: ", limit, "."
  )
}

#' A request for a regular fraction in the form that any other has
#' @param request (`list`) From `read_request()`, with its sizes.
#' @noRd
as_budget_request <- function(request) {
  nruns <- request$nlevels^request$nbasic
  size <- request$nlevels^request$block_dimension
  split_plot <- length(request$whole_plot) > 0
  any_runs <- isTRUE(request$runs_open) && (split_plot || is.null(request$block_words))
  c(
    request[c("levels", "required", "resolution", "res3", "clear", "confound_2fis")],
    list(
      types = factor_types(request$levels), nlevels = rep(request$nlevels, request$nfactors),
      nruns = if (!any_runs) nruns, blocks = NULL,
      block_size = if (size < nruns && !split_plot) size,
      plots = if (split_plot) nruns / size, plot_factors = which(request$whole_plot),
      given = !is.null(request$given), orthogonal = request$orthogonal,
      has_fallback = request$has_fallback, deadline = request$deadline, memory = request$memory,
      regular_only = setdiff(fraction_arguments(request$args), c("`generators`", "`design`")),
      replicated = is_replicated(request$args)
    )
  )
}
