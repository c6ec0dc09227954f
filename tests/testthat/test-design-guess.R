factors_of <- function(x) current_plan(quietly(as_design(x, "x", list(response = "y"))))$factors
pasted_calls <- function(error) {
  lapply(grep("^  \\w+\\(", strsplit(conditionMessage(error), "\n")[[1]], value = TRUE), str2lang)
}
twice <- function() transform(rbind(cube(3), cube(3)), y = A + noise(16))

test_that("a counter is bookkeeping under any header, also with a run lost", {
  x <- twice()
  for (count in list(1:16, 0:15, 101:116, c(9:17, 1:7))) {
    counted <- cbind(`Exp No` = count, x)
    expect_message(effects <- estimate_effects(counted, "y"), "bookkeeping: Exp No")
    expect_fit(effects, y ~ (A + B + C)^2, x)
  }
})

test_that("a label that spells the settings gives way to them", {
  x <- twice()
  label <- do.call(paste0, x[1:3])
  for (rows in list(1:16, 1:8, -5)) {
    labelled <- data.frame(what = label, x[c(4, 1:3)])[rows, ]
    expect_message(effects <- estimate_effects(labelled, "y"), "what .a label for A, B")
    expect_fit(effects, y ~ (A + B + C)^2, x[rows, ])
  }
  expect_refusal(estimate_effects(cbind(Oven = paste(x$A, x$B), x), "y"), "input", "whole.plots")
})

test_that("of a factor in coded and in real units, the real one is kept", {
  x <- twice()
  for (real in list(150 + 10 * x$A, c("Pd", "Pt")[(x$A + 3) / 2])) {
    for (both in list(cbind(Real = real, x), cbind(x[1:3], Real = real, x[4]))) {
      expect_message(effects <- estimate_effects(both, "y"), "A .which is Real, coded")
      expect_equal(figure(effects, "Real"), 2 * stats::coef(stats::lm(y ~ A, x))[[2]])
    }
  }
  expect_true("A" %in% factors_of(cbind(x, Verdict = ifelse(x$A > 0, "pass", "fail"))))
  confounded <- transform(x, A = 150 + 10 * A, Bar = 3 + A)
  expect_refusal(effects_of(confounded[c(5, 1:4)], "y"), "input", "does not settle")
})

test_that("a factor after the response survives any one lost run", {
  x <- expand.grid(Dose = 1:4 * 10, copy = 1:2, Drug = c("old", "new"), stringsAsFactors = FALSE)
  x <- data.frame(Dose = x$Dose, y = noise(16), Drug = x$Drug)
  for (lost in 1:16) expect_equal(factors_of(x[-lost, ]), c("Dose", "Drug"))
  expect_refusal(estimate_effects(x[-c(1, 5, 2, 12, 16), ], "y"), "input", "Drug")
})

test_that("the calls in a refusal can be pasted, whatever the names", {
  x <- transform(twice(), Block = rep(1:2, each = 8))
  name <- "say \"ah\" \\"
  x[[name]] <- c(1, 2, 3, 5, 2, 2, 4, 2, 1, 1, 3, 5, 2, 2, 4, 4)
  `my runs` <- x[c(5, 1:3, 6, 4)] # nolint: object_name_linter.
  calls <- pasted_calls(expect_refusal(fit_design(`my runs`, "y"), "input", "blocks = \"Block\""))
  plans <- lapply(calls, function(call) current_plan(quietly(eval(call))))
  expect_equal(lapply(plans, `[[`, "factors"), list(c("A", "B", "C", name), c("A", "B", "C")))
  long <- expect_refusal(do.call(fit_design, list(`my runs`, "y")), "input")
  expect_equal(pasted_calls(long)[[1]][[2]], quote(design))

  x <- expand.grid(B = c("u", "v"), Field = paste0("f", 1:6))
  x <- transform(x, A = rep(c("p", "q"), each = 6), y = noise(12))
  design <- quietly(eval(pasted_calls(expect_refusal(estimate_effects(x, "y"), "input"))[[1]]))
  tests <- summary(stats::aov(y ~ A * B + Error(Field), x))
  expect_equal(figure(effects_of(design, "y"), "A", "p_value"), tests[[1]][[1]]$`Pr(>F)`[1])

  x <- data.frame(u = noise(9, 1, 2), v = noise(9, 1, 3), y = noise(9))
  design <- quietly(eval(pasted_calls(expect_refusal(estimate_effects(x, "y"), "input"))[[1]]))
  expect_equal(current_plan(design)$free, 1:2)
})

test_that("the rows and columns of a field never put the treatments in doubt", {
  x <- expand.grid(row = 1:4, col = 1:4)
  x <- transform(x, trt = letters[(row + col) %% 4 + 1], y = noise(16))
  expect_equal(factors_of(x), c("row", "col", "trt"))
  x$trt <- strsplit("aabcabbdcdcdabcd", "")[[1]]
  expect_refusal(estimate_effects(x, "y"), "input", "factors = \"trt\"")
})

# The differences between the corners of a regular simplex, and three centre runs.
doehlert <- function(k) {
  corners <- rbind(0, t(chol((diag(k) + 1) / 2)))
  pairs <- which(diag(k + 1) == 0, arr.ind = TRUE)
  runs <- rbind(corners[pairs[, 1], ] - corners[pairs[, 2], ], 0, 0, 0)
  stats::setNames(as.data.frame(round(50 + 10 * runs, 1)), LETTERS[seq_len(k)])
}

test_that("factors that were set freely get the quadratic model, in any order", {
  angles <- 2 * pi * 1:5 / 5 + 0.3
  pentagon <- data.frame(A = round(c(0, cos(angles)), 2), B = round(c(0, sin(angles)), 2))
  designs <- list(
    doehlert(2), doehlert(3), doehlert(3)[c(3, 1, 2)], doehlert(4), pentagon[rep(1:6, 3), ],
    pentagon[c(1, 1, 1:6), ]
  )
  for (x in designs) {
    k <- ncol(x)
    expect_setequal(current_plan(quietly(as_fracdesign(x)))$free, seq_len(k))
    y <- noise(nrow(x))
    quadratic <- stats::lm(y ~ stats::poly(as.matrix(x), degree = 2, raw = TRUE))
    expect_equal(stats::fitted(quietly(fit_design(cbind(x, y), "y"))), stats::fitted(quadratic),
      ignore_attr = TRUE
    )
  }
  optimal <- data.frame(
    A = c(-1, -0.1, 0.9, 1, 0, 1, -1, -1, 0, 0.9, 1), B = c(-1, -1, -1, -1, 0, 0, 0.9, 1, 1, 1, 1)
  )
  expect_equal(current_plan(quietly(as_fracdesign(optimal)))$free, 1:2)
  expect_length(current_plan(quietly(as_fracdesign(expand.grid(1:5 * 2, 1:4 * 3)[-3, ])))$free, 0)
})

test_that("a Doehlert design that lost a run drops no factor", {
  x <- cbind(doehlert(3)[c(3, 1, 2)], y = noise(15))
  for (lost in 1:15) {
    plan <- current_plan(quietly(as_design(x[-lost, ], "x", list(response = "y"))))
    expect_setequal(c(plan$factors, plan$doubts), c("A", "B", "C"))
  }
})

test_that("what merely adds up is no mixture", {
  expect_null(find_mixture(doehlert(3)))
  expect_null(find_mixture(list(A = c(10, 20, 30), B = c(30, 20, 10))))
  measured <- transform(twice(), sand = 40 + noise(16, 5, 2), silt = 30 + noise(16, 5, 3))
  expect_equal(factors_of(transform(measured, clay = 100 - sand - silt)), c("A", "B", "C"))
})

test_that("strata that were not declared are named, with the tests that they make too bold", {
  x <- expand.grid(Sample = 1:2, B = letters[1:3], A = LETTERS[1:3], Rep = 1:2)
  x$y <- noise(36)
  analyse <- function(x) {
    estimate_effects(quietly(as_fracdesign(x, "Rep", c("A", "B"), whole.plots = "A")), "y")
  }
  bold <- function(code, pattern) {
    expect_warning(suppressMessages(code), pattern, class = "fracdesign_stratum")
  }
  bold(analyse(x), "Sample.*tests of B")
  bold(estimate_effects(x, "y"), "Sample.*tests of B and A")
  expect_message(analyse(x[-1]), "samples of one run")
  x <- x[x$Sample == 1, -1]
  expect_no_warning(expect_message(analyse(x), "B is taken as randomised.*strips"))
  bold(analyse(transform(x, Strip = (as.integer(B) + Rep) %% 3)), "Strip.*tests of B are too bold")
})

test_that("whole plots may hold every factor", {
  x <- transform(expand.grid(copy = 1:2, Tank = 1:2, A = c(-1, 1), B = c(-1, 1)), y = noise(16))
  design <- as_fracdesign(x, factors = c("A", "B"), whole.plots = c("A", "B", "Tank"))
  tests <- summary(stats::aov(y ~ A * B + Error(interaction(A, B, Tank)), x))[[1]][[1]]
  expect_equal(effects_of(design, "y")$p_value, tests$`Pr(>F)`[1:3])
})

test_that("centre points that are off centre are said to be so", {
  x <- data.frame(A = c(30, 40, 30, 40, 32, 32), B = c(150, 150, 160, 160, 152, 152))
  expect_message(design <- as_fracdesign(x), "(A = 32, B = 152) are off centre", fixed = TRUE)
  expect_match(summary(design)$header[1], "off centre")
  x[5:6, ] <- list(35, 155)
  expect_no_match(capture_messages(as_fracdesign(x)), "off centre")
})

test_that("a path in place of a design points to read_design()", {
  expect_refusal(estimate_effects("results.csv", "Y"), "input", "read_design\\(\"results.csv\"\\)")
})
