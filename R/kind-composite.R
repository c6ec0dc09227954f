# Central composite designs: a cube, axial points and centre points.

#' How a composite design is shown and analysed
#' @noRd
kind_composite <- function() {
  new_kind(
    factors = function(plan) counted(length(plan$factors), "factor"),
    header = function(x, plan) {
      c(composite_line(x, plan), inscribed_line(plan), composite_blocks_line(x, plan))
    },
    sections = function(x, plan) {
      cube <- if (!is.null(plan$fraction)) fraction_sections(x, plan) else cube_sections(x, plan)
      c(if (isTRUE(plan$inscribed)) inscribed_sections(x, plan), cube)
    },
    # DoE.base fits the full quadratic model to all runs if the type is "bbd" (Box-Behnken).
    plot = plot_composite, model = "quadratic", doe_type = "bbd",
    name = function(outline) "a central composite design"
  )
}

#' The summary's section on a cube that is no regular fraction, or has categorical factors
#' @param x (`fracdesign`)
#' @noRd
cube_sections <- function(x, plan) {
  if (!isTRUE(plan$imported)) {
    list(Cube = "Resolution V or more: all main effects and two-factor interactions are clear.")
  }
}

#' The header line of a composite design
#' @param x (`fracdesign`)
#' @noRd
composite_line <- function(x, plan) {
  numeric <- !is.na(centre_settings(x, plan))
  resolution <- if (!is.null(plan$fraction)) cpp_resolution(plan$fraction)
  cube <- if (is.null(resolution)) {
    "a cube"
  } else if (is.finite(resolution)) {
    paste("a cube of resolution", roman(resolution))
  } else {
    "a full cube"
  }
  paste0(
    "Central composite: ", cube, " and ", counted(2 * sum(numeric), "axial point"),
    " at alpha = ", signif(plan$alpha, 5),
    if (!all(numeric)) paste(", at each setting of", in_words(plan$factors[!numeric])), "."
  )
}

#' The header's line on a cube that was shrunk
#' @noRd
inscribed_line <- function(plan) {
  if (isTRUE(plan$inscribed)) {
    paste0(
      "Inscribed: the axial points are at the limits given, and the cube, which codes as -1 and ",
      "1, spans ", round(100 / plan$alpha), "% of each range."
    )
  }
}

#' The summary's sections on the limits that were given, and on the cube within them
#' @param x (`fracdesign`)
#' @noRd
inscribed_sections <- function(x, plan) {
  levels <- named_levels(plan)
  numeric <- !is.na(centre_settings(x, plan))
  limits <- Map(function(own, cube) {
    sort(range(own), is.unsorted(cube))
  }, unclass(x)[plan$factors[numeric]], levels[numeric])
  list(
    Factors = describe_levels(replace(levels, numeric, limits)),
    `The cube's levels` = describe_levels(lapply(levels[numeric], signif, 7))
  )
}

#' Whether the blocks are orthogonal to the quadratic model, which they are only at one `alpha`
#' @param x (`fracdesign`)
#' @noRd
composite_blocks_line <- function(x, plan) {
  block <- block_numbers(x, plan)
  if (max(block) == 1) {
    return(NULL)
  }
  numeric <- model_factors(x, plan, which(!is.na(centre_settings(x, plan))))
  squares <- vapply(numeric, function(own) own$actual^2, numeric(nrow(x)))
  among <- 1 - colSums(within_groups(squares, block)^2) / colSums(scale(squares, scale = FALSE)^2)
  if (max(among) < 1e-9) {
    return("The blocks are orthogonal to the squares.")
  }
  paste0(
    "The blocks are not orthogonal to the squares (correlation ", signif(sqrt(max(among)), 2),
    "), which the analysis allows for; `alpha = \"blocks\"` makes them so."
  )
}

# Recorded settings can miss the centre, so one within this many coded units is drawn as central.
centre_tolerance <- 0.2

#' The names of the two numeric factors to draw
#' @param x (`fracdesign`)
#' @param factors (`character(2)` or `NULL`)
#' @noRd
plotted_factors <- function(x, plan, factors) {
  shown <- if (is.character(factors)) {
    factor_positions(factors, plan$factors, "factors")
  } else {
    factors
  }
  numeric <- which(!is.na(centre_settings(x, plan)))
  shown <- shown %or% numeric[1:2]
  if (length(unique(shown)) != 2 || !all(shown %in% numeric)) {
    refuse_argument("factors", factors, "two different numeric factors")
  }
  plan$factors[shown]
}

#' The points of a composite design in two of its factors
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (`character(2)` or `NULL`)
#' @noRd
plot_composite <- function(x, plan, main, factors) {
  shown <- plotted_factors(x, plan, factors)
  numeric <- which(!is.na(centre_settings(x, plan)))
  off_centre <- function(own) abs(own$actual) > centre_tolerance
  moved <- Reduce(`+`, lapply(model_factors(x, plan, numeric), off_centre))
  kind <- c(3, 2, 1)[pmin(moved, 2) + 1]
  across <- column_numbers(x[[shown[1]]])
  up <- column_numbers(x[[shown[2]]])
  labels <- shorten(shown, 50)
  graphics::plot(across, up, type = "n", xlab = labels[1], ylab = labels[2], las = 1)
  graphics::title(main %or% paste("Composite design in", counted(nrow(x), "run")), line = 2.4)
  cube <- lapply(named_levels(plan)[shown], level_numbers)
  graphics::rect(cube[[1]][1], cube[[2]][1], cube[[1]][2], cube[[2]][2], border = "grey70")
  graphics::abline(v = midpoint(cube[[1]]), h = midpoint(cube[[2]]), col = "grey70", lty = 3)
  symbols <- c(15, 17, 19)
  drawn <- which(!duplicated(cbind(across, up, kind)))
  drawn <- drawn[order(kind[drawn])]
  graphics::points(
    across[drawn], up[drawn],
    pch = symbols[kind[drawn]], col = safe_colours(3)[kind[drawn]],
    cex = c(1.8, 2, 1.1)[kind[drawn]]
  )
  graphics::legend(
    "bottom",
    legend = paste(whole(tabulate(kind, 3)), c("cube", "axial", "centre")), pch = symbols,
    col = safe_colours(3), horiz = TRUE, inset = 1, xpd = NA, bty = "n"
  )
}
