# Folding a design over.

#' Fold a design over
#'
#' Adds the mirror image of every run of a two-level design, and says which aliases that breaks.
#' Reversing all factors of a resolution III design frees the main effects from the two-factor
#' interactions. Reversing one factor frees its interactions. The mirror image of a whole plot is a
#' new whole plot, and a column then numbers them all.
#'
#' @inheritParams order_runs
#' @param factors (`character`, `integer` or `NULL`) The factors to reverse; by default all.
#' @param blocks (`logical(1)`) Put the new runs into blocks of their own, as suits runs that are
#'   made later? A blocked design always gets new blocks.
#' @param randomize (`logical(1)`) Shuffle the new runs within their blocks?
#' @param seed (`integer(1)` or `NULL`) As in [block_design()].
#' @param ... (any) Not used: any other argument is an error.
#' @param columns (`character`, `integer` or `NULL`) FrF2's name for `factors`; `"full"` means all.
#' @return A [design][fracdesign-class]: the old runs as they were, then the new ones with empty
#'   responses. A note names the aliases broken, and `design_info(d)$broken_aliases` has them all.
#' @examples
#' screening <- fractional_design(8, 7, seed = 1)
#' both <- fold_over(screening, seed = 2)
#' word_lengths(both)
#' @export
fold_over <- function(design, factors = NULL, blocks = TRUE, randomize = TRUE, seed = NULL,
                      ..., columns = NULL) {
  check_unused(..., known = names(formals()))
  if (!is.null(factors) && !is.null(columns)) {
    refuse("input", "`factors` and `columns` mean the same. Give only one of them.")
  }
  design <- as_design(if (!missing(design)) design, "design")
  check_simple_strata(current_plan(design), "fold_over()", "Plan twice the runs with `strata`.")
  if (!is.null(current_plan(design)$model %or% current_plan(design)$mixture)) {
    refuse(
      "input", "`design` is for a model in a region, which its mirror image may leave. Add runs ",
      "by augment_design() instead."
    )
  }
  table <- planned_table(design)
  plan <- table$plan
  if (!has_two_levels(plan)) {
    refuse("input", "`design` must have two-level factors, and be no composite design.")
  }
  table$plot <- whole_plots(design, plan)
  reversed <- if (is.null(columns) || identical(columns, "full")) {
    read_reversed(factors, plan$factors, "factors")
  } else {
    read_reversed(columns, plan$factors, "columns")
  }
  check_table_size(2 * nrow(design), length(plan$factors))
  seed <- choose_seed(check_seed(seed), check_flag(randomize, "randomize"))
  both <- mirrored(table, reversed, check_flag(blocks, "blocks"), seed)
  new <- -seq_len(nrow(design))
  from_one <- function(group) if (!is.null(group)) group[new] - max(group[-new])
  settings <- Map(function(levels, codes) levels[codes[new]], both$levels, both$codes)
  plots <- from_one(both[["plot"]])
  columns <- appended_columns(design, plan, settings, from_one(both$block), plots)
  folded <- do.call(recovered_design, c(list(both, ncenter = 2L * plan$ncenter), columns))
  attr(folded, "fracdesign")$broken <-
    broken_aliases(plan$fraction, current_plan(folded)$fraction, plan$factors)
  if (length(plan$free) > 0) folded <- as_folded_surface(folded, plan)
  if (!is.null(plan$array)) folded <- as_folded_array(folded, both, 2 * plan$array$nruns)
  folded <- with_earlier_deviations(folded, design)
  results <- as.data.frame(design)[setdiff(names(design), design_columns(plan))]
  folded <- with_earlier_results(folded, results)
  report_fold(plan$fraction, current_plan(folded))
  folded
}

#' The positions of the factors to mirror
#' @param factors (`character`, `integer` or `NULL`)
#' @param names (`character`) All factors.
#' @param argument (`character(1)`) For messages.
#' @noRd
read_reversed <- function(factors, names, argument) {
  if (is.character(factors)) factors <- factor_positions(factors, names, argument)
  factors <- factors %or% seq_along(names)
  if (length(factors) == 0 || !all_whole(factors) || !all(factors %in% seq_along(names))) {
    refuse_argument(argument, factors, "names of factors, or positions from 1 to ", length(names))
  }
  unique(factors)
}

#' The table followed by its mirror image
#' @param table (`list`) From `read_run_table()`.
#' @param reversed (`integer`) Factor positions.
#' @param blocks (`logical(1)`)
#' @param seed (`integer(1)` or `NULL`)
#' @noRd
mirrored <- function(table, reversed, blocks, seed) {
  block <- table$block %or% rep(1L, nrow(table$frame))
  plot <- table[["plot"]]
  group <- plot %or% block
  turn <- match(group, unique(group))
  if (!is.null(plot) && !is.null(seed)) turn <- cpp_shuffle(max(turn), seed, 1L)[turn]
  rows <- order(match(block, unique(block)), turn)
  if (isTRUE(table$plan$repeats > 1)) {
    # A row that was added at the bench is no whole set of measurements.
    rows <- rows[planned_roles(table$frame, table$plan)[rows] < run_roles[["repeated"]]]
  }
  if (!is.null(seed)) {
    # Repeated measurements move together, and centre points stay where they are.
    repeats <- table$plan$repeats %or% 1
    units <- matrix(rows, repeats)
    cube <- which(!centre_rows(table)[units[1, ]])
    units[, cube] <- units[, cube[cpp_shuffle(rle(group[units[1, cube]])$lengths, seed, 0L)]]
    rows <- as.vector(units)
  }
  table$codes <- Map(function(codes, flip) {
    c(codes, if (flip) max(codes) + 1L - codes[rows] else codes[rows])
  }, table$codes, seq_along(table$codes) %in% reversed)
  table["block"] <- list(if (blocks || max(block) > 1) c(block, block[rows] + max(block)))
  table$plot <- if (!is.null(plot)) c(plot, match(plot[rows], unique(plot[rows])) + max(plot))
  table
}

#' The alias sets of main effects and two-factor interactions that fall apart, as text
#' @param before,after (`list` or `NULL`) Fractions.
#' @param names (`character`) The factors.
#' @noRd
broken_aliases <- function(before, after, names) {
  if (is.null(before) || is.null(after)) {
    return(NULL)
  }
  old <- list_effects(before, names, 2)
  points <- list_effects(after, names, 2)$point
  parts <- lapply(alias_sets(old), function(set) {
    split(old$effect[set], match(points[set], points[set]))
  })
  vapply(parts[lengths(parts) > 1], function(sides) {
    paste(vapply(sides, paste, "", collapse = " = "), collapse = " from ")
  }, "")
}

#' Say which aliases a fold-over broke, or warn that it broke none
#' @param before (`list` or `NULL`) The fraction that was folded.
#' @param plan (`list`) That of the result.
#' @noRd
report_fold <- function(before, plan) {
  if (is.null(plan$broken)) {
    return(NULL)
  }
  if (plan$fraction$nbasic == before$nbasic) {
    caution(
      "replicate", "This fold-over only repeats the runs, and breaks no alias. ",
      if (length(before$columns) > before$nbasic) {
        "Reverse other `factors`, such as a single one."
      } else {
        "A full factorial has none."
      }
    )
  } else if (length(plan$broken) == 0) {
    note("The fold-over breaks no alias among main effects and two-factor interactions.")
  } else {
    lines <- first_of(plan$broken, 15, "design_info()")
    note("The fold-over separates:", paste0("\n* ", lines, collapse = ""))
  }
}

#' The fold-over of a response surface keeps its squares; most are their own mirror image
#' @param folded (`fracdesign`)
#' @param plan (`list`) That of the first half.
#' @noRd
as_folded_surface <- function(folded, plan) {
  runs <- group_numbers(unclass(folded)[plan$factors])
  first <- seq_len(nrow(folded) / 2)
  if (all(runs[-first] %in% runs[first])) {
    caution(
      "replicate", "This fold-over only repeats the runs, and breaks no alias. To separate ",
      "interactions and squares, use augment_design(model = \"quadratic\")."
    )
  }
  attr(folded, "fracdesign")$free <- plan$free
  folded
}

#' The fold-over of an orthogonal array is one too, with word lengths of its own
#' @param folded (`fracdesign`) Returned as it is if it is regular, large or has centre points.
#' @param both (`list`) From `mirrored()`.
#' @param nruns (`numeric(1)`) Without replications.
#' @noRd
as_folded_array <- function(folded, both, nruns) {
  plan <- current_plan(folded)
  nblocks <- max(both$block, 1)
  if (is_regular(plan) || plan$ncenter > 0 || nrow(folded) > 1000 || length(both$codes) > 127 ||
        nblocks > 255) {
    return(folded)
  }
  words <- array_pattern(both, beta = FALSE)
  both$codes <- c(both$codes, list(both$block %or% rep(1L, nrow(folded))))
  confounded <- array_pattern(both, beta = FALSE)[3] - c(words, 0)[3]
  plan[c("kind", "array", "search")] <- list(
    "orthogonal", list(nruns = nruns, blocks = nblocks, words = words, confounded = confounded),
    list(clear = TRUE)
  )
  restore_design(folded, plan)
}
