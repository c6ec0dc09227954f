#include "core/orthogonal/symmetry.h"

#include <algorithm>
#include <numeric>

#include "core/orthogonal/group.h"
#include "core/orthogonal/obstacles.h"

namespace fracdesign::orthogonal {
namespace {

std::vector<bool> entries_at(const std::vector<bool>& all, const Term& columns) {
  std::vector<bool> entries;
  for (const Index j : columns) entries.push_back(all[j]);
  return entries;
}

// The columns that stay are an array with a run for each orbit.
bool may_stay(const Request& request, LevelCount order, std::vector<bool> moves) {
  moves.flip();
  Request staying = request.among(moves);
  staying.runs = request.runs / order;
  staying.required.clear();
  staying.confound_2fis = true;
  return staying.levels.empty() || find_obstacle(staying, {}) == Obstacle::kNone;
}

// A contrast that a translation multiplies by a root of unity is fixed by its values at the first
// runs of the orbits. So no more of them can be orthogonal than there are orbits. Two moving
// columns are a difference scheme, whose rows are a multiple of the order, and three of even order
// need a multiple of 4.
bool may_move(const Request& request, LevelCount order, const std::vector<bool>& moves) {
  const RunCount orbits = request.runs / order;
  RunCount contrasts = 0;
  Index moving = 0;
  for (Index j = 0; j < request.columns(); ++j) {
    if (!moves[j] || request.holds(j)) continue;
    contrasts += request.levels[j] / order;
    ++moving;
  }
  const bool paired = moving < 2 || orbits % order == 0;
  const bool odd = order % 2 == 0 && moving > 2 && orbits % 4 != 0;
  return contrasts <= orbits && paired && !odd;
}

bool may_fit(const Request& request, LevelCount order, const std::vector<bool>& moves) {
  if (!may_move(request, order, moves) || !may_stay(request, order, moves)) return false;
  if (!request.is_split() || !moves.back()) return true;
  return may_fit(request.held_part(), order, entries_at(moves, request.held));
}

}  // namespace

Translations::Translations(LevelCount order, std::vector<bool> moves)
    : order_(order), moves_(std::move(moves)) {
  const Group group(order);
  for (Level a = 0; a < order; ++a) {
    opposites_.push_back(group.negative(a));
    for (Level b = 0; b < order; ++b) sums_.push_back(group.add(a, b));
  }
}

Translations Translations::among(const Term& columns) const {
  return {order_, entries_at(moves_, columns)};
}

std::optional<Translations> draw_translations(const Request& request, Random& random) {
  constexpr Index kDraws = 24;  // if so many fail, few symmetries fit or none
  std::vector<Index> columns(request.columns());
  std::iota(columns.begin(), columns.end(), 0);
  for (Index draw = 0; draw < kDraws; ++draw) {
    const LevelCount levels = request.levels[random.below(request.factors)];
    const std::vector<Prime> primes = prime_factors(levels);
    const Prime prime = primes[random.below(primes.size())];
    const auto order =
        static_cast<LevelCount>(random.below(2) == 0 ? prime : prime_part(levels, prime));
    // Half of the time, all columns move that can.
    Index staying = random.below(2) == 0 ? 0 : 1 + random.below(1 + request.columns() / 2);
    random.shuffle(columns.begin(), columns.end());
    std::vector<bool> moves(request.columns());
    for (const Index j : columns) {
      if (request.levels[j] % order != 0) continue;
      moves[j] = staying == 0;
      if (staying > 0) --staying;
    }
    for (const Factor f : request.held) moves[f] = moves[f] && moves.back();
    const bool any = std::find(moves.begin(), moves.end(), true) != moves.end();
    if (any && may_fit(request, order, moves)) return Translations(order, std::move(moves));
  }
  return std::nullopt;
}

}  // namespace fracdesign::orthogonal
