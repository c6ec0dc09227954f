# Checks the shape of R/: each file is in a family and calls only that one and those before it, no
# circle of calls has more than three files, files and functions say what they are for, and private
# functions state the types of their arguments.
families <- c(
  "base", "algebra", "design", "look", "model", "catalogue", "order", "kind", "show", "make",
  "sheet", "analysis"
)
files <- setdiff(list.files("R"), "RcppExports.R")
family_of <- function(files) match(sub("-.*", "", files), families)

#' What a file defines at its top level, by name, with the `line` of each
#' @param file (`character(1)`)
definitions <- function(file) {
  code <- parse(file.path("R", file), keep.source = TRUE)
  assigned <- vapply(code, function(call) is.call(call) && identical(call[[1]], quote(`<-`)), NA)
  structure(
    lapply(code[assigned], `[[`, 3),
    names = vapply(code[assigned], function(call) as.character(call[[2]]), ""),
    line = vapply(attr(code, "srcref")[assigned], `[`, 0L, 1)
  )
}

#' The names that some code takes from outside itself
#' @param code (`language`)
globals <- function(code) codetools::findGlobals(as.function(list(code)))

#' The comment lines above each function of a file, by the function's name
#' @param file (`character(1)`)
#' @param defined (`list`) From `definitions()`.
function_comments <- function(file, defined) {
  lines <- readLines(file.path("R", file))
  comments <- lapply(attr(defined, "line"), function(line) {
    above <- lines[seq_len(line - 1)]
    above[seq_along(above) > max(0, which(!startsWith(above, "#")))]
  })
  is_function <- vapply(defined, function(code) is.call(code) && code[[1]] == "function", NA)
  stats::setNames(comments, names(defined))[is_function]
}

#' What is wrong with a function's comment
#'
#' A private function has no help page, so `@inheritParams` would show its reader nothing. A
#' request, plan or answer is typed once, at its constructor.
#' @param name (`character(1)`)
#' @param comment (`character`)
#' @param code (`language`) The function.
comment_faults <- function(name, comment, code) {
  untitled <- if (!grepl("^#' ([^@]|@rdname)", comment[1])) sprintf("say what %s() is for", name)
  if (!"#' @noRd" %in% comment) {
    return(untitled)
  }
  pattern <- "^#' @param (\\S+) \\(.*"
  typed <- unlist(strsplit(sub(pattern, "\\1", grep(pattern, comment, value = TRUE)), ","))
  untyped <- setdiff(names(code[[2]]), c(typed, "request", "plan", "answer"))
  c(
    untitled,
    if (any(startsWith(comment, "#' @inheritParams"))) sprintf("%s() has @inheritParams", name),
    if (length(untyped) > 0) sprintf("%s() gives no type for %s", name, toString(untyped))
  )
}

defined <- sapply(files, definitions, simplify = FALSE)
home <- stats::setNames(rep(files, lengths(defined)), unlist(lapply(defined, names)))
used <- lapply(defined, function(own) intersect(unlist(lapply(own, globals)), names(home)))

reaches <- t(vapply(used, function(names) files %in% home[names], logical(length(files))))
for (via in seq_along(files)) reaches <- reaches | outer(reaches[, via], reaches[via, ], `&`)
circles <- unique(lapply(seq_along(files), function(i) files[reaches[i, ] & reaches[, i]]))

tests <- sub("^test-", "", list.files("tests/testthat", "^test-"))
findings <- c(
  sprintf("%s is in no family", c(files, tests)[is.na(family_of(c(files, tests)))]),
  sprintf("%s is defined twice", names(home)[duplicated(names(home))]),
  sprintf("a circle of calls: %s", vapply(circles[lengths(circles) > 3], toString, "")),
  unlist(lapply(files, function(file) {
    upwards <- used[[file]][which(family_of(home[used[[file]]]) > family_of(file))]
    comments <- function_comments(file, defined[[file]])
    faults <- Map(comment_faults, names(comments), comments, defined[[file]][names(comments)])
    c(
      sprintf("%s calls upwards: %s in %s", file, upwards, home[upwards]),
      if (!startsWith(readLines(file.path("R", file), 1), "# ")) {
        paste(file, "does not open with a sentence on its job")
      },
      sprintf("%s: %s", file, unlist(faults))
    )
  }))
)
writeLines(findings)
quit(status = as.integer(length(findings) > 0))
