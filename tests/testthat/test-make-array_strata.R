# The core's search for arrays in nested and crossed strata, judged from the run table.

stratum <- function(count, within = NULL, holds = NULL) {
  list(count = count, within = as.integer(within), holds = as.integer(holds))
}

strata_query <- function(nlevels, strata, ...) c(core_query(nlevels, ...), list(strata = strata))

square <- function(rows, columns = rows) list(stratum(rows), stratum(columns))

table_of <- function(found) do.call(cbind, found$codes) - 1

# By stratum: each run's group, in standard order
groups_by_stratum <- function(strata, nruns) {
  counts <- vapply(strata, `[[`, 0, "count")
  labels <- outer(seq_len(nruns) - 1, nruns / cumprod(counts), `%/%`) %% rep(counts, each = nruns)
  lapply(seq_along(strata), function(s) {
    path <- c(strata[[s]]$within, s)
    code <- labels[, path, drop = FALSE] %*% cumprod(c(1, counts[path]))[seq_along(path)]
    as.integer(code) + 1L
  })
}

constant_factors <- function(strata, s) {
  unlist(lapply(strata[c(strata[[s]]$within, s)], `[[`, "holds"))
}

is_constant <- function(column, group) all(column == column[match(group, group)])

# The degrees of freedom of the 2fis that lie between the groups of the fixed strata
lost_to_fixed <- function(x, strata) {
  fixed <- Filter(function(s) length(constant_factors(strata, s)) == 0, seq_along(strata))
  if (length(fixed) == 0 || ncol(x) < 2) {
    return(0)
  }
  groups <- groups_by_stratum(strata, nrow(x))[fixed]
  indicators <- lapply(groups, function(group) outer(group, unique(group), "==") + 0)
  between <- qr(do.call(cbind, indicators))
  terms <- utils::combn(ncol(x), 2, table_term, FALSE, x, apply(x, 2, max) + 1)
  sum(qr.fitted(between, do.call(cbind, terms))^2) / nrow(x)
}

meets_strata <- function(x, query) {
  pairs <- lapply(seq_len(ncol(query$required)), function(i) query$required[, i])
  groups <- groups_by_stratum(query$strata, nrow(x))
  suits <- function(s) {
    held <- constant_factors(query$strata, s)
    varying <- Filter(function(term) !all(term %in% held), c(seq_len(ncol(x)), pairs))
    contrasts <- do.call(cbind, lapply(varying, table_term, x, query$nlevels))
    all(vapply(held, function(f) is_constant(x[, f], groups[[s]]), NA)) &&
      (length(varying) == 0 || max(abs(rowsum(contrasts, groups[[s]]))) < 1e-8)
  }
  all(apply(x, 2, max) + 1 == query$nlevels) && all(vapply(seq_along(groups), suits, NA)) &&
    all(table_gwlp(x, query$strength) < 1e-8) &&
    (length(pairs) == 0 || table_is_orthogonal(x, pairs = pairs, clear = query$clear)) &&
    (query$confound_2fis || lost_to_fixed(x, query$strata) < 1e-8)
}

is_met <- function(found, query) length(found$codes) > 0 && meets_strata(table_of(found), query)

# What each stratum lies within
strata_shapes <- list(
  list(NULL, NULL), list(NULL, 1), list(NULL, 1, 1:2), list(NULL, 1, 1), list(NULL, NULL, NULL),
  list(NULL, 1, NULL), list(NULL, NULL, 1:2), list(NULL, 1, 1, 1:3), list(NULL, 1, 1:2, 1:2),
  list(NULL, 1, NULL, 3), list(NULL, 1, 1:2, 1:3)
)

# The columns, and two with fewer levels for each that has a composite number
with_digits <- function(x) {
  digits <- lapply(seq_len(ncol(x)), function(j) {
    nlevels <- max(x[, j]) + 1
    prime <- Find(function(p) nlevels %% p == 0 && nlevels > p, 2:3)
    if (!is.null(prime)) cbind(x[, j] %% prime, x[, j] %/% prime)
  })
  do.call(cbind, c(list(x), digits))
}

# Adds the column as a factor, in the first stratum in which it is constant, if it fits.
plant_factor <- function(planted, column, groups) {
  more <- planted
  more$x <- cbind(planted$x, column)
  more$query$nlevels <- c(planted$query$nlevels, as.integer(max(column) + 1))
  s <- Position(function(group) is_constant(column, group), groups)
  if (!is.na(s)) more$query$strata[[s]]$holds <- c(planted$query$strata[[s]]$holds, ncol(more$x))
  if (meets_strata(more$x, more$query)) more else planted
}

# A request that some columns of `x` meet, with others as the labels of the strata
plant_strata <- function(shape, x, strength, most = 12) {
  x <- with_digits(x)
  keys <- sample(ncol(x), length(shape))
  counts <- apply(x[, keys], 2, max) + 1
  cell <- x[, keys] %*% (prod(counts) / cumprod(counts))
  if (any(tabulate(cell + 1, prod(counts)) != nrow(x) / prod(counts))) {
    return(NULL)
  }
  x <- x[order(cell), ]
  planted <- list(query = strata_query(NULL, Map(stratum, counts, shape), strength = strength))
  groups <- groups_by_stratum(planted$query$strata, nrow(x))
  size <- sample(2:most, 1)
  for (j in unique(c(keys[stats::runif(length(keys)) < 0.4], sample(ncol(x))))) {
    if (length(planted$query$nlevels) < size) planted <- plant_factor(planted, x[, j], groups)
  }
  if (length(planted$query$nlevels) > 1) plant_demands(planted$query, planted$x)
}

plant_demands <- function(query, x) {
  query$clear <- stats::runif(1) < 0.5
  for (i in seq_len(sample(c(0, 4), 1))) {
    more <- query
    more$required <- unique(cbind(query$required, sort(sample(ncol(x), 2))), MARGIN = 2)
    if (meets_strata(x, more)) query <- more
  }
  query$confound_2fis <- stats::runif(1) < 0.5 || lost_to_fixed(x, query$strata) > 1e-8
  query
}

test_that("Latin and Graeco-Latin squares are found wherever they exist", {
  for (n in 2:16) {
    for (query in list(strata_query(n, square(n)), strata_query(c(n, n), square(n)))) {
      found <- ask_core(query, n^2, "quick")
      exists <- length(query$nlevels) == 1 || !n %in% c(2, 6)
      expect_equal(c(is_met(found, query), found$obstacle == "none"), c(exists, exists), info = n)
    }
  }
  expect_equal(ask_core(strata_query(c(6, 6), square(6)), 36)$obstacle, "tarry")
  query <- strata_query(c(2, 10, 5), square(10))
  expect_true(is_met(ask_core(query, 100, "quick"), query))
})

test_that("several squares and mixed row-column designs are found at every effort", {
  cases <- list(
    list(48, strata_query(c(4, 4), list(stratum(3), stratum(4, 1), stratum(4, 1)))),
    list(36, strata_query(c(2, 3, 6), square(6))),
    list(72, strata_query(2:3, square(6, 12), required = 1:2)),
    list(36, strata_query(c(2, 3, 3, 3), list(stratum(6, holds = 1:2), stratum(3, holds = 3))))
  )
  for (case in cases) {
    for (effort in c("quick", "any", "best")) {
      found <- ask_core(case[[2]], case[[1]], effort)
      expect_true(is_met(found, case[[2]]))
    }
    x <- table_of(found)
    expect_equal(found$words, table_gwlp(x, ncol(x)))
    expect_equal(found$confounded, lost_to_fixed(x, case[[2]]$strata))
  }
})

test_that("field trials have a full factorial in each replicate, and are proven", {
  for (reps in 3:4) {
    layouts <- list(
      list(stratum(reps), stratum(3, 1, 1)),
      list(stratum(reps), stratum(12, 1, 1:2)),
      list(stratum(reps), stratum(3, 1, 1), stratum(4, 1:2, 2)),
      list(stratum(reps), stratum(3, 1, 1), stratum(4, 1, 2)),
      list(stratum(reps), stratum(3, 1, 1), stratum(8, 1, 2:3))
    )
    for (strata in layouts) {
      query <- strata_query(c(3, 4, 2), strata, required = c(1, 2, 2, 3))
      found <- ask_core(query, 24 * reps, "quick")
      expect_true(is_met(found, query) && found$proven)
      expect_equal(nrow(unique(cbind(rep(seq_len(reps), each = 24), table_of(found)))), 24 * reps)
    }
  }
})

test_that("planted requests in strata are found, within the bounds", {
  withr::local_seed(1)
  parents <- list(
    list(24, c(4, 3, rep(2, 10)), 2), list(36, c(6, 6, 3, 3, 3, 2, 2), 2), list(32, rep(4, 8), 2),
    list(24, rep(2, 12), 3), list(48, c(4, 3, 2, 2, 2, 2), 3), list(54, c(2, rep(3, 5)), 3)
  )
  planted <- 0
  for (parent in parents) {
    x <- table_of(ask_core(core_query(parent[[2]], strength = parent[[3]]), parent[[1]]))
    for (query in Filter(length, lapply(strata_shapes, plant_strata, x, parent[[3]], 7))) {
      bounds <- cpp_array_bounds(query)
      expect_true(nrow(x) %% bounds$multiple == 0 && nrow(x) >= bounds$fewest)
      expect_true(is_met(ask_core(query, nrow(x)), query))
      planted <- planted + 1
    }
  }
  expect_gt(planted, 20)
})

# The least words and confounding of all two-level designs, or NULL if there is none
brute_force_strata <- function(query, nruns) {
  groups <- groups_by_stratum(query$strata, nruns)
  columns <- utils::combn(nruns - 1, nruns / 2, function(runs) seq_len(nruns) %in% runs) + 0
  fitting <- lapply(seq_along(query$nlevels), function(f) {
    which(Reduce(`&`, lapply(seq_along(groups), function(s) {
      shares <- rowsum(columns, groups[[s]]) / (nruns / max(groups[[s]]))
      colSums(if (f %in% constant_factors(query$strata, s)) shares %% 1 else shares != 0.5) == 0
    })))
  })
  orthogonal <- crossprod(2 * columns - 1) == 0
  alike <- vapply(seq_along(fitting), function(f) {
    f > 1 && identical(fitting[[f]], fitting[[f - 1]]) && !any((f - 0:1) %in% query$required)
  }, NA)
  extend <- function(chosen) {
    f <- length(chosen) + 1
    if (f > length(fitting)) {
      x <- columns[, chosen]
      return(if (meets_strata(x, query)) c(table_gwlp(x, f - 1), lost_to_fixed(x, query$strata)))
    }
    open <- fitting[[f]][colSums(!orthogonal[chosen, fitting[[f]], drop = FALSE]) == 0]
    if (alike[f]) open <- open[open > chosen[f - 1]]
    do.call(rbind, lapply(open, function(column) extend(c(chosen, column))))
  }
  merits <- extend(integer())
  if (!is.null(merits)) merits[do.call(order, as.data.frame(round(merits, 6)))[1], ]
}

draw_tiny_strata <- function() {
  shape <- sample(strata_shapes[1:7], 1)[[1]]
  counts <- if (length(shape) == 2) sample(c(2, 2, 4), 2) else c(2, 2, 2)
  nfactors <- sample(2:4, 1)
  holders <- sample(0:length(shape), nfactors, TRUE, c(3, seq_along(shape)))
  holds <- lapply(seq_along(shape), function(s) which(holders == s))
  strata_query(
    rep(2, nfactors), Map(stratum, counts, shape, holds),
    strength = sample(2:3, 1), required = if (stats::runif(1) < 0.4) 1:2,
    clear = stats::runif(1) < 0.5, confound_2fis = stats::runif(1) < 0.7
  )
}

test_that("tiny requests in strata agree with brute force", {
  withr::local_seed(2)
  verdicts <- replicate(60, {
    query <- draw_tiny_strata()
    least <- brute_force_strata(query, 8)
    found <- ask_core(query, 8, "best")
    if (is.null(least)) {
      expect_length(found$codes, 0)
    } else {
      expect_true(is_met(found, query))
      expect_equal(c(found$words, found$confounded), least)
    }
    is.null(least)
  })
  expect_gt(min(sum(verdicts), sum(!verdicts)), 10)
})

test_that("a refutation names the stratum at fault", {
  blame <- function(nruns, ...) {
    found <- ask_core(strata_query(...), nruns, "quick")
    paste(found$obstacle, found$stratum)
  }
  expect_equal(blame(12, 4, square(3, 4)), "divisibility 2")
  expect_equal(blame(18, 3, square(3, 4)), "divisibility 0")
  # Six plots would do for three levels, but each block has only two.
  expect_equal(blame(36, 3:2, list(stratum(3), stratum(2, 1, 1))), "whole_plots 2")
  expect_equal(blame(64, rep(2, 4), list(stratum(2, holds = 1:2), stratum(4, 1))), "whole_plots 1")
  expect_equal(blame(16, rep(2, 9), square(2, 8)), "rao 2")
  expect_equal(blame(16, rep(2, 10), square(4)), "rao 0")
  expect_equal(blame(16, rep(2, 9), square(4)), "none 0")
  bounds <- cpp_array_bounds(strata_query(rep(2, 10), square(4)))
  expect_equal(bounds, list(multiple = 16, fewest = 17))
})

test_that("a rival in strata wins ties, levels are ordered, and threads change nothing", {
  query <- strata_query(rep(3, 4), list(stratum(2), stratum(3, 1, 1)))
  found <- ask_core(query, 18, "best")
  expect_identical(ask_core(query, 18, "best", threads = 2L), found)
  query$rival <- lapply(found$codes, rev)
  expect_equal(ask_core(query, 18, "best")$codes, query$rival)
  query$rival[[1]] <- query$rival[[2]]
  query$quantitative <- rep(TRUE, 4)
  expect_true(is_met(ask_core(query, 18, "best"), query))
})

test_that("malformed strata are an error", {
  malformed <- list(
    list(stratum(2, holds = 1), stratum(2, holds = 1)), list(stratum(2), stratum(1)),
    list(stratum(2), stratum(2, 1), stratum(2, 2)), rep(list(stratum(2)), 9)
  )
  for (strata in malformed) expect_error(ask_core(strata_query(2:3, strata), 48), "malformed")
  expect_error(ask_core(strata_query(2:3, square(2), blocks = 2), 48), "malformed")
})
