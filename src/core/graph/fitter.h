// Whether a pattern fits into a host of up to 64 vertices, without saying where.
#pragma once

#include "core/graph/embedding.h"
#include "core/graph/likeness.h"

namespace fracdesign {

// Backtracking made for graphs of clear interactions, in which most edges meet a few vertices, so
// that matchings are small. At every node the rest of the host must hold as large a matching as the
// rest of the pattern, and the vertices must have distinct places (Regin 1994). Of vertices and
// components that a symmetry exchanges, one is tried. Exponential at worst.
class Fitter {
 public:
  // The `marked` vertices take the host's marked places, and the others the rest.
  Fitter(const Graph& pattern, Bits marked);

  // kOpen if `steps` did not settle it.
  Decision fits(const Graph& host, Bits marked_places, const Pins& pins, Watch& watch, Steps steps);

 private:
  Bits* domains(Index depth) { return &domains_[depth * rows_.size()]; }
  Bits linked(Bits unplaced) const;
  void narrow(Bits* open, Bits linked, Bits free) const;
  bool has_room(const Bits* open, Bits unplaced, Bits linked) const;
  Vertex most_constrained(const Bits* open, Bits linked) const;
  void place(const Bits* open, Vertex v, Vertex at, Bits* next) const;
  Bits twin_places(Vertex at) const;
  Decision extend(Index depth, Bits unplaced, Bits free, Watch& watch, const Allowance& allowance);

  std::vector<Bits> rows_;
  Bits marked_;
  Likeness likeness_;
  std::vector<Bits> domains_;  // by depth and vertex: the places still open
  const Graph* host_ = nullptr;
  Bits marked_places_ = 0;
};

}  // namespace fracdesign
