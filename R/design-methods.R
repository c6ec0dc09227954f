# Data frame operations, which keep a design as long as they keep its runs.

#' Designs are data frames
#'
#' A design is a data frame of class `fracdesign`, with its rows in run order. It has a column of
#' blocks if it is blocked, then the factors under your names and levels. These are R factors with
#' -1/+1 or polynomial contrasts, so [lm()] works directly. With centre or axial points, or with
#' settings as measured, the numeric factors are numbers in real units.
#'
#' Adding a response, renaming a column or reordering the rows keeps the design; after reordering,
#' it no longer reports a seed or an optimised run order. Anything that removes or changes runs
#' gives a plain data frame, and so do dplyr's `group_by()` and a join that turns a factor into
#' text. As on any data frame, `rbind()` drops the contrasts; [as_fracdesign()] puts them back.
#' An analysis refuses such a table if it has thereby lost whole plots or repeated measurements.
#' A design saved with [saveRDS()] opens in every later version.
#'
#' @param x (`fracdesign`) A design.
#' @param ... (any) As for data frames.
#' @param name (`character(1)`) A column.
#' @param value (any) As for data frames.
#' @return A design or a plain data frame.
#' @examples
#' d <- fractional_design(8, 4, seed = 1)
#' d$yield <- c(52, 61, 48, 70, 55, 59, 66, 47)
#' class(d)
#' class(d[1:4, ])
#' @name fracdesign-class
NULL

#' @rdname fracdesign-class
#' @export
`[.fracdesign` <- function(x, ...) restore_design(NextMethod(), attr(x, "fracdesign"), x)

#' @rdname fracdesign-class
#' @export
`[<-.fracdesign` <- function(x, ..., value) restore_design(NextMethod(), attr(x, "fracdesign"))

#' @rdname fracdesign-class
#' @export
`[[<-.fracdesign` <- function(x, ..., value) restore_design(NextMethod(), attr(x, "fracdesign"))

#' @rdname fracdesign-class
#' @export
`$<-.fracdesign` <- function(x, name, value) { # nolint: object_name_linter.
  restore_design(NextMethod(), attr(x, "fracdesign"))
}

#' @rdname fracdesign-class
#' @export
`names<-.fracdesign` <- function(x, value) {
  plan <- attr(x, "fracdesign")
  before <- names(x)
  x <- NextMethod()
  if (is.null(plan)) {
    return(x)
  }
  factors <- plan$factors
  for (field in column_fields) {
    if (!is.null(plan[[field]])) plan[[field]] <- names(x)[match(plan[[field]], before)]
  }
  if (!is.null(plan$region)) plan$region <- renamed_region(plan$region, factors, plan$factors)
  restore_design(x, plan)
}

#' @rdname fracdesign-class
#' @export
as.data.frame.fracdesign <- function(x, ...) as.data.frame(restore_design(x, NULL), ...)

#' @rdname fracdesign-class
#' @export
rbind.fracdesign <- function(...) {
  restore_design(rbind.data.frame(...), attr(..1, "fracdesign"))
}

#' @rdname fracdesign-class
#' @export
cbind.fracdesign <- function(...) {
  design <- Find(function(part) inherits(part, "fracdesign"), list(...))
  restore_design(data.frame(..., check.names = FALSE), attr(design, "fracdesign"))
}

#' @rdname fracdesign-class
#' @param _data (`fracdesign`) A design.
#' @export
transform.fracdesign <- function(`_data`, ...) { # nolint: object_name_linter.
  restore_design(NextMethod(), attr(`_data`, "fracdesign"))
}

#' @rdname fracdesign-class
#' @param y (`data.frame`) As in [merge()].
#' @export
merge.fracdesign <- function(x, y, ...) restore_design(NextMethod(), attr(x, "fracdesign"), x)

#' dplyr's verbs keep a design whose runs they leave alone
#' @param data,template (`data.frame`) As in dplyr's generic.
#' @exportS3Method dplyr::dplyr_reconstruct
#' @noRd
dplyr_reconstruct.fracdesign <- function(data, template) { # nolint: object_name_linter.
  restore_design(data, attr(template, "fracdesign"), template)
}
