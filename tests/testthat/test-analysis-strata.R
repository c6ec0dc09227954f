split_plot <- function() {
  x <- expand.grid(B = c(-1, 1), C = c(-1, 1), WP = 1:6)
  x$A <- rep(c(-1, 1), each = 12)
  x$y <- c(0, 3, -2, 4, -1, 3)[x$WP] + 0.3 * x$B + noise(24)
  x
}

# The p-values of aov() in all its strata, by term.
strata_tests <- function(formula, data) {
  tables <- do.call(rbind, lapply(unname(summary(stats::aov(formula, data))), function(own) {
    data.frame(term = trimws(rownames(own[[1]])), p = own[[1]]$`Pr(>F)` %or% NA)
  }))
  stats::setNames(tables$p, tables$term)
}

test_that("an imported split plot is tested in its strata", {
  x <- split_plot()
  expected <- strata_tests(y ~ (A + B + C)^2 + Error(factor(WP)), x)
  renamed <- stats::setNames(x, c("B", "C", "Oven", "A", "y"))
  restarted <- transform(renamed, Oven = (Oven - 1) %% 3)
  factors <- c("A", "B", "C")
  designs <- quietly(list(
    as_fracdesign(x, factors = factors), as_fracdesign(renamed, NULL, factors, "Oven"),
    as_fracdesign(restarted, factors = factors, whole.plots = c("A", "Oven"))
  ))
  for (design in designs) {
    effects <- estimate_effects(design, "y")
    expect_equal(effects$p_value, unname(expected[effects$effect]))
    expect_equal(design_info(design)$whole_plot_factors, "A")
  }
  expect_equal(figure(effects_of(x, "y"), "A", "p_value"), expected[["A"]])
  expect_refusal(estimate_effects(renamed, "y"), "input", "Oven|\"A\"")
  expect_message(estimate_effects(as_fracdesign(renamed, factors = factors), "y"), "Oven may be")
  expect_refusal(as_fracdesign(x, whole.plots = "y", factors = factors), "input", "whole.plots")
  file <- write_design(designs[[2]], withr::local_tempfile(fileext = ".csv"))
  expect_equal(estimate_effects(read_design(file), "y")$p_value, effects$p_value)
})

test_that("strata survive a choice of factors", {
  d <- fractional_design(16, 4, WPs = 4, nfac.WP = 2, replications = 2, seed = 1)
  d$y <- noise(32)
  df <- function(...) attr(effects_of(as_fracdesign(...), "y"), "errors")$df
  expect_equal(df(d, factors = LETTERS[1:4]), c(4, 17))
  expect_equal(df(d, factors = c("C", "A")), c(6, 22))
  d <- block_design(8, 3, blocks = 2, wbreps = 2, repeat.only = TRUE, block.name = "Day")
  d$y <- noise(16)
  expect_equal(df(d, factors = c("A", "B")), 3)
})

test_that("a factor that was hardly ever reset gets no test", {
  ordered <- order_runs(fractional_design(16, 4), trend = 0, costs = c(A = 9), seed = 1)
  for (d in list(fractional_design(16, 4, hard = 1, seed = 1), ordered)) {
    d$y <- as.integer(d$A) + noise(16)
    effects <- effects_of(d, "y")
    expect_equal(is.na(effects$p_value), effects$effect == "A")
    expect_equal(effects$p_value[-1], stats::anova(stats::lm(y ~ .^2, d))$`Pr(>F)`[2:10])
    expect_message(fit <- fit_design(d, "y"), "in place of A")
    expect_false("A" %in% rownames(stats::anova(fit)))
  }
  expect_message(estimate_effects(cbind(RunOrder = 1:16, cube(4)), noise(16)), "D changed at most")
})

test_that("a three-level split plot has interactions in both strata", {
  d <- fractional_design(27, 3, nlevels = 3, WPs = 9, nfac.WP = 1, replications = 2, seed = 1)
  d$y <- noise(54) + noise(18, seed = 2)[design_info(d)$whole_plot]
  effects <- estimate_effects(d, "y")
  runs <- cbind(as.data.frame(d), plot = factor(design_info(d)$whole_plot))
  strata <- summary(stats::aov(y ~ (A + B + C)^2 + Error(plot), runs))
  for (i in 1:2) {
    own <- effects[effects$stratum == c("whole plots", "subplots")[i], ]
    table <- strata[[i]][[1]]
    expect_equal(sum(own$sum_sq), sum(utils::head(table$`Sum Sq`, -1)))
    expect_equal(attr(effects, "errors")$sum_sq[i], utils::tail(table$`Sum Sq`, 1))
  }
})

test_that("an uneven split plot gets lmerTest's tests", {
  skip_if_not_installed("lmerTest")
  x <- split_plot()
  table <- stats::coef(summary(lmerTest::lmer(y ~ (B + C + A)^2 + (1 | WP), x[-5, ])))[-1, ]
  for (spoilt in list(x[-5, ], transform(x, y = replace(y, 5, NA)))) {
    effects <- effects_of(spoilt, "y")
    expect_equal(effects$coefficient, unname(table[, 1]), tolerance = 1e-4)
    expect_equal(effects$p_value, unname(table[, 5]), tolerance = 1e-3)
  }
})

test_that("npk, warpbreaks and oats give their textbook analyses", {
  textbook <- stats::anova(stats::lm(yield ~ block + (N + P + K)^2, npk))
  expect_equal(effects_of(npk, "yield")$p_value, textbook$`Pr(>F)`[2:7])
  expect_equal(stats::anova(quietly(fit_design(npk, "yield"))), textbook)
  textbook <- stats::anova(stats::lm(breaks ~ wool * tension, warpbreaks))
  expect_equal(effects_of(warpbreaks, "breaks")$p_value, textbook$`Pr(>F)`[1:3])
  expect_equal(stats::anova(quietly(fit_design(warpbreaks, "breaks"))), textbook)
  skip_if_not_installed("MASS")
  oats <- quietly(as_fracdesign(MASS::oats, blocks = "B", whole.plots = "V"))
  expect_equal(round(figure(estimate_effects(oats, "Y"), "V", "p_value"), 2), 0.27)
  skip_if_not_installed("lmerTest")
  textbook <- strata_tests(Y ~ V * N + Error(B / V), MASS::oats)[c("V", "N", "V:N")]
  expect_equal(stats::anova(fit_design(oats, "Y"))$`Pr(>F)`[-1], unname(textbook), tolerance = 1e-4)
})

test_that("whole plots that are numbered afresh, or split again, do not pass unnoticed", {
  x <- split_plot()
  afresh <- transform(x, WP = (WP - 1) %% 3)
  expect_refusal(estimate_effects(afresh, "y"), "input", "numbered afresh")
  twice <- quietly(as_fracdesign(cbind(x, Tray = (x$B + 3) / 2), factors = c("A", "B", "C")))
  expect_warning(estimate_effects(twice, "y"), "Tray", class = "fracdesign_stratum")
})

test_that("a design that was edited out of its strata is not analysed as if it had none", {
  designs <- list(
    fractional_design(16, 4, WPs = 4, nfac.WP = 2, replications = 2),
    fractional_design(8, 3, replications = 3, repeat.only = TRUE),
    fractional_design(16, 4, hard = 1)
  )
  for (d in designs) {
    d$y <- noise(nrow(d))
    botched <- `[<-`(d, 1, "C", setdiff(levels(d$C), d$C[1]))
    for (edited in list(d[-3, ], botched)) {
      expect_refusal(quietly(estimate_effects(edited, "y")), "input", "no longer knows")
    }
  }
  d$Plot <- d$A
  declared <- quietly(as_fracdesign(d[-3, ], factors = LETTERS[1:4], whole.plots = "Plot"))
  expect_equal(is.na(effects_of(declared, "y", order = 1)$p_value), c(TRUE, FALSE, FALSE, FALSE))
})
