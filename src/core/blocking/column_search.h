// Whether a request has any design, by giving the factors their columns one by one.
#pragma once

#include "core/blocking/request.h"
#include "core/graph/embedding.h"

namespace fracdesign {

struct Existence {
  Decision decision = Decision::kOpen;
  std::optional<BlockedFraction> design;  // with kYes; its factors are in place
};

// Backtracking with forward checking, which needs no list of fractions. The block words are fixed,
// and of the columns that a change of basis exchanges only one is tried. At resolution III the
// factors without a required interaction come last, as an independent set (packing.h). It is quick
// where few factors are involved or many interactions required. Returns kOpen past 256 runs, 64
// factors or resolution IV, or after `steps`.
Existence search_columns(const Request& request, Steps steps, Watch& watch);

}  // namespace fracdesign
