test_that("split plots with required interactions agree with brute force", {
  withr::local_seed(21)
  for (i in 1:12) {
    n <- sample(5:6, 1)
    whole <- sample(2:3, 1)
    estimable <- random_pairs(n, sample(1:3, 1))
    best <- brute_words(4, n, function(columns) {
      all_pairs <- utils::combn(columns, 2, function(pair) bitwXor(pair[1], pair[2]))
      third <- bitwXor(columns[1], columns[2])
      identical(which(columns == third), if (whole == 3) 3L else integer()) &&
        all(tabulate(c(columns, all_pairs), 15)[pair_vectors(columns, estimable)] == 1)
    })
    ask <- function() {
      fractional_design(16, n, WPs = 4, nfac.WP = whole, estimable = estimable, res3 = TRUE)
    }
    if (is.null(best)) {
      expect_refusal(ask(), "infeasible")
      next
    }
    design <- ask()
    found <- expect_meets(design, 16, 1, estimable, resolution = 3)
    expect_equal(table_words(found$x, lengths = 3:n), best)
    expect_equal(design_info(design)$whole_plot, rep(1:4, each = 4))
  }
})

test_that("whole plots are whole at any size, also after ordering", {
  designs <- list(
    fractional_design(64, 12, WPs = 16, nfac.WP = 2, estimable = c("AC", "BD")),
    fractional_design(1024, 30, WPs = 32, nfac.WP = 6),
    fractional_design(81, 6, nlevels = 3, WPs = 9, nfac.WP = 3),
    order_runs(fractional_design(32, 6, WPs = 8, nfac.WP = 3)),
    fractional_design(nfactors = 5, WPs = 2, WPfacs = "D")
  )
  for (design in designs) {
    info <- design_info(design)
    x <- level_matrix(design)
    expect_false(is.unsorted(info$whole_plot))
    constant <- apply(x, 2, function(v) all(tapply(v, info$whole_plot, stats::var) == 0))
    expect_equal(names(which(constant)), info$whole_plot_factors)
    expect_true(all(apply(x[, !constant], 2, balanced_in_blocks, info$whole_plot, max(x) + 1)))
    expect_equal(colSums(info$x_matrix) == 0, constant)
  }
  expect_true(all(audit_order(designs[[4]])$free))
  expect_refusal(fractional_design(16, 6, WPs = 4, nfac.WP = 4), "input", "nfac.WP")
  expect_refusal(fractional_design(16, 6, WPs = 4, nfac.WP = 2, blocks = 2), "input", "WPs")
})

test_that("hard factors change as seldom as can be, and the rest is shuffled", {
  designs <- lapply(1:5, function(seed) fractional_design(32, 7, hard = 2, seed = seed))
  for (design in designs) expect_equal(unname(audit_order(design)$changes[1:2]), c(1, 2))
  expect_gt(length(unique(lapply(designs, function(design) audit_order(design)$changes))), 3)
})

test_that("split plots agree with brute force at resolution III, dependent factors included", {
  withr::local_seed(22)
  dependent <- 0
  for (i in 1:24) {
    s <- if (i %% 6 == 0) 3 else 2
    k <- 6 - s
    n <- sample(5:(9 - s), 1)
    b <- k - 1 - (i %% 6 == 1)
    whole <- if (i %% 2 == 0) 3 else sample(2:min(4, s^b - 1), 1)
    estimable <- random_pairs(n, sample(0:(5 - s), 1))
    # Interactions among the other factors push the whole-plot factors together.
    if (i %% 4 == 0 && n > 5) estimable <- c("DE", "EF")
    criterion <- sample(c("aberration", "clear"), 1)
    designs <- brute_designs(s, k, n, b, estimable, whole)
    ask <- function() {
      fractional_design(
        s^k, n,
        nlevels = s, WPs = s^b, nfac.WP = whole, estimable = estimable, res3 = TRUE,
        criterion = criterion
      )
    }
    if (length(designs) == 0) {
      expect_refusal(ask(), "infeasible")
      next
    }
    design <- ask()
    x <- expect_meets(design, s^k, 1, estimable, resolution = 3)$x
    expect_equal(table_merit(x, rep(1, s^k), s, criterion), least_merit(designs, s, criterion))
    plot <- design_info(design)$whole_plot
    expect_equal(unname(apply(x, 2, function(v) all(v == v[match(plot, plot)]))), 1:n <= whole)
    expect_true(design_info(design)$proven)
    dependent <- dependent + (nrow(unique(x[, 1:whole])) < s^min(whole, b))
  }
  expect_gt(dependent, 0)
  expect_length(audit(fractional_design(16, 8, WPs = 8, nfac.WP = 3, MaxC2 = TRUE))$clear, 7)
})

test_that("a printed split plot shows its whole plots", {
  design <- fractional_design(16, 5, WPs = 4, nfac.WP = 2, seed = 1)
  printed <- utils::read.table(text = utils::tail(capture.output(design), 17), header = TRUE)
  expect_equal(printed$WholePlot, rep(1:4, each = 4))
  expect_named(design, LETTERS[1:5])
  expect_output(print(design), "only printed")
  expect_equal(design_info(design)$whole_plot, printed$WholePlot)
})
