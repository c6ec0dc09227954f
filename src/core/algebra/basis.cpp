#include "core/algebra/basis.h"

namespace fracdesign {

Basis::Basis(const Space& space, const Vectors& vectors) : space_(space) {
  for (const Vector v : vectors) add(v);
}

Basis::Reduced Basis::reduce(Vector v) const {
  Reduced reduced{v, 0};
  if (space_.levels() == 2) {
    for (Dimension i = 0; i < rank(); ++i) {
      const Vector times = (reduced.rest >> rows_[i].pivot) & 1U;
      reduced.rest ^= times * rows_[i].vector;
      reduced.taken ^= times * rows_[i].coordinates;
    }
    return reduced;
  }
  for (Dimension i = 0; i < rank(); ++i) {
    const Row& row = rows_[i];
    const Level times = space_.digit(reduced.rest, row.pivot);
    reduced.rest = space_.subtract(reduced.rest, space_.scale(times, row.vector));
    reduced.taken = space_.add(reduced.taken, space_.scale(times, row.coordinates));
  }
  return reduced;
}

bool Basis::add(Vector v) {
  const Reduced reduced = reduce(v);
  if (reduced.rest == 0) return false;
  const Dimension pivot = lowest_bit(space_.support(reduced.rest));
  const Level inverse = space_.digit(reduced.rest, pivot);  // 1 and 2 are their own inverses
  const Vector coordinates = space_.subtract(space_.unit(rank()), reduced.taken);
  rows_.at(rank()) = {space_.scale(inverse, reduced.rest), space_.scale(inverse, coordinates),
                      pivot};
  vectors_.reserve(space_.dimension());
  vectors_.push_back(v);
  return true;
}

std::optional<Vector> Basis::coordinates(Vector v) const {
  const Reduced reduced = reduce(v);
  if (reduced.rest != 0) return std::nullopt;
  return reduced.taken;
}

Vector multiply(const Space& space, const Vectors& rows, Vector v) {
  Vector product = 0;
  for (Dimension i = 0; i < rows.size(); ++i) product += space.dot(rows[i], v) * space.unit(i);
  return product;
}

// Each unit vector whose image depends on the images before it gives one vector of the kernel.
Vectors orthogonal_complement(const Space& space, const Vectors& vectors) {
  const Vectors rows = Basis(space, vectors).vectors();
  Basis images(space);
  Vectors sources;
  Vectors complement;
  for (const Vector unit : space.units()) {
    const Vector image = multiply(space, rows, unit);
    if (const auto known = images.coordinates(image)) {
      complement.push_back(space.subtract(unit, space.combine(sources.data(), *known)));
    } else {
      images.add(image);
      sources.push_back(unit);
    }
  }
  return complement;
}

}  // namespace fracdesign
