# Definitive screening designs: the rows of a conference matrix, their mirror images, and a centre.

#' Definitive screening designs
#'
#' Screens 4 to 48 factors in a little over twice as many runs, with each number at three settings.
#' No two-factor interaction or square biases a main effect, and curvature can be traced to the
#' factor that has it.
#'
#' @section What it can estimate:
#' All main effects together with all squares. But squares and interactions are partly aliased with
#' each other, and fewer than half as many as there are runs can be fitted at once. From 13 runs on,
#' that allows the full quadratic model in any three numeric factors. If more are active, add runs
#' with `augment_design(model = "quadratic")`.
#'
#' [estimate_effects()] tests the main effects on the differences between each run and its mirror
#' image. Spare columns give the error for that, so the smallest design has little or none.
#' It also names interactions that would explain what is left; add those to `model`.
#'
#' @section Construction:
#' The runs are the rows of a conference matrix, their mirror images, and a centre point in each
#' block. The matrices have every even order from 4 to 50, except 22 and 34, for which none exists.
#' Spare columns are dropped so that the interactions of the others are little correlated.
#'
#' A factor of two categories takes one of them where its column has 0, and each centre point is
#' then run twice, at opposite categories. Its main effect is slightly correlated with the others.
#'
#' A run and its mirror image share a block, so the blocks are orthogonal to the main effects.
#' Their sizes may differ by two runs.
#'
#' @inheritParams block_design
#' @param nfactors (`integer(1)` or `NULL`) From 4 to 48; by default as many as `factor.names` has.
#' @param factor.names (`character`, named `list` or `NULL`) The factors' names, or by name each
#'   one's low and high setting, or two words for categories; by default -1 and 1.
#' @param nruns (`integer(1)` or `NULL`) All runs: twice the matrix's order, and one for each block,
#'   or two if there are categories. By default the fewest that leave two spare columns: 17 for 6
#'   factors, whose smallest design has 13.
#' @param blocks (`integer(1)`) The number of blocks, at most the number of factors.
#' @return A [design][fracdesign-class], with its numeric columns in real units.
#' @references Jones, B. and Nachtsheim, C. J. (2011). A class of three-level designs for definitive
#'   screening in the presence of second-order effects. *Journal of Quality Technology* 43, 1-15.
#'
#'   Xiao, L., Lin, D. K. J. and Bai, F. (2012). Constructing definitive screening designs using
#'   conference matrices. *Journal of Quality Technology* 44, 2-8.
#'
#'   Jones, B. and Nachtsheim, C. J. (2013). Definitive screening designs with added two-level
#'   categorical factors. *Journal of Quality Technology* 45, 121-129.
#'
#'   Jones, B. and Nachtsheim, C. J. (2016). Blocking schemes for definitive screening designs.
#'   *Technometrics* 58, 74-83.
#' @examples
#' d <- definitive_design(6, seed = 1)
#' d
#' plot(d)
#' bread <- list(Temp = c(160, 180), Time = c(20, 30), Salt = c(1, 2), Tin = c("old", "new"))
#' definitive_design(factor.names = bread, blocks = 2, seed = 1)
#' @export
definitive_design <- function(nfactors = NULL, factor.names = NULL, nruns = NULL, blocks = 1,
                              randomize = TRUE, seed = NULL) {
  levels <- named_design_levels(
    nfactors, factor.names, "definitive screening design", c(4, 48),
    c("composite_design() or custom_design(), for the full quadratic model", "fractional_design()")
  )
  numeric <- have_midpoints(levels)
  if (!any(numeric)) {
    refuse(
      "input", "A definitive screening design needs a factor with two numbers as its levels. ",
      "Change `factor.names`, or use fractional_design(resolution = 4)."
    )
  }
  if (check_count(blocks, "blocks") > length(levels)) {
    refuse_argument("blocks", blocks, "at most the number of factors, ", length(levels))
  }
  seed <- choose_seed(check_seed(seed), check_flag(randomize, "randomize"))
  order <- definitive_order(length(levels), nruns, blocks * (1 + !all(numeric)))
  conference <- conference_matrix(order)
  half <- rbind(conference[, least_aliased_columns(conference, length(levels))], 0)
  half <- with_categories(half, which(!numeric), blocks)
  block <- c(blocks_of_pairs(half[seq_len(order), ], blocks), seq_len(blocks))
  rows <- rep(c(seq_len(order), rep(order + 1, blocks)), each = 2)
  points <- half[rows, ] * c(1, -1)
  # Without categories, the centre is its own mirror image.
  kept <- rowSums(points != 0) > 0 | c(TRUE, FALSE)
  lay_out_points(points[kept, ], rep(block, each = 2)[kept], levels, seed, "definitive")
}

# Columns that hold no factor give the main effects an error that no second-order term inflates.
# Jones and Nachtsheim (2017) advise two.
usual_spare_columns <- 2

#' The order of the conference matrix
#' @param nfactors (`integer(1)`)
#' @param nruns (`integer(1)` or `NULL`)
#' @param ncenter (`numeric(1)`) In all.
#' @noRd
definitive_order <- function(nfactors, nruns, ncenter) {
  orders <- conference_orders[conference_orders >= nfactors]
  sizes <- 2 * orders + ncenter
  if (is.null(nruns)) {
    least <- nfactors + usual_spare_columns
    order <- orders[orders >= least][1]
    if (order > least + 1) note(no_conference_matrix(order - 2), "This design has four runs more.")
    return(order)
  }
  if (check_count(nruns, "nruns") %in% sizes) {
    return(orders[sizes == nruns])
  }
  wanted <- (nruns - ncenter) / 2
  nearest <- c(utils::tail(sizes[sizes < nruns], 1), utils::head(sizes[sizes > nruns], 1))
  refuse(
    if (nruns > max(sizes)) "limit" else if (nruns < sizes[1]) "infeasible" else "input",
    "`nruns` is ", whole(nruns), ", but with ", counted(ncenter, "centre point"), " a definitive ",
    "screening design of ", nfactors, " factors has ", sizes[1], " to ", max(sizes),
    " runs, in steps of 4. ",
    if (wanted %in% missing_conference_orders && wanted >= nfactors) no_conference_matrix(wanted),
    "Ask for ", in_words(nearest, "or"), " runs, or use custom_design().",
    data = list(cause = "size", least = sizes[1])
  )
}

#' The sentence on an order that is left out
#' @param order (`numeric(1)`)
#' @noRd
no_conference_matrix <- function(order) {
  paste0("A size is left out, since no conference matrix of order ", order, " exists. ")
}
