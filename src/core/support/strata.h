// Nested and crossed groupings of the runs, as all searches in any strata read them.
#pragma once

#include <algorithm>
#include <vector>

#include "core/support/types.h"

namespace fracdesign {

// Its groups are the combinations of its own label with those of the strata that it lies within.
struct Stratum {
  Index count = 1;            // its labels
  std::vector<Index> within;  // all strata that it is nested in; they come before it
  std::vector<Factor> holds;  // constant in its groups, and in those nested in them
};
using Strata = std::vector<Stratum>;

// The combinations of all labels.
inline Index cell_count(const Strata& strata) {
  Index cells = 1;
  for (const Stratum& stratum : strata) cells *= stratum.count;
  return cells;
}

// Does the stratum, or one that it lies within, hold the factor?
inline bool keeps_constant(const Strata& strata, Index stratum, Factor factor) {
  const auto holds = [&](Index own) {
    const std::vector<Factor>& held = strata[own].holds;
    return std::find(held.begin(), held.end(), factor) != held.end();
  };
  const std::vector<Index>& above = strata[stratum].within;
  return holds(stratum) || std::any_of(above.begin(), above.end(), holds);
}

// Each run's group in one stratum. The runs are in standard order: cell by cell, with the label of
// the first stratum changing slowest.
inline std::vector<Index> standard_groups(const Strata& strata, Index stratum, RunCount runs) {
  const std::vector<Index>& above = strata[stratum].within;
  std::vector<Index> groups(runs);
  RunCount period = runs;
  for (Index own = 0; own <= stratum; ++own) {
    const Index count = strata[own].count;
    period /= count;
    if (own != stratum && std::find(above.begin(), above.end(), own) == above.end()) continue;
    for (Index run = 0; run < runs; ++run) groups[run] = groups[run] * count + run / period % count;
  }
  return groups;
}

}  // namespace fracdesign
