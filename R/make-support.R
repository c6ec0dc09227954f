# Can the runs that are allowed estimate the model? If not, the refusal comes before any search.

# So many allowed runs are looked at, which takes milliseconds and meets a rule's rare failures.
support_runs <- 10000

#' The surface with only those candidates that lie within its factors' levels
#' @param surface (`list`)
#' @noRd
with_candidates <- function(surface) {
  listed <- surface$region$candidates
  inside <- Reduce(`&`, Map(function(column, own) {
    ranged <- is.numeric(own) && length(own) == 2
    if (ranged) column >= own[1] & column <= own[2] else column %in% own
  }, listed, surface$levels))
  if (!any(inside)) {
    refuse("input", "No run of `allowed` lies within the factors' ranges. Make the two agree.")
  }
  if (!all(inside)) {
    note("Left out of `allowed`: ", counted(sum(!inside), "run"), " outside the factors' levels.")
  }
  if (!all(is.na(surface$region$step))) note("`step` is ignored, since `allowed` lists the runs.")
  parts <- surface$mixture$factors
  total <- surface$mixture$total
  off <- which(abs(Reduce(`+`, listed[parts]) - total) > share_rounding * length(parts) * total)
  if (length(off) > 0) {
    refuse(
      "input", "The parts of the `mixture` do not add up to ", total, " in ",
      counted(length(off), "run"), " of `allowed`. Leave those out."
    )
  }
  surface$region$step[] <- NA_real_
  surface$region$candidates <- lapply(listed, `[`, inside)
  surface
}

#' Refuse a region that is empty, has no answer somewhere, or cannot estimate the model
#' @param surface (`list`)
#' @noRd
check_support <- function(surface) {
  dials <- dial_settings(surface)
  for (f in seq_along(dials)) check_dials(surface, f, length(dials[[f]]))
  if (is.null(surface$region$rule %or% surface$region$candidates %or% surface$mixture)) {
    return(NULL)
  }
  found <- sample_runs(model_query(surface, dials), support_runs)
  if (!is.null(found$unknown)) {
    run <- vapply(dialled(rbind(found$unknown), dials), function(own) level_labels(own), "")
    run <- run[rule_factors(surface$region$rule)]
    refuse(
      "input", "`allowed` is NA at ", in_words(paste(names(run), "=", run)), ". Make it TRUE or ",
      "FALSE for every run: guard a division, root or logarithm with & or |, or narrow the ranges."
    )
  }
  count <- nrow(found$codes)
  if (count == 0) refuse_empty_region(surface, found)
  lost_among <- function(size) {
    rows <- unique(round(seq(1, count, length.out = min(size, count))))
    inseparable_terms(power_columns(surface, dialled(found$codes[rows, , drop = FALSE], dials)))
  }
  if (length(lost_among(4 * model_size(surface) + 100)) > 0) {
    lost <- lost_among(count)
    if (length(lost) > 0) refuse_unsupported(surface, lost, count)
  }
}

#' Refuse a factor with too few settings for its powers, or too many for the search
#' @param surface (`list`)
#' @param f,count (`integer(1)`) The factor, and its settings.
#' @noRd
check_dials <- function(surface, f, count) {
  name <- surface$factors[f]
  check_dial_count(count, name, remedy = "Round them in `allowed`.")
  # With its lower powers left out of the model, a power needs fewer settings.
  powers <- setdiff(surface$model[f, ], 0)
  needed <- max(2, length(powers) + 1)
  if (count < needed) {
    remedy <- if (!is.null(surface$region$candidates)) {
      "Add runs to `allowed`"
    } else if (is.na(surface$region$step[f])) {
      "List more in `factor.names`"
    } else {
      "Give a finer `step`"
    }
    instead <- c("leave the factor out", "give the two as words, for categories", "lower the power")
    refuse(
      "input", "`model` needs ", needed, " settings of ", name,
      if (needed > 2) paste0(", for ", name, "^", max(powers)), ", but it has ", count, ". ",
      remedy, ", or ", instead[min(count, 3)], "."
    )
  }
}

#' Refuse a region in which no run was found
#' @param surface (`list`)
#' @param found (`list`) From `sample_runs()`.
#' @noRd
refuse_empty_region <- function(surface, found) {
  tied <- match(rule_factors(surface$region$rule), surface$factors)
  ranges <- vapply(surface$levels[tied], function(own) {
    if (is.numeric(own)) paste("from", min(own), "to", max(own)) else in_words(quoted(own), "or")
  }, "")
  refuse(
    "input", "`allowed` is FALSE for ",
    if (found$exhaustive) "every run" else paste("all", whole(found$tried), "runs that were tried"),
    ", with ", in_words(paste(surface$factors[tied], ranges)), ". It is in real units, and TRUE ",
    "for the runs that can be made. If those are few, narrow the ranges to them, give a finer ",
    "`step`, or list them in a data frame."
  )
}

#' Refuse a model that no runs of its region were found to estimate
#' @param surface (`list`)
#' @param lost (`integer`) The terms.
#' @param count (`integer(1)`) The allowed runs that were found.
#' @noRd
refuse_unsupported <- function(surface, lost, count) {
  ruled <- !is.null(surface$region$rule %or% surface$region$candidates)
  limits <- c(if (ruled) "`allowed`", if (!is.null(surface$mixture)) "the `mixture`")
  labels <- in_words(power_labels(surface$model, surface$factors)[lost], most = 6)
  refuse(
    "input", "Within ", in_words(limits), ", ", if (count < model_size(surface)) {
      paste0(
        "only ", counted(count, "different run"), " can be found, but `model` has ",
        counted(model_size(surface), "parameter"), ". Name fewer terms"
      )
    } else {
      paste0("the runs cannot tell ", labels, " from the other terms. Leave that out of `model`")
    },
    ", or widen the region", if (is.null(surface$region$candidates)) " or give a finer `step`", ".",
    if (is.null(surface$mixture) && any(surface$region$rule$steps == "==") &&
          !any(surface$region$rule$steps == "category")) {
      " If factors add up to a total, name them in `mixture`."
    }
  )
}
