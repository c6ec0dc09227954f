# Choosing the terms of screening designs, beside forward step().
source("bench/helpers.R")
cat("Selection\n")
trials <- 200

#' A fit's terms, with the factors of each interaction in order
#' @param fit (`lm`)
terms_of <- function(fit) {
  parts <- strsplit(attr(stats::terms(fit), "term.labels"), ":")
  vapply(parts, function(own) paste(sort(own), collapse = ":"), "")
}

#' The second-order terms of some factors
#' @param names (`character`)
#' @param curved (`logical(1)`) With their squares?
second_order <- function(names, curved) {
  c(utils::combn(names, 2, paste, collapse = ":"), if (curved) sprintf("I(%s^2)", names))
}

#' Do our selection and step() choose exactly the active terms?
#' @param design (`fracdesign`)
#' @param count (`integer(1)`) Of active factors. With any, one or two second-order terms are too.
trial <- function(design, count) {
  x <- as.data.frame(lapply(design, function(own) as.numeric(as.character(own))))
  curved <- any(x == 0)
  active <- sort(sample(names(x), count))
  if (count > 0) active <- c(active, sample(second_order(active, curved), sample(2, 1)))
  columns <- stats::model.matrix(stats::reformulate(c("1", active)), x)
  sizes <- stats::runif(ncol(columns), 2, 4) * sample(c(-1, 1), ncol(columns), TRUE)
  y <- drop(columns %*% sizes) + stats::rnorm(nrow(x))
  scope <- stats::reformulate(c(names(x), second_order(names(x), curved)))
  ours <- suppressMessages(fit_design(design, y, "select"))
  peer <- suppressWarnings(
    stats::step(stats::lm(y ~ 1, x), scope, direction = "forward", trace = 0)
  )
  c(setequal(terms_of(ours), active), setequal(terms_of(peer), active))
}

designs <- list(
  `definitive, 6 in 17` = definitive_design(6, seed = 1),
  `Plackett-Burman, 7 in 12` = fractional_design(12, 7, seed = 1),
  `Plackett-Burman, 10 in 20` = fractional_design(20, 10, seed = 1)
)
set.seed(1)
for (name in names(designs)) {
  for (count in c(3, 0)) {
    right <- 100 * rowMeans(replicate(trials, trial(designs[[name]], count)))
    what <- paste0(name, if (count > 0) ": exact model, %" else ": nothing in noise, %")
    report(what, right[1], least = if (count > 0) 90 else 80)
    report("  forward step()", right[2])
  }
}

large <- fractional_design(64, 30, seed = 1)
x <- as.data.frame(lapply(large, function(own) as.numeric(as.character(own))))
y <- with(x, 2 * (A + B + C + D + A * B)) + stats::rnorm(64)
ours <- time_call(function() suppressMessages(fit_design(large, y, "select")))
scope <- stats::reformulate(c(names(x), second_order(names(x), FALSE)))
peer <- time_call(function() {
  suppressWarnings(stats::step(stats::lm(y ~ 1, x), scope, direction = "forward", trace = 0))
})
report("30 factors in 64 runs, seconds", ours$seconds)
report("times as fast as forward step()", peer$seconds / ours$seconds)
finish()
