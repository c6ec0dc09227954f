#include "core/blocking/given_words.h"

#include <numeric>

#include "core/algebra/basis.h"
#include "core/fraction/clear_effects.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

// The violations of the request, then minus the clear interactions; less is better.
std::pair<Count, Count> score(const Request& request, const BlockedFraction& design) {
  const Basis blocks(request.space, design.block_words);
  auto faults = static_cast<Count>(design.block_words.size() - blocks.rank());
  for (const Vector column : design.fraction.columns) faults += blocks.spans(column) ? 1 : 0;
  const Graph clear = clear_effects(design.fraction, blocks.vectors()).interactions;
  for (const auto& [a, b] : request.required.edges())
    faults += request.must_be_clear && !clear.joined(a, b) ? 1 : 0;
  if (faults == 0 && shortfall(request, design) != nullptr) ++faults;
  return {faults, -clear.edge_count()};
}

// The given words come last, after the `design`'s own.
BlockedFraction blocked_by(BlockedFraction design, const std::vector<Word>& words) {
  const Fraction& fraction = design.fraction;
  for (const Word& word : words) {
    Vector& sum = design.block_words.emplace_back();
    for (const Factor f : word) sum = fraction.space.add(sum, fraction.columns[f]);
  }
  return design;
}

// Two factors swap their columns, or a word of the search's own choice changes.
void shake(BlockedFraction& design, Random& random) {
  Vectors& columns = design.fraction.columns;
  Vectors& words = design.block_words;
  if (!words.empty() && random.below(2) == 0) {
    const auto word = static_cast<Vector>(random.below(design.fraction.space.size()));
    words[random.below(words.size())] = word;
    return;
  }
  const Factor first = random.below(columns.size());
  std::swap(columns[first], columns[random.below(columns.size())]);
}

}  // namespace

std::optional<Solution> suit_given_words(const Request& request, const Fraction& fraction,
                                         const std::vector<Word>& words, Count enough,
                                         Watch& watch) {
  // Twenty descents from random assignments, for each fraction that the caller tries.
  constexpr Index kMoves = 4000;
  constexpr Index kMovesBetweenRestarts = 200;
  Random random(0);
  BlockedFraction current{fraction, Vectors(request.block_words() - words.size())};
  auto current_score = score(request, blocked_by(current, words));
  std::optional<Solution> best;
  for (Index move = 1; move <= kMoves; ++move) {
    if (current_score.first == 0 && (!best || -current_score.second > best->clear)) {
      best =
          Solution{blocked_by(current, words), Vertices(fraction.factors()), -current_score.second};
      std::iota(best->places.begin(), best->places.end(), 0);
      if (best->clear >= enough) break;
    }
    watch.step(static_cast<Steps>(fraction.factors() * fraction.space.size()));
    BlockedFraction next = current;
    const bool restart = move % kMovesBetweenRestarts == 0;
    if (restart) random.shuffle(next.fraction.columns.begin(), next.fraction.columns.end());
    shake(next, random);
    const auto next_score = score(request, blocked_by(next, words));
    if (restart || next_score <= current_score)
      std::tie(current, current_score) = std::pair(next, next_score);
  }
  return best;
}

}  // namespace fracdesign
