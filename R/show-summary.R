# The summary of a design.

#' @rdname print.fracdesign
#' @export
summary.fracdesign <- function(object, ...) {
  plan <- current_plan(object)
  if (is.null(plan)) {
    return(summary(as.data.frame(object), ...))
  }
  info <- design_info(object)
  stratified <- isTRUE(plan$declared) || !is.null(whole_plots(object, plan))
  report <- if (stratified) strata_report(object, plan)
  no_test <- if (length(report$no_test) > 0) {
    paste0(
      in_words(report$no_test),
      " will have no test, since no degrees of freedom are left for error ",
      "in that stratum. Add groups", if (is.null(plan$model)) ", or `replications`", "."
    )
  }
  if (isTRUE(plan$declared) && !is.null(no_test)) caution("no_test", no_test)
  sections <- c(
    list(Factors = describe_levels(info$factor_names)),
    design_kind(plan)$sections(object, plan),
    list(`Strata, under the default model` = c(report$lines, no_test)),
    list(`Run order` = describe_ordering(object, plan))
  )
  # A kind may describe its factors itself.
  sections <- sections[!duplicated(names(sections), fromLast = TRUE)]
  structure(
    list(header = design_header(object, plan), info = info, sections = Filter(length, sections)),
    class = "summary.fracdesign"
  )
}

#' The header, then each section under its title
#' @param x (`summary.fracdesign`)
#' @param ... (any) Ignored.
#' @export
#' @noRd
print.summary.fracdesign <- function(x, ...) {
  writeLines(wrap(x$header))
  for (title in names(x$sections)) writeLines(c("", title, wrap(x$sections[[title]], 2)))
  invisible(x)
}
