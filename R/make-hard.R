# Designs with factors that are hard to change.

# The most sets of columns that the hard factors are tried on, and cells of all their tables.
hard_set_limits <- c(sets = 1e4, cells = 2e7)

#' The design of an answer, in an order that changes its first factors as seldom as can be
#' @param layout (`list`) From `read_layout()`, with `hard_costs`.
#' @noRd
hard_design <- function(answer, layout) {
  request <- answer$request
  costs <- layout$hard_costs
  free <- is.null(answer$given) && length(request$given$words) == 0 && !is_split_plot(request) &&
    ncol(request$required) == 0
  if (free && !is.null(answer$fraction)) {
    answer$fraction <- cheapest_columns(answer$fraction, sum(costs > 0))
  }
  seed <- choose_seed(layout$seed, layout$randomize)
  in_hard_order(answer$engine$design(answer, replace(layout, "randomize", FALSE)), costs, seed)
}

#' What a change of each factor costs. The slight slope lets the first factor change least.
#' @param hard (any) The argument.
#' @param nfactors (`integer(1)`)
#' @noRd
hard_costs <- function(hard, nfactors) {
  hard <- check_count(hard, "hard")
  if (hard > nfactors) {
    refuse_argument("hard", hard, "at most the ", counted(nfactors, "factor"))
  }
  c(1 + (hard - seq_len(hard)) / (1000 * hard), numeric(nfactors - hard))
}

#' A design in its cheapest order, shuffled between the changes that cost
#' @param design (`fracdesign`) In standard order.
#' @param costs (`numeric`) From `hard_costs()`.
#' @param seed (`integer(1)` or `NULL`)
#' @noRd
in_hard_order <- function(design, costs, seed) {
  hard <- sum(costs > 0)
  design <- order_runs(design, 0, costs, seed = seed %or% 0)
  plan <- current_plan(design)
  plan$ordering$costs <- round(plan$ordering$costs)
  if (!is.null(seed)) {
    table <- ordering_table(design)
    changed <- Reduce(
      `|`, lapply(c(table$codes[seq_len(hard)], list(table$group)), function(v) diff(v) != 0)
    )
    first <- seq(1, nrow(design), by = plan$repeats)
    stretches <- tabulate(cumsum(c(TRUE, changed))[first])
    rows <- rep(first[cpp_shuffle(stretches, seed, 2L)], each = plan$repeats) +
      seq_len(plan$repeats) - 1
    design <- `rownames<-`(design[rows, , drop = FALSE], NULL)
    plan$fingerprint <- current_plan(design)$fingerprint
    plan$ordering$generators <- NULL
  }
  plan[c("seed", "hard")] <- list(seed, seq_len(hard))
  restore_design(design, plan)
}

#' The fraction with its first factors on the columns that need fewest changes
#'
#' All sets of columns are tried if they are few; else one column is exchanged while that helps.
#' @param fraction (`list`) See `new_design()`.
#' @param hard (`integer(1)`)
#' @noRd
cheapest_columns <- function(fraction, hard) {
  factors <- seq_along(fraction$columns)
  affordable <- min(hard_set_limits / c(1, length(factors) * fraction$nlevels^fraction$nbasic))
  goal <- list(whole_costs = as.numeric(factors <= hard), between_blocks = TRUE)
  placed <- function(set) {
    replace(fraction, "columns", list(fraction$columns[c(set, setdiff(factors, set))]))
  }
  cheapest <- function(sets) {
    sets[[which.min(vapply(sets, function(set) cpp_least_cost(placed(set), goal), 0))]]
  }
  best <- seq_len(hard)
  if (choose(length(factors), hard) <= affordable) {
    best <- cheapest(utils::combn(length(factors), hard, simplify = FALSE))
  } else if (hard * length(factors) <= affordable) {
    repeat {
      before <- best
      swaps <- expand.grid(place = seq_len(hard), factor = setdiff(factors, best))
      best <- cheapest(c(list(best), Map(replace, list(best), swaps$place, swaps$factor)))
      if (identical(best, before)) break
    }
  }
  cpp_rebase(placed(best))
}
