// The choice among designs that the search for a fraction leaves equal.
#pragma once

#include "core/blocking/blocker.h"

namespace fracdesign {

// The fractions that may still give a better blocking than the best design's.
struct Rivals {
  enum class Source { kList, kCatalogue, kGiven };
  Source source = Source::kList;
  const Catalogue* catalogue = nullptr;
  Rank first = 0;                   // in the catalogue; none before it is of use
  std::vector<Fraction> fractions;  // the list, by aberration
  Index proven = 0;                 // so many of them are all that have least aberration
};

// Up to this size, all blockings of a given or catalogued fraction are tried, without a budget. The
// proofs that docs/limits.md promises rest on that.
constexpr Vector kMostRunsSearchedExactly = 256;

// The budget for blocking one fraction where the search is not exact. Each node of the search folds
// a table with up to an entry for each run, so the budget grows with the runs.
inline Steps steps_for_one_fraction(const Space& space) {
  constexpr Steps kBaseSteps = 8000000;
  constexpr Steps kStepsPerRun = 4000;
  return kBaseSteps + kStepsPerRun * Steps{space.size()};
}

// With blocks, moves to the design that the request's ranking of confounded effects puts first. In
// a split plot, to one whose whole-plot factors are as independent as can be. True if no fraction
// and no blocking was left out.
bool break_tie(const Request& request, const Rivals& rivals, Count least_confounded,
               Blocker& blocker, Watch& watch);

}  // namespace fracdesign
