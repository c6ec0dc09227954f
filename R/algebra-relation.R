# A defining relation, as the generators that it implies.

#' Is it text such as "I = ABCE = BCDF", and I no factor?
#' @param generators (any)
#' @param names (`character` or `NULL`) Those that the user gave the factors.
#' @noRd
is_defining_relation <- function(generators, names) {
  is.character(generators) && length(generators) > 0 && !"I" %in% names &&
    all(grepl("^\\s*I\\s*=", generators))
}

#' Generators such as "E = ABC", each for the last factor that its word leaves open
#' @param relation (`character`) It may list products of other words, too.
#' @param names (`character`) Those that the factors have or may have.
#' @param nlevels (`integer(1)`)
#' @noRd
relation_generators <- function(relation, names, nlevels) {
  text <- trimws(unlist(strsplit(relation, "[=,;\n]")))
  text <- text[text != "I"]
  words <- read_words(sub("^[-+]", "", text), names, "generators")
  counts <- vapply(words, tabulate, integer(length(names)), length(names))
  if (length(words) == 0 || any(lengths(words) == 0) || any(counts >= nlevels)) {
    refuse_argument(
      "generators", relation, "a relation such as \"I = ABCE = -BCDF\", with each factor of a ",
      "word at most ", c("once", "squared")[nlevels - 1]
    )
  }
  # The first row holds the signs, which multiply as the factors do.
  reduced <- reduce_words(rbind(level_shifts(text, nlevels), counts), nlevels)
  last <- apply(reduced != 0, 2, function(used) max(which(used))) - 1
  if (any(last == 0)) {
    refuse("input", "The signs in `generators` contradict each other. Give independent words only.")
  }
  powers <- (-reduced[-1, , drop = FALSE]) %% nlevels
  powers[cbind(last, seq_along(last))] <- 0
  sides <- paste0(c("", "-")[reduced[1, ] + 1], format_powers(powers, names))
  paste(names[last], "=", sides)[order(last)]
}

#' Independent words that each end in a 1, in a row where all the others have 0
#' @param words (`matrix`) One in each column.
#' @inheritParams relation_generators
#' @noRd
reduce_words <- function(words, nlevels) {
  for (j in seq_len(ncol(words))) {
    if (all(words[, j] == 0)) next
    last <- max(which(words[, j] != 0))
    word <- (words[, j] * words[last, j]) %% nlevels # 1 and 2 are their own inverses
    words <- (words - outer(word, words[last, ])) %% nlevels
    words[, j] <- word
  }
  words[, colSums(words) > 0, drop = FALSE]
}
