# The half-normal plot of effects.

#' One panel for each stratum, since their errors differ
#' @param x (`fracdesign_effects`)
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_half_normal <- function(x, choice, style) {
  errors <- attr(x, "errors")
  errors <- errors[errors$stratum %in% x$stratum, ]
  if (nrow(errors) == 0) refuse("input", "`x` has no effect left to plot.")
  if (nrow(errors) == 1) {
    title <- paste0("Effects on ", shorten(attr(x, "response")))
    return(half_normal_panel(x[x$stratum == errors$stratum, ], errors, choice$alpha, title, style))
  }
  finish <- start_panels(nrow(errors), style$main)
  style$main <- NULL
  for (i in seq_len(nrow(errors))) {
    own <- x[x$stratum == errors$stratum[i], ]
    half_normal_panel(own, errors[i, ], choice$alpha, paste("Among", errors$stratum[i]), style)
  }
  finish()
}

#' The effects of one stratum, ranked by their size
#' @param x (`fracdesign_effects`)
#' @param error (`data.frame`) The stratum's row of the attribute `errors`.
#' @param alpha (`numeric(1)`)
#' @param title (`character(1)`)
#' @param style (`list`) The user's graphical arguments.
#' @noRd
half_normal_panel <- function(x, error, alpha, title, style) {
  x <- x[order(abs(x$estimate)), ]
  count <- nrow(x)
  sizes <- abs(x$estimate)
  scores <- stats::qnorm(0.5 + (seq_len(count) - 0.5) / (2 * count))
  # Among thousands of effects, many pass `alpha` by chance.
  active <- !is.na(x$p_value) & x$p_value < if (count > 100) alpha / count else alpha
  named <- if (any(active)) utils::tail(which(active), 15) else utils::tail(seq_len(count), 3)
  named <- named[order(sizes[named])]
  aliased <- nzchar(x$aliases)
  labels <- paste0(shorten_terms(x$effect[named], 44), ifelse(aliased[named], " *", ""))
  width <- graphics::par("pin")[1]
  size <- 0.9 * label_size(labels, graphics::par("pin")[2], 0.42 * width)
  share <- 1 - (size * max(graphics::strwidth(labels, "inches")) * 1.15 + 0.4) / width
  styled_plot(
    style,
    x = scores, y = sizes, xlim = c(0, max(scores) / share), ylim = c(0, max(sizes, 1e-12)),
    las = 1, main = title, pch = c(1, 19, 2, 17)[1 + active + 2 * aliased],
    col = ifelse(active, safe_colours(1), "grey35"), xlab = "Half-normal score",
    ylab = "Absolute effect"
  )
  noise <- draw_noise(x, scores, error$method)
  top <- graphics::par("usr")[4] / 1.04
  heights <- spread_out(sizes[named], 1.5 * size * graphics::strheight("X"), top)
  at <- max(scores) * (1 + 0.25 / (share * width))
  graphics::segments(scores[named], sizes[named], at, heights, col = "grey80")
  graphics::text(at, heights, labels, adj = c(-0.05, 0.5), cex = size, xpd = NA)
  key <- c(noise, if (any(aliased)) "triangle, *: has aliases")
  graphics::mtext(paste(key, collapse = ";  "), 3, 0.2, cex = 0.75 * graphics::par("cex"))
}

#' What noise alone would give: a line if all effects are equally precise, else a dash for each
#' @param x (`fracdesign_effects`)
#' @param scores (`numeric`) Of the effects.
#' @param method (`character(1)`) Of the tests.
#' @return The words for the key.
#' @noRd
draw_noise <- function(x, scores, method) {
  se <- abs(x$estimate) / if (method == "Lenth") abs(x$statistic) else sqrt(x$statistic)
  known <- is.finite(se)
  if (!any(known)) {
    return(NULL)
  }
  if (diff(range(se[known])) <= 1e-6 * max(se[known]) && all(x$df == 1)) {
    graphics::segments(0, 0, max(scores), se[known][1] * max(scores), lty = 2, col = "grey45")
    return("line: noise alone")
  }
  # The root of F at the same quantile, which for one degree of freedom is the score itself.
  typical <- sqrt(stats::qchisq(2 * stats::pnorm(scores) - 1, x$df) / x$df)
  graphics::points(scores, se * typical, pch = "-", cex = 1.8, col = "grey45")
  "dash: noise alone"
}

#' Heights near those wanted, at least `gap` apart and within 0 and `top` if they fit
#' @param heights (`numeric`) Ascending.
#' @param gap,top (`numeric(1)`)
#' @noRd
spread_out <- function(heights, gap, top) {
  steps <- gap * (seq_along(heights) - 1)
  pmin(pmax(stats::isoreg(heights - steps)$yf, 0), top - max(steps)) + steps
}
