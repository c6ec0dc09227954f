// Three local searches over run tables: descent, annealing and tabu search. Each offers the tables
// that it meets to a Record, which keeps the best.
#pragma once

#include "core/efficient/exchange.h"
#include "core/efficient/record.h"
#include "core/support/random.h"

namespace fracdesign::efficient {

// Annealing and tabu search make no move that keeps less of the determinant than this, since it
// would leave the table nearly singular.
constexpr Ratio kLeastMoveRatio = 0.05;

// The state that the searches share.
struct Walk {
  Exchange& exchange;
  Record& record;
  Random& random;
  // False if the runs are given, and may only change places within their replicate.
  bool changes_levels;

  bool offer() const {
    return record.offer(exchange.settings(), exchange.determinant(), exchange.watch());
  }
  // The runs from `first` up to `last` are those of this run's replicate.
  std::pair<Run, Run> partners(Run run) const;
  // Two runs may change places if they are in different groups and agree in the whole-plot factors.
  bool may_trade(Run run, Run other) const;
};

// Coordinate exchange (Meyer and Nachtsheim 1995): one pass that gives each run from `first` on the
// best level of each factor in turn. With `drift` it also makes moves that change nothing, which
// leads out of a singular table. True if it gained.
bool improve_levels(const Walk& walk, Run first, bool drift);

// One pass of swaps and trades (Cook and Nachtsheim 1989), with up to `tries` partners for a run.
// It ends early if the allowance is spent.
bool improve_pairs(const Walk& walk, RunCount tries, const Allowance& allowance);

// One pass over the whole plots, as in Jones and Goos (2007), with swaps between plots too.
bool improve_plots(const Walk& walk);

// All of these until none gains, or the steps are spent.
void descend(const Walk& walk, Steps steps);

// Simulated annealing (Haines 1987) on all moves but those of whole plots. It is the best of the
// three where there are interactions. With `ties`, a move must also pass a test of its aliasing.
void anneal(const Walk& walk, Steps steps, const TieBreaker* ties = nullptr);

// Tabu search (Glover 1989) on single levels. It is the best of the three for main effects, and for
// tables with few runs to spare.
void tabu_search(const Walk& walk, Steps steps);

}  // namespace fracdesign::efficient
