# The fractions that `generators`, `design` and FrF2's `select.catlg` fix or list.

#' The fraction that `design` names or is, or `NULL`
#' @param args (`environment`)
#' @param nlevels (`integer(1)`) As the other arguments imply them.
#' @noRd
given_fraction <- function(args, nlevels) {
  if (is.null(args$design)) {
    return(NULL)
  }
  if (length(args$generators) > 0) {
    refuse("input", "`generators` and `design` each fix the fraction. Give only one of them.")
  }
  if (is.character(args$design) && isTRUE(args$design %in% names(args$select.catlg))) {
    return(entry_fraction(args$select.catlg[[args$design]]))
  }
  if (!is.data.frame(args$design) && !is.matrix(args$design)) {
    return(labelled_fraction(args$design, nlevels))
  }
  design <- as_design(args$design, "design")
  plan <- current_plan(design)
  fraction <- require_fraction(design, "design")$fraction
  check_distinct_columns(fraction, plan$factors, "design")
  structure(fraction[names(fraction) != "block_words"], levels = named_levels(plan))
}

#' The runs of a fraction that is given, once `nruns` agrees with them
#' @param fraction (`list`) See `new_design()`.
#' @param nruns (`numeric(1)` or `NULL`)
#' @noRd
given_runs <- function(fraction, nruns) {
  own <- fraction$nlevels^fraction$nbasic
  if (isTRUE(own != nruns)) {
    refuse(
      "input", "`nruns` is ", whole(nruns), ", but the `generators` or `design` given put ",
      length(fraction$columns), " factors in ", counted(own, "run"), ". Make them agree."
    )
  }
  own
}

#' The argument `generators`, with a defining relation turned into generators
#' @param args (`environment`)
#' @param nlevels (`integer(1)`)
#' @noRd
stated_generators <- function(args, nlevels) {
  nfactors <- stated_nfactors(args$nfactors, args$factor.names)
  names <- read_names(args$factor.names, nfactors %or% length(factor_letters))
  if (!is_defining_relation(args$generators, names)) {
    return(args$generators)
  }
  words <- relation_words(args$generators, names, nlevels)
  used <- rowSums(words[-1, , drop = FALSE]) > 0
  count <- max(0, which(used))
  if (is.null(nfactors) && is.null(args$nruns) && count > sum(used)) {
    note(
      "`generators` names ", names[count], ", so there are taken to be ", count, " factors. ",
      "Say otherwise with `nfactors`."
    )
  }
  relation_generators(words, names, nlevels)
}

#' The fraction with a catalogue label
#' @param label (`character(1)`) The argument `design`.
#' @param nlevels (`integer(1)`)
#' @noRd
labelled_fraction <- function(label, nlevels) {
  pattern <- "^([0-9]{1,4})-([0-9]{1,4})\\.([0-9]{1,9})$"
  parts <- as.integer(regmatches(label, regexec(pattern, check_string(label, "design")))[[1]][-1])
  if (length(parts) == 0 || parts[1] <= parts[2]) {
    refuse_argument("design", label, "a catalogue label such as \"7-2.1\"")
  }
  nbasic <- check_power(nlevels^(parts[1] - parts[2]), "nruns", nlevels)
  fraction <- list(nlevels = nlevels, nbasic = nbasic)
  fraction$columns <- ranked_columns(fraction, parts[1], parts[3])
  fraction$offsets <- plain_offsets(fraction)
  fraction
}

#' The columns of the fraction of some rank; past the catalogues, rank 1 is searched for
#' @param space (`list`) With `nlevels` and `nbasic`.
#' @param nfactors,rank (`integer(1)`)
#' @noRd
ranked_columns <- function(space, nfactors, rank) {
  nlevels <- space$nlevels
  nruns <- nlevels^space$nbasic
  label <- fraction_label(nfactors, space$nbasic, rank)
  listed <- catalogue_extent(nlevels, space$nbasic, nfactors)$size
  selected <- selected_fractions(nlevels, space$nbasic, nfactors)
  if (rank %in% seq_len(listed)) {
    return(cpp_catalogue_fraction(catalogue_bytes(nlevels, space$nbasic), nfactors, rank)$columns)
  }
  if (rank %in% seq_len(selected$proven)) {
    return(selected$columns[, rank])
  }
  if (rank != 1) {
    refuse(
      "input", "`design` is ", quoted(label), ", but the catalogue ranks ",
      counted(max(listed, selected$proven), "fraction"), " of ", nfactors, " factors in ",
      counted(nruns, "run"), ". See fraction_catalogue(), or give `generators`."
    )
  }
  check_table_size(nruns, check_nfactors(nfactors))
  levels <- read_factors(NULL, rep(nlevels, nfactors))
  best <- solve_fraction(new_request(levels, nruns = nruns, deadline = now() + 60))
  if (!is_found(best)) refuse_request(best)
  if (is.na(best$rank) && is.na(catalogue_rank(best$fraction))) {
    note(label, " stands for the best fraction found; its rank is not proven.")
  }
  best$fraction$columns
}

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
#' @param args (`environment`)
#' @noRd
listed_fractions <- function(request, args) {
  if (!is.null(request$given$fraction)) {
    if (!is.character(args$design)) note("`select.catlg` is ignored, since the fraction is given.")
    return(NULL)
  }
  nruns <- vapply(args$select.catlg, function(entry) as.numeric(entry$nruns), 0)
  nfactors <- vapply(args$select.catlg, function(entry) log2(entry$nruns) + length(entry$gen), 0)
  least <- stratum_of(request)$size %or% (2 * stratum_of(request)$count)
  suitable <- request$nlevels[1] == 2 & nfactors == length(request$nlevels) & nruns >= least &
    nruns == (request$nruns %or% nruns)
  if (!any(suitable)) {
    refuse(
      "input", "`select.catlg` has no fraction of ", describe_factors(request),
      if (!is.null(request$nruns)) paste(" in", request$nruns, "runs"),
      if (least > 2) " that could hold the blocks", ". Leave it out to search all fractions."
    )
  }
  lapply(unname(args$select.catlg[suitable][order(nruns[suitable])]), entry_fraction)
}
