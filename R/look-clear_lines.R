# What the lines of the graph of interactions stand for, and its legend.

# In the order in which they are drawn, so that the rare and costly ones lie on top.
edge_styles <- data.frame(
  state = c("aliased", "clear", "main", "blocks"),
  label = c(
    "aliased with another interaction", "clear", "aliased with a main effect",
    "confounded with blocks"
  ),
  col = c("#0072B2", "grey25", "#AA3377", "#D55E00"), lty = c("22", "solid", "4212", "62")
)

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

# A kind with more lines than this, and over half of all, would hide the others and is not drawn.
crowded_lines <- 30

#' The kinds of line: for each its `rows` of the edges, its style, and whether it is `drawn`
#'
#' If all interactions are aliased with each other, one style would say nothing, so the first sets
#' of aliases each get a colour.
#' @param edges (`data.frame`) From `interaction_states()`.
#' @param names (`character`) The factors.
#' @param nlevels (`integer(1)`)
#' @noRd
edge_kinds <- function(edges, names, nlevels) {
  styles <- edge_styles[edge_styles$state %in% edges$state, ]
  kinds <- lapply(split(styles, seq_len(nrow(styles))), function(style) {
    rows <- which(edges$state == style$state)
    crowding <- length(rows) > crowded_lines && length(rows) > nrow(edges) / 2 && nrow(styles) > 1
    list(
      rows = rows, label = style$label, col = style$col, lty = style$lty, drawn = !crowding,
      lwd = if (length(rows) > 60) 0.6 else if (style$state == "clear") 1.2 else 2
    )
  })
  sets <- unname(split(seq_len(nrow(edges)), match(edges$point, edges$point)))
  if (identical(styles$state, "aliased") && all(lengths(sets) > 1)) {
    return(alias_set_kinds(sets, edges, names, nlevels))
  }
  kinds
}

#' A kind of line for each of the first sets of aliases, and one that is not drawn for the rest
#' @param sets (`list`) The rows of the edges in each.
#' @param edges (`data.frame`) From `interaction_states()`.
#' @param names (`character`)
#' @param nlevels (`integer(1)`)
#' @noRd
alias_set_kinds <- function(sets, edges, names, nlevels) {
  count <- if (length(sets) <= 7) length(sets) else min(max(sum(cumsum(lengths(sets)) <= 24), 1), 7)
  shown <- seq_len(count)
  state <- if (nlevels == 2) "aliased" else "aliased in a component"
  # The seventh and eighth safe colours are yellow and grey, which here mean required and clear.
  kinds <- Map(function(rows, col) {
    pairs <- format_pairs(rbind(edges$from[rows], edges$to[rows]), names)
    label <- paste0(state, ": ", toString(pairs))
    if (nchar(label) > 60) label <- paste(state, "with", shorten_terms(pairs[1], 40))
    list(rows = rows, label = label, col = col, lty = "solid", drawn = TRUE, lwd = 2)
  }, sets[shown], c(safe_colours(6), "#661100")[shown])
  rest <- list(
    label = paste("aliased in", counted(length(sets) - count, "other set")),
    rows = unlist(sets[-shown]), col = "white", lty = "blank", drawn = FALSE, lwd = 1
  )
  c(kinds, if (count < length(sets)) list(rest))
}

#' The legend's row for the squares that mark whole-plot factors
#' @param count (`integer(1)`) The whole-plot factors.
#' @noRd
whole_plot_key <- function(count) {
  text <- paste0("whole-plot factor (", count, ")")
  data.frame(text = text, col = "black", lty = "blank", lwd = 1, pch = 15)
}

#' The legend: a sample of each kind of line, with its count
#' @param kinds (`list`) From `edge_kinds()`.
#' @param required (`integer(1)`) The number of required interactions.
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
