# Printing a design under its header.

#' Print or summarise a design
#'
#' `print()` shows a short header and the runs, and in a split plot each run's whole plot.
#' `summary()` shows the generators, a short defining relation, the word lengths, the aliases and
#' what the blocks cost. With whole plots or other `strata`, it says stratum by stratum what is
#' estimated there and with how many degrees of freedom for error, and warns of a factor without a
#' test.
#'
#' @param x,object (`fracdesign`) A design.
#' @param ... (any) Passed on to [print.data.frame()].
#' @return `print()` returns `x`. `summary()` returns a list that prints as a report: the `header`,
#'   the `info` from [design_info()], and the report's `sections`.
#' @examples
#' d <- block_design(32, 7, block.size = 4, estimable = c("AB", "AC"), seed = 1)
#' d
#' summary(d)
#' @export
print.fracdesign <- function(x, ...) {
  plan <- current_plan(x)
  runs <- with_plot_numbers(x, plan)
  added <- if (ncol(runs) > ncol(x)) {
    "The first column is only printed; design_info(d)$whole_plot has its numbers."
  }
  if (!is.null(plan)) writeLines(c(wrap(c(design_header(x, plan), added)), ""))
  print(runs, ...)
  invisible(x)
}

#' The runs as a plain table, led by their whole plots where no column holds them
#' @param x (`fracdesign`)
#' @noRd
with_plot_numbers <- function(x, plan) {
  frame <- as.data.frame(x)
  if (is.null(plan$whole_plots) || !is.null(plan$plot_name)) {
    return(frame)
  }
  name <- unused_name("WholePlot", names(frame))
  frame[[name]] <- whole_plots(x, plan)
  frame[c(ncol(frame), seq_len(ncol(frame) - 1))]
}

#' The lines above the runs
#' @param x (`fracdesign`)
#' @noRd
design_header <- function(x, plan) {
  strata <- if (isTRUE(plan$declared)) strata_line(x, plan)
  c(size_line(x, plan), strata, design_kind(plan)$header(x, plan), ordering_line(plan$ordering))
}

#' The header's line on factors, runs and strata
#' @param x (`fracdesign`)
#' @noRd
size_line <- function(x, plan) {
  copies <- replicate_count(x, plan)
  paste0(
    "Design of ", design_kind(plan)$factors(plan), " in ", counted(nrow(x), "run"),
    if (!isTRUE(plan$declared)) describe_groups(block_numbers(x, plan), "block"),
    if (!isTRUE(plan$declared)) describe_groups(whole_plots(x, plan), "whole plot"),
    if (copies > 1) paste0("; each run ", copies, " times"),
    if (isTRUE(plan$ncenter > 0)) paste0("; ", counted(plan$ncenter, "centre point")),
    sprintf(", off centre at %s", off_centre(plan)), "."
  )
}

#' ", in 4 blocks of 8"; nothing if there is only one
#' @param group (`integer` or `NULL`) Each row's.
#' @param noun (`character(1)`)
#' @noRd
describe_groups <- function(group, noun) {
  if (any(group > 1)) {
    paste0(", in ", counted(max(group), noun), " of ", in_words(whole(unique(tabulate(group)))))
  }
}
