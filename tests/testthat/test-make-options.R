test_that("a refusal gives the efficiency that `orthogonal = FALSE` then reaches", {
  for (case in list(
    list("infeasible", list(30, nlevels = c(2, 2, 3, 3, 4), block.size = 6)),
    list("infeasible", list(14, 6)),
    list("infeasible", list(16, 5, block.size = 2, estimable = c("AB", "AC"))),
    list("infeasible", list(16, 7, estimable = c("AB", "CD"))),
    list("input", list(32, nlevels = c(2, 3, 3), block.size = 6)),
    list("input", list(nlevels = c(2, 3, 3), block.size = c(6, 7, 8))),
    list("input", list(16, 5, blocks = 3))
  )) {
    error <- expect_refusal(do.call(block_design, case[[2]]), case[[1]])
    design <- suppressMessages(do.call(block_design, c(case[[2]], orthogonal = FALSE)))
    reached <- efficiency_of(design, case[[2]]$estimable)
    expect_gte(reached, error$efficiency - 1e-9)
    expect_lt(reached, error$efficiency + 0.01)
    percent <- floor(1000 * error$efficiency + 1e-6) / 10
    expect_match(conditionMessage(error), sprintf("= FALSE`: a D-efficiency of %.1f%%", percent))
    expect_gt(nrow(error$alternatives), 0)
  }
})

test_that("too few runs for any design are answered with the least, and with an array", {
  text <- conditionMessage(expect_refusal(fractional_design(8, 8), "infeasible"))
  expect_match(text, "\\* 12 runs\n\\* 16 runs\n\\* 9 runs, with `orthogonal = FALSE`")
  error <- expect_refusal(fractional_design(8, nlevels = 3:5, orthogonal = FALSE), "infeasible")
  expect_match(conditionMessage(error), "\\* 60 runs\n\\* 10 runs, with")
})

test_that("an array of the same size is offered where no regular fraction will do", {
  expect_refusal(
    fractional_design(128, 13, resolution = 5), "infeasible", "128 runs, with `regular = FALSE`"
  )
  design <- expect_no_message(fractional_design(128, 13, resolution = 5, orthogonal = FALSE))
  expect_equal(table_gwlp(level_matrix(design)), numeric(4))
})

test_that("a demand that only an orthogonal design can meet is given up only as a last resort", {
  error <- expect_refusal(fractional_design(16, 6, resolution = 5), "infeasible")
  expect_false(grepl("orthogonal = FALSE", conditionMessage(error)))
  expect_refusal(
    fractional_design(24, 6, WPs = 6, nfac.WP = 2, resolution = 4), "infeasible",
    "`orthogonal = FALSE` and without `resolution`"
  )
})

test_that("levels that no array holds do not end in a dead end", {
  nlevels <- c(7, 11, 13, 15, 16)
  expect_refusal(fractional_design(nlevels = nlevels, block.size = 10), "infeasible", "= FALSE")
  design <- block_design(nlevels = nlevels, block.size = 10, orthogonal = FALSE)
  expect_equal(tabulate(design$Blocks), rep(10, 7))
})

test_that("a line that leaves the regular fractions says which arguments must go", {
  expect_refusal(
    fractional_design(8, 9, MaxC2 = TRUE), "infeasible",
    "12 runs, with `regular = FALSE` and without `MaxC2.*orthogonal = FALSE` and without `MaxC2"
  )
  expect_equal(nrow(fractional_design(12, 9, regular = FALSE)), 12)
  expect_refusal(
    fractional_design(16, 6, estimable = c("AB", "CD"), regular = TRUE, orthogonal = FALSE),
    "infeasible", "`orthogonal = FALSE` and without `regular = TRUE`"
  )
})

test_that("a refusal warns of a missing estimate of error only where it is missing", {
  expect_refusal(fractional_design(8, 9), "infeasible", "no estimate of error")
  twice <- expect_refusal(fractional_design(8, 9, replications = 2), "infeasible")
  expect_no_match(conditionMessage(twice), "estimate of error")
  # Five whole plots go to the mean, A, B, C and A:C; the 16 runs have six more terms to serve.
  expect_refusal(
    fractional_design(16, 6, WPs = 4, nfac.WP = 3, estimable = c("AE", "BD", "AC")), "infeasible",
    "5 whole plots.*no estimate of error between whole plots"
  )
})
