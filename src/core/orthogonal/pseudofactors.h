// Regular designs for any mix of levels, through pseudofactors.
#pragma once

#include "core/orthogonal/attempt.h"

namespace fracdesign::orthogonal {

// Can the prime powers in the runs hold a regular design, as far as counting shows?
bool may_be_regular(const Request& request);

// The runs are an abelian group, and a column with s levels is a subgroup of order s of its dual,
// with a generator, or pseudofactor, for each prime in s (Monod and Bailey 1992). A word is a sum
// of nonzero elements, one from each of some columns, that is 0. A held factor's subgroup lies in
// that of the whole plots, or of its stratum. Iterated descent moves one column at a time to its
// best subgroup, in O(runs * levels * word lengths counted). No columns if it finds nothing.
Columns search_pseudofactors(Attempt& attempt);

}  // namespace fracdesign::orthogonal
