# Mixtures: recognised, fitted, tested and optimised.

# The elongation of yarn spun from three polymers: Cornell, Experiments with Mixtures, section 2.3.
yarn <- function() {
  blends <- rbind(diag(3), (1 - diag(3)) / 2)[rep(1:6, c(2, 2, 2, 3, 3, 3)), ]
  y <- c(11, 12.4, 8.8, 10, 16.8, 16, 10, 9.7, 11.8, 17.7, 16.4, 16.6, 15, 14.8, 16.1)
  data.frame(A = blends[, 1], B = blends[, 2], C = blends[, 3], y)
}

centroid_blends <- function() {
  shares <- rbind(diag(3), (1 - diag(3)) / 2, 1 / 3, diag(3) / 2 + 1 / 6)
  stats::setNames(as.data.frame(shares), c("A", "B", "C"))
}

# The F statistic of some sums of an lm's coefficients.
contrast_f <- function(fit, weights) {
  sums <- weights %*% coef(fit)
  drop(crossprod(sums, solve(weights %*% vcov(fit) %*% t(weights), sums))) / nrow(weights)
}

test_that("Cornell's yarn gets his equation, and tests and R-squared about the mean", {
  x <- yarn()
  expect_message(fit <- fit_design(x, "y"), "A, B and C add up to 1 .* taken for a mixture")
  expect_equal(unname(coef(fit)), c(11.7, 9.4, 16.4, 19, 11.4, -9.6))
  slack <- lm(y ~ A + B + A:B + A:C + B:C, x)
  for (figure in c("r.squared", "adj.r.squared", "fstatistic")) {
    expect_equal(summary(fit)[[figure]], summary(slack)[[figure]])
  }
  expect_equal(unname(is.na(coef(summary(fit))[, 4])), 1:6 <= 3)
  expect_equal(anova(fit)["Linear blending", "Sum Sq"], sum(anova(slack)$`Sum Sq`[1:2]))
  expect_equal(anova(fit)$Df, c(2, 1, 1, 1, 9))
  linear <- quietly(fit_design(x, "y", "linear"))
  expect_equal(anova(linear, fit)$RSS[2], deviance(slack))
  expect_equal(rownames(drop1(linear)), "<none>")
  best <- quietly(best_settings(fit))
  expect_equal(unlist(best[1:3]), c(A = 6.7, B = 0, C = 16.1) / 22.8, tolerance = 1e-5)
  skip_if_not_installed("broom")
  expect_equal(broom::glance(fit)$r.squared, summary(slack)$r.squared)
})

test_that("rounded shares, percentages and other totals are the same mixture", {
  x <- centroid_blends()[c(1:7, 7), ]
  y <- c(50, 52, 65, 60, 55, 49, 58, 57)
  exact <- lm(y ~ 0 + (A + B + C)^2, x)
  for (written in list(round(x, 5), round(x, 2), round(100 * x), 12 * x)) {
    expect_equal(unname(coef(quietly(fit_design(cbind(written, y), "y")))), unname(coef(exact)))
  }
  expect_message(fit_design(cbind(round(100 * x), y), "y"), "runs 7 and 8 are scaled")
  two <- data.frame(Oil = rep(0:4 * 25, 2), Wax = rep(4:0 * 25, 2), y = noise(10))
  for (table in list(two, quietly(as_fracdesign(two, mixture = c("Oil", "Wax"))))) {
    expect_equal(deviance(quietly(fit_design(table, "y"))), deviance(lm(y ~ poly(Oil, 2), two)))
  }
})

test_that("what is no mixture is refused, and so is a saved table that does not know it is one", {
  x <- cbind(yarn(), Oven = c("a", "b", "c"))
  expect_refusal(as_fracdesign(x, mixture = c("A", "B")), "input", "one total")
  expect_refusal(as_fracdesign(x, mixture = "A"), "input", "two or more")
  expect_refusal(as_fracdesign(x, mixture = c("A", "Oven")), "input", "\"Oven\" is not")
  expect_refusal(as_fracdesign(x, mixture = c("A", "Z")), "input", "`mixture`")
  saved <- quietly(as_fracdesign(yarn()))
  attr(saved, "fracdesign")$mixture <- NULL
  expect_refusal(fit_design(saved, "y"), "input", "as_fracdesign.saved, mixture = c")
  mended <- as_fracdesign(saved, mixture = c("A", "B", "C"))
  expect_equal(coef(quietly(fit_design(mended, "y")))[["A"]], 11.7)
})

test_that("effects and powers beside blocks and process factors are those of lm()'s contrasts", {
  withr::local_seed(1)
  x <- merge(centroid_blends(), expand.grid(Z = c(10, 20), Oven = c("a", "b", "c")))[-c(3, 17), ]
  x$Day <- factor(sample(3, nrow(x), TRUE))
  x$y <- rnorm(nrow(x))
  design <- as_fracdesign(x, "Day", c("Z", "Oven"), mixture = c("A", "B", "C"))
  model <- ~ (A + B + C)^2 + (A + B + C) * Z + Oven
  columns <- function(runs) {
    with(runs, cbind(A, B, C, A * B, A * C, B * C, cbind(A, B, C) * (Z - 15) / 5))
  }
  peer <- lm(x$y ~ 0 + columns(x) + contr.sum(3)[x$Oven, ] + contr.sum(3)[x$Day, ])
  fit <- quietly(fit_design(design, "y", model))
  expect_equal(sort(unname(coef(fit))), sort(unname(coef(peer))))
  change <- function(...) rbind(c(diff(columns(data.frame(...))), 0, 0, 0, 0))
  tests <- list(
    A = change(A = 0:1, B = c(0.5, 0), C = c(0.5, 0), Z = 15),
    Z = change(A = 1 / 3, B = 1 / 3, C = 1 / 3, Z = c(10, 20)), `A:B` = rbind(1:13 == 4) / 4
  )
  effects <- quietly(estimate_effects(design, "y", model = model))
  powers <- quietly(design_power(design, 1.5, model = model))
  for (name in names(tests)) {
    own <- effects[effects$effect == name, ]
    expect_equal(own$estimate, sum(tests[[name]] * coef(peer)))
    expect_equal(own$statistic, contrast_f(peer, tests[[name]]))
    shift <- own$statistic * (1.5 * sigma(peer) / own$estimate)^2
    power <- pf(qf(0.95, 1, peer$df.residual), 1, peer$df.residual, shift, lower.tail = FALSE)
    expect_equal(powers$power[powers$term == name], power)
  }
  expect_equal(effects$statistic[effects$effect == "Oven"], contrast_f(peer, diag(13)[10:11, ]))
  expect_equal(effects$coefficient[1:3], unname(coef(peer)[1:3]))
  skip_if_not_installed("emmeans")
  means <- summary(quietly(emmeans::emmeans(fit, ~Oven)))$emmean
  expect_equal(means - mean(means), drop(contr.sum(3) %*% coef(peer)[10:11]), ignore_attr = TRUE)
})

test_that("a mixture in a split plot is lmer()'s, and its process factor is tested among plots", {
  skip_if_not_installed("lmerTest")
  withr::local_seed(2)
  x <- merge(centroid_blends()[1:7, ], data.frame(Z = c(-1, 1), WP = 1:6))
  x$y <- rnorm(42) + rnorm(6, sd = 2)[x$WP]
  design <- as_fracdesign(x, factors = "Z", whole.plots = "WP", mixture = c("A", "B", "C"))
  peer <- lme4::lmer(y ~ 0 + (A + B + C)^2 + (A + B + C):Z + (1 | WP), x)
  fit <- quietly(fit_design(design, "y"))
  expect_equal(lme4::fixef(fit)[names(lme4::fixef(peer))], lme4::fixef(peer), tolerance = 1e-5)
  effects <- quietly(estimate_effects(design, "y"))
  means <- aggregate(y ~ Z + WP, x, mean)
  expect_equal(effects$p_value[4], anova(lm(y ~ Z, means))$`Pr(>F)`[1], tolerance = 1e-3)
})

test_that("a mixture's plots work, or say which one would", {
  withr::local_pdf(NULL)
  effects <- quietly(estimate_effects(yarn(), "y"))
  for (which in c("halfnormal", "main", "contour", "residuals")) expect_silent(plot(effects, which))
  expect_refusal(plot(effects, "interactions"), "input", "contour")
  expect_refusal(plot(effects, "contour", effects = c("A", "B")), "input", "three of its shares")
})
