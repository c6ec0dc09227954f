# What the results themselves say against the default model, or against how a table was read.

# An error of fewer degrees of freedom than this makes F tests weaker than Lenth's.
least_telling_df <- 3

# Lenth's method takes most effects to be noise. Among fewer than this, a few real ones defeat it.
least_lenth_effects <- 7

#' The interaction outside the model that takes most of its error, if that is beyond chance
#' @param terms (`list`) The model's, from `separate_terms()`.
#' @param observed (`list`) From `observations()`.
#' @return A sentence, or `NULL`.
#' @noRd
describe_missed_interaction <- function(terms, observed) {
  others <- Filter(
    function(term) length(term$members) == 2,
    suppressMessages(unfitted_interactions(terms, observed, 2, curved = FALSE))
  )
  grouping <- c(list(observed$fixed), observed$sweeps)[[length(observed$sweeps) + 1]]
  model <- qr(term_columns(terms, "actual", grouping))
  left <- qr.resid(model, within_groups(cbind(observed$y), grouping))
  df <- length(left) - group_rank(grouping) - model$rank
  gains <- vapply(others, function(term) {
    span <- span_of(qr.resid(model, within_groups(term$actual, grouping)), sqrt(sum(term$actual^2)))
    c(sum(crossprod(span, left)^2) / sum(left^2), ncol(span))
  }, c(share = 0, df = 0))
  testable <- which(
    gains["df", ] %in% seq_len(max(df - 1, 0)) & sum(left^2) > 1e-20 * sum(observed$y^2)
  )
  if (length(testable) == 0) {
    return(NULL)
  }
  gains <- gains[, testable, drop = FALSE]
  chances <- stats::pbeta(
    gains["share", ], gains["df", ] / 2, (df - gains["df", ]) / 2, lower.tail = FALSE
  )
  # The best of many is tested, so its chance is multiplied by their number.
  if (min(chances) * length(unique(signif(chances, 8))) < 0.05) {
    best <- vapply(others[testable[chances <= min(chances) * (1 + 1e-6)]], `[[`, "", "label")
    paste0(
      in_words(best, "or", 4), " would explain ", floor(100 * gains["share", which.min(chances)]),
      "% of what this model leaves, which is beyond chance. Add it to `model`, as in ~ . + ",
      best[1], "."
    )
  }
}

#' Where tests are weak for want of an error, what else there is; `NULL` if they are not
#' @param effects (`data.frame`) From `with_tests()`.
#' @param pooled (`logical(1)`) Does the last error hold interactions, not only repeats?
#' @noRd
describe_weak_tests <- function(effects, pooled) {
  errors <- attr(effects, "errors")
  last <- errors[nrow(errors), ]
  own <- effects[effects$stratum == last$stratum, ]
  if (last$method == "Lenth" && nrow(own) < least_lenth_effects) {
    return(paste0(
      "Lenth's method takes most effects to be noise, so among ", nrow(own), " it misses them if ",
      "several are real. Judge them by their sizes too, or name fewer terms in `model`."
    ))
  }
  if (last$method != "F" || last$df >= least_telling_df || !pooled || any(own$df > 1)) {
    return(NULL)
  }
  squares <- c(own$sum_sq, rep(last$sum_sq / last$df, last$df))
  test <- test_stratum(squares, rep(1, length(squares)), 0, 0)
  standing <- stats::pf(test$ratio, 1, test$df, lower.tail = FALSE)[seq_len(nrow(own))] < 0.05
  missed <- own$effect[which(standing & own$p_value >= 0.05)]
  if (length(missed) > 0) {
    paste0(
      "With ", counted(last$df, "degree"), " of freedom for error these tests are weak. Beside ",
      "the small effects, ", in_words(missed), " also stand", if (length(missed) == 1) "s",
      " out: see `order = Inf`, or name the large terms in `model`."
    )
  }
}

#' A factor that the results and the order of the rows both suggest was set on whole plots
#'
#' Whole plots that differ make their factor seem to interact with the blocks.
#' @param design (`fracdesign`) From a plain table, without random strata.
#' @param y (`numeric`)
#' @return A sentence, or `NULL`.
#' @noRd
describe_hidden_whole_plots <- function(design, plan, y) {
  columns <- lapply(unclass(design)[c(plan$block_name, plan$factors)], function(own) {
    group_numbers(list(own[!is.na(y)]))
  })
  y <- cbind(y[!is.na(y)])
  counts <- vapply(columns, max, 0)
  # Only the slowest two columns of a table can be listed stretch by stretch.
  two <- names(columns)[order(vapply(columns, function(own) sum(diff(own) != 0), 0))[1:2]]
  if (length(columns) < 3 || sum(counts) > length(y) / 2 || anyNA(two)) {
    return(NULL)
  }
  plots <- group_numbers(columns[two])
  nominal <- c(plan$block_name, plan$factors[plan$types == "nominal"])
  blocks <- two[two %in% nominal & counts[two] > 2]
  if (is.unsorted(plots) || length(blocks) == 0 || 2 * max(plots) > length(y)) {
    return(NULL)
  }
  groupings <- list(
    new_grouping(columns, length(y)), new_grouping(c(columns, list(plots)), length(y))
  )
  left <- vapply(groupings, function(own) sum(within_groups(y, own)^2), 0)
  df <- length(y) - vapply(groupings, group_rank, 0)
  ratio <- -diff(left) / -diff(df) / (left[2] / df[2])
  if (isTRUE(df[1] > df[2] && stats::pf(ratio, -diff(df), df[2], lower.tail = FALSE) < 0.05)) {
    known <- two[two %in% plan$block_name | has_role(two, "batches")]
    describe_whole_plot_remedy(two, if (length(known) == 1) known else two)
  }
}

#' How to declare whole plots that two columns tell apart
#' @param two (`character(2)`) The columns.
#' @param blocks (`character`) Those of them that may be the blocks.
#' @noRd
describe_whole_plot_remedy <- function(two, blocks) {
  remedies <- vapply(blocks, function(outer) {
    inner <- setdiff(two, outer)
    strata <- call("~", call("/", as.name(outer), as.name(inner)))
    paste0("`strata = ", deparse1(strata), "` to test ", inner)
  }, "")
  paste0(
    "The rows come in stretches of one ", in_words(two), ", and those differ beyond the two main ",
    "effects. If they were whole plots, the p-value of the treatment among them is too small: ",
    "give as_fracdesign() ", in_words(remedies, "or"), "."
  )
}
