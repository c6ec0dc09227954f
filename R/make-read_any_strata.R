# The argument `strata` of a call that plans a design: ~ Day(4) / Bake(2, Temp, Time).

strata_example <- "~ Day(4) / Bake(2, Temp, Time)"

# The search in strata takes 5 s for this many factors, and overruns `max.time` for 4,000.
max_strata_factors <- 1000

#' The request with the strata of a formula, which is read and never evaluated
#' @param args (`environment`)
#' @noRd
with_declared_strata <- function(request, args) {
  others <- c(
    blocks = !is.null(args$blocks), block.size = !is.null(args$block.size),
    WPs = !identical(args$WPs + 0, 1), nfac.WP = !identical(args$nfac.WP + 0, 0),
    WPfacs = !is.null(args$WPfacs), hard = !is.null(args$hard)
  )
  if (any(others)) {
    refuse(
      "input", "`strata` says all about the groups of runs, and cannot be given beside ",
      in_words(paste0("`", names(others)[others], "`")), ". Leave one of them out."
    )
  }
  request$formula <- strata_code(args$strata, strata_example)
  request$strata <- read_strata(request$formula, names(request$levels))
  check_strata_fit(request)
  request
}

#' The strata of a formula, parents first
#' @param code (`language`) Its right side.
#' @param names (`character`) The factors.
#' @noRd
read_strata <- function(code, names) {
  nested <- function(left, right) {
    above <- vapply(left, `[[`, "", "name")
    c(left, lapply(right, function(own) replace(own, "within", list(c(above, own$within)))))
  }
  strata <- strata_terms(
    code, function(leaf) list(read_stratum(leaf, names)), list(`*` = c, `/` = nested)
  )
  if (length(strata) > max_strata) refuse_many_strata()
  labels <- vapply(strata, `[[`, "", "name")
  taken <- c(labels[duplicated(labels)], intersect(labels, names))
  if (length(taken) > 0) {
    refuse(
      "input", "`strata` calls a stratum ", quoted(taken[1]), ", but that name is taken by ",
      if (taken[1] %in% names) "a factor" else "another stratum", ". Give it a name of its own."
    )
  }
  held <- unlist(lapply(strata, `[[`, "holds"))
  if (anyDuplicated(held)) {
    refuse(
      "input", "`strata` holds ", names[held[anyDuplicated(held)]], " twice. Name it once, in the ",
      "largest groups in which it stays the same."
    )
  }
  lapply(strata, function(own) replace(own, "within", list(match(own$within, labels))))
}

#' One stratum, as `Name(count, the factors that it holds)`
#' @param code (`language`)
#' @param names (`character`) The factors.
#' @noRd
read_stratum <- function(code, names) {
  if (!is_stratum_call(code)) {
    refuse(
      "input", "`strata` has ", deparse1(code, nlines = 1),
      ". Write each stratum as Name(count, the factors that it holds), with the count in digits; ",
      "/ nests and * crosses, as in ", strata_example, "."
    )
  }
  parts <- as.list(code)
  name <- as.character(parts[[1]])
  if (!is_whole(parts[[2]]) || parts[[2]] < 2 || parts[[2]] > max_runs) {
    refuse_argument(
      "strata", parts[[2]], "a whole count from 2 to ", whole(max_runs), " for ", name
    )
  }
  held <- vapply(parts[-(1:2)], as.character, "", USE.NAMES = FALSE)
  holds <- if (length(held) > 0) factor_positions(held, names, "strata")
  new_stratum(as.double(parts[[2]]), holds = as.integer(holds), name = name)
}

#' Is some code a name that is no operator, called with a number and then only words?
#' @param code (`language`)
#' @noRd
is_stratum_call <- function(code) {
  if (!is.call(code) || length(code) < 2 || !is.name(code[[1]])) {
    return(FALSE)
  }
  is_word <- function(part) is.name(part) || (is.character(part) && length(part) == 1)
  name <- as.character(code[[1]])
  all(
    grepl("[[:alnum:]]", name), !startsWith(name, "%"), is.numeric(code[[2]]),
    vapply(as.list(code)[-(1:2)], is_word, NA)
  )
}

#' Refuse strata that do not fit the runs or the criterion
#' @noRd
check_strata_fit <- function(request) {
  if (needs_strata_search(request) && length(request$nlevels) > max_strata_factors) {
    refuse(
      "limit", "These `strata` are planned for up to ", counted(max_strata_factors, "factor"),
      ". Use fewer, or `blocks`."
    )
  }
  cells <- check_size(group_count(request), "the product of the counts in `strata`")
  nruns <- request$nruns
  single <- length(request$strata) == 1
  # One stratum may have groups that differ by a run, as `blocks` and `WPs` may.
  uneven <- isTRUE(nruns %% cells != 0) && (!single || request$orthogonal)
  if (uneven || isTRUE(nruns < cells + single)) {
    refuse(
      "input", "The counts in `strata` make ", whole(cells), " groups, which do not divide the ",
      counted(nruns, "run"), if (!uneven) " into groups of several", ". Change them, or give ",
      "`nruns = ", cells * max(ceiling(nruns / cells), 1 + single), "`."
    )
  }
  if (single && length(held_factors(request)) == length(request$nlevels)) {
    refuse(
      "input", "`strata` holds every factor, so the runs of a group would be alike. For repeated ",
      "measurements, give `replications` and `repeat.only = TRUE`."
    )
  }
  limited <- c(
    if (request$criterion %in% c("W1", "W2")) {
      paste0("`criterion = ", quoted(request$criterion), "`")
    },
    request$regular_only[names(request$regular_only) == "select.catlg"]
  )
  if (length(limited) > 0 && (!single || is_split_plot(request))) {
    refuse("input", limited[1], " is for one stratum of blocks. Leave it out, or change `strata`.")
  }
}
