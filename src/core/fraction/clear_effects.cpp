#include "core/fraction/clear_effects.h"

namespace fracdesign {
namespace {

// `point` is the same for all multiples of a vector.
template <class Point>
ClearEffects count_clear(const Fraction& fraction, const Vectors& block_words, Point point) {
  const Space& space = fraction.space;
  std::vector<std::uint32_t> effects_at(space.size());
  effects_at[0] = 2;
  if (!block_words.empty()) {
    for (const Vector v : space.span(block_words)) effects_at[v] = 2;
  }
  for (const Vector v : fraction.columns) ++effects_at[point(v)];
  for_each_component(fraction, [&](Factor, Factor, Vector v) { ++effects_at[point(v)]; });

  const auto alone = [&](Vector v) { return effects_at[point(v)] == 1; };
  ClearEffects clear{Graph(fraction.factors())};
  for (const Vector v : fraction.columns) clear.main_effects += alone(v) ? 1 : 0;
  for_each_component(fraction, [&](Factor a, Factor b, Vector v) {
    if (!alone(v)) return;
    ++clear.components;
    // The component AB has AB^2 as its partner, which at two levels is AB itself.
    const Vector first = fraction.columns[a];
    const Vector second = fraction.columns[b];
    if (alone(space.add(first, second)) && alone(space.subtract(first, second))) {
      clear.interactions.join(a, b);
    }
  });
  return clear;
}

}  // namespace

ClearEffects clear_effects(const Fraction& fraction, const Vectors& block_words) {
  const Space& space = fraction.space;
  if (space.levels() == 2) return count_clear(fraction, block_words, [](Vector v) { return v; });
  return count_clear(fraction, block_words, [&](Vector v) { return space.point(v); });
}

}  // namespace fracdesign
