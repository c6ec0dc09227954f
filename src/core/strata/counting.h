// What counting and colouring say about a request in strata.
#pragma once

#include "core/strata/layers.h"

namespace fracdesign::stratified {

// No design has more clear interactions than this. Nothing if there is no design at all.
std::optional<Count> most_clear_by_counting(const Layers& layers, Watch& watch);

}  // namespace fracdesign::stratified
