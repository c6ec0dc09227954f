# A word is an interaction such as ABC, AB^2 or Temp:Time. Here it is a vector of factor
# positions, in which a squared factor stands twice.

factor_letters <- c(LETTERS[-9], letters[-9])

#' The positions of factors given by name, or else by FrF2's position letters
#' @param tokens (`character`)
#' @param names (`character`) All factors.
#' @param argument (`character(1)`) For messages.
#' @noRd
factor_positions <- function(tokens, names, argument) {
  by_name <- match(tokens, names)
  if (!anyNA(by_name)) {
    return(by_name)
  }
  by_letter <- match(tokens, factor_letters[seq_len(min(50, length(names)))])
  by_number <- match(tokens, paste0("F", seq_along(names)))
  by_letter[is.na(by_letter)] <- by_number[is.na(by_letter)]
  unknown <- is.na(by_name) & is.na(by_letter)
  # Names and letters may be mixed, unless some token would mean two different factors.
  if (any(unknown) || any(by_name != by_letter, na.rm = TRUE)) {
    token <- tokens[if (any(unknown)) unknown else is.na(by_name)][1]
    refuse(
      "input", "`", argument, "` names ", quoted(token),
      ", which is not a factor. The factors are ",
      in_words(names), "."
    )
  }
  ifelse(is.na(by_name), by_letter, by_name)
}

#' Split text at the factor names in it, which may themselves hold colons
#' @param text (`character(1)`)
#' @param names (`character`)
#' @return The names, or `NULL` if the text is not made of them.
#' @noRd
split_at_names <- function(text, names) {
  candidates <- names[startsWith(text, names)]
  for (name in candidates[order(-nchar(candidates))]) {
    rest <- substring(text, nchar(name) + 1)
    own <- rep(name, 1 + startsWith(rest, "^2"))
    rest <- sub("^(\\^2)?\\s*", "", rest)
    if (!nzchar(rest)) {
      return(own)
    }
    others <- if (grepl("^[:*]", rest)) split_at_names(sub("^[:*]\\s*", "", rest), names)
    if (!is.null(others)) {
      return(c(own, others))
    }
  }
  NULL
}

#' The factors of one word, as text
#' @param text (`character(1)`)
#' @param names (`character`)
#' @noRd
word_tokens <- function(text, names) {
  text <- trimws(text)
  tokens <- split_at_names(text, names)
  if (!is.null(tokens)) {
    return(tokens)
  }
  if (grepl("[:*]", text)) {
    tokens <- trimws(strsplit(paste0(text, " "), "[:*]")[[1]])
  } else if (grepl("^(F[0-9]+(\\^2)?)+$", text)) {
    tokens <- regmatches(text, gregexpr("F[0-9]+(\\^2)?", text))[[1]]
  } else {
    tokens <- regmatches(text, gregexpr("\\S(\\^?2)?", text))[[1]]
    tokens <- sub("^(.)2$", "\\1^2", tokens)
  }
  rep(sub("\\^2$", "", tokens), 1 + endsWith(tokens, "^2"))
}

#' Text such as "AB^2" or "Temp:Time" as vectors of factor positions
#' @param text (`character`)
#' @param names (`character`) All factors.
#' @param argument (`character(1)`) For messages.
#' @return A list of words.
#' @noRd
read_words <- function(text, names, argument) {
  tokens <- lapply(text, word_tokens, names)
  positions <- factor_positions(unlist(tokens), names, argument)
  unname(split(positions, factor(rep(seq_along(tokens), lengths(tokens)), seq_along(tokens))))
}

#' The coordinates of vectors, one vector in each column
#' @param vectors (`numeric`)
#' @param nlevels,nbasic (`integer(1)`)
#' @noRd
digits_of <- function(vectors, nlevels, nbasic) {
  digits <- outer(nlevels^(seq_len(nbasic) - 1), vectors, function(unit, v) v %/% unit %% nlevels)
  `storage.mode<-`(digits, "integer")
}

#' The vector of a word
#' @param word (`integer`) Positions in `columns`.
#' @param columns (`numeric`) The factors' vectors.
#' @param nlevels,nbasic (`integer(1)`)
#' @noRd
word_vector <- function(word, columns, nlevels, nbasic) {
  digits <- rowSums(digits_of(columns[word], nlevels, nbasic)) %% nlevels
  as.integer(sum(digits * nlevels^(seq_len(nbasic) - 1)))
}

#' The positions of the basic factors, whose columns are the unit vectors
#' @param fraction (`list`) See `new_design()`.
#' @noRd
basic_factors <- function(fraction) {
  match(fraction$nlevels^(seq_len(fraction$nbasic) - 1), fraction$columns)
}

#' Vectors as words in the basic factors: ABC if all names are letters, else Temp:Time:Speed
#' @param vectors (`numeric`)
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`) All factors.
#' @noRd
format_words <- function(vectors, fraction, names) {
  powers <- matrix(0L, length(names), length(vectors))
  powers[basic_factors(fraction), ] <- digits_of(vectors, fraction$nlevels, fraction$nbasic)
  format_powers(powers, names, basic_factors(fraction))
}

#' Words as text, from the power of each factor in them
#' @param powers (`matrix`) A row for each factor, and a word in each column.
#' @param names (`character`)
#' @param order (`integer`) The factors that may occur, in the order in which they are written.
#' @noRd
format_powers <- function(powers, names, order = seq_along(names)) {
  joint <- if (all(grepl("^[[:alpha:]]$", names))) "" else ":"
  vapply(seq_len(ncol(powers)), function(i) {
    used <- order[powers[order, i] > 0]
    paste0(names[used], c("", "^2")[powers[used, i]], collapse = joint)
  }, "")
}

#' Interactions as "Temp:Time"
#' @param pairs (`matrix`) Two rows of positions.
#' @param names (`character`) All factors.
#' @noRd
format_pairs <- function(pairs, names) paste(names[pairs[1, ]], names[pairs[2, ]], sep = ":")

#' FrF2's default names
#' @param nfactors (`integer(1)`)
#' @noRd
default_names <- function(nfactors) {
  if (nfactors <= 50) factor_letters[seq_len(nfactors)] else paste0("F", seq_len(nfactors))
}
