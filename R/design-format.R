# The versions of the plan that saved designs and sheets carry; docs/formats.md describes them.

design_format <- 3L

#' Refuse a plan from a later release rather than misread it
#' @noRd
check_design_format <- function(plan) {
  if (!is.list(plan) || !isTRUE(plan$format_version %in% seq_len(design_format))) {
    refuse(
      "input", "This design is in a format that this version of fracdesign does not know (it ",
      "reads formats up to ", design_format, "). Update fracdesign; as.data.frame() still gives ",
      "the runs."
    )
  }
}

#' Convert a plan of any known format to the current one
#'
#' This is done on each reading, so a saved object stays as it was written.
#' @noRd
migrate_plan <- function(plan) {
  if (is.null(plan) || plan$format_version == design_format) {
    return(plan)
  }
  version <- plan$format_version
  plan$format_version <- design_format
  # Format 3 only adds fields, but an older reader that ignored them would lose strata.
  if (version == 2) {
    return(plan)
  }
  plan$types <- factor_types(plan$levels)
  plan$required <- plan$search$required
  # Format 1 has no field `hard`. It stored hard-to-change factors as a run order without a trend,
  # in which they cost 1 and the others 0.
  costs <- plan$ordering$costs
  if (isTRUE(plan$ordering$trend == 0) && all(costs %in% 0:1) && any(costs == 0)) {
    plan$hard <- unname(which(costs == 1))
  }
  plan
}
