# Mixtures: shares of a whole, which cannot be set apart from each other.

# Shares that are rounded to two digits may each be off by half a per cent of their total.
share_rounding <- 0.0051

# Shares that the user has named may have been weighed out with an error of this part of their
# total.
most_misweighing <- 0.025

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

#' The `mixture` of a table's plan, as it was named or as its factors show it; `NULL` if it has none
#' @param table (`list`) From `read_plain_table()`.
#' @noRd
table_mixture <- function(table) {
  scores <- numeric_scores(table$settings)
  names <- table$roles$mixture %or% find_mixture(scores)$components
  if (is.null(names)) {
    return(NULL)
  }
  valid <- vapply(scores[names], function(own) length(own) > 0 && all(own >= 0), NA)
  if (length(names) < 2 || !all(valid)) {
    refuse(
      "input", "`mixture` must name two or more columns of shares, which are numbers from zero up",
      if (!all(valid)) paste0("; ", quoted(names[!valid][1]), " is not"), "."
    )
  }
  shares <- do.call(cbind, scores[names])
  list(factors = sort(match(names, table$factors)), total = mixture_total(shares))
}

#' What some shares are meant to add up to, or a refusal if they do not
#' @param shares (`matrix`) With their names.
#' @noRd
mixture_total <- function(shares) {
  sums <- signif(rowSums(shares), 10)
  usual <- stats::median(sums)
  slack <- max(share_rounding * ncol(shares), most_misweighing) * usual
  worst <- which.max(abs(sums - usual))
  if (abs(sums[worst] - usual) > 2 * slack || usual == 0) {
    refuse(
      "input", "The shares in `mixture` must have one total, but ", in_words(colnames(shares)),
      " add up to ", signif(sums[worst], 4), " in row ", worst, " and mostly to ", signif(usual, 4),
      ". Name all parts of the mixture. If its amount varies, divide by that and make it a factor."
    )
  }
  rounded <- function(total) any(sums != usual) && abs(usual - total) <= slack / 2
  Find(rounded, c(1, 100)) %or% usual
}

#' The runs with each blend scaled to the mixture's total: 0.33 three times over means thirds
#' @param x (`data.frame` or `list`)
#' @param names (`character`) The shares.
#' @param total (`numeric(1)` or `NULL`)
#' @return A list of the columns.
#' @noRd
with_whole_blends <- function(x, names, total) {
  x <- unclass(x)
  if (length(names) > 0) {
    sums <- Reduce(`+`, x[names])
    scale <- ifelse(abs(sums - total) > 1e-9 * total & sums > 0, total / sums, 1)
    x[names] <- lapply(x[names], `*`, scale)
  }
  x
}

#' The names of a mixture's shares; none without a mixture
#' @noRd
share_names <- function(plan) plan$factors[plan$mixture$factors]

#' That a mixture was recognised, in a sentence; `NULL` if there is none
#' @noRd
describe_found_mixture <- function(plan) {
  if (!is.null(plan$mixture)) {
    paste0(
      in_words(share_names(plan)), " add up to ", plan$mixture$total, " in every run, so they are ",
      "taken for a mixture; if they are none, leave one out of `factors`."
    )
  }
}

#' The runs whose shares miss their total, in a sentence; `NULL` if there are none
#' @param x (`fracdesign`)
#' @noRd
describe_scaled_blends <- function(x, plan) {
  total <- plan$mixture$total
  off <- which(abs(Reduce(`+`, unclass(x)[share_names(plan)]) - total) > 1e-4 * total)
  if (length(off) > 0) {
    paste0("The shares of ", describe_runs(off), " are scaled to add up to ", total, ".")
  }
}
