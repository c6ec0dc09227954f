selected <- function(...) effects_of(..., model = "select")$effect
numbers <- function(design) as.data.frame(lapply(design, num))

test_that("the true terms are found where there are more candidates than runs", {
  withr::local_seed(1)
  design <- fractional_design(12, 7, seed = 1)
  x <- numbers(design)
  hits <- replicate(15, {
    active <- sort(sample(names(x), 3))
    terms <- c(active, sample(utils::combn(active, 2, paste, collapse = ":"), 1))
    columns <- stats::model.matrix(stats::reformulate(terms), x)[, -1]
    setequal(selected(design, drop(columns %*% stats::runif(4, 2, 4)) + stats::rnorm(12)), terms)
  })
  expect_gte(sum(hits), 13)
  expect_gte(sum(replicate(15, length(selected(design, stats::rnorm(12))) == 0)), 11)
})

test_that("the choice is that of a brute force over all models with heredity", {
  x <- cube(3)[c(1:8, 1:4), ]
  pairs <- c("A:B", "A:C", "B:C")
  all <- expand.grid(rep(list(c(FALSE, TRUE)), 6))
  open <- cbind(all[, 1] & all[, 2], all[, 1] & all[, 3], all[, 2] & all[, 3])
  for (seed in 1:6) {
    y <- with(x, A + 0.7 * B + 0.7 * A * B) + noise(12, 1, seed)
    scores <- vapply(seq_len(64), function(i) {
      on <- unlist(all[i, ])
      terms <- c("1", c("A", "B", "C", pairs)[on])
      columns <- scale(stats::model.matrix(stats::reformulate(terms), x), scale = FALSE)
      likelihoods <- vapply(c(3, 15, 300), function(sd) {
        covariance <- diag(12) + sd^2 * tcrossprod(columns)
        sum((y - mean(y)) * solve(covariance, y - mean(y)))^-5.5 / sqrt(det(covariance))
      }, 0)
      sum(c(1, 1e-2, 1e-3) * likelihoods) *
        prod(stats::dbinom(on, 1, c(rep(0.25, 3), 0.15 * open[i, ])))
    }, 0)
    expect_setequal(selected(x, y), c("A", "B", "C", pairs)[unlist(all[which.max(scores), ])])
  }
})

test_that("small effects are kept beside huge ones, and many active factors are found", {
  design <- fractional_design(32, 10, seed = 1)
  x <- numbers(design)
  y <- with(x, 100 * A + B + C + D + E + G + H) + noise(32)
  expect_setequal(selected(design, y), c("A", "B", "C", "D", "E", "G", "H"))
})

test_that("whole plots that differ are not taken for an effect of their factor", {
  withr::local_seed(2)
  design <- block_design(48, 4, strata = ~ Oven(8, A), seed = 1)
  chosen <- replicate(10, simplify = FALSE, {
    selected(design, stats::rnorm(8, 0, 3)[design$Oven] + num(design$B) + stats::rnorm(48))
  })
  expect_lte(sum(unlist(chosen) == "A"), 2)
  expect_equal(sum(unlist(chosen) == "B"), 10)
})

test_that("aliased rivals are named, with a call that tells them apart", {
  design <- fractional_design(8, 4, replications = 2, seed = 1)
  y <- with(numbers(design), 3 * (A + B + C + D + A * B)) + noise(16)
  said <- paste(capture_messages(fit_design(design, y, "select")), collapse = " ")
  expect_match(said, "flatter.*C:D in place of A:B \\(1\\)")
  more <- quietly(eval(str2lang(regmatches(said, regexpr("augment_design.*\\)", said)))))
  expect_equal(qr(stats::model.matrix(~ A * B + C * D, numbers(more)))$rank, 7)
})

test_that("squares, categories and blocks take part, and noise gives the mean alone", {
  design <- composite_design(3, seed = 1)
  y <- with(design, 3 * A - 3 * A^2) + noise(nrow(design))
  expect_equal(selected(design, y), c("A", "A^2"))
  mixed <- block_design(24, nlevels = c(2, 2, 3), blocks = 2, seed = 1)
  y <- 5 * as.integer(mixed$Blocks) + 3 * (as.integer(mixed$C) == 2) + noise(24)
  expect_match(selected(mixed, y), "^C")
  flat <- quietly(fit_design(mixed, 5 * as.integer(mixed$Blocks) + noise(24), "select"))
  expect_equal(attr(stats::terms(flat), "term.labels"), "Blocks")
  expect_output(print(effects_of(mixed, rep(1, 24), model = "select")), "no effect")
  expect_refusal(design_power(mixed, model = "select"), "input", "needs results")
})
