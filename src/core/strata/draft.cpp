#include "core/strata/draft.h"

namespace fracdesign::stratified {

Draft::Draft(const Layers& layers, Watch& watch)
    : layers_(layers),
      request_(layers.request()),
      watch_(watch),
      forbidden_lengths_(std::min(request_.resolution - 1, std::tuple_size_v<ShortWords>)),
      required_(request_.required.edges()),
      partners_(layers.factors()),
      tables_(layers.space(), watch),
      columns_(layers.factors()),
      reserved_(layers.space().size()),
      barred_(layers.space().size()) {
  for (const auto& [a, b] : required_) {
    partners_[a].push_back(b);
    partners_[b].push_back(a);
  }
  for (Vector v = 1; v < layers.space().size() && !request_.may_confound_interactions; ++v) {
    if (layers.is_lost(v) && layers.space().point(v) == v) lost_.push_back(v);
  }
}

void Draft::place(Factor factor, Vector column) {
  tables_.add(column);
  columns_[factor] = column;
  mark(factor, 1);
}

void Draft::lift(Factor factor) {
  mark(factor, -1);
  tables_.remove(columns_[factor]);
  columns_[factor] = 0;
}

// Bars the vectors whose interaction with `column` has the forbidden one as a component.
void Draft::bar(Vector forbidden, Vector column, int change) {
  const Space& space = layers_.space();
  for_components(space, forbidden, column, [&](Vector v) {
    barred_[v] += change;
    if (space.levels() == 3) barred_[space.negate(v)] += change;
  });
}

// Enters or takes back all that a factor with a column adds to `reserved_` and `barred_`.
void Draft::mark(Factor factor, int change) {
  const Space& space = layers_.space();
  watch_.step(static_cast<Steps>(lost_.size() + 2 * required_.size() +
                                 partners_[factor].size() * columns_.size()));
  for (const Vector v : lost_) bar(v, columns_[factor], change);
  for (const auto& [a, b] : required_) {
    if (columns_[a] == 0 || columns_[b] == 0) continue;
    const bool is_own = a == factor || b == factor;
    for_components(space, columns_[a], columns_[b], [&](Vector v) {
      if (is_own) reserved_[v] += change;
      if (is_own && space.levels() == 3) reserved_[space.negate(v)] += change;
      if (!request_.must_be_clear) return;
      if (!is_own) return bar(v, columns_[factor], change);
      for (const Vector column : tables_.columns()) bar(v, column, change);
    });
  }
}

Count Draft::own_conflicts(Factor factor, Vector v, Count limit) const {
  Count count = 0;
  for (const Factor partner : partners_[factor]) {
    const Vector other = columns_[partner];
    if (other == 0) continue;
    watch_.step(2);
    count += layers_.confounding(v, other) != 0 ? 1 : 0;
    for_components(layers_.space(), v, other, [&](Vector both) { count += rivals_at(both); });
    if (count > limit) break;
  }
  return count;
}

Count Draft::all_conflicts() const {
  Count count = too_short(words());
  for (const auto& [a, b] : required_) {
    count += layers_.confounding(columns_[a], columns_[b]) != 0 ? 1 : 0;
    for_components(layers_.space(), columns_[a], columns_[b],
                   [&](Vector v) { count += rivals_at(v) - 1; });
  }
  for (const Vector v : lost_) count += static_cast<Count>(gain(v)[2]);
  return count;
}

Count Draft::clear_interactions() const {
  const Vectors& placed = tables_.columns();
  watch_.step(2 * pairs_among(placed.size()));
  Count count = 0;
  for (Index b = 1; b < placed.size(); ++b) {
    for (Index a = 0; a < b; ++a) count += is_clear(placed[a], placed[b], 1) ? 1 : 0;
  }
  return count;
}

Count Draft::clear_partners(Vector v) const {
  const Vectors& placed = tables_.columns();
  watch_.step(static_cast<Steps>(placed.size()));
  return std::count_if(placed.begin(), placed.end(),
                       [&](Vector column) { return is_clear(v, column, 0); });
}

Count Draft::clear_change(Vector v) const {
  const auto spoils = [&](Vector at) { return gain(at)[1] == 0 && gain(at)[2] == 1 ? 1 : 0; };
  watch_.step(static_cast<Steps>(2 * tables_.columns().size()));
  Count change = -spoils(v);
  for (const Vector column : tables_.columns()) {
    for_components(layers_.space(), v, column, [&](Vector both) {
      if (!layers_.is_lost(both)) change += effects_at(both) == 0 ? 1 : -spoils(both);
    });
  }
  return change;
}

}  // namespace fracdesign::stratified
