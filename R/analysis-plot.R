# The plots of a table of effects.

#' Plot and print estimated effects
#'
#' * `"halfnormal"` sets each effect's size, as in the table, against what noise alone would give:
#'   those that lie well above that are likely to be real. Effects with `p_value` below `alpha` are
#'   filled and named. Triangles and a star mark those that have aliases.
#' * `"main"` and `"interactions"` show the mean response, with curves and centre points where the
#'   design has them. Unless the design is a whole two-level fraction, the means are the model's, so
#'   they are adjusted for the other terms.
#' * `"contour"` maps the model over two numeric factors. Others are averaged, or at their centre.
#'   What cannot be run stays white. Three shares of a mixture make a triangle, and its `"main"`
#'   effects are traces through the average blend.
#' * `"residuals"` shows what the model leaves, in run order, where drift and outliers stand out.
#'
#' @param x (`fracdesign_effects`) From [estimate_effects()].
#' @param which (`character(1)`) One of the five above.
#' @param effects (`character` or `NULL`) The factors, or interactions such as `"Temp:Time"`, to
#'   show. By default the largest: up to 30 main effects, 6 interactions, or for a contour two
#'   factors or three shares.
#' @param alpha (`numeric(1)`) The significance level.
#' @param n (`integer(1)`) The most rows to print. If there are more, the largest effects are shown.
#' @param ... (any) For the plots, `main`, `xlab`, `ylab`, `xlim`, `ylim`, `col` and the other
#'   arguments of [plot.default()].
#' @return `x`, invisibly.
#' @examples
#' d <- fractional_design(16, factor.names = c("Temp", "Time", "Salt", "Speed", "Oven"), seed = 1)
#' set.seed(1)
#' effects <- estimate_effects(d, 60 + 8 * (d$Temp == 1) + 5 * (d$Temp == d$Salt) + rnorm(16))
#' plot(effects)
#' plot(effects, "main", main = "Loaf height")
#' plot(effects, "interactions", effects = "Temp:Salt")
#'
#' d <- composite_design(2, seed = 1)
#' effects <- estimate_effects(d, 5 + d$A - d$A^2 - 2 * d$B^2 + rnorm(10, sd = 0.1))
#' plot(effects, "contour")
#' plot(effects, "residuals")
#' @order 1
#' @export
plot.fracdesign_effects <- function(x, which = c("halfnormal", "main", "interactions"),
                                    effects = NULL, alpha = 0.05, ...) {
  plots <- list(
    halfnormal = plot_half_normal, main = plot_main_effects, interactions = plot_interactions,
    contour = plot_contour, residuals = plot_residuals
  )
  first <- if (length(which) > 1 && all(which %in% names(plots))) which[1] else which
  draw <- plots[[check_choice(first, "which", names(plots))]]
  if (is.null(attr(x, "errors"))) {
    refuse("input", "`x` needs all its columns from estimate_effects().")
  }
  shown <- x[!is.na(x$effect), ]
  if (nrow(shown) == 0) refuse("input", "`x` has no effect left to plot.")
  old <- graphics::par(c("mfrow", "mai", "omi", "mgp", "cex"))
  # Setting `mfrow` starts a new page even if it is the same, which would undo the user's panels.
  on.exit(graphics::par(old[!mapply(identical, old, graphics::par(names(old)))]))
  draw(shown, list(effects = effects, alpha = check_share(alpha, "alpha")), list(...))
  invisible(x)
}

#' What the model leaves of each run, against time
#' @param x (`fracdesign_effects`)
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_residuals <- function(x, choice, style) {
  if (utils::tail(attr(x, "errors")$df, 1) == 0) {
    refuse(
      "input", "This model leaves no residuals. Give estimate_effects() a `model` of the terms ",
      "that matter."
    )
  }
  design <- attr(x, "design")
  plan <- current_plan(design)
  residuals <- attr(x, "residuals")
  position <- run_positions(design, plan)
  time <- order(position[residuals$rows])
  rows <- residuals$rows[time]
  # A plain table may have been sorted in any way, unless a column gives the order.
  timed <- !isTRUE(plan$imported) || !is.null(attr(position, "column"))
  styled_plot(
    style,
    x = position[rows], y = residuals$values[time], type = "o", pch = 19, col = safe_colours(1),
    las = 1, xlab = attr(position, "column") %or% if (timed) "Run" else "Row", ylab = "Residual",
    main = paste(
      "Residuals of", shorten(attr(x, "response")), if (timed) "in run order" else "by row"
    ),
    ylim = c(-1, 1) * max(abs(residuals$values), 1e-12)
  )
  graphics::abline(h = 0, col = "grey50")
  borders <- which(diff(block_numbers(design, plan)[rows]) != 0)
  if (length(borders) < max(block_numbers(design, plan))) {
    graphics::abline(v = position[rows][borders] + 0.5, col = "grey75", lty = 2)
  }
}
