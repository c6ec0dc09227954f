// Sets of columns in designs of up to 256 runs.
#pragma once

#include "core/algebra/space.h"

namespace fracdesign {

class PointSet {
 public:
  static constexpr Vector kCapacity = 256;

  bool has(Vector v) const { return (words_[v / kBitsPerWord] & bit(v)) != 0; }
  void insert(Vector v) { words_[v / kBitsPerWord] |= bit(v); }
  void erase(Vector v) { words_[v / kBitsPerWord] &= ~bit(v); }
  bool empty() const { return (words_[0] | words_[1] | words_[2] | words_[3]) == 0; }
  Count size() const {
    Index count = 0;
    for (const Bits word : words_) count += word == 0 ? 0 : count_bits(word);
    return static_cast<Count>(count);
  }
  // The set must not be empty.
  Vector first() const {
    Index w = 0;
    while (words_[w] == 0) ++w;
    return static_cast<Vector>(w * kBitsPerWord + lowest_bit(words_[w]));
  }
  // Visits the members at the time of the call.
  template <class Visit>
  void for_each(Visit visit) const {
    const Words members = words_;
    for_each_bit(members.data(), members.size(), [&](Index v) { visit(static_cast<Vector>(v)); });
  }

  // At two levels: the members, each with v added.
  PointSet translated(Vector v) const {
    constexpr std::array<Bits, 6> kLowHalves{0x5555555555555555, 0x3333333333333333,
                                             0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                             0x0000ffff0000ffff, 0x00000000ffffffff};
    PointSet moved;
    for (Index w = 0; w < words_.size(); ++w) moved.words_[w] = words_[w ^ (v / kBitsPerWord)];
    for (Index digit = 0; digit < kLowHalves.size(); ++digit) {
      const Bits low = kLowHalves[digit];
      const Bits shift = v & bit(digit);
      for (Bits& word : moved.words_) word = (word & low) << shift | (word & ~low) >> shift;
    }
    return moved;
  }

  PointSet operator&(PointSet other) const {
    for (Index w = 0; w < words_.size(); ++w) other.words_[w] &= words_[w];
    return other;
  }
  PointSet operator|(PointSet other) const {
    for (Index w = 0; w < words_.size(); ++w) other.words_[w] |= words_[w];
    return other;
  }
  PointSet operator-(PointSet other) const {
    for (Index w = 0; w < words_.size(); ++w) other.words_[w] = words_[w] & ~other.words_[w];
    return other;
  }

 private:
  using Words = std::array<Bits, kCapacity / kBitsPerWord>;
  Words words_{};
};

}  // namespace fracdesign
