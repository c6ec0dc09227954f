# What the plots of effects share: the user's style, panels, and marks for aliases.

#' Start a panel with the user's graphical arguments in place of the plot's own
#' @param style (`list`) The user's.
#' @param ... (any) The plot's own.
#' @noRd
styled_plot <- function(style, ...) {
  own <- list(...)
  do.call(graphics::plot.default, c(own[!names(own) %in% names(style)], style), quote = TRUE)
}

#' Divide the page into panels under one title
#' @param count (`integer(1)`)
#' @param main (`character(1)` or `NULL`)
#' @return A function that writes the title, once the panels are drawn.
#' @noRd
start_panels <- function(count, main) {
  if (count == 1 && (is.null(main) || prod(graphics::par("mfrow")) > 1)) {
    return(function() graphics::mtext(main %or% "", 3, graphics::par("mar")[3] - 1, font = 2))
  }
  graphics::par(
    mfrow = if (count <= 3) c(1, count) else rev(grDevices::n2mfrow(count)),
    oma = c(0, 0, 2 * !is.null(main), 0)
  )
  function() graphics::title(main, outer = TRUE)
}

#' The names of effects, with a star where they have aliases
#' @param x (`fracdesign_effects`)
#' @param names (`character`) As they are to be shown.
#' @param effects (`character`) As they are in the table.
#' @noRd
starred <- function(x, names, effects) {
  aliased <- whole_terms(x$effect[nzchar(x$aliases)])
  aliases <- sub("^-", "", unlist(strsplit(x$aliases, " = |, ")))
  paste0(names, ifelse(whole_terms(effects) %in% c(aliased, aliases), " *", ""))
}

#' The terms that contrasts belong to: "A.L:B.Q" to "A:B"
#' @param effects (`character`)
#' @noRd
whole_terms <- function(effects) gsub("(\\.[LQC]|\\^[0-9]+)(:|$)", "\\2", effects)

#' Explain the stars, if there are any
#' @param labels (`character`) From `starred()`.
#' @param outer (`logical(1)`) Below all panels?
#' @noRd
explain_stars <- function(labels, outer = FALSE) {
  if (any(endsWith(labels, " *"))) {
    graphics::mtext(
      "* has aliases: see the table ", 1, if (outer) -1 else graphics::par("mar")[1] - 1.1,
      outer = outer, adj = 1, cex = 0.7
    )
  }
}

#' An axis of levels, small enough that R leaves none out
#' @param at (`numeric`)
#' @param labels (`character`)
#' @noRd
level_axis <- function(at, labels) {
  size <- 0.9 * min(diff(sort(at))) / max(graphics::strwidth(labels))
  graphics::axis(1, at, labels, cex.axis = max(0.55, min(1, size)), gap.axis = 0.1)
}
