# Reading `estimable`, the interactions that the user requires, in each of its forms.

#' The required interactions, from any form of `estimable`
#' @param estimable (`character`, `matrix`, `formula`, `igraph` or `NULL`)
#' @param names (`character`) All factors.
#' @return An integer matrix with one interaction in each column, the lower position on top.
#' @noRd
read_estimable <- function(estimable, names) {
  if (is.null(estimable)) {
    return(matrix(0L, 2, 0))
  }
  ends <- estimable_ends(estimable, names)
  if (is.character(ends)) {
    ends <- factor_positions(ends, names, "estimable")
  } else if (!all_whole(ends) || any(ends < 1 | ends > length(names))) {
    refuse_argument("estimable", ends, "factor positions from 1 to ", length(names))
  }
  ends <- `dim<-`(as.integer(ends), c(2, length(ends) / 2))
  same <- ends[1, ] == ends[2, ]
  if (any(same)) {
    refuse(
      "input", "`estimable` pairs ", names[ends[1, same][1]],
      " with itself. An interaction needs two different factors."
    )
  }
  swapped <- ends[1, ] > ends[2, ]
  if (any(swapped)) ends[, swapped] <- ends[2:1, swapped]
  ends[, !duplicated.default(ends[1, ] * length(names) + ends[2, ]), drop = FALSE]
}

#' The two factors of each interaction in turn, as text or as positions
#' @param estimable (`character`, `matrix`, `formula`, `igraph` or `NULL`)
#' @param names (`character`)
#' @noRd
estimable_ends <- function(estimable, names) {
  if (inherits(estimable, "igraph")) {
    return(graph_ends(estimable))
  }
  if (length(estimable) == 0) {
    return(integer())
  }
  if (inherits(estimable, "formula")) {
    return(formula_ends(estimable, names))
  }
  if (is.atomic(estimable) && !anyNA(estimable)) {
    if (is.matrix(estimable) && nrow(estimable) == 2) {
      return(as.vector(estimable))
    }
    if (is.character(estimable) && !is.matrix(estimable)) {
      return(text_ends(estimable, names))
    }
  }
  refuse_argument(
    "estimable", estimable, "interactions such as c(\"AB\", \"Temp:Time\"), a matrix with two ",
    "rows, a formula or an igraph graph, without NA"
  )
}

#' The factors of interactions written as text; "AB" and "Temp:Time" take a faster path
#' @param text (`character`) Interactions.
#' @param names (`character`)
#' @noRd
text_ends <- function(text, names) {
  if (all(nchar(text) == 2) && !any(text %in% names)) {
    return(unlist(strsplit(text, "", fixed = TRUE)))
  }
  tokens <- strsplit(text, ":", fixed = TRUE)
  if (all(lengths(tokens) == 2) && all(unlist(tokens) %in% names)) {
    return(unlist(tokens))
  }
  tokens <- lapply(text, word_tokens, names)
  if (any(lengths(tokens) != 2)) {
    refuse_argument(
      "estimable", text[lengths(tokens) != 2], "interactions of exactly two factors, written as ",
      "\"AB\" or \"Temp:Time\""
    )
  }
  unlist(tokens)
}

#' The two factors of each interaction in a formula, which is expanded but never evaluated
#' @param formula (`formula`)
#' @param names (`character`) What a dot stands for.
#' @noRd
formula_ends <- function(formula, names) {
  terms <- expand_formula(formula, names, "estimable")
  order <- attr(terms, "order")
  if (any(order > 2)) {
    refuse_argument(
      "estimable", attr(terms, "term.labels")[order > 2],
      "a formula of main effects and two-factor interactions only"
    )
  }
  if (length(order) == 0) {
    return(integer())
  }
  variables <- vapply(as.list(attr(terms, "variables"))[-1], deparse1, "", backtick = FALSE)
  involved <- attr(terms, "factors") > 0
  factor_positions(variables[rowSums(involved) > 0], names, "estimable")
  variables[row(involved)[involved & order[col(involved)] == 2]]
}

#' A formula's terms, with a dot standing for all factors
#' @param formula (`formula`)
#' @param names (`character`)
#' @param argument (`character(1)`) For messages.
#' @noRd
expand_formula <- function(formula, names, argument) {
  everything <- if ("." %in% all.vars(formula)) {
    list2DF(stats::setNames(rep(list(numeric()), length(names)), names))
  }
  tryCatch(stats::terms(formula, data = everything), error = function(error) {
    refuse("input", "`", argument, "` is not a valid model formula: ", conditionMessage(error), ".")
  })
}

#' The two ends of each edge in turn
#' @param graph (`igraph`)
#' @noRd
graph_ends <- function(graph) {
  require_package("igraph")
  as.vector(t(igraph::as_edgelist(graph)))
}

#' The last factor that `estimable` mentions, which FrF2 takes for the number of factors
#' @param estimable (`character`, `matrix`, `formula`, `igraph` or `NULL`)
#' @noRd
implied_nfactors <- function(estimable) {
  if (inherits(estimable, "formula")) {
    return(max(factor_positions(all.vars(estimable), factor_letters, "estimable")))
  }
  if (inherits(estimable, "igraph") && is.numeric(graph_ends(estimable))) {
    return(igraph::vcount(estimable))
  }
  max(read_estimable(estimable, factor_letters))
}
