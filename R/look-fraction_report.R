# What a summary says of a regular fraction.

#' The summary's sections on a regular fraction
#' @param x (`fracdesign`)
#' @noRd
fraction_sections <- function(x, plan) {
  fraction <- plan$fraction
  info <- fraction_facts(fraction, plan$factors)
  longest <- min(length(plan$factors), if (is.finite(info$resolution)) info$resolution + 4 else 0)
  words <- if (longest > 0) name_word_lengths(cpp_word_lengths(fraction, longest))
  words <- words[!is.na(words)]
  list(
    Generators = first_of(info$generators, 30, "design_info()"),
    `Defining relation` = defining_relation(fraction, plan$factors),
    `Word lengths` = listing("", sprintf("%s=%.0f", names(words), words), "word_lengths()"),
    `Two-factor interactions` = describe_interactions(x, plan),
    Aliases = describe_aliases(fraction, plan$factors, plan$alias_order %or% 2),
    `Aliases that the fold-over broke` = first_of(plan$broken, 30, "design_info()"),
    `Whole plots` = describe_whole_plots(x, plan),
    Blocks = if (length(fraction$block_words) > 0) describe_blocks(plan, info)
  )
}

#' All words of the defining relation, shortest first, if there are at most 15
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`) The factors.
#' @noRd
defining_relation <- function(fraction, names) {
  nlevels <- fraction$nlevels
  basic <- basic_factors(fraction)
  generated <- setdiff(seq_along(names), basic)
  count <- length(generated)
  if (count == 0 || (nlevels^count - 1) / (nlevels - 1) > 15) {
    return(NULL)
  }
  generators <- -diag(length(names))[, generated, drop = FALSE]
  generators[basic, ] <- digits_of(fraction$columns[generated], nlevels, fraction$nbasic)
  words <- (generators %*% digits_of(seq_len(nlevels^count - 1), nlevels, count)) %% nlevels
  words <- words[, apply(words, 2, function(word) word[word > 0][1] == 1), drop = FALSE]
  words <- words[, do.call(order, c(list(colSums(words > 0)), asplit(words == 0, 1))), drop = FALSE]
  negative <- nlevels == 2 & colSums(words * (fraction$offsets == 0)) %% 2 == 1
  paste(c("I", paste0(ifelse(negative, "-", ""), format_powers(words, names))), collapse = " = ")
}

#' How many effects of each order are confounded with blocks, as a line
#' @param fraction (`list`) See `new_design()`.
#' @noRd
describe_confounded <- function(fraction) {
  counts <- confounded_counts(fraction, min(length(fraction$columns), 12))[-1]
  shortest <- c(which(counts > 0), 1)[1]
  orders <- seq_len(min(length(counts), max(shortest + 2, 4)))
  orders <- orders[!is.na(counts[orders])]
  listing(
    paste0(
      if (fraction$nlevels == 2) "Effects" else "Components",
      " confounded with blocks, by number of factors: "
    ),
    sprintf("A%d1=%.0f", orders + 1, counts[orders]), "alias_table()"
  )
}

#' Which interactions are required and which clear
#' @param x (`fracdesign`)
#' @noRd
describe_interactions <- function(x, plan) {
  clear <- clear_pairs(find_fraction(x))
  all_clear <- ncol(clear) == choose(length(plan$factors), 2)
  c(
    listing(
      if (isFALSE(plan$search$clear)) "Estimable: " else "Required: ",
      format_pairs(required_pairs(plan), plan$factors), "design_info()"
    ),
    if (all_clear) "All are clear.",
    if (!all_clear) listing("Clear: ", format_pairs(clear, plan$factors), "clear_2fis()"),
    if (ncol(clear) == 0 && !all_clear) "None is clear.",
    if (!isTRUE(plan$search$proven) && !all_clear && isTRUE(plan$search$clear_bound >= 0)) {
      paste0(
        "Bound: this design has ", ncol(clear), " clear; none for this request has more than ",
        plan$search$clear_bound, "."
      )
    }
  )
}

# Finding the aliases lists every effect, so a summary leaves them out past this many.
max_summarised_effects <- 2e5

#' The sets of aliases that hold a main effect or 2fi
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`) The factors.
#' @param order (`integer(1)`) The most factors in an alias of a main effect or 2fi.
#' @noRd
describe_aliases <- function(fraction, names, order) {
  too_many <- choose(length(names), order) > max_summarised_effects
  if (too_many || cpp_resolution(fraction) > 2 + order) {
    return(NULL)
  }
  effects <- list_effects(fraction, names, order)
  sets <- Filter(function(set) effects$order[set[1]] <= 2, alias_sets(effects))
  lines <- vapply(utils::head(sets, 30), function(set) {
    aliases <- signed_effects(effects[set, ], effects$sign[set[1]])
    paste(first_of(aliases, 12, "alias_table()"), collapse = " = ")
  }, "")
  first_of(c(lines, character(length(sets) - length(lines))), 30, "alias_table()")
}

#' What the blocks confound, and what that costs
#' @param info (`list`) From `fraction_facts()`.
#' @noRd
describe_blocks <- function(plan, info) {
  fraction <- plan$fraction
  parts <- split(plan$factors, cpp_block_structure(fraction)$parts)
  shared <- parts[lengths(parts) > 1]
  before <- cpp_clear_2fis(fraction[names(fraction) != "block_words"])
  lost <- setdiff(
    format_pairs(before, plan$factors), format_pairs(cpp_clear_2fis(fraction), plan$factors)
  )
  c(
    listing("Generators: ", info$block_generators, "design_info()"),
    listing("Profile: ", info$profile, "design_info()"),
    describe_confounded(fraction),
    if (length(shared) == 0) "No two-factor interaction is confounded with blocks.",
    listing(
      "Interactions within these groups are confounded with blocks: ",
      vapply(shared, function(part) paste0("{", in_words(part, most = 25), "}"), ""),
      "alias_table()", 20
    ),
    listing(
      paste0("The blocks cost ", counted(length(lost), "clear interaction"), ": "), lost,
      "alias_table()"
    )
  )
}

#' The summary's section on whole plots
#' @param x (`data.frame`)
#' @noRd
describe_whole_plots <- function(x, plan) {
  factors <- listing("Factors: ", plan$factors[whole_plot_factors(x, plan)], "design_info()")
  if (is.null(plan$whole_plots)) {
    return(factors)
  }
  fraction <- replace(plan$fraction, "block_words", list(plan$whole_plots$words))
  effects <- list_effects(fraction, plan$factors, 2)
  c(
    factors,
    listing(
      "Interactions tested against the whole-plot error: ",
      effects$effect[effects$confounded & effects$order == 2], "estimate_effects()"
    )
  )
}

#' The fields of [design_info()] that only a regular fraction has
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`) The factors.
#' @noRd
fraction_facts <- function(fraction, names) {
  blocks <- cpp_block_structure(fraction)
  x <- digits_of(blocks$x_columns, fraction$nlevels, fraction$nbasic - length(fraction$block_words))
  list(
    generators = format_generators(fraction, names),
    block_generators = format_words(fraction$block_words, fraction, names),
    resolution = cpp_resolution(fraction), x_matrix = `colnames<-`(x, names),
    profile = blocks$profile
  )
}
