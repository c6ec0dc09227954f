# From a request for an orthogonal array to its best answer, and from that to a design.

#' The best orthogonal array for a request, or a refusal
#' @param request (`list`) From `read_array_request()`.
#' @return As from `find_array()`. Without `nruns`, `fewest_runs` says if fewer are ruled out.
#' @noRd
best_array <- function(request) {
  request <- check_equal_blocks(request)
  deadline <- request$deadline
  if (is.null(request$nruns)) {
    # If any design exists, all its translates are one too: copies of the full factorial.
    enough <- prod(request$nlevels) * (request$blocks %or% request$block_size %or% 1)
    sizes <- array_sizes(request, min(enough, max_runs))
    if (length(sizes) == 0) refuse_any_size(request)
    answer <- array_in_fewest_runs(request, sizes, deadline)
    if (answer$verdict != "found") refuse_any_size(request, answer)
  } else {
    answer <- find_array(request, request$nruns, "best", deadline)
    if (answer$verdict != "found") refuse_array(answer)
  }
  if (answer$out_of_time) warn_out_of_time()
  answer
}

#' The design that an answer describes
#'
#' If its runs happen to be a regular fraction, it has that algebra too.
#' @param answer (`list`) From `best_array()`.
#' @param layout (`list`) From `read_layout()`.
#' @noRd
array_design <- function(answer, layout) {
  request <- answer$request
  codes <- Map(by_rank, answer$codes, request$levels, request$types)
  regular <- recover_fraction(list(codes = codes, levels = request$levels, block = answer$block))
  fraction <- if (isTRUE(regular$regular_blocks) && !anyNA(regular$runs)) regular$fraction
  proofs <- c("fewest_runs", "least_aberration", "least_confounding", "fewest_short_words")
  search <- c(
    list(proven = answer$proven && !isFALSE(answer$fewest_runs), clear = request$clear),
    answer[intersect(proofs, names(answer))]
  )
  laid_out_design(
    codes, answer$block, request$levels, layout,
    kind = "orthogonal", types = request$types, required = request$required, search = search,
    array = answer[c("nruns", "blocks", "words", "confounded")], fraction = fraction,
    label = catalogue_label(fraction)
  )
}

#' The core counts a numeric factor's levels from the lowest, however the user listed them
#' @param codes (`integer`) Level numbers.
#' @param levels (atomic)
#' @param type (`character(1)`)
#' @noRd
by_rank <- function(codes, levels, type) {
  if (type == "numeric" && length(levels) > 2) order(level_numbers(levels))[codes] else codes
}
