// A regular fraction: one vector per factor. In run u, the factor with vector v has level u . v.
#pragma once

#include "core/algebra/space.h"

namespace fracdesign {

struct Fraction {
  Space space;
  Vectors columns;

  FactorCount factors() const { return columns.size(); }
};

// A fraction with blocks. Two runs share a block when they agree on all the block words.
struct BlockedFraction {
  Fraction fraction;
  Vectors block_words;  // independent; none for a single block
};

// Calls visit(a, b, vector) for each component of each two-factor interaction, with a < b.
template <class Visit>
void for_each_component(const Fraction& fraction, Visit visit) {
  const Space& space = fraction.space;
  const Vector* const columns = fraction.columns.data();
  for (Level power = 1; power < space.levels(); ++power) {
    for (Factor b = 1; b < fraction.factors(); ++b) {
      const Vector multiple = space.scale(power, columns[b]);
      if (space.levels() == 2) {
        for (Factor a = 0; a < b; ++a) visit(a, b, columns[a] ^ multiple);
      } else {
        for (Factor a = 0; a < b; ++a) visit(a, b, ternary::add(columns[a], multiple));
      }
    }
  }
}

// The same design, with the first independent factors as the unit vectors. Requires full rank.
BlockedFraction with_leading_basic_factors(const BlockedFraction& design);

// An isomorphic fraction: the unit vectors, then points in ascending order. Requires full rank.
Fraction in_standard_form(const Fraction& fraction);

// The columns of Godolphin's X matrix, whose rows span the principal block.
Vectors x_columns(const BlockedFraction& design);

// For each factor, the first one whose column of X is a multiple of its own.
std::vector<Factor> block_parts(const BlockedFraction& design);

}  // namespace fracdesign
