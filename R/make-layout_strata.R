# Laying runs out in any strata: each stratum's groups are shuffled within those above it.

#' Each cell's label in each stratum, a row for each cell; the first stratum changes slowest
#' @param strata (`list`) From `new_stratum()`.
#' @noRd
cell_labels_of <- function(strata) {
  counts <- vapply(strata, `[[`, 0, "count")
  grid <- arrayInd(seq_len(prod(counts)), rev(counts))
  grid[, rev(seq_along(counts)), drop = FALSE]
}

#' The rows of a design in its strata
#'
#' A row of a row-column design is one row in every column, so a stratum's labels are shuffled once
#' for each group that it lies within, and not again for those that it crosses. Replicates become a
#' fixed stratum above all others.
#' @param runs,layout (`list`) As for `lay_out()`, with the seed chosen.
#' @param names (`character`) The factors.
#' @return As from `lay_out_rows()`, with the `fields` of the strata for `new_design()`.
#' @noRd
lay_out_strata <- function(runs, layout, names) {
  strata <- layout$strata
  if (layout$repeat_only) {
    layout[c("copies", "copies_within")] <- list(1, layout$copies * layout$copies_within)
  }
  rows <- lay_out_rows(runs, layout, length(names))
  if (layout$copies > 1) {
    taken <- c(names, vapply(strata, `[[`, "", "name"))
    below <- lapply(strata, function(own) replace(own, "within", list(c(1L, own$within + 1L))))
    strata <- c(list(new_stratum(layout$copies, name = unused_name("Replicate", taken))), below)
  }
  labels <- cell_labels_of(strata)
  counts <- vapply(strata, `[[`, 0, "count")
  number <- function(which) {
    drop((labels[, which, drop = FALSE] - 1) %*% place_values(counts[which])) + 1
  }
  for (k in if (!is.null(layout$seed)) setdiff(seq_along(strata), if (layout$copies > 1) 1)) {
    within <- strata[[k]]$within
    shuffled <- cpp_shuffle(rep(counts[k], prod(counts[within])), layout$seed, 10L + k)
    labels[, k] <- (shuffled[number(c(within, k))] - 1) %% counts[k] + 1
  }
  by_row <- intersect(c("run", "group", "centre"), names(rows))
  rows[by_row] <- lapply(rows[by_row], `[`, order(number(seq_along(strata))[rows$group]))
  columns <- lapply(seq_along(strata), function(k) {
    block_column(as.integer(number(c(strata[[k]]$within, k)))[rows$group], strata[[k]]$name, NULL)
  })
  holds <- constant_factors(strata)
  rows$fields <- strata_fields(
    unlist(columns, recursive = FALSE), holds, crossing_strata(strata, holds)
  )
  rows$replicates <- layout$copies
  rows
}

#' What a step in each digit of a mixed radix is worth, the first digit most
#' @param counts (`numeric`)
#' @noRd
place_values <- function(counts) prod(counts) / cumprod(counts)

#' The sets of two or more random strata that all cross each other
#' @param strata (`list`) From `new_stratum()`.
#' @param holds (`list`) From `constant_factors()`.
#' @noRd
crossing_strata <- function(strata, holds) {
  random <- which(lengths(holds) > 0)
  sets <- lapply(factor_sets(length(random), 2:max_strata), function(set) random[set])
  Filter(function(set) !any(set %in% unlist(lapply(strata[set], `[[`, "within"))), sets)
}
