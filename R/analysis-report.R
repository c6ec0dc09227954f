# Printing a table of effects.

#' @rdname plot.fracdesign_effects
#' @export
print.fracdesign_effects <- function(x, n = 64, ...) {
  errors <- attr(x, "errors")
  if (is.null(errors)) {
    return(NextMethod())
  }
  cut <- nrow(x) > check_count(n, "n")
  if (nrow(x) == 0) {
    writeLines(wrap(c(describe_effects(x)[1], "The table has no effect.")))
    return(invisible(x))
  }
  writeLines(c(wrap(c(
    describe_effects(x), if (cut) paste0("The ", n, " largest of ", whole(nrow(x)), ":")
  )), ""))
  rows <- if (cut) order(-x$sum_sq / x$df)[seq_len(n)] else seq_len(nrow(x))
  shown <- list2DF(lapply(unclass(x), `[`, rows))
  # A slope's estimate is twice its coefficient and a square's is not, which would mislead.
  size <- if (isTRUE(attr(x, "surface"))) "coefficient" else "estimate"
  blended <- !is.null(current_plan(attr(x, "design"))$mixture)
  if (blended) size <- c("estimate", "coefficient")
  for (name in c(size, "sum_sq", "statistic")) {
    shown[[name]] <- format(zapped(shown[[name]]), digits = 3)
  }
  shown$p_value <- format_p(shown$p_value)
  shown$aliases <- first_aliases(shown$aliases, 36)
  several <- any(shown$df > 1, na.rm = TRUE)
  columns <- c(
    "effect", if (several || blended) "direction", size, if (several) "df", "sum_sq", "statistic",
    "p_value", if (nrow(errors) > 1) "stratum", if (any(nzchar(shown$aliases))) "aliases"
  )
  known <- c("estimate", "coefficient", "direction", "df", "stratum", "aliases")
  print(shown[union(columns, setdiff(names(shown), known))], row.names = FALSE)
  writeLines(wrap(describe_wholes(attr(x, "wholes"), shown$effect)))
  invisible(x)
}

#' p-values to four decimals
#' @param values (`numeric`)
#' @noRd
format_p <- function(values) ifelse(values < 1e-4, "<0.0001", sprintf("%.4f", values))

#' The lines below the table, on the factors and interactions that it shows in several rows
#' @param wholes (`data.frame` or `NULL`) From `test_wholes()`.
#' @param effects (`character`) Those shown.
#' @noRd
describe_wholes <- function(wholes, effects) {
  wholes <- wholes[wholes$effect %in% whole_terms(effects), ]
  if (length(wholes$effect) == 0) {
    return(character())
  }
  c("", first_of(sprintf(
    "%s as a whole: F = %.3g on %d df, p %s", wholes$effect, wholes$statistic, wholes$df,
    sub("^([0-9])", "= \\1", sub("<", "< ", format_p(wholes$p_value)))
  ), 20, "attr(x, \"wholes\")"))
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
  plan <- current_plan(attr(x, "design"))
  c(
    paste0("Effects on ", attr(x, "response"), ", whose mean is ", signif(attr(x, "mean"), 5), "."),
    describe_blend_effects(plan) %or% c(
      describe_directions(plan),
      if (isTRUE(attr(x, "surface"))) {
        "Coefficients are in coded units, with those ends at -1 and 1."
      }
    ),
    describe_errors(attr(x, "errors"), x$stratum), describe_mirror(attr(x, "errors")),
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
    who <- if (length(runs) == 1) plan$factors else "Each factor"
    return(paste0(who, " runs from ", directions[1], if (!is.null(plan$alpha)) " in the cube", "."))
  }
  alike <- split(plan$factors[runs], factor(directions, unique(directions)))
  parts <- paste(vapply(alike, in_words, ""), names(alike), sep = " from ")
  paste0("Directions: ", paste(parts, collapse = "; "), ".")
}

#' How each stratum is tested
#' @param errors (`data.frame`) The attribute.
#' @param strata (`character`) Those of the effects.
#' @noRd
describe_errors <- function(errors, strata) {
  if (identical(errors$stratum, mirror_strata)) errors <- errors[errors$stratum %in% strata, ]
  df <- paste(counted(errors$df, "error degree"), "of freedom")
  how <- vapply(seq_along(df), function(i) {
    switch(errors$method[i],
      F = paste("F tests on", df[i]),
      REML = paste("F tests by REML and Satterthwaite's method, with about", df[i]),
      Lenth = paste(
        "No error degrees of freedom, so Lenth's t, with pseudo standard error",
        signif(errors$se[i], 3)
      ),
      if (errors$df[i] > 0) "No test" else "No error degrees of freedom, and no test"
    )
  }, "")
  paste0(if (nrow(errors) > 1) paste0("Among ", errors$stratum, ": "), how, ".")
}
