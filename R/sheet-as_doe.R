# Handing a design to DoE.base and FrF2.

#' Hand a design to DoE.base and FrF2
#'
#' Gives the same runs as an object of DoE.base's class `design`, so that `add.response()`,
#' `summary()` and `lm()` of DoE.base work on it, and at two levels FrF2's `MEPlot()`, `IAPlot()`
#' and `DanielPlot()`. Numeric columns that you added become its responses. Those packages build
#' formulas from names, so names that are not syntactic are changed by [make.names()], with a note.
#' To fold a design over or add centre points, use this package before converting.
#'
#' @inheritParams order_runs
#' @return A data frame of class `design`.
#' @examples
#' d <- fractional_design(16, 5, seed = 1)
#' d$y <- rnorm(16)
#' if (requireNamespace("FrF2", quietly = TRUE)) FrF2::MEPlot(as_doe(d))
#' @export
as_doe <- function(design) {
  design <- with_syntactic_names(as_design(if (!missing(design)) design, "design"))
  plan <- current_plan(design)
  frame <- as.data.frame(design)
  rownames(frame) <- NULL
  frame[plan$block_name] <- lapply(frame[plan$block_name], with_walsh_contrasts)
  others <- setdiff(names(frame), design_columns(plan))
  responses <- others[vapply(frame[others], is.numeric, NA)]
  info <- doe_info(design, plan)
  # Its methods, such as summary(), are found only once it is loaded.
  suppressMessages(requireNamespace("DoE.base", quietly = TRUE))
  if (!is.null(whole_plots(design, plan) %or% plan$strata)) {
    note(
      "DoE.base's tests ignore the ", if (is.null(plan$strata)) "whole plots" else "strata",
      ". Use estimate_effects(), or aov() with Error()."
    )
  }
  structure(
    frame,
    class = c(if (!is.null(plan$block_name)) "fracdesign_doe", "design", "data.frame"),
    desnum = doe_numbers(frame, plan, responses),
    run.order = doe_run_order(design, plan, info),
    design.info = c(info, if (length(responses) > 0) list(response.names = responses))
  )
}

#' DoE.base's names for the runs: in blocks "run.block.place", and then which copy it is
#' @param design (`fracdesign`)
#' @param info (`list`) From `doe_info()`.
#' @noRd
doe_run_order <- function(design, plan, info) {
  standard <- doe_run_numbers(as.data.frame(design), plan)
  count_within <- function(...) stats::ave(seq_along(standard), ..., FUN = seq_along)
  copies <- if (replicate_count(design, plan) > 1) list(count_within(standard))
  if (!is.null(info$nblocks) && is_regular(plan)) {
    run <- as.integer(standard)
    block <- block_numbers(design, plan)
    type <- group_numbers(list(stats::ave(run, block, FUN = min)))
    place <- stats::ave(run, block, FUN = function(own) match(own, sort(unique(own))))
    between <- stats::ave(block, type, FUN = function(own) match(own, unique(own)))
    copies <- Filter(function(copy) any(copy > 1), list(between, count_within(paste(run, block))))
    standard <- factor(paste(standard, type, place, sep = "."))
  }
  named <- if (length(copies) > 0) factor(do.call(paste, c(list(standard), copies, sep = ".")))
  data.frame(
    run.no.in.std.order = standard, run.no = seq_along(standard),
    run.no.std.rp = named %or% standard
  )
}

#' DoE.base pastes names into formulas, so they must be syntactic
#' @param design (`fracdesign`)
#' @noRd
with_syntactic_names <- function(design) {
  names <- make.names(names(design), unique = TRUE)
  changed <- names != names(design)
  if (any(changed)) {
    note("Renamed for formulas: ", in_words(paste(names(design), "to", names)[changed]), ".")
  }
  names(design) <- names
  design
}

#' DoE.base sees that an effect is confounded with blocks only if their columns are equal
#' @param blocks (`factor`)
#' @noRd
with_walsh_contrasts <- function(blocks) {
  count <- nlevels(blocks)
  if (count %in% 2^(1:8)) {
    walsh <- apply(diag(count), 2, fwt)[count:1, -1, drop = FALSE]
    stats::contrasts(blocks) <- `colnames<-`(walsh, seq_len(count - 1))
  }
  blocks
}

#' Each run's place in standard order; DoE.base knows centre points by a 0
#' @param frame (`data.frame`)
#' @noRd
doe_run_numbers <- function(frame, plan) {
  numbers <- order(do.call(order, rev(unname(frame[plan$factors]))))
  if (is_regular(plan)) {
    numbers <- replace(runs_of(frame, plan) + 1L, is.na(runs_of(frame, plan)), 0L)
  }
  factor(numbers)
}

#' The design in coded numbers
#' @param frame (`data.frame`)
#' @param responses (`character`)
#' @noRd
doe_numbers <- function(frame, plan, responses) {
  factors <- unname(Map(main_terms, frame[plan$factors], plan$levels, plan$factors))
  blocks <- if (!is.null(plan$block_name)) {
    stats::model.matrix(~., frame[plan$block_name])[, -1, drop = FALSE]
  }
  numbers <- do.call(cbind, c(list(blocks), factors, as.list(frame[responses])))
  `rownames<-`(numbers, seq_len(nrow(frame)))
}

#' A factor's contrasts as `lm()` has them; numbers are coded so that the cube is at -1 and 1
#' @param column (`factor` or `numeric`)
#' @param levels (atomic) Those of the plan.
#' @param name (`character(1)`)
#' @noRd
main_terms <- function(column, levels, name) {
  if (!is.factor(column)) {
    return(matrix(coded_units(column, levels[c(1, length(levels))]), dimnames = list(NULL, name)))
  }
  contrasts <- attr(factor_template(levels(column)), "contrasts")
  `dimnames<-`(
    contrasts[as.integer(column), , drop = FALSE], list(NULL, paste0(name, colnames(contrasts)))
  )
}

#' The list that DoE.base calls `design.info`
#' @param design (`fracdesign`)
#' @noRd
doe_info <- function(design, plan) {
  facts <- design_info(design)
  info <- list(
    type = design_kind(plan)$doe_type, nruns = facts$nruns, nfactors = facts$nfactors,
    factor.names = facts$factor_names, nlevels = lengths(plan$levels), replications = 1,
    repeat.only = FALSE, randomize = !is.null(plan$seed), seed = plan$seed,
    creator = quote(fracdesign::as_doe()), fracdesign = plan
  )
  if (facts$nblocks > 1 && facts$ncenter > 0 && is_regular(plan)) {
    note("DoE.base fits no blocks to a design with centre points. Name them in your own formula.")
    facts$nblocks <- 1
  }
  if (facts$nblocks > 1) {
    info[c("block.name", "nblocks", "blocksize", "ntreat", "bbreps", "wbreps", "block.old")] <-
      list(plan$block_name, facts$nblocks, facts$block_size, facts$nfactors, 1, 1, FALSE)
  }
  if (is_regular(plan) && plan$fraction$nlevels == 2) {
    info <- utils::modifyList(info, c(doe_fraction_info(plan), doe_sizes(design, plan, facts)))
  }
  if (info$type == "oa") info <- utils::modifyList(info, doe_array_info(plan))
  centred <- !is.null(info$ncenter)
  if (facts$nblocks > 1) info$type <- paste0(sub(".generators", "", info$type), ".blocked")
  if (centred) info$type <- paste0(info$type, ".center")
  info
}

#' FrF2's plots take a two-level array only as a Plackett-Burman design
#' @noRd
doe_array_info <- function(plan) {
  list(
    type = if (!is.null(plan$array) && has_two_levels(plan)) "pb" else "oa",
    generating.oa = "fracdesign", selected.columns = seq_along(plan$factors)
  )
}

#' DanielPlot() adds terms until it has `nruns` less `ncenter`, so `nruns` must not count more
#' @param design (`fracdesign`)
#' @param facts (`list`) From [design_info()].
#' @noRd
doe_sizes <- function(design, plan, facts) {
  distinct <- 2^plan$fraction$nbasic
  copies <- replicate_count(design, plan)
  sizes <- list(nruns = distinct, replications = copies, repeat.only = isTRUE(plan$repeats > 1))
  if (sizes$repeat.only && (facts$nblocks > 1 || facts$ncenter > 0 || copies > plan$repeats)) {
    note("DoE.base cannot average these repeated measurements, and takes them for replicates.")
    sizes$repeat.only <- FALSE
  }
  if (facts$nblocks > 1) {
    cosets <- 2^length(plan$fraction$block_words)
    between <- facts$nblocks / cosets
    sizes[c("bbreps", "wbreps", "blocksize")] <- list(between, copies / between, distinct / cosets)
    # FrF2 counts the blocks of one replicate.
    sizes[c("nblocks", "bbreps")] <- if (cosets > 1) list(cosets, between) else list(between, 1)
  }
  if (facts$ncenter > 0) {
    sizes$ncenter <- facts$ncenter / copies
    sizes$ncube <- distinct
    sizes$nruns <- distinct + sizes$ncenter
    sizes$quantitative <- stats::setNames(rep(TRUE, facts$nfactors), plan$factors)
  }
  sizes
}

#' The entries that FrF2 writes, in its position letters
#' @noRd
doe_fraction_info <- function(plan) {
  letters <- default_names(length(plan$factors))
  generators <- gsub(" ", "", format_generators(plan$fraction, letters))
  effects <- list_effects(plan$fraction, letters, 2)
  if (length(letters) <= 50) effects$effect <- gsub(":", "", effects$effect, fixed = TRUE)
  sets <- alias_sets(effects)
  aliases <- vapply(
    sets, function(set) paste(signed_effects(effects[set, ], effects$sign[set[1]]), collapse = "="),
    ""
  )
  main <- vapply(sets, function(set) effects$order[set[1]] == 1, NA)
  confounded <- effects$effect[effects$confounded]
  list(
    type = "FrF2.generators", generators = generators, FrF2.version = "2.3",
    # summary() evaluates this name and insists on a catalogue, though the generators are given.
    catlg.name = "structure(list(), class = \"catlg\")",
    aliased = list(
      legend = paste0(letters, "=", plan$factors), main = aliases[main], fi2 = aliases[!main]
    ),
    aliased.with.blocks = if (length(plan$fraction$block_words) > 0) {
      c(confounded, "none"[length(confounded) == 0])
    }
  )
}

#' FrF2's own method fails with more than two blocks. Without them, it plots the contrasts that
#' they are confounded with.
#' @param fit (`design`)
#' @param ... (any) As in FrF2.
#' @exportS3Method FrF2::DanielPlot
#' @noRd
DanielPlot.fracdesign_doe <- function(fit, ...) { # nolint: object_name_linter.
  attr(fit, "design.info")$block.name <- NULL
  class(fit) <- setdiff(class(fit), "fracdesign_doe")
  FrF2::DanielPlot(fit, ...)
}
