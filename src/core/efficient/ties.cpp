#include "core/efficient/ties.h"

#include <array>

namespace fracdesign::efficient {

TieBreaker::TieBreaker(const Budget& budget)
    : budget_(budget), group_of_(group_of_runs(budget.groups)) {}

TieBreaker::Likeness TieBreaker::likeness(const Setting* first, const Setting* second) const {
  const auto share = [&](Factor factor) {
    return Count{budget_.levels[factor]} * static_cast<Count>(first[factor] == second[factor]) - 1;
  };
  Count sum = 0;
  Count squares = 0;
  for (Factor factor = 0; factor < budget_.factors(); ++factor) {
    const Count own = share(factor);
    sum += own;
    squares += own * own;
  }
  Count required = 0;
  for (const auto& [a, b] : budget_.interactions) required += share(a) * share(b);
  return {sum + required, (sum * sum - squares) / 2 - required};
}

Count TieBreaker::imbalance(const Settings& settings) const {
  const auto runs = static_cast<Count>(settings.runs() + budget_.earlier.runs());
  Count total = 0;
  for (Factor factor = 0; factor < budget_.factors(); ++factor) {
    std::array<Count, kMostSettings> counts{};
    for (const Settings* table : {&settings, &budget_.earlier}) {
      for (Run run = 0; run < table->runs(); ++run) ++counts[(*table)[run][factor]];
    }
    for (const Count count : counts) total += budget_.levels[factor] * count * count;
    total -= runs * runs;
  }
  return total;
}

Count TieBreaker::aliasing_with(const Setting* run, const Settings& others, Watch& watch) const {
  Count total = 0;
  for (Run other = 0; other < others.runs(); ++other) {
    const Likeness like = likeness(run, others[other]);
    total += like.in_model * like.left_out;
  }
  const Index terms = budget_.factors() + 2 * budget_.interactions.size();
  watch.step(static_cast<Steps>(others.runs() * (terms + 2)));
  return total;
}

Flaws TieBreaker::flaws(const Settings& settings, Watch& watch) const {
  Flaws flaws;
  flaws.imbalance = imbalance(settings);
  if (!judges_aliasing()) return flaws;
  for (Run run = 0; run < settings.runs(); ++run) {
    flaws.aliasing += aliasing_with(settings[run], budget_.earlier, watch);
    for (Run other = 0; other < run; ++other) {
      const Likeness like = likeness(settings[run], settings[other]);
      flaws.aliasing += like.in_model * like.left_out;
      if (group_of_[run] == group_of_[other]) flaws.confounding += like.left_out;
    }
    watch.step(static_cast<Steps>(run * (budget_.factors() + 2 * budget_.interactions.size())));
  }
  return flaws;
}

// Only pairs that hold a moved run change. The sums below also pair a run with itself, and the two
// runs of a swap with each other, but no move changes those terms, so they cancel.
Count TieBreaker::price(Settings& settings, const Move& move, Watch& watch) const {
  if (move.kind == Move::kTrade) return 0;
  const auto of_run = [&](Run run) {
    return aliasing_with(settings[run], settings, watch) +
           aliasing_with(settings[run], budget_.earlier, watch);
  };
  const auto of_move = [&] {
    return of_run(move.run) + (move.kind == Move::kSwap ? of_run(move.other) : 0);
  };
  const Count before = of_move();
  const Move undo = settings.make(move);
  const Count after = of_move();
  settings.make(undo);
  return after - before;
}

}  // namespace fracdesign::efficient
