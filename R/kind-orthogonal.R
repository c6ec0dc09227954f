# The orthogonal arrays of the front door, for any mix of levels.

#' How an orthogonal array is shown
#' @noRd
kind_orthogonal <- function() {
  new_kind(
    header = function(x, plan) c(strength_line(x, plan), array_proof_line(plan)),
    sections = orthogonal_sections, plot = plot_orthogonal, model = "planned",
    name = function(outline) {
      if (is.infinite(outline$resolution)) {
        return("a full factorial")
      }
      strength <- if (!is.na(outline$resolution)) paste(" of strength", outline$resolution - 1)
      paste0("an orthogonal array", strength)
    }
  )
}

#' The header's line on the strength and the required interactions
#' @param x (`fracdesign`)
#' @noRd
strength_line <- function(x, plan) {
  resolution <- array_resolution(plan)
  full <- is.infinite(resolution)
  size <- if (full) prod(lengths(plan$levels)) else plan$array$nruns
  copies <- (nrow(x) - plan$ncenter) / size
  required <- ncol(required_pairs(plan))
  paste0(
    if (full) "Full factorial" else paste("Orthogonal array of strength", resolution - 1),
    if (!full) paste0(" (resolution ", roman(resolution), ")"),
    if (copies > 1 && !is_regular(plan)) paste0(", run ", whole(copies), " times"),
    if (required > 0) {
      paste0(
        "; ", counted(required, "required interaction"),
        if (plan$search$clear) " clear" else " estimable"
      )
    }, "."
  )
}

#' The header's line on what the search made best, and how much of that is proven
#' @noRd
array_proof_line <- function(plan) {
  search <- plan$search
  if (is.null(search$proven)) {
    return(NULL)
  }
  blocked <- !is.null(plan$block_name) && plan$array$blocks > 1
  goals <- c(
    if (!is.null(search$fewest_runs)) "fewest runs",
    if (is.finite(array_resolution(plan))) "least generalised aberration",
    if (blocked) "least confounding with blocks"
  )
  proven <- search$proven | c(
    search$fewest_runs, if (is.finite(array_resolution(plan))) search$least_aberration,
    if (blocked) search$least_confounding
  )
  if (length(goals) == 0) {
    return(NULL)
  }
  class <- paste0(
    ", among orthogonal arrays",
    if (isTRUE(plan$declared)) {
      " in these strata"
    } else if (!is.null(plan$plot_name)) {
      " with balanced whole plots"
    }
  )
  state <- function(title, goals, among = class) {
    if (length(goals) > 0) paste0(title, paste(goals, collapse = ", then "), among, ".")
  }
  paste(collapse = " ", c(
    state(if (all(proven)) "Proven optimal: " else "Proven: ", goals[proven]),
    state("Best found, not proven optimal: ", goals[!proven], among = NULL)
  ))
}

#' As from `term_overlaps()`, or `NULL` if they would take more than about a second
#' @param x (`fracdesign`)
#' @noRd
array_overlaps <- function(x, plan) {
  df <- lengths(plan$levels) - 1
  contrasts <- sum(df) + (sum(df)^2 - sum(df^2)) / 2
  if (length(df) %in% 2:30 && contrasts <= 2000 && nrow(x) * contrasts^2 <= 1e9) term_overlaps(x, 2)
}

#' The summary's sections; a regular fraction among the arrays has its exact aliases
#' @param x (`fracdesign`)
#' @noRd
orthogonal_sections <- function(x, plan) {
  if (is_regular(plan)) {
    return(fraction_sections(x, plan))
  }
  resolution <- array_resolution(plan)
  overlaps <- array_overlaps(x, plan)
  list(
    `Generalised word lengths` = describe_array_words(plan),
    Aliasing = c(
      paste0(
        "Main effects are orthogonal to each other",
        if (!is.null(plan$block_name)) " and to the blocks", "."
      ),
      describe_worst_overlap(
        "Main effects", "two-factor interactions", resolution > 3, overlaps, 1
      ),
      describe_worst_overlap(
        "Two-factor interactions", "each other", resolution > 4, overlaps, 2
      )
    ),
    `Two-factor interactions` = c(
      listing(
        if (plan$search$clear) "Required: " else "Estimable: ",
        format_pairs(required_pairs(plan), plan$factors), "design_info()"
      ),
      describe_clear_terms(overlaps)
    ),
    Blocks = if (!is.null(plan$block_name)) describe_block_overlaps(plan, overlaps),
    `Whole-plot factors` = listing("", plan$factors[whole_plot_factors(x, plan)], "design_info()")
  )
}

#' The shortest words, and what they mean
#' @noRd
describe_array_words <- function(plan) {
  resolution <- array_resolution(plan)
  if (is.infinite(resolution)) {
    return(NULL)
  }
  words <- name_word_lengths(utils::head(plan$array$words, resolution + 3))
  c(
    listing("", sprintf("%s=%.5g", names(words), words), "word_lengths()"),
    if (isTRUE(plan$search$fewest_short_words) && !plan$search$least_aberration) {
      paste0("No array of this size has a smaller A", resolution, ".")
    }
  )
}

#' The effects of one order against the two-factor interactions, with the worst case
#' @param these,those (`character(1)`) The two in words.
#' @param free (`logical(1)`) Does the strength make them orthogonal?
#' @param overlaps (`list` or `NULL`) From `array_overlaps()`.
#' @param order (`integer(1)`) That of `these`.
#' @noRd
describe_worst_overlap <- function(these, those, free, overlaps, order) {
  sizes <- if (!is.null(overlaps)) {
    abs(overlaps$sizes[overlaps$orders == order, overlaps$orders == 2, drop = FALSE])
  }
  if (all(sizes == 0)) {
    verb <- if (free || !is.null(sizes)) " are free of " else " may be aliased with "
    return(paste0(these, verb, those, "."))
  }
  labels <- overlaps$labels[overlaps$orders == order]
  worst <- arrayInd(which.max(round(sizes, 8)), dim(sizes))
  pair <- paste(labels[worst[1]], "with", overlaps$labels[overlaps$orders == 2][worst[2]])
  untouched <- labels[rowSums(sizes) == 0]
  paste0(
    if (max(sizes) > 1 - 1e-8) {
      paste0(
        "Some ", tolower(these), " share a whole contrast with ", those, ", such as ", pair, "."
      )
    } else {
      paste0(
        these, " are partly aliased with ", those, ": the largest correlation is ",
        signif(max(sizes), 2), ", of ", pair, "."
      )
    },
    if (order == 1 && length(untouched) > 0) paste0(" Free of them: ", in_words(untouched), ".")
  )
}

#' The interactions that overlap no other term
#' @param overlaps (`list` or `NULL`) From `array_overlaps()`.
#' @noRd
describe_clear_terms <- function(overlaps) {
  if (is.null(overlaps)) {
    return(NULL)
  }
  clear <- are_clear(overlaps)[overlaps$orders == 2]
  if (all(clear)) {
    return("All are clear.")
  }
  labels <- overlaps$labels[overlaps$orders == 2]
  listing("Clear: ", labels[clear], "clear_2fis()") %or% "None is clear."
}

#' The interactions that overlap the blocks
#' @param overlaps (`list` or `NULL`) From `array_overlaps()`.
#' @noRd
describe_block_overlaps <- function(plan, overlaps) {
  if (plan$array$confounded == 0) {
    return("No two-factor interaction is confounded with blocks.")
  }
  worst <- if (!is.null(overlaps)) order(-round(overlaps$blocks, 8))
  worst <- worst[overlaps$blocks[worst] > 0]
  c(
    paste0(
      "They take ", signif(plan$array$confounded, 3), " degrees of freedom in all from the ",
      "two-factor interactions."
    ),
    listing(
      "Correlated with them: ", sprintf(
        "%s (%.2g)", overlaps$labels[worst], overlaps$blocks[worst]
      ),
      "alias_table()", 20
    )
  )
}

#' The map of correlations among the blocks, main effects and two-factor interactions
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (`character(2)` or `NULL`)
#' @noRd
plot_orthogonal <- function(x, plan, main, factors) {
  if (is_regular(plan)) {
    return(plot_aliasing(x, plan, main, factors))
  }
  overlaps <- array_overlaps(x, plan) %or% refuse(
    "limit", "The correlations of terms are shown for 2 to 30 factors and 2,000 contrasts, fewer ",
    "in many runs. summary() has the word lengths."
  )
  sizes <- overlaps$sizes
  if (!is.null(plan$block_name)) sizes <- rbind(
    c(0, overlaps$blocks), cbind(overlaps$blocks, sizes)
  )
  names <- c(plan$block_name, overlaps$labels)
  kind <- c(numeric(length(plan$block_name)), overlaps$orders)
  draw_correlations(
    structure(`diag<-`(sizes, 1), dimnames = list(names, names), kind = kind),
    main %or% "Correlations between terms"
  )
}
