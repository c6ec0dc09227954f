# FrF2's other arguments, which arrive in the dots.

further_defaults <- list(
  blocks = NULL, block.size = NULL, alias.block.2fis = TRUE, bbreps = NULL, wbreps = 1,
  block.name = "Blocks", WPs = 1, nfac.WP = 0, WPfacs = NULL, hard = NULL, center.distribute = NULL,
  alias.info = 2
)

tuning_arguments <- c(
  "select.catlg", "method", "sort", "ignore.dom", "useV", "firsthit", "perm.start", "perms",
  "block.old", "force.godolphin", "check.hard", "check.WPs"
)

#' A function's own arguments, completed by those in its dots and by the defaults of the others
#'
#' FrF2's tuning arguments are never evaluated, since they may name objects of that package;
#' but a `select.catlg` that is only a part of its catalogue restricts the search.
#' @param args (`list`)
#' @param ... (any)
#' @noRd
with_further_arguments <- function(args, ...) {
  further <- further_defaults[is.na(match(names(further_defaults), names(args)))]
  if (...length() == 0) {
    return(c(args, further))
  }
  given <- ...names() %or% character(...length())
  for (i in seq_len(...length())) {
    if (given[i] %in% names(further)) {
      further[given[i]] <- list(...elt(i))
    } else if (!given[i] %in% tuning_arguments) {
      refuse_unknown(given[i], c(names(args), names(further)))
    }
  }
  listed <- match("select.catlg", given)
  if (!is.na(listed)) {
    further$select.catlg <- restricting_catalogue(...elt(listed), substitute(...())[[listed]])
  }
  tuning <- setdiff(given[given %in% tuning_arguments], names(further))
  if (length(tuning) > 0) {
    note("Not needed, and ignored: ", in_words(paste0("`", tuning, "`")), " (for FrF2's search).")
  }
  c(args, further)
}
