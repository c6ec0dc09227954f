# What a design of DoE.base or FrF2 declares about itself.

#' The factors that a design of the package DoE.base declares, or `NULL`
#' @param x (`data.frame` or `matrix`)
#' @noRd
doe_factors <- function(x) {
  declared <- names(attr(x, "design.info")$factor.names)
  if (all(declared %in% names(x))) declared
}

#' The plan that [as_doe()] stored in a design, if the runs have not changed since
#' @param x (`data.frame` or `matrix`)
#' @noRd
doe_plan <- function(x) current_plan(x, attr(x, "design.info")$fracdesign)

#' The columns without the attributes of DoE.base's class
#' @param x (`data.frame` or `matrix`)
#' @noRd
doe_frame <- function(x) list2DF(unclass(x)[names(x)])

#' What FrF2 knows of a regular design that its runs do not show
#' @param x (`data.frame` or `matrix`)
#' @param table (`list`) From `read_run_table()`.
#' @return A list of `repeats`, `whole_plots` and each row's `replicate`, as far as there are any.
#' @noRd
doe_strata <- function(x, table) {
  info <- attr(x, "design.info")
  strata <- list(repeats = if (isTRUE(info$repeat.only)) info$wbreps %or% info$replications)
  if (!isTRUE(grepl("splitplot", info$type))) {
    return(strata)
  }
  # FrF2 names a run by four numbers joined by dots: run, whole plot, place in it, and replicate.
  parts <- strsplit(as.character(attr(x, "run.order")$run.no.std.rp), ".", fixed = TRUE)
  part <- function(i) as.integer(vapply(parts, `[`, "", i))
  # The mirror image of a folded design reuses the numbers of the whole plots.
  plot <- paste(part(2), if (grepl("folded", info$type)) x[["fold"]])
  plotted <- if (length(plot) == nrow(x) && length(unique(plot)) == info$nWPs) {
    recover_fraction(replace(table, "block", list(match(plot, unique(plot)))))
  }
  if (!isTRUE(plotted$regular_blocks)) {
    refuse("input", "The whole plots of this design cannot be recovered. Plan it with `WPs`.")
  }
  constant <- vapply(table$codes, is_constant_in, NA, plot)
  strata$whole_plots <- list(
    words = plotted$fraction$block_words, factors = unname(which(constant))
  )
  strata$replicate <- if (!isTRUE(info$repeat.only) && info$replications > 1) part(4)
  strata
}
