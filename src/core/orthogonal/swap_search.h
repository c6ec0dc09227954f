// Searches for an array cell by cell, by walk after walk of tabu search.
#pragma once

#include "core/orthogonal/attempt.h"
#include "core/orthogonal/pair_costs.h"

namespace fracdesign::orthogonal {

// All return no columns if they find nothing. In a split plot, `held` is an array for the held
// factors with a run for each whole plot; the walks use it and others that they draw.

// From random tables.
Columns search_swaps(const PairCosts& costs, const Columns& held, Attempt& attempt);

// From the same table each time.
Columns polish(const PairCosts& costs, const Columns& start, Attempt& attempt);

// In nested and crossed strata: from `start` each time, or from random tables if it is empty.
Columns search_in_strata(const PairCosts& costs, const Columns& start, Attempt& attempt);

// Among tables with translations, which are drawn at random; the most promising is drawn more
// often.
Columns search_symmetric(const PairCosts& costs, const Columns& held, Attempt& attempt);

// A difference scheme, as the first run of each orbit of an array all of whose columns move.
Columns search_scheme(RunCount rows, LevelCount levels, Index width, Steps steps, Watch& watch);

// Keeps the factors' columns, and adds blocks or whole plots.
Columns search_blocks(const PairCosts& costs, const Columns& factors, Attempt& attempt);

}  // namespace fracdesign::orthogonal
