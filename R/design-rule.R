# The rule in `allowed`, as plain data: read from a formula, applied to runs, and put into words.
#
# A rule is a program in postfix form, with one of its `values` for each of its `steps`. The steps
# "number" and "category" fetch the factor that they name, and "constant" is its value. Any other
# step is one of `rule_operations`, and its value is a comparison's slack for rounding.

rule_comparisons <- list(
  `<` = function(a, b, slack) a < b - slack, `<=` = function(a, b, slack) a <= b + slack,
  `>` = function(a, b, slack) a > b + slack, `>=` = function(a, b, slack) a >= b - slack,
  `==` = function(a, b, slack) are_alike(a, b, slack),
  `!=` = function(a, b, slack) !are_alike(a, b, slack),
  `%in%` = function(a, b, slack) Reduce(`|`, lapply(b, are_alike, a, slack))
)

# All that a rule can do, by the number of operands.
rule_operations <- list(
  list(
    negate = `-`, `!` = `!`, abs = abs, sqrt = sqrt, log = log, log10 = log10, log2 = log2,
    exp = exp, round = round, floor = floor, ceiling = ceiling
  ),
  c(rule_comparisons, list(
    `+` = `+`, `-` = `-`, `*` = `*`, `/` = `/`, `^` = `^`, `%%` = `%%`, pmin = pmin, pmax = pmax,
    `&` = `&`, `|` = `|`, xor = xor
  )),
  list(ifelse = function(test, yes, no) {
    ifelse(rep_len(test, max(length(test), length(yes), length(no))), yes, no)
  })
)

rule_leaves <- c("number", "category", "constant")

#' Are the words the same, or the numbers the same but for rounding?
#' @param a,b (atomic)
#' @param slack (`numeric(1)`)
#' @noRd
are_alike <- function(a, b, slack) {
  if (is.character(a) || is.character(b)) a == b else abs(a - b) <= slack
}

#' How many operands each step takes; `NA` for a step that does not exist
#' @param steps (`character`)
#' @noRd
operand_counts <- function(steps) {
  known <- c(list(rule_leaves), lapply(rule_operations, names))
  rep(seq_along(known) - 1L, lengths(known))[match(steps, unlist(known))]
}

#' Work through a rule from its factors and constants to its result
#' @param rule (`list`)
#' @param visit (`function`) Of a step, its value, and the list of its operands' results.
#' @noRd
fold_rule <- function(rule, visit) {
  counts <- operand_counts(rule$steps)
  stack <- list()
  for (i in seq_along(counts)) {
    kept <- length(stack) - counts[i]
    result <- visit(rule$steps[i], rule$values[[i]], stack[kept + seq_len(counts[i])])
    stack <- c(stack[seq_len(kept)], list(result))
  }
  stack[[1]]
}

#' The result of one step at some runs
#' @param step (`character(1)`)
#' @param value (atomic) The step's.
#' @param operands (`list`)
#' @param settings (`list`) Columns in real units, by name.
#' @noRd
apply_step <- function(step, value, operands, settings) {
  switch(step,
    constant = value,
    number = as.double(column_numbers(settings[[value]])),
    category = level_labels(as.vector(settings[[value]])),
    suppressWarnings(do.call(
      rule_operations[[length(operands)]][[step]],
      c(operands, if (step %in% names(rule_comparisons)) value)
    ))
  )
}

#' Does each run keep the rule? `NA` where the rule has no answer.
#' @param rule (`list`)
#' @param settings (`list`) Columns in real units, by name.
#' @noRd
rule_holds <- function(rule, settings) {
  result <- fold_rule(rule, function(...) apply_step(..., settings = settings))
  rep_len(as.logical(result), length(settings[[1]]))
}

#' The factors that a rule reads
#' @param rule (`list` or `NULL`)
#' @noRd
rule_factors <- function(rule) {
  unique(as.character(unlist(rule$values[rule$steps %in% c("number", "category")])))
}

#' A rule as a user would write it
#' @param rule (`list`)
#' @noRd
describe_rule <- function(rule) {
  code <- fold_rule(rule, function(step, value, operands) {
    switch(step,
      constant = value,
      number = ,
      category = as.name(value),
      # deparse() would leave out the brackets that show what is denied.
      `!` = call("!", if (is.call(operands[[1]])) call("(", operands[[1]]) else operands[[1]]),
      as.call(c(as.name(if (step == "negate") "-" else step), operands))
    )
  })
  deparse1(code, backtick = TRUE)
}

#' What a rule gives: `"truth"`, `"number"` or `"text"`; `"wrong"` if it mixes them up
#' @param rule (`list`)
#' @noRd
rule_type <- function(rule) {
  fold_rule(rule, function(step, value, operands) {
    types <- as.character(operands)
    if (step %in% rule_leaves) {
      text <- step == "category" || (step == "constant" && is.character(value))
      return(if (text) "text" else if (is.logical(value)) "truth" else "number")
    }
    words <- step %in% c("==", "!=", "%in%") && all(types == "text")
    if (!words && any(types %in% c("text", "wrong"))) {
      return("wrong")
    }
    decides <- step %in% c(names(rule_comparisons), "!", "&", "|", "xor")
    if (decides || (step == "ifelse" && all(types[-1] == "truth"))) "truth" else "number"
  })
}

#' Is this a rule on these factors? A sheet's plan may hold anything.
#' @param rule (any)
#' @param factors (`character`)
#' @noRd
is_rule <- function(rule, factors) {
  steps <- if (is.list(rule)) rule[["steps"]]
  if (!is.character(steps) || !is.list(rule[["values"]]) || length(steps) != length(rule$values)) {
    return(FALSE)
  }
  depth <- cumsum(1 - operand_counts(steps))
  listed <- c(steps[-1], "") == "%in%"
  whole <- all(depth > 0, length(depth) > 0, depth[length(depth)] == 1, steps[listed] == "constant")
  isTRUE(whole) && all(mapply(fits_step, steps, rule$values, listed, list(factors))) &&
    rule_type(rule) == "truth"
}

#' Is this a value that a step can have?
#' @param step (`character(1)`)
#' @param value (any)
#' @param listed (`logical(1)`) Does `%in%` follow, which takes several?
#' @param factors (`character`)
#' @noRd
fits_step <- function(step, value, listed, factors) {
  plain <- any(is.character(value), is.numeric(value), is.logical(value))
  if (!plain || anyNA(value) || !(length(value) == 1 || (listed && length(value) > 1))) {
    return(FALSE)
  }
  if (step %in% c("number", "category")) {
    return(is.character(value) && value %in% factors)
  }
  step == "constant" || is.numeric(value)
}
