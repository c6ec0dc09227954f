// The search for a regular fraction in any nested and crossed strata.
#pragma once

#include "core/blocking/search.h"
#include "core/strata/record.h"

namespace fracdesign::stratified {

enum class Cause {
  kFactors,   // there are too many for the runs and the resolution
  kFraction,  // the required interactions fail even without strata
  kHeld,      // the factors that are constant in a stratum's groups fail by themselves
  kRoom,      // a stratum fails with no others but those that it is nested in
  kStrata,    // nothing less than the whole request was shown to fail
};

struct Refutation {
  Cause cause = Cause::kStrata;
  std::optional<Index> stratum;  // with kHeld and kRoom, the first for which that was shown
  bool any_runs = false;         // more runs would not help
};

// At most one of `design` and `refutation`.
struct Result {
  std::optional<Design> design;
  std::optional<Refutation> refutation;
  bool proven = false;  // no regular design is better by the criterion, or there is none
  bool out_of_time = false;
};

// The columns are for the standard order of the runs, and need not span the space. With a given
// fraction they are a linear image of its own. Throws std::invalid_argument for malformed strata.
Result find_design(const Problem& problem, const Candidates& candidates, Watch& watch);

}  // namespace fracdesign::stratified
