# Box-Behnken designs: a two-level factorial in each set of factors of an incomplete block design.

#' Box-Behnken designs
#'
#' Three settings of each of 3 to 12 numeric factors, for a full quadratic model. Each run has a few
#' factors at their ends and the others at their middle, so no run is at a corner of the ranges.
#' The model predicts poorly there, and [best_settings()] stays as near the centre as the runs do.
#'
#' | factors | at their ends in a run | runs | and centre points | orthogonal blocks |
#' |---|---|---|---|---|
#' | 3 | 2 | 12 | 3 | |
#' | 4 | 2 | 24 | 3 | 3 |
#' | 5 | 2 | 40 | 6 | 2 |
#' | 6 | 3 | 48 | 6 | 2 |
#' | 7 | 3 | 56 | 6 | 2 |
#' | 8 | 2 | 112 | 8 | 7 |
#' | 9 | 3 | 120 | 10 | 2, 5 or 10 |
#' | 10 | 4 | 160 | 10 | 2 |
#' | 11 | 5 | 176 | 12 | |
#' | 12 | 4 | 192 | 12 | 2 |
#'
#' Box and Behnken give no design for 8 factors. This one takes all 28 pairs of them, as theirs do
#' for 3 to 5, and its blocks are the rounds of a round-robin tournament. For fewer runs, other
#' blocks or categories, use [custom_design()].
#'
#' @inheritParams block_design
#' @param nfactors (`integer(1)` or `NULL`) From 3 to 12; by default as many as `factor.names` has.
#' @param factor.names (`character`, named `list` or `NULL`) The factors' names, or each one's low
#'   and high setting by name; by default -1 and 1.
#' @param ncenter (`integer(1)` or `NULL`) The centre points in each block, at least 1. By default
#'   those of the table are shared among the blocks; 7 blocks have one each.
#' @param blocks (`integer(1)`) 1, or a number from the table.
#' @return A [design][fracdesign-class], with its columns in real units.
#' @references Box, G. E. P. and Behnken, D. W. (1960). Some new three level designs for the study
#'   of quantitative variables. *Technometrics* 2, 455-475.
#' @seealso [composite_design()], which can build on a two-level design that has been run.
#' @examples
#' d <- box_behnken_design(
#'   factor.names = list(Temp = c(160, 180), Time = c(20, 30), Salt = c(1, 2)), seed = 1
#' )
#' d
#' summary(box_behnken_design(4, blocks = 3))
#' @export
box_behnken_design <- function(nfactors = NULL, factor.names = NULL, ncenter = NULL, blocks = 1,
                               randomize = TRUE, seed = NULL) {
  levels <- named_design_levels(
    nfactors, factor.names, "Box-Behnken design", c(3, 12),
    c("composite_design() or custom_design()", "custom_design(), or first definitive_design()")
  )
  worded <- names(levels)[!have_midpoints(levels)]
  if (length(worded) > 0) {
    refuse(
      "input", "A Box-Behnken design runs each factor half way between two numbers, which ",
      "`factor.names` does not give for ", in_words(worded), ". For categories, use ",
      "composite_design() or custom_design()."
    )
  }
  scheme <- box_behnken_scheme(length(levels))
  edges <- edge_points(scheme$sets, length(levels))
  block <- box_behnken_blocks(scheme, edges, check_count(blocks, "blocks"))
  ncenter <- check_count(ncenter %or% round(scheme$ncenter / blocks), "ncenter", 0)
  if (ncenter == 0) {
    refuse_argument("ncenter", ncenter, "at least 1, or the squares could not all be estimated")
  }
  check_table_size(nrow(edges) + ncenter * blocks, length(levels))
  lay_out_points(
    rbind(edges, matrix(0, ncenter * blocks, length(levels))),
    c(block, rep(seq_len(blocks), ncenter)), levels,
    choose_seed(check_seed(seed), check_flag(randomize, "randomize")), "box_behnken"
  )
}

#' The incomplete block design for some number of factors
#' @param nfactors (`integer(1)`) From 3 to 12.
#' @return The `sets` of factors that leave the centre together, a column each; the number of
#'   `rounds`, which are successive sets that have all factors equally often; whether each factorial
#'   `halves` without confounding a two-factor interaction; and the usual `ncenter`.
#' @noRd
box_behnken_scheme <- function(nfactors) {
  cyclic <- function(first) outer(first, seq_len(nfactors) - 1, `+`) %% nfactors + 1
  sets <- switch(as.character(nfactors),
    `3` = utils::combn(3, 2),
    `4` = ,
    `8` = round_robin(nfactors),
    `5` = cbind(cyclic(0:1), cyclic(c(0, 2))),
    `6` = ,
    `7` = cyclic(c(0, 1, 3)),
    `9` = plane_lines(),
    `10` = matrix(nrow = 4, c(
      2, 6, 7, 10, 1, 2, 5, 10, 2, 3, 7, 8, 2, 4, 6, 9, 1, 8, 9, 10,
      3, 4, 5, 10, 1, 4, 7, 8, 3, 5, 7, 9, 1, 3, 6, 9, 4, 5, 6, 8
    )),
    `11` = cyclic(c(0, 1, 2, 4, 7)),
    `12` = cyclic(c(0, 1, 4, 6))
  )
  list(
    sets = sets, rounds = c(1, 3, 2, 1, 1, 7, 5, 1, 1, 1)[nfactors - 2],
    halves = nrow(sets) %in% 3:4, ncenter = c(3, 3, 6, 6, 6, 8, 10, 10, 12, 12)[nfactors - 2]
  )
}

#' All pairs of an even number of factors, in rounds that have each factor once
#' @param nfactors (`integer(1)`)
#' @noRd
round_robin <- function(nfactors) {
  rounds <- nfactors - 1
  steps <- seq_len(nfactors / 2 - 1)
  do.call(cbind, lapply(seq_len(rounds) - 1, function(round) {
    cbind(c(round, rounds), rbind(round - steps, round + steps) %% rounds) + 1
  }))
}

#' The lines of the plane of 3 by 3 points, direction by direction
#'
#' One direction comes twice, as in Box and Behnken's design, which brings it nearer to rotatable.
#' @noRd
plane_lines <- function() {
  lines <- as.matrix(expand.grid(0:2, 0:2)) %*% rbind(c(1, 0, 1, 1, 1), c(0, 1, 1, 2, 0)) %% 3
  matrix(apply(lines, 2, order), 3)
}

#' A factorial in each set of factors, with the others at 0; in five, the half of resolution V
#' @param sets (`matrix`) From `box_behnken_scheme()`.
#' @param nfactors (`integer(1)`)
#' @noRd
edge_points <- function(sets, nfactors) {
  signs <- as.matrix(expand.grid(rep(list(c(-1, 1)), nrow(sets))))
  if (nrow(sets) == 5) signs <- signs[apply(signs, 1, prod) > 0, ]
  do.call(rbind, lapply(matrix_columns(sets), function(set) {
    points <- matrix(0, nrow(signs), nfactors)
    points[, set] <- signs
    points
  }))
}

#' Each point's block: its round, its half of a factorial, or both
#' @param scheme (`list`) From `box_behnken_scheme()`.
#' @param edges (`matrix`) From `edge_points()`.
#' @param blocks (`numeric(1)`)
#' @noRd
box_behnken_blocks <- function(scheme, edges, blocks) {
  ways <- unique(expand.grid(rounds = c(1, scheme$rounds), halves = seq_len(1 + scheme$halves)))
  counts <- ways$rounds * ways$halves
  if (!blocks %in% counts) {
    refuse(
      "infeasible", "`blocks` is ", whole(blocks), ", but the Box-Behnken design for ", ncol(edges),
      " factors has ", if (max(counts) == 1) "no" else in_words(sort(counts)[-1], "or"),
      " orthogonal blocks. Set it to ", in_words(sort(counts), "or"),
      ", or use custom_design(), which takes any blocks.",
      data = list(cause = "blocking", blocks = sort(counts))
    )
  }
  way <- ways[counts == blocks, ]
  round <- rep(seq_len(way$rounds) - 1, each = nrow(edges) / way$rounds)
  as.integer(round * way$halves + rowSums(edges < 0) %% way$halves + 1)
}
