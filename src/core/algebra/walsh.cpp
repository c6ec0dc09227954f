#include "core/algebra/walsh.h"

namespace fracdesign {
namespace {

// The same butterflies, with one sum for each value of the dot product so far.
std::vector<Count> ternary_hyperplane_sums(const std::vector<Count>& values) {
  using Sums = std::array<Count, 3>;
  std::vector<Sums> sums(values.size());
  for (Index v = 0; v < values.size(); ++v) sums[v][0] = values[v];
  for (Index third = 1; third < sums.size(); third *= 3) {
    for (Index i = 0; i < sums.size(); i += (i + 1) % third == 0 ? 2 * third + 1 : 1) {
      const std::array<Sums, 3> in{sums[i], sums[i + third], sums[i + 2 * third]};
      for (Index u = 0; u < 3; ++u) {
        for (Index r = 0; r < 3; ++r) {
          sums[i + u * third][r] = in[0][r] + in[1][(r + 2 * u) % 3] + in[2][(r + u) % 3];
        }
      }
    }
  }
  std::vector<Count> zero(values.size());
  for (Index u = 0; u < zero.size(); ++u) zero[u] = sums[u][0];
  return zero;
}

}  // namespace

std::vector<Count> hyperplane_sums(const Space& space, std::vector<Count> values) {
  if (space.levels() == 3) return ternary_hyperplane_sums(values);
  walsh_transform(values.data(), values.size());
  const Count total = values[0];
  for (Count& sum : values) sum = (total + sum) / 2;
  return values;
}

}  // namespace fracdesign
