# What a column's header suggests of its role.

# Headers as Minitab, JMP, Design-Expert, DoE.base and people write them, in letters and digits.
role_headers <- c(
  blocks = "(random)?(blocks?|blk)(no|nr|number|id)?",
  replicates = "(reps?|repl|replicates?|replications?)(no|nr|number|id)?",
  plots = "wps?|(whole|main)?plots?(no|nr|number|id)?",
  order = "runs?|run(order|no|nr|number)|order",
  bookkeeping = paste0(
    "std|st(andar)?d?order|runno(instdorder|stdrp)|(center|centre)(pts?|points?)|",
    "(pt|point|space|build)type|plancode|comments?|notes?|remarks?"
  ),
  counters = "id|obs|observation|row|case|trial|test|no|nr|x|\\d*",
  positions = "rows?|cols?|columns?|range|pos",
  labels = "trt|treat(ment)?s?",
  samples = "((sub)?sample|measurement|repeat|duplicate|unit|specimen|reading)s?(no|nr|number|id)?",
  batches = "(batch(es)?|lots?|casks?)(no|nr|number|id)?",
  responses = "response\\d*|results?|rating|score|yield|outcome|y\\d+"
)

#' Which headers suggest a role?
#' @param names (`character`)
#' @param role (`character(1)`) One of `role_headers`.
#' @noRd
has_role <- function(names, role) {
  grepl(paste0("^(", role_headers[[role]], ")$"), gsub("[^[:alnum:]]", "", tolower(names)))
}
