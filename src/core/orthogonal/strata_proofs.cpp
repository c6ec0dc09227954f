#include "core/orthogonal/strata_proofs.h"

#include "core/orthogonal/exhaustion.h"
#include "core/orthogonal/strata_parts.h"

namespace fracdesign::orthogonal {
namespace {

// Strata that share none above them are orthogonal to each other, so they and the factors that vary
// in all of them are the columns of one array of strength 2.
Request as_columns(const Request& request, const std::vector<StrataSet>& paths) {
  Request array;
  array.runs = request.runs;
  StrataSet all = 0;
  for (const StrataSet path : paths) {
    array.levels.push_back(static_cast<LevelCount>(count_groups(request.strata, path)));
    all |= path;
  }
  const std::vector<bool> held = held_by(request, all);
  for (Factor f = 0; f < request.factors; ++f) {
    if (!held[f]) array.levels.push_back(request.levels[f]);
  }
  array.factors = array.levels.size();
  return array;
}

// For each two crossed strata, and for all that lie within no other.
std::vector<Request> crossed_arrays(const Request& request) {
  std::vector<Request> arrays;
  std::vector<StrataSet> tops;
  for (Index s = 0; s < request.strata.size(); ++s) {
    const StrataSet own = path_of(request.strata, s);
    if (own == only(s)) tops.push_back(own);
    for (Index t = 0; t < s; ++t) {
      const StrataSet other = path_of(request.strata, t);
      if ((own & other) == 0) arrays.push_back(as_columns(request, {other, own}));
    }
  }
  if (tops.size() > 2) arrays.push_back(as_columns(request, tops));
  return arrays;
}

// Asks `obstacle_of` for each implied request. What no number of runs would mend comes first, and
// a stratum is blamed only if the factors alone pass.
template <class Judge>
Refutation first_refuted(const Request& request, Judge obstacle_of) {
  for (Index s = 0; s < request.strata.size(); ++s) {
    const Request held = held_in(request, path_of(request.strata, s));
    if (held.factors > 0 && obstacle_of(held) != Obstacle::kNone) return {Obstacle::kWholePlots, s};
  }
  if (request.runs % cell_count(request.strata) != 0) return {Obstacle::kDivisibility, {}};
  Request alone = with_strata(request, 0);
  alone.confound_2fis = true;
  Obstacle obstacle = obstacle_of(alone);
  for (Index s = 0; s < request.strata.size() && obstacle == Obstacle::kNone; ++s) {
    obstacle = obstacle_of(in_stratum(request, s));
    if (obstacle != Obstacle::kNone) return {obstacle, s};
  }
  for (const Request& array : crossed_arrays(request)) {
    if (obstacle == Obstacle::kNone) obstacle = obstacle_of(array);
  }
  return {obstacle, {}};
}

}  // namespace

Refutation refute(const Request& request, const Shelf& shelf) {
  if (!request.has_strata()) return {find_obstacle(request, shelf), {}};
  Refutation found =
      first_refuted(request, [&](const Request& part) { return refute(part, shelf).obstacle; });
  if (found.obstacle == Obstacle::kNone && request.runs < fewest_runs(request)) {
    found.obstacle = Obstacle::kRao;
  }
  return found;
}

Refutation refute_by_parts(const Request& request, const Means& means, Watch& watch) {
  const Means any{means.shelf, Effort::kAny, 1, means.threads};
  return first_refuted(request, [&](const Request& part) {
    return part.runs <= kMostExhaustedRuns ? find_part(part, any, watch).obstacle : Obstacle::kNone;
  });
}

bool is_least_in_one_stratum(const Request& request, const Finding& found, const Means& means,
                             Watch& watch) {
  for (Index s = 0; s < request.strata.size() && found.assessment; ++s) {
    Columns rival = found.table;
    rival.push_back(groups_of(request.strata, path_of(request.strata, s), request.runs));
    Means brief{means.shelf, Effort::kBest, 1, 1, &rival};
    brief.brief = true;
    const Finding best = find_part(in_stratum(request, s), brief, watch);
    if (!best.assessment) continue;
    if (best.assessment->words < found.assessment->words) continue;
    if (best.least_aberration) return true;
  }
  return false;
}

}  // namespace fracdesign::orthogonal
