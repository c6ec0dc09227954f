# The settings that a person can dial.
#
# A "surface" is the part of a plan that a design for a model is searched and judged by: `factors`,
# `levels`, `types`, `model`, `mixture`, `region` and `ratio`. Such a plan serves as one.

# A range has about so many intervals by default; finer ones gain next to nothing.
usual_intervals <- 20

# The search numbers a factor's settings in 16 bits, and prices all of them at once.
most_settings <- 20001

#' Each factor's settings in real units, ascending, or its words; by name
#' @param surface (`list`)
#' @noRd
dial_settings <- function(surface) {
  steps <- surface$region$step %or% NA
  dials <- Map(function(levels, step, listed) {
    if (!is.numeric(levels)) {
      return(level_labels(levels))
    }
    ranged <- is.null(listed) && !is.na(step)
    if (ranged) stepped(range(levels), step) else sort(unique(listed %or% levels))
  }, surface$levels, steps, surface$region$candidates %or% list(NULL))
  stats::setNames(dials, surface$factors)
}

#' A range in steps from its low end; where those miss the high end, the ends and round numbers
#' @param ends (`numeric(2)`)
#' @param step (`numeric(1)`)
#' @noRd
stepped <- function(ends, step) {
  inner <- if (is_multiple(diff(ends), step)) {
    ends[1] + step * seq_len(round(diff(ends) / step) - 1)
  } else {
    step * seq(ceiling(ends[1] / step + 0.25), floor(ends[2] / step - 0.25))
  }
  unique(c(ends[1], without_fuzz(inner, max(abs(ends))), ends[2]))
}

#' Is each number a whole number of steps, but for rounding?
#' @param numbers,step (`numeric`)
#' @noRd
is_multiple <- function(numbers, step) abs(numbers / step - round(numbers / step)) < 1e-7

#' Round numbers, falling from the largest that is not above `most` over three decades
#' @param most (`numeric(1)`)
#' @noRd
round_steps <- function(most) {
  steps <- as.numeric(outer(c("5e", "2.5e", "2e", "1e"), floor(log10(most)) + 1:-3, paste0))
  utils::head(steps[steps <= most * (1 + 1e-9)], 12)
}

#' The default step of a range: a round number that, if one can, reaches both ends and the middle
#' @param ends (`numeric(2)`)
#' @noRd
usual_step <- function(ends) {
  steps <- round_steps(2 * diff(ends) / usual_intervals)
  steps <- steps[diff(ends) / steps < 2.5 * usual_intervals]
  misses <- function(share) !is_multiple(diff(ends) * share, steps)
  steps[which.min(abs(log(diff(ends) / steps / usual_intervals)) + 2 * misses(1) + misses(0.5))]
}

#' The default step of a mixture's parts, which if one can reaches all their bounds
#' @param bounds (`matrix`) The low and the high one, in a column for each part.
#' @param total (`numeric(1)`)
#' @noRd
usual_mixture_step <- function(bounds, total) {
  room <- min(total - sum(bounds[1, ]), sum(bounds[2, ]) - total)
  widths <- bounds[2, ] - bounds[1, ]
  steps <- round_steps(min(room, 2 * widths) / usual_intervals)
  steps <- c(steps[max(widths) / steps < most_settings], steps[1])
  reaches <- function(numbers) Find(function(step) all(is_multiple(numbers, step)), steps)
  reaches(c(total, bounds)) %or% reaches(total) %or% (total / ceiling(total / steps[1]))
}

#' Settings as a model's numbers: a range from -1 to 1, a mixture's parts of 1, a category's number
#' @param surface (`list`)
#' @param settings (`list`) Columns in real units, in the order of the factors.
#' @noRd
coded_settings <- function(surface, settings) {
  coded <- Map(function(column, levels) {
    if (is.numeric(levels)) {
      coded_units(column_numbers(column), range(levels))
    } else {
      match(as.character(column), level_labels(levels))
    }
  }, settings, surface$levels)
  parts <- surface$mixture$factors
  floors <- mixture_floors(surface)
  for (i in seq_along(parts)) {
    coded[[parts[i]]] <- (settings[[parts[i]]] - floors[i]) / (surface$mixture$total - sum(floors))
  }
  coded
}

#' What a mixture's parts are counted from
#'
#' From their lower bounds (pseudocomponents), a narrow region keeps its digits. But that is the
#' same model only if it has, with each term, those of one part less.
#' @param surface (`list`)
#' @noRd
mixture_floors <- function(surface) {
  parts <- surface$mixture$factors
  powers <- surface$model
  lowered <- lapply(parts, function(part) {
    powers[, powers[part, ] > 0, drop = FALSE] - (seq_len(nrow(powers)) == part)
  })
  closed <- length(parts) > 0 && all(vapply(lowered, function(terms) {
    all(has_terms(powers, terms) | are_blended(powers, terms, parts))
  }, NA))
  closed * vapply(surface$levels[parts], min, 0)
}

#' The settings that the core's setting numbers stand for: numbers, and R factors for categories
#' @param codes (`matrix`) With a column for each factor.
#' @param dials (`list`) From `dial_settings()`.
#' @noRd
dialled <- function(codes, dials) {
  Map(function(own, f) setting_column(own, codes[, f]), dials, seq_along(dials))
}
