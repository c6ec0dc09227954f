# The contours of a fitted surface.

#' The model over two numeric factors, within the region that was studied
#' @param x (`fracdesign_effects`)
#' @param choice (`list`) The arguments `effects` and `alpha`.
#' @param style (`list`) The user's graphical arguments.
#' @noRd
plot_contour <- function(x, choice, style) {
  source <- plotted_means(x)
  model <- source$model %or% plane_model(x)
  if (shows_blends(model$study$factors, choice$effects)) {
    return(plot_triangle(x, model, choice, style))
  }
  factors <- model$study$factors[contour_factors(x, model, choice$effects)]
  # A region's borders run across the grid, and are jagged unless that is fine.
  count <- if (is.null(model$study$region$rule %or% model$study$region$candidates)) 61 else 161
  scores <- lapply(factors, function(own) {
    ends <- range(own$planned, if (!is.null(model$study$region)) own$scores)
    sort(unique(round(c(own$scores, seq(ends[1], ends[2], length.out = count)), 9)))
  })
  scores <- Map(function(at, own) if (diff(own$ends) < 0) rev(at) else at, scores, factors)
  axes <- Map(real_settings, factors, scores)
  grid <- expand.grid(axes, KEEP.OUT.ATTRS = FALSE)
  heights <- matrix(marginal_response(model, grid), length(axes[[1]]))
  if (is.null(model$study$region)) {
    radius <- sqrt(max(factors[[1]]$planned^2 + factors[[2]]$planned^2))
    heights[sqrt(outer(scores[[1]]^2, scores[[2]]^2, `+`)) > radius * 1.01] <- NA
  }
  heights[!can_be_run(model$study, grid, grid)] <- NA
  check_heights(heights)
  styled_plot(
    style,
    x = range(axes[[1]]), y = range(axes[[2]]), type = "n", las = 1,
    xlab = shorten(names(factors)[1], 50), ylab = shorten(names(factors)[2], 50),
    main = paste("Fitted", shorten(attr(x, "response")))
  )
  draw_heights(axes, heights)
  graphics::points(model$study$runs[names(factors)], pch = 21, bg = "white")
  draw_caption(model, names(factors))
}

#' Refuse a map of which nothing can be run
#' @param heights (`matrix`)
#' @noRd
check_heights <- function(heights) {
  known <- !is.na(heights)
  count <- dim(known)
  if (!any(known[-1, -1] & known[-count[1], -1] & known[-1, -count[2]])) {
    refuse(
      "input", "With the other factors held, the region leaves these no area to map. Name others ",
      "in `effects`, or use `which = \"main\"`."
    )
  }
}

#' Shades and lines of equal height
#' @param axes (`list`) Across and up.
#' @param heights (`matrix`)
#' @noRd
draw_heights <- function(axes, heights) {
  breaks <- pretty(range(heights, na.rm = TRUE), 10)
  if (diff(range(heights, na.rm = TRUE)) > 0) {
    shades <- grDevices::hcl.colors(length(breaks) + 4, "Blues 3", rev = TRUE)
    graphics::.filled.contour(axes[[1]], axes[[2]], heights, breaks, shades[-1])
    graphics::contour(axes[[1]], axes[[2]], heights, levels = breaks, add = TRUE, labcex = 0.8)
  }
}

#' The line above a map
#' @param model (`list`) From `read_fit()`.
#' @param shown (`character`) Its factors.
#' @noRd
draw_caption <- function(model, shown) {
  caption <- paste(c("dots: runs", describe_background(model, shown)), collapse = ";  ")
  size <- min(0.75, 0.95 * graphics::par("fin")[1] / graphics::strwidth(caption, "inches"))
  graphics::mtext(caption, 3, 0.2, cex = size)
}

#' Can the points of a map be run, with the other numbers as they are held and any of the words?
#'
#' Candidate runs are single points, so the map shows what lies between them.
#' @param study (`environment`) From `new_study()`.
#' @param settings (`data.frame`) Of the factors that are shown.
#' @param places (`data.frame`) Of the two that tell those points apart.
#' @noRd
can_be_run <- function(study, settings, places) {
  rule <- study$region$rule
  settings <- with_other_shares(settings, names(settings), study$factors)
  held <- held_scores(study)
  others <- lapply(study$factors[setdiff(rule_factors(rule), names(settings))], function(own) {
    real_settings(own, if (own$square) held[[own$name]] else own$scores)
  })
  others <- expand.grid(c(others, list(1)), KEEP.OUT.ATTRS = FALSE)
  allowed <- Reduce(`|`, lapply(seq_len(nrow(others)), function(i) {
    rest <- lapply(others[i, , drop = FALSE], rep, nrow(settings))
    region_allows(list(rule = rule), c(settings, rest))
  }))
  listed <- study$region$candidates[names(places)]
  if (is.null(listed)) allowed else allowed & within_hull(places, listed)
}

#' Do points lie in the convex hull of some others?
#' @param points,corners (`list`) Two columns each.
#' @noRd
within_hull <- function(points, corners) {
  hull <- grDevices::chull(corners[[1]], corners[[2]])
  area <- prod(vapply(corners, function(own) diff(range(own)), 0))
  # The hull runs clockwise, so its inside is to the right of each edge.
  Reduce(`&`, Map(function(from, to) {
    edge <- lapply(corners, function(own) own[to] - own[from])
    away <- Map(function(own, corner) own - corner[from], points, corners)
    edge[[1]] * away[[2]] - edge[[2]] * away[[1]] <= 1e-9 * area
  }, hull, c(hull[-1], hull[1])))
}

#' Where a map has the other factors, and which of its own it only joins between levels
#' @param model (`list`) From `read_fit()`.
#' @param shown (`character`) Its own.
#' @noRd
describe_background <- function(model, shown) {
  factors <- model$study$factors
  others <- factors[setdiff(union(model$factors, rule_factors(model$study$region$rule)), shown)]
  held <- Filter(function(own) own$square, others)
  averaged <- setdiff(names(others), names(held))
  joined <- intersect(shown, uncurved_factors(model$study))
  scores <- held_scores(model$study)
  if (any(are_shares(factors))) scores[are_shares(factors)] <- blend_bounds(factors)$mean
  centres <- vapply(held, function(own) {
    level_labels(signif(real_settings(own, scores[[own$name]]), if (own$share) 3 else 5))
  }, "")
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
  numeric <- setdiff(numeric, all[are_shares(model$study$factors)])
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
