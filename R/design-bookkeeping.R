# Columns that tell nothing of their own: counters, labels, and a factor over again in coded units.

#' Does a column only number or annotate the runs?
#' @param column (any)
#' @param name (`character(1)`)
#' @noRd
is_bookkeeping <- function(column, name) {
  if (!is.atomic(column) || all(is.na(column))) {
    return(FALSE)
  }
  values <- unique(column)
  strata <- c("blocks", "replicates", "plots", "bookkeeping")
  length(values) == 1 || any(vapply(strata, has_role, NA, names = name)) ||
    (tolower(name) == "pattern" && all(grepl("^[-+0-9aA\u2212]{2,}$", values))) ||
    (length(values) > 3 && is_counter(column, name))
}

#' Does a column count the runs? Under an unknown header it must go from 1 to n, but for lost runs.
#' @param column (atomic)
#' @param name (`character(1)`)
#' @noRd
is_counter <- function(column, name) {
  if (!is.numeric(column) || !is_complete(column) || any(column != round(column))) {
    return(FALSE)
  }
  n <- length(column)
  if (anyDuplicated(column)) {
    return(has_role(name, "order") && 2 * length(unique(column)) > n)
  }
  serial <- all(column %in% 0:(n + most_strays(n))) || all(diff(column) == 1)
  has_role(name, "order") || has_role(name, "counters") || (serial && !has_role(name, "responses"))
}

#' The columns that only say again what others say
#' @param frame (`data.frame`)
#' @param open (`character`) The columns without another role.
#' @return By name, the columns that each repeats: one for a coded twin, several for a label.
#' @noRd
find_restatements <- function(frame, open) {
  may_repeat <- function(own) is_complete(own) && (!is.numeric(own) || anyDuplicated(own) > 0)
  columns <- lapply(Filter(may_repeat, unclass(frame)[open]), read_settings)
  twins <- coded_twins(columns)
  # What stands beyond the results may be a verdict, such as "pass", that one factor decides.
  beyond <- vapply(names(twins), function(name) {
    ends <- match(c(name, twins[[name]]), names(frame))
    ends[1] < ends[2] && any(vapply(unclass(frame)[ends[1]:ends[2]], looks_like_response, NA))
  }, NA)
  twins <- twins[!beyond]
  columns <- columns[setdiff(names(columns), names(twins))]
  named <- has_role(names(columns), "labels")
  words <- vapply(columns, `[[`, "", "type") != "numeric"
  labels <- sapply(names(columns)[words | named], spelt_columns, columns, simplify = FALSE)
  c(twins, Filter(length, labels), model_terms_among(columns))
}

#' The columns that are the square of another, as people add them for `lm()`; for each, that other
#' @param columns (`list`) From `read_settings()`, by name.
#' @noRd
model_terms_among <- function(columns) {
  numbers <- Filter(function(own) own$type == "numeric", columns)
  roots <- lapply(numbers, function(own) {
    Find(function(other) {
      root <- numbers[[other]]
      length(root$levels) > 2 && all(abs(root$scores^2 - own$scores) <= 1e-3 * max(abs(own$scores)))
    }, names(numbers))
  })
  Filter(length, roots)
}

#' For each coded column that has a twin in real units, that twin's name
#' @param columns (`list`) From `read_settings()`, by name.
#' @noRd
coded_twins <- function(columns) {
  columns <- Filter(function(own) anyDuplicated(own$codes) > 0, columns)
  groups <- lapply(columns, function(own) group_numbers(own["codes"]))
  columns <- columns[duplicated(groups) | duplicated(groups, fromLast = TRUE)]
  coding <- vapply(columns, degree_of_coding, 0)
  twins <- lapply(stats::setNames(nm = names(columns)), function(name) {
    own <- columns[[name]]
    Find(function(other) {
      scores <- columns[[other]]$scores
      # Of two sets of names for the same groups, the first is kept.
      renamed <- is.null(scores) && is.null(own$scores) && length(own$levels) > 2 &&
        match(other, names(columns)) < match(name, names(columns))
      (coding[[other]] < coding[[name]] || (renamed && coding[[other]] == coding[[name]])) &&
        identical(groups[[other]], groups[[name]]) &&
        (is.null(scores) || is.null(own$scores) || rise_together(scores, own$scores))
    }, names(sort(coding)))
  })
  Filter(length, twins)
}

# No axial point of a usual composite design lies further out in coded units.
widest_coded_setting <- 4

#' 2 for signs or numbers around zero, 1 for the codes 1, 2, 3, ..., and 0 for real units
#' @param column (`list`) From `read_settings()`.
#' @noRd
degree_of_coding <- function(column) {
  ends <- range(if (column$type == "numeric") column$scores else 0)
  signs <- all(column$levels %in% c("-", "\u2212", "0", "+"))
  centred <- ends[1] < 0 && ends[2] > 0 && max(abs(ends)) <= widest_coded_setting
  if (signs || centred) 2 else as.numeric(are_codes(column$levels))
}

#' Do two sets of numbers rank the runs alike, or in reverse?
#' @param first,second (`numeric`)
#' @noRd
rise_together <- function(first, second) {
  identical(rank(first), rank(second)) || identical(rank(first), rank(-second))
}

#' The evenly crossed columns whose settings a label spells out; `NULL` if it is no such label
#' @param name (`character(1)`) The label's.
#' @param columns (`list`) From `read_settings()`, by name.
#' @noRd
spelt_columns <- function(name, columns) {
  label <- columns[[name]]
  others <- Filter(function(own) !looks_like_response(own$codes), columns[names(columns) != name])
  held <- held_by(label, others)
  if (sum(held) < 2 || max(group_numbers(lapply(others[held], `[[`, "codes"))) < max(label$codes)) {
    return(NULL)
  }
  # Where another factor is crossed with it, it may number the whole plots.
  crossed <- vapply(others[!held], function(own) unevenness(list(label, own)) < 1, NA)
  plain <- unevenness(others[held]) <= 1 && (has_role(name, "labels") || !any(crossed))
  if (plain || !anyDuplicated(label$codes)) names(others)[held]
}
