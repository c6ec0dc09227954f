# Centre points: how many there are, where they stand, and at which categories.

#' The layout with its centre points' `categories` and `center_places`, and their number in a group
#' @param layout,levels (`list`) As in `read_layout()`.
#' @param args (`environment`)
#' @param held (`integer`) The whole-plot factors, which keep their setting in a centre point.
#' @noRd
with_centre_points <- function(layout, args, levels, held) {
  varying <- levels[!seq_along(levels) %in% held]
  if (!any(have_midpoints(varying))) {
    refuse(
      "input", "`ncenter` needs a factor with two numeric levels",
      if (length(held) > 0) " that varies within whole plots", ", to find a midpoint. Change ",
      "`factor.names`, or leave `ncenter` out."
    )
  }
  layout$held <- names(levels)[held]
  layout$categories <- centre_categories(lengths(varying)[!have_midpoints(varying)])
  layout$ncenter <- layout$ncenter * max(lengths(layout$categories), 1)
  places <- args$center.distribute
  if (!is.null(places) && check_count(places, "center.distribute") > layout$ncenter) {
    refuse_argument(
      "center.distribute", places, "at most the ", layout$ncenter,
      " centre points that `ncenter` gives"
    )
  }
  layout$center_places <- places %or% if (layout$randomize) min(layout$ncenter, 3) else 1
  layout
}

#' Which factors have two numeric levels, and so a midpoint?
#' @param levels (`list`) Each factor's levels, by name.
#' @noRd
have_midpoints <- function(levels) {
  vapply(levels, function(own) is.numeric(own) && length(own) == 2, NA)
}

#' The levels of the factors without a midpoint at which a set of centre points is run
#'
#' The factors of two levels take the fewest combinations in which each two are evenly crossed, as
#' Hadamard columns are. Those are crossed with all combinations of the other factors.
#' @param nlevels (`integer`) By such factor, with its name.
#' @return By factor, its level number in each combination.
#' @noRd
centre_categories <- function(nlevels) {
  pairs <- which(nlevels == 2)
  nbasic <- as.integer(ceiling(log2(length(pairs) + 1)))
  check_table_size(2^nbasic * prod(nlevels[nlevels > 2]), length(nlevels))
  grid <- expand.grid(c(list(seq_len(2^nbasic) - 1L), lapply(nlevels[nlevels > 2], seq_len)))
  fraction <- list(
    nlevels = 2L, nbasic = nbasic, columns = seq_along(pairs), offsets = integer(length(pairs))
  )
  codes <- if (length(pairs) > 0) fraction_codes(fraction, grid[[1]])
  stats::setNames(c(codes, grid[-1]), names(nlevels)[order(nlevels > 2)])
}

#' Runs with centre points at the end, the start and between, in each stretch of them
#' @param runs (`integer`) Stretch by stretch.
#' @param sizes (`numeric`) Of the stretches.
#' @param layout (`list`)
#' @return Each row's run, which for a centre point is any of its stretch; and which are those.
#' @noRd
among_centre_points <- function(runs, sizes, layout) {
  kinds <- unique(sizes)
  places <- unlist(lapply(kinds, function(size) {
    after <- rep_len(round(seq(size, 0, length.out = layout$center_places)), layout$ncenter)
    c(seq_len(size), numeric(layout$ncenter))[order(c(seq_len(size), after + 0.5))]
  })[match(sizes, kinds)])
  list(runs[rep(cumsum(sizes) - sizes, sizes + layout$ncenter) + pmax(places, 1)], places == 0)
}

#' Factor columns with centre points: numbers in real units, and categories in turn
#' @param codes (`list`) By factor, each row's level number.
#' @param rows (`list`) From `lay_out_rows()`.
#' @param levels,layout (`list`) As for `lay_out()`.
#' @noRd
centred_columns <- function(codes, rows, levels, layout) {
  turns <- rep_len(seq_len(max(lengths(layout$categories), 1)), sum(rows$centre) / rows$repeats)
  if (!is.null(layout$seed) && max(turns) > 1) {
    turns <- turns[cpp_shuffle(rep(max(turns), length(turns) / max(turns)), layout$seed, 3L)]
  }
  Map(function(codes, own, name) {
    categories <- layout$categories[[name]]
    if (is.null(categories) && !name %in% layout$held) {
      return(replace(as.double(own)[codes], rows$centre, midpoint(own)))
    }
    if (!is.null(categories)) codes[rows$centre] <- rep(categories[turns], each = rows$repeats)
    coded_factor(codes, factor_template(level_labels(own)))
  }, codes, levels, names(levels))
}
