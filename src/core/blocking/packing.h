// Choosing many columns of which no two are in conflict: independent sets in a graph.
#pragma once

#include "core/blocking/point_set.h"
#include "core/support/watch.h"

namespace fracdesign {

// By column: those that cannot be chosen along with it.
using Conflicts = std::vector<PointSet>;

// An upper bound on how many of `open` can be chosen: the size of a greedy cover by cliques, since
// each clique gives at most one. Counts no further than `enough`.
Count packing_bound(const Conflicts& conflicts, PointSet open, Count enough);

// `wanted` or more of `open` without a conflict; fewer if there are none, or the allowance runs
// out. Branch and bound that treats components apart (Tarjan and Trojanowski 1977). Exponential at
// worst.
PointSet pack(const Conflicts& conflicts, const PointSet& open, Count wanted, Watch& watch,
              const Allowance& allowance);

}  // namespace fracdesign
