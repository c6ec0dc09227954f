# The exchange for any model, judged from its run tables.

judge <- function(found, query, moments = found$moments) {
  surface_values(surface_runs(found$codes, query), query, moments)
}

grouped_by <- function(labels, ratio = Inf, holds = integer()) {
  list(group = as.integer(factor(labels)), ratio = ratio, holds = holds)
}

in_grid <- function(rows, columns, categories) {
  surface_query(
    rows * columns, 0, categories,
    terms = surface_terms(length(categories)),
    groupings = list(equal_groups(rows * columns, rows), grouped_by(rep(seq_len(columns), rows)))
  )
}

keeps_holds <- function(codes, query) {
  all(unlist(lapply(query$groupings, function(grouping) {
    leaders <- match(grouping$group, grouping$group)
    codes[, grouping$holds] == codes[leaders, grouping$holds]
  })))
}

# The best D, A and I of all tables: each factor gets every setting in each of its units.
brute_values <- function(query, moments) {
  columns <- lapply(seq_along(query$factors), function(i) {
    holder <- Find(function(grouping) i %in% grouping$holds, query$groupings)
    units <- if (is.null(holder)) seq_len(query$nruns) else holder$group
    count <- max(query$factors[[i]]$nlevels, length(query$factors[[i]]$values))
    all <- as.matrix(expand.grid(rep(list(seq_len(count)), max(units))))[, units]
    # Renaming the levels of a category changes nothing.
    if (is.null(query$factors[[i]]$values)) all[all[, 1] == 1, ] else all
  })
  values <- apply(expand.grid(lapply(columns, function(all) seq_len(nrow(all)))), 1, function(at) {
    codes <- mapply(function(all, row) all[row, ], columns, at)
    surface_values(surface_runs(codes, query), query, moments)
  })
  c(D = max(values["D", ], na.rm = TRUE), apply(values[c("A", "I"), ], 1, min, na.rm = TRUE))
}

test_that("tiny designs in strata are as good as a brute force's", {
  queries <- list(
    in_grid(2, 3, 3),
    surface_query(7, 0, 2, groupings = list(grouped_by(c(1, 1, 1, 2, 2, 3, 3)))),
    surface_query(6, 0, c(2, 2), groupings = list(grouped_by(c(1, 1, 1, 2, 2, 3), 2, 1))),
    surface_query(12, 0, c(3, 2), groupings = list(
      equal_groups(12, 4, 1, 1), grouped_by(rep(1:3, 4), 0.5, 2)
    )),
    surface_query(5, 1, values = -1:1, groupings = list(grouped_by(c(1, 1, 2, 2, 2), 3)))
  )
  for (query in queries) {
    moments <- surface_moments(query)
    best <- brute_values(query, moments)
    for (criterion in names(best)) {
      query$criterion <- criterion
      found <- surface_search(query)
      expect_true(keeps_holds(found$codes, query))
      expect_equal(judge(found, query, moments)[criterion], best[criterion])
    }
  }
})

test_that("Latin squares, Youden squares and strip plots are found", {
  for (query in list(in_grid(5, 5, 5), in_grid(8, 8, 8), in_grid(4, 4, c(4, 4)))) {
    codes <- surface_search(query)$codes
    columns <- cbind(codes, sapply(query$groupings, "[[", "group"))
    expect_true(all(combn(ncol(columns), 2, function(pair) !anyDuplicated(columns[, pair]))))
  }
  youden <- surface_search(in_grid(3, 7, 7))$codes[, 1]
  expect_true(all(table(youden, rep(1:3, each = 7)) == 1))
  expect_equal(tcrossprod(table(youden, rep(1:7, 3))), diag(2, 7) + 1, ignore_attr = TRUE)

  week <- rep(1:2, each = 16)
  strips <- surface_query(32, 0, rep(2, 4), groupings = list(
    grouped_by(week), equal_groups(32, 8, 1, 1:2), grouped_by(paste(week, 1:4), 1, 3:4)
  ))
  codes <- surface_search(strips)$codes
  expect_true(keeps_holds(codes, strips))
  expect_identical(anyDuplicated(cbind(week, codes)), 0L)
})

test_that("published designs for surfaces are reached", {
  # Box and Draper (1971), and Borkowski (2003).
  query <- surface_query(6, 2)
  expect_gt(judge(surface_search(query), query)[["D"]], 0.4225)
  query <- surface_query(14, 3)
  expect_gt(judge(surface_search(query), query)[["D"]], 0.4630)
  # The wind tunnel of Goos and Jones (2011).
  query <- surface_query(50, 4, criterion = "I", groupings = list(equal_groups(50, 10, 1, 1:2)))
  found <- surface_search(query)
  expect_true(keeps_holds(found$codes, query))
  expect_lt(judge(found, query, surface_moments(query))[["I"]], 0.5125)
})

test_that("the smaller reference requests match the best known, and their peers", {
  path <- test_path("reference", "surface_requests.csv")
  rows <- read.csv(path, colClasses = c(categories = "character"))
  rows <- rows[rows$numeric <= 3 | rows$id == 19, ]
  shares <- vapply(split(rows, rows$id), function(row) {
    query <- surface_request(row)
    found <- surface_search(query)
    runs <- surface_runs(found$codes, query)
    expect_true(!nzchar(row$allowed) || all(eval(str2lang(row$allowed), runs)))
    value <- judge(found, query, surface_moments(query, row$allowed))[[row$criterion]]
    expect_equal(found$value, value, tolerance = if (nzchar(row$allowed)) 0.005 else 1e-8)
    (value / unlist(row[c("best", "skpr", "algdesign")]))^(if (row$criterion == "D") 1 else -1)
  }, numeric(3))
  expect_gt(mean(shares["best", ]), 0.997)
  expect_gt(min(shares[-1, ], na.rm = TRUE), 1 - 1e-5)
})

test_that("random queries keep their region and holds, and report their true values", {
  withr::local_seed(1)
  for (case in 1:12) {
    group <- sample(rep_len(1:8, 22))
    query <- surface_query(
      22, 2, sample(2:3, 1), sample(c("D", "A", "I"), 1),
      values = sort(c(-1, 1, runif(sample(2:30, 1), -1, 1))),
      groupings = list(
        grouped_by(group, rexp(1), sample(3, sample(0:1, 1))),
        grouped_by(rep_len(1:3, 22), sample(c(0.5, Inf), 1))
      ),
      rule = if (case %% 2 == 0) postfix_rule(quote(A + B < 1 & (C != 2 | A > -0.8)))
    )
    found <- surface_search(query, glance = TRUE)
    runs <- surface_runs(found$codes, query)
    expect_true(keeps_holds(found$codes, query))
    expect_true(is.null(query$rule) || with(runs, all(A + B < 1 & (C != 2 | A > -0.8))))
    expect_equal(unlist(found[c("D", "A", "I")]), judge(found, query))
    expect_identical(found$value, found[[query$criterion]])
    if (is.null(query$rule)) expect_equal(found$moments, surface_moments(query))
  }
})

test_that("threads change nothing, and neither a glance nor a start beats the search", {
  query <- surface_query(16, 3, criterion = "I", groupings = list(equal_groups(16, 4)))
  found <- surface_search(query, threads = 1)
  expect_identical(surface_search(query, threads = 3), found)
  expect_lte(found$I, surface_search(query, glance = TRUE)$I + 1e-8)
  expect_lte(surface_search(query, list(found$codes), glance = TRUE)$I, found$I + 1e-8)
  # A start that breaks the rule is passed over, however good.
  query$rule <- postfix_rule(quote(A < 0.5))
  expect_lt(max(surface_search(query, list(found$codes), glance = TRUE)$codes[, 1]), 16)
})

test_that("near equals give way to fewer settings and even levels", {
  # A cubic needs four settings. On so fine a grid, their neighbours are as good as equal.
  cubic <- surface_query(14, 1, criterion = "I", terms = rbind(1:3), values = (-200:200) / 200)
  expect_length(unique(surface_search(cubic)$codes[, 1]), 4)
  # The model leaves the second factor out, so every choice of its levels is equal.
  idle <- surface_query(12, 0, c(2, 3), terms = cbind(1:0))
  expect_equal(tabulate(surface_search(idle)$codes[, 2]), c(4, 4, 4))
})

blends <- function(nruns, lower, upper, criterion = "D", process = NULL, ...) {
  shares <- Map(function(from, to) list(values = (from:to) / 20), lower, upper)
  count <- length(shares) + length(process)
  terms <- surface_terms(count, 2)
  # A process factor's main effect is the sum of its products with the components.
  terms <- terms[, colSums(terms[seq_along(shares), ]) > 0]
  query <- surface_query(
    nruns, 0, process, criterion,
    terms = terms, intercept = FALSE, ...,
    mixture = list(factors = seq_along(shares), offsets = lower - 1, total = 20)
  )
  query$factors <- c(shares, query$factors)
  query
}

test_that("mixtures get the simplex lattice, and keep their bounds beside process factors", {
  # Kiefer (1961): the pure components and their even pairs.
  query <- blends(6, c(0, 0, 0), c(20, 20, 20))
  found <- surface_search(query)
  expect_setequal(apply(found$codes - 1, 1, toString), c(
    "20, 0, 0", "0, 20, 0", "0, 0, 20", "10, 10, 0", "10, 0, 10", "0, 10, 10"
  ))
  # Dirichlet's integrals for A^2, A B and A^2 B^2.
  expect_equal(found$moments[cbind(c(1, 1, 4), c(1, 2, 4))], 1 / c(6, 12, 90), tolerance = 0.002)

  for (holds in list(1, 1:3, 4)) {
    query <- blends(
      18, c(2, 4, 1), c(12, 16, 4), "I", 2,
      groupings = list(equal_groups(18, 9, 1, holds))
    )
    found <- surface_search(query, glance = TRUE)
    expect_equal(rowSums(surface_runs(found$codes, query)[1:3]), rep(1, 18))
    expect_true(keeps_holds(found$codes, query))
    expect_equal(found$I, judge(found, query)[["I"]])
  }
})

test_that("the moments of a bounded mixture are those of a fine grid", {
  for (upper in list(c(12, 16, 4), c(9, 9, 9), c(17, 3, 3))) {
    query <- blends(8, c(2, 1, 1), upper)
    between <- function(from, to) (from + (to - from) * (1:200 - 0.5) / 200) / 20
    grid <- expand.grid(B = between(1, upper[2]), C = between(1, upper[3]))
    grid <- subset(cbind(A = 1 - grid$B - grid$C, grid), A > 0.1 & A < upper[1] / 20)
    model <- surface_matrix(grid, query$terms, FALSE)
    moments <- surface_search(query, glance = TRUE)$moments
    expect_equal(moments, crossprod(model) / nrow(model), tolerance = 0.005)
  }
})

test_that("a choice from candidates is the best choice", {
  withr::local_seed(2)
  candidates <- cbind(sample(21, 8), sample(21, 8))
  query <- surface_query(5, 2, NULL, "I", terms = surface_terms(2, 2), candidates = candidates)
  model <- surface_matrix(surface_runs(candidates, query), query$terms)
  moments <- crossprod(model) / 8
  best <- min(combn(12, 5, function(places) {
    information <- crossprod(model[places - 0:4, ])
    if (rcond(information) < 1e-10) Inf else sum(solve(information) * moments)
  }))
  found <- surface_search(query)
  expect_equal(found$moments, moments)
  expect_equal(judge(found, query)[["I"]], best)
  expect_true(all(apply(found$codes, 1, toString) %in% apply(candidates, 1, toString)))
})

test_that("added runs complete earlier ones, which need not be on the grid", {
  half <- unname(as.matrix(expand.grid(c(-1, 1), c(-1, 1), 1:2)))[c(1, 4, 6, 7), ]
  half[1, 1] <- -0.97
  query <- surface_query(
    8, 2, 2,
    terms = surface_terms(3, 2), earlier = half, groupings = list(equal_groups(8, 2))
  )
  found <- surface_search(query)
  expect_true(all(is.na(found$codes[1:4, ])))
  runs <- surface_runs(found$codes, query)
  runs[1:4, ] <- as.data.frame(half)
  expect_identical(anyDuplicated(round(data.matrix(runs))), 0L)
  expect_equal(found$D, surface_values(runs, query)[["D"]])
})

test_that("rules compute as R does", {
  query <- surface_query(1, 2, 3, values = -2:2)
  query$factors[[2]]$real <- c(0, 0.1, 0.3, 2, 10)
  codes <- as.matrix(expand.grid(1:5, 1:5, 1:3))
  logs <- c(NA, log(1:4))
  real <- list(
    A = codes[, 1] - 3, B = query$factors[[2]]$real[codes[, 2]], C = codes[, 3],
    lookup = function(table) logs[codes[, 1]]
  )
  for (rule in expression(
    -A + B * 3 <= 0.9, A / B >= 1 & C != 2, sqrt(A) > 1 | !(C == 1), abs(A)^B - A^2 < 0,
    pmin(A, sqrt(A)) < pmax(B, 1), ifelse(lookup(1) > 0.5, B > 1, sqrt(-A) > 0), !sqrt(A)
  )) {
    query$rule <- postfix_rule(rule, list(list(factor = 1, values = logs)))
    expect_identical(cpp_region_allows(query, codes), suppressWarnings(eval(rule, real)))
  }
})

test_that("a sample tells an empty, a tiny and an undefined region", {
  within <- function(rule) surface_query(10, 2, rule = postfix_rule(rule))
  sample_of <- function(rule) cpp_sample_region(within(rule), 1000, surface_control())
  expect_identical(
    sample_of(quote(A + B > 2))[c("tried", "passed", "exhaustive")],
    list(tried = 441, passed = 0, exhaustive = TRUE)
  )
  expect_equal(sample_of(quote(A + B > 1.85))$codes, rbind(c(20, 21), c(21, 20), c(21, 21)))
  expect_lt(sample_of(quote(sqrt(A) > B))$unknown[1], 11)
  expect_null(sample_of(quote(A > B))$unknown)
  for (rule in expression(A + B > 2, A + B > 1.85, A == B)) {
    expect_null(surface_search(within(rule))$codes)
  }
  expect_null(surface_search(surface_query(5, 2))$codes)
  expect_null(surface_search(surface_query(12, 2, values = c(-1, 1)))$codes)
})

test_that("a search that is out of time returns the design that it has", {
  query <- surface_query(70, 9, criterion = "I")
  found <- surface_search(query, seconds = 0)
  expect_true(found$out_of_time)
  expect_equal(found$D, judge(found, query)[["D"]])
})

test_that("malformed queries are errors", {
  broken <- list(
    list(nruns = NA), list(nruns = 1e6), list(criterion = "G"), list(terms = cbind(c(1, 2))),
    list(terms = diag(3)), list(factors = list(list(values = c(1, 1)), list(nlevels = 2))),
    list(groupings = list(grouped_by(1:3))), list(groupings = list(equal_groups(8, 2, NA))),
    list(rule = list(opcodes = 8, arguments = 0)), list(rule = list(opcodes = 3, arguments = 1)),
    list(rule = list(opcodes = c(1, 1), arguments = 1:2)), list(candidates = cbind(22, 1)),
    list(mixture = list(factors = 1:2, offsets = c(0, 0), total = 3)), list(earlier = cbind(0, 3)),
    list(earlier = cbind(0, 1), groupings = list(equal_groups(8, 4, 1, 1)))
  )
  for (part in broken) {
    query <- surface_query(8, 1, 2)
    query[names(part)] <- part
    expect_error(surface_search(query), class = "std::invalid_argument")
  }
  expect_error(surface_search(surface_query(8, 1, 2), list(matrix(1, 7, 2))), "starts")
})
