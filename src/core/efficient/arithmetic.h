// Real arithmetic that rounds alike on every platform, so that it may decide a search.
//
// IEEE 754 fixes the result of each sum, product and quotient. What differs between platforms is
// the order of a BLAS's sums, the mathematical library, and whether a product and a sum are fused.
// So sums here have one order, no file of this folder calls exp() or log(), and fusing is off in
// every file that includes this one.
#pragma once

#if defined(__clang__)
#pragma clang fp contract(off)
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off")
#endif

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "core/support/types.h"

namespace fracdesign::efficient {

using Real = double;
using Reals = std::vector<Real>;
using Ratio = Real;  // of two determinants

// Determinants that are this close count as equal.
constexpr Ratio kTolerance = 1e-9;

constexpr bool is_gain(Ratio ratio) { return ratio > 1 + kTolerance; }
constexpr bool is_loss(Ratio ratio) { return ratio < 1 - kTolerance; }

// Two reals that the processor handles at once. Rows are padded to whole lanes.
using Lanes = Real __attribute__((vector_size(2 * sizeof(Real))));
constexpr Index kStride = 4;

constexpr Index padded(Index width) { return (width + kStride - 1) / kStride * kStride; }

inline Lanes load(const Real* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

inline void store(Real* to, Lanes lanes) { std::memcpy(to, &lanes, sizeof lanes); }

// y += a x
inline void add_multiple(Real* y, Real a, const Real* x, Index width) {
  for (Index i = 0; i < width; i += kStride) {
    store(y + i, load(y + i) + a * load(x + i));
    store(y + i + 2, load(y + i + 2) + a * load(x + i + 2));
  }
}

// y -= a x + b z
inline void subtract_two(Real* y, Real a, const Real* x, Real b, const Real* z, Index width) {
  for (Index i = 0; i < width; i += kStride) {
    store(y + i, load(y + i) - (a * load(x + i) + b * load(z + i)));
    store(y + i + 2, load(y + i + 2) - (a * load(x + i + 2) + b * load(z + i + 2)));
  }
}

inline Real dot(const Real* x, const Real* y, Index width) {
  Lanes low{};
  Lanes high{};
  for (Index i = 0; i < width; i += kStride) {
    low += load(x + i) * load(y + i);
    high += load(x + i + 2) * load(y + i + 2);
  }
  low += high;
  return low[0] + low[1];
}

class Matrix {
 public:
  Matrix(Index rows, Index columns) : width_(padded(columns)), cells_(rows * width_) {}

  Index width() const { return width_; }
  Real* operator[](Index row) { return cells_.data() + row * width_; }
  const Real* operator[](Index row) const { return cells_.data() + row * width_; }
  void clear() { std::fill(cells_.begin(), cells_.end(), 0); }

 private:
  Index width_;
  Reals cells_;
};

// A product of many positive numbers, which a real could not hold. Scaling by 2 is exact.
class Determinant {
 public:
  void multiply(Real factor) {
    int shift = 0;
    mantissa_ = std::frexp(mantissa_ * factor, &shift);
    exponent_ += shift;
  }
  void multiply(Real factor, Index times) {
    for (Index i = 0; i < times; ++i) multiply(factor);
  }
  Ratio over(const Determinant& other) const {
    constexpr int kFar = 900;  // keeps the ratio inside a double's range of 2^-1022 to 2^1023
    return std::ldexp(mantissa_ / other.mantissa_,
                      std::clamp(exponent_ - other.exponent_, -kFar, kFar));
  }

 private:
  Real mantissa_ = 1;
  int exponent_ = 0;
};

}  // namespace fracdesign::efficient
