test_that("the reference requests get the least known aberration, or a proof that there is none", {
  requests <- reference("array_requests")
  for (row in split(requests, requests$id)) {
    nlevels <- numbers_of(row$levels)
    ask <- function(nruns) fractional_design(nruns, nlevels = nlevels, regular = FALSE, seed = 1)
    if (!row$exists) {
      expect_refusal(ask(row$nruns), "infeasible")
      next
    }
    design <- ask(row$nruns)
    excess <- table_gwlp(expect_array(design, row$nruns, nlevels))[3:4] - c(row$a3, row$a4)
    expect_lt(excess[1], 1e-4, label = paste("A3 of request", row$id))
    if (row$proven) expect_lt(max(abs(excess)), 1e-4, label = paste("A4 of request", row$id))
    if (design_info(design)$proven) expect_true(excess[1] < -1e-4 || excess[2] < 1e-4)
    if (row$fewest) expect_lte(nrow(ask(NULL)), row$nruns)
  }
})

test_that("every planted request is solved", {
  requests <- reference("planted_mixed")
  for (row in split(requests, requests$id)) {
    nlevels <- numbers_of(row$levels)
    estimable <- words_of(row$estimable)
    args <- list(
      nruns = row$nruns, nlevels = nlevels, blocks = row$blocks, estimable = estimable,
      clear = row$clear, res3 = TRUE
    )
    # The larger ones spend a second on aberration, so the first array found stands for them.
    design <- if (row$nruns <= 80) {
      do.call(block_design, args)
    } else {
      request <- do.call(request_of, args)
      found <- answer_request(request, "quick")
      data.frame(stats::setNames(found$codes, names(request$levels)), Blocks = found$group)
    }
    expect_array(design, row$nruns, nlevels, row$blocks, estimable, row$clear)
  }
})

test_that("Plackett-Burman designs exist for every multiple of 4 up to 152, and far beyond", {
  for (nruns in c(seq(4, 152, 4), 200, 500)) {
    x <- 2 * level_matrix(fractional_design(nruns, nruns - 1, regular = FALSE)) - 1
    expect_equal(unname(crossprod(cbind(1, x))), diag(nruns, nruns))
  }
  expect_equal(nrow(fractional_design(nfactors = 11, regular = FALSE)), 12)
  expect_equal(nrow(fractional_design(nfactors = 11)), 16)
})

test_that("Taguchi's arrays and other classical ones come in their sizes", {
  arrays <- list(
    c(9, 3, 4), c(12, 2, 11), c(16, 4, 5), c(18, 2, 1, 3, 7), c(25, 5, 6), c(27, 3, 13),
    c(32, 2, 1, 4, 9), c(36, 2, 11, 3, 12), c(36, 2, 3, 3, 13), c(50, 2, 1, 5, 11),
    c(54, 2, 1, 3, 25), c(28, 2, 12, 7, 1), c(48, 4, 13, 3, 1), c(49, 7, 8), c(64, 8, 9),
    c(81, 9, 10), c(98, 7, 15, 2, 1), c(121, 11, 12), c(169, 13, 14), c(256, 16, 17)
  )
  for (array in arrays) {
    nlevels <- rep(array[c(FALSE, TRUE)], array[-1][c(FALSE, TRUE)])
    expect_array(fractional_design(nlevels = nlevels, regular = FALSE), array[1], nlevels)
  }
})

test_that("a mixed full factorial has each run once, in standard order if asked", {
  design <- fractional_design(120, nlevels = c(2, 3, 4, 5), randomize = FALSE)
  expect_equal(level_matrix(design), as.matrix(expand.grid(A = 0:1, B = 0:2, C = 0:3, D = 0:4)))
  expect_equal(
    design_info(design)[c("resolution", "proven")], list(resolution = Inf, proven = TRUE)
  )
  expect_equal(nrow(fractional_design(nlevels = c(2, 3, 3, 4), resolution = Inf)), 72)
  large <- block_design(12960, nlevels = c(rep(2, 5), rep(3, 4), 5), blocks = 6)
  expect_false(anyDuplicated(expect_array(large, 12960, c(rep(2, 5), rep(3, 4), 5), 6)) > 0)
})

test_that("proven designs are the best of a complete enumeration, also in blocks", {
  cases <- list(
    list(12, c(2, 2, 2, 2), 3), list(16, c(4, 2, 2, 2), 2), list(18, c(3, 3, 3, 2), 3),
    list(16, c(4, 4, 2, 2), 4), list(20, c(2, 2, 2, 2), 5)
  )
  for (case in cases) {
    last <- length(case[[2]]) + 1
    merit <- function(x) {
      words <- table_gwlp(x[, -last], last - 1)
      round(c(words, table_gwlp(x)[3] - words[3]), 8)
    }
    all_levels <- c(case[[2]], case[[3]])
    merits <- do.call(rbind, lapply(
      enumerate_arrays(case[[1]], all_levels, "combinatorial")$array, function(x) {
        t(
          vapply(
            which(all_levels == case[[3]]), function(j) merit(cbind(x[, -j], x[, j])), numeric(last)
          )
        )
      }
    ))
    design <- block_design(case[[1]], nlevels = case[[2]], blocks = case[[3]])
    x <- expect_array(design, case[[1]], case[[2]], case[[3]])
    expect_equal(
      merit(cbind(x, blocks_of(design) - 1)), merits[do.call(order, asplit(merits, 2))[1], ]
    )
  }
})

test_that("random requests are met, or refused with alternatives that work", {
  withr::local_seed(13)
  outcomes <- replicate(40, {
    nlevels <- sample(c(2, 2, 2, 3, 4, 6), sample(3:6, 1), replace = TRUE)
    nruns <- sample(c(12, 24, 36, 48), 1)
    estimable <- random_pairs(length(nlevels), sample(0:1, 1))
    clear <- sample(c(TRUE, FALSE), 1)
    ask <- function(nruns, blocks) {
      design <- block_design(
        nruns,
        nlevels = nlevels, blocks = blocks, estimable = estimable, clear = clear, res3 = TRUE
      )
      expect_array(design, nruns, nlevels, blocks, estimable, clear)
      "found"
    }
    tryCatch(ask(nruns, sample(1:3, 1)), fracdesign_error = function(error) {
      expect_gt(nrow(error$alternatives), 0)
      small <- subset(error$alternatives, nruns <= 48 & change == "")
      if (nrow(small) > 0) ask(small$nruns[1], small$blocks[1])
      class(error)[1]
    })
  })
  expect_gt(min(table(outcomes)[c("found", "fracdesign_infeasible")]), 5)
})

test_that("what is called infeasible has no array in a complete enumeration", {
  withr::local_seed(5)
  for (nruns in c(8, 12, 18, 20)) {
    choices <- Filter(function(levels) nruns %% levels == 0, c(2, 2, 2, 2, 3, 3, 3, 4, 5, 6))
    for (i in 1:12) {
      nlevels <- sample(choices, sample(3:7, 1), replace = TRUE)
      found <- tryCatch(
        is.data.frame(fractional_design(nruns, nlevels = nlevels, regular = FALSE)),
        fracdesign_infeasible = function(error) FALSE
      )
      expect_equal(found, nrow(enumerate_arrays(nruns, nlevels, "combinatorial")) > 0)
    }
  }
})

test_that("a refusal names its proof and the nearest sizes", {
  cause <- function(...) expect_refusal(block_design(...), "infeasible")$cause
  expect_equal(cause(12, 12), "rao")
  expect_equal(cause(18, 8, nlevels = 3), "bose_bush")
  expect_equal(cause(28, nlevels = c(2, 2, 2, 14)), "mirror_pairs")
  expect_equal(cause(36, 4, nlevels = 6), "tarry")
  expect_equal(cause(12, nlevels = c(2, 2, 2, 2, 2, 3)), "enumeration")
  expect_equal(cause(nlevels = c(2, 3, 3), block.size = 4), "divisibility")
  # Two clear interactions without a common factor, in 16 runs: no counting rules this out.
  expect_equal(
    cause(16, 7, estimable = c("AB", "CD", "EF", "AG", "CG"), res3 = TRUE, regular = FALSE),
    "enumeration"
  )

  error <- expect_refusal(
    fractional_design(20, nlevels = c(2, 2, 3)), "infeasible", "multiple of 12"
  )
  expect_equal(error$alternatives$nruns, c(12, 24))
  error <- expect_refusal(
    block_design(24, nlevels = c(2, 2, 3), blocks = 3), "infeasible", "multiple of 6"
  )
  expect_setequal(with(error$alternatives, paste(nruns, blocks)), c("36 3", "24 2", "24 4"))
  expect_refusal(fractional_design(12, nlevels = c(2, 2, 3, 2), estimable = "AC"), "infeasible")
  expect_refusal(fractional_design(156, 155), "undecided", "160 runs")
})

test_that("blocks may be given by size, and can be kept off all interactions", {
  expect_array(block_design(nlevels = c(2, 3, 3, 3), block.size = 6), 18, c(2, 3, 3, 3), 3)
  expect_array(block_design(nfactors = 5, blocks = 3, block.size = 8), 24, rep(2, 5), 3)
  design <- block_design(nlevels = c(2, 2, 2, 3), blocks = 2, alias.block.2fis = FALSE)
  x <- expect_array(design, 24, c(2, 2, 2, 3), 2)
  for (block in 1:2) expect_true(table_is_orthogonal(x[blocks_of(design) == block, ]))
})

test_that("required interactions bring resolution IV unless res3 says otherwise", {
  nlevels <- c(2, 2, 2, 2, 2, 4)
  strong <- fractional_design(nlevels = nlevels, estimable = "AB")
  expect_equal(table_gwlp(expect_array(strong, 32, nlevels, 1, "AB"))[3], 0)
  weak <- fractional_design(nlevels = nlevels, estimable = "AB", res3 = TRUE, clear = FALSE)
  expect_array(weak, 16, nlevels, 1, "AB", clear = FALSE)
})

test_that("Kerdock's codes halve the runs at resolution V", {
  design <- fractional_design(nfactors = 15, resolution = 5, regular = FALSE)
  expect_equal(table_gwlp(expect_array(design, 128, rep(2, 15))), numeric(4))
  expect_equal(nrow(fractional_design(nfactors = 15, resolution = 5)), 256)
  expect_equal(nrow(composite_design(cube = design, ncenter = 1)), 128 + 30 + 1)

  # These codes look the same from every run, so a few runs' distances give the word lengths.
  withr::local_seed(1)
  for (size in list(c(2048, 63), c(32768, 255))) {
    x <- level_matrix(fractional_design(nfactors = size[2], resolution = 5, regular = FALSE))
    expect_equal(dim(x), size)
    for (run in sample(nrow(x), 2)) {
      sums <- (2 * x - 1) %*% (2 * x[run, ] - 1)
      k <- size[2]
      expect_equal(colMeans(outer(drop(sums), 1:4, "^")), c(0, k, 0, 3 * k^2 - 2 * k))
    }
  }
})

test_that("opening the search to arrays never loses to the regular fraction", {
  for (size in list(c(32, 9, 2), c(64, 14, 2), c(256, 17, 2), c(81, 9, 3))) {
    words <- function(regular) {
      design <- fractional_design(size[1], size[2], nlevels = size[3], regular = regular)
      round(table_gwlp(level_matrix(design), 6), 6)
    }
    gap <- words(FALSE) - words(TRUE)
    expect_lte(c(gap[gap != 0], 0)[1], 0)
  }
  expect_equal(nrow(fractional_design(nfactors = 23, resolution = 5, regular = FALSE)), 512)
})

test_that("numeric levels get the best order, whichever way they are listed", {
  beta <- function(x) round(unname(beta_wlp(x)[c("beta3", "beta4")]), 8)
  orders <- list(0:3, c(0, 1, 3, 2), c(0, 2, 1, 3), c(0, 2, 3, 1), c(0, 3, 1, 2), c(0, 3, 2, 1))
  orders <- c(orders, lapply(orders, function(own) c(1, 0, 2, 3)[own + 1]))
  design <- fractional_design(16, factor.names = list(a = 1:4, b = c(30, 10, 40, 20), c = 1:4))
  x <- vapply(design, function(column) as.numeric(as.character(column)), numeric(16))
  ranks <- apply(x, 2, function(column) match(column, sort(unique(column))))
  all <- apply(expand.grid(1:12, 1:12, 1:12)[seq(1, 1728, 7), ], 1, function(chosen) {
    beta(vapply(1:3, function(j) orders[[chosen[j]]][ranks[, j]], numeric(16)))
  })
  expect_lte(beta(x)[1], min(all[1, ]))
  expect_gt(max(all[1, ]), beta(x)[1])

  for (n3 in 3:7) {
    catalogue <- oa18_catalogue(n3, 1)
    words <- vapply(catalogue$array, function(x) sum(round(table_gwlp(x)[3:4], 6) * c(1e3, 1)), 0)
    ours <- fractional_design(18, nlevels = c(2, rep(3, n3)))
    expect_equal(beta(ours), round(catalogue$beta[[which.min(words)]][1:2], 8))
  }
})

test_that("the design does not depend on the threads", {
  ask <- function(threads) {
    withr::local_options(fracdesign.threads = threads)
    block_design(72, nlevels = c(2, 2, 2, 3, 3, 4, 6), blocks = 2, seed = 1)
  }
  expect_identical(ask(1), ask(3))
})

test_that("nonsense is refused, with the argument's name", {
  expect_refusal(fractional_design(nlevels = c(2, 17)), "limit", "`nlevels`.*16")
  expect_refusal(
    fractional_design(factor.names = list(a = 1:17, b = 1:2)), "limit", "factor.names\\$a"
  )
  expect_refusal(fractional_design(nlevels = c(2, 1)), "input", "`nlevels`")
  expect_refusal(
    fractional_design(factor.names = list(a = 1, b = 1:4)), "input", "factor.names\\$a"
  )
  expect_refusal(fractional_design(1e9, nlevels = 2:4), "limit", "`nruns`")
  expect_refusal(fractional_design(nlevels = 2:16), "limit", "1,048,576 runs")
  expect_refusal(block_design(24, nlevels = 2:4, blocks = 5), "input", "`blocks`.*divisor")
  expect_refusal(block_design(24, nlevels = 2:4, block.size = 5), "input", "`block.size`")
  expect_refusal(block_design(24, nlevels = 2:4, blocks = 2, block.size = 6), "input", "12")
  expect_refusal(fractional_design(nfactors = 4, nlevels = 2:4), "input", "`nlevels`")
  expect_refusal(fractional_design(nlevels = 2:4, regular = TRUE), "input", "`regular = TRUE`")
  expect_refusal(fractional_design(12, 5, regular = TRUE), "input", "`nruns`")
  expect_refusal(fractional_design(12, 5, regular = NA), "input", "`regular`")
  expect_refusal(fractional_design(25, nlevels = 2:4, WPs = 2, nfac.WP = 1), "input", "`WPs`")
  expect_refusal(fractional_design(nlevels = 2:4, generators = "AB"), "input", "`generators`")
})

test_that("levels come from wherever they are given", {
  design <- fractional_design(factor.names = list(a = c("x", "y", "z"), b = 1:4, c = ""))
  expect_equal(design_info(design)$nlevels, c(a = 3, b = 4, c = 2))
  design <- fractional_design(nlevels = c(2, 4, 2), default.levels = c("off", "on"))
  expect_equal(lapply(design, levels), list(A = c("off", "on"), B = paste(0:3), C = c("off", "on")))
  expect_identical(
    fractional_design(nlevels = c(2, 2, 2), seed = 1), fractional_design(NULL, 3, seed = 1)
  )
})

test_that("the stored parents reach arrays that a call's own search does not", {
  nlevels <- c(3, rep(2, 27))
  expect_array(fractional_design(nlevels = nlevels), 36, nlevels)
  for (case in list(list(48, c(3, rep(2, 9))), list(72, c(6, 3, rep(2, 4))))) {
    design <- fractional_design(nlevels = case[[2]], resolution = 4)
    expect_equal(table_gwlp(expect_array(design, case[[1]], case[[2]]))[3], 0)
  }
})

test_that("a clear interaction limits the factors of any array, and that limit is reached", {
  ask <- function(nruns, nlevels, ...) {
    fractional_design(nruns, nlevels = nlevels, estimable = "AB", regular = FALSE, ...)
  }
  expect_meets(ask(32, rep(2, 9)), 32, estimable = "AB")
  expect_equal(expect_refusal(ask(48, rep(2, 14)), "infeasible", "52 runs")$cause, "rao")
  expect_refusal(ask(40, rep(2, 6)), "infeasible", "multiple of 16")
  expect_equal(nrow(ask(40, rep(2, 12), clear = FALSE)), 40)
  # At each of the 8 settings of A and B, 4 runs hold three factors but not four.
  expect_equal(nrow(ask(32, c(4, 2, 2, 2, 2))), 32)
  expect_refusal(ask(32, c(4, 2, 2, 2, 2, 2)), "infeasible", "40 runs")
})
