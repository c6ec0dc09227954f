// Branch and bound on the factors' columns, over all regular designs in the strata.
#pragma once

#include "core/strata/record.h"

namespace fracdesign::stratified {

// Says whether it ended within `steps`. Then the record is optimal, or there is no design.
bool branch_on_columns(const Layers& layers, Record& record, Steps steps, Watch& watch);

// Holder by holder from the top; in each, those most tied to earlier ones first, twins together.
std::vector<Factor> placing_order(const Layers& layers);

}  // namespace fracdesign::stratified
