#include "core/custom/layout.h"

#include <numeric>
#include <stdexcept>

namespace fracdesign::custom {
namespace {

// What rounding leaves of the squared length of a contrast that others span.
constexpr Real kSpanned = 1e-8;

// `labels` are below the number of runs.
Partition partition_by(const std::vector<Index>& labels, Run first) {
  Partition partition{{}, std::vector<Index>(labels.size())};
  std::vector<Index> places(labels.size(), labels.size());
  for (Run run = first; run < labels.size(); ++run) {
    Index& place = places[labels[run]];
    if (place == labels.size()) {
      place = partition.parts.size();
      partition.parts.emplace_back();
    }
    partition.parts[place].push_back(run);
    partition.part_of[run] = place;
  }
  return partition;
}

// Runs are in one unit if a chain of groups that hold the factor joins them.
Partition units_of(const Query& query, Factor factor) {
  std::vector<Index> labels(query.runs);
  std::iota(labels.begin(), labels.end(), 0);
  for (const Grouping& grouping : query.groupings) {
    if (std::count(grouping.holds.begin(), grouping.holds.end(), factor) == 0) continue;
    for (const Runs& group : partition_by(grouping.group, 0).parts) {
      if (group.front() < query.first_new() && group.back() >= query.first_new()) {
        throw std::invalid_argument("a group that holds a factor has earlier and new runs");
      }
      for (const Run run : group) {
        std::replace(labels.begin(), labels.end(), Index{labels[run]}, Index{labels[group[0]]});
      }
    }
  }
  return partition_by(labels, query.first_new());
}

Reals indicator(const Runs& group, Index width) {
  Reals effect(width);
  for (const Run run : group) effect[run] = 1;
  return effect;
}

// Adds a vector to an orthonormal basis, unless that spans it.
bool extend(std::vector<Reals>& basis, Reals vector) {
  const Index width = vector.size();
  for (const Reals& own : basis) {
    add_multiple(vector.data(), -dot(vector.data(), own.data(), width), own.data(), width);
  }
  const Real square = dot(vector.data(), vector.data(), width);
  if (square < kSpanned) return false;
  for (Real& cell : vector) cell /= std::sqrt(square);
  basis.push_back(std::move(vector));
  return true;
}

}  // namespace

Layout::Layout(const Query& query, Watch& watch)
    : runs_(query.runs),
      new_runs_(query.runs - query.first_new()),
      weights_(query.groupings.empty() ? 0 : query.runs, query.runs) {
  for (Factor factor = 0; factor < query.factors(); ++factor) {
    watch.step(static_cast<Steps>(runs_ * runs_));
    units_.push_back(units_of(query, factor));
    if (!is_held(factor)) unheld_.push_back(factor);
  }
  if (query.groupings.empty()) return;
  for (Run run = 0; run < runs_; ++run) weights_[run][run] = 1;
  for (const Grouping& grouping : query.groupings) {
    groups_.push_back(partition_by(grouping.group, query.first_new()));
    if (std::isinf(grouping.ratio) || grouping.ratio == 0) continue;
    for (const Runs& group : partition_by(grouping.group, 0).parts) {
      absorb(indicator(group, weights_.width()), grouping.ratio, watch);
    }
  }
  absorb_fixed(query, watch);
}

// W is the inverse of the runs' covariance, to which the effect z adds `ratio` z z'.
void Layout::absorb(const Reals& effect, Real ratio, Watch& watch) {
  const Index width = weights_.width();
  Reals weighted(width);
  for (Run run = 0; run < runs_; ++run) {
    if (effect[run] != 0) add_multiple(weighted.data(), effect[run], weights_[run], width);
  }
  const Real pivot = 1 / ratio + dot(weighted.data(), effect.data(), width);
  for (Run run = 0; run < runs_; ++run) {
    if (weighted[run] == 0) continue;
    add_multiple(weights_[run], -weighted[run] / pivot, weighted.data(), width);
    watch.step(static_cast<Steps>(width));
  }
}

// Only differences between fixed groups are absorbed, so the intercept is that of the average
// group. Nested groupings of unequal sizes disagree about that average; the finest one decides.
void Layout::absorb_fixed(const Query& query, Watch& watch) {
  std::vector<std::vector<Runs>> fixed;
  for (const Grouping& grouping : query.groupings) {
    if (std::isinf(grouping.ratio)) fixed.push_back(partition_by(grouping.group, 0).parts);
  }
  std::stable_sort(fixed.begin(), fixed.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  Reals constant(weights_.width());
  std::fill_n(constant.begin(), runs_, 1);
  std::vector<Reals> basis;
  extend(basis, constant);
  for (const std::vector<Runs>& groups : fixed) {
    for (Index i = 1; i < groups.size(); ++i) {
      Reals difference = indicator(groups[i], weights_.width());
      for (const Run run : groups[0]) difference[run] = -1;
      watch.step(static_cast<Steps>(basis.size() * runs_));
      if (extend(basis, difference)) absorb(difference, HUGE_VAL, watch);
    }
  }
  nuisance_ = basis.size() - 1;
}

bool Layout::nests(Factor inner, Factor outer) const {
  if (!is_held(inner)) return true;
  const std::vector<Index>& around = units_[outer].part_of;
  for (const Runs& unit : units_[inner].parts) {
    for (const Run run : unit) {
      if (around[run] != around[unit[0]]) return false;
    }
  }
  return true;
}

bool Layout::keeps_holds(const Rows& table) const {
  for (Factor factor = 0; factor < units_.size(); ++factor) {
    for (auto run = static_cast<Run>(runs_ - new_runs_); run < runs_; ++run) {
      if (table[run][factor] != table[units_[factor].around(run)[0]][factor]) return false;
    }
  }
  return true;
}

}  // namespace fracdesign::custom
