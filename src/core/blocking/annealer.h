// Annealing on the factors' vectors, with the block words fixed.
#pragma once

#include "core/blocking/request.h"

namespace fracdesign {

struct Round {
  Vectors block_words;
  Vectors start;  // the factors' columns; if there are none, they are added one by one
  // The round minimises the words of this length, and treats shorter ones as faults: violations of
  // the request. Without it, the round ends at the first design that has no fault.
  std::optional<WordLength> minimised_length;
  Seed seed;
  Steps steps;
  Dimension plot_rank = 0;  // the least that the whole-plot factors are to span
};

// Each move removes one factor and gives it a new column, drawn at random with a preference for low
// energy. The energies of all columns come from tables of the effects at each vector, in O(runs)
// per required interaction. Returns the best design met that satisfies the request, with column f
// belonging to factor f.
std::optional<BlockedFraction> anneal(const Request& request, const Round& round, Watch& watch);

}  // namespace fracdesign
