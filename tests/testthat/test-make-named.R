coded_runs <- function(d, factors = design_info(d)$factor_names) {
  sapply(names(factors), function(name) {
    own <- factors[[name]]
    if (is.numeric(own)) (2 * d[[name]] - sum(own)) / diff(own) else 2 * (d[[name]] == own[2]) - 1
  })
}

second_order <- function(x) {
  pairs <- combn(ncol(x), 2)
  cbind(x^2, x[, pairs[1, ]] * x[, pairs[2, ]])
}

block_columns <- function(d) {
  if (is.null(d$Blocks)) matrix(1, nrow(d)) else model.matrix(~ 0 + d$Blocks)
}

header_of <- function(d) paste(summary(d)$header, collapse = " ")

mixed <- list(
  Temp = c(180, 160), Tin = c("old", "new"), Time = c(20, 30), Salt = c(0.1, 0.3),
  Fan = c("off", "on"), pH = c(5, 7)
)

test_that("Box-Behnken designs have the published sizes, full rank and orthogonal blocks", {
  runs <- c(15, 27, 46, 54, 62, 120, 130, 170, 188, 204)
  blocks <- list(NULL, 3, 2, 2, 2, 7, c(2, 5, 10), 2, NULL, 2)
  for (k in 3:12) {
    for (count in c(1, blocks[[k - 2]])) {
      d <- box_behnken_design(k, blocks = count, seed = k)
      x <- coded_runs(d)
      model <- scale(cbind(x, second_order(x)), scale = FALSE)
      expect_equal(nrow(d), runs[k - 2] - (count == 7))
      expect_equal(qr(model)$rank, ncol(model))
      expect_equal(unname(colSums(block_columns(d))), rep(nrow(d) / count, count))
      expect_lt(max(abs(crossprod(model, block_columns(d)))), 1e-9)
      # All but the squares are orthogonal to everything.
      overlaps <- `diag<-`(crossprod(model), 0)[-(k + seq_len(k)), ]
      expect_lt(max(abs(overlaps)), 1e-9)
    }
  }
})

test_that("Box-Behnken designs for 4 and 7 factors are rotatable, as published", {
  for (k in c(4, 7)) {
    moments <- crossprod(coded_runs(box_behnken_design(k))^2)
    expect_true(all(moments[upper.tri(moments)] * 3 == moments[1, 1]))
  }
})

test_that("a Box-Behnken design is analysed by the quadratic model", {
  ranges <- list(A = c(160, 180), B = c(3, 1), C = c(1, 2, 3), D = c(0, 1))
  d <- box_behnken_design(factor.names = ranges, ncenter = 2, blocks = 3, seed = 1)
  d$y <- with(d, -(A - 172)^2 / 100 - (B - 2.2)^2 - (C - 2)^2 - 4 * (D - 0.4)^2 + sin(1:30) / 1e3)
  x <- coded_runs(d)
  plain <- lm(d$y ~ d$Blocks + x + second_order(x))
  fit <- suppressMessages(fit_design(d))
  expect_equal(unname(fitted(fit)), unname(fitted(plain)))
  best <- unlist(suppressMessages(best_settings(fit))[1:4])
  expect_equal(best, c(A = 172, B = 2.2, C = 2, D = 0.4), tolerance = 1e-3)
  expect_match(header_of(d), paste(plain$df.residual - 3, "for lack of fit, 3 for pure error"))
})

test_that("conference matrices of every order are orthogonal", {
  for (order in setdiff(seq(4, 50, 2), c(22, 34))) {
    conference <- conference_matrix(order)
    expect_equal(abs(conference), 1 - diag(order))
    expect_equal(crossprod(conference), (order - 1) * diag(order))
  }
})

test_that("definitive designs keep main effects clear, and estimate what their header says", {
  sizes <- rbind(c(4, 9), c(4, 13), c(6, 13), c(7, 17), c(13, 33), c(21, 49), c(45, 93))
  for (i in seq_len(nrow(sizes))) {
    k <- sizes[i, 1]
    d <- definitive_design(k, nruns = sizes[i, 2], seed = i)
    x <- coded_runs(d)
    expect_equal(unname(crossprod(x)), (sizes[i, 2] - 3) * diag(k))
    expect_true(all(crossprod(x, cbind(1, second_order(x))) == 0))
    expect_equal(qr(cbind(1, x, x^2))$rank, 2 * k + 1)
    ranks <- combn(min(k, 7), 3, function(three) qr(cbind(1, second_order(x[, three])))$rank)
    header <- paste(design_header(d, current_plan(d)), collapse = " ")
    expect_equal(grepl("any three", header), all(ranks == 7))
    expect_match(header, paste("at most", qr(t(cbind(1, second_order(x))))$rank - 1, "fit"))
  }
})

test_that("the default size leaves two spare columns, and skips orders that do not exist", {
  expect_equal(sapply(4:8, function(k) nrow(definitive_design(k))), c(13, 17, 17, 21, 21))
  expect_message(d <- definitive_design(20), "order 22", class = "fracdesign_note")
  expect_equal(nrow(d), 49)
})

test_that("the columns kept are as good as the best of all sets", {
  cost <- function(x) sum(crossprod(second_order(x)[, -seq_len(ncol(x))])^4)
  for (size in list(c(8, 5), c(14, 11), c(16, 14), c(20, 18))) {
    conference <- conference_matrix(size[1])
    least <- min(combn(size[1], size[2], function(set) cost(conference[, set])))
    d <- definitive_design(size[2], nruns = 2 * size[1] + 1)
    expect_equal(cost(coded_runs(d)), 2^4 * least)
  }
})

test_that("categories and blocks leave main effects clear, and all squares estimable", {
  for (count in c(1, 2, 3, 6)) {
    d <- definitive_design(factor.names = mixed, blocks = count, seed = count)
    x <- coded_runs(d)
    expect_equal(nrow(d), 16 + 2 * count)
    expect_lt(max(abs(crossprod(x, cbind(block_columns(d), second_order(x))))), 1e-9)
    expect_equal(qr(cbind(block_columns(d), x, x[, -c(2, 5)]^2))$rank, count + 10)
    expect_lte(diff(range(colSums(block_columns(d)))), 2)
  }
})

test_that("the signs of categories give the largest determinant of all", {
  x <- coded_runs(definitive_design(factor.names = mixed, nruns = 14))
  half <- rbind(conference_matrix(6), 0)
  open <- which(half == 0 & col(half) %in% c(2, 5))
  signs <- expand.grid(rep(list(c(-1, 1)), 4))
  dets <- apply(signs, 1, function(own) det(2 * crossprod(replace(half, open, own))))
  expect_equal(det(crossprod(x)), max(dets))
})

test_that("second-order terms do not enter the tests of a definitive design's main effects", {
  for (factors in list(LETTERS[1:6], mixed, c(mixed[1], rep(list(c("u", "v")), 5)))) {
    d <- definitive_design(factor.names = factors, blocks = 2, seed = 3)
    x <- coded_runs(d)
    d$y <- 2 * x[, 1] + drop(second_order(x) %*% (1:21)) + sin(seq_len(nrow(d)))
    plain <- lm(d$y ~ x + d$Blocks + second_order(x))
    effects <- suppressMessages(estimate_effects(d))
    expect_equal(effects$p_value[1:6], unname(coef(summary(plain))[2:7, 4]))
    expect_match(header_of(d), paste("tests have", plain$df.residual, "degrees"))
  }
})

test_that("the best settings name an aliased square as a square", {
  d <- definitive_design(6, seed = 1)
  d$y <- with(d, A + 3 * C^2 + sin(1:17) / 10)
  expect_message(best_settings(suppressMessages(fit_design(d))), "aliased: C\\^2 with")
})

test_that("a fold-over of a definitive design keeps the squares, and says that it only repeats", {
  d <- definitive_design(4, seed = 1)
  expect_warning(both <- fold_over(d, seed = 1), class = "fracdesign_replicate")
  both$y <- both$A^2 + sin(1:26) / 10
  expect_true("A^2" %in% suppressMessages(estimate_effects(both))$effect)
})

test_that("an inscribed composite is the usual one, shrunk to the limits", {
  limits <- list(Gap = c(2.7, 2.3), Layers = c(0, 30), Dose = c(0.001, 1000))
  usual <- composite_design(3, blocks = 2, seed = 1)
  expect_no_warning(
    d <- composite_design(factor.names = limits, blocks = 2, seed = 1, inscribed = TRUE)
  )
  expect_identical(lapply(as.data.frame(d)[-1], range), lapply(limits, range))
  expect_equal(unname(coded_runs(d, limits)) * 8^0.25, unname(coded_runs(usual)))
  expect_match(header_of(d), "Inscribed.* 59%")
  expect_equal(summary(d)$sections$Factors[1:2], c("Gap: 2.7, 2.3", "Layers: 0, 30"))
  d$y <- usual$y <- d$Layers + sin(seq_len(nrow(d)))
  expect_equal(estimate_effects(d)$coefficient, estimate_effects(usual)$coefficient)
  fit <- suppressMessages(fit_design(d, model = ~Layers))
  expect_identical(suppressMessages(best_settings(fit, "min"))$Layers, 0)
})

test_that("named designs are seeded, shuffled within blocks, drawn, and read back from a sheet", {
  withr::local_pdf(NULL)
  makers <- list(
    function(...) box_behnken_design(4, blocks = 3, ...),
    function(...) definitive_design(factor.names = mixed, blocks = 2, ...),
    function(...) composite_design(2, blocks = 2, inscribed = TRUE, ...)
  )
  for (make in makers) {
    d <- make(seed = 5)
    runs <- do.call(paste, d)
    standard <- do.call(paste, make(randomize = FALSE))
    expect_identical(d, make(seed = 5))
    expect_false(identical(runs, standard) || is.unsorted(d$Blocks))
    expect_identical(sort(runs), sort(standard))
    expect_identical(plot(d), d)
    d$y <- as.double(seq_len(nrow(d)))
    file <- withr::local_tempfile(fileext = ".csv")
    write_design(d, file)
    expect_equal(read_design(file), d)
  }
})

test_that("bad requests for named designs say what would work", {
  refused <- function(call, class, text) {
    expect_error(call, text, class = paste0("fracdesign_", class))
  }
  refused(box_behnken_design(), "input", "`nfactors`")
  refused(box_behnken_design(2), "input", "composite_design")
  refused(box_behnken_design(13), "limit", "3 to 12")
  refused(box_behnken_design(3, blocks = 2), "infeasible", "no orthogonal blocks")
  refused(box_behnken_design(9, blocks = 3), "infeasible", "1, 2, 5 or 10")
  refused(box_behnken_design(3, ncenter = 0), "input", "`ncenter`")
  refused(box_behnken_design(3, ncenter = 1e9), "limit", NULL)
  refused(box_behnken_design(factor.names = mixed), "input", "Tin and Fan")
  refused(box_behnken_design(, list(A = c(1, 2, 5), B = "", C = "")), "input", "factor.names.A")
  refused(definitive_design(49), "limit", "4 to 48")
  refused(definitive_design(6, nruns = 12), "infeasible", "Ask for 13 runs")
  refused(definitive_design(6, nruns = 15), "input", "13 or 17")
  refused(definitive_design(22, nruns = 45), "infeasible", "order 22.*49")
  refused(definitive_design(6, blocks = 7), "input", "`blocks`")
  refused(definitive_design(factor.names = rep(list(c("a", "b")), 4)), "input", "two numbers")
  refused(composite_design(2, alpha = 0.8, inscribed = TRUE), "input", "`alpha`")
  refused(composite_design(2, inscribed = NA), "input", "`inscribed`")
  cube <- fractional_design(4, 2)
  cube$y <- 1:4
  refused(composite_design(cube = cube, inscribed = TRUE), "input", "responses")
})

test_that("runs added to a named design keep its squares and its limits", {
  d <- definitive_design(4, seed = 1)
  x <- coded_runs(both <- augment_design(d, 5, seed = 1))
  expect_equal(qr(cbind(block_columns(both), x, second_order(x)))$rank, 16)
  x <- coded_runs(both <- augment_design(d, 3, estimable = c("AB", "AC", "AD", "BC"), seed = 1))
  expect_equal(qr(cbind(block_columns(both), x, second_order(x)[, 1:8]))$rank, 14)
  expect_equal(nrow(augment_design(box_behnken_design(3), 4)), 19)
  limits <- list(A = c(0, 10), B = c(1, 30))
  d <- composite_design(factor.names = limits, inscribed = TRUE)
  expect_equal(design_info(augment_design(d, 4, model = "quadratic"))$factor_names, limits)
})
