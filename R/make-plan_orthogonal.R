# The way from the front door's arguments to an orthogonal design of each sort.

#' The best orthogonal design, or a refusal
#' @inheritParams plan_design
#' @noRd
plan_orthogonal <- function(args) {
  if (length(args$block.size) > 1 && length(fraction_arguments(args)) == 0) {
    args <- with_one_block_size(args)
  }
  if (asks_for_fraction(args)) {
    plan_fraction(args)
  } else if (asks_for_plots(args)) {
    plan_plots(args)
  } else {
    plan_array(args)
  }
}

#' Blocks that are listed one by one, as their number; or a refusal if they differ
#' @inheritParams plan_design
#' @noRd
with_one_block_size <- function(args) {
  request <- read_budget_request(args)
  if (any(request$sizes != request$sizes[1])) {
    refuse_uneven(request, "block.size", request$sizes, "the same for all blocks")
  }
  replace(args, c("nruns", "blocks", "block.size"), list(request$nruns, request$blocks, NULL))
}

#' The best orthogonal array of any kind
#' @inheritParams plan_design
#' @noRd
plan_array <- function(args) {
  request <- read_array_request(args)
  check_array_limits(request)
  layout <- read_layout(args, request$levels)
  if (is.null(args$hard)) {
    return(array_design(best_array(request), layout))
  }
  costs <- hard_costs(args$hard, length(request$levels))
  answer <- best_array(request)
  in_hard_order(function(layout) array_design(answer, layout), layout, costs)
}

#' The best regular fraction
#' @inheritParams plan_design
#' @noRd
plan_fraction <- function(args) {
  args$nlevels <- args$nlevels[1]
  request <- read_request(args)
  layout <- read_layout(args, request$levels)
  layout$copies <- layout$copies * (request$copies %or% 1)
  if (length(request$whole_plot) > 0) check_plot_layout(layout)
  if (is.null(args$hard)) {
    return(answer_design(best_answer(request), layout))
  }
  hard_design(request, layout, args$hard)
}
