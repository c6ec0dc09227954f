# Adding the runs that take a first round to a design for a model.

#' The design followed by a new block of runs, chosen for a model in a region
#' @param design (`fracdesign`)
#' @param plan (`list`) The design's, with all interactions that matter.
#' @param nruns (`integer(1)` or `NULL`)
#' @param model,allowed (any) The arguments.
#' @param seed (`integer(1)` or `NULL`)
#' @param deadline (`numeric(1)`)
#' @noRd
augment_to_surface <- function(design, plan, nruns, model, allowed, seed, deadline) {
  surface <- added_surface(design, plan, model, allowed)
  note_sentences(describe_new_surface(plan, surface))
  plan[names(surface)] <- surface
  earlier <- with_number_columns(design, plan)
  runs <- modelled_runs(earlier, replace(plan, "hard", list(NULL)), !lost_runs(design, plan))
  held <- whole_plot_factors(design, plan)
  groups <- added_groups(runs, plan, held, nruns)
  kept <- if (is.null(model)) intersect(plan$search$criterion, names(criterion_goals))
  criterion <- model_criterion(if (length(kept) > 0) kept, surface)
  query <- c(model_query(surface), added_runs_query(runs, plan, held, groups))
  found <- check_added(exchange_terms(c(query, criterion = criterion), deadline))
  plan$search <- list(criterion = criterion, proven = FALSE, added = sum(groups))
  plan[c("ncenter", "centre", "required")] <- list(0L, NULL, NULL)
  codes <- found$codes[-seq_len(nrow(runs$columns)), , drop = FALSE]
  both <- with_added_runs(
    earlier, plan, codes, groups, choose_seed(seed), dial_settings(surface), "surface"
  )
  with_earlier_columns(both, design)
}

#' The surface of a design with added runs: its own as far as it has one, and else its levels'
#' @param design (`fracdesign`)
#' @param model,allowed (any) The arguments.
#' @noRd
added_surface <- function(design, plan, model, allowed) {
  levels <- Map(function(column, own, type) {
    if (type != "numeric") {
      return(levels(column))
    }
    # The limits of an inscribed composite are at its axial points.
    if (isTRUE(plan$inscribed)) range(column) else sort(as.vector(level_numbers(own)))
  }, unclass(design)[plan$factors], plan$levels, plan$types)
  powers <- added_powers(plan, model, levels)
  # The levels of an array were its own need, and any setting between them can be dialled.
  if (is.null(plan$model)) {
    levels <- lapply(levels, function(own) if (is.numeric(own)) range(own) else own)
  }
  region <- list(rule = plan$region$rule, candidates = plan$region$candidates)
  if (!is.null(allowed)) {
    before <- describe_region(region)
    region <- read_allowed(allowed, levels)
    if (!is.null(before)) note("`allowed` takes the place of the design's own: ", before, ".")
  }
  step <- rep_len(as.double(plan$region$step %or% NA), length(levels))
  widths <- vapply(levels, function(own) if (is.numeric(own)) diff(range(own)) else NA, 0)
  # Only a default step can miss the high end, and it is found again.
  step[!is_multiple(widths, step) | !is.null(region$candidates)] <- NA
  surface <- new_surface(levels, powers, plan$mixture, region, step)
  surface$region$given_steps <- plan$region$given_steps
  surface$types <- plan$types
  surface
}

#' What changes for the earlier runs, or is left open for the new ones, in sentences
#' @param surface (`list`) From `added_surface()`.
#' @noRd
describe_new_surface <- function(plan, surface) {
  idle <- plan$factors[rowSums(surface$model) == 0]
  falling <- plan$factors[plan$types == "numeric"]
  falling <- Filter(function(name) {
    diff(level_numbers(named_levels(plan)[[name]])[1:2]) < 0
  }, falling)
  c(
    if (length(idle) > 0) {
      paste0(
        "`model` has no term in ", in_words(idle), ", so the new runs set ",
        if (length(idle) > 1) "those" else "that", " anywhere. `allowed` can hold a factor still."
      )
    },
    if (isTRUE(plan$alpha > 1) && !isTRUE(plan$inscribed)) {
      "The region is now the cube: the axial runs still count, but best_settings() stays inside it."
    },
    if (length(falling) > 0) {
      paste("The effect of", in_words(falling), "now runs from the lower setting to the higher.")
    }
  )
}

#' The model of a design with added runs, with the interactions that matter
#' @param model (any) The argument.
#' @param levels (`list`) By name.
#' @noRd
added_powers <- function(plan, model, levels) {
  curved <- !is.null(plan$mixture) || design_kind(plan)$model == "quadratic" ||
    is_named_design(plan)
  powers <- if (is.null(model)) plan$model
  usual <- if (curved) "quadratic" else "linear"
  powers <- powers %or% read_powers(model %or% usual, levels, plan$mixture)
  # After definitive screening, interactions that are named stand in for all the others.
  if (is.null(model) && planned_kind(plan) == "definitive" && length(plan$required) > 0) {
    powers <- powers[, colSums(powers > 0) == 1, drop = FALSE]
  }
  pairs <- apply(required_pairs(plan), 2, tabulate, length(levels))
  sorted_powers(cbind(powers, pairs))
}

#' The design with numeric columns for its numeric factors, which new runs set between the levels
#' @param design (`fracdesign`)
#' @return A plain table.
#' @noRd
with_number_columns <- function(design, plan) {
  frame <- as.data.frame(design)
  numeric <- plan$factors[plan$types == "numeric"]
  worded <- Filter(function(own) {
    is.factor(own) && anyNA(suppressWarnings(as.numeric(levels(own))))
  }, frame[numeric])
  if (length(worded) > 0) {
    note("The settings of ", in_words(names(worded)), " are now plain numbers, without a unit.")
  }
  frame[numeric] <- lapply(frame[numeric], function(own) as.double(column_numbers(own)))
  frame
}

#' The sizes of the new whole plots, or of the one new block, once they can fill the gaps
#' @param runs (`list`) From `modelled_runs()`.
#' @param held (`integer`) The whole-plot factors.
#' @param nruns (`integer(1)` or `NULL`)
#' @noRd
added_groups <- function(runs, plan, held, nruns) {
  count <- nrow(runs$columns)
  blocks <- group_indicators(new_grouping(runs$strata$fixed, count))
  missing_among <- function(factors) {
    terms <- which(colSums(plan$model[!seq_along(plan$factors) %in% factors, , drop = FALSE]) == 0)
    columns <- runs$columns[, attr(runs$columns, "term") %in% terms, drop = FALSE]
    has_mean <- !is.null(plan$mixture) && all(plan$mixture$factors %in% factors)
    ncol(columns) - has_mean + ncol(blocks) - qr(cbind(blocks, columns))$rank
  }
  missing <- missing_among(seq_along(plan$factors))
  split_plot <- length(held) > 0 && length(runs$strata$random) > 0
  size <- if (split_plot) max(tabulate(runs$strata$random[[1]])) else 1
  # A single new whole plot would be the new block itself, and say nothing of its factors.
  plots <- if (split_plot) max(missing_among(held), 1) + 1 else 1
  nruns <- nruns %or% (size * max(ceiling((missing + spare_runs) / size), plots))
  check_added_runs(nruns, missing)
  if (count + nruns > most_custom_runs) refuse("limit", custom_limit(count + nruns))
  if (split_plot) even_sizes(nruns, max(ceiling(nruns / size), plots)) else nruns
}

#' The part of the core's query that holds the earlier runs and all groups
#' @param runs (`list`) From `modelled_runs()`.
#' @param held (`integer`) The whole-plot factors.
#' @param groups (`numeric`) From `added_groups()`.
#' @noRd
added_runs_query <- function(runs, plan, held, groups) {
  count <- nrow(runs$columns)
  continued <- function(old, sizes) c(old, max(old) + rep(seq_along(sizes), sizes))
  block <- continued(new_grouping(runs$strata$fixed, count), sum(groups))
  ratio <- unname(random_ratios(runs$strata, plan))
  plots <- lapply(runs$strata$random, function(own) {
    list(group = continued(own, groups), ratio = ratio, holds = held)
  })
  list(
    nruns = count + sum(groups),
    groupings = c(list(list(group = block, ratio = Inf)), unname(plots)),
    earlier = do.call(cbind, coded_settings(plan, runs$settings)) + 0
  )
}
