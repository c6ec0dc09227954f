# Prints a line for each of some seeded calls, so that two builds can be compared.
library(fracdesign)

released <- names(readRDS("tests/testthat/fixtures/release-0.1.0/runs.rds"))
requests <- utils::read.csv("tests/testthat/reference/blocking_requests.csv")
calls <- c(lapply(released, str2lang), expression(
  fractional_design(36, nlevels = c(2, 2, 2, 3, 3, 3), seed = 1),
  fractional_design(28, 14, seed = 2),
  block_design(48, nlevels = c(2, 2, 2, 3, 4), blocks = 2, estimable = "AB", res3 = TRUE, seed = 3),
  block_design(30, nlevels = c(2, 2, 3, 3, 4), block.size = 6, orthogonal = FALSE, seed = 4),
  fractional_design(23, nlevels = c(2, 3, 5), estimable = "AB", orthogonal = FALSE, seed = 5),
  fractional_design(11, 10, orthogonal = FALSE, seed = 6),
  augment_design(fractional_design(16, 8, seed = 7), 4, c("AB", "CE"), seed = 8),
  block_design(64, 9, strata = ~ Row(4, A) * Column(4, B), estimable = c("CD", "CE"), seed = 9),
  block_design(36, nlevels = c(2, 3, 3), strata = ~ Day(6) * Oven(3), seed = 10),
  custom_design(18, c("A", "B", "C"), allowed = ~ A + B <= 1, strata = ~ Day(6, C), seed = 11)
), Map(function(nruns, nfactors, blocks, estimable) {
  pairs <- strsplit(estimable, " ", fixed = TRUE)[[1]]
  bquote(block_design(.(nruns), .(nfactors), blocks = .(blocks), estimable = .(pairs), seed = 1))
}, requests$nruns, requests$nfactors, requests$blocks, requests$estimable))

for (call in calls) {
  result <- tryCatch(fracdesign_infeasible = conditionMessage, {
    design <- suppressWarnings(suppressMessages(eval(call)))
    c(design_info(design)$proven, unlist(lapply(design, as.character)))
  })
  writeLines(gsub("\n", " ", paste(c(deparse1(call), result), collapse = " ")))
}
