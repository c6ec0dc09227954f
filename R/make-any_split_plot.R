# Split plots of any levels and sizes, which the exchange search finds.

#' An orthogonal split plot that is no regular fraction, or a refusal
#' @inheritParams plan_design
#' @noRd
plan_plots <- function(args) {
  request <- read_budget_request(args)
  layout <- read_budget_layout(args, request)
  if (isTRUE(request$nruns %% request$plots != 0)) {
    refuse_uneven(request, "WPs", request$plots, "a divisor of the ", counted(request$nruns, "run"))
  }
  deadline <- request$deadline
  request$nruns <- request$nruns %or% fewest_crossed_runs(request, deadline) %or%
    fewest_even_runs(request)
  # The whole plots and all runs must each be an array, whatever else they are.
  parts <- list(
    find_array(plot_halves(request)$plots, request$plots, "quick"),
    find_array(request, request$nruns, "quick")
  )
  obstacle <- Find(function(part) part$verdict == "infeasible", parts)
  if (is.null(obstacle)) {
    design <- efficient_design(best_efficient(request, deadline), layout)
    if (is_array_for(request, design)) {
      return(design)
    }
  }
  refuse_plots(request, obstacle)
}

#' Does a design have the strength and the interactions that a request asks of an array?
#' @param request (`list`) From `read_budget_request()`.
#' @param design (`fracdesign`)
#' @noRd
is_array_for <- function(request, design) {
  strength <- array_strength(request)
  required <- if (request$clear) format_pairs(request$required, names(request$levels))
  short_words <- function() utils::head(array_pattern(read_array(design), FALSE), strength)
  is_fully_efficient(design_efficiency(design, current_plan(design))) &&
    (strength == 2 || all(short_words() < 1e-9)) &&
    (length(required) == 0 || all(required %in% clear_2fis(design)))
}

#' Say that no orthogonal split plot was found, and what would work
#' @inheritParams is_array_for
#' @param obstacle (`list` or `NULL`) From `find_array()`: a part of it that cannot exist.
#' @noRd
refuse_plots <- function(request, obstacle) {
  what <- paste0(
    wanted_array(request), " for ", describe_mix(request), " in ",
    describe_sizes(group_sizes(request, request$nruns), request)
  )
  why <- if (is.null(obstacle)) {
    paste0("No ", what, " was found, but none is ruled out.")
  } else if (obstacle$nruns == request$plots) {
    paste0(
      "There is no ", what, ".\nThe whole-plot factors cannot be balanced and orthogonal in ",
      counted(request$plots, "whole plot"), "."
    )
  } else {
    paste0("There is no ", what, ".\n", describe_obstacle(obstacle))
  }
  refuse_with_options(
    obstacle$verdict %or% "undecided", why, request,
    list(cause = obstacle$obstacle %or% "undecided"), orthogonal_alternatives(request)
  )
}

#' The design of a table in whole plots. Each replicate's plots are shuffled, and the runs in each.
#' @param plot (`integer`) Each run's, ascending.
#' @inheritParams laid_out_design
#' @noRd
plotted_design <- function(codes, plot, levels, layout, ...) {
  copies <- layout$copies * layout$copies_within
  check_table_size(length(plot) * copies, length(levels))
  replicates <- if (layout$repeat_only) 1 else copies
  seed <- choose_seed(layout$seed, layout$randomize)
  rows <- shuffled_groups(tabulate(plot), seed, replicates)
  repeats <- copies / replicates
  runs <- rep(do.call(order, c(list(plot), rev(codes)))[rows$run], each = repeats)
  name <- unused_name("WholePlot", names(levels))
  replicate <- rep(seq_len(replicates), each = length(plot) * repeats)
  new_design(
    Map(coded_factor, lapply(codes, `[`, runs), factor_templates(levels)), levels,
    plots = block_column(rep(rows$group, each = repeats), name, NULL),
    replicates = replicate_column(replicate, names(levels)),
    seed = seed, ncenter = 0L, repeats = repeats, alias_order = layout$alias_order, ...
  )
}

#' Groups in a random order, and the runs in each, replicate after replicate
#' @param sizes (`numeric`) Of the groups, whose runs are numbered one group after another.
#' @param seed (`integer(1)` or `NULL`) Without one, nothing is shuffled.
#' @param replicates (`numeric(1)`)
#' @return A list of each row's `run`, and its `group` numbered in the new order.
#' @noRd
shuffled_groups <- function(sizes, seed, replicates = 1) {
  shuffle <- function(sizes, stream) {
    if (is.null(seed)) seq_len(sum(sizes)) else cpp_shuffle(sizes, seed, stream)
  }
  place <- rep(shuffle(rep(length(sizes), replicates), 1L), rep(sizes, replicates))
  runs <- rep(seq_len(sum(sizes)), replicates)[shuffle(rep(sizes, replicates), 0L)]
  list(run = runs[order(place)], group = sort(place))
}
