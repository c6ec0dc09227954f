# The algebra behind a run table, where it has any.

#' Which rows are centre points of a design that otherwise has two levels?
#'
#' Categories have no centre, so some factors may keep to two levels throughout.
#' @param table (`list`) From `read_run_table()`.
#' @noRd
centre_rows <- function(table) {
  nlevels <- lengths(table$levels)
  centred <- table$codes[nlevels == 3]
  known <- isTRUE(table$plan$ncenter > 0) || isTRUE(table$centred)
  if (length(centred) < 2 - known || any(nlevels > 3)) {
    return(logical(length(table$codes[[1]])))
  }
  middle <- centred[[1]] == 2L
  middle & all(vapply(centred, function(codes) identical(codes == 2L, middle), NA))
}

#' The regular fraction in a run table, or `NULL`
#' @param table (`list`) From `read_run_table()`.
#' @return A list: the `fraction`; each row's run (`NA` for a centre point) in `runs`; and whether
#'   there are `regular_blocks`, without which the fraction has no block words.
#' @noRd
recover_fraction <- function(table) {
  centre <- centre_rows(table)
  codes <- table$codes
  nlevels <- unique(lengths(table$levels))
  block <- table$block
  if (any(centre)) {
    codes <- lapply(codes, function(own) pmin(own[!centre], 2L))
    nlevels <- 2L
    block <- if (!is.null(block)) match(block[!centre], unique(block[!centre]))
  }
  if (length(nlevels) > 1 || nlevels > 3) {
    return(NULL)
  }
  found <- cpp_recover_fraction(codes, nlevels, block %or% integer())
  if (!is.null(found)) found$runs <- replace(rep(NA_integer_, length(centre)), !centre, found$runs)
  found
}

#' The algebra behind a design or run table
#' @param x (`data.frame` or `matrix`)
#' @param name (`character(1)`) The argument, for messages.
#' @return A list of the `fraction` and the `factors`; without a fraction, of the `table`. With
#'   several strata, also the `blockings`.
#' @noRd
find_fraction <- function(x, name = "x") {
  plan <- current_plan(x)
  if (!is.null(plan$fraction)) {
    return(c(plan[c("fraction", "factors")], if (!is.null(plan$strata)) fixed_blockings(x, plan)))
  }
  table <- read_run_table(x, name = name)
  if (!is.null(plan$alpha) && !isTRUE(plan$imported)) table <- cube_table(table)
  found <- recover_fraction(table)
  list(
    fraction = found$fraction, factors = table$factors, table = table,
    irregular_blocks = isFALSE(found$regular_blocks) || !is.null(plan$strata)
  )
}

#' A regular design's fraction as each of its fixed strata blocks it; or that one is irregular
#' @param x (`fracdesign`)
#' @noRd
fixed_blockings <- function(x, plan) {
  table <- read_run_table(x)
  found <- lapply(design_strata(x, plan)$fixed, function(group) {
    recover_fraction(replace(table, "block", list(group)))
  })
  if (all(vapply(found, function(own) isTRUE(own$regular_blocks), NA))) {
    list(blockings = lapply(found, `[[`, "fraction"))
  } else {
    list(table = table, irregular_blocks = TRUE)
  }
}

#' The clear interactions of a regular design, in all its fixed strata
#' @param found (`list`) From `find_fraction()`.
#' @noRd
clear_pairs <- function(found) {
  pairs <- cpp_clear_2fis(found$fraction)
  keys <- function(pairs) pairs[1, ] * max_factors + pairs[2, ]
  for (blocked in found$blockings) {
    pairs <- pairs[, keys(pairs) %in% keys(cpp_clear_2fis(blocked)), drop = FALSE]
  }
  pairs
}

#' The same, for functions that need a regular fraction with regular blocks
#' @param x (`data.frame` or `matrix`)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
require_fraction <- function(x, name = "x") {
  found <- find_fraction(x, name)
  if (is.null(found$fraction)) {
    refuse(
      "input", "`", name, "` is not a regular fraction at two or three levels, so its effects are ",
      "partly aliased. Check for a missing or mistyped run; word_lengths() accepts any run table."
    )
  }
  if (isTRUE(found$irregular_blocks)) {
    refuse(
      "input", "The blocks of `", name, "` do not come from block generators, so effects are ",
      "partly confounded with them. Check the column ", quoted(found$table$block_name),
      ", or leave it out."
    )
  }
  found
}

#' The design of some runs: with their algebra and its label if they have any, else a plain table
#' @param table (`list`) From `read_run_table()`, with the `codes` and `block` of those runs.
#' @param ... (any) For `new_design()`.
#' @param as_planned (`logical(1)`) Do the codes stand for the planned levels?
#' @noRd
recovered_design <- function(table, ..., as_planned = TRUE) {
  found <- if (as_planned) recover_fraction(table)
  fraction <- if (isTRUE(found$regular_blocks)) found$fraction
  kind <- if (is.null(fraction)) "table" else "fraction"
  new_design(..., kind = kind, fraction = fraction, label = catalogue_label(fraction))
}

#' The corners of a composite design, which are what its words describe
#' @param table (`list`) From `read_run_table()`.
#' @noRd
cube_table <- function(table) {
  codes <- Map(function(column, levels) {
    level_codes(column, if (is.factor(column)) level_labels(levels) else levels)
  }, unclass(table$frame)[table$factors], table$plan$levels)
  table[c("codes", "levels", "block")] <- list(codes, named_levels(table$plan), NULL)
  reordered(table, which(!is.na(Reduce(`+`, codes))))
}
