# Printing a table of effects.

#' @rdname plot.fracdesign_effects
#' @export
print.fracdesign_effects <- function(x, n = 64, ...) {
  errors <- attr(x, "errors")
  if (is.null(errors)) {
    return(NextMethod())
  }
  cut <- nrow(x) > check_count(n, "n")
  writeLines(c(wrap(c(
    describe_effects(x), if (cut) paste0("The ", n, " largest of ", whole(nrow(x)), ":")
  )), ""))
  rows <- if (cut) order(-x$sum_sq / x$df)[seq_len(n)] else seq_len(nrow(x))
  shown <- list2DF(lapply(unclass(x), `[`, rows))
  for (name in c("estimate", "sum_sq", "statistic")) {
    shown[[name]] <- format(zapped(shown[[name]]), digits = 3)
  }
  shown$p_value <- ifelse(shown$p_value < 1e-4, "<0.0001", sprintf("%.4f", shown$p_value))
  shown$aliases <- first_aliases(shown$aliases, 36)
  several <- any(shown$df > 1, na.rm = TRUE)
  columns <- c(
    "effect", if (several) "direction", "estimate", if (several) "df", "sum_sq", "statistic",
    "p_value", if (nrow(errors) > 1) "stratum", if (any(nzchar(shown$aliases))) "aliases"
  )
  known <- c("coefficient", "direction", "df", "stratum", "aliases")
  print(shown[union(columns, setdiff(names(shown), known))], row.names = FALSE)
  invisible(x)
}

#' Values with rounding error set to zero
#' @param values (`numeric`)
#' @noRd
zapped <- function(values) {
  finite <- is.finite(values)
  replace(values, finite, if (any(finite)) zapsmall(values[finite], 5))
}

#' As many aliases as fit, each whole
#' @param aliases (`character`)
#' @param width (`integer(1)`)
#' @noRd
first_aliases <- function(aliases, width) {
  long <- which(nchar(aliases) > width)
  kept <- sub(sprintf("^(.{1,%d})( = |, ).*", width - 4), "\\1", aliases[long])
  replace(aliases, long, paste(shorten(kept, width), "..."))
}

#' The lines above the table
#' @param x (`fracdesign_effects`)
#' @noRd
describe_effects <- function(x) {
  c(
    paste0("Effects on ", attr(x, "response"), ", whose mean is ", signif(attr(x, "mean"), 5), "."),
    describe_directions(current_plan(attr(x, "design"))),
    describe_errors(attr(x, "errors")),
    if (isTRUE(attr(x, "pools_terms"))) "The error includes all interactions that have no row.",
    describe_lack_of_fit(attr(x, "lack_of_fit")),
    if ("blocks" %in% x$stratum) "Effects without an estimate are confounded with blocks.",
    if (length(attr(x, "confounded")) > 0) {
      paste0("Confounded with blocks, at least in part: ", in_words(attr(x, "confounded")), ".")
    },
    if (any(x$df > 1, na.rm = TRUE)) {
      "With df above 1, the estimate is the gap between the lowest and the highest mean."
    }
  )
}

#' Which way each factor runs
#' @noRd
describe_directions <- function(plan) {
  runs <- lengths(plan$levels) == 2 | plan$types != "nominal"
  directions <- factor_directions(plan)[runs]
  if (length(directions) == 0) {
    return(NULL)
  }
  if (all(runs) && length(unique(directions)) == 1) {
    return(paste0("Each factor runs from ", directions[1], "."))
  }
  alike <- split(plan$factors[runs], factor(directions, unique(directions)))
  parts <- paste(vapply(alike, in_words, ""), names(alike), sep = " from ")
  paste0("Directions: ", paste(parts, collapse = "; "), ".")
}

#' How each stratum is tested
#' @param errors (`data.frame`) The attribute.
#' @noRd
describe_errors <- function(errors) {
  df <- paste(counted(errors$df, "error degree"), "of freedom")
  how <- vapply(seq_along(df), function(i) {
    switch(errors$method[i],
      F = paste("F tests on", df[i]),
      REML = paste("F tests by REML and Satterthwaite's method, with about", df[i]),
      Lenth = paste(
        "No error degrees of freedom: Lenth's t, with pseudo standard error",
        signif(errors$se[i], 3)
      ),
      if (errors$df[i] > 0) "No test" else "No error degrees of freedom, and no test"
    )
  }, "")
  paste0(if (nrow(errors) > 1) paste0("Among ", errors$stratum, ": "), how, ".")
}
