#include "core/orthogonal/level_order.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

#include "core/arrays/contrasts.h"
#include "core/support/random.h"

namespace fracdesign::orthogonal {
namespace {

// Fixed point, so that every platform rounds alike.
constexpr Count kOne = Count{1} << 20U;
constexpr WordLength kMostDegree = 6;  // higher degrees seldom break a tie
// Values of beta 3 count as equal within 1 / 20,000, which is well above the rounding of kOne.
constexpr Count kToleranceDivisor = 20000;
using Polynomial = std::array<Count, kMostDegree + 1>;
using Order = std::vector<Level>;  // by level: its new name

// The sums of degree j grow with the j-th power of the factors, and must fit a Count.
WordLength degree_for(FactorCount factors) {
  constexpr FactorCount kMostAtFullDegree = 12;
  constexpr FactorCount kMostAtDegreeFour = 100;
  if (factors <= kMostAtFullDegree) return kMostDegree;
  return factors <= kMostAtDegreeFour ? 4 : 3;
}

Count times(Count large, Count small) { return large / kOne * small + large % kOne * small / kOne; }

// By pair of levels: the products of their contrasts, by degree.
std::vector<Polynomial> kernel_of(LevelCount levels, bool quantitative) {
  std::vector<Polynomial> kernel(Index{levels} * levels, Polynomial{kOne});
  const std::vector<Contrast> contrasts = lowest_contrasts(levels, quantitative ? kMostDegree : 0);
  for (Index i = 0; i < kernel.size(); ++i) {
    const Index a = i / levels;
    const Index b = i % levels;
    kernel[i][1] = a == b ? (levels - 1) * kOne : -kOne;
    for (WordLength degree = 1; degree < contrasts.size(); ++degree) {
      const Contrast& c = contrasts[degree];
      kernel[i][degree] = c[a] * c[b] * levels * kOne / squared_norm(c);
    }
  }
  return kernel;
}

class Orderer {
 public:
  Orderer(const Request& request, const std::vector<bool>& quantitative, Columns table,
          Watch& watch)
      : request_(request),
        watch_(watch),
        table_(std::move(table)),
        degree_(degree_for(request.factors)),
        tolerance_(static_cast<Count>(request.runs * request.runs) * kOne / kToleranceDivisor) {
    for (Factor f = 0; f < request.factors; ++f) {
      kernels_.push_back(kernel_of(request.levels[f], quantitative[f]));
      reach_.push_back(quantitative[f] ? request.levels[f] - 1 : 1);
      if (reach_[f] > 1) free_.push_back(f);
    }
  }

  Columns run() {
    // The restarts take about as long as a round of the search for the array. The first descent has
    // most of the gain, so in a large table it may take many times that.
    constexpr Steps kSteps = 6000000;
    constexpr Steps kFirstDescentSteps = 20 * kSteps;
    constexpr Index kMostStarts = 40;  // small tables have few local minima
    const Allowance restarts(watch_, kSteps);
    const Allowance descents(watch_, kFirstDescentSteps);
    Polynomial least = descend(descents);
    Columns best = table_;
    for (Index start = 1; start < kMostStarts && free_.size() > 1 && !restarts.spent(); ++start) {
      for (const Factor f : free_) {
        Order order = same_order(f);
        random_.shuffle(order.begin(), order.end());
        rename(f, order);
      }
      const Polynomial pattern = descend(restarts);
      if (!is_less(pattern, least)) continue;
      least = pattern;
      best = table_;
    }
    return best;
  }

 private:
  // Compares patterns from beta 3 on, ignoring differences that rounding could explain.
  bool is_less(const Polynomial& a, const Polynomial& b) const {
    for (WordLength j = 3; j <= degree_; ++j) {
      if (std::abs(a[j] - b[j]) > tolerance_ * static_cast<Count>(j * j) / 9) return a[j] < b[j];
    }
    return false;
  }

  Order same_order(Factor f) const {
    Order order(request_.levels[f]);
    std::iota(order.begin(), order.end(), 0);
    return order;
  }

  void rename(Factor f, const Order& order) {
    for (Level& level : table_[f]) level = order[level];
  }

  // Visits the pairs of runs a >= b with their polynomial and the place of their levels in f.
  template <class Visit>
  void for_pairs(Factor f, Visit visit) {
    auto pair = pairs_.begin();
    for (Run a = 0; a < request_.runs; ++a) {
      for (Run b = 0; b <= a; ++b) {
        visit(*pair++, table_[f][a] * request_.levels[f] + table_[f][b], a == b ? 1 : 2);
      }
    }
    watch_.step(static_cast<Steps>(2 * pairs_.size() * degree_ * std::min(degree_, reach_[f])));
  }

  Count lower_terms(const Polynomial& pair, const Polynomial& own, WordLength j, Factor f) const {
    Count sum = 0;
    for (WordLength u = 1; u <= std::min(j, reach_[f]); ++u) sum += times(pair[j - u], own[u]);
    return sum;
  }

  void multiply_in(Factor f) {
    for_pairs(f, [&](Polynomial& pair, Index cell, Count /*weight*/) {
      for (WordLength j = degree_; j > 0; --j)
        pair[j] += lower_terms(pair, kernels_[f][cell], j, f);
    });
  }

  // Removes factor f from each pair's product. Returns the products, summed by the pair's levels in
  // f.
  std::vector<Polynomial> divide_out(Factor f) {
    std::vector<Polynomial> sums(kernels_[f].size(), Polynomial{});
    for_pairs(f, [&](Polynomial& pair, Index cell, Count weight) {
      for (WordLength j = 0; j <= degree_; ++j) {
        pair[j] -= lower_terms(pair, kernels_[f][cell], j, f);
        sums[cell][j] += weight * pair[j];
      }
    });
    return sums;
  }

  Polynomial pattern_for(Factor f, const Order& order, const std::vector<Polynomial>& sums) const {
    Polynomial pattern{};
    for (Index cell = 0; cell < sums.size(); ++cell) {
      const Index levels = order.size();
      const Polynomial& own = kernels_[f][order[cell / levels] * levels + order[cell % levels]];
      for (WordLength j = 3; j <= degree_; ++j) {
        pattern[j] += sums[cell][j] + lower_terms(sums[cell], own, j, f);
      }
    }
    watch_.step(static_cast<Steps>(sums.size() * 3 * degree_));
    return pattern;
  }

  // Tries every order of a few levels, and else swaps two at a time. Did the order change?
  bool improve(Factor f, Polynomial& least) {
    constexpr LevelCount kFewLevels = 5;  // 60 orders up to reversal; six levels have 360
    const std::vector<Polynomial> sums = divide_out(f);
    Order best = same_order(f);
    least = pattern_for(f, best, sums);
    const auto consider = [&](const Order& order) {
      const Polynomial pattern = pattern_for(f, order, sums);
      if (!is_less(pattern, least)) return;
      least = pattern;
      best = order;
    };
    Order order = best;
    while (order.size() <= kFewLevels && std::next_permutation(order.begin(), order.end())) {
      if (order.front() < order.back()) consider(order);
    }
    for (Index i = 0; i < order.size() * order.size() && order.size() > kFewLevels; ++i) {
      order = best;
      std::swap(order[i / order.size()], order[i % order.size()]);
      if (i / order.size() < i % order.size()) consider(order);
    }
    rename(f, best);
    multiply_in(f);
    return best != same_order(f);
  }

  Polynomial descend(const Allowance& allowance) {
    pairs_.assign(request_.runs * (request_.runs + 1) / 2, Polynomial{kOne});
    for (Factor f = 0; f < request_.factors; ++f) multiply_in(f);
    Polynomial pattern{};
    for (Index turn = 0, idle = 0; idle < free_.size() && (turn == 0 || !allowance.spent());
         ++turn) {
      idle = improve(free_[turn % free_.size()], pattern) ? 0 : idle + 1;
    }
    return pattern;
  }

  const Request& request_;
  Watch& watch_;
  Random random_{1};
  Columns table_;
  WordLength degree_;
  Count tolerance_;
  std::vector<std::vector<Polynomial>> kernels_;  // by factor
  std::vector<WordLength> reach_;                 // by factor: the degree of its kernel
  std::vector<Factor> free_;
  std::vector<Polynomial> pairs_;
};

}  // namespace

void order_levels(const Request& request, const std::vector<bool>& quantitative, Columns& table,
                  Watch& watch) {
  bool matters = false;
  for (Factor f = 0; f < request.factors; ++f) {
    matters = matters || (quantitative[f] && request.levels[f] > 2);
  }
  if (!matters || request.runs > kMostOrderedRuns) return;
  table = Orderer(request, quantitative, std::move(table), watch).run();
}

}  // namespace fracdesign::orthogonal
