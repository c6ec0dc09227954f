# Kinds of design, and the default kind: a plain run table. A plan of the `kind` "x" is shown and
# analysed as `kind_x()` says, so a new kind is one new file.

#' Describe a kind of design; the defaults suit any run table
#' @param factors (`function`) Of the plan: the factors in words, for the header's first line.
#' @param header (`function`) Of the design and its plan: the header's further lines.
#' @param sections (`function`) Of the design and its plan: the summary's sections, by title.
#' @param plot (`function`) Of the design, its plan, and `main` and `factors` as in `plot()`.
#' @param model (`character(1)`) The default model: `"factorial"`, which has each factor's whole
#'   main effect and all interactions that fit; `"planned"`, which has only those that leave the
#'   main effects about as precise as they were planned; or `"quadratic"`, in coded units.
#' @param doe_type (`character(1)`) The type under which DoE.base fits that model.
#' @param name (`function`) Of a `plan_outline()`: the design in a few words.
#' @param views (`list`) Further functions like `plot`, by their `which`; the first is the default.
#' @param facts (`function`) Of the design and its plan: what `design_info()` says in place of its
#'   efficiency, or `NULL`.
#' @noRd
new_kind <- function(factors = factors_by_levels, header = function(x, plan) NULL,
                     sections = array_sections, plot = plot_aliasing, model = "factorial",
                     doe_type = "oa", name = function(outline) "a table", views = list(),
                     facts = function(x, plan) NULL) {
  as.list(environment())
}

#' A plan's kind
#' @noRd
design_kind <- function(plan) {
  kind <- named_kind(if (is.null(plan$model)) plan$kind else "surface")
  if (is.null(plan$planned)) kind else deviating_kind(kind, named_kind(plan$planned$kind))
}

#' The kind of some name; one that only a later release knows is treated as a run table
#' @param name (`character(1)`)
#' @noRd
named_kind <- function(name) {
  # Saved designs and sheets store the 18-run arrays as "array".
  if (identical(name, "array")) name <- "oa18"
  get0(paste0("kind_", name), topenv(), "function", FALSE, ifnotfound = kind_table)()
}

#' The kind of runs that came as a table or from a fold-over, and are no regular fraction
#' @noRd
kind_table <- function() {
  new_kind(
    factors = function(plan) {
      if (is.null(carried_surface(plan))) factors_by_levels(plan) else factors_and_parts(plan)
    },
    # Word lengths need levels, which shares and points on a surface are not.
    sections = function(x, plan) if (is.null(carried_surface(plan))) array_sections(x, plan)
  )
}

#' "1 factor at 2 levels and 4 factors at 3 levels"
#' @noRd
factors_by_levels <- function(plan) {
  # The two levels of a factor that has a square of its own are only the ends of its range.
  if (length(plan$free) > 0) {
    return(counted(length(plan$factors), "factor"))
  }
  levels <- table(lengths(plan$levels))
  in_words(paste(counted(as.vector(levels), "factor"), "at", names(levels), "levels"))
}

#' Draw the graph of clear interactions of a regular fraction, or else the map of correlations
#' @param x (`fracdesign`)
#' @param main (`character(1)` or `NULL`)
#' @param factors (`character(2)` or `NULL`)
#' @noRd
plot_aliasing <- function(x, plan, main, factors) {
  found <- find_fraction(x)
  if (is.null(found$fraction) || isTRUE(found$irregular_blocks)) {
    plot_correlations(x, main)
  } else {
    held <- plan$whole_plots$factors %or%
      if (isTRUE(plan$declared)) unlist(design_strata(x, plan)$holds)
    plot_clear_graph(found, required_pairs(plan), held, main)
  }
}

#' The summary's section on the factors
#' @param levels (`list`) Each factor's levels, by name.
#' @noRd
describe_levels <- function(levels) {
  text <- vapply(levels, function(own) paste(level_labels(own), collapse = ", "), "")
  if (length(unique(text)) == 1) {
    return(paste0(in_words(names(levels), most = 30), ": ", text[1]))
  }
  first_of(paste0(names(levels), ": ", text), 30, "design_info()")
}
