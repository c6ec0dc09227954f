# Enumerating orthogonal arrays.

# The arrays of each number of columns are held in a list, which may not grow past this.
max_arrays <- 2e5

#' Enumerate orthogonal arrays
#'
#' Computes one orthogonal array of strength two from each isomorphism class, column by column.
#' Their number grows very fast with the runs: the search shows its progress, can be interrupted,
#' and stops if any number of columns has more than 200,000 classes.
#'
#' @param nruns (`integer(1)`) The number of runs, at most 256.
#' @param nlevels (`integer`) The number of levels of each factor, from 2 to 10.
#' @inheritParams oa18_catalogue
#' @return A data frame as from [oa18_catalogue()], without information capacities. An array is
#'   `maximal` if no column with `max(nlevels)` levels can be added.
#' @inherit oa18_catalogue references
#' @examples
#' nrow(enumerate_arrays(16, rep(2, 6)))
#' enumerate_arrays(12, c(2, 2, 3))$array[[1]]
#' @export
enumerate_arrays <- function(nruns, nlevels, isomorphism = c("geometric", "combinatorial")) {
  nruns <- check_count(if (!missing(nruns)) nruns, "nruns", 2)
  if (missing(nlevels)) nlevels <- NULL
  if (length(nlevels) == 0 || !all_whole(nlevels) || any(nlevels < 2)) {
    refuse_argument("nlevels", nlevels, "each factor's number of levels, such as c(2, 3, 3, 3)")
  }
  if (nruns > 256 || max(nlevels) > 10) {
    refuse("limit", "Arrays are enumerated for `nruns` up to 256 and `nlevels` up to 10.")
  }
  geometric <- check_choice(
    isomorphism, "isomorphism", c("geometric", "combinatorial")
  ) == "geometric"
  found <- list(beta = list(), maximal = logical(), array = list())
  if (array_may_exist(nruns, nlevels)) {
    descending <- order(-nlevels)
    found <- supervise("Arrays tried", function(control) {
      cpp_enumerate_arrays(
        nruns, nlevels[descending], order(descending), geometric, max_arrays, control
      )
    }, `fracdesign::TooManyArrays` = function(error) refuse_arrays())
  }
  array_frame(found, nruns, nlevels, paste0(if (!geometric) "c", seq_along(found$array)))
}

#' Do the runs meet Rao's bound, and can each pair of levels occur equally often?
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`)
#' @noRd
array_may_exist <- function(nruns, nlevels) {
  if (sum(nlevels - 1) >= nruns) {
    return(FALSE)
  }
  cells <- outer(nlevels, nlevels)
  all(nruns %% c(nlevels, cells[upper.tri(cells)]) == 0)
}

#' The data frame of ranked arrays
#' @param found (`list`) Columns of the frame.
#' @param nruns (`integer(1)`)
#' @param nlevels (`integer`)
#' @param ranks (atomic) The end of each label.
#' @noRd
array_frame <- function(found, nruns, nlevels, ranks) {
  counts <- table(nlevels)
  kind <- paste0(names(counts), "^", counts, collapse = ".")
  label <- sprintf("L%d.%s.%s", as.integer(nruns), kind, ranks[seq_along(found$array)])
  structure(list2DF(c(list(label = label), found)), complete = TRUE)
}

#' Refuse an enumeration that has outgrown its limit
#' @noRd
refuse_arrays <- function() {
  refuse(
    "limit", "There are more than ", whole(max_arrays), " arrays on the way to this request. ",
    "Ask for fewer `nruns` or fewer factors in `nlevels`."
  )
}
