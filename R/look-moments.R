# Xu's coincidences and power moments.

#' Coincidences and power moments
#'
#' The tools of Xu (2005), which judge a design by how alike its runs are. Two runs *coincide* in
#' each factor that has the same level in both.
#'
#' * `coincidences()`: how many runs coincide with a given run in 0, 1, ... factors, the run itself
#'   included. In a design that is not regular, this is the mean over the runs.
#' * `power_moments()`: the moments of that distribution. Minimising K3, K4, ... in turn is
#'   minimum moment aberration, which ranks regular fractions just as minimum aberration does.
#' * `effect_moments()`: for each main effect and interaction component of a regular fraction, the
#'   second moment among the runs where that effect is at level 0. It meets its lower bound exactly
#'   when the effect is clear (Theorems 3 and 4). Blocks play no part.
#' * `moment_projections()`: the distribution of one moment over all designs with `drop` factors
#'   fewer. Designs that differ in it are not isomorphic; [same_design()] decides in every case.
#'
#' @inheritParams word_lengths
#' @param t (`integer`) The powers; one for `moment_projections()`.
#' @param drop (`integer(1)`) How many factors to leave out.
#' @return `coincidences()` and `power_moments()`: named vectors. `effect_moments()`: a data frame
#'   of `effect`, `moment`, `bound` and `clear`. `moment_projections()`: a data frame of each
#'   `moment` and its `frequency`.
#' @inherit fraction_catalogue references
#' @examples
#' d <- fractional_design(27, nlevels = 3, generators = c("ABC", "AB^2"))
#' coincidences(d)
#' power_moments(d)
#' subset(effect_moments(d), clear)
#' moment_projections(d)
#' @export
power_moments <- function(x, t = 3:6) {
  if (length(t) == 0 || !all_whole(t) || any(t < 1)) {
    refuse_argument("t", t, "whole numbers, at least 1")
  }
  stats::setNames(moments_of(coincidences(x), t), paste0("K", t))
}

#' The moments of a distribution of coincidences
#' @param counts (`numeric`) Of 0, 1, ... coincidences.
#' @param t (`integer`) The powers.
#' @noRd
moments_of <- function(counts, t) {
  vapply(t, function(power) sum((seq_along(counts) - 1)^power * counts) / sum(counts), 0)
}

#' @rdname power_moments
#' @export
coincidences <- function(x) {
  counts <- coincidence_counter(x)(integer())
  stats::setNames(counts, paste0("C", seq_along(counts) - 1))
}

#' A function of the factors to drop, which gives the distribution of coincidences in the rest
#' @param x (`fracdesign`, `data.frame` or `matrix`)
#' @noRd
coincidence_counter <- function(x) {
  table <- read_array(x)
  # All runs of a regular fraction see the same distribution, so the first can stand for them.
  regular <- !is.null(recover_fraction(table)) && !any(centre_rows(table))
  structure(nfactors = length(table$codes), function(dropped) {
    codes <- table$codes[setdiff(seq_along(table$codes), dropped)]
    if (regular) {
      return(as.numeric(tabulate(agreement_with_first(codes) + 1L, length(codes) + 1L)))
    }
    check_pairs_size(table)
    supervise("Runs compared", function(control) cpp_coincidences(codes, control)) / nrow(x)
  })
}

#' In how many factors each run coincides with the first
#' @param codes (`list`) Level numbers by factor.
#' @noRd
agreement_with_first <- function(codes) Reduce(function(sum, own) sum + (own == own[1]), codes, 0L)

# Each projection takes a pass over the run table.
max_projections <- 1e5

#' @rdname power_moments
#' @export
moment_projections <- function(x, drop = 1, t = 10) {
  without <- coincidence_counter(x)
  nfactors <- attr(without, "nfactors")
  check_count(t, "t")
  if (check_count(drop, "drop") >= nfactors) {
    refuse_argument("drop", drop, "fewer than the ", counted(nfactors, "factor"))
  }
  if (choose(nfactors, drop) > max_projections) {
    refuse(
      "limit", "`drop` gives ", whole(choose(nfactors, drop)), " projections; the limit is ",
      whole(max_projections), "."
    )
  }
  moments <- utils::combn(nfactors, drop, function(dropped) moments_of(without(dropped), t))
  runs <- rle(sort(as.vector(moments)))
  data.frame(moment = runs$values, frequency = runs$lengths)
}

#' @rdname power_moments
#' @export
effect_moments <- function(x) {
  found <- require_fraction(x)
  fraction <- found$fraction
  s <- fraction$nlevels
  n <- length(found$factors)
  effects <- list_effects(fraction, found$factors, 2)
  runs <- seq_len(s^fraction$nbasic) - 1L
  check_table_size(length(runs), nrow(effects))
  levels_of <- function(vectors) {
    own <- replace(fraction, c("columns", "offsets"), list(vectors, 0L * vectors))
    cpp_factor_columns(own, runs, rep(list(0L), length(vectors)))
  }
  zeros <- agreement_with_first(levels_of(fraction$columns))
  main <- effects$order == 1
  sums <- vapply(seq_along(main), function(i) {
    sum((zeros[levels_of(effects$point[i])[[1]] == 1L] - main[i])^2)
  }, 0)
  bounds <- ifelse(main, (n - 1) * (n + s - 2), 2 * (s - 1) + n * (n + s - 1))
  data.frame(
    effect = effects$effect, moment = sums / length(runs), bound = bounds / s^3,
    clear = sums * s^3 == bounds * length(runs)
  )
}
