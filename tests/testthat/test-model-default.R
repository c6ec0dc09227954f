# One default model for the same runs, however they come.

planned_designs <- function() {
  loaves <- list(
    Temp = c(200, 215, 230), Time = c(25, 35), Flour = c("wheat", "rye", "spelt"),
    Yeast = c("fresh", "dry"), Tin = c("steel", "glass", "clay", "silicone")
  )
  wide <- c(100, 200)
  list(
    fractional_design(16, 6, default.levels = wide, seed = 1),
    block_design(16, 5, default.levels = wide, blocks = 4, seed = 1),
    fractional_design(8, 3, default.levels = wide, ncenter = 3, seed = 1),
    fractional_design(27, 4, nlevels = 3, default.levels = 1:3 * 100, seed = 1),
    fractional_design(9, 2, nlevels = 3, default.levels = 1:3 * 100, seed = 1),
    fractional_design(12, 4, default.levels = wide, seed = 1),
    fractional_design(24, 7, default.levels = wide, seed = 1),
    fractional_design(factor.names = loaves[c(1, 3)], seed = 1),
    fractional_design(36, factor.names = loaves[1:4], seed = 1),
    block_design(42, factor.names = loaves, block.size = 6, orthogonal = FALSE, seed = 1),
    fractional_design(11, 5, default.levels = wide, orthogonal = FALSE, seed = 1),
    oa18_design(factor.names = list(A = 1:3 * 100, B = 1:3, C = 1:3, D = 1:3), seed = 1),
    composite_design(3, default.levels = wide, seed = 1),
    fractional_design(32, 5, default.levels = wide, WPs = 8, nfac.WP = 2, seed = 1)
  )
}

# A design through its sheet, which `change` edits.
as_run <- function(design, change) {
  file <- withr::local_tempfile(fileext = ".csv")
  write_design(design, file)
  utils::write.csv(change(utils::read.csv(file, check.names = FALSE)), file, row.names = FALSE)
  quietly(read_design(file, deviations = "keep"))
}

# The least-squares fit of the terms that a table of effects names, with any blocks.
lm_of <- function(effects, design) {
  runs <- lapply(design, function(own) if (anyNA(quietly(num(own)))) own else num(own))
  columns <- lapply(effects$effect[!is.na(effects$estimate)], function(effect) {
    if (effect == "(Curvature)") {
      return(as.numeric(runs$A != 150))
    }
    parts <- lapply(strsplit(effect, ":")[[1]], function(part) {
      own <- runs[[sub("[.^].*", "", part)]]
      whole <- !grepl("[.^]", part) && part == "Temp"
      powers <- if (whole) 1:2 else 1 + grepl("Q$|2$", part)
      if (is.numeric(own)) outer(own / 50 - 3, powers, `^`) else stats::model.matrix(~own)[, -1]
    })
    Reduce(function(a, b) do.call(cbind, lapply(asplit(cbind(b), 2), function(v) a * c(v))), parts)
  })
  blocks <- if (!is.null(design$Blocks)) stats::model.matrix(~Blocks, design)
  stats::lm(y ~ x, list(y = design$y, x = cbind(blocks, do.call(cbind, columns))))
}

test_that("a deviation, a repeat or a plain table leaves the terms, and the numbers are lm()'s", {
  skip_if_not_installed("lmerTest")
  withr::local_seed(21)
  for (design in planned_designs()) {
    design$y <- round(stats::rnorm(nrow(design)), 2)
    first <- names(design_info(design)$factor_names)[1]
    run <- sample(which(num(design[[first]]) != 150), 1)
    plain <- utils::type.convert(as.data.frame(lapply(design, as.character)), as.is = TRUE)
    plain$WholePlot <- design_info(design)$whole_plot
    factors <- names(design_info(design)$factor_names)
    forms <- list(
      missed = as_run(design, function(s) `[<-`(s, run, first, s[run, first] + 1)),
      repeated = as_run(design, function(s) rbind(s, replace(s[run, ], "y", 0.5))),
      plain = quietly(as_fracdesign(plain, factors = factors)),
      repeated_plain = quietly(
        as_fracdesign(plain[c(seq_len(nrow(plain)), run), ], factors = factors)
      )
    )
    planned <- effects_of(design, "y")
    for (name in names(forms)) {
      effects <- effects_of(forms[[name]], "y")
      expect_equal(sort(effects$effect), sort(planned$effect), label = name)
      if (name == "plain") expect_equal(figure(effects, planned$effect, "p_value"), planned$p_value)
      errors <- attr(effects, "errors")
      if (!name %in% c("missed", "repeated") || !is.null(plain$WholePlot)) next
      expected <- lm_of(effects, forms[[name]])
      expect_equal(
        c(sum(errors$df), sum(errors$sum_sq)), c(expected$df.residual, stats::deviance(expected))
      )
    }
  }
})

test_that("a Latin square keeps its error", {
  x <- expand.grid(row = 1:5, col = 1:5)
  x$trt <- strsplit("ABECDEDCBACEDABBCADEDABEC", "")[[1]]
  x$y <- 0.55 * x$row + 2.5 * (x$trt == "B") + noise(25, 1)
  effects <- effects_of(x, "y")
  expected <- stats::anova(stats::lm(y ~ factor(row) + factor(col) + trt, x))$`Pr(>F)`
  expect_equal(c(attr(effects, "wholes")$p_value, figure(effects, "trt", "p_value")), expected[1:3])
  expect_output(print(effects), "row as a whole: F = 3.8 on 4 df, p = 0.0321")
})

test_that("a fold-over's main effects are tested free of its second-order terms", {
  q <- c(0, 1, 1, -1, 1, -1, -1)
  half <- rbind(c(0, rep(1, 7)), cbind(-1, t(sapply(0:6, function(i) q[(0:6 - i) %% 7 + 1]))))
  screening <- stats::setNames(as.data.frame(rbind(half, -half, 0)[, 1:6]), LETTERS[1:6])
  folded <- quietly(fold_over(fractional_design(12, 7, seed = 1), seed = 1))
  for (x in list(screening, folded)) {
    signs <- sapply(as.data.frame(x)[intersect(LETTERS, names(x))], num)
    pair <- factor(pmin(apply(signs, 1, toString), apply(-signs, 1, toString)))
    x$y <- 3 * signs[, 1] + 2 * signs[, 2] + 30 * signs[, 2] * signs[, 3] + noise(nrow(x))
    effects <- effects_of(x, "y")
    main <- effects[effects$stratum == "first-order terms", ]
    blocks <- as.integer(x$Blocks %or% rep(1, nrow(x)))
    expected <- stats::coef(summary(stats::lm(x$y ~ signs + blocks + pair)))
    expect_equal(main$p_value, unname(expected[1 + seq_len(ncol(signs)), 4]))
    expect_equal(main$aliases, character(ncol(signs)))
    expect_output(print(effects), "mirror image")
  }
})

test_that("terms of the user's model are not each other's aliases", {
  angles <- 2 * pi * 1:5 / 5 + 0.3
  x <- data.frame(A = round(c(0, cos(angles)), 2), B = round(c(0, sin(angles)), 2))[rep(1:6, 3), ]
  x$y <- x$A - 2 * x$A^2 + noise(18)
  expect_equal(effects_of(x, "y", model = ~ A * B + I(A^2) + I(B^2))$aliases, character(5))
})

test_that("an uneven split plot has each sum of squares on the scale of its stratum", {
  skip_if_not_installed("lmerTest")
  x <- expand.grid(B = c(-1, 1), C = c(-1, 1), WP = 1:6)
  x$A <- rep(c(-1, 1), each = 12)
  x$y <- 10 * x$A + c(0, 3, -2, 4, -1, 3)[x$WP] + x$B + noise(24)
  whole <- effects_of(x, "y")
  x$y[2] <- NA
  expect_equal(
    figure(effects_of(x, "y"), "A", "sum_sq"), figure(whole, "A", "sum_sq"), tolerance = 0.1
  )
})

test_that("the default power is that of the default analysis", {
  power <- design_power(fractional_design(8, 3), effect = 3)
  expect_equal(power$default_power, rep(stats::pf(stats::qf(0.95, 1, 1), 1, 1, 18, FALSE), 3))
  expect_output(print(power), "main effects.*default model")
  expect_equal(design_power(fractional_design(16, 5))$default_power, rep(NA_real_, 5))
  for (design in planned_designs()[-c(3, 13)]) {
    power <- quietly(design_power(design))
    effects <- effects_of(design, noise(nrow(design)))
    errors <- attr(effects, "errors")
    df <- errors$df[errors$stratum == effects$stratum[1]]
    expect_equal(is.na(power$default_power[1]), df == 0)
    if (df > 0 && design_info(design)$regular) {
      shift <- stats::uniroot(function(shift) {
        with(
          power[1, ], stats::pf(stats::qf(0.95, df, error_df), df, error_df, shift, FALSE) - power
        )
      }, c(0, 200), tol = 1e-10)$root
      expected <- stats::pf(stats::qf(0.95, power$df[1], df), power$df[1], df, shift, FALSE)
      expect_equal(power$default_power[1], expected, tolerance = 1e-4)
    }
  }
})
