# The picture of a design's strata: nested groups as boxes in boxes, crossed ones as a grid.

# Past so many runs the boxes would be too small to see.
most_drawn_runs <- 1024

#' Draw the layout
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @noRd
plot_layout <- function(x, plan, main) {
  if (nrow(x) > most_drawn_runs) {
    refuse(
      "limit", "The layout is drawn for up to ", counted(most_drawn_runs, "run"),
      ". Use summary(), or `which = \"aliases\"`."
    )
  }
  scene <- layout_scene(x, plan)
  old <- graphics::par(mar = c(1.6, 0.5, 2.5, 0.5))
  on.exit(graphics::par(old))
  graphics::plot.new()
  inches <- graphics::par("pin")
  graphics::plot.window(c(0, inches[1]), c(inches[2], 0), xaxs = "i", yaxs = "i")
  graphics::title(main %or% paste("Layout of", counted(nrow(x), "run")))
  draw_strata(scene, seq_len(nrow(x)), names(scene$groups), c(0, 0, inches))
  key <- paste(c("#run", shorten(scene$inner, 16)), collapse = ", ")
  caption <- paste("In each tile, as far as it fits:", key)
  graphics::mtext(
    caption, 1, 0.3, cex = min(0.75, inches[1] / graphics::strwidth(caption, "inches"))
  )
}

#' What the picture shows
#' @param x (`fracdesign`)
#' @return By stratum, each run's `groups`, its group's `labels` and the stratum's `colours`; each
#'   run's `text`; and the `inner` factors, which no stratum holds.
#' @noRd
layout_scene <- function(x, plan) {
  strata <- design_strata(x, plan)
  own <- c(plan$block_name, plan$plot_name, plan$strata_names)
  groups <- lapply(unclass(x)[own], function(column) group_numbers(list(column)))
  if (is.null(plan$plot_name) && is.null(plan$strata) && length(strata$random) > 0) {
    groups[["Whole plot"]] <- strata$random[[1]]
  }
  settings <- lapply(as_planned(x, plan)$design[plan$factors], function(column) {
    shorten(level_labels(as.vector(column)), 10)
  })
  shown <- character()
  labels <- Map(function(group, name) {
    held <- setdiff(names(Filter(function(own) is_constant_in(own, group), settings)), shown)
    if (max(group) == nrow(x)) held <- NULL
    shown <<- c(shown, held)
    values <- do.call(paste, c(Map(paste, shorten(held, 10), "=", settings[held]), sep = ", "))
    paste0(shorten(name, 14), " ", x[[name]] %or% group, if (length(held) > 0) paste(":", values))
  }, groups, names(groups))
  inner <- setdiff(plan$factors, shown)
  list(
    groups = groups, labels = labels, inner = inner,
    colours = stats::setNames(
      safe_colours(max(length(groups), 1))[seq_along(groups)], names(groups)
    ),
    text = if (length(inner) > 0) do.call(paste, unname(settings[inner])) else character(nrow(x))
  )
}

#' Draw some runs in a box, split by the strata that are left
#' @param scene (`list`) From `layout_scene()`.
#' @param rows (`integer`) The runs.
#' @param strata (`character`) Parents first.
#' @param box (`numeric(4)`) Left, top, right and bottom, in inches.
#' @noRd
draw_strata <- function(scene, rows, strata, box) {
  if (length(strata) == 0) {
    return(draw_runs(scene, rows, box))
  }
  groups <- lapply(scene$groups[strata], `[`, rows)
  crosses <- vapply(groups, function(own) !is_constant_in(groups[[1]], own), NA)
  if (any(crosses)) {
    sides <- c(1, which.max(crosses))
    return(draw_grid(scene, rows, strata[sides], strata[-sides], box))
  }
  parts <- split(rows, groups[[1]])
  boxes <- tile_box(box, length(parts), gap = 0.06)
  for (i in seq_along(parts)) {
    own <- boxes[i, ]
    colour <- scene$colours[[strata[1]]]
    graphics::rect(own[1], own[2], own[3], own[4], border = colour, lwd = 1 + length(strata) / 2)
    head <- min(0.22, (own[4] - own[2]) / 4)
    draw_label(scene, strata[1], parts[[i]][1], replace(own, 4, own[2] + head))
    pad <- min(0.05, (own[3:4] - own[1:2]) / 12)
    draw_strata(scene, parts[[i]], strata[-1], own + c(pad, head, -pad, -pad))
  }
}

#' Draw two crossed strata as rows by columns
#' @param scene (`list`) From `layout_scene()`.
#' @param rows (`integer`) The runs.
#' @param two,strata (`character`) Those two, and the ones that are left.
#' @param box (`numeric(4)`)
#' @noRd
draw_grid <- function(scene, rows, two, strata, box) {
  down <- split(rows, scene$groups[[two[1]]][rows])
  across <- split(rows, scene$groups[[two[2]]][rows])
  widest <- max(graphics::strwidth(scene$labels[[two[1]]], "inches"))
  left <- min(0.35 * (box[3] - box[1]), 0.8 * widest + 0.1)
  xs <- seq(box[1] + left, box[3], length.out = length(across) + 1)
  ys <- seq(box[2] + min(0.22, (box[4] - box[2]) / 5), box[4], length.out = length(down) + 1)
  for (j in seq_along(across)) {
    draw_label(scene, two[2], across[[j]][1], c(xs[j], box[2], xs[j + 1], ys[1]))
  }
  for (i in seq_along(down)) {
    draw_label(scene, two[1], down[[i]][1], c(box[1], ys[i], xs[1], ys[i + 1]))
    for (j in seq_along(across)) {
      cell <- intersect(down[[i]], across[[j]])
      pad <- min(0.03, diff(xs[1:2]) / 12, diff(ys[1:2]) / 12)
      inside <- c(xs[j], ys[i], xs[j + 1], ys[i + 1]) + c(1, 1, -1, -1) * pad
      if (length(cell) > 0) draw_strata(scene, cell, strata, inside)
    }
  }
  graphics::segments(xs[1], ys, box[3], ys, col = scene$colours[[two[1]]], lwd = 1.5)
  graphics::segments(xs, ys[1], xs, box[4], col = scene$colours[[two[2]]], lwd = 1.5)
}

#' Draw runs as tiles with their numbers, and their settings where those fit
#' @param scene (`list`) From `layout_scene()`.
#' @param rows (`integer`) The runs.
#' @param box (`numeric(4)`)
#' @noRd
draw_runs <- function(scene, rows, box) {
  tiles <- tile_box(box, length(rows), gap = 0.02)
  graphics::rect(tiles[, 1], tiles[, 2], tiles[, 3], tiles[, 4], col = "grey93", border = NA)
  full <- paste0("#", rows, ifelse(nzchar(scene$text[rows]), "\n", ""), scene$text[rows])
  longest <- scene$text[which.max(nchar(scene$text))]
  labels <- if (text_size(c(full, longest), tiles[1, ]) >= smallest_text) full else rows
  size <- text_size(c(labels, if (is.character(labels)) longest), tiles[1, ])
  if (size >= smallest_text) {
    graphics::text(
      rowMeans(tiles[, c(1, 3), drop = FALSE]), rowMeans(tiles[, c(2, 4), drop = FALSE]), labels,
      cex = size
    )
  }
}

# Text below this size cannot be read, and is left out.
smallest_text <- 0.45

#' The size at which each of some texts fits into a box
#' @param text (`character`)
#' @param box (`numeric(4)`)
#' @noRd
text_size <- function(text, box) {
  needed <- c(max(graphics::strwidth(text, "inches")), max(graphics::strheight(text, "inches")))
  min(0.8, 0.9 * (box[3:4] - box[1:2]) / needed)
}

#' Write a group's label into a box, in the fullest form that fits all labels of its stratum
#' @param scene (`list`) From `layout_scene()`.
#' @param stratum (`character(1)`)
#' @param row (`integer(1)`) A run of the group.
#' @param box (`numeric(4)`)
#' @noRd
draw_label <- function(scene, stratum, row, box) {
  labels <- unique(c(scene$labels[[stratum]][row], scene$labels[[stratum]]))
  in_lines <- function(text) list(text, sub(": ", "\n", text), gsub("[:,] ", "\n", text))
  bare <- gsub("([:,] )[^=]* = ", "\\1", labels)
  for (forms in list(in_lines(labels), in_lines(bare), list(sub(": .*", "", labels)))) {
    sizes <- vapply(forms, text_size, 0, box)
    if (max(sizes) >= smallest_text) {
      label <- forms[[which.max(sizes)]][1]
      return(graphics::text(mean(box[c(1, 3)]), mean(box[c(2, 4)]), label, cex = max(sizes)))
    }
  }
}

#' A box cut into so many, row by row and a little wider than high
#' @param box (`numeric(4)`)
#' @param count (`integer(1)`)
#' @param gap (`numeric(1)`) Between them, in inches.
#' @noRd
tile_box <- function(box, count, gap) {
  size <- box[3:4] - box[1:2]
  across <- seq_len(count)
  down <- ceiling(count / across)
  # Empty places look like missing groups, so they count against a shape too.
  misfit <- abs(log(size[1] / across / (size[2] / down) / 1.6)) + 4 * (across * down / count - 1)
  shape <- c(across[which.min(misfit)], down[which.min(misfit)])
  gap <- min(gap, size / shape / 8)
  step <- (size + gap) / shape
  left <- box[1] + (seq_len(count) - 1) %% shape[1] * step[1]
  top <- box[2] + (seq_len(count) - 1) %/% shape[1] * step[2]
  cbind(left, top, left + step[1] - gap, top + step[2] - gap, deparse.level = 0)
}
