# The core's search for arrays, asked directly: split plots, and stacks of smaller arrays.

factors_in <- function(found, query) do.call(cbind, found$codes[seq_along(query$nlevels)]) - 1

groups_in <- function(found, query) {
  if (query$blocks > 1) found$codes[[length(found$codes)]] else rep(1, length(found$codes[[1]]))
}

# The share of a term's contrasts that lies between the groups, in degrees of freedom
lost_to_groups <- function(term, x, group) {
  basis <- qr.Q(qr(table_term(term, x, apply(x, 2, max) + 1)))
  sum(rowsum(basis, group)^2) / (nrow(x) / max(group))
}

# By the definition, from the run table
meets_query <- function(x, group, query) {
  pairs <- lapply(seq_len(ncol(query$required)), function(i) query$required[, i])
  free <- setdiff(seq_len(ncol(x)), query$held)
  within <- c(as.list(free), Filter(function(pair) !all(pair %in% query$held), pairs))
  if (!query$confound_2fis && length(free) > 1) {
    within <- c(within, utils::combn(free, 2, simplify = FALSE))
  }
  all(
    apply(x, 2, max) + 1 == query$nlevels,
    tabulate(group, query$blocks) == nrow(x) / query$blocks,
    nrow(unique(cbind(group, x[, query$held]))) == query$blocks,
    table_gwlp(x, query$strength) < 1e-8,
    vapply(within, lost_to_groups, 0, x, group) < 1e-8
  ) && table_is_orthogonal(x, pairs = pairs, clear = query$clear)
}

is_valid <- function(found, query) {
  length(found$codes) > 0 && meets_query(factors_in(found, query), groups_in(found, query), query)
}

# A request that `x` meets, with the joint settings of some columns as the whole plots. The held
# factors are those columns, merged levels of them, or other columns that they fix.
plant_split_plot <- function(x, strength) {
  nlevels <- apply(x, 2, max) + 1
  keys <- sample(ncol(x), sample(min(strength, 3), 1))
  plot <- as.integer(interaction(as.data.frame(x[, keys]), drop = TRUE))
  fixed <- which(apply(x, 2, function(column) nrow(unique(cbind(plot, column))) == max(plot)))
  free <- which(vapply(seq_len(ncol(x)), lost_to_groups, 0, x, plot) < 1e-8)
  if (length(free) < 2) {
    return(NULL)
  }
  some <- function(set, least) {
    set[sample(length(set), min(length(set), max(least, sample(2 * length(set), 1))))]
  }
  held <- some(fixed, 1)
  if (nlevels[held[1]] %in% c(4, 6) && stats::runif(1) < 0.5) x[, held[1]] <- x[, held[1]] %% 2
  x <- x[, c(held, some(free, 2))]
  query <- core_query(apply(x, 2, max) + 1, max(plot), seq_along(held), min(strength, ncol(x)))
  query$clear <- stats::runif(1) < 0.5
  for (i in seq_len(sample(c(0, 3), 1))) {
    more <- query
    more$required <- unique(cbind(query$required, sort(sample(ncol(x), 2))), MARGIN = 2)
    if (meets_query(x, plot, more)) query <- more
  }
  if (meets_query(x, plot, query)) query
}

test_that("split plots that are not regular are found at every effort", {
  cases <- list(
    list(54, core_query(c(3, 3, 3, 3, 2, 3), 3, 1, 3)),
    list(48, core_query(rep(2, 5), 6, 1, 4)),
    list(48, core_query(c(2, 3, 4, 2), 2, 1, 3, required = 1:2)),
    list(24, core_query(rep(2, 14), 12, 1:11)),
    list(36, core_query(c(3, 2, 3, 2, 3), 12, c(2, 4, 5)))
  )
  for (case in cases) {
    for (effort in c("any", "best")) {
      expect_true(is_valid(ask_core(case[[2]], case[[1]], effort), case[[2]]))
    }
  }
  for (case in cases[-1]) expect_true(is_valid(ask_core(case[[2]], case[[1]], "quick"), case[[2]]))
})

test_that("planted split plots are found", {
  withr::local_seed(1)
  parents <- list(
    list(18, c(6, rep(3, 6)), 2), list(24, c(4, 3, rep(2, 10)), 2),
    list(36, c(6, 3, 3, 3, 2, 2), 2),
    list(24, rep(2, 12), 3), list(48, c(4, 3, 2, 2, 2, 2), 3), list(54, c(2, rep(3, 5)), 3),
    list(96, rep(2, 7), 4)
  )
  for (parent in parents) {
    plain <- core_query(parent[[2]], strength = parent[[3]])
    x <- factors_in(ask_core(plain, parent[[1]]), plain)
    for (query in Filter(length, replicate(4, plant_split_plot(x, parent[[3]]), FALSE))) {
      bounds <- cpp_array_bounds(query)
      expect_true(nrow(x) %% bounds$multiple == 0 && nrow(x) >= bounds$fewest)
      expect_true(is_valid(ask_core(query, nrow(x)), query))
    }
  }
})

test_that("tiny split plots are refuted only if brute force finds none", {
  # Two-level columns are balanced subsets of the runs, and a design is a choice of them.
  brute_force <- function(query, nruns) {
    plot <- rep(seq_len(query$blocks), each = nruns / query$blocks)
    columns <- utils::combn(nruns - 1, nruns / 2, function(runs) seq_len(nruns) %in% runs) + 0
    shares <- rowsum(columns, plot) / (nruns / query$blocks)
    kinds <- list(which(colSums(shares != 0.5) == 0), which(colSums(shares %% 1) == 0))
    orthogonal <- crossprod(2 * columns - 1) == 0
    extend <- function(chosen) {
      if (length(chosen) == length(query$nlevels)) {
        return(meets_query(columns[, chosen], plot, query))
      }
      kind <- kinds[[1 + (length(chosen) + 1) %in% query$held]]
      fitting <- kind[colSums(!orthogonal[chosen, kind, drop = FALSE]) == 0]
      # The runs can be reordered to give the first held and the first free factor any column.
      if (length(chosen) %in% c(0, length(query$held))) fitting <- utils::head(fitting, 1)
      !is.na(Position(function(column) extend(c(chosen, column)), fitting))
    }
    extend(integer())
  }
  cases <- expand.grid(blocks = c(2, 4), held = 1:3, factors = 3:5, strength = 2:3, pair = 1:3)
  # A third of them, in which each combination of the first four has one of the pairs
  cases <- cases[rowSums(cases) %% 3 == 0, ]
  for (case in split(cases, seq_len(nrow(cases)))) {
    required <- list(integer(), 1:2, 2:3)[[case$pair]]
    query <- with(case, core_query(rep(2, factors), blocks, seq_len(held), strength, required))
    found <- ask_core(query, 8)
    expect_equal(is_valid(found, query), brute_force(query, 8))
    if (found$obstacle != "none") expect_length(found$codes, 0)
  }
})

test_that("too few whole plots are an obstacle in any number of runs", {
  obstacle <- function(...) ask_core(core_query(...), 144, "quick")$obstacle
  expect_equal(obstacle(c(2, 3, 2), 3, 1:2), "whole_plots")
  expect_equal(obstacle(rep(2, 6), 4, 1:4), "whole_plots")
  expect_equal(obstacle(rep(2, 5), 4, 1:3, 3), "whole_plots")
  expect_equal(obstacle(rep(2, 3), 1, 1), "whole_plots")
  expect_equal(obstacle(c(2, 3, 3), 48, 1), "none")
  expect_equal(obstacle(c(2, 3, 3), 72, 1), "divisibility")
  expect_error(ask_core(core_query(c(2, 3), 2, 3), 12))
  expect_error(ask_core(core_query(c(2, 3), 0, 1), 12))
})

test_that("the runs at one level of a held factor can refute a split plot", {
  expect_equal(ask_core(core_query(rep(2, 9), 20, 1:2, 3), 40)$obstacle, "mirror_pairs")
  query <- core_query(rep(2, 4), 20, 1:2, 3)
  expect_true(is_valid(ask_core(query, 40), query))
})

test_that("a split plot reports what is confounded, keeps a rival, and may order its levels", {
  query <- core_query(c(3, 2, 3, 3, 3), 6, 1:2)
  query$quantitative <- rep(TRUE, 5)
  found <- ask_core(query, 18, "best")
  expect_true(is_valid(found, query))
  x <- factors_in(found, query)
  lost <- utils::combn(5, 2, function(pair) lost_to_groups(pair, x, groups_in(found, query)))
  expect_equal(found$confounded, sum(lost[-1]))
  expect_equal(found$words, table_gwlp(x, 5))
  expect_identical(ask_core(query, 18, "best", threads = 2L), found)

  query$quantitative <- NULL
  query$rival <- lapply(found$codes, rev)
  expect_equal(ask_core(query, 18, "best")$codes, query$rival)
  query$rival[[1]] <- query$rival[[3]]
  expect_true(is_valid(ask_core(query, 18, "best"), query))
})

test_that("large arrays do not repeat their runs", {
  query <- core_query(rep(5, 8))
  for (case in list(c(400, 10.3), c(500, 4.1))) {
    x <- factors_in(ask_core(query, case[1], "best"), query)
    expect_equal(nrow(unique(x)), case[1])
    expect_equal(table_gwlp(x, 2), c(0, 0))
    expect_lt(table_gwlp(x, 3)[3], case[2])
  }
})

test_that("stacks keep blocks, whole plots and required interactions", {
  queries <- list(
    core_query(rep(5, 8), 15), core_query(rep(5, 8), 15, 1),
    core_query(rep(5, 7), 5, 1, required = 1:2, clear = FALSE)
  )
  for (query in queries) {
    found <- ask_core(query, 375, "best")
    expect_true(is_valid(found, query))
    expect_equal(nrow(unique(factors_in(found, query))), 375)
  }
})
