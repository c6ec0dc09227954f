test_that("each row is a design that can be had, as good as the row says", {
  for (args in list(
    list(nlevels = c(2, 2, 3, 3, 4), block.size = 6, max.runs = 36),
    list(nlevels = c(2, 2, 3, 3), max.runs = 36),
    list(nfactors = 6, estimable = c("AB", "AC"), max.runs = 32),
    list(nfactors = 5, block.size = 4, max.runs = 32),
    list(nfactors = 4, nlevels = 3, max.runs = 27)
  )) {
    sizes <- do.call(design_sizes, args)
    expect_named(sizes, c(
      "nruns", "blocks", "orthogonal", "resolution", "clear_2fis", "efficiency", "error_df", "power"
    ))
    expect_false(is.unsorted(sizes$nruns, strictly = TRUE))
    expect_lte(max(sizes$nruns), args$max.runs)
    args[c("max.runs", "block.size")] <- NULL
    for (row in split(sizes, sizes$nruns)) {
      args[c("nruns", "blocks", "orthogonal")] <- row[c("nruns", "blocks", "orthogonal")]
      design <- suppressMessages(do.call(block_design, args))
      efficiency <- efficiency_of(design, args$estimable)
      expect_gte(efficiency, row$efficiency - 1e-9)
      expect_lt(efficiency, row$efficiency + 0.02)
      model <- model_columns(level_matrix(design), pairs_of(args$estimable))
      expect_equal(row$error_df, row$nruns - row$blocks - ncol(model))
      expect_equal(is.na(row$power), row$error_df == 0)
      if (row$orthogonal) {
        expect_equal(row$resolution, design_info(design)$resolution)
        expect_equal(row$clear_2fis, length(clear_2fis(design)))
      }
    }
  }
})

test_that("two-level sizes are the multiples of 4, with the textbook's power", {
  sizes <- design_sizes(7)
  expect_equal(sizes$nruns[sizes$orthogonal], seq(8, 64, by = 4))
  expect_equal(sizes$resolution[match(c(8, 12, 16, 24, 64), sizes$nruns)], c(3, 3, 4, 4, 7))
  row <- sizes[sizes$nruns == 12, ]
  expect_equal(row$power, stats::pf(stats::qf(0.95, 1, 4), 1, 4, ncp = 12, lower.tail = FALSE))
})

test_that("the table starts at the fewest runs, and reaches an orthogonal design", {
  sizes <- design_sizes(factor.names = list(Oven = 1:5, Flour = letters[1:4], Salt = 1:7))
  expect_equal(range(sizes$nruns), c(14, 140))
  expect_equal(sizes$orthogonal, sizes$nruns == 140)
  expect_lt(nrow(sizes), 15)
  expect_lt(nrow(design_sizes(3, max.runs = 5000)), 50)
})

test_that("the table prints and plots", {
  sizes <- design_sizes(nlevels = c(2, 3, 3))
  expect_output(print(sizes), "error_df")
  expect_match(expect_draws(plot(sizes, main = "Loaves")), "Loaves")
  expect_draws(plot(sizes[sizes$orthogonal, ]))
  expect_output(print(sizes[c("nruns", "power")]), "nruns power")
  expect_refusal(plot(sizes["nruns"]), "input", "power")
  expect_refusal(plot(design_sizes(7, max.runs = 8)), "input", "max.runs")
})

test_that("bad arguments are refused", {
  expect_refusal(design_sizes(), "input", "nfactors")
  expect_refusal(design_sizes(3, nlevels = 1), "input", "nlevels")
  expect_refusal(design_sizes(3, nlevels = 17), "limit", "nlevels")
  expect_refusal(design_sizes(3, block.size = c(2, 3)), "input", "block.size")
  expect_refusal(design_sizes(3, max.runs = "a"), "input", "max.runs")
  expect_refusal(design_sizes(3, estimable = "AZ"), "input", "estimable")
  expect_equal(expect_refusal(design_sizes(7, max.runs = 7), "infeasible", "max.runs")$least, 8)
  expect_refusal(design_sizes(600), "limit", "500")
})

test_that("the table keeps to `max.time`, and says which model its power assumes", {
  expect_refusal(design_sizes(30, max.time = 1e-9), "undecided", "max.time")
  expect_output(print(design_sizes(3)), "main effects and any required")
})
