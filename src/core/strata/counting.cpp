#include "core/strata/counting.h"

#include "core/blocking/bounds.h"

namespace fracdesign::stratified {
namespace {

// Colouring only gives a bound here, so it gets about a millisecond.
constexpr Steps kColouringSteps = 200000;

Vertices factors_where(const Layers& layers, Holder stratum, bool constant) {
  Vertices factors;
  for (Factor f = 0; f < layers.factors(); ++f) {
    if (layers.is_constant(f, stratum) == constant) factors.push_back(f);
  }
  return factors;
}

// The factors that are constant in a stratum's groups are a fraction with one run for each group.
bool has_too_few_groups(const Layers& layers, Holder stratum) {
  if (layers.held_by(stratum) > layers.points(stratum).size()) return true;
  const Vertices constant = factors_where(layers, stratum, true);
  if (constant.empty()) return false;
  Request own = layers.request();
  own.space = Space(own.space.levels(), layers.dimension(stratum));
  own.block_dimension = own.space.dimension();
  own.required = own.required.induced(constant);
  return counting_verdict(own).has_value();
}

// Within a stratum's groups the factors that vary can follow only so many patterns, and two with
// one pattern have their interaction confounded. Returns the fewest such pairs among `factors`,
// which lie in the subspace of `outer`; nothing if a required one must be among them.
std::optional<Count> fewest_confounded(const Layers& layers, Holder stratum, Holder outer,
                                       const Vertices& factors, Watch& watch) {
  const Space& space = layers.space();
  const Dimension within = layers.dimension(outer) - layers.shared_dimension(outer, stratum);
  const ColourCount patterns = (space.unit(within) - 1) / (space.levels() - 1);
  if (factors.size() <= patterns) return 0;
  if (patterns == 0) return std::nullopt;
  const Graph required = layers.request().required.induced(factors);
  if (required.edge_count() > 0) {
    const BalancedColouring best = balanced_colouring(required, patterns, watch, kColouringSteps);
    if (best.proven) return best.colouring ? std::optional(best.shared_pairs) : std::nullopt;
  }
  return fewest_shared_pairs(factors.size(), patterns);
}

// The better of two bounds: for all varying factors at once, and for those of each holder.
std::optional<Count> fewest_confounded(const Layers& layers, Holder stratum, Watch& watch) {
  const Vertices varying = factors_where(layers, stratum, false);
  const auto at_once = fewest_confounded(layers, stratum, layers.runs(), varying, watch);
  if (!at_once) return std::nullopt;
  Count by_holder = 0;
  for (Holder holder = 0; holder < layers.runs(); ++holder) {
    Vertices held;
    std::copy_if(varying.begin(), varying.end(), std::back_inserter(held),
                 [&](Factor f) { return layers.holder(f) == holder; });
    const auto own = fewest_confounded(layers, stratum, holder, held, watch);
    if (!own) return std::nullopt;
    by_holder += *own;
  }
  return std::max(*at_once, by_holder);
}

}  // namespace

std::optional<Count> most_clear_by_counting(const Layers& layers, Watch& watch) {
  const Request& request = layers.request();
  for (Holder holder = 0; holder <= layers.runs(); ++holder) {
    if (has_too_few_groups(layers, holder)) return std::nullopt;
  }
  Count most = std::min(pairs_among(layers.factors()), room_for_clear(request, 0));
  for (Holder stratum = 0; stratum < layers.runs(); ++stratum) {
    const auto confounded = fewest_confounded(layers, stratum, watch);
    if (!confounded) return std::nullopt;
    if ((layers.fixed() & bit(stratum)) == 0) continue;
    if (*confounded > 0 && !request.may_confound_interactions) return std::nullopt;
    most = std::min({most, pairs_among(layers.factors()) - *confounded,
                     room_for_clear(request, layers.dimension(stratum))});
  }
  return most < request.least_clear() ? std::nullopt : std::optional(most);
}

}  // namespace fracdesign::stratified
