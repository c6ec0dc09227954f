# The effects of a regular fraction, and which of them share a column.

# Each effect is a row with a label, so their number is checked before any is made.
max_effects <- 2e6

#' All effects up to an order
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`) The factors.
#' @param order (`integer(1)`)
#' @return A data frame: `effect`, `order`, the `point` that aliases share, `confounded`, and at two
#'   levels the `sign` of the effect's column in run 0.
#' @noRd
list_effects <- function(fraction, names, order) {
  orders <- seq_len(min(order, length(names)))
  count <- sum(choose(length(names), orders) * (fraction$nlevels - 1)^(orders - 1))
  if (count > max_effects) {
    refuse(
      "limit", "There are ", whole(count), " effects of up to ", order,
      " factors; the limit is ", whole(max_effects), ". Lower `order`, or use clear_2fis()."
    )
  }
  parts <- lapply(orders, function(size) {
    raw <- cpp_effects(fraction, size)
    terms <- matrix(paste0(names[raw$factors], c("", "^2")[raw$powers]), nrow = size)
    low <- colSums(matrix(fraction$offsets[raw$factors] == 0, nrow = size))
    list(
      effect = do.call(paste, c(asplit(terms, 1), sep = ":")), order = rep(size, ncol(terms)),
      point = raw$point, confounded = raw$confounded,
      sign = if (fraction$nlevels == 2) (-1)^low else rep(1, ncol(terms))
    )
  })
  list2DF(do.call(Map, c(c, parts)))
}

#' The sets of aliased effects, each as row numbers of `effects`, ordered by their first rows
#' @param effects (`data.frame`) From `list_effects()`.
#' @noRd
alias_sets <- function(effects) {
  shared <- which(effects$point %in% effects$point[duplicated(effects$point)])
  points <- effects$point[shared]
  unname(split(shared, match(points, points)))
}

#' Effects with a minus where their column is the reverse of another's
#' @param effects (`data.frame`) From `list_effects()`.
#' @param sign (`numeric(1)`) That of the effect to which they are compared.
#' @noRd
signed_effects <- function(effects, sign) {
  paste0(ifelse(effects$sign == sign, "", "-"), effects$effect)
}

#' How many effects of 1, 2, ... factors are confounded with blocks
#'
#' The words of the principal block are these effects and the fraction's own words, so the counts
#' are a difference of two word length patterns.
#' @param fraction (`list`) See `new_design()`.
#' @param longest (`integer(1)`)
#' @noRd
confounded_counts <- function(fraction, longest) {
  block <- list(
    nlevels = fraction$nlevels, nbasic = fraction$nbasic - length(fraction$block_words),
    columns = cpp_block_structure(fraction)$x_columns
  )
  cpp_word_lengths(block, longest) - cpp_word_lengths(fraction, longest)
}

#' The two-factor interactions that are confounded with blocks, as two rows of positions
#' @param fraction (`list`) See `new_design()`.
#' @noRd
confounded_pairs <- function(fraction) {
  parts <- cpp_block_structure(fraction)$parts
  same <- outer(parts, parts, "==") & length(fraction$block_words) > 0
  t(which(same & lower.tri(same), arr.ind = TRUE, useNames = FALSE)[, 2:1, drop = FALSE])
}
