// Annealing on the factors' vectors, with the block words fixed.
#pragma once

#include "core/blocking/request.h"

namespace fracdesign {

struct Round {
  Vectors block_words;
  Vectors start;  // the factors' columns; if there are none, they are added one by one
  // The length of the words to make few; shorter ones count as faults. Without it, the round ends
  // at the first design that meets the request.
  std::optional<WordLength> minimised_length;
  Seed seed;
  Steps steps;
  Dimension plot_rank = 0;  // the least that the whole-plot factors are to span
};

// One factor at a time leaves, and returns at a column drawn by its price. The prices of all
// columns come from tables of how often each vector is hit, in O(runs) per required interaction.
// Returns the best design met that satisfies the request, with its factors in place.
std::optional<BlockedFraction> anneal(const Request& request, const Round& round, Watch& watch);

}  // namespace fracdesign
