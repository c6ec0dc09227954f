#include "core/algebra/space.h"

#include <stdexcept>

namespace fracdesign {
namespace ternary {
namespace {

constexpr SumTable tabulate_sums() noexcept {
  SumTable table{};
  for (Vector a = 0; a < kChunk; ++a) {
    for (Vector b = 0; b < kChunk; ++b) {
      const Vector higher = a == 0 && b == 0 ? 0 : table[a / 3][b / 3];
      table[a][b] = static_cast<std::uint8_t>(3 * higher + (a + b) % 3);
    }
  }
  return table;
}

}  // namespace

const SumTable kSums = tabulate_sums();

Level dot(Vector a, Vector b) {
  Level sum = 0;
  for (; a != 0 && b != 0; a /= 3, b /= 3) sum += (a % 3) * (b % 3);
  return sum % 3;
}

}  // namespace ternary

Space::Space(LevelCount levels, Dimension dimension) : levels_(levels), dimension_(dimension) {
  if ((levels != 2 && levels != 3) || dimension > (levels == 2 ? kMaxDimension : 12)) {
    throw std::invalid_argument("a regular design has 2 or 3 levels and at most 2^20 runs");
  }
  units_[0] = 1;
  for (Dimension i = 0; i < dimension; ++i) units_[i + 1] = units_[i] * levels;
}

Bits Space::support(Vector v) const {
  if (levels_ == 2) return v;
  Bits positions = 0;
  for (Dimension i = 0; v != 0; v /= 3, ++i) {
    if (v % 3 != 0) positions |= bit(i);
  }
  return positions;
}

Vectors Space::units() const { return {units_.data(), units_.data() + dimension_}; }

Vectors Space::points() const {
  Vectors found;
  found.reserve(point_count());
  for (Vector v = 1; v < size(); ++v) {
    if (point(v) == v) found.push_back(v);
  }
  return found;
}

Vectors Space::span(const Vectors& vectors) const {
  Vectors all{0};
  for (const Vector v : vectors) {
    const Index known = all.size();
    all.resize(known * levels_);
    for (Index i = known; i < all.size(); ++i) all[i] = add(all[i - known], v);
  }
  return all;
}

}  // namespace fracdesign
