oven <- list(Temp = c(200, 230), Time = c("30 s", "2 min"), Flour = c("rye", "wheat"), Salt = 1:2)
three <- replace(oven, c("Temp", "Flour"), list(c(200, 215, 230), c("rye", "wheat", "spelt")))
planned_designs <- function() {
  list(
    fraction = fractional_design(8, factor.names = oven, seed = 1),
    centred = block_design(16, factor.names = oven[-3], blocks = 2, ncenter = 2, seed = 1),
    plots = fractional_design(16, factor.names = oven, WPs = 4, nfac.WP = 1, seed = 1),
    repeats = fractional_design(8, factor.names = oven, replications = 2, repeat.only = TRUE),
    array = fractional_design(36, factor.names = three, seed = 1),
    efficient = fractional_design(14, factor.names = three, orthogonal = FALSE, seed = 1),
    composite = composite_design(factor.names = list(Temp = c(200, 230), Salt = 1:2), seed = 1)
  )
}
designs <- quietly(planned_designs())

as_numbers <- function(frame) {
  lapply(frame, function(column) {
    as.vector(level_numbers(levels(column) %or% "x"))[as.integer(column)] %or% as.vector(column)
  })
}
planned_of <- function(x) as_planned(x, current_plan(x))

# Each row carries its run's number as the response, so it can be followed anywhere.
expect_planned <- function(read, design) {
  planned <- planned_of(read)$design[!is.na(read$Yield), ]
  factors <- current_plan(design)$factors
  classes <- function(x) lapply(as.list(x)[factors], class)
  testthat::expect_identical(classes(planned), classes(design))
  testthat::expect_equal(as_numbers(planned[factors]), as_numbers(design[planned$Yield, factors]))
}
botch <- function(s) {
  s$Yield <- s$Run
  s$Temp[2] <- as.numeric(s$Temp[2]) + 22
  # This run is made exactly like another, so that only its plan tells them apart.
  twin <- which(s$Salt != s$Salt[1])[2]
  settings <- intersect(names(oven), names(s))
  s[twin, settings] <- s[1, settings]
  s[c(seq_len(nrow(s)), 3), ]
}

test_that("planned settings stay with their runs, whatever is done to the design", {
  for (design in designs) {
    read <- quietly(kept(botch, design))
    expect_planned(read, design)
    expect_true(all(planned_of(read)$known))
    backwards <- read[rev(seq_len(nrow(read))), ]
    expect_planned(backwards, design)
    expect_planned(merge(read, data.frame(Yield = 99:1, More = 1)), design)
    file <- withr::local_tempfile(fileext = ".csv")
    expect_planned(quietly(read_design(write_design(backwards, file))), design)
    once_more <- function(s) replace(s, "Yield", read$Yield)[c(seq_len(nrow(s)), 1), ]
    again <- quietly(kept(once_more, read))
    expect_planned(again, design)
    plan <- current_plan(read)
    rows <- read$Yield
    expect_equal(design_kind(plan)$model, design_kind(current_plan(design))$model)
    expect_equal(centre_points(read, plan), centre_points(design, current_plan(design))[rows])
    expect_equal(design_info(read)$whole_plot_factors, design_info(design)$whole_plot_factors)
  }
  skip_if_not_installed("dplyr")
  read <- quietly(kept(botch, designs$fraction))
  expect_planned(dplyr::arrange(read, -Yield), designs$fraction)
})

test_that("a design with deviations says what was planned, and claims none of it", {
  for (design in designs) {
    read <- quietly(kept(botch, design))
    shown <- paste(utils::capture.output(summary(read)), collapse = " ")
    expect_match(shown, paste("Planned as .* in", nrow(design), "runs.*deviate.*1 repeated"))
    expect_no_match(shown, "Proven|clear|Generators")
    info <- design_info(read)
    expect_false(any(info$regular, info$proven, info$orthogonal, !is.na(info$resolution)))
    expect_true(all(c(2, nrow(read)) %in% info$planned$deviating))
  }
  read <- quietly(kept(function(s) `[<-`(s, 2, "Temp", "215"), designs$fraction))
  coded <- scale(sapply(read[2:4], as.integer) * 2 - 3, scale = FALSE)
  coded <- cbind(coded, scale((read$Temp - 215) / 15, scale = FALSE))
  expect_equal(design_info(read)$efficiency, det(crossprod(coded) / 8)^(1 / 4))
})

test_that("runs outside the plan and new categories are as recorded", {
  edit <- function(s) {
    s$Flour[1] <- "oat"
    rbind(s, c("", 210, "45 s", "rye", 1, 50, ""))
  }
  read <- quietly(kept(edit, designs$fraction))
  planned <- planned_of(read)
  expect_equal(planned$known, 1:9 < 9)
  expect_equal(as_numbers(planned$design), as_numbers(read))
  expect_output(print(summary(read)), "Flour = oat, a new category.*not in the plan")
})

test_that("added runs keep the plan of the earlier ones, and mirror that plan", {
  for (design in designs[c("fraction", "plots", "efficient")]) {
    more <- quietly(augment_design(quietly(kept(botch, design)), 8, seed = 1))
    expect_planned(more, design)
    expect_false(design_info(more)$proven)
  }
  for (design in designs[c("fraction", "centred", "plots")]) {
    read <- quietly(kept(function(s) botch(s)[seq_len(nrow(s)), ], design))
    fold <- function(x) suppressWarnings(quietly(fold_over(x, "Temp", seed = 1)))
    factors <- current_plan(design)$factors
    expect_equal(
      as_numbers(planned_of(fold(read))$design[factors]), as_numbers(fold(design)[factors])
    )
    expect_equal(fold(read)$Temp[2], read$Temp[2])
    expect_false(design_info(fold(read))$regular)
  }
})

test_that("a surplus measurement is not mirrored", {
  read <- quietly(kept(function(s) s[c(1:16, 3), ], designs$repeats))
  folded <- as_numbers(expect_no_warning(suppressMessages(fold_over(read, "Temp")))[-(1:17), 2:5])
  expect_equal(rle(do.call(paste, folded))$lengths, rep(2, 8))
})

test_that("a missed setting leaves whole plots, repeats and the model as they were", {
  miss <- function(s) `[<-`(s, 2, "Temp", 215 + (215 - as.numeric(s$Temp[2])) / 5)
  for (design in designs[c("repeats", "efficient", "array")]) {
    read <- quietly(kept(miss, design))
    expect_equal(effects_of(read, "Yield")$effect, effects_of(design, read$Yield)$effect)
  }
  read <- quietly(kept(miss, designs$repeats))
  expect_equal(measured_runs(read, current_plan(read)), rep(1:8, each = 2))
})

test_that("a sheet whose planned settings do not fit its runs is not believed", {
  read <- quietly(kept(botch, designs$fraction))
  expect_true(is_sound_plan(read))
  faults <- list(
    list(roles = 1:2), list(held = 9L), list(kind = 1), list(resolution = "x"),
    list(settings = list(list(values = c("a", "b"), codes = rep(1L, 9)), NULL, NULL, NULL))
  )
  for (fault in faults) {
    damaged <- read
    attr(damaged, "fracdesign")$planned[names(fault)] <- fault
    expect_false(is_sound_plan(damaged))
  }
})
