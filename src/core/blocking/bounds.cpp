#include "core/blocking/bounds.h"

namespace fracdesign {
namespace {

Count points_in(const Space& space, Dimension dimension) {
  return (Count{space.unit(dimension)} - 1) / (space.levels() - 1);
}

// Rao's bound: effects of up to (resolution - 1) / 2 factors have different vectors. At an even
// resolution that holds for the other factors within each level of one.
bool breaks_rao_bound(const Request& request) {
  const bool even = request.resolution % 2 == 0;
  const auto factors = static_cast<double>(request.factors() - (even ? 1 : 0));
  const double levels = request.space.levels();
  double effects = 1;
  double of_this_order = 1;
  for (WordLength order = 1; 2 * order < request.resolution; ++order) {
    const auto j = static_cast<double>(order);
    of_this_order = of_this_order * std::max(factors - j + 1, 0.0) * (levels - 1) / j;
    effects += of_this_order;
  }
  return effects * (even ? levels : 1) > request.space.size() + 0.5;
}

// The most interactions that can be apart from each other, the main effects and the blocks.
Count room_for_interactions(const Request& request, Dimension block_words) {
  const Space& space = request.space;
  const Count left = Count{space.point_count()} - points_in(space, block_words) -
                     static_cast<Count>(request.factors());
  return std::max<Count>(left, 0) / (space.levels() - 1);
}

}  // namespace

std::optional<Verdict> counting_verdict(const Request& request) {
  const auto room = request.must_be_clear ? room_for_clear : room_for_interactions;
  if (breaks_rao_bound(request)) return Verdict::kTooManyFactors;
  if (request.required.edge_count() > room(request, 0)) return Verdict::kNoFraction;
  return std::nullopt;
}

// If AB is clear, no two other factors differ by a combination of A and B; at resolution III they
// may differ by A or by B. That limits the factors (Chen and Hedayat 1998).
Count room_for_clear(const Request& request, Dimension block_words) {
  const Space& space = request.space;
  if (space.dimension() >= 2 && (request.resolution > 3 || space.levels() == 2)) {
    const Count others = points_in(space, space.dimension() - 2) * (request.resolution > 3 ? 1 : 2);
    if (static_cast<Count>(request.factors()) > others + 2) return 0;
  }
  return room_for_interactions(request, block_words);
}

}  // namespace fracdesign
