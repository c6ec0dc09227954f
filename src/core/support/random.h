// Random numbers that are the same on every platform, which <random>'s distributions are not.
#pragma once

#include <iterator>
#include <utility>

#include "core/support/types.h"

namespace fracdesign {

// The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
constexpr Hash mix(Hash x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31U);
}

class Random {
 public:
  explicit Random(Seed seed) : state_(mix(seed)) {}

  Hash next() { return mix(state_ += 0x9e3779b97f4a7c15ULL); }

  // Uniform on 0, ..., size - 1, with a bias below size / 2^64.
  Index below(Index size) { return static_cast<Index>(next() % size); }

  // Roughly exponential with this mean, in integers. Annealing accepts a worsening up to such a
  // draw. The trailing zeros of a random word are geometric with mean 1, and the top byte adds a
  // uniform fraction; in units of 1/256 their sum has a mean of about 384.
  Count exponential(Count mean) {
    const Hash bits = next();
    const auto halvings = static_cast<Count>(__builtin_ctzll(bits | Hash{1} << 40U));
    return mean * (halvings * 256 + static_cast<Count>(bits >> 56U)) / 384;
  }

  template <class Iterator>
  void shuffle(Iterator first, Iterator last) {
    for (auto left = std::distance(first, last); left > 1; --left) {
      const auto chosen = static_cast<decltype(left)>(below(static_cast<Index>(left)));
      std::swap(first[left - 1], first[chosen]);
    }
  }

 private:
  Hash state_;
};

}  // namespace fracdesign
