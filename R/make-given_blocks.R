# Requests whose block generators are given by hand.

#' The answer when the fraction and its block generators are both given: a check, not a search
#' @inheritParams best_answer
#' @noRd
check_given_blocks <- function(request) {
  request <- sized(request, request$nbasic)
  failed <- cpp_shortfall(request, request$given)
  if (nzchar(failed)) {
    problem <- switch(failed,
      "the main effects" = "confound a main effect with blocks",
      "the confounding" = "confound an interaction, which `alias.block.2fis = FALSE` forbids",
      "the required interactions" = "do not keep the interactions in `estimable` apart",
      "the resolution" = "leave a resolution below `resolution`",
      "the runs" = "leave factors whose runs repeat; use `bbreps` for that",
      "are not independent of each other and of the fraction's own words"
    )
    refuse(
      if (failed %in% c("the runs", "the block size")) "input" else "infeasible",
      "In the fraction given, the generators in `blocks` ", problem, ". Change them, or give the ",
      "number of blocks and let the search choose."
    )
  }
  list(
    verdict = "found", fraction = cpp_rebase(request$given), places = seq_len(request$nfactors),
    rank = NA, request = request, by_hand = TRUE
  )
}

#' Refuse block generators that could suit no fraction, since their own products are in the way
#' @inheritParams best_answer
#' @noRd
check_given_words <- function(request) {
  nlevels <- request$nlevels
  count <- length(request$given_words)
  if (nlevels^count * request$nfactors > 1e7) {
    return()
  }
  words <- vapply(request$given_words, tabulate, integer(request$nfactors), request$nfactors)
  products <- (words %*% digits_of(seq_len(nlevels^count - 1), nlevels, count)) %% nlevels > 0
  sizes <- colSums(products)
  if (any(sizes == 0)) {
    refuse("input", "One generator in `blocks` is a product of the others. Leave it out.")
  }
  names <- names(request$levels)
  short <- apply(products[, sizes <= 2, drop = FALSE], 2, function(used) {
    paste(names[used], collapse = ":")
  })
  lost <- list(
    "but main effects are never confounded with blocks" = short[sizes[sizes <= 2] == 1],
    "which `estimable` requires" = intersect(short, format_pairs(request$required, names)),
    "which `alias.block.2fis = FALSE` forbids" = if (!request$confound_2fis) short
  )
  for (reason in names(lost)[lengths(lost) > 0]) {
    refuse(
      "infeasible", "The generators in `blocks` confound ", in_words(unique(lost[[reason]])),
      " with blocks, ", reason, ". Change them, or give `blocks = ", nlevels^count,
      "` and let the search choose.",
      data = list(cause = "blocking")
    )
  }
}

#' The answer blocked by the user's generators; without `nruns`, in as many more runs as they need
#' @inheritParams answer_in_fewest_runs
#' @param answer (`list`) The best for that many blocks.
#' @noRd
with_given_words <- function(request, answer, deadline) {
  suited <- suit_given_words(answer, deadline)
  larger <- if (is.null(request$nbasic)) {
    setdiff(seq_len(most_nbasic(request)), seq_len(answer$request$nbasic))
  }
  for (nbasic in larger) {
    if (!is.null(suited)) break
    roomier <- answer_at_size(sized(request, nbasic), deadline)
    roomier$proven <- FALSE # the smaller sizes were not searched exhaustively
    if (roomier$verdict == "found") suited <- suit_given_words(roomier, deadline)
  }
  suited %or% refuse(
    "undecided", "No fraction of ", describe_size(answer$request), ", was found that suits the ",
    "generators in `blocks`. Give more `nruns`, or the number of blocks and let the search choose."
  )
}

#' The same at one size, or `NULL`
#' @inheritParams with_given_words
#' @noRd
suit_given_words <- function(answer, deadline) {
  request <- answer$request
  request$resolution <- if (request$res3 || ncol(request$required) == 0) {
    request$resolution
  } else {
    answer$resolution
  }
  candidates <- if (is.null(request$given)) {
    known <- known_fractions(request$nlevels, request$nbasic, request$nfactors, most = 200)
    cbind(answer$fraction$columns, known)
  } else {
    cbind(request$given$columns, answer$fraction$columns)
  }
  fraction <- supervise("Fractions tried", deadline = deadline, function(control) {
    cpp_suit_given_words(request, candidates, request$given_words, answer$clear, control)
  })
  if (is.null(fraction)) {
    return(NULL)
  }
  # In a full factorial the generators leave no choice, unless there are block factors too.
  fixed <- request$nbasic == request$nfactors &&
    length(request$given_words) == length(fraction$block_words)
  merit <- function(own) design_merit(own, request$criterion, tie_break = FALSE)
  as_good <- fixed || identical(merit(fraction), merit(answer$fraction))
  answer[c("fraction", "places", "rank", "proven")] <-
    list(fraction, NULL, NA, answer$proven && as_good)
  answer
}
