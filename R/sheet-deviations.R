# The design as it was really run: with runs left out or repeated, and other settings reached.

#' The design of a sheet, without its results; a refusal if it deviates and that is not to be kept
#' @param sheet (`list`) From `open_sheet()`, with its number `style`.
#' @noRd
design_as_run <- function(sheet) {
  design <- contents_design(sheet$contents)
  recorded <- lapply(stats::setNames(nm = names(design)), recorded_column, sheet)
  changes <- unlist(lapply(recorded, `[[`, "changes"), use.names = FALSE)
  changes <- c(changes, whole_plot_changes(design, sheet))
  if (!sheet$keep) {
    refuse_sheet(changes, "Correct a slip of the pen. If a run really was made so, ", keep_advice)
  }
  more <- seq_along(sheet$runs)[-seq_len(nrow(design))]
  deviations <- c(
    sprintf("run %d is missing, so its responses are NA", which(is.na(sheet$rows))),
    sprintf(
      "row %d of the sheet %s, and is row %d of the result", sheet$rows[more],
      ifelse(is.na(sheet$runs[more]), "is a further run", paste("repeats run", sheet$runs[more])),
      more
    ),
    changes
  )
  if (length(more) > 0 && isTRUE(sheet$contents$plan$repeats > 1)) {
    deviations <- c(deviations, "such rows count as new runs, not as more measurements of old ones")
  }
  if (length(more) + length(changes) > 0) design <- deviating_design(design, recorded, sheet)
  deviations <- c(deviations, describe_outside(design))
  if (length(deviations) > 0) {
    note("Kept as recorded:", paste0("\n* ", first_of(deviations, 100, "the sheet"), collapse = ""))
  }
  design
}

#' The deviating runs that a design's region does not allow, in words; `NULL` if there are none
#' @param design (`fracdesign`) As recorded.
#' @noRd
describe_outside <- function(design) {
  plan <- current_plan(design)
  if (is.null(plan$planned) || is.null(plan$region)) {
    return(NULL)
  }
  settings <- unclass(design)[plan$factors]
  beyond <- Map(function(column, levels) {
    if (is.numeric(column)) abs(coded_units(column, range(levels))) > 1 + 1e-9 else FALSE
  }, settings, plan$levels)
  outside <- which(Reduce(`|`, beyond, !region_allows(plan$region, settings)))
  sprintf(
    "run %d lies outside the region: it is fitted, but best_settings() stays inside",
    intersect(outside, deviating_rows(design, plan))
  )
}

#' A design of the runs as they were recorded, which remembers how they were planned
#' @param design (`fracdesign`) As planned.
#' @param recorded (`list`) From `recorded_column()`, by name.
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
deviating_design <- function(design, recorded, sheet) {
  plan <- current_plan(design)
  made <- recorded_design(design, recorded, sheet)
  held <- whole_plot_factors(design, plan)
  runs <- sheet$runs
  plots <- whole_plots_moved_to(design, recorded, sheet)
  origins <- lapply(seq_along(plan$factors), function(f) {
    holder <- Find(function(own) f %in% own$holds, plan$strata)
    if (!is.null(holder)) {
      return(moved_to(design, recorded, runs, plan$strata_names[holder$columns[1]])$like)
    }
    if (f %in% held) plots$like else runs
  })
  planned <- as_planned(design, plan)$design[plan$factors]
  roles <- planned_roles(design, plan)[runs]
  moved <- c(
    plots$moved, unlist(lapply(recorded[c(plan$block_name, plan$strata_names)], `[[`, "changed"))
  )
  roles[moved] <- pmax(roles[moved], run_roles[["moved"]])
  more <- -seq_len(nrow(design))
  roles[more] <- pmax(roles[more], run_roles[["repeated"]])
  settings <- Map(planned_column, planned, origins, unclass(made)[plan$factors])
  with_planned_runs(
    made, plan_outline(plan, held), settings,
    replace(roles, is.na(runs), run_roles[["further"]]), replicate_numbers(design, plan)[runs]
  )
}

#' The runs that were `moved` to another whole plot, and for each run one `like` it in the plan
#'
#' A run that joins a whole plot is meant to have that one's settings of the whole-plot factors.
#' @param design (`fracdesign`) As planned.
#' @param recorded (`list`) From `recorded_column()`, by name.
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
whole_plots_moved_to <- function(design, recorded, sheet) {
  plan <- current_plan(design)
  if (!is.null(plan$plot_name)) {
    return(moved_to(design, recorded, sheet$runs, plan$plot_name))
  }
  planned <- whole_plots(design, plan)
  written <- written_whole_plots(sheet)
  joined_runs(sheet$runs, which(written != planned[sheet$runs]), written, planned)
}

#' The same for any stratum that has a column
#' @param design (`fracdesign`)
#' @param recorded (`list`) From `recorded_column()`, by name.
#' @param runs (`integer`) Each row's run of the plan.
#' @param name (`character(1)`) The column.
#' @noRd
moved_to <- function(design, recorded, runs, name) {
  joined_runs(runs, recorded[[name]]$changed, recorded[[name]]$codes, as.integer(design[[name]]))
}

#' The rows that were `moved`, and for each row a planned run that is `like` it in its group
#' @param runs,moved (`integer`) Each row's run of the plan, and the rows in another group.
#' @param written,planned (`integer`) The group of each row, and of each run of the plan.
#' @noRd
joined_runs <- function(runs, moved, written, planned) {
  joined <- match(written[moved], planned)
  list(moved = moved, like = replace(runs, moved[!is.na(joined)], joined[!is.na(joined)]))
}

#' The runs of the sheet, with the factors and strata of the plan
#' @param design (`fracdesign`) As planned.
#' @param recorded (`list`) From `recorded_column()`, by name.
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
recorded_design <- function(design, recorded, sheet) {
  plan <- current_plan(design)
  factors <- Map(
    recorded_factor, plan$factors, plan$levels, plan$types, recorded[plan$factors], list(sheet)
  )
  part <- function(name) lapply(factors, `[[`, name)
  strata <- function(name) {
    if (!is.null(name)) stats::setNames(list(recorded_labels(recorded[[name]], name, sheet)), name)
  }
  new_design(
    part("column"), part("levels"),
    blocks = strata(plan$block_name), replicates = strata(plan$replicate_name),
    plots = c(strata(plan$plot_name), recorded_whole_plots(design, sheet)),
    strata_columns = unlist(lapply(plan$strata_names, strata), recursive = FALSE),
    strata = plan$strata, declared = plan$declared,
    types = unlist(part("type")), required = plan$required,
    kind = plan$kind, alpha = plan$alpha, lost_strata = plan$lost_strata,
    ncenter = sum(centre_points(design, plan)[sheet$runs], na.rm = TRUE),
    centre = centre_settings(design, plan), repeats = plan$repeats, hard = plan$hard,
    free = plan$free, imported = plan$imported, doubts = plan$doubts,
    model = plan$model, region = plan$region, mixture = plan$mixture, ratio = plan$ratio
  )
}

#' A factor's `column`, `levels` and `type` as recorded: other numbers count by their value, and
#' other words are new categories
#' @param name,type (`character(1)`)
#' @param levels (atomic) As planned.
#' @param recorded (`list`) From `recorded_column()`.
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
recorded_factor <- function(name, levels, type, recorded, sheet) {
  values <- sheet$contents$columns[[name]]$values
  other <- which(is.na(recorded$codes))
  if (type != "numeric" || (is.character(values) && length(other) == 0)) {
    column <- recorded_labels(recorded, name, sheet)
    if (length(other) > 0) {
      levels <- levels(column)
      type <- "nominal"
    }
    column <- coded_factor(as.integer(column), factor_template(levels(column)))
    return(list(column = column, levels = levels, type = type))
  }
  column <- as.vector(level_numbers(values))[recorded$codes]
  column[other] <- recorded_numbers(recorded$cells[other], values, sheet$style)
  # A thousand times the plan is no setting, but a decimal mark that a spreadsheet took to group.
  column[other[signif(column[other] / 1000, 12) %in% setdiff(level_numbers(values), 0)]] <- NA
  refuse_sheet(
    describe_cells(sheet, other[is.na(column[other])], name, sheet$columns[[name]]),
    "Write the setting that was reached as a plain number. Check that it has not lost its decimal ",
    "mark, and give `dec` if that is in doubt."
  )
  list(column = column, levels = as.vector(level_numbers(levels)), type = type)
}

#' Settings as numbers, perhaps with the unit of the planned ones; `NA` where they are none
#' @param cells (`character`)
#' @param values (`character` or `numeric`) As planned.
#' @param style (`list`) From `number_style()`.
#' @noRd
recorded_numbers <- function(cells, values, style) {
  plain <- read_numbers(cells, style)
  numbers <- replace(plain$values, plain$ambiguous, NA)
  for (i in which(plain$text & is.na(suppressWarnings(as.numeric(values[1]))))) {
    all <- level_numbers(c(values, sub("^'", "", cells[i])))
    same_scale <- identical(all[seq_along(values)], as.vector(level_numbers(values)))
    if (same_scale && is.null(attr(all, "ambiguous"))) numbers[i] <- all[length(all)]
  }
  numbers
}

#' A column of labels as an R factor, with those that the plan does not have at the end
#' @param recorded (`list`) From `recorded_column()`.
#' @param name (`character(1)`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
recorded_labels <- function(recorded, name, sheet) {
  labels <- level_labels(sheet$contents$columns[[name]]$values)
  other <- is.na(recorded$codes)
  refuse_sheet(
    describe_cells(sheet, which(other & recorded$cells == ""), name, sheet$columns[[name]]),
    "Fill in the setting that the run was made at."
  )
  cells <- sub("^'", "", recorded$cells[other])
  keys <- comparable(cells)
  codes <- replace(recorded$codes, other, length(labels) + match(keys, unique(keys)))
  used <- sort(unique(codes))
  # Blocks must have no gaps; a factor keeps a level that lost its only run.
  if (name %in% sheet$contents$plan$factors) used <- seq_len(max(length(labels), used))
  labels <- c(labels, cells[!duplicated(keys)])[used]
  structure(match(codes, used), levels = labels, class = "factor")
}

#' Each run's whole plot as the sheet numbers it; `NA` where it does not
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
written_whole_plots <- function(sheet) {
  column <- sheet$columns[[sheet$contents$headers[["plot"]]]]
  if (is.na(column) || is.null(sheet$contents$plan$whole_plots)) {
    return(rep(NA_integer_, length(sheet$rows)))
  }
  read_run_numbers(sheet$grid[sheet$rows, column])
}

#' The runs that were made in another whole plot than planned, in words
#' @param design (`fracdesign`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
whole_plot_changes <- function(design, sheet) {
  planned <- whole_plots(design, current_plan(design))[sheet$runs]
  moved <- which(written_whole_plots(sheet) != planned)
  name <- sheet$contents$headers[["plot"]]
  where <- describe_cells(sheet, moved, name, sheet$columns[[name]])
  sprintf("%s, but %d was planned", where, planned[moved])
}

#' The whole plots of a regular split plot as a column, since its settings no longer show them
#' @param design (`fracdesign`)
#' @param sheet (`list`) From `open_sheet()`.
#' @noRd
recorded_whole_plots <- function(design, sheet) {
  plan <- current_plan(design)
  if (is.null(plan$whole_plots)) {
    return(NULL)
  }
  plots <- written_whole_plots(sheet)
  plots[is.na(plots)] <- whole_plots(design, plan)[sheet$runs[is.na(plots)]]
  refuse_sheet(
    sprintf("row %d has no whole plot", sheet$rows[is.na(plots)]),
    "Give the number of the whole plot that the run was made in."
  )
  block_column(match(plots, sort(unique(plots))), unused_name("WholePlot", names(design)), NULL)
}
