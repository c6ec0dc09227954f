# What holds for any sensible call, judged from the run table.

# The design or the error of a call, with its notes.
outcome_of <- function(args) {
  notes <- character()
  value <- withCallingHandlers(
    tryCatch(do.call(block_design, args), fracdesign_error = identity),
    fracdesign_note = function(note) {
      notes <<- c(notes, conditionMessage(note))
      invokeRestart("muffleMessage")
    }
  )
  list(
    design = if (is.data.frame(value)) value, error = if (!is.data.frame(value)) value,
    notes = notes
  )
}

changed <- function(args, changes) {
  args[names(changes)] <- changes
  Filter(Negate(is.null), args)
}

# The runs without centre points: their levels `x`, and each one's block or whole plot.
corners <- function(design) {
  factors <- names(design_info(design)$factor_names)
  centre <- Reduce(`|`, lapply(design[factors], function(v) is.numeric(v) & v == 0))
  group <- design_info(design)$whole_plot %or% blocks_of(design)
  list(x = level_matrix(as.data.frame(design)[!centre, ], factors), group = group[!centre])
}

aberration_of <- function(design) {
  x <- corners(design)$x
  round(table_gwlp(x, ncol(x)), 6)
}

expect_no_worse <- function(wider, narrower, label) {
  gaps <- aberration_of(wider) - aberration_of(narrower)
  testthat::expect_lte(c(gaps[gaps != 0], 0)[1], 0, label = label)
}

# By argument on the runs and their groups: does it show in the run table, or does a note say why?
layout_honoured <- function(design, runs, args, notes) {
  x <- runs$x
  copies <- args$replications %or% 1
  split_plot <- !is.null(args$WPs)
  groups <- max(runs$group) / if (isTRUE(args$repeat.only) && split_plot) 1 else copies
  constant <- apply(x, 2, function(v) all(v == v[match(runs$group, runs$group)]))
  list(
    nruns = is.null(args$nruns) || nrow(x) == args$nruns * copies,
    nlevels = all(apply(x, 2, max) + 1 == args$nlevels) && ncol(x) == args$nfactors,
    groups = is.null(args$blocks %or% args$WPs) || groups == args$blocks %or% args$WPs,
    block.size = is.null(args$block.size) || max(runs$group) == 1 ||
      max(table(runs$group)) <= max(args$block.size),
    nfac.WP = !split_plot || all(constant[seq_len(args$nfac.WP)]) &&
      (sum(constant) == args$nfac.WP || grepl("constant in each whole plot", notes)),
    ncenter = (nrow(x) < nrow(design)) == !is.null(args$ncenter)
  )
}

# The same for the arguments on what can be estimated.
aliasing_honoured <- function(design, runs, args, notes) {
  x <- runs$x
  orthogonal <- design_info(design)$orthogonal
  block <- if (!is.null(args$WPs)) rep(1, nrow(x)) else runs$group
  pairs <- pairs_of(args$estimable)
  strength <- max(args$resolution %or% 3, 3 + (length(pairs) > 0 && is.null(args$res3))) - 1
  list(
    orthogonal = orthogonal || isFALSE(args$orthogonal),
    estimable = !orthogonal || table_is_orthogonal(x, block, pairs),
    clear = isFALSE(args$orthogonal) || table_is_orthogonal(x, block, pairs, is.null(args$clear)),
    resolution = (isFALSE(args$orthogonal) && is.null(args$resolution)) ||
      all(abs(table_gwlp(x, strength)) < 1e-9),
    alias.block.2fis = is.null(args$alias.block.2fis) || grepl("alias.block.2fis", notes) ||
      table_gwlp(cbind(x, block - 1), 3)[3] - table_gwlp(x, 3)[3] < 1e-9,
    MaxC2 = is.null(args$MaxC2) || design_info(design)$regular || grepl("MaxC2", notes)
  )
}

expect_honoured <- function(outcome, args) {
  runs <- corners(outcome$design)
  notes <- paste(outcome$notes, collapse = " ")
  held <- c(
    layout_honoured(outcome$design, runs, args, notes),
    aliasing_honoured(outcome$design, runs, args, notes),
    once = !anyDuplicated(outcome$notes)
  )
  testthat::expect_equal(names(held)[!unlist(held)], character(), label = deparse1(args))
}

# Each line of a refusal is a call that works, in the runs and with the efficiency that it states.
expect_suggestions_work <- function(error, args) {
  lines <- grep("^\\* ", strsplit(conditionMessage(error), "\n")[[1]], value = TRUE)
  testthat::expect_length(error$suggestions, length(lines))
  for (i in seq_along(lines)) {
    typed <- changed(args, error$suggestions[[i]])
    testthat::expect_match(lines[i], paste0("^\\* ", typed$nruns, " runs"))
    # The best design of a large size takes a second, so there any design stands for it.
    if (typed$nruns > property_runs) {
      testthat::expect_true(is_found(answer_request(do.call(request_of, typed), "quick")))
      next
    }
    outcome <- outcome_of(typed)
    testthat::expect_null(outcome$error, label = deparse1(typed))
    expect_honoured(outcome, typed)
    if (grepl("D-efficiency of [0-9]", lines[i])) {
      testthat::expect_gte(design_info(outcome$design)$efficiency, error$efficiency - 1e-9)
    }
  }
}

property_runs <- 32

test_that("every argument is honoured, every suggestion works, and widening loses nothing", {
  withr::local_seed(as.integer(Sys.getenv("FRACDESIGN_SEED", 20)))
  found <- vapply(seq_len(as.integer(Sys.getenv("FRACDESIGN_CALLS", 40))), function(i) {
    args <- random_call(property_runs)
    outcome <- outcome_of(args)
    if (is.null(outcome$design)) {
      expect_suggestions_work(outcome$error, args)
      return(FALSE)
    }
    expect_honoured(outcome, args)
    for (change in list(list(regular = FALSE), list(orthogonal = FALSE), list(nruns = NULL))) {
      typed <- changed(args, change)
      wider <- outcome_of(typed)
      expect_null(wider$error, label = deparse1(typed))
      expect_honoured(wider, typed)
      if (nrow(wider$design) == nrow(outcome$design) && is.null(args$MaxC2)) {
        expect_no_worse(wider$design, outcome$design, deparse1(typed))
      }
      # Without `nruns`, levels and groups that suit a regular fraction get one, as in FrF2.
      if (!is.null(typed$nruns) || !design_info(wider$design)$regular ||
            design_info(outcome$design)$regular && log(args$nruns, args$nlevels[1]) %% 1 < 1e-9) {
        expect_lte(nrow(corners(wider$design)$x), nrow(corners(outcome$design)$x))
      }
    }
    TRUE
  }, NA)
  expect_gt(min(table(factor(found, c(FALSE, TRUE)))), 10)
})

test_that("with `orthogonal = FALSE` a call has a design, or suggestions that work", {
  withr::local_seed(as.integer(Sys.getenv("FRACDESIGN_SEED", 21)))
  for (i in seq_len(as.integer(Sys.getenv("FRACDESIGN_CALLS", 40)) / 2)) {
    args <- c(random_call(property_runs), orthogonal = FALSE)
    outcome <- outcome_of(args)
    if (is.null(outcome$design)) {
      expect_suggestions_work(outcome$error, args)
    } else {
      expect_honoured(outcome, args)
    }
  }
})
