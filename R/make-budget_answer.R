# From a request with `orthogonal = FALSE` to its design: an orthogonal one if any is found, else
# the most efficient.

#' The most efficient design for the runs and blocks that the arguments allow
#' @inheritParams plan_design
#' @noRd
plan_budget <- function(args) {
  given <- given_runs(args)
  request <- read_budget_request(given$args %or% args)
  layout <- read_budget_layout(args, request)
  deadline <- request$deadline
  if (!allows_efficient(request)) {
    return(orthogonal_if_any(args, request, deadline) %or% plan_orthogonal(args))
  }
  orthogonal_if_any(args, request, deadline) %or% {
    # Replicates that have blocks of their own need not confound the same effects.
    blocked <- isTRUE(request$blocks > 1) || isTRUE(request$block_size < (request$nruns %or% Inf))
    replicates <- if (blocked) layout$copies else 1
    layout$copies <- layout$copies / replicates
    efficient_design(best_efficient(request, deadline, replicates, given$codes), layout)
  }
}

#' The layout, with the costs of factors that are `hard` to change
#' @inheritParams plan_design
#' @param request (`list`) From `read_budget_request()`.
#' @noRd
read_budget_layout <- function(args, request) {
  layout <- read_layout(args, request$levels)
  if (!is.null(request$plots)) check_plot_layout(layout)
  if (!is.null(args$hard)) layout$hard_costs <- hard_costs(args$hard, length(request$levels))
  layout
}

#' The runs that `generators` or `design` fix, so that only their blocks are left to choose
#' @inheritParams plan_design
#' @return `NULL`, or a list of their `codes` and of `args` that describe their factors.
#' @noRd
given_runs <- function(args) {
  if (!fixes_fraction(args)) {
    return(NULL)
  }
  plain <- replace(args, c("blocks", "block.size", "estimable"), list(NULL, NULL, NULL))
  asks_for_fraction(plain) # for its checks
  plain$nlevels <- unique(plain$nlevels)
  request <- read_request(plain)
  runs <- seq_len(request$nlevels^request$nbasic) - 1L
  codes <- cpp_factor_columns(request$given, runs, rep(list(0L), request$nfactors))
  args[c("nruns", "nfactors", "nlevels", "factor.names")] <-
    list(length(runs), request$nfactors, request$nlevels, request$levels)
  list(args = args, codes = do.call(cbind, codes))
}

#' The design that `orthogonal = TRUE` gives, or else one whose efficiency is 1 too; or `NULL`
#' @inheritParams read_budget_layout
#' @param deadline (`numeric(1)`)
#' @noRd
orthogonal_if_any <- function(args, request, deadline) {
  if (!is.null(request$nruns)) {
    sizes <- group_sizes(request, request$nruns)
    if (any(sizes != sizes[1])) {
      return(NULL)
    }
    if (any(args$block.size != sizes[1])) args$block.size <- sizes[1]
  }
  regular <- asks_for_fraction(args)
  if (!is.null(request$plots) && !regular) {
    return(NULL)
  }
  as_asked <- try_orthogonal(args, deadline)
  design <- as_asked %or% loosely_orthogonal(args, request, regular, deadline)
  fewest <- fewest_even_runs(request)
  if (is.null(request$nruns) && isTRUE(current_plan(design)$array$nruns > 4 * fewest)) {
    note(
      "Without `nruns` you get the smallest orthogonal design. An efficient one can have ",
      "as few as ", counted(fewest, "run"), ": see design_sizes()."
    )
  }
  design
}

#' An orthogonal design without what an efficiency of 1 does not need, or `NULL`
#' @inheritParams orthogonal_if_any
#' @param regular (`logical(1)`) Were only regular fractions tried so far?
#' @noRd
loosely_orthogonal <- function(args, request, regular, deadline) {
  demanding <- ncol(request$required) > 0 && (request$clear || !request$res3)
  wider <- regular && is.null(request$plots) && !fixes_fraction(args)
  if (!demanding && !wider) {
    return(NULL)
  }
  if (wider) args[c("regular", "MaxC2", "criterion")] <- list(FALSE, FALSE, "aberration")
  clear <- if (request$clear && demanding) {
    try_orthogonal(replace(args, "res3", TRUE), deadline)
  }
  design <- clear %or% try_orthogonal(loosest(args), deadline)
  if (!is.null(design) && demanding) note_loosened(design, request, !is.null(clear))
  design
}

#' Say what an orthogonal design lacks of the request, if anything
#' @param design (`fracdesign`)
#' @inheritParams read_budget_layout
#' @param clear (`logical(1)`) Are its required interactions clear?
#' @noRd
note_loosened <- function(design, request, clear) {
  lacking <- c(
    if (request$clear && !clear) "the required interactions",
    if (!request$res3 && design_info(design)$resolution < 4) "the main effects"
  )
  if (length(lacking) > 0) {
    note(
      "The design is orthogonal in the main effects and the required interactions, but other ",
      "interactions may be aliased with ", in_words(lacking), ". No better one was found."
    )
  }
}

#' An orthogonal design or `NULL`. The arguments are checked, so a refusal only says there is none.
#' @inheritParams orthogonal_if_any
#' @noRd
try_orthogonal <- function(args, deadline) {
  # Some time is kept for the exchange search.
  seconds <- max(0.8 * (deadline - now()), 1e-9)
  args[c("max.time", "has_fallback")] <- list(seconds, TRUE)
  tryCatch(plan_orthogonal(args), fracdesign_error = function(error) NULL)
}

#' The design that an answer describes
#' @param answer (`list`) From `best_efficient()`.
#' @param layout (`list`) From `read_budget_layout()`.
#' @noRd
efficient_design <- function(answer, layout) {
  request <- answer$request
  make <- if (is.null(request$plots)) laid_out_design else plotted_design
  lay_out <- function(layout) {
    make(
      matrix_columns(answer$codes), answer$group, request$levels, layout,
      kind = "efficient", types = request$types, required = request$required, search = answer$search
    )
  }
  costs <- layout$hard_costs
  if (is.null(costs)) lay_out(layout) else in_hard_order(lay_out, layout, costs)
}
