#include "core/blocking/block_aberration.h"

#include "core/blocking/row_exchange.h"
#include "core/fraction/clear_effects.h"

namespace fracdesign {
namespace {

// Weights by order, from 0, that turn the counts of the shortest effects into one number.
std::vector<Count> order_weights(const Request& request) {
  constexpr Count kRoom = Count{1} << 60U;  // weighted sums must fit a Count
  const auto factors = static_cast<Count>(request.factors());
  const Count powers = request.space.levels() - 1;
  std::vector<Count> weights{0, 0};
  Count total = 1;
  Count effects = factors * powers;
  for (Count order = 2; order < 8 && order <= factors; ++order) {
    if (effects > kRoom / (factors * powers)) break;
    effects = effects * (factors - order + 1) * powers / order;
    if (total > kRoom / (effects + 1)) break;
    total *= effects + 1;
    for (Count& weight : weights) weight *= effects + 1;
    weights.push_back(1);
  }
  return weights;
}

// The clear interactions between factors whose columns of X differ (Corollary 3.1).
Count clear_after(const Graph& unblocked, const Fraction& block) {
  Count lost = 0;
  Vectors points = block.columns;
  for (Vector& v : points) v = block.space.point(v);
  for (Factor a = 1; a < points.size(); ++a) {
    for (Factor b = 0; b < a; ++b) lost += points[a] == points[b] && unblocked.joined(a, b) ? 1 : 0;
  }
  return unblocked.edge_count() - lost;
}

}  // namespace

Fraction principal_block(const BlockedFraction& design) {
  const Space& space = design.fraction.space;
  return {Space(space.levels(), space.dimension() - design.block_words.size()), x_columns(design)};
}

// Effects of i factors come after the words of length 2i in W1, and 2i - 1 in W2.
std::vector<BlockAberration::Term> BlockAberration::ranking_of(const Request& request) {
  const FactorCount factors = request.factors();
  std::vector<Term> terms;
  WordLength length = 1;
  for (WordLength order = 2; order <= factors; ++order) {
    WordLength before = request.ranking == BlockRanking::kW1 ? 2 * order : 2 * order - 1;
    if (request.ranking == BlockRanking::kLast) before = factors;
    for (; length <= std::min(before, factors); ++length) terms.push_back({false, length});
    terms.push_back({true, order});
  }
  return terms;
}

BlockAberration::BlockAberration(const Request& request, Blocker& blocker, Count least_confounded,
                                 Watch& watch)
    : request_(request),
      blocker_(blocker),
      least_confounded_(least_confounded),
      watch_(watch),
      ranking_(ranking_of(request)),
      weights_(order_weights(request)),
      tables_(request.space, watch) {
  follow_best();
}

void BlockAberration::follow_best() {
  const BlockedFraction& design = blocker_.best().value();
  best_ = {words_of(design.fraction), word_lengths(principal_block(design)), blocker_.best_clear()};
  tables_.assign(design.fraction.columns);
  best_confounded_.assign(weights_.size(), 0);
  for (const Vector v : request_.space.span(design.block_words)) {
    for (Index order = 0; v != 0 && request_.space.point(v) == v && order < weights_.size();
         ++order) {
      best_confounded_[order] += static_cast<Count>(tables_.gain(v)[order]);
    }
  }
}

// Consecutive fractions of a catalogue often have the same word lengths, so the last are cached.
const WordLengthPattern& BlockAberration::words_of(const Fraction& fraction) {
  watch_.step(static_cast<Steps>(fraction.factors() * fraction.space.size() / 4));
  WeightDistribution weights = weight_distribution(fraction);
  if (weights != last_weights_) {
    last_words_ = word_lengths(fraction.space, weights, fraction.factors());
    last_weights_ = std::move(weights);
  }
  return last_words_;
}

bool BlockAberration::is_hopeless(const Fraction& fraction) {
  const WordLengthPattern& words = words_of(fraction);
  if (request_.ranking == BlockRanking::kLast) return !(words == best_.words);
  for (const Term& term : ranking_) {
    const Index at = term.length - 1;
    if (term.with_blocks && (term.length > 2 || best_confounded_[2] > least_confounded_)) break;
    if (!term.with_blocks && !(words[at] == best_.words[at])) return best_.words[at] < words[at];
  }
  return false;
}

bool BlockAberration::needs_resolution(Resolution resolution) const {
  if (fracdesign::resolution(best_.words) < resolution) return false;
  const bool at_bound = best_confounded_[2] <= least_confounded_;
  for (const Term& term : ranking_) {
    if (term.with_blocks && (term.length > 2 || !at_bound)) return false;
    if (!term.with_blocks && term.length + 1 >= resolution) return true;
  }
  return true;
}

bool BlockAberration::beats_best(const Standing& standing) const {
  if (request_.ranking == BlockRanking::kLast && standing.clear != best_.clear) {
    return standing.clear > best_.clear;
  }
  for (const Term& term : ranking_) {
    const auto pattern = term.with_blocks ? &Standing::with_blocks : &Standing::words;
    const BigCount& own = (standing.*pattern)[term.length - 1];
    const BigCount& best = (best_.*pattern)[term.length - 1];
    if (!(own == best)) return own < best;
  }
  return standing.clear > best_.clear;
}

// The loss that a blocking of a fraction with these words must stay below to beat the best design.
// The ranking interleaves word lengths and confounded effects, so only the effects that come before
// the first difference in word lengths count.
Loss BlockAberration::first_limit(const WordLengthPattern& words) const {
  Count tie_cost = 0;
  Count last_weight = 0;
  for (const Term& term : ranking_) {
    const Index at = term.length - 1;
    if (term.with_blocks) {
      if (term.length >= weights_.size()) break;
      last_weight = weights_[term.length];
      tie_cost += last_weight * best_confounded_[term.length];
    } else if (best_.words[at] < words[at]) {
      return {0, tie_cost};
    } else if (words[at] < best_.words[at]) {
      if (last_weight == 0) return {1, 0};
      break;
    }
  }
  return {0, tie_cost + last_weight};
}

// A necessary condition, far cheaper than the full search: can any blocking confound few enough
// two-factor interactions?
bool BlockAberration::can_confound_so_few(const Fraction& fraction, Loss limit, Steps steps) {
  if (limit.clear > 0) return true;
  const Count too_many = (limit.tie_cost + weights_[2] - 1) / weights_[2];
  if (too_many <= least_confounded_) return false;
  if (!distances_allow_blocks(fraction, request_.block_dimension)) return false;
  const Space& space = fraction.space;
  Losses losses = blocking_losses(fraction, Graph(fraction.factors()), true);
  for_each_component(fraction, [&](Factor, Factor, Vector v) {
    ++losses[v].tie_cost;
    if (space.levels() == 3) ++losses[space.negate(v)].tie_cost;
  });
  bool found = false;
  const auto stop = [&](const Vectors&, Loss) {
    found = true;
    return Loss{};
  };
  const bool walked = walk_blockings(space, request_.block_words(), std::move(losses),
                                     {0, too_many}, stop, watch_, Allowance(watch_, steps));
  return found || !walked;
}

Losses BlockAberration::short_effects(const Fraction& fraction) {
  Losses losses =
      blocking_losses(fraction, Graph(fraction.factors()), request_.may_confound_interactions);
  tables_.assign(fraction.columns);
  for (Vector v = 1; v < losses.size(); ++v) {
    for (Index order = 2; order < weights_.size(); ++order) {
      losses[v].tie_cost += weights_[order] * static_cast<Count>(tables_.gain(v)[order]);
    }
  }
  return losses;
}

bool BlockAberration::offer(const Fraction& fraction, Steps steps) {
  watch_.examined();
  Standing standing{words_of(fraction), {}, 0};
  Loss limit = first_limit(standing.words);
  if (!can_confound_so_few(fraction, limit, steps)) return false;
  const Graph unblocked = clear_effects(fraction).interactions;
  const bool last = request_.ranking == BlockRanking::kLast;
  const Count least_clear = last ? best_.clear : request_.least_clear();
  BlockedFraction design{fraction, {}};
  if (unblocked.edge_count() < least_clear || !blocker_.fits(design, unblocked, steps))
    return false;

  bool improved = false;
  WeightDistribution known;  // of standing.with_blocks
  const auto consider = [&](const Vectors& words, Loss) {
    watch_.step(static_cast<Steps>(64 * fraction.factors()));
    design.block_words = words;
    const Fraction block = principal_block(design);
    standing.clear = clear_after(unblocked, block);
    if (standing.clear < least_clear) return limit;
    WeightDistribution weights = weight_distribution(block);
    if (weights != known)
      standing.with_blocks = word_lengths(block.space, weights, block.factors());
    known = std::move(weights);
    if (!beats_best(standing) || !blocker_.fits(design, unblocked, steps)) return limit;
    blocker_.replace(design, standing.clear);
    follow_best();
    improved = true;
    return limit = first_limit(standing.words);
  };
  blocker_.walk(fraction, short_effects(fraction), limit, consider, steps);
  return improved;
}

}  // namespace fracdesign
