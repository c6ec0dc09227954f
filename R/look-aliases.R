# Which effects are clear, and what the others are aliased with.

#' Clear interactions and aliases
#'
#' `clear_2fis()` lists the two-factor interactions that are aliased with no main effect and no
#' other two-factor interaction, and are not confounded with blocks. In a regular fraction at three
#' levels an interaction has two components, `A:B` and `A:B^2`, and is clear when both are.
#' `alias_table()` has the details, by component.
#'
#' In any other design effects are partly aliased, and one is clear only if it is orthogonal to all
#' those others. `alias_table()` then gives each alias its size: the correlation of the two effects,
#' or the largest between any of their contrasts.
#'
#' @inheritParams word_lengths
#' @param order (`integer(1)`) The most factors in an effect that is listed, as a row or an alias.
#' @return `clear_2fis()`: a character vector such as `c("Temp:Time", ...)`. A plain table must be
#'   an orthogonal array, since otherwise a run is likely to be missing or mistyped.
#'
#'   `alias_table()`: a data frame with a row for each effect:
#'   * `effect`, and its `order`.
#'   * `aliases`: the other effects with its column, joined by `" = "`; a minus sign marks a
#'     reversed column. Partial aliases follow, largest first, as in `"B:C (-0.33)"`.
#'   * `confounded`: is it confounded with blocks, at least in part?
#'   * `clear`: is it free of blocks, of main effects and of two-factor interactions?
#' @examples
#' d <- block_design(32, 7, blocks = 4)
#' clear_2fis(d)
#' subset(alias_table(d), !clear)
#' head(alias_table(oa18_design(3, 1)), 4)
#' @export
clear_2fis <- function(x) {
  found <- find_fraction(x)
  if (has_regular_aliases(found)) {
    return(format_pairs(clear_pairs(found), found$factors))
  }
  overlaps <- term_overlaps(found_design(found), 2)
  main <- overlaps$orders == 1
  orthogonal <- all(overlaps$sizes[main, main] == 0, overlaps$blocks[main] == 0)
  if (is.null(found$table$plan) && !orthogonal) {
    refuse(
      "input", "`x` is not a regular fraction or other orthogonal array, so even its main effects ",
      "are partly aliased. Check for a missing or mistyped run; alias_table() has the sizes."
    )
  }
  overlaps$labels[overlaps$orders == 2 & are_clear(overlaps)]
}

#' Are any two effects, and any effect and the blocks, either fully aliased or orthogonal?
#' @param found (`list`) From `find_fraction()`.
#' @noRd
has_regular_aliases <- function(found) !is.null(found$fraction) && !isTRUE(found$irregular_blocks)

#' The design for a result of `find_fraction()` that is not regular
#' @param found (`list`) From `find_fraction()`.
#' @noRd
found_design <- function(found) {
  if (is.null(found$table$plan)) table_design(found$table) else found$table$frame
}

#' @rdname clear_2fis
#' @export
alias_table <- function(x, order = 2) {
  found <- find_fraction(x)
  longest <- max(check_count(order, "order"), 2)
  if (!has_regular_aliases(found)) {
    return(partial_alias_table(term_overlaps(found_design(found), min(longest, 20)), order))
  }
  effects <- list_effects(found$fraction, found$factors, longest)
  for (blocked in found$blockings) {
    effects$confounded <- effects$confounded |
      list_effects(blocked, found$factors, longest)$confounded
  }
  short <- effects$point[effects$order <= 2]
  rivals <- tabulate(short + 1L, max(effects$point) + 1L)[effects$point + 1L] - (effects$order <= 2)
  effects$clear <- rivals == 0 & !effects$confounded & effects$point != 0
  effects <- effects[effects$order <= order, ]
  effects$aliases <- alias_strings(effects)
  effects[c("effect", "order", "aliases", "confounded", "clear")]
}

# Each effect lists all others of its set, so the text grows with the square of a set's size.
max_aliases <- 5e7

#' For each effect, the others with its column
#' @param effects (`data.frame`) From `list_effects()`.
#' @noRd
alias_strings <- function(effects) {
  sets <- alias_sets(effects)
  if (sum(lengths(sets)^2) > max_aliases) {
    refuse("limit", "The alias table would list over 50 million aliases. Lower `order`.")
  }
  aliases <- character(nrow(effects))
  for (set in sets) {
    signed <- lapply(c(-1, 1), function(sign) signed_effects(effects[set, ], sign))
    aliases[set] <- vapply(seq_along(set), function(i) {
      paste(signed[[1 + (effects$sign[set[i]] > 0)]][-i], collapse = " = ")
    }, "")
  }
  aliases
}

#' The alias table of a design that is no regular fraction
#' @param overlaps (`list`) From `term_overlaps()`.
#' @param order (`integer(1)`)
#' @noRd
partial_alias_table <- function(overlaps, order) {
  listed <- which(overlaps$orders <= order)
  aliases <- vapply(listed, function(i) {
    describe_overlaps(
      c(overlaps$sizes[listed, i], overlaps$blocks[i]), c(overlaps$labels[listed], "(Blocks)")
    )
  }, "")
  list2DF(list(
    effect = overlaps$labels[listed], order = overlaps$orders[listed], aliases = aliases,
    confounded = overlaps$blocks[listed] > 0, clear = are_clear(overlaps)[listed]
  ))
}
