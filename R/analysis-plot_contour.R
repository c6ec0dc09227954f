# The contours of a fitted surface.

#' The model over two numeric factors, within the region that was studied
#' @param x (`fracdesign_effects`)
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_contour <- function(x, choice, style) {
  source <- plotted_means(x)
  model <- source$model %or% plane_model(x)
  factors <- model$study$factors[contour_factors(x, model, choice$effects)]
  scores <- lapply(factors, function(own) {
    sort(unique(round(c(own$scores, seq(min(own$planned), max(own$planned), length.out = 61)), 9)))
  })
  scores <- Map(function(at, own) if (diff(own$ends) < 0) rev(at) else at, scores, factors)
  axes <- Map(real_settings, factors, scores)
  heights <- matrix(
    marginal_response(model, expand.grid(axes, KEEP.OUT.ATTRS = FALSE)), length(axes[[1]])
  )
  radius <- sqrt(max(factors[[1]]$planned^2 + factors[[2]]$planned^2))
  heights[sqrt(outer(scores[[1]]^2, scores[[2]]^2, `+`)) > radius * 1.01] <- NA
  styled_plot(
    style,
    x = range(axes[[1]]), y = range(axes[[2]]), type = "n", las = 1,
    xlab = shorten(names(factors)[1], 50), ylab = shorten(names(factors)[2], 50),
    main = paste("Fitted", shorten(attr(x, "response")))
  )
  breaks <- pretty(range(heights, na.rm = TRUE), 10)
  if (diff(range(heights, na.rm = TRUE)) > 0) {
    shades <- grDevices::hcl.colors(length(breaks) + 4, "Blues 3", rev = TRUE)
    graphics::.filled.contour(axes[[1]], axes[[2]], heights, breaks, shades[-1])
    graphics::contour(axes[[1]], axes[[2]], heights, levels = breaks, add = TRUE, labcex = 0.8)
  }
  graphics::points(model$study$runs[names(factors)], pch = 21, bg = "white")
  caption <- paste(c("dots: runs", describe_background(model, names(factors))), collapse = ";  ")
  size <- min(0.75, 0.95 * graphics::par("fin")[1] / graphics::strwidth(caption, "inches"))
  graphics::mtext(caption, 3, 0.2, cex = size)
}

#' Where a map of two factors has the others, and which of the two it only joins between levels
#' @param model (`list`) From `read_fit()`.
#' @param shown (`character`) The two.
#' @noRd
describe_background <- function(model, shown) {
  others <- model$study$factors[setdiff(model$factors, shown)]
  held <- Filter(function(own) own$square, others)
  averaged <- setdiff(names(others), names(held))
  joined <- intersect(shown, uncurved_factors(model$study))
  centres <- vapply(held, function(own) level_labels(signif(mean(own$ends), 5)), "")
  c(
    if (length(held) > 0) in_words(paste(shorten(names(held), 14), "=", centres), most = 5),
    if (length(averaged) > 0) paste("averaged over", in_words(shorten(averaged, 14), most = 5)),
    if (length(joined) > 0) paste("straight between the levels of", in_words(shorten(joined, 14)))
  )
}

#' The main effects and interactions of a two-level fraction, which its transform keeps no model of
#' @param x (`fracdesign_effects`)
#' @noRd
plane_model <- function(x) {
  read_fit(suppressMessages(fit_design(attr(x, "design"), attr(x, "y"))))
}

#' The two factors that were named, or the two numeric ones that matter most
#' @param x (`fracdesign_effects`)
#' @param model (`list`) From `read_fit()`.
#' @param effects (`character` or `NULL`)
#' @noRd
contour_factors <- function(x, model, effects) {
  all <- names(model$study$factors)
  numeric <- Filter(function(name) model$study$factors[[name]]$type == "numeric", model$factors)
  chosen <- if (is.null(effects)) {
    members <- lapply(whole_terms(x$effect), word_tokens, all)
    strength <- vapply(numeric, function(name) {
      sum(x$sum_sq[vapply(members, `%in%`, NA, x = name)], na.rm = TRUE)
    }, 0)
    intersect(all, numeric[utils::head(order(-strength), 2)])
  } else {
    all[unlist(read_words(as.character(effects), all, "effects"))]
  }
  if (length(unique(chosen)) != 2 || length(chosen) != 2 || !all(chosen %in% numeric)) {
    refuse(
      "input", "A contour needs two numeric factors of the model in `effects`. It has ",
      if (length(numeric) > 0) in_words(numeric) else "none", "; try `which = \"interactions\"`."
    )
  }
  chosen
}
