// Which sets of a fraction's columns can be the whole-plot factors, for small designs.
#pragma once

#include <functional>

#include "core/fraction/fraction.h"
#include "core/support/watch.h"

namespace fracdesign {

// The factors that are constant in a whole plot are those at level 0 in every row of X. With one
// set of columns for each run, an X matrix costs one operation on a word, so all can be tried.
class PlotSets {
 public:
  static bool handles(const Space& space, FactorCount factors) {
    constexpr Vector kMostRuns = 256;  // all X matrices are tried, and they soon are too many
    return space.size() <= kMostRuns && factors <= kBitsPerWord;
  }
  // A whole plot has s^plot_dimension runs, and exactly `factors` are constant in it.
  PlotSets(const Space& space, Dimension plot_dimension, FactorCount factors);

  bool any(const Fraction& fraction, const std::function<bool(Bits)>& suits, Watch& watch);

 private:
  struct Row {
    Run run;
    Bits lead;  // the position of its highest nonzero digit, which is 1
  };
  const std::vector<Row>& rows_after(Bits leads);
  void tabulate(const Fraction& fraction);
  bool extend(Dimension rows_left, Bits leads, Bits constant,
              const std::function<bool(Bits)>& suits, Watch& watch);

  Space space_;
  Dimension plot_dimension_;
  FactorCount factors_;
  std::vector<std::vector<Row>> rows_;  // by the leads so far
  std::vector<Bits> varying_;           // by run: the columns that are not at level 0
};

}  // namespace fracdesign
