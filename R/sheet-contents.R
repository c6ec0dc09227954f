# What a sheet remembers of its design, and whether what was read is such a thing.

#' All that a sheet must remember
#' @param design (`fracdesign`)
#' @param responses (`character`) The columns that must hold numbers.
#' @return The `plan`, its `columns` as values and codes, the `responses`, its own `headers`,
#'   the further columns that hold `texts`, and the numbers that were `written` in the others.
#' @noRd
sheet_contents <- function(design, responses) {
  plan <- current_plan(design)
  columns <- lapply(unclass(design)[design_columns(plan)], function(column) {
    values <- if (is.factor(column)) levels(column) else sort(unique(column))
    list(values = values, codes = level_codes(column, values))
  })
  headers <- vapply(
    c(run = "Run", plot = "Whole plot", code = "Plan code"), unused_name, "",
    c(names(design), responses)
  )
  others <- unclass(design)[setdiff(names(design), design_columns(plan))]
  filled <- Filter(function(column) !all(is.na(column)), others)
  list(
    plan = plan, columns = columns, responses = responses, headers = headers,
    texts = setdiff(names(filled), c(responses, names(Filter(is.numeric, filled)))),
    written = lapply(Filter(is.numeric, filled), as.double)
  )
}

#' The header of the column that numbers the replicates of a blocked design; else `character()`
#'
#' The column is for the bench alone, since the plan knows each block's replicate.
#' @param contents (`list`) From `sheet_contents()`.
#' @noRd
replicate_header <- function(contents) {
  plan <- contents$plan
  if (is.null(plan$block_name) || !isTRUE(plan$nreplicates > 1)) {
    return(character())
  }
  unused_name("Replicate", c(names(contents$columns), contents$responses, contents$texts))
}

#' The design that a sheet was written from, without responses
#' @param contents (`list`) From `sheet_contents()`.
#' @noRd
contents_design <- function(contents) {
  columns <- Map(function(column, name) {
    if (is.numeric(column$values)) {
      return(column$values[column$codes])
    }
    plain <- structure(integer(), levels = column$values, class = "factor")
    coded_factor(
      column$codes, if (name %in% contents$plan$factors) factor_template(column$values) else plain
    )
  }, contents$columns, names(contents$columns))
  restore_design(list2DF(columns), contents$plan)
}

#' Are these the contents of a sheet, with a plan that describes its runs?
#' @param contents (any)
#' @param nruns (`integer(1)`) As the sheet's codes say.
#' @return `TRUE`; else `FALSE` or an error.
#' @noRd
are_sound_contents <- function(contents, nruns) {
  is_text <- function(value) is.character(value) && !anyNA(value) && !anyDuplicated(value)
  sound_column <- function(column) {
    (is_text(column$values) || all(is.finite(column$values))) && is.integer(column$codes) &&
      length(column$codes) == nruns && all(column$codes %in% seq_along(column$values))
  }
  all(
    identical(names(contents$headers), c("run", "plot", "code")),
    identical(names(contents$columns), design_columns(contents$plan)),
    is_text(c(contents$headers, names(contents$columns), contents$responses)),
    is_text(c(contents$responses, contents$texts, character())),
    is.null(contents$marks) || (is_text(contents$marks) && contents$marks[2] %in% c(".", ",")),
    vapply(contents$columns, sound_column, NA),
    vapply(contents$written, function(own) is.double(own) && length(own) == nruns, NA)
  ) && is_sound_plan(contents_design(contents))
}

#' Does a design have a plan whose sizes and positions are those of its table?
#' @param design (`data.frame`)
#' @inherit are_sound_contents return
#' @noRd
is_sound_plan <- function(design) {
  plan <- current_plan(design)
  factors <- seq_along(plan$factors)
  positions <- c(plan$required, plan$hard, plan$free, plan$whole_plots$factors)
  fraction <- plan$fraction
  runs <- fraction$nlevels^fraction$nbasic
  vectors <- c(fraction$columns, fraction$block_words, plan$whole_plots$words)
  all(
    length(factors) > 0, is.character(plan$kind), length(plan$kind) == 1,
    lengths(plan[c("levels", "types")]) == length(factors),
    vapply(plan$levels, function(own) is.atomic(own) && length(own) > 1 && !anyNA(own), NA),
    plan$types %in% c("numeric", "ordered", "nominal"), positions %in% factors,
    factor_types(plan$levels[plan$types == "numeric"]) == "numeric",
    c(plan$ncenter, plan$repeats - 1, plan$nreplicates) %in% 0:nrow(design),
    is.null(fraction) || all(
      fraction$nlevels %in% 2:3, length(runs) == 1, runs <= nrow(design), vectors >= 0,
      vectors < runs, lengths(fraction[c("columns", "offsets")]) == length(factors),
      !anyNA(basic_factors(fraction))
    )
  )
}
