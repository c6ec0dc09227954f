# The cube of a composite design, and its blocks.

#' The cube's run table without centre points; and the whole of it as `done`, if it has results
#' @param cube (`fracdesign`, `data.frame`, `matrix` or `NULL`)
#' @noRd
read_cube <- function(cube) {
  design <- as_design(cube, "cube")
  table <- read_run_table(design)
  two_levels <- has_two_levels(table$plan)
  short <- if (two_levels) word_lengths(design, max.length = 4)
  if (!two_levels || any(short > 0)) {
    refuse(
      "input", "`cube` must be a two-level design of resolution V or more, or main effects and ",
      "interactions could not be told apart. Leave it out to get the smallest."
    )
  }
  if (!is.null(whole_plots(design, table$plan) %or% table$plan$strata)) {
    note("A composite design has only blocks, so the other strata of `cube` are not kept.")
  }
  done <- if (ncol(cube_results(table)) > 0) table
  table <- reordered(table, which(!centre_rows(table)))
  table$done <- done
  table$codes <- lapply(table$codes, function(codes) pmin(codes, 2L))
  table$levels <- named_levels(table$plan)
  table
}

#' The cube in that many blocks, none of which confounds a two-factor interaction
#' @param cube (`list` or `NULL`) From `read_cube()`.
#' @param nfactors (`integer(1)` or `NULL`)
#' @param nblocks (`integer(1)`)
#' @noRd
blocked_cube <- function(cube, nfactors, nblocks) {
  if (!is.null(cube) && nblocks == 1) {
    return(replace(cube, "block", list(NULL)))
  }
  if (!is.null(cube) && max(cube$block, 1) == nblocks && spares_interactions(cube)) {
    return(cube)
  }
  if (!is.null(cube) && is.null(recover_fraction(cube))) {
    refuse(
      "input", "A `cube` that is not regular keeps its own blocks, if those confound no ",
      "interaction. Use `blocks = 2`, or plan it by block_design(alias.block.2fis = FALSE)."
    )
  }
  planned_cube(cube, nfactors, nblocks)
}

#' A regular cube, the one given or the best, as the request for those blocks arranges it
#' @param cube (`list` or `NULL`) From `read_cube()`.
#' @param nfactors,nblocks (`integer(1)`)
#' @noRd
planned_cube <- function(cube, nfactors, nblocks) {
  runs <- if (!is.null(cube)) `colnames<-`(do.call(cbind, cube$codes), default_names(nfactors))
  copies <- if (is.null(cube)) 1 else nrow(runs) / nrow(unique(runs))
  most <- if (is.null(cube)) 2^nfactors else nrow(runs) / copies
  in_blocks <- function(count) {
    answer <- answer_request(request_of(
      nfactors = nfactors, design = runs, blocks = count, resolution = 5, alias.block.2fis = FALSE,
      wbreps = copies, randomize = FALSE
    ))
    if (!answer$verdict %in% c("found", "infeasible")) refuse_request(answer)
    if (answer$out_of_time) warn_out_of_time()
    # A cube that is run twice only to fill the blocks would double the design unasked.
    if (is_found(answer) && answer$request$nruns <= most) answer
  }
  answer <- (if (nblocks < most) in_blocks(nblocks)) %or%
    refuse_cube_blocks(nblocks, most, in_blocks)
  read_run_table(fraction_design(answer, answer$request$layout))
}

#' Are all main effects and two-factor interactions of a cube balanced in each of its blocks?
#' @param cube (`list` or `NULL`) From `read_cube()`.
#' @noRd
spares_interactions <- function(cube) {
  signs <- cbind(1, 2 * do.call(cbind, cube$codes) - 3)
  all(vapply(split(seq_along(cube$block), cube$block), function(rows) {
    sum(crossprod(signs[rows, , drop = FALSE]) != 0) == ncol(signs)
  }, NA))
}

#' Refuse too many blocks, and name the most that work
#' @param nblocks (`integer(1)`)
#' @param nruns (`numeric(1)`) The most that the cube can have.
#' @param in_blocks (`function`) Gives the answer for so many blocks, or `NULL`.
#' @noRd
refuse_cube_blocks <- function(nblocks, nruns, in_blocks) {
  fewer <- min(nblocks, nruns) / 2
  while (fewer > 1 && is.null(in_blocks(fewer))) fewer <- fewer / 2
  refuse(
    "infeasible", "In ", nblocks, " blocks, the cube would confound a main effect or two-factor ",
    "interaction with them. `blocks = ", fewer + 1, "` works.",
    data = list(cause = "blocking")
  )
}
