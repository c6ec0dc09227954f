# Writing a file safely.

#' Write a file under a temporary name and rename it, so that a failure leaves the old one intact
#' @param file (`character(1)`)
#' @param write (`function`) Writes to the path that it is given.
#' @noRd
write_whole <- function(file, write) {
  draft <- tempfile(".fracdesign-", dirname(file), sub(".*\\.", ".", basename(file)))
  on.exit(unlink(draft))
  problem <- tryCatch(
    {
      write(draft)
      file.rename(draft, file)
      NULL
    },
    error = conditionMessage,
    warning = conditionMessage
  )
  if (!is.null(problem)) {
    refuse(
      "input", "The file ", quoted(file), " could not be written, and nothing was changed. ",
      "Check that its folder exists, can be written to and has room. (", problem, ")"
    )
  }
}
