# Judges designs in strata from their run tables in base R, with none of the package's code.

# By name: each stratum's `count`, all that it lies `within`, and the factors that it `holds`.
strata_in_formula <- function(formula) {
  read <- function(term, within) {
    head <- as.character(term[[1]])
    if (head %in% c("~", "(")) {
      return(read(term[[2]], within))
    }
    if (!head %in% c("*", "/")) {
      held <- vapply(as.list(term)[-(1:2)], as.character, "")
      return(`names<-`(list(list(count = term[[2]], within = within, holds = held)), head))
    }
    first <- read(term[[2]], within)
    c(first, read(term[[3]], if (head == "/") c(within, names(first)) else within))
  }
  read(stats::as.formula(formula), character())
}

# For each stratum, the `group` of each run, their `count`, and what is `constant` in them.
strata_groups <- function(design, formula) {
  strata <- strata_in_formula(formula)
  Map(function(stratum, name) {
    path <- c(stratum$within, name)
    labels <- do.call(paste, unname(as.list(design)[path]))
    list(
      group = match(labels, unique(labels)), count = prod(sapply(strata[path], `[[`, "count")),
      constant = unlist(lapply(strata[path], `[[`, "holds"), use.names = FALSE)
    )
  }, strata, names(strata))
}

# The contrasts of a main effect or an interaction, at any numbers of levels.
term_contrasts <- function(design, term) {
  Reduce(function(product, name) {
    setting <- factor(design[[name]])
    own <- stats::contr.helmert(max(nlevels(setting), 2))[as.integer(setting), , drop = FALSE]
    do.call(cbind, lapply(seq_len(ncol(own)), function(j) product * own[, j]))
  }, term, 1)
}

is_balanced_in <- function(design, term, group) {
  all(rowsum(term_contrasts(design, term), group) == 0)
}

# What keeps a run table from being orthogonal in its strata; empty if nothing does. `pairs` is a
# list of the two names in each required interaction.
strata_faults <- function(design, formula, factors, pairs = list()) {
  is_even <- function(group, count) all(tabulate(group, count) == nrow(design) / count)
  strata <- strata_in_formula(formula)
  cells <- factor(do.call(paste, unname(as.list(design)[names(strata)])))
  faults <- if (!is_even(cells, prod(sapply(strata, `[[`, "count")))) "uneven cells"
  groups <- strata_groups(design, formula)
  for (name in names(groups)) {
    own <- groups[[name]]
    if (!is_even(own$group, own$count)) faults <- c(faults, paste("uneven groups of", name))
    for (term in c(as.list(factors), pairs)) {
      constant <- all(term %in% own$constant)
      fine <- if (constant) {
        all(vapply(as.list(design)[term], function(v) all(v == v[match(own$group, own$group)]), NA))
      } else {
        is_balanced_in(design, term, own$group)
      }
      fault <- if (constant) "varies in" else "is not balanced in"
      if (!fine) faults <- c(faults, paste(paste(term, collapse = ":"), fault, name))
    }
  }
  uneven <- vapply(factors, function(name) !is_balanced_in(design, name, rep(1, nrow(design))), NA)
  c(faults, sprintf("%s is not balanced", factors[uneven]))
}

# Of a regular fraction: its `words`, the interactions that are `lost` to a fixed stratum, and those
# that are `clear`.
strata_effects <- function(design, formula, factors, lengths = 3:7) {
  x <- level_matrix(design, factors)
  fixed <- Filter(function(own) length(own$constant) == 0, strata_groups(design, formula))
  lost <- as.character(unlist(lapply(fixed, function(own) table_effects(x, own$group)$confounded)))
  list(
    words = table_words(x, lengths = lengths), lost = unique(lost),
    clear = setdiff(table_effects(x)$clear, lost)
  )
}

# The strata's columns in the standard order of the runs, and the factors with these vectors.
strata_table <- function(formula, vectors, s, k) {
  counts <- vapply(strata_in_formula(formula), `[[`, 0, "count")
  periods <- s^k / cumprod(counts)
  labels <- Map(function(count, period) (seq_len(s^k) - 1) %/% period %% count, counts, periods)
  data.frame(labels, table_of_vectors(vectors, s, k))
}

# For each vector from 1 and each stratum: is that effect constant in the stratum's groups?
constant_vectors <- function(formula, s, k) {
  x <- table_of_vectors(seq_len(s^k - 1), s, k)
  groups <- strata_groups(strata_table(formula, 1, s, k), formula)
  is_constant <- function(own) colSums(x != x[match(own$group, own$group), ]) == 0
  vapply(groups, is_constant, logical(ncol(x)))
}

# The vectors that a factor may have, by name; one of each set of multiples.
vectors_in_strata <- function(formula, factors, s, k) {
  constant <- constant_vectors(formula, s, k)
  groups <- strata_groups(strata_table(formula, 1, s, k), formula)
  points <- numbered_vectors(s, k)
  sapply(factors, simplify = FALSE, function(name) {
    wanted <- vapply(groups, function(own) name %in% own$constant, NA)
    points[colSums(t(constant[points, , drop = FALSE]) != wanted) == 0]
  })
}

# One to `most` strata in one of the usual shapes, with at most s^cells cells. Each holds up to
# `held` factors, and no more than it has degrees of freedom.
random_strata <- function(s, cells, nfactors, most = 4, held = 2) {
  shapes <- list(
    "%s", c("%s * %s", "%s / %s"),
    c("%s / (%s * %s)", "%s / %s / %s", "%s * %s * %s", "(%s * %s) / %s", "(%s / %s) * %s"),
    c(
      "%s / (%s * %s) / %s", "(%s / %s) * (%s / %s)", "%s / %s / %s / %s", "%s / %s / (%s * %s)",
      "%s / (%s * %s * %s)"
    )
  )
  count <- sample.int(min(most, cells), 1)
  powers <- 1 + tabulate(sample.int(count, sample.int(cells - count + 1, 1) - 1, TRUE), count)
  holds <- pmin(sample(c(0, 0:held), count, TRUE), s^powers - 1)
  holder <- sample(c(rep(seq_len(count), holds), numeric(nfactors))[seq_len(nfactors)])
  terms <- lapply(seq_len(count), function(i) {
    sprintf("S%d(%s)", i, toString(c(s^powers[i], LETTERS[-9][which(holder == i)])))
  })
  shape <- shapes[[count]][sample.int(length(shapes[[count]]), 1)]
  paste("~", do.call(sprintf, c(shape, terms)))
}

# Random vectors for the factors at resolution III or IV; fewer if it runs out of them.
random_vectors <- function(formula, factors, s, k, resolution) {
  digits <- table_of_vectors(s^(seq_len(k) - 1), s, k)
  vectors <- barred <- numeric()
  for (own in vectors_in_strata(formula, factors, s, k)) {
    free <- setdiff(own, c(vectors, if (resolution > 3) barred))
    new <- free[sample.int(length(free), min(length(free), 1))]
    for (other in vectors[length(new) > 0]) {
      times <- as.matrix(expand.grid(seq_len(s - 1), seq_len(s - 1)))
      barred <- c(barred, (times %*% digits[c(new, other) + 1, ] %% s) %*% s^(seq_len(k) - 1))
    }
    vectors <- c(vectors, new)
  }
  vectors
}

# A request that a random design meets: `strata`, `estimable` (a `share` of the interactions that
# could be required there), and that design's `vectors` and `words`. At most 25 factors.
planted_strata <- function(s, k, nfactors, share, resolution = 3) {
  factors <- LETTERS[-9][seq_len(nfactors)]
  repeat {
    strata <- random_strata(s, k - 1, nfactors, held = 3)
    vectors <- random_vectors(strata, factors, s, k, resolution)
    if (length(vectors) == nfactors) break
  }
  design <- strata_table(strata, vectors, s, k)
  effects <- strata_effects(design, strata, factors)
  groups <- strata_groups(design, strata)
  usable <- Filter(function(pair) {
    all(vapply(groups, function(own) {
      all(pair %in% own$constant) || is_balanced_in(design, pair, own$group)
    }, NA))
  }, strsplit(effects$clear, ":"))
  chosen <- usable[stats::runif(length(usable)) < share]
  list(
    strata = strata, estimable = vapply(chosen, paste, "", collapse = ""), words = effects$words,
    vectors = vectors
  )
}
