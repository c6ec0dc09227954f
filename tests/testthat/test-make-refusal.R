test_that("a clique that is too large is named", {
  error <- expect_refusal(
    block_design(1024, 10, block.size = 4, estimable = ~ (A + B + C + D)^2 + E:G), "infeasible",
    "A, B, C and D all interact: blocks of 4 can separate only 3"
  )
  expect_equal(error$cause, "colouring")
  expect_equal(error$alternatives$block.size[1], 8)
})

test_that("a clash without a clique is cut down to the factors that matter", {
  wheel <- c("AB", "BC", "CD", "DE", "AE", "AF", "BF", "CF", "DF", "EF", "GH", "AG")
  error <- expect_refusal(block_design(128, 9, block.size = 4, estimable = wheel), "infeasible")
  expect_equal(error$clash, LETTERS[1:6])
})

test_that("the cause is the right one, and the alternatives work and are the nearest", {
  requests <- reference("blocking_requests")
  requests <- requests[!requests$feasible & requests$nfactors <= 16, ]
  # Resolution V holds five factors in 16 runs, but its only profile in blocks of 4 is 3, 1, 1.
  requests <- rbind(
    requests[c("id", "nruns", "nfactors", "blocks", "estimable")],
    list(0, 16, 5, 4, "AB BC CD DE AE")
  )
  causes <- character()
  for (request in split(requests, requests$id)) {
    estimable <- words_of(request$estimable)
    ask <- function(nruns, size, ...) {
      tryCatch(
        block_design(nruns, request$nfactors, block.size = size, estimable = estimable, ...),
        fracdesign_infeasible = identity
      )
    }
    size <- request$nruns / request$blocks
    error <- ask(request$nruns, size)
    causes <- c(causes, error$cause)
    if (error$cause != "colouring") {
      unblocked <- ask(request$nruns, request$nruns)
      expect_equal(error$cause == "blocking", is.data.frame(unblocked))
    }
    expect_gt(nrow(error$alternatives), 0)
    for (other in split(error$alternatives, seq_len(nrow(error$alternatives)))) {
      res3 <- grepl("res3", other$change)
      clear <- !grepl("clear = FALSE", other$change)
      design <- ask(other$nruns, other$block.size, res3 = res3, clear = clear)
      expect_meets(design, other$nruns, other$blocks, if (clear) estimable, resolution = 4 - res3)
      if (other$nruns > request$nruns) {
        expect_s3_class(ask(other$nruns / 2, other$block.size), "error")
      }
      if (other$block.size > size) expect_s3_class(ask(other$nruns, other$block.size / 2), "error")
    }
  }
  expect_true(all(c("fraction", "blocking") %in% causes))
})

test_that("too many factors, and a fraction that cannot be blocked, are explained", {
  error <- expect_refusal(fractional_design(8, 8), "infeasible", "16 runs")
  expect_equal(error$cause, "factors")
  expect_refusal(block_design(design = "5-1.1", block.size = 2), "infeasible", "fraction given")
})

test_that("a search that runs out of time is undecided, not impossible", {
  expect_refusal(
    block_design(128, 24, block.size = 4, estimable = ~ (A + B + C)^2 + D:E, max.time = 1e-9),
    "undecided", "max.time"
  )
})

test_that("a refusal speaks of what was asked, and offers a way out in those terms", {
  expect_refusal(fractional_design(32, 5, WPs = 8, nfac.WP = 4), "infeasible", "WPs = 16")
  crowded <- expect_refusal(
    fractional_design(64, 12, WPs = 8, nfac.WP = 6, resolution = 4), "infeasible", "do not fit"
  )
  expect_true(16 %in% crowded$alternatives$blocks)
  open <- expect_refusal(
    block_design(nfactors = 8, block.size = 4, estimable = ~ (A + B + C + D)^2), "infeasible",
    "in blocks of 4, in any number of runs"
  )
  expect_no_match(conditionMessage(open), " 8 runs")
  expect_refusal(block_design(16, 6, blocks = 2, resolution = 5), "infeasible", "32 runs in 2 bl")
  expect_refusal(block_design(16, 4, block.size = 2, estimable = "AB"), "infeasible", "every two")
  expect_refusal(fractional_design(nfactors = 1026, resolution = 5), "limit", "1,025 factors")
})

test_that("the search for alternatives keeps to the request's deadline", {
  # Counting refutes this at once, but each alternative takes a search.
  ask <- function(...) fractional_design(64, 24, estimable = utils::combn(10, 2), ...)
  expect_gt(nrow(expect_refusal(ask(), "infeasible")$alternatives), 0)
  expect_refusal(ask(max.time = 1e-9), "infeasible", "cut the search for alternatives short")
})

test_that("no sort of refusal searches on after its time", {
  late <- function(call) {
    refusal <- expect_refusal(call, "infeasible", "cut the search for alternatives short")
    expect_identical(refusal$efficiency, NA_real_)
  }
  late(block_design(16, 6, blocks = 4, resolution = 5, max.time = 1e-9, estimable = "AB"))
  late(fractional_design(20, nlevels = c(2, 3, 3), max.time = 1e-9))
  in_time <- expect_refusal(fractional_design(20, nlevels = c(2, 3, 3)), "infeasible")
  expect_gt(in_time$efficiency, 0.9)
})

test_that("a refusal blames what makes the fraction regular, and names no blocks without any", {
  expect_refusal(fractional_design(12, 5, MaxC2 = TRUE), "input", "since with `MaxC2 = TRUE`")
  expect_refusal(
    fractional_design(128, 15, resolution = 5), "infeasible", "among the regular fractions"
  )
  expect_no_match(capture.output(fractional_design(16, 6, criterion = "W1")), "block")
})
