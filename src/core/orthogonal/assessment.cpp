#include "core/orthogonal/assessment.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "core/orthogonal/census.h"
#include "core/orthogonal/strata_parts.h"

namespace fracdesign::orthogonal {
namespace {

// The whole pattern takes time with the cube of the factors, and its far end seldom breaks a tie.
constexpr FactorCount kMostCompleteFactors = 32;
constexpr WordLength kLengthsPastStrength = 6;

bool has_shape(const Request& request, const Columns& table) {
  if (table.size() != request.columns()) return false;
  for (Index j = 0; j < table.size(); ++j) {
    std::vector<RunCount> counts(request.levels[j] + 1);
    for (const Level level : table[j]) ++counts[std::min(level, request.levels[j])];
    const auto even = [&](RunCount count) { return count * request.levels[j] == request.runs; };
    if (counts.back() > 0 || !std::all_of(counts.begin(), counts.end() - 1, even)) return false;
  }
  return true;
}

bool keeps_held_constant(const Request& request, const Columns& table) {
  for (const Factor f : request.held) {
    Column by_plot(request.blocks());
    for (Run run = 0; run < request.runs; ++run) by_plot[table.back()[run]] = table[f][run];
    for (Run run = 0; run < request.runs; ++run) {
      if (by_plot[table.back()[run]] != table[f][run]) return false;
    }
  }
  return true;
}

// By order, up to 2: the degrees of freedom of the effects of held factors alone.
std::array<Count, 3> held_contrasts(const Request& request) {
  std::array<Count, 3> counts{1, 0, 0};
  for (const Factor f : request.held) {
    counts[2] += counts[1] * (request.levels[f] - 1);
    counts[1] += request.levels[f] - 1;
  }
  return counts;
}

// What one pair of runs adds to A0, A1, ...: a product of 1 + (s - 1)z or 1 - z for each factor.
WordLengthPattern pair_pattern(const Census& census, const std::vector<FactorCount>& agreements,
                               WordLength longest, Index bits) {
  WordLengthPattern pattern(longest + 1, BigCount(bits, 0));
  pattern[0] = BigCount(bits, 1);
  WordLength degree = 0;
  for (Index c = 0; c < census.classes.size(); ++c) {
    const auto& [levels, count] = census.classes[c];
    for (Factor f = 0; f < count; ++f) {
      degree = std::min(degree + 1, longest);
      const Count times = f < agreements[c] ? Count{levels} - 1 : -1;
      for (WordLength j = degree; j > 0; --j) pattern[j].add(pattern[j - 1], times);
    }
  }
  return pattern;
}

bool is_equidistant(const Census& census, const Request& request) {
  if (census.classes.size() > 1) return false;
  std::map<FactorCount, Count> pairs;
  for (const auto& [agreements, count] : census.pairs)
    pairs[agreements[0]] += count * census.weight;
  if (pairs.rbegin()->second == static_cast<Count>(request.runs)) pairs.erase(request.factors);
  return pairs.rbegin()->first - pairs.begin()->first <= 1;
}

std::optional<Assessment> assess_in_strata(const Request& request, Columns table, Watch& watch) {
  const Strata& strata = request.strata;
  std::map<StrataSet, BigCount> lost;  // by set: what its groups confound
  std::optional<Assessment> assessment;
  table.emplace_back();
  const auto passes = [&](const Request& part, StrataSet set) {
    table.back() = groups_of(strata, set, request.runs);
    assessment = assess(part, table, watch);
    if (assessment) lost.emplace(set, assessment->confounded);
    return assessment.has_value();
  };
  for (Index s = 0; s < strata.size(); ++s) {
    if (!passes(in_stratum(request, s), path_of(strata, s))) return std::nullopt;
  }
  BigCount confounded = lost.begin()->second;
  confounded.add(lost.begin()->second, -1);  // 0, of the same width
  for (const auto& [set, times] : joint_projection(strata, fixed_strata(strata))) {
    if (set == 0) continue;
    Request blocked = request.plain();
    blocked.levels.push_back(static_cast<LevelCount>(count_groups(strata, set)));
    if (lost.count(set) == 0 && !passes(blocked, set)) return std::nullopt;
    confounded.add(lost.at(set), times);
  }
  if (assessment) assessment->confounded = confounded;
  return assessment;
}

}  // namespace

Strength Assessment::strength() const {
  const auto word = std::find_if(words.begin(), words.end(),
                                 [](const BigCount& count) { return !count.is_zero(); });
  return static_cast<Strength>(word - words.begin());
}

bool Assessment::operator<(const Assessment& other) const {
  return std::tie(words, confounded) < std::tie(other.words, other.confounded);
}

bool has_no_word(const Term& term, const std::vector<LevelCount>& levels, const Columns& table) {
  Index size = 1;
  for (const Factor f : term) size *= levels[f];
  std::vector<Count> cells(size);
  for (Run run = 0; run < table[0].size(); ++run) {
    Index cell = 0;
    for (const Factor f : term) cell = cell * levels[f] + table[f][run];
    ++cells[cell];
  }
  // Subtracting the first level's counts along every axis leaves the highest interaction.
  Index stride = size;
  for (const Factor f : term) {
    stride /= levels[f];
    for (Index cell = size; cell-- > 0;) {
      cells[cell] -= cells[cell - cell / stride % levels[f] * stride];
    }
  }
  return std::all_of(cells.begin(), cells.end(), [](Count count) { return count == 0; });
}

std::optional<Assessment> assess(const Request& request, const Columns& table, Watch& watch) {
  if (request.has_strata()) return assess_in_strata(request, table, watch);
  if (!has_shape(request, table) || !keeps_held_constant(request, table)) return std::nullopt;
  for (const Term& term : forbidden_terms(request)) {
    watch.step(static_cast<Steps>(4 * request.runs));
    if (!has_no_word(term, request.levels, table)) return std::nullopt;
  }
  const WordLength longest =
      request.factors <= kMostCompleteFactors
          ? request.factors
          : std::min(request.factors, request.strength + kLengthsPastStrength);
  const Index bits = 64 + std::min(4 * request.factors, 16 * longest);
  const Census census = take_census(request, table, watch);
  const BigCount zero(bits, 0);
  WordLengthPattern words(longest + 1, zero);
  WordLengthPattern with_blocks(3, zero);
  for (const auto& [agreements, count] : census.pairs) {
    watch.step(static_cast<Steps>(request.factors * longest * bits / 16));
    const WordLengthPattern own = pair_pattern(census, agreements, longest, bits);
    for (WordLength j = 1; j <= longest; ++j) words[j].add(own[j], count);
    for (WordLength j = 1; j <= std::min<WordLength>(2, longest) && request.blocked(); ++j) {
      BigCount all = zero;
      all.add(own[j], count);
      with_blocks[j].add(all, agreements.back() == 1 ? Count{request.blocks()} - 1 : -1);
    }
  }
  Assessment assessment{WordLengthPattern(longest, zero), zero, is_equidistant(census, request)};
  for (WordLength j = 0; j < longest; ++j) assessment.words[j].add(words[j + 1], census.weight);
  const BigCount all_pairs(bits, static_cast<Count>(request.runs * request.runs));
  const auto lost_to_blocks = [&](WordLength order) {
    BigCount lost = zero;
    lost.add(with_blocks[order], census.weight);
    lost.add(all_pairs, -held_contrasts(request).at(order));
    return lost;
  };
  assessment.confounded = lost_to_blocks(2);
  if (assessment.strength() < std::min(request.strength, longest) || !lost_to_blocks(1).is_zero() ||
      !(request.confound_2fis || assessment.confounded.is_zero())) {
    return std::nullopt;
  }
  return assessment;
}

}  // namespace fracdesign::orthogonal
