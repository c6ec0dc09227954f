#include "core/blocking/whole_plots.h"

#include <algorithm>

#include "core/algebra/basis.h"

namespace fracdesign {
namespace {

class PlotWalk {
 public:
  PlotWalk(const Fraction& fraction, const PlotShape& shape, const Losses& losses,
           const BlockingVisitor& visit, Watch& watch, const Allowance& allowance)
      : fraction_(fraction),
        space_(fraction.space),
        shape_(shape),
        losses_(losses),
        visit_(visit),
        watch_(watch),
        allowance_(allowance) {}

  // Each subspace is reached once: from the first of its columns that are independent.
  bool choose(const Basis& chosen, Factor first, FactorCount inside, Loss& limit) {
    if (chosen.rank() == shape_.rank)
      return inside != shape_.factors || !suits(chosen) || complete(chosen, limit);
    Vectors points = fraction_.columns;  // modulo those chosen
    for (Vector& v : points) v = space_.point(chosen.residue(v));
    for (Factor f = first; f < fraction_.factors() && Loss{} < limit; ++f) {
      watch_.step(static_cast<Steps>(fraction_.factors() * (chosen.rank() + 4)));
      if (allowance_.spent()) return false;
      const auto own = std::find(points.begin(), points.end(), points[f]);
      if (points[f] == 0 || &*own != &points[f]) continue;
      const auto added = static_cast<FactorCount>(std::count(own, points.end(), points[f]));
      if (inside + added > shape_.factors) continue;
      Basis larger = chosen;
      larger.add(fraction_.columns[f]);
      if (!choose(larger, f + 1, inside + added, limit)) return false;
    }
    return true;
  }

 private:
  bool suits(const Basis& chosen) const {
    if (!shape_.suits) return true;
    Bits inside = 0;
    for (Factor f = 0; f < fraction_.factors(); ++f) {
      if (chosen.spans(fraction_.columns[f])) inside |= bit(f);
    }
    return shape_.suits(inside);
  }

  // The words still missing are a blocking of the space modulo the whole-plot factors.
  bool complete(const Basis& chosen, Loss& limit) {
    watch_.step(2 * Steps{space_.size()});
    Basis all = chosen;
    for (const Vector unit : space_.units()) all.add(unit);
    const Vector* const others = all.vectors().data() + chosen.rank();
    const Space quotient(space_.levels(), space_.dimension() - chosen.rank());
    const Vectors vectors = space_.span(all.vectors());
    Losses folded(quotient.size());
    for (Index i = 0; i < vectors.size(); ++i) {
      Loss& coset = folded[i / space_.unit(chosen.rank())];
      coset = coset + losses_[vectors[i]];
    }
    const Loss own{0, folded[0].tie_cost / (space_.levels() - 1)};
    const auto remaining = [&] { return Loss{limit.clear, limit.tie_cost - own.tie_cost}; };
    const auto lift = [&](const Vectors& extra, Loss loss) {
      Vectors words = chosen.vectors();
      for (const Vector word : extra) words.push_back(space_.combine(others, word));
      limit = visit_(words, own + loss);
      return remaining();
    };
    return walk_blockings(quotient, shape_.words - chosen.rank(), std::move(folded), remaining(),
                          lift, watch_, allowance_);
  }

  const Fraction& fraction_;
  const Space& space_;
  const PlotShape& shape_;
  const Losses& losses_;
  const BlockingVisitor& visit_;
  Watch& watch_;
  const Allowance& allowance_;
};

}  // namespace

bool walk_whole_plots(const Fraction& fraction, const PlotShape& shape, const Losses& losses,
                      Loss limit, const BlockingVisitor& visit, Watch& watch,
                      const Allowance& allowance) {
  return PlotWalk(fraction, shape, losses, visit, watch, allowance)
      .choose(Basis(fraction.space), 0, 0, limit);
}

}  // namespace fracdesign
