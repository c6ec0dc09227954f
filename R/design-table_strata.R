# The strata of a plain table, declared as in the Error() of aov().

#' The terms of the argument `strata`, each as the columns that together tell its groups apart
#' @param strata (any)
#' @param columns (`character`) Those of the table.
#' @noRd
read_table_strata <- function(strata, columns) {
  code <- strata_code(strata, "~ Block / (Variety * Dose)")
  crossed <- function(left, right) {
    unlist(lapply(right, function(own) lapply(left, union, own)), recursive = FALSE)
  }
  leaf <- function(code) {
    if (is.call(code) && deparse1(code[[1]]) %in% c("Error", "factor") && length(code) == 2) {
      return(strata_terms(code[[2]], leaf, operators))
    }
    if (!is.name(code) || !as.character(code) %in% columns) {
      refuse(
        "input", "`strata` has ", deparse1(code, nlines = 1),
        ", but for a table it must be made of ",
        "the columns ", in_words(columns), ", joined by /, *, + and : as in the Error() of aov()."
      )
    }
    list(as.character(code))
  }
  operators <- list(
    `+` = c, `:` = crossed, `*` = function(left, right) c(left, right, crossed(left, right)),
    `/` = function(left, right) c(left, crossed(list(unique(unlist(left))), right))
  )
  terms <- strata_terms(code, leaf, operators)
  terms <- terms[!duplicated(lapply(terms, sort))]
  terms[order(lengths(terms))]
}

#' The fields of `new_design()` for the strata of a table
#' @param table (`list`) From `read_plain_table()`, whose roles have the `strata`.
#' @noRd
table_strata <- function(table) {
  frame <- table$frame
  columns <- list()
  for (term in table$roles$strata) {
    column <- stratum_column(frame, term, paste(term, collapse = "."), table$factors)
    repeats <- function(own) {
      nlevels(own) == nlevels(column[[1]]) && is_constant_in(own, column[[1]])
    }
    new <- length(column) > 0 && nlevels(column[[1]]) < nrow(frame) &&
      !any(vapply(columns, repeats, NA))
    if (new) columns <- c(columns, column)
  }
  if (length(columns) > max_strata) refuse_many_strata()
  if (length(columns) == 0) {
    refuse(
      "input",
      "No term of `strata` puts the runs into groups of several. Name other columns, or none."
    )
  }
  # A setting that was missed in one run must not turn a whole plot into a block.
  meant <- lapply(table$settings, function(own) {
    levels <- if (own$type == "numeric") planned_levels(own$scores)
    if (length(levels) > 1) nearest_level(own$scores, levels) else own$codes
  })
  holds <- lapply(columns, function(group) unname(which(vapply(meant, is_constant_in, NA, group))))
  strata_fields(columns, unname(holds))
}

#' A design's own strata as the formula that would declare them
#' @noRd
strata_as_terms <- function(plan) {
  terms <- lapply(plan$strata, function(own) {
    joined(lapply(plan$strata_names[own$columns], as.name), ":")
  })
  stats::as.formula(call("~", joined(terms, "+")), baseenv())
}
