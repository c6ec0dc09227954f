# The graph of two-factor interactions: which are clear, and what happened to the others.

# In the order in which they are drawn, so that the rare and costly ones lie on top.
edge_styles <- data.frame(
  state = c("aliased", "clear", "main", "blocks"),
  label = c(
    "aliased with another interaction", "clear", "aliased with a main effect",
    "confounded with blocks"
  ),
  col = c("#0072B2", "grey25", "#AA3377", "#D55E00"), lty = c("22", "solid", "4212", "62")
)

#' The factors on a ring, with a line for each interaction that is worth one
#' @param found (`list`) From `require_fraction()`.
#' @param required (`matrix`) Two rows of factor positions.
#' @param held (`integer` or `NULL`) The whole-plot factors.
#' @param main (`character(1)` or `NULL`)
#' @noRd
plot_clear_graph <- function(found, required, held, main) {
  edges <- interaction_states(found$fraction)
  kinds <- edge_kinds(edges, found$factors)
  key <- edge_key(kinds, ncol(required))
  key <- rbind(cbind(key, pch = NA), if (length(held) > 0) plot_factor_key(length(held)))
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

#' Each two-factor interaction: its factors, its `state`, and the column (`point`) that it shares
#'
#' At three levels the worse of its two components counts.
#' @param fraction (`list`) See `new_design()`.
#' @noRd
interaction_states <- function(fraction) {
  if (length(fraction$columns) < 2) {
    return(data.frame(from = integer(), to = integer(), state = character(), point = integer()))
  }
  effects <- cpp_effects(fraction, 2L)
  pairs <- matrix(effects$factors, 2)
  shared <- effects$point %in% effects$point[duplicated(effects$point)]
  main <- effects$point %in% cpp_effects(fraction, 1L)$point
  harm <- pmax(1 + shared, 3 * main, 4 * effects$confounded)
  worst <- order(-harm)
  worst <- sort(worst[!duplicated(pairs[1, worst] + length(fraction$columns) * pairs[2, worst])])
  data.frame(
    from = pairs[1, worst], to = pairs[2, worst], point = effects$point[worst],
    state = c("clear", "aliased", "main", "blocks")[harm[worst]]
  )
}

#' The kinds of line: for each its `rows` of the edges, its look, and whether it is `drawn`
#'
#' A state that most interactions of a large design are in would hide the others, so it gets no
#' line. Where nothing else is to be seen, the first sets of aliases each get a colour.
#' @param edges (`data.frame`) From `interaction_states()`.
#' @param names (`character`) The factors.
#' @noRd
edge_kinds <- function(edges, names) {
  styles <- edge_styles[edge_styles$state %in% edges$state, ]
  kinds <- lapply(split(styles, seq_len(nrow(styles))), function(style) {
    rows <- which(edges$state == style$state)
    crowding <- length(rows) > 30 && length(rows) > nrow(edges) / 2 && nrow(styles) > 1
    list(
      rows = rows, label = style$label, col = style$col, lty = style$lty, drawn = !crowding,
      lwd = if (length(rows) > 60) 0.6 else if (style$state == "clear") 1.2 else 2
    )
  })
  sets <- unname(split(seq_len(nrow(edges)), match(edges$point, edges$point)))
  if (identical(styles$state, "aliased") && all(lengths(sets) > 1)) {
    return(alias_set_kinds(sets, edges, names))
  }
  kinds
}

#' A kind of line for each of the first sets of aliases, and one that is not drawn for the rest
#' @param sets (`list`) The rows of the edges in each.
#' @inheritParams edge_kinds
#' @noRd
alias_set_kinds <- function(sets, edges, names) {
  count <- if (length(sets) <= 7) length(sets) else min(max(sum(cumsum(lengths(sets)) <= 24), 1), 7)
  shown <- seq_len(count)
  # The seventh of the usual colours is the yellow of what is required.
  kinds <- Map(function(rows, col) {
    pairs <- format_pairs(rbind(edges$from[rows], edges$to[rows]), names)
    label <- paste("aliased:", paste(pairs, collapse = " = "))
    if (nchar(label) > 60) label <- "aliased with the others of this colour"
    list(rows = rows, label = label, col = col, lty = "solid", drawn = TRUE, lwd = 2)
  }, sets[shown], plot_colours(8)[-7][shown])
  rest <- list(
    rows = unlist(sets[-shown]), label = paste("aliased in", counted(length(sets) - count, "other set")),
    col = "white", lty = "blank", drawn = FALSE, lwd = 1
  )
  c(kinds, if (count < length(sets)) list(rest))
}

#' The legend's row for the squares
#' @param count (`integer(1)`) The whole-plot factors.
#' @noRd
plot_factor_key <- function(count) {
  text <- paste0("whole-plot factor (", count, ")")
  data.frame(text = text, col = "black", lty = "blank", lwd = 1, pch = 15)
}

#' The legend: a sample of each kind of line, with its count
#' @param kinds (`list`) From `edge_kinds()`.
#' @param required (`integer(1)`) How many interactions are.
#' @noRd
edge_key <- function(kinds, required) {
  band <- data.frame(
    text = paste0("required (", whole(required), "), among those below"), col = "#F5E663",
    lty = "solid", lwd = 8
  )
  lines <- lapply(kinds, function(kind) {
    text <- paste0(kind$label, " (", whole(length(kind$rows)), ")")
    data.frame(
      text = if (kind$drawn) text else paste("not drawn:", text),
      col = kind$col, lty = if (kind$drawn) kind$lty else "blank", lwd = max(kind$lwd, 1)
    )
  })
  drawn <- vapply(kinds, `[[`, NA, "drawn")
  nothing <- data.frame(text = "a single factor", col = "white", lty = "blank", lwd = 1)
  do.call(rbind, c(if (required > 0) list(band), lines[order(!drawn)])) %or% nothing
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
