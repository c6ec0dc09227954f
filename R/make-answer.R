# The two things that all searches share: the description of an engine, and its answer.

#' An engine: one way to search for a design. None of its functions refuses or reads arguments.
#' @param among (`character(1)`) The class of designs that its proofs cover, in the plural.
#' @param accepts (`function`) Of a request, with or without runs: is it one for this engine?
#' @param sizes (`function`) Of a request: from `new_sizes()`, the runs worth trying.
#' @param solve (`function`) Of a request with runs, an effort and the best answer of the engines
#'   before it: an answer, or `NULL` if it has nothing to add. The effort `"best"` asks for the best
#'   design, and `"quick"` for any that is quickly found; then `"best"` finds one too.
#' @param explain (`function`) Of an answer that is `"infeasible"`: why, in sentences.
#' @param design (`function`) Of an answer that is `"found"` and a layout: the design.
#' @noRd
new_engine <- function(among, accepts, sizes, solve, explain, design) {
  list(
    among = among, accepts = accepts, sizes = sizes, solve = solve, explain = explain,
    design = design
  )
}

#' The numbers of runs that an engine tries if the request leaves them open
#' @param runs (`numeric`) Ascending.
#' @param complete (`numeric(1)`) Up to so many runs, none that could have a design is left out.
#' @param enough (`logical(1)`) If the last has no design, has no number of runs one?
#' @noRd
new_sizes <- function(runs, complete = Inf, enough = TRUE) {
  list(runs = runs, complete = complete, enough = enough)
}

#' What an engine says of a request in a given number of runs
#' @param engine (`list`) From `new_engine()`.
#' @param verdict (`character(1)`) `"found"`; `"infeasible"`, which is proven among the engine's
#'   class of designs; `"undecided"`; or `"limit"`, with a `message`.
#' @param cause (`character(1)`) Of a refusal, as ?block_design lists them.
#' @param any_runs (`logical(1)`) Does the refutation hold for every number of runs?
#' @param out_of_time (`logical(1)`) Did the deadline cut the search short?
#' @param ... (any) What the engine needs for its explanation or its design.
#' @noRd
new_answer <- function(engine, request, verdict, cause = verdict, any_runs = FALSE,
                       out_of_time = FALSE, ...) {
  list(
    engine = engine, request = request, verdict = verdict, cause = cause, any_runs = any_runs,
    out_of_time = out_of_time, ...
  )
}

#' Does an answer, which may be `NULL`, have a design?
#' @noRd
is_found <- function(answer) !is.null(answer) && answer$verdict == "found"
