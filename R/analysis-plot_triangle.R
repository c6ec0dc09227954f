# The contours of a mixture's model over three of its shares.

#' Is a contour plot to show shares? By default it does, if there are three.
#' @param factors (`list`) From `model_factors()`, by name.
#' @param effects (`character` or `NULL`) The argument.
#' @noRd
shows_blends <- function(factors, effects) {
  shares <- are_shares(factors)
  if (is.null(effects)) {
    numbers <- vapply(factors, function(own) own$type == "numeric", NA) & !shares
    return(sum(shares) > 2 || (any(shares) && sum(numbers) < 2))
  }
  any(shares) && any(shares[unlist(read_words(as.character(effects), names(factors), "effects"))])
}

#' The three shares that were named, or that matter most
#' @param x (`fracdesign_effects`)
#' @param factors (`list`) From `model_factors()`, by name.
#' @param effects (`character` or `NULL`)
#' @noRd
triangle_shares <- function(x, factors, effects) {
  shares <- names(factors)[are_shares(factors)]
  chosen <- if (is.null(effects)) {
    intersect(shares, shares[utils::head(order(-x$sum_sq[match(shares, x$effect)]), 3)])
  } else {
    names(factors)[unlist(read_words(as.character(effects), names(factors), "effects"))]
  }
  if (length(chosen) != 3 || anyDuplicated(chosen) || !all(chosen %in% shares)) {
    refuse(
      "input", "A contour of a mixture needs three of its shares in `effects`, or two other ",
      "numeric factors. The shares are ", in_words(shares),
      "; `which = \"main\"` shows what each does."
    )
  }
  chosen
}

#' The model over the smallest triangle that the shares' lower bounds leave
#' @param x (`fracdesign_effects`)
#' @param model (`list`) From `read_fit()`.
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_triangle <- function(x, model, choice, style) {
  study <- model$study
  shown <- triangle_shares(x, study$factors, choice$effects)
  bounds <- blend_bounds(study$factors)
  total <- study$factors[[shown[1]]]$ends[2]
  lower <- bounds$lower[shown]
  width <- sum(bounds$mean[shown]) - sum(lower)
  corners <- cbind(c(0, 1, 0.5), c(0, 0, sqrt(0.75)))
  axes <- list(0:240 / 240, 0:208 / 208 * sqrt(0.75))
  parts <- cbind(as.matrix(expand.grid(axes)), 1) %*% solve(cbind(corners, 1))
  blends <- t(lower + width * t(parts))
  inside <- colSums(t(parts) < -1e-9 | t(blends) > bounds$upper[shown] + 1e-9) == 0
  settings <- stats::setNames(as.data.frame(total * blends[inside, ]), shown)
  heights <- matrix(NA_real_, length(axes[[1]]), length(axes[[2]]))
  heights[inside] <- replace(
    marginal_response(model, settings), !can_be_run(study, settings, settings[1:2]), NA
  )
  check_heights(heights)
  styled_plot(
    style,
    x = c(-0.1, 1.1), y = c(-0.12, 0.98), type = "n", asp = 1, axes = FALSE, xlab = "", ylab = "",
    main = paste("Fitted", shorten(attr(x, "response")))
  )
  draw_heights(axes, heights)
  graphics::polygon(corners, border = "grey40")
  at_corners <- apply(signif(total * (lower + width * diag(3)), 3), 2, paste, collapse = " : ")
  labels <- paste0(shorten(shown, 24), "\n", at_corners)
  graphics::text(corners, labels = labels, pos = c(1, 1, 3), offset = 0.8, cex = 0.85, xpd = NA)
  above <- pmax(t(t(study$runs[shown]) / total - lower), 0)
  graphics::points((above / rowSums(above)) %*% corners, pch = 21, bg = "white")
  draw_caption(model, shown)
}
