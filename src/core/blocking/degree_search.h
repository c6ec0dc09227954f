// A design for a sparse pattern on most of the factors, at two levels and resolution III.
#pragma once

#include "core/blocking/request.h"

namespace fracdesign {

enum class Roles {
  kFixed,  // only the factors of the pattern collect clear interactions
  kFree,   // all do, and the matcher picks those that take the pattern; for tight requests
};

// Anneals towards fractions in which each factor has a few more clear interactions than it needs,
// with whichever others, and asks the matcher whether the pattern fits. Not tying interactions to
// factors leaves far more fractions to find. Returns a design with its factors in place, if any.
std::optional<BlockedFraction> search_by_degrees(const Request& request, Roles roles, Steps steps,
                                                 Watch& watch);

}  // namespace fracdesign
