# What a sheet remembers of its design, and whether what was read is such a thing.

#' All that a sheet must remember
#' @param design (`fracdesign`)
#' @param responses (`character`) The columns that must hold numbers.
#' @return The `plan`, its `columns` as values and codes, the `responses`, its own `headers`,
#'   the further columns that hold `texts`, and the numbers that were `written` in the others.
#' @noRd
sheet_contents <- function(design, responses) {
  plan <- current_plan(design)
  columns <- lapply(unclass(design)[design_columns(plan)], column_codes)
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
  if (is.null(plan$block_name) || isTRUE(plan$declared) || !isTRUE(plan$nreplicates > 1)) {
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
  all(
    identical(names(contents$headers), c("run", "plot", "code")),
    identical(names(contents$columns), design_columns(contents$plan)),
    is_text(c(contents$headers, names(contents$columns), contents$responses)),
    is_text(c(contents$responses, contents$texts, character())),
    is.null(contents$marks) || (is_text(contents$marks) && contents$marks[2] %in% c(".", ",")),
    vapply(contents$columns, is_sound_column, NA, nruns),
    vapply(contents$written, function(own) is.double(own) && length(own) == nruns, NA)
  ) && is_sound_plan(contents_design(contents))
}

#' Is a value text without gaps or doubles?
#' @param value (any)
#' @noRd
is_text <- function(value) is.character(value) && !anyNA(value) && !anyDuplicated(value)

#' Is a column one that `column_codes()` could have made?
#' @param column (any)
#' @param nruns (`integer(1)`)
#' @noRd
is_sound_column <- function(column, nruns) {
  (is_text(column$values) || (is.numeric(column$values) && all(is.finite(column$values)))) &&
    is.integer(column$codes) && length(column$codes) == nruns &&
    all(column$codes %in% seq_along(column$values))
}

#' Does a design have a plan whose sizes and positions are those of its table?
#' @param design (`data.frame`)
#' @inherit are_sound_contents return
#' @noRd
is_sound_plan <- function(design) {
  plan <- current_plan(design)
  factors <- seq_along(plan$factors)
  positions <- c(
    plan$required, plan$hard, plan$free, plan$whole_plots$factors,
    unlist(lapply(plan$strata, `[[`, "holds"))
  )
  strata <- lapply(plan$strata, `[[`, "columns")
  fraction <- plan$fraction
  runs <- fraction$nlevels^fraction$nbasic
  vectors <- c(fraction$columns, fraction$block_words, plan$whole_plots$words)
  all(
    lengths(strata) > 0, unlist(strata) %in% seq_along(plan$strata_names),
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
    ),
    is_sound_surface(design, plan), is.null(plan$planned) || are_sound_deviations(design, plan)
  )
}

#' Does what a plan says was planned fit its table?
#' @param design (`data.frame`)
#' @inherit are_sound_contents return
#' @noRd
are_sound_deviations <- function(design, plan) {
  planned <- plan$planned
  nruns <- nrow(design)
  sound_settings <- function(own, recorded) {
    is.null(own) || is_sound_column(own, nruns) && if (is.factor(recorded)) {
      identical(own$values, levels(recorded))
    } else {
      length(level_numbers(own$values)) > 1
    }
  }
  all(
    is.null(plan$fraction), is.null(plan$array), is_text(planned$kind), length(planned$kind) == 1,
    is.character(planned$label %or% ""), length(planned$label) <= 1,
    is.numeric(planned$resolution), length(planned$resolution) == 1,
    planned$resolution %in% c(seq_len(length(plan$factors) + 1), Inf, NA),
    is.integer(planned$held), planned$held %in% seq_along(plan$factors),
    lengths(planned[c("settings", "nlevels")]) == length(plan$factors),
    is.integer(planned$nlevels), planned$nlevels <= lengths(plan$levels),
    is.integer(planned$roles), length(planned$roles) == nruns, planned$roles %in% run_roles,
    length(planned$replicates) %in% c(0, nruns), planned$replicates %in% c(seq_len(nruns), NA),
    mapply(sound_settings, planned$settings, unclass(design)[plan$factors])
  )
}
