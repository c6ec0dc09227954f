# A request in words, and why it has no regular fraction.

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

#' "The stratum at fault is Bake: its 8 groups ..."
#' @param problem (`character(1)`) The end of that sentence.
#' @noRd
describe_stratum_fault <- function(answer, problem) {
  strata <- answer$request$strata
  if (!isTRUE(answer$stratum > 0)) {
    return("The strata cannot be formed together as asked, and no one of them is at fault alone.")
  }
  own <- strata[[answer$stratum]]
  groups <- prod(vapply(strata[c(own$within, answer$stratum)], `[[`, 0, "count"))
  paste0(
    "The stratum at fault is ", own$name, ": its ", counted(groups, "group"), " ", problem, "."
  )
}

#' The argument `strata` with the counts that a request has
#' @noRd
strata_formula <- function(request) {
  counts <- lapply(request$strata, `[[`, "count")
  names(counts) <- vapply(request$strata, `[[`, "", "name")
  counted_anew <- function(code) {
    count <- counts[[as.character(code[[1]])]]
    if (is.null(count)) {
      as.call(c(code[[1]], lapply(as.list(code)[-1], counted_anew)))
    } else {
      `[[<-`(code, 2, as.double(count))
    }
  }
  stats::as.formula(call("~", counted_anew(request$formula)), globalenv())
}

#' The factors in words, however many kinds there are
#' @noRd
describe_factors <- function(request) {
  nlevels <- request$nlevels
  kinds <- length(unique(nlevels))
  if (kinds == 1 || kinds > 3) {
    shown <- if (kinds == 1) nlevels[1] else in_words(nlevels, most = 30)
    paste(counted(length(nlevels), "factor"), "at", shown, "levels")
  } else {
    factors_by_levels(request)
  }
}

#' "32 runs in 6 blocks of 6 and 5"
#' @noRd
describe_size <- function(request) {
  if (!is.null(request$formula)) {
    return(paste(counted(request$nruns, "run"), "in", deparse1(strata_formula(request)[[2]])))
  }
  sizes <- group_sizes(request)
  paste0(counted(request$nruns, "run"), if (length(sizes) > 1) {
    paste(" in", counted(length(sizes), group_noun(request)), "of", in_words(whole(unique(sizes))))
  })
}
