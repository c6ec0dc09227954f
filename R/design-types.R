# Whether a factor's levels are numbers, steps on a scale, or only names.

# Words that rank levels, each scale from low to high. Words between two bars rank alike, and
# ~ stands for the `middle_words`.
middle_words <- "0,m,mid,middle,med,medium,moderate,normal,centre,center"
level_scales <- strsplit(sub("~", middle_words, fixed = TRUE, c(
  paste0(
    "very low|none|-,\u2212,\u2013,l,lo,low,lower,min,minimum,minus|~|",
    "+,h,hi,high,higher,upper,max,maximum,plus|very high"
  ),
  "slow|~|fast,quick", "small,little|~|large,big", "short|~|long", "thin|~|thick", "light|~|heavy",
  "cold|cool|~|warm|hot", "weak|~|strong", "narrow|~|wide", "shallow|~|deep", "soft|~|hard",
  "few,less|~|many,more", "early|~|late", "fine|~|coarse", "off|on", "no,n|yes,y",
  "absent|present", "without|with", "false|true", "before|after"
)), "|", fixed = TRUE)

#' Each level's rank on the first scale that has them all, as in "Low (80)"; `NULL` if none has
#' @param levels (`character`)
#' @noRd
level_ranks <- function(levels) {
  words <- tolower(trim_cells(sub("(?<=\\w)\\h*\\(.*\\)", "", levels, perl = TRUE)))
  for (scale in level_scales) {
    steps <- strsplit(scale, ",", fixed = TRUE)
    ranks <- rep(seq_along(steps), lengths(steps))[match(words, unlist(steps))]
    if (!anyNA(ranks)) {
      return(ranks)
    }
  }
  NULL
}

# What follows the day in a date, such as "Aug" or "th of May" or "Okt1990", is no unit.
after_a_day <- paste0(
  "(?i:(?:st|nd|rd|th)?\\h*(?:of\\h+)?(?:",
  paste(c(month.name, month.abb, "Sept"), collapse = "|"), ")(?![a-z])|",
  "[a-z]{3}\\D*(?:19|20)[0-9]{2}$)"
)

# A number, with an optional currency before it and unit after it. Ratios, dates and codes such as
# 01 do not match.
quantity_pattern <- paste0(
  "^([$\u20ac\u00a3]?)\\h*([-+\u2212\u2013]?\\h?(?!0[0-9])[0-9.,]*[0-9](?:[\\h'][0-9]{3})*",
  "(?:[eE][-+]?[0-9]+)?)\\h*((?!", after_a_day, ")[^-0-9:/.,\\h][^:]*)?$"
)

# Units that people mix within one factor, in terms of the first of their row.
unit_sizes <- list(
  c(s = 1, sec = 1, ms = 0.001, min = 60, h = 3600, hr = 3600, hour = 3600, d = 86400, day = 86400),
  c(g = 1, mg = 0.001, kg = 1000), c(m = 1, mm = 0.001, cm = 0.01, km = 1000), c(l = 1, ml = 0.001)
)

#' The numbers that levels stand for, as in "80 C", "5%" or "2,5"; `NULL` if they are none
#' @param levels (atomic)
#' @return The attribute `ambiguous` marks those like "1,000", read as one thousand.
#' @noRd
level_numbers <- function(levels) {
  if (is.numeric(levels)) {
    return(as.double(levels))
  }
  text <- trim_cells(as.character(levels))
  if (!all(grepl(quantity_pattern, text, perl = TRUE))) {
    return(NULL)
  }
  part <- function(i) sub(quantity_pattern, paste0("\\", i), text, perl = TRUE)
  cells <- sub("^([^0-9.,])\\h", "\\1", part(2), perl = TRUE)
  numbers <- read_numbers(cells, number_style(cells, ".", NULL))
  values <- numbers$values * unit_factors(paste0(part(1), part(3)))
  if (!anyNA(values)) structure(values, ambiguous = if (any(numbers$ambiguous)) numbers$ambiguous)
}

#' The multiplier from each unit to the smallest of them; `NA` if they measure different things
#' @param units (`character`) Empty where a level has none.
#' @noRd
unit_factors <- function(units) {
  units <- gsub("[\\h\u00b0\u00ba]|(?<=[a-z]{2})s$", "", tolower(units), perl = TRUE)
  if (length(setdiff(units, "")) <= 1) {
    return(1)
  }
  sizes <- Find(function(own) all(units %in% names(own)), unit_sizes)
  if (is.null(sizes)) NA else unname(sizes[units] / min(sizes[units]))
}

#' `"numeric"`, `"ordered"` or `"nominal"` for each factor
#' @param levels (`list`) Each factor's levels.
#' @noRd
factor_types <- function(levels) {
  types <- rep("numeric", length(levels))
  for (i in seq_along(levels)) if (!is.numeric(levels[[i]])) types[i] <- text_type(levels[[i]])
  types
}

#' The type of a factor whose levels are not given as numbers
#' @param levels (atomic)
#' @noRd
text_type <- function(levels) {
  numbers <- level_numbers(levels)
  if (!is.null(numbers) && !anyDuplicated(numbers)) {
    return("numeric")
  }
  steps <- diff(level_ranks(as.character(levels)))
  if (length(steps) > 0 && (all(steps > 0) || all(steps < 0))) "ordered" else "nominal"
}

#' The settings of a numeric factor as numbers, also where they are an R factor
#' @param column (`numeric` or `factor`)
#' @noRd
column_numbers <- function(column) {
  if (is.factor(column)) as.vector(level_numbers(levels(column)))[as.integer(column)] else column
}
