# The door for any model in any region.

#' The best design for a model, in the region that can be run
#'
#' Finds the runs that predict best, or estimate best, under a polynomial model of numbers and
#' categories: in any number of runs, in blocks or other strata, within a rule, and for mixtures.
#' The design remembers its model and region, which are the defaults of [design_power()],
#' [fit_design()] and [best_settings()].
#'
#' The search exchanges one setting at a time, so it needs no list of all possible runs. It does not
#' prove its design optimal. Among designs that are nearly equal, it takes one with few different
#' settings. A request gets the same runs each time; `seed` only sets their order.
#'
#' @section The region:
#' A rule in `allowed` is in real units, and can use arithmetic, comparisons, `&`, `|`, `!`, `%in%`,
#' `abs()`, `sqrt()`, `log()`, `exp()`, `pmin()`, `pmax()`, `ifelse()` and constants from the
#' formula's environment. Categories are compared with their words. Two sides that differ only by
#' rounding are equal, so 0.1 + 0.2 keeps `A + B <= 0.3`. The rule is stored as data, not as code.
#'
#' The mean variance of prediction is taken over all that is allowed within the ranges, also between
#' the settings; with a data frame, over its runs. It is for the average block, in units of the
#' variance of a run.
#'
#' @section Mixtures:
#' The parts of a `mixture` add up to 1, or to 100 if a range goes above 1. Their ranges are their
#' bounds, and they share one `step`. Their model is Scheffe's, which has no intercept and no
#' squares. Beside other factors, `"quadratic"` has the parts, their products with each other and
#' with the other factors, and the other factors' products and squares (Kowalski, Cornell and Vining
#' 2000).
#'
#' @section Errors:
#' A region that is empty or too small for the model, a rule that gives `NA`, and a factor with too
#' few settings for its powers have class `fracdesign_input`. Too few runs or groups have class
#' `fracdesign_infeasible`, with the `least` number and `suggestions` as in [block_design()]. The
#' limits are 4,096 runs, 1,024 parameters, 20,001 settings of a factor and 64 categories.
#'
#' @param nruns (`integer(1)` or `NULL`) The number of runs. By default the model's parameters and
#'   about five more.
#' @param factor.names (named `list` or `character`) For each factor, two numbers for a range, more
#'   numbers for its only settings, or words for its categories. A factor that is only named runs
#'   from -1 to 1, in a mixture from 0 to 1, and with a data frame in `allowed` as it does there.
#' @param model (`character(1)` or `formula`) `"linear"`; `"interactions"`, with all products of two
#'   factors; `"quadratic"`, also with the squares of the numeric factors; or a one-sided formula of
#'   products and powers, such as `~ A * B + I(A^2)`. Numbers enter it coded from -1 to 1.
#' @param allowed (`formula`, `data.frame` or `NULL`) A one-sided formula that is `TRUE` for a run
#'   that can be made, or a table of those runs. A run of the table may be chosen more than once.
#' @param mixture (`character` or `NULL`) The factors that are parts of a whole.
#' @param step (named `numeric` or `NULL`) By factor, the finest setting that can be dialled,
#'   counted from the low end; or one number for all. By default a round number that gives about 20
#'   intervals.
#' @param criterion (`character(1)` or `NULL`) `"I"`, the least mean variance of prediction; `"D"`,
#'   the smallest joint confidence region of the coefficients; or `"A"`, their least mean variance.
#'   By default I if the model has powers or a mixture, and else D.
#' @param blocks (`integer(1)` or `NULL`) The number of blocks, which are fixed effects.
#' @param block.size (`integer` or `NULL`) The most runs in a block, or the runs in each.
#' @param strata (`formula` or `NULL`) Any groups of runs, as in [block_design()]:
#'   `~ Day(6, Temp)` has six days, and `Temp` stays the same in each.
#' @param ratio (`numeric`) The variance between the groups of a stratum that holds factors, over
#'   that of a run: one number, or one for each such stratum by name.
#' @param randomize (`logical(1)`) Shuffle the runs within their groups?
#' @param seed (`integer(1)` or `NULL`) For the order of the runs, as in [block_design()].
#' @param max.time (`numeric(1)`) Seconds after which the search stops with what it has.
#' @return A [design][fracdesign-class]. Numeric factors are numeric columns, and categories are R
#'   factors. Its header gives the mean variance of prediction and the degrees of freedom for lack
#'   of fit and pure error; [plot()][plot.fracdesign] shows the runs in their region.
#' @references Goos, P. and Jones, B. (2011). *Optimal Design of Experiments: A Case Study
#'   Approach*. Wiley.
#'
#'   Kowalski, S., Cornell, J. A. and Vining, G. G. (2000). A new model and class of designs for
#'   mixture experiments with process variables. *Communications in Statistics: Theory and Methods*
#'   29, 2255-2280.
#'
#'   Meyer, R. K. and Nachtsheim, C. J. (1995). The coordinate-exchange algorithm for constructing
#'   exact optimal experimental designs. *Technometrics* 37, 60-69.
#' @seealso [augment_design()] takes runs that have been made to such a design.
#' @examples
#' # The hottest, longest bakes would burn.
#' d <- custom_design(
#'   12, list(Temp = c(160, 220), Time = c(20, 40)),
#'   allowed = ~ Temp + 3 * Time <= 310, seed = 1
#' )
#' d
#' plot(d)
#'
#' # Whole numbers, categories, and an oven that is set once a day.
#' custom_design(
#'   18, list(Oven = c(160, 220), Layers = c(1, 8), Tin = c("steel", "glass")),
#'   step = c(Layers = 1), strata = ~ Day(6, Oven), seed = 1
#' )
#'
#' # A mixture in per cent, with bounds.
#' parts <- list(Oil = c(20, 70), Wax = c(10, 50), Resin = c(5, 40))
#' plot(custom_design(10, parts, mixture = names(parts)))
#' @export
custom_design <- function(nruns = NULL, factor.names, model = "quadratic", allowed = NULL,
                          mixture = NULL, step = NULL, criterion = NULL, blocks = NULL,
                          block.size = NULL, strata = NULL, ratio = 1, randomize = TRUE,
                          seed = NULL, max.time = 60) {
  if (missing(factor.names)) factor.names <- NULL
  request <- read_custom_request(environment())
  answer <- found_answer(request)
  answer$engine$design(answer, request$layout)
}
