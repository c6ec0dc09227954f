# Adding a few runs to a design.

#' Add the runs that help most
#'
#' Adds `nruns` runs as a new block, chosen so that all runs together estimate the main effects and
#' the interactions that matter as well as they can. Where [fold_over()] doubles a design, a few
#' runs are enough to separate two aliased interactions.
#'
#' The model has the blocks, the main effects, the design's own required interactions and those in
#' `estimable`. The new runs make its D-efficiency as high as can be found. Among equally good
#' runs, they are those with the most even levels, and then the least aliasing with all other
#' interactions. Each effect that cannot be estimated yet takes one run, and the new block one more;
#' with fewer, the error has class `fracdesign_infeasible` and gives the least number.
#'
#' A split plot gets new whole plots, no larger than its own. Where runs were measured repeatedly,
#' the new ones are too. The new block has no centre points. A run without any response counts as
#' lost if others in its block have one, and the new runs make up for it.
#'
#' @section From a first round to a surface:
#' With `model` or `allowed`, or for a design from [custom_design()] or a mixture, the new runs are
#' chosen as that function chooses them, beside the runs that there are. Each numeric factor becomes
#' a numeric column, and is set anywhere from its lowest level to its highest: for a composite
#' design, within its cube, or within its limits if it is inscribed. The result remembers the model
#' and the region. Earlier runs outside the region still count.
#'
#' A Box-Behnken or definitive screening design gets runs for the quadratic model by default. With
#' `estimable`, a definitive one gets runs for the main effects, the squares and those interactions.
#'
#' @inheritParams order_runs
#' @param nruns (`integer(1)`) The number of runs to add, at least 2. For a model it can be left
#'   out: then it is what the model lacks and about five more.
#' @param estimable (`character`, `matrix`, `formula`, `igraph` or `NULL`) The two-factor
#'   interactions to separate, as in [block_design()].
#' @param seed (`integer(1)` or `NULL`) For the order of the new runs, as in [block_design()].
#' @param max.time (`numeric(1)`) Seconds after which the search stops with what it has.
#' @param model (`character(1)`, `formula` or `NULL`) As in [custom_design()]; by default the
#'   design's own. The interactions that matter are added to it.
#' @param allowed (`formula`, `data.frame` or `NULL`) As in [custom_design()]; by default the
#'   design's own.
#' @return A [design][fracdesign-class]: the old runs as they were, then the new ones with empty
#'   responses.
#' @references Meyer, R. K. and Nachtsheim, C. J. (1995). The coordinate-exchange algorithm for
#'   constructing exact optimal experimental designs. *Technometrics* 37, 60-69.
#' @seealso [design_sizes()] and `vignette("choosing-a-size")`.
#' @examples
#' first <- fractional_design(8, 4, seed = 1)
#' alias_table(first)
#'
#' # A:B and C:D are aliased. Four runs tell them apart.
#' augment_design(first, 4, estimable = c("AB", "CD"), seed = 2)
#'
#' # From a fraction with centre points to the full quadratic model.
#' first <- fractional_design(8, 4, default.levels = c(10, 20), ncenter = 2, seed = 1)
#' augment_design(first, 8, model = "quadratic", seed = 2)
#' @export
augment_design <- function(design, nruns, estimable = NULL, seed = NULL, max.time = 60,
                           model = NULL, allowed = NULL) {
  design <- as_design(if (!missing(design)) design, "design")
  plan <- current_plan(design)
  if (missing(nruns)) nruns <- NULL
  modelled <- !is.null(model %or% allowed %or% plan$model %or% plan$mixture) ||
    is_named_design(plan)
  # A single run is refused later, with the number that this design needs.
  least <- if (is_number(nruns) && nruns == 1) 1 else 2
  if (!modelled || !is.null(nruns)) nruns <- check_count(nruns, "nruns", least)
  seed <- check_seed(seed)
  deadline <- now() + check_seconds(max.time)
  pairs <- cbind(required_pairs(plan), read_estimable(estimable, plan$factors))
  plan$required <- read_estimable(pairs, plan$factors)
  check_simple_strata(plan, "augment_design()", "Plan a further replicate with `strata`.")
  if (modelled) {
    return(augment_to_surface(design, plan, nruns, model, allowed, seed, deadline))
  }
  check_augmentable(design, plan, nruns)
  lost <- lost_runs(design, plan)
  budget <- added_budget(planned_runs(design, plan, !lost), whole_plot_factors(design, plan), nruns)
  found <- check_added(exchange_runs(budget, deadline))
  plan$search <- list(
    exchanged = TRUE, proven = !any(lost) && completes_orthogonal(budget, found$codes),
    added = nrow(found$codes)
  )
  both <- with_added_runs(design, plan, found$codes, budget$groups, choose_seed(seed))
  with_earlier_columns(both, design)
}

#' A search's result, if it has runs
#' @param found (`list`) With the `codes` and `out_of_time`.
#' @noRd
check_added <- function(found) {
  if (is.null(found$codes)) {
    refuse(
      "undecided", "No runs were found that estimate all terms, but none are ruled out. ",
      if (found$out_of_time) "`max.time` ran out; give it more." else "Ask for a larger `nruns`."
    )
  }
  if (found$out_of_time) warn_out_of_time()
  found
}

#' Refuse a design that the search cannot add to
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param plan (`list`) The design's, with all interactions that matter.
#' @param nruns (`integer(1)`)
#' @noRd
check_augmentable <- function(design, plan, nruns) {
  if (!is.null(plan$alpha)) {
    refuse(
      "input", "`design` must be no composite design, unless you give a `model` such as ",
      "\"quadratic\". Or add runs to its cube."
    )
  }
  if (length(plan$free) > 0) {
    refuse(
      "input", "The settings of ", in_words(plan$factors[plan$free]), " in `design` show no ",
      "levels that new runs could take. Give a `model`, or round them to the levels that were ",
      "meant."
    )
  }
  nlevels <- lengths(plan$levels)
  if (max(nlevels) > max_levels) {
    refuse(
      "limit", plan$factors[which.max(nlevels)], " in `design` has ", max(nlevels),
      " levels; the limit is ", max_levels, ". If it is no factor, say so in as_fracdesign()."
    )
  }
  check_searchable(nrow(design) + nruns, sum(term_df(nlevels, plan$required)))
}

#' Which runs have no response, though others in their block have? Other blocks are yet to be run.
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @noRd
lost_runs <- function(design, plan) {
  responses <- Filter(is.numeric, unclass(design)[setdiff(names(design), design_columns(plan))])
  measured <- Reduce(`|`, lapply(responses, stats::complete.cases), logical(nrow(design)))
  lost <- !measured & stats::ave(measured, block_numbers(design, plan), FUN = any)
  if (any(lost)) {
    note(
      "There is no response in ", describe_runs(which(lost)), ", so the new runs make up for that ",
      "too. The header's figures still count all runs."
    )
  }
  lost
}

#' The budget of the new block, once it can fill the gaps of the earlier runs
#' @param runs (`list`) From `planned_runs()`.
#' @param held (`integer`) The whole-plot factors.
#' @param nruns (`integer(1)`)
#' @noRd
added_budget <- function(runs, held, nruns) {
  budget <- new_budget(runs$nlevels, runs$required, nruns, held)
  missing_in <- function(model, codes) {
    count_parameters(model) - precision_of(codes, model$nlevels, model$required, runs$block)$rank
  }
  check_added_runs(nruns, missing_in(budget, runs$codes))
  group <- runs$block
  if (length(held) > 0) {
    group <- runs$plot
    needed <- missing_in(whole_plot_model(budget, held), runs$codes[, held, drop = FALSE]) + 1
    budget$groups <- even_sizes(nruns, max(ceiling(nruns / max(tabulate(group))), needed))
  }
  budget$earlier <- runs$codes[order(runs$block, group), , drop = FALSE]
  budget$earlier_blocks <- lapply(split(group, runs$block), function(own) rle(sort(own))$lengths)
  budget
}

#' Each run of a new block but the first can raise the rank by one
#' @param nruns (`integer(1)`)
#' @param missing (`integer(1)`) The parameters that the earlier runs cannot estimate.
#' @noRd
check_added_runs <- function(nruns, missing) {
  least <- max(missing, 1) + 1
  if (nruns >= least) {
    return(NULL)
  }
  why <- if (missing > 0) {
    paste0("The design leaves ", counted(missing, "parameter"), " to separate. Each takes a run")
  } else {
    "To learn anything takes a run"
  }
  refuse(
    "infeasible", "`nruns` is ", nruns, ", which is too few. ", why,
    ", and the new block one more.\nWhat would work:\n* ", counted(least, "run"), " or more",
    data = list(cause = "parameters", least = least)
  )
}

#' Are old and new runs orthogonal together? That is the only bound that is known for added runs.
#' @param budget (`list`) From `added_budget()`.
#' @param codes (`matrix`) The new runs, group by group.
#' @noRd
completes_orthogonal <- function(budget, codes) {
  sizes <- c(vapply(budget$earlier_blocks, sum, 0), nrow(codes))
  block <- rep(seq_along(sizes), sizes)
  both <- precision_of(rbind(budget$earlier, codes), budget$nlevels, budget$required, block)
  length(budget$plot_factors) == 0 && is_fully_efficient(both$efficiency)
}

#' The design followed by the new runs
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param codes (`matrix`) The new runs, group by group.
#' @param groups (`numeric`) The sizes of their whole plots, or of their one block.
#' @param seed (`integer(1)` or `NULL`)
#' @param dials (`list`) By factor, the settings that the codes number.
#' @param kind (`character(1)`)
#' @noRd
with_added_runs <- function(design, plan, codes, groups, seed, dials = plan$levels,
                            kind = "efficient") {
  split_plot <- !is.null(whole_plots(design, plan))
  runs <- list(order = seq_len(nrow(codes)), sizes = groups, apart = 1, included = 1)
  layout <- list(
    copies = 1, copies_within = plan$repeats %or% 1, repeat_only = TRUE, ncenter = 0, seed = seed
  )
  rows <- lay_out_rows(runs, layout, ncol(codes), split_plot)
  settings <- Map(`[`, dials, matrix_columns(codes[rows$run, , drop = FALSE]))
  block <- rep(1L, length(rows$run))
  do.call(new_design, c(
    appended_columns(design, plan, settings, block, if (split_plot) rows$group),
    list(kind = kind, seed = seed),
    plan[intersect(names(plan), kept_by_added_runs)]
  ))
}

#' A design with added runs that has the deviations and results of the earlier ones
#' @param both,design (`fracdesign`) With and without the added runs.
#' @noRd
with_earlier_columns <- function(both, design) {
  both <- with_earlier_deviations(both, design)
  with_earlier_results(both, as.data.frame(design)[setdiff(names(design), names(both))])
}

# The fields of a plan that still hold once runs are added.
kept_by_added_runs <- c(
  "required", "ncenter", "hard", "search", "centre", "imported", "doubts", "model", "mixture",
  "region", "ratio", "declared"
)
