# Which formula an analysis fits: the user's, that of a word, or the one that the design remembers.

#' The argument `model` as a formula; `NULL` where the runs are to choose a factorial model
#' @param model (any)
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`) The most factors in a term of a default model.
#' @noRd
settled_model <- function(model, results, observed, order = Inf) {
  plan <- results$plan
  if (identical(model, "select")) {
    return(selected_model(results, observed, order))
  }
  if (is.character(model)) {
    model <- check_choice(model, "model", c(model_words, "select"), "a one-sided formula")
    powers <- powers_of_word(model, plan, observed)
    note_sentences(describe_straight(attr(powers, "straight")))
    return(powers_formula(powers, plan$factors))
  }
  if (!is.null(model)) {
    return(if (is.null(plan$mixture)) model else scheffe_formula(model, results))
  }
  if (!is.null(plan$model)) {
    return(remembered_model(results, observed, order))
  }
  if (!is.null(plan$mixture)) fullest_blend_model(results, observed, order)
}

#' The powers of a word's model, without the squares of `straight` factors, which have two settings
#' @param word (`character`)
#' @param observed (`list`) From `observations()`.
#' @noRd
powers_of_word <- function(word, plan, observed) {
  levels <- lapply(observed$factors, function(own) {
    if (own$type == "numeric") own$scores else level_labels(own$levels)
  })
  powers <- read_powers(word, stats::setNames(levels, plan$factors), plan$mixture)
  two <- vapply(observed$factors, function(own) length(unique(own$planned)) < 3, NA)
  lost <- powers > 1 & two
  structure(powers[, colSums(lost) == 0, drop = FALSE], straight = plan$factors[rowSums(lost) > 0])
}

#' That some factors get no square, in a sentence; `NULL` if there are none
#' @param names (`character`)
#' @noRd
describe_straight <- function(names) {
  if (length(names) > 0) {
    paste0(
      "Two settings show no curve, so the model has no square of ", in_words(names, "or"),
      ". augment_design(model = \"quadratic\") adds the runs that would."
    )
  }
}

#' The model that a design was made for, or a refusal if lost runs have taken it away
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`)
#' @noRd
remembered_model <- function(results, observed, order) {
  model <- powers_formula(results$plan$model, results$plan$factors, order)
  missing <- which(is.na(results$y))
  if (!is_estimable(model, results, observed)) {
    refuse(
      "input",
      if (length(missing) > 0) paste0("`response` is missing in ", describe_runs(missing), ". "),
      "The runs that are left cannot estimate the model that the design was made for. Repeat what ",
      "is missing, add runs by augment_design(), or name fewer terms in `model`."
    )
  }
  model
}

#' Can the runs tell all terms of a formula apart?
#' @param model (`formula`)
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @noRd
is_estimable <- function(model, results, observed) {
  formula <- model_formula(model, results, observed)
  columns <- list(planned = model_columns(formula$terms, runs_as_planned(formula$study)))
  # The intercept and, in a mixture, the share that the others leave are in the groups' means.
  width <- ncol(columns$planned) - 1 - !is.null(results$plan$mixture)
  qr(term_columns(list(columns), "planned", observed$fixed))$rank >= width
}

#' The fullest of Scheffe's models up to the quadratic that a table's blends can estimate
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param order (`numeric(1)`)
#' @noRd
fullest_blend_model <- function(results, observed, order) {
  plan <- results$plan
  for (word in if (order == 1) "linear" else rev(model_words)) {
    model <- powers_formula(powers_of_word(word, plan, observed), plan$factors)
    if (is_estimable(model, results, observed)) break
  }
  if (word != "quadratic" && order > 1) {
    note(
      "These runs cannot estimate all of `model = \"quadratic\"`, so it is \"", word, "\". ",
      "Name the further terms that matter in `model`."
    )
  }
  model
}

#' The user's model of a mixture in Scheffe's form
#'
#' The shares add up to 1, so together they are the intercept, and their products with a term are
#' that term.
#' @param model (any)
#' @param results (`list`) From `read_results()`.
#' @noRd
scheffe_formula <- function(model, results) {
  plan <- results$plan
  parts <- read_model(model, plan, covariate_names(results))
  shares <- lapply(share_names(plan), function(name) list(as.name(name)))
  key <- function(term) paste(sort(vapply(term, deparse1, "")), collapse = ":")
  keys <- vapply(parts, key, "")
  absent <- !vapply(shares, key, "") %in% keys
  if (any(absent)) {
    note(
      "In a mixture's model the shares take the place of the intercept, so it also has ",
      in_words(share_names(plan)[absent]), "."
    )
  }
  replaced <- vapply(parts, function(term) {
    all(vapply(shares, function(share) key(c(share, term)), "") %in% keys)
  }, NA)
  terms <- lapply(c(shares, parts[!replaced]), joined, ":")
  stats::as.formula(call("~", joined(terms, "+")), environment(model))
}
