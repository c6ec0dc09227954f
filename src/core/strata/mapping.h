// Putting a known fraction into the strata, by a linear map of its columns.
#pragma once

#include "core/strata/record.h"

namespace fracdesign::stratified {

struct Mapping {
  Steps steps;
  bool in_place = false;     // each factor keeps its own column
  bool breaks_ties = false;  // designs that only win a tie are offered too
};

enum class Mapped {
  kUnsuited,  // the fraction does not meet the request even without strata
  kDone,      // it has no design that is better than the record is now
  kOpen,      // the steps ran out
};

// Offers the record the designs that have the runs of this fraction.
Mapped map_fraction(const Layers& layers, const Vectors& columns, const Mapping& mapping,
                    Record& record, Watch& watch);

}  // namespace fracdesign::stratified
