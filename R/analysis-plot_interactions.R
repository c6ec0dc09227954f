# The plot of interactions.

#' A panel for each interaction
#' @param x (`fracdesign_effects`)
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_interactions <- function(x, choice, style) {
  source <- plotted_means(x)
  names <- names(source$factors)
  pairs <- if (is.null(choice$effects)) {
    largest_interactions(x, names)
  } else {
    read_estimable(choice$effects, names)
  }
  blends <- colSums(matrix(are_shares(source$factors)[pairs], 2)) == 2
  if (any(blends) && (all(blends) || !is.null(choice$effects))) {
    refuse(
      "input", "Two shares of a mixture cannot be set apart from each other. Plot how they blend ",
      "with `which = \"contour\"`, or what each does with `which = \"main\"`."
    )
  }
  pairs <- pairs[, !blends, drop = FALSE]
  if (ncol(pairs) == 0) refuse("input", "No interaction was estimated. Name some in `effects`.")
  factors <- lapply(seq_len(ncol(pairs)), function(i) source$factors[pairs[, i]])
  means <- lapply(factors, function(two) means_at(source, lapply(two, `[[`, "scores")))
  marks <- starred(x, character(ncol(pairs)), format_pairs(pairs, names))
  finish <- start_panels(ncol(pairs), style$main)
  graphics::par(mgp = c(2.6, 0.6, 0), mar = c(4, 4, 3, 1))
  style <- c(
    style,
    list(ylim = grDevices::extendrange(stats::na.omit(unlist(means)))),
    ylab = shorten(attr(x, "response"), 24)
  )
  style <- style[!duplicated(names(style)) & names(style) != "main"]
  for (i in seq_along(means)) interaction_panel(means[[i]], factors[[i]], marks[i], style)
  finish()
  explain_stars(marks, outer = TRUE)
}

#' The pairs of factors most worth a panel
#' @param x (`fracdesign_effects`)
#' @param names (`character`) The factors.
#' @noRd
largest_interactions <- function(x, names) {
  pairs <- if (length(names) > 1) utils::combn(length(names), 2) else matrix(0L, 2, 0)
  terms <- x$effect[order(-x$sum_sq / x$df, na.last = NA)]
  labels <- c(format_pairs(pairs, names), format_pairs(pairs[2:1, , drop = FALSE], names))
  found <- match(terms, labels)
  found[is.na(found)] <- match(whole_terms(terms[is.na(found)]), labels)
  pairs[, utils::head(unique((found[!is.na(found)] - 1) %% ncol(pairs) + 1), 6), drop = FALSE]
}

#' The means of one pair of factors
#' @param means (`matrix`) By the levels of the two.
#' @param factors (`list`) Those two, as from `model_factors()`.
#' @param mark (`character(1)`) A star, or nothing.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
interaction_panel <- function(means, factors, mark, style) {
  colours <- rep_len(style[["col"]] %or% safe_colours(ncol(means)), ncol(means))
  at <- axis_positions(factors[[1]], factors[[1]]$scores)
  styled_plot(
    style,
    x = NA, xlim = grDevices::extendrange(at, f = 0.25), las = 1, xaxt = "n", xlab = ""
  )
  graphics::matlines(
    sort(at), means[order(at), , drop = FALSE],
    type = "b", lty = seq_len(ncol(means)), pch = style[["pch"]] %or% 19, lwd = 2, col = colours
  )
  level_axis(at, short_levels(factors[[1]]))
  names <- paste0(shorten(names(factors), 40), c("", mark))
  size <- graphics::par("cex") * label_size(names, Inf, 1.15 * graphics::par("pin")[1])
  if (is.null(style$xlab)) graphics::mtext(names[1], 1, 2, cex = size)
  graphics::mtext(names[2], 3, 1.6, cex = size)
  graphics::legend(
    "bottom",
    legend = short_levels(factors[[2]]), col = colours, pch = 19, horiz = TRUE, inset = 1, xpd = NA,
    bty = "n", cex = min(0.9, 4 / ncol(means)), y.intersp = 0.5
  )
}
