# Best settings that the data bear out.

dose_table <- function(doses, means, sd, copies = 2) {
  x <- expand.grid(Dose = doses, Soil = c("a", "b"), copy = seq_len(copies))[1:2]
  x$y <- means[match(x$Dose, doses)] + stats::rnorm(nrow(x), 0, sd)
  x
}

test_that("on monotone dose curves nothing is predicted far outside the observed means", {
  withr::local_seed(3)
  for (i in 1:25) {
    count <- sample(3:6, 1)
    doses <- one_of(seq_len(count), 10^seq_len(count) / 100, cumsum(sample(9, count)), 2^(1:count))
    means <- cumsum(stats::rexp(count)^2)
    x <- dose_table(doses, 10 * means / max(means), sample(c(0.1, 1), 1))
    fit <- quietly(fit_design(as_fracdesign(x, factors = c("Dose", "Soil")), "y"))
    observed <- range(tapply(x$y, x[1:2], mean))
    grid <- expand.grid(
      Dose = c(doses, seq(doses[1], doses[count], length.out = 200)), Soil = c("a", "b")
    )
    best <- vapply(c("min", "max"), function(goal) quietly(best_settings(fit, goal))$fit, 0)
    expect_equal(unname(best), range(predict(fit, grid)), tolerance = 1e-3)
    expect_lt(max(abs(best - observed)), 0.25 * diff(observed))
  }
})

test_that("only a line or parabola that fits is followed between the levels", {
  withr::local_seed(4)
  ask <- function(doses, means) fit_design(as_fracdesign(dose_table(doses, means, 0.01)), "y")
  at <- function(fit, dose) unname(predict(fit, data.frame(Dose = dose, Soil = "a")))
  hill <- quietly(ask(1:5, 10 - (1:5 - 3.4)^2))
  expect_equal(best_settings(hill)$Dose, 3.4, tolerance = 0.02)
  line <- quietly(ask(c(1, 10, 100, 1000), c(1, 10, 100, 1000) / 100))
  expect_equal(best_settings(line, 5)$Dose, 500, tolerance = 0.01)
  notes <- testthat::capture_messages(steps <- ask(c(0, 0.1, 1, 10), c(10, 14, 22, 26)))
  expect_match(notes, "No line or parabola", all = FALSE)
  expect_equal(at(steps, c(5.5, 11)), c(24, NA), tolerance = 0.01)
  expect_equal(quietly(best_settings(steps, 23))$Dose, 1)
  cubic <- quietly(
    fit_design(dose_table(c(0, 0.1, 1, 10), c(10, 14, 22, 26), 0.01), "y", ~ poly(Dose, 3))
  )
  expect_equal(best_settings(cubic, "min")$fit, min(at(cubic, 0:10000 / 1000)), tolerance = 1e-6)
})

test_that("the best corner of many factors is that of all corners", {
  withr::local_seed(5)
  design <- fractional_design(128, 11, seed = 1)
  fit <- quietly(fit_design(design, stats::rnorm(128)))
  expect_equal(
    quietly(best_settings(fit))$fit, max(predict(fit, `names<-`(cube(11), names(design))))
  )
})

test_that("a note says when the settings rest on an alias, or were never run", {
  x <- transform(cube(4), E = A * B * C, G = B * C * D)
  x$y <- 20 + 3 * x$C + x$E + 2.5 * x$C * x$E + 0.1 * x$A + 0.1 * x$B + noise(16, 0.1)
  expect_message(best_settings(quietly(fit_design(x, "y")), "min"), "aliased: A:B with C:E\\.")
  x <- data.frame(P = rep(c("no", "yes", "no"), 4), Q = rep(c("no", "no", "yes"), 4))
  x$y <- (x$P == "yes") + 2 * (x$Q == "yes") + noise(12)
  expect_message(best_settings(quietly(fit_design(x, "y"))), "P = yes and Q = yes were never run")
  expect_silent(best_settings(quietly(fit_design(cbind(cube(3), y = noise(8)), "y"))))
})

test_that("a split plot without whole-plot error still has best settings", {
  for (design in list(
    fractional_design(16, 5, WPs = 2, nfac.WP = 1, seed = 1),
    fractional_design(16, 4, hard = 1, seed = 1)
  )) {
    fit <- quietly(fit_design(design, 3 * num(design$A) - num(design$B) + noise(16, 0.01)))
    expect_message(best <- best_settings(fit), "no confidence limits")
    expect_equal(c(best$A, best$B, best$fit, best$lwr), c(1, -1, 4, NA), tolerance = 0.02)
  }
})
