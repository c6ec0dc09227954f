#include "core/arrays/array_enumeration.h"

#include <algorithm>
#include <mutex>
#include <set>
#include <tuple>

#include "core/arrays/array_form.h"
#include "core/arrays/patterns.h"
#include "core/support/parallel.h"

namespace fracdesign {
namespace {

// Fills a new column run by run, so that it stays orthogonal to each column of a sorted array.
// Of columns that differ by a symmetry of the levels, or by swapping equal runs, only the
// lexically first is sure to be visited.
class ColumnSearch {
 public:
  // Returns whether to go on.
  using Visit = std::function<bool(const LevelColumn&)>;

  ColumnSearch(const Array& array, LevelCount levels, Isomorphism isomorphism, Watch& watch)
      : levels_(levels),
        geometric_(isomorphism == Isomorphism::kGeometric),
        watch_(watch),
        factors_(array.factors()),
        column_(array.runs()),
        repeats_(array.runs(), 1),
        cells_(array.runs() * factors_) {
    repeats_[0] = 0;
    for (Factor f = 0; f < factors_; ++f) {
      const LevelColumn& own = array.columns[f];
      const Index cells = Index{array.levels[f]} * levels;
      for (Index run = 0; run < own.size(); ++run) {
        cells_[run * factors_ + f] = room_.size() + Index{own[run]} * levels;
        if (run > 0 && own[run] != own[run - 1]) repeats_[run] = 0;
      }
      room_.insert(room_.end(), cells, own.size() % cells == 0 ? own.size() / cells : 0);
    }
  }

  // False if `visit` ended the search.
  bool run(const Visit& visit) { return fill(0, geometric_ ? (levels_ + 1) / 2 : 1, visit); }

 private:
  // How many levels, from the lowest, the next run may have. Relabelling levels gives an isomorphic
  // array, so unordered levels must first appear in ascending order. Ordered ones can only be
  // reversed, so the first that is not the middle level must lie in the lower half.
  LevelCount open_after(Level level, LevelCount open) const {
    if (geometric_) return 2 * level + 1 == levels_ ? open : levels_;
    return std::min(levels_, std::max(open, level + 2));
  }

  bool fill(Index run, LevelCount open, const Visit& visit) {
    if (run == column_.size()) return visit(column_);
    watch_.step(static_cast<Steps>(factors_));
    const Index* const first = &cells_[run * factors_];
    const Index* const last = first + factors_;
    for (Level level = repeats_[run] != 0 ? column_[run - 1] : 0; level < open; ++level) {
      if (std::any_of(first, last, [&](Index cell) { return room_[cell + level] == 0; })) continue;
      column_[run] = static_cast<std::uint8_t>(level);
      std::for_each(first, last, [&](Index cell) { --room_[cell + level]; });
      if (!fill(run + 1, open_after(level, open), visit)) return false;
      std::for_each(first, last, [&](Index cell) { ++room_[cell + level]; });
    }
    return true;
  }

  LevelCount levels_;
  bool geometric_;
  Watch& watch_;
  FactorCount factors_;
  LevelColumn column_;
  std::vector<std::uint8_t> repeats_;  // by run: is it equal to the one before?
  std::vector<Index> cells_;           // by run and factor: where its counts start in room_
  std::vector<RunCount> room_;         // how often each pair of levels may still occur
};

struct Job {
  Isomorphism isomorphism;
  Index most;
  ThreadCount threads;
};

std::vector<Array> extend(const std::vector<Array>& parents, LevelCount levels, const Job& job,
                          Watch& watch) {
  std::set<RunTable> forms;
  std::mutex mutex;
  run_tasks(parents.size(), job.threads, watch, [&](Index i, Watch& own) {
    Array child = parents[i];
    child.levels.push_back(levels);
    child.columns.emplace_back();
    ColumnSearch(parents[i], levels, job.isomorphism, own).run([&](const LevelColumn& column) {
      child.columns.back() = column;
      RunTable form = canonical_array(child, job.isomorphism, own).columns;
      own.examined();
      const std::lock_guard<std::mutex> lock(mutex);
      forms.insert(std::move(form));
      if (forms.size() > job.most) throw TooManyArrays();
      return true;
    });
  });
  std::vector<Array> children;
  while (!forms.empty()) {
    children.push_back({parents[0].levels, std::move(forms.extract(forms.begin()).value())});
    children.back().levels.push_back(levels);
  }
  return children;
}

std::vector<RankedArray> rank(std::vector<Array> arrays, const Job& job, Watch& watch) {
  if (arrays.empty()) return {};
  const std::vector<LevelCount> levels = arrays[0].levels;
  std::vector<std::pair<WordLengthPattern, RankedArray>> keyed(arrays.size());
  std::vector<PatternCounter> counters(job.threads, PatternCounter(levels, Pattern::kBeta));
  run_workers(job.threads, watch, [&](Index worker, Watch& own) {
    for (Index i = worker; i < arrays.size(); i += job.threads) {
      auto& [words, ranked] = keyed[i];
      words = counters[worker].numerators(arrays[i], own);
      for (const BigCount& count : words) {
        ranked.beta.push_back(count.to_double() / counters[worker].denominator(arrays[i].runs()));
      }
      ranked.maximal = ColumnSearch(arrays[i], levels[0], Isomorphism::kCombinatorial, own)
                           .run([](const LevelColumn&) { return false; });
      ranked.array = std::move(arrays[i]);
    }
  });
  std::stable_sort(keyed.begin(), keyed.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<RankedArray> ranked;
  ranked.reserve(keyed.size());
  for (auto& entry : keyed) ranked.push_back(std::move(entry.second));
  return ranked;
}

}  // namespace

std::vector<RankedArray> enumerate_arrays(RunCount runs, const std::vector<LevelCount>& levels,
                                          Isomorphism isomorphism, Index most, ThreadCount threads,
                                          Watch& watch) {
  if (runs % levels[0] != 0) return {};
  LevelColumn first(runs);
  for (Index run = 0; run < runs; ++run)
    first[run] = static_cast<std::uint8_t>(run * levels[0] / runs);
  std::vector<Array> arrays{{{levels[0]}, {first}}};
  const Job job{isomorphism, most, threads};
  for (Factor f = 1; f < levels.size() && !arrays.empty(); ++f) {
    arrays = extend(arrays, levels[f], job, watch);
  }
  return rank(std::move(arrays), job, watch);
}

}  // namespace fracdesign
