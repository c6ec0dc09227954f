# A plain run table becomes a design.

#' Make a design of any run table
#'
#' Works out what each column is, and recovers the generators and the blocking from the runs alone.
#' The rows may be in any order, and the runs replicated, lost, botched or joined by centre and
#' axial points. All functions read plain tables in this way, and a note says what they assumed.
#' Worksheets of Minitab, JMP and Design-Expert can be given as they are. A design of this package
#' or of FrF2 keeps its blocks, whole plots and repeated measurements.
#'
#' @section Roles of columns:
#' 1. **Blocks** are in a column called `Block`, `Blocks`, `Rep` or the like, or in two such.
#'    **Whole plots** are in one called `WP`, `Whole plot` or the like. Both may be numbered afresh
#'    within replicates or blocks.
#' 2. **Bookkeeping** is what never changes; `StdOrder`, `CenterPt` and the like; a counter 1, 2,
#'    ..., n; a label that spells out other columns; and the coded twin of a column in real units.
#' 3. Other columns are judged by whether they keep to **levels** (perhaps as measured), are crossed
#'    as **evenly** as the other factors (give or take a lost run), and stand before the response:
#'
#'    | | before the response | after it |
#'    |---|---|---|
#'    | levels, evenly crossed | factor | factor |
#'    | levels, unevenly crossed | *in doubt* | response, such as a rating |
#'    | no levels | response; *in doubt* among the factors | response |
#'
#' 4. Numbers that are uncorrelated around a common centre run, as in a Doehlert design, are
#'    factors. So are the shares of a **mixture**, which add up to one total in every run.
#' 5. Also *in doubt* are a column within whose groups a factor never changes, which may number the
#'    whole plots; a field's `row` or `col` that is not evenly crossed with its treatments and
#'    blocks; and, after the response, words that are nearly even or levels that are no more uneven
#'    than the factors are.
#'
#' With a column in doubt an analysis is refused, and the error has the calls that settle it. In a
#' table without results, all that keeps to levels is a factor.
#'
#' @section Levels:
#' * Numbers are **numeric**, also as text with a unit, a decimal comma or a typographic minus. They
#'   are fitted at their values. Settings that stray from the planned levels make no new level.
#'   Where they show no levels, or levels far from crossed with another factor's, the factor was
#'   set **freely**, and gets a slope and a square.
#' * Words such as low, medium, high or slow, fast are **ordered**, in any case, and so is an
#'   ordered R factor.
#' * All else is **nominal**, and so is an R factor of the codes 1, 2, 3, ...: `factor()` turns
#'   numbered machines into categories.
#'
#' An R factor keeps its order of levels, unless that is merely alphabetical.
#'
#' @param x (`data.frame` or `matrix`) A row for each run, in run order.
#' @param blocks (`character` or `NULL`) The column of blocks, or several that make them together.
#' @param factors (`character` or `NULL`) The names of the factors, where the guess would be wrong.
#' @param whole.plots (`character` or `NULL`) The columns that, with the blocks, tell the whole
#'   plots apart: their numbers, or the whole-plot factors themselves.
#' @param strata (`formula` or `NULL`) Any other grouping, as `Error()` holds it in [aov()]:
#'   `~ Row + Column`, `~ Block / Variety / Dose` or `~ Block / (Variety * Dose)`. A stratum in
#'   which no factor is constant is fixed, as blocks are. The others are random, and each term is
#'   tested in its own. A stratum of several columns gets a column of its own, such as
#'   `Block.Variety`. Without `factors`, a note says which of these columns were taken for factors.
#' @param mixture (`character` or `NULL`) The columns whose settings add up to one total, such as 1
#'   or 100. By default they are recognised, and a note says so. Each run's shares are scaled to
#'   that total, so 0.33 three times over counts as thirds; their bounds are the least and the most
#'   that were run. See [fit_design()] for the model.
#' @return A [design][fracdesign-class] with the same rows. Other columns follow the factors.
#' @examples
#' runs <- expand.grid(Temp = c(160, 180), Time = c(20, 30), Speed = c("slow", "fast"))
#' runs$Oven <- c("gas", "wood", "wood", "gas", "wood", "gas", "gas", "wood")
#' runs$Day <- c("Mon", "Tue", "Tue", "Mon", "Mon", "Tue", "Tue", "Mon")
#' info <- design_info(as_fracdesign(runs, blocks = "Day"))
#' info[c("generators", "block_generators")]
#'
#' # Each variety was sown in one whole plot of each block.
#' head(as_fracdesign(MASS::oats, blocks = "B", whole.plots = "V"))
#'
#' blends <- data.frame(Oil = c(100, 0, 0, 50, 50, 0, 33), Wax = c(0, 100, 0, 50, 0, 50, 33))
#' blends$Resin <- c(0, 0, 100, 0, 50, 50, 33)
#' as_fracdesign(blends, mixture = c("Oil", "Wax", "Resin"))
#' @export
as_fracdesign <- function(x, blocks = NULL, factors = NULL, whole.plots = NULL, strata = NULL,
                          mixture = NULL) {
  if (!is.null(strata) && !is.null(blocks %or% whole.plots)) {
    refuse(
      "input", "`strata` says all about the groups of runs. Leave out `blocks` and `whole.plots`."
    )
  }
  given <- list(
    blocks = blocks, factors = factors, whole.plots = whole.plots, strata = strata,
    mixture = mixture
  )
  as_design(if (!missing(x)) x, "x", Filter(Negate(is.null), given))
}

#' A design as it is, or the design that a plain table amounts to
#' @param x (`data.frame` or `matrix`)
#' @param name (`character(1)`) The argument, for messages.
#' @param given (`list`) What the user said of `factors`, `blocks`, `whole.plots` and `response`;
#'   `has_results`, if the responses are not in the table; `has_strata`, if there are no others.
#' @param say (`function`) Takes the sentences on what was assumed.
#' @noRd
as_design <- function(x, name, given = list(), say = note_sentences) {
  frame <- as_frame(x, name)
  known <- known_design(x, frame, name)
  recast <- any(c("blocks", "factors", "whole.plots", "strata", "mixture") %in% names(given))
  if (!is.null(known) && !recast) {
    return(known)
  }
  if (!is.null(known)) {
    return(recast_design(known, given, name))
  }
  surface <- attr(frame, "surface")
  kept <- suits_surface(surface, frame, given)
  if (kept) given$factors <- surface$factors
  table <- c(read_plain_table(frame, given, name), list(surface = if (kept) surface))
  lost <- if (length(c(table$roles$plots, table$roles$strata)) == 0) attr(frame, "lost_strata")
  design <- table_design(table, imported = TRUE, lost_strata = lost)
  check_strata(design, table$roles)
  plan <- current_plan(design)
  say(c(
    if (!is_plain_array(x, table)) describe_roles(table$roles, given),
    describe_carried(surface, kept),
    if (!kept && is.null(given$mixture)) describe_found_mixture(plan),
    describe_strays(design, plan), describe_centre(plan), describe_free(design, plan),
    if (length(table$roles$responses) > 0 || isTRUE(given$has_results)) describe_codes(table)
  ))
  design
}

#' A table as a design, if it carries a plan or DoE.base's description; else `NULL`
#' @param x (`data.frame` or `matrix`)
#' @param frame (`data.frame`) From `as_frame()`.
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
known_design <- function(x, frame, name) {
  if (!is.null(current_plan(frame))) {
    return(restore_design(frame, attr(frame, "fracdesign")))
  }
  if (!is.null(doe_plan(x))) {
    return(restore_design(doe_frame(x), doe_plan(x)))
  }
  if (is.null(doe_factors(x))) {
    return(NULL)
  }
  table <- read_plain_table(frame, list(factors = doe_factors(x)), name)
  strata <- if (isTRUE(recover_fraction(table)$regular_blocks)) doe_strata(x, table)
  table_design(
    table,
    replicates = replicate_column(strata$replicate, names(frame)), repeats = strata$repeats,
    whole_plots = strata$whole_plots
  )
}

#' A design in which the columns named in `given` take new roles; other strata are kept
#' @param design (`fracdesign`)
#' @param given (`list`) What the user said of `factors`, `blocks`, `whole.plots` and `response`;
#'   `has_results`, if the responses are not in the table; `has_strata`, if there are no others.
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
recast_design <- function(design, given, name) {
  plan <- current_plan(design)
  regrouped <- length(c(given$strata, given$blocks, given$whole.plots)) > 0
  given <- with_planned_roles(given, plan, regrouped)
  same <- all(
    identical(given$factors, plan$factors), identical(given$blocks, plan$block_name),
    setequal(given$mixture, share_names(plan)), is.null(given$whole.plots),
    !regrouped || is.null(c(given$strata, plan$strata))
  )
  if (same) {
    attr(design, "fracdesign")$doubts <- NULL
    return(design)
  }
  frame <- as.data.frame(design)
  plots <- error_plots(design, plan)
  if (is.null(c(given$whole.plots, given$strata)) && !is.null(plots)) {
    given$whole.plots <- plan$plot_name %or% unused_name("WholePlot", names(frame))
    frame[[given$whole.plots]] <- frame[[given$whole.plots]] %or% plots
  }
  table <- recast_table(frame, given, plan, name)
  kept <- match(table$factors, plan$factors)
  required <- matrix(match(required_pairs(plan), kept), 2)
  # With fewer factors, the settings no longer show which measurements are of one run.
  runs <- if (isTRUE(plan$repeats > 1)) measured_runs(design, plan)
  table_design(
    table,
    replicates = block_column(runs %or% 1L, unused_name("Run", names(frame)), NULL),
    repeats = plan$repeats, imported = plan$imported,
    lost_strata = if (is.null(c(given$whole.plots, given$strata))) plan$lost_strata,
    required = required[, !is.na(colSums(required)), drop = FALSE]
  )
}

#' What the user said of a design's columns, with the roles that were left as they are
#' @param given (`list`) As for `as_design()`.
#' @param regrouped (`logical(1)`) Does that name any groups of runs?
#' @noRd
with_planned_roles <- function(given, plan, regrouped) {
  given$factors <- given$factors %or% setdiff(plan$factors, given$blocks)
  if (!regrouped && !is.null(plan$strata)) given$strata <- strata_as_terms(plan)
  if (is.null(given$strata) && !any(plan$block_name %in% given$factors)) {
    given$blocks <- given$blocks %or% plan$block_name
  }
  if (!is.null(plan$mixture) && all(share_names(plan) %in% given$factors)) {
    given$mixture <- given$mixture %or% share_names(plan)
  }
  given
}

#' A design's runs in new roles, with its factors' types and, if they suit, its model and region
#' @param frame (`data.frame`)
#' @param given (`list`) From `with_planned_roles()`.
#' @param name (`character(1)`) The argument, for messages.
#' @noRd
recast_table <- function(frame, given, plan, name) {
  surface <- carried_surface(plan)
  carried <- suits_surface(surface, frame, given)
  if (carried) given$factors <- plan$factors
  table <- read_plain_table(frame, c(given, has_strata = TRUE), name)
  kept <- match(table$factors, plan$factors)
  for (f in which(!is.na(kept))) table$settings[[f]]$type <- plan$types[kept[f]]
  if (carried) {
    return(c(table, list(surface = surface)))
  }
  found <- list(factors = table$factors, mixture = if (is.null(given$mixture)) table_mixture(table))
  note_sentences(c(describe_carried(surface, FALSE), describe_found_mixture(found)))
  table
}
