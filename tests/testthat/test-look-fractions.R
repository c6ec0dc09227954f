test_that("word lengths, clear interactions and aliases agree with the run table", {
  withr::local_seed(6)
  for (i in 1:15) {
    s <- sample(2:3, 1)
    k <- sample(3:4, 1) + (s == 2)
    design <- block_design(s^k, sample((k + 1):8, 1), blocks = s^sample(0:1, 1), nlevels = s)
    found <- audit(design)
    shuffled <- as.data.frame(design)[sample(nrow(design)), ]
    for (x in list(design, shuffled)) {
      expect_equal(unname(word_lengths(x)), table_words(found$x, s, 3:ncol(found$x)))
      expect_equal(clear_2fis(x), found$clear)
      aliases <- alias_table(x)
      expect_equal(sum(aliases$clear), found$clear_main + found$clear_components)
      expect_equal(unique(sub("\\^2", "", aliases$effect[aliases$confounded])), found$confounded)
    }
  }
})

test_that("aliases carry their signs", {
  aliases <- alias_table(fractional_design(8, generators = "-ABC"), order = 3)
  expect_equal(aliases$aliases[aliases$effect %in% c("A", "A:B")], c("-B:C:D", "-C:D"))
  expect_equal(
    alias_table(fractional_design(8, generators = "AB"), 1)$clear, c(FALSE, FALSE, TRUE, FALSE)
  )
})

test_that("the X matrix spans the principal block", {
  design <- block_design(64, 9, block.size = 8)
  x <- design_info(design)$x_matrix
  block <- level_matrix(design[design$Blocks == 3, ])
  differences <- (block + rep(block[1, ], each = 8)) %% 2
  span <- (as.matrix(expand.grid(0:1, 0:1, 0:1)) %*% x) %% 2
  expect_setequal(apply(span, 1, toString), apply(differences, 1, toString))
})

test_that("block profiles agree with brute force", {
  x <- table_of_columns(fraction_catalogue(32, 8)$columns[[2]], 2, 5)
  for (table in list(x, x[, 1:5])) {
    profiles <- apply(all_blockings(2, 5, 2), 2, function(block) {
      keys <- apply(table[block == 1, ], 2, split_key)
      if (all(grepl("B", keys))) toString(sort(table(keys), decreasing = TRUE))
    })
    expect_setequal(vapply(block_profiles(table, 8)$profile, toString, ""), unlist(profiles))
  }
})

test_that("print, summary and plot use the user's names", {
  design <- block_design(
    32,
    factor.names = c("Temp", "Time", "Speed", "Flour", "Salt", "Oven", "Yeast"), blocks = 8,
    estimable = "Temp:Oven"
  )
  found <- audit(design)
  expect_output(print(design), paste0("resolution IV; ", length(found$clear), " of 21.*Proven"))
  report <- paste(capture.output(summary(design)), collapse = " ")
  for (text in c(found$clear, "A4=1", "Profile", "blocks cost")) {
    expect_match(report, text, fixed = TRUE)
  }
  expect_match(expect_draws(plot(design)), "(Yeast)", fixed = TRUE)
})

test_that("a short defining relation is shown, and each of its words holds in every run", {
  design <- fractional_design(16, generators = c("-ABC", "ABD", "ACD", "-BCD"))
  words <- strsplit(summary(design)$sections$`Defining relation`, " = ")[[1]][-1]
  x <- 2 * level_matrix(design) - 1
  expect_length(unique(words), 15)
  for (word in words) {
    products <- apply(x[, strsplit(sub("-", "", word), "")[[1]]], 1, prod)
    expect_equal(unique(products), if (startsWith(word, "-")) -1 else 1)
  }
  expect_null(summary(fractional_design(32, 10))$sections$`Defining relation`)
})

test_that("the header says when every replicate loses the same interactions", {
  header <- function(...) paste(summary(block_design(...))$header, collapse = " ")
  expect_match(header(8, 3, blocks = 4, replications = 3), "same 3 interactions .* at least 4 runs")
  expect_no_match(header(8, 3, blocks = 2, replications = 3), "Every replicate")
  expect_no_match(header(8, 3, blocks = 4, wbreps = 2), "Every replicate")
})

test_that("the graph's legend counts what the run table shows", {
  legend <- function(design) gsub("\\", "", expect_draws(plot(design)), fixed = TRUE)
  design <- block_design(256, 16, blocks = 16, estimable = "AB")
  found <- audit(design)
  for (text in c(
    sprintf("confounded with blocks (%d)", length(found$confounded)), "required (1)",
    sprintf("not drawn: clear (%d)", length(found$clear))
  )) {
    expect_match(legend(design), text, fixed = TRUE)
  }
  expect_match(legend(fractional_design(8, generators = "ABC")), "aliased: A:B, C:D")
  expect_match(legend(fractional_design(27, 4, nlevels = 3)), "aliased in a component: A:B, C:D")
  expect_match(legend(fractional_design(8, 7)), "aliased with a main effect (21)", fixed = TRUE)
  # The 120 interactions fall into 15 sets of 8.
  expect_match(legend(fractional_design(32, 16)), "aliased in 12 other sets (96)", fixed = TRUE)
  split_plot <- fractional_design(32, 9, WPs = 8, nfac.WP = 3)
  expect_match(legend(split_plot), "whole-plot factor (3)", fixed = TRUE)
})
