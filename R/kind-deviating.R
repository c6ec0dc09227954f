# Designs of any kind that were not run as planned.

#' How such a design is shown and analysed: by its plan's model, but without its plan's claims
#' @param recorded,planned (`list`) The kinds of the runs and of their plan.
#' @noRd
deviating_kind <- function(recorded, planned) {
  replace(recorded, c("model", "header", "sections"), list(
    planned$model,
    function(x, plan) {
      # What the runs buy for a model is worked out from their recorded settings.
      bought <- if (!is.null(plan$model)) recorded$header(x, plan)
      c(planned_line(x, plan, planned$name), deviations_line(x, plan), bought)
    },
    deviating_sections
  ))
}

#' The header's line on what the design was planned as
#' @param x (`fracdesign`)
#' @param name (`function`) That of the planned kind; see `new_kind()`.
#' @noRd
planned_line <- function(x, plan, name) {
  nruns <- sum(planned_roles(x, plan) <= run_roles[["moved"]])
  paste0("Planned as ", name(plan$planned), " in ", counted(nruns, "run"), ".")
}

#' How many runs deviate, in all and in each way
#' @param x (`fracdesign`)
#' @noRd
deviations_line <- function(x, plan) {
  roles <- planned_roles(x, plan)
  missed <- rowSums(missed_settings(x, plan)) > 0
  counts <- c(sum(missed), tabulate(roles, length(run_roles))[-1])
  group <- if (is.null(plan$plot_name)) "block" else "whole plot"
  ways <- c("at other settings", paste("in another", group), "repeated", "added")
  total <- sum(missed | roles != run_roles[["planned"]])
  if (total > 0) {
    paste0(
      counted(total, "run"), if (total == 1) " deviates" else " deviate", " from that plan: ",
      in_words(paste(whole(counts), ways)[counts > 0]), "."
    )
  }
}

#' The summary's sections
#' @param x (`fracdesign`)
#' @noRd
deviating_sections <- function(x, plan) {
  efficiency <- if (is.null(carried_surface(plan))) recorded_efficiency(x, plan) else NA
  list(
    Model = if (!is.null(plan$model)) describe_model(plan), Allowed = describe_region(plan$region),
    Deviations = first_of(describe_deviations(x, plan), 30, "design_info()"),
    `Interactions that matter` =
      listing("", format_pairs(required_pairs(plan), plan$factors), "design_info()"),
    `Whole-plot factors` = listing("", plan$factors[whole_plot_factors(x, plan)], "design_info()"),
    Precision = if (!is.na(efficiency)) {
      paste0(
        "As recorded, D-efficiency ", percent(efficiency), " for the main effects",
        if (ncol(required_pairs(plan)) > 0) " and the interactions that matter", "."
      )
    }
  )
}

#' A line for each row that deviates
#' @param x (`fracdesign`)
#' @noRd
describe_deviations <- function(x, plan) {
  missed <- missed_settings(x, plan)
  roles <- planned_roles(x, plan)
  planned <- as_planned(x, plan)$design
  label <- function(column, row) level_labels(as.vector(column[row]))
  vapply(deviating_rows(x, plan), FUN.VALUE = "", function(row) {
    names <- plan$factors[missed[row, ]]
    recorded <- vapply(unclass(x)[names], label, "", row)
    meant <- vapply(planned[names], label, "", row)
    paste0("Row ", row, ": ", paste(collapse = "; ", c(
      c("made in another group of runs", "a repeat", "not in the plan")[roles[row] - 1],
      sprintf(
        "%s = %s%s", names, recorded,
        ifelse(recorded == meant, ", a new category", paste(" instead of", meant))
      )
    )), ".")
  })
}

#' The rows that are no run of the plan as it was planned
#' @param x (`fracdesign`)
#' @noRd
deviating_rows <- function(x, plan) {
  which(rowSums(missed_settings(x, plan)) > 0 | planned_roles(x, plan) != run_roles[["planned"]])
}
