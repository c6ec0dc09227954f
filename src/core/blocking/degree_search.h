// A design for a sparse pattern on most of the factors, at two levels and resolution III.
#pragma once

#include "core/blocking/request.h"

namespace fracdesign {

enum class Roles {
  kFixed,  // only clear interactions among the pattern's own factors count
  kFree,   // all count, and the subgraph search picks the columns that carry the pattern
};

// Can search_by_degrees() take the request? If not, it returns nothing at once.
bool suits_degree_search(const Request& request);

// A factor's degree is its number of clear interactions. This anneals towards fractions in which
// each degree is a little above what the pattern needs, whichever the partners are, and then tests
// whether the pattern is a subgraph. Far more fractions pass that test than suit one fixed
// assignment. Returns a design in which column f belongs to factor f, if it finds one.
std::optional<BlockedFraction> search_by_degrees(const Request& request, Roles roles, Steps steps,
                                                 Watch& watch);

}  // namespace fracdesign
