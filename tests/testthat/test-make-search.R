outcome_of <- function(call) {
  tryCatch(suppressMessages(call), fracdesign_infeasible = function(error) error$cause)
}

# Only whether the request has a design: no optimum and no alternatives are searched for.
has_design <- function(...) {
  answer <- answer_request(request_of(...), "quick")
  if (answer$verdict == "undecided") NA else answer$verdict == "found"
}

random_strata <- function(nbasic, nfactors) {
  groups <- 2^sample(nbasic - 2, 1)
  whole <- sample(min(groups - 1, nfactors %/% 2), 1)
  sample(list(list(), list(blocks = groups), list(WPs = groups, nfac.WP = whole)), 1)[[1]]
}

test_that("every hard request is decided, and rightly", {
  requests <- reference("hard_requests")
  for (request in split(requests, requests$id)) {
    call <- str2lang(request$call)
    design <- outcome_of(eval(call))
    if (!is.na(request$answer)) expect_equal(is.data.frame(design), request$answer == "design")
    if (!is.data.frame(design)) next
    blocks <- c(call$blocks, 1)[1]
    found <- expect_meets(design, call$nruns, blocks, eval(call$estimable), 4 - isTRUE(call$res3))
    expect_true(design_info(design)$proven)
    if (!nzchar(request$wlp)) next
    expect_equal(
      c(found$words[1:4], length(found$clear)), c(as.numeric(words_of(request$wlp)), request$clear)
    )
  }
})

test_that("the searches that need no catalogue decide as the catalogues do", {
  withr::local_seed(41)
  answers <- vapply(1:60, function(i) {
    # In 64 runs at resolution III, the catalogue is that of 128 runs.
    nbasic <- 5 + i %% 2
    n <- sample(12:20, 1)
    args <- c(
      list(nruns = 2^nbasic, nfactors = n, res3 = TRUE), random_strata(nbasic, n),
      list(estimable = random_pairs(sample(4:9, 1), sample(2:7, 1)))
    )
    without <- withr::with_options(list(fracdesign.catalogues = FALSE), do.call(has_design, args))
    c(do.call(has_design, args), without)
  }, c(NA, NA))
  expect_equal(answers[1, ], answers[2, ])
  expect_setequal(answers, c(TRUE, FALSE))
})

test_that("fractions grown from the catalogue of 128 runs prove the optimum in 64", {
  # No fraction of resolution IV has a clear interaction, and the tree of all is out of reach.
  estimable <- c("AB", "AC", "AD", "EF")
  design <- fractional_design(64, 21, estimable = estimable, res3 = TRUE)
  expect_gt(expect_meets(design, 64, 1, estimable, resolution = 3)$words[1], 0)
  expect_true(design_info(design)$proven)
  # Thirteen disjoint pairs are beyond any fraction of 24 factors, and so of 26.
  pairs <- matrix(1:26, 2)
  expect_equal(outcome_of(fractional_design(128, 26, estimable = pairs)), "fraction")
})

test_that("a long cycle is found where the choice of its factors must be left open", {
  skip_on_cran()
  cycle <- c(paste0(default_names(17), default_names(18)[-1]), "AS")
  design <- block_design(128, 29, blocks = 32, estimable = cycle, res3 = TRUE, max.time = Inf)
  expect_meets(design, 128, 32, cycle, resolution = 3)
})

test_that("all matchers give the same designs and the same proofs", {
  withr::local_seed(42)
  matchers <- c("auto", "backtracking", if (cpp_has_igraph()) "igraph")
  found <- vapply(1:60, function(i) {
    nbasic <- sample(5:7, 1)
    n <- nbasic + sample(2:7, 1)
    args <- c(
      list(2^nbasic, n, estimable = random_pairs(n, sample(3:14, 1)), seed = 1),
      random_strata(nbasic, n)
    )
    answers <- lapply(matchers, function(matcher) {
      withr::local_options(fracdesign.matcher = matcher)
      outcome_of(do.call(block_design, args))
    })
    expect_length(unique(answers), 1)
    is.data.frame(answers[[1]])
  }, NA)
  expect_setequal(found, c(TRUE, FALSE))
})

test_that("an unknown matcher is refused", {
  withr::local_options(fracdesign.matcher = "vf2")
  expect_refusal(block_design(16, 5), "input", "fracdesign.matcher")
})

test_that("a build without igraph refuses that matcher", {
  withr::local_options(fracdesign.matcher = "igraph")
  skip_if(cpp_has_igraph(), "this build has igraph")
  expect_refusal(block_design(16, 5), "input", "FRACDESIGN_IGRAPH")
})

test_that("growing only fractions with few words finds the catalogue's best", {
  sizes <- c(12L, 17L, 22L)
  best <- lapply(sizes, function(n) {
    cpp_catalogue_fraction(catalogue_bytes(2, 7), n, 1)$columns
  })
  words_of_columns <- function(columns) table_words(table_of_columns(columns, 2, 7), 2, 4:8)
  ceilings <- vapply(best, function(columns) words_of_columns(columns)[1] + 2, 0)
  grow <- function(...) supervise("", function(control) cpp_least_aberration(7L, ..., control))
  found <- lapply(grow(sizes, ceilings)$least, function(least) least[, 1])
  expect_equal(lapply(found, words_of_columns), lapply(best, words_of_columns))
  counts <- vapply(7:14, function(n) catalogue_extent(2, 7, n)$size, 0)
  expect_equal(grow(14L, 1000L)$walked, sum(counts))
})

test_that("least aberration is proven in 256 runs, and is that of FrF2's catalogue", {
  skip_if_not_installed("FrF2")
  for (n in 20:36) {
    design <- fractional_design(256, n)
    expect_true(design_info(design)$proven)
    peer <- c(2^(0:7), FrF2::catlg[[sprintf("%d-%d.1", n, n - 8)]]$gen)
    expect_equal(table_words(level_matrix(design)), table_words(table_of_columns(peer, 2, 8)))
  }
})
