# From the front door's arguments to a checked request for an orthogonal array.

max_forbidden_terms <- 1e6

#' Check and complete the arguments of a request for any mix of levels
#' @param args (`list`) From `with_level_counts()`.
#' @return The request: the factors' `levels` by name, their `types` and `nlevels`, the `required`
#'   interactions and the switches. `nruns`, `blocks` and `block_size` are `NULL` if left open.
#' @noRd
read_array_request <- function(args) {
  nfactors <- count_factors(args, given = NULL)
  nlevels <- rep_len(level_counts(args), nfactors)
  stated <- rep_len(!is.na(stated_nlevels(args)), nfactors)
  sources <- paste0("`factor.names$", read_names(args$factor.names, nfactors), "`")
  check_level_limit(nlevels, ifelse(stated, sources, "`default.levels`"))
  levels <- read_factors(args$factor.names, nlevels, args$default.levels)
  # The numbers that stand in for many levels are not the user's, so they imply no scale.
  unnamed <- nlevels > 3 & !stated & nlevels != length(args$default.levels)
  size <- function(name, least) if (!is.null(args[[name]])) check_size(args[[name]], name, least)
  request <- list(
    levels = levels, types = replace(factor_types(levels), unnamed, "nominal"), nlevels = nlevels,
    required = read_estimable(args$estimable, names(levels)),
    nruns = size("nruns", 2), blocks = size("blocks", 1), block_size = size("block.size", 2),
    resolution = check_resolution(args$resolution), res3 = check_flag(args$res3, "res3"),
    clear = check_flag(args$clear, "clear"),
    confound_2fis = check_flag(args$alias.block.2fis, "alias.block.2fis"),
    deadline = now() + check_seconds(args$max.time), orthogonal = args$orthogonal,
    has_fallback = args$has_fallback, replicated = is_replicated(args)
  )
  check_flag(args$MaxC2, "MaxC2")
  is_split_plot(args) # for its checks, and its note on arguments that have no effect
  request
}

#' Refuse a request that is too large, before any search
#' @param request (`list`) From `read_array_request()`.
#' @noRd
check_array_limits <- function(request) {
  nfactors <- length(request$nlevels)
  check_table_size(request$nruns %or% 0, nfactors)
  required <- ncol(request$required)
  if (required * (if (request$clear) choose(nfactors, 2) else required + nfactors) >
        max_forbidden_terms) {
    refuse(
      "limit", "The ", whole(required), " interactions in `estimable` would have to be kept apart ",
      "from others in over ", whole(max_forbidden_terms), " ways. Name fewer, or ask for ",
      "`resolution = 5` instead."
    )
  }
}

#' The request with the runs that a number of blocks and their size imply
#' @inheritParams check_array_limits
#' @noRd
with_implied_runs <- function(request) {
  if (!is.null(request$blocks) && !is.null(request$block_size)) {
    product <- check_size(request$blocks * request$block_size, "blocks * block.size")
    if (isTRUE(request$nruns != product)) {
      refuse(
        "input", "`blocks` times `block.size` is ", whole(product), ", but there are ",
        counted(request$nruns, "run"), ". Give only one of the two."
      )
    }
    request[c("nruns", "block_size")] <- list(product, NULL)
  }
  request
}
