# Designs that an exchange search found for a budget of runs, and designs with added runs.

#' How an efficient design is shown
#' @noRd
kind_efficient <- function() {
  new_kind(
    model = "planned", name = function(outline) "an efficient design",
    header = function(x, plan) {
      precision <- design_precision(x, plan)
      c(efficiency_line(precision, plan), bound_line(precision, plan$search))
    },
    sections = function(x, plan) {
      precision <- design_precision(x, plan)
      list(
        `Interactions in the model` =
          listing("", format_pairs(required_pairs(plan), plan$factors), "design_info()"),
        `Whole-plot factors` =
          listing("", plan$factors[whole_plot_factors(x, plan)], "design_info()"),
        `Variance inflation` = describe_inflation(precision$inflation),
        `Largest correlations` = describe_largest_correlations(precision),
        `Other interactions` = describe_other_aliasing(array_overlaps(x, plan), plan)
      )
    },
    plot = plot_orthogonal
  )
}

#' The header's line on what the budget costs
#' @param precision (`list`) From `design_precision()`.
#' @noRd
efficiency_line <- function(precision, plan) {
  required <- ncol(required_pairs(plan))
  model <- paste0(
    "the main effects", if (required > 0) paste(" and", counted(required, "required interaction"))
  )
  cost <- if (is_fully_efficient(precision$efficiency)) {
    if (is.null(precision$unbalanced)) {
      paste0("Orthogonal in ", model, ". ")
    } else {
      paste0("Not orthogonal in the strata, only over all runs: ", precision$unbalanced, ". ")
    }
  } else {
    sprintf(
      "Not orthogonal: D-efficiency %s for %s. Worst variance inflation %.2f, %s %.2f. ",
      percent(precision$efficiency), model, max(precision$inflation),
      "largest correlation of terms", max(precision$correlations)
    )
  }
  paste0(cost, describe_error_df(precision$error_df))
}

#' "12 degrees of freedom for error."
#' @param df (`numeric`) One number, or those of the whole plots and the runs.
#' @noRd
describe_error_df <- function(df) {
  where <- paste("between", sub("whole_plots", "whole plots", names(df)))
  further <- paste(whole(df), c(where[-length(df)], "within"))[-1]
  paste0(
    counted(df[1], "degree"), " of freedom for error",
    if (length(df) > 1) paste0(" ", where[1], ", ", toString(further)), "."
  )
}

#' The header's line on whether a better design can exist
#' @param precision (`list`) From `design_precision()`.
#' @param search (`list`) The plan's.
#' @noRd
bound_line <- function(precision, search) {
  goal <- paste0(
    "highest D-efficiency", if (!is.null(search$added)) paste(" with", search$added, "added runs"),
    if (length(precision$error_df) > 1) ", if whole plots vary as much as runs"
  )
  if (search$proven) {
    return(paste0("Proven optimal: ", goal, ", among all designs of this size."))
  }
  bound <- if (isTRUE(search$bound < 1)) sprintf("; none exceeds %.1f%%", 100 * search$bound)
  paste0("Best found, not proven optimal: ", goal, bound, ".")
}

#' Each term's variance over what an orthogonal design of this size would give it
#' @param inflation (`numeric`) By term.
#' @noRd
describe_inflation <- function(inflation) {
  if (max(inflation) > 1 + 1e-9) {
    worst <- inflation[order(-round(inflation, 2))]
    c(
      listing("", sprintf("%s=%.2f", names(worst), worst), "design_info()", 40),
      "(The variance of each term's worst contrast, over that in an orthogonal design.)"
    )
  }
}

#' The pairs of terms that are hardest to tell apart
#' @param precision (`list`) From `design_precision()`.
#' @noRd
describe_largest_correlations <- function(precision) {
  sizes <- round(precision$correlations, 2)
  worst <- utils::head(order(-sizes), min(5, sum(sizes > 0)))
  terms <- names(precision$inflation)
  pairs <- arrayInd(worst, dim(sizes))
  sprintf("%s with %s: %.2f", terms[pairs[, 1]], terms[pairs[, 2]], sizes[worst])
}

#' How far the interactions that are not in the model would bias it
#' @param overlaps (`list` or `NULL`) From `array_overlaps()`.
#' @noRd
describe_other_aliasing <- function(overlaps, plan) {
  modelled <- overlaps$labels %in% c(plan$factors, format_pairs(required_pairs(plan), plan$factors))
  if (all(modelled)) {
    return(NULL)
  }
  sizes <- round(abs(overlaps$sizes[modelled, !modelled, drop = FALSE]), 2)
  if (all(sizes == 0)) {
    return("The terms of the model are free of them.")
  }
  worst <- arrayInd(which.max(sizes), dim(sizes))
  sprintf(
    "They are taken to be negligible. The largest correlation is %.2f, of %s with %s.", max(sizes),
    overlaps$labels[!modelled][worst[2]], overlaps$labels[modelled][worst[1]]
  )
}
