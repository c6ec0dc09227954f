// The stages that search for fractions which no list holds, and try to prove the best one optimal.
#include "core/blocking/column_search.h"
#include "core/blocking/direct_search.h"
#include "core/blocking/growth.h"
#include "core/blocking/stages.h"

namespace fracdesign {
namespace {

// Branch and bound before annealing, which settles small requests at once.
constexpr Steps kQuickProofSteps = kQuickSteps / 2;
// Backtracking on the columns: before annealing, and after the short annealing has failed.
constexpr Steps kQuickBacktrackingSteps = 2 * kQuickSteps;
constexpr Steps kLongBacktrackingSteps = 2 * kLongSteps;
// Growth refutes a request only if it ends, so for that it gets its largest budget.
constexpr Steps kGrowthSteps = kLongSteps / 2;
constexpr Steps kDecidingGrowthSteps = 10 * kLongSteps;
// The only annealing that a request for any design gets. It takes about 0.1 s.
constexpr Steps kAnnealingStepsForAny = 60000000;
// The search on degrees with fixed roles, which spends this in about half a second.
constexpr Steps kFixedRolesSteps = 10 * kLongSteps;
// For each of the last two searches before giving up. Annealing spends it in about 10 s, and finds
// designs in 256 runs that no earlier stage does.
constexpr Steps kLastResortSteps = 10000000000;
// Past the limit, a request is to give up within about 5 s. There the search with free roles finds
// the benchmark's designs within 1.7 billion steps, and the long annealing finds none.
constexpr Steps kPastLimitSteps = 3000000000;

// The requests for which docs/limits.md promises no decision: a long pattern among many factors, at
// resolution III in 128 runs.
bool is_past_limit(const Request& request) {
  constexpr Vector kRuns = 128;
  constexpr FactorCount kLeastFactors = 26;
  constexpr FactorCount kLeastInPattern = 16;
  return suits_degree_search(request) && request.space.size() == kRuns &&
         request.factors() >= kLeastFactors &&
         request.required.connected_vertices().size() >= kLeastInPattern;
}

}  // namespace

Outcome BlockingSearch::prove_quickly() { return branch_and_bound(kQuickProofSteps); }

// Is there any design at all? These searches ignore aberration, so a design that they find is only
// kept in reserve.
Outcome BlockingSearch::decide_existence() {
  if (const Outcome outcome = try_columns_once()) return outcome;
  if (has_design() || reserve_ || !growable()) return kPassOn;
  Request any = request_;
  any.criterion = Criterion::kAny;
  Blocker any_blocker(any, answer_.clear_bound, watch_);
  const bool finished = offer_grown(any, candidates_.largest_catalogue(), any_blocker,
                                    wants_any() ? kGrowthSteps : kDecidingGrowthSteps, watch_);
  if (any_blocker.best()) return keep_in_reserve(assigned_design(any_blocker.solution()));
  return finished && any_blocker.left_open() == 0 ? exhausted(any_blocker) : kPassOn;
}

// Finds a first design by ever costlier searches, each of which runs only while there is none, and
// then improves it.
Outcome BlockingSearch::anneal() {
  DirectSearch search(request_, blocker(), offer_steps(), threads_, watch_);
  search.find_any(wants_any() ? kAnnealingStepsForAny : kLongSteps);
  if (wants_any()) return unproven();
  if (const Outcome outcome = try_columns(kLongBacktrackingSteps)) return outcome;
  try_degrees(Roles::kFixed, kFixedRolesSteps);
  adopt_reserve();
  if (is_past_limit(request_)) {
    try_degrees(Roles::kFree, kPastLimitSteps);
  } else {
    try_degrees(Roles::kFree, kLastResortSteps);
    // This runs even with a design in reserve, since released seeded calls return annealing's
    // design where both searches find one.
    search.find_any(kLastResortSteps);
  }
  adopt_reserve();
  if (has_design()) search.improve();
  return kPassOn;
}

// Annealing has usually found the optimum, and growth proves that far sooner than branch and bound.
// If growth finds a better design instead, it is dropped: branch and bound finds one as good, and
// released seeded calls return that one.
Outcome BlockingSearch::confirm_by_growth() {
  if (!has_design() || !growable() || !is_within_reach()) return kPassOn;
  Blocker rival(request_, answer_.clear_bound, watch_);
  rival.adopt(assigned_design(blocker().solution()));
  const BlockedFraction start = rival.best().value();
  const bool finished =
      offer_grown(request_, candidates_.largest_catalogue(), rival, kGrowthSteps, watch_);
  const bool kept = rival.best().value().fraction.columns == start.fraction.columns &&
                    rival.best_clear() == blocker().best_clear();
  return finished && kept && rival.left_open() == 0 ? Verdict::kOptimal : kPassOn;
}

Outcome BlockingSearch::prove_at_length() { return branch_and_bound(kLongSteps); }

Outcome BlockingSearch::prove_by_growth() {
  if (!has_design() || !growable()) return kPassOn;
  const Count open_before = blocker().left_open();
  const bool finished =
      offer_grown(request_, candidates_.largest_catalogue(), blocker(), kLongSteps, watch_);
  return finished && blocker().left_open() == open_before ? Verdict::kOptimal : kPassOn;
}

Outcome BlockingSearch::branch_and_bound(Steps steps) {
  if (!is_within_reach()) return kPassOn;
  return search_exhaustively(request_, blocker(), steps, watch_) ? exhausted(blocker()) : kPassOn;
}

// Backtracks on the columns. If that stays open, it tries to refute the request without its blocks
// or whole plots, which leaves fewer cases.
Outcome BlockingSearch::try_columns(Steps steps) {
  if (has_design() || reserve_) return kPassOn;
  const Existence found = search_columns(request_, steps, watch_);
  if (found.design) return keep_in_reserve(*found.design);
  if (found.decision == Decision::kNo) return Verdict::kNoDesign;
  const bool refuted =
      request_.block_words() > 0 && has_required() && !blocker().requirement_fitted() &&
      search_columns(without_strata(request_), steps, watch_).decision == Decision::kNo;
  return refuted ? Verdict::kNoFraction : kPassOn;
}

Outcome BlockingSearch::try_columns_once() {
  return std::exchange(columns_tried_, true) ? kPassOn : try_columns(kQuickBacktrackingSteps);
}

void BlockingSearch::try_degrees(Roles roles, Steps steps) {
  if (!has_design() && !reserve_) reserve_ = search_by_degrees(request_, roles, steps, watch_);
}

void BlockingSearch::adopt_reserve() {
  if (!has_design() && reserve_) blocker().adopt(*reserve_);
}

Outcome BlockingSearch::keep_in_reserve(const BlockedFraction& design) {
  reserve_ = design;
  return wants_any() && blocker().adopt(design) ? Verdict::kFound : kPassOn;
}

bool BlockingSearch::growable() const {
  return candidates_.largest_catalogue && can_grow(request_);
}

// Branch and bound has a level for each generated factor, and its tree grows exponentially.
bool BlockingSearch::is_within_reach() const {
  constexpr FactorCount kMostGenerated = 14;
  return request_.factors() <= request_.space.dimension() + kMostGenerated;
}

}  // namespace fracdesign
