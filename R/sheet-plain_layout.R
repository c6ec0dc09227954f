# Where the header and the runs of a results file are, when no plan says what to look for.

# Words that head a row of totals: those that no factor has for a level, and those that one may.
total_words <- paste0(
  "^(grand |overall |column |sub-?)?(means?|averages?|avg|medians?|sums?|totals?|summary|",
  "mittel(werte?)?|summe|gesamt|moyennes?|somme|promedio)\\b"
)
spread_words <- paste0(
  "^(st(an)?d(ard)?[. ]*(dev|err)\\w*|stabw\\w*|s\\.?[de]|std|var(iance)?|cv|min(imum)?|",
  "max(imum)?|range|count|n|effects?)\\W*$"
)

# What stands in a row of units: anything in brackets or with a sign of a unit, or a usual symbol.
unit_pattern <- paste0(
  "^[[(].*[])]$|[%/\u00b0\u00b5\u03bc]|^(-+|units?|in .*|deg.*|[mkcnu]?[gmlsnvwaj]|[kmgh]?pa|",
  "m?bar|psi|rpm|pp[mb]|[km]?hz|min|sec|h|hrs?|days?|[cfkt]|m?mol)$"
)

#' The table in a grid; `NULL` if it has no header with runs below it
#' @param grid (`matrix`)
#' @return A list: the `grid`, its `header` row, and what `rows_below()` gives.
#' @noRd
find_table <- function(grid) {
  header <- if (nrow(grid) > 2 && ncol(grid) > 1) plain_header(grid)
  below <- if (!is.null(header)) rows_below(grid, header)
  if (length(below$rows) > 1) c(list(grid = grid, header = header), below)
}

#' What the cells of some rows are like
#' @param cells (`matrix`)
#' @return By cell, whether it is `filled`, a `number`, and `recurs` in its column. By column,
#'   whether it is `usual` for a row to fill it, and whether it is `numeric` or holds `settings`.
#' @noRd
cell_profile <- function(cells) {
  filled <- cells != ""
  values <- unique(as.vector(cells))
  numbers <- !is.na(read_numbers(sub("\\h*%$", "", values, perl = TRUE), list(dec = NA))$values)
  number <- matrix(numbers[match(cells, values)], nrow(cells))
  # A header that is repeated on each page must not pass for a setting.
  rows <- group_numbers(matrix_columns(cells))
  recurs <- filled & vapply(matrix_columns(cells), FUN.VALUE = logical(nrow(cells)), function(own) {
    others <- own[!duplicated(rows)]
    own %in% others[duplicated(others)]
  })
  counts <- colSums(filled)
  usual <- counts > 0 & counts >= max(counts) / 2
  list(
    filled = filled, number = number, recurs = recurs, usual = usual,
    numeric = usual & colSums(number) >= counts / 2,
    settings = usual & colSums(recurs) > counts / 2
  )
}

#' The row of names above the first runs, or `NULL`
#'
#' Runs have numbers where most rows have them, and words that recur. Of the rows right above them
#' that have neither, the header is the lowest that is full and holds no units.
#' @param grid (`matrix`)
#' @noRd
plain_header <- function(grid) {
  rows <- utils::head(which(rowSums(grid != "") > 1), 500)
  if (length(rows) < 3) {
    return(NULL)
  }
  cells <- grid[rows, , drop = FALSE]
  profile <- cell_profile(cells)
  width <- rowSums(profile$filled[, profile$usual, drop = FALSE])
  units <- are_units(cells)
  stretches <- rle(fit_their_columns(cells, profile) & !units)
  ends <- cumsum(stretches$lengths)
  # A line or two of a title may look like runs, so longer stretches go first.
  starts <- setdiff(which(stretches$values), 1)
  for (i in starts[order(stretches$lengths[starts] < 3)]) {
    above <- seq(to = ends[i - 1], length.out = stretches$lengths[i - 1])
    named <- above[!units[above]]
    if (max(width[named], 0) >= max(width[above]) - 1) above <- named
    header <- max(above[width[above] == max(width[above])])
    if (width[header] > sum(profile$usual) / 2) {
      return(rows[header])
    }
  }
  NULL
}

#' Which rows have mostly what their columns have: numbers, or words that recur?
#' @param cells (`matrix`)
#' @param profile (`list`) From `cell_profile()`.
#' @noRd
fit_their_columns <- function(cells, profile) {
  count <- function(flags, columns) rowSums(flags[, columns, drop = FALSE])
  words <- profile$settings & !profile$numeric
  numbers <- count(profile$number, profile$numeric)
  # The names in a header recur too, if another table has them; but never beside a number.
  worded <- numbers == 0 & count(profile$filled, profile$numeric) > 0
  recurs <- profile$recurs
  for (j in which(words)) recurs[worded, j] <- cells[worded, j] %in% setdiff(cells[!worded, j], "")
  fits <- numbers + count(recurs, words)
  fits > 0 & fits >= count(profile$filled, profile$numeric | words) / 2
}

#' Which rows hold units, and no number?
#' @param cells (`matrix`)
#' @noRd
are_units <- function(cells) {
  count <- function(pattern) rowSums(matrix(grepl(pattern, comparable(cells)), nrow(cells)))
  # Dashes alone are a run at the low levels, and "Temp (C)" and capitals alone are names.
  capitals <- rowSums(matrix(cells %in% LETTERS, nrow(cells)))
  units <- count(unit_pattern) - count("^[[:alpha:]]{2,} *[[(]|^[[:alpha:]]{4,}[ _/]")
  units > rowSums(cells != "") / 2 & units > count("^-+$") & capitals < rowSums(cells != "") - 1 &
    count("^([-+]?[0-9.,]+|\\+|n/a)$") == 0
}

#' The rows under a header that are runs
#' @param grid (`matrix`)
#' @param header (`integer(1)`)
#' @return A list: those `rows`; the others, which are `left_out`; and a `doubtful` one, if the last
#'   run may be a row of means.
#' @noRd
rows_below <- function(grid, header) {
  rows <- setdiff(which(rowSums(grid != "") > 0), seq_len(header))
  if (length(rows) < 2) {
    return(NULL)
  }
  cells <- grid[rows, , drop = FALSE]
  again <- colSums(t(cells) != grid[header, ] & grid[header, ] != "") == 0
  profile <- cell_profile(replace(cells, again, ""))
  parts <- cumsum(c(TRUE, diff(rows) > 1 | again[-1]))
  runs <- look_like_runs(profile) & !again & !are_totals(cells, profile)
  runs[1] <- runs[1] && !are_units(cells[1, , drop = FALSE])
  runs <- runs & !in_other_tables(cells, profile, grid[header, ], again, runs)
  # What stands apart from the first runs goes on with them only if it has all their settings.
  complete <- runs & rowSums(!profile$filled[, profile$settings, drop = FALSE]) == 0
  runs <- runs & parts %in% c(parts[runs][1], parts[complete])
  last <- max(which(runs), 1)
  total <- last_row_total(cells[runs, profile$numeric, drop = FALSE])
  apart <- !complete[last] || sum(parts[runs] == parts[last]) == 1
  if (total == "sum" || (total == "mean" && apart)) runs[last] <- FALSE
  list(
    rows = rows[runs], left_out = rows[!runs & !again],
    doubtful = rows[last][total == "mean" && !apart]
  )
}

#' Which rows have a setting that others have, or else fill the table's width and hold a number?
#' @param profile (`list`) From `cell_profile()`.
#' @noRd
look_like_runs <- function(profile) {
  wide <- rowSums(profile$filled[, profile$usual, drop = FALSE]) > 0.7 * sum(profile$usual)
  shared <- rowSums(profile$recurs[, profile$settings, drop = FALSE]) > 0
  measured <- rowSums(profile$number) > 0
  rowSums(profile$filled) > 1 & (shared | (measured & (wide | !any(profile$settings))))
}

#' Which rows begin with a word such as "Mean", where that is no level of a factor?
#' @param cells (`matrix`)
#' @param profile (`list`) From `cell_profile()`.
#' @noRd
are_totals <- function(cells, profile) {
  first <- cbind(seq_len(nrow(cells)), max.col(profile$filled, "first"))
  label <- comparable(cells[first])
  gaps <- rowSums(!profile$filled[, profile$settings, drop = FALSE]) > 0
  no_level <- gaps | profile$numeric[first[, 2]]
  total <- grepl(total_words, label, perl = TRUE) &
    (no_level | (profile$usual[first[, 2]] & !profile$recurs[first]))
  spread <- grepl(spread_words, label, perl = TRUE)
  total | (spread & (no_level | (cumsum(total) > 0 & !profile$recurs[first])))
}

#' Which rows belong to another table, which has a heading of its own?
#' @param cells (`matrix`)
#' @param profile (`list`) From `cell_profile()`.
#' @param names (`character`) The header.
#' @param again,runs (`logical`) The rows that repeat the header, and those that look like runs.
#' @noRd
in_other_tables <- function(cells, profile, names, again, runs) {
  names <- comparable(names[names != ""])
  heads <- which(!runs & !again & rowSums(profile$number) == 0)
  heads <- Filter(x = heads, function(row) {
    own <- comparable(cells[row, profile$filled[row, ]])
    if (setequal(own, names)) {
      refuse(
        "input", "The `file` repeats its header with the columns in another order or spelling. ",
        "Make one table of the runs."
      )
    }
    any(grepl(total_words, own, perl = TRUE)) || (length(own) > 1 && any(own %in% names))
  })
  since <- function(rows) cummax(replace(integer(nrow(cells)), rows, rows))
  since(heads[heads > which.max(runs)]) > since(which(again))
}

#' Does the last row hold the `"sum"` or the `"mean"` of every column above it, or `"neither"`?
#' @param cells (`matrix`) The runs, in the columns that hold numbers.
#' @noRd
last_row_total <- function(cells) {
  if (nrow(cells) < 4) {
    return("neither")
  }
  numbers <- matrix(read_numbers(as.vector(cells), list(dec = NA))$values, nrow(cells))
  last <- numbers[nrow(cells), ]
  above <- numbers[-nrow(cells), , drop = FALSE]
  rounding <- 0.51 / 10^pmin(nchar(sub("^[^.,]*[.,]?", "", cells[nrow(cells), ])), 9)
  holds <- function(totals) {
    any(last != 0, na.rm = TRUE) && all(abs(last - totals) <= rounding, na.rm = TRUE)
  }
  # A run may well equal the sum of one or two others.
  several <- all(colSums(above != 0, na.rm = TRUE) > 2)
  if (several && holds(colSums(above, na.rm = TRUE))) {
    "sum"
  } else if (holds(colMeans(above, na.rm = TRUE))) {
    "mean"
  } else {
    "neither"
  }
}
