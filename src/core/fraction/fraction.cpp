#include "core/fraction/fraction.h"

#include <algorithm>
#include <stdexcept>

#include "core/algebra/basis.h"

namespace fracdesign {

BlockedFraction with_leading_basic_factors(const BlockedFraction& design) {
  const Space& space = design.fraction.space;
  const Basis basis(space, design.fraction.columns);
  if (basis.rank() != space.dimension()) throw std::logic_error("the fraction repeats its runs");
  BlockedFraction rebased = design;
  for (Vector& v : rebased.fraction.columns) v = basis.coordinates(v).value_or(0);
  for (Vector& v : rebased.block_words) v = basis.coordinates(v).value_or(0);
  return rebased;
}

Fraction in_standard_form(const Fraction& fraction) {
  const Space& space = fraction.space;
  Fraction standard = with_leading_basic_factors({fraction, {}}).fraction;
  for (Vector& v : standard.columns) v = space.point(v);
  const auto key = [&](Vector v) { return std::pair(count_bits(space.support(v)) > 1, v); };
  std::sort(standard.columns.begin(), standard.columns.end(),
            [&](Vector a, Vector b) { return key(a) < key(b); });
  return standard;
}

// X is the reduced echelon form of the words' orthogonal complement. It maps each vector to its
// residue, less the digits that are zero in all residues.
Vectors x_columns(const BlockedFraction& design) {
  const Space& space = design.fraction.space;
  const Basis words(space, design.block_words);
  std::array<Vector, kMaxDimension> residues{};
  std::array<Vector, kMaxDimension> images{};
  Dimension kept = 0;
  for (Dimension i = 0; i < space.dimension(); ++i) {
    residues[i] = words.residue(space.unit(i));
    if (residues[i] == space.unit(i)) images[i] = space.unit(kept++);
  }
  for (Dimension i = 0; i < space.dimension(); ++i) {
    if (images[i] == 0) images[i] = space.combine(images.data(), residues[i]);
  }
  Vectors columns = design.fraction.columns;
  for (Vector& v : columns) v = space.combine(images.data(), v);
  return columns;
}

std::vector<Factor> block_parts(const BlockedFraction& design) {
  Vectors points = x_columns(design);
  for (Vector& v : points) v = design.fraction.space.point(v);
  std::vector<Factor> parts;
  parts.reserve(points.size());
  for (const Vector v : points) {
    parts.push_back(
        static_cast<Factor>(std::find(points.begin(), points.end(), v) - points.begin()));
  }
  return parts;
}

}  // namespace fracdesign
