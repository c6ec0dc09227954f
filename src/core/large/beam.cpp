#include "core/large/beam.h"

#include <algorithm>
#include <utility>

#include "core/algebra/basis.h"
#include "core/catalogue/bounded_walk.h"
#include "core/catalogue/ranking.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

// condense() hashes counts by order as a polynomial in kShift. It is linear, and moving every order
// up by one multiplies it by kShift, so the hash after adding a column needs no new table.
constexpr Hash kShift = 0x9e3779b97f4a7d00ULL;  // its eighth power is zero
Hash condense(const ShortWords& effects) {
  Hash sum = 0;
  for (auto count = effects.rbegin(); count != effects.rend(); ++count) sum = sum * kShift + *count;
  return sum;
}

}  // namespace

Beam::Beam(const Space& space, Shape shape, Watch& watch)
    : space_(space), shape_(shape), watch_(watch), tables_(space, watch) {
  for (const Vector v : space.points()) {
    if (!shape.even || count_bits(v) % 2 == 1) points_.push_back(v);
  }
  seed(space.units());
}

bool Beam::admits(const ShortWords& words, FactorCount factors) const {
  const Pool& pool = pools_[factors];
  // Sizes above most_factors are not results. They only let large starting fractions shrink into
  // range, so their pools are smaller.
  constexpr Index kNarrowing = 16;
  const Index width = factors > shape_.most_factors ? shape_.width / kNarrowing + 1 : shape_.width;
  return pool.size() < width || words < pool.rbegin()->first.first;
}

void Beam::offer(const ShortWords& words, Vectors columns, Hash hash) {
  const FactorCount factors = columns.size();
  Pool& pool = pools_[factors];
  const bool full = !pool.empty() && !admits(pool.rbegin()->first.first, factors);
  if (pool.try_emplace({words, hash}, Entry{std::move(columns)}).second && full) {
    pool.erase(std::prev(pool.end()));
  }
}

void Beam::seed(const Vectors& columns) {
  if (Basis(space_, columns).rank() < space_.dimension()) return;
  const Vectors standard = in_standard_form({space_, columns}).columns;
  const auto even = [](Vector v) { return count_bits(v) % 2 == 0; };
  if (shape_.even && std::any_of(standard.begin(), standard.end(), even)) return;
  pools_.resize(std::max({pools_.size(), columns.size() + 1, shape_.most_factors + 1}));
  tables_.assign(standard);
  // A fraction that is poor at its own size may have the best projections, so those are offered
  // too.
  while (Basis(space_, tables_.columns()).rank() == space_.dimension()) {
    Hash hash = 0;
    for (const Vector column : tables_.columns()) hash += mix(condense(tables_.gain(column)));
    if (admits(tables_.words(), tables_.columns().size()))
      offer(tables_.words(), tables_.columns(), hash);
    tables_.remove(tables_.worst_column());
  }
}

// The sum of the hashes of all factors' alias sets, once the column is added.
Hash Beam::hash_with(Vector column) const {
  const auto of = [&](Vector v) {
    Hash through = condense(tables_.gain(space_.add(v, column)));
    if (space_.levels() == 3) through += condense(tables_.gain(space_.subtract(v, column)));
    return mix(condense(tables_.gain(v)) + kShift * through);
  };
  Hash hash = of(column);
  for (const Vector v : tables_.columns()) hash += of(v);
  return hash;
}

Hash Beam::hash_without(Vector column) const {
  Hash hash = 0;
  for (const Vector v : tables_.columns()) {
    if (v != column) hash += mix(condense(tables_.gain_without(column, v)));
  }
  return hash;
}

void Beam::grow() {
  const FactorCount factors = tables_.columns().size() + 1;
  for (const Vector column : points_) {
    if (tables_.gain(column)[1] > 0) continue;
    const ShortWords words = tables_.words() + tables_.gain(column);
    if (!admits(words, factors)) continue;
    Vectors columns = tables_.columns();
    columns.push_back(column);
    offer(words, std::move(columns), hash_with(column));
  }
}

void Beam::shrink() {
  for (const Vector column : tables_.columns()) {
    const ShortWords words = tables_.words() - tables_.loss(column);
    if (!admits(words, tables_.columns().size() - 1)) continue;
    Vectors columns = tables_.columns();
    columns.erase(std::find(columns.begin(), columns.end(), column));
    const Hash hash = hash_without(column);
    if (pools_[columns.size()].count({words, hash}) > 0) continue;
    if (Basis(space_, columns).rank() == space_.dimension()) offer(words, std::move(columns), hash);
  }
}

// Says whether there was anything left to expand.
bool Beam::expand(FactorCount factors, bool Entry::*done) {
  std::vector<Vectors> waiting;
  for (auto& [key, entry] : pools_[factors]) {
    if (!std::exchange(entry.*done, true)) waiting.push_back(entry.columns);
  }
  std::sort(waiting.begin(), waiting.end());  // so that tables_.assign() changes few columns
  for (const Vectors& columns : waiting) {
    watch_.examined();
    tables_.assign(columns);
    done == &Entry::grown ? grow() : shrink();
  }
  return !waiting.empty();
}

void Beam::settle() {
  for (bool changed = true; changed;) {
    changed = false;
    for (FactorCount n = pools_.size() - 1; n > space_.dimension(); --n)
      changed |= expand(n, &Entry::shrunk);
    for (FactorCount n = space_.dimension(); n < shape_.most_factors; ++n)
      changed |= expand(n, &Entry::grown);
  }
}

std::vector<std::vector<Vectors>> Beam::prove(FactorCount most_factors) {
  std::vector<std::vector<Vectors>> least(most_factors + 1);
  const auto bar = [&](FactorCount factors) { return pools_[factors].begin()->first.first; };
  const auto admits = [&](const ShortWords& words, FactorCount) {
    return words <= bar(most_factors);
  };
  const auto visit = [&](const Vectors& columns, const ShortWords& words) {
    if (words <= bar(columns.size())) least[columns.size()].push_back(columns);
    return columns.size() < most_factors;
  };
  const Family family{space_, resolution(Fraction{space_, best(most_factors, 1).at(0)})};
  walk_bounded(family, {admits, visit}, watch_, Allowance(watch_, kNoStepLimit));
  for (std::vector<Vectors>& tied : least) keep_least_aberration(space_, tied, watch_);
  return least;
}

std::vector<Vectors> Beam::best(FactorCount factors, Index count) const {
  std::vector<Vectors> found;
  ShortWords last{};
  for (const auto& [key, entry] : pools_[factors]) {
    if (found.size() >= count && key.first != last) break;
    last = key.first;
    found.push_back(in_standard_form({space_, entry.columns}).columns);
  }
  rank_fractions(space_, found, watch_);
  found.resize(std::min(found.size(), count));
  return found;
}

}  // namespace fracdesign
