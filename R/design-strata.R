# Strata: the blocks, whole plots and replicates that group the runs.

#' The column of blocks
#' @param blocks (`integer`) Each run's block, from 1.
#' @param name (`character(1)`) The column's name.
#' @param factors (`character`) The names that it must not take.
#' @return A list of that one column, or an empty one if all runs are in one block.
#' @noRd
block_column <- function(blocks, name, factors) {
  nblocks <- max(blocks)
  if (nblocks == 1) {
    return(list())
  }
  if (name %in% factors) {
    refuse("input", "`block.name` is ", quoted(name), ", and so is a factor. Rename one of them.")
  }
  attributes(blocks) <- list(levels = as.character(seq_len(nblocks)), class = "factor")
  `names<-`(list(blocks), name)
}

#' The settings alone do not tell replicated whole plots apart, so they get a column
#' @param replicates (`integer` or `NULL`) By row.
#' @param factors (`character`) The names that it must not take.
#' @noRd
replicate_column <- function(replicates, factors) {
  block_column(as.integer(replicates %or% 1L), unused_name("Replicate", factors), factors)
}

#' Each row's replicate; `NULL` if the design is run only once
#'
#' Without a column, blocks are numbered replicate by replicate. Without blocks, the first copies of
#' each run make the first replicate.
#' @param x (`data.frame`)
#' @noRd
replicate_numbers <- function(x, plan) {
  if (!is.null(plan$replicate_name)) {
    return(as.integer(x[[plan$replicate_name]]))
  }
  if (!is.null(plan$planned)) {
    return(plan$planned$replicates[sorted_places(x, plan)])
  }
  if (!isTRUE(plan$nreplicates > 1)) {
    return(NULL)
  }
  name <- c(plan$block_name, plan$strata_names)[1]
  if (is.null(name)) {
    same <- group_numbers(unclass(x)[plan$factors])
    share <- stats::ave(same, same, FUN = seq_along) / tabulate(same)[same]
  } else {
    share <- as.integer(x[[name]]) / nlevels(x[[name]])
  }
  as.integer(ceiling(share * plan$nreplicates - 1e-9))
}

#' Each row's whole plot, numbered as they first occur; `NULL` if the design has none
#' @param x (`data.frame`)
#' @noRd
whole_plots <- function(x, plan) {
  if (!is.null(plan$plot_name)) {
    return(group_numbers(unclass(x)[c(plan$block_name, plan$plot_name)]))
  }
  if (is.null(plan$whole_plots)) {
    return(NULL)
  }
  fraction <- replace(plan$fraction, "block_words", list(plan$whole_plots$words))
  size <- fraction$nlevels^(fraction$nbasic - length(fraction$block_words))
  plots <- (match(runs_of(x, plan), cpp_runs_by_block(fraction)) - 1) %/% size
  group_numbers(c(list(plots), unclass(x)[plan$replicate_name]))
}

#' The positions of the factors that were planned to stay the same in each whole plot
#' @param x (`data.frame`)
#' @noRd
whole_plot_factors <- function(x, plan) {
  if (!is.null(plan$planned)) {
    return(plan$planned$held)
  }
  if (is.null(plan$plot_name)) {
    return(plan$whole_plots$factors %or% integer())
  }
  unname(which(vapply(unclass(x)[plan$factors], is_constant_in, NA, whole_plots(x, plan))))
}

#' Each row's block, from 1 without gaps
#' @param x (`data.frame`)
#' @param rows (`logical`) Those wanted.
#' @noRd
block_numbers <- function(x, plan, rows = TRUE) {
  if (is.null(plan$block_name)) {
    return(rep(1L, nrow(x))[rows])
  }
  group_numbers(list(x[[plan$block_name]][rows]))
}

#' The groups that some columns of a table make together, as a design's column
#'
#' One of them serves if it tells all groups apart; else they are combined under a new name.
#' @param frame (`data.frame`)
#' @param columns (`character`)
#' @param name (`character(1)`) For the combination.
#' @param taken (`character`) Columns that must keep their own role.
#' @return A list of one named R factor, or an empty one if there is but one group.
#' @noRd
stratum_column <- function(frame, columns, name, taken = NULL) {
  parts <- lapply(unclass(frame)[columns], function(column) {
    column <- tidy_settings(column)
    levels <- observed_levels(column)
    structure(level_codes(column, levels), levels = level_labels(levels), class = "factor")
  })
  count <- if (length(parts) > 0) max(group_numbers(parts)) else 1
  if (count == 1) {
    return(list())
  }
  enough <- vapply(parts, nlevels, 0L) == count & !columns %in% taken
  if (any(enough)) {
    return(parts[max(which(enough))])
  }
  sorted <- do.call(order, unname(parts))
  block_column(
    group_numbers(lapply(parts, `[`, sorted))[order(sorted)], unused_name(name, names(frame)), NULL
  )
}

#' Each row's group of runs between which nothing hard to change was reset; `NULL` if there are none
#'
#' Those are the whole plots, or else the runs of a block that share the settings of `hard` factors.
#' @param x (`data.frame`)
#' @noRd
error_plots <- function(x, plan) {
  plots <- whole_plots(x, plan)
  if (is.null(plots) && length(plan$hard) > 0) {
    planned <- unclass(as_planned(x, plan)$design)
    plots <- group_numbers(planned[c(plan$block_name, plan$factors[plan$hard])])
  }
  if (max(plots, 0) * (plan$repeats %or% 1) < nrow(x)) plots
}

#' Each row's run, which repeated measurements share
#' @param x (`data.frame`)
#' @noRd
measured_runs <- function(x, plan) {
  if (!isTRUE(plan$repeats > 1)) {
    return(seq_len(nrow(x)))
  }
  same <- group_numbers(unclass(as_planned(x, plan)$design)[design_columns(plan)])
  turn <- stats::ave(same, same, FUN = seq_along)
  group_numbers(list(same, (turn - 1) %/% plan$repeats))
}
