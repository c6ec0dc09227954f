# Printing and plotting the table of sizes.

#' The table with three decimals, and how to read it
#' @param x (`fracdesign_sizes`)
#' @param ... (any) Passed on to [print.data.frame()].
#' @export
#' @noRd
print.fracdesign_sizes <- function(x, ...) {
  shown <- as.data.frame(x)
  # Rounded down, so that only what is certain reads as 1.
  shares <- intersect(c("efficiency", "power"), names(shown))
  shown[shares] <- lapply(shown[shares], function(share) floor(1000 * share + 1e-8) / 1000)
  do.call(print, c(list(shown), utils::modifyList(list(row.names = FALSE), list(...))))
  if ("power" %in% shares) {
    writeLines(wrap(paste(
      "Power is that of the weakest main effect, for a gap of 2 sd, tested at 5% in a model of the",
      "main effects and any required interactions. design_power() also has that of the default",
      "model."
    )))
  }
  if (any(x$efficiency == 1 & !as.logical(x$orthogonal))) {
    writeLines(wrap(paste(
      "Where the efficiency is 1 but `orthogonal` is FALSE, the model is orthogonal, but other",
      "interactions may be aliased with it."
    )))
  }
  invisible(x)
}

#' @rdname design_sizes
#' @param x (`fracdesign_sizes`) A table from `design_sizes()`.
#' @param main (`character(1)` or `NULL`) The title.
#' @param ... (any) Ignored.
#' @export
plot.fracdesign_sizes <- function(x, main = NULL, ...) {
  rows <- powered_rows(x)
  colours <- safe_colours(2)
  graphics::plot(
    rows$nruns, rows$power,
    type = "n", ylim = c(0, 1), las = 1, xlab = "Runs", xaxt = "n",
    log = if (max(rows$nruns) > 6 * min(rows$nruns)) "x" else "",
    ylab = "Power of the weakest main effect", main = main %or% "Power to detect a gap of 2 sd"
  )
  graphics::axis(1, rows$nruns)
  graphics::abline(h = 0.8, lty = 3, col = "grey40")
  graphics::lines(rows$nruns, rows$power, col = "grey70")
  graphics::points(
    rows$nruns, rows$power,
    pch = 21, cex = 1.3, lwd = 2, col = colours[2 - rows$orthogonal],
    bg = ifelse(rows$orthogonal, colours[1], "white")
  )
  graphics::legend(
    if (rows$power[nrow(rows)] > 0.4) "bottomright" else "topleft",
    legend = c("orthogonal", "not orthogonal", "80%"), pch = c(19, 21, NA), lty = c(NA, NA, 3),
    col = c(colours, "grey40"), pt.lwd = 2, pt.cex = 1.3, bty = "n"
  )
  invisible(x)
}

#' The rows that have a power, by their runs
#' @param x (`fracdesign_sizes`)
#' @noRd
powered_rows <- function(x) {
  needed <- c("nruns", "orthogonal", "power")
  if (!all(needed %in% names(x))) {
    refuse("input", "`x` needs the columns ", in_words(needed), ". Plot the whole table.")
  }
  if (all(is.na(x$power))) {
    refuse(
      "input", "No size in `x` leaves degrees of freedom for error, so none has a power. Raise ",
      "`max.runs`."
    )
  }
  as.data.frame(x)[order(x$nruns), ][!is.na(x$power[order(x$nruns)]), ]
}
