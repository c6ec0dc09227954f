# The 18-run arrays of oa18_design().

#' How an 18-run array is shown
#' @noRd
kind_oa18 <- function() {
  name <- function(outline) paste("orthogonal array", outline$label)
  new_kind(name = name, header = function(x, plan) {
    by_beta <- plan$search$criterion == "beta"
    goal <- if (by_beta) "least beta pattern" else "greatest information capacity"
    paste0("Orthogonal array ", plan$label, ". Proven optimal: ", goal, " in 18 runs.")
  })
}
