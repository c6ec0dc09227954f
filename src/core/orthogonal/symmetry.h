// Translations that a search may require a table to have, which leaves it fewer runs to find.
#pragma once

#include <optional>

#include "core/orthogonal/request.h"
#include "core/support/random.h"

namespace fracdesign::orthogonal {

// The runs come in orbits of `order`. Along an orbit, a column either stays at one level or moves
// through `order` of them. Fold-overs and developed difference schemes are of this kind.
class Translations {
 public:
  // No symmetry at all.
  explicit Translations(Index columns) : Translations(1, std::vector<bool>(columns)) {}
  // `order` divides the levels of each column that moves.
  Translations(LevelCount order, std::vector<bool> moves);

  Translations among(const Term& columns) const;

  LevelCount order() const { return order_; }
  bool moves(Index column) const { return moves_[column]; }
  Level opposite(Level shift) const { return opposites_[shift]; }
  Level shifted(Index column, Level level, Level shift) const {
    return moves_[column] ? level - level % order_ + sums_[level % order_ * order_ + shift] : level;
  }

 private:
  LevelCount order_;
  std::vector<bool> moves_;
  std::vector<Level> sums_;
  std::vector<Level> opposites_;
};

// Random translations that counting does not rule out, if a few draws find some. A held factor
// moves only if the whole plots do.
std::optional<Translations> draw_translations(const Request& request, Random& random);

}  // namespace fracdesign::orthogonal
