# The columns that factors and their interactions have in a model.

#' The factors as a model sees them
#'
#' Numbers and ordered words are in coded units, from -1 at the first planned level to 1 at the
#' last. So are two categories; more than two are level numbers. A mixture's shares are parts of 1.
#' @param x (`fracdesign`)
#' @param which (`integer`) The factors wanted.
#' @return For each a list: `name`, `type`, `levels`, their `scores`, each run's `actual` and
#'   `planned` setting, the real `ends` of a number, whether it is a `share` of a mixture, and
#'   whether it may have a `square` of its own, since its settings are points on a surface.
#' @noRd
model_factors <- function(x, plan, which = seq_along(plan$factors)) {
  central <- centre_points(x, plan)
  centre <- centre_settings(x, plan)
  meant <- with_whole_blends(as_planned(x, plan)$design, share_names(plan), plan$mixture$total)
  x <- with_whole_blends(x, share_names(plan), plan$mixture$total)
  modelled <- if (!is.null(plan$model)) which(plan$types == "numeric")
  free <- c(plan$free, plan$mixture$factors, modelled)
  lapply(which, function(f) {
    own <- list(name = plan$factors[f], type = plan$types[f], levels = plan$levels[[f]])
    own$square <- f %in% free || (!is.null(plan$alpha) && !is.na(centre[f]))
    own$share <- f %in% plan$mixture$factors
    own$centred <- !is.na(centre[f])
    column <- .subset2(x, own$name)
    aimed <- .subset2(meant, own$name)
    if (own$type != "numeric") {
      worded <- worded_settings(column, own)
      return(c(own, replace(worded, "planned", worded_settings(aimed, own)["planned"])))
    }
    numbers <- as.vector(level_numbers(own$levels))
    own$ends <- if (all(diff(numbers) < 0)) rev(range(numbers)) else range(numbers)
    if (own$share) own$ends <- c(-1, 1) * plan$mixture$total
    own$scores <- coded_units(numbers, own$ends)
    if (is.factor(column) && !own$centred) {
      own$actual <- own$scores[as.integer(column)]
      own$planned <- own$scores[as.integer(aimed)]
      return(own)
    }
    own$actual <- coded_units(column_numbers(column), own$ends)
    aimed <- coded_units(column_numbers(aimed), own$ends)
    planned <- own$scores[nearest_level(aimed, own$scores)]
    planned[central & own$centred] <- coded_units(centre[f], own$ends)
    c(own, list(planned = if (own$square) aimed else planned))
  })
}

#' The `scores` of levels that are words, and each run's `actual` and `planned` one
#' @param column (`factor`) It may have a middle level, for centre points.
#' @param factor (`list`) See `model_factors()`.
#' @noRd
worded_settings <- function(column, factor) {
  count <- length(factor$levels)
  scores <- if (has_categories(factor)) seq_len(count) else seq(-1, 1, length.out = count)
  settings <- scores[level_codes(column, level_labels(factor$levels))]
  settings[is.na(settings)] <- 0
  list(scores = scores, actual = settings, planned = settings)
}

#' Does a factor have more than two levels and no order, so that no polynomial means anything?
#' @param factor (`list`) See `model_factors()`.
#' @noRd
has_categories <- function(factor) factor$type == "nominal" && length(factor$levels) > 2

#' A factor's orthogonal contrasts at some settings, named as `lm()` would name them
#' @param factor (`list`) See `model_factors()`.
#' @param at (`numeric`) In the units of its scores.
#' @noRd
factor_contrasts <- function(factor, at) {
  count <- length(factor$scores)
  if (count == 2) {
    return(matrix(at, dimnames = list(NULL, factor$name)))
  }
  # Over the categories, any orthogonal basis spans the main effect.
  columns <- orthogonal_polynomials(factor$scores, at)
  degrees <- c(".L", ".Q", ".C", if (count > 4) paste0("^", 4:(count - 1)))
  `colnames<-`(columns, paste0(factor$name, degrees[2:count - 1]))
}

#' The polynomials of `contr.poly()`, at any spacing and also between the levels
#' @param scores (`numeric`) The levels, on which they are orthonormal.
#' @param at (`numeric`)
#' @noRd
orthogonal_polynomials <- function(scores, at) {
  points <- unique(c(scores, at))
  levels <- seq_along(scores)
  basis <- matrix(1 / sqrt(length(scores)), length(points))
  for (degree in levels[-1]) {
    column <- basis[, degree - 1] * points
    for (pass in 1:2) column <- column - basis %*% crossprod(basis[levels, ], column[levels])
    basis <- cbind(basis, column / sqrt(sum(column[levels]^2)))
  }
  basis[match(at, points), -1, drop = FALSE]
}

#' A main effect or interaction
#' @param factors (`list`) From `with_contrasts()`.
#' @param members (`integer`) Positions in `factors`.
#' @param linear (`logical(1)`) Take only the linear contrast of factors that have an order?
#' @return A term: its `label`, `name` and `members`; its columns at the `actual` and `planned`
#'   settings and on the `grid` of all levels; and whether they are reported `singly`.
#' @noRd
factorial_term <- function(factors, members, linear = FALSE) {
  own <- factors[members]
  categories <- vapply(own, has_categories, NA)
  names <- vapply(own, `[[`, "", "name")
  curved <- lengths(lapply(own, `[[`, "scores")) > 2
  parts <- function(field) {
    Map(function(factor, first) {
      if (first) factor$contrasts[[field]][, 1, drop = FALSE] else factor$contrasts[[field]]
    }, own, linear & !categories)
  }
  planned <- Reduce(product_terms, parts("planned"))
  as_planned <- all(vapply(own, function(factor) identical(factor$actual, factor$planned), NA))
  list(
    label = paste(names, collapse = ":"), members = members,
    actual = if (as_planned) planned else Reduce(product_terms, parts("actual")), planned = planned,
    grid = Reduce(function(first, second) kronecker(second, first), parts("scores")),
    singly = !any(categories), linear = linear,
    name = paste0(names, ifelse(linear & !categories & curved, ".L", ""), collapse = ":")
  )
}

#' The factors with their `contrasts`, computed once for all terms that use them
#' @param factors (`list`) From `model_factors()`.
#' @noRd
with_contrasts <- function(factors) {
  lapply(factors, function(own) {
    settings <- own[c("actual", "planned", "scores")]
    c(own, list(contrasts = lapply(settings, factor_contrasts, factor = own)))
  })
}

#' All sets of factors that have one of the `sizes`, in the order of a model formula
#' @param nfactors (`integer(1)`)
#' @param sizes (`integer`)
#' @noRd
factor_sets <- function(nfactors, sizes) {
  sets <- lapply(sizes[sizes <= nfactors], utils::combn, x = nfactors, simplify = FALSE)
  unlist(sets, recursive = FALSE) %or% list()
}

#' Each contrast of one factor times each of another
#' @param first,second (`matrix`) Two factors' contrasts.
#' @noRd
product_terms <- function(first, second) {
  i <- rep(seq_len(ncol(first)), ncol(second))
  j <- rep(seq_len(ncol(second)), each = ncol(first))
  products <- first[, i, drop = FALSE] * second[, j, drop = FALSE]
  `colnames<-`(products, paste(colnames(first)[i], colnames(second)[j], sep = ":"))
}
