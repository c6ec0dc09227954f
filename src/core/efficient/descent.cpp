// Local searches that accept only moves that raise the determinant.
#include "core/efficient/walks.h"

namespace fracdesign::efficient {
namespace {

// The best swap or trade between two runs, if it gains.
bool improve_pair(const Walk& walk, const SolvedRow& own, const SolvedRow& other) {
  Exchange& exchange = walk.exchange;
  const Settings& settings = exchange.settings();
  const SolvedPair runs = exchange.pair(own, other);
  Move best = Move::trade(own.run, other.run);
  Ratio most = walk.may_trade(own.run, other.run) ? exchange.price_trade(runs) : 0;
  for (const Factor factor : exchange.model().run_factors()) {
    if (!walk.changes_levels || settings[own.run][factor] == settings[other.run][factor]) continue;
    const Ratio ratio = exchange.price_swap(runs, factor);
    if (ratio > most) {
      most = ratio;
      best = Move::swap(own.run, other.run, factor);
    }
  }
  return is_gain(most) && exchange.make(best);
}

struct Plot {
  Run first;
  Run last;  // one past
};

bool set_plot(Exchange& exchange, Plot plot, Factor factor, Level level) {
  for (Run run = plot.first; run < plot.last; ++run) {
    if (!exchange.make(Move::set(run, factor, level))) return false;
  }
  return true;
}

// Changing a whole plot of k runs is an update of rank 2k, which has no cheap formula. So the
// change is made on a copy, and kept if the determinant grows.
template <class Change>
bool keep_if_better(Exchange& exchange, Exchange& trial, Change change) {
  trial = exchange;
  if (!change() || !is_gain(trial.determinant().over(exchange.determinant()))) return false;
  exchange = trial;
  return true;
}

bool improve_plot(const Walk& walk, Exchange& trial, Plot plot, Plot other, Factor factor) {
  Exchange& exchange = walk.exchange;
  const auto level_of = [&](Plot some) { return Level{exchange.settings()[some.first][factor]}; };
  bool gained = false;
  for (Level level = 0; level < exchange.model().budget().levels[factor]; ++level) {
    if (level == level_of(plot)) continue;
    gained |= keep_if_better(exchange, trial, [&] { return set_plot(trial, plot, factor, level); });
  }
  if (level_of(plot) == level_of(other)) return gained;
  const auto swap = [&] {
    return set_plot(trial, plot, factor, level_of(other)) &&
           set_plot(trial, other, factor, level_of(plot));
  };
  return keep_if_better(exchange, trial, swap) || gained;
}

}  // namespace

std::pair<Run, Run> Walk::partners(Run run) const {
  const auto size =
      static_cast<Run>(exchange.settings().runs() / exchange.model().budget().replicates);
  const Run first = run / size * size;
  return {first, first + size};
}

bool Walk::may_trade(Run run, Run other) const {
  const Settings& settings = exchange.settings();
  const std::vector<Factor>& held = exchange.model().budget().plot_factors;
  return exchange.group_of(run) != exchange.group_of(other) &&
         std::all_of(held.begin(), held.end(), [&](Factor factor) {
           return settings[run][factor] == settings[other][factor];
         });
}

bool improve_levels(const Walk& walk, Run first, bool drift) {
  if (!walk.changes_levels) return false;
  // A random move under `drift` must keep this share of the determinant.
  constexpr Ratio kLeastDriftRatio = 0.3;
  Exchange& exchange = walk.exchange;
  SolvedRow solved(exchange.model());
  bool gained = false;
  for (Run run = first; run < exchange.settings().runs(); ++run) {
    exchange.solve_row(run, solved);
    for (const Factor factor : exchange.model().run_factors()) {
      PricedLevel best = exchange.price_levels(solved, factor);
      const bool gains = is_gain(best.ratio);
      if (!gains) {
        if (!drift) continue;
        best.level =
            static_cast<Level>(walk.random.below(exchange.model().budget().levels[factor]));
        if (exchange.price_level(solved, factor, best.level) < kLeastDriftRatio) continue;
      }
      gained |= exchange.make(Move::set(run, factor, best.level)) && gains;
      exchange.solve_row(run, solved);
    }
  }
  return gained;
}

bool improve_pairs(const Walk& walk, RunCount tries, const Allowance& allowance) {
  Exchange& exchange = walk.exchange;
  SolvedRow own(exchange.model());
  SolvedRow other(exchange.model());
  bool gained = false;
  for (Run run = 0; run < exchange.settings().runs() && !allowance.spent(); ++run) {
    const auto [first, last] = walk.partners(run);
    const RunCount size = last - first;
    const bool all = size / 2 <= tries;
    exchange.solve_row(run, own);
    for (RunCount i = 1; i <= std::min(size / 2, tries); ++i) {
      const Index ahead = all ? i : 1 + walk.random.below(size - 1);
      exchange.solve_row(static_cast<Run>(first + (run - first + ahead) % size), other);
      if (!improve_pair(walk, own, other)) continue;
      gained = true;
      exchange.solve_row(run, own);
    }
  }
  return gained;
}

bool improve_plots(const Walk& walk) {
  const Budget& budget = walk.exchange.model().budget();
  if (!budget.split_plot()) return false;
  std::vector<Plot> plots;
  Run first = 0;
  for (const RunCount size : budget.groups) {
    plots.push_back({first, static_cast<Run>(first + size)});
    first = plots.back().last;
  }
  Exchange trial = walk.exchange;
  bool gained = false;
  for (const Plot& plot : plots) {
    for (const Factor factor : budget.plot_factors) {
      gained |= improve_plot(walk, trial, plot, plots[walk.random.below(plots.size())], factor);
    }
  }
  return gained;
}

void descend(const Walk& walk, Steps steps) {
  constexpr Index kSurePasses = 8;     // made even if the steps are spent
  constexpr RunCount kMostTries = 32;  // partners for each run, so a pass is linear in the runs
  const Allowance allowance(walk.exchange.watch(), steps);
  // Costlier kinds of move are tried only when cheaper ones gain nothing. Rounding could make a
  // cycle of moves look like gains, so the loop needs its limits.
  for (Index pass = 0; pass < kSurePasses || !allowance.spent(); ++pass) {
    const bool gained = improve_levels(walk, 0, false) || improve_plots(walk) ||
                        improve_pairs(walk, kMostTries, allowance);
    walk.offer();
    if (!gained) return;
  }
}

}  // namespace fracdesign::efficient
