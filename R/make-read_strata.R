# The strata of a request, from their short forms: `blocks`, `block.size` and `WPs`.

#' The request with its blocks or whole plots, and with the runs that those imply
#' @param args (`environment`)
#' @noRd
with_strata <- function(request, args) {
  check_count(args$WPs, "WPs")
  if (!is.null(args$strata)) {
    check_count(args$nfac.WP, "nfac.WP", 0)
    return(with_declared_strata(request, args))
  }
  if (args$WPs > 1) {
    return(with_whole_plots(request, args))
  }
  if (check_count(args$nfac.WP, "nfac.WP", 0) > 0 || !is.null(args$WPfacs)) {
    note("`nfac.WP` and `WPfacs` are ignored, since `WPs` is 1.")
  }
  count <- args$blocks
  if (are_block_words(count)) {
    words <- read_block_words(count, request)
    request <- with_block_words(request, words, args)
    count <- request$nlevels[1]^length(words)
  }
  if (!is.null(count)) count <- check_size(count, "blocks", 1)
  size <- args$block.size
  if (length(size) > 1) {
    return(with_listed_blocks(request, count, size))
  }
  if (is.null(size) && is.null(count)) request else with_blocks(request, count, size)
}

#' The request with a number of blocks or their size, once those agree with its runs
#' @param count (`numeric(1)` or `NULL`)
#' @param size (any) The argument `block.size`.
#' @noRd
with_blocks <- function(request, count, size) {
  if (!is.null(size)) size <- check_size(size, "block.size", 2)
  if (!is.null(count) && !is.null(size)) {
    request <- with_implied_runs(request, count, size)
    size <- NULL
  }
  nruns <- request$nruns %or% Inf
  if (isTRUE(size > nruns)) {
    refuse_argument("block.size", size, "within the ", counted(nruns, "run"))
  }
  # Where each block is a single run, the exchange's refusal says how many the model takes.
  if (isTRUE(count > nruns - request$orthogonal)) {
    refuse_argument("blocks", count, "fewer than the ", counted(nruns, "run"))
  }
  if (isTRUE(size == nruns)) request else with_groups(request, count, size)
}

#' The request with the runs of so many blocks. Without orthogonality, some may be one run short.
#' @param count,size (`numeric(1)`)
#' @noRd
with_implied_runs <- function(request, count, size) {
  nruns <- request$nruns %or% check_size(count * size, "blocks * block.size")
  if (nruns != count * size && (request$orthogonal || ceiling(nruns / count) != size)) {
    refuse(
      "input", "`blocks` times `block.size` is ", whole(count * size), ", but there are ",
      counted(nruns, "run"), ". Give only one of the two."
    )
  }
  with_runs(request, nruns)
}

#' The request with a size for each block
#' @param count (`numeric(1)` or `NULL`) What `blocks` says.
#' @param sizes (any) The argument `block.size`.
#' @noRd
with_listed_blocks <- function(request, count, sizes) {
  if (!all_whole(sizes) || any(sizes < 1)) {
    refuse_argument("block.size", sizes, "the runs in a block, or in each block: whole numbers")
  }
  implied <- c(nruns = check_size(sum(sizes), "sum(block.size)", 2), blocks = length(sizes))
  stated <- c(nruns = request$nruns, blocks = count)
  for (name in names(stated)[stated != implied[names(stated)]]) {
    refuse(
      "input", "`block.size` lists ", counted(length(sizes), "block"), " with ",
      counted(sum(sizes), "run"), ", but `", name, "` is ", whole(stated[[name]]),
      ". Make them agree, or leave `", name, "` out."
    )
  }
  request <- with_blocks(with_runs(request, sum(sizes)), length(sizes), NULL)
  if (any(sizes != sizes[1])) request$strata[[1]]$unequal <- as.vector(sizes)
  request
}

#' The request with whole plots
#' @param args (`environment`)
#' @noRd
with_whole_plots <- function(request, args) {
  if (!is.null(args$block.size) || !isTRUE(all(args$blocks == 1))) {
    refuse("input", "A design has either `WPs` or `blocks`. Leave one of them out.")
  }
  count <- check_size(args$WPs, "WPs")
  if (isTRUE(count >= request$nruns)) {
    refuse_argument("WPs", count, "below the ", counted(request$nruns, "run"))
  }
  if (!request$confound_2fis) note("`alias.block.2fis` is ignored: a split plot has no blocks.")
  held <- read_held_factors(args, names(request$levels))
  request[c("strata", "confound_2fis")] <- list(list(new_stratum(count, holds = held)), TRUE)
  nfactors <- length(request$nlevels)
  room <- (count - 1) / (request$nlevels[1] - 1)
  crowded <- !length(held) %in% seq_len(min(room, nfactors - 1))
  most <- min(nfactors - 1, if (crowded && takes_fraction(request) && !takes_array(request)) room)
  if (!length(held) %in% seq_len(most)) {
    refuse_argument(
      if (is.null(args$WPfacs)) "nfac.WP" else "length(WPfacs)", length(held), "from 1 to ", most,
      " with ", counted(count, "whole plot"), " and ", counted(nfactors, "factor"),
      if (length(held) == 0) " (without whole-plot factors, use `blocks`)",
      if (length(held) %in% seq_len(nfactors - 1)) " (more need more `WPs`)"
    )
  }
  request
}

#' The positions of the whole-plot factors
#' @param args (`environment`)
#' @param names (`character`) All factors.
#' @noRd
read_held_factors <- function(args, names) {
  count <- check_count(args$nfac.WP, "nfac.WP", 0)
  factors <- unlist(args$WPfacs)
  if (is.null(factors)) {
    return(seq_len(min(count, max_factors)))
  }
  if (is.character(factors)) factors <- factor_positions(factors, names, "WPfacs")
  valid <- all_whole(factors) && all(factors %in% seq_along(names)) && !anyDuplicated(factors)
  if (!valid || !count %in% c(0, length(factors))) {
    refuse_argument(
      "WPfacs", args$WPfacs, "different factors, as many as `nfac.WP` if that is given"
    )
  }
  as.integer(factors)
}
