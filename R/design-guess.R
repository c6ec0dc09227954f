# Telling factors from responses, by the rules on ?as_fracdesign: whether a column keeps to levels,
# whether it is crossed as evenly as the factors are, and on which side of the response it stands.

# Judging each column against all others would take too long in a wider table.
most_judged_columns <- 40

#' The factors among some columns
#' @param frame (`data.frame`)
#' @param open (`character`) The columns without another role.
#' @param given (`list`) As for `find_roles()`.
#' @param blocks (`character`)
#' @return The `factors`, and the `doubts`: columns that the rules do not settle.
#' @noRd
guess_factors <- function(frame, open, given, blocks) {
  stepped <- open[!vapply(unclass(frame)[open], looks_like_response, NA)]
  # Without results a table is a plan, which may be as uneven as it likes.
  is_plan <- length(stepped) == length(open) && !isTRUE(given$has_results)
  if (is_plan || length(stepped) > most_judged_columns) {
    return(list(factors = stepped))
  }
  # Of very many results, such as a spectrum, only the first could be mistaken for factors.
  open <- open[open %in% stepped | cumsum(!open %in% stepped) <= most_judged_columns]
  columns <- lapply(Filter(is_complete, unclass(frame)[open]), read_settings)
  seen <- survey_columns(columns, names(frame), open, stepped, given)
  groups <- if (length(blocks) > 0) list(list(codes = group_numbers(unclass(frame)[blocks])))
  verdicts <- judge_columns(columns, seen, groups)
  # A factor with an empty cell is refused later, by name.
  gaps <- setdiff(intersect(stepped, seen$early), c(names(columns), seen$after_result))
  factors <- intersect(open, c(names(which(verdicts != "response")), gaps))
  rest <- setdiff(intersect(names(columns), seen$ahead), factors)
  free <- may_be_free(columns[rest], columns[names(which(verdicts == "factor"))], seen)
  list(factors = factors, doubts = intersect(open, c(names(which(verdicts == "doubt")), free)))
}

#' What the values and the places of the columns show
#' @param columns (`list`) From `read_settings()`, by name: the complete ones of `open`.
#' @param names (`character`) All columns, in their order.
#' @param open,stepped (`character`) Those without a role, and of them those that keep to levels.
#' @param given (`list`) As for `find_roles()`.
#' @return The names of those that are `sure` to be factors; that have `exact` levels or only
#'   `measured` ones; that stand `ahead` of the response, or `after_result` of any kind; and that
#'   are `early`, which is all if the results come first. Also each one's `place`.
#' @noRd
survey_columns <- function(columns, names, open, stepped, given) {
  place <- stats::setNames(seq_along(names), names)
  unnamed <- open[!has_role(open, "responses")]
  surface <- surface_factors(columns[names(columns) %in% unnamed])
  if (all(surface %in% stepped)) surface <- NULL
  sure <- union(given$mixture %or% planned_shares(columns, stepped), surface)
  exact <- names(Filter(has_exact_levels, columns[names(columns) %in% stepped]))
  varied <- setdiff(open, c(exact, sure, setdiff(stepped, names(columns))))
  measured <- Filter(function(own) gathers_at_levels(columns[[own]]), varied)
  results <- intersect(given$response %or% setdiff(varied, measured), names)
  response <- if (length(results) > 0) max(place[results]) else Inf
  settings <- c(stepped[!has_role(stepped, "positions")], sure, measured)
  first <- min(place[if (length(settings) > 0) settings else stepped], Inf)
  ahead <- unnamed[place[unnamed] < response]
  list(
    sure = sure, exact = setdiff(exact, sure), measured = measured, ahead = ahead,
    early = if (response < first) unnamed else ahead, place = place, response = response,
    after_result = open[place[open] > min(place[varied][place[varied] > first], Inf)]
  )
}

#' Are repeated values levels beyond doubt? Many numbers of very unequal frequency may be counts.
#' @param column (`list`) From `read_settings()`.
#' @noRd
has_exact_levels <- function(column) {
  counts <- tabulate(column$codes)
  column$type != "numeric" || length(counts) <= most_exact_levels || max(counts) <= 2 * min(counts)
}

#' Could varied values be levels after all: as measured, or with some runs lost or botched?
#' @param column (`list` or `NULL`) From `read_settings()`.
#' @noRd
gathers_at_levels <- function(column) {
  !is.null(column) && (
    sum(tabulate(column$codes) == 1) <= most_strays(length(column$codes)) ||
      length(planned_levels(column$scores %or% 0)) %in% 2:most_exact_levels
  )
}

#' `"factor"`, `"response"` or `"doubt"` for each column that keeps to levels
#' @param columns (`list`) From `read_settings()`, by name.
#' @param seen (`list`) From `survey_columns()`.
#' @param blocks (`list` or `NULL`) Of one column's `codes`.
#' @noRd
judge_columns <- function(columns, seen, blocks) {
  early <- intersect(seen$exact, seen$early)
  words <- Filter(function(own) columns[[own]]$type != "numeric", seen$exact)
  # The rows and columns of a field are judged by the treatments, never the other way round.
  positions <- if (length(early) > 2) early[has_role(early, "positions")]
  treatments <- setdiff(early, positions)
  holds <- function(own) holds_any(columns[[own]], columns[treatments])
  plots <- Filter(holds, union(early, words))
  factors <- seen$sure %or% evenest_columns(columns[setdiff(treatments, plots)])
  measured <- if (any(seen$measured %in% seen$early)) seen$measured
  verdicts <- character()
  verdicts[plots] <- "doubt"
  verdicts[factors] <- "factor"
  for (name in setdiff(c(treatments, measured, positions, seen$exact), names(verdicts))) {
    known <- c(columns[names(which(verdicts == "factor"))], if (name %in% positions) blocks)
    verdicts[[name]] <- if (length(known) == 0 && name %in% seen$early) {
      "factor"
    } else if (name %in% measured) {
      judge_measured(columns[[name]], known, any(names(known) %in% measured), name %in% seen$early)
    } else if (name %in% early) {
      judge_early(columns[[name]], known, name %in% seen$after_result, !is.null(seen$sure))
    } else {
      judge_late(columns[[name]], known)
    }
  }
  verdicts
}

#' The verdict on a column before the response
#' @param column (`list`) From `read_settings()`.
#' @param factors (`list`) The same for the factors so far.
#' @param after_result (`logical(1)`) Does it stand after another response?
#' @param free (`logical(1)`) Were the factors set freely? Then their unevenness excuses nothing.
#' @noRd
judge_early <- function(column, factors, after_result, free) {
  crossed <- function(own) unevenness(list(own["codes"], column["codes"])) == 0
  if (if (free) all(vapply(factors, crossed, NA)) else fits_evenly(column, factors)) {
    return("factor")
  }
  if (after_result && length(factors) > 1 && unevenness(factors) < 1) "response" else "doubt"
}

#' The verdict on a column after the response, which gets no allowance for botched runs
#' @param column (`list`) From `read_settings()`.
#' @param factors (`list`) The same for the factors so far.
#' @noRd
judge_late <- function(column, factors) {
  before <- unevenness(factors)
  after <- unevenness(c(factors, list(column["codes"])))
  if (length(factors) == 0 || after <= min(before, 1) || (before > 0 && after < 1)) {
    return("factor")
  }
  # Words are seldom results, and results are seldom equally frequent.
  counts <- tabulate(column$codes)
  even <- after < 1 || (length(counts) > 2 && diff(range(counts)) <= 1)
  # One factor with unequal counts excuses too little to put a rating in doubt.
  rating <- all(column$levels %in% 0:10) && length(factors) == 1
  unsure <- (column$type != "numeric" && even) || (after <= 2 * before && !rating)
  if (unsure) "doubt" else "response"
}

#' The verdict on a column whose values only gather at levels
#' @param column (`list`) From `read_settings()`.
#' @param factors (`list`) The same for the factors so far.
#' @param others (`logical(1)`) Are some of those like it?
#' @param early (`logical(1)`) Does it stand before the response?
#' @noRd
judge_measured <- function(column, factors, others, early) {
  if (unevenness(c(factors, list(column))) > 1 || !fits_evenly(column, factors)) {
    # Doses may differ from site to site, but results hardly ever all come three times or more.
    return(if (early && min(tabulate(column$codes)) > 2) "doubt" else "response")
  }
  # A result that follows one interaction looks just like a generated factor as measured.
  if (others || anyDuplicated(group_numbers(lapply(factors, `[[`, "codes")))) "factor" else "doubt"
}

#' The varied columns before the response that may be factors, set freely or measured loosely
#' @param columns,factors (`list`) From `read_settings()`, by name.
#' @param seen (`list`) From `survey_columns()`.
#' @noRd
may_be_free <- function(columns, factors, seen) {
  last <- max(seen$place[names(factors)], 0)
  suspect <- vapply(names(columns), function(name) {
    own <- columns[[name]]
    (seen$place[[name]] < last && last < seen$response) ||
      (mostly_repeats(own) && (!is.null(seen$sure) || joins_surface(own, factors))) ||
      (!is.null(own$scores) && any(vapply(2:3, has_even_groups, NA, own$scores, factors)))
  }, NA)
  names(columns)[cumsum(suspect) > 0]
}
