// The state that the stages of answer_request() share. Only search.cpp and stages_*.cpp use it.
#pragma once

#include "core/blocking/degree_search.h"
#include "core/blocking/search.h"
#include "core/blocking/tie_break.h"

namespace fracdesign {

// A stage ends the search with a verdict, or passes the request on.
using Outcome = std::optional<Verdict>;
constexpr Outcome kPassOn = std::nullopt;

// Most budgets of the stages are multiples of these two. The first is for attempts that many
// requests pay for, and takes milliseconds. The second is for those that only hard requests reach,
// and takes up to about a second.
constexpr Steps kQuickSteps = 4000000;
constexpr Steps kLongSteps = 200000000;

// The selection's fractions or, if it has none and there is a library, constructed ones.
std::vector<Fraction> good_fractions(const Request& request, const Selection& selection,
                                     const std::optional<Library>& library, Watch& watch);

class BlockingSearch {
 public:
  BlockingSearch(const Request& request, const Candidates& candidates, ThreadCount threads,
                 Watch& watch)
      : request_(request), candidates_(candidates), threads_(threads), watch_(watch) {}

  Answer run();

 private:
  // search.cpp
  Verdict decide();
  bool needs_cause() const;
  Verdict find_cause(Verdict refuted);
  Verdict break_ties(Verdict verdict);
  Answer finished();

  // stages_bounds.cpp
  Outcome refute_by_colouring();
  Outcome construct_full_factorial();
  Outcome refute_by_counting();
  Outcome refute_by_whole_plots();

  // stages_lists.cpp
  Outcome block_given();
  Outcome scan_catalogue();
  bool offer_rank(Rank rank);
  Outcome scanned();
  Outcome offer_selection();
  Outcome stop_at_records();
  bool is_past_records() const;
  bool matches_records();
  void note_rank(Rank rank);
  bool is_complete() const;
  bool scans_exactly() const;

  // stages_search.cpp
  Outcome prove_quickly();
  Outcome decide_existence();
  Outcome anneal();
  Outcome confirm_by_growth();
  Outcome prove_at_length();
  Outcome prove_by_growth();
  Outcome branch_and_bound(Steps steps);
  Outcome try_columns(Steps steps);
  Outcome try_columns_once();
  void try_degrees(Roles roles, Steps steps);
  void adopt_reserve();
  Outcome keep_in_reserve(const BlockedFraction& design);
  bool growable() const;
  bool is_within_reach() const;

  // The verdict of a stage that tried every candidate.
  static Verdict exhausted(const Blocker& blocker) {
    if (blocker.best()) return Verdict::kOptimal;
    return blocker.requirement_fitted() ? Verdict::kNoBlocking : Verdict::kNoFraction;
  }
  Verdict unproven() const { return has_design() ? Verdict::kFound : Verdict::kUndecided; }

  // Made on first use, since it needs the bound that refute_by_colouring() sets.
  Blocker& blocker() {
    return blocker_ ? *blocker_ : blocker_.emplace(request_, answer_.clear_bound, watch_);
  }
  bool has_design() const { return blocker_ && blocker_->best(); }
  bool has_required() const { return request_.required.edge_count() > 0; }
  bool is_full_factorial() const { return request_.factors() == request_.space.dimension(); }
  // Such a request only explains a refusal or backs one of its suggestions. The user is waiting for
  // that refusal, so the budgets are smaller.
  bool wants_any() const { return request_.criterion == Criterion::kAny; }
  // To suggest `clear = FALSE` in blocks, annealing is quicker than assigning the factors in each
  // blocking of each listed fraction. So the lists get few steps.
  bool prefers_annealing() const {
    return wants_any() && !request_.must_be_clear && request_.is_blocked();
  }
  Steps offer_steps() const {
    constexpr Steps kHurriedDivisor = 16;
    return steps_for_one_fraction(request_.space) / (prefers_annealing() ? kHurriedDivisor : 1);
  }

  const Request& request_;
  const Candidates& candidates_;
  ThreadCount threads_;
  Watch& watch_;
  BalancedColouring colouring_;
  Count least_confounded_ = 0;  // two-factor interactions, with blocks
  std::optional<Blocker> blocker_;
  // A design from a search that ignores aberration. It is used only if annealing finds none.
  std::optional<BlockedFraction> reserve_;
  bool columns_tried_ = false;
  std::optional<WeightDistribution> tie_;  // of the first catalogued fraction to meet the request
  Rivals rivals_;
  Vectors ranked_;  // the columns of the fraction that answer_.rank is about
  Answer answer_;
};

}  // namespace fracdesign
