// Designs in nested and crossed strata, put together from designs in fewer strata.
#pragma once

#include <functional>

#include "core/orthogonal/search.h"

namespace fracdesign::orthogonal {

// Takes a table, and whether its aberration is proven least if it meets the request. Returns
// whether that settles the search.
using Offer = std::function<bool(Columns, bool)>;

// Offers tables of three kinds, which may still fail a required interaction:
// - The groups of some strata are the whole plots of a split plot. Its held factors have a design
//   in those strata alone. The groups of the strata crossed with them are one more factor, which is
//   then replaced by a design for the factors that they hold.
// - Each group of a stratum that contains all others has a copy of one design.
// - Each stratum's label is one more factor of an array, and fixes the factors that it holds.
void compose(const Request& request, const Means& means, const Offer& offer, Watch& watch);

// By whole plot of `table`: a run of `held` with the same settings, each run once. Empty if the
// table has another array of the held factors.
Column match_plots(const Request& request, const Columns& table, const Columns& held);

}  // namespace fracdesign::orthogonal
