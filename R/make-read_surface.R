# The factors, model and region of a design for a model, from the arguments that state them.

# Each category takes a parameter, and pricing all of them at once takes their cube.
most_categories <- 64

#' Each factor's range, settings or words, by name; numbers ascend
#' @param factor.names (any)
#' @param allowed,mixture (any) The arguments. They give the factors that have no levels theirs.
#' @noRd
read_ranges <- function(factor.names, allowed, mixture) {
  if (is.data.frame(allowed)) factor.names <- factor.names %or% names(allowed)
  count <- stated_nfactors(NULL, factor.names) %or% refuse(
    "input", "`factor.names` is missing. Give each factor its range, settings or categories, as ",
    "in list(Temp = c(150, 200), Layers = 1:4, Metal = c(\"steel\", \"zinc\"))."
  )
  names <- read_names(factor.names, count)
  given <- if (is.list(factor.names)) as.list(factor.names) else vector("list", count)
  if (isTRUE(mixture)) mixture <- names
  if (is.numeric(mixture)) mixture <- names[seq_len(count) %in% mixture]
  levels <- Map(function(own, stated, name) {
    checked_range(if (stated) own else unstated_range(name, allowed, mixture), name)
  }, given, has_levels(given), names)
  stats::setNames(levels, names)
}

#' One factor's words, or its ascending numbers without the fuzz of their computation
#' @param levels (any)
#' @param name (`character(1)`)
#' @noRd
checked_range <- function(levels, name) {
  if (!is.atomic(levels) || length(levels) < 2 ||
        any(is.na(levels), is.infinite(levels), duplicated(level_labels(levels)))) {
    refuse_argument(
      paste0("factor.names$", name), levels, "a range of two different numbers, more numbers for ",
      "its only settings, or words for its categories; none NA or twice"
    )
  }
  if (is.object(levels) || !is.numeric(levels)) {
    check_dial_count(length(levels), name, most = most_categories)
    return(as.character(levels))
  }
  check_dial_count(length(levels), name)
  levels <- without_fuzz(sort(as.double(levels)), max(abs(levels)))
  if (anyDuplicated(levels)) {
    refuse(
      "input", "The settings in `factor.names$", name, "` agree in ", setting_digits, " digits. ",
      "Give them as distances from a base."
    )
  }
  levels
}

#' The levels of a factor that is only named
#' @param name (`character(1)`)
#' @param allowed,mixture (any) The arguments.
#' @noRd
unstated_range <- function(name, allowed, mixture) {
  column <- if (is.data.frame(allowed)) allowed[[name]]
  if (is.null(column) || !is.atomic(column) || all(is.na(column))) {
    return(if (is.character(mixture) && name %in% mixture) 0:1 else c(-1, 1))
  }
  if (is.numeric(column)) range(column, na.rm = TRUE) else level_labels(observed_levels(column))
}

#' Refuse a factor with too many settings
#' @param count,most (`numeric(1)`)
#' @param name (`character(1)`) The factor.
#' @param remedy (`character(1)`)
#' @noRd
check_dial_count <- function(count, name, most = most_settings, remedy = "Give fewer.") {
  if (count > most) {
    refuse(
      "limit", name, " has ", whole(count), " settings; the limit is ", whole(most), ". ", remedy
    )
  }
}

#' The argument `mixture`, as a plan has it
#' @param mixture (any)
#' @param levels (`list`) From `read_ranges()`.
#' @noRd
read_mixture <- function(mixture, levels) {
  if (is.null(mixture) || isFALSE(mixture)) {
    return(NULL)
  }
  parts <- if (isTRUE(mixture)) seq_along(levels) else mixture
  if (is.character(parts)) parts <- factor_positions(parts, names(levels), "mixture")
  known <- all_whole(parts) && all(parts %in% seq_along(levels), !duplicated(parts))
  if (!known || length(parts) < 2) {
    refuse_argument("mixture", mixture, "the names of two or more different factors")
  }
  Map(check_bounds, levels[parts], names(levels)[parts])
  list(factors = sort(as.integer(parts)), total = if (max(unlist(levels[parts])) > 1) 100 else 1)
}

#' Refuse levels that are no bounds of a mixture's part
#' @param levels (`numeric` or `character`)
#' @param name (`character(1)`)
#' @noRd
check_bounds <- function(levels, name) {
  if (!is.numeric(levels) || any(length(levels) != 2, levels < 0, levels > 100)) {
    refuse_argument(
      paste0("factor.names$", name), levels, "its two bounds in the `mixture`, from 0 to 1 or to ",
      "100 (`step` says which settings lie between)"
    )
  }
}

#' A surface whose region and model have been checked against each other
#' @param levels (`list`) Each factor's range, settings or words, by name.
#' @param powers (`matrix`) From `read_powers()`.
#' @param mixture (`list` or `NULL`) From `read_mixture()`.
#' @param region (`list`) From `read_allowed()`.
#' @param step (`numeric`) By factor; `NA` where it is left open.
#' @noRd
new_surface <- function(levels, powers, mixture, region, step) {
  types <- factor_types(levels)
  types[types == "numeric" & !vapply(levels, is.numeric, NA)] <- "nominal"
  surface <- list(
    factors = names(levels), levels = unname(levels), types = types, model = powers,
    mixture = mixture, region = c(list(step = step), region)
  )
  # A default step only keeps the plan simple; the user's also binds best_settings().
  given <- which(!is.na(step))
  surface$region$given_steps <- union(given, if (any(given %in% mixture$factors)) mixture$factors)
  check_term_count(model_size(surface))
  surface <- if (is.null(region$candidates)) with_steps(surface) else with_candidates(surface)
  check_support(surface)
  surface
}

#' The argument `step`, by factor; `NA` where it is left open
#' @param step (any)
#' @param levels (`list`) From `read_ranges()`.
#' @noRd
read_step <- function(step, levels) {
  steps <- rep(NA_real_, length(levels))
  ranged <- vapply(levels, function(own) is.numeric(own) && length(own) == 2, NA)
  given <- if (is.list(step) && all(lengths(step) == 1)) unlist(step) else step
  if (is.null(step)) {
    return(steps)
  }
  named <- !is.null(names(given)) && !anyDuplicated(names(given))
  if (!is.numeric(given) || !all(is.finite(given) & given > 0) || !(named || length(given) == 1)) {
    refuse_argument("step", step, "positive numbers by factor, such as c(Temp = 5), or one for all")
  }
  at <- if (named) factor_positions(names(given), names(levels), "step") else which(ranged)
  if (!all(ranged[at])) {
    refuse(
      "input", "`step` names ", names(levels)[at[!ranged[at]][1]], ", whose settings are listed. ",
      "Leave it out, or give that factor a range of two numbers."
    )
  }
  replace(steps, at, given)
}

#' The surface with a step for each range, and ranges that end on a step
#' @param surface (`list`)
#' @noRd
with_steps <- function(surface) {
  before <- surface$levels
  if (!is.null(surface$mixture)) surface <- with_mixture_step(surface)
  ranged <- vapply(before, function(own) is.numeric(own) && length(own) == 2, NA)
  for (f in which(ranged)) {
    ends <- surface$levels[[f]]
    step <- surface$region$step[f]
    if (is.na(step)) {
      surface$region$step[f] <- usual_step(ends)
      next
    }
    count <- floor(diff(ends) / step + 1e-7)
    if (count < 1) {
      refuse(
        "input", "`step` is ", step, " for ", surface$factors[f], ", which leaves no two settings ",
        "from ", before[[f]][1], " to ", before[[f]][2], ". Give a finer one."
      )
    }
    check_dial_count(count + 1, surface$factors[f], remedy = "Give a coarser `step`.")
    if (!is_multiple(diff(ends), step)) {
      surface$levels[[f]][2] <- without_fuzz(ends[1] + count * step, max(abs(ends)))
    }
  }
  cut <- which(!mapply(identical, before, surface$levels))
  ranges <- vapply(surface$levels[cut], function(own) paste(signif(own, 7), collapse = " to "), "")
  if (length(cut) > 0) {
    note("In whole steps, ", in_words(paste(surface$factors[cut], "runs from", ranges)), ".")
  }
  surface
}

#' The surface with one step for all parts of its mixture, and their bounds on that step
#' @param surface (`list`)
#' @noRd
with_mixture_step <- function(surface) {
  parts <- surface$mixture$factors
  total <- surface$mixture$total
  bounds <- vapply(surface$levels[parts], range, numeric(2))
  check_blendable(bounds, total, "")
  step <- unique(stats::na.omit(surface$region$step[parts]))
  if (length(step) == 0) step <- usual_mixture_step(bounds, total)
  if (length(step) > 1 || !is_multiple(total, step)) {
    refuse_argument("step", step, "one number for the whole `mixture`, which divides ", total)
  }
  inner <- step * rbind(ceiling(bounds[1, ] / step - 1e-7), floor(bounds[2, ] / step + 1e-7))
  bounds <- ifelse(is_multiple(bounds, step), bounds, without_fuzz(inner, total))
  check_blendable(bounds, total, paste(" in steps of", step))
  surface$levels[parts] <- matrix_columns(bounds)
  surface$region$step[parts] <- step
  surface
}

#' Refuse bounds that leave a mixture no room
#' @param bounds (`matrix`) The low and the high one, in a column for each part.
#' @param total (`numeric(1)`)
#' @param how (`character(1)`) For the message.
#' @noRd
check_blendable <- function(bounds, total, how) {
  sums <- rowSums(bounds)
  if (sums[1] > total * (1 - 1e-9) || sums[2] < total * (1 + 1e-9)) {
    refuse(
      "input", "The parts of the `mixture` must add up to ", total, " in more than one way, but",
      how, " their lower bounds add up to ", sums[1], " and their upper bounds to ", sums[2],
      ". Widen them in `factor.names`, as shares of 1 or of 100."
    )
  }
}
