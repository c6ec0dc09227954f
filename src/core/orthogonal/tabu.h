// One walk of tabu search (Glover 1989) over the cells of a run table.
#pragma once

#include "core/orthogonal/attempt.h"
#include "core/orthogonal/pair_costs.h"
#include "core/orthogonal/symmetry.h"

namespace fracdesign::orthogonal {

// Each step makes the best change to one column that keeps it balanced, at a cost of aberration
// plus a penalty for faults. The penalty rises while the request is not met and falls while it is,
// so the walk crosses from one array to another. O(columns * runs^2 / order) a step.
class Tabu {
 public:
  // `table` has the translations, with the runs of each orbit together and in the order of their
  // shifts. Only the columns in `open` are changed. In strata, the groups of each follow the
  // factors as columns, and there are no translations.
  Tabu(const PairCosts& costs, const Translations& translations, Columns table, Term open,
       Attempt& attempt);

  // Steps until it has stopped improving. Returns the least merit that it met, even one with
  // faults.
  Merit walk(Best& best);

 private:
  // Orbit `a` gets a level, and so does `b` unless it is the same.
  struct Move {
    Count change;
    Index column;
    Run a;
    Run b;
    Level level_a;
    Level level_b;
  };

  Level level(Index j, Run orbit, Level shift = 0) const {
    return table_[j][orbit * order_ + shift];
  }
  const Agreement* places(Run a, Run b = 0) const {
    return &places_[a * runs_ + Index{b} * order_];
  }
  // What it costs a pair of runs to agree in a column.
  Count price(Index place, Index stride, bool agrees) const {
    const Index apart = place - (agrees ? stride : 0);
    return by_place_[apart + stride] - by_place_[apart];
  }
  // What it costs to give an orbit another level in column j; prohibitive while that is tabu.
  Count leaving(Index j, Run orbit, Level to) const;

  void adapt_penalty(bool met);
  void set_prices();
  Move best_move();
  void scan_shifts(Index j, Move& move) const;
  void scan_swaps(Index j, Move& move);
  void scan_plain_swaps(Index j, const Run* first, const Run* second, Move& move);
  std::pair<Count, Level> best_takeover(Index j, Run a, Run b) const;
  void scan_group_swaps(Index j, Move& move);
  void make(const Move& move);
  void change_cell(Index j, Run orbit, Level to);
  void move_pair(Index changed, Run a, Run b, Level shift, Index place);

  const PairCosts& costs_;
  const Translations& translations_;
  Attempt& attempt_;
  const std::vector<LevelCount>& levels_;
  Term open_;
  LevelCount order_;
  RunCount runs_;
  RunCount orbits_;
  Columns table_;
  // By factor that a stratum holds: the column of that stratum's groups. Else 0.
  std::vector<Index> groups_;
  std::vector<Agreement> places_;  // by orbit, for its first run, and then by run
  Merit merit_;

  Count unit_;                    // the penalty that equals the weight of the shortest words
  Count penalty_;                 // for each fault
  std::vector<Count> objective_;  // by place, without the penalty
  std::vector<Count> by_place_;
  // By column, then by level and orbit: what its first run's agreements would cost at that level.
  std::vector<std::vector<Count>> prices_;

  Index step_ = 0;
  Index tenure_;
  std::vector<Index> free_from_;  // by column, then by orbit: the step when it may change again
  std::vector<Run> members_;
  std::vector<Index> filled_;
  std::vector<Count> changes_;
};

}  // namespace fracdesign::orthogonal
