blocks_follow <- function(design, word) {
  sums <- rowSums(level_matrix(design)[, word]) %% 2
  all(sums == sums[match(design$Blocks, design$Blocks)])
}

test_that("a label names a class, so the factors take the columns that suit the block words", {
  for (word in c("ABCD", "ACD")) {
    design <- block_design(design = "7-2.1", blocks = word)
    found <- expect_meets(design, 32, 2)
    expect_equal(c(found$words[1:3], length(found$clear)), c(0, 1, 2, 15))
    expect_true(blocks_follow(design, strsplit(word, "")[[1]]))
  }
})

test_that("block factors may fill up a full factorial, and mix with words", {
  design <- block_design(16, 4, blocks = "A")
  expect_named(design, c("Blocks", "B", "C", "D"))
  expect_equal(c(table(design)), rep(1, 16))
  mixed <- block_design(32, 8, blocks = list(2, 5, c(6, 7)))
  expect_named(mixed, c("Blocks", "A", "C", "D", "F", "G", "H"))
  expect_meets(mixed, 32, 8)
  expect_true(blocks_follow(mixed, c("F", "G")))
})

test_that("a block factor's levels name the blocks", {
  levels <- list(A = "", B = "", C = "", Day = c("Wed", "Thu"))
  design <- block_design(16, blocks = "Day", factor.names = c(levels, E = ""))
  expect_equal(as.character(design$Blocks), rep(c("Wed", "Thu"), each = 8))
  expect_equal(design_info(design)$nblocks, 2)
  for (generator in c("ABC", "-ABC")) {
    given <- block_design(8, generators = generator, blocks = "Day", factor.names = levels)
    high <- rowSums(level_matrix(given)) %% 2 == (generator == "ABC")
    expect_equal(given$Blocks == "Thu", high)
  }
})

test_that("a part of FrF2's catalogue restricts the search", {
  skip_if_not_installed("FrF2")
  ask <- function(labels, ...) fractional_design(32, 9, select.catlg = FrF2::catlg[labels], ...)
  expect_length(audit(ask("9-4.2"))$clear, 15)
  expect_length(audit(ask(c("9-4.2", "9-4.1")))$clear, 8)
  expect_length(audit(ask(c("9-4.1", "9-4.2"), MaxC2 = TRUE))$clear, 15)
  expect_refusal(ask("7-2.1"), "input", "select.catlg")
  expect_refusal(fractional_design(32, 9, select.catlg = "9-4.2"), "input", "select.catlg")
})

test_that("generators may be separated in any usual way", {
  wanted <- fractional_design(16, 6, generators = c("ABC", "BCD"), seed = 1)
  for (text in c("E=ABC F=BCD", "E = ABC and F = BCD", "ABC BCD", "E=ABC\nF=BCD", "ABC, BCD,")) {
    expect_identical(fractional_design(16, 6, generators = text, seed = 1), wanted)
  }
})

test_that("FrF2 adds centre points to replicated blocks, and DoE.base summarises by itself", {
  skip_if_not_installed("FrF2")
  for (copies in list(list(bbreps = 2), list(wbreps = 2), list(bbreps = 2, wbreps = 2))) {
    design <- do.call(block_design, c(list(8, 3, blocks = 2), copies))
    centred <- FrF2::add.center(as_doe(design), 1)
    expect_equal(c(table(centred$Blocks[centred$A == 0])), c(table(design$Blocks)) / 4)
  }
  expect_output(summary(as_doe(fractional_design(16, 6))), "E=ABC")
})

test_that("block words may share one string, and a catalogue that is not there is no silent loss", {
  expected <- block_design(16, 5, blocks = c("AB", "CD"), seed = 1)
  for (words in c("AB CD", "AB, CD")) {
    expect_identical(block_design(16, 5, blocks = words, seed = 1), expected)
  }
  expect_refusal(fractional_design(32, 9, select.catlg = absent["9-4.2"]), "input", "FrF2::catlg")
})

test_that("every word of a defining relation holds in the runs", {
  withr::local_seed(7)
  for (i in 1:20) {
    signs <- sample(c("", "-"), 3, replace = TRUE)
    generators <- paste0(signs, sample(c("ABC", "ABD", "ACD", "BCD", "AB", "ABCD"), 3))
    runs <- 2 * level_matrix(fractional_design(16, 7, generators = generators)) - 1
    sets <- lapply(1:127, function(set) which(bitwAnd(set, 2^(0:6)) > 0))
    products <- vapply(sets, function(set) mean(apply(runs[, set, drop = FALSE], 1, prod)), 0)
    words <- vapply(sets, function(set) paste(LETTERS[set], collapse = ""), "")
    words <- paste0(ifelse(products < 0, "-", ""), words)[products != 0]
    relation <- paste(c("I", sample(words)), collapse = " = ")
    again <- 2 * level_matrix(fractional_design(generators = relation)) - 1
    expect_setequal(apply(again, 1, toString), apply(runs, 1, toString))
  }
  codes <- level_matrix(fractional_design(nlevels = 3, generators = "I = ABC^2D = AB^2E^2"))
  expect_equal(unique(c(codes %*% cbind(c(1, 1, 2, 1, 0), c(1, 2, 0, 0, 2)) %% 3)), 0)
  expect_equal(nrow(codes), 27)
})

test_that("a defining relation must be one, and I may be a factor", {
  expect_refusal(fractional_design(generators = "I = ABCE = -BCDF = ADEF"), "input", "signs")
  expect_refusal(fractional_design(generators = "I = AAB"), "input", "at most once")
  expect_refusal(fractional_design(generators = "I = ABCE, F = BCD"), "input", "all like")
  expect_refusal(fractional_design(generators = "I = ABC = ABCD"), "input", "three factors")
  expect_message(fractional_design(generators = "I = ABCH"), "8 factors")
  runs <- function(generators, ...) level_matrix(fractional_design(generators = generators, ...))
  expect_equal(nrow(runs("I = GH", factor.names = c("G", "H", "I"))), 4)
  expect_equal(nrow(runs("I = ABCE = BCDI", factor.names = LETTERS[1:9])), 128)
  for (form in c("ABCE = -BCDF = I", "I = 1235 = \u22122346")) {
    expect_equal(runs(form, seed = 1), runs(c("ABC", "-BCD"), seed = 1))
  }
})

test_that("levels that only a block factor implies are not assumed in silence", {
  names <- list(Day = c("Mon", "Tue", "Wed"), A = "", B = "")
  expect_message(block_design(blocks = "Day", factor.names = names), "A and B, so they get three")
  expect_no_message(block_design(blocks = "Day", factor.names = names, nlevels = 3))
})
