# What a design remembers of its model and region, in fits, best settings, plots and sheets.

valves <- list(Inlet = c(1, 10), Outlet = c(1, 10), Flow = c(20, 60))
ratio_rule <- ~ Outlet / Inlet >= 0.25 & Outlet / Inlet <= 4
remembered <- function(design) current_plan(design)[c("levels", "model", "region", "mixture")]

test_that("the words are the formulas that they stand for", {
  design <- composite_design(3, seed = 1)
  design$y <- noise(nrow(design))
  formulas <- list(
    linear = ~., interactions = ~ .^2, quadratic = ~ .^2 + I(A^2) + I(B^2) + I(C^2)
  )
  for (word in names(formulas)) {
    peer <- lm(update(y ~ A + B + C, formulas[[word]]), design)
    expect_equal(deviance(quietly(fit_design(design, "y", word))), deviance(peer))
    errors <- attr(estimate_effects(design, "y", model = word), "errors")
    expect_equal(errors$sum_sq, deviance(peer))
    expect_equal(unique(design_power(design, model = word)$error_df), peer$df.residual)
  }
  expect_message(design_power(fractional_design(16, 4), model = "quadratic"), "no square of A, B")
  expect_refusal(fit_design(design, "y", "cubic"), "input", "\"quadratic\"")
})

test_that("the remembered model is the default, in the planned coding", {
  withr::local_seed(1)
  levels <- list(P = c(0, 10), Q = c(1, 2, 5, 9), M = c("a", "b", "c"))
  blocks <- block_column(rep(1:2, 12), "Day", NULL)
  design <- random_surface(24, levels, ~ P * Q + M + I(P^3), ~ P < 9, blocks = blocks)
  design$y <- rnorm(24)
  coded <- transform(as.data.frame(design), P = P / 5 - 1, Q = (Q - 5) / 4)
  peer <- lm(y ~ Day + P * Q + M + I(P^3), coded)
  expect_equal(fitted(quietly(fit_design(design, "y"))), fitted(peer))
  effects <- estimate_effects(design, "y")
  shown <- effects[match(c("P", "P^3", "P:Q"), effects$effect), ]
  tests <- coef(summary(peer))[c("P", "I(P^3)", "P:Q"), ]
  expect_equal(cbind(shown$coefficient, shown$p_value), unname(tests[, c(1, 4)]))
  powers <- design_power(design)
  shift <- (sigma(peer) / tests["P:Q", 2])^2
  expect_equal(powers$power[powers$term == "P:Q"], 1 - pf(qf(0.95, 1, 16), 1, 16, shift))
  expect_equal(design_power(design, model = "linear")$default_power, powers$power[1:3])
  expect_equal(estimate_effects(design, "y", order = 1)$effect, c("P", "Q", "M"))
  design$y[1:18] <- NA
  expect_refusal(fit_design(design, "y"), "input", "made for")
})

test_that("best settings equal or beat a dense grid, within any region", {
  unit <- list(A = c(-1, 1), B = c(-1, 1))
  blend <- list(A = c(10, 60), B = c(5, 50), C = c(10, 70))
  regions <- list(
    list(levels = unit, allowed = ~ A^2 + B^2 <= 0.9 & (A + 2 * B > 0.3 | abs(A) + abs(B) >= 0.8)),
    list(levels = c(unit, M = list(c("x", "y"))), allowed = ~ ifelse(M == "x", A < -B, A > B^2)),
    list(levels = list(A = c(1, 30), B = c(2, 3)), allowed = ~ A * B <= 50.5, step = c(A = 1)),
    list(levels = blend, allowed = ~ A * B <= 1500, mixture = names(blend)),
    list(levels = blend, mixture = names(blend), step = c(A = 5, B = 5, C = 5)),
    list(levels = list(A = c(1, 2, 5, 9), B = c(0, 1))),
    list(levels = unit, allowed = data.frame(A = sin(1:30), B = cos((1:30)^2)))
  )
  withr::local_seed(3)
  for (region in regions) {
    design <- do.call(random_surface, c(20, region))
    # A peak near the middle of the runs puts the best between settings, or on a border.
    design$y <- rnorm(20, sd = 0.3) - drop(scale(design$A))^2 + drop(scale(design$B))
    fit <- quietly(fit_design(design, "y"))
    best <- quietly(best_settings(fit))
    grid <- region$allowed
    if (!is.data.frame(grid)) {
      grid <- dense_runs(region$levels, current_plan(design)$mixture, region$step, 101)
      if (!is.null(region$allowed)) {
        expect_true(eval(region$allowed[[2]], best))
        grid <- grid[eval(region$allowed[[2]], grid), ]
      }
    }
    expect_gte(best$fit, max(predict(fit, grid)) - 1e-9)
    if (length(unique(grid$A)) <= 30) expect_lt(min(abs(best$A - grid$A)), 1e-9)
    if (!is.null(region$mixture)) expect_equal(best$A + best$B + best$C, 100)
  }
})

test_that("a custom design's rule and given steps bind, and `allowed` takes the rule's place", {
  design <- custom_design(8, valves, "linear", ratio_rule, seed = 1)
  fit <- quietly(fit_design(design, design$Outlet - design$Inlet + design$Flow / 100))
  best <- function(...) unlist(quietly(best_settings(fit, ...))[1:3], use.names = FALSE)
  expect_identical(best(), c(2.5, 10, 60))
  expect_equal(best(allowed = ~ Inlet == 3.3 & Outlet + Flow == 41.7), c(3.3, 10, 31.7))
  expect_message(best_settings(fit, allowed = ~ Flow <= 30), "did not allow")
  expect_equal(best("min", data.frame(Inlet = 2:3, Outlet = 5, Flow = 30)), c(3, 5, 30))
  expect_refusal(best_settings(fit, allowed = ~ Inlet > 20), "input", "`allowed`")
  expect_refusal(best_settings(fit, allowed = "Inlet"), "input", "`allowed`")
  design <- custom_design(8, list(Gap = c(2, 3), Layers = c(1, 30)), step = c(Layers = 1), seed = 1)
  fit <- quietly(fit_design(design, -(design$Gap - 2.513)^2 - (design$Layers - 12.4)^2))
  expect_equal(best()[1:2], c(2.513, 12), tolerance = 1e-5)
})

test_that("a contour leaves out what cannot be run", {
  withr::local_seed(1)
  withr::local_pdf(NULL)
  design <- random_surface(14, valves, "linear", ~ Outlet / Inlet <= Flow / 10)
  effects <- quietly(estimate_effects(design, rnorm(14)))
  expect_silent(plot(effects, "contour", effects = c("Inlet", "Outlet")))
  grid <- expand.grid(Inlet = 1:10, Outlet = 1:10)
  study <- plotted_means(effects)$model$study
  expect_equal(can_be_run(study, grid, grid), grid$Outlet <= 4 * grid$Inlet)
  corners <- list(c(1, 10, 1, 2), c(1, 1, 10, 2))
  expect_equal(within_hull(grid, corners), grid$Inlet + grid$Outlet <= 11)
})

test_that("new blocks, new names and lost rows keep the model and region; new units do not", {
  withr::local_seed(1)
  design <- random_surface(14, valves, allowed = ratio_rule)
  design$Day <- rep(1:2, 7)
  expect_identical(remembered(as_fracdesign(design, "Day")), remembered(design))
  expect_message(cut <- as_fracdesign(design[-3, ]), "keep the model and region")
  expect_identical(remembered(cut), remembered(design))
  expect_output(print(cut), "Model: quadratic")
  names(design)[1] <- "In"
  expect_match(describe_rule(current_plan(design)$region$rule), "^Outlet/In >=")
  design$Flow <- design$Flow * 60
  expect_message(as_fracdesign(design), "cannot be kept")
})

test_that("sheets keep model, region and mixture, also when runs deviate", {
  withr::local_seed(1)
  blend <- list(A = c(0, 1), B = c(0, 1), C = c(0, 1), M = c("x", "y"))
  designs <- list(
    random_surface(14, valves, allowed = dense_runs(valves, count = 25)),
    random_surface(16, blend, allowed = ~ A < 0.9 | M %in% "y", mixture = c("A", "B", "C"))
  )
  for (design in designs) {
    expect_identical(current_plan(at_bench(identity, design)), current_plan(design))
  }
  edit <- function(sheet) `[<-`(sheet, 2, c("A", "B", "C", "M"), list(1.02, 0, 0, "x"))[-5, ]
  expect_message(made <- kept(edit, design), "run 2 lies outside the region")
  expect_identical(remembered(made), remembered(design))
  fit <- suppressWarnings(quietly(fit_design(made, "Yield")))
  made <- transform(as.data.frame(made), A = pmin(A, 1))
  expect_equal(deviance(fit), deviance(lm(Yield ~ 0 + (A + B + C + M)^2, made)))
  many <- as.data.frame(lapply(valves, function(ends) runif(8000, ends[1], ends[2])))
  attr(designs[[1]], "fracdesign")$region$candidates <- as.list(many)
  expect_refusal(at_bench(identity, designs[[1]]), "limit", "saveRDS")
  skip_without_workbooks()
  file <- write_design(design, withr::local_tempfile(fileext = ".xlsx"))
  expect_identical(current_plan(quietly(read_design(file))), current_plan(design))
})

test_that("a sheet whose plan holds a malformed model, mixture or rule is refused", {
  withr::local_seed(1)
  design <- random_surface(14, valves, allowed = ratio_rule)
  rule <- function(steps, ...) list(region = list(rule = list(steps = steps, values = list(...))))
  forged <- function(change) {
    odd <- design
    attr(odd, "fracdesign")[names(change)] <- change
    codes <- plan_codes(sheet_contents(odd, "Yield"), 14)
    at_bench(function(sheet) replace(sheet, "Plan code", codes), design)
  }
  sound <- rule(c("number", "constant", "<"), "Inlet", 11, 0)
  expect_identical(current_plan(forged(sound))$region, sound$region)
  for (change in list(
    rule(c("constant", "Sys.setenv"), "RULE_RAN", 0), rule("Sys.setenv(RULE_RAN = 1)", 0),
    rule(c("number", "<"), "Inlet", 0), rule(c("number", "constant", "<"), "Other", 1, 0),
    list(model = matrix(1L, 2, 2)), list(model = matrix(-1L, 3, 1)), list(model = "Inlet"),
    list(mixture = list(factors = c(1L, 7L), total = 1)),
    list(region = list(candidates = list(Inlet = "a", Outlet = 1, Flow = 1)))
  )) {
    expect_refusal(forged(change), "input", "Plan code")
  }
  expect_identical(Sys.getenv("RULE_RAN"), "")
})
