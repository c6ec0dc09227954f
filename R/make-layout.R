# Laying a fraction out as rows: replicated, shuffled, with centre points.

#' How the runs of a fraction are to be laid out
#' @param args (`list`) The arguments of [block_design()] or [fractional_design()].
#' @param levels (`list`) Each factor's levels.
#' @noRd
read_layout <- function(args, levels) {
  replications <- check_count(args$replications, "replications")
  layout <- list(
    copies = check_count(if (is.null(args$bbreps)) replications else args$bbreps, "bbreps"),
    copies_within = check_count(args$wbreps, "wbreps"),
    repeat_only = check_flag(args$repeat.only, "repeat.only"),
    ncenter = check_count(args$ncenter, "ncenter", 0),
    block_name = check_string(args$block.name, "block.name"),
    randomize = check_flag(args$randomize, "randomize"),
    seed = check_seed(args$seed), alias_order = check_alias_info(args$alias.info)
  )
  if (layout$ncenter > 0) {
    layout$categories <- centre_categories(levels)
    layout$ncenter <- layout$ncenter * max(lengths(layout$categories), 1)
    layout$center_places <- read_center_places(args$center.distribute, layout)
  }
  layout
}

#' The order of the aliases that the summary shows
#' @param value (any) The argument `alias.info`.
#' @noRd
check_alias_info <- function(value) {
  if (!is_number(value) || !value %in% 2:3) refuse_argument("alias.info", value, "2 or 3")
  value
}

#' Which factors have two numeric levels, and so a midpoint?
#' @param levels (`list`) Each factor's levels, by name.
#' @noRd
have_midpoints <- function(levels) {
  vapply(levels, function(own) is.numeric(own) && length(own) == 2, NA)
}

#' The categories at which a set of centre points is run
#'
#' Up to two such factors give all their combinations. More give the fewest in which each category
#' is equally common and each two factors are evenly crossed, as Hadamard columns are.
#' @inheritParams have_midpoints
#' @return By categorical factor, its level number in each combination.
#' @noRd
centre_categories <- function(levels) {
  categorical <- names(levels)[!have_midpoints(levels)]
  if (length(categorical) == length(levels) || any(lengths(levels) != 2)) {
    refuse(
      "input", "`ncenter` needs all factors at two levels, and numeric levels for at least one of ",
      "them, to find a midpoint. Change `factor.names`, or leave `ncenter` out."
    )
  }
  if (length(categorical) == 0) {
    return(list())
  }
  nbasic <- as.integer(ceiling(log2(length(categorical) + 1)))
  fraction <- list(
    nlevels = 2L, nbasic = nbasic, columns = seq_along(categorical),
    offsets = integer(length(categorical))
  )
  codes <- cpp_factor_columns(fraction, seq_len(2^nbasic) - 1L, rep(list(0L), length(categorical)))
  stats::setNames(codes, categorical)
}

#' Over how many places the centre points of a block are spread
#' @param places (`numeric(1)` or `NULL`) The argument `center.distribute`.
#' @param layout (`list`)
#' @noRd
read_center_places <- function(places, layout) {
  if (is.null(places)) {
    return(if (layout$randomize) min(layout$ncenter, 3) else 1)
  }
  if (check_count(places, "center.distribute") > layout$ncenter) {
    refuse_argument("center.distribute", places, "at most `ncenter`, which is ", layout$ncenter)
  }
  places
}

#' The rows of a design
#'
#' A group is what is shuffled together: a block, or one replicate of an unblocked design.
#' @param fraction (`list`) See `new_design()`.
#' @param layout (`list`) From `read_layout()`, with its seed chosen.
#' @return A list: each row's `run` (`NA` for a centre point) and `block`, and how many `repeats`
#'   of a run follow each other.
#' @noRd
lay_out_runs <- function(fraction, layout) {
  nblocks <- fraction$nlevels^length(fraction$block_words)
  copies <- if (nblocks > 1) layout$copies else 1
  within <- layout$copies_within * layout$copies / copies
  size <- fraction$nlevels^fraction$nbasic / nblocks
  check_table_size((size + layout$ncenter) * nblocks * copies * within, length(fraction$columns))
  repeats <- if (layout$repeat_only) within else 1
  groups <- rep(rep(seq_len(nblocks), each = within / repeats), copies)
  runs <- `dim<-`(cpp_runs_by_block(fraction), c(size, nblocks))
  if (isTRUE(layout$reversed)) runs[] <- rev(runs)
  if (length(groups) > nblocks) runs <- runs[, groups, drop = FALSE]
  if (!is.null(layout$seed)) runs[] <- runs[cpp_shuffle(rep(size, ncol(runs)), layout$seed, 0L)]
  if (layout$ncenter > 0) runs <- runs[rows_with_centre(size, layout), , drop = FALSE]
  runs <- rep(runs, each = repeats)
  block <- rep(seq_len(nblocks * copies), each = length(runs) / nblocks / copies)
  list(run = runs, block = block, repeats = repeats)
}

#' The positions 1 to `size`, with `NA` for centre points at the end, the start and between
#' @param size (`integer(1)`) The runs of one group.
#' @param layout (`list`)
#' @noRd
rows_with_centre <- function(size, layout) {
  after <- round(seq(size, 0, length.out = layout$center_places))
  position <- c(seq_len(size), rep_len(after, layout$ncenter) + 0.5)
  c(seq_len(size), rep(NA, layout$ncenter))[order(position)]
}

#' The design that runs a fraction
#' @param fraction (`list`) See `new_design()`.
#' @param levels (`list`) Each factor's levels, by name.
#' @param layout (`list`) From `read_layout()`.
#' @param ... (any) Further fields of the plan.
#' @noRd
fraction_design <- function(fraction, levels, layout, ...) {
  layout$seed <- choose_seed(layout$seed, layout$randomize)
  plots <- if (!is.null(layout$whole_plot)) {
    list(words = fraction$block_words, factors = which(layout$whole_plot))
  }
  rows <- if (is.null(plots)) lay_out_runs(fraction, layout) else lay_out_plots(fraction, layout)
  if (!is.null(plots)) fraction$block_words <- integer()
  blocks <- block_column(rows$block, layout$block_name, names(levels))
  columns <- if (layout$ncenter == 0) {
    cpp_factor_columns(fraction, rows$run, factor_templates(levels))
  } else {
    runs <- replace(rows$run, is.na(rows$run), 0L)
    codes <- cpp_factor_columns(fraction, runs, rep(list(0L), length(levels)))
    centred_columns(codes, rows, levels, layout)
  }
  new_design(
    columns, levels,
    blocks = blocks,
    replicates = if (!is.null(rows$replicate)) replicate_column(rows$replicate, names(levels)),
    kind = "fraction", fraction = fraction, seed = layout$seed, ncenter = sum(is.na(rows$run)),
    repeats = rows$repeats, whole_plots = plots, alias_order = layout$alias_order, ...
  )
}

#' Factor columns with centre points: numbers in real units, and categories in turn
#' @param codes (`list`) By factor, each row's level number; any for a centre point.
#' @inheritParams fraction_design
#' @param rows (`list`) From `lay_out_runs()`.
#' @noRd
centred_columns <- function(codes, rows, levels, layout) {
  centre <- is.na(rows$run)
  turns <- rep_len(seq_len(max(lengths(layout$categories), 1)), sum(centre) / rows$repeats)
  if (!is.null(layout$seed) && max(turns) > 1) {
    turns <- turns[cpp_shuffle(rep(max(turns), length(turns) / max(turns)), layout$seed, 3L)]
  }
  Map(function(codes, own, name) {
    categories <- layout$categories[[name]]
    if (is.null(categories)) {
      return(replace(as.double(own)[codes], centre, midpoint(own)))
    }
    codes[centre] <- rep(categories[turns], each = rows$repeats)
    coded_factor(codes, factor_template(level_labels(own)))
  }, codes, levels, names(levels))
}
