notes_of <- function(code) paste(capture_messages(suppressWarnings(code)), collapse = " ")

test_that("an interaction that the model leaves in its error is named, and noise names none", {
  x <- fractional_design(12, 7, seed = 1)
  y <- 3 * num(x$B) * num(x$D) + noise(12)
  expect_match(notes_of(estimate_effects(x, y)), "B:D.* would explain 9")
  quiet <- vapply(1:20, function(seed) {
    !grepl("would explain", notes_of(estimate_effects(x, noise(12, seed = seed))))
  }, NA)
  expect_gte(sum(quiet), 17)
})

test_that("rows that come in whole plots get the strata that test their treatment", {
  x <- expand.grid(Heat = 1:4 * 50, Field = letters[1:6], Kind = c("x", "y", "z"))[3:1]
  x$y <- rep(noise(18, 3), each = 4) + noise(72, seed = 2)
  expect_match(
    notes_of(estimate_effects(x, "y", order = 1)), "`strata = ~Field/Kind` to test Kind"
  )
  declared <- quietly(as_fracdesign(x, strata = ~ Field / Kind))
  expected <- summary(stats::aov(y ~ Kind + Error(Field / Kind), x))[[2]][[1]][1, "Pr(>F)"]
  expect_equal(figure(effects_of(declared, "y"), "Kind", "p_value"), expected)
})

test_that("batches and samples that were taken for factors are pointed out", {
  x <- expand.grid(Sample = 1:2, Batch = c("I", "II", "III"), Supplier = c("a", "b", "c"))[3:1]
  x <- cbind(x[rep(1:18, 2), ], y = noise(36))
  expect_match(notes_of(estimate_effects(x, "y")), "strata = ~Supplier:Batch/Sample")
  nested <- quietly(as_fracdesign(x, strata = ~ Supplier:Batch / Sample))
  expected <- summary(quietly(stats::aov(y ~ Supplier + Error(Supplier:Batch), x)))[[1]][[1]]
  expect_equal(figure(effects_of(nested, "y"), "Supplier", "p_value"), expected[1, "Pr(>F)"])
})

test_that("doses that differ by site are asked about, and a field's map is no factor", {
  doses <- list(0:6 * 30, 0:6 * 30, 0:6 * 30, 0:6 * 45)
  x <- data.frame(Site = rep(letters[1:4], each = 21), Dose = rep(unlist(doses), each = 3))
  expect_refusal(quietly(estimate_effects(cbind(x, y = noise(84)), "y")), "input", "Dose")
  field <- expand.grid(Dose = c(0, 60, 120), Variety = c("x", "y", "z"), Rep = 1:3)
  field <- transform(field, row = as.integer(Variety), col = Dose / 60 + 3 * Rep, y = noise(27))
  declared <- quietly(as_fracdesign(field, strata = ~ Rep / (Dose * Variety)))
  expect_named(design_info(declared)$factor_names, c("Dose", "Variety"))
})

test_that("samples in the cells of a Latin square are pointed out, with strata that work", {
  x <- expand.grid(Copy = 1:3, Row = factor(1:4), Col = factor(1:4))[-1]
  x$Kind <- letters[(num(x$Row) + num(x$Col)) %% 4 + 1]
  x$y <- rep(noise(16, 2), each = 3) + noise(48, seed = 2)
  square <- quietly(as_fracdesign(x, strata = ~ Row + Col))
  expect_match(notes_of(estimate_effects(square, "y")), "~Row + Col + Row:Col:Kind", fixed = TRUE)
  sampled <- quietly(as_fracdesign(x, strata = ~ Row + Col + Row:Col:Kind))
  means <- stats::anova(stats::lm(y ~ Row + Col + Kind, stats::aggregate(y ~ ., x, mean)))
  expect_equal(figure(effects_of(sampled, "y"), "Kind", "p_value"), means["Kind", "Pr(>F)"])
})
