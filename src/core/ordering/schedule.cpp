#include "core/ordering/schedule.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <utility>

namespace fracdesign {
namespace {

// The absolute correlation for a sum of products. The factors were rounded to fixed point, so a
// result within kRounding units of zero counts as zero.
Fixed correlation(Fixed sum) {
  constexpr Fixed kRounding = 16;
  const Fixed size = std::abs(sum) / kFixedOne;
  return size <= kRounding ? 0 : size;
}

}  // namespace

Cost OrderProblem::distance(Run a, Run b) const {
  Cost sum = 0;
  for (Factor f = 0; f < table.size(); ++f) sum += table[f][a] != table[f][b] ? costs[f] : 0;
  return sum;
}

// Prim's algorithm, in which any edge within a block comes before any between blocks.
Cost spanning_bound(const OrderProblem& problem, Watch& watch) {
  std::vector<Index> block_of;
  for (Index b = 0; b < problem.block_sizes.size(); ++b) {
    block_of.insert(block_of.end(), problem.block_sizes[b], b);
  }
  using Link = std::tuple<bool, Cost, Run>;
  std::vector<Link> outside;
  for (Run run = 1; run < problem.runs(); ++run) {
    outside.emplace_back(true, std::numeric_limits<Cost>::max(), run);
  }
  Cost total = 0;
  for (Run last = 0; !outside.empty(); outside.pop_back()) {
    watch.step(static_cast<Steps>(outside.size() * problem.table.size()));
    for (Link& link : outside) {
      const Run run = std::get<2>(link);
      link = std::min(link, {block_of[run] != block_of[last], problem.distance(last, run), run});
    }
    std::swap(*std::min_element(outside.begin(), outside.end()), outside.back());
    const auto [crosses, cost, run] = outside.back();
    total += crosses && !problem.between_blocks ? 0 : cost;
    last = run;
  }
  return total;
}

Schedule::Schedule(const OrderProblem& problem)
    : problem_(problem), contrast_count_(problem.contrast_factors.size()) {
  constexpr RunCount kMostTabledRuns = 512;  // their table takes 2 MB
  const auto runs = static_cast<Run>(problem.runs());
  for (Run a = 0; runs <= kMostTabledRuns && a < runs; ++a) {
    for (Run b = 0; b < runs; ++b) distances_.push_back(problem.distance(a, b));
  }
  for (const RunCount size : problem.block_sizes) {
    paid_.push_back(!paid_.empty() && problem.between_blocks ? 1 : 0);
    paid_.insert(paid_.end(), size - 1, 1);
  }
  paid_.push_back(0);
  std::vector<Run> start(runs);
  std::iota(start.begin(), start.end(), 0);
  assign(start);
}

void Schedule::assign(const std::vector<Run>& runs) {
  runs_ = runs;
  cost_ = 0;
  sums_.assign(problem_.polynomials.size() * contrast_count_, 0);
  for (Index position = 0; position < runs.size(); ++position) {
    cost_ += edge_before(position);
    const Fixed* const contrasts = &problem_.contrasts[runs[position] * contrast_count_];
    Fixed* sum = sums_.data();
    for (const auto& polynomial : problem_.polynomials) {
      for (Index c = 0; c < contrast_count_; ++c) *sum++ += contrasts[c] * polynomial[position];
    }
  }
}

Cost Schedule::distance(Run a, Run b) const {
  return distances_.empty() ? problem_.distance(a, b) : distances_[a * runs_.size() + b];
}

Cost Schedule::edge_before(Index position) const {
  return paid_[position] != 0 ? distance(runs_[position - 1], runs_[position]) : 0;
}

// An edge between a and b counts twice, but a swap leaves it as it is.
Cost Schedule::edges_around(Index a, Index b) const {
  return edge_before(a) + edge_before(a + 1) + edge_before(b) + edge_before(b + 1);
}

void Schedule::swap(Index a, Index b) {
  const Fixed* const first = &problem_.contrasts[runs_[a] * contrast_count_];
  const Fixed* const second = &problem_.contrasts[runs_[b] * contrast_count_];
  Fixed* sum = sums_.data();
  for (const auto& polynomial : problem_.polynomials) {
    const Fixed shift = polynomial[b] - polynomial[a];
    for (Index c = 0; c < contrast_count_; ++c) *sum++ += (first[c] - second[c]) * shift;
  }
  cost_ -= edges_around(a, b);
  std::swap(runs_[a], runs_[b]);
  cost_ += edges_around(a, b);
}

Fixed Schedule::trend() const {
  Fixed total = 0;
  for (Index i = 0; i + contrast_count_ < sums_.size(); ++i) total += correlation(sums_[i]);
  return total;
}

FactorCount Schedule::factors_with_next_trend() const {
  const Fixed* const next = &sums_[sums_.size() - contrast_count_];
  FactorCount factors = 0;
  Factor counted = problem_.table.size();
  for (Index c = 0; c < contrast_count_; ++c) {
    if (correlation(next[c]) == 0 || problem_.contrast_factors[c] == counted) continue;
    counted = problem_.contrast_factors[c];
    ++factors;
  }
  return factors;
}

Outcome Schedule::challenge(Score& best) const {
  // If some trend must stay, correlations that sum to 0.02 are not worth any further changes.
  constexpr Fixed kNegligible = kFixedOne / 50;
  if (std::get<0>(best) == 0 && cost_ > std::get<1>(best)) return Outcome::kWorse;
  const Fixed left = trend();
  Score own{left == 0 ? 0 : std::max(left, kNegligible), cost_, 0};
  if (best < own) return Outcome::kWorse;
  std::get<2>(own) = factors_with_next_trend();
  if (best < own) return Outcome::kWorse;
  return std::exchange(best, own) == own ? Outcome::kTied : Outcome::kBetter;
}

}  // namespace fracdesign
