# The runs as a model formula sees them, and the functions that such a formula calls.

#' The environment of a model's formula
#'
#' It travels with the fit, so that `predict()`, `update()` and [best_settings()] need nothing else.
#' @param results (`list`) From `read_results()`.
#' @param observed (`list`) From `observations()`.
#' @param covariates (`character` or `NULL`) Further columns that the model uses.
#' @param parent (`environment` or `NULL`) That of the user's formula.
#' @param curves (`list` or `NULL`) From `fitting_curves()`, for a default model.
#' @return It holds the `runs` in real units and which are `central`, the `factors` by name, the
#'   names of the `response`, `blocks` and `plots`, the `curves`, the plan's `region`, and
#'   `study_functions()`.
#' @noRd
new_study <- function(results, observed, covariates, parent, curves = NULL) {
  factors <- lapply(observed$factors, function(own) own[names(own) != "contrasts"])
  names(factors) <- results$plan$factors
  plan <- results$plan
  taken <- c(covariates, design_columns(plan))
  labels <- list(response = results$name, blocks = NULL, plots = NULL)
  if (results$name %in% taken) labels$response <- unused_name(results$name, taken)
  runs <- c(
    stats::setNames(list(observed$y), labels$response),
    lapply(factors, function(own) real_settings(own, own$actual)),
    Map(read_covariate, unclass(results$design)[covariates], covariates, list(observed$rows))
  )
  blocks <- block_terms(results$design, observed)
  plots <- lapply(observed$strata$random, with_sum_contrasts)
  names(plots) <- vapply(names(plots), function(label) {
    if (label %in% design_columns(plan)) {
      return(label)
    }
    plan$plot_name %or%
      unused_name(chartr(":", ".", sub("whole plots", "WholePlot", label)), c(taken, names(runs)))
  }, "")
  labels[c("blocks", "plots")] <- list(
    if (length(blocks) > 0) names(blocks), if (length(plots) > 0) names(plots)
  )
  runs <- c(runs, blocks, plots)
  runs <- structure(runs, class = "data.frame", row.names = observed$rows)
  list2env(
    c(
      labels, list(runs = runs, factors = factors, central = observed$central, curves = curves),
      list(region = plan$region),
      study_functions(factors, runs[!observed$central, , drop = FALSE], curves)
    ),
    parent = parent %or% asNamespace("stats")
  )
}

#' The columns of the fixed strata that a model needs, each with contrasts that the earlier lack
#' @param design (`fracdesign`)
#' @param observed (`list`) From `observations()`.
#' @noRd
block_terms <- function(design, observed) {
  needed <- finest_groups(Filter(function(group) max(group) > 1, observed$strata$fixed))
  columns <- lapply(unclass(design)[intersect(names(design), names(needed))], function(column) {
    with_sum_contrasts(column[observed$rows])
  })
  earlier <- matrix(1, length(observed$rows))
  for (name in if (length(columns) > 1) names(columns)) {
    all <- stats::contrasts(columns[[name]])
    fit <- qr(cbind(earlier, all[columns[[name]], , drop = FALSE]))
    new <- setdiff(fit$pivot[seq_len(fit$rank)] - ncol(earlier), -ncol(earlier):0)
    attr(columns[[name]], "contrasts") <- all[, new, drop = FALSE]
    earlier <- cbind(earlier, all[columns[[name]], new, drop = FALSE])
  }
  columns
}

study_function_names <- c("coded", "curvature", "as_set", "between_levels", "centred")

#' The functions in a model's formula
#' @param factors (`list`) From `model_factors()`, by name.
#' @param corners (`data.frame`) The runs but the centre points.
#' @param curves (`list` or `NULL`) From `fitting_curves()`.
#' @noRd
study_functions <- function(factors, corners, curves) {
  force(curves)
  force(factors)
  force(corners)
  code <- function(x, name) {
    own <- factors[[name]]
    if (own$type == "numeric") {
      return(coded_units(x, own$ends))
    }
    worded_settings(factor(x), own)$actual
  }
  list(
    coded = function(x) code(x, all.vars(substitute(x))[1]),
    # Without an intercept, R would give the first R factor a column for each of its levels.
    centred = function(x) {
      name <- all.vars(substitute(x))[1]
      column <- corners[[name]]
      codes <- match(as.character(x), levels(column))
      if (any(is.na(codes) & !is.na(x))) {
        refuse_argument(name, as.character(x), in_words(quoted(levels(column)), "or"))
      }
      `rownames<-`(stats::contrasts(column)[codes, , drop = FALSE], NULL)
    },
    curvature = function(...) {
      names <- all.vars(substitute(list(...)))
      squares <- Reduce(`+`, Map(function(x, name) code(x, name)^2, list(...), names))
      # A botched corner is still a corner, as it is in the table of effects.
      replace(squares / length(names), paste(...) %in% do.call(paste, unname(corners[names])), 1)
    },
    # A polynomial's columns at the recorded settings, carried to those between them.
    between_levels = function(variable, x) {
      name <- all.vars(substitute(x))
      curve <- curves[[name]]
      at_knots <- eval(
        substitute(variable), stats::setNames(list(curve$knots), name), parent.frame()
      )
      columns <- level_weights(x, curve$knots, curve$degree) %*% unclass(at_knots)
      if (is.matrix(at_knots)) columns else drop(columns)
    },
    # New settings may come as numbers, as text or as the R factors of a design.
    as_set = function(x) {
      name <- all.vars(substitute(x))
      own <- factors[[name]]
      if (!identical(own$type, "numeric")) {
        labels <- union(levels(corners[[name]]), stats::na.omit(as.character(x)))
        return(factor(as.character(x), labels))
      }
      if (is.numeric(x)) x else labelled_numbers(as.character(x), own)
    }
  )
}

#' Text as a numeric factor's settings
#' @param text (`character`)
#' @param factor (`list`) See `model_factors()`.
#' @noRd
labelled_numbers <- function(text, factor) {
  numbers <- level_numbers(c(level_labels(factor$levels), text))
  if (is.null(numbers)) refuse_argument(factor$name, text, "numbers")
  numbers[-seq_along(factor$levels)]
}

#' Settings in a factor's scores as numbers in real units, or as an R factor
#' @param factor (`list`) See `model_factors()`.
#' @param at (`numeric`)
#' @noRd
real_settings <- function(factor, at) {
  if (factor$type == "numeric") {
    values <- signif(mean(factor$ends) + at * diff(factor$ends) / 2, 14)
    # An axial point at a limit such as 0 must not miss it by the rounding error of the ends.
    beyond <- which(abs(at) > 1)
    digits <- 13 - ceiling(log10(max(abs(factor$ends))))
    return(replace(values, beyond, round(values[beyond], digits)))
  }
  labels <- level_labels(factor$levels)
  codes <- match(at, factor$scores)
  if (anyNA(codes)) {
    return(ifelse(is.na(codes), "(centre)", labels[codes]))
  }
  settings <- coded_factor(codes, factor_template(labels))
  if (has_categories(factor)) with_sum_contrasts(settings) else settings
}

#' Contrasts that sum to zero make each other term an average over this one
#' @param column (atomic)
#' @noRd
with_sum_contrasts <- function(column) {
  column <- factor(column)
  if (nlevels(column) > 1) stats::contrasts(column) <- stats::contr.sum(levels(column))
  column
}

#' A further column that the model uses
#' @param column (any)
#' @param name (`character(1)`)
#' @param rows (`integer`) Those observed.
#' @noRd
read_covariate <- function(column, name, rows) {
  if (!is.numeric(column) || !is_complete(column[rows])) {
    refuse(
      "input", "`model` has ", quoted(name), ", which is no factor, so it needs a number in every ",
      "run. If it is a factor or the blocks, say so in as_fracdesign()."
    )
  }
  as.double(column[rows])
}

#' The runs at their planned settings
#' @param study (`environment`) From `new_study()`.
#' @param reach (`numeric(1)`) In coded units; 1 pulls the axial points in to the cube.
#' @noRd
runs_as_planned <- function(study, reach = Inf) {
  runs <- study$runs
  for (own in Filter(function(own) own$type == "numeric", study$factors)) {
    runs[[own$name]] <- real_settings(own, pmin(pmax(own$planned, -reach), reach))
  }
  runs
}

#' The model frame with the `width` of its matrix, or a refusal if the user's functions fail
#' @param terms (`terms`)
#' @param runs (`data.frame`)
#' @noRd
checked_model_frame <- function(terms, runs) {
  failed <- function(condition) {
    refuse(
      "input", "`model` cannot be evaluated on the runs: ", conditionMessage(condition),
      ". Change that term."
    )
  }
  tryCatch(
    {
      frame <- stats::model.frame(terms, runs, na.action = stats::na.fail)
      infinite <- function(own) is.numeric(own) && !all(is.finite(own))
      if (any(vapply(frame, infinite, NA))) stop("a term is not finite")
      attr(frame, "width") <- ncol(stats::model.matrix(terms, frame[1:2, , drop = FALSE]))
      frame
    },
    error = failed,
    warning = failed
  )
}

#' A model's columns at some runs
#'
#' The columns of a `factor()` in the formula are centred. Otherwise a factor that interacts with it
#' would be tested at its first level alone.
#' @param terms (`terms`)
#' @param runs (`data.frame`)
#' @noRd
model_columns <- function(terms, runs) {
  frame <- stats::model.frame(terms, runs)
  plain <- Filter(function(own) {
    nlevels(own) > 1 && !is.ordered(own) && is.null(attr(own, "contrasts"))
  }, frame)
  centred <- lapply(plain, function(own) stats::contr.treatment(levels(own)) - 1 / nlevels(own))
  stats::model.matrix(terms, frame, if (length(centred) > 0) centred)
}
