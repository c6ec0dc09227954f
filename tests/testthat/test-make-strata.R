planned <- function(...) quietly(block_design(..., seed = 1))
strip <- ~ Week(2) / (Wash(4, A, B) * Dry(2, C))

test_that("every reference request is met with least aberration, or refused with a proof", {
  rows <- reference("strata_requests")
  for (row in split(rows, rows$id)) {
    pairs <- words_of(if (isTRUE(nzchar(row$estimable))) row$estimable else NA)
    factors <- LETTERS[-9][seq_len(row$nfactors)]
    plan <- function() {
      planned(
        row$nruns, row$nfactors,
        strata = as.formula(row$strata), estimable = if (length(pairs) > 0) pairs, res3 = TRUE
      )
    }
    if (!row$exists) {
      expect_refusal(plan(), "infeasible")
      next
    }
    design <- plan()
    effects <- strata_effects(design, row$strata, factors)
    expect_length(strata_faults(design, row$strata, factors, strsplit(pairs, "")), 0)
    expect_equal(effects$words, as.numeric(words_of(row$wlp3to7)), ignore_attr = TRUE)
    expect_true(all(as_pairs(pairs) %in% effects$clear) && design_info(design)$proven)
  }
})

test_that("squares and mixed levels come from the same call", {
  cases <- list(
    list(25, 5, ~ Row(5) * Column(5)), list(36, 6, ~ Row(6) * Column(6)),
    list(16, c(4, 4), ~ Row(4) * Column(4)), list(36, c(2, 3, 3), ~ Day(6) * Oven(3)),
    list(48, c(3, 2, 4), ~ Block(2) / Field(3, A) / Strip(2, B)),
    list(36, c(3, 4), ~ Block(3) / (Row(3, A) * Column(4, B))),
    list(81, rep(3, 5), ~ Day(3) / (Row(3, A) * Column(3, B)))
  )
  for (case in cases) {
    design <- planned(case[[1]], length(case[[2]]), nlevels = case[[2]], strata = case[[3]])
    factors <- LETTERS[seq_along(case[[2]])]
    expect_length(strata_faults(design, case[[3]], factors), 0)
    columns <- stats::model.matrix(stats::reformulate(factors), as.data.frame(design))
    expect_equal(qr(columns)$rank, 1 + sum(case[[2]] - 1))
  }
})

test_that("one stratum has the runs of `blocks` and `WPs`", {
  runs <- function(design) sort(do.call(paste, as.list(design)[LETTERS[1:6]]))
  expect_equal(runs(planned(32, 6, strata = ~ Day(4))), runs(planned(32, 6, blocks = 4)))
  expect_equal(
    runs(planned(32, 6, strata = ~ Bake(8, A, B))), runs(planned(32, 6, WPs = 8, nfac.WP = 2))
  )
})

test_that("a design that is not orthogonal keeps its strata and beats random ones", {
  strata <- ~ Day(3) / Bake(3, A)
  design <- planned(18, 3, nlevels = c(2, 3, 4), strata = strata, orthogonal = FALSE)
  expect_true(all(rowSums(table(design$Bake, design$A) > 0) == 1))
  weights <- solve(diag(18) + outer(design$Bake, design$Bake, "=="))
  information <- function(runs) {
    columns <- stats::model.matrix(~ Day + A + B + C, runs)
    det(crossprod(columns, weights %*% columns))
  }
  runs <- as.data.frame(design)
  rivals <- withr::with_seed(1, replicate(200, {
    information(transform(runs, B = sample(B), C = sample(C)))
  }))
  expect_gte(information(runs) * (1 + 1e-9), max(rivals))
  odd <- planned(24, 2, strata = ~ Day(2, A) / Tray(4), orthogonal = FALSE)
  expect_false(design_info(odd)$orthogonal)
  expect_output(print(odd), "B is not balanced in each\\s+Tray")
})

test_that("randomisation keeps the strata and shuffles each of them", {
  designs <- lapply(1:24, function(seed) block_design(32, 4, strata = strip, seed = seed))
  for (design in designs) expect_length(strata_faults(design, strip, LETTERS[1:4]), 0)
  first <- vapply(designs, function(own) num(unlist(lapply(own[1, LETTERS[1:4]], num))), numeric(4))
  expect_true(all(abs(rowMeans(first)) < 0.6))
})

test_that("replicates and centre points keep the strata", {
  design <- planned(16, 4, strata = ~ Row(4, A, B) * Column(2, C), replications = 3)
  whole <- ~ Replicate(3) / (Row(4, A, B) * Column(2, C))
  expect_length(strata_faults(design, whole, LETTERS[1:4]), 0)
  centred <- planned(16, 4, strata = ~ Day(4) * Oven(2), ncenter = 1)
  middle <- centred[num(centred$A) == 0, ]
  expect_true(all(table(middle$Day, middle$Oven) == 1))
})

test_that("a refusal names the stratum at fault, and what it suggests works", {
  strata <- ~ Day(2) / Bake(2, A, B, C)
  refusal <- tryCatch(block_design(16, 5, strata = strata), error = identity)
  expect_s3_class(refusal, "fracdesign_infeasible")
  expect_match(conditionMessage(refusal), "stratum at fault is Bake")
  expect_gt(length(refusal$suggestions), 0)
  for (suggestion in refusal$suggestions) {
    design <- do.call(planned, utils::modifyList(list(nfactors = 5, strata = strata), suggestion))
    expect_true(all(rowSums(table(design$Bake, design$C) > 0) == 1))
  }
})

test_that("nonsense is refused at once, and the formula is never run", {
  wrong <- function(strata, pattern, ..., kind = "input") {
    expect_refusal(block_design(32, 5, strata = strata, ...), kind, pattern)
  }
  wrong(~ Day(3) * Oven(2), "do not divide")
  wrong(~ Day(2, A) * Oven(2, A), "holds A twice")
  wrong(~ A(2) * Oven(2), "taken by a factor")
  wrong(~ Day(2) / Day(2), "another stratum")
  wrong(~ Day(2, Z), "strata")
  wrong(~ Day(2.5), "whole count")
  wrong(~ Day(2) + Oven(2), "nests")
  wrong("Day(4)", "one-sided formula")
  wrong(~ Day(4), "`blocks`", blocks = 4)
  many <- stats::as.formula(paste("~", paste0("S", 1:50, "(2)", collapse = " * ")))
  wrong(many, "more than 8", kind = "limit")
  ran <- FALSE
  wrong(~ Day(ran <<- TRUE), "count in digits")
  wrong(~ Day(2, (ran <<- TRUE)), "count in digits")
  expect_false(ran)
  expect_refusal(block_design(16, 5, blocks = c(4, 4)), "input", "strata")
})

test_that("the summary goes stratum by stratum, and warns of a factor without a test", {
  design <- planned(32, 4, strata = strip)
  shown <- paste(utils::capture.output(summary(design)), collapse = " ")
  expect_match(shown, "Wash: A, B, A:B; 3 degrees of freedom for error")
  expect_match(shown, "Dry: C; 1 degree of freedom for error")
  bare <- planned(16, 4, strata = ~ Row(2, A) * Column(4, B))
  expect_warning(utils::capture.output(summary(bare)), "A will have no test")
  expect_draws(plot(design))
  expect_draws(plot(planned(25, 1, nlevels = 5, strata = ~ Row(5) * Column(5))))
})
