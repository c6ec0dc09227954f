#include "core/support/big_count.h"

#include <algorithm>

namespace fracdesign {
namespace {
constexpr Count kLimbBase = Count{1} << 32U;
}

BigCount::BigCount(Index bits, std::uint64_t value) : limbs_(bits / 32 + 1, 0) {
  limbs_[0] = static_cast<std::uint32_t>(value);
  if (limbs_.size() > 1) limbs_[1] = static_cast<std::uint32_t>(value >> 32U);
}

void BigCount::add(const BigCount& other, Count times) {
  Count carry = 0;
  for (Index i = 0; i < limbs_.size(); ++i) {
    const Count sum = carry + limbs_[i] + times * other.limbs_[i];
    limbs_[i] = static_cast<std::uint32_t>(sum);
    carry = (sum - limbs_[i]) / kLimbBase;
  }
}

void BigCount::divide(std::uint32_t divisor) {
  std::uint64_t rest = 0;
  for (auto limb = limbs_.rbegin(); limb != limbs_.rend(); ++limb) {
    rest = (rest << 32U) | *limb;
    *limb = static_cast<std::uint32_t>(rest / divisor);
    rest %= divisor;
  }
}

bool BigCount::is_zero() const {
  return std::all_of(limbs_.begin(), limbs_.end(), [](std::uint32_t limb) { return limb == 0; });
}

bool BigCount::fits_double() const { return to_double() < 0x1p53; }

double BigCount::to_double() const {
  double value = 0;
  for (auto limb = limbs_.rbegin(); limb != limbs_.rend(); ++limb) value = value * 0x1p32 + *limb;
  return value;
}

bool BigCount::operator<(const BigCount& other) const {
  return std::lexicographical_compare(limbs_.rbegin(), limbs_.rend(), other.limbs_.rbegin(),
                                      other.limbs_.rend());
}

}  // namespace fracdesign
