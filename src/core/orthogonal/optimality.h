// Lower bounds on generalised aberration, which prove an array the best when it meets them.
#pragma once

#include "core/orthogonal/assessment.h"

namespace fracdesign::orthogonal {

// No array of this size has more strength, or as much and fewer of the shortest words.
bool has_fewest_short_words(const Request& request, const Assessment& assessment);
// No array of this size has less aberration at any length.
bool has_least_aberration(const Request& request, const Assessment& assessment);
// No blocks, or fixed strata, of this size confound less of the two-factor interactions.
bool has_least_confounding(const Request& request, const Assessment& assessment);

}  // namespace fracdesign::orthogonal
