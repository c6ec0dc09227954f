# The design and the response that an analysis was called with.

#' Check the first two arguments of an analysis
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param response (`character(1)` or `numeric`)
#' @param code (`language`) The response as it was written.
#' @param caller (`environment`)
#' @return A list: the `design`, its `plan`, the response's values `y` and its `name`.
#' @noRd
read_results <- function(design, response, code, caller) {
  if (missing(response)) {
    response <- NULL
  } else if (is_bare_column(code, design, caller)) {
    response <- as.character(code)
  }
  said <- NULL
  plan <- current_plan(design)
  if (is.null(plan) || isTRUE(plan$imported)) {
    read <- analysed_table(design, plan, response)
    design <- read$design
    plan <- current_plan(design)
    check_doubts(design, plan, read$column)
    said <- read$assumed
  }
  name <- response_name(design, plan, response)
  note_sentences(c(
    said, describe_scaled_blends(design, plan), describe_randomisation(design, plan, name),
    describe_resets(design, plan)
  ))
  y <- read_response(if (is.null(name)) response else design[[name]], nrow(design))
  if (isTRUE(plan$imported) && is.null(plan$plot_name %or% plan$strata)) {
    note_sentences(describe_hidden_whole_plots(design, plan, y))
  }
  list(design = design, plan = plan, y = y, name = name %or% "response")
}

#' Is a response a column's name without quotes, which means nothing else to the caller?
#' @param code (`language`) The response as it was written.
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param caller (`environment`)
#' @noRd
is_bare_column <- function(code, design, caller) {
  is.name(code) && as.character(code) %in% names(design) && !exists(as.character(code), caller)
}

#' A table as a `design` in which the response's `column` is no factor, and what was `assumed`
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param plan (`list` or `NULL`) If it has been through [as_fracdesign()].
#' @param response (`character(1)` or `numeric`)
#' @noRd
analysed_table <- function(design, plan, response) {
  column <- response_column(design, response)
  # A rating that was taken for a factor is a response after all.
  if (is.character(response) && any(column %in% plan$factors) && length(plan$factors) > 1) {
    design <- as_design(design, "design", list(factors = setdiff(plan$factors, column)))
    attr(design, "fracdesign")$doubts <- setdiff(plan$doubts, column)
  }
  assumed <- NULL
  given <- list(response = column, has_results = !is.null(response))
  design <- as_design(design, "design", given, function(sentences) assumed <<- sentences)
  list(design = design, assumed = assumed, column = column)
}

#' The column that a response names, or whose varied values it has on some scale; else `NULL`
#' @param design (any)
#' @param response (any)
#' @noRd
response_column <- function(design, response) {
  if (is.character(response) && length(response) == 1) {
    return(response)
  }
  is_source <- function(column) {
    is.numeric(column) && looks_like_response(column) && rise_together(column, response)
  }
  if (is.data.frame(design) && is.numeric(response)) {
    Find(function(name) is_source(design[[name]]), names(design), right = TRUE)
  }
}

#' The response's column, or `NULL` if its values were given
#' @param design (`fracdesign`, `data.frame` or `matrix`)
#' @param response (`character(1)` or `numeric`)
#' @noRd
response_name <- function(design, plan, response) {
  others <- setdiff(names(design), design_columns(plan))
  if (is.null(response)) {
    numbers <- Filter(function(name) is.numeric(design[[name]]), others)
    if (length(numbers) > 1) {
      numbers <- Filter(function(name) !is_bookkeeping(design[[name]], name), numbers)
    }
    if (length(numbers) == 1) {
      return(numbers)
    }
  }
  named <- is.character(response) && length(response) == 1
  if (is.null(response) || (named && !response %in% others)) {
    refuse_argument(
      "response", response, "a value for each run, or the name of a response column",
      if (length(others) > 0) paste0(": ", in_words(others, "or"))
    )
  }
  if (named) response
}

#' The response as numbers
#' @param y (any)
#' @param nruns (`integer(1)`)
#' @noRd
read_response <- function(y, nruns) {
  if ((is.character(y) || is.factor(y)) && length(y) == nruns) y <- response_numbers(y)
  if (is.atomic(y) && length(y) == nruns && all(is.na(y))) {
    refuse("input", "`response` is empty in every run. Fill in the results first.")
  }
  if (!is.numeric(y) || length(y) != nruns || any(is.infinite(y))) {
    refuse_argument("response", y, "one finite number for each of the ", counted(nruns, "run"))
  }
  as.double(y)
}

#' Text as numbers, where it can be read in only one way. Minitab and JMP mark gaps with * and dots.
#' @param text (`character` or `factor`)
#' @noRd
response_numbers <- function(text) {
  text <- trim_cells(as.character(text))
  filled <- which(!text %in% c(NA, "", "NA", "*", ".", "\u2022"))
  numbers <- if (length(filled) > 0) level_numbers(text[filled]) else numeric()
  if (is.null(numbers) || any(attr(numbers, "ambiguous"))) {
    odd <- attr(numbers, "ambiguous") %or% !grepl(quantity_pattern, text[filled], perl = TRUE)
    run <- filled[which.max(odd)]
    refuse(
      "input", "`response` is text, and ", quoted(text[run]), " in run ", run,
      " is not plainly a number. Turn the column into numbers, with NA for a failed run."
    )
  }
  replace(rep(NA_real_, length(text)), filled, numbers)
}
