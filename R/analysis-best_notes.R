# What the best settings rest on besides the data: aliases, gaps in the runs, and assumed shapes.

# A term steers the settings if it moves the response by this share of what the largest term does.
steering_share <- 0.25

# An alias is named if this much of it is in a term's estimate. In 12 runs a third is.
telling_alias <- 0.3

# Aliases are looked for up to these runs times interactions times terms.
max_alias_work <- 2e9

#' The sentences on what some settings rest on
#' @param model (`list`) From `read_fit()`.
#' @param settings (`data.frame`) One row, in real units.
#' @param limits (`data.frame`) From `confidence_limits()`.
#' @noRd
describe_footing <- function(model, settings, limits) {
  study <- model$study
  factors <- study$factors[model$factors]
  scores <- vapply(factors, function(own) {
    value <- settings[[own$name]]
    if (own$type == "numeric") {
      coded_units(value, own$ends)
    } else {
      own$scores[match(value, level_labels(own$levels))]
    }
  }, 0)
  centred <- vapply(factors, function(own) own$centred && own$type == "numeric", NA)
  c(
    describe_promise(study, factors, scores, limits),
    describe_uncurved(intersect(uncurved_factors(study), model$factors), "only those were tried"),
    if ("curvature" %in% all.names(model$terms) && any(centred & abs(scores) < 0.999)) {
      paste(
        "These settings assume that all factors share the curvature alike.",
        "composite_design(cube = ) adds the runs that would tell."
      )
    },
    describe_steering_aliases(model, settings, scores), describe_unrun(factors, settings, scores),
    if (isTRUE(model$untested)) {
      "The model leaves a stratum of the split plot no error, so there are no confidence limits."
    }
  )
}

#' That settings lie outside a design's region, in a sentence; `NULL` if they do not
#' @param study (`environment`) From `new_study()`.
#' @param settings (`data.frame`) One row.
#' @noRd
describe_trespass <- function(study, settings) {
  beyond <- Filter(function(own) {
    at <- if (own$type == "numeric") coded_units(settings[[own$name]], own$ends)
    any(abs(coded_units(at, range(own$scores, own$planned))) > 1 + 1e-9)
  }, study$factors[names(settings)])
  needed <- c(rule_factors(study$region$rule), names(study$region$candidates))
  if (length(beyond) > 0) {
    paste0("These settings take ", in_words(names(beyond)), " beyond the range that was studied.")
  } else if (all(needed %in% names(settings)) && !region_allows(study$region, settings)) {
    "The design did not allow these settings: `allowed` has taken the place of its region."
  }
}

#' How the data contradict a prediction, or how far it lies beyond them; `NULL` if neither
#' @param study (`environment`) From `new_study()`.
#' @param factors (`list`) From `model_factors()`.
#' @param scores (`numeric`) The settings in their scores.
#' @param limits (`data.frame`) From `confidence_limits()`.
#' @noRd
describe_promise <- function(study, factors, scores, limits) {
  y <- study$runs[[study$response]]
  there <- Reduce(`&`, Map(function(own, at) abs(own$planned - at) < 1e-6, factors, scores))
  margin <- most_overshoot * diff(range(y))
  if (any(there) && abs(mean(y[there]) - limits$fit) > margin &&
        !isTRUE(mean(y[there]) >= limits$lwr && mean(y[there]) <= limits$upr)) {
    paste0(
      "The ", counted(sum(there), "run"), " at these settings gave ", signif(mean(y[there]), 4),
      if (sum(there) > 1) " on average", ", so the model may not fit there."
    )
  } else if (limits$fit > max(y) + margin || limits$fit < min(y) - margin) {
    paste0(
      "The prediction lies far beyond all results, which run from ", signif(min(y), 4), " to ",
      signif(max(y), 4), ". Take it for a direction, not a promise."
    )
  }
}

#' Which two of the settings, or else whether all, were never run together; `NULL` if they were
#'
#' Settings between the levels of a surface are new as a matter of course.
#' @param factors (`list`) From `model_factors()`.
#' @param settings (`data.frame`) One row.
#' @param scores (`numeric`) The same in the factors' scores.
#' @noRd
describe_unrun <- function(factors, settings, scores) {
  same <- do.call(cbind, Map(function(own, at) abs(own$planned - at) < 1e-6, factors, scores))
  at_level <- colSums(same) > 0 & !vapply(factors, `[[`, NA, "square")
  same <- same[, at_level, drop = FALSE]
  if (any(rowSums(same) == ncol(same))) {
    return(NULL)
  }
  apart <- which(crossprod(same) == 0, arr.ind = TRUE)
  if (nrow(apart) == 0) {
    return("This combination of settings was never run, so confirm it.")
  }
  two <- colnames(same)[sort(apart[1, ])]
  paste(
    in_words(paste(two, "=", vapply(settings[two], level_labels, ""))),
    "were never run together, so the model only assumes what they do."
  )
}

#' The terms that steer the settings and could as well be interactions outside the model
#'
#' A main effect counts only if its alias would change the response at these settings.
#' @param model (`list`) From `read_fit()`.
#' @param settings (`data.frame`) One row.
#' @param scores (`numeric`) The same in the factors' scores, by name.
#' @noRd
describe_steering_aliases <- function(model, settings, scores) {
  found <- if (!any(are_shares(model$study$factors))) steering_aliases(model)
  if (length(found$term) == 0) {
    return(NULL)
  }
  factors <- model$study$factors
  fitted <- drop(mean_columns(model, settings)[, found$known, drop = FALSE] %*% found$leaks)
  differs <- vapply(seq_along(found$others), function(i) {
    own <- factors[found$others[[i]]$members]
    if (!all(names(own) %in% names(scores))) {
      return(FALSE)
    }
    placed <- Map(
      function(one, at) replace(one, c("actual", "planned"), at), own, scores[names(own)]
    )
    there <- factorial_term(with_contrasts(placed), seq_along(own), linear = TRUE)$planned
    any(abs(there - fitted[found$owner == i]) > 1e-6)
  }, NA)
  # Where two settings were never run together, the note on that says it better.
  own <- mapply(
    function(term, other) all(term %in% found$others[[other]]$members), found$members, found$other
  )
  telling <- (found$interaction | differs[found$other]) & !own
  aliases <- split(
    vapply(found$others[found$other[telling]], `[[`, "", "label"),
    factor(found$term[telling], unique(found$term[telling]))
  )
  if (length(aliases) > 0) {
    pairs <- paste(names(aliases), "with", vapply(aliases, in_words, "", most = 3))
    paste0(
      "These settings rest on effects that are aliased: ",
      paste(utils::head(pairs, 3), collapse = "; "),
      if (length(pairs) > 3) "; and others",
      ". If an alias is the real one, other settings may be ",
      "best; name it in `model`, or separate them by augment_design()."
    )
  }
}

#' The aliases of the terms that move the response most, the largest term first
#' @param model (`list`) From `read_fit()`.
#' @return By alias, the `term`, its `members`, whether it is an `interaction`, and the `other`
#'   one's position in `others`. And the `leaks` of the others' columns, by `owner`, into the
#'   `known` coefficients.
#' @noRd
steering_aliases <- function(model) {
  study <- model$study
  labels <- attr(model$terms, "term.labels")
  members <- lapply(labels, function(label) {
    sort(match(all.vars(str2lang(label)), names(study$factors)))
  })
  sets <- setdiff(factor_sets(length(study$factors), 1:2), members)
  known <- !is.na(model$coefficients)
  if (length(sets) == 0 || nrow(study$runs) * length(sets) * sum(known) > max_alias_work) {
    return(NULL)
  }
  others <- lapply(sets, factorial_term, factors = with_contrasts(study$factors), linear = TRUE)
  owner <- rep(seq_along(others), term_widths(others))
  frame <- stats::model.frame(model$terms, runs_as_planned(study), xlev = model$levels)
  columns <- stats::model.matrix(model$terms, frame, model$contrasts)
  assigned <- attr(columns, "assign")[known]
  columns <- columns[, known, drop = FALSE]
  leaks <- qr.coef(qr(columns), do.call(cbind, lapply(others, `[[`, "planned")))
  leaks[is.na(leaks)] <- 0
  centred <- scale(columns, scale = FALSE)
  size_in <- function(term, coefficients) {
    own <- assigned == term
    sqrt(colSums((centred[, own, drop = FALSE] %*% coefficients[own, , drop = FALSE])^2))
  }
  moves <- vapply(seq_along(labels), size_in, 0, cbind(model$coefficients[known])) *
    (lengths(members) > 0)
  lengths <- sqrt(colSums(term_columns(others, "planned", rep(1L, nrow(columns)))^2))
  steering <- intersect(order(-moves), which(moves >= steering_share * max(moves) & moves > 0))
  aliases <- lapply(steering, function(term) {
    shares <- size_in(term, leaks) / pmax(lengths, 1e-300) * (lengths > 0)
    unique(owner[intersect(order(-shares), which(shares >= telling_alias))])
  })
  terms <- rep(steering, lengths(aliases))
  names <- vapply(members, function(own) paste(names(study$factors)[own], collapse = ":"), "")
  squared <- lengths(members) == 1 & endsWith(labels, "^2)")
  list(
    term = paste0(names, ifelse(squared, "^2", ""))[terms],
    members = members[terms], interaction = lengths(members[terms]) > 1, other = unlist(aliases),
    others = others,
    leaks = leaks, owner = owner, known = known
  )
}
