# The blocks of a request for a regular fraction.

#' The request with its blocks, from any form of `blocks` and `block.size`
#' @param request (`list`) So far.
#' @inheritParams read_request
#' @noRd
with_blocks <- function(request, args) {
  blocks <- args$blocks
  if (are_block_words(blocks)) {
    blocks <- read_block_words(blocks, request)
    request <- with_block_words(request, blocks, args)
    # Block factors may leave more runs than the others' full factorial has: then blocks repeat it.
    spare <- max((request$nbasic %or% 0L) - request$nfactors, 0L)
    if (is.null(request$given) && spare %in% seq_along(request$block_factors$levels)) {
      request[c("nbasic", "repeated_blocks")] <- list(request$nfactors, spare)
    }
    blocks <- request$nlevels^(length(blocks) - (request$repeated_blocks %or% 0L))
  }
  if (any(request$nbasic > request$nfactors)) request <- as_replicated(request, blocks, args)
  sizes <- read_blocks(blocks, args$block.size, request)
  request[names(sizes)] <- sizes
  request
}

#' More runs than the full factorial has mean copies of it, as in FrF2
#' @inheritParams with_blocks
#' @param blocks (`numeric(1)` or `NULL`)
#' @noRd
as_replicated <- function(request, blocks, args) {
  full <- request$nlevels^request$nfactors
  request$copies <- request$nlevels^request$nbasic / full
  request$nbasic <- request$nfactors
  size <- paste0(
    "`nruns` is ", whole(full * request$copies), ", but the full factorial in ",
    counted(request$nfactors, "factor"), " has only ", counted(full, "run")
  )
  if (!is.null(args$block.size) || !isTRUE((blocks %or% 1) == 1)) {
    refuse("input", size, ". Use `nruns = ", full, "` with `bbreps` or `wbreps`.")
  }
  note(size, ", so it is run ", request$copies, " times.")
  request
}

#' The blocks of a request
#' @param blocks,block.size (`numeric(1)` or `NULL`)
#' @param request (`list`) So far.
#' @noRd
read_blocks <- function(blocks, block.size, request) {
  nlevels <- request$nlevels
  words <- if (!is.null(blocks)) check_power(blocks, "blocks", nlevels, least = 1)
  dimension <- if (!is.null(block.size)) check_power(block.size, "block.size", nlevels)
  if (is.null(dimension)) words <- words %or% 0L
  most <- request$nbasic %or% request$nfactors
  runs <- function() paste0(counted(nlevels^most, "run"), if (is.null(request$nbasic)) " at most")
  if (any(words >= most)) {
    refuse_argument(
      "blocks", blocks, "at most ", whole(nlevels^(most - 1)), ", since there are ", runs(),
      " and a block needs ", nlevels
    )
  }
  if (any(dimension > most)) refuse_argument("block.size", block.size, "within the ", runs())
  if (is.null(words) || is.null(dimension)) {
    return(list(block_words = words, block_dimension = dimension))
  }
  if (words + dimension > most || isTRUE(words + dimension != request$nbasic)) {
    refuse(
      "input", "`blocks` times `block.size` is ", whole(blocks * block.size), ", but there are ",
      runs(), ". Give only one of the two."
    )
  }
  list(block_dimension = dimension, nbasic = words + dimension)
}

#' Block generators in FrF2's forms
#' @param blocks (`character`, `numeric` or `list`)
#' @inheritParams with_blocks
#' @return A list of words.
#' @noRd
read_block_words <- function(blocks, request) {
  names <- names(request$levels)
  if (is.list(blocks) && all(vapply(blocks, is.character, NA))) blocks <- unlist(blocks)
  words <- if (is.character(blocks) && !anyNA(blocks)) {
    separate <- lapply(blocks, function(text) {
      if (is.null(split_at_names(trimws(text), names))) split_generators(text) else text
    })
    read_words(unlist(separate), names, "blocks")
  } else if (is.list(blocks)) {
    blocks
  } else if (all_whole(blocks)) {
    numbered_words(blocks, request)
  }
  valid <- function(word) {
    length(word) > 0 && all_whole(word) && all(word %in% seq_along(names)) &&
      all(tabulate(word) < request$nlevels)
  }
  if (length(words) == 0 || !all(vapply(words, valid, NA))) {
    refuse_argument(
      "blocks", blocks, "the number of blocks, or block generators: words such as ",
      "c(\"ABC\", \"ABD\"), column numbers, or a list of factor positions"
    )
  }
  lapply(words, as.integer)
}

#' Column numbers as words in the basic factors
#' @param numbers (`numeric`)
#' @inheritParams with_blocks
#' @noRd
numbered_words <- function(numbers, request) {
  space <- list(nlevels = request$nlevels, nbasic = request$nbasic %or% most_nbasic(request))
  digits <- digits_of(numbered_columns(numbers, space, "blocks"), space$nlevels, space$nbasic)
  basic <- if (is.null(request$given)) seq_len(space$nbasic) else basic_factors(request$given)
  lapply(seq_along(numbers), function(i) rep(basic, digits[, i]))
}

#' A word of one factor makes that factor a block factor, which leaves the design's columns
#' @inheritParams with_blocks
#' @param words (`list`)
#' @noRd
with_block_words <- function(request, words, args) {
  single <- lengths(lapply(words, unique)) == 1
  gone <- vapply(words[single], `[`, 0L, 1)
  kept <- setdiff(seq_len(request$nfactors), gone)
  if (anyDuplicated(gone) || any(request$required %in% gone) || length(kept) == 0) {
    refuse(
      "input", "A factor in `blocks` becomes a block factor. Name it once, keep it out of ",
      "`estimable`, and leave some other factor."
    )
  }
  note_borrowed_levels(request, gone, args)
  # Within a block the block factors are constant, so the other words do not need them.
  words <- lapply(words[!single], function(word) match(word[word %in% kept], kept))
  given <- request$given
  request$block_factors <- list(
    levels = request$levels[gone], gone = gone, given = given,
    named = is.list(args$factor.names) && any(lengths(args$factor.names)[gone] > 1)
  )
  # A label names a class, whose columns the factors may take in any order.
  in_place <- !is.null(given) && (length(gone) > 0 || !is.character(args$design))
  if (in_place) {
    vectors <- vapply(words, word_vector, 0L, given$columns[kept], given$nlevels, given$nbasic)
    given$block_words <- c(given$columns[gone], vectors)
    given[c("columns", "offsets")] <- list(given$columns[kept], given$offsets[kept])
  }
  request$res3 <- request$res3 || !is.null(given)
  request$required[] <- match(request$required, kept)
  request[c("levels", "nfactors", "given")] <- list(request$levels[kept], length(kept), given)
  request$given_words <- if (!in_place && length(words) > 0) words
  request
}
