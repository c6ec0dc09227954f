bakery <- function(temp = c(200, 230), ...) {
  levels <- list(Temp = temp, Time = c(25, 35), Flour = c("wheat", "rye"))
  d <- composite_design(factor.names = levels, seed = 1, ...)
  coded <- (d$Temp - mean(temp)) / diff(temp) * 2
  d$y <- 90 - 4 * (coded - 0.4)^2 - ((d$Time - 28) / 3)^2 + coded * (d$Time - 30) / 5 +
    2 * (d$Flour == "rye") + noise(nrow(d))
  d
}

test_that("a fit predicts in real units, and its tests do not depend on them", {
  model <- ~ Temp * Time + I(Temp^2) + Flour
  fit <- quietly(fit_design(bakery(), "y", model))
  expect_s3_class(fit, "lm")
  plain <- stats::lm(stats::update(model, y ~ .), bakery())
  new <- data.frame(Temp = c(215, 201), Time = 27, Flour = c("rye", "wheat"))
  expect_equal(predict(fit, new, interval = "conf"), predict(plain, new, interval = "conf"))
  other <- quietly(fit_design(bakery(c(392, 446)), "y", model))
  expect_equal(stats::coef(summary(other)), stats::coef(summary(fit)))
  effects <- estimate_effects(bakery(), "y", model = model)
  expect_equal(effects$effect, c("Temp", "Time", "Temp^2", "Flour", "Temp:Time"))
  expect_equal(cbind(effects$coefficient, effects$p_value), unname(coef(summary(fit))[-1, c(1, 4)]))
  expect_equal(effects$estimate, effects$coefficient * c(2, 2, 1, 2, 2))
  smaller <- stats::update(fit, . ~ . - Flour)
  expect_equal(fitted(smaller), fitted(stats::update(plain, . ~ . - Flour)))
})

test_that("the default fit is the model of the effects, for every kind of design", {
  levels <- list(`Dose (mg)` = c(1, 10, 100), Oil = letters[1:3], Heat = c("low", "mid", "high"))
  designs <- list(
    block_design(32, 6, blocks = 4), fractional_design(16, 4, ncenter = 3), bakery(blocks = 2),
    fractional_design(27, factor.names = levels), oa18_design(factor.names = levels),
    fractional_design(16, 4, replications = 2, repeat.only = TRUE), oa18_design(6, 1)
  )
  for (d in designs) {
    d$y <- noise(nrow(d))
    fit <- quietly(fit_design(d, "y"))
    errors <- attr(effects_of(d, "y"), "errors")
    expect_equal(c(fit$df.residual, stats::deviance(fit)), c(errors$df, errors$sum_sq))
    rows <- as.integer(names(fitted(fit)))
    expect_equal(expect_silent(unname(predict(fit, d)[rows])), unname(fitted(fit)))
  }
})

test_that("broom and emmeans take the fits as they are", {
  for (package in c("broom", "emmeans", "lmerTest")) skip_if_not_installed(package)
  levels <- list(Temp = c(200, 230), Oven = c("gas", "wood"), Time = c(25, 35), Salt = 1:2)
  for (plots in c(1, 4)) {
    d <- quietly(fractional_design(
      16,
      factor.names = levels, WPs = plots, nfac.WP = 2, replications = 2, seed = 1
    ))
    d$y <- num(d$Temp) / 10 + noise(32) + rep(noise(8, 1, 2), each = 4)
    fit <- quietly(fit_design(d, "y", ~ Temp * Time + Oven))
    expect_equal(inherits(fit, "lmerModLmerTest"), plots > 1)
    means <- quietly(summary(emmeans::emmeans(fit, "Temp", at = list(Temp = c(200, 230)))))
    expect_equal(means$emmean, as.vector(tapply(d$y, d$Temp, mean)))
    expected <- estimate_effects(d, "y", model = ~ Temp * Time + Oven)$p_value
    expect_equal(stats::anova(fit)$`Pr(>F)`[1:4], expected, tolerance = 1e-4)
    best <- best_settings(fit)
    expect_equal(best$Temp, 230)
    expect_equal(best$fit, unname(predict(fit, best, re.form = NA)))
    expect_true(best$lwr < best$fit && best$fit < best$upr)
    if (plots == 1) expect_equal(broom::tidy(fit)$p.value[-1], expected)
  }
})

test_that("the best settings are those of a fine grid over the region studied", {
  fit <- quietly(fit_design(bakery(), "y"))
  grid <- expand.grid(a = seq(-1.42, 1.42, 0.02), b = seq(-1.42, 1.42, 0.02))
  grid <- with(grid[grid$a^2 + grid$b^2 <= 2, ], data.frame(Temp = 215 + 15 * a, Time = 30 + 5 * b))
  heights <- predict(fit, merge(grid, data.frame(Flour = c("wheat", "rye"))))
  found <- do.call(rbind, lapply(list("max", "min", 85), best_settings, fit = fit))
  expect_named(found, c("Temp", "Time", "Flour", "fit", "lwr", "upr"))
  expect_equal(found$fit, c(max(heights), min(heights), 85), tolerance = 1e-3)
  expect_true(found$fit[1] >= max(heights) && found$fit[2] <= min(heights))
  expect_lte(max(((found$Temp - 215) / 15)^2 + ((found$Time - 30) / 5)^2), 2 + 1e-9)
  expect_equal(as.matrix(found[4:6]), predict(fit, found, interval = "conf"), ignore_attr = TRUE)
  expect_message(best_settings(fit, 200), "nearest")
  blocked <- quietly(fit_design(bakery(blocks = 2), "y"))
  best <- best_settings(blocked)
  expect_equal(best$fit, mean(predict(blocked, cbind(best, Blocks = 1:2))))
})

test_that("wrong models and goals are refused", {
  d <- bakery()
  models <- list("Temp", y ~ Temp, ~Tmp, ~1, ~ 0 + Temp, ~ log(Time - 30), ~ Temp + (1 | Flour), ~y)
  for (model in models) expect_refusal(fit_design(d, "y", model), "input", "model")
  expect_refusal(fit_design(oa18_design(7), 1:18, ~ .^2), "input", "model")
  expect_message(fit <- fit_design(fractional_design(8, 4), noise(8), ~ A:B + C:D), "C:D with A:B")
  expect_false(anyNA(stats::coef(fit)))
  expect_refusal(best_settings(stats::lm(y ~ Temp, d)), "input", "fit_design")
  expect_refusal(best_settings(fit, "most"), "input", "goal")
})

test_that("update() codes what is added, and says when it has removed nothing", {
  fit <- quietly(fit_design(bakery(), "y", ~ Temp + Time))
  wanted <- quietly(fit_design(bakery(), "y", ~ Temp * Time + I(Temp^2)))
  larger <- stats::update(fit, . ~ . + Temp:Time + I(Temp^2))
  expect_equal(stats::coef(larger), stats::coef(wanted))
  expect_equal(best_settings(larger), best_settings(wanted))
  expect_warning(stats::update(larger, . ~ . - Temp:Time), class = "fracdesign_unchanged")
  chosen <- stats::step(quietly(fit_design(bakery(), "y")), k = 10, trace = 0)
  expect_length(stats::coef(chosen), 7)
  skip_if_not_installed("emmeans")
  means <- quietly(emmeans::emmeans(fit_design(warpbreaks, "breaks"), ~tension))
  expect_equal(summary(means)$emmean, as.vector(with(warpbreaks, tapply(breaks, tension, mean))))
})

test_that("a fit prints a call that gives it again", {
  loaves <- bakery()
  fit <- quietly(fit_design(loaves, "y"))
  expect_identical(summary(fit)$call, quote(fit_design(design = loaves, response = "y")))
  chosen <- stats::step(fit, k = 10, trace = 0)
  expect_equal(stats::fitted(quietly(eval(summary(chosen)$call))), stats::fitted(chosen))
  expect_output(print(do.call(fit_design, list(loaves, loaves$y))), "response = response")
  expect_no_match(capture.output(chosen, stats::update(fit, weights = Time)), "environment")
})

test_that("lmerTest tests and drops the whole plots and terms of a fit in real units", {
  skip_if_not_installed("lmerTest")
  d <- fractional_design(32, 5, default.levels = c(10, 20), WPs = 8, nfac.WP = 2, seed = 1)
  runs <- "a variable of the user's"
  for (sd in c(3, 0)) {
    d$y <- num(d$A) + num(d$C) + noise(32, 1) + rep(noise(8, sd, 2), each = 4)
    fit <- quietly(fit_design(d, "y", ~.))
    table <- data.frame(lapply(d, num), plot = design_info(d)$whole_plot)
    plain <- quietly(do.call(lmerTest::lmer, list(y ~ A + B + C + D + E + (1 | plot), table)))
    expect_equal(lmerTest::ranova(fit)$LRT, lmerTest::ranova(plain)$LRT, tolerance = 1e-4)
    chosen <- lapply(list(fit, plain), function(own) {
      lmerTest::get_model(quietly(lmerTest::step(own)))
    })
    expect_equal(unname(fitted(chosen[[1]])), unname(fitted(chosen[[2]])), tolerance = 1e-4)
    expect_no_match(capture.output(fit), "<environment")
  }
})

test_that("names that no formula can hold, and models that are too large, are refused at once", {
  for (name in c(".", "...", "..1")) {
    d <- fractional_design(8, factor.names = c(name, "B", "C"))
    expect_refusal(fit_design(d, noise(8)), "input", "Rename")
  }
  large <- fractional_design(16384, 59, randomize = FALSE)
  expect_refusal(fit_design(large, numeric(16384), ~ .^2), "limit", "1,771 terms")
})
