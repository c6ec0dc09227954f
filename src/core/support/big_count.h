// Exact integers for word counts, which pass 2^64 in large fractions.
#pragma once

#include <vector>

#include "core/support/types.h"

namespace fracdesign {

// Arithmetic modulo a power of two that is at least 2^bits. Sums may go negative on the way;
// a result is right when its true value lies between 0 and 2^bits.
class BigCount {
 public:
  BigCount(Index bits, std::uint64_t value);

  // Adds `times * other`; `other` has the same width and |times| < 2^31.
  void add(const BigCount& other, Count times);
  void divide(std::uint32_t divisor);

  bool is_zero() const;
  bool fits_double() const;  // below 2^53, so that to_double() is exact
  double to_double() const;

  bool operator<(const BigCount& other) const;
  bool operator==(const BigCount& other) const { return limbs_ == other.limbs_; }

 private:
  std::vector<std::uint32_t> limbs_;  // least significant first
};

}  // namespace fracdesign
