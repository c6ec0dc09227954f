# The request and the rows of a regular split plot.

#' Do the arguments ask for whole plots?
#' @inheritParams read_request
#' @noRd
is_split_plot <- function(args) {
  plots <- check_count(args$WPs, "WPs") > 1
  if (!plots && (check_count(args$nfac.WP, "nfac.WP", 0) > 0 || !is.null(args$WPfacs))) {
    note("`nfac.WP` and `WPfacs` are ignored, since `WPs` is 1.")
  }
  plots
}

#' The request with whole plots in the place of blocks
#' @param request (`list`) So far.
#' @inheritParams read_request
#' @noRd
with_whole_plots <- function(request, args) {
  check_plots_alone(args)
  words <- check_power(args$WPs, "WPs", request$nlevels)
  factors <- read_plot_factors(args, names(request$levels))
  most <- min((args$WPs - 1) / (request$nlevels - 1), request$nfactors - 1)
  if (!length(factors) %in% seq_len(most)) {
    refuse_argument(
      "nfac.WP", length(factors), "from 1 to ", most, " with ", counted(args$WPs, "whole plot"),
      " and ", counted(request$nfactors, "factor"),
      if (length(factors) == 0) " (without whole-plot factors, use `blocks`)",
      if (length(factors) %in% seq_len(request$nfactors - 1)) " (more need more `WPs`)"
    )
  }
  runs <- request$nbasic %or% request$nfactors
  if (runs > request$nfactors) {
    refuse_argument("nruns", args$nruns, "at most the full factorial's; use `replications`")
  }
  if (words >= runs) {
    refuse_argument("WPs", args$WPs, "below the ", counted(request$nlevels^runs, "run"))
  }
  request$whole_plot <- seq_len(request$nfactors) %in% factors
  request$confound_2fis <- TRUE
  request$block_words <- words
  request
}

#' Refuse blocks beside whole plots
#' @inheritParams read_request
#' @noRd
check_plots_alone <- function(args) {
  if (!is.null(args$block.size) || !isTRUE(all(args$blocks == 1))) {
    refuse("input", "A design has either `WPs` or `blocks`. Leave one of them out.")
  }
}

#' Refuse centre points in whole plots
#' @param layout (`list`) From `read_layout()`.
#' @noRd
check_plot_layout <- function(layout) {
  if (layout$ncenter > 0) {
    refuse("input", "A split plot takes no centre points. Leave out `ncenter` or `WPs`.")
  }
}

#' The positions of the whole-plot factors
#' @inheritParams read_request
#' @param names (`character`) All factors.
#' @noRd
read_plot_factors <- function(args, names) {
  count <- check_count(args$nfac.WP, "nfac.WP", 0)
  factors <- unlist(args$WPfacs)
  if (is.null(factors)) {
    return(seq_len(min(count, max_factors)))
  }
  if (is.character(factors)) factors <- factor_positions(factors, names, "WPfacs")
  valid <- all_whole(factors) && all(factors %in% seq_along(names)) && !anyDuplicated(factors)
  if (!valid || !count %in% c(0, length(factors))) {
    refuse_argument(
      "WPfacs", args$WPfacs, "different factors, as many as `nfac.WP` if that is given"
    )
  }
  factors
}

#' The rows of a split plot: in each replicate the whole plots are shuffled, and the runs in each
#' @param fraction (`list`) Whose block words make the whole plots.
#' @param layout (`list`) From `read_layout()`, with its seed chosen.
#' @return As from `lay_out_runs()`, with each row's `replicate`.
#' @noRd
lay_out_plots <- function(fraction, layout) {
  copies <- layout$copies * layout$copies_within
  replicates <- if (layout$repeat_only) 1 else copies
  layout[c("copies", "copies_within")] <- list(replicates, copies / replicates)
  rows <- lay_out_runs(fraction, layout)
  nplots <- max(rows$block) / replicates
  if (!is.null(layout$seed)) {
    plots <- cpp_shuffle(rep(nplots, replicates), layout$seed, 1L)
    rows$run <- rows$run[order(plots[rows$block])]
  }
  list(
    run = rows$run, block = 1L, repeats = rows$repeats,
    replicate = (rows$block - 1L) %/% nplots + 1L
  )
}
