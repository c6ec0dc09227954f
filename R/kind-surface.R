# Designs for a polynomial model in a region.

criterion_goals <- c(
  I = "least mean variance of prediction (I)", D = "most precise coefficients as a whole (D)",
  A = "least mean variance of the coefficients (A)"
)

#' How a design for a model is shown and analysed
#' @noRd
kind_surface <- function() {
  new_kind(
    factors = factors_and_parts, header = surface_lines, sections = surface_sections,
    plot = plot_term_correlations, facts = surface_facts,
    views = list(both = plot_surface, region = plot_region, variance = plot_variance),
    model = "quadratic", doe_type = "bbd", name = function(outline) "a design for a model"
  )
}

#' "3 parts of a mixture and 1 other factor"
#' @noRd
factors_and_parts <- function(plan) {
  parts <- length(plan$mixture$factors)
  others <- length(plan$factors) - parts
  in_words(c(
    if (parts > 0) paste(parts, "parts of a mixture"),
    if (others > 0) counted(others, if (parts > 0) "other factor" else "factor")
  ))
}

#' The number of a model's parameters, with the intercept
#' @param surface (`list`)
#' @noRd
model_size <- function(surface) {
  sum(power_widths(surface$model, surface$levels)) + is.null(surface$mixture)
}

#' "quadratic, 15 parameters"
#' @param surface (`list`)
#' @noRd
describe_model <- function(surface) {
  word <- powers_word(surface$model, named_levels(surface), surface$mixture)
  paste0(
    word %or% in_words(power_labels(surface$model, surface$factors), most = 10),
    if (!is.null(surface$mixture)) " (Scheffe)", "; ", counted(model_size(surface), "parameter")
  )
}

#' What limits the runs besides their ranges; `NULL` if nothing does
#' @param region (`list` or `NULL`)
#' @noRd
describe_region <- function(region) {
  if (!is.null(region$candidates)) {
    counted(length(region$candidates[[1]]), "candidate run")
  } else if (!is.null(region$rule)) {
    describe_rule(region$rule)
  }
}

#' The header's lines
#' @param x (`fracdesign`)
#' @noRd
surface_lines <- function(x, plan) {
  found <- prediction_of(x, plan)
  ratios <- random_ratios(found$runs$strata, plan)
  df <- rowSums(found$df)
  search <- plan$search
  c(
    paste0("Model: ", describe_model(plan), "."),
    sprintf("Allowed: %s.", shorten(as.character(describe_region(plan$region)), 300)),
    if (is.null(found$variance)) {
      "These runs cannot estimate all of it; augment_design() adds runs that do."
    } else {
      paste0(
        "Mean variance of prediction: ", signif(found$mean, 3), " of a run's",
        if (length(ratios) > 0) {
          paste0(", at a variance ratio of ", in_words(paste(ratios, "for", names(ratios))))
        }, "."
      )
    },
    paste0("Degrees of freedom: ", describe_residual_df(df), "."),
    if (isTRUE(search$criterion %in% names(criterion_goals))) {
      paste0(
        "Best found, not proven optimal: ", criterion_goals[[search$criterion]],
        if (!is.null(search$added)) paste(" with", counted(search$added, "added run")), "."
      )
    }
  )
}

#' "3 for lack of fit, 2 for pure error"
#' @param df (`numeric(2)`)
#' @noRd
describe_residual_df <- function(df) {
  paste0(whole(df[1]), " for lack of fit, ", whole(df[2]), " for pure error")
}

#' The summary's sections
#' @param x (`fracdesign`)
#' @noRd
surface_sections <- function(x, plan) {
  found <- prediction_of(x, plan)
  spread <- if (!is.null(found$variance)) variance_spread(found$variance, plan)
  by_stratum <- paste0(colnames(found$df), ": ", apply(found$df, 2, describe_residual_df), ".")
  list(
    Settings = first_of(describe_dials(found$runs$settings, plan), 30, "design_info()"),
    Terms = listing("", power_labels(plan$model, plan$factors), "design_info()"),
    `Variance of prediction, over that of a run` = if (length(spread) > 0) {
      sprintf(
        "Mean %.3g. Below %.3g in half of the region, and below %.3g in 95%% of it.",
        found$mean, stats::median(spread), stats::quantile(spread, 0.95)
      )
    },
    `Degrees of freedom by stratum` = if (length(by_stratum) > 1) by_stratum
  )
}

#' A line for each numeric factor: its step, and the settings that the runs use
#' @param settings (`list`) Their columns.
#' @noRd
describe_dials <- function(settings, plan) {
  steps <- rep_len(plan$region$step %or% NA, length(settings))
  lines <- Map(function(name, column, step) {
    if (is.numeric(column)) {
      paste0(
        name, if (!is.na(step)) paste(", in steps of", signif(step, 6)), ": run at ",
        in_words(level_labels(sort(unique(column))), most = 10)
      )
    }
  }, plan$factors, settings, steps)
  unlist(lines, use.names = FALSE)
}

#' What `design_info()` says of a design for a model
#' @param x (`fracdesign`)
#' @noRd
surface_facts <- function(x, plan) {
  found <- prediction_of(x, plan)
  df <- function(row) if (ncol(found$df) == 1) unname(found$df[row, ]) else found$df[row, ]
  list(
    nlevels = lengths(lapply(found$runs$settings, unique)), efficiency = NA_real_,
    model = power_labels(plan$model, plan$factors), parameters = model_size(plan),
    criterion = plan$search$criterion, prediction_variance = found$mean,
    lack_of_fit_df = df("lack_of_fit"), pure_error_df = df("pure_error"),
    step = if (!is.null(plan$region$step)) stats::setNames(plan$region$step, plan$factors),
    allowed = if (is.null(plan$region$candidates)) {
      describe_region(plan$region)
    } else {
      list2DF(plan$region$candidates)
    },
    mixture = if (!is.null(plan$mixture)) plan$factors[plan$mixture$factors],
    ratio = if (length(found$runs$strata$random) > 0) random_ratios(found$runs$strata, plan)
  )
}

#' The map of correlations among the model's columns
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (any) Not used.
#' @noRd
plot_term_correlations <- function(x, plan, main, factors) {
  columns <- modelled_runs(x, plan)$columns
  term <- attr(columns, "term")
  correlations <- suppressWarnings(stats::cor(columns[, term > 0, drop = FALSE]))
  term <- term[term > 0]
  names <- power_labels(plan$model, plan$factors)[term]
  kind <- paste(colSums(plan$model), colSums(plan$model > 0))[term]
  draw_correlations(structure(correlations, dimnames = list(names, names), kind = kind), main)
}
