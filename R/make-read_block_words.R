# Block generators that the user gives, and the factors that they turn into blocks.

# The products of block generators are listed up to this many cells; past it the search judges them.
max_block_products <- 1e7

#' Does `blocks` give generators, rather than a number?
#' @param blocks (any)
#' @noRd
are_block_words <- function(blocks) is.character(blocks) || is.list(blocks) || length(blocks) > 1

#' Block generators in FrF2's forms, as a list of words
#' @param blocks (`character`, `numeric` or `list`)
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
      all(tabulate(word) < request$nlevels[1])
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
#'
#' People also write c(4, 2) for rows and columns, so such numbers are not read in silence.
#' @param numbers (`numeric`)
#' @noRd
numbered_words <- function(numbers, request) {
  nlevels <- request$nlevels[1]
  nbasic <- floor(log(request$nruns %or% min(prod(request$nlevels), max_runs), nlevels) + 1e-9)
  reading <- paste0(
    "`blocks` has ", length(numbers), " numbers, which are read as the columns of block ",
    "generators, not as rows by columns."
  )
  one_way <- paste0(
    " For ", whole(prod(numbers)), " blocks, give `blocks = ", prod(numbers), "`",
    if (length(numbers) == 2) {
      paste0("; for rows by columns, `strata = ~ Row(", numbers[1], ") * Column(", numbers[2], ")`")
    }, "."
  )
  if (anyDuplicated(numbers)) refuse("input", reading, " They must differ.", one_way)
  space <- list(nlevels = nlevels, nbasic = nbasic)
  digits <- digits_of(numbered_columns(numbers, space, "blocks"), nlevels, nbasic)
  if (all(colSums(digits > 0) == 1)) note(reading, " Those make factors into blocks.", one_way)
  given <- request$given$fraction
  basic <- if (is.null(given)) seq_len(nbasic) else basic_factors(given)
  lapply(seq_along(numbers), function(i) rep(basic, digits[, i]))
}

#' A word of one factor makes that factor a block factor, which leaves the design's columns
#' @param words (`list`)
#' @param args (`environment`)
#' @noRd
with_block_words <- function(request, words, args) {
  single <- lengths(lapply(words, unique)) == 1
  gone <- vapply(words[single], `[`, 0L, 1)
  kept <- setdiff(seq_along(request$nlevels), gone)
  if (anyDuplicated(gone) || any(request$required %in% gone) || length(kept) == 0) {
    refuse(
      "input", "A factor in `blocks` becomes a block factor. Name it once, keep it out of ",
      "`estimable`, and leave some other factor."
    )
  }
  note_borrowed_levels(request, gone, args)
  # Within a block the block factors are constant, so the other words do not need them.
  words <- lapply(words[!single], function(word) match(word[word %in% kept], kept))
  given <- request$given$fraction
  block_factors <- list(
    levels = request$levels[gone], gone = gone, given = given,
    named = is.list(args$factor.names) && any(lengths(args$factor.names)[gone] > 1)
  )
  # A label names a class, whose columns the factors may take in any order.
  if (!is.null(given) && (length(gone) > 0 || !is.character(args$design))) {
    vectors <- vapply(words, word_vector, 0L, given$columns[kept], given$nlevels, given$nbasic)
    given$block_words <- c(given$columns[gone], vectors)
    given[c("columns", "offsets")] <- list(given$columns[kept], given$offsets[kept])
    words <- NULL
  }
  request$res3 <- request$res3 || !is.null(given)
  request$required[] <- match(request$required, kept)
  by_factor <- c("levels", "types", "nlevels")
  request[by_factor] <- lapply(request[by_factor], `[`, kept)
  request$given <- list(fraction = given, words = words, block_factors = block_factors)
  request
}

#' Say so if the factors have three levels only because the block factors do
#' @param gone (`integer`) The positions of the block factors.
#' @param args (`environment`)
#' @noRd
note_borrowed_levels <- function(request, gone, args) {
  stated <- which(!is.na(stated_nlevels(args)))
  silent <- length(c(args$nlevels, args$default.levels, args$design)) == 0
  if (request$nlevels[1] == 3 && silent && length(stated) > 0 && all(stated %in% gone)) {
    names <- names(request$levels)
    note(
      "No levels are given for ", in_words(names[-gone]), ", so they get three, like ",
      in_words(names[stated]), ". For two, leave ", in_words(names[gone]),
      " out of `factor.names` and give `blocks = ", 3^length(gone), "`."
    )
  }
}

#' Refuse block generators that contradict the other arguments, which takes no search
#' @noRd
check_block_words <- function(request) {
  if (length(request$given$fraction$block_words) > 0) {
    check_words_in_fraction(request)
  } else if (length(request$given$words) > 0) {
    check_word_products(request, request$given$words)
  }
}

#' Refuse block generators that do not suit the fraction that is given with them
#' @noRd
check_words_in_fraction <- function(request) {
  failed <- cpp_shortfall(fraction_query(request), request$given$fraction)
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
}

#' Refuse block generators that could suit no fraction, since their own products are in the way
#' @param words (`list`)
#' @noRd
check_word_products <- function(request, words) {
  nlevels <- request$nlevels[1]
  names <- names(request$levels)
  count <- length(words)
  if (nlevels^count * length(names) > max_block_products) {
    return()
  }
  words <- vapply(words, tabulate, integer(length(names)), length(names))
  products <- (words %*% digits_of(seq_len(nlevels^count - 1), nlevels, count)) %% nlevels > 0
  sizes <- colSums(products)
  if (any(sizes == 0)) {
    refuse("input", "One generator in `blocks` is a product of the others. Leave it out.")
  }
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
