#include "core/custom/region.h"

#include <numeric>

namespace fracdesign::custom {
namespace {

constexpr Index kVerdicts = 1 << 14;  // they fit a processor's second cache
constexpr Real kMostNumbered = 0x1p62;
// A region in which this many tries find nothing counts as empty. They take about 0.1 s.
constexpr Count kMostTries = 1 << 20;
constexpr Steps kStepsOfTry = 100;

Real combinations(const Scales& scales, const Factors& factors) {
  Real all = 1;
  for (const Factor factor : factors) all *= static_cast<Real>(scales[factor].count());
  return all;
}

// The rows to try, one after another: the candidates, or all combinations if they are few, each
// once and in a scattered order; otherwise random ones.
class Tries {
 public:
  Tries(const Query& query, Region& region)
      : query_(query), region_(region), counted_(region.tied()), open_(query.factors(), 1) {
    if (!query.mixture.factors.empty()) {
      counted_.erase(std::find(counted_.begin(), counted_.end(), query.mixture.factors.back()));
    }
    const Real all = query.candidates.empty() ? combinations(query.scales, counted_)
                                              : static_cast<Real>(query.candidates.size());
    complete_ = all <= kMostTries || !query.candidates.empty();
    count_ = complete_ ? static_cast<Count>(all) : kMostTries;
    // Steps of the golden section spread most evenly.
    stride_ = count_ * 618 / 1000 + 1;
    while (std::gcd(stride_, count_) > 1) ++stride_;
  }

  Count count() const { return count_; }
  bool complete() const { return complete_; }

  // False if the row cannot complete the mixture.
  bool write(Count number, Row& row, Random& random) {
    if (!complete_) return region_.scatter(row, open_, random);
    auto place = static_cast<Index>(number * stride_ % count_);
    if (!query_.candidates.empty()) {
      row = query_.candidates[place];
      return true;
    }
    for (const Factor factor : counted_) {
      row[factor] = static_cast<Setting>(place % query_.scales[factor].count());
      place /= query_.scales[factor].count();
      open_[factor] = 0;
    }
    return region_.scatter(row, open_, random);
  }

 private:
  const Query& query_;
  Region& region_;
  Factors counted_;
  Flags open_;
  bool complete_;
  Count count_;
  Count stride_;
};

// Repeats the rows up to `size`, with random settings of the factors that are not tied.
void vary_free_factors(const Query& query, const Region& region, Index size, Rows& rows,
                       Random& random) {
  if (rows.empty() || region.tied().size() == query.factors()) return;
  const Index found = rows.size();
  rows.resize(size);
  for (Index i = 0; i < size; ++i) {
    if (i >= found) rows[i] = rows[i - found];
    for (Factor factor = 0; factor < query.factors(); ++factor) {
      if (region.is_tied(factor)) continue;
      rows[i][factor] = static_cast<Setting>(random.below(query.scales[factor].count()));
    }
  }
}

}  // namespace

Region::Region(const Query& query)
    : query_(query),
      is_tied_(query.factors()),
      is_blended_(query.factors()),
      real_(query.factors()) {
  for (const Factor factor : query.mixture.factors) is_blended_[factor] = 1;
  for (Factor factor = 0; factor < query.factors(); ++factor) {
    if (!is_blended(factor) && !query.rule.reads(factor) && query.candidates.empty()) continue;
    is_tied_[factor] = 1;
    tied_.push_back(factor);
  }
  const bool costly = !query.rule.empty() || !query.candidates.empty();
  if (costly && combinations(query.scales, tied_) < kMostNumbered) verdicts_.resize(kVerdicts);
}

bool Region::adds_up(const Row& row) const {
  Count sum = 0;
  for (const Factor factor : query_.mixture.factors) sum += row[factor];
  return sum == query_.mixture.total;
}

Truth Region::judge(const Row& row) {
  const Rows& candidates = query_.candidates;
  const bool listed =
      candidates.empty() || std::binary_search(candidates.begin(), candidates.end(), row);
  if (!listed || !adds_up(row)) return Truth::kFalse;
  for (const Factor factor : tied_) real_[factor] = query_.scales[factor].real[row[factor]];
  return query_.rule.judge(row, real_, stack_);
}

bool Region::recall(const Row& row) {
  if (verdicts_.empty()) return judge(row) == Truth::kTrue;
  Hash number = 0;
  for (const Factor factor : tied_) number = number * query_.scales[factor].count() + row[factor];
  // A verdict is the row's number from 1, and then a bit.
  Hash& verdict = verdicts_[mix(++number) % kVerdicts];
  if (verdict >> 1U != number) verdict = number << 1U | (judge(row) == Truth::kTrue ? 1U : 0U);
  return (verdict & 1U) != 0;
}

bool Region::scatter(Row& row, const Flags& open, Random& random) {
  Count left = query_.mixture.total;
  Count room = 0;
  order_.clear();
  for (const Factor factor : tied_) {
    const Scale& scale = query_.scales[factor];
    if (open[factor] == 0) {
      if (is_blended(factor)) left -= row[factor];
    } else if (is_blended(factor)) {
      order_.push_back(factor);
      room += scale.top();
    } else {
      row[factor] = static_cast<Setting>(random.below(scale.count()));
    }
  }
  if (left < 0 || left > room) return false;
  random.shuffle(order_.begin(), order_.end());
  for (const Factor factor : order_) {
    const Count top = query_.scales[factor].top();
    room -= top;
    const Count least = std::max<Count>(0, left - room);
    const auto choices = static_cast<Index>(std::min(top, left) - least + 1);
    row[factor] = static_cast<Setting>(least + static_cast<Count>(random.below(choices)));
    left -= row[factor];
  }
  return true;
}

RegionSample sample_region(const Query& query, Index size, Watch& watch) {
  Region region(query);
  Tries tries(query, region);
  Random random(1);
  RegionSample sample;
  Row row(query.factors());
  Count number = 0;
  for (; number < tries.count() && sample.rows.size() < size; ++number) {
    watch.step(kStepsOfTry);
    if (!tries.write(number, row, random)) continue;
    ++sample.tried;
    const Truth truth = region.judge(row);
    if (truth == Truth::kTrue) sample.rows.push_back(row);
    if (truth == Truth::kUnknown && !sample.unknown) sample.unknown = row;
  }
  sample.passed = static_cast<Count>(sample.rows.size());
  sample.exhaustive = tries.complete() && number == tries.count();
  vary_free_factors(query, region, size, sample.rows, random);
  std::sort(sample.rows.begin(), sample.rows.end());
  sample.rows.erase(std::unique(sample.rows.begin(), sample.rows.end()), sample.rows.end());
  return sample;
}

}  // namespace fracdesign::custom
