# The best 18-run design for quantitative factors.

#' The best 18-run design for quantitative factors
#'
#' Picks the best array of the complete [oa18_catalogue()], and gives it your names and levels. It
#' holds up to seven factors at three levels and one at two. Give each factor's levels from low to
#' high, equally spaced: the middle one matters.
#'
#' @inheritParams block_design
#' @param n3,n2 (`integer(1)`) The numbers of factors at three and at two levels. The levels in
#'   `factor.names` are enough to say both; without levels, the two-level factor comes first.
#' @param criterion (`character(1)`) `"beta"`: the least [beta_wlp()]. `"ic3"` or `"ic4"`: the
#'   greatest [information_capacity()] for three or four active factors, and then the least beta.
#' @param randomize (`logical(1)`) Shuffle the runs?
#' @param ... (any) Not used: any other argument is an error.
#' @return A [design][fracdesign-class]. Its `summary()` and `plot()` show the correlations among
#'   linear, quadratic and interaction terms.
#' @inherit oa18_catalogue references
#' @examples
#' d <- oa18_design(
#'   factor.names = list(
#'     Temp = c(160, 170, 180), Time = c(20, 25, 30), Salt = c(1, 1.5, 2), Oven = c("gas", "wood")
#'   ),
#'   seed = 1
#' )
#' summary(d)
#' plot(d)
#' @export
oa18_design <- function(n3, n2 = 0, factor.names = NULL, criterion = c("beta", "ic3", "ic4"), ...,
                        replications = 1, randomize = TRUE, seed = NULL) {
  check_unused(..., known = names(formals()))
  criterion <- check_choice(criterion, "criterion", c("beta", "ic3", "ic4"))
  nlevels <- oa18_nlevels(if (!missing(n3)) n3, if (!missing(n2)) n2, factor.names)
  levels <- lapply(read_factors(factor.names, nlevels), in_rising_order)
  check_table_size(18 * check_count(replications, "replications"), length(levels))
  seed <- choose_seed(check_seed(seed), check_flag(randomize, "randomize"))

  catalogue <- oa18_catalogue(sum(nlevels == 3), sum(nlevels == 2))
  best <- if (criterion == "beta") 1 else which.max(catalogue[[criterion]])
  runs <- rep(1:18, replications)
  if (!is.null(seed)) runs <- runs[cpp_shuffle(rep(18L, replications), seed, 0L)]
  codes <- lapply(order(order(nlevels)), function(j) catalogue$array[[best]][runs, j] + 1L)
  new_design(
    Map(coded_factor, codes, factor_templates(levels)), levels,
    kind = "array", label = catalogue$label[best], seed = seed,
    search = list(proven = TRUE, criterion = criterion)
  )
}

#' Three numbers out of order would put the wrong one in the middle
#' @param levels (atomic)
#' @noRd
in_rising_order <- function(levels) {
  if (is.numeric(levels) && is.unsorted(levels) && is.unsorted(rev(levels))) {
    note("The levels ", in_words(levels), " were sorted, since the middle one matters.")
    sort(levels)
  } else {
    levels
  }
}

#' Each factor's number of levels
#' @param n3,n2 (`numeric(1)` or `NULL`) `NULL` if left out.
#' @param factor.names (`character`, named `list` or `NULL`)
#' @noRd
oa18_nlevels <- function(n3, n2, factor.names) {
  nfactors <- stated_nfactors(NULL, factor.names)
  stated <- if (is.list(factor.names)) replace(lengths(factor.names), !has_levels(factor.names), NA)
  if (!all(stated %in% c(2, 3, NA))) {
    refuse("input", "Each factor in `factor.names` needs two or three levels.")
  }
  n2 <- check_count(n2 %or% sum(stated == 2, na.rm = TRUE), "n2", 0)
  n3 <- n3 %or% if (!is.null(nfactors)) nfactors - n2
  check_oa18_size(n3, n2)
  nlevels <- unname(stated) %or% rep(NA, nfactors %or% (n2 + n3))
  open <- c(n2, n3) - tabulate(as.integer(nlevels), 3)[2:3]
  if (length(nlevels) != n2 + n3 || any(open < 0)) {
    refuse(
      "input", "`factor.names` does not describe ", n3, " factors at three levels (`n3`) and ", n2,
      " at two (`n2`). Make them agree, or give only `factor.names` with its levels."
    )
  }
  as.integer(replace(nlevels, is.na(nlevels), rep(2:3, open)))
}
