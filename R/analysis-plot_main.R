# The plot of main effects.

#' The main effects: in panels where some bend, else in rows, which hold more and longer names
#' @param x (`fracdesign_effects`)
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_main_effects <- function(x, choice, style) {
  source <- plotted_means(x)
  names <- names(source$factors)
  if (is.null(choice$effects)) {
    strength <- rowsum(x$sum_sq, whole_terms(x$effect))[, 1]
    names <- utils::head(names[order(-strength[names])], 30)
  } else {
    names <- names[factor_positions(as.character(choice$effects), names, "effects")]
  }
  factors <- source$factors[names]
  means <- lapply(factors, function(own) {
    means_at(source, stats::setNames(list(own$scores), own$name))
  })
  bends <- vapply(factors, function(own) {
    own$square || own$centred || (length(own$scores) > 2 && own$type != "nominal")
  }, NA)
  labels <- starred(x, shorten(names), names)
  response <- paste("Mean of", shorten(attr(x, "response"), 50))
  if (any(bends) && length(names) <= 12) {
    main_effect_panels(source, means, labels, c(style, ylab = response))
  } else {
    main_effect_rows(source, means, labels, c(style, xlab = response))
  }
}

#' A row for each factor
#' @param source (`list`) From `plotted_means()`.
#' @param means (`list`) By factor name.
#' @param labels (`character`) Of those factors.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
main_effect_rows <- function(source, means, labels, style) {
  levels <- lapply(source$factors[names(means)], short_levels)
  page <- graphics::par("din")
  size <- label_size(labels, page[2] - 1.6, 0.35 * page[1])
  graphics::par(mai = c(1, size * max(graphics::strwidth(labels, "inches")) + 0.3, 0.6, 0.3))
  label_width <- 0.85 * size * max(graphics::strwidth(unlist(levels), "inches")) + 0.1
  share <- min(0.4, label_width / graphics::par("pin")[1])
  centre <- if (any(source$central)) mean(source$y[source$central], na.rm = TRUE)
  limits <- grDevices::extendrange(c(unlist(means), centre), f = share / (1 - 2 * share))
  rows <- rev(seq_along(means))
  styled_plot(
    style[!duplicated(names(style))],
    x = NA, xlim = limits, ylim = range(rows) + c(-0.5, 0.5), yaxt = "n", ylab = "", yaxs = "i",
    main = "Main effects"
  )
  graphics::abline(v = mean(unlist(means), na.rm = TRUE), lty = 3, col = "grey50")
  graphics::abline(v = centre, lty = 2, col = safe_colours(3)[3])
  if (!is.null(centre)) graphics::mtext("centre points", 3, at = centre, cex = 0.75)
  graphics::mtext(labels, 2, 0.4, at = rows, las = 1, cex = size)
  for (i in seq_along(means)) {
    own <- as.vector(means[[i]])
    colours <- rep_len(style[["col"]] %or% safe_colours(length(own)), length(own))
    graphics::lines(range(own), rep(rows[i], 2), col = "grey60", lwd = 2)
    graphics::points(
      own, rep(rows[i], length(own)),
      pch = style[["pch"]] %or% 19, col = colours, cex = 1.2 * size
    )
    sides <- c(2, rep_len(c(3, 1), length(own) - 2), 4)[rank(own, ties.method = "first")]
    graphics::text(
      own, rows[i], levels[[i]], pos = sides, offset = 0.4, col = colours, cex = 0.85 * size
    )
  }
  explain_stars(labels)
}

#' A panel for each factor, with numbers at their values
#' @param source (`list`) From `plotted_means()`.
#' @param means (`list`)
#' @param labels (`character`)
#' @param style (`list`) The user's graphical arguments.
#' @noRd
main_effect_panels <- function(source, means, labels, style) {
  factors <- source$factors[names(means)]
  curves <- Map(main_effect_curve, factors, means, list(source))
  # Without a square for each factor, the centre points stand by themselves.
  apart <- any(source$central) && !any(vapply(factors, `[[`, NA, "square"))
  centre <- if (apart) mean(source$y[source$central], na.rm = TRUE)
  limits <- grDevices::extendrange(c(unlist(lapply(curves, `[[`, "y")), unlist(means), centre))
  finish <- start_panels(length(factors), style$main %or% if (any(are_shares(source$factors))) {
    "Traces through the average blend"
  } else {
    "Main effects"
  })
  graphics::par(mgp = c(2.4, 0.6, 0), mar = c(4.2, 4, 1.2, 0.8))
  style <- style[!duplicated(names(style)) & names(style) != "main"]
  colour <- style[["col"]] %or% safe_colours(1)
  for (i in seq_along(factors)) {
    own <- factors[[i]]
    at <- axis_positions(own, own$scores)
    styled_plot(
      style,
      x = at, y = as.vector(means[[i]]), pch = 19, col = colour, xaxt = "n", xlab = labels[i],
      xlim = grDevices::extendrange(c(at, curves[[i]]$x), f = 0.15), ylim = limits, las = 1
    )
    level_axis(at, short_levels(own))
    if (!has_categories(own)) graphics::lines(curves[[i]], col = colour, lwd = 2)
    if (apart && own$centred) {
      at <- axis_positions(own, own$planned[source$central][1])
      graphics::points(at, centre, pch = 15, col = safe_colours(2)[2], cex = 1.3)
      graphics::text(at, centre, "centre", pos = 4, cex = 0.8)
    }
  }
  finish()
  explain_stars(labels, outer = TRUE)
}

#' The line through a factor's means: the model's curve if it has one
#' @param factor (`list`) See `model_factors()`.
#' @param means (`numeric`) At its levels.
#' @param source (`list`) From `plotted_means()`.
#' @noRd
main_effect_curve <- function(factor, means, source) {
  curved <- factor$type == "numeric" && (factor$square || length(factor$scores) > 2)
  at <- sort(factor$scores)
  means <- means[order(factor$scores)]
  if (curved && (source$unlevelled || has_term(source$model, factor$name))) {
    at <- sort(c(factor$scores, seq(min(factor$planned), max(factor$planned), length.out = 25)))
    means <- means_at(source, stats::setNames(list(at), factor$name))
  }
  list(x = axis_positions(factor, at), y = as.vector(means))
}
