# Calls for the user to paste, where a table does not say what its columns are.

#' The table as the user wrote it in the call; the argument's name if that is too long to repeat
#' @param name (`character(1)`) The argument.
#' @noRd
table_code <- function(name) {
  for (i in seq_len(sys.nframe())) {
    called <- sys.function(i)
    if (identical(environment(called), topenv()) && name %in% names(formals(called))) {
      code <- match.call(called, sys.call(i), envir = sys.frame(sys.parents()[i]))[[name]]
      text <- if (is.language(code)) deparse(code, 60L, backtick = TRUE, nlines = 2L)
      return(if (length(text) == 1 && !grepl("^[.]*[0-9]*$", text)) text else name)
    }
  }
  name
}

#' A call of `as_fracdesign()`, on a line of its own
#' @param name (`character(1)`) The argument that holds the table.
#' @param ... (`character` or `NULL`) Column names, by argument.
#' @noRd
import_call <- function(name, ...) {
  arguments <- vapply(Filter(length, list(...)), function(columns) {
    listed <- toString(quoted(columns))
    if (length(columns) > 1) paste0("c(", listed, ")") else listed
  }, "")
  written <- c(table_code(name), paste(names(arguments), "=", arguments))
  paste0("\n  as_fracdesign(", toString(written), ")")
}

#' Refuse a design with columns in doubt, with a call for each reading
#' @param design (`fracdesign`)
#' @param doubts (`character`)
#' @param factors (`character`) Those that are settled.
#' @noRd
refuse_doubts <- function(design, plan, doubts, factors) {
  columns <- lapply(unclass(design)[c(factors, doubts)], read_settings)
  plots <- Filter(function(own) holds_any(columns[[own]], columns), doubts)
  # Strata that were made of several columns are not in the user's table, and are found again.
  own <- function(stratum) grep("^(Blocks|WholePlot)_*$", stratum, value = TRUE, invert = TRUE)
  reading <- function(lead, factors, blocks = NULL, plots = NULL) {
    if (length(factors) > 0) {
      paste0("\n", lead, import_call(
        "design",
        factors = intersect(names(design), factors), blocks = c(own(plan$block_name), blocks),
        whole.plots = c(own(plan$plot_name), plots)
      ))
    }
  }
  one <- length(doubts) == 1
  groups <- one && length(plots) == 0 && columns[[doubts]]$type == "nominal" &&
    identical(own(plan$block_name), as.character(plan$block_name))
  refuse(
    "input", "The table does not settle what ", in_words(quoted(doubts)),
    if (one) " is" else " are", ": a factor, a response, or a group of runs. Analyse one of ",
    "these, or change it to suit.", strip_reading(design, plan, doubts, factors),
    reading(
      if (length(plots) > 0) {
        paste0("If the whole plots are told apart by ", in_words(plots), ":")
      } else {
        if (one) "If it is a factor:" else "If they are factors:"
      },
      c(factors, setdiff(doubts, plots)),
      plots = plots
    ),
    if (groups) reading("If it makes blocks:", factors, blocks = doubts),
    reading(paste("To leave", if (one) "it" else "them", "out of the model:"), factors),
    "\nRows and columns, strips and further splits go into `strata`; see ?as_fracdesign."
  )
}

#' The call for a strip plot, if two columns in doubt are the rows and columns of its map
#' @param design (`fracdesign`)
#' @param doubts,factors (`character`) As for `refuse_doubts()`.
#' @noRd
strip_reading <- function(design, plan, doubts, factors) {
  others <- setdiff(names(design), c(plan$block_name, plan$plot_name))
  map <- others[has_role(others, "positions")]
  if (length(map) != 2 || !any(map %in% doubts) || is.null(plan$block_name)) {
    return(NULL)
  }
  held <- lapply(map, function(own) {
    strip <- group_numbers(unclass(design)[c(plan$block_name, own)])
    Filter(function(name) is_constant_in(design[[name]], strip), setdiff(c(factors, doubts), map))
  })
  if (all(lengths(held) > 0) && !anyDuplicated(unlist(held))) {
    sides <- lapply(held, function(own) joined(lapply(own, as.name), ":"))
    strata <- call("~", call("/", as.name(plan$block_name), call("(", joined(sides, "*"))))
    paste0(
      "\nIf ", in_words(unlist(held)), " were set in the strips that ", in_words(map), " show:",
      "\n  as_fracdesign(", table_code("design"), ", strata = ", deparse1(strata), ")"
    )
  }
}
