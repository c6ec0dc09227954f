# The graph of two-factor interactions: which are clear, and what happened to the others.

#' Draw the factors on a ring, and their interactions as lines styled by how they are aliased
#' @param found (`list`) From `require_fraction()`.
#' @param required (`matrix`) Two rows of factor positions.
#' @param held (`integer` or `NULL`) The whole-plot factors.
#' @param main (`character(1)` or `NULL`)
#' @noRd
plot_clear_graph <- function(found, required, held, main) {
  edges <- interaction_states(found$fraction)
  kinds <- edge_kinds(edges, found$factors, found$fraction$nlevels)
  key <- edge_key(kinds, ncol(required))
  key <- rbind(cbind(key, pch = NA), if (length(held) > 0) whole_plot_key(length(held)))
  angle <- pi / 2 - 2 * pi * (seq_along(found$factors) - 0.5) / length(found$factors)

  old <- graphics::par(mar = c(0.9 * nrow(key) + 0.8, 0.5, 2.5, 0.5), xpd = NA)
  on.exit(graphics::par(old))
  graphics::plot.new()
  labels <- ring_labels(found$factors, angle)
  join <- function(from, to, ...) {
    graphics::segments(cos(angle[from]), sin(angle[from]), cos(angle[to]), sin(angle[to]), ...)
  }
  join(required[1, ], required[2, ], col = key$col[1], lwd = key$lwd[1])
  for (kind in kinds) {
    rows <- kind$rows[kind$drawn]
    join(edges$from[rows], edges$to[rows], col = kind$col, lty = kind$lty, lwd = kind$lwd)
  }
  graphics::points(
    cos(angle), sin(angle),
    pch = ifelse(seq_along(angle) %in% held, 15, 21), bg = "white", cex = min(2, 70 / length(angle))
  )
  labels()
  title <- main %or% clear_title(sum(edges$state == "clear"), nrow(edges))
  graphics::title(title, cex.main = min(1.2, fitting_size(title, font = 2)))
  graphics::legend(
    0, graphics::par("usr")[3], key$text,
    col = key$col, lty = key$lty, lwd = key$lwd, pch = key$pch, pt.cex = 1.5, xjust = 0.5,
    bty = "n", seg.len = 3, cex = min(0.85, 0.8 * fitting_size(key$text))
  )
}

#' The text size at which the widest of some lines fits across the plot
#' @param text (`character`)
#' @param ... (any) For `strwidth()`.
#' @noRd
fitting_size <- function(text, ...) {
  graphics::par("pin")[1] / max(graphics::strwidth(text, "inches", ...), 0.01)
}

#' "118 of 120 two-factor interactions clear"
#' @param clear,all (`integer(1)`)
#' @noRd
clear_title <- function(clear, all) {
  paste(whole(clear), "of", counted(all, "two-factor interaction"), "clear")
}

#' Scale the plot so that names fit around the unit circle
#'
#' Names lie flat while there is room, and point outwards when there is not.
#' @param names (`character`)
#' @param angle (`numeric`) Where each stands.
#' @return A function that draws them.
#' @noRd
ring_labels <- function(names, angle) {
  region <- graphics::par("pin") / 2
  line <- graphics::par("csi")
  radial <- length(names) > 12 && max(nchar(names)) > 2
  # Up to 24 names have room for two lines each.
  names <- if (length(names) > 24) shorten(names, 20) else break_lines(shorten(names), 16)
  width <- graphics::strwidth(names, "inches")
  size <- min(1, 0.45 * min(region) / max(width), 4 * min(region) / (line * length(names)))
  room <- size * c(max(width), max(if (radial) width else graphics::strheight(names, "inches")))
  radius <- min(region - room) / 1.12
  graphics::plot.window(
    c(-1, 1) * region[1] / radius, c(-1, 1) * region[2] / radius,
    xaxs = "i", yaxs = "i"
  )
  function() {
    for (i in seq_along(names)) {
      left <- cos(angle[i]) < 0
      upright <- !radial && (abs(cos(angle[i])) < 0.01 || nchar(names[i]) <= 2)
      stacked <- !radial && grepl("\n", names[i], fixed = TRUE)
      graphics::text(
        1.12 * cos(angle[i]), 1.12 * sin(angle[i]), names[i],
        adj = c(if (upright) 0.5 else left, if (stacked) 0.5 - sin(angle[i]) / 2.5 else 0.5),
        cex = size,
        srt = if (radial) (angle[i] + left * pi) * 180 / pi else 0
      )
    }
  }
}
