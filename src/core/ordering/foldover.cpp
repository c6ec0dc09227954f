#include "core/ordering/foldover.h"

#include <algorithm>

#include "core/ordering/foldover_search.h"

namespace fracdesign {
namespace {

// Branch and bound prunes by the best order so far, and without one it spends its steps on costly
// orders. So it first runs with a ceiling just above the least cost, and doubles the margin until
// it finds an order. If that fails, random orders are tried.
void find_first_order(FoldoverSearch& search, const CostStructure& structure, Steps steps) {
  Cost margin = kNoOrder;
  Cost costliest = 0;
  for (Vector step = 1; step < structure.space().size(); ++step) {
    if (structure.weight(step) > 0) margin = std::min(margin, structure.weight(step));
    costliest = std::max(costliest, structure.weight(step));
  }
  constexpr Index kMostUnfinished = 6;  // searches that may run out of steps
  constexpr Index kGuesses = 2000;      // for each number of greedy first steps
  for (Index unfinished = 0; !search.best() && unfinished < kMostUnfinished; margin *= 2) {
    if (margin / structure.space().size() > costliest) return;
    const Cost ceiling = structure.least_cost() + margin + 1;
    if (!search.run(FoldoverGoal::kCheapest, steps, std::nullopt, ceiling)) ++unfinished;
  }
  if (search.best()) return;
  Random random(0);
  for (Dimension greedy = 0; greedy < structure.space().dimension(); ++greedy) {
    for (Index i = 0; i < kGuesses; ++i) search.guess(greedy, random);
  }
}

// A depth-first search can spend all its steps below one poor first choice. So if it does not
// finish, as many steps again go to short searches that break ties at random.
bool search_with_restarts(FoldoverSearch& search, FoldoverGoal goal, Steps steps) {
  constexpr Seed kRestarts = 40;
  if (search.run(goal, steps, std::nullopt)) return true;
  for (Seed restart = 0; restart < kRestarts; ++restart) {
    if (search.run(goal, steps / static_cast<Steps>(kRestarts), restart)) return true;
  }
  return false;
}

}  // namespace

Vectors generators_of(const Space& space, Vectors steps) {
  for (Dimension i = steps.size(); i-- > 1;) steps[i] = space.subtract(steps[i], steps[i - 1]);
  return steps;
}

FoldoverAnswer best_foldover(const CostStructure& structure, Trend trend, Seed seed, Watch& watch) {
  // The cost is the criterion and gets most steps; freedom from the next degree only breaks ties.
  constexpr Steps kCostSteps = 150000000;
  constexpr Steps kTieSteps = 20000000;
  constexpr Steps kFirstOrderSteps = kCostSteps / 20;  // for each ceiling
  constexpr Steps kSeededSteps = kTieSteps / 10;  // to find an equal order from the user's seed
  FoldoverSearch search(structure, trend, watch);
  bool complete = false;
  try {
    find_first_order(search, structure, kFirstOrderSteps);
    complete = search_with_restarts(search, FoldoverGoal::kCheapest, kCostSteps) &&
               search.least_unlisted() >= (search.best() ? search.best()->cost : kNoOrder);
    if (search.best()) {
      search_with_restarts(search, FoldoverGoal::kMostFree, kTieSteps);
      const Foldover best = search.best().value();
      search.run(FoldoverGoal::kFirst, kSeededSteps, seed);
      const Foldover& other = search.best().value();
      const bool equal = other.cost == best.cost && other.free_of_next == best.free_of_next;
      return {equal ? other : best, complete || best.cost == structure.least_cost()};
    }
  } catch (const OutOfTime&) {
    return {search.best(), complete};
  }
  return {std::nullopt, complete};
}

}  // namespace fracdesign
