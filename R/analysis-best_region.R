# Where best_settings() may look. A point has each factor in its scores.

# Each line along one factor is tried at so many settings.
line_steps <- 41

# A step that gives more settings than this is as good as none.
most_dialled <- 1e6

#' The rule and the candidates that hold: those of `allowed`, or else the design's
#' @param model (`list`) From `read_fit()`.
#' @param allowed (any) The argument.
#' @noRd
allowed_runs <- function(model, allowed) {
  study <- model$study
  if (is.null(allowed)) {
    return(list(rule = study$region$rule, candidates = study$region$candidates))
  }
  levels <- lapply(study$factors, function(own) {
    if (own$type == "numeric") real_settings(own, own$scores) else level_labels(own$levels)
  })
  if (is.data.frame(allowed)) levels <- levels[names(levels) %in% c(model$factors, names(allowed))]
  read_allowed(allowed, levels)
}

#' Where the factors of a model and a rule were studied
#' @param model (`list`) From `read_fit()`.
#' @param rule (`list` or `NULL`) From `read_rule()`.
#' @param extreme (`logical(1)`) Is the goal a highest or lowest value? In a box, that of a factor
#'   which the model has only as a straight line lies at one of its ends.
#' @return The `factors` and the `rule`; the `runs`; which factors are `continuous`, and which
#'   `shares`; by factor the `steps` to try, the only settings that can be `dialled` (or `NULL`),
#'   and the `lower` and `upper` end; and the `radius` of the factors that are `round`.
#' @noRd
studied_region <- function(model, rule, extreme) {
  study <- model$study
  shares <- are_shares(study$factors)
  used <- shares | names(study$factors) %in% c(model$factors, rule_factors(rule))
  factors <- study$factors[used]
  continuous <- vapply(factors, function(own) own$type == "numeric", NA) &
    !names(factors) %in% uncurved_factors(study)
  runs <- do.call(cbind, lapply(factors, `[[`, "planned"))
  planned <- !is.null(study$region)
  ends <- vapply(factors, function(own) range(own[[if (planned) "scores" else "planned"]]), c(0, 0))
  round <- continuous & !shares[used] & !planned
  radius <- sqrt(max(rowSums(runs[, round, drop = FALSE]^2)))
  if (sum(apply(ends[, round, drop = FALSE]^2, 2, max)) <= radius^2 + 1e-9) round[] <- FALSE
  dialled <- dialled_scores(study)[used]
  straight <- !names(factors) %in% c(bent_factors(model), rule_factors(rule)) & !shares[used]
  at_ends <- continuous & straight & extreme & !any(round)
  steps <- Map(function(own, f) {
    if (!continuous[f]) {
      return(own$scores)
    }
    along <- steps_along(ends[, f], own, dialled[[f]])
    if (at_ends[f]) range(along) else along
  }, factors, seq_along(factors))
  list(
    factors = factors, rule = rule, runs = unique(runs), continuous = continuous & !at_ends,
    shares = shares[used], steps = steps, dialled = dialled, lower = ends[1, ], upper = ends[2, ],
    round = round, radius = radius
  )
}

#' The factors that a model has in some function or power
#' @param model (`list`) From `read_fit()`.
#' @noRd
bent_factors <- function(model) {
  variables <- lapply(as.list(attr(model$terms, "variables"))[-1], uncoded)
  unlist(lapply(Filter(is.call, variables), all.vars))
}

#' By numeric factor, the only scores that it can have: listed, or on a step that the user gave
#'
#' A step that was chosen for the plan's sake is no reason to miss the best setting.
#' @param study (`environment`) From `new_study()`.
#' @noRd
dialled_scores <- function(study) {
  Map(function(own, f) {
    if (is.null(study$region) || own$type != "numeric") {
      return(NULL)
    }
    if (length(own$scores) > 2) {
      return(sort(own$scores))
    }
    step <- if (f %in% study$region$given_steps) study$region$step[[f]]
    ends <- range(own$levels)
    if (isTRUE(diff(ends) / step <= most_dialled)) {
      sort(coded_units(stepped(ends, step), own$ends))
    }
  }, study$factors, seq_along(study$factors))
}

#' The settings to try along a continuous factor
#' @param ends (`numeric(2)`)
#' @param factor (`list`) See `model_factors()`.
#' @param dialled (`numeric` or `NULL`)
#' @noRd
steps_along <- function(ends, factor, dialled) {
  even <- seq(ends[1], ends[2], length.out = line_steps)
  unique(if (is.null(dialled)) c(even, factor$scores) else dialled[nearest_level(even, dialled)])
}

#' Points as settings in real units
#' @param region (`list`) From `studied_region()`.
#' @param points (`matrix`) A column for each factor.
#' @noRd
region_settings <- function(region, points) {
  list2DF(Map(real_settings, region$factors, lapply(seq_len(ncol(points)), function(f) {
    as.vector(points[, f])
  })))
}

#' Points drawn in to the region's radius, and to the nearest blend within a mixture's bounds
#' @param region (`list`) From `studied_region()`.
#' @param points (`matrix`)
#' @noRd
drawn_in <- function(region, points) {
  distance <- sqrt(rowSums(points[, region$round, drop = FALSE]^2))
  points[, region$round] <- points[, region$round] * pmin(1, region$radius / pmax(distance, 1e-300))
  shares <- region$shares
  if (any(shares)) {
    blends <- t(points[, shares, drop = FALSE])
    moved <- function(shift) {
      shifted <- blends + rep(shift, each = sum(shares))
      pmin(pmax(shifted, region$lower[shares]), region$upper[shares])
    }
    # The total rises with a shift of all shares, which halving therefore finds.
    shift <- numeric(nrow(points))
    for (half in 2^-(0:50)) shift <- shift + half * sign(1 - colSums(moved(shift)))
    points[, shares] <- t(moved(shift))
  }
  points
}

#' Are points within the ends in the region?
#' @param region (`list`) From `studied_region()`.
#' @param points (`matrix`)
#' @param dialled (`logical(1)`) Must they also keep to the settings that can be dialled?
#' @noRd
are_inside <- function(region, points, dialled = TRUE) {
  inside <- rowSums(points[, region$round, drop = FALSE]^2) <= region$radius^2 * (1 + 1e-12)
  if (any(region$shares)) {
    inside <- inside & abs(rowSums(points[, region$shares, drop = FALSE]) - 1) < 1e-11
  }
  if (dialled) inside <- inside & rowSums(off_dial(region, points) > 1e-9) == 0
  if (is.null(region$rule)) {
    return(inside)
  }
  inside & region_allows(region["rule"], region_settings(region, points))
}

#' How far each setting is from one that can be dialled
#' @param region (`list`) From `studied_region()`.
#' @param points (`matrix`)
#' @noRd
off_dial <- function(region, points) {
  gaps <- 0 * points
  for (f in which(lengths(region$dialled) > 0)) {
    own <- region$dialled[[f]]
    gaps[, f] <- abs(points[, f] - own[nearest_level(points[, f], own)])
  }
  gaps
}

#' The candidate runs as settings; a refusal if a mixture's are no blends
#' @param model (`list`) From `read_fit()`.
#' @param allowed (`list`) From `allowed_runs()`.
#' @noRd
candidate_settings <- function(model, allowed) {
  settings <- list2DF(allowed$candidates)
  shares <- model$study$factors[are_shares(model$study$factors)]
  if (length(shares) > 0) {
    total <- shares[[1]]$ends[2]
    off <- abs(rowSums(settings[names(shares)]) / total - 1) > share_rounding * length(shares)
    if (any(off)) {
      refuse(
        "input", "In each run of `allowed`, ", in_words(names(shares)), " must add up to ", total,
        "."
      )
    }
    settings <- list2DF(with_whole_blends(settings, names(shares), total))
  }
  settings[region_allows(allowed["rule"], settings), , drop = FALSE]
}
