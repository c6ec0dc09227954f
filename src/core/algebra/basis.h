// Subspaces: independence, coordinates and orthogonal complements.
#pragma once

#include <optional>

#include "core/algebra/space.h"

namespace fracdesign {

// Independent vectors, in the order of their arrival. Each operation takes O(rank).
class Basis {
 public:
  explicit Basis(const Space& space) : space_(space) {}
  // Keeps each of `vectors` that is independent of those before it.
  Basis(const Space& space, const Vectors& vectors);

  // Keeps v if it is independent of the vectors so far, and says whether it was.
  bool add(Vector v);
  // The multiples of vectors() that sum to v, or nothing if v is outside their span.
  std::optional<Vector> coordinates(Vector v) const;
  bool spans(Vector v) const { return residue(v) == 0; }
  // The same vector for all that differ from v by one in the span; linear in v.
  Vector residue(Vector v) const { return reduce(v).rest; }

  Dimension rank() const { return vectors_.size(); }
  const Vectors& vectors() const { return vectors_; }

 private:
  struct Reduced {
    Vector rest;
    Vector taken;  // the coordinates of what was subtracted
  };
  struct Row {
    Vector vector;
    Vector coordinates;
    Dimension pivot;
  };
  Reduced reduce(Vector v) const;

  Space space_;
  Vectors vectors_;
  std::array<Row, kMaxDimension> rows_{};  // one for each vector
};

// A basis of the vectors that are orthogonal to all of `vectors`, in reduced echelon form.
Vectors orthogonal_complement(const Space& space, const Vectors& vectors);

// The vector of the dot products of v with each of `rows`.
Vector multiply(const Space& space, const Vectors& rows, Vector v);

}  // namespace fracdesign
