# A model and its region as the core's exchange reads them; see src/bind_custom.cpp.

# The core's operations, in the order of their numbers.
core_operations <- c(
  "constant", "number", "lookup", "negate", "!", "abs", "sqrt", "+", "-", "*", "/", "^", "pmin",
  "pmax", "<", "<=", ">", ">=", "==", "!=", "&", "|", "ifelse", "log"
)

#' The core's query for a surface, without runs, groups and criterion
#' @param surface (`list`)
#' @param dials (`list`) From `dial_settings()`.
#' @noRd
model_query <- function(surface, dials = dial_settings(surface)) {
  region <- surface$region
  parts <- surface$mixture$factors
  step <- region$step[parts[1]]
  factors <- Map(function(real, coded) {
    if (is.numeric(real)) list(values = coded, real = real) else list(nlevels = length(real))
  }, dials, coded_settings(surface, dials))
  Filter(Negate(is.null), list(
    factors = unname(factors), terms = surface$model, intercept = is.null(parts),
    rule = if (!is.null(region$rule)) core_rule(region$rule, dials),
    candidates = if (!is.null(region$candidates)) {
      do.call(cbind, Map(match, region$candidates, dials))
    },
    mixture = if (!is.null(parts) && is.null(region$candidates)) {
      list(
        factors = parts, offsets = rep(-1, length(parts)),
        total = round((surface$mixture$total - sum(vapply(dials[parts], min, 0))) / step)
      )
    }
  ))
}

#' Up to `size` different runs that can be made, as from `cpp_sample_region()`
#' @param query (`list`) From `model_query()`.
#' @param size (`numeric(1)`)
#' @noRd
sample_runs <- function(query, size) {
  supervise("Runs tried", function(control) cpp_sample_region(query, size, control))
}

#' The mean of the products of the model's columns over the region; `NULL` if that is empty
#' @param query (`list`) From `model_query()`.
#' @noRd
region_moments <- function(query) {
  # One run is too few to search for.
  query[c("nruns", "criterion")] <- list(1, "I")
  supervise("Points", function(control) cpp_custom_design(query, list(), TRUE, control))$moments
}

#' A rule as the core's program
#'
#' What the core cannot compute, and a test of equality, is tabulated by its factor's settings.
#' @param rule (`list`)
#' @param dials (`list`) From `dial_settings()`.
#' @noRd
core_rule <- function(rule, dials) {
  words <- unique(unlist(Filter(is.character, c(dials, rule$values))))
  tables <- list()
  lookup <- function(name, values) {
    if (is.character(values)) values <- match(values, words)
    table <- list(factor = match(name, names(dials)), values = as.double(values))
    tables <<- c(tables, list(table))
    instruction("lookup", length(tables))
  }
  program <- fold_rule(rule, function(step, value, operands) {
    part <- function(name) lapply(operands, `[[`, name)
    reads <- if (step %in% c("number", "category")) value else unique(unlist(part("reads")))
    result <- if (length(reads) <= 1) apply_step(step, value, part("result"), dials)
    tabulated <- length(reads) == 1 &&
      step %in% c("category", "==", "!=", "%in%", "%%", "round", "floor", "ceiling")
    program <- if (tabulated) {
      lookup(reads, result)
    } else if (step == "number") {
      instruction(step, match(value, names(dials)))
    } else if (step == "constant") {
      instruction(step, if (is.character(value)) NA else value[1])
    } else {
      core_step(step, value, part("program"), operands[[length(operands)]]$result)
    }
    list(reads = reads, result = result, program = program)
  })$program
  list(opcodes = program[c(TRUE, FALSE)], arguments = program[c(FALSE, TRUE)], tables = tables)
}

#' One instruction of the core's program: its number and its argument
#' @param name (`character(1)`) One of `core_operations`.
#' @param argument (`numeric(1)`)
#' @noRd
instruction <- function(name, argument = 0) c(match(name, core_operations), argument)

#' The program of an operation, in the operations that the core has
#' @param step (`character(1)`)
#' @param slack (`numeric(1)`) Of a comparison.
#' @param programs (`list`) Of its operands.
#' @param listed (atomic) The value of its last operand, for `%in%`.
#' @noRd
core_step <- function(step, slack, programs, listed) {
  number <- function(value) instruction("constant", value)
  op <- function(name, ...) c(..., instruction(name))
  a <- programs[[1]]
  b <- programs[[length(programs)]]
  alike <- function(b) op("<=", op("abs", op("-", a, b)), number(slack))
  switch(step,
    `<` = , `>=` = op(step, a, op("-", b, number(slack))),
    `>` = , `<=` = op(step, a, op("+", b, number(slack))),
    `==` = alike(b),
    `!=` = op("!", alike(b)),
    `%in%` = Reduce(function(x, y) op("|", x, y), lapply(lapply(listed, number), alike)),
    xor = op("!=", op("!", a), op("!", b)),
    exp = op("^", number(exp(1)), a),
    log10 = op("/", op("log", a), number(log(10))),
    log2 = op("/", op("log", a), number(log(2))),
    if (step %in% core_operations) {
      op(step, unlist(programs))
    } else {
      refuse(
        "input", "`allowed` can apply ", quoted(step), " to only one factor at a time. Rewrite ",
        "the rule, or give a data frame of the runs that can be made."
      )
    }
  )
}
