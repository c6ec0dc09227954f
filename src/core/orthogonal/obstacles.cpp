#include "core/orthogonal/obstacles.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/orthogonal/group.h"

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

// Columns with a multiple of `levels` collapse to that many.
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

}  // namespace

RunCount run_multiple(const Request& request) {
  RunCount multiple = multiple_for_any(request, request.strength);
  const auto include = [&](Wide cells) {
    if (multiple < kCountlessRuns) multiple = capped(std::lcm(Wide{multiple}, Wide{capped(cells)}));
  };
  include(Wide{request.blocks()} * multiple_for_any(request, request.confound_2fis ? 1 : 2));
  for (const auto& [a, b] : request.required) {
    const Wide cells = Wide{request.levels[a]} * request.levels[b];
    include(cells * request.blocks());
    include(cells * multiple_for_any(request, 1, {a, b}));
    for (const auto& [c, d] : request.required) {
      if (c != a && c != b && d != a && d != b)
        include(cells * request.levels[c] * request.levels[d]);
    }
  }
  return multiple;
}

RunCount fewest_runs(const Request& request) {
  const std::vector<LevelCount> levels = request.plain().levels;
  Wide contrasts = Wide{contrasts_up_to(levels, 1)} + request.blocks() - 1;
  for (const auto& [a, b] : request.required) contrasts += Wide{levels[a] - 1} * (levels[b] - 1);
  if (request.strength >= 4 && !request.confound_2fis) {
    contrasts = Wide{contrasts_up_to(levels, 2)} + request.blocks() - 1;
  }
  RunCount bound = std::max(capped(contrasts), rao_bound(levels, request.strength));
  if (request.blocked() && !request.confound_2fis) {  // each block has strength 2
    bound = std::max(bound, capped(Wide{request.blocks()} * contrasts_up_to(levels, 1)));
  }
  return bound;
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
  const RunBounds bounds = run_bounds(request);
  if (request.runs % bounds.multiple != 0) return Obstacle::kDivisibility;
  if (request.runs < bounds.fewest) return Obstacle::kRao;
  const std::vector<LevelCount> factors = request.plain().levels;
  Obstacle obstacle = obstacle_in_parts(request.runs, request.levels, 2, shelf);
  if (obstacle == Obstacle::kNone && request.strength > 2) {
    obstacle = obstacle_in_parts(request.runs, factors, request.strength, shelf);
  }
  if (obstacle == Obstacle::kNone && !request.confound_2fis) {
    obstacle = obstacle_in_parts(request.runs / request.blocks(), factors, 2, shelf);
  }
  return obstacle;
}

}  // namespace fracdesign::orthogonal
