# A design for a model without a search: random runs from the region.
random_surface <- function(nruns, levels, model = "quadratic", allowed = NULL, mixture = NULL,
                           step = NULL, ...) {
  if (!is.null(mixture)) {
    total <- if (max(unlist(levels[mixture])) > 1) 100 else 1
    mixture <- list(factors = match(mixture, names(levels)), total = total)
  }
  region <- read_allowed(allowed, levels)
  runs <- if (is.data.frame(allowed)) allowed else dense_runs(levels, mixture, step, 11)
  runs <- runs[region_allows(region, runs), ]
  runs <- runs[sample(nrow(runs), nruns, nrow(runs) < nruns), ]
  settings <- Map(function(column, own) {
    if (is.numeric(own)) column else setting_column(own, match(column, own))
  }, runs, levels)
  region$step <- unname(c(step, none = NA)[names(levels)])
  region$given_steps <- match(names(step), names(levels))
  new_design(
    settings, levels, ...,
    kind = "surface", model = read_powers(model, levels, mixture), region = region,
    mixture = mixture, ncenter = 0L
  )
}

# A grid over some ranges, listed settings and words, with only the whole blends of a mixture.
dense_runs <- function(levels, mixture = NULL, step = NULL, count = 41) {
  axes <- Map(function(own, name) {
    if (!is.numeric(own) || length(own) > 2) {
      return(own)
    }
    seq(own[1], own[2], if (name %in% names(step)) step[[name]] else diff(own) / (count - 1))
  }, levels, names(levels))
  last <- utils::tail(mixture$factors, 1)
  runs <- expand.grid(replace(axes, last, 0), stringsAsFactors = FALSE, KEEP.OUT.ATTRS = FALSE)
  if (is.null(mixture)) {
    return(runs)
  }
  runs[[last]] <- round(mixture$total - rowSums(runs[mixture$factors]), 10)
  runs[runs[[last]] >= levels[[last]][1] & runs[[last]] <= levels[[last]][2], ]
}
