# What a refusal has already asked the core, since its alternatives overlap.

#' An empty memory but for the answer that is being refused
#' @param answer (`list`) From the core, without a design.
#' @noRd
new_memory <- function(answer) {
  memory <- new.env(parent = emptyenv())
  # What no fraction of resolution III can do, none of IV can.
  for (resolution in answer$resolution:max(answer$resolution, 4L)) {
    remember(memory, answer$request, resolution, answer)
  }
  memory
}

#' The names of a question: with its blocks, and whatever its blocks
#' @param request (`list`) With its sizes.
#' @param resolution (`integer(1)`)
#' @noRd
question_keys <- function(request, resolution) {
  key <- paste(request$nbasic, resolution, request$clear, is.null(request$given))
  c(paste(key, request$block_dimension, request$confound_2fis), key)
}

#' Keep an answer
#' @param memory (`environment` or `NULL`)
#' @inheritParams question_keys
#' @param answer (`list`) From the core.
#' @noRd
remember <- function(memory, request, resolution, answer) {
  if (!is.null(memory)) {
    keys <- question_keys(request, resolution)
    memory[[keys[1]]] <- answer
    if (answer$verdict %in% c("factors", "fraction")) memory[[keys[2]]] <- answer
  }
}

#' The answer that was kept, or `NULL`
#' @inheritParams remember
#' @noRd
recall <- function(memory, request, resolution) {
  if (!is.null(memory)) {
    keys <- question_keys(request, resolution)
    memory[[keys[1]]] %or% memory[[keys[2]]]
  }
}
