# Definitive screening designs.

#' How a definitive screening design is shown and analysed
#' @noRd
kind_definitive <- function() {
  new_kind(
    factors = function(plan) counted(length(plan$factors), "factor"), header = definitive_lines,
    sections = second_order_sections,
    plot = function(x, plan, main, factors) draw_correlations(term_correlations(x, Inf), main),
    name = function(outline) "a definitive screening design"
  )
}

#' The header's lines: what the runs can estimate, and what they cannot
#' @param x (`fracdesign`)
#' @noRd
definitive_lines <- function(x, plan) {
  points <- coded_points(x, plan)
  blocked <- max(block_numbers(x, plan)) > 1
  correlations <- stats::cor(points)
  overlap <- max(abs(correlations[upper.tri(correlations)]))
  c(
    paste0(
      "Definitive screening: main effects are clear of all two-factor interactions",
      if (blocked) ", squares and blocks" else " and squares", ", and ",
      if (overlap < 1e-9) "orthogonal to" else sprintf("correlated by at most %.2g with", overlap),
      " each other. ", main_error_sentence(x, plan, points)
    ),
    second_order_line(x, plan, points)
  )
}

#' What the main effects are tested against: the differences between mirror images that they leave
#' @param x (`fracdesign`)
#' @param points (`matrix`) From `coded_points()`.
#' @noRd
main_error_sentence <- function(x, plan, points) {
  keys <- function(sign) do.call(paste, as.data.frame(sign * points + 0))
  pair <- group_numbers(list(pmin(keys(1), keys(-1))))
  others <- cbind(points, group_indicators(block_numbers(x, plan)))
  spare <- nrow(x) - max(pair) - qr(within_groups(others, pair))$rank
  if (spare == 0) {
    return("No degree of freedom is left to test them; a larger `nruns` would leave some.")
  }
  paste0("Their tests have ", counted(spare, "degree"), " of freedom for error.")
}

#' How many squares and interactions can be fitted together
#' @param x (`fracdesign`)
#' @param points (`matrix`) From `coded_points()`.
#' @noRd
second_order_line <- function(x, plan, points) {
  pairs <- utils::combn(ncol(points), 2)
  terms <- cbind(points[, plan$free]^2, points[, pairs[1, ]] * points[, pairs[2, ]])
  rank <- qr(t(within_groups(terms, block_numbers(x, plan))))$rank
  if (rank == ncol(terms)) {
    return("The full quadratic model can be estimated.")
  }
  # Any three columns of a conference matrix of order 6 or more separate their six such terms.
  any_three <- rank >= 6 && length(plan$free) >= 3
  paste0(
    "The full quadratic model cannot be estimated: its ", whole(ncol(terms)), " squares and ",
    "interactions are partly aliased, and at most ", rank, " fit together. All squares do",
    if (any_three) ", or the quadratic model in any three numeric factors", "."
  )
}
