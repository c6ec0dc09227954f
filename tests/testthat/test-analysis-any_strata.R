shapes <- list(
  strip = list(48, ~ Rep(3) / (Row(4, A, B) * Column(2, C)), ~ Rep + Row + Column + Row:Column),
  nested = list(48, ~ Field(6, A) / Plot(2, B), ~ Field + Plot),
  blocked = list(48, ~ Day(3) / Bake(4, A, B), ~ Day + Bake),
  crossed = list(64, ~ Day(4) * Oven(2), ~ Day + Oven)
)
designs <- lapply(shapes, function(own) block_design(own[[1]], 4, strata = own[[2]], seed = 1))
two_way <- ~ (A + B + C + D)^2

# Noise of one sd in each stratum and in the runs.
stratum_noise <- function(design) {
  strata <- as.list(design)[setdiff(names(design), c(LETTERS, "y"))]
  Reduce(
    `+`, lapply(strata, function(own) stats::rnorm(nlevels(own))[own]), stats::rnorm(nrow(design))
  )
}

aov_p_values <- function(formula, data) {
  tables <- lapply(summary(quietly(stats::aov(formula, data))), `[[`, 1)
  p <- unlist(lapply(unname(tables), function(own) {
    stats::setNames(own[["Pr(>F)"]] %or% rep(NA, nrow(own)), trimws(rownames(own)))
  }))
  p[!is.na(p)]
}

test_that("balanced analyses equal aov() with Error()", {
  withr::local_seed(1)
  for (name in names(shapes)) {
    design <- designs[[name]]
    design$y <- stratum_noise(design)
    formula <- eval(bquote(y ~ .(two_way[[2]]) + Error(.(shapes[[name]][[3]][[2]]))))
    expected <- aov_p_values(formula, as.data.frame(design))
    effects <- effects_of(design, "y", model = two_way)
    expect_gte(length(expected), 9)
    expect_equal(figure(effects, names(expected), "p_value"), expected, ignore_attr = TRUE)
  }
})

test_that("a table declares its strata as aov() does", {
  skip_if_not_installed("MASS")
  oats <- MASS::oats
  expected <- aov_p_values(Y ~ N * V + Error(B / V), oats)
  declared <- quietly(as_fracdesign(oats, strata = ~ B / V))
  effects <- effects_of(declared, "Y", model = ~ V * factor(N))
  expect_equal(sort(effects$p_value), sort(expected), ignore_attr = TRUE)
  strips <- expand.grid(Dose = c("a", "b", "c"), Variety = c("x", "y", "z"), Rep = 1:4)
  strips$y <- noise(36)
  expected <- aov_p_values(
    y ~ Dose * Variety + Error(Rep / (Dose * Variety)), transform(strips, Rep = factor(Rep))
  )
  declared <- quietly(as_fracdesign(strips, strata = ~ Rep / (Dose * Variety)))
  expect_equal(sort(effects_of(declared, "y")$p_value), sort(expected), ignore_attr = TRUE)
  expect_refusal(
    as_fracdesign(strips, strata = ~ Rep / stop("run")), "input", "made of the columns"
  )
})

test_that("each stratum's test rejects as often as its level and its power say", {
  withr::local_seed(2)
  design <- designs$strip
  shift <- 1.5 * (num(design$A) + num(design$D) / 3)
  tested <- c("A", "B", "C", "D", "A:B", "A:C", "B:C", "A:D")
  p <- replicate(120, {
    figure(effects_of(design, stratum_noise(design) + shift, model = two_way), tested, "p_value")
  })
  rates <- stats::setNames(rowMeans(p < 0.05), tested)
  # 120 trials give a standard error of 0.02 at 5%, and of 0.045 at most.
  expect_lt(max(rates[-c(1, 4)]), 0.12)
  expect_equal(mean(rates[-c(1, 4)]), 0.05, tolerance = 0.5)
  power <- function(effect, term) {
    powers <- design_power(design, effect, sd = c(Row = 1, Column = 1, 1), model = two_way)
    powers$power[powers$term == term]
  }
  expect_lt(max(abs(c(power(3, "A"), power(1, "D")) - rates[c("A", "D")])), 0.12)
})

test_that("the fit is the mixed model of the strata, and leads to the best settings", {
  skip_if_not_installed("lmerTest")
  design <- designs$nested
  design$y <- withr::with_seed(3, stratum_noise(design)) + 4 * (num(design$A) - num(design$B))
  fit <- quietly(fit_design(design, "y", ~ A + B + C))
  plain <- lmerTest::lmer(y ~ A + B + C + (1 | Field) + (1 | Plot), as.data.frame(design))
  expect_equal(stats::anova(fit)[["Pr(>F)"]], stats::anova(plain)[["Pr(>F)"]], tolerance = 1e-3)
  best <- quietly(best_settings(fit))
  expect_equal(num(c(as.character(best$A), as.character(best$B))), c(1, -1))
})

test_that("strata outlive a sheet, a lost run and a run that was set otherwise", {
  skip_if_not_installed("lmerTest")
  design <- designs$strip
  design$y <- round(withr::with_seed(4, stratum_noise(design)), 3)
  file <- withr::local_tempfile(fileext = ".csv")
  write_design(design, file)
  expect_equal(read_design(file), design)
  sheet <- utils::read.csv(file, check.names = FALSE)
  sheet$D[3] <- -sheet$D[3]
  utils::write.csv(sheet[-7, ], file, row.names = FALSE)
  read <- quietly(read_design(file, deviations = "keep"))
  strata <- function(x) figure(effects_of(x, "y", model = ~ A + B + C + D), LETTERS[1:4], "stratum")
  expect_equal(strata(read), c("Row", "Row", "Column", "runs"))
  expect_equal(strata(design), strata(read))
})

test_that("strata without error are judged against themselves, each in its own plot", {
  design <- block_design(64, 6, strata = as.formula("~ Row(8, A, B, C) * Column(8, D, E, F)"))
  effects <- effects_of(design, noise(64), order = Inf)
  expect_equal(attr(effects, "errors")$method, rep("Lenth", 3))
  expect_draws(plot(effects))
})
