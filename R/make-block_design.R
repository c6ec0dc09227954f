# The front door for designs in blocks.

#' The best blocked fractional factorial design
#'
#' Finds the regular fraction or orthogonal array, the blocking and the assignment of factors that
#' keep the interactions you name clear. A two-factor interaction (2fi) is *clear* when it is
#' aliased with no main effect and no other 2fi, and is not confounded with blocks; at more than two
#' levels, when all of its contrasts are. Main effects are never confounded with blocks.
#'
#' @section Any mix of levels:
#' Factors that all have two levels, or all three, get a regular fraction if the runs and blocks are
#' powers of that number or are left out. Any other request gets an orthogonal array: all main
#' effects and the blocks are orthogonal to each other, and interactions may be partly aliased with
#' them. Plackett-Burman designs, Taguchi's arrays and mixed full factorials are of this kind; see
#' `vignette("mixed-levels")`. `resolution` is then the array's strength plus one.
#'
#' The best array has the least generalised aberration (see [word_lengths()]), and then confounds
#' least of the 2fis with blocks. It is `proven` when it meets a lower bound or comes from a
#' complete enumeration. Factors whose levels are numbers, or words such as low and high, have them
#' ordered so as to lower the [beta_wlp()], which matters to a polynomial model.
#'
#' `generators`, `design`, block generators, `MaxC2` and `criterion` need a regular fraction. With
#' `orthogonal = FALSE`, the last two only choose among regular fractions, if one fits.
#'
#' @section Any strata:
#' In `strata`, each stratum is `Name(count, the factors that it holds)`. `/` nests and `*` crosses;
#' the count is within the stratum above. Each becomes a column, which numbers its groups.
#'
#' | `strata` | shape |
#' |---|---|
#' | `~ Day(4) * Oven(2)` | rows and columns |
#' | `~ Day(4) / Bake(2, Temp, Time)` | a split plot in blocks |
#' | `~ Batch(4, Flour) / Bake(2, Temp)` | a split-split plot |
#' | `~ Week(2) / (Wash(4, A, B) * Dry(2, C))` | a strip plot in blocks |
#'
#' A factor is constant in the groups that hold it, and in those nested in them. In an orthogonal
#' design it is balanced in each group of every other stratum; so is a required 2fi, unless both its
#' factors are constant there. A stratum without a constant factor is fixed, as blocks are, and the
#' others are random. Each stratum's groups are shuffled within those above it. `replications` add a
#' fixed stratum `Replicate` above all others. `blocks` and `WPs` are short forms for one stratum,
#' and cannot be given beside it. See `vignette("strata")`.
#'
#' @section Any budget:
#' With `orthogonal = FALSE`, any runs and blocks will do. You still get an orthogonal design where
#' one is found. Otherwise you get the one of highest D-efficiency found for the blocks, the main
#' effects and `estimable`; among equals, that with the most even levels, and then the least
#' aliasing with other 2fis. Its header says what that costs, and it is `proven` only at a bound.
#' [design_sizes()] compares the sizes, and `vignette("choosing-a-size")` has examples.
#'
#' The model takes a run for each parameter and each block. Blocks differ by one run at most, and
#' none is larger than `block.size`; or `block.size` lists them all. Replications with blocks of
#' their own all have the same runs, but may confound different effects with blocks. A fraction that
#' is given keeps its runs, and only their blocks are chosen. A `resolution` above III and
#' `alias.block.2fis = FALSE` still need an orthogonal design.
#'
#' @section What is optimised:
#' Among the regular fractions that can meet the request, least aberration; then, over all tied
#' fractions, blockings and factor assignments, most clear 2fis. `MaxC2 = TRUE` swaps the two. Both
#' stay at resolution IV or more where such a design meets the request. The last tie-break is
#' the fewest effects confounded with blocks: those of two factors, then of three, and so on.
#'
#' `criterion = "W1"` and `"W2"` weigh the blocks against the fraction (Cheng and Wu 2002). With Ai0
#' the words of length i, and Ai1 the effects of i factors confounded with blocks, W1 minimises A30,
#' A40, A21, A50, A60, A31, ... in turn, and W2 A30, A21, A40, A50, A31, A60, ...
#'
#' `design_info(d)$proven` is `TRUE` only when the search showed that no better design exists in the
#' class that the header names; `regular = FALSE` may beat the best regular fraction. That
#' is always so for full factorials and, with clear 2fis, within the complete catalogues listed in
#' [fraction_catalogue()], where the last tie-break is exact too.
#' Past them, the search tries the best fractions known, anneals the
#' factors' columns, and proves what it can by branch and bound. It stops when it no longer
#' improves, and `summary()` then shows a bound beside the result.
#' Every design is checked against the request before it is returned.
#'
#' @section When there is no design:
#' The error has class `fracdesign_infeasible` if that is proven, and else `fracdesign_undecided`.
#' Its message and its field `among` name the designs that were searched: a proof among regular
#' fractions leaves other orthogonal arrays open. It lists the nearest requests that were found to
#' work. `suggestions` has each as the arguments to change, with `NULL` for one to leave out, and
#' `efficiency` is what `orthogonal = FALSE` would reach. The `cause` of an infeasible request is:
#' * `"parameters"`: there are fewer runs, or whole plots, than the `least` that the model takes.
#' * `"factors"`: no fraction of that resolution holds so many factors.
#' * `"fraction"`: no fraction keeps the required 2fis clear, even without blocks.
#' * `"colouring"`: the blocks are too small to separate the factors in `clash`.
#' * `"blocking"`: some fractions keep the required 2fis clear, but none does once blocked.
#' * `"design"`: none does once blocked, and whether any does without blocks is not known.
#' * `"held"`, `"room"`, `"strata"`: the `stratum` has too few groups for its factors, leaves too
#'   little room in them for the others, or cannot stand beside the other strata.
#' * For orthogonal arrays, the proof: `"divisibility"`, `"rao"` or `"bose_bush"` (too few runs),
#'   `"mirror_pairs"`, `"tarry"`, `"enumeration"` or `"whole_plots"` (too few for their factors).
#'
#' @param nruns (`integer(1)` or `NULL`) The number of runs, up to 2^20, without replications and
#'   centre points. By default the fewest of a regular fraction where one is possible, and else of
#'   an orthogonal array; see `regular`. More than the full factorial has are copies of it.
#' @param nfactors (`integer(1)` or `NULL`) The number of factors, unless other arguments say it.
#' @param factor.names (`character`, named `list` or `NULL`) The factors' names, or their levels by
#'   name, with `""` for the default levels. By default A, B, ..., without I.
#' @param blocks (`integer`, `character`, `list` or `NULL`) The number of blocks.
#'   Or block generators: words such as `c("ABC", "ABD")`, two or more column numbers, or
#'   a list of factor positions. A word of one factor makes it a block factor, whose column gives
#'   way to the blocks; they are named after its levels, if you give those.
#' @param block.size (`integer` or `NULL`) The runs in a block, or in each; the other way to say
#'   `blocks`. Unequal blocks need `orthogonal = FALSE`.
#' @param estimable (`character`, `matrix`, `formula`, `igraph` or `NULL`) The 2fis that must be
#'   clear: `c("AB", "AC")`, `"Temp:Time"`, a matrix with one pair in each column,
#'   `~ (Temp + Time) * (Humidity + Batch)`, or a graph with an edge for each. Letters are factor
#'   names if they all are, and positions otherwise.
#' @param nlevels (`integer`) From 2 to 16: one number for all factors, or one for each. Levels in
#'   `factor.names` imply it; a factor without them has two, or three if all the others have.
#' @param default.levels (atomic vector or `NULL`) The levels of factors that have none in
#'   `factor.names`; by default -1, 1 or 0, 1, 2, ...
#' @param generators (`character`, `numeric`, `list` or `NULL`) Fixes the fraction:
#'   `c("ABC", "-ABD")`, `"E = ABC, F = ABD"`, Yates column numbers or a list of factor positions.
#'   At three levels, `c("ABC", "AB^2 + 1")` or Xu's column numbers. Or a defining relation, such as
#'   `"I = ABCE = -ABDF"` or `"I = 1235 = 1246"`; but if a factor is named I, `"I = ABC"` generates
#'   it. With `estimable` or whole plots, factors move to other columns if that gives a better
#'   design, and a note says so.
#' @param design (`character(1)`, `data.frame` or `NULL`) Fixes the fraction: its label in
#'   [fraction_catalogue()], such as `"7-2.1"`, or any regular design or run table. A label
#'   names a class, so its factors may have other columns than in FrF2.
#' @param resolution (`integer(1)` or `NULL`) The least resolution accepted.
#' @param MaxC2 (`logical(1)`) Put the number of clear 2fis before aberration?
#' @param alias.block.2fis (`logical(1)`) May 2fis that are not required be confounded with blocks?
#' @param clear (`logical(1)`) Must the required 2fis be clear? If `FALSE` they are only
#'   *estimable*: apart from blocks, main effects and each other, but perhaps aliased with 2fis that
#'   you assume to be negligible.
#' @param res3 (`logical(1)`) May a design with `estimable` have resolution III?
#' @param ncenter (`integer(1)`) Centre points in each block, whole plot or replicate. They make the
#'   columns of factors with two numeric levels numbers. Whole-plot factors keep their setting.
#'   Beside other factors, each is run at every combination of those, or from three two-level ones
#'   on at a balanced share of them.
#' @param replications (`integer(1)`) How often the whole design is run.
#' @param bbreps (`integer(1)`) Replications that get blocks of their own.
#' @param wbreps (`integer(1)`) Replications within each block. Unless `repeat.only`, a block runs
#'   one whole copy after another, each shuffled by itself: not all its runs in one shuffle.
#' @param repeat.only (`logical(1)`) Are the replications of an unblocked design, or within a
#'   block, repeated measurements that follow each other directly?
#' @param block.name (`character(1)`) The name of the column of blocks.
#' @param randomize (`logical(1)`) Shuffle the runs within each block? Also assign the blocks to
#'   days or batches at random.
#' @param seed (`integer(1)` or `NULL`) Gives the same order on every platform and leaves R's
#'   random stream alone. Without it, [set.seed()] governs.
#' @param max.time (`numeric(1)`) Seconds after which the search stops with what it has. They
#'   include a refusal's search for requests that work.
#' @param ... (any) FrF2's other arguments. `center.distribute` (`integer(1)`) is the number of
#'   places over which the centre points of a block are spread: by default its end, start and
#'   middle. `alias.info` (2 or 3) is the order of the aliases in `summary()`. `WPfacs` is in
#'   [fractional_design()], and each of the two functions takes the other's arguments. A part of
#'   FrF2's catalogue as `select.catlg` restricts the search to those fractions. Arguments that only
#'   tune FrF2's search are ignored with a note; any other is an error.
#' @param regular (`logical(1)` or `NULL`) `TRUE` insists on a regular fraction. `FALSE` also
#'   considers other orthogonal arrays where a regular fraction would do, which may save runs: 11
#'   factors take 12, and 15 at resolution V take 128.
#' @param orthogonal (`logical(1)`) Must the design be orthogonal? `FALSE` gives the most efficient
#'   design where no orthogonal one fits.
#' @param criterion (`character(1)` or `NULL`) What makes a regular fraction best: `"aberration"`,
#'   the default; `"clear"`, which is `MaxC2 = TRUE`; `"W1"` or `"W2"`.
#' @param strata (`formula` or `NULL`) Any nested and crossed groups of runs, such as
#'   `~ Day(4) / Bake(2, Temp, Time)`; see the section on them.
#' @return A [design][fracdesign-class].
#' @references Groemping, U. (2021). An algorithm for blocking regular fractional factorial 2-level
#'   designs with clear two-factor interactions. *Computational Statistics & Data Analysis* 153,
#'   107059.
#'
#'   Cheng, S.-W. and Wu, C. F. J. (2002). Choice of optimal blocking schemes in two-level and
#'   three-level designs. *Technometrics* 44, 269-277.
#'
#'   Godolphin, J. (2019). Construction of blocked factorial designs to estimate main effects and
#'   selected two-factor interactions. arXiv:1907.02373.
#' @seealso [design_info()], [alias_table()], and `vignette("blocking")`.
#' @examples
#' d <- block_design(
#'   32,
#'   factor.names = list(
#'     Temp = c(160, 180), Time = c(20, 30), Speed = c("slow", "fast"),
#'     Flour = c("wheat", "rye"), Humidity = c(40, 70), Oven = c("gas", "electric")
#'   ),
#'   block.size = 4, estimable = ~ (Temp + Time) * (Humidity + Oven), seed = 1
#' )
#' summary(d)
#'
#' # Any mix of levels.
#' block_design(36, nlevels = c(2, 2, 3, 3, 3), blocks = 3, seed = 1)
#'
#' # Any budget: five bakes of six trays.
#' block_design(30, nlevels = c(2, 2, 3, 3, 4), block.size = 6, orthogonal = FALSE, seed = 1)
#'
#' # A request that cannot be met says why.
#' try(block_design(64, 7, block.size = 4, estimable = ~ (A + B + C + D)^2))
#' @export
block_design <- function(nruns = NULL, nfactors = NULL, factor.names = NULL, blocks = NULL,
                         block.size = NULL, estimable = NULL, nlevels = 2, default.levels = NULL,
                         generators = NULL, design = NULL, resolution = NULL,
                         MaxC2 = FALSE, # nolint: object_name_linter.
                         alias.block.2fis = TRUE, clear = TRUE, res3 = FALSE, ncenter = 0,
                         replications = 1, bbreps = replications, wbreps = 1, repeat.only = FALSE,
                         block.name = "Blocks", randomize = TRUE, seed = NULL, max.time = 60, ...,
                         regular = NULL, orthogonal = TRUE, criterion = NULL, strata = NULL) {
  if (missing(nlevels)) nlevels <- NULL
  plan_design(with_further_arguments(environment(), ...))
}

#' The request that some of [block_design()]'s arguments make, with the defaults of all others
#' @param ... (any) Those arguments, by name.
#' @noRd
request_of <- function(...) {
  defaults <- as.list(formals(block_design))
  args <- defaults[!vapply(defaults, is.name, NA)]
  args[c("nlevels", ...names())] <- list(NULL, ...)
  read_request(with_further_arguments(list2env(args)))
}
