# Run sheets as they come back from the bench.

bench_design <- function(...) {
  levels <- list(Temp = c(160, 200), Time = c("10 min", "20 min"), Cat = c("\u00e9", "B"))
  fractional_design(8, factor.names = levels, seed = 1, ...)
}

# Writes a design, fills in the sheet, lets `edit` change it, and reads it back.
at_bench <- function(edit, design = bench_design(), ...) {
  file <- write_design(design, withr::local_tempfile(fileext = ".csv"), "Yield")
  lines <- sub("^\ufeff", "", readLines(file, encoding = "UTF-8"))
  sheet <- utils::read.csv(text = lines, check.names = FALSE, colClasses = "character")
  sheet$Yield <- 50 + noise(nrow(sheet), 3) # nolint: object_usage_linter.
  sheet <- edit(sheet)
  lines <- do.call(paste, c(unname(Map(c, names(sheet), sheet)), sep = ","))
  writeLines(enc2utf8(lines), file, useBytes = TRUE)
  read_design(file, ...)
}
kept <- function(...) at_bench(..., deviations = "keep")

skip_without_workbooks <- function() {
  testthat::skip_if_not_installed("readxl")
  testthat::skip_if_not_installed("writexl", "2.0.0")
}
