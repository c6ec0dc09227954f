#include "core/orthogonal/exhaustion.h"

#include <algorithm>
#include <numeric>

#include "core/arrays/array_enumeration.h"
#include "core/orthogonal/assessment.h"

namespace fracdesign::orthogonal {
namespace {

// Gives the request's columns those of one array, by backtracking. The blocks and the factors in
// required interactions come first; the others are interchangeable, so they take what is left.
class Placement {
 public:
  Placement(const Request& request, Watch& watch)
      : request_(request), watch_(watch), table_(request.columns()) {
    const auto enlist = [&](Index j) {
      if (std::find(order_.begin(), order_.end(), j) == order_.end()) order_.push_back(j);
    };
    if (request.blocked()) enlist(request.factors);
    for (const auto& [a, b] : request.required) {
      enlist(a);
      enlist(b);
    }
    special_ = order_.size();
    for (Factor f = 0; f < request.factors; ++f) enlist(f);
    due_.resize(order_.size());
    for (const Term& term : forbidden_terms(request)) {
      const auto last =
          std::find_first_of(order_.rbegin(), order_.rend(), term.begin(), term.end());
      due_[static_cast<Index>(order_.rend() - last) - 1].push_back(term);
    }
  }

  Columns within(const Array& array) {
    taken_.assign(array.factors(), false);
    return place(array, 0) ? table_ : Columns();
  }

 private:
  bool place(const Array& array, Index depth) {
    if (depth == order_.size()) return assess(request_, table_, watch_).has_value();
    const Index j = order_[depth];
    for (Factor f = 0; f < array.factors(); ++f) {
      if (taken_[f] || array.levels[f] != request_.levels[j]) continue;
      table_[j].assign(array.columns[f].begin(), array.columns[f].end());
      watch_.step(static_cast<Steps>(200 * due_[depth].size() + 20));
      taken_[f] = true;
      const auto holds = [&](const Term& term) {
        return has_no_word(term, request_.levels, table_);
      };
      if (std::all_of(due_[depth].begin(), due_[depth].end(), holds) && place(array, depth + 1)) {
        return true;
      }
      taken_[f] = false;
      if (depth >= special_) break;
    }
    return false;
  }

  const Request& request_;
  Watch& watch_;
  Columns table_;
  std::vector<Index> order_;
  Index special_ = 0;
  std::vector<std::vector<Term>> due_;  // by depth: the terms whose last column is placed there
  std::vector<bool> taken_;
};

}  // namespace

bool can_exhaust(const Request& request) {
  return request.runs <= kMostExhaustedRuns && request.columns() > 1 && !request.is_split();
}

Columns exhaust(const Request& request, ThreadCount threads, Watch& watch) {
  std::vector<LevelCount> levels = request.levels;
  std::sort(levels.begin(), levels.end(), std::greater<>());
  Placement placement(request, watch);
  for (const RankedArray& ranked :
       enumerate_arrays(request.runs, levels, Isomorphism::kCombinatorial,
                        std::numeric_limits<Index>::max(), threads, watch)) {
    Columns table = placement.within(ranked.array);
    if (!table.empty()) return table;
  }
  return {};
}

}  // namespace fracdesign::orthogonal
