# Brute force over every blocking and every factor assignment, for small designs.

permutations <- function(n) {
  if (n == 1) {
    return(matrix(1L))
  }
  smaller <- permutations(n - 1)
  do.call(rbind, lapply(seq_len(n), function(first) cbind(first, smaller + (smaller >= first))))
}

# Every way to put the runs of table_of_vectors() into s^b regular blocks, a column for each.
all_blockings <- function(s, k, b) {
  contrasts <- table_of_vectors(numbered_vectors(s, k), s, k)
  found <- matrix(1L, s^k, 1)
  for (step in seq_len(b)) {
    finer <- lapply(seq_len(ncol(found)), function(i) {
      apply(found[, i] * s + contrasts, 2, function(v) match(v, unique(v)))
    })
    found <- unique(do.call(cbind, finer), MARGIN = 2)
    found <- found[, apply(found, 2, max) == s^step, drop = FALSE]
  }
  found
}

# The most clear interactions of one fraction that include the required ones, or NA.
brute_clear <- function(x, blockings, estimable, orders) {
  ends <- matrix(match(unlist(strsplit(estimable, "")), colnames(x)), 2)
  s <- max(x) + 1
  unblocked <- table_effects(x)
  graphs <- unique(lapply(seq_len(ncol(blockings)), function(i) {
    first <- x[blockings[, i] == 1, , drop = FALSE]
    keys <- apply(first, 2, split_key)
    if (all(apply(first, 2, function(v) length(unique(v))) == s)) {
      matrix(outer(colnames(x), colnames(x), paste, sep = ":") %in% unblocked$clear, ncol(x)) &
        outer(keys, keys, "!=")
    }
  }))
  counts <- vapply(Filter(length, graphs), function(graph) {
    both <- graph | t(graph)
    fits <- rep(TRUE, nrow(orders))
    for (j in seq_len(ncol(ends))) fits <- fits & both[orders[, ends[, j]]]
    if (any(fits)) sum(graph) else -1L
  }, 0L)
  if (any(counts >= 0)) max(counts) else NA
}

# The optimum under both criteria; NULL if the request has no design.
brute_optimum <- function(s, k, n, b, estimable, res3) {
  catalogue <- fracdesign::fraction_catalogue(s^k, n, s)
  blockings <- all_blockings(s, k, b)
  orders <- permutations(n)
  tables <- lapply(catalogue$columns, table_of_columns, s, k)
  words <- t(vapply(tables, table_words, numeric(n - 2), s, 3:n))
  clear <- vapply(tables, brute_clear, 0, blockings, estimable, orders)
  usable <- !is.na(clear) & words[, 1] == 0
  if (!any(usable) && (res3 || length(estimable) == 0)) usable <- !is.na(clear)
  if (!any(usable)) {
    return(NULL)
  }
  words <- words[usable, , drop = FALSE]
  clear <- clear[usable]
  pick <- function(best) list(words = words[best[1], ], clear = clear[best[1]])
  list(
    aberration = pick(do.call(order, c(asplit(words, 2), list(-clear)))),
    clear = pick(do.call(order, c(list(-clear), asplit(words, 2))))
  )
}

expect_brute_optimum <- function(s, k, n, b, estimable, res3 = FALSE) {
  best <- brute_optimum(s, k, n, b, estimable, res3)
  for (criterion in c("aberration", "clear")) {
    ask <- function() {
      fracdesign::block_design(
        s^k, n,
        blocks = s^b, nlevels = s, estimable = estimable, res3 = res3, MaxC2 = criterion == "clear"
      )
    }
    if (is.null(best)) {
      testthat::expect_error(ask(), class = "fracdesign_infeasible")
      next
    }
    design <- ask()
    found <- expect_meets(design, s^k, s^b, estimable, resolution = 3)
    testthat::expect_equal(
      list(words = table_words(found$x, s, 3:n), clear = length(found$clear)), best[[criterion]],
      info = paste(s^k, "runs,", n, "factors,", s^b, "blocks:", toString(estimable))
    )
    testthat::expect_true(fracdesign::design_info(design)$proven)
  }
}

# The least aberration among fractions for which `works(table)` holds under some order of the
# factors.
brute_words <- function(k, n, works) {
  orders <- permutations(n)
  for (columns in fraction_catalogue(2^k, n)$columns) {
    for (i in seq_len(nrow(orders))) {
      if (works(columns[orders[i, ]])) {
        return(table_words(table_of_columns(columns, 2, k), lengths = 3:n))
      }
    }
  }
  NULL
}

pair_vectors <- function(columns, estimable) {
  ends <- matrix(match(unlist(strsplit(estimable, "")), LETTERS), 2)
  bitwXor(columns[ends[1, ]], columns[ends[2, ]])
}

# By number of factors, from 2: the effects that are constant in the first block but not overall.
table_confounded <- function(x, block, s, lengths = 2:ncol(x)) {
  table_words(x[block == block[1], , drop = FALSE], s, lengths) - table_words(x, s, lengths)
}

# What each criterion minimises in turn, from the run table.
table_merit <- function(x, block, s, criterion) {
  lengths <- 2:ncol(x)
  words <- table_words(x, s, lengths)
  confounded <- table_confounded(x, block, s)
  unclear <- -length(table_effects(x, block, s)$clear)
  switch(criterion,
    aberration = c(words, unclear, confounded),
    clear = c(unclear, words, confounded),
    W1 = c(words, confounded)[order(c(lengths, 2 * lengths + 0.5))],
    W2 = c(words, confounded)[order(c(lengths, 2 * lengths - 0.5))]
  )
}

# Can some of the `orders` of the factors put each required interaction on a `clear` one?
some_order_fits <- function(clear, names, estimable, orders) {
  ends <- matrix(match(unlist(strsplit(estimable, "")), names), 2)
  graph <- matrix(outer(names, names, paste, sep = ":") %in% clear, length(names))
  fits <- rep(TRUE, nrow(orders))
  for (j in seq_len(ncol(ends))) {
    fits <- fits & (graph | t(graph))[orders[, ends[, j], drop = FALSE]]
  }
  any(fits)
}

# The best design by a criterion, among those of resolution IV or more if there are any. Each is a
# list of its table `x` and its `block`s.
least_merit <- function(designs, s, criterion) {
  merits <- lapply(designs, function(design) {
    c(table_words(design$x, s, 3) > 0, table_merit(design$x, design$block, s, criterion))
  })
  merits[[do.call(order, asplit(do.call(cbind, merits), 1))[1]]][-1]
}

# Every fraction with every blocking in which just `whole` factors are constant, and in which some
# order of the factors makes `estimable` clear. If `whole` is above 0 the blocks are whole plots,
# and an interaction confounded with them still counts as clear.
brute_designs <- function(s, k, n, b, estimable, whole = 0) {
  blockings <- asplit(all_blockings(s, k, b), 2)
  orders <- permutations(n)
  tables <- lapply(fracdesign::fraction_catalogue(s^k, n, s)$columns, table_of_columns, s, k)
  unlist(recursive = FALSE, lapply(tables, function(x) {
    constant <- lapply(blockings, function(block) colSums(x[block == 1, ]) == 0)
    kept <- vapply(constant, sum, 0) == whole & !(whole > 0 & duplicated(constant))
    Filter(length, Map(function(block, constant) {
      if (whole > 0) block <- rep(1L, nrow(x))
      own <- rowSums(matrix(constant[orders[, seq_len(whole)]], nrow(orders))) == whole
      clear <- table_effects(x, block, s)$clear
      if (some_order_fits(clear, colnames(x), estimable, orders[own, , drop = FALSE])) {
        list(x = x, block = block)
      }
    }, blockings[kept], constant[kept]))
  }))
}
