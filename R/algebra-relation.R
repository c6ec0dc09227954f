# A defining relation, as the generators that it implies.

#' Is `generators` a defining relation, such as "I = ABCE = BCDF"?
#'
#' If a factor is named I, "I = ABC" is its generator, so only a longer chain is a relation.
#' @param generators (any)
#' @param names (`character`) Those that the factors have or may have.
#' @noRd
is_defining_relation <- function(generators, names) {
  chain <- "^\\s*I\\s*=\\s*[^\\s=,;/|&]+\\s*="
  pattern <- if ("I" %in% names) chain else "(^|[=,;])\\s*-?I\\s*(=|$)"
  is.character(generators) && any(grepl(pattern, generators, perl = TRUE) & grepl("=", generators))
}

#' A relation's words as columns: 1 for a minus sign or else 0, then each factor's power
#'
#' When words are multiplied, their signs add modulo 2 as the powers do, so they share a matrix.
#' @param relation (`character`) It may list products of other words, too.
#' @param names (`character`)
#' @param nlevels (`integer(1)`)
#' @noRd
relation_words <- function(relation, names, nlevels) {
  chains <- unlist(strsplit(gsub("[\u2212\u2013]", "-", relation), "[,;\n]"))
  chains <- lapply(strsplit(chains[grepl("\\S", chains)], "=", fixed = TRUE), trimws)
  text <- unlist(lapply(chains, function(sides) sides[sides != "I"]))
  bare <- sub("^[-+]\\s*", "", text)
  valid <- length(text) > 0 && all(vapply(chains, is.element, NA, el = "I")) &&
    !any(grepl(shift_pattern, bare))
  words <- if (valid && all(grepl("^[1-9]+$", bare)) && !any(grepl("^[1-9]$", names))) {
    lapply(strsplit(bare, ""), as.integer)
  } else if (valid) {
    read_words(bare, names, "generators")
  }
  powers <- vapply(words, tabulate, integer(length(names)), length(names))
  if (!valid || any(powers >= nlevels) || max(0, unlist(words)) > length(names)) {
    refuse_argument(
      "generators", relation, "all like \"E = ABC\", or a relation such as \"I = ABCE = -BCDF\" ",
      "with each factor of a word at most ", c("once", "squared")[nlevels - 1]
    )
  }
  rbind(level_shifts(text, nlevels), powers)
}

#' Generators such as "E = ABC": each independent word, solved for its last factor
#' @param words (`matrix`) From `relation_words()`.
#' @param names (`character`)
#' @param nlevels (`integer(1)`)
#' @noRd
relation_generators <- function(words, names, nlevels) {
  words <- reduce_words(words, nlevels)
  powers <- words[-1, , drop = FALSE]
  if (any(colSums(powers) == 0)) {
    refuse("input", "The signs in `generators` contradict each other. Give independent words only.")
  }
  if (ncol(powers) == 0 || any(colSums(powers != 0) < 3)) {
    refuse("input", "Each word in `generators`, and each product of them, needs three factors.")
  }
  last <- apply(powers != 0, 2, function(used) max(which(used)))
  powers[cbind(last, seq_along(last))] <- 0
  sides <- paste0(c("", "-")[words[1, ] + 1], format_powers(-powers %% nlevels, names))
  paste(names[last], "=", sides)[order(last)]
}

#' Gaussian elimination: each word left ends in a 1, in a row where all the others have 0
#' @param words (`matrix`) One in each column.
#' @param nlevels (`integer(1)`)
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
