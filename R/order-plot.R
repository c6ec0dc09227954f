# The plot of a run order.

#' @rdname run_order_cost
#' @export
plot.fracdesign_order_cost <- function(x, ...) {
  names <- shorten(names(x$changes))
  old <- graphics::par(c("mfrow", "mai", "omi", "mgp", "cex"))
  on.exit(graphics::par(old))
  page <- graphics::par("din")
  size <- label_size(names, page[2] - 1.4, 0.3 * page[1])
  margin <- size * max(graphics::strwidth(names, "inches")) + 0.2
  graphics::layout(matrix(1:3, 1), widths = c(3, 1.2, 1.2))
  graphics::par(
    cex = 1, omi = c(0, margin, 0.5, 0.1), mai = c(0.75, 0.1, 0.1, 0.15), mgp = c(2, 0.6, 0)
  )
  rows <- rev(seq_along(names))
  plot_levels_in_time(x, rows)
  graphics::mtext(names, 2, 0.3, at = rows, las = 1, cex = size)
  plot_factor_bars(x$changes, rows, "Changes", max(x$changes, x$random_changes))
  graphics::points(x$random_changes, rows, pch = 4, col = safe_colours(2)[2], lwd = 2, cex = size)
  plot_factor_bars(x$trend_correlation, rows, "Trend |r|", max(x$trend_correlation, 0.1))
  heading <- paste0(sub("\\.$", "", cost_line(x)), " (x)")
  graphics::mtext(
    heading, outer = TRUE, line = 0.6, at = 0.5 - margin / page[1] / 2, font = 2, cex = 0.9
  )
  invisible(x)
}

#' A step line for each factor
#' @param x (`fracdesign_order_cost`)
#' @param rows (`integer`) Where each factor is drawn.
#' @noRd
plot_levels_in_time <- function(x, rows) {
  runs <- seq_along(x$group)
  graphics::plot(
    NA,
    xlim = range(runs) + c(-0.5, 0.5), ylim = range(rows) + c(-0.5, 0.5), xaxs = "i", yaxs = "i",
    yaxt = "n", xlab = "Run", ylab = ""
  )
  if (max(x$group) <= 64) {
    graphics::abline(v = which(diff(x$group) != 0) + 0.5, col = "grey75", lty = 2)
  }
  for (f in seq_along(rows)) {
    height <- 0.6 * ((x$levels[[f]] - 1) / (max(x$levels[[f]]) - 1) - 0.5)
    graphics::lines(
      c(runs, length(runs) + 1) - 0.5, rows[f] + c(height, height[length(height)]),
      type = "s", col = safe_colours(1), lwd = 1.5
    )
  }
}

#' A bar for each factor, level with its step line
#' @param values (`numeric`) By factor.
#' @param rows (`integer`)
#' @param label (`character(1)`)
#' @param most (`numeric(1)`) The end of the axis.
#' @noRd
plot_factor_bars <- function(values, rows, label, most) {
  graphics::plot(
    NA,
    xlim = c(0, 1.08 * most), ylim = range(rows) + c(-0.5, 0.5), xaxs = "i", yaxs = "i", yaxt = "n",
    xlab = label, ylab = "", cex.axis = 0.8
  )
  graphics::rect(0, rows - 0.3, values, rows + 0.3, col = safe_colours(1), border = NA)
  if (all(values == 0)) graphics::text(0.54 * most, mean(rows), "none")
}
