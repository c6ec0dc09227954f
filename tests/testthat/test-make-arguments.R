test_that("all forms of estimable mean the same", {
  names <- c("Temp", "Time", "Speed", "Flour", "Humidity", "Batch size")
  ask <- function(estimable) {
    block_design(32, factor.names = names, blocks = 8, estimable = estimable, seed = 1)
  }
  expected <- ask(c("AE", "AF", "BE", "BF"))
  pairs <- rbind(names[c(1, 1, 2, 2)], names[c(5, 6, 5, 6)])
  expect_true(all(paste(pairs[1, ], pairs[2, ], sep = ":") %in% audit(expected)$clear))
  forms <- list(
    c("Temp:Humidity", "Batch size : Temp", "Time:Humidity", "Time:Batch size", "Humidity:Temp"),
    rbind(c(1, 1, 2, 2), c(5, 6, 5, 6)), pairs,
    ~ (Temp + Time) * (Humidity + `Batch size`), y ~ C + (A + B):(E + F) # nolint: T_and_F_symbol.
  )
  for (form in forms) expect_identical(ask(form), expected)
  skip_if_not_installed("igraph")
  expect_identical(ask(igraph::graph_from_edgelist(t(pairs))), expected)
  expect_identical(ask(igraph::make_graph(c(1, 5, 1, 6, 2, 5, 2, 6), directed = FALSE)), expected)
})

test_that("all forms of generators give the runs that they say", {
  expected <- fractional_design(16, generators = c("ABC", "-ABD"), randomize = FALSE)
  x <- 2 * level_matrix(expected) - 1
  expect_equal(x[, "E"], x[, "A"] * x[, "B"] * x[, "C"])
  expect_equal(x[, "F"], -x[, "A"] * x[, "B"] * x[, "D"])
  forms <- list("E = ABC, F = -ABD", c(7, -11), list(1:3, -c(1, 2, 4)), c("F=-A:B:D", "E=A*B*C"))
  for (form in forms) {
    expect_identical(fractional_design(16, generators = form, randomize = FALSE), expected)
    expect_identical(fractional_design(generators = form, randomize = FALSE), expected)
  }
  x <- 2 * level_matrix(fractional_design(8, generators = c("AB", "-AC"))) - 1
  expect_equal(x[, c("D", "E")], cbind(D = x[, "A"] * x[, "B"], E = -x[, "A"] * x[, "C"]))
})

test_that("the generators reported make the same runs again", {
  withr::local_seed(2)
  rows <- function(design) do.call(paste, as.data.frame(design)[factor_names(design)])
  for (names in list(LETTERS[1:8], paste("dose", 1:8))) {
    design <- block_design(32, factor.names = names, blocks = 4, estimable = c("AH", "BH", "CG"))
    again <- fractional_design(factor.names = names, generators = design_info(design)$generators)
    expect_setequal(rows(again), rows(design))
  }
})

test_that("a given fraction keeps its factors in place unless moving them helps", {
  expect_silent(design <- fractional_design(32, generators = c("ABC", "-ABDE"), estimable = "DE"))
  expect_equal(design_info(design)$generators, c("F = ABC", "G = -ABDE"))
  expect_message(
    design <- fractional_design(32, generators = c("ABC", "-ABDE"), estimable = "AB"), "moved"
  )
  expect_equal(expect_meets(design, 32, 1, "AB")$words, c(0, 1, 2, 0, 0))
})

test_that("names and levels are the user's, whatever they hold", {
  levels <- list(
    `Ratio A:B` = c("1:2", "1:1"), `{x}` = c(TRUE, FALSE), "T (\u00b0C)" = c(1e5, 0.25), Z = ""
  )
  design <- block_design(
    16,
    factor.names = levels, default.levels = c("lo", "hi"), blocks = 2, block.name = "Day",
    estimable = "Ratio A:B:{x}"
  )
  expect_named(design, c("Day", names(levels)))
  expect_equal(
    unname(lapply(design[-1], levels)),
    list(c("1:2", "1:1"), c("TRUE", "FALSE"), c("100000", "0.25"), c("lo", "hi"))
  )
  expect_true("Ratio A:B:{x}" %in% clear_2fis(design))
  expect_equal(names(fractional_design(32, 27))[c(8, 9, 26, 27)], c("H", "J", "a", "b"))
})

test_that("wrong input is refused with the argument's name", {
  wrong <- list(
    nruns = list(NA, -8, "16", c(8, 16), 1, 8.5),
    nfactors = list(NA, 0, 2.5, "5", Inf),
    blocks = list(NA, 3, 0, 16, 32), block.size = list(1, 3, 32, NA),
    estimable = list(
      "AA", "AZ", "ABC", "A", NA, c("AB", NA), 1:2, matrix(c(1, 9)), ~ A * B * C, ~ A:Q, list("AB"),
      "", "A:"
    ),
    factor.names = list(
      c("a", "a", "b", "c", "d"), c("a", "b"), 1:5, c("a", NA, "b", "c", "d"),
      list(a = 1, b = "", c = "", d = "", e = ""), list(a = c(1, 1), b = "", c = "", d = "", e = "")
    ),
    generators = list("ABE", "A", "AAB", 4, 99, NA, "XY", c("E = ABC", "ABD"), TRUE, "", 0),
    design = list("5-1.9", "five", "6-2.1", NA), resolution = list(2, NA, "IV"),
    nlevels = list(1, 2.5, NA), default.levels = list(1, c(1, NA)), MaxC2 = list(NA, "yes"),
    seed = list(1.5, NA, 2^40), max.time = list(0, NA), block.name = list(NA, ""),
    randomize = list(NULL), replications = list(0), ncenter = list(-1)
  )
  for (name in names(wrong)) {
    for (value in wrong[[name]]) {
      args <- list(nruns = 16, nfactors = 5)
      args[name] <- list(value)
      expect_refusal(do.call(block_design, args), "input", name)
    }
  }
  expect_refusal(block_design(16), "input", "nfactors")
  expect_refusal(block_design(16, 5, blocks = 2, block.size = 4), "input", "block.size")
  expect_refusal(block_design(16, 5, blocks = 2, block.name = "A"), "input", "block.name")
})

test_that("sizes past the limits are refused", {
  expect_refusal(block_design(2^40, 41, blocks = 2), "limit", "nruns")
  expect_refusal(fractional_design(nfactors = 1e9), "limit", "nfactors")
  expect_refusal(fractional_design(2^20, 4000), "limit", "cells")
  expect_refusal(fractional_design(16, 5, replications = 1e9), "limit", "rows")
})

test_that("a number may come as a matrix, as %*% leaves it", {
  expect_identical(
    fractional_design(matrix(16), 5, hard = matrix(1), seed = 1),
    fractional_design(16, 5, hard = 1, seed = 1)
  )
  expect_equal(nrow(fractional_design(16, 5, alias.info = matrix(3))), 16)
  expect_no_warning(expect_refusal(block_design(16, 5, blocks = "ABC", WPs = 4), "input", "either"))
})
