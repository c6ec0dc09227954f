// Sums over all hyperplanes at once.
#pragma once

#include "core/algebra/space.h"

namespace fracdesign {

// Multiplies by Sylvester's Hadamard matrix in place; `size` is a power of two. O(size log size).
template <class Number>
void walsh_transform(Number* values, Index size) {
  for (Index half = 1; half < size; half *= 2) {
    for (Index first = 0; first < size; first += 2 * half) {
      for (Index i = first; i < first + half; ++i) {
        const Number low = values[i];
        values[i] = low + values[i + half];
        values[i + half] = low - values[i + half];
      }
    }
  }
}

// Entry u: the sum of values[v] over the v with u . v = 0. O(s^2 * size * dimension).
std::vector<Count> hyperplane_sums(const Space& space, std::vector<Count> values);

}  // namespace fracdesign
