# The columns and the description of a design, from a table whose columns have their roles.

#' The design of a table whose columns have their roles
#' @param table (`list`) From `read_plain_table()`.
#' @param ... (any) Further fields of the plan.
#' @noRd
table_design <- function(table, ...) {
  Map(check_number_marks, table$settings, table$factors)
  fields <- if (is.null(table$surface)) {
    factor_fields(table)
  } else {
    carried_fields(table$surface, table$frame)
  }
  groups <- if (is.null(table$roles$strata)) {
    list(blocks = table$blocks, plots = table_whole_plots(table))
  } else {
    table_strata(table)
  }
  fields <- c(fields, list(doubts = table$roles$doubts, ...), groups)
  table["block"] <- list(if (length(groups$blocks) > 0) as.integer(groups$blocks[[1]]))
  table$centred <- fields$ncenter > 0
  design <- if (is.null(fields$kind)) {
    # A botched setting or a lone third level adds a level number, and the fraction is recovered
    # from level numbers. So it is recovered only if the levels seen are the planned ones.
    planned <- lengths(fields$levels) + !is.na(fields$centre %or% NA)
    exact <- all(lengths(table$levels) == planned) && any(centre_rows(table)) == table$centred
    do.call(recovered_design, c(list(table = table, as_planned = exact), fields))
  } else {
    do.call(new_design, fields)
  }
  others <- setdiff(names(table$frame), names(design))
  design[others] <- unclass(table$frame)[others]
  design
}

#' The fields of `new_design()` for a table's factors; with a `kind` unless they may be a fraction
#' @param table (`list`) From `read_plain_table()`.
#' @noRd
factor_fields <- function(table) {
  mixture <- table_mixture(table)
  if (is.null(mixture)) {
    layout <- planned_layout(lapply(table$settings, `[[`, "scores"))
    layout$levels[freely_set(table$settings, layout)] <- list(NULL)
  } else {
    layout <- blend_layout(table$settings, mixture)
  }
  quantitative <- all(vapply(table$levels, is.numeric, NA)) &&
    (any(lengths(table$levels) > 3) || (all(lengths(table$levels) == 3) && any(centre_rows(table))))
  factors <- Map(planned_factor, table$settings, layout$levels, layout$centre, quantitative)
  part <- function(name) lapply(factors, `[[`, name)
  fields <- list(
    settings = part("column"), levels = part("levels"), types = unlist(part("type")),
    ncenter = length(layout$central),
    centre = if (!all(is.na(layout$centre))) layout$centre,
    free = union(unname(which(unlist(part("free")))), layout$edges)
  )
  if (is.null(mixture)) {
    return(c(fields, if (!is.null(layout$alpha)) list(kind = "composite", alpha = layout$alpha)))
  }
  shares <- table$factors[mixture$factors]
  blends <- with_whole_blends(fields$settings[shares], shares, mixture$total)
  fields$levels[shares] <- lapply(blends, range)
  c(fields, list(kind = "table", mixture = mixture))
}

#' As from `planned_layout()`, for a mixture: only other factors that have two levels keep to them
#' @param settings (`list`) From `read_settings()`.
#' @param mixture (`list`) From `table_mixture()`.
#' @noRd
blend_layout <- function(settings, mixture) {
  levels <- lapply(settings, function(own) if (!is.null(own$scores)) planned_levels(own$scores))
  free <- lengths(numeric_scores(settings)) > 0 & lengths(levels) != 2
  levels[c(which(free), mixture$factors)] <- list(NULL)
  list(levels = levels, centre = rep(NA_real_, length(settings)))
}

#' One factor of a table as a design holds it: an R factor, unless it has many values
#' @param settings (`list`) From `read_settings()`.
#' @param planned (`numeric` or `NULL`) From `planned_layout()`.
#' @param centre (`numeric(1)`) Also from `planned_layout()`.
#' @param quantitative (`logical(1)`) Are all columns to stay numbers?
#' @return The `column`, the `levels`, the `type`, and whether it is `free`: numeric, with
#'   settings that fall on no planned levels.
#' @noRd
planned_factor <- function(settings, planned, centre, quantitative) {
  levels <- if (is.object(settings$levels)) format(settings$levels) else settings$levels
  numeric <- settings$type == "numeric"
  own <- list(type = settings$type, free = numeric && is.null(planned))
  as_planned <- !own$free && length(levels) == length(planned) + !is.na(centre)
  if (numeric && (quantitative || !as_planned)) {
    planned <- planned %or% range(settings$scores)
    falling <- all(diff(level_numbers(levels)) < 0)
    kept <- if (as_planned && is.na(centre)) levels else if (falling) rev(planned) else planned
    return(c(own, list(column = settings$scores, levels = kept)))
  }
  column <- coded_factor(settings$codes, factor_template(level_labels(levels)))
  ends <- if (!is.na(centre)) sort(settings$codes[match(planned, settings$scores)])
  c(own, list(column = column, levels = levels[ends %or% TRUE]))
}

#' The column of whole plots, as from `block_column()`
#' @param table (`list`) From `read_plain_table()`.
#' @noRd
table_whole_plots <- function(table) {
  roles <- table$roles
  if (length(roles$plots) == 0) {
    return(list())
  }
  plots <- stratum_column(
    table$frame, union(roles$blocks, roles$plots), "WholePlot", c(roles$blocks, roles$factors)
  )
  count <- if (length(plots) > 0) nlevels(plots[[1]]) else 1
  if (count %in% c(max(table$block, 1), nrow(table$frame))) {
    refuse(
      "input", "`whole.plots` must split each block into groups of several runs, and ",
      in_words(quoted(roles$plots)), " does not. Name another column, or none."
    )
  }
  plots
}
