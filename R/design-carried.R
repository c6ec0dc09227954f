# A design's model, region and mixture outlive new strata, and runs that are cut out or corrected.

surface_fields <- c("model", "region", "mixture", "ratio")

# A setting further than this beyond its range, in coded units, suggests that the units were
# changed.
most_overreach <- 0.5

#' What a plan for a model says of its factors, whatever its runs; `NULL` for any other plan
#' @noRd
carried_surface <- function(plan) {
  if (!is.null(plan$model) || !is.null(plan$mixture)) {
    plan[intersect(c("factors", "levels", "types", surface_fields), names(plan))]
  }
}

#' Are a table's columns still those factors, with the same words and about the same ranges?
#' @param surface (`list` or `NULL`) From `carried_surface()`.
#' @param frame (`data.frame`)
#' @param given (`list`) As for `as_design()`.
#' @noRd
suits_surface <- function(surface, frame, given) {
  suits <- function(column, levels, type) {
    if (type != "numeric") {
      return(is_complete(column) && setequal(as.character(column), level_labels(levels)))
    }
    is.numeric(column) && is_complete(column) &&
      all(abs(coded_units(column, range(level_numbers(levels)))) <= 1 + most_overreach)
  }
  factors <- surface$factors
  same_roles <- all(
    length(factors) > 0, factors %in% names(frame), !c(given$blocks, given$response) %in% factors,
    setequal(given$factors %or% factors, factors),
    setequal(given$mixture %or% share_names(surface), share_names(surface))
  )
  same_roles && all(mapply(suits, unclass(frame)[factors], surface$levels, surface$types))
}

#' The fields of `new_design()` for a table's factors, as an earlier design described them
#' @param surface (`list`) From `carried_surface()`.
#' @param frame (`data.frame`)
#' @noRd
carried_fields <- function(surface, frame) {
  settings <- Map(function(column, levels, type) {
    labels <- level_labels(levels)
    if (type == "numeric") column else setting_column(labels, match(as.character(column), labels))
  }, unclass(frame)[surface$factors], surface$levels, surface$types)
  c(
    list(settings = settings, levels = named_levels(surface), ncenter = 0L),
    kind = if (is.null(surface$model)) "table" else "surface",
    surface[intersect(c("types", surface_fields), names(surface))]
  )
}

#' Whether a table keeps what its design remembered, in a sentence; `NULL` if that was nothing
#' @param surface (`list` or `NULL`) From `carried_surface()`.
#' @param kept (`logical(1)`)
#' @noRd
describe_carried <- function(surface, kept) {
  what <- in_words(intersect(c("model", "region", "mixture"), names(Filter(length, surface))))
  if (kept) {
    paste0("The runs keep the ", what, " of the design that they come from.")
  } else if (!is.null(surface$model)) {
    paste0(
      "The factors are no longer those of the design, so its ", what, " cannot be kept. Give ",
      "`model` to the analysis, and `allowed` to best_settings()."
    )
  }
}

#' A region whose factors have new names
#' @param region (`list`)
#' @param old,new (`character`) All factors.
#' @noRd
renamed_region <- function(region, old, new) {
  fetched <- region$rule$steps %in% c("number", "category")
  if (any(fetched)) {
    region$rule$values[fetched] <- new[match(unlist(region$rule$values[fetched]), old)]
  }
  if (!is.null(region$candidates)) names(region$candidates) <- new
  region
}

#' Do a plan's model, region and mixture fit its factors? A sheet's plan may hold anything.
#' @param x (`data.frame`) Its runs.
#' @return `TRUE`; else `FALSE` or an error.
#' @noRd
is_sound_surface <- function(x, plan) {
  numeric <- plan$types == "numeric"
  powers <- plan$model
  shares <- plan$mixture$factors
  fetched <- function(step) unlist(plan$region$rule$values[plan$region$rule$steps == step])
  all(
    is.null(powers) || all(
      is.matrix(powers), is.numeric(powers), nrow(powers) == length(numeric), ncol(powers) > 0,
      powers %in% 0:most_power, powers[!numeric, ] <= 1, colSums(powers) > 0
    ),
    is.null(plan$mixture) || all(
      is.numeric(shares), length(shares) > 1, !anyDuplicated(shares), shares %in% which(numeric),
      vapply(unclass(x)[share_names(plan)], is.numeric, NA), is_number(plan$mixture$total),
      is.finite(plan$mixture$total), plan$mixture$total > 0
    ),
    is.null(plan$ratio) || (is.numeric(plan$ratio) && all(plan$ratio >= 0)),
    plan$region$given_steps %in% which(numeric),
    is_region(plan$region, plan$factors), fetched("number") %in% plan$factors[numeric],
    vapply(plan$region$candidates, is.numeric, NA) == numeric
  )
}
