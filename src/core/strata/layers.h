// Strata as subspaces. Each stratum has a layer of coordinates, the digits of its label in the
// standard order, and the runs within a cell have one more. An effect is constant in a stratum's
// groups if its vector lies in the layers of that stratum and of those that it is nested in;
// otherwise it is balanced in each group.
#pragma once

#include <map>

#include "core/blocking/request.h"
#include "core/support/strata.h"

namespace fracdesign::stratified {

constexpr Index kMostStrata = 8;
using StratumSet = std::uint8_t;
// The stratum that holds a factor, or the number of strata if none does. Also names a layer.
using Holder = Index;

struct Problem {
  Request request;  // in a single block
  Strata strata;
};

// Where an effect with some vector is estimated.
struct Site {
  StratumSet constant_in;
  std::uint8_t holder;  // of the factors that may have this vector; past the last if none may
  bool in_cells;        // it is confounded with the cells in which crossed strata meet
};

// Calls visit(vector) for each component of the interaction of two columns.
template <class Visit>
void for_components(const Space& space, Vector a, Vector b, Visit visit) {
  visit(space.add(a, b));
  if (space.levels() == 3) visit(space.subtract(a, b));
}

class Layers {
 public:
  // Throws std::invalid_argument unless the strata are well formed and divide the runs.
  explicit Layers(const Problem& problem);

  const Request& request() const { return request_; }
  const Space& space() const { return request_.space; }
  FactorCount factors() const { return holders_.size(); }

  // The holder of the factors that vary within every stratum; it comes last.
  Holder runs() const { return layers_.size() - 1; }
  Holder holder(Factor factor) const { return holders_[factor]; }
  FactorCount held_by(Holder holder) const { return layers_[holder].held; }
  // The columns that a holder's factors may have. No two holders share any.
  const Vectors& points(Holder holder) const { return layers_[holder].points; }
  // A stratum has s^dimension groups.
  Dimension dimension(Holder holder) const { return count_bits(layers_[holder].reach); }
  Dimension shared_dimension(Holder a, Holder b) const {
    return count_bits(layers_[a].reach & layers_[b].reach);
  }
  bool is_constant(Factor factor, Holder in) const { return lies_within(in, holders_[factor]); }
  // The first factor that can trade places with this one in every design.
  Factor twin(Factor factor) const { return twins_[factor]; }

  const Site& site(Vector v) const { return sites_[v]; }
  StratumSet fixed() const { return fixed_; }
  bool is_lost(Vector v) const { return (sites_[v].constant_in & fixed_) != 0; }
  // Is the interaction of two columns confounded with a fixed stratum?
  bool is_lost(Vector a, Vector b) const { return (confounding(a, b) & fixed_) != 0; }
  // The strata that it is confounded with, although its factors vary there.
  StratumSet confounding(Vector a, Vector b) const {
    unsigned strata = 0;
    for_components(space(), a, b, [&](Vector v) { strata |= sites_[v].constant_in; });
    return static_cast<StratumSet>(strata & ~unsigned{sites_[a].constant_in});
  }

  // The vectors worth trying for a holder's next factor, when the columns so far have only the
  // `used` coordinates: a change of coordinates that keeps the strata and those columns turns any
  // other into one of these. Those with new coordinates come first, and the runs' before all.
  const Vectors& openings(Holder holder, Bits used, Watch& watch) const;
  // The coordinates of the runs' own layer that are left.
  Dimension spare(Bits used) const { return count_bits(layers_.back().own & ~used); }

 private:
  struct Layer {
    Bits own = 0;    // coordinates
    Bits reach = 0;  // with those of the layers that it is nested in
    FactorCount held = 0;
    Vectors points;
  };
  bool lies_within(Holder inner, Holder outer) const {
    return (layers_[outer].reach & ~layers_[inner].reach) == 0;
  }
  void lay_out(const Strata& strata);
  void find_holders(const Strata& strata);
  void find_sites();
  Site site_of(Bits support) const;
  void add_openings(Holder holder, Bits used, Bits opened, Vectors& openings) const;

  Request request_;
  std::vector<Layer> layers_;
  std::vector<Holder> holders_;
  std::vector<Factor> twins_;
  std::vector<Site> sites_;
  StratumSet fixed_ = 0;
  mutable std::map<std::pair<Holder, Bits>, Vectors> openings_;
};

}  // namespace fracdesign::stratified
