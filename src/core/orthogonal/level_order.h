// The order of the levels of quantitative factors, which generalised aberration does not see.
#pragma once

#include "core/orthogonal/request.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

// A polynomial is kept for each pair of runs, which is 30 MB for these.
constexpr RunCount kMostOrderedRuns = 1024;

// Renames the levels of the factors that are `quantitative` so as to lower the beta word length
// pattern (Cheng and Ye 2004), in which every contrast of another factor counts as linear. It takes
// the best order for one factor at a time, from the table as it is and from random orders. The
// pattern is followed up to beta 6, or less far for many factors.
void order_levels(const Request& request, const std::vector<bool>& quantitative, Columns& table,
                  Watch& watch);

}  // namespace fracdesign::orthogonal
