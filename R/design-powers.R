# A polynomial model as a matrix of powers: a row for each factor and a column for each term.

model_words <- c("linear", "interactions", "quadratic")

# The limits of the search, whose inverses take the cube of the parameters in time.
most_parameters <- 1024
most_power <- 12

#' The argument `model` as powers, without the intercept; a formula is read, never evaluated
#' @param model (any) One of `model_words`, or a one-sided formula of products and powers.
#' @param levels (`list`) Each factor's range, settings or words, by name.
#' @param mixture (`list` or `NULL`) With the positions of its `factors`.
#' @noRd
read_powers <- function(model, levels, mixture = NULL) {
  numeric <- vapply(levels, is.numeric, NA, USE.NAMES = FALSE)
  powers <- if (inherits(model, "formula") && length(model) == 2) {
    formula_powers(model[[2]], names(levels), !is.null(mixture))
  } else if (inherits(model, "formula")) {
    refuse("input", "`model` has a left side, but a plan has no response yet. Start it with ~.")
  } else {
    word <- check_choice(model, "model", model_words, "a one-sided formula")
    word_powers(word, replace(numeric, mixture$factors, FALSE))
  }
  if (!is.null(mixture)) powers <- scheffe_powers(powers, mixture$factors)
  check_powers(powers, numeric, names(levels))
  sorted_powers(powers)
}

#' The different terms by rising degree, products before powers
#' @param powers (`matrix`)
#' @noRd
sorted_powers <- function(powers) {
  powers <- powers[, !duplicated(t(powers)), drop = FALSE]
  keys <- c(list(colSums(powers), -colSums(powers > 0)), asplit(-powers, 1))
  matrix(as.integer(powers[, do.call(order, keys)]), nrow(powers))
}

#' The powers of a model that is given by a word
#' @param word (`character(1)`) One of `model_words`.
#' @param curved (`logical`) By factor: does a quadratic model have its square?
#' @noRd
word_powers <- function(word, curved) {
  count <- length(curved)
  check_term_count(if (word == "linear") count else count * (count + 1) / 2)
  single <- diag(count)
  pairs <- which(upper.tri(single) & word != "linear", arr.ind = TRUE)
  cbind(
    single, single[, pairs[, 1], drop = FALSE] + single[, pairs[, 2], drop = FALSE],
    2 * single[, curved & word == "quadratic", drop = FALSE]
  )
}

#' Scheffe's form: each part has its linear term, and these take the place of the intercept
#'
#' In the same way, the products of a term with every part take the place of that term.
#' @param powers (`matrix`)
#' @param parts (`integer`) The mixture's factors.
#' @noRd
scheffe_powers <- function(powers, parts) {
  single <- diag(nrow(powers))[, parts, drop = FALSE]
  replaced <- colSums(powers[parts, , drop = FALSE]) == 0 & are_blended(powers, powers, parts)
  cbind(single, powers[, !replaced, drop = FALSE])
}

#' Which of some terms does a model have?
#' @param powers,terms (`matrix`)
#' @noRd
has_terms <- function(powers, terms) {
  keys <- function(own) do.call(paste, asplit(own, 1))
  keys(terms) %in% keys(powers)
}

#' Of which terms does a model have the product with every part of its mixture?
#' @param powers,terms (`matrix`)
#' @param parts (`integer`)
#' @noRd
are_blended <- function(powers, terms, parts) {
  Reduce(`&`, lapply(parts, function(part) has_terms(powers, terms + (row(terms) == part))))
}

#' The powers of a formula's terms
#' @param code (`language`) Its right side.
#' @param factors (`character`)
#' @param blended (`logical(1)`) Is there a mixture, which needs no intercept?
#' @noRd
formula_powers <- function(code, factors, blended) {
  code <- spelt_out(code, factors)
  check_term_count(most_terms_of(code), 16 * most_parameters)
  terms <- tryCatch(stats::terms(stats::as.formula(call("~", code), emptyenv())), error = identity)
  if (inherits(terms, "error") || length(attr(terms, "term.labels")) == 0) {
    refuse_term(code, factors)
  }
  if (attr(terms, "intercept") == 0 && !blended) {
    refuse("input", "`model` has an intercept, except for a `mixture`. Leave out the 0 or -1.")
  }
  variables <- as.list(attr(terms, "variables"))[-1]
  each <- vapply(variables, product_powers, numeric(length(factors)), factors)
  matrix(each, length(factors)) %*% (attr(terms, "factors") > 0)
}

#' A formula with the dot, `poly(A, 2)` and `A^2` written as sums, the last two as `A + I(A^2)`
#' @param code (`language` or atomic)
#' @param factors (`character`)
#' @noRd
spelt_out <- function(code, factors) {
  if (identical(code, quote(.))) {
    return(call("(", joined(lapply(factors, as.name), "+")))
  }
  name <- if (is.call(code)) deparse1(code[[1]], backtick = FALSE) else ""
  if (name %in% c("^", "poly") && raises_a_name(code)) {
    raised <- function(power) call("I", call("^", code[[2]], power))
    higher <- lapply(seq_len(min(code[[3]], most_power + 1))[-1], raised)
    return(call("(", joined(c(code[[2]], higher), "+")))
  }
  if (name %in% c("+", "-", "*", ":", "^", "(", "/")) {
    code[-1] <- lapply(code[-1], spelt_out, factors)
  }
  code
}

#' Are a call's arguments one variable and a whole power?
#' @param code (`language`)
#' @noRd
raises_a_name <- function(code) {
  length(code) > 2 && is.name(code[[2]]) && !identical(code[[2]], quote(.)) &&
    is_whole(code[[3]]) && code[[3]] > 0
}

#' A bound on a formula's terms, since `terms()` would take hours to list those of `.^20`
#' @param code (`language` or atomic)
#' @noRd
most_terms_of <- function(code) {
  if (!is.call(code)) {
    return(1)
  }
  counts <- vapply(as.list(code)[-1], most_terms_of, 0)
  switch(deparse1(code[[1]], backtick = FALSE),
    `(` = , `+` = , `-` = , `/` = sum(counts),
    `:` = prod(counts),
    `*` = prod(counts + 1) - 1,
    `^` = if (is_whole(code[[3]])) sum(choose(counts[1], 0:min(code[[3]], counts[1]))) else 1,
    1
  )
}

#' Each factor's power in a product such as `I(A^2 * B)`
#' @param code (`language` or atomic)
#' @param factors (`character`)
#' @noRd
product_powers <- function(code, factors) {
  if (is.name(code) && as.character(code) %in% factors) {
    return(as.numeric(factors == as.character(code)))
  }
  name <- if (is.call(code)) paste0(deparse1(code[[1]], backtick = FALSE), length(code) - 1) else ""
  switch(name,
    I1 = , `(1` = , coded1 = product_powers(code[[2]], factors),
    `*2` = product_powers(code[[2]], factors) + product_powers(code[[3]], factors),
    `^2` = if (is_whole(code[[3]]) && code[[3]] > 0) product_powers(code[[2]], factors) * code[[3]]
  ) %or% refuse_term(code, factors)
}

#' Refuse what is no term of a polynomial
#' @param code (`language` or atomic)
#' @param factors (`character`)
#' @noRd
refuse_term <- function(code, factors) {
  refuse(
    "input", "`model` must be made of products and whole powers of the factors (",
    in_words(factors), "), such as ~ A * B + I(A^2); got ", shorten(deparse1(code), 80), "."
  )
}

#' Refuse a model that is too large to search for
#' @param count,most (`numeric(1)`)
#' @noRd
check_term_count <- function(count, most = most_parameters) {
  if (count > most) {
    refuse(
      "limit", "`model` has more than ", whole(most_parameters), " parameters, which is the ",
      "limit. Name fewer terms, or screen the factors first."
    )
  }
}

#' Refuse powers that no design could estimate
#' @param powers (`matrix`)
#' @param numeric (`logical`) By factor.
#' @param factors (`character`)
#' @noRd
check_powers <- function(powers, numeric, factors) {
  raised <- factors[!numeric & rowSums(powers > 1) > 0]
  if (length(raised) > 0) {
    refuse(
      "input", "`model` has a power of ", raised[1], ", whose levels are categories. Leave the ",
      "power out, or give the factor numbers."
    )
  }
  if (max(powers) > most_power) {
    refuse("limit", "`model` has a power above ", most_power, ", which is the limit.")
  }
}

#' Each term's label, such as "Temp", "Temp:Time" or "Temp^2"
#' @param powers (`matrix`)
#' @param factors (`character`)
#' @noRd
power_labels <- function(powers, factors) {
  apply(powers, 2, function(term) {
    paste(paste0(factors, ifelse(term > 1, paste0("^", term), ""))[term > 0], collapse = ":")
  })
}

#' Each term's number of parameters
#' @param powers (`matrix`)
#' @param levels (`list`) Each factor's range, settings or words.
#' @noRd
power_widths <- function(powers, levels) {
  widths <- ifelse(vapply(levels, is.numeric, NA), 1, lengths(levels) - 1)
  apply(powers > 0, 2, function(used) prod(widths[used]))
}

#' The word for a model; `NULL` if it has none
#' @param powers (`matrix`)
#' @param levels (`list`) By name.
#' @param mixture (`list` or `NULL`)
#' @noRd
powers_word <- function(powers, levels, mixture = NULL) {
  words <- if (ncol(powers) < choose(length(levels), 2)) "linear" else model_words
  if (!is.null(mixture)) words <- intersect(c("linear", "quadratic", "interactions"), words)
  Find(function(word) identical(read_powers(word, levels, mixture), powers), words)
}

#' Powers as a user would write their model
#' @param powers (`matrix`) As from `read_powers()`.
#' @param factors (`character`)
#' @param order (`numeric(1)`) The most factors in a term; 1 also leaves out the squares.
#' @noRd
powers_formula <- function(powers, factors, order = Inf) {
  kept <- which(colSums(if (order == 1) powers else powers > 0) <= order)
  terms <- lapply(kept, function(term) {
    joined(lapply(which(powers[, term] > 0), function(f) {
      name <- as.name(factors[f])
      if (powers[f, term] == 1) name else call("I", call("^", name, as.double(powers[f, term])))
    }), ":")
  })
  stats::as.formula(call("~", joined(terms, "+") %or% 1), asNamespace("stats"))
}
