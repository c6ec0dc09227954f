#include "core/orthogonal/optimality.h"

#include <algorithm>
#include <map>

#include "core/orthogonal/obstacles.h"
#include "core/orthogonal/strata_parts.h"

namespace fracdesign::orthogonal {
namespace {

// Counts pass through a double, which is exact up to here.
constexpr Count kTooMany = Count{1} << 53U;

Count capped_product(Count a, Count b) { return b != 0 && a > kTooMany / b ? kTooMany : a * b; }

// The words among some columns are fewest when the runs fill their cells as evenly as can be
// (Groemping and Xu 2014). This sums that over all sets of `size` factors, with `blocks` as one
// more column in each.
Count fewest_words(const Request& request, FactorCount size, LevelCount blocks = 1) {
  std::vector<std::map<Count, Count>> sets(size + 1);  // by size, then by their cells
  sets[0][blocks] = 1;
  for (Factor f = 0; f < request.factors; ++f) {
    // Only sets that can still reach the size are kept.
    const Index least = size - std::min(size - 1, request.factors - f - 1);
    for (Index j = size; j >= least; --j) {
      for (const auto& [cells, count] : sets[j - 1]) {
        Count& total = sets[j][capped_product(cells, request.levels[f])];
        total = std::min(total + count, kTooMany);
      }
    }
  }
  Count words = 0;
  for (const auto& [cells, count] : sets[size]) {
    const Count rest = static_cast<Count>(request.runs) % cells;
    words = std::min(words + capped_product(capped_product(rest, cells - rest), count), kTooMany);
  }
  return words;
}

Count exactly(const BigCount& count) {
  return count.fits_double() ? static_cast<Count>(count.to_double()) : kTooMany + 1;
}

// With one number of levels, some arrays have their distances forced on them: those of index one,
// and those of strength 3 that meet Rao's bound (Delsarte 1973).
bool is_tight(const Request& request, Strength strength) {
  Request plain = request.plain();
  const LevelCount levels = plain.levels[0];
  if (std::any_of(plain.levels.begin(), plain.levels.end(),
                  [&](LevelCount own) { return own != levels; })) {
    return false;
  }
  plain.strength = strength;
  return request.runs == run_multiple(plain) ||
         (strength == 3 && request.runs == fewest_runs(plain));
}

// Fixed strata confound at least what any one of them does, and crossed families add up.
Count least_confounded_in_strata(const Request& request) {
  const Strata& strata = request.strata;
  Count sum = 0;
  for (const StrataSet family : families_in(strata, fixed_strata(strata))) {
    Count most = 0;
    for (Index s = 0; s < strata.size(); ++s) {
      if ((family & only(s)) == 0) continue;
      most = std::max(most, fewest_words(request, 2, in_stratum(request, s).blocks()));
    }
    sum = std::min(sum + most, kTooMany);
  }
  return sum;
}

}  // namespace

bool has_fewest_short_words(const Request& request, const Assessment& assessment) {
  const Strength strength = assessment.strength();
  if (strength == assessment.words.size()) return strength == request.factors;
  return exactly(assessment.words[strength]) == fewest_words(request, strength + 1);
}

bool has_least_aberration(const Request& request, const Assessment& assessment) {
  const Strength strength = assessment.strength();
  // Equal distances give least aberration by way of the power moments (Xu 2003).
  if (assessment.equidistant || is_tight(request, strength)) return true;
  if (request.factors > strength + 2 || !has_fewest_short_words(request, assessment)) return false;
  // The whole pattern sums to what the set of all factors holds.
  return request.factors <= strength + 1 ||
         exactly(assessment.words[strength]) + exactly(assessment.words[strength + 1]) ==
             fewest_words(request, request.factors);
}

bool has_least_confounding(const Request& request, const Assessment& assessment) {
  if (request.has_strata()) {
    return exactly(assessment.confounded) == least_confounded_in_strata(request);
  }
  return !request.blocked() ||
         exactly(assessment.confounded) == fewest_words(request.free_part(), 2, request.blocks());
}

}  // namespace fracdesign::orthogonal
