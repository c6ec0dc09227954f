# The searches for a run order, and which to use.

# Past this many runs there are always too many orders to try them all.
max_exhaustive_runs <- 16

#' The best order that the searches find
#' @param table (`list`) From `ordering_table()`.
#' @param goal (`list`) From `read_order_goal()`, with `trend` and `seed`.
#' @param deadline (`numeric(1)`)
#' @return The rows' `order`, the `method`, the foldover's `generators` if that is the method, and
#'   whether the order is `trend_free` and `proven` cheapest.
#' @noRd
find_order <- function(table, goal, deadline) {
  cube <- find_cube(table)
  found <- if (is.null(cube)) {
    list(order = order(table$group), trend_free = FALSE)
  } else {
    foldover_order(table, cube, goal, deadline)
  }
  settled <- found$trend_free && cube$whole
  found$method <- if (settled) "foldover" else "annealing"
  if (!settled || length(found$order) <= max_exhaustive_runs) {
    found <- improve_order(found, table, goal, anneal = !settled, deadline)
  }
  if (found$method != "foldover") {
    found$trend_free <- all(
      factor_trends(reordered(table, found$order), goal$trend)$degree >= goal$trend
    )
  }
  cost <- sum(level_changes(reordered(table, found$order), goal) * goal$whole_costs)
  least <- if (isTRUE(cube$whole)) found$least else least_cost(table, goal, cube)
  list(
    order = found$order, method = found$method, generators = found$generators,
    trend_free = found$trend_free, cheapest_foldover = settled && found$complete,
    proven = found$trend_free && (found$method == "exhaustive" || isTRUE(cost == least))
  )
}

#' The regular fraction in a table: all of it, or what is left without centre and axial points
#' @param table (`list`) From `ordering_table()`.
#' @return As from `recover_fraction()`, with its `rows`, which `copy` of a block each is in, and
#'   whether it is the `whole` table with no block repeated. `NULL` if there is none.
#' @noRd
find_cube <- function(table) {
  rows <- seq_along(table$group)
  if (any(by_value(table))) {
    middles <- Map(
      function(codes, levels) 2 * codes == length(levels) + 1, table$codes, table$levels
    )
    rows <- which(!Reduce(`|`, middles))
  }
  part <- reordered(table, rows)
  part$levels <- lapply(part$codes, function(codes) which(tabulate(codes) > 0))
  if (length(rows) < length(table$group)) part$codes <- Map(match, part$codes, part$levels)
  part$block <- match(part$group, unique(part$group))
  cube <- if (all(lengths(part$levels) > 1)) recover_fraction(part)
  if (!isTRUE(cube$regular_blocks) || anyNA(cube$runs)) {
    return(NULL)
  }
  lowest_run <- vapply(split(cube$runs, part$block), min, 0L)
  copy <- stats::ave(lowest_run, lowest_run, FUN = seq_along)[part$block]
  c(
    cube,
    list(rows = rows, copy = copy, whole = length(rows) == length(table$group) && max(copy) == 1)
  )
}

#' Order the regular fraction by foldover; each block's centre and axial points come first
#' @param table (`list`) From `ordering_table()`.
#' @param cube (`list`) From `find_cube()`.
#' @param goal (`list`) From `read_order_goal()`.
#' @param deadline (`numeric(1)`)
#' @noRd
foldover_order <- function(table, cube, goal, deadline) {
  fraction <- cube$fraction
  period <- fraction$nbasic - if (is.null(table$block)) 0L else length(fraction$block_words)
  found <- supervise(
    "Generator sequences tried", function(control) cpp_foldover(fraction, goal, period, control),
    deadline
  )
  position <- numeric(length(table$group))
  position[cube$rows] <- match(cube$runs, found$runs) + cube$copy * length(found$runs)
  block_position <- vapply(split(position, table$group), max, 0)[table$group]
  found$order <- order(block_position == 0, block_position, table$group, position)
  digits <- function(vectors) digits_of(vectors, fraction$nlevels, fraction$nbasic)
  generators <- crossprod(digits(found$generators), digits(fraction$columns)) %% fraction$nlevels
  found$generators <- if (found$trend_free && cube$whole) generators
  found
}

#' Try all orders, or anneal, from the order found so far
#' @param found (`list`)
#' @param table (`list`) From `ordering_table()`.
#' @param goal (`list`) From `read_order_goal()`.
#' @param anneal (`logical(1)`)
#' @param deadline (`numeric(1)`)
#' @noRd
improve_order <- function(found, table, goal, anneal, deadline) {
  start <- reordered(table, found$order)
  contrasts <- main_contrasts(start)
  runs <- list(
    codes = start$codes, block_sizes = rle(start$group)$lengths,
    contrasts = t(do.call(cbind, contrasts)),
    contrast_factors = rep(seq_along(contrasts), vapply(contrasts, ncol, 0L)),
    polynomials = asplit(trend_polynomials(start, goal$trend + 1), 2)
  )
  better <- supervise(
    "Orders tried", function(control) cpp_search_orders(runs, goal, anneal, control), deadline
  )
  found$order <- found$order[better$order]
  if (better$improved) found$generators <- NULL
  if (better$exhaustive) {
    found$method <- "exhaustive"
  } else if (better$improved) {
    found$method <- "annealing"
  }
  found
}

# The lower bound compares every pair of runs in every factor, and is skipped past this many steps.
max_spanning_work <- 1e9

#' The least cost of any order, in the units of `goal$whole_costs`
#'
#' It is exact if the whole table is a regular fraction. Otherwise it is a lower bound, or `NA` for
#' a very large table.
#' @param table (`list`) From `ordering_table()`.
#' @param goal (`list`) From `read_order_goal()`.
#' @param cube (`list`) From `find_cube()`.
#' @noRd
least_cost <- function(table, goal, cube) {
  if (isTRUE(cube$whole)) {
    return(cpp_least_cost(cube$fraction, goal))
  }
  if (length(table$group)^2 * length(table$codes) > max_spanning_work) {
    return(NA_real_)
  }
  sorted <- reordered(table, order(table$group))
  runs <- list(codes = sorted$codes, block_sizes = rle(sorted$group)$lengths)
  supervise("Runs joined", function(control) cpp_spanning_bound(runs, goal, control))
}
