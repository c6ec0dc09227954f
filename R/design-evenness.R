# How evenly the columns of a table are crossed.

# Normal noise, cut by rank into two or three groups, correlates with the group number at 0.8 or
# 0.9. So values count as clustered only well above that.
least_group_correlation <- c(0.92, 0.97)

#' Do values cluster into `count` groups of equal size, evenly crossed with the factors?
#' @param count (`integer(1)`)
#' @param values (`numeric`)
#' @param factors (`list`)
#' @noRd
has_even_groups <- function(count, values, factors) {
  codes <- ceiling(count * rank(values, ties.method = "first") / length(values))
  stats::cor(values, codes) > least_group_correlation[count - 1] &&
    unevenness(c(factors, list(list(codes = codes)))) <= 1
}

#' The most runs by which a table's level counts differ from those of an orthogonal array
#'
#' Centre and axial points are left out.
#' @param columns (`list`) From `read_settings()`.
#' @noRd
unevenness <- function(columns) {
  if (length(columns) < 2) {
    return(0)
  }
  layout <- planned_layout(lapply(columns, `[[`, "scores"))
  rows <- setdiff(seq_along(columns[[1]]$codes), c(layout$central, layout$axial))
  indicators <- Map(function(own, levels) {
    codes <- if (is.null(levels)) own$codes[rows] else nearest_level(own$scores[rows], levels)
    outer(codes, unique(codes), "==")
  }, columns, replace(layout$levels, layout$edges, list(NULL)))
  owner <- rep(seq_along(columns), vapply(indicators, ncol, 0L))
  counts <- crossprod(do.call(cbind, indicators))
  margins <- diag(counts)
  # Factors whose runs lie on the cube's edges, as in a Box-Behnken design, are unevenly crossed
  # by design. So pairs of them are not judged.
  on_edges <- owner %in% layout$edges
  judged <- outer(owner, owner, "!=") & !outer(on_edges, on_edges, `&`)
  crossing <- max(abs(counts - tcrossprod(margins) / length(rows))[judged], 0)
  spread <- max(tapply(margins, owner, function(own) diff(range(own))))
  # Levels may be unequally frequent by design, so that counts only if the crossing is uneven too.
  if (crossing < 1e-9) 0 else max(crossing, spread / 2)
}
