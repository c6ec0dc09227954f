// Graeco-Latin squares of the orders that no product of fields has.
#pragma once

#include "core/orthogonal/request.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

// Four orthogonal columns of `order` levels in order^2 runs, for an order of 10 or 14; else none.
// They are developed from a quasi-difference matrix modulo order - 3, with three levels that stay
// fixed (the method of Bose, Shrikhande and Parker 1960), which backtracking finds.
Columns graeco_latin_square(LevelCount order, Watch& watch);

}  // namespace fracdesign::orthogonal
