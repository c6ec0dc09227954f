# Laying the runs of any design out as rows: replicated, shuffled, with centre points.

#' How the runs are to be laid out
#' @param args (`environment`) The arguments of [block_design()] or [fractional_design()].
#' @param levels (`list`) Each factor's levels.
#' @param held (`integer`) The whole-plot factors.
#' @noRd
read_layout <- function(args, levels, held = integer()) {
  replications <- check_count(args$replications, "replications")
  layout <- list(
    copies = if (is.null(args$bbreps)) replications else check_count(args$bbreps, "bbreps"),
    copies_within = check_count(args$wbreps, "wbreps"),
    repeat_only = check_flag(args$repeat.only, "repeat.only"),
    ncenter = check_count(args$ncenter, "ncenter", 0),
    block_name = check_string(args$block.name, "block.name"),
    randomize = check_flag(args$randomize, "randomize"),
    seed = check_seed(args$seed), alias_order = args$alias.info,
    hard_costs = if (!is.null(args$hard)) hard_costs(args$hard, length(levels))
  )
  if (!is_number(args$alias.info) || !args$alias.info %in% 2:3) {
    refuse_argument("alias.info", args$alias.info, "2 or 3")
  }
  if (replications > 1 && layout$copies != replications) {
    note("`replications` is ignored, since `bbreps` says how often the design is run.")
  }
  if (layout$ncenter > 0) with_centre_points(layout, args, levels, held) else layout
}

#' Are runs made more than once, rather than only measured more than once?
#' @param layout (`list` or `NULL`) From `read_layout()`.
#' @noRd
is_replicated <- function(layout) {
  isTRUE(layout$copies * layout$copies_within > 1) && !layout$repeat_only
}

#' The runs of a regular fraction, ready to be laid out
#' @param fraction (`list`) See `new_design()`.
#' @param apart,within (`numeric(1)`) Its copies in groups of their own, and in each group.
#' @return The runs' numbers group by group in standard `order`; the `sizes` of the groups; the
#'   replicates that are still to be made (`apart`) or are `included`; and a function that gives
#'   the `columns` of some runs, with the attributes of some templates.
#' @noRd
fraction_runs <- function(fraction, apart = 1, within = 1) {
  count <- fraction$nlevels^length(fraction$block_words)
  order <- cpp_runs_by_block(fraction)
  if (within > 1) order <- as.vector(do.call(rbind, rep(list(matrix(order, ncol = count)), within)))
  list(
    order = order, sizes = rep(length(order) / count, count), apart = apart, included = 1,
    columns = function(runs, templates) cpp_factor_columns(fraction, runs, templates)
  )
}

#' Each factor's level numbers in some runs of a fraction
#' @param fraction (`list`) See `new_design()`.
#' @param runs (`integer`) From 0; by default all.
#' @noRd
fraction_codes <- function(fraction, runs = seq_len(fraction$nlevels^fraction$nbasic) - 1L) {
  cpp_factor_columns(fraction, runs, rep(list(0L), length(fraction$columns)))
}

#' The runs of any table, as from `fraction_runs()`
#' @param codes (`list`) By factor, each run's level number.
#' @param group (`integer`) Each run's block or whole plot, from 1 without gaps.
#' @param included (`numeric(1)`) The replicates that the table has, one after another.
#' @noRd
table_runs <- function(codes, group, included = 1) {
  list(
    order = do.call(order, c(list(group), rev(unname(codes)))), sizes = tabulate(group), apart = 1,
    included = included, needs_column = TRUE,
    columns = function(runs, templates) Map(coded_factor, lapply(codes, `[`, runs), templates)
  )
}

#' The design that makes some runs
#' @param runs (`list`) From `fraction_runs()` or `table_runs()`.
#' @param levels (`list`) Each factor's levels, by name.
#' @param layout (`list`) From `read_layout()`.
#' @param held (`integer`) If there are such factors, the groups are whole plots; else blocks.
#' @param ... (any) Further fields of the plan.
#' @noRd
lay_out <- function(runs, levels, layout, held = integer(), ...) {
  layout$seed <- choose_seed(layout$seed, layout$randomize)
  split_plot <- length(held) > 0
  names <- names(levels)
  declared <- length(layout$strata) > 1 || (split_plot && length(layout$strata) == 1)
  rows <- if (declared) {
    lay_out_strata(runs, layout, names)
  } else {
    lay_out_rows(runs, layout, length(levels), split_plot)
  }
  columns <- if (layout$ncenter == 0) {
    runs$columns(rows$run, factor_templates(levels))
  } else {
    centred_columns(runs$columns(rows$run, rep(list(0L), length(levels))), rows, levels, layout)
  }
  fields <- rows$fields %or% if (split_plot) {
    whole_plot_fields(runs, rows, layout, names)
  } else {
    list(blocks = block_column(rows$group, layout$block_name, names))
  }
  design <- new_design(
    columns, levels,
    blocks = fields$blocks, plots = fields$plots, replicates = fields$replicates,
    strata_columns = fields$strata_columns, seed = layout$seed, ncenter = sum(rows$centre),
    repeats = rows$repeats, alias_order = layout$alias_order, ...
  )
  if (declared) {
    attr(design, "fracdesign")[c("strata", "declared")] <- list(fields[["strata"]], TRUE)
  }
  if (rows$replicates > 1) attr(design, "fracdesign")$nreplicates <- rows$replicates
  design
}

#' The columns of the whole `plots` of `WPs`, and of their `replicates`
#' @param runs,rows,layout (`list`) As in `lay_out()`.
#' @param names (`character`) The factors.
#' @noRd
whole_plot_fields <- function(runs, rows, layout, names) {
  list(
    # The settings of a regular fraction show its whole plots, but centre points do not.
    plots = if (isTRUE(runs$needs_column) || layout$ncenter > 0) {
      block_column(rows$group, unused_name("WholePlot", names), NULL)
    },
    replicates = if (rows$replicates > 1) {
      replicate_column((rows$group - 1) %/% length(runs$sizes) + 1, names)
    }
  )
}

#' The rows of a design
#'
#' A stretch is what is shuffled together: a group, or one copy of a group that holds several.
#' Whole plots are also shuffled among those of their replicate.
#' @param runs,layout (`list`) As for `lay_out()`, with the seed chosen.
#' @param nfactors (`integer(1)`)
#' @param split_plot (`logical(1)`)
#' @return Each row's `run` and `group`, and whether it is a `centre` point in that run's group; how
#'   many `repeats` of a run follow each other; and the number of `replicates`.
#' @noRd
lay_out_rows <- function(runs, layout, nfactors, split_plot = FALSE) {
  count <- length(runs$sizes)
  grouped <- count * runs$apart > 1
  copies <- layout$copies * layout$copies_within
  apart <- if (split_plot) copies^!layout$repeat_only else if (grouped) layout$copies else 1
  within <- copies / apart
  apart <- apart * runs$apart
  check_table_size(sum(runs$sizes + layout$ncenter) * apart * within, nfactors)
  repeats <- if (layout$repeat_only) within else 1
  group <- rep(seq_len(count * apart), each = within / repeats)
  source <- (group - 1L) %% count + 1L
  sizes <- runs$sizes[source]
  run <- runs$order
  if (length(group) > count) run <- run[sequence(sizes, cumsum(c(1, runs$sizes))[source])]
  if (!is.null(layout$seed)) run <- run[cpp_shuffle(sizes, layout$seed, 0L)]
  rows <- list(run = run, group = rep(group, sizes + layout$ncenter))
  if (layout$ncenter > 0) rows[c("run", "centre")] <- among_centre_points(run, sizes, layout)
  if (split_plot && !is.null(layout$seed)) {
    rows$group <- cpp_shuffle(rep(count, apart), layout$seed, 1L)[rows$group]
    rows <- lapply(rows, `[`, sort.list(rows$group, method = "radix"))
  }
  if (repeats > 1) rows <- lapply(rows, rep, each = repeats)
  replicates <- if (grouped) apart * runs$included else within / repeats
  c(rows, list(repeats = repeats, replicates = replicates))
}
