# Plotting a design.

#' Plot a design
#'
#' For a design with `strata`, its layout: nested groups as boxes in boxes, crossed ones as rows by
#' columns, and each run as a tile. `which` chooses between that and the following.
#'
#' For a regular design, the graph of two-factor interactions: the line between two factors says
#' whether theirs is clear, aliased or confounded with blocks, and is highlighted if it was
#' required. In a large design the state that most are in gets no lines, so that the exceptions
#' stand out; the legend counts them all. Where all are aliased, the first sets of aliases each
#' have a colour. Whole-plot factors are black squares.
#'
#' For a [design for a model][custom_design], two pictures. One has the runs in two factors, or in
#' a triangle of three parts of a mixture; it is shaded where some settings of the other factors
#' are allowed. The other is the fraction of the design space: the share of the region in which a
#' prediction has at most a given variance. A low, flat curve is good.
#'
#' For a composite design, its points in two factors, in real units.
#'
#' For an orthogonal array from [block_design()] or [fractional_design()], a map of the correlations
#' among the blocks, the main effects and the two-factor interactions. Terms with several degrees of
#' freedom get the largest correlation between any of their contrasts, so the coding plays no part.
#'
#' For any other array, a map of the correlations among linear, quadratic and interaction terms.
#'
#' @param x (`fracdesign`) A design.
#' @param main (`character(1)` or `NULL`) The title.
#' @param factors (`character` or `NULL`) Where points are drawn, the two factors to show, or three
#'   parts of a mixture.
#' @param ... (any) Ignored.
#' @param which (`character(1)` or `NULL`) `"layout"` or `"aliases"`; for a design for a model also
#'   `"region"`, `"variance"` or `"both"`.
#' @return `x`, invisibly.
#' @examples
#' plot(block_design(64, 9, block.size = 4, estimable = ~ (A + B) * (C + D + E)))
#' plot(block_design(32, 4, strata = ~ Week(2) / (Wash(4, A, B) * Dry(2, C)), seed = 1))
#' @export
plot.fracdesign <- function(x, main = NULL, factors = NULL, ..., which = NULL) {
  plan <- current_plan(x)
  kind <- design_kind(plan)
  views <- c(kind$views, aliases = kind$plot, layout = function(x, plan, main, factors) {
    design <- as_design(x, "x")
    plot_layout(design, current_plan(design), main)
  })
  usual <- c(names(kind$views), if (isTRUE(plan$declared)) "layout" else "aliases")[1]
  views[[check_choice(which %or% usual, "which", names(views))]](x, plan, main, factors)
  invisible(x)
}
