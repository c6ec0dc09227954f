# Adding runs to a design that has been made: the one way of fold_over() and augment_design().

#' The columns of a design followed by those of new runs, as `new_design()` takes them
#' @param design (`fracdesign`)
#' @param settings (`list`) By factor, the new runs' settings as its levels or labels.
#' @param block,whole_plot (`integer` or `NULL`) The new runs' groups, from 1; `NULL` for none.
#' @noRd
appended_columns <- function(design, plan, settings, block, whole_plot) {
  columns <- Map(function(old, new) {
    if (!is.factor(old)) {
      return(c(old, new))
    }
    coded_factor(c(as.integer(old), match(level_labels(new), levels(old))), old)
  }, unclass(design)[plan$factors], settings)
  list(
    settings = columns, levels = named_levels(plan),
    blocks = if (!is.null(block)) continued_groups(design, plan$block_name, "Blocks", 1L, block),
    plots = if (!is.null(whole_plot)) {
      continued_groups(design, plan$plot_name, "WholePlot", whole_plots(design, plan), whole_plot)
    },
    types = plan$types, repeats = plan$repeats
  )
}

#' A column of blocks or whole plots that goes on into new runs, with labels that are not taken
#' @param design (`fracdesign`)
#' @param name (`character(1)` or `NULL`) The design's own column.
#' @param default (`character(1)`) The name if it has none.
#' @param old (`integer`) The groups of its runs if it has none.
#' @param new (`integer`) Those of the new runs, from 1.
#' @noRd
continued_groups <- function(design, name, default, old, new) {
  old <- if (is.null(name)) rep_len(old, nrow(design)) else design[[name]]
  labels <- observed_levels(old)
  count <- length(labels)
  column <- block_column(
    c(level_codes(old, labels), count + new), name %or% unused_name(default, names(design)), NULL
  )
  levels(column[[1]]) <- make.unique(as.character(c(labels, count + seq_len(max(new)))))
  column
}

#' A design with the results of its earlier runs, which are empty in the new ones
#' @param design (`fracdesign`)
#' @param results (`data.frame`) The earlier design's further columns.
#' @param origins (`integer` or `NULL`) Each row's among those, or `NA`. By default they come first.
#' @noRd
with_earlier_results <- function(design, results, origins = NULL) {
  origins <- origins %or% match(seq_len(nrow(design)), seq_len(nrow(results)))
  names <- make.unique(c(names(design), names(results)))[-seq_along(design)]
  design[names] <- results[origins, , drop = FALSE]
  design
}
