ranges <- list(Inlet = c(1, 10), Outlet = c(1, 10), Flow = c(20, 60))
parts <- list(Oil = c(20, 70), Wax = c(10, 50), Resin = c(5, 40))

# D, A and I of the quadratic model in some ranges, from the run table.
values_of <- function(design, ranges, groupings = list(), allowed = "") {
  code <- function(x, ends) (2 * x - sum(ends)) / diff(ends)
  runs <- list2DF(Map(code, design[names(ranges)], ranges))
  query <- surface_query(nrow(runs), length(ranges), groupings = groupings)
  surface_values(runs, query, surface_moments(query, allowed))
}

grouping <- function(column, ratio = Inf) list(group = as.integer(column), ratio = ratio)

test_that("a design in real units reaches the published figures, and says what it buys", {
  two <- list(Temp = c(200, 100), Gap = c(0.1, 0.3))
  d <- custom_design(6, two, criterion = "D")
  expect_gt(values_of(d, two)[["D"]], 0.4225)
  expect_identical(d$Gap, as.numeric(sprintf("%.2f", d$Gap)))

  tunnel <- list(Front = c(3, 4), Rear = c(34, 36), Yaw = c(-3, 1), Grille = c(0, 100))
  d <- custom_design(50, tunnel, strata = ~ Plot(10, Front, Rear), seed = 1)
  found <- values_of(d, tunnel, list(grouping(d$Plot, 1)))[["I"]]
  expect_lt(found, 0.5125)
  expect_equal(design_info(d)$prediction_variance, found)
  expect_output(print(d), "Mean variance of prediction: 0.51")
  expect_identical(nrow(unique(as.data.frame(d)[c("Plot", "Front", "Rear")])), 10L)
})

test_that("each criterion is at its optimum among a few candidates, by brute force", {
  listed <- expand.grid(A = c(-1, 0.2, 1), B = c(-1, 0, 1))[-9, ]
  model <- function(runs) with(runs, cbind(1, A, B, A * B, A^2))
  judge <- function(rows) {
    information <- crossprod(rows)
    if (det(information) < 1e-9) return(c(D = Inf, A = Inf, I = Inf))
    variance <- solve(information)
    c(D = det(variance), A = sum(diag(variance)), I = sum(variance * crossprod(all)))
  }
  all <- model(listed)
  best <- apply(combn(13, 6, function(picks) judge(all[picks - 0:5, ])), 1, min)
  for (i in 1:3) {
    criterion <- c("D", "A", "I")[i]
    d <- custom_design(6, model = ~ A * B + I(A^2), allowed = listed, criterion = criterion)
    expect_equal(judge(model(d))[[i]], best[[i]], tolerance = 0.003)
    expect_true(all(paste(d$A, d$B) %in% paste(listed$A, listed$B)))
  }
})

test_that("runs keep the rule, the steps, the lists and the blocks", {
  factors <- list(
    Dose = c(0.1, 0.7), Layers = c(1, 30), Sieve = c(8, 1, 2), Tin = c("steel", "glass")
  )
  plan <- function(...) {
    custom_design(
      NULL, factors,
      allowed = ~ Dose * Layers <= 12 & (Tin == "steel" | Dose < 0.6), step = c(Layers = 1),
      block.size = 6, ...
    )
  }
  d <- plan(seed = 3)
  expect_true(with(d, all(Dose * Layers <= 12 + 1e-9, Tin == "steel" | Dose < 0.6)))
  expect_true(all(d$Layers %in% 1:30, d$Sieve %in% c(1, 2, 8), table(d$Blocks) == 6))
  expect_identical(levels(d$Tin), factors$Tin)
  runs <- cbind(as.data.frame(d), y = sin(seq_len(nrow(d))))
  fit <- lm(y ~ Blocks + (. - Blocks)^2 + I(Dose^2) + I(Layers^2) + I(Sieve^2), runs)
  means <- lm(y ~ paste(Blocks, Dose, Layers, Sieve, Tin), runs)
  info <- design_info(d)
  expect_false(anyNA(coef(fit)))
  expect_equal(info$lack_of_fit_df + info$pure_error_df, fit$df.residual)
  expect_equal(info$pure_error_df, means$df.residual)
  expect_setequal(do.call(paste, plan(randomize = FALSE)), do.call(paste, d))
})

test_that("the mean variance is that over the allowed region, in any strata", {
  cube <- list(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1))
  d <- custom_design(
    24, cube,
    allowed = ~ A + C <= 1, strata = ~ Week(2) / (Wash(3, A) * Dry(2, B)), ratio = c(Dry = 4)
  )
  groups <- list(grouping(d$Week), grouping(d$Wash, 1), grouping(d$Dry, 4))
  found <- values_of(d, cube, groups, "A + C <= 1")[["I"]]
  expect_equal(design_info(d)$prediction_variance, found, tolerance = 0.005)
  expect_true(is_constant_in(d$A, d$Wash) && is_constant_in(d$B, d$Dry))
  expect_lt(max(d$A + d$C), 1 + 1e-9)
  # Four groups within two weeks leave B and its square nothing.
  expect_warning(expect_output(print(summary(d)), "Dry: 0 for lack of fit, 0 for"), "no test")
})

test_that("mixtures add up within their bounds, and find the simplex centroid", {
  d <- custom_design(7, c("A", "B", "C"), ~ .^3, mixture = 1:3, step = 1 / 6, criterion = "D")
  expect_equal(sort(pmax(d$A, d$B, d$C)), rep(c(1 / 3, 1 / 2, 1), c(1, 3, 3)))

  d <- custom_design(NULL, c(parts, Heat = list(c(60, 90))), mixture = names(parts))
  expect_equal(d$Oil + d$Wax + d$Resin, rep(100, 15))
  for (name in names(parts)) expect_true(all(findInterval(d[[name]], parts[[name]], TRUE) == 1))
  model <- ~ 0 + (Oil + Wax + Resin)^2 + (Oil + Wax + Resin):Heat + I(Heat^2)
  gauss <- 75 + 15 * sqrt(3 / 5) * (-1:1)
  grid <- expand.grid(Oil = 20.25 + 0:99 / 2, Wax = 10.25 + 0:79 / 2, Heat = gauss)
  grid <- subset(transform(grid, Resin = 100 - Oil - Wax), Resin >= 5 & Resin <= 40)
  weights <- ifelse(grid$Heat == 75, 8, 5) / ifelse(grid$Resin %in% c(5, 40), 2, 1)
  spread <- rowSums((model.matrix(model, grid) %*% solve(qr.R(qr(model.matrix(model, d)))))^2)
  found <- weighted.mean(spread, weights)
  expect_equal(design_info(d)$prediction_variance, found, tolerance = 0.005)
  expect_match(expect_draws(plot(d)), "Oil = 85")
})

test_that("what cannot work is refused, with remedies that do", {
  refused <- function(pattern, ...) expect_refusal(custom_design(12, ...), "input", pattern)
  refused("`allowed` is FALSE for every run", ranges, allowed = ~ Inlet > 20)
  refused("`allowed`.*cannot tell", ranges, allowed = ~ Inlet + Outlet <= 2.5)
  refused("NA at Inlet = 1 and Outlet = 1", ranges, allowed = ~ (Inlet - 1) / (Outlet - 1) < 2)
  refused("3 settings of Flow.*finer `step`", ranges, step = c(Flow = 40))
  refused("`mixture` must add up", list(A = c(0.6, 1), B = c(0.5, 1)), mixture = c("A", "B"))
  refused("`ratio`", ranges, strata = ~ Day(4, Flow), ratio = c(Week = 2))
  refused("`criterion`", ranges, criterion = "G")
  refused("factor.names\\$A", list(A = 1))
  expect_refusal(custom_design(5000, ranges), "limit", "4,096")
  expect_refusal(custom_design(12, ranges, step = 1e-6), "limit", "`step`")
  expect_message(custom_design(4, list(A = c(0, 10)), step = 3), "A runs from 0 to 9")

  for (call in list(list(nruns = 11, block.size = 3), list(nruns = 12, strata = ~ Day(2, Flow)))) {
    call$factor.names <- ranges
    error <- expect_refusal(do.call(custom_design, call), "infeasible")
    expect_equal(error$least, if (is.null(call$strata)) 14 else 3)
    for (change in error$suggestions) {
      expect_equal(nrow(do.call(custom_design, modifyList(call, change))), change$nruns)
    }
  }
})

test_that("added runs take a first round to a surface", {
  half <- fractional_design(8, 4, default.levels = c(10, 20), ncenter = 2, seed = 1)
  half$y <- 1:10
  both <- augment_design(half, 8, model = "quadratic", allowed = ~ A + B <= 35)
  model <- ~ Blocks + (A + B + C + D)^2 + I(A^2) + I(B^2) + I(C^2) + I(D^2)
  expect_identical(qr(model.matrix(model, both))$rank, 16L)
  expect_equal(as.data.frame(both)[1:10, names(half)], as.data.frame(half), ignore_attr = TRUE)
  expect_true(all(is.na(both$y[11:18]), (both$A + both$B)[11:18] <= 35))
  more <- augment_design(both, 4)
  expect_true(all((more$A + more$B)[19:22] <= 35))
  expect_identical(design_info(more)$parameters, 15)
  expect_equal(expect_refusal(augment_design(half, 6, model = "quadratic"), "infeasible")$least, 7)
  expect_refusal(fold_over(both), "input", "augment_design")
  expect_match(expect_draws(plot(both)), "added runs")

  both <- augment_design(fractional_design(8, 3, WPs = 4, nfac.WP = 1), model = "quadratic")
  cube <- list(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1))
  found <- values_of(both, cube, list(grouping(both$Blocks), grouping(both$WholePlot, 1)))
  expect_true(is_constant_in(both$A, both$WholePlot))
  expect_equal(design_info(both)$prediction_variance, found[["I"]])
})

test_that("the front door's refusals give a call that works", {
  pasted <- function(error) eval(str2lang(sub(".*\n", "", conditionMessage(error))))
  factors <- list(`Oven temp` = c(150, 200), Time = c(1, 2), Tin = c("a", "b"))
  for (square in list("Time^2", ~ I(Time^2), "BB", cbind(c(2, 2)))) {
    call <- list(8, factor.names = factors, blocks = 2, estimable = square)
    d <- pasted(expect_refusal(do.call(block_design, call), "input", "custom_design"))
    expect_true(nrow(d) == 8 && nlevels(d$Blocks) == 2 && length(unique(d$Time)) > 2)
  }
  error <- expect_refusal(
    block_design(12, 3, default.levels = 1:3, estimable = ~ .^2, orthogonal = FALSE), "infeasible"
  )
  model <- model.matrix(~ polym(A, B, C, degree = 2, raw = TRUE), pasted(error))
  expect_identical(qr(model)$rank, 10L)
})
