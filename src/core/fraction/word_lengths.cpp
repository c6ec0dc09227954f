#include "core/fraction/word_lengths.h"

#include <algorithm>

#include "core/algebra/walsh.h"

namespace fracdesign {
namespace {

void add(BigCount& sum, const BigCount& other, Count times) { sum.add(other, times); }
void add(std::uint64_t& sum, std::uint64_t other, Count times) {
  sum += other * static_cast<std::uint64_t>(times);
}

// Multiplies a truncated polynomial by 1 + slope * z.
template <class Number>
void multiply_by_linear(std::vector<Number>& polynomial, Count slope) {
  for (Index j = polynomial.size() - 1; j > 0; --j) add(polynomial[j], polynomial[j - 1], slope);
}

// Horner's rule for the sum over w of weights[w] (1 + (s - 1) z)^(n - w) (1 - z)^w, without its
// constant term.
template <class Number>
std::vector<Number> dual_sums(LevelCount levels, const WeightDistribution& weights,
                              WordLength longest, const Number& zero, const Number& one) {
  std::vector<Number> sum(longest + 1, zero);
  std::vector<Number> falling = sum;
  falling[0] = one;
  for (const std::uint32_t runs : weights) {
    multiply_by_linear(sum, levels - 1);
    for (Index j = 0; runs > 0 && j <= longest; ++j) add(sum[j], falling[j], runs);
    multiply_by_linear(falling, -1);
  }
  sum.erase(sum.begin());
  return sum;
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

WordLengthPattern word_lengths(const Space& space, const WeightDistribution& weights,
                               WordLength longest) {
  const FactorCount factors = weights.size() - 1;
  // A coefficient is at most runs * s^factors, and at most runs * (2 * factors)^length. With up to
  // 2^16 factors, the latter grows by 17 bits for each unit of length.
  const Index bits = kMaxDimension + 1 + std::min(factors * (space.levels() - 1), longest * 17);
  const Vector scale = space.size() * (space.levels() - 1);
  WordLengthPattern words;
  if (bits > kBitsPerWord) {
    words = dual_sums(space.levels(), weights, longest, BigCount(bits, 0), BigCount(bits, 1));
    for (BigCount& count : words) count.divide(scale);
    return words;
  }
  words.reserve(longest);
  for (const auto sum : dual_sums<std::uint64_t>(space.levels(), weights, longest, 0, 1)) {
    words.emplace_back(bits, sum / scale);
  }
  return words;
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
