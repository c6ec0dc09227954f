#include "core/blocking/row_exchange.h"

#include <algorithm>
#include <limits>

#include "core/algebra/basis.h"
#include "core/algebra/walsh.h"
#include "core/fraction/word_lengths.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

void add_random_word(const Space& space, Vectors& words, Random& random) {
  Basis basis(space, words);
  while (!basis.add(static_cast<Vector>(random.below(space.size())))) continue;
  words = basis.vectors();
}

// A random one of the least entries from 1 on.
Vector least_entry(const std::vector<Count>& sums, Random& random) {
  const Count least = *std::min_element(sums.begin() + 1, sums.end());
  Index skipped = random.below(static_cast<Index>(std::count(sums.begin() + 1, sums.end(), least)));
  Vector entry = 1;
  while (sums[entry] != least || skipped-- > 0) ++entry;
  return entry;
}

}  // namespace

void exchange_rows(const Space& space, Dimension words, const Losses& losses, Loss limit,
                   const BlockingVisitor& visit, Watch& watch, const Allowance& allowance) {
  // After twice as many moves without a gain as a block has runs, or this many, the search drops
  // one block word; one time in four it drops them all.
  constexpr Vector kMostPatience = 400;
  constexpr Steps kOverheadSteps = 400;  // of a move, beside its transform
  const Space wider(space.levels(), words + 1);
  const auto patience = static_cast<Index>(
      std::min<Vector>(2 * space.unit(space.dimension() - words), kMostPatience));
  Random random(0);
  Vectors current;
  Count current_loss = std::numeric_limits<Count>::max();
  std::vector<Count> values(wider.size());
  for (Index idle = 0; Loss{} < limit && !allowance.spent(); ++idle) {
    if (idle > patience) current.pop_back();
    if (idle > patience && !current.empty() && random.below(4) == 0) current.clear();
    while (current.size() <= words) add_random_word(space, current, random);
    watch.step(Steps{wider.size()} * static_cast<Steps>(words + 4) + kOverheadSteps);
    const Vectors vectors = space.span(current);
    for (Index i = 0; i < values.size(); ++i) values[i] = losses[vectors[i]].clear;
    const std::vector<Count> sums = hyperplane_sums(wider, values);
    const Vector row = least_entry(sums, random);
    Vectors kept = orthogonal_complement(wider, {row});
    for (Vector& word : kept) word = vectors[word];
    random.shuffle(kept.begin(), kept.end());
    current = kept;
    const Loss loss{sums[row] / (space.levels() - 1)};
    if (loss.clear < current_loss || idle > patience) idle = 0;
    current_loss = loss.clear;
    if (loss < limit) limit = visit(current, loss);
  }
}

bool distances_allow_blocks(const Fraction& fraction, Dimension block_dimension) {
  const Space& space = fraction.space;
  const WeightDistribution runs_at = weight_distribution(fraction);
  Count others = space.unit(block_dimension) - 1;
  Count reach = 0;
  for (FactorCount distance = fraction.factors(); distance > 0; --distance) {
    const Count taken = std::min<Count>(others, runs_at[distance]);
    reach += taken * static_cast<Count>(distance);
    others -= taken;
  }
  return reach >= static_cast<Count>(fraction.factors()) * (space.levels() - 1) *
                      space.unit(block_dimension - 1);
}

}  // namespace fracdesign
