// Proofs of least aberration at resolution IV, far past the sizes that can be listed in full.
#pragma once

#include "core/catalogue/augmentation.h"

namespace fracdesign {

// The four-letter words of the best fraction known with so many factors.
struct WordCeiling {
  FactorCount factors;
  Count words;
};

// For each ceiling, all two-level fractions of least aberration, ranked; none if every fraction has
// more four-letter words than the ceiling. Dropping the factor that is in most such words takes at
// least 4 / factors of them away, so only fractions with few need to be grown (Xu 2009). Up to 40
// factors.
std::vector<std::vector<Vectors>> least_aberration(const Space& space,
                                                   const std::vector<WordCeiling>& ceilings,
                                                   Watch& watch);

}  // namespace fracdesign
