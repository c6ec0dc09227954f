# Designs for a polynomial model in a region.

#' How a design for a model is shown and analysed
#' @noRd
kind_surface <- function() {
  new_kind(
    factors = function(plan) counted(length(plan$factors), "factor"),
    model = "quadratic", doe_type = "bbd", name = function(outline) "a design for a model"
  )
}
