# Checks of single arguments. Each returns the value in the form that the package uses, or refuses
# it.

#' Is it one number that is not `NA`?
#' @param value (any)
#' @noRd
is_number <- function(value) is.numeric(value) && length(value) == 1 && !is.na(value)

#' Are all of them finite whole numbers?
#' @param value (any)
#' @noRd
all_whole <- function(value) is.numeric(value) && all(is.finite(value) & value == round(value))

#' Is it one finite whole number?
#' @param value (any)
#' @noRd
is_whole <- function(value) {
  is.numeric(value) && length(value) == 1 && is.finite(value) && value == floor(value)
}

#' One whole number
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @param least (`numeric(1)`)
#' @noRd
check_count <- function(value, name, least = 1) {
  if (!is_whole(value) || value < least) {
    refuse_argument(name, value, "one whole number, at least ", least)
  }
  value[[1]]
}

#' `TRUE` or `FALSE`
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
check_flag <- function(value, name) {
  if (!is.logical(value) || length(value) != 1 || is.na(value)) {
    refuse_argument(name, value, "TRUE or FALSE")
  }
  value
}

#' One string that is not empty
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
check_string <- function(value, name) {
  if (!is.character(value) || length(value) != 1 || is.na(value) || !nzchar(value)) {
    refuse_argument(name, value, "one non-empty string")
  }
  value
}

#' One of some words, which may be abbreviated
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @param choices (`character`) All of them together stand for the first, as in `match.arg()`.
#' @param other (`character(1)` or `NULL`) What else the caller accepts, for the message.
#' @noRd
check_choice <- function(value, name, choices, other = NULL) {
  if (is.character(value) && length(value) > 1 && setequal(value, choices)) {
    return(value[1])
  }
  found <- if (is.character(value) && length(value) == 1) pmatch(value, choices) else NA
  if (is.na(found)) refuse_argument(name, value, in_words(c(quoted(choices), other), "or"))
  choices[found]
}

#' The argument `max.time`
#' @param value (any)
#' @noRd
check_seconds <- function(value) {
  if (!is_number(value) || value <= 0) {
    refuse_argument("max.time", value, "a positive number of seconds, or Inf")
  }
  value
}

#' A probability strictly between 0 and 1
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
check_share <- function(value, name) {
  if (!is_number(value) || value <= 0 || value >= 1) refuse_argument(name, value, "between 0 and 1")
  value
}

#' The levels of a regular fraction
#' @param value (any)
#' @noRd
check_nlevels <- function(value) {
  if (!is_number(value) || (value != 2 && value != 3)) {
    refuse_argument("nlevels", value, "2 or 3, the levels of a regular fraction")
  }
  as.integer(value)
}

#' A number of factors within the limit
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
check_nfactors <- function(value, name = "nfactors") {
  if (check_count(value, name) > max_factors) {
    refuse("limit", "`", name, "` is ", whole(value), "; the limit is ", whole(max_factors), ".")
  }
  as.integer(value)
}

#' The least resolution, which is III unless it is given
#' @param value (any)
#' @noRd
check_resolution <- function(value) {
  if (is.null(value)) {
    return(3L)
  }
  # In `max_runs` runs a generator's word has at most 21 factors, so all values from 22 on ask for
  # a full factorial.
  as.integer(min(if (identical(value, Inf)) Inf else check_count(value, "resolution", 3), 22))
}

#' A seed that fits into an integer, or `NULL`
#' @param value (any)
#' @noRd
check_seed <- function(value) {
  if (is.null(value)) {
    return(NULL)
  }
  if (!is_whole(value) || abs(value) > .Machine$integer.max) {
    refuse_argument("seed", value, "NULL or one whole number within R's integer range")
  }
  as.integer(value)
}

#' The exponent of a number of runs, blocks or whole plots
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @param nlevels (`integer(1)`) The base.
#' @param least (`numeric(1)`)
#' @param why (`character(1)`) Why it must be a power, for the message.
#' @noRd
check_power <- function(value, name, nlevels, least = nlevels, why = "in a regular fraction") {
  exponent <- log(check_count(value, name, least), nlevels)
  if (nlevels^round(exponent) != value) {
    refuse_argument(
      name, value, "a power of ", nlevels, " for factors at ", nlevels, " levels, such as ",
      whole(nlevels^floor(exponent)), " or ", whole(nlevels^ceiling(exponent)), ", ", why
    )
  }
  if (value > max_runs) check_size(value, name, least)
  as.integer(round(exponent))
}

#' A number of runs or blocks within the limit
#' @param value (any)
#' @param name (`character(1)`) The argument, for messages.
#' @param least (`numeric(1)`)
#' @noRd
check_size <- function(value, name, least = 2) {
  if (check_count(value, name, least) > max_runs) {
    refuse("limit", "`", name, "` is ", whole(value), "; the limit is ", whole(max_runs), " runs.")
  }
  as.vector(value)
}

#' Refuse a run table that is too large, before any of it is made
#' @param nruns,nfactors (`numeric(1)`)
#' @noRd
check_table_size <- function(nruns, nfactors) {
  if (nruns > 4 * max_runs || nruns * nfactors > max_cells) {
    refuse(
      "limit", "The run table would have ", counted(nruns, "row"), " of ",
      counted(nfactors, "factor"), "; the limits are ", whole(4 * max_runs), " rows and ",
      whole(max_cells), " cells. Ask for fewer runs, replications or factors."
    )
  }
}

#' The first of two values that is not `NULL`
#' @param value,fallback (any)
#' @noRd
`%or%` <- function(value, fallback) if (is.null(value)) fallback else value

#' Refuse arguments that ended up in the dots
#' @param ... (any) They are not evaluated.
#' @param known (`character`) The function's arguments, to suggest one.
#' @noRd
check_unused <- function(..., known) {
  if (...length() > 0) refuse_unknown((...names() %or% "")[1], known)
}

# An unknown argument within this edit distance of a known one is taken for a misspelling of it.
max_typo_edits <- 2

#' Refuse an argument that does not exist, and suggest the one that was meant
#' @param name (`character(1)`) The argument; empty if it had no name.
#' @param known (`character`) The function's arguments, to suggest one.
#' @noRd
refuse_unknown <- function(name, known) {
  if (is.na(name) || !nzchar(name)) {
    refuse("input", "There are too many arguments without a name. Name them.")
  }
  known <- setdiff(known, "...")
  distances <- utils::adist(name, known, ignore.case = TRUE)
  refuse(
    "input", "`", name, "` is not an argument of this function. ",
    if (min(distances) <= max_typo_edits) {
      paste0("Did you mean `", known[which.min(distances)], "`?")
    } else {
      paste0("It takes ", in_words(paste0("`", known, "`"), most = 40), ".")
    }
  )
}

#' Say how to install a suggested package that is missing
#' @param package (`character(1)`) A suggested package.
#' @param what (`character(1)`) What needs it.
#' @noRd
require_package <- function(package, what = "This") {
  if (!requireNamespace(package, quietly = TRUE)) {
    refuse(
      "input", what, " needs the package ", package, ": install.packages(\"", package, "\")."
    )
  }
}
