// Branch and bound over the steps z_1, z_2, ... of a foldover order.
//
// Generator i is z_i - z_(i-1). A factor is free of a trend of degree d exactly when it occurs in
// more than d generators within the trend's period, or in any generator beyond it (Theorem 1).
#pragma once

#include <limits>
#include <string>
#include <unordered_map>
#include <utility>

#include "core/algebra/span.h"
#include "core/ordering/foldover.h"
#include "core/support/random.h"

namespace fracdesign {

constexpr Cost kNoOrder = std::numeric_limits<Cost>::max();

enum class FoldoverGoal { kCheapest, kMostFree, kFirst };

class FoldoverSearch {
 public:
  FoldoverSearch(const CostStructure& structure, Trend trend, Watch& watch)
      : structure_(structure),
        space_(structure.space()),
        trend_(trend),
        watch_(watch),
        words_(structure.words()),
        tally_size_((trend.degree + 2) * words_),
        tallies_((space_.dimension() + 1) * tally_size_),
        steps_(space_.dimension() + 1),
        choices_(space_.dimension()),
        twins_(space_.dimension() + 1) {}

  const std::optional<Foldover>& best() const { return best_; }
  // The least cost that a step left out of a long list of choices could have led to.
  Cost least_unlisted() const { return least_unlisted_; }

  // Tries to improve on best(), or for kFirst to match it. False if the steps ran out. With a
  // seed, equally cheap steps are tried in random order. Until there is a best(), only orders
  // below the ceiling are looked at.
  bool run(FoldoverGoal goal, Steps steps, std::optional<Seed> seed, Cost ceiling = kNoOrder);

  // Takes the first `greedy` steps as cheaply as can be and the others at random, and keeps the
  // order if it happens to be trend-free and the best so far.
  void guess(Dimension greedy, Random& random);

 private:
  // The orders still wanted: cheaper than `cost`, or as cheap with more than `free_of_next`.
  struct Threshold {
    Cost cost;
    Count free_of_next;

    bool beaten_by(Cost own, FactorCount free) const {
      return own < cost || (own == cost && static_cast<Count>(free) > free_of_next);
    }
  };

  struct Choice {
    Cost bound;
    Hash rank;
    Vector step;
    FactorCount free;
  };

  using Twins = std::vector<std::pair<Factor, Factor>>;

  void pair_up_twins();
  bool changes(Vector step, Factor f) const;
  bool breaks_twin_order(Dimension depth, Vector step) const;
  void take(Dimension depth, Vector step);
  void tighten_threshold();
  Bits* more_than(Dimension depth, Index times);
  void tally(Dimension depth, Vector step);
  FactorCount count_more_than(Dimension depth, Index times);
  FactorCount can_be_free(Dimension depth, Degree degree);
  Cost cheapest_completion(Dimension depth, Span span) const;
  bool is_repeat(Dimension depth, const Span& span, Cost cost);
  Hash rank_of(Dimension depth);
  void list_choices(Dimension depth, const Span& span, Cost cost);
  Cost cheapest_rest(Dimension depth, Span span) const;
  void record(Cost cost, FactorCount free);
  void extend(Dimension depth, const Span& span, Cost cost, const Allowance& allowance);

  const CostStructure& structure_;
  const Space& space_;
  Trend trend_;
  Watch& watch_;
  Index words_;
  Index tally_size_;
  std::vector<Bits> tallies_;  // by depth
  Vectors steps_;              // zero, then z_1, z_2, ...
  std::vector<std::vector<Choice>> choices_;
  std::vector<Twins> twins_;  // by depth
  std::unordered_map<std::string, Cost> visited_;
  std::optional<Foldover> best_;
  std::optional<Random> tie_random_;
  FoldoverGoal goal_ = FoldoverGoal::kCheapest;
  Threshold threshold_{kNoOrder, 0};
  bool finished_ = false;
  Cost least_unlisted_ = kNoOrder;
};

}  // namespace fracdesign
