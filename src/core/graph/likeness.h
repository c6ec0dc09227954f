// The symmetries of a pattern that a search can use, for up to 64 vertices.
#pragma once

#include "core/graph/graph.h"

namespace fracdesign {

// The set of the first `count` vertices.
constexpr Bits first_vertices(FactorCount count) {
  return count >= kBitsPerWord ? ~Bits{0} : bit(count) - 1;
}

// Twins are interchangeable, and so are corresponding vertices of components that are isomorphic.
class Likeness {
 public:
  // A `marked` vertex is never interchangeable with an unmarked one.
  Likeness(const Graph& pattern, Bits marked);

  // Vertices that a symmetry puts in the place of v, v included, while it moves only `unplaced`
  // ones. Where v has failed, they all fail.
  Bits alike(Vertex v, Bits unplaced) const;

 private:
  std::vector<Bits> twins_;
  std::vector<Bits> components_;
  std::vector<Bits> orbits_;
};

}  // namespace fracdesign
