# The facts about a design, as a list.

#' The facts about a design
#'
#' @inheritParams word_lengths
#' @return A list. A fact that does not apply to the design is `NULL` or `NA`.
#'   * `nruns` (all rows), `nfactors`, `nblocks` and `ncenter`.
#'   * `block_size`: one number, or one for each block if they differ.
#'   * `nlevels`: one number, or one for each factor if they differ.
#'   * `factor_names`: each factor's levels, by name.
#'   * `label`: the fraction's label in [fraction_catalogue()], if it is there.
#'   * `generators` and `block_generators`, in a form that [block_design()] accepts.
#'   * `resolution`: `Inf` for a full factorial; for an orthogonal array, its strength plus one.
#'   * `regular`: is it a regular fraction or full factorial at two or three levels?
#'   * `efficiency`: the D-efficiency of the main effects and required interactions after blocks,
#'     without centre and axial points. The design is `orthogonal` when that is 1.
#'   * For an efficient or augmented design, or a split plot that is not regular: the variance
#'     `inflation` of each term's worst contrast, the largest `correlation` between contrasts of two
#'     terms, and the `error_df`.
#'   * For a [design for a model][custom_design]: the terms of its `model` and their `parameters`;
#'     the `criterion`; the mean `prediction_variance`; `lack_of_fit_df` and `pure_error_df`, by
#'     stratum if some are random; each factor's `step`; what is `allowed`; the `mixture`; and the
#'     `ratio`. Its `nlevels` counts the settings that are run.
#'   * `x_matrix`: Godolphin's X matrix, whose rows span the principal block, and its `profile`.
#'   * `estimable`: the interactions that were required; [clear_2fis()] says which are clear.
#'   * `replicate`: the number of each run's replicate, if the whole design is run more than once.
#'   * `strata`: a data frame of each `stratum`, its `groups`, whether it is `random`, and the
#'     factors that it `holds` constant.
#'   * `whole_plot`, the number of each run's whole plot, and the `whole_plot_factors`.
#'   * `alpha` of a composite design, and the `broken_aliases` of a fold-over.
#'   * `clear_bound`: no design for the request has more clear two-factor interactions.
#'   * `proven`: `TRUE` only if the search showed that no better design exists; after
#'     [order_runs()], also no cheaper order.
#'   * `run_order`: after [order_runs()], a list of its `trend`, `costs`, `between_blocks`, `method`
#'     and `generator_sequence`, and whether the order is `trend_free` and `proven` cheapest.
#'   * `seed`: gives this run order again; `NULL` in standard order and after reordering.
#'   * `planned`: of a design that was read with deviations, what `design` it was planned as, in
#'     words, with that one's `label` and `resolution`; each row's planned `settings`; and the rows
#'     that are `deviating`. The other facts claim only what holds for the runs as recorded.
#' @examples
#' design_info(block_design(32, 7, blocks = 8, seed = 1))
#' @export
design_info <- function(x) {
  if (is.null(current_plan(x))) x <- as_fracdesign(x)
  plan <- current_plan(x)
  nblocks <- if (is.null(plan$block_name)) 1L else length(unique(x[[plan$block_name]]))
  nlevels <- lengths(plan$levels)
  proofs <- c(plan$search$proven, plan$ordering$proven)
  info <- list(
    nruns = nrow(x), nfactors = length(plan$factors),
    nlevels = if (all(nlevels == nlevels[1])) {
      nlevels[1]
    } else {
      stats::setNames(nlevels, plan$factors)
    },
    nblocks = nblocks, block_size = block_sizes(x, plan), ncenter = plan$ncenter %or% 0L,
    factor_names = named_levels(plan),
    label = plan$label %or% NA_character_,
    generators = NULL, block_generators = NULL, resolution = design_resolution(plan),
    x_matrix = NULL,
    profile = NULL, estimable = format_pairs(required_pairs(plan), plan$factors),
    clear_bound = plan$search$clear_bound %or% NA_integer_,
    proven = length(proofs) > 0 && all(proofs), seed = plan$seed, run_order = order_facts(plan),
    replicate = replicate_numbers(x, plan), whole_plot = whole_plots(x, plan),
    strata = strata_facts(x, plan), whole_plot_factors = plan$factors[whole_plot_factors(x, plan)],
    alpha = plan$alpha, broken_aliases = plan$broken, regular = is_regular(plan)
  )
  costly <- isTRUE(plan$search$exchanged) ||
    (!is.null(plan$array) && !is.null(plan$plot_name %or% plan$strata))
  precision <- if (costly) design_precision(x, plan)
  costs <- if (costly) precision_facts(precision) else design_kind(plan)$facts(x, plan)
  costs <- costs %or% list(efficiency = design_efficiency(x, plan))
  info[names(costs)] <- costs
  info$orthogonal <- is_fully_efficient(info$efficiency) && is.null(precision$unbalanced)
  facts <- if (!is.null(plan$fraction)) fraction_facts(plan$fraction, plan$factors)
  if (!is.null(plan$whole_plots)) {
    plotted <- replace(plan$fraction, "block_words", list(plan$whole_plots$words))
    facts[c("x_matrix", "profile")] <- fraction_facts(
      plotted, plan$factors
    )[c("x_matrix", "profile")]
  }
  info[names(facts)] <- facts
  c(info, if (!is.null(plan$planned)) list(planned = planned_facts(x, plan)))
}

#' What a design with deviations was planned as
#' @param x (`fracdesign`)
#' @noRd
planned_facts <- function(x, plan) {
  planned <- as_planned(x, plan)
  settings <- planned$design[plan$factors]
  settings[!planned$known, ] <- NA
  list(
    design = named_kind(plan$planned$kind)$name(plan$planned),
    label = plan$planned$label %or% NA_character_, resolution = plan$planned$resolution,
    settings = settings, deviating = deviating_rows(x, plan)
  )
}

#' A row for each stratum; `NULL` if there is none
#' @param x (`fracdesign`)
#' @noRd
strata_facts <- function(x, plan) {
  strata <- design_strata(x, plan)
  groups <- c(strata$fixed, strata$random)
  if (length(groups) > 0) {
    held <- vapply(strata$holds, function(own) toString(plan$factors[own]), "")
    list2DF(list(
      stratum = names(groups), groups = vapply(groups, max, 0L, USE.NAMES = FALSE),
      random = seq_along(groups) > length(strata$fixed),
      holds = c(character(length(strata$fixed)), held)
    ))
  }
}

#' The runs in a block, or in each if they differ
#' @param x (`fracdesign`)
#' @noRd
block_sizes <- function(x, plan) {
  sizes <- as.double(if (is.null(plan$block_name)) nrow(x) else tabulate(block_numbers(x, plan)))
  if (all(sizes == sizes[1])) sizes[1] else sizes
}

#' What a design that an exchange search made costs
#' @param precision (`list`) From `design_precision()`.
#' @noRd
precision_facts <- function(precision) {
  list(
    efficiency = precision$efficiency, inflation = precision$inflation,
    correlation = max(precision$correlations), error_df = precision$error_df
  )
}

#' The D-efficiency of a design; `NA` if it is too large to compute
#' @param x (`fracdesign`)
#' @noRd
design_efficiency <- function(x, plan) {
  if (!is.null(plan$array) || is_orthogonal_fraction(plan)) {
    return(1)
  }
  if (!is.null(plan$planned)) {
    return(recorded_efficiency(x, plan))
  }
  if (is_beyond_precision(x, plan)) {
    return(NA_real_)
  }
  runs <- planned_runs(x, plan)
  if (nrow(runs$codes) == 0) {
    return(NA_real_)
  }
  precision_of(runs$codes, runs$nlevels, runs$required, runs$block)$efficiency
}

#' Does the algebra alone show that a design is orthogonal? A search has checked its interactions.
#' @noRd
is_orthogonal_fraction <- function(plan) {
  !is.null(plan$fraction) &&
    ((ncol(required_pairs(plan)) == 0 && is.null(plan$strata)) || !is.null(plan$search)) &&
    cpp_resolution(plan$fraction) > 2 && all(cpp_block_structure(plan$fraction)$x_columns != 0)
}
