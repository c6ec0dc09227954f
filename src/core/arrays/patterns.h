// Word length patterns of any array, from its pairs of runs, in exact arithmetic.
#pragma once

#include <map>

#include "core/arrays/array.h"
#include "core/fraction/word_lengths.h"
#include "core/support/watch.h"

namespace fracdesign {

// The pairs of so many runs number 2^30, and BigCount::add() takes multipliers below 2^31.
constexpr RunCount kMostPairedRuns = 32768;

enum class Pattern {
  kGeneralised,  // by the number of factors in a word (Xu and Wu 2001)
  kBeta,         // by a word's polynomial degree (Cheng and Ye 2004)
};

// A pattern is the mean, over all pairs of runs, of a product of one polynomial per factor.
// Pairs with the same polynomials share that product, also from one array to the next.
class PatternCounter {
 public:
  PatternCounter(const std::vector<LevelCount>& levels, Pattern pattern);

  // Entry j - 1, over denominator(), is the pattern at j. O(runs^2 * factors).
  WordLengthPattern numerators(const Array& array, Watch& watch);
  double denominator(RunCount runs) const;

 private:
  using Polynomial = std::vector<Count>;
  using Tally = std::vector<std::uint16_t>;  // how often each of polynomials_ occurs

  void add_factor(LevelCount levels, Pattern pattern);
  const WordLengthPattern& product(const Tally& tally);

  std::vector<Polynomial> polynomials_;
  std::vector<std::vector<Index>> polynomial_of_;  // by factor, then by the pair of levels
  WordLength degree_ = 0;
  Index bits_ = 32;
  double scale_ = 1;
  std::map<Tally, WordLengthPattern> products_;
};

// Entry c: the ordered pairs of runs that have the same level in exactly c factors.
std::vector<Count> coincidence_counts(const RunTable& table, Watch& watch);

}  // namespace fracdesign
