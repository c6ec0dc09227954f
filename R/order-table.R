# The runs to be ordered, and what their changes cost.

# Ordering holds the factors' contrasts as matrices with a row for each run.
max_ordered_cells <- 2^26

#' A run table with each row's `group`: its block or whole plot, whose runs must stay together
#' @param x (`data.frame` or `matrix`)
#' @noRd
ordering_table <- function(x) {
  table <- read_array(x)
  if (nrow(table$frame) * length(table$factors) > max_ordered_cells) {
    refuse(
      "limit", "Run orders are handled for up to ", whole(max_ordered_cells), " runs times factors."
    )
  }
  table$group <- table$block %or% whole_plots(x, table$plan) %or% rep(1L, nrow(table$frame))
  table
}

#' What an order is to minimise
#' @param table (`list`) From `ordering_table()`.
#' @param costs (`numeric` or `NULL`)
#' @param between.blocks (`logical(1)`)
#' @return The `costs` by factor, the same as `whole_costs` times a `unit`, and `between_blocks`.
#' @noRd
read_order_goal <- function(table, costs, between.blocks) {
  costs <- read_costs(costs, table$factors)
  # Whole numbers make ties exact; seven digits of the largest cost are kept.
  unit <- 10^(floor(log10(max(costs))) - 6)
  list(
    costs = costs, unit = unit, whole_costs = round(costs / unit),
    between_blocks = check_flag(between.blocks, "between.blocks") || is.null(table$block)
  )
}

#' The cost of one change for every factor
#' @param costs (`numeric` or `NULL`)
#' @param factors (`character`)
#' @noRd
read_costs <- function(costs, factors) {
  all <- stats::setNames(rep(1, length(factors)), factors)
  if (is.list(costs)) costs <- unlist(costs)
  if (is.null(costs)) {
    return(all)
  }
  named <- !is.null(names(costs))
  fits <- if (named) !anyDuplicated(names(costs)) else length(costs) %in% c(1, length(all))
  if (!is.numeric(costs) || !all(is.finite(costs) & costs >= 0) || !fits) {
    refuse_argument(
      "costs", costs, "numbers of zero or more, either one for each of the ",
      counted(length(all), "factor"), " or named by factor"
    )
  }
  all[if (named) factor_positions(names(costs), factors, "costs") else TRUE] <- costs
  if (all(all == 0)) refuse_argument("costs", costs, "above zero for at least one factor")
  all
}

#' Each factor's level changes; those between groups count only if `goal$between_blocks`
#' @param table (`list`) From `ordering_table()`.
#' @param goal (`list`) From `read_order_goal()`.
#' @noRd
level_changes <- function(table, goal) {
  paid <- goal$between_blocks | diff(table$group) == 0
  vapply(table$codes, function(codes) sum(diff(codes) != 0 & paid), 0L)
}
