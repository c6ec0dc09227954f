test_that("numbers are found in the ways that people write them", {
  written <- list(
    c("80 C", "100 \u00b0C"), c("80%", "100 %"), c("80,0", "100,0"), c("$80", "$100"),
    c(" 8e1", "+100"), c("80 mins", "100 min")
  )
  for (levels in written) expect_equal(level_numbers(levels), c(80, 100))
  expect_equal(level_numbers(c("\u22121", "1")), c(-1, 1))
  expect_equal(level_numbers(c("30 s", "2 min")), c(30, 120))
  for (levels in list(c("1:2", "1:3"), c("01", "02"), c("1A", "1B"), c("8 AM", "2 PM"))) {
    expect_null(level_numbers(levels))
  }
})

test_that("a factor is numeric, ordered or nominal by its levels", {
  levels <- list(1:3, c("5 g", "9 g"), c("HIGH", "mid", "Low"), c("low", "high", "mid"), letters)
  expect_equal(factor_types(levels), c("numeric", "numeric", "ordered", "nominal", "nominal"))
})

test_that("a date is no number with a unit", {
  for (after in c("Aug1990", " Aug", " August 1990", "th of May", "MAR", "Okt2021", " Sept.")) {
    expect_null(level_numbers(paste0(c(14, 28), after)))
  }
  for (unit in c(" m2", " octane", " kg/1000 l", " days", " marks")) {
    expect_equal(level_numbers(paste0(c(14, 28), unit)), c(14, 28))
  }
})
