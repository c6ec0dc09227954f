# The search for regular fractions in strata, called as the fraction engine calls it.

ask_strata <- function(s, k, n, formula, estimable = character(), ..., seconds = 60) {
  factors <- colnames(table_of_vectors(seq_len(n), s, 1))
  named <- strata_in_formula(formula)
  strata <- lapply(unname(named), function(own) {
    within <- match(own$within, names(named))
    list(count = own$count, within = within, holds = match(own$holds, factors))
  })
  query <- list(
    nlevels = s, nbasic = k, nfactors = n, strata = strata, clear = TRUE, confound_2fis = TRUE,
    required = matrix(match(unlist(strsplit(estimable, "")), factors), 2), resolution = 3,
    criterion = "aberration"
  )
  query[names(list(...))] <- list(...)
  control <- list(seconds = seconds, threads = 1L, report = identity)
  found <- cpp_stratified_fraction(c(query, shipped_fractions(query)), control)
  if (found$verdict != "found") {
    return(found)
  }
  design <- strata_table(formula, found$columns, s, k)
  effects <- strata_effects(design, formula, factors)
  faults <- c(
    strata_faults(design, formula, factors, strsplit(estimable, "")),
    if (query$clear) setdiff(as_pairs(estimable), effects$clear),
    if (!query$confound_2fis) effects$lost, if (length(effects$clear) != found$clear) "miscounted"
  )
  expect_equal(faults, character(), info = formula)
  c(found, list(design = design, words = effects$words))
}

# Every design of a small request, with its `words` and `clear` interactions, best first.
brute_strata <- function(s, k, n, formula, estimable, clear, confound_2fis, resolution, criterion) {
  factors <- LETTERS[seq_len(n)]
  designs <- matrix(0, 1, 0)
  for (own in vectors_in_strata(formula, factors, s, k)) {
    rows <- rep(seq_len(nrow(designs)), length(own))
    designs <- cbind(designs[rows, , drop = FALSE], rep(own, each = nrow(designs)))
    designs <- designs[rowSums(designs == designs[, ncol(designs)]) == 1, , drop = FALSE]
  }
  x <- table_of_vectors(seq_len(s^k - 1), s, k)
  keys <- apply(x, 2, split_key)
  pairs <- utils::combn(n, 2)
  parts <- do.call(cbind, lapply(seq_len(s - 1), function(power) {
    sums <- outer(seq_along(keys), seq_along(keys), Vectorize(function(a, b) {
      match(split_key((x[, a] + power * x[, b]) %% s), keys)
    }))
    matrix(sums[cbind(c(designs[, pairs[1, ]]), c(designs[, pairs[2, ]]))], ncol = ncol(pairs))
  }))
  mains <- matrix(match(keys, keys)[designs], ncol = n)
  pair <- rep(seq_len(ncol(pairs)), s - 1)
  required <- paste0(factors[pairs[1, pair]], factors[pairs[2, pair]]) %in% estimable
  groups <- strata_groups(strata_table(formula, 1, s, k), formula)
  constant <- constant_vectors(formula, s, k)
  fixed <- lengths(lapply(groups, `[[`, "constant")) == 0
  meets <- rep(TRUE, nrow(designs))
  is_clear <- matrix(TRUE, nrow(designs), ncol(pairs))
  for (j in seq_along(pair)) {
    inside <- constant[parts[, j], , drop = FALSE]
    lost <- rowSums(inside[, fixed, drop = FALSE]) > 0
    aliases <- function(others) rowSums(cbind(mains, parts[, others, drop = FALSE]) == parts[, j])
    is_clear[, pair[j]] <- is_clear[, pair[j]] & !lost & aliases(TRUE) == 1
    varies <- !vapply(groups, function(own) all(factors[pairs[, pair[j]]] %in% own$constant), NA)
    fits <- rowSums(inside[, varies, drop = FALSE]) == 0 & aliases(clear | required) == 1
    meets <- meets & (confound_2fis | !lost) & (!required[j] | fits)
  }
  best_of_brute(designs[meets, , drop = FALSE], rowSums(is_clear)[meets], x, resolution, criterion)
}

best_of_brute <- function(designs, clear, x, resolution, criterion) {
  # The runs' distances to the first one decide the word lengths.
  distances <- Reduce(`+`, lapply(seq_len(ncol(designs)), function(f) x[, designs[, f]] != 0))
  kinds <- colSums(matrix((nrow(x) + 1)^distances, nrow(x)))
  ranked <- order(-clear)
  best <- ranked[!duplicated(kinds[ranked])]
  words <- vapply(best, function(i) table_words(x[, designs[i, ]]), numeric(5))
  merit <- rbind(if (criterion == "clear") -clear[best], words)
  order <- do.call(order, asplit(merit, 1))
  first <- order[colSums(words[seq_len(resolution - 3), order, drop = FALSE]) == 0][1]
  if (!is.na(first)) list(words = words[, first], clear = clear[best[first]])
}

expect_same_optimum <- function(found, best, info) {
  expect_equal(
    list(found$verdict, found$proven, found$words, if (found$verdict == "found") found$clear),
    list(if (is.null(best$words)) "infeasible" else "found", TRUE, best$words, best$clear),
    info = info
  )
}

random_demands <- function() {
  list(
    clear = stats::runif(1) < 0.6, confound_2fis = stats::runif(1) < 0.85,
    resolution = one_of(3, 3, 3, 4), criterion = one_of("aberration", "clear")
  )
}

test_that("the judge of strata sees each kind of fault, at mixed levels too", {
  strata <- "~ Day(2) / Plot(2, A)"
  design <- expand.grid(B = 1:3, C = 1:2, Plot = 1:2, Day = 1:2)
  design$A <- design$Plot
  faults <- function(own, ...) strata_faults(own, strata, c("A", "B", "C"), list(...))
  expect_equal(faults(design, c("A", "B"), c("B", "C")), character())
  expect_equal(faults(transform(design, A = Day)), "A is not balanced in Day")
  expect_equal(faults(transform(design, A = C)), "A varies in Plot")
  expect_true(all(c("uneven cells", "B is not balanced in Plot") %in% faults(design[-1, ])))
  square <- expand.grid(A = 0:2, Row = 0:2)
  square$B <- (square$A + square$Row) %% 3
  expect_equal(
    strata_faults(square, "~ Row(3)", c("A", "B"), list(c("A", "B"))), "A:B is not balanced in Row"
  )
})

test_that("reference requests in strata are met with least aberration, or refuted", {
  requests <- reference("strata_requests")
  for (request in split(requests, requests$id)[seq(1, nrow(requests), 4)]) {
    found <- ask_strata(
      2, log2(request$nruns), request$nfactors, request$strata, words_of(request$estimable)
    )
    expect_equal(
      list(found$verdict, found$proven, paste(found$words, collapse = " ")),
      list(if (request$exists) "found" else "infeasible", TRUE, request$wlp3to7),
      info = request$id
    )
  }
})

test_that("small requests in strata agree with a brute force", {
  withr::local_seed(1)
  for (i in 1:20) {
    size <- one_of(c(2, 3, 4), c(2, 4, 3), c(2, 4, 4), c(2, 3, 5), c(3, 3, 3), c(3, 3, 4))
    request <- c(as.list(size), list(
      random_strata(size[1], size[2] - (i %% 4 > 0), size[3]),
      random_pairs(size[3], sample(0:2, 1))
    ), random_demands())
    best <- do.call(brute_strata, request)
    expect_same_optimum(do.call(ask_strata, request), best, deparse1(request))
  }
})

test_that("the catalogues change no optimum in strata", {
  withr::local_seed(2)
  for (i in 1:8) {
    size <- one_of(c(2, 5, 8), c(2, 5, 9), c(3, 4, 6))
    request <- c(as.list(size), list(
      random_strata(size[1], size[2] - 2, size[3]), random_pairs(size[3], sample(0:3, 1))
    ), random_demands())
    best <- withr::with_options(list(fracdesign.catalogues = FALSE), do.call(ask_strata, request))
    if (best$verdict != "found") best <- NULL
    expect_same_optimum(do.call(ask_strata, request), best, deparse1(request))
  }
})

test_that("one fixed stratum gives the optimum of blocks", {
  requests <- reference("blocking_requests")
  for (request in split(requests, requests$id)[seq(1, nrow(requests), length.out = 8)]) {
    estimable <- words_of(request$estimable)
    most <- request$id %% 2 == 0
    best <- tryCatch(fracdesign_infeasible = function(error) NULL, {
      blocked <- audit(block_design(
        request$nruns, request$nfactors,
        blocks = request$blocks, estimable = if (length(estimable) > 0) estimable,
        alias.block.2fis = TRUE, MaxC2 = most, resolution = 4
      ))
      list(words = blocked$words, clear = length(blocked$clear))
    })
    found <- ask_strata(
      2, log2(request$nruns), request$nfactors, sprintf("~ Day(%d)", request$blocks), estimable,
      resolution = 4, criterion = if (most) "clear" else "aberration"
    )
    expect_same_optimum(found, best, request$id)
  }
})

test_that("planted requests in strata are solved, also with the fraction given", {
  withr::local_seed(3)
  for (size in list(c(2, 6, 11), c(2, 7, 12), c(2, 9, 14), c(3, 5, 9))) {
    planted <- planted_strata(size[1], size[2], size[3], share = 0.4)
    ask <- function(...) {
      ask_strata(size[1], size[2], size[3], planted$strata, planted$estimable, ...)
    }
    expect_equal(ask(criterion = "any")$verdict, "found")
    runs <- table_of_vectors(planted$vectors, size[1], size[2])
    # The same runs in other coordinates: the digits of each vector, reversed.
    digits <- table_of_vectors(size[1]^(seq_len(size[2]) - 1), size[1], size[2])
    given <- drop(digits[planted$vectors + 1, ] %*% size[1]^(size[2] - seq_len(size[2])))
    kept <- as.matrix(ask(given = given)$design[colnames(runs)])
    expect_equal(sort(apply(kept, 1, toString)), sort(apply(runs, 1, toString)))
  }
})

test_that("a design in strata may repeat its runs", {
  found <- ask_strata(2, 4, 2, "~ Rep(4) / (Row(2, A) * Column(2, B))", "AB")
  expect_true(found$proven)
  expect_equal(c(table(found$design[c("A", "B")])), rep(4, 4))
  # Three factors in four plots are a half fraction, however many runs there are.
  expect_equal(ask_strata(2, 6, 5, "~ Plot(4, A, B, C)")$words, c(1, 0, 0, 0, 0))
})

test_that("ties keep effects off the cells of crossed strata", {
  design <- ask_strata(2, 5, 4, "~ Row(2) * Column(2)")$design
  expect_equal(
    strata_faults(
      transform(design, Cell = 2 * Row + Column), "~ Cell(4)", LETTERS[1:4],
      utils::combn(LETTERS[1:4], 2, simplify = FALSE)
    ),
    character()
  )
})

test_that("a refutation in strata names its cause", {
  why <- function(...) unname(ask_strata(...)[c("cause", "stratum", "any_runs")])
  expect_equal(why(2, 4, 9, "~ Day(2)", resolution = 4), list("factors", 0, FALSE))
  expect_equal(why(2, 4, 7, "~ Day(2)", "AB", resolution = 4), list("fraction", 0, FALSE))
  expect_equal(why(2, 6, 5, "~ Day(2) / Plot(2, A, B, C)"), list("held", 2, TRUE))
  expect_equal(why(2, 6, 5, "~ Day(2) / Plot(2, A, B)", "AB"), list("held", 2, TRUE))
  expect_equal(why(2, 5, 4, "~ Row(2) * Column(4) / Plot(4)"), list("room", 3, FALSE))
  expect_equal(
    why(2, 5, 4, "~ Row(8) * Column(2)", confound_2fis = FALSE), list("room", 1, FALSE)
  )
  expect_equal(why(2, 4, 10, "~ Row(4) * Column(4)"), list("strata", 0, FALSE))
})

test_that("the search in strata stops at its deadline, and throws on malformed input", {
  expect_true(ask_strata(2, 9, 30, "~ Row(8) * Column(8)", "AB", seconds = 0)$out_of_time)
  for (strata in c("~ Day(3)", "~ Day(8) * Oven(4)", "~ Day(2, A) * Oven(2, A)", "~ Day(1)")) {
    expect_error(ask_strata(2, 4, 4, strata), "malformed")
  }
  expect_error(ask_strata(2, 4, 4, "~ Day(2)", "AA"), "malformed")
  expect_error(ask_strata(2, 4, 4, "~ Day(2)", given = 1:3), "malformed")
})
