#include "core/orthogonal/obstacles.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/orthogonal/group.h"
#include "core/orthogonal/strata_parts.h"

namespace fracdesign::orthogonal {
namespace {

using Wide = std::uint64_t;  // holds the product of two counts of runs

RunCount capped(Wide runs) { return static_cast<RunCount>(std::min<Wide>(runs, kCountlessRuns)); }

// The least common multiple of the full factorials in any `size` factors, other than `left_out`.
RunCount multiple_for_any(const Request& request, Index size, const Term& left_out = {}) {
  RunCount multiple = 1;
  for (const Prime prime : {2, 3, 5, 7, 11, 13}) {
    std::vector<RunCount> parts;
    for (Factor f = 0; f < request.factors; ++f) {
      if (std::find(left_out.begin(), left_out.end(), f) != left_out.end()) continue;
      parts.push_back(prime_part(request.levels[f], prime));
    }
    std::sort(parts.begin(), parts.end(), std::greater<>());
    parts.resize(std::min(size, parts.size()));
    for (const RunCount part : parts) multiple = capped(Wide{multiple} * part);
  }
  return multiple;
}

// The degrees of freedom of the mean and all interactions of up to `order` of these factors.
RunCount contrasts_up_to(const std::vector<LevelCount>& levels, Index order) {
  std::vector<RunCount> counts(order + 1);
  counts[0] = 1;
  for (const LevelCount own : levels) {
    for (Index j = order; j > 0; --j)
      counts[j] = capped(counts[j] + Wide{counts[j - 1]} * (own - 1));
  }
  return capped(std::accumulate(counts.begin(), counts.end(), Wide{0}));
}

RunCount rao_bound(std::vector<LevelCount> levels, Strength strength) {
  if (strength % 2 == 0) return contrasts_up_to(levels, strength / 2);
  // The runs at each level of one factor are an array of even strength.
  RunCount bound = 0;
  for (const LevelCount own : std::set<LevelCount>(levels.begin(), levels.end())) {
    levels.erase(std::find(levels.begin(), levels.end(), own));
    bound = std::max(bound, capped(Wide{own} * contrasts_up_to(levels, strength / 2)));
    levels.push_back(own);
  }
  return bound;
}

struct MainContrasts {
  Wide held = 0;
  Wide free = 0;
};

MainContrasts main_contrasts(const Request& request) {
  MainContrasts mains;
  for (Factor f = 0; f < request.factors; ++f) {
    (request.holds(f) ? mains.held : mains.free) += request.levels[f] - 1;
  }
  return mains;
}

// The most contrasts that are known to be orthogonal to the blocks and to each other.
Wide contrasts_within_blocks(const Request& request) {
  const std::vector<LevelCount>& levels = request.levels;
  const MainContrasts mains = main_contrasts(request);
  if (request.strength >= 4 && !request.confound_2fis) {
    return contrasts_up_to(request.free_part().plain().levels, 2) - 1 + mains.held * mains.free;
  }
  Wide most = mains.free;
  for (const auto& [a, b] : request.required) {
    if (!request.holds(a) || !request.holds(b)) most += Wide{levels[a] - 1} * (levels[b] - 1);
  }
  // The interactions of the free factors with one held factor are orthogonal at strength 3, and
  // those with all held factors at strength 4.
  if (request.strength >= 4) return std::max(most, (1 + mains.held) * mains.free);
  for (const Factor f : request.held) {
    if (request.strength == 3) most = std::max(most, levels[f] * mains.free);
  }
  return most;
}

// The strata together take their degrees of freedom, and what is balanced in all of them is
// orthogonal to those.
RunCount fewest_runs_in_strata(const Request& request) {
  const Strata& strata = request.strata;
  const std::vector<LevelCount>& levels = request.levels;
  Count contrasts = 0;
  for (const auto& [set, times] : joint_projection(strata, all_of(strata))) {
    contrasts += times * static_cast<Count>(count_groups(strata, set));
  }
  for (Factor f = 0; f < request.factors; ++f) {
    if (constant_in(strata, f) == 0) contrasts += levels[f] - 1;
  }
  for (const auto& [a, b] : request.required) {
    if ((constant_in(strata, a) & constant_in(strata, b)) != 0) continue;
    contrasts += Count{levels[a] - 1} * (levels[b] - 1);
  }
  RunCount bound = capped(static_cast<Wide>(contrasts));
  for (Index s = 0; s < strata.size(); ++s) {
    bound = std::max(bound, fewest_runs(in_stratum(request, s)));
  }
  return bound;
}

// Merging levels turns a column into one with any divisor of its levels, and keeps the strength.
Count columns_holding(const std::vector<LevelCount>& all, LevelCount levels) {
  return std::count_if(all.begin(), all.end(), [&](LevelCount own) { return own % levels == 0; });
}

// Strength 2 fixes the sum and the sum of squares of one run's agreements with the others, and
// whole numbers cannot always have them.
bool breaks_bose_bush(RunCount runs, const std::vector<LevelCount>& all) {
  const auto n = static_cast<Count>(runs);
  for (LevelCount levels = 2; levels <= 16; ++levels) {
    const Count k = columns_holding(all, levels);
    if (k < 3) continue;
    const Count sum = k * (n / levels - 1);
    const Count products = k * (k - 1) * (n / levels / levels - 1);
    const Count mean = sum / (n - 1);
    if (products - 2 * mean * sum + mean * (mean + 1) * (n - 1) < 0) return true;
  }
  return false;
}

Obstacle obstacle_at_strength_two(RunCount runs, const std::vector<LevelCount>& levels,
                                  const Shelf& shelf) {
  if (breaks_bose_bush(runs, levels)) return Obstacle::kBoseBush;
  const bool in_pairs = std::count(levels.begin(), levels.end(), runs / 2) > 0;
  if (in_pairs && runs % 8 == 4 && columns_holding(levels, 2) > 3) return Obstacle::kMirrorPairs;
  if (runs == 36 && columns_holding(levels, 6) > 3) return Obstacle::kTarry;
  const auto rules_out = [&](const StoredArray& stored) {
    return stored.kind == StoredArray::Kind::kNone && stored.runs == runs &&
           !matching_columns(levels, stored.levels).empty();
  };
  return std::any_of(shelf.begin(), shelf.end(), rules_out) ? Obstacle::kEnumeration
                                                            : Obstacle::kNone;
}

// The runs at one level of a factor are an array in the others, of one strength less.
Obstacle obstacle_in_parts(RunCount runs, const std::vector<LevelCount>& levels, Strength strength,
                           const Shelf& shelf) {
  if (levels.size() <= strength) return Obstacle::kNone;
  if (strength == 2) return obstacle_at_strength_two(runs, levels, shelf);
  // Each kind of factor is a branch, so past this strength only the one with most levels is tried.
  constexpr Strength kMostBranching = 4;
  const std::set<LevelCount> kinds(levels.begin(), levels.end());
  for (auto own = kinds.rbegin(); own != kinds.rend(); ++own) {
    std::vector<LevelCount> rest = levels;
    rest.erase(std::find(rest.begin(), rest.end(), *own));
    const Obstacle obstacle = obstacle_in_parts(runs / *own, rest, strength - 1, shelf);
    if (obstacle != Obstacle::kNone || strength > kMostBranching) return obstacle;
  }
  return Obstacle::kNone;
}

// At strength 3, the whole plots at one level of a held factor are the blocks of an array in the
// free factors.
Obstacle obstacle_at_held_level(const Request& request, const Shelf& shelf) {
  for (const Factor f : request.held) {
    std::vector<LevelCount> levels = request.free_part().levels;
    levels.back() /= request.levels[f];
    if (levels.back() == 1) continue;  // no more than the factors' own strength asks
    const Obstacle obstacle = obstacle_in_parts(request.runs / request.levels[f], levels, 2, shelf);
    if (obstacle != Obstacle::kNone) return obstacle;
  }
  return Obstacle::kNone;
}

}  // namespace

RunCount run_multiple(const Request& request) {
  RunCount multiple = multiple_for_any(request, request.strength);
  const auto include = [&](Wide cells) {
    if (multiple < kCountlessRuns) multiple = capped(std::lcm(Wide{multiple}, Wide{capped(cells)}));
  };
  if (request.has_strata()) {
    include(cell_count(request.strata));
    for (Index s = 0; s < request.strata.size(); ++s) include(run_multiple(in_stratum(request, s)));
    return multiple;
  }
  include(Wide{request.blocks()} *
          multiple_for_any(request, request.confound_2fis ? 1 : 2, request.held));
  for (const auto& [a, b] : request.required) {
    const Wide cells = Wide{request.levels[a]} * request.levels[b];
    if (request.are_free(a, b)) include(cells * request.blocks());
    include(cells * multiple_for_any(request, 1, {a, b}));
    for (const auto& [c, d] : request.required) {
      if (c != a && c != b && d != a && d != b)
        include(cells * request.levels[c] * request.levels[d]);
    }
  }
  return multiple;
}

RunCount fewest_runs(const Request& request) {
  if (request.has_strata()) return fewest_runs_in_strata(request);
  const std::vector<LevelCount> levels = request.plain().levels;
  const RunCount bound = std::max(capped(request.blocks() + contrasts_within_blocks(request)),
                                  rao_bound(levels, request.strength));
  if (!request.blocked() || request.confound_2fis) return bound;
  // Each block has strength 2 in the free factors.
  return std::max(bound, capped(Wide{request.blocks()} * (1 + main_contrasts(request).free)));
}

RunBounds run_bounds(const Request& request) {
  RunBounds bounds{run_multiple(request), fewest_runs(request)};
  if (!request.clear || request.strength < 3) return bounds;
  const std::vector<LevelCount>& levels = request.levels;
  const Wide mains = contrasts_up_to(request.plain().levels, 1);
  for (const auto& [a, b] : request.required) {
    const Wide cells = Wide{levels[a]} * levels[b];
    bounds.fewest = std::max(bounds.fewest, capped(cells * (mains + 2 - levels[a] - levels[b])));
    const Wide multiple = capped(cells * multiple_for_any(request, 2, {a, b}));
    bounds.multiple = capped(std::lcm(Wide{bounds.multiple}, multiple));
  }
  return bounds;
}

Obstacle find_obstacle(const Request& request, const Shelf& shelf) {
  if (request.is_split() && find_obstacle(request.held_part(), shelf) != Obstacle::kNone) {
    return Obstacle::kWholePlots;
  }
  const RunBounds bounds = run_bounds(request);
  if (request.runs % bounds.multiple != 0) return Obstacle::kDivisibility;
  if (request.runs < bounds.fewest) return Obstacle::kRao;
  const Request free = request.free_part();
  Obstacle obstacle = obstacle_in_parts(request.runs, free.levels, 2, shelf);
  if (obstacle == Obstacle::kNone && (request.strength > 2 || request.is_split())) {
    obstacle = obstacle_in_parts(request.runs, request.plain().levels, request.strength, shelf);
  }
  if (obstacle == Obstacle::kNone && request.strength > 2) {
    obstacle = obstacle_at_held_level(request, shelf);
  }
  if (obstacle == Obstacle::kNone && !request.confound_2fis) {
    obstacle = obstacle_in_parts(request.runs / request.blocks(), free.plain().levels, 2, shelf);
  }
  return obstacle;
}

}  // namespace fracdesign::orthogonal
