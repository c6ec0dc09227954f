#include "core/orthogonal/squares.h"

#include <array>
#include <utility>

#include "core/support/bits.h"

namespace fracdesign::orthogonal {
namespace {

constexpr Index kWidth = 4;
constexpr LevelCount kFixedLevels = 3;
using BaseRun = std::array<Level, kWidth>;  // levels from the modulus on are the fixed ones

// The differences that are taken, between neighbouring columns and between opposite ones.
using Differences = std::array<Bits, 2>;

// Each base run stands for its rotations, so every two columns at one distance have the same
// differences. False if one of them would occur twice.
bool take_differences(const BaseRun& run, LevelCount modulus, Differences& taken) {
  for (Index distance = 1; distance <= taken.size(); ++distance) {
    for (Index j = 0; j < kWidth; ++j) {
      const Level other = run[(j + distance) % kWidth];
      if (run[j] >= modulus || other >= modulus) continue;
      const Bits difference = bit((other + modulus - run[j]) % modulus);
      if ((taken[distance - 1] & difference) != 0) return false;
      taken[distance - 1] |= difference;
    }
  }
  return true;
}

// Adds base runs until every difference is taken. The first ones each end in a fixed level.
bool complete(std::vector<BaseRun>& runs, LevelCount modulus, const Differences& taken,
              Watch& watch) {
  if (count_bits(taken[0]) == modulus) return true;
  const auto depth = static_cast<Level>(runs.size());
  const bool has_fixed = depth < kFixedLevels;
  for (Level code = 0; code < modulus * modulus * (has_fixed ? 1 : modulus); ++code) {
    watch.step(8);
    const BaseRun run{0, code % modulus, code / modulus % modulus,
                      has_fixed ? modulus + depth : code / modulus / modulus};
    Differences more = taken;
    if (!take_differences(run, modulus, more)) continue;
    runs.push_back(run);
    if (complete(runs, modulus, more, watch)) return true;
    runs.pop_back();
  }
  return false;
}

Columns graeco_latin_square(LevelCount order, Watch& watch) {
  const LevelCount modulus = order - kFixedLevels;
  std::vector<BaseRun> runs;
  // The difference 0 comes from the runs that have one level throughout.
  complete(runs, modulus, {1, 1}, watch);
  Columns table(kWidth);
  for (Index j = 0; j < kWidth; ++j) {
    for (Level shift = 0; shift < modulus; ++shift) {
      table[j].push_back(shift);
      for (Index i = 0; i < runs.size() * kWidth; ++i) {
        const Level level = runs[i / kWidth][(i + j) % kWidth];
        table[j].push_back(level < modulus ? (level + shift) % modulus : level);
      }
    }
    // The fixed levels meet each other in a Graeco-Latin square of order 3.
    for (Level cell = 0; cell < kFixedLevels * kFixedLevels; ++cell) {
      const Level row = cell / kFixedLevels;
      const Level own = j == kFixedLevels ? row : cell + static_cast<Level>(j) * row;
      table[j].push_back(modulus + own % kFixedLevels);
    }
  }
  return table;
}

}  // namespace

Columns cut_from_square(const Request& request, Watch& watch) {
  const LevelCount order = request.blocks();
  if ((order != 10 && order != 14) || request.runs != RunCount{order} * order) return {};
  Columns square = graeco_latin_square(order, watch);
  std::vector<LevelCount> left(kWidth, order);  // by column of the square: the levels not yet used
  Columns table;
  for (const LevelCount levels : request.levels) {
    Index j = 0;
    while (j < kWidth && left[j] % levels != 0) ++j;
    if (j == kWidth) return {};
    left[j] /= levels;
    Column& column = table.emplace_back();
    for (Level& rest : square[j]) column.push_back(std::exchange(rest, rest / levels) % levels);
  }
  return table;
}

}  // namespace fracdesign::orthogonal
