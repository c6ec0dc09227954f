plot_design <- function(nruns, nlevels, plots, held, ...) {
  fractional_design(nruns, nlevels = nlevels, WPs = plots, nfac.WP = held, ...)
}

expect_plots <- function(design, sizes, held) {
  testthat::expect_equal(sort(rle(as.integer(design$WholePlot))$lengths), sort(sizes))
  settings <- as.data.frame(design)[c("WholePlot", held)]
  testthat::expect_equal(nrow(unique(settings)), length(sizes))
  testthat::expect_equal(design_info(design)$whole_plot_factors, held)
}

# The best efficiency over all split plots whose first factor is held in each whole plot.
brute_plots <- function(nlevels, sizes, words) {
  runs <- all_runs(nlevels)
  model <- cbind(1, model_columns(runs, pairs_of(words)))
  parts <- lapply(sizes, function(size) {
    choices <- multisets(nrow(runs), size)
    held <- apply(choices, 2, function(rows) length(unique(runs[rows, 1])) == 1)
    apply(choices[, held], 2, function(rows) {
      t(model[rows, ]) %*% solve(diag(size) + 1, model[rows, ])
    })
  })
  tables <- as.matrix(expand.grid(lapply(parts, function(own) seq_len(ncol(own)))))
  sums <- Reduce(`+`, lapply(seq_along(sizes), function(p) parts[[p]][, tables[, p]]))
  dets <- apply(sums, 2, function(cells) det(matrix(cells, ncol(model))) / cells[1])
  max(dets)^(1 / (ncol(model) - 1)) / sum(sizes)
}

test_that("small split plots are the best of all at a variance ratio of 1", {
  for (case in list(
    list(c(2, 2, 2), c(3, 2, 2), NULL), list(c(2, 2, 2), c(3, 3, 2), c("AB", "BC")),
    list(c(2, 3), c(2, 2, 2, 2), "AB"), list(c(3, 2), c(3, 2, 2, 2), "AB")
  )) {
    sizes <- case[[2]]
    design <- plot_design(
      sum(sizes), case[[1]], length(sizes), 1,
      estimable = case[[3]], orthogonal = FALSE
    )
    expect_plots(design, sizes, "A")
    expect_equal(efficiency_of(design, case[[3]]), do.call(brute_plots, case))
  }
})

test_that("any factors can be held, in replicates or with repeats", {
  ask <- function(...) {
    fractional_design(
      22,
      nlevels = c(2, 3, 2, 4), WPs = 7, WPfacs = c("B", "C"), estimable = "BC", ...,
      orthogonal = FALSE
    )
  }
  sizes <- c(4, rep(3, 6))
  expect_plots(ask(), sizes, c("B", "C"))
  expect_plots(ask(replications = 2), rep(sizes, 2), c("B", "C"))
  expect_plots(ask(replications = 2, repeat.only = TRUE), 2 * sizes, c("B", "C"))
  expect_plots(ask(randomize = FALSE), sizes, c("B", "C"))
  expect_equal(design_info(ask())$error_df, c(whole_plots = 1, runs = 11))
})

test_that("an orthogonal split plot of mixed levels needs no switch", {
  crossed <- plot_design(24, c(3, 4), 6, 1, estimable = "AB")
  expect_plots(crossed, rep(4, 6), "A")
  expect_true(all(table(crossed$WholePlot, crossed$B) == 1))
  expect_true(design_info(crossed)$proven)
  fewest <- plot_design(NULL, c(2, 2, 2, 3, 3), 4, 3)
  expect_plots(fewest, rep(9, 4), c("A", "B", "C"))
  expect_true(design_info(fewest)$orthogonal)
})

test_that("each level of a whole-plot factor needs runs for the factors that interact with it", {
  ask <- function(nruns) plot_design(nruns, c(3, 4), 4, 1, estimable = "AB", orthogonal = FALSE)
  expect_refusal(ask(13), "infeasible", "at least 14 runs.*16 runs in 4 whole plots")
  expect_gt(efficiency_of(ask(14), "AB"), 0.2)
})

test_that("a split plot that cannot be is refused with what would work", {
  error <- expect_refusal(plot_design(20, c(3, 2, 2), 5, 1), "infeasible", "orthogonal = FALSE")
  other <- error$alternatives
  expect_true(design_info(plot_design(other$nruns, c(3, 2, 2), other$blocks, 1))$orthogonal)
  expect_refusal(plot_design(20, c(3, 2, 2), 6, 1), "input", "WPs.*orthogonal = FALSE")
  few <- expect_refusal(
    plot_design(20, c(3, 3, 2), 4, 2, orthogonal = FALSE), "infeasible", "at least 5"
  )
  enough <- plot_design(20, c(3, 3, 2), few$least, 2, orthogonal = FALSE)
  expect_plots(enough, rep(4, 5), c("A", "B"))
  expect_refusal(plot_design(20, c(3, 2), 5, 2, orthogonal = FALSE), "input", "nfac.WP")
  expect_refusal(plot_design(5, c(3, 2), 5, 1, orthogonal = FALSE), "input", "WPs")
  expect_refusal(plot_design(9, c(2, 3), 3, 1, ncenter = 1, orthogonal = FALSE), "input", "ncenter")
})
