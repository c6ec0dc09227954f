// Offering the shipped fractions, best first, and what that proves.
#pragma once

#include "core/blocking/search.h"
#include "core/strata/record.h"

namespace fracdesign::stratified {

// Each says whether the record is then optimal or, if it is empty, that there is no design.

// The full factorial, or the fractions of a complete catalogue.
bool scan_catalogue(const Layers& layers, const Candidates& candidates, Record& record, Steps steps,
                    Watch& watch);
// Good fractions past the catalogues, shipped or constructed.
bool scan_selection(const Layers& layers, const Candidates& candidates, Record& record, Steps steps,
                    Watch& watch);

}  // namespace fracdesign::stratified
