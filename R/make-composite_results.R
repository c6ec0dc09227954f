# A composite design around a cube that has been run. `done` is that cube's run table.

#' The columns beside the design's own that hold any value
#' @param done (`list`) From `read_run_table()`.
#' @noRd
cube_results <- function(done) {
  others <- as.data.frame(done$frame)[setdiff(names(done$frame), design_columns(done$plan))]
  others[!vapply(others, function(column) all(is.na(column)), NA)]
}

#' The centre points that the cube was run with, in each block
#' @param done (`list`) From `read_run_table()`.
#' @noRd
centres_per_block <- function(done) ceiling(sum(centre_rows(done)) / max(done$block, 1))

#' Each point's row in the cube; `NA` for a new run
#' @param points (`list`) From `composite_points()`.
#' @param done (`list`) From `read_run_table()`.
#' @noRd
cube_origins <- function(points, done) {
  keys <- function(steps, block) make.unique(do.call(paste, c(unname(steps), list(block))))
  steps <- lapply(done$codes, function(codes) c(-1L, if (max(codes) == 3) 0L, 1L)[codes])
  origins <- match(keys(points$steps, points$block), keys(steps, done$block %or% 1L))
  if (sum(!is.na(origins)) < nrow(done$frame)) {
    refuse(
      "input", "`cube` has responses, so its blocks and centre points must stay as they were run. ",
      "Leave out `blocks` and `ncenter`, or give the cube without its responses."
    )
  }
  origins
}
