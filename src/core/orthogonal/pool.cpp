#include "core/orthogonal/pool.h"

#include <algorithm>
#include <numeric>

namespace fracdesign::orthogonal {
namespace {

// The places of `values`, ascending by value and at random among equal ones.
std::vector<Run> sorted_places(const Column& values, Random& random) {
  std::vector<Run> places(values.size());
  std::iota(places.begin(), places.end(), 0);
  random.shuffle(places.begin(), places.end());
  std::stable_sort(places.begin(), places.end(),
                   [&](Run a, Run b) { return values[a] < values[b]; });
  return places;
}

}  // namespace

void Pool::add(LevelCount count, Column column) {
  levels.push_back(count);
  columns.push_back(std::move(column));
}

void Pool::replace(const Column& key, Pool inner, const Column& anchor, Random& random) {
  if (inner.columns.empty()) return;
  std::vector<Run> run_of = sorted_places(Column(inner.columns[0].size()), random);
  if (!anchor.empty()) {
    const LevelCount count = *std::max_element(anchor.begin(), anchor.end()) + 1;
    const Index pinned = matching_columns(inner.levels, {count}).at(0);
    inner.levels[pinned] = kPinned;
    const std::vector<Run> runs = sorted_places(inner.columns[pinned], random);
    const std::vector<Run> own = sorted_places(anchor, random);
    for (Index i = 0; i < runs.size(); ++i) run_of[own[i]] = runs[i];
  }
  const Index first = columns.size() + 1;
  joints.push_back({first - 1, first + inner.columns.size()});
  for (const Joint& joint : inner.joints) joints.push_back({first + joint.key, first + joint.end});
  add(kHidden, key);
  for (Index j = 0; j < inner.columns.size(); ++j) {
    Column column = key;
    for (Level& level : column) level = inner.columns[j][run_of[level]];
    add(inner.levels[j], std::move(column));
  }
}

bool Pool::can_turn(const Joint& joint, Level a, Level b) const {
  const Column& key = columns[joint.key];
  const auto run_at = [&](Level level) {
    return std::find(key.begin(), key.end(), level) - key.begin();
  };
  for (Index j = joint.key + 1; j < joint.end; ++j) {
    if (levels[j] == kPinned && columns[j][run_at(a)] != columns[j][run_at(b)]) return false;
  }
  return true;
}

void Pool::turn(const Joint& joint, Level a, Level b) {
  const Column& key = columns[joint.key];
  std::vector<Run> runs_a;
  std::vector<Run> runs_b;
  for (Run run = 0; run < key.size(); ++run) {
    if (key[run] == a) runs_a.push_back(run);
    if (key[run] == b) runs_b.push_back(run);
  }
  for (Index j = joint.key + 1; j < joint.end; ++j) {
    for (Index i = 0; i < runs_a.size(); ++i) {
      std::swap(columns[j][runs_a[i]], columns[j][runs_b[i]]);
    }
  }
}

std::vector<Index> Pool::first_places(std::vector<LevelCount> wanted) const {
  for (auto own = reserved.rbegin(); own != reserved.rend(); ++own) {
    wanted.erase(wanted.begin() + static_cast<std::ptrdiff_t>(own->first));
  }
  std::vector<Index> places = matching_columns(levels, wanted);
  if (places.size() < wanted.size()) return {};
  for (const auto& [column, place] : reserved) {
    places.insert(places.begin() + static_cast<std::ptrdiff_t>(column), place);
  }
  return places;
}

Columns Pool::first_columns(const std::vector<LevelCount>& wanted) const {
  Columns chosen;
  for (const Index j : first_places(wanted)) chosen.push_back(columns[j]);
  return chosen;
}

}  // namespace fracdesign::orthogonal
