# A region near some point, as smooth borders along which a search can slide. A rule may have
# alternatives and kinks; near a point, one alternative and one side of each kink is enough.

# A border that itself is not allowed, as in A < 5, is missed by this share of the ranges. Any other
# is missed by the second, so that rounding cannot cross it.
border_insets <- c(strict = 1e-6, closed = 1e-10)

#' A border
#' @param gap (`function`) Of settings: positive on the allowed side.
#' @param kind (`character(1)`) One of `border_insets`, or `"equal"` if the gap must be zero.
#' @noRd
new_border <- function(gap, kind = "closed") list(list(gap = gap, kind = kind))

#' The borders of a region near a point
#' @param region (`list`) From `studied_region()`.
#' @param point (`numeric`)
#' @noRd
region_borders <- function(region, point) {
  scores <- function(settings, which) {
    ends <- lapply(region$factors[which], `[[`, "ends")
    do.call(cbind, Map(coded_units, settings[which], ends))
  }
  here <- region_settings(region, rbind(point))
  c(
    if (any(region$shares)) {
      new_border(function(settings) rowSums(scores(settings, region$shares)) - 1, "equal")
    },
    if (any(region$round)) {
      new_border(function(settings) region$radius^2 - rowSums(scores(settings, region$round)^2))
    },
    if (!is.null(region$rule)) {
      fold_rule(region$rule, function(...) rule_piece(..., here = here))$yes$borders
    }
  )
}

#' One step of a rule near some settings
#' @param step (`character(1)`)
#' @param value (atomic) The step's.
#' @param operands (`list`) From this function.
#' @param here (`data.frame`) One row.
#' @return A function that gives its value `at` any settings; the `kinks` within which that is
#'   smooth; and the `borders` within which it is true (`yes`) or false (`no`), each with the `room`
#'   that is left to them here.
#' @noRd
rule_piece <- function(step, value, operands, here) {
  force(value)
  at <- function(settings) {
    apply_step(step, value, lapply(operands, function(own) own$at(settings)), settings)
  }
  piece <- list(at = at, kinks = unlist(lapply(operands, `[[`, "kinks"), recursive = FALSE))
  holds <- isTRUE(as.logical(at(here))[1])
  piece[c("yes", "no")] <- lapply(c(holds, !holds), function(so) list(room = if (so) Inf else -Inf))
  with_sides(with_smooth_side(piece, step, operands, here), step, operands, here)
}

#' A piece of a rule with a kink, reduced to the side of it that some settings are on
#' @param piece (`list`) From `rule_piece()`.
#' @param step (`character(1)`)
#' @param operands (`list`)
#' @param here (`data.frame`)
#' @noRd
with_smooth_side <- function(piece, step, operands, here) {
  at <- lapply(operands, `[[`, "at")
  if (step == "abs") at <- c(at, function(settings) -operands[[1]]$at(settings))
  if (step %in% c("abs", "pmax", "pmin")) {
    sign <- if (step == "pmin") -1 else 1
    if (isTRUE(sign * (at[[1]](here) - at[[2]](here)) < 0)) at <- rev(at)
    piece$at <- at[[1]]
    piece$kinks <- c(piece$kinks, new_border(function(x) sign * (at[[1]](x) - at[[2]](x))))
  } else if (step == "ifelse") {
    holds <- isTRUE(as.logical(at[[1]](here)))
    piece$at <- at[[3 - holds]]
    test <- operands[[1]][[if (holds) "yes" else "no"]]
    piece$kinks <- c(operands[[3 - holds]]$kinks, test$borders)
  }
  piece
}

#' A piece of a rule with its `yes` and `no`, if it compares numbers or joins truths
#' @param piece (`list`) From `rule_piece()`.
#' @param step (`character(1)`)
#' @param operands (`list`)
#' @param here (`data.frame`)
#' @noRd
with_sides <- function(piece, step, operands, here) {
  both <- function(a, b) list(room = min(a$room, b$room), borders = c(a$borders, b$borders))
  either <- function(a, b) if (a$room >= b$room) a else b
  choice <- function(test, yes, no) either(both(test$yes, yes), both(test$no, no))
  a <- operands[1][[1]]
  b <- operands[2][[1]]
  other <- operands[3][[1]]
  sides <- switch(step,
    `!` = list(a$no, a$yes),
    `&` = list(both(a$yes, b$yes), either(a$no, b$no)),
    `|` = list(either(a$yes, b$yes), both(a$no, b$no)),
    xor = list(choice(a, b$no, b$yes), choice(a, b$yes, b$no)),
    ifelse = list(choice(a, b$yes, other$yes), choice(a, b$no, other$no)),
    if (step %in% names(rule_comparisons) && !is.character(a$at(here))) {
      comparison_sides(step, a$at, b$at, piece$kinks, here)
    }
  )
  if (is.null(sides)) piece else replace(piece, c("yes", "no"), sides)
}

#' Where a comparison of numbers is true, and where it is false
#' @param step (`character(1)`)
#' @param left,right (`function`) Of settings.
#' @param kinks (`list`) The borders within which those are smooth.
#' @param here (`data.frame`)
#' @noRd
comparison_sides <- function(step, left, right, kinks, here) {
  nearest <- if (step == "%in%") right(here)[which.min(abs(right(here) - left(here)))]
  above <- function(settings) left(settings) - nearest %or% right(settings)
  below <- function(settings) -above(settings)
  side <- function(gap, kind) {
    room <- if (kind == "equal") -abs(gap(here)) else gap(here)
    list(room = if (isTRUE(!is.na(room))) room else -Inf, borders = c(kinks, new_border(gap, kind)))
  }
  apart <- list(room = if (isTRUE(above(here) == 0)) -Inf else Inf)
  switch(step,
    `<` = list(side(below, "strict"), side(above, "closed")),
    `<=` = list(side(below, "closed"), side(above, "strict")),
    `>` = list(side(above, "strict"), side(below, "closed")),
    `>=` = list(side(above, "closed"), side(below, "strict")),
    `!=` = list(apart, side(above, "equal")),
    list(side(above, "equal"), apart)
  )
}
