// Settles a small request by trying every array, with the factors in every order.
#pragma once

#include "core/orthogonal/request.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

// From 20 runs there are too many arrays to list while the user waits.
constexpr RunCount kMostExhaustedRuns = 18;

// Only arrays of strength 2 are listed, which the columns of a split plot are not.
bool can_exhaust(const Request& request);

// A table that meets the request, or no columns if there is none.
Columns exhaust(const Request& request, ThreadCount threads, Watch& watch);

}  // namespace fracdesign::orthogonal
