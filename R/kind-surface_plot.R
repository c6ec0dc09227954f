# The pictures of a design for a model: its runs in their region, and how well they predict there.

# The region is drawn in so many cells each way, and each cell is tried at so many settings of the
# factors that are not shown.
region_cells <- 240
hidden_tries <- 48

region_colour <- "#DCEBF5"

#' Both pictures, side by side
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (`character` or `NULL`) Those to show.
#' @noRd
plot_surface <- function(x, plan, main, factors) {
  shown <- shown_factors(plan, factors)
  old <- graphics::par(c("mfrow", "cex", "mex", "oma"))
  on.exit(graphics::par(old))
  wide <- graphics::par("din")[1] >= graphics::par("din")[2]
  graphics::par(mfrow = if (wide) 1:2 else 2:1, oma = c(0, 0, 2 * !is.null(main), 0))
  graphics::par(cex = 0.85)
  plot_region(x, plan, NULL, shown)
  plot_variance(x, plan, NULL, NULL)
  if (!is.null(main)) graphics::title(main, outer = TRUE)
}

#' The positions of the factors to show: three parts of a mixture, or two factors
#'
#' By default those that a rule ties come first, and numbers before categories.
#' @param factors (any) The argument.
#' @noRd
shown_factors <- function(plan, factors) {
  parts <- plan$mixture$factors
  if (is.null(factors)) {
    tied <- plan$factors %in% rule_factors(plan$region$rule)
    ranked <- order(!tied, plan$types != "numeric")
    return(if (length(parts) >= 3) parts[1:3] else sort(utils::head(ranked, 2)))
  }
  shown <- factors
  if (is.character(factors)) shown <- factor_positions(factors, plan$factors, "factors")
  valid <- all_whole(shown) && !anyDuplicated(shown) && all(shown %in% seq_along(plan$factors)) &&
    (length(shown) %in% 1:2 || (length(shown) == 3 && all(shown %in% parts)))
  if (!valid) refuse_argument("factors", factors, "two factors, or three parts of a mixture")
  shown
}

#' The runs in their region, with the number of runs where several coincide
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (`character`, `integer` or `NULL`) Those to show.
#' @noRd
plot_region <- function(x, plan, main, factors) {
  shown <- shown_factors(plan, factors)
  old <- graphics::par(mar = if (length(shown) == 3) c(2, 1, 4, 1) else c(4.5, 4.5, 4, 1))
  on.exit(graphics::par(old))
  settings <- modelled_runs(x, plan)$settings
  place <- if (length(shown) == 3) {
    draw_triangle(plan, shown)
  } else {
    draw_rectangle(settings, plan, shown)
  }
  graphics::title(main %or% "Runs in their region", line = 2.2)
  # Added runs are the block with the last label.
  rows <- !duplicated(measured_runs(x, plan))
  block <- if (!is.null(plan$search$added)) x[[plan$block_name]][rows]
  draw_counted_points(place(settings), as.integer(block) == nlevels(block))
}

#' Draw points, each with its number of runs
#' @param at (`matrix`) Each run's two coordinates.
#' @param added (`logical`) By run; empty if none was added.
#' @noRd
draw_counted_points <- function(at, added) {
  same <- group_numbers(matrix_columns(round(at, 9)))
  same[is.na(at[, 1])] <- NA
  count <- tabulate(same)
  spots <- at[match(seq_along(count), same), , drop = FALSE]
  colour <- safe_colours(3)[1 + 2 * (tabulate(same[added], length(count)) > 0)]
  graphics::points(spots, pch = 19, col = colour, cex = ifelse(count > 1, 2.3, 1.3), xpd = NA)
  graphics::text(spots, labels = ifelse(count > 1, count, ""), col = "white", cex = 0.75, font = 2)
  key <- c(if (any(count > 1)) "Numbers count runs", if (any(added)) "green has added runs")
  graphics::mtext(paste(key, collapse = "; "), line = 0.7, cex = 0.8 * graphics::par("cex"))
}

#' Draw the axes and the region of one or two factors
#' @param settings (`list`) The runs.
#' @param shown (`integer`)
#' @return A function from settings to coordinates.
#' @noRd
draw_rectangle <- function(settings, plan, shown) {
  levels <- plan$levels[shown]
  place <- function(runs) {
    axes <- Map(function(column, own) {
      if (is.numeric(own)) column else match(as.character(column), level_labels(own))
    }, runs[shown], levels)
    cbind(axes[[1]], if (length(shown) == 2) axes[[2]] else 0)
  }
  ends <- lapply(levels, function(own) if (is.numeric(own)) range(own) else c(0, length(own)) + 0.5)
  edges <- Map(function(own, ends) {
    seq(ends[1], ends[2], length.out = 1 + if (is.numeric(own)) region_cells else length(own))
  }, levels, ends)
  graphics::plot.new()
  limits <- Map(range, c(ends, list(c(-1, 1)))[1:2], matrix_columns(place(settings)))
  graphics::plot.window(grDevices::extendrange(limits[[1]], f = 0.02), limits[[2]])
  for (side in seq_along(shown)) draw_factor_axis(side, levels[[side]], plan$factors[shown[side]])
  if (!is.null(plan$region$candidates)) {
    graphics::points(unique(place(plan$region$candidates)), pch = 3, cex = 0.6, col = "grey50")
  } else {
    middles <- Map(function(own, at) {
      if (is.numeric(own)) at[-1] - diff(at) / 2 else own
    }, levels, edges)
    cells <- stats::setNames(expand.grid(middles, stringsAsFactors = FALSE), plan$factors[shown])
    shade(edges[[1]], c(edges, list(c(-0.1, 0.1)))[[2]], can_be_completed(plan, as.list(cells)))
  }
  graphics::box()
  place
}

#' Draw one factor's axis
#' @param side (`integer(1)`)
#' @param levels (atomic)
#' @param name (`character(1)`)
#' @noRd
draw_factor_axis <- function(side, levels, name) {
  if (is.numeric(levels)) {
    graphics::axis(side, las = 1)
  } else {
    graphics::axis(side, seq_along(levels), shorten(level_labels(levels), 14), gap.axis = 0.1)
  }
  graphics::mtext(shorten(name, 40), side, 2.4 + 0.4 * side, cex = graphics::par("cex"))
}

#' Shade the cells of a grid, one strip for each stretch of a row
#' @param across,up (`numeric`) Their edges.
#' @param inside (`logical`) By cell, row after row.
#' @noRd
shade <- function(across, up, inside) {
  turns <- diff(rbind(0, matrix(inside, length(across) - 1), 0))
  from <- which(turns > 0, arr.ind = TRUE)
  to <- which(turns < 0, arr.ind = TRUE)
  graphics::rect(
    across[from[, 1]], up[from[, 2]], across[to[, 1]], up[to[, 2] + 1],
    col = region_colour, border = region_colour, lwd = 0.5
  )
}

#' Do some settings of the other factors make each point a run that is allowed?
#' @param points (`list`) Columns of the factors that are shown, by name.
#' @noRd
can_be_completed <- function(plan, points) {
  parts <- plan$factors[plan$mixture$factors]
  hidden <- setdiff(plan$factors, names(points))
  open <- intersect(parts, hidden)
  others <- if (any(hidden %in% c(parts, rule_factors(plan$region$rule)))) {
    dials <- dial_settings(plan)
    codes <- sample_runs(model_query(plan, dials), hidden_tries)$codes
    ends <- lapply(dials, function(own) own[c(1, length(own))])
    Map(function(own, f, ends) c(own[codes[, f]], ends), dials, seq_along(dials), ends)[hidden]
  }
  left <- if (length(parts) > 0) plan$mixture$total - Reduce(`+`, points[setdiff(parts, open)], 0)
  # The two parts of a binary mixture lie on a line, which gets some width.
  binary <- length(parts) == 2 && length(open) == 0
  adds_up <- if (binary) abs(left) < diff(range(points[[1]])) / 50 else TRUE
  Reduce(`|`, lapply(seq_len(max(1, lengths(others))), function(i) {
    whole <- c(points, lapply(others, function(own) rep(own[i], length(points[[1]]))))
    whole[open] <- shares_of_rest(left, named_levels(plan)[open], whole[open], i == 1)
    region_allows(plan$region, whole) & within_bounds(plan, whole) & adds_up
  }))
}

#' What is left of a mixture, shared out among the parts that are not shown
#' @param left (`numeric`) By point.
#' @param bounds (`list`) Those parts'.
#' @param like (`list`) A blend whose proportions above the lower bounds to follow.
#' @param evenly (`logical(1)`) Follow the widths of the bounds instead, which keeps them if any do?
#' @noRd
shares_of_rest <- function(left, bounds, like, evenly) {
  lows <- vapply(bounds, min, 0)
  weights <- vapply(if (evenly) bounds else like, max, 0) - lows
  if (sum(weights) == 0) weights <- weights + 1
  Map(function(low, weight) low + (left - sum(lows)) * weight, lows, weights / sum(weights))
}

#' Draw the triangle of three parts above their lower bounds, and their region
#'
#' With more parts, it shows how these three share what they have, and no region.
#' @param shown (`integer(3)`)
#' @return A function from settings to coordinates.
#' @noRd
draw_triangle <- function(plan, shown) {
  corners <- cbind(c(0.5, 0, 1), c(sqrt(3) / 2, 0, 0))
  lows <- vapply(plan$levels[shown], min, 0)
  room <- plan$mixture$total - sum(lows)
  all_shown <- length(plan$mixture$factors) == 3
  place <- function(runs) proportions(do.call(cbind, Map(`-`, runs[shown], lows)), 1) %*% corners
  graphics::plot.new()
  graphics::plot.window(c(-0.05, 1.05), c(-0.12, 0.97), asp = 1)
  if (all_shown && is.null(plan$region$candidates)) {
    edges <- 0:region_cells / region_cells
    cells <- as.matrix(expand.grid(edges[-1] - diff(edges) / 2, edges[-1] - diff(edges) / 2, 1))
    blends <- Map(`+`, matrix_columns(room * cells %*% solve(cbind(corners, 1))), lows)
    shade(edges, edges, can_be_completed(plan, stats::setNames(blends, plan$factors[shown])))
  }
  for (share in 1:4 / 5) {
    marks <- share * corners[c(1, 1, 2, 2, 3, 3), ] + (1 - share) * corners[c(2, 3, 3, 1, 1, 2), ]
    ends <- c(1, 3, 5)
    graphics::segments(
      marks[ends, 1], marks[ends, 2], marks[-ends, 1], marks[-ends, 2], col = "grey75", lty = 3
    )
  }
  graphics::polygon(corners)
  if (!is.null(plan$region$candidates)) {
    graphics::points(unique(place(plan$region$candidates)), pch = 3, cex = 0.6, col = "grey50")
  }
  labels <- shorten(plan$factors[shown], 20)
  if (all_shown) labels <- paste(labels, "=", signif(lows + room, 4))
  for (i in 1:3) {
    graphics::text(
      c(0.5, -0.03, 1.03)[i], c(0.94, -0.08, -0.08)[i], labels[i], adj = c(0.5, 0, 1)[i], xpd = NA
    )
  }
  if (!all_shown) graphics::text(0.5, -0.17, "How these three share their sum", cex = 0.8, xpd = NA)
  place
}

#' The fraction of the design space (Zahran, Anderson-Cook and Myers 2003)
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (any) Not used.
#' @noRd
plot_variance <- function(x, plan, main, factors) {
  found <- prediction_of(x, plan)
  if (is.na(found$mean)) {
    refuse(
      "input", "These runs cannot estimate their model, so they predict nothing. Add runs by ",
      "augment_design(), or give `which = \"region\"`."
    )
  }
  spread <- variance_spread(found$variance, plan)
  old <- graphics::par(mar = c(4.5, 4.5, 4, 1))
  on.exit(graphics::par(old))
  graphics::plot(
    seq(0, 1, length.out = length(spread)), spread,
    type = "l", lwd = 2, col = safe_colours(1), las = 1, ylim = c(0, max(spread)),
    xlab = "Share of the region with at most this", ylab = "Variance of prediction, over a run's"
  )
  graphics::abline(h = found$mean, lty = 2, col = "grey40")
  graphics::text(0, found$mean, paste("mean", signif(found$mean, 3)), adj = c(0, -0.6), cex = 0.9)
  graphics::title(main %or% "Fraction of the design space", line = 2.2)
}
