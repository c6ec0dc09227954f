#include "core/arrays/patterns.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/arrays/contrasts.h"

namespace fracdesign {
namespace {

// The coefficient of z^u is C_u(a) C_u(b), for contrasts with mean square 1, times `scale`.
std::vector<Count> beta_polynomial(const std::vector<Contrast>& contrasts, Count scale, Level a,
                                   Level b) {
  std::vector<Count> polynomial;
  polynomial.reserve(contrasts.size());
  for (const Contrast& c : contrasts) {
    polynomial.push_back(c[a] * c[b] * static_cast<Count>(c.size()) * scale / squared_norm(c));
  }
  return polynomial;
}

}  // namespace

PatternCounter::PatternCounter(const std::vector<LevelCount>& levels, Pattern pattern) {
  for (const LevelCount own : levels) add_factor(own, pattern);
}

void PatternCounter::add_factor(LevelCount levels, Pattern pattern) {
  std::vector<Contrast> contrasts;
  if (pattern == Pattern::kBeta) contrasts = polynomial_contrasts(levels);
  Count scale = 1;
  for (const Contrast& c : contrasts) {
    scale = std::lcm(scale, squared_norm(c) / std::gcd(squared_norm(c), Count{levels}));
  }
  std::vector<Index>& places = polynomial_of_.emplace_back();
  for (Level a = 0; a < levels; ++a) {
    for (Level b = 0; b < levels; ++b) {
      const Polynomial own = pattern == Pattern::kBeta
                                 ? beta_polynomial(contrasts, scale, a, b)
                                 : Polynomial{1, a == b ? Count{levels} - 1 : -1};
      const auto known = std::find(polynomials_.begin(), polynomials_.end(), own);
      places.push_back(static_cast<Index>(known - polynomials_.begin()));
      if (known == polynomials_.end()) polynomials_.push_back(own);
    }
  }
  degree_ += pattern == Pattern::kBeta ? levels - 1 : 1;
  bits_ += static_cast<Index>(std::log2(static_cast<double>(scale * levels))) + 1;
  scale_ *= static_cast<double>(scale);
}

const WordLengthPattern& PatternCounter::product(const Tally& tally) {
  constexpr Index kMostKeptBits = Index{1} << 28U;  // 32 MB
  constexpr Index kOverheadBits = 400;  // an estimate for a BigCount's vector and its allocation
  if (const auto known = products_.find(tally); known != products_.end()) return known->second;
  if (products_.size() * degree_ * (bits_ + kOverheadBits) > kMostKeptBits) products_.clear();
  const WordLengthPattern zero(degree_ + 1, BigCount(bits_, 0));
  WordLengthPattern total = zero;
  total[0] = BigCount(bits_, 1);
  for (Index kind = 0; kind < tally.size(); ++kind) {
    const Polynomial& factor = polynomials_[kind];
    for (Index copy = 0; copy < tally[kind]; ++copy) {
      const WordLengthPattern before = std::exchange(total, zero);
      for (Index u = 0; u < factor.size(); ++u) {
        for (Index j = u; j <= degree_; ++j) total[j].add(before[j - u], factor[u]);
      }
    }
  }
  return products_[tally] = std::move(total);
}

WordLengthPattern PatternCounter::numerators(const Array& array, Watch& watch) {
  if (array.runs() > kMostPairedRuns) throw std::invalid_argument("too many runs to pair");
  std::map<Tally, Count> pairs;
  Tally tally(polynomials_.size());
  for (Index i = 0; i < array.runs(); ++i) {
    watch.step(static_cast<Steps>((i + 1) * (array.factors() + 8)));
    for (Index j = 0; j <= i; ++j) {
      std::fill(tally.begin(), tally.end(), 0);
      for (Factor f = 0; f < array.factors(); ++f) {
        ++tally[polynomial_of_[f][array.columns[f][i] * array.levels[f] + array.columns[f][j]]];
      }
      pairs[tally] += i == j ? 1 : 2;
    }
  }
  WordLengthPattern sum(degree_, BigCount(bits_, 0));
  for (const auto& [kind, count] : pairs) {
    watch.step(static_cast<Steps>(degree_ * bits_));
    const WordLengthPattern& own = product(kind);
    for (Index j = 0; j < degree_; ++j) sum[j].add(own[j + 1], count);
  }
  return sum;
}

double PatternCounter::denominator(RunCount runs) const {
  return scale_ * static_cast<double>(runs * runs);
}

std::vector<Count> coincidence_counts(const RunTable& table, Watch& watch) {
  std::vector<Count> counts(table.size() + 1);
  std::vector<std::uint16_t> same(table.front().size());
  for (Index i = 0; i < same.size(); ++i) {
    watch.examined();
    watch.step(static_cast<Steps>(same.size() * table.size()));
    std::fill(same.begin(), same.end(), 0);
    for (const LevelColumn& column : table) {
      for (Index j = 0; j < same.size(); ++j) same[j] += std::uint16_t{column[j] == column[i]};
    }
    for (const std::uint16_t factors : same) ++counts[factors];
  }
  return counts;
}

}  // namespace fracdesign
