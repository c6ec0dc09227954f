// The baseline for two-level fractions in strata: backtracking on the factors' columns, pruned by
// the word lengths so far, with no use of symmetry and no catalogue.
//
// Reads the seconds allowed, the runs, factors and required interactions; for each factor, whether
// it may have each vector; for each interaction, its two factors from 0 and the same flags.
// Writes the seconds taken, whether it ended, whether it found a design, and the least A3 to A7.
#include <array>
#include <chrono>
#include <iostream>
#include <optional>
#include <vector>

namespace {

using Words = std::array<long, 7>;  // entry j: of length j + 1
using Flags = std::vector<int>;

struct Required {
  int first = 0;
  int second = 0;
  Flags allowed;
};

struct Backtracking {
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  double limit = 0;
  std::vector<Flags> allowed;
  std::vector<Required> required;
  std::vector<int> columns;
  std::optional<Words> best;

  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  bool keeps_clear(const std::vector<Words>& effects) const {
    for (const Required& pair : required) {
      if (pair.second >= static_cast<int>(columns.size())) continue;
      const int v = columns[pair.first] ^ columns[pair.second];
      if (pair.allowed[v] == 0 || effects[v][1] + effects[v][2] > 1) return false;
    }
    return true;
  }

  // `effects` counts, for each vector, the effects of each order that have it.
  void extend(const std::vector<Words>& effects, const Words& words) {
    if (!keeps_clear(effects) || seconds() > limit) return;
    if (columns.size() == allowed.size()) {
      best = words;
      return;
    }
    for (int column = 1; column < static_cast<int>(effects.size()); ++column) {
      Words more = words;
      for (std::size_t j = 0; j < more.size(); ++j) more[j] += effects[column][j];
      if (allowed[columns.size()][column] == 0 || more[1] > 0 || (best && more >= *best)) continue;
      std::vector<Words> next = effects;
      for (std::size_t v = 0; v < next.size(); ++v) {
        for (std::size_t j = 1; j < more.size(); ++j) next[v][j] += effects[v ^ column][j - 1];
      }
      columns.push_back(column);
      extend(next, more);
      columns.pop_back();
    }
  }
};

Flags read_flags(int runs) {
  Flags flags(runs);
  for (int& flag : flags) std::cin >> flag;
  return flags;
}

}  // namespace

int main() {
  Backtracking search;
  int runs = 0;
  int factors = 0;
  int pairs = 0;
  std::cin >> search.limit >> runs >> factors >> pairs;
  search.allowed.resize(factors);
  for (Flags& flags : search.allowed) flags = read_flags(runs);
  search.required.resize(pairs);
  for (Required& pair : search.required) {
    std::cin >> pair.first >> pair.second;
    pair.allowed = read_flags(runs);
  }
  std::vector<Words> effects(runs);
  effects[0][0] = 1;
  search.extend(effects, {});
  const double seconds = search.seconds();
  std::cout << seconds << ' ' << (seconds <= search.limit) << ' ' << search.best.has_value();
  for (int j = 2; j < 7; ++j) std::cout << ' ' << search.best.value_or(Words{})[j];
  std::cout << '\n';
}
