# Mixtures: shares of a whole, which cannot be set apart from each other.

# Shares that are rounded to two digits may each be off by half a per cent of their total.
share_rounding <- 0.0051

#' The columns that add up to the same total in every run; `NULL` if there are none
#' @param columns (`list`) By name; all but complete numbers from zero up are passed over.
#' @return A list of the `components`' names and their `total`.
#' @noRd
find_mixture <- function(columns) {
  shares <- Filter(function(own) is.numeric(own) && is_complete(own) && all(own >= 0), columns)
  if (length(shares) < 2 || all(lengths(lapply(shares, unique)) <= 2)) {
    return(NULL)
  }
  shares <- do.call(cbind, shares)
  centred <- scale(shares, scale = FALSE)
  # The last share is the total less the others, so it is the one that adds nearly nothing new.
  parts <- qr(centred, tol = 0.05)
  for (last in parts$pivot[-seq_len(parts$rank)]) {
    members <- sort(c(which(round(qr.coef(parts, centred[, last])) == -1), last))
    total <- common_total(shares[, members, drop = FALSE])
    if (!is.null(total)) {
      return(list(components = colnames(shares)[members], total = total))
    }
  }
  NULL
}

#' What all rows add up to, but for rounding; `NULL` if they differ
#'
#' Two columns count only as graded parts of 1 or 100: else they are one factor counted backwards.
#' @param shares (`matrix`)
#' @noRd
common_total <- function(shares) {
  sums <- rowSums(shares)
  slack <- share_rounding * ncol(shares) * mean(sums)
  # Large numbers that hardly vary have a nearly constant sum too.
  widest <- max(apply(shares, 2, function(own) diff(range(own))))
  whole <- Find(function(total) all(abs(sums - total) <= slack), c(1, 100))
  enough <- ncol(shares) > 2 || (!is.null(whole) && length(unique(shares[, 1])) > 2)
  if (enough && ncol(shares) > 1 && diff(range(sums)) <= min(2 * slack, widest / 10)) {
    whole %or% signif(mean(sums), 3)
  }
}

#' The shares of a mixture that was planned, as opposed to a composition that was measured
#' @param columns (`list`) From `read_settings()`, by name.
#' @param stepped (`character`) Those that keep to levels.
#' @noRd
planned_shares <- function(columns, stepped) {
  shares <- find_mixture(numeric_scores(columns))$components
  if (length(stepped) == 0 || any(vapply(columns[shares], mostly_repeats, NA))) shares
}
