# Requests that lie where one engine hands over to another.

notes_of <- function(code) testthat::capture_messages(code)

test_that("a split plot without `nruns` is tried in one size after another", {
  ask <- function(...) {
    fractional_design(..., nlevels = c(2, 3, 4, 2), WPs = 2, nfac.WP = 1, estimable = "AB")
  }
  expect_array(ask()[-1], 48, c(2, 3, 4, 2), 1, "AB")
  expect_refusal(ask(24), "infeasible", "48 runs in 2 whole plots")
})

test_that("a proof names its class of designs, and the wider class is offered", {
  error <- expect_refusal(
    block_design(128, 12, blocks = 2, resolution = 5), "infeasible",
    "among the regular fractions.*128 runs in 2 blocks of 64, with `regular = FALSE`"
  )
  expect_equal(error$among, "regular fractions")
  expect_equal(error$suggestions[[1]][c("nruns", "regular")], list(nruns = 128, regular = FALSE))
  expect_equal(expect_refusal(fractional_design(12, 12), "infeasible")$among, "orthogonal arrays")
  # Whole plots of 3 cannot balance a two-level factor, though all runs together might.
  expect_refusal(
    fractional_design(24, 6, WPs = 8, nfac.WP = 1, resolution = 4), "infeasible", "balanced whole"
  )
})

test_that("`regular = FALSE` keeps the regular split plot where that is best", {
  ask <- function(...) fractional_design(32, ..., WPs = 2, nfac.WP = 1, regular = FALSE)
  expect_equal(table_gwlp(level_matrix(ask(6), LETTERS[1:6]), 6), c(0, 0, 0, 0, 0, 1))
  expect_true(all(c("F:G", "F:H") %in% clear_2fis(ask(9, estimable = c("FH", "FG"), res3 = TRUE))))
})

test_that("split plots get the strength that an array has", {
  for (case in list(list(54, c(3, 3, 3, 3, 2, 3), 3, 4), list(48, rep(2, 5), 6, 5))) {
    design <- fractional_design(
      case[[1]],
      nlevels = case[[2]], WPs = case[[3]], nfac.WP = 1, resolution = case[[4]]
    )
    x <- level_matrix(design, LETTERS[seq_along(case[[2]])])
    expect_equal(table_gwlp(x, case[[4]] - 1), numeric(case[[4]] - 1))
    expect_true(table_is_orthogonal(x[, -1], design$WholePlot))
    expect_equal(nrow(unique(cbind(x[, 1], design$WholePlot))), case[[3]])
  }
})

test_that("more runs than the full factorial has are its copies, in any blocks or whole plots", {
  expect_message(design <- block_design(32, 4, blocks = 4), "run 2 times")
  expect_equal(design_info(design)$replicate, rep(1:2, each = 16))
  expect_array(design, 32, rep(2, 4), 4, c("AB", "AC", "AD", "BC", "BD", "CD"))
  open <- quietly(block_design(nfactors = 3, blocks = 4, estimable = "AB"))
  expect_array(open, 16, rep(2, 3), 4, "AB")
  expect_equal(c(table(quietly(block_design(32, 3, blocks = 2)))), rep(2, 16))
  design <- quietly(fractional_design(32, 3, WPs = 4, nfac.WP = 1))
  plots <- design_info(design)$whole_plot
  expect_equal(sort(unique(c(table(plots, design$A)))), c(0, 8))
  expect_equal(c(table(plots, design$B, design$C)), rep(2, 16))
})

test_that("an argument that cannot be followed gets one note", {
  expect_match(
    notes_of(block_design(21, 5, blocks = 2, MaxC2 = TRUE, orthogonal = FALSE)), "MaxC2.*not apply"
  )
  expect_match(
    notes_of(block_design(10, 5, block.size = 2, criterion = "W1", orthogonal = FALSE)), "criterion"
  )
  notes <- notes_of(
    fractional_design(16, 7, estimable = c("AB", "CD"), nfac.WP = 2, orthogonal = FALSE)
  )
  expect_length(grep("nfac.WP", notes), 1)
  notes <- notes_of(design <- fractional_design(8, 6, WPs = 4, nfac.WP = 1, orthogonal = FALSE))
  expect_match(notes, paste("also keep", design_info(design)$whole_plot_factors[2]))
  expect_match(notes_of(fractional_design(16, 6, MaxC2 = TRUE, regular = FALSE)), "no effect")
  expect_match(notes_of(block_design(8, 3, blocks = 2, replications = 2, bbreps = 3)), "ignored")
  expect_match(
    notes_of(block_design(8, 3, blocks = 2, replications = 2, repeat.only = TRUE)), "repeat.only"
  )
})

test_that("two numbers in `blocks` are not taken for rows and columns in silence", {
  expect_refusal(block_design(16, 4, blocks = c(4, 4)), "input", "rows by columns")
  expect_message(block_design(16, 5, blocks = c(4, 2)), "rows by columns")
})

test_that("centre points go into whole plots, and beside factors of more levels", {
  design <- fractional_design(16, 4, default.levels = 1:2, WPs = 4, nfac.WP = 1, ncenter = 1)
  expect_equal(c(table(design$WholePlot[design$B == 1.5])), rep(1, 4), ignore_attr = TRUE)
  expect_equal(nrow(unique(as.data.frame(design)[c("WholePlot", "A")])), 4)
  expect_equal(design_info(design)$whole_plot_factors, "A")
  array <- fractional_design(16, 4, WPs = 4, nfac.WP = 1, ncenter = 1, regular = FALSE)
  expect_equal(design_info(array)$error_df, c(whole_plots = 2, runs = 12))
  levels <- list(Temp = c(100, 200), Load = c(1, 3), Speed = c(5, 15), Metal = c("a", "b", "c"))
  mixed <- fractional_design(24, factor.names = levels, ncenter = 2)
  expect_equal(c(table(mixed$Metal[mixed$Temp == 150])), c(a = 2, b = 2, c = 2))
  for (own in list(design, mixed)) {
    middle <- own[[3]] == stats::median(own[[3]])
    own$y <- 5 * middle + noise(nrow(own))
    expect_equal(figure(effects_of(own, "y"), "(Curvature)") / -5, 1, tolerance = 0.1)
    file <- withr::local_tempfile(fileext = ".csv")
    write_design(own, file)
    expect_equal(design_info(read_design(file)), design_info(own))
  }
})

test_that("the facts and the sheet tell replicated blocks apart", {
  design <- block_design(8, 3, block.size = 4, replications = 3)
  expect_equal(design_info(design)$replicate, rep(1:3, each = 8))
  file <- withr::local_tempfile(fileext = ".csv")
  write_design(design, file)
  expect_equal(utils::read.csv(file)$Replicate, rep(1:3, each = 8))
  expect_named(read_design(file), c(names(design), "Response"))
  twice <- fractional_design(12, 3, replications = 2, ncenter = 1)
  expect_equal(design_info(twice)$replicate, rep(1:2, each = 13))
})

test_that("ordinary refusals read as they should", {
  expect_snapshot(error = TRUE, {
    fractional_design(8, 8)
    fractional_design(16, 7, estimable = c("AB", "CD"))
    block_design(64, 7, block.size = 4, estimable = ~ (A + B + C + D)^2)
    block_design(nfactors = 8, block.size = 4, estimable = ~ (A + B + C + D)^2)
    block_design(16, 6, blocks = 2, resolution = 5)
    block_design(design = "5-1.1", block.size = 2)
    fractional_design(32, 5, WPs = 8, nfac.WP = 4)
    fractional_design(20, nlevels = c(2, 2, 3))
    block_design(nlevels = c(2, 3, 3), block.size = 4)
    block_design(11, nlevels = c(3, 2, 2), blocks = 3)
    block_design(18, nlevels = c(2, 3, 3), block.size = 36)
    fractional_design(20, nlevels = c(3, 2, 2), WPs = 5, nfac.WP = 1)
    block_design(8, 5, block.size = 2, orthogonal = FALSE, criterion = "W1")
    fractional_design(nlevels = 2:16)
  })
})

test_that("ordinary headers read as they should", {
  header <- function(design) writeLines(summary(design)$header)
  expect_snapshot({
    header(fractional_design(64, 14))
    header(block_design(32, 7, block.size = 4, estimable = c("AB", "AC")))
    header(fractional_design(16, 5, WPs = 4, nfac.WP = 2))
    header(fractional_design(generators = "ABCD"))
    header(fractional_design(nlevels = c(2, 2, 2, 3)))
    header(block_design(18, nlevels = c(2, 3, 3, 3), blocks = 3))
    header(fractional_design(24, nlevels = c(3, 2, 2, 2), WPs = 6, nfac.WP = 1))
    header(fractional_design(9, 6, orthogonal = FALSE))
  })
})
