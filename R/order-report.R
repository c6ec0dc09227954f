# What headers and summaries say of a run order.

#' The header line of an ordered design
#' @param ordering (`list`) The plan's.
#' @noRd
ordering_line <- function(ordering) {
  if (is.null(ordering)) {
    return(NULL)
  }
  if (!ordering$trend_free) {
    return(paste0("Ordered by cost, but not free of a trend of degree ", ordering$trend, "."))
  }
  status <- if (ordering$proven) {
    "proven cheapest"
  } else if (ordering$cheapest_foldover) {
    "the cheapest foldover order, not proven cheapest of all orders"
  } else {
    "not proven cheapest"
  }
  trend <- if (ordering$trend > 0) {
    paste0(", main effects free of a trend of degree ", ordering$trend)
  }
  paste0("Ordered by cost", trend, ": ", status, ".")
}

#' The summary's section on the run order
#' @param x (`fracdesign`)
#' @noRd
describe_ordering <- function(x, plan) {
  if (is.null(plan$ordering)) {
    return(NULL)
  }
  c(
    cost_line(run_order_cost(x)),
    listing("Generator sequence: ", generator_sequence(plan), "design_info()")
  )
}

#' The foldover generators, as the factors that each changes: abd, or Temp:Time
#' @noRd
generator_sequence <- function(plan) {
  generators <- plan$ordering$generators
  if (is.null(generators)) {
    return(NULL)
  }
  letters_only <- all(plan$factors %in% LETTERS)
  names <- if (letters_only) tolower(plan$factors) else plan$factors
  apply(generators, 1, function(own) {
    paste0(names[own > 0], c("", "^2")[own], collapse = if (letters_only) "" else ":")
  })
}

#' What [design_info()] says of the run order
#' @noRd
order_facts <- function(plan) {
  if (!is.null(plan$ordering)) {
    facts <- plan$ordering[c("trend", "costs", "between_blocks", "method", "trend_free", "proven")]
    c(facts, list(generator_sequence = generator_sequence(plan)))
  }
}
