# These files were written by version 0.1.0. They must never be written again.
stored <- function(name) test_path("fixtures", "format-1", name)
saved <- readRDS(stored("designs.rds"))

test_that("saved designs of format 1 still know their plans", {
  facts <- vapply(saved, function(design) {
    unlist(design_info(design)[c("nruns", "nfactors", "nblocks")], use.names = FALSE)
  }, numeric(3))
  expect_equal(facts, cbind(
    blocked = c(32, 6, 4), three_levels = c(27, 4, 3), split_plot = c(32, 5, 1),
    centre_points = c(11, 4, 1), folded = c(16, 7, 2), composite = c(18, 3, 2), array = c(18, 5, 1)
  ))
  # A seed cannot be recovered from the runs, so it shows that the plan itself was accepted.
  seeds <- unlist(lapply(saved, function(design) design_info(design)$seed), use.names = FALSE)
  expect_equal(seeds, c(1:4, 6:7))
  expect_output(print(saved$blocked), "free of a trend of degree 1")
  expect_output(print(saved$split_plot), "8 whole plots")
  expect_output(print(saved$composite), "alpha = 1.68")
  expect_length(clear_2fis(saved$blocked), 14)
  for (design in saved) {
    expect_output(print(summary(design)), "Factors")
    expect_s3_class(estimate_effects(design, "y"), "fracdesign_effects")
  }
})

test_that("sheets of format 1 give back the designs that they were written from", {
  endings <- c(".csv", if (requireNamespace("readxl", quietly = TRUE)) ".xlsx")
  for (ending in endings) {
    for (name in names(saved)) {
      read <- read_design(stored(paste0(name, ending)))
      expect_equal(read, saved[[name]], label = paste0(name, ending))
    }
  }
  blocked <- read_design(stored("blocked.csv"))
  expect_identical(blocked$y, 1:32 / 8)
  expect_identical(levels(blocked$Code), c("01", "=A1"))
  expect_identical(levels(blocked[["Gr\u00f6\u00dfe"]]), c("-", "+"))
})

test_that("a header in capitals is read, even where capitals change the spelling", {
  lines <- readLines(stored("blocked.csv"), encoding = "UTF-8")
  lines[1] <- "RUN,DAY,TEMP,GR\u00d6SSE,CODE,FLOUR,SALT,OVEN,Y,PLAN CODE"
  file <- withr::local_tempfile(fileext = ".csv")
  writeLines(lines, file, useBytes = TRUE)
  expect_equal(read_design(file), saved$blocked)
})

test_that("a plan of format 1 is read as one that was made today", {
  fields <- c("format_version", "factors", "levels", "types", "required", "kind")
  old <- saved$blocked
  today <- block_design(
    32,
    factor.names = design_info(old)$factor_names, blocks = 4,
    estimable = design_info(old)$estimable
  )
  expect_equal(attr(old, "fracdesign")$format_version, 1L)
  expect_gt(length(design_info(old)$estimable), 0)
  expect_equal(current_plan(old)[fields], attr(today, "fracdesign")[fields])
  expect_identical(old[seq_len(nrow(old)), ], old)
})

test_that("a kind that only a later release knows is still a design", {
  design <- oa18_design(3, seed = 1)
  attr(design, "fracdesign")$kind <- "later"
  expect_output(print(summary(design)), "3 factors at 3 levels in 18 runs")
  expect_equal(design_info(design)$seed, 1)
})

test_that("designs and sheets of format 2 keep their description", {
  skip_if_not_installed("lmerTest")
  # These files were written by version 0.2.0. They must never be written again.
  path <- function(name) test_path("fixtures", "format-2", name)
  designs <- readRDS(path("designs.rds"))
  df <- lapply(designs, function(design) attr(effects_of(design, "y", order = 1), "errors")$df)
  expect_equal(df, list(
    fraction = 24, hard = c(0, 11), orthogonal = 28, efficient = c(3, 14), centre_points = 5,
    imported = c(2, 3)
  ))
  expect_equal(design_info(designs$fraction)$estimable, "A:B")
  for (name in names(designs)) {
    expect_output(print(summary(designs[[name]])), "Factors")
    expect_equal(read_design(path(paste0(name, ".csv"))), designs[[name]], label = name)
  }
  skip_if_not_installed("readxl")
  expect_equal(read_design(path("orthogonal.xlsx")), designs$orthogonal)
})

test_that("designs and sheets of format 3 keep their strata, model and region", {
  skip_if_not_installed("lmerTest")
  # These files were written by version 0.3.0. They must never be written again.
  path <- function(name) test_path("fixtures", "format-3", name)
  designs <- readRDS(path("designs.rds"))
  df <- lapply(designs, function(design) attr(effects_of(design, "y", order = 1), "errors")$df)
  expect_equal(df, list(
    strip = c(2, 7, 9, 23), square = 12, split_plot = c(5, 21), ruled = c(4, 10), candidates = 5,
    mixture = 7, box_behnken = 11, definitive = 8, inscribed = 7, deviating = c(2, 7, 9, 22)
  ))
  for (name in names(designs)) {
    expect_output(print(quietly(summary(designs[[name]]))), "Factors")
    read <- quietly(read_design(path(paste0(name, ".csv")), deviations = "keep"))
    expect_equal(read, designs[[name]], label = name)
  }
  rising <- with(designs$ruled, Temp + 10 * Layers + 50 * (Tin == "steel"))
  best <- quietly(best_settings(fit_design(designs$ruled, rising + noise(18), "linear")))
  expect_true(best$Temp + 10 * best$Layers <= 270 || best$Tin == "glass")
  skip_if_not_installed("readxl")
  expect_equal(read_design(path("ruled.xlsx")), designs$ruled)
})
