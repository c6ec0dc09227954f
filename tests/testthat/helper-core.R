# Asks the core's search for arrays directly.

#' A question to the core's search for arrays
#' @param nlevels,blocks,held,strength,required (`integer`)
#' @param clear,confound_2fis (`logical(1)`)
core_query <- function(nlevels, blocks = 1, held = NULL, strength = 2, required = integer(),
                       clear = TRUE, confound_2fis = TRUE) {
  list(
    nlevels = as.integer(nlevels), blocks = blocks, held = as.integer(held), strength = strength,
    required = matrix(as.integer(required), 2), clear = clear, confound_2fis = confound_2fis,
    stored_answers = TRUE
  )
}

#' The core's answer
#' @param query (`list`)
#' @param nruns,threads (`integer(1)`)
#' @param effort (`character(1)`)
ask_core <- function(query, nruns, effort = "any", threads = 1L) {
  control <- list(seconds = Inf, threads = threads, report = function(examined) NULL)
  effort <- match(effort, c("quick", "any", "best"))
  cpp_find_array(query, nruns, shipped("arrays"), effort, 1L, control)
}
