levels <- list(A = c(0, 2), B = c(1, 5), M = c("x", "y", "z"), N = c("y", "w"))

test_that("a rule gives what R gives, in R and in the core", {
  limit <- list(A = 1.23)
  rules <- list(
    ~ A + 2 * B <= 7.01, ~ -A / B > -limit$A / 3, ~ abs(A - B) < 1.55 | !(M != "x"),
    ~ sqrt(A) + log(A + B) - exp(A / B) >= 0.1, ~ log10(A + B) + log(A * B + 1, 3) < log2(B),
    ~ pmin(A, B - 2, 0.77) > pmax(A - 1, 0) + 0.01, ~ ifelse(M %in% c("x", "z"), A, B^1.5) < 1.77,
    ~ xor(A > 1.05, B > pi), ~ M == N | B %in% c(1, 2), ~ (A + B) %in% c(2, 3.5),
    ~ floor(B) %% 2 == 0 & A != B, ~ (A > 1.05) + (B > 3.05) + (N == "w") <= 1
  )
  for (rule in rules) {
    region <- c(list(step = c(0.125, 0.25, NA, NA)), read_allowed(rule, levels))
    plan <- list(factors = names(levels), levels = unname(levels), region = region)
    dials <- dial_settings(plan)
    codes <- as.matrix(expand.grid(lapply(dials, seq_along)))
    runs <- expand.grid(dials, stringsAsFactors = FALSE)
    expected <- eval(rule[[2]], runs)
    expect_true(any(expected) && !all(expected))
    expect_identical(region_allows(region, runs), expected)
    expect_identical(cpp_region_allows(model_query(plan), codes), expected)
    expect_identical(eval(str2lang(describe_rule(region$rule)), runs), expected)
    expect_true(all(rapply(region, is.atomic)) && is_region(region, names(levels)))
  }
})

test_that("a rule speaks of one run, and rounding does not move its boundary", {
  allows <- function(rule, ...) region_allows(read_allowed(rule, levels), list(...))
  expect_identical(allows(~ A < 1 && max(A, B) < 3, A = c(0, 0, 2), B = c(2, 4, 1)), 1:3 == 1)
  expect_true(allows(~ A + B <= 0.3, A = 0.1, B = 0.2))
  expect_true(allows(~ A + B - 0.3 <= 0, A = 0.1, B = 0.2))
  expect_false(allows(~ A + B < 0.8, A = 0.1, B = 0.7))
  expect_false(allows(~ A + B <= 0.3, A = 0.1, B = 0.2000001))
  switched <- read_allowed(~ !S | (S == TRUE & A < 1), list(A = 0:2, S = c("TRUE", "FALSE")))
  expect_identical(region_allows(switched, expand.grid(A = 0:1, S = c(FALSE, TRUE))), 1:4 < 4)
  numbered <- read_allowed(~ Oven %in% 2:3, list(Oven = c("1", "2", "3")))
  expect_identical(region_allows(numbered, list(Oven = factor(3:1))), 1:3 < 3)
  expect_false(allows(~ sqrt(A - B) < 9, A = 0, B = 1))
})

test_that("what is no rule is refused by name", {
  wrong <- list(
    ~ A + B, ~ M > 1, ~ M == "q", ~ Typo > A, ~ sin(A) > 0, ~ A > c(1, 2), ~ A > NA, ~ 1 > 2,
    y ~ A > 1, "A > 1", ~ A == "x", data.frame(A = 1), data.frame(A = 1, B = 1, M = "q", N = "y")
  )
  for (allowed in wrong) expect_refusal(read_allowed(allowed, levels), "input", "`allowed`")
  region <- read_allowed(~ abs(A) < 1, levels)
  region$rule$steps[2] <- "print"
  expect_false(is_region(region, names(levels)))
})

test_that("a model has the terms that R gives it", {
  labels <- function(model, ...) {
    power_labels(read_powers(model, levels[1:3], ...), c("A", "B", "M"))
  }
  expect_identical(labels("quadratic"), c("A", "B", "M", "A:B", "A:M", "B:M", "A^2", "B^2"))
  expect_identical(labels(~ .^2 - A:M + I(A^2 * B)), c("A", "B", "M", "A:B", "B:M", "A^2:B"))
  expect_identical(labels(~ poly(A, 3) + B^2), c("A", "B", "A^2", "B^2", "A^3"))
  expect_identical(labels("quadratic", list(factors = 1:2)), c("A", "B", "A:B", "A:M", "B:M"))
  for (model in list(~ log(A), ~ I(M^2), ~ Typo, ~ 0 + A, ~1, y ~ A, "cubic", ~ I(A^0.5))) {
    expect_refusal(labels(model), "input", "`model`")
  }
  expect_refusal(read_powers(~ .^20, read_factors(NULL, rep(2, 40))), "limit", "`model`")
})

test_that("default settings are round, and reach both ends", {
  expect_identical(stepped(c(-1, 1), usual_step(c(-1, 1))), (-10:10) / 10)
  withr::local_seed(1)
  for (i in 1:50) {
    ends <- as.numeric(paste0(sort(sample(-300:900, 2)), "e", sample(-6:3, 1)))
    settings <- stepped(ends, usual_step(ends))
    expect_true(length(settings) %in% 9:52 && all(diff(settings) > 0))
    expect_identical(range(settings), ends)
    expect_identical(settings, as.numeric(sprintf("%.6g", settings)))
  }
})
