# How well the runs of a design for a model predict, and what they leave to test it.

# The points on which the spread of the variance is drawn, and how many are tried to find them.
spread_points <- 4000
most_spread_tries <- 50000

#' The model's columns at some settings, in the core's order and coding
#' @param surface (`list`)
#' @param settings (`list`) Columns in real units, in the order of the factors.
#' @return A matrix, with each column's term as the attribute `term`; the intercept's is 0.
#' @noRd
power_columns <- function(surface, settings) {
  coded <- coded_settings(surface, settings)
  shapes <- Map(function(own, levels) {
    count <- length(levels)
    if (is.numeric(levels)) cbind(own) else sqrt(count) * orthogonal_polynomials(1:count, own)
  }, coded, surface$levels)
  terms <- apply(surface$model, 2, simplify = FALSE, function(powers) {
    Reduce(product_terms, Map(`^`, shapes[powers > 0], powers[powers > 0]))
  })
  intercept <- if (is.null(surface$mixture)) 1
  columns <- unname(do.call(cbind, c(intercept, terms)))
  structure(columns, term = c(0 * intercept, rep(seq_along(terms), vapply(terms, ncol, 0))))
}

#' The terms that some runs cannot tell from those before them, as positions in the model
#' @param columns (`matrix`) From `power_columns()`.
#' @noRd
inseparable_terms <- function(columns) {
  parts <- qr(columns)
  unique(attr(columns, "term")[parts$pivot[seq_len(ncol(columns)) > parts$rank]])
}

#' A design's runs as its model sees them, with one row for repeated measurements
#' @param x (`fracdesign`)
#' @param made (`logical`) The rows that count.
#' @return Their `settings`, the model's `columns`, and the `strata` as from `design_strata()`.
#' @noRd
modelled_runs <- function(x, plan, made = rep(TRUE, nrow(x))) {
  rows <- which(made)[!duplicated(measured_runs(x, plan)[made])]
  settings <- lapply(unclass(x)[plan$factors], `[`, rows)
  list(
    settings = settings, columns = power_columns(plan, settings),
    strata = design_strata(x, plan, rows)
  )
}

#' Each named random stratum's variance over a run's
#' @param ratio (`numeric` or `NULL`) One for all, or by name.
#' @param names (`character`)
#' @noRd
stratum_ratios <- function(ratio, names) {
  ratios <- if (is.null(names(ratio))) rep_len(ratio %or% 1, length(names)) else ratio[names]
  stats::setNames(replace(ratios, is.na(ratios), 1), names)
}

#' The variance of the coefficients over that of a run, for the average block; `NULL` if singular
#' @param runs (`list`) From `modelled_runs()`.
#' @noRd
coefficient_variance <- function(runs, plan) {
  own <- seq_len(ncol(runs$columns))
  fixed <- runs$strata$fixed[order(-vapply(runs$strata$fixed, max, 0))]
  differences <- lapply(fixed, function(group) {
    group_indicators(group)[, -1, drop = FALSE] - (group == 1)
  })
  nuisance <- qr(do.call(cbind, c(list(rep(1, nrow(runs$columns))), differences)))
  kept <- nuisance$pivot[seq_len(nuisance$rank)][-1] - 1
  columns <- cbind(runs$columns, if (length(kept) > 0) do.call(cbind, differences)[, kept])
  if (qr(columns)$rank < ncol(columns)) {
    return(NULL)
  }
  information <- crossprod(columns)
  ratios <- random_ratios(runs$strata, plan)
  if (length(ratios) > 0) {
    groups <- lapply(runs$strata$random[names(ratios)], group_indicators)
    effects <- do.call(cbind, Map(`*`, groups, sqrt(ratios)))
    shared <- crossprod(effects, columns)
    inner <- diag(ncol(effects)) + crossprod(effects)
    information <- information - crossprod(shared, solve(inner, shared, tol = 0))
  }
  solve(information, tol = 0)[own, own]
}

#' The ratios of a design's random strata. The cells of crossed ones add no variance of their own.
#' @param strata (`list`) From `design_strata()`.
#' @noRd
random_ratios <- function(strata, plan) {
  names <- names(strata$random)
  if (!is.null(plan$strata)) names <- intersect(names, plan$strata_names)
  stratum_ratios(plan$ratio, names)
}

#' The degrees of freedom for lack of fit and for pure error, with a column for each stratum
#'
#' Pure error is what is left when each different run of a block has a mean of its own. Gilmour and
#' Trinca (2012) divide it among random strata in this way.
#' @param runs (`list`) From `modelled_runs()`.
#' @noRd
residual_df <- function(runs) {
  count <- nrow(runs$columns)
  strata <- runs$strata
  sweeps <- stratum_sweeps(strata$fixed, strata$random)
  groupings <- c(list(new_grouping(strata$fixed, count)), sweeps)
  same <- group_numbers(c(runs$settings, strata$fixed))
  rank_of <- function(columns) qr(columns * (abs(columns) > 1e-10))$rank
  error <- df_by_stratum(function(own) rank_of(within_groups(runs$columns, own)), groupings, count)
  pure <- df_by_stratum(function(own) {
    max(same) + rank_of(within_groups(group_indicators(own), same)) - group_rank(own)
  }, groupings, count)
  names(error) <- c(names(strata$random), "runs")
  rbind(lack_of_fit = error - pure, pure_error = pure)
}

#' What a design for a model buys
#' @param x (`fracdesign`)
#' @return The `runs`; the coefficients' `variance`, or `NULL`; the `mean` variance of a prediction
#'   over the region, or `NA`; and the `df` from `residual_df()`.
#' @noRd
prediction_of <- function(x, plan) {
  runs <- modelled_runs(x, plan)
  variance <- coefficient_variance(runs, plan)
  moments <- if (!is.null(variance)) region_moments(model_query(plan))
  list(
    runs = runs, variance = variance, df = residual_df(runs),
    mean = if (is.null(moments)) NA_real_ else sum(variance * moments)
  )
}

#' Points spread evenly over a region, or its allowed runs if it has next to no volume
#' @param surface (`list`)
#' @return Columns in real units.
#' @noRd
region_points <- function(surface) {
  if (is.null(surface$region$candidates)) {
    tied <- !is.null(surface$region$rule) || !is.null(surface$mixture)
    points <- box_points(surface, if (tied) most_spread_tries else spread_points)
    inside <- which(region_allows(surface$region, points) & within_bounds(surface, points))
    if (length(inside) >= spread_points / 10) {
      return(lapply(points, `[`, utils::head(inside, spread_points)))
    }
  }
  dials <- dial_settings(surface)
  dialled(sample_runs(model_query(surface, dials), spread_points)$codes, dials)
}

#' Richtmyer's sequence in the ranges, and on the simplex above a mixture's lower bounds
#' @param surface (`list`)
#' @param count (`integer(1)`)
#' @noRd
box_points <- function(surface, count) {
  levels <- named_levels(surface)
  primes <- Filter(function(n) length(divisors(n)) == 2, seq_len(10 * length(levels)))
  shares <- outer(seq_len(count), sqrt(primes[seq_along(levels)])) %% 1
  points <- Map(function(own, share) {
    if (is.numeric(own)) min(own) + share * diff(range(own)) else own[ceiling(share * length(own))]
  }, levels, matrix_columns(shares))
  parts <- surface$mixture$factors
  if (length(parts) > 0) {
    lows <- vapply(levels[parts], min, 0)
    blend <- proportions(-log(shares[, parts]), 1) * (surface$mixture$total - sum(lows))
    points[parts] <- Map(`+`, matrix_columns(blend), lows)
  }
  points
}

#' Are a mixture's parts within their bounds at each point?
#' @param surface (`list`)
#' @param points (`list`) Columns in real units, by name.
#' @noRd
within_bounds <- function(surface, points) {
  Reduce(`&`, init = TRUE, lapply(surface$mixture$factors, function(f) {
    abs(coded_units(points[[surface$factors[f]]], range(surface$levels[[f]]))) <= 1 + 1e-9
  }))
}

#' The variance of a prediction at points all over the region, ascending
#' @param variance (`matrix`) From `coefficient_variance()`.
#' @noRd
variance_spread <- function(variance, plan) {
  columns <- power_columns(plan, region_points(plan))
  sort(rowSums(columns %*% variance * columns))
}
