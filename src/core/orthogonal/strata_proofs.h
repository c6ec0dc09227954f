// What can be proven of a request in nested and crossed strata, from the requests that it implies.
#pragma once

#include "core/orthogonal/search.h"

namespace fracdesign::orthogonal {

// By counting and known theorems. It also takes a request without strata.
Refutation refute(const Request& request, const Shelf& shelf);

// By searching those implied requests that are small enough to enumerate.
Refutation refute_by_parts(const Request& request, const Means& means, Watch& watch);

// Is the table proven to have least aberration even if only one of the strata is asked for?
bool is_least_in_one_stratum(const Request& request, const Finding& found, const Means& means,
                             Watch& watch);

}  // namespace fracdesign::orthogonal
