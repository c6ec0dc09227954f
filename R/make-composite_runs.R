# The points of a composite design, and the rows and columns that they make.

#' The rows in run order: each point at each combination of categories, in each replicate
#' @param points (`list`) From `composite_points()`.
#' @param categories (`integer`) How many each categorical factor has.
#' @param copies (`integer(1)`)
#' @param seed (`integer(1)` or `NULL`)
#' @return A data frame of each row's `point`, `combination` (from 0) and `block`.
#' @noRd
composite_rows <- function(points, categories, copies, seed) {
  check_table_size(points$nruns * prod(categories) * copies, points$nfactors + length(categories))
  rows <- expand.grid(
    point = seq_len(points$nruns), combination = seq_len(prod(categories)) - 1,
    copy = seq_len(copies) - 1L
  )
  group <- points$block[rows$point] + rows$copy * max(points$block)
  rows$block <- if (max(points$block) > 1) group else 1L
  shuffle <- if (!is.null(seed)) cpp_shuffle(tabulate(group), seed, 0L)
  rows[order(group)[shuffle %or% TRUE], ]
}

#' The factors' columns: numbers in real units, and categories as R factors
#' @param points (`list`) From `composite_points()`.
#' @param rows (`data.frame`) From `composite_rows()`.
#' @param levels (`list`) Each factor's.
#' @param settings (`list`) The five of each numeric factor.
#' @noRd
composite_columns <- function(points, rows, levels, settings) {
  numeric <- have_midpoints(levels)
  counts <- lengths(levels[!numeric])
  columns <- levels
  columns[numeric] <- Map(function(steps, own) own[steps[rows$point] + 3L], points$steps, settings)
  columns[!numeric] <- Map(function(own, unit) {
    codes <- as.integer(rows$combination %/% unit %% length(own) + 1)
    coded_factor(codes, factor_template(level_labels(own)))
  }, levels[!numeric], cumprod(counts) / counts)
  columns
}

#' The cube, the axial points and the centre points, in coded steps
#' @param cube (`list`) From `blocked_cube()`.
#' @param ncenter (`integer`)
#' @param blocks (`integer(1)`)
#' @return By factor each run's `steps` from the centre (1 in the cube, 2 on an axis), each run's
#'   `block`, and the numbers of points.
#' @noRd
composite_points <- function(cube, ncenter, blocks) {
  nfactors <- length(cube$codes)
  ncube <- length(cube$codes[[1]])
  cube_blocks <- max(blocks - 1, 1)
  centres <- ncenter[1] * cube_blocks + ncenter[2]
  check_table_size(ncube + 2 * nfactors + centres, 2 * nfactors)
  steps <- Map(function(codes, f) {
    c(2L * codes - 3L, replace(integer(2 * nfactors + centres), 2 * f - 1:0, c(-2L, 2L)))
  }, cube$codes, seq_len(nfactors))
  block <- c(
    cube$block %or% rep(1, ncube), rep(blocks, 2 * nfactors),
    rep(seq_len(cube_blocks), ncenter[1]), rep(blocks, ncenter[2])
  )
  list(
    steps = steps, block = as.integer(block), nfactors = nfactors, ncube = ncube,
    ncenter = as.integer(centres), axial_block = 2 * nfactors + ncenter[2], nruns = length(block)
  )
}
