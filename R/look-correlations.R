# The correlations among the terms of a second-order model, and their map.

# The matrix has a row and a column for every pair of factors.
max_correlated_factors <- 30

#' The correlations among linear, quadratic and interaction terms
#' @param x (`fracdesign`)
#' @param most (`numeric(1)`) The limit on factors.
#' @return The matrix, with each term's `kind` as an attribute.
#' @noRd
term_correlations <- function(x, most = max_correlated_factors) {
  table <- read_array(x, most_levels = 10)
  if (length(table$factors) > most) {
    refuse(
      "limit", "The correlations of terms are shown for up to ", most,
      " factors; leave some out."
    )
  }
  terms <- second_order_terms(table)
  products <- nrow(x) * crossprod(terms$columns) - tcrossprod(colSums(terms$columns))
  norms <- sqrt(pmax(diag(products), 1))
  structure(products / tcrossprod(norms), kind = terms$kind)
}

#' A map of the absolute correlations between terms
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @noRd
plot_correlations <- function(x, main) draw_correlations(term_correlations(x), main)

#' Draw a matrix of correlations as shaded cells
#' @param correlations (`matrix`) With names, and each term's `kind` as an attribute.
#' @param main (`character(1)` or `NULL`)
#' @noRd
draw_correlations <- function(correlations, main) {
  count <- nrow(correlations)
  names <- shorten_terms(rownames(correlations), 40)
  side <- min(graphics::par("fin"))
  size <- label_size(names, 0.6 * side, 0.3 * side)
  room <- size * max(graphics::strwidth(names, "inches")) + 0.25
  old <- graphics::par(mai = c(room, room, 0.8, 0.3), pty = "s")
  on.exit(graphics::par(old))
  shades <- c("white", grDevices::hcl.colors(12, "Blues 3", rev = TRUE)[-(1:2)])
  graphics::image(
    seq_len(count), seq_len(count), pmin(abs(correlations), 1)[, count:1, drop = FALSE],
    col = shades, breaks = c(-1, 1e-9, 1:10 / 10), axes = FALSE, xlab = "", ylab = ""
  )
  graphics::mtext(names, 1, 0.4, at = seq_len(count), las = 2, cex = size * graphics::par("cex"))
  graphics::mtext(names, 2, 0.4, at = count:1, las = 2, cex = size * graphics::par("cex"))
  borders <- cumsum(rle(attr(correlations, "kind"))$lengths)
  graphics::abline(v = borders + 0.5, h = count - borders + 0.5, col = "grey40")
  graphics::box()
  graphics::title(main %or% "Absolute correlations between terms", line = 2.4)
  graphics::legend(
    "bottom",
    legend = c("0", "0.3", "0.5", "0.7", "1"), fill = shades[c(1, 4, 6, 8, 11)], horiz = TRUE,
    inset = 1, xpd = NA, bty = "n", cex = 0.8
  )
}

#' The linear, quadratic and bilinear terms, as integer contrasts
#' @param table (`list`) From `read_array()`.
#' @return A list: the named `columns`, and each one's `kind` and `first` and `second` factor.
#' @noRd
second_order_terms <- function(table) {
  nlevels <- lengths(table$levels)
  contrast <- function(factors, degree) {
    vapply(factors, function(f) {
      cpp_contrasts(nlevels[f])[table$codes[[f]], degree + 1]
    }, numeric(nrow(table$frame)))
  }
  all <- seq_along(nlevels)
  curved <- all[nlevels > 2]
  pairs <- if (length(all) > 1) utils::combn(all, 2) else matrix(0L, 2, 0)
  linear <- contrast(all, 1)
  columns <- cbind(
    linear, contrast(curved, 2), linear[, pairs[1, ], drop = FALSE] * linear[, pairs[2, ]]
  )
  names <- table$factors
  colnames(columns) <- c(names, sprintf("%s^2", names[curved]), format_pairs(pairs, names))
  list(
    columns = columns, first = c(all, curved, pairs[1, ]), second = c(all, curved, pairs[2, ]),
    kind = rep(c("linear", "quadratic", "interaction"), c(length(all), length(curved), ncol(pairs)))
  )
}
