results <- data.frame(
  Temp = rep(c(160, 180.5), 4), Flour = rep(c("rye", "bl\u00e9"), each = 2),
  Salt = rep(c("-", "+"), each = 4), Yield = c(5.1, 7, 6.25, 9, 5.5, 8, 6, 9.5)
)
csv <- function(frame = results, sep = ",", dec = ".") {
  cells <- Map(function(column, name) c(name, chartr(".", dec, column)), frame, names(frame))
  do.call(paste, c(unname(cells), sep = sep))
}
file_of <- function(lines, to = "UTF-8") {
  file <- withr::local_tempfile(fileext = ".csv", .local_envir = parent.frame())
  writeBin(iconv(paste0(lines, "\n", collapse = ""), "UTF-8", to, toRaw = TRUE)[[1]], file)
  file
}
read_csv <- function(lines, ..., to = "UTF-8") quietly(read_design(file_of(lines, to), ...))
notes_of <- function(code) paste(testthat::capture_messages(code), collapse = "")
expected <- quietly(as_fracdesign(results))
lines <- csv()

test_that("a plain file is what as_fracdesign() makes of its table, however it is laid out", {
  above <- list(
    NULL, c("Baking trial, week 2", ""), c("Operator,Kim", "Lot,12", "Oven,3,Rack,2"),
    "Factors,,,Response", "C1,C2-T,C3-T,C4"
  )
  below <- list(
    NULL, c("Mean,,,7.04", "SD,,,1.6"), ",,,56.35", c("", "Temp,Mean", "160,5.7", "180.5,8.4"),
    c("", "Temp,Flour,Salt,Mean", "160,rye,-,5.1"), "Total,,,56.35", "1362,,,56.35",
    c("", "170.25,,,7.04"), "exported on Monday, by Kim", c("", "Means", "160,rye,-,5.1")
  )
  between <- list(NULL, "", ",,,", lines[1], c("", "second day"), "Mean,,,6.8")
  for (i in 0:29) {
    pick <- function(options) options[[(i + i %/% 10) %% length(options) + 1]]
    own <- c(
      pick(above), lines[1], if (i %% 4 == 0) "\u00b0C,-,-,g", lines[2:5], pick(between),
      lines[6:9], pick(below)
    )
    expect_identical(read_csv(own), expected, label = paste(own, collapse = "\n"))
  }
  forms <- list(
    read_csv(c("sep=;", csv(sep = ";", dec = ","))), read_csv(csv(sep = "\t"), to = "UTF-16LE"),
    read_csv(lines, to = "CP1252"), read_csv(paste0(",", csv(sep = ",,"), ",")),
    read_csv(paste0(c("", 1:8), ",", lines))
  )
  for (found in forms) expect_identical(found, expected)
  lettered <- c("Operator,Kim,Day,Mon", "T,C,K,y", lines[-1])
  expect_named(read_csv(lettered), c("T", "C", "K", "y"))
})

test_that("what was assumed of a plain file is said", {
  said <- function(...) notes_of(read_design(file_of(...)))
  expect_match(said(c("a,b", lines, "Mean,,,7")), "header is row 2.*left out: 11 .\"Mean")
  expect_match(said(lines, "CP1252"), "Windows-1252")
  expect_match(said(csv(cbind(Run = 1:8, results))), "lost its code, give the `design`")
  thousands <- cbind(cube(3), y = c(987, paste0("1,", 101:107)))
  expect_match(said(csv(thousands, ";")), "taken as decimal")
  expect_equal(read_csv(csv(thousands, ";"), dec = ".")$y, c(987, 1101:1107))
  centred <- rbind(cbind(cube(3), y = 1:8), c(0, 0, 0, 4.5))
  expect_match(said(csv(centred)), "Row 10 counts as a run")
  expect_equal(nrow(read_csv(csv(centred))), 9)
})

test_that("gaps are NA, and no run is lost for its words", {
  for (gap in c("", "NA", "n/a", "*", "-", "#N/A")) {
    read <- read_csv(csv(`[<-`(results, c(1, 8), "Yield", gap)))
    expect_equal(read$Yield, replace(results$Yield, c(1, 8), NA))
  }
  broke <- csv(`[<-`(results, 1, "Yield", "broke"))
  expect_match(notes_of(read_design(file_of(broke))), "Yield stays text.*cell D2")
  expect_equal(read_csv(csv(replace(results, 4, paste(results$Yield, "%")))), expected)
  worded <- cbind(Speed = c("min", "max"), results[-1])
  worded <- rbind(worded, list("Std", "none", "0", 4))
  expect_equal(read_csv(csv(worded))$Yield, worded$Yield)
  remarked <- read_csv(paste0(c("", "mean of two", rep("", 7)), ",", lines))
  expect_equal(remarked$Notes, c("mean of two", rep(NA, 7)))
})

test_that("a level or number that is typed in another way is the same", {
  typed <- list(
    c("Flour", "rye."), c("Flour", "\uff52ye"), c("Temp", "\uff11\uff160"), c("Yield", "'5.1")
  )
  for (own in typed) expect_identical(read_csv(csv(`[<-`(results, 1, own[1], own[2]))), expected)
  expect_identical(read_csv(csv(`[<-`(results, 3, "Flour", "ble\u0301"))), expected)
  expect_equal(read_csv(csv(`[<-`(results, 1:2, "Yield", c("(5.1)", "7-"))))$Yield[1:2], -c(5.1, 7))
  slip <- csv(`[<-`(results, 1, "Flour", "rey"))
  expect_match(notes_of(read_design(file_of(slip))), "Only run 1 has Flour = \"rey\"")
})

test_that("a table that is no design still comes back", {
  holed <- `[<-`(results[c(1, 4)], 2, "Temp", NA)
  holed$Block <- c(1, 1, 1, NA, 2, 2, 2, 2)
  expect_match(notes_of(read <- read_design(file_of(csv(holed)))), "no design yet")
  expect_identical(read, holed)
})

test_that("a file that could be misread is refused", {
  refused <- function(lines, pattern) expect_refusal(read_csv(lines), "input", pattern)
  refused(csv(dec = ","), "more cells than the header")
  refused(c(lines[1], paste0(1:8, ",", lines[-1])), "more cells than the header")
  refused(lines[-1], "no row of column names")
  refused(c(lines, csv(results[4:1])), "another order")
  refused(csv(replace(results[-1], 3, 1:8 + 0.125), "\t"), "cell C2.*dec")
  for (code in c("", "x", "fd1_8_1_AB!")) {
    expect_refusal(at_bench(function(s) replace(s, "Plan code", code)), "input", "the `design`")
  }
  expect_refusal(read_csv(c(strrep(",", 9999), rep("1", 5000))), "limit", "10,000 columns")
})

test_that("rows without run numbers are matched to a design by their settings", {
  designs <- list(
    block_design(16, 4, blocks = 2, ncenter = 2, seed = 1), composite_design(2, seed = 1),
    fractional_design(16, 4, WPs = 4, nfac.WP = 1, seed = 1)
  )
  for (design in designs) {
    design$y <- seq_len(nrow(design)) + 0.5
    table <- lapply(design, function(column) round(num(column), 4))
    sorted <- list2DF(table)[do.call(order, unname(table)), ]
    expect_equal(read_csv(csv(sorted), design[-ncol(design)]), design)
  }
  blocked <- block_design(8, 3, blocks = 2, seed = 1)
  blocked$y <- 1:8 + 0.5
  unblocked <- csv(as.data.frame(blocked)[8:1, -1])
  expect_equal(read_csv(unblocked, blocked[1:4]), blocked)
  twice <- block_design(8, 3, blocks = 2, bbreps = 2)
  expect_refusal(read_csv(c(unblocked, unblocked[-1]), twice), "input", "\"Run\" or \"Blocks\"")
  plan <- expected[1:3]
  expect_refusal(read_csv(lines[-3], plan), "input", "run 2 is missing")
  other <- sub("^160,rye,-", "170,rye,-", lines)
  expect_refusal(read_csv(other, plan), "input", "row 2 has the settings of no run")
  expect_equal(read_csv(other, plan, deviations = "keep")$Yield, c(NA, results$Yield[c(2:8, 1)]))
})

test_that("the worksheet with the runs is found, and a rival is refused", {
  skip_without_workbooks()
  read <- function(...) {
    quietly(read_design(writexl::write_xlsx(list(...), withr::local_tempfile(fileext = ".xlsx"))))
  }
  cover <- data.frame(Item = c("Who", "Where"), Value = c("Kim", "Lab"))
  means <- stats::aggregate(Yield ~ Temp + Salt, results, mean)
  expect_identical(read(Cover = cover, Plan = results[1:3], Mean = means, All = results), expected)
  expect_refusal(read(Raw = results, Clean = results[-2, ]), "input", "\"Raw\" and \"Clean\"")
})

test_that("an .ods file is read like a workbook", {
  skip_if_not_installed("readODS")
  file <- withr::local_tempfile(fileext = ".ods")
  results$Yield[1] <- 1.234
  readODS::write_ods(results, file)
  expect_identical(quietly(read_design(file)), quietly(as_fracdesign(results)))
  design <- `$<-`(bench_design(), "y", 1:8 + 0.125)
  sheet <- write_design(design, withr::local_tempfile(fileext = ".csv"))
  readODS::write_ods(utils::read.csv(sheet, fileEncoding = "UTF-8-BOM"), file)
  expect_equal(read_design(file), design)
})
