// Giving the factors the columns of a known fraction, so that the required interactions fit.
#pragma once

#include "core/strata/layers.h"

namespace fracdesign::stratified {

struct Seating {
  std::optional<Vectors> columns;  // by factor
  bool complete = true;            // if there are none, that is proven
};

// Required interactions get `usable` pairs of the columns, and components of their own. With
// `by_holder`, each factor gets a column of its holder, of which there must be just enough.
Seating seat_factors(const Layers& layers, const Vectors& columns, const Graph& usable,
                     bool by_holder, Steps steps, Watch& watch);

}  // namespace fracdesign::stratified
