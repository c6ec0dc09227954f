# What was planned, as far as the recorded settings show it: levels, centre points, axial points.

# Settings belong to one level if they span at most this share of the gap to the next level.
tight_group <- 0.3

#' How many of some runs may be lost or botched before the rest no longer show a plan
#' @param nruns (`integer(1)`)
#' @noRd
most_strays <- function(nruns) max(1, nruns %/% 8)

#' The levels that recorded numbers were meant to have; `NULL` if they gather around none
#'
#' Settings as measured lie in tight groups, and a botched one lies near a group or alone.
#' @param values (`numeric`) By run.
#' @noRd
planned_levels <- function(values) {
  distinct <- sort(unique(values))
  counts <- tabulate(match(values, distinct))
  if (length(distinct) <= 2 || min(counts) > max(1, max(counts) / 4)) {
    return(distinct)
  }
  group <- evenest_groups(distinct, counts)
  sizes <- rowsum(counts, group)[, 1]
  levels <- vapply(split(values, group[match(values, distinct)]), typical_value, 0)
  # A few runs right between two levels were put there on purpose.
  midway <- length(levels) == 3 & abs(levels - mean(range(levels))) < 0.03 * diff(range(levels))
  kept <- sizes > max(1, max(sizes) / 4) | (midway & sizes > 1)
  if (sum(kept) >= 2 && sum(sizes[!kept]) <= most_strays(length(values))) unname(levels[kept])
}

#' Of the ways to cut values at their widest gaps into tight groups, the one with evenest sizes
#' @param distinct (`numeric`) Ascending.
#' @param counts (`integer`) Their runs.
#' @noRd
evenest_groups <- function(distinct, counts) {
  gaps <- diff(distinct)
  widest <- order(-gaps)
  groupings <- lapply(rev(seq_len(min(length(gaps), 16))), function(cuts) {
    group <- cumsum(c(TRUE, seq_along(gaps) %in% widest[seq_len(cuts)]))
    widths <- distinct[!duplicated(group, fromLast = TRUE)] - distinct[!duplicated(group)]
    if (max(widths) <= tight_group * gaps[widest[cuts]]) group
  })
  groupings <- c(list(seq_along(distinct)), Filter(length, groupings))
  evenness <- vapply(groupings, function(group) {
    sizes <- rowsum(counts, group)
    # Lone runs are strays, which must not decide between groupings of the others.
    if (sum(sizes > 1) < 2) 0 else min(sizes[sizes > 1]) / max(sizes) * mean(sizes > 1)
  }, 0)
  groupings[[which.max(evenness)]]
}

#' The value that most runs have, or else the middle one
#' @param values (`numeric`)
#' @noRd
typical_value <- function(values) {
  counts <- tabulate(match(values, values))
  if (2 * max(counts) > length(values)) values[which.max(counts)] else stats::median(values)
}

#' The position of the level that is nearest to each value
#' @param values,levels (`numeric`)
#' @noRd
nearest_level <- function(values, levels) {
  sorted <- sort(levels)
  order(levels)[findInterval(values, (sorted[-1] + sorted[-length(sorted)]) / 2) + 1L]
}

#' The pattern that quantitative factors were set in
#' @param scores (`list`) By factor, each run's number; `NULL` for categories.
#' @return A list: by factor its planned `levels` (`NULL` if it has none) and its `centre` (`NA` if
#'   it has none); the rows that are `central` or `axial`; `alpha`, if any are axial; and which
#'   factors are set on `edges`.
#' @noRd
planned_layout <- function(scores) {
  levels <- lapply(scores, function(own) if (!is.null(own)) planned_levels(own))
  varied <- which(vapply(scores, function(own) length(unique(own)) > 2, NA))
  layout <- list(levels = levels, centre = rep(NA_real_, length(scores)))
  if (length(varied) == 0) {
    return(layout)
  }
  central <- edge_centres(scores[varied])
  if (length(central) > 0) {
    layout$levels[varied] <- lapply(scores[varied], range)
    layout$centre[varied] <- vapply(scores[varied], `[`, 0, central[1])
    return(c(layout, list(central = central, edges = varied)))
  }
  points <- axial_pattern(scores[varied]) %or% centre_pattern(scores[varied], levels[varied])
  if (is.null(points)) {
    return(layout)
  }
  moved <- varied[points$factors]
  cube <- setdiff(seq_along(scores[[moved[1]]]), c(points$central, points$axial))
  ends <- lapply(scores[moved], function(own) planned_levels(own[cube]))
  if (any(lengths(ends) != 2)) {
    return(layout)
  }
  layout$levels[moved] <- ends
  layout$centre[moved] <- points$centre
  alpha <- if (length(points$axial) > 0) {
    distances <- Map(function(own, two) abs(coded_units(own, two)), scores[moved], ends)
    signif(stats::median(do.call(pmax, unname(distances))[points$axial]), 6)
  }
  c(layout, list(central = points$central, axial = points$axial, alpha = alpha))
}

#' Numbers on the scale that has two ends at -1 and 1
#' @param values (`numeric`)
#' @param ends (`numeric(2)`)
#' @noRd
coded_units <- function(values, ends) (values - mean(ends)) / diff(ends) * 2

#' The points of a composite design: each run is off centre in all factors, in one or in none
#' @param scores (`list`) Of the factors that have more than two values.
#' @noRd
axial_pattern <- function(scores) {
  centre <- vapply(scores, stats::median, 0)
  away <- do.call(cbind, Map(function(own, middle) {
    distance <- abs(own - middle)
    distance > 0.2 * stats::median(distance[distance > 0.02 * max(distance)])
  }, scores, centre))
  moved <- rowSums(away)
  corner <- moved == ncol(away)
  composite <- ncol(away) > 1 && sum(corner) > 2 && sum(moved > 1 & !corner) <= 1 &&
    all(colSums(away[moved == 1, , drop = FALSE]) > 0)
  # Two factors on the faces are a 3^2, unless the centre is run more often than a corner.
  square <- ncol(away) == 2 && all(lengths(lapply(scores, planned_levels)) == 3) &&
    sum(moved == 0) <= ceiling(sum(corner) / 4) && all(lengths(lapply(scores, unique)) < 5)
  if (composite && !square) {
    list(
      factors = seq_along(scores), centre = centre, central = which(moved == 0),
      axial = which(moved == 1)
    )
  }
}

#' The centre runs of a design of Box and Behnken's or a definitive screening design, else `NULL`
#'
#' In those, every other run has equally many factors at their middle, and some at their ends.
#' @param scores (`list`)
#' @noRd
edge_centres <- function(scores) {
  if (length(scores) < 3 || any(lengths(lapply(scores, unique)) != 3)) {
    return(NULL)
  }
  moved <- Reduce(`+`, lapply(scores, function(own) own %in% range(own)))
  counts <- unique(moved[moved > 0])
  if (length(counts) == 1 && counts %in% 2:(length(scores) - 1)) which(moved == 0)
}

#' The runs that lie between the ends in most factors, which need not be half way
#' @param scores (`list`)
#' @param levels (`list`) From `planned_levels()`.
#' @noRd
centre_pattern <- function(scores, levels) {
  inner <- do.call(cbind, Map(function(own, planned) {
    abs(coded_units(own, range(planned %or% own))) < 0.72
  }, scores, levels))
  most <- max(rowSums(inner))
  central <- which(rowSums(inner) == most)
  factors <- which(colSums(inner[central, , drop = FALSE]) == length(central))
  # In one factor alone, centre points differ from a third level only by being few.
  few <- length(central) > 1 && 5 * length(central) <= nrow(inner)
  if (length(factors) == most && (most > 1 || (most == 1 && few))) {
    centre <- vapply(scores[factors], function(own) typical_value(own[central]), 0)
    list(factors = factors, centre = centre, central = central)
  }
}
