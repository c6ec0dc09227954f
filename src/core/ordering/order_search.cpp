#include "core/ordering/order_search.h"

#include <algorithm>
#include <limits>

#include "core/support/random.h"

namespace fracdesign {
namespace {

class OrderSearch {
 public:
  OrderSearch(const OrderProblem& problem, Seed seed, Watch& watch)
      : problem_(problem), watch_(watch), random_(seed), schedule_(problem) {
    schedule_.challenge(best_score_);
    found_ = {schedule_.runs(), false, false};
    for (const RunCount size : problem.block_sizes) {
      blocks_.insert(blocks_.end(), size, {blocks_.size(), size});
    }
  }

  const FoundOrder& found() const { return found_; }

  // Blocks of different sizes keep their places, so then not all orders can be reached.
  double order_count() const {
    const std::vector<RunCount>& sizes = problem_.block_sizes;
    if (std::count(sizes.begin(), sizes.end(), sizes[0]) != static_cast<Count>(sizes.size())) {
      return std::numeric_limits<double>::infinity();
    }
    double count = 1;
    for (Index position = 0; position < blocks_.size(); ++position) {
      const Block& block = blocks_[position];
      count *= static_cast<double>(block.first + block.size - position);
    }
    for (Index blocks = sizes.size(); blocks > 1; --blocks) count *= static_cast<double>(blocks);
    return count;
  }

  void try_all() {
    permute_blocks(0);
    found_.exhaustive = true;
  }

  // Rounds differ in how much a trend weighs, and in whether they start hot or from the best.
  void anneal() {
    // Three times each of four cost scales with two starting temperatures.
    constexpr Index kRounds = 24;
    // A round's steps grow with the pairs of runs that it can swap, between two limits.
    constexpr Steps kStepsPerPair = 20000;
    constexpr Steps kLeastSteps = 8000000;
    constexpr Steps kMostSteps = 40000000;
    // A hot start discards the order so far, so larger designs always start cool.
    constexpr Steps kMostRunsForHotStart = 256;
    const auto runs = static_cast<Steps>(problem_.runs());
    const Steps steps = std::clamp<Steps>(runs * runs * kStepsPerPair, kLeastSteps, kMostSteps);
    const Cost step_cost = std::max<Cost>(schedule_.cost() / runs, 1);
    // Swapping two neighbours changes a correlation by about 4 / runs^2, so that is the unit of
    // trend.
    const Fixed step_trend = std::max<Fixed>(4 * kFixedOne / runs / runs, 1);
    for (Index round = 0; round < kRounds; ++round) {
      schedule_.assign(found_.runs);
      const Scale scale{step_cost << (round / 2 % 4), step_trend * (round < kRounds / 2 ? 2 : 8)};
      cool(scale, round % 2 == 0 && runs <= kMostRunsForHotStart ? 2 * kUnit : kUnit / 4, steps);
    }
  }

 private:
  struct Block {
    Index first;
    RunCount size;
  };
  // The cost, and the trend, that count as one unit of energy.
  struct Scale {
    Cost cost;
    Fixed trend;
  };
  static constexpr Count kUnit = 256;  // energies are integers, in 256ths of a unit

  // Of equally good orders that beat the start, each is equally likely to be kept.
  void consider() {
    const Outcome outcome = schedule_.challenge(best_score_);
    if (outcome == Outcome::kWorse || (outcome == Outcome::kTied && !found_.improved)) return;
    ties_ = outcome == Outcome::kBetter ? 1 : ties_ + 1;
    if (random_.below(ties_) == 0) found_ = {schedule_.runs(), true, false};
  }

  void swap(Index a, Index b) {
    watch_.step(schedule_.steps_per_swap());
    if (a != b) schedule_.swap(a, b);
  }

  void swap_blocks(Index a, Index b) {
    for (Index i = 0; i < blocks_[a].size; ++i) swap(a + i, b + i);
  }

  void permute_blocks(Index first) {
    if (first == blocks_.size()) return permute_runs(0);
    for (Index other = first; other < blocks_.size(); other += blocks_[first].size) {
      swap_blocks(first, other);
      permute_blocks(first + blocks_[first].size);
      swap_blocks(first, other);
    }
  }

  void permute_runs(Index position) {
    if (position + 1 == blocks_.size()) {
      watch_.examined();
      return consider();
    }
    const Block& block = blocks_[position];
    for (Index other = position; other < block.first + block.size; ++other) {
      swap(position, other);
      permute_runs(position + 1);
      swap(position, other);
    }
  }

  // Lists the swaps of one move. Of 16 equally likely kinds, 0 swaps two blocks if it can, up to 7
  // swap two runs, 8 to 11 reverse a stretch of runs, and the rest rotate one, forwards or
  // backwards.
  void propose() {
    constexpr Index kLongestStretch = 16;
    swaps_.clear();
    const Index a = random_.below(blocks_.size());
    const Block& block = blocks_[a];
    const Index kind = random_.below(16);
    const Block& other = blocks_[random_.below(blocks_.size())];
    if (kind == 0 && other.size == block.size && other.first != block.first) {
      for (Index i = 0; i < block.size; ++i) swaps_.emplace_back(block.first + i, other.first + i);
    } else if (kind < 8) {
      swaps_.emplace_back(a, block.first + random_.below(block.size));
    } else {
      const Index b = a + random_.below(std::min(block.first + block.size - a, kLongestStretch));
      for (Index i = 0; a + i < b && (kind >= 12 || a + i < b - i); ++i) {
        const Index from = kind >= 14 ? b - i - 1 : a + i;
        swaps_.emplace_back(from, kind >= 12 ? from + 1 : b - i);
      }
    }
  }

  Count energy(Scale scale) const {
    const Cost cost = schedule_.cost();
    return cost / scale.cost * kUnit + cost % scale.cost * kUnit / scale.cost +
           schedule_.trend() * kUnit / scale.trend;
  }

  void cool(Scale scale, Count temperature, Steps steps) {
    const Steps start = watch_.steps();
    Count current = energy(scale);
    for (Steps used = 0; used < steps; used = watch_.steps() - start) {
      watch_.examined();
      watch_.step(schedule_.steps_per_swap());
      propose();
      for (const auto& [a, b] : swaps_) swap(a, b);
      const Count next = energy(scale);
      if (next - current <=
          random_.exponential(temperature * (steps - used) / steps + kUnit / 16)) {
        current = next;
        consider();
      } else {
        std::for_each(swaps_.rbegin(), swaps_.rend(),
                      [&](auto pair) { swap(pair.first, pair.second); });
      }
    }
  }

  const OrderProblem& problem_;
  Watch& watch_;
  Random random_;
  Schedule schedule_;
  std::vector<Block> blocks_;  // by position
  std::vector<std::pair<Index, Index>> swaps_;
  Schedule::Score best_score_{std::numeric_limits<Fixed>::max(), 0, 0};
  FoundOrder found_{};
  Index ties_ = 0;
};

}  // namespace

FoundOrder search_orders(const OrderProblem& problem, bool anneal, Seed seed, Watch& watch) {
  // These cover the 10! orders of ten runs, and the 9! orders of nine.
  constexpr double kMostOrdersInsteadOfAnnealing = 1.1e7;
  constexpr double kMostOrdersOtherwise = 4e5;
  OrderSearch search(problem, seed, watch);
  try {
    if (search.order_count() <= (anneal ? kMostOrdersInsteadOfAnnealing : kMostOrdersOtherwise)) {
      search.try_all();
    } else if (anneal) {
      search.anneal();
    }
  } catch (const OutOfTime&) {
    return search.found();
  }
  return search.found();
}

}  // namespace fracdesign
