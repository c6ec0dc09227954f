# A square in `estimable` asks for a design for a model.

#' Refuse a square in `estimable` anew, with the call for its model; pass any other error by
#' @param args (`environment`) Those of the front door.
#' @noRd
refuse_squares <- function(args) {
  rest <- list2env(replace(as.list(args), "estimable", list(NULL)))
  call <- unless_refused({
    request <- read_request(rest)
    powers <- estimable_powers(args$estimable, request$levels)
    if (max(powers) > 1) {
      custom_call(request, powers) %or% custom_call(with_runs(request, NULL), powers)
    }
  })
  if (!is.null(call)) {
    refuse(
      "input", "`estimable` takes interactions of two different factors, and no squares. For a ",
      "curved response, use\n  ", call,
      data = list(custom = str2lang(call))
    )
  }
}

#' The main effects and the terms of `estimable`, as powers
#' @param estimable (any)
#' @param levels (`list`) By name.
#' @noRd
estimable_powers <- function(estimable, levels) {
  names <- names(levels)
  terms <- if (inherits(estimable, "formula")) {
    code <- estimable[[length(estimable)]]
    aliases <- setdiff(all.vars(code), c(".", names))
    meant <- lapply(names[factor_positions(aliases, names, "estimable")], as.name)
    code <- do.call(substitute, list(code, stats::setNames(meant, aliases)))
    formula_powers(code, names, TRUE)
  } else if (is.atomic(estimable) && !anyNA(estimable)) {
    words <- if (is.matrix(estimable)) {
      matrix_columns(estimable)
    } else {
      lapply(sub("^I[(](.*)[)]$", "\\1", estimable), word_tokens, names)
    }
    vapply(words, FUN.VALUE = integer(length(names)), function(word) {
      if (is.character(word)) word <- factor_positions(word, names, "estimable")
      tabulate(match(word, seq_along(names)), length(names))
    })
  }
  powers <- cbind(diag(length(names)), terms)
  sorted_powers(powers[, colSums(powers) > 0, drop = FALSE])
}
