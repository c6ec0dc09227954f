// Proofs that no array meets a request.
#pragma once

#include <optional>

#include "core/orthogonal/request.h"

namespace fracdesign::orthogonal {

enum class Obstacle {
  kNone,
  kDivisibility,  // the runs are no multiple of run_multiple()
  kRao,           // they are fewer than fewest_runs()
  kBoseBush,      // too many columns with the same number of levels (Bose and Bush 1952)
  kMirrorPairs,   // in blocks of two runs, three two-level factors need a multiple of four blocks
  kTarry,         // there are no two orthogonal Latin squares of order 6 (Tarry 1900)
  kEnumeration,   // the shelf says that some of its columns have no array
  kWholePlots,    // the held factors have no array in so few whole plots, whatever the runs
};

struct Refutation {
  Obstacle obstacle = Obstacle::kNone;
  std::optional<Index> stratum;  // the one that is at fault by itself, if any is
};

// Counts of runs stop growing here.
constexpr RunCount kCountlessRuns = RunCount{1} << 30U;

// The bounds below hold for any number of runs, and do not read the request's.

// The least common multiple of the full factorials that the design must contain.
RunCount run_multiple(const Request& request);
// The number of contrasts that must be orthogonal to each other (Rao 1947).
RunCount fewest_runs(const Request& request);

// Both, and what clear interactions add at strength 3: at each setting of such a pair, the other
// factors have strength 2. Chen and Hedayat (1998) count so for regular fractions.
struct RunBounds {
  RunCount multiple;
  RunCount fewest;
};
RunBounds run_bounds(const Request& request);

// For a request without strata.
Obstacle find_obstacle(const Request& request, const Shelf& shelf);

}  // namespace fracdesign::orthogonal
