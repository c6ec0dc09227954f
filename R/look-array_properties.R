# How well an array suits quantitative factors.

#' How well an array suits quantitative factors
#'
#' With quantitative factors, the order of the levels changes what an array can estimate. These
#' functions take any run table, and treat each factor's levels as equally spaced.
#'
#' * `indicator_coefs()`: the coefficients of the indicator function, which counts how often each
#'   combination of levels is run, in the basis of orthogonal polynomials with mean square 1.
#' * `beta_wlp()`: the beta word length pattern. Entry j sums the squared coefficients of total
#'   degree j, relative to the constant. Smaller early entries mean less aliasing among linear,
#'   quadratic and interaction terms.
#' * `information_capacity()`: the mean of det(X'X) over the second-order models in every `size`
#'   factors, with the columns of X scaled to length 1. It is 1 if all terms are orthogonal, and a
#'   model that cannot be estimated counts as 0.
#'
#' Sums are taken in integers, so zeros and ties in the first two are exact.
#'
#' @inheritParams word_lengths
#' @param size (`integer(1)`) The number of factors in each model.
#' @return `indicator_coefs()`: a vector named by each factor's degree in turn, such as `"0120"`.
#'   `beta_wlp()`: a vector named beta1, beta2, ... `information_capacity()`: a number.
#' @inherit oa18_catalogue references
#' @examples
#' d <- oa18_design(4, 1, seed = 1)
#' beta_wlp(d)
#' information_capacity(d)
#' coefs <- indicator_coefs(d)
#' head(coefs[coefs != 0])
#' @export
beta_wlp <- function(x) {
  table <- read_array(x, most_levels = 10)
  fraction <- if (all(lengths(table$levels) == 2)) recover_fraction(table)$fraction
  pattern <- if (is.null(fraction)) {
    array_pattern(table, beta = TRUE)
  } else {
    exact_prefix(cpp_word_lengths(fraction, length(table$factors)))
  }
  stats::setNames(pattern, paste0("beta", seq_along(pattern)))
}

# There is a coefficient for each combination of levels, and each is summed exactly, in integers.
max_indicator <- c(coefs = 2^21, levels = 10, runs = 1e5)

#' Refuse an indicator function that would not fit into memory
#' @param table (`list`) From `read_array()`.
#' @noRd
check_indicator_size <- function(table) {
  nlevels <- lengths(table$levels)
  too_many <- prod(nlevels) > max_indicator[["coefs"]] || max(nlevels) > max_indicator[["levels"]]
  if (too_many || nrow(table$frame) > max_indicator[["runs"]]) {
    refuse(
      "limit", "The indicator function has ", whole(prod(nlevels)),
      " coefficients. The limits are ",
      whole(max_indicator[["coefs"]]), " of them, ", max_indicator[["levels"]], " levels and ",
      whole(max_indicator[["runs"]]), " runs; leave out some factors."
    )
  }
}

#' @rdname beta_wlp
#' @export
indicator_coefs <- function(x) {
  table <- read_array(x)
  check_indicator_size(table)
  nlevels <- lengths(table$levels)
  across <- function(parts, join) Reduce(function(a, b) as.vector(outer(a, b, join)), parts)
  norms <- across(lapply(nlevels, function(s) sqrt(colMeans(cpp_contrasts(s)^2))), `*`)
  degrees <- across(lapply(nlevels, function(s) as.character(seq_len(s) - 1)), paste0)
  stats::setNames(cpp_indicator_sums(table$codes) / norms / prod(nlevels), degrees)
}

#' @rdname beta_wlp
#' @export
information_capacity <- function(x, size = 3) {
  capacity_of(read_array(x, most_levels = 10), size)$value
}

# Each model takes a determinant, and all second-order terms are first built as one matrix.
max_capacity_needs <- c(models = 1e6, factors_in_model = 20, cells = 1e8)

#' The information capacity, in a form that can show exact ties
#' @param table (`list`) From `read_array()`.
#' @param size (`integer(1)`)
#' @return The `value`, and `residues` that are equal exactly for equal values.
#' @noRd
capacity_of <- function(table, size) {
  nfactors <- length(table$factors)
  if (check_count(size, "size") > nfactors) {
    refuse_argument("size", size, "at most the ", counted(nfactors, "factor"))
  }
  needs <- c(choose(nfactors, size), size, nrow(table$frame) * nfactors^2)
  if (any(needs > max_capacity_needs)) {
    refuse(
      "limit", "`size` gives ", whole(choose(nfactors, size)), " models. The limits are a million ",
      "models of up to 20 factors, and runs times factors squared up to 10^8."
    )
  }
  terms <- second_order_terms(table)
  models <- utils::combn(nfactors, size, simplify = FALSE, function(chosen) {
    c(1L, 1L + which(terms$first %in% chosen & terms$second %in% chosen))
  })
  supervise("Models tried", function(control) {
    cpp_information_capacity(cbind(1, terms$columns), models, control)
  })
}
