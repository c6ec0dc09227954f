# From the formula in `allowed` to a rule that is plain data.

# Other names for a rule's operations. A rule speaks of one run, so max() is the larger setting.
rule_synonyms <- c(
  `&&` = "&", `||` = "|", `if` = "ifelse", min = "pmin", max = "pmax", sum = "+", all = "&",
  any = "|"
)

# Two sides of a comparison are equal if they differ by this share of the numbers that they are made
# of: far more than rounding leaves, and far less than any dial resolves.
rule_rounding <- 1e-11

#' The rule of a one-sided formula
#' @param formula (`formula`)
#' @param levels (`list`) Each factor's range, settings or words, by name.
#' @noRd
read_rule <- function(formula, levels) {
  rule <- as_truth(rule_steps(formula[[2]], levels, environment(formula) %or% baseenv()), levels)
  if (length(rule_factors(rule)) == 0 && !identical(rule$values, list(TRUE))) {
    refuse("input", "`allowed` names no factor. The factors are ", in_words(names(levels)), ".")
  }
  if (!is_rule(rule, names(levels))) {
    refuse(
      "input", "`allowed` must be TRUE or FALSE for each run, as ~ A + B <= 10 is. Categories are ",
      "compared with their words by ==, != or %in%, and a constant is one value; got ~ ",
      shorten(deparse1(formula[[2]]), 200), "."
    )
  }
  check_rule_words(rule, levels)
  with_slack(rule, levels)
}

#' The steps and values of a piece of the formula
#' @param code (`language` or atomic)
#' @param levels (`list`) By name.
#' @param where (`environment`) That of the constants.
#' @noRd
rule_steps <- function(code, levels, where) {
  if (!names_a_factor(code, names(levels))) {
    return(list(steps = "constant", values = list(rule_constant(code, names(levels), where))))
  }
  if (is.name(code)) {
    own <- levels[[as.character(code)]]
    step <- if (is.numeric(own)) "number" else "category"
    return(list(steps = step, values = list(as.character(code))))
  }
  plainer <- plainer_call(code)
  if (!is.null(plainer)) {
    return(rule_steps(plainer, levels, where))
  }
  name <- deparse1(code[[1]], backtick = FALSE)
  if (length(code) == 2 && name == "-") name <- "negate"
  if (!isTRUE(operand_counts(name) == length(code) - 1)) refuse_operation(code)
  parts <- lapply(unname(as.list(code)[-1]), rule_steps, levels, where)
  kinds <- vapply(parts, function(part) part$steps[length(part$steps)], "")
  if (name %in% c("==", "!=", "%in%") && setequal(kinds, c("category", "constant"))) {
    # As in R, Machine == 2 means the category "2".
    at <- match("constant", kinds)
    parts[[at]]$values <- lapply(parts[[at]]$values, level_labels)
  } else {
    parts <- lapply(parts, as_truth, levels)
  }
  list(
    steps = c(unlist(lapply(parts, `[[`, "steps")), name),
    values = c(unlist(lapply(parts, `[[`, "values"), recursive = FALSE), 0)
  )
}

#' A call one step nearer to a rule's own operations; `NULL` if there is none
#' @param code (`language`)
#' @noRd
plainer_call <- function(code) {
  name <- deparse1(code[[1]], backtick = FALSE)
  parts <- unname(as.list(code)[-1])
  if (name %in% names(rule_synonyms)) {
    as.call(c(as.name(rule_synonyms[[name]]), parts))
  } else if (length(parts) == 1 && name %in% c("(", "{", "I", "+")) {
    parts[[1]]
  } else if (length(parts) > 2 && name %in% c("pmin", "pmax", "+", "&", "|")) {
    joined(parts, name)
  } else if (length(parts) == 2 && name == "log") {
    call("/", call("log", parts[[1]]), call("log", parts[[2]]))
  }
}

#' A factor whose categories are `TRUE` and `FALSE` as a condition; any other piece as it is
#' @param part (`list`) From `rule_steps()`.
#' @param levels (`list`) By name.
#' @noRd
as_truth <- function(part, levels) {
  switched <- identical(part$steps, "category") &&
    setequal(as.character(levels[[part$values[[1]]]]), c("TRUE", "FALSE"))
  if (!switched) {
    return(part)
  }
  list(steps = c("category", "constant", "=="), values = c(part$values, "TRUE", 0))
}

#' Does the code use a factor? `limits$Temp` does not.
#' @param code (`language` or atomic)
#' @param factors (`character`)
#' @noRd
names_a_factor <- function(code, factors) {
  if (!is.call(code)) {
    return(is.name(code) && as.character(code) %in% factors)
  }
  parts <- if (identical(code[[1]], quote(`$`))) list(code[[2]]) else as.list(code)[-1]
  any(vapply(parts, names_a_factor, NA, factors))
}

#' The value of a piece of the formula that uses no factor
#' @param code (`language` or atomic)
#' @param factors (`character`)
#' @param where (`environment`)
#' @noRd
rule_constant <- function(code, factors, where) {
  value <- tryCatch(eval(code, where), error = identity)
  # A misspelt factor such as C or D finds a function of R's, and R's error would only puzzle.
  mistaken <- Filter(function(name) is.function(get0(name, where)), all.vars(code))
  if (inherits(value, "error") && length(mistaken) > 0) {
    code <- as.name(mistaken[1])
    value <- NULL
  }
  if (is.factor(value)) value <- as.character(value)
  if (!is.atomic(value) || is.object(value) || length(value) == 0 || anyNA(value)) {
    refuse(
      "input", "`allowed` uses ", shorten(deparse1(code), 80), ", which is no factor and has no ",
      "value", if (inherits(value, "error")) paste0(" (", conditionMessage(value), ")"),
      ". The factors are ", in_words(factors), "; put words in quotes."
    )
  }
  if (is.numeric(value)) as.double(value) else as.vector(value)
}

#' Refuse what a rule cannot do
#' @param code (`language`)
#' @noRd
refuse_operation <- function(code) {
  refuse(
    "input", "`allowed` cannot use ", shorten(deparse1(code), 80), ". A rule takes arithmetic, ",
    "comparisons, &, |, !, %in%, abs(), sqrt(), log(), exp(), pmin(), pmax() and ifelse(). For ",
    "anything else, give `allowed` a data frame of the runs that can be made."
  )
}

#' Refuse a word that its category does not have: misspelt, it would forbid nothing
#' @param rule (`list`)
#' @param levels (`list`) By name.
#' @noRd
check_rule_words <- function(rule, levels) {
  fold_rule(rule, function(step, value, operands) {
    steps <- vapply(operands, `[[`, "", "step")
    if (setequal(steps, c("category", "constant"))) {
      name <- operands[[match("category", steps)]]$value
      known <- level_labels(levels[[name]])
      unknown <- setdiff(operands[[match("constant", steps)]]$value, known)
      if (length(unknown) > 0) {
        refuse(
          "input", "`allowed` compares ", name, " with ", quoted(unknown[1]), ", but its levels ",
          "are ", in_words(quoted(known)), "."
        )
      }
    }
    list(step = step, value = value)
  })
}

#' The rule with each comparison's slack, from the usual size of the numbers on its two sides
#' @param rule (`list`)
#' @param levels (`list`) By name.
#' @noRd
with_slack <- function(rule, levels) {
  probes <- Map(function(own, turn) {
    if (is.numeric(own)) own <- stats::quantile(own, 0:6 / 6, names = FALSE)
    own[(1:7 + turn) %% length(own) + 1]
  }, levels, seq_along(levels))
  at <- 0
  fold_rule(rule, function(step, value, operands) {
    at <<- at + 1
    made_of <- max(0, vapply(operands, `[[`, 0, "size"))
    if (step %in% names(rule_comparisons)) rule$values[[at]] <<- signif(rule_rounding * made_of, 1)
    result <- apply_step(step, value, lapply(operands, `[[`, "result"), probes)
    size <- if (is.numeric(result)) stats::median(abs(result[is.finite(result)]))
    cancels <- step %in% c("+", "-", "negate", "abs", "%%")
    list(result = result, size = max(0, size, if (cancels) made_of, na.rm = TRUE))
  })
  rule
}
