# Which way each factor runs, so that the sign of an effect can be read.

#' "200 to 230": the change whose effect is estimated
#' @param levels (atomic) As planned.
#' @param type (`character(1)`)
#' @noRd
factor_direction <- function(levels, type) {
  numbers <- if (type == "numeric" && length(levels) > 2) level_numbers(levels)
  unsorted <- !is.null(numbers) && is.unsorted(numbers) && is.unsorted(-numbers)
  ends <- if (unsorted) c(which.min(numbers), which.max(numbers)) else c(1, length(levels))
  if (is.numeric(levels)) levels <- signif(levels, 7)
  paste(level_labels(levels[ends]), collapse = " to ")
}

#' The same for all factors of a plan
#' @noRd
factor_directions <- function(plan) unlist(Map(factor_direction, plan$levels, plan$types))
