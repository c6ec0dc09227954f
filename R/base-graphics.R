# Colours and label sizes that all plots share.

#' Colours for a plot; up to eight of them are safe for colour-blind readers
#' @param count (`integer(1)`)
#' @noRd
safe_colours <- function(count) {
  if (count > 8) {
    return(grDevices::hcl.colors(count, "Dark 3"))
  }
  unname(grDevices::palette.colors(9, "Okabe-Ito"))[c(6, 2, 4, 8, 3, 7, 5, 9)[seq_len(count)]]
}

#' The text size at which a column of labels fits
#' @param labels (`character`)
#' @param height,width (`numeric(1)`) The room, in inches.
#' @noRd
label_size <- function(labels, height, width) {
  line <- 0.85 * graphics::par("csi")
  min(1, height / length(labels) / line, width / max(graphics::strwidth(labels, "inches")))
}
