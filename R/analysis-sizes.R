# The table of sizes to look at before choosing one.

# A larger array gets no full search for its row, which would take longer than all other rows.
most_searched_runs <- 256

#' The sizes worth considering
#'
#' Lists the numbers of runs in which your factors can be studied, and what each buys: whether the
#' design is orthogonal, how efficient it is, and the chance that it detects a main effect.
#' `plot()` shows that chance against the runs.
#'
#' The table has the fewest runs that estimate the model, the sizes that have an orthogonal design,
#' and in the gaps between those the sizes that suit the levels best. With `block.size` it has whole
#' blocks. Long lists are thinned out.
#'
#' To get a row's design, give its `nruns`, `blocks` and `orthogonal` to [block_design()]. An
#' orthogonal row has that design's figures. The others come from a quick look: the full search is
#' at least as efficient, seldom by more than two points, and its power may differ a little either
#' way. It may also find an orthogonal design that the look has missed.
#'
#' @inheritParams block_design
#' @param block.size (`integer(1)` or `NULL`) The runs in a block.
#' @param max.runs (`integer(1)` or `NULL`) The most runs that you could afford. By default, the
#'   table goes to about four times the fewest, and on to the first orthogonal design.
#' @param max.time (`numeric(1)`) Seconds after which no further size is worked out.
#' @return A data frame with a row for each size:
#'   * `nruns` and `blocks`.
#'   * `orthogonal`: is there an orthogonal design, with the interactions in `estimable` clear?
#'   * `resolution` and `clear_2fis`, the number of clear two-factor interactions, if so. For an
#'     array of over 256 runs that is not regular, they are a lower bound and `NA`.
#'   * `efficiency`: the D-efficiency for the main effects and `estimable`. It can be 1 where
#'     `orthogonal` is `FALSE`, if other interactions are aliased with that model.
#'   * `error_df`: the degrees of freedom left for error.
#'   * `power`: that of the weakest main effect, as from [design_power()]: for a gap of two standard
#'     deviations between its highest and lowest mean, in a test at 5%, if you fit only the main
#'     effects and `estimable`. `NA` without `error_df`.
#' @seealso `vignette("choosing-a-size")`.
#' @examples
#' sizes <- design_sizes(nlevels = c(2, 2, 3, 3, 4), block.size = 6)
#' sizes
#' plot(sizes)
#'
#' design_sizes(7, estimable = c("AB", "AC"))
#' @export
design_sizes <- function(nfactors = NULL, factor.names = NULL, nlevels = 2, block.size = NULL,
                         estimable = NULL, max.runs = NULL, max.time = 60) {
  if (missing(nlevels)) nlevels <- NULL
  if (length(block.size) > 1) check_size(block.size, "block.size")
  request <- request_of(
    nfactors = nfactors, factor.names = factor.names, nlevels = nlevels, block.size = block.size,
    estimable = estimable, max.time = max.time
  )
  least <- fewest_even_runs(request)
  most <- if (is.null(max.runs)) usual_most_runs(request) else check_size(max.runs, "max.runs")
  check_searchable(least, count_parameters(request))
  if (most < least) refuse_small_budget(most, least)
  arrays <- in_time(request, orthogonal_sizes(request, most, is.null(max.runs)), orthogonal_row)
  gaps <- gap_sizes(request, min(most, max_budget_runs), vapply(arrays, `[[`, 0, "nruns"))
  rows <- do.call(rbind, c(arrays, in_time(request, gaps, efficient_row)))
  if (now() > request$deadline) {
    if (is.null(rows)) refuse("undecided", "`max.time` ran out before any size was worked out.")
    caution("out_of_time", "`max.time` ran out, so the table may lack sizes. Give it more.")
  }
  rows <- `rownames<-`(rows[order(rows$nruns), ], NULL)
  structure(rows, class = c("fracdesign_sizes", "data.frame"))
}

#' Far enough for ample power, but not through copy after copy of a small full factorial
#' @noRd
usual_most_runs <- function(request) {
  least <- fewest_even_runs(request)
  min(max(4 * least, 64), max(2 * prod(request$nlevels), 2 * least, 6 * max(request$nlevels), 24))
}

#' Say that no size is within `max.runs`
#' @param most,least (`numeric(1)`) The runs allowed, and those needed.
#' @noRd
refuse_small_budget <- function(most, least) {
  refuse(
    "infeasible", "`max.runs` is ", whole(most), ", but the model's parameters and blocks take ",
    counted(least, "run"), ". Raise it, or ask for fewer factors, levels or interactions.",
    data = list(cause = "parameters", least = least)
  )
}

#' The first sizes, then steps of a quarter or more
#' @param sizes (`numeric`) Ascending.
#' @param kept (`logical`) Those that stay in any case.
#' @noRd
thinned <- function(sizes, kept = FALSE) {
  kept <- kept | seq_along(sizes) <= 16
  last <- 0
  for (i in seq_along(sizes)) {
    kept[i] <- kept[i] || sizes[i] >= 1.25 * last || i == length(sizes)
    if (kept[i]) last <- sizes[i]
  }
  sizes[kept]
}

#' The rows of some sizes, as far as the request's time reaches
#' @param sizes (`numeric` or `list`) For each row, the numbers of runs to try in turn.
#' @param row (`function`) Of the request and those: a row, or `NULL`.
#' @noRd
in_time <- function(request, sizes, row) {
  rows <- lapply(sizes, function(own) if (now() <= request$deadline) row(request, own))
  rows[lengths(rows) > 0]
}

#' The sizes that may have an orthogonal design, as `in_time()` takes them
#' @param most (`numeric(1)`)
#' @param open_ended (`logical(1)`) Go past `most` if there is none within it?
#' @noRd
orthogonal_sizes <- function(request, most, open_ended) {
  sizes <- array_sizes(request, max(most, 2048))$runs
  within <- sizes[sizes <= min(most, max_budget_runs)]
  regular <- vapply(within, function(nruns) suits_fraction(with_runs(request, nruns)), NA)
  within <- thinned(within, regular)
  beyond <- open_ended && is.null(first_solved(request, within))
  if (beyond) list(utils::head(sizes[sizes > most], 8)) else within
}

#' The row of the first of some sizes in which an orthogonal design is quickly found, or `NULL`
#' @param sizes (`numeric`)
#' @noRd
orthogonal_row <- function(request, sizes) {
  quick <- first_solved(request, sizes)
  if (is.null(quick)) {
    return(NULL)
  }
  settled <- quick$request$nruns <= most_searched_runs || suits_fraction(quick$request) ||
    all(quick$words == 0)
  if (!settled) {
    return(replace(size_row(quick, TRUE), "clear_2fis", NA_integer_))
  }
  best <- answer_at_size(quick$request)
  if (is_found(best) && !best$out_of_time) size_row(best, TRUE)
}

#' The row of a quick look for an efficient design, or `NULL`
#' @param nruns (`numeric(1)`)
#' @noRd
efficient_row <- function(request, nruns) {
  answer <- answer_request(replace(with_runs(request, nruns), "orthogonal", FALSE), "quick")
  if (is_found(answer)) size_row(answer, FALSE)
}

#' The sizes without an orthogonal design that are worth a row
#' @param most (`numeric(1)`)
#' @param orthogonal (`numeric`) The sizes with one.
#' @noRd
gap_sizes <- function(request, most, orthogonal) {
  least <- fewest_even_runs(request)
  size <- stratum_of(request)$size
  if (!is.null(size)) {
    return(setdiff(thinned(seq(least, most, by = size)), orthogonal))
  }
  # The more pairs of factors can be balanced, the more efficient a design is for its size.
  counts <- table(request$nlevels)
  nlevels <- as.numeric(names(counts))
  cells <- c(nlevels, outer(nlevels, nlevels))
  weights <- c(counts, outer(counts, counts) - diag(counts, length(counts)))
  fit <- function(nruns) sum(weights[nruns %% cells == 0])
  sizes <- seq(least, most)[-1]
  stretches <- split(sizes, ceiling(log(sizes / least, 1.2)))
  open <- Filter(function(own) !any(abs(log(orthogonal / mean(own))) < log(1.15)), stretches)
  best <- vapply(open, function(own) own[which.max(vapply(own, fit, 0))], 0)
  setdiff(c(least, best), orthogonal)
}

#' One row of the table
#' @param orthogonal (`logical(1)`) Does its design meet the request with `orthogonal = TRUE`?
#' @noRd
size_row <- function(answer, orthogonal) {
  request <- answer$request
  layout <- request$layout
  layout[c("randomize", "block_name")] <- list(FALSE, unused_name("Blocks", names(request$levels)))
  design <- answer$engine$design(answer, layout)
  plan <- current_plan(design)
  observed <- observations(design, plan)
  powers <- model_powers(power_terms(NULL, plan, observed$factors), observed, 1, 2, 0.05)
  powers <- powers[seq_along(request$nlevels), ]
  efficiency <- answer$efficiency %or% 1
  list2DF(list(
    nruns = nrow(design), blocks = as.integer(group_count(request)), orthogonal = orthogonal,
    resolution = if (orthogonal) design_resolution(plan) else NA_real_,
    clear_2fis = if (orthogonal) clear_count(answer) else NA_integer_,
    efficiency = if (is_fully_efficient(efficiency)) 1 else efficiency,
    error_df = powers$error_df[1], power = min(powers$power)
  ))
}
