# FrF2's `select.catlg`: a search among the fractions that the user lists.

#' The part of FrF2's catalogue that `select.catlg` is, or `NULL` if it restricts nothing
#' @param value (any) The argument. It may name an object of FrF2 that is not there.
#' @param code (`language`) As it was written. A bare name is a whole catalogue, and not needed.
#' @noRd
restricting_catalogue <- function(value, code) {
  value <- tryCatch(value, error = function(error) {
    if (!is.name(code)) {
      refuse(
        "input", "`select.catlg` cannot be evaluated: ", conditionMessage(error),
        ". Write FrF2::catlg[...], or give a label as `design`."
      )
    }
  })
  if (is.null(value) || (isNamespaceLoaded("FrF2") && identical(value, FrF2::catlg))) {
    return(NULL)
  }
  is_entry <- function(entry) {
    is.list(entry) && is_number(entry$nruns) && is_number(entry$nfac) && all_whole(entry$gen)
  }
  if (!is.list(value) || length(value) == 0 || !all(vapply(unclass(value), is_entry, NA))) {
    refuse_argument("select.catlg", value, "a part of FrF2's catalogue, such as catlg[\"9-4.2\"]")
  }
  unclass(value)
}

#' The fraction that an entry of FrF2's catalogue describes
#' @param entry (`list`)
#' @noRd
entry_fraction <- function(entry) {
  nbasic <- check_power(entry$nruns, "select.catlg$nruns", 2L)
  read_generators(entry$gen, default_names(nbasic + length(entry$gen)), 2L)
}

#' The fractions in `select.catlg` that have the request's size, by number of runs
#' @param request (`list`) So far.
#' @inheritParams read_request
#' @noRd
listed_fractions <- function(request, args) {
  if (is.null(args$select.catlg)) {
    return(NULL)
  }
  if (!is.null(request$given)) {
    if (!is.character(args$design)) note("`select.catlg` is ignored, since the fraction is given.")
    return(NULL)
  }
  nruns <- vapply(args$select.catlg, function(entry) as.numeric(entry$nruns), 0)
  nfactors <- vapply(args$select.catlg, function(entry) log2(entry$nruns) + length(entry$gen), 0)
  least <- 2^(request$block_dimension %or% (request$block_words + 1))
  suitable <- request$nlevels == 2 & nfactors == request$nfactors & nruns >= least &
    (if (is.null(request$nbasic)) TRUE else nruns == 2^request$nbasic)
  if (!any(suitable)) {
    refuse(
      "input", "`select.catlg` has no fraction of ", counted(request$nfactors, "factor"), " at ",
      request$nlevels, " levels", if (!is.null(request$nbasic)) paste(" in", args$nruns, "runs"),
      if (least > 2) " that could hold the blocks", ". Leave it out to search all fractions."
    )
  }
  lapply(unname(args$select.catlg[suitable][order(nruns[suitable])]), entry_fraction)
}

#' The best answer among the listed fractions of the fewest runs that have one
#' @inheritParams answer_in_fewest_runs
#' @noRd
answer_among_listed <- function(request, deadline) {
  answers <- list()
  found <- list()
  for (fraction in request$listed) {
    if (length(found) > 0 && fraction$nbasic > found[[1]]$request$nbasic) break
    own <- sized(replace(request, "given", list(fraction)), fraction$nbasic)
    answer <- answers[[length(answers) + 1]] <- answer_at_size(own, deadline)
    if (answer$verdict == "found") found[[length(found) + 1]] <- answer
    if (answer$out_of_time) break
  }
  verdicts <- vapply(answers, `[[`, "", "verdict")
  if (length(found) == 0) {
    return(answers[[order(match(verdicts, c("undecided", "blocking")))[1]]])
  }
  merits <- lapply(found, function(own) {
    fraction <- own$fraction
    if (length(request$whole_plot) > 0) fraction$block_words <- integer()
    c(cpp_resolution(fraction) < 4, design_merit(fraction, request$criterion))
  })
  best <- found[[do.call(order, asplit(do.call(cbind, merits), 1))[1]]]
  best$proven <- !any(verdicts == "undecided") && all(vapply(found, `[[`, NA, "proven"))
  best$clear_bound <- max(vapply(found, `[[`, 0L, "clear_bound"))
  best$out_of_time <- answer$out_of_time
  best$places <- NULL
  best
}
