# What each release took and gave. People rebuild a design from its seed and attach results by
# position, so these must not drift. The fixtures were written by that release, and never again.
releases <- list(
  `0.1.0` = c(functions = 53, calls = 49), `0.2.1` = c(functions = 60, calls = 53)
)
released <- function(version, name) {
  readRDS(test_path("fixtures", paste0("release-", version), paste0(name, ".rds")))
}

for (version in names(releases)) {
  test_that(paste("the functions of", version, "keep their arguments, in order, with defaults"), {
    arguments <- released(version, "arguments")
    expect_length(arguments, releases[[version]][["functions"]])
    for (name in names(arguments)) {
      now <- vapply(formals(get(name, asNamespace("fracdesign"))), deparse1, "")
      expect_identical(now[seq_along(arguments[[name]])], arguments[[name]], label = name)
    }
    functions <- grep(".", names(arguments), fixed = TRUE, invert = TRUE, value = TRUE)
    expect_equal(setdiff(functions, getNamespaceExports("fracdesign")), character())
  })

  test_that(paste("seeded calls keep the runs and the order of", version), {
    withr::local_preserve_seed()
    runs <- released(version, "runs")
    expect_length(runs, releases[[version]][["calls"]])
    for (call in names(runs)) {
      design <- quietly(eval(str2lang(call)))
      expect_equal(lapply(design, as.vector), runs[[call]], tolerance = 1e-14, label = call)
    }
  })
}
