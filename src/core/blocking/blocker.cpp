#include "core/blocking/blocker.h"

#include "core/blocking/row_exchange.h"
#include "core/blocking/whole_plots.h"
#include "core/fraction/clear_effects.h"

namespace fracdesign {
namespace {

// A fraction with a word of odd length cannot run in blocks of 2 (Section 3.2). The unit vectors
// are among its columns, so such a word exists exactly if a column has even weight.
bool has_odd_word(const Fraction& fraction) {
  return std::any_of(fraction.columns.begin(), fraction.columns.end(),
                     [](Vector column) { return count_bits(column) % 2 == 0; });
}

}  // namespace

Blocker::Blocker(const Request& request, Count clear_bound, Watch& watch)
    : request_(request), clear_bound_(clear_bound), watch_(watch), placer_(request, watch) {
  if (request.is_split_plot() && PlotSets::handles(request.space, request.factors())) {
    plot_sets_.emplace(request.space, request.block_dimension, request.whole_plot_factors());
  }
}

bool Blocker::satisfied() const {
  return best_ && (request_.criterion == Criterion::kAny || best_clear_ >= clear_bound_);
}

// Blocks confound the interaction of two factors that share a column of X (Corollary 3.1).
Graph Blocker::clear_in(const BlockedFraction& design, Graph unblocked) const {
  if (design.block_words.empty() || request_.is_split_plot()) return unblocked;
  const std::vector<Factor> parts = block_parts(design);
  for (Factor b = 0; b < parts.size(); ++b) {
    for (Factor a = parts[b]; a < b; ++a) {
      if (parts[a] == parts[b]) unblocked.cut(a, b);
    }
  }
  return unblocked;
}

bool Blocker::fits(const BlockedFraction& design, const Graph& unblocked, Steps steps,
                   Question question) {
  if (request_.required.edge_count() == 0 && !unpermuted_) return true;
  watch_.step(static_cast<Steps>(16 * unblocked.size()));
  const Graph clear = clear_in(design, unblocked);
  if (unpermuted_) {
    return design.block_words.size() < request_.block_words() ||
           suits_in_place(request_, design, clear);
  }
  return accepts((placer_.*question)(design, clear, steps));
}

bool Blocker::accepts(Decision decision) {
  if (decision == Decision::kOpen) ++left_open_;
  return decision == Decision::kYes;
}

// Dependent whole-plot factors make a word of at most one more than their rank.
Blocker::Ranks Blocker::all_ranks() const {
  const FactorCount factors = request_.whole_plot_factors();
  Ranks ranks{std::min(factors, request_.resolution - 1),
              std::min(factors, request_.block_words())};
  while (ranks.least <= ranks.most &&
         Space(request_.space.levels(), ranks.least).point_count() < factors) {
    ++ranks.least;
  }
  return ranks;
}

Blocker::Ranks Blocker::best_rank() const {
  const Dimension rank = request_.is_split_plot() ? whole_plot_rank(best_.value()) : 0;
  return {rank, rank};
}

void Blocker::replace(const BlockedFraction& design, Count clear) {
  best_ = design;
  best_words_.reset();
  best_clear_ = clear;
}

// The clear interactions that the fraction needs to beat the best design; nothing if it cannot.
std::optional<Count> Blocker::wanted_of(const Fraction& fraction) {
  if (!best_) return wanted();
  if (request_.criterion == Criterion::kAny) return std::nullopt;
  watch_.step(static_cast<Steps>(fraction.factors() *
                                 (fraction.space.size() / 4 + 8 * fraction.factors())));
  if (!best_words_) best_words_ = word_lengths(best_->fraction);
  const WordLengthPattern words = word_lengths(fraction);
  const bool by_clear = request_.criterion == Criterion::kClear;
  if (words < *best_words_) return by_clear ? best_clear_ : request_.least_clear();
  if (best_clear_ < clear_bound_ && (by_clear || words == *best_words_)) return wanted();
  return std::nullopt;
}

bool Blocker::offer_next(const Fraction& fraction, Steps steps) {
  return search(fraction, wanted(), all_ranks(), steps);
}

bool Blocker::offer(const Fraction& fraction, Steps steps) {
  const std::optional<Count> least = wanted_of(fraction);
  return least && search(fraction, *least, all_ranks(), steps);
}

bool Blocker::offer_tied(const Fraction& fraction, Steps steps) {
  const Ranks higher{best_rank().most + 1, all_ranks().most};
  return higher.least <= higher.most && search(fraction, best_clear_, higher, steps);
}

bool Blocker::adopt(const BlockedFraction& design) {
  const std::optional<Count> least = wanted_of(design.fraction);
  const Count clear =
      clear_effects(design.fraction, request_.confounding(design)).interactions.edge_count();
  if (!least || clear < *least) return false;
  replace(with_leading_basic_factors(design), clear);
  return true;
}

void Blocker::prefer_unpermuted(Steps steps) {
  const Fraction fraction = best_.value().fraction;
  const Count open_before = left_open_;  // this search cannot affect optimality
  unpermuted_ = true;
  unpermuted_ = search(fraction, best_clear_, best_rank(), steps);
  left_open_ = open_before;
}

Losses Blocker::losses_of(const Fraction& fraction, const Graph& clear) const {
  return blocking_losses(fraction, request_.is_split_plot() ? Graph(clear.size()) : clear,
                         request_.may_confound_interactions);
}

void Blocker::walk(const Fraction& fraction, Losses losses, Loss limit,
                   const BlockingVisitor& visit, Steps steps) {
  const auto follow = [&](const Vectors& words, Loss loss) { return limit = visit(words, loss); };
  const bool walked = walk_blockings(fraction.space, request_.block_words(), std::move(losses),
                                     limit, follow, watch_, Allowance(watch_, steps));
  if (!walked && Loss{} < limit) ++left_open_;
}

// Independent whole-plot factors come first. The visitor keeps `limit` up to date.
void Blocker::walk_plots(const Fraction& fraction, const Graph& clear, const Losses& losses,
                         Ranks ranks, const Loss& limit, const BlockingVisitor& visit,
                         Steps steps) {
  PlotShape shape{request_.whole_plot_factors(), ranks.most, request_.block_words(), {}};
  if (request_.factors() <= kBitsPerWord) {
    shape.suits = [&](Bits set) {
      return unpermuted_ ? set == request_.whole_plot_set()
                         : accepts(placer_.fits_plots(clear, set, steps));
    };
  }
  if (plot_sets_ && !plot_sets_->any(fraction, shape.suits, watch_)) return;
  for (; shape.rank >= ranks.least && Loss{} < limit; --shape.rank) {
    const bool walked =
        walk_whole_plots(fraction, shape, losses, limit, visit, watch_, Allowance(watch_, steps));
    if (!walked && Loss{} < limit) ++left_open_;
  }
}

bool Blocker::search(const Fraction& fraction, Count wanted, Ranks ranks, Steps steps) {
  // The shares of `steps` for one assignment of the factors, the first walk, and the local search.
  constexpr Steps kPlacingDivisor = 8;
  constexpr Steps kShortWalkDivisor = 32;
  constexpr Steps kExchangeDivisor = 2;
  watch_.examined();
  const bool blocked = request_.is_blocked();
  if (blocked && request_.space.unit(request_.block_dimension) == 2 && has_odd_word(fraction)) {
    fitted_ = true;  // blocks of 2 allow no required interaction, so there is nothing to fit
    return false;
  }
  watch_.step(2 * pairs_among(fraction.factors()) + fraction.space.size());
  const Graph clear = clear_effects(fraction).interactions;
  BlockedFraction design{fraction, {}};
  const Steps placing = steps == kNoStepLimit ? steps : steps / kPlacingDivisor;
  if (clear.edge_count() < wanted || !fits(design, clear, placing)) return false;
  fitted_ = true;

  Loss limit{clear.edge_count() - wanted + 1};
  bool improved = false;
  const BlockingVisitor consider = [&](const Vectors& words, Loss loss) {
    design.block_words = words;
    if ((!words.empty() || unpermuted_) && !fits(design, clear, placing)) return limit;
    replace(design, clear.edge_count() - loss.clear);
    improved = true;
    return limit = satisfied() ? Loss{} : loss;
  };
  Losses losses = losses_of(fraction, clear);
  if (request_.is_split_plot()) {
    walk_plots(fraction, clear, losses, ranks, limit, consider, steps);
    return improved;
  }
  if (steps != kNoStepLimit && blocked) {
    // A short exhaustive walk settles small cases. Otherwise a local search finds a good blocking
    // first, whose loss then prunes the long walk.
    const bool walked =
        walk_blockings(fraction.space, request_.block_words(), losses, limit, consider, watch_,
                       Allowance(watch_, steps / kShortWalkDivisor));
    if (walked || !(Loss{} < limit) ||
        !distances_allow_blocks(fraction, request_.block_dimension)) {
      return improved;
    }
    exchange_rows(fraction.space, request_.block_words(), losses, limit, consider, watch_,
                  Allowance(watch_, steps / kExchangeDivisor));
  }
  walk(fraction, std::move(losses), limit, consider, steps);
  return improved;
}

void Blocker::polish() {
  constexpr Steps kPolishSteps = 300000;  // small, since nearly every blocked call pays for it
  constexpr Index kMostCells = 6000000;  // factors times runs, which is the work of add_tie_costs()
  BlockedFraction design = best_.value();
  const Space& space = request_.space;
  // In a very large design the tie-break would cost more than the search.
  if (design.block_words.empty() || request_.factors() * space.size() > kMostCells) return;
  const Graph clear = clear_effects(design.fraction).interactions;
  Losses losses = losses_of(design.fraction, clear);
  add_tie_costs(design.fraction, losses);
  Loss limit{clear.edge_count() - best_clear_};
  for (const Vector v : space.span(design.block_words)) {
    if (space.point(v) == v) limit.tie_cost += losses[v].tie_cost;
  }
  const BlockingVisitor consider = [&](const Vectors& words, Loss loss) {
    design.block_words = words;
    if (!fits(design, clear, kPolishSteps, &Placer::fits_by_backtracking)) return limit;
    replace(design, clear.edge_count() - loss.clear);
    return limit = loss;
  };
  const Steps steps = kPolishSteps + 4 * Steps{space.size()};
  if (request_.is_split_plot()) {
    const PlotShape shape{
        request_.whole_plot_factors(), best_rank().most, request_.block_words(), {}};
    walk_whole_plots(design.fraction, shape, losses, limit, consider, watch_,
                     Allowance(watch_, steps));
  } else {
    walk(design.fraction, std::move(losses), limit, consider, steps);
  }
}

Solution Blocker::solution() {
  const BlockedFraction& design = best_.value();
  const Graph clear = clear_in(design, clear_effects(design.fraction).interactions);
  return {design, placer_.assign(design, clear), best_clear_};
}

}  // namespace fracdesign
