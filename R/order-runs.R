# Ordering the runs by cost, free of trends.

#' The cheapest run order that is safe from drift
#'
#' Orders the runs so that the factors' levels change as cheaply as possible, while every main
#' effect stays orthogonal to a polynomial trend in time. Blocks and whole plots stay whole and in
#' one piece, and keep their labels; run them in the order returned. In a blocked design the trend
#' is taken to start afresh, with the same shape, in every block.
#'
#' @section What giving up randomisation costs:
#' A random order protects, on average, against every disturbance, and it justifies the usual tests.
#' This order protects only main effects, and only against the smooth trend that you name.
#' Interactions can be strongly confounded with that trend. A sudden shift, a daily cycle or
#' carry-over from run to run can bias any effect. A factor that is not reset between runs also has
#' errors that are alike in neighbouring runs, so its effect looks more certain than it is.
#' [estimate_effects()] allows for that where a factor of more than the least cost changes at most
#' three times, which often leaves it without a test.
#' Randomise when you can afford to; if only a few factors are hard to change, a split plot
#' (`WPs` in [fractional_design()]) keeps a valid analysis.
#'
#' @section Method:
#' A regular design is ordered by the generalised foldover scheme of Coster and Cheng (1988). Branch
#' and bound finds its cheapest trend-free order and, among equals, the one with most factors free
#' of the next degree. Designs with few orders, such as all of up to nine runs, have every order
#' tried. Where no foldover order is trend-free, and for designs that are not regular, simulated
#' annealing takes over. If a trend remains, a warning names the factors.
#'
#' `design_info(d)$run_order$proven` is `TRUE` only if no trend-free order of any kind is cheaper;
#' without that, `design_info(d)$proven` is `FALSE` too. Searches are limited in steps, so the same
#' `seed` gives the same order on any machine.
#'
#' @param design (`fracdesign`, `data.frame` or `matrix`) A design or a run table; see
#'   [as_fracdesign()].
#' @param trend (`integer(1)`) The degree of the trend, from 0 (none) to 9.
#' @param costs (`numeric` or `NULL`) The cost of one level change: one for each factor, or named,
#'   in which case the others cost 1.
#' @param between.blocks (`logical(1)`) Do changes from one block to the next cost anything?
#' @param seed (`integer(1)` or `NULL`) Picks at random among equally good orders. Without it,
#'   [set.seed()] governs.
#' @inheritParams block_design
#' @return The [design][fracdesign-class] with its rows in the new order. `summary()` shows the
#'   generator sequence, and [run_order_cost()] the changes and trends by factor.
#' @references Coster, D. C. (1988). Summary tables of minimum cost, linear trend-free run sequences
#'   of two- and three-level fractional factorial designs. Technical Report 88-41, Purdue
#'   University.
#'
#'   Coster, D. C. and Cheng, C.-S. (1988). Minimum cost trend-free run orders of fractional
#'   factorial designs. *The Annals of Statistics* 16, 1188-1205.
#' @examples
#' d <- fractional_design(16, factor.names = c("Furnace", "Time", "Gas", "Load", "Cooling"))
#' ordered <- order_runs(d, costs = c(Furnace = 20), seed = 1)
#' run_order_cost(ordered)
#' @export
order_runs <- function(design, trend = 1, costs = NULL, between.blocks = TRUE, seed = NULL,
                       max.time = 60) {
  deadline <- now() + check_seconds(max.time)
  design <- as_design(if (!missing(design)) design, "design")
  check_simple_strata(current_plan(design), "order_runs()", "Keep their random order.")
  table <- ordering_table(design)
  if (!is.null(table$block) && !is.null(table$plan$plot_name)) {
    refuse("input", "`design` has whole plots within blocks. Order each block by itself.")
  }
  goal <- read_order_goal(table, costs, between.blocks)
  if (any(names(trend) %in% table$factors)) {
    refuse("input", "`trend` is a degree, but names a factor. Write `costs = ` before the costs.")
  }
  goal$trend <- check_count(trend, "trend", 0)
  if (trend > 9) refuse("limit", "`trend` is ", trend, "; the highest degree is 9.")
  goal$seed <- choose_seed(check_seed(seed))
  found <- find_order(table, goal, deadline)
  if (now() > deadline) caution("out_of_time", "`max.time` ran out; this is the best order so far.")

  ordered <- design[found$order, , drop = FALSE]
  rownames(ordered) <- NULL
  ordering <- c(goal[c("trend", "costs", "between_blocks")], found[names(found) != "order"])
  attr(ordered, "fracdesign") <- replace(
    current_plan(ordered), c("ordering", "seed", "hard"),
    list(ordering, goal$seed, seldom_reset(reordered(table, found$order), goal$costs))
  )
  if (!found$trend_free) warn_of_trend(ordering_table(ordered), goal$trend, found$method)
  ordered
}

#' Name the factors that a trend would still bias
#' @param table (`list`) From `ordering_table()`.
#' @param degree (`integer(1)`)
#' @param method (`character(1)`) How the order was found.
#' @noRd
warn_of_trend <- function(table, degree, method) {
  trends <- factor_trends(table, degree)
  left <- trends$degree < degree
  worst <- apply(trends$correlations, 1, max)[left]
  caution(
    "trend", if (method == "exhaustive") "No order is" else "No order was found that is",
    " free of a trend of degree ", degree, ". Factors correlated with it: ",
    in_words(paste0(table$factors[left], " (", signif(worst, 2), ")"), most = 25),
    ". Add the position in time to the model, or use more runs."
  )
}

# Runs between two changes of a factor share the error of setting it. The analysis allows for that
# where the changes are this few, and there are more than this many runs for each.
most_seldom_changes <- 3
runs_per_seldom_change <- 4

#' The costly factors that an order seldom changes; the analysis treats them as hard to change
#' @param table (`list`) From `ordering_table()`.
#' @param costs (`numeric` or `NULL`)
#' @noRd
seldom_reset <- function(table, costs) {
  changes <- level_changes(table, list(between_blocks = TRUE))
  rare <- changes <= most_seldom_changes & runs_per_seldom_change * changes < length(table$group)
  seldom <- unname(which(costs > min(costs) & rare))
  if (length(seldom) > 0) seldom
}
