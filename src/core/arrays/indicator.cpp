#include "core/arrays/indicator.h"

#include <algorithm>
#include <cstdlib>

#include "core/arrays/contrasts.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

// The step in a table of cells that one level of each factor makes; last, the table's size.
std::vector<Index> strides_of(const Array& array) {
  std::vector<Index> strides{1};
  for (const LevelCount levels : array.levels) strides.push_back(strides.back() * levels);
  return strides;
}

// The absolute value of each nonzero coefficient, with a hash of its group. A group holds the terms
// that have the same degrees in any order.
std::vector<std::pair<Hash, Count>> grouped_sizes(const Array& array,
                                                  const std::vector<Count>& sums) {
  std::vector<std::pair<Hash, Count>> sizes;
  for (Index t = 0; t < sums.size(); ++t) {
    if (sums[t] == 0) continue;
    Hash group = 0;
    Index rest = t;
    for (const LevelCount levels : array.levels) {
      group += mix(Hash{levels} << 8U | rest % levels);
      rest /= levels;
    }
    sizes.emplace_back(group, std::abs(sums[t]));
  }
  std::sort(sizes.begin(), sizes.end());
  return sizes;
}

// Gives b's factors their partners in a one at a time, checking the terms in the factors so far.
class Matching {
 public:
  Matching(const Array& a, const Array& b, Watch& watch)
      : a_(a),
        b_(b),
        watch_(watch),
        a_sums_(indicator_sums(a)),
        b_sums_(indicator_sums(b)),
        a_strides_(strides_of(a)),
        b_strides_(strides_of(b)),
        partner_(b_sums_.size(), {0, 1}),
        taken_(a.factors()) {}

  bool exists() { return grouped_sizes(a_, a_sums_) == grouped_sizes(b_, b_sums_) && extend(0); }

 private:
  struct Term {
    Index place;  // in a_sums_
    Count sign;
  };

  // Reversing a factor negates its contrasts of odd degree.
  bool agrees(Factor own, Factor partner, Count sign) {
    const Index known = b_strides_[own];
    for (Index t = known; t < b_strides_[own + 1]; ++t) {
      watch_.step();
      const Term& lower = partner_[t - known];
      partner_[t] = {lower.place + a_strides_[partner], lower.sign * sign};
      if (b_sums_[t] != partner_[t].sign * a_sums_[partner_[t].place]) return false;
    }
    return true;
  }

  bool extend(Factor own) {
    if (own == b_.factors()) return true;
    for (Factor partner = 0; partner < a_.factors(); ++partner) {
      if (taken_[partner] || a_.levels[partner] != b_.levels[own]) continue;
      taken_[partner] = true;
      for (const Count sign : {1, -1}) {
        if (agrees(own, partner, sign) && extend(own + 1)) return true;
      }
      taken_[partner] = false;
    }
    return false;
  }

  const Array& a_;
  const Array& b_;
  Watch& watch_;
  std::vector<Count> a_sums_;
  std::vector<Count> b_sums_;
  std::vector<Index> a_strides_;
  std::vector<Index> b_strides_;
  std::vector<Term> partner_;  // of each of b's terms
  std::vector<bool> taken_;
};

}  // namespace

// Yates's algorithm on the counts of the cells, one factor after another.
std::vector<Count> indicator_sums(const Array& array) {
  const std::vector<Index> strides = strides_of(array);
  std::vector<Count> sums(strides.back());
  for (Index run = 0; run < array.runs(); ++run) {
    Index cell = 0;
    for (Factor f = 0; f < array.factors(); ++f) cell += array.columns[f][run] * strides[f];
    ++sums[cell];
  }
  for (Factor f = 0; f < array.factors(); ++f) {
    const std::vector<Contrast> contrasts = polynomial_contrasts(array.levels[f]);
    const std::vector<Count> before = sums;
    for (Index t = 0; t < sums.size(); ++t) {
      const Index degree = t / strides[f] % array.levels[f];
      const Index first = t - degree * strides[f];
      sums[t] = 0;
      for (Level l = 0; l < array.levels[f]; ++l) {
        sums[t] += contrasts[degree][l] * before[first + l * strides[f]];
      }
    }
  }
  return sums;
}

bool same_indicator_function(const Array& a, const Array& b, Watch& watch) {
  return a.factors() == b.factors() && Matching(a, b, watch).exists();
}

}  // namespace fracdesign
