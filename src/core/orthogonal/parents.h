// The constructions for one number of runs, before any of their columns is replaced.
#pragma once

#include "core/orthogonal/schemes.h"

namespace fracdesign::orthogonal {

// An orthogonal array whose columns, the slots, may have any number of levels.
struct Parent {
  struct Slots {
    LevelCount levels;
    Index count;
  };
  struct Built {
    Columns columns;  // in the order of `slots`
    Column anchor;    // by level of the last slot
  };

  std::vector<Slots> slots;
  std::function<Built(const Schemes&, Random&)> build;
  // If not 0, the parent has already used one column of the array that will replace its last slot,
  // to make a column with more levels. That column, the anchor, has so many levels.
  LevelCount anchor_levels = 0;
};

// Developed difference schemes, which include Rao and Hamming's arrays and the fold-over; the
// same with a larger column merged from several (Wang and Wu 1991); Hadamard matrices; stored
// parents; and full factorials of two columns. Anchors have one of `anchor_levels`.
std::vector<Parent> parents_of(RunCount runs, const std::vector<LevelCount>& anchor_levels,
                               const Shelf& shelf, Schemes& schemes);

}  // namespace fracdesign::orthogonal
