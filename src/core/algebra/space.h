// Vectors over GF(2) and GF(3).
#pragma once

#include <array>
#include <vector>

#include "core/support/bits.h"
#include "core/support/types.h"

namespace fracdesign {

// A vector is the number that its coordinates spell in base s, the first coordinate being the
// least significant digit. So it indexes tables, and at two levels it is the Yates column number.
using Vector = std::uint32_t;
using Vectors = std::vector<Vector>;

constexpr Dimension kMaxDimension = 20;

namespace ternary {
constexpr Vector kChunk = 81;  // four digits
using SumTable = std::array<std::array<std::uint8_t, kChunk>, kChunk>;
extern const SumTable kSums;

inline Vector add(Vector a, Vector b) {
  Vector sum = 0;
  Vector place = 1;
  for (; a >= kChunk || b >= kChunk; a /= kChunk, b /= kChunk, place *= kChunk) {
    sum += place * kSums[a % kChunk][b % kChunk];
  }
  return sum + place * kSums[a][b];
}

Level dot(Vector a, Vector b);
}  // namespace ternary

// GF(s)^dimension, for s = 2 or 3.
class Space {
 public:
  // Throws std::invalid_argument for another s or more than 2^20 vectors.
  Space(LevelCount levels, Dimension dimension);

  LevelCount levels() const { return levels_; }
  Dimension dimension() const { return dimension_; }
  Vector size() const { return units_[dimension_]; }
  // Nonzero vectors, with multiples of one another counted once: the columns a factor can take.
  Vector point_count() const { return (size() - 1) / (levels_ - 1); }
  // s^position, for positions up to the dimension.
  Vector unit(Dimension position) const { return units_[position]; }

  Vector add(Vector a, Vector b) const { return levels_ == 2 ? a ^ b : ternary::add(a, b); }
  Vector negate(Vector v) const { return levels_ == 2 ? v : ternary::add(v, v); }
  Vector subtract(Vector a, Vector b) const { return add(a, negate(b)); }
  Vector scale(Level times, Vector v) const {
    if (times == 0) return 0;
    return times == 1 ? v : negate(v);
  }
  Level digit(Vector v, Dimension position) const {
    return levels_ == 2 ? (v >> position) & 1U : v / units_[position] % 3;
  }
  // The multiple of v whose first nonzero coordinate is 1.
  Vector point(Vector v) const {
    if (levels_ == 2 || v == 0) return v;
    Vector rest = v;
    while (rest % 3 == 0) rest /= 3;
    return rest % 3 == 1 ? v : negate(v);
  }
  // The sum of vectors[i] times the i-th digit of `coordinates`.
  Vector combine(const Vector* vectors, Vector coordinates) const {
    Vector sum = 0;
    if (levels_ == 2) {
      for (; coordinates != 0; coordinates &= coordinates - 1) {
        sum ^= vectors[lowest_bit(coordinates)];
      }
    }
    for (; coordinates != 0; coordinates /= 3, ++vectors) {
      sum = add(sum, scale(coordinates % 3, *vectors));
    }
    return sum;
  }

  Level dot(Vector a, Vector b) const {
    return levels_ == 2 ? static_cast<Level>(__builtin_parity(a & b)) : ternary::dot(a, b);
  }
  Bits support(Vector v) const;  // the positions of the nonzero coordinates
  Vectors units() const;
  // In ascending order, which is Yates's at two levels and Xu's (2005) at three.
  Vectors points() const;
  // All combinations of `vectors`, each at the place that its coordinates spell.
  Vectors span(const Vectors& vectors) const;

 private:
  LevelCount levels_;
  Dimension dimension_;
  std::array<Vector, kMaxDimension + 1> units_{};
};

}  // namespace fracdesign
