# Why a request has no regular fraction, in words.

#' The causes are those of Groemping (2021, Section 4.4), and too many factors
#' @noRd
explain_fraction <- function(answer) {
  request <- answer$request
  at_least <- if (answer$resolution > 3) {
    paste0(" of resolution ", roman(answer$resolution), " or more")
  }
  if (answer$cause == "colouring") {
    describe_clash(request, answer$clash)
  } else if (lacks_whole_plots(request)) {
    paste0(
      "A full factorial runs all ", whole(prod(request$nlevels[held_factors(request)])),
      " settings of the whole-plot factors, and each needs a whole plot of its own."
    )
  } else if (answer$any_runs) {
    describe_too_few_whole_plots(request, at_least)
  } else if (is.null(answer$given)) {
    describe_catalogue_cause(answer$cause, request, at_least)
  } else {
    describe_given_cause(answer$cause, request, answer$resolution)
  }
}

#' Is it a full factorial with more whole-plot settings than whole plots?
#' @noRd
lacks_whole_plots <- function(request) {
  request$nruns >= prod(request$nlevels) &&
    prod(request$nlevels[held_factors(request)]) > group_count(request)
}

#' Why the whole-plot factors need more whole plots
#' @param at_least (`character(1)` or `NULL`) The resolution searched, in words.
#' @noRd
describe_too_few_whole_plots <- function(request, at_least) {
  held <- held_factors(request)
  own <- any(colSums(matrix(request$required %in% held, 2)) == 2)
  paste0(
    "The ", counted(length(held), "whole-plot factor"), " do not fit into ",
    counted(group_count(request), "whole plot"), " as a fraction", at_least,
    if (own) paste(" with their required interactions", required_state(request)), "."
  )
}

#' What goes wrong in every way to form the blocks or whole plots
#' @param where (`character(1)` or `NULL`) Of which fraction, in words.
#' @noRd
describe_failure <- function(request, where = NULL) {
  required <- ncol(request$required) > 0
  if (is_split_plot(request)) {
    return(paste0(
      "split", where, " fails to keep just the whole-plot factors constant in each whole plot",
      if (required) " and the required interactions apart", "."
    ))
  }
  also <- if (!request$confound_2fis) {
    " or a two-factor interaction"
  } else if (required) {
    " or a required interaction"
  }
  paste0("blocking", where, " confounds a main effect", also, " with blocks.")
}

#' What the request asks of its required interactions, in words
#' @noRd
required_state <- function(request) if (request$clear) "clear" else "on columns of their own"

#' Why no fraction of that size will do
#' @param cause (`character(1)`)
#' @param at_least (`character(1)` or `NULL`) The resolution searched, in words.
#' @noRd
describe_catalogue_cause <- function(cause, request, at_least) {
  groups <- paste0(group_noun(request), "s")
  keeps <- paste0("No fraction", at_least, " keeps the required interactions ")
  switch(cause,
    factors = paste0("No fraction", at_least, " holds that many factors in so few runs."),
    fraction = paste0(
      keeps, required_state(request),
      if (group_count(request) > 1) paste(", even without", groups), "."
    ),
    blocking = paste0(
      "The ", groups, " are the obstacle: in the fractions", at_least,
      " that could do without them, every ", describe_failure(request)
    ),
    design = paste0(keeps, required_state(request), " in such ", groups, ".")
  )
}

#' Why the user's own fraction will not do
#' @param cause (`character(1)`)
#' @param resolution (`integer(1)`)
#' @noRd
describe_given_cause <- function(cause, request, resolution) {
  switch(cause,
    factors = paste0("The fraction given has a resolution below ", roman(resolution), "."),
    fraction = paste0(
      "The fraction given cannot keep the required interactions ", required_state(request), "."
    ),
    paste0("Every ", describe_failure(request, " of the fraction given"))
  )
}

#' Which factors the blocks are too small to separate
#' @param clash (`character`) The factors that cannot be separated; none if all must be.
#' @noRd
describe_clash <- function(request, clash) {
  size <- request$nruns / group_count(request)
  colours <- (size - 1) / (request$nlevels[1] - 1)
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
      "With `alias.block.2fis = FALSE` all ", length(request$nlevels),
      " factors must be separated: ", limit, "."
    ))
  }
  who <- in_words(clash, most = 25)
  within <- sum(colSums(matrix(names(request$levels)[request$required] %in% clash, 2)) == 2)
  if (within == choose(length(clash), 2)) {
    return(paste0(who, if (colours == 1) " interact, but " else " all interact: ", limit, "."))
  }
  paste0(
    "The required interactions among ", who, " need more than ", counted(colours, "group"),
    " of factors that do not interact: ", limit, "."
  )
}
