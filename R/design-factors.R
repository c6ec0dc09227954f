# Factors: their names, their levels and what type those are.

#' The number of factors that `nfactors` and `factor.names` agree on, or `NULL`
#' @param nfactors (`numeric(1)` or `NULL`)
#' @param factor.names (`character`, `list` or `NULL`)
#' @noRd
stated_nfactors <- function(nfactors, factor.names) {
  if (!is.null(nfactors)) nfactors <- check_nfactors(nfactors)
  if (is.null(factor.names)) {
    return(nfactors)
  }
  if (!(is.character(factor.names) || is.list(factor.names)) || length(factor.names) == 0) {
    refuse_argument("factor.names", factor.names, "a vector of names or a named list of levels")
  }
  if (!is.null(nfactors) && nfactors != length(factor.names)) {
    refuse(
      "input", "`factor.names` has ", counted(length(factor.names), "factor"),
      " but `nfactors` is ", nfactors, ". Make them agree, or leave `nfactors` out."
    )
  }
  check_nfactors(length(factor.names), "length(factor.names)")
}

#' Each factor's levels, under its name
#' @param factor.names (`character`, `list` or `NULL`)
#' @param nlevels (`integer`) For each factor.
#' @param default.levels (atomic or `NULL`)
#' @noRd
read_factors <- function(factor.names, nlevels, default.levels = NULL) {
  levels <- rep(list(c(-1, 1)), length(nlevels))
  for (i in seq_along(nlevels)[nlevels != 2]) levels[[i]] <- seq_len(nlevels[i]) - 1
  if (!is.null(default.levels)) {
    count <- c(intersect(length(default.levels), nlevels), nlevels)[1]
    levels[nlevels == count] <- list(check_levels(default.levels, count, "default.levels"))
  }
  names(levels) <- read_names(factor.names, length(nlevels))
  if (is.list(factor.names)) {
    for (i in which(has_levels(factor.names))) {
      name <- paste0("factor.names$", names(levels)[i])
      levels[[i]] <- check_levels(factor.names[[i]], nlevels[i], name)
    }
  }
  levels
}

#' Which entries of a list give levels? An empty string asks for the default ones.
#' @param factor.names (`list`)
#' @noRd
has_levels <- function(factor.names) {
  !vapply(factor.names, function(levels) is.null(levels) || identical(levels, ""), NA)
}

#' The names given, with default ones for the gaps
#' @param factor.names (`character`, `list` or `NULL`)
#' @param nfactors (`integer(1)`)
#' @noRd
read_names <- function(factor.names, nfactors) {
  names <- default_names(nfactors)
  given <- if (is.list(factor.names)) names(factor.names) else unname(factor.names)
  if (is.null(given)) {
    return(names)
  }
  if (anyNA(given) || (!is.list(factor.names) && !all(nzchar(given)))) {
    refuse_argument("factor.names", given, "names that are neither NA nor empty")
  }
  names[nzchar(given)] <- given[nzchar(given)]
  if (anyDuplicated(names)) {
    refuse(
      "input", "`factor.names` has ", quoted(names[anyDuplicated(names)]),
      " twice. Give each factor a name of its own."
    )
  }
  names
}

#' One factor's levels as a plain vector, all different
#' @param levels (any) The levels given for one factor.
#' @param nlevels (`integer(1)`)
#' @param name (`character(1)`) The argument.
#' @noRd
check_levels <- function(levels, nlevels, name) {
  if (is.atomic(levels) && is.object(levels)) levels <- as.character(levels)
  valid <- is.atomic(levels) && length(levels) == nlevels && !anyNA(levels) &&
    !anyDuplicated(level_labels(levels)) && !any(is.infinite(levels))
  if (!valid) {
    refuse_argument(
      name, levels, nlevels, " different levels, none NA (a composite design takes the two of ",
      "its cube)"
    )
  }
  as.vector(levels)
}

#' An empty R factor with these levels, and contrasts that suit `lm()`
#' @param labels (`character`)
#' @noRd
factor_template <- function(labels) {
  contrasts <- if (length(labels) == 2) {
    `attributes<-`(c(-1, 1), list(dim = 2:1, dimnames = list(labels, NULL)))
  } else {
    `rownames<-`(stats::contr.poly(length(labels)), labels)
  }
  `attributes<-`(integer(), list(levels = labels, class = "factor", contrasts = contrasts))
}

# That of the default two levels.
usual_template <- factor_template(c("-1", "1"))

#' A `factor_template()` for each factor, made once for each distinct set of levels
#' @param levels (`list`) Each factor's levels.
#' @noRd
factor_templates <- function(levels) {
  kinds <- unique.default(levels)
  if (length(kinds) == 1) {
    usual <- identical(kinds[[1]], c(-1, 1))
    template <- if (usual) usual_template else factor_template(level_labels(kinds[[1]]))
    return(rep(list(template), length(levels)))
  }
  templates <- lapply(kinds, function(kind) factor_template(level_labels(kind)))
  templates[vapply(levels, function(own) Position(function(kind) identical(kind, own), kinds), 0L)]
}

#' Level numbers as an R factor, without the matching that `factor()` does
#' @param codes (`integer`) Level numbers.
#' @param template (`factor`) From `factor_template()`.
#' @noRd
coded_factor <- function(codes, template) `attributes<-`(codes, attributes(template))

#' The mean of two levels, rounded to 15 digits so that a spreadsheet does not change it
#' @param levels (`numeric(2)`)
#' @noRd
midpoint <- function(levels) signif(mean(levels), 15)
