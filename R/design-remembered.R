# How a design with deviations comes to remember its plan, also when runs are added to it.

#' The length of a design's shortest word; `NA` if it is neither regular nor an orthogonal array
#' @noRd
design_resolution <- function(plan) {
  if (!is.null(plan$array)) {
    return(array_resolution(plan))
  }
  if (is.null(plan$fraction)) NA_real_ else cpp_resolution(plan$fraction)
}

#' The length of the shortest word of an orthogonal array; `Inf` in a full factorial
#' @noRd
array_resolution <- function(plan) {
  words <- plan$array$words
  min(which(words > 0), if (length(words) < length(plan$factors)) length(words) + 1, Inf)
}

#' What is still worth saying of a plan once its runs deviate
#' @param held (`integer`) The whole-plot factors.
#' @noRd
plan_outline <- function(plan, held) {
  outline <- list(
    kind = plan$kind, label = plan$label, resolution = design_resolution(plan), held = held,
    nlevels = lengths(plan$levels)
  )
  plan$planned[names(outline)] %or% outline
}

#' A design of recorded runs that remembers their plan, and claims nothing that held only for that
#' @param design (`fracdesign`)
#' @param outline (`list`) From `plan_outline()`.
#' @param settings (`list`) Each factor's planned column.
#' @param roles (`integer`) By row, among `run_roles`.
#' @param replicates (`integer` or `NULL`) By row.
#' @noRd
with_planned_runs <- function(design, outline, settings, roles, replicates = NULL) {
  plan <- current_plan(design)
  sorted <- order(sorted_places(design, plan))
  settings <- Map(function(planned, recorded) {
    if (!identical(column_codes(planned), column_codes(recorded))) column_codes(planned[sorted])
  }, unname(settings), unclass(design)[plan$factors])
  plan[c("fraction", "array", "label", "search", "broken")] <- NULL
  if (is.null(plan$alpha)) plan$kind <- "table"
  plan$planned <- c(
    outline, list(settings = settings, roles = roles[sorted], replicates = replicates[sorted])
  )
  if (isTRUE(plan$ncenter > 0)) plan$ncenter <- sum(centre_points(design, plan))
  restore_design(design, plan)
}

#' A factor's planned column, for rows that stem from an earlier design or are new
#' @param planned (`numeric` or `factor`) That of the earlier design.
#' @param origins (`integer`) Each row's there; `NA` if it is to have its recorded setting.
#' @param recorded (`numeric` or `factor`) By row.
#' @noRd
planned_column <- function(planned, origins, recorded) {
  if (is.factor(recorded)) {
    codes <- level_codes(planned, levels(recorded))[origins]
    own <- is.na(codes) | as.integer(recorded) > nlevels(planned)
    return(coded_factor(replace(codes, own, as.integer(recorded)[own]), recorded))
  }
  numbers <- ifelse(is.na(origins), recorded, column_numbers(planned)[origins])
  if (!is.factor(planned)) {
    return(numbers)
  }
  values <- union(as.vector(level_numbers(levels(planned))), numbers)
  labels <- c(levels(planned), level_labels(values[-seq_len(nlevels(planned))]))
  # Beside levels in several units, a bare number would have no meaning.
  if (is.null(level_numbers(labels))) labels <- level_labels(values)
  setting_column(labels, match(numbers, values))
}

#' Which settings are not the planned ones? A matrix with a row for each run
#' @param x (`data.frame`)
#' @noRd
missed_settings <- function(x, plan) {
  planned <- as_planned(x, plan)
  missed <- Map(function(meant, recorded, f) {
    if (!is.factor(recorded)) {
      return(column_numbers(meant) != recorded)
    }
    # A new category stands for itself among the planned settings.
    new <- length(plan$levels[[f]]) > plan$planned$nlevels[f] &
      as.integer(recorded) > plan$planned$nlevels[f]
    as.integer(meant) != as.integer(recorded) | new
  }, planned$design[plan$factors], unclass(x)[plan$factors], seq_along(plan$factors))
  do.call(cbind, missed) & planned$known
}

#' A design as level numbers, as from `read_run_table()`, but at its planned settings
#' @param x (`fracdesign`)
#' @noRd
planned_table <- function(x) {
  table <- read_run_table(x)
  plan <- table$plan
  planned <- as_planned(x, plan)$design
  centre <- centre_settings(x, plan)
  for (f in if (!is.null(plan$planned)) seq_along(plan$factors)) {
    column <- planned[[plan$factors[f]]]
    if (is.factor(x[[plan$factors[f]]])) {
      table$codes[[f]] <- as.integer(column)
    } else {
      table$levels[[f]] <- sort(c(plan$levels[[f]], centre[f]), is.unsorted(plan$levels[[f]]))
      table$codes[[f]] <- nearest_level(column_numbers(column), table$levels[[f]])
    }
  }
  table
}

#' A design with added runs, which remembers the deviations of the runs that it starts with
#' @param design (`fracdesign`) Described as if all runs had gone as planned.
#' @param earlier (`fracdesign`)
#' @noRd
with_earlier_deviations <- function(design, earlier) {
  before <- current_plan(earlier)
  if (is.null(before$planned)) {
    return(design)
  }
  plan <- current_plan(design)
  origins <- match(seq_len(nrow(design)), seq_len(nrow(earlier)))
  planned <- as_planned(earlier, before)$design[before$factors]
  outline <- replace(plan_outline(plan, before$planned$held), "nlevels", before$planned["nlevels"])
  # The mirror image of an orthogonal array is one too.
  if (plan$kind == "table" && before$planned$kind == "orthogonal") outline$kind <- "orthogonal"
  with_planned_runs(
    design, outline, Map(planned_column, planned, list(origins), unclass(design)[plan$factors]),
    replace(planned_roles(earlier, before)[origins], is.na(origins), run_roles[["planned"]])
  )
}
