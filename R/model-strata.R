# Where the terms of a model lie among the strata, and what they leave there for error.

#' The labels of the random strata, and last that of the runs
#' @param observed (`list`) From `observations()`.
#' @noRd
stratum_labels <- function(observed) c(names(observed$strata$random), observed$strata$runs)

#' The terms with their `stratum`; at three levels, one component may be in each
#' @param terms (`list`) From `separate_terms()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
terms_by_stratum <- function(terms, observed) {
  labels <- stratum_labels(observed)
  unlist(recursive = FALSE, lapply(terms, function(term) {
    upper <- list()
    for (k in seq_along(observed$sweeps)) {
      parts <- svd(within_groups(term$planned, observed$sweeps[[k]]), nu = 0)
      varies <- parts$d > 1e-8 * sqrt(sum(term$planned^2))
      if (!any(varies)) {
        return(c(upper, list(c(term, stratum = labels[k]))))
      }
      if (!all(varies)) {
        constant <- part_of_term(term, parts$v[, !varies, drop = FALSE])
        upper <- c(upper, list(c(constant, stratum = labels[k])))
        term <- part_of_term(term, parts$v[, varies, drop = FALSE])
      }
    }
    c(upper, list(c(term, stratum = labels[length(labels)])))
  }))
}

#' For each term, the position of the first stratum within which nothing of it is left
#' @param terms (`list`) As from `factorial_term()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
term_strata <- function(terms, observed) {
  vapply(terms, function(term) {
    constant <- function(sweep) all(term_columns(list(term), "planned", sweep) == 0)
    Position(constant, observed$sweeps, nomatch = length(observed$sweeps) + 1L)
  }, 0L)
}

#' The degrees of freedom for error in each stratum, by name
#' @param terms (`list`) From `separate_terms()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
error_df <- function(terms, observed) {
  rank_within <- function(grouping) {
    if (identical(grouping, observed$fixed)) {
      return(sum(term_widths(terms)))
    }
    qr(term_columns(terms, "planned", grouping))$rank
  }
  df <- df_by_stratum(rank_within, c(list(observed$fixed), observed$sweeps), length(observed$y))
  stats::setNames(df, stratum_labels(observed))
}

#' Are the strata even and orthogonal, and each term wholly in one? Then least squares is exact.
#' @param terms (`list`) From `terms_by_stratum()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
keeps_strata <- function(terms, observed) {
  random <- observed$strata$random
  all_of_it <- colSums(term_columns(terms, "actual", observed$fixed)^2)
  place <- rep(
    match(vapply(terms, `[[`, "", "stratum"), stratum_labels(observed)), term_widths(terms)
  )
  # Two groupings are orthogonal just if the order in which their means are taken plays no part.
  probe <- cbind(sin(seq_along(observed$y)^2))
  orthogonal <- function(one, other) {
    gap <- within_groups(within_groups(probe, one), other) -
      within_groups(within_groups(probe, other), one)
    max(abs(gap)) < 1e-9
  }
  all(vapply(seq_along(random), function(k) {
    shares <- colSums(term_columns(terms, "actual", observed$sweeps[[k]])^2) / all_of_it
    length(unique(tabulate(random[[k]]))) == 1 && all(abs(shares - (place > k)) < 1e-9) &&
      all(vapply(c(list(observed$fixed), random[seq_len(k - 1)]), orthogonal, NA, random[[k]]))
  }, NA))
}
