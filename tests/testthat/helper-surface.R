# Judges a design for a model from its run table, and writes queries for the exchange.

# The model matrix: numbers as they are, and factors by orthogonal contrasts of mean square 1.
# `terms` has a row of powers for each column of `runs`.
surface_matrix <- function(runs, terms, intercept = TRUE) {
  columns <- lapply(seq_len(ncol(terms)), function(term) {
    product <- matrix(1, nrow(runs))
    for (i in which(terms[, term] > 0)) {
      x <- runs[[i]]
      own <- if (is.factor(x)) {
        sqrt(nlevels(x)) * contr.poly(nlevels(x))[as.integer(x), , drop = FALSE]
      } else {
        cbind(x^terms[i, term])
      }
      product <- product[, rep(seq_len(ncol(product)), ncol(own)), drop = FALSE] *
        own[, rep(seq_len(ncol(own)), each = ncol(product)), drop = FALSE]
    }
    product
  })
  unname(do.call(cbind, c(if (intercept) list(1), columns)))
}

# D, A and I by generalised least squares, with fixed groups as parameters that add up to zero.
# NA for a singular design.
surface_values <- function(runs, query, moments = NULL) {
  model <- surface_matrix(runs, query$terms, query$intercept)
  own <- seq_len(ncol(model))
  covariance <- diag(nrow(runs))
  for (grouping in query$groupings) {
    group <- grouping$group
    if (is.finite(grouping$ratio)) {
      covariance <- covariance + grouping$ratio * outer(group, group, "==")
    } else if (max(group) > 1) {
      model <- cbind(model, contr.sum(max(group))[group, ])
    }
  }
  information <- crossprod(model, solve(covariance, model))
  if (rcond(information) < 1e-12) return(c(D = NA, A = NA, I = NA))
  variance <- solve(information)[own, own]
  c(
    D = det(variance)^(-1 / length(own)) / nrow(runs), A = mean(diag(variance)),
    I = if (is.null(moments)) NA else sum(variance * moments)
  )
}

# The run table that setting numbers stand for.
surface_runs <- function(codes, query) {
  columns <- lapply(seq_along(query$factors), function(i) {
    own <- query$factors[[i]]
    if (is.null(own$values)) factor(codes[, i], seq_len(own$nlevels)) else own$values[codes[, i]]
  })
  as.data.frame(columns, col.names = LETTERS[seq_along(columns)])
}

# The mean of f f' from -1 to 1. Three Gauss-Legendre nodes are exact for a quadratic model on the
# cube; under a condition it is the mean over the allowed points of a Halton sequence.
surface_moments <- function(query, allowed = "", points = 20000) {
  counts <- vapply(query$factors, function(own) if (is.null(own$values)) own$nlevels else 0, 0)
  if (nzchar(allowed)) {
    bases <- c(2, 3, 5, 7, 11, 13, 17, 19)[seq_along(counts)]
    nodes <- Map(function(base, count) {
      places <- base^(0:ceiling(log(points, base)))
      share <- drop((outer(seq_len(points), places, "%/%") %% base) %*% (1 / (base * places)))
      if (count > 0) factor(floor(share * count), seq_len(count) - 1) else 2 * share - 1
    }, bases, counts)
    nodes <- as.data.frame(nodes, col.names = LETTERS[seq_along(nodes)])
    weights <- eval(str2lang(allowed), nodes)
  } else {
    gauss <- sqrt(3 / 5) * (-1:1)
    nodes <- expand.grid(lapply(counts, function(count) if (count > 0) gl(count, 1) else gauss))
    weights <- Reduce("*", lapply(nodes, function(x) 5 + 3 * (is.numeric(x) & x == 0)))
  }
  model <- surface_matrix(nodes, query$terms, query$intercept)
  crossprod(model, model * weights) / sum(weights)
}

# Main effects; with `order` 2, also all pairs, and the squares of the first `squares` factors.
surface_terms <- function(nfactors, order = 1, squares = 0) {
  mains <- diag(nfactors)
  pairs <- if (order > 1 && nfactors > 1) combn(nfactors, 2, tabulate, nbins = nfactors)
  cbind(mains, pairs, 2 * mains[, seq_len(squares), drop = FALSE])
}

# The full quadratic model in numbers from -1 to 1, which categories follow.
surface_query <- function(nruns, numeric = 0, categories = NULL, criterion = "D", ...,
                          values = (-10:10) / 10) {
  factors <- c(
    rep(list(list(values = values)), numeric), lapply(categories, function(n) list(nlevels = n))
  )
  query <- list(
    nruns = nruns, factors = factors, terms = surface_terms(length(factors), 2, numeric),
    intercept = TRUE, criterion = criterion
  )
  query[names(list(...))] <- list(...)
  query
}

equal_groups <- function(nruns, count, ratio = Inf, holds = integer()) {
  list(group = rep(seq_len(count), each = nruns / count), ratio = ratio, holds = holds)
}

# The query for a row of surface_requests.csv.
surface_request <- function(row) {
  groupings <- list(
    equal_groups(row$nruns, row$blocks),
    equal_groups(row$nruns, row$whole_plots, 1, seq_len(row$hard))
  )
  surface_query(
    row$nruns, row$numeric, scan(text = row$categories, quiet = TRUE), row$criterion,
    groupings = groupings[c(row$blocks, row$whole_plots) > 1],
    rule = if (nzchar(row$allowed)) postfix_rule(str2lang(row$allowed))
  )
}

# The core's program for an expression in A, B, ...; `lookup(1)` reads the first of `tables`.
postfix_rule <- function(expression, tables = list()) {
  opcodes <- c(
    "constant", "factor", "lookup", "negate", "!", "abs", "sqrt", "+", "-", "*", "/", "^", "pmin",
    "pmax", "<", "<=", ">", ">=", "==", "!=", "&", "|", "ifelse"
  )
  program <- function(part) {
    if (is.numeric(part)) return(c(1, part))
    if (is.name(part)) return(c(2, match(as.character(part), LETTERS)))
    name <- as.character(part[[1]])
    if (name == "(") return(program(part[[2]]))
    if (name == "lookup") return(c(3, part[[2]]))
    if (name == "-" && length(part) == 2) name <- "negate"
    c(unlist(lapply(as.list(part)[-1], program)), match(name, opcodes), 0)
  }
  steps <- matrix(program(expression), 2)
  list(opcodes = steps[1, ], arguments = steps[2, ], tables = tables)
}

surface_control <- function(threads = 2, seconds = Inf) {
  list(seconds = seconds, threads = threads, report = function(examined) NULL)
}

surface_search <- function(query, starts = list(), glance = FALSE, ...) {
  cpp_custom_design(query, starts, glance, surface_control(...))
}
