#include "core/orthogonal/census.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/orthogonal/group.h"
#include "core/support/bits.h"
#include "core/support/random.h"

namespace fracdesign::orthogonal {
namespace {

// Finds the orbits of the runs under the translations that map the table onto itself.
class Orbits {
 public:
  Orbits(const Request& request, const Columns& table, Watch& watch)
      : table_(table), watch_(watch), shift_(table.size()), root_(request.runs) {
    for (const LevelCount levels : request.levels) groups_.emplace_back(levels).tabulate();
    const std::vector<Hash> keys = shifted_keys();
    for (Run run = 0; run < keys.size(); ++run) by_key_.emplace_back(keys[run], run);
    std::sort(by_key_.begin(), by_key_.end());
    std::iota(root_.begin(), root_.end(), 0);
    for (Index i = 1; i < by_key_.size(); ++i) {
      if (by_key_[i].first == by_key_[i - 1].first) join(by_key_[i].second, by_key_[i - 1].second);
    }
    for (Run run = 1; run < keys.size(); ++run) {
      if (root(run) != 0) try_shift_to(run);
    }
  }

  // The first run of each orbit, and its number of runs.
  std::map<Run, Count> sizes() {
    std::map<Run, Count> sizes;
    for (Run run = 0; run < root_.size(); ++run) ++sizes[root(run)];
    return sizes;
  }

 private:
  Hash folded(Hash key, Index j, Run run) const {
    return mix(key + groups_[j].add(table_[j][run], shift_[j]) + 1);
  }

  std::vector<Hash> shifted_keys() {
    std::vector<Hash> keys(root_.size());
    for (Index j = 0; j < table_.size(); ++j) {
      watch_.step(static_cast<Steps>(4 * keys.size()));
      for (Run run = 0; run < keys.size(); ++run) keys[run] = folded(keys[run], j, run);
    }
    return keys;
  }

  bool stays_in_table(Run run) {
    watch_.step(static_cast<Steps>(8 * table_.size()));
    Hash key = 0;
    for (Index j = 0; j < table_.size(); ++j) key = folded(key, j, run);
    const auto place = std::lower_bound(by_key_.begin(), by_key_.end(), std::pair{key, Run{0}});
    return place != by_key_.end() && place->first == key;
  }

  void try_shift_to(Run target) {
    // Most shifts are no symmetry, and so many random runs nearly always show it without a sort.
    constexpr Index kProbes = 16;
    for (Index j = 0; j < table_.size(); ++j) {
      shift_[j] = groups_[j].add(table_[j][target], groups_[j].negative(table_[j][0]));
    }
    for (Index i = 0; i < kProbes; ++i) {
      if (!stays_in_table(static_cast<Run>(random_.below(root_.size())))) return;
    }
    const std::vector<Hash> keys = shifted_keys();
    std::vector<std::pair<Hash, Run>> moved;
    for (Run run = 0; run < keys.size(); ++run) moved.emplace_back(keys[run], run);
    std::sort(moved.begin(), moved.end());
    const auto same = [](const auto& a, const auto& b) { return a.first == b.first; };
    if (!std::equal(moved.begin(), moved.end(), by_key_.begin(), same)) return;
    for (Index i = 0; i < moved.size(); ++i) join(moved[i].second, by_key_[i].second);
  }

  Run root(Run run) {
    while (root_[run] != run) run = root_[run] = root_[root_[run]];
    return run;
  }

  void join(Run a, Run b) {
    const Run first = root(a);
    const Run second = root(b);
    root_[std::max(first, second)] = std::min(first, second);
  }

  const Columns& table_;
  Watch& watch_;
  Random random_{1};
  std::vector<Group> groups_;
  std::vector<Element> shift_;  // by column
  std::vector<std::pair<Hash, Run>> by_key_;
  std::vector<Run> root_;
};

// A bit for each level of each factor, so that agreements are counted a word at a time.
struct PackedRuns {
  std::vector<Index> class_of_word;
  std::vector<Bits> words;  // by run, then by word
};

PackedRuns pack(const Request& request, const Columns& table, const Census& census) {
  PackedRuns packed;
  std::vector<Index> first_bit(request.factors);
  for (Index c = 0; c < census.classes.size(); ++c) {
    Index next = packed.class_of_word.size() * kBitsPerWord;
    for (Factor f = 0; f < request.factors; ++f) {
      if (request.levels[f] != census.classes[c].first) continue;
      first_bit[f] = std::exchange(next, next + request.levels[f]);
    }
    packed.class_of_word.resize((next + kBitsPerWord - 1) / kBitsPerWord, c);
  }
  const Index width = packed.class_of_word.size();
  packed.words.resize(request.runs * width);
  for (Factor f = 0; f < request.factors; ++f) {
    for (Run run = 0; run < request.runs; ++run) {
      const Index place = first_bit[f] + table[f][run];
      packed.words[run * width + place / kBitsPerWord] |= bit(place);
    }
  }
  return packed;
}

std::vector<FactorCount> agreements_in(Hash key, const Census& census) {
  std::vector<FactorCount> agreements;
  for (const auto& [levels, count] : census.classes) {
    agreements.push_back(key % (count + 1));
    key /= count + 1;
  }
  agreements.push_back(key);
  return agreements;
}

}  // namespace

Census take_census(const Request& request, const Columns& table, Watch& watch) {
  Census census;
  std::map<LevelCount, FactorCount> counts;
  for (Factor f = 0; f < request.factors; ++f) ++counts[request.levels[f]];
  census.classes.assign(counts.begin(), counts.end());
  std::vector<Hash> strides{1};
  for (const auto& [levels, count] : counts) strides.push_back(strides.back() * (count + 1));

  const std::map<Run, Count> orbits = Orbits(request, table, watch).sizes();
  census.weight = 0;
  for (const auto& [run, size] : orbits) census.weight = std::gcd(census.weight, size);
  const PackedRuns packed = pack(request, table, census);
  const Index width = packed.class_of_word.size();
  std::unordered_map<Hash, Count> pairs;
  for (const auto& [a, size] : orbits) {
    watch.step(static_cast<Steps>(request.runs * (3 * width + 6)));
    const Count times = size / census.weight;
    for (Run b = 0; b < request.runs; ++b) {
      Hash key = request.blocked() && table.back()[a] == table.back()[b] ? strides.back() : 0;
      for (Index w = 0; w < width; ++w) {
        key += strides[packed.class_of_word[w]] *
               count_bits(packed.words[a * width + w] & packed.words[b * width + w]);
      }
      pairs[key] += times;
    }
  }
  for (const auto& [key, count] : pairs) census.pairs[agreements_in(key, census)] = count;
  return census;
}

}  // namespace fracdesign::orthogonal
