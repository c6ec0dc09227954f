test_that("columns that were added keep their text", {
  added <- data.frame(
    Batch = sprintf("%04d", 12:19), Sample = paste0("24E", 1:8), Id = c(101:107, "103b"),
    Serial = paste0("123456789012345", 11:18), Mass = 1:8 / 1e5
  )
  expect_message(read <- at_bench(function(s) cbind(s, added)), "Id stays text")
  expect_identical(as.data.frame(read)[names(added)], added)
  design <- bench_design()
  design$Lot <- as.character(1:8)
  expect_identical(at_bench(identity, design)$Lot, design$Lot)
})

test_that("deviations are refused with the option that keeps them", {
  edits <- list(
    function(s) s[-3, ], function(s) s[c(1:8, 3), ], function(s) `[<-`(s, 1, "Temp", "201.5")
  )
  for (edit in edits) expect_refusal(at_bench(edit), "input", "deviations = \"keep\"")
  expect_refusal(at_bench(identity, deviations = "drop"), "input", "deviations")
})

test_that("any two deleted runs get NA, even without the design", {
  whole <- at_bench(identity)
  for (lost in utils::combn(8, 2, simplify = FALSE)) {
    expect_message(read <- kept(function(s) s[-lost, ]), paste("run", lost[2], "is missing"))
    expect_identical(read, `$<-`(whole, "Yield", replace(whole$Yield, lost, NA)))
  }
  expect_refusal(kept(function(s) s[1:2, ]), "input", "Give the `design`")
})

test_that("the analysis uses the runs and settings that were recorded", {
  edit <- function(s) {
    s <- s[c(1:8, 3, 5), ]
    s[9:10, "Yield"] <- c(48, 55)
    s[10, c("Run", "Plan code")] <- ""
    s[1, c("Temp", "Time")] <- c("201.5", "12 min")
    s[-7, ]
  }
  expect_message(read <- kept(edit), "run 7 is missing.*repeats run 3.*further run.*201.5.*12 min")
  plan <- bench_design()[c(1:8, 3, 5), ]
  facts <- data.frame(
    Temp = (replace(num(plan$Temp), 1, 201.5) - 180) / 20,
    Time = (replace(10 * as.integer(plan$Time), 1, 12) - 15) / 5, Cat = 2 * (plan$Cat == "B") - 1,
    Yield = replace(c(50 + noise(8, 3), 48, 55), 7, NA)
  )
  expect_equal(read$Yield, facts$Yield)
  expect_fit(effects_of(read, "Yield"), Yield ~ .^2, facts)
  file <- write_design(read, withr::local_tempfile(fileext = ".csv"))
  expect_equal(quietly(read_design(file)), read)
  other <- quietly(kept(function(s) `[<-`(s, 2, "Cat", "Pt")))
  expect_equal(as.character(other$Cat[2]), "Pt")
  for (cell in c("", "hot", "1.000,")) {
    expect_refusal(kept(function(s) `[<-`(s, 2, "Temp", sub(",", "x", cell))), "input", "cell B3")
  }
})

test_that("blocks, whole plots and centre points outlive a deviation", {
  designs <- list(
    block_design(16, 4, blocks = 2, ncenter = 2), composite_design(3, blocks = 2),
    fractional_design(16, 4, WPs = 4, nfac.WP = 1, replications = 2)
  )
  for (design in designs) {
    read <- quietly(kept(function(s) s[c(seq_len(nrow(s)), 2), ], design))
    rows <- c(seq_len(nrow(design)), 2)
    expect_equal(design_info(read)$whole_plot, design_info(design)$whole_plot[rows])
    expect_equal(read$Blocks, design$Blocks[rows])
    if (is.null(design$Blocks)) skip_if_not_installed("lmerTest")
    expect_equal(effects_of(read)$effect, effects_of(design, noise(nrow(design)))$effect)
  }
})

test_that("decomposed accents, a row of units and a table of means change nothing", {
  expected <- at_bench(identity)
  decomposed <- function(s) replace(s, "Cat", sub("\u00e9", "e\u0301", s$Cat))
  expect_identical(at_bench(decomposed), expected)
  extra <- function(s) {
    means <- cbind(c("", "Mean", 1, 2, ""), c("", "Temp", 160, 200, 160), "", "", 51, "")
    means[1, ] <- ""
    means[5, 3:4] <- c("10 min", "B")
    rbind(c("", "C", "min", "-", "%", ""), s, `colnames<-`(means, names(s)))
  }
  expect_message(read <- at_bench(extra), "left out: 2, 12, 13, 14 and 15")
  expect_identical(read, expected)
})

test_that("text that a spreadsheet would take for a date or an amount is protected", {
  risky <- c("Mar 3", "5 Mai", "8 AM", "2pm", "$5", "5 \u20ac", "(1)", "1/2", "24E1", "1e-3")
  expect_equal(csv_text(risky, "."), paste0("'", risky))
  safe <- c("80 C", "Batch 2", "March", "1.5", "10 min")
  expect_equal(csv_text(safe, "."), safe)
})

test_that("a sheet is written with any marks, and values that changed are reported", {
  design <- bench_design()
  design$y <- rep(c(1.234, 0.001, Inf, -2), 2)
  file <- withr::local_tempfile(fileext = ".csv")
  for (marks in list(c(";", ","), c(";", "."), c("\t", ","), c(",", "."))) {
    write_design(design, file, overwrite = TRUE, sep = marks[1], dec = marks[2])
    table <- utils::read.table(file, TRUE, marks[1], dec = marks[2], quote = "\"")
    expect_equal(table$y, design$y)
    expect_equal(expect_silent(read_design(file)), design)
  }
  writeLines(sub(",1.234,", ",1234,", readLines(file), fixed = TRUE), file, useBytes = TRUE)
  expect_warning(read_design(file), "1.234 has become 1234", class = "fracdesign_changed")
  expect_refusal(write_design(design, file, overwrite = TRUE, sep = ",", dec = ","), "input", "sep")
})

test_that("a workbook is laid out for the bench", {
  skip_without_workbooks()
  levels <- list("Temp\u00e9rature" = c(160, 200), Catalyseur = c("a_x0041_", "Nickel de Raney"))
  design <- block_design(4, factor.names = levels, blocks = 2, seed = 1)
  design$y <- c(1.5, Inf, NA, 3)
  file <- write_design(design, withr::local_tempfile(fileext = ".xlsx"))
  expect_equal(quietly(read_design(file)), design)
  xml <- workbook_part(file, "xl/worksheets/sheet1.xml")
  wanted <- c(
    "ySplit=\"3\"[^>]*frozen", "<col min=\"6\"[^>]*hidden", "type=\"decimal\"[^>]*E4:E7",
    "fitToPage", "fitToHeight=\"0\""
  )
  for (pattern in wanted) expect_match(xml, pattern)
  expect_gt(as.numeric(xml_capture(xml, "<col min=\"4\"[^>]*?width=\"([0-9.]+)")), 15)
  large <- fractional_design(2048, 12, seed = 1)
  file <- write_design(large, file, overwrite = TRUE)
  expect_equal(read_design(file)[names(large)], large)
})

test_that("a workbook's charts, times and formulas are read for what they are", {
  skip_without_workbooks()
  file <- write_design(bench_design(), withr::local_tempfile(fileext = ".xlsx"), "Yield")
  sheet <- as.data.frame(readxl::read_excel(file, skip = 2))
  sheet$Yield <- 1:8
  sheet$At <- writexl::xl_cell_general(9.5 / 24, format = writexl::xl_num_format("hh:mm"))
  chart <- writexl::xl_chart("line", writexl::xl_chart_series(values = "Runs!E2:E9"))
  writexl::write_xlsx(list(Chart = writexl::xl_chartsheet(chart), Runs = sheet), file)
  expect_equal(as.list(read_design(file))[4:5], list(Yield = 1:8, At = rep("09:30", 8)))
  sheet$Yield <- writexl::xl_formula(rep("=B2/2", 8))
  writexl::write_xlsx(sheet, file)
  expect_refusal(read_design(file), "input", "cell E2, a formula that has not been calculated")
  failed <- function(s) `[<-`(s, 2, "Yield", "#DIV/0!")
  expect_refusal(at_bench(failed), "input", "cell E3, the error of a formula")
})

test_that("a run that was moved to another whole plot is a deviation", {
  design <- fractional_design(16, 4, WPs = 4, nfac.WP = 1, seed = 1)
  move <- function(s) `[<-`(s, 4, "Whole plot", "5")
  expect_refusal(at_bench(move, design), "input", "run 4 has Whole plot")
  plots <- design_info(quietly(kept(move, design)))$whole_plot
  expect_equal(as.vector(table(plots)), c(3, 1, 4, 4, 4))
})

test_that("runs that were typed in are never dropped, and a row of means is never a run", {
  typed <- function(...) function(s) rbind(s, ...)
  run <- function(number, ...) c(number, ..., 99, "")
  more <- list(
    typed("", run(9, 160, "10 min", "B")), typed(run("", 180, "15 min", "B")),
    typed(run("3b", 160, "10 min", "B"))
  )
  for (edit in more) {
    expect_equal(quietly(kept(edit))$Yield[9], 99)
    expect_refusal(at_bench(edit), "input", "keep")
  }
  expect_refusal(kept(typed(run(3, "", "", ""))), "input", "cell B10")
  for (label in c("Mean", "4.5")) {
    expect_equal(nrow(quietly(kept(typed(run(label, 160, "10 min", "B"))))), 8)
  }
})

test_that("garbled accents, means beside the runs and lot numbers are read rightly", {
  expected <- at_bench(identity)
  garble <- function(s) {
    stats::setNames(
      replace(s, "Cat", sub("\u00e9", "\u00c3\u00a9", s$Cat)),
      sub("Run", "\u00ef\u00bb\u00bfRun", names(s))
    )
  }
  expect_message(expect_identical(at_bench(garble), expected), "restored")
  expect_identical(at_bench(function(s) cbind(s, Temp = c(160, 200)))[1:4], expected)
  lots <- rep(c("1.1", "1.10"), 4)
  expect_identical(at_bench(function(s) cbind(s, Lot = lots))$Lot, lots)
})

test_that("a repeat numbered 3.1 is a run, and remarks in the first column are kept", {
  numbered <- function(s) rbind(s, c("3.1", unlist(s[3, 2:4]), 77, ""))
  expect_equal(quietly(kept(numbered))$Yield[9], 77)
  expect_refusal(at_bench(numbered), "input", "keep")
  remark <- function(s) stats::setNames(cbind(c("spilled", rep("", 7)), s), c("", names(s)))
  expect_equal(at_bench(remark)$Notes, c("spilled", rep(NA, 7)))
})

test_that("a plan of any length is unpacked", {
  for (size in c(4096, 8096, 8192, 16192, 16384) + rep(-1:1, each = 5)) {
    bytes <- as.raw(seq_len(size) %% 251)
    expect_identical(inflate(memCompress(bytes, "gzip"), 2^20), bytes)
  }
})

test_that("a second copy of the runs is refused unless it agrees", {
  skip_without_workbooks()
  file <- write_design(bench_design(), withr::local_tempfile(fileext = ".xlsx"), "Yield")
  old <- as.data.frame(readxl::read_excel(file, skip = 2))
  old$Yield <- 1:8
  new <- `[<-`(old, 1, "Yield", 99)
  beside <- function(copy) {
    read_design(writexl::write_xlsx(list(Runs = old, Copy = copy), file), deviations = "keep")
  }
  for (copy in list(new, new[-5, ], new[1:5], new[2:5], old[-5, ])) {
    expect_refusal(beside(copy), "input", "more than once")
  }
  for (copy in list(old, cbind(old[8:1, 1:5], Log = log(8:1)), new[1:4])) {
    expect_equal(beside(copy)$Yield, 1:8)
  }
})

test_that("a percentage is not mixed with plain numbers", {
  skip_without_workbooks()
  file <- write_design(bench_design(), withr::local_tempfile(fileext = ".xlsx"), "Yield")
  sheet <- as.data.frame(readxl::read_excel(file, skip = 2))
  shown <- function(values, formats) {
    formats <- lapply(rep_len(formats, 8), writexl::xl_num_format)
    sheet$Yield <- writexl::xl_cell_general(as.list(values), format = formats)
    read_design(writexl::write_xlsx(sheet, file))$Yield
  }
  expect_refusal(shown(c(44, 0.45, 1:6), c("0", "0%", rep("0", 6))), "input", "cell E3.*percent")
  expect_message(expect_equal(shown(1:8 / 10, "0.0%"), 1:8 / 10), "45% as 0.45")
  expect_equal(expect_silent(shown(1:8, c("0", "0\"%\""))), 1:8)
})

test_that("a workbook has a title and room for remarks, and marks the runs that are done", {
  skip_without_workbooks()
  first <- `$<-`(fractional_design(8, 4, seed = 1), "y", c(1:7, NA))
  both <- quietly(augment_design(first, 4, seed = 1))
  file <- write_design(both, withr::local_tempfile(fileext = ".xlsx"))
  grid <- read_grids(file, NULL)[[1]]
  expect_match(paste(grid[1:2, 1], collapse = " "), "Run sheet .* in 12 runs.* are done")
  expect_equal(grid[3, ], c("Run", names(both), "Plan code", "Remarks"))
  xml <- workbook_part(file, "xl/worksheets/sheet1.xml")
  styles <- xml_capture(xml_matches(xml, "<c r=\"G[0-9]+\"[^>]*>"), " s=\"([0-9]+)")
  expect_length(intersect(utils::tail(styles, 4), utils::tail(styles, 12)[1:8]), 0)
  expect_equal(quietly(read_design(file)), both)
  sheet <- as.data.frame(readxl::read_excel(file, skip = 2))
  sheet$Remarks[9] <- "12"
  expect_equal(quietly(read_design(writexl::write_xlsx(sheet, file)))$Remarks[8:9], c(NA, "12"))
})
