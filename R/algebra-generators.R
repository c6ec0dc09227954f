# Generators, between the user's text and a fraction's vectors.

shift_pattern <- "\\s*\\+\\s*[12]$"

#' The fraction that `generators` defines
#' @param generators (`character`, `numeric` or `list`) As in [block_design()].
#' @param names (`character`) All factors.
#' @param nlevels (`integer(1)`)
#' @return A fraction (see `new_design()`) without block words.
#' @noRd
read_generators <- function(generators, names, nlevels) {
  generators <- split_generators(generators)
  nbasic <- length(names) - length(generators)
  check_power(nlevels^nbasic, "nruns", nlevels)
  generated <- nbasic + seq_along(generators)
  if (is.character(generators) && any(grepl("=", generators, fixed = TRUE))) {
    generated <- generated_factors(generators, names)
    generators <- sub("^[^=]*=\\s*", "", generators)
  }
  shifts <- level_shifts(generators, nlevels)
  if (nlevels == 3 && is.character(generators)) generators <- sub(shift_pattern, "", generators)
  basic <- setdiff(seq_along(names), generated)
  fraction <- list(nlevels = nlevels, nbasic = nbasic, columns = integer(length(names)))
  fraction$columns[basic] <- as.integer(nlevels^(seq_len(nbasic) - 1))
  fraction$columns[generated] <- generator_vectors(generators, fraction, basic, names)
  check_distinct_columns(fraction, names, "generators")
  fraction$offsets <- plain_offsets(fraction)
  fraction$offsets[generated] <- (fraction$offsets[generated] + shifts) %% nlevels
  fraction
}

#' Check `generators`, and split its text so that each element is one generator
#' @param generators (`character`, `numeric` or `list`)
#' @noRd
split_generators <- function(generators) {
  if (is.list(generators) && all(vapply(generators, is.character, NA))) {
    generators <- unlist(generators)
  }
  valid <- if (is.list(generators)) {
    all(vapply(generators, function(word) all_whole(word) && length(word) > 0, NA))
  } else {
    all_whole(generators) || (is.character(generators) && !anyNA(generators))
  }
  if (!valid) {
    refuse_argument(
      "generators", generators, "words such as c(\"ABC\", \"-ABD\") or \"E = ABC, F = ABD\", ",
      "column numbers, or a list of factor positions"
    )
  }
  if (!is.character(generators)) {
    return(generators)
  }
  parts <- trimws(unlist(strsplit(generators, "[,;\n]")))
  if (length(parts) > 1) parts <- parts[nzchar(parts) | length(parts) == length(generators)]
  unlist(lapply(sub("^(and|&)\\s+", "", parts), split_at_spaces))
}

#' Generators with no comma between them: "E=ABC F=BCD", "E = ABC and F = BCD" or "ABC BCD"
#' @param text (`character(1)`)
#' @noRd
split_at_spaces <- function(text) {
  signs <- lengths(regmatches(text, gregexpr("=", text, fixed = TRUE)))
  joint <- "(\\s+(and|&)\\s+|\\s*[/|]\\s*|\\s+)"
  if (signs > 1) {
    return(strsplit(text, paste0(joint, "(?=[^\\s=]+\\s*=)"), perl = TRUE)[[1]])
  }
  words <- strsplit(text, joint, perl = TRUE)[[1]]
  # Single letters, or names, with spaces between them are one word.
  whole_words <- all(grepl("^[-+]?([A-Z](\\^?2)?){2,}$", words))
  if (signs == 0 && length(words) > 1 && whole_words) words else text
}

#' The number of basic factors that generators imply, when neither runs nor factors are given
#' @param generators (`character`, `numeric` or `list`)
#' @param nlevels (`integer(1)`)
#' @noRd
implied_nbasic <- function(generators, nlevels) {
  if (is.numeric(generators)) {
    return(ceiling(log(max(abs(generators)) * (nlevels - 1) + 1, nlevels) - 1e-9))
  }
  if (is.list(generators)) {
    return(max(abs(unlist(generators))))
  }
  named <- any(grepl("=", generators, fixed = TRUE))
  sides <- unlist(strsplit(sub(shift_pattern, "", generators), "=", fixed = TRUE))
  text <- sub("^\\s*[-+]", "", sides)
  max(unlist(read_words(text, factor_letters, "generators"))) - named * length(generators)
}

#' The factors to the left of the equals signs
#' @param generators (`character`, `numeric` or `list`)
#' @param names (`character`)
#' @noRd
generated_factors <- function(generators, names) {
  if (!all(grepl("=", generators, fixed = TRUE))) {
    refuse_argument("generators", generators, "all of the form \"E = ABC\", or all like \"ABC\"")
  }
  generated <- factor_positions(trimws(sub("=.*", "", generators)), names, "generators")
  if (anyDuplicated(generated)) {
    refuse(
      "input", "`generators` defines ", names[generated[anyDuplicated(generated)]],
      " twice. Give each generated factor one generator."
    )
  }
  generated
}

#' What each generator adds to its word: a minus sign at two levels, + 1 or + 2 at three
#' @param generators (`character`, `numeric` or `list`)
#' @param nlevels (`integer(1)`)
#' @noRd
level_shifts <- function(generators, nlevels) {
  text <- is.character(generators)
  reversed <- if (text) startsWith(generators, "-") else vapply(generators, min, 0) < 0
  if (nlevels == 3 && any(reversed)) {
    refuse("input", "`generators` takes no minus sign at three levels. Write squares, as in AB^2.")
  }
  if (nlevels == 2 || !text) {
    return(as.integer(reversed))
  }
  grepl(shift_pattern, generators) * (1L + endsWith(generators, "2"))
}

#' The vector of each generated factor
#' @param generators (`character`, `numeric` or `list`)
#' @param fraction (`list`) With the columns of the basic factors.
#' @param basic (`integer`) Their positions.
#' @param names (`character`)
#' @noRd
generator_vectors <- function(generators, fraction, basic, names) {
  if (is.numeric(generators)) {
    return(numbered_columns(abs(generators), fraction, "generators"))
  }
  words <- if (is.list(generators)) {
    lapply(generators, abs)
  } else {
    read_words(sub("^[-+]", "", generators), names, "generators")
  }
  for (i in seq_along(words)) {
    if (!all(words[[i]] %in% basic) || any(tabulate(words[[i]]) >= fraction$nlevels)) {
      refuse_argument(
        "generators", generators[[i]], "words in the basic factors ", in_words(names[basic]),
        ", each at most ", c("once", "squared")[fraction$nlevels - 1]
      )
    }
  }
  vapply(words, word_vector, 0L, fraction$columns, fraction$nlevels, fraction$nbasic)
}

#' The vectors with these Yates or Xu column numbers
#' @param numbers (`numeric`)
#' @param space (`list`) With `nlevels` and `nbasic`.
#' @param argument (`character(1)`) For messages.
#' @noRd
numbered_columns <- function(numbers, space, argument) {
  points <- cpp_points(space)
  if (any(numbers < 1 | numbers > length(points))) {
    refuse_argument(
      argument, numbers, "column numbers from 1 to ", length(points), " in ",
      counted(space$nlevels^space$nbasic, "run")
    )
  }
  points[numbers]
}

#' Refuse a fraction in which two main effects are the same
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`)
#' @param argument (`character(1)`) For messages.
#' @noRd
check_distinct_columns <- function(fraction, names, argument) {
  points <- cpp_effects(fraction, 1L)$point
  if (any(points == 0)) {
    refuse("input", "`generators` has an empty word for ", names[points == 0][1], ". Fill it in.")
  }
  if (anyDuplicated(points)) {
    refuse(
      "input", "`", argument, "` gives ", in_words(names[points == points[anyDuplicated(points)]]),
      " the same column, so their effects cannot be told apart. Use different words, each of at ",
      "least two factors."
    )
  }
}

#' Each factor's level in run 0 when no generator has a minus sign
#'
#' At two levels a generator multiplies -1 and +1, so in the run with all basic factors low, a
#' word of even length is high.
#' @param fraction (`list`) See `new_design()`.
#' @noRd
plain_offsets <- function(fraction) {
  if (fraction$nlevels == 3) {
    return(integer(length(fraction$columns)))
  }
  ones <- .colSums(as.integer(intToBits(fraction$columns)), 32L, length(fraction$columns))
  1L - as.integer(ones) %% 2L
}

#' The generators of a fraction as text, such as "E = -ABC"
#' @param fraction (`list`) See `new_design()`.
#' @param names (`character`)
#' @noRd
format_generators <- function(fraction, names) {
  generated <- setdiff(seq_along(names), basic_factors(fraction))
  if (length(generated) == 0) {
    return(character())
  }
  shift <- (fraction$offsets - plain_offsets(fraction))[generated] %% fraction$nlevels
  words <- format_words(fraction$columns[generated], fraction, names)
  if (fraction$nlevels == 2) {
    return(paste0(names[generated], " = ", c("", "-")[shift + 1], words))
  }
  paste0(names[generated], " = ", words, c("", " + 1", " + 2")[shift + 1])
}
