# What a run order costs.

#' What a run order costs, and what drift would do to it
#'
#' Takes the rows as they stand, and compares them with the least possible cost and with a random
#' order. `plot()` shows the levels against time, each factor's changes and its correlation with a
#' linear trend.
#'
#' @inheritParams word_lengths
#' @param costs,between.blocks (`numeric` or `NULL`; `logical(1)`) As in [order_runs()]. If they are
#'   left out, a design from `order_runs()` is judged by those that it was ordered for.
#' @return A list that prints as a report:
#'   * `changes`: the level changes of each factor, and `cost`, their weighted sum.
#'   * `least_cost`: of any order that keeps the blocks whole, whatever its trend. Unless
#'     `least_is_exact`, which holds for regular designs, it is a lower bound; `NA` for very large
#'     designs that are not regular.
#'   * `random_changes` and `random_cost`: the expected values when each block is shuffled.
#'   * `trend_degree`: by factor, the highest degree of a trend that its main effect is free of,
#'     tested up to 10. 0 means that a linear trend biases it.
#'   * `trend_correlation`: by factor, the absolute correlation with a linear trend.
#' @examples
#' d <- block_design(32, 6, blocks = 2, seed = 1)
#' run_order_cost(d)
#' plot(run_order_cost(order_runs(d)))
#' @order 1
#' @export
run_order_cost <- function(x, costs = NULL, between.blocks = TRUE) {
  design <- as_design(if (!missing(x)) x, "x")
  table <- ordering_table(design)
  ordering <- table$plan$ordering
  if (missing(costs)) costs <- unname(ordering$costs)
  if (missing(between.blocks)) between.blocks <- ordering$between_blocks %or% TRUE
  goal <- read_order_goal(table, costs, between.blocks)
  changes <- level_changes(table, goal)
  random <- expected_changes(table, goal)
  cube <- find_cube(table)
  trends <- factor_trends(table, 10)
  structure(list(
    changes = changes, cost = sum(changes * goal$costs),
    least_cost = signif(least_cost(table, goal, cube) * goal$unit, 14),
    least_is_exact = isTRUE(cube$whole), random_changes = random,
    random_cost = sum(random * goal$costs),
    trend_degree = stats::setNames(trends$degree, table$factors),
    trend_correlation = stats::setNames(trends$correlations[, 1], table$factors),
    costs = goal$costs, levels = table$codes, group = table$group
  ), class = "fracdesign_order_cost")
}

#' Each factor's expected level changes, when each group is shuffled and the groups keep their order
#' @param table (`list`) From `ordering_table()`.
#' @param goal (`list`) From `read_order_goal()`.
#' @noRd
expected_changes <- function(table, goal) {
  group <- match(table$group, unique(table$group))
  sizes <- tabulate(group)
  vapply(table$codes, function(codes) {
    counts <- matrix(
      tabulate((codes - 1L) * length(sizes) + group, max(codes) * length(sizes)), length(sizes)
    )
    shares <- counts / sizes
    same_across <- rowSums(shares[-1, , drop = FALSE] * shares[-length(sizes), , drop = FALSE])
    sum(sizes - rowSums(counts^2) / sizes) + goal$between_blocks * sum(1 - same_across)
  }, 0)
}

#' An order's cost beside the least and the random one
#' @param x (`fracdesign_order_cost`)
#' @noRd
cost_line <- function(x) {
  figure <- function(value) format(signif(value, 6), big.mark = ",", scientific = FALSE)
  paste0(
    "Cost ", figure(x$cost),
    if (any(x$costs != 1)) paste(" for", counted(sum(x$changes), "change")),
    if (!is.na(x$least_cost)) {
      paste0("; least possible ", if (!x$least_is_exact) "at least ", figure(x$least_cost))
    },
    "; random order ", figure(round(x$random_cost, 1)), "."
  )
}

#' @rdname run_order_cost
#' @param ... (any) Ignored.
#' @export
print.fracdesign_order_cost <- function(x, ...) {
  writeLines(c(wrap(cost_line(x)), ""))
  print(data.frame(
    changes = x$changes, random = round(x$random_changes, 1), cost = x$changes * x$costs,
    trend_degree = x$trend_degree, linear_correlation = signif(x$trend_correlation, 2)
  ))
  invisible(x)
}
