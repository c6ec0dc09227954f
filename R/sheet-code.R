# One column of a sheet carries the plan, so that the sheet can be checked and read back by itself.
# Each row's cell is fd<format>_<runs>_<run>_<its piece of the plan>; docs/formats.md has the rest.
sheet_format <- 1L
code_pattern <- "^fd([0-9]{1,4})_([0-9]{1,9})_([0-9]{1,9})_([a-z2-7]*)$"
code_alphabet <- c(letters, 2:7)

# A cell of a workbook holds 32,767 characters, of which the code's head takes a few.
most_cell_digits <- 32700

# Each step of a rule is a value of its own, and the reader takes only so many.
most_rule_steps <- 2000

#' Four bytes that change with any of the others
#' @param bytes (`raw`)
#' @noRd
check_bytes <- function(bytes) {
  as.raw(cpp_fingerprint(list(as.integer(bytes)))[2] %/% 256^(0:3) %% 256)
}

#' The cells of the column
#'
#' The packed plan stands there three times over, so that it outlives the loss of some rows.
#' @param contents (`list`) From `sheet_contents()`.
#' @param nruns (`integer(1)`)
#' @noRd
plan_codes <- function(contents, nruns) {
  lines <- to_lines(with_candidates_as(contents, column_codes))
  bytes <- charToRaw(paste0(lines, "\n", collapse = ""))
  packed <- memCompress(bytes, "gzip")
  # Eight digits hold five bytes.
  groups <- ceiling((4 + 3 * length(packed)) / (5 * nruns))
  check_region_fits(contents, length(bytes), 8 * groups, nruns)
  room <- 5 * groups * nruns - 4
  copies <- c(rep(c(packed, raw(room %/% 3 - length(packed))), 3), raw(room %% 3))
  digits <- colSums(matrix(as.integer(rawToBits(c(check_bytes(copies), copies))), 5) * 2^(0:4))
  ends <- seq_len(nruns) * 8 * groups
  pieces <- substring(paste(code_alphabet[digits + 1], collapse = ""), ends - 8 * groups + 1, ends)
  sprintf("fd%d_%d_%d_%s", sheet_format, nruns, seq_len(nruns), pieces)
}

#' A sheet's contents with each column of the candidate runs converted; as codes they are shorter
#' @param contents (`list`) From `sheet_contents()`.
#' @param convert (`function`)
#' @noRd
with_candidates_as <- function(contents, convert) {
  listed <- contents$plan$region$candidates
  if (!is.null(listed)) contents$plan$region$candidates <- lapply(listed, convert)
  contents
}

#' Refuse a region that makes a plan too long for a spreadsheet's cells, or for `unpack_plan()`
#' @param contents (`list`) From `sheet_contents()`.
#' @param size,width (`numeric(1)`) The plan's bytes before it is packed, and its digits in a cell.
#' @param nruns (`integer(1)`)
#' @noRd
check_region_fits <- function(contents, size, width, nruns) {
  region <- contents$plan$region
  most <- most_plan_bytes(nruns * length(contents$columns))
  long <- size >= most || width * nruns > most || width > most_cell_digits
  if (length(region$rule$steps) > most_rule_steps || (long && !is.null(region$candidates))) {
    refuse(
      "limit", "The design's `allowed` is too long for a sheet to carry. Keep the design by ",
      "saveRDS(), write its runs by write.csv(), and read them back by read_design(file, design)."
    )
  }
}

#' The most bytes that an honest plan has
#' @param cells (`numeric(1)`) Those of its sheet.
#' @noRd
most_plan_bytes <- function(cells) 2^20 + 64 * cells

#' The parts of such cells
#' @param cells (`character`)
#' @return A list of `format`, `nruns`, `run` and `piece`, which are `NA` for other cells.
#' @noRd
split_codes <- function(cells) {
  cells <- tolower(cells)
  cells[!grepl(code_pattern, cells)] <- NA
  part <- function(i) sub(code_pattern, paste0("\\", i), cells)
  list(
    format = as.integer(part(1)), nruns = as.integer(part(2)), run = as.integer(part(3)),
    piece = part(4)
  )
}

#' The contents that `plan_codes()` packed, or `NULL` if they are damaged or anything else
#' @param pieces (`character`) In run order; `NA` where one is lost.
#' @param grid (`matrix`) The sheet, whose size bounds that of an honest plan.
#' @noRd
unpack_plan <- function(pieces, grid) {
  most <- most_plan_bytes(length(grid))
  if (max(nchar(pieces), na.rm = TRUE) * as.double(length(pieces)) > most) {
    return(NULL)
  }
  packed <- if (anyNA(pieces)) mended_stream(pieces) else checked_stream(pieces)
  bytes <- if (length(packed) > 6) inflate(packed, most)
  damaged <- function(condition) if (inherits(condition, "fracdesign_error")) stop(condition)
  tryCatch(error = damaged, warning = damaged, {
    text <- rawToChar(bytes)
    Encoding(text) <- "UTF-8"
    lines <- strsplit(text, "\n", fixed = TRUE)[[1]]
    contents <- from_lines(lines, 1000 + most_rule_steps + 20 * ncol(grid))
    if (is_number(contents$plan$format_version)) check_design_format(contents$plan)
    contents <- with_candidates_as(contents, function(own) {
      stopifnot(is_sound_column(own, length(own$codes)))
      own$values[own$codes]
    })
    if (isTRUE(are_sound_contents(contents, length(pieces)))) contents
  })
}

#' The bytes of some pieces
#' @param pieces (`character`)
#' @noRd
piece_bytes <- function(pieces) {
  digits <- match(utf8ToInt(paste(pieces, collapse = "")), sapply(code_alphabet, utf8ToInt)) - 1L
  bits <- matrix(rawToBits(as.raw(digits)), 8)[1:5, ]
  packBits(bits[seq_len(length(bits) %/% 8 * 8)], "raw")
}

#' What follows the check bytes, if they are right
#' @param pieces (`character`)
#' @noRd
checked_stream <- function(pieces) {
  bytes <- piece_bytes(pieces)
  if (length(bytes) > 4 && identical(bytes[1:4], check_bytes(bytes[-(1:4)]))) bytes[-(1:4)]
}

#' One copy, with each byte from a row that is still there; `NULL` if some byte is in none
#' @param pieces (`character`)
#' @noRd
mended_stream <- function(pieces) {
  width <- max(nchar(pieces), na.rm = TRUE)
  lost <- !nchar(pieces) %in% width
  if (width == 0 || width %% 8 != 0) {
    return(NULL)
  }
  bytes <- piece_bytes(replace(pieces, lost, strrep("a", width)))[-(1:4)]
  size <- length(bytes) %/% 3
  known <- matrix(rep(!lost, each = width / 8 * 5)[4 + seq_len(3 * size)], size)
  if (all(rowSums(known) > 0)) bytes[seq_len(size) + size * (max.col(known, "first") - 1)]
}

#' A zlib stream's content; `NULL` if it is cut off, damaged or longer than `most` bytes
#'
#' `memDecompress()` has no limit, and never gives up on a stream that is cut off. So the stream is
#' read as a gzip file, and checked against its own Adler sum.
#' @param packed (`raw`)
#' @param most (`numeric(1)`)
#' @noRd
inflate <- function(packed, most) {
  file <- tempfile()
  writeBin(c(as.raw(c(31, 139, 8, 0, 0, 0, 0, 0, 0, 3)), packed[-(1:2)], raw(8)), file)
  connection <- gzfile(file, "rb")
  on.exit({
    close(connection)
    unlink(file)
  })
  bytes <- read_until_error(connection, most)
  sums <- (1 + cumsum(as.numeric(bytes))) %% 65521
  adler <- c(sum(sums) %% 65521, utils::tail(c(1, sums), 1))
  marked <- grepRaw(as.raw(rbind(adler %/% 256, adler %% 256)), packed, fixed = TRUE)
  if (length(bytes) < most && length(marked) > 0) bytes
}

#' The bytes of a connection, up to `most` or a little more
#'
#' The file that `inflate()` makes has no true checksum. That is an error if a read starts right at
#' its end, and a long read is a series of short ones, which would all be lost with the last.
#' @param connection (`connection`)
#' @param most (`numeric(1)`)
#' @noRd
read_until_error <- function(connection, most) {
  size <- 4096
  pieces <- list()
  repeat {
    piece <- tryCatch(suppressWarnings(readBin(connection, "raw", size)), error = function(e) raw())
    pieces[[length(pieces) + 1]] <- piece
    if (length(piece) < size || length(pieces) * size >= most) {
      return(unlist(pieces))
    }
  }
}
