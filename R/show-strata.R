# What the header and the summary say of a design's strata.

#' The header's line on strata that the user named
#' @param x (`fracdesign`)
#' @noRd
strata_line <- function(x, plan) {
  strata <- design_strata(x, plan)
  groups <- c(strata$fixed, strata$random)[c(plan$block_name, plan$plot_name, plan$strata_names)]
  groups <- Filter(length, groups)
  parts <- vapply(names(groups), function(name) {
    held <- plan$factors[unlist(strata$holds[names(strata$random) == name])]
    paste0(
      name, " (", counted(max(groups[[name]]), "group"), " of ",
      in_words(whole(unique(tabulate(groups[[name]]))), most = 3),
      if (length(held) > 0) paste0("; holds ", in_words(held, most = 6)), ")"
    )
  }, "")
  if (length(parts) > 0) paste0("Strata: ", in_words(parts), ".")
}

#' Where the default model has its terms, and what it leaves there for error
#' @param x (`fracdesign`)
#' @return The summary's `lines`, and the factors that will have `no_test`; `NULL` if the design has
#'   no default model that is quickly had.
#' @noRd
strata_report <- function(x, plan) {
  width <- sum(lengths(plan$levels) - 1)
  observed <- if (nrow(x) * min(width^2 / 2, nrow(x))^2 <= max_report_work) observations(x, plan)
  results <- list(design = x, plan = plan, y = numeric(nrow(x)))
  chosen <- if (!is.null(observed)) {
    tryCatch(default_terms(results, observed, 2), fracdesign_error = function(error) NULL)
  }
  if (is.null(chosen)) {
    return(NULL)
  }
  terms <- terms_by_stratum(chosen$terms, observed)
  df <- error_df(chosen$terms, observed)
  main <- lengths(lapply(chosen$terms, `[[`, "members")) == 1
  roomier <- error_df(chosen$terms[main], observed)
  by_stratum <- split(terms, factor(vapply(terms, `[[`, "", "stratum"), names(df)))
  lost <- Filter(function(term) identical(term$with, "the blocks"), chosen$lost)
  list(
    lines = c(
      if (length(observed$strata$fixed) > 0) {
        paste0(
          in_words(names(observed$strata$fixed)), " (fixed): ",
          listing("confounded with ", vapply(lost, `[[`, "", "label"), "alias_table()", 20) %or%
            "no main effect or two-factor interaction of the model is lost", "."
        )
      },
      unlist(Map(stratum_report_line, names(df), by_stratum, df, roomier), use.names = FALSE)
    ),
    no_test = unlist(lapply(by_stratum[roomier == 0], function(own) {
      labels <- vapply(Filter(function(term) length(term$members) == 1, own), `[[`, "", "label")
      if (!has_lenth_test(own)) labels
    }), use.names = FALSE)
  )
}

# A summary works out the default model up to these runs times terms squared, which takes a second.
max_report_work <- 5e8

#' Can terms without an error be tested against each other?
#' @param terms (`list`)
#' @noRd
has_lenth_test <- function(terms) {
  sum(term_widths(terms)) >= 3 && all(vapply(terms, `[[`, NA, "singly"))
}

#' One stratum's line
#' @param label (`character(1)`)
#' @param terms (`list`) Those that it has.
#' @param df,roomier (`numeric(1)`) Of its error: in the default model, and with main effects alone.
#' @noRd
stratum_report_line <- function(label, terms, df, roomier) {
  paste0(
    label, ": ",
    listing("", vapply(terms, `[[`, "", "label"), "estimate_effects()", 20) %or% "no term",
    "; ", counted(df, "degree"), " of freedom for error",
    if (roomier > df) paste0(" (", roomier, " without the interactions)"),
    if (df == 0 && length(terms) > 0) {
      if (has_lenth_test(terms)) ", so they are judged against each other" else ", so no test"
    }, "."
  )
}
