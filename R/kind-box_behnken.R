# Box-Behnken designs.

#' How a Box-Behnken design is shown and analysed
#' @noRd
kind_box_behnken <- function() {
  new_kind(
    factors = function(plan) counted(length(plan$factors), "factor"), header = box_behnken_lines,
    sections = second_order_sections, plot = plot_box_behnken, model = "quadratic",
    doe_type = "bbd", name = function(outline) "a Box-Behnken design"
  )
}

#' The planned settings in coded units, with a column for each factor
#' @param x (`fracdesign`)
#' @noRd
coded_points <- function(x, plan) {
  round(vapply(model_factors(x, plan), `[[`, numeric(nrow(x)), "planned"))
}

#' The header's lines
#' @param x (`fracdesign`)
#' @noRd
box_behnken_lines <- function(x, plan) {
  points <- coded_points(x, plan)
  nblocks <- max(block_numbers(x, plan))
  nterms <- choose(ncol(points) + 2, 2)
  pure <- nrow(x) - nrow(unique(cbind(points, block_numbers(x, plan))))
  c(
    paste0(
      "Box-Behnken: ", max(rowSums(points != 0)), " factors at a time are at their ends, so no ",
      "run is at a corner.", if (nblocks > 1) " The blocks are orthogonal to the quadratic model."
    ),
    paste0(
      "The quadratic model has ", nterms, " parameters. Degrees of freedom: ",
      whole(nrow(x) - nterms - (nblocks - 1) - pure), " for lack of fit, ", whole(pure),
      " for pure error."
    )
  )
}

#' The summary's section on how far linear, quadratic and interaction terms overlap
#' @param x (`fracdesign`)
#' @noRd
second_order_sections <- function(x, plan) {
  list(`Largest correlations between terms` = describe_correlations(term_correlations(x, Inf)))
}

#' The runs in two factors, with how many there are at each point
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (`character(2)` or `NULL`)
#' @noRd
plot_box_behnken <- function(x, plan, main, factors) {
  shown <- plotted_factors(x, plan, factors)
  points <- stats::aggregate(list(runs = seq_len(nrow(x))), unname(unclass(x)[shown]), length)
  limits <- lapply(points[1:2], grDevices::extendrange, f = 0.1)
  labels <- shorten(shown, 50)
  graphics::plot(
    points[1:2],
    type = "n", xlim = limits[[1]], ylim = limits[[2]], xlab = labels[1], ylab = labels[2], las = 1
  )
  graphics::title(main %or% paste("Box-Behnken design in", counted(nrow(x), "run")), line = 2.4)
  graphics::mtext("The number of runs at each point", line = 0.6, cex = 0.8)
  graphics::abline(v = unique(points[[1]]), h = unique(points[[2]]), col = "grey70", lty = 3)
  graphics::points(points[1:2], pch = 21, cex = 4, bg = "white", col = safe_colours(1), lwd = 2)
  graphics::text(points[1:2], labels = points$runs)
}
