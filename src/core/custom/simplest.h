// Among tables that are nearly as efficient, the one that is easiest to run.
#pragma once

#include "core/custom/walk.h"

namespace fracdesign::custom {

// The different settings of the numeric factors; then the sum of the squared counts of the
// categories' levels, which is least where they are even. Less is simpler.
using Complexity = std::pair<Count, Count>;
Complexity complexity(const Query& query, const Rows& table);

// Merges neighbouring settings and evens out levels, cheapest first, while the score stays at
// `floor` or above.
void simplify(const Problem& problem, Score floor, Steps steps, Record& record, Watch& watch);

}  // namespace fracdesign::custom
