# The mean responses that the plots show, and where they stand on an axis.

#' Where a plot's means come from
#' @param x (`fracdesign_effects`)
#' @return A list: the `factors` by name; `y`; which runs are `central`; and the `model`, from
#'   `read_fit()`, unless the design is balanced so that plain means are right. It is
#'   `unlevelled` if its runs need not be at any levels, so that there are no plain means.
#' @noRd
plotted_means <- function(x) {
  design <- attr(x, "design")
  plan <- current_plan(design)
  results <- list(design = design, plan = plan, y = attr(x, "y"), name = attr(x, "response"))
  model <- if (!is.null(attr(x, "model"))) {
    formula <- model_formula(attr(x, "model"), results, observations(design, plan, results$y))
    read_fit(fit_formula(formula))
  }
  factors <- stats::setNames(model_factors(design, plan), plan$factors)
  # A share is shown as far as its line through the average blend stays within all bounds.
  for (name in share_names(plan)) {
    ends <- trace_ends(name, blend_bounds(model$study$factors))
    factors[[name]][c("scores", "planned")] <- list(ends, ends)
    factors[[name]]$levels <- signif(real_settings(factors[[name]], ends), 3)
  }
  list(
    factors = factors, y = results$y, central = centre_points(design, plan), model = model,
    unlevelled = !is.null(carried_surface(plan))
  )
}

#' The mean response at each combination of some factors' scores: the model's if it has that term
#' @param source (`list`) From `plotted_means()`.
#' @param scores (`list`) By factor name.
#' @noRd
means_at <- function(source, scores) {
  factors <- source$factors[names(scores)]
  if (source$unlevelled || has_term(source$model, names(scores))) {
    settings <- list2DF(Map(real_settings, factors, expand.grid(scores, KEEP.OUT.ATTRS = FALSE)))
    return(array(marginal_response(source$model, settings), lengths(scores)))
  }
  cells <- Map(function(own, at) {
    factor(replace(match(round(own$planned, 9), round(at, 9)), source$central, NA), seq_along(at))
  }, factors, scores)
  unname(tapply(source$y, cells, mean, na.rm = TRUE))
}

#' Does a model have a term in just these factors?
#' @param model (`list` or `NULL`) From `read_fit()`.
#' @param names (`character`)
#' @noRd
has_term <- function(model, names) {
  labels <- attr(model$terms, "term.labels")
  any(vapply(labels, function(label) setequal(all.vars(str2lang(label)), names), NA))
}

#' A factor's levels as short text
#' @param factor (`list`) See `model_factors()`.
#' @noRd
short_levels <- function(factor) {
  levels <- factor$levels
  shorten(level_labels(if (is.numeric(levels)) signif(levels, 5) else levels), 14)
}

#' Where settings stand on an axis: numbers at their values, words at their scores
#' @param factor (`list`) See `model_factors()`.
#' @param at (`numeric`)
#' @noRd
axis_positions <- function(factor, at) {
  if (factor$type == "numeric") real_settings(factor, at) else at
}
