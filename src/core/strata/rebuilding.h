// Local search for requests that are too large for the exact searches.
#pragma once

#include "core/strata/record.h"

namespace fracdesign::stratified {

// Offers the record what it finds within `steps`. Each holder must have enough columns.
void rebuild_columns(const Layers& layers, Record& record, Steps steps, Seed seed, Watch& watch);

}  // namespace fracdesign::stratified
