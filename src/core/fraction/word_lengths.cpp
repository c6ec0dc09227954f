#include "core/fraction/word_lengths.h"

#include <algorithm>

#include "core/algebra/walsh.h"

namespace fracdesign {
namespace {

// Multiplies a truncated polynomial by 1 + slope * z.
void multiply_by_linear(std::vector<BigCount>& polynomial, Count slope) {
  for (Index j = polynomial.size() - 1; j > 0; --j) polynomial[j].add(polynomial[j - 1], slope);
}

}  // namespace

WeightDistribution weight_distribution(const Fraction& fraction) {
  std::vector<Count> factors_at(fraction.space.size());
  for (const Vector column : fraction.columns) ++factors_at[column];
  WeightDistribution distribution(fraction.factors() + 1);
  for (const Count zeros : hyperplane_sums(fraction.space, std::move(factors_at))) {
    ++distribution[fraction.factors() - static_cast<FactorCount>(zeros)];
  }
  return distribution;
}

// Horner's rule for the sum over w of weights[w] (1 + (s - 1) z)^(n - w) (1 - z)^w.
WordLengthPattern word_lengths(const Space& space, const WeightDistribution& weights,
                               WordLength longest) {
  const FactorCount factors = weights.size() - 1;
  // A coefficient is at most runs * s^factors, and at most runs * (2 * factors)^length.
  const Index bits = kMaxDimension + 1 + std::min(factors * (space.levels() - 1), longest * 17);
  WordLengthPattern sum(longest + 1, BigCount(bits, 0));
  WordLengthPattern falling = sum;
  falling[0] = BigCount(bits, 1);
  for (const std::uint32_t runs : weights) {
    multiply_by_linear(sum, space.levels() - 1);
    for (Index j = 0; runs > 0 && j <= longest; ++j) sum[j].add(falling[j], runs);
    multiply_by_linear(falling, -1);
  }
  sum.erase(sum.begin());
  for (BigCount& words : sum) words.divide(space.size() * (space.levels() - 1));
  return sum;
}

WordLengthPattern word_lengths(const Fraction& fraction) {
  return word_lengths(fraction.space, weight_distribution(fraction), fraction.factors());
}

Resolution resolution(const WordLengthPattern& words) {
  for (WordLength length = 1; length <= words.size(); ++length) {
    if (!words[length - 1].is_zero()) return length;
  }
  return kNoWords;
}

Resolution resolution(const Fraction& fraction) {
  // Any k + 1 of the columns are dependent, so no shortest word is longer.
  const WordLength longest = std::min(fraction.factors(), fraction.space.dimension() + 1);
  return resolution(word_lengths(fraction.space, weight_distribution(fraction), longest));
}

}  // namespace fracdesign
