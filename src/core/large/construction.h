// Fractions of low aberration, made on the spot for sizes that nothing shipped covers.
#pragma once

#include <functional>

#include "core/fraction/fraction.h"
#include "core/support/watch.h"

namespace fracdesign {

// The package's shipped fractions, at the request's number of levels. Only the calling thread uses
// it.
struct Library {
  // The best known for a size, best first; none if it is not covered.
  std::function<std::vector<Vectors>(Dimension, FactorCount)> best;
  // The two-level design of resolution V with most factors.
  std::function<Vectors(Dimension)> record;
};

// Starts from algebraic constructions, drops the columns whose removal leaves least aberration, and
// then exchanges columns while that helps. Best first, in standard form. With `with_even`, tries to
// include a fraction whose words all have even length. Nothing is proven about them.
std::vector<Fraction> construct_fractions(const Space& space, FactorCount factors,
                                          const Library& library, bool with_even, Watch& watch);

}  // namespace fracdesign
