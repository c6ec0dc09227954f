# Central composite designs, from arguments to runs.

#' Central composite designs
#'
#' A two-level cube of resolution V, two axial points for each factor, and centre points: enough for
#' a full quadratic model. The levels that you give are those of the cube, unless it is
#' `inscribed`, and the columns are in real units.
#'
#' @inheritParams block_design
#' @param factor.names (`character`, named `list` or `NULL`) The factors' names, or each one's low
#'   and high level by name. By default those of `cube`. A factor whose levels are words has
#'   categories, and each block has all its points at each combination of those.
#' @param alpha (`character(1)` or `numeric(1)`) The axial distance, where the cube is at 1:
#'   * `"rotatable"`: the fourth root of the cube's runs. Prediction is equally precise in every
#'     direction.
#'   * `"spherical"`: the square root of the number of factors, as far out as the corners.
#'   * `"face"`: 1, so that no factor leaves its range.
#'   * `"orthogonal"`: the quadratic terms are uncorrelated.
#'   * `"blocks"`: the blocks are orthogonal to the quadratic model.
#' @param ncenter (`integer`) The centre points in each block. Two numbers: in each cube block, and
#'   with the axial points.
#' @param cube (`fracdesign`, `data.frame`, `matrix` or `NULL`) Any two-level design of resolution V
#'   or more; by default the smallest regular one known, which `regular = FALSE` in
#'   [fractional_design()] may halve. A cube that has responses has been run, so it stays first,
#'   with its order, centre points and responses. Use `blocks = 2` for the later runs.
#' @param blocks (`integer(1)`) 1; 2 for a cube block and an axial block; or 3, 5, 9, ... to split
#'   the cube further, without confounding a two-factor interaction. If it is left out, a blocked
#'   `cube` keeps its blocks.
#' @param replications (`integer(1)`) How often the whole design is run; if it has blocks, each time
#'   in blocks of its own.
#' @param inscribed (`logical(1)`) Are the levels limits that no run may pass? Then the axial points
#'   lie at them, and the cube shrinks by `alpha`, which must be at least 1. Coded units, and so the
#'   sizes of effects, still have the cube at -1 and 1.
#' @param ... (any) Not used: any other argument is an error.
#' @return A [design][fracdesign-class]. [word_lengths()] and [alias_table()] describe its cube.
#' @inherit walsh_design references
#' @examples
#' d <- composite_design(
#'   factor.names = list(Temp = c(160, 180), Time = c(20, 30), Salt = c(1, 2)),
#'   alpha = "blocks", blocks = 2, seed = 1
#' )
#' d
#' plot(d)
#' @export
composite_design <- function(nfactors, factor.names = NULL, alpha = "rotatable", ncenter = 2,
                             cube = NULL, blocks = 1, ..., default.levels = NULL,
                             block.name = "Blocks", randomize = TRUE, seed = NULL,
                             replications = 1, inscribed = FALSE) {
  check_unused(..., known = names(formals()))
  if (!is.null(cube)) cube <- read_cube(cube)
  done <- cube$done
  levels <- composite_levels(if (!missing(nfactors)) nfactors, factor.names, default.levels, cube)
  if (!is_number(alpha)) alpha <- check_choice(alpha, "alpha", names(axial_distances), "a number")
  if (missing(blocks)) blocks <- max(cube$block + 1, 1 + identical(alpha, "blocks"))
  if (!is.null(done) && missing(ncenter)) ncenter <- c(centres_per_block(done), ncenter)
  ncenter <- read_composite_centres(ncenter, blocks)
  seed <- choose_seed(check_seed(seed), check_flag(randomize, "randomize"))
  numeric <- have_midpoints(levels)
  cube <- blocked_cube(cube, sum(numeric), max(blocks - 1, 1))
  points <- composite_points(cube, ncenter, blocks)
  alpha <- axial_distance(alpha, points, blocks)
  copies <- check_count(replications, "replications")
  if (!is.null(done) && (copies > 1 || !all(numeric))) {
    refuse("input", "A `cube` that has responses takes no `replications` or further categories.")
  }
  rows <- composite_rows(points, lengths(levels[!numeric]), copies, seed)
  origins <- if (!is.null(done)) cube_origins(points, done)[rows$point]
  if (!is.null(done)) rows <- rows[order(origins), , drop = FALSE]
  inscribed <- check_inscribed(inscribed, alpha, !is.null(done))
  settings <- lapply(levels[numeric], composite_settings, alpha, inscribed)
  if (inscribed) levels[numeric] <- lapply(settings, `[`, c(2, 4))
  warn_of_axial_points(settings, alpha, points$ncenter, inscribed)
  design <- new_design(
    composite_columns(points, rows, levels, settings), levels,
    blocks = block_column(rows$block, check_string(block.name, "block.name"), names(levels)),
    kind = "composite", fraction = if (all(numeric)) recover_fraction(cube)$fraction, alpha = alpha,
    ncenter = as.integer(points$ncenter * nrow(rows) / points$nruns), seed = seed
  )
  if (inscribed) attr(design, "fracdesign")$inscribed <- TRUE
  if (is.null(done)) {
    return(design)
  }
  with_earlier_results(design, cube_results(done), sort(origins, na.last = TRUE))
}

#' The levels of the cube and of any categories, from the arguments or from the cube given
#' @param nfactors (`integer(1)` or `NULL`)
#' @param factor.names (`character`, named `list` or `NULL`)
#' @param default.levels (atomic vector or `NULL`)
#' @param cube (`list` or `NULL`) From `read_cube()`.
#' @noRd
composite_levels <- function(nfactors, factor.names, default.levels, cube) {
  nfactors <- stated_nfactors(nfactors, factor.names) %or% if (!is.null(cube)) length(cube$codes)
  nlevels <- rep(2L, check_count(nfactors, "nfactors", 2))
  if (is.null(factor.names) && !is.null(cube) && nfactors == length(cube$codes)) {
    factor.names <- if (is.null(default.levels)) lapply(cube$levels, as_numbers) else cube$factors
  }
  many <- which(vapply(factor.names, function(own) length(own) > 2 && !is.numeric(own), NA))
  pairs <- if (length(many) > 0) replace(factor.names, many, "") else factor.names
  levels <- read_factors(pairs, nlevels, default.levels)
  for (f in many) {
    name <- paste0("factor.names$", names(levels)[f])
    levels[[f]] <- check_levels(factor.names[[f]], length(factor.names[[f]]), name)
  }
  numeric <- sum(have_midpoints(levels))
  if (numeric < 2) {
    refuse(
      "input", "A composite design needs at least two factors with numeric levels, to find their ",
      "midpoints. Change `factor.names`; for one, three levels in a full factorial do the job."
    )
  }
  if (!is.null(cube) && numeric != length(cube$codes)) {
    refuse(
      "input", "`cube` has ", counted(length(cube$codes), "factor"), ", not the ", numeric,
      " that are numeric. Give a cube of those alone."
    )
  }
  levels
}

#' Levels that an R factor turned into text, as numbers again
#' @param levels (atomic)
#' @noRd
as_numbers <- function(levels) {
  if (is.character(levels)) utils::type.convert(levels, as.is = TRUE) else levels
}

#' The centre points in each cube block and with the axial points
#' @param ncenter (`integer`)
#' @param blocks (`integer(1)`)
#' @noRd
read_composite_centres <- function(ncenter, blocks) {
  if (check_count(blocks, "blocks") > 2 && 2^round(log2(blocks - 1)) != blocks - 1) {
    refuse_argument(
      "blocks", blocks, "1, or one axial block plus 1, 2, 4, ... cube blocks: 2, 3, 5, 9"
    )
  }
  if (!length(ncenter) %in% 1:2 || !all_whole(ncenter) || any(ncenter < 0)) {
    refuse_argument("ncenter", ncenter, "one or two whole numbers, at least 0")
  }
  if (length(ncenter) == 2) ncenter else c(if (blocks > 1) ncenter else 0, ncenter)
}
