// The stages that refute or answer a request without looking at any list of fractions.
#include "core/blocking/bounds.h"
#include "core/blocking/column_search.h"
#include "core/blocking/full_factorial.h"
#include "core/blocking/stages.h"

namespace fracdesign {

// Refutes what no number of runs could do, and bounds the clear interactions.
Outcome BlockingSearch::refute_by_colouring() {
  // For a fraction the colouring only refutes or bounds, so it may be cut short. A full factorial
  // is built from it, and has no limit.
  constexpr Steps kColouringSteps = 200000;
  const FactorCount factors = request_.factors();
  const ColourCount colours = request_.is_blocked() ? request_.colours() : factors;
  if (!request_.may_confound_interactions && factors > colours) return Verdict::kColouring;
  least_confounded_ = fewest_shared_pairs(factors, colours);
  if (is_full_factorial() || (factors > colours && has_required())) {
    colouring_ = balanced_colouring(request_.required, colours, watch_,
                                    is_full_factorial() ? kNoStepLimit : kColouringSteps);
    if (colouring_.proven && !colouring_.colouring) {
      watch_.lift_deadline();
      answer_.clash = clashing_vertices(request_.required, colours, watch_);
      return Verdict::kColouring;
    }
    if (colouring_.proven) least_confounded_ = colouring_.shared_pairs;
  }
  const Dimension lost_words = request_.is_blocked() ? request_.block_words() : 0;
  answer_.clear_bound =
      std::min(pairs_among(factors) - least_confounded_, room_for_clear(request_, lost_words));
  return kPassOn;
}

Outcome BlockingSearch::construct_full_factorial() {
  if (!is_full_factorial() || request_.is_split_plot()) return kPassOn;
  watch_.lift_deadline();
  const bool needs_least = request_.is_blocked() && request_.factors() <= request_.colours();
  std::vector<Vectors> least;
  if (needs_least && candidates_.least_in_block) least = candidates_.least_in_block();
  answer_.solution = block_full_factorial(request_, colouring_.colouring.value(), least, watch_);
  const bool exact = !needs_least || !least.empty() || request_.ranking == BlockRanking::kLast;
  return exact ? Verdict::kOptimal : Verdict::kFound;
}

Outcome BlockingSearch::refute_by_counting() {
  if (is_full_factorial()) return kPassOn;
  if (const Outcome refuted = counting_verdict(request_)) return refuted;
  const Space& space = request_.space;
  const FactorCount varying =
      (space.size() - space.unit(request_.block_words())) / (space.levels() - 1);
  if (request_.factors() - request_.whole_plot_factors() > varying) return Verdict::kNoDesign;
  return kPassOn;
}

// The whole-plot factors are a design of their own, with one run for each whole plot.
Outcome BlockingSearch::refute_by_whole_plots() {
  if (request_.whole_plot_factors() <= request_.block_words() || candidates_.given) return kPassOn;
  const Request plots = whole_plot_request(request_);
  const bool refuted = counting_verdict(plots) ||
                       search_columns(plots, kQuickSteps, watch_).decision == Decision::kNo;
  return refuted ? Verdict::kTooFewPlots : kPassOn;
}

}  // namespace fracdesign
