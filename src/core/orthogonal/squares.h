// Graeco-Latin squares of the orders that no product of fields has.
#pragma once

#include "core/orthogonal/request.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

// In 100 or 196 runs, a table whose columns are those of a Graeco-Latin square of order 10 or 14,
// or their digits. No columns if the request has other runs or does not fit. The square is
// developed from a quasi-difference matrix modulo its order less 3, with three levels that stay
// fixed (the method of Bose, Shrikhande and Parker 1960), which backtracking finds.
Columns cut_from_square(const Request& request, Watch& watch);

}  // namespace fracdesign::orthogonal
