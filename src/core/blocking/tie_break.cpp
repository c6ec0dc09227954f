#include "core/blocking/tie_break.h"

#include "core/blocking/block_aberration.h"

namespace fracdesign {
namespace {

// Gets a rival, and says whether later ones are still of interest.
using RivalVisitor = std::function<bool(const Fraction&)>;

// Visits the rivals with enough clear interactions, by aberration. True if the visitor ended that.
bool for_each_rival(const Request& request, const Rivals& rivals, Count least_clear,
                    const RivalVisitor& visit, Watch& watch) {
  if (rivals.source != Rivals::Source::kCatalogue) {
    const auto suitable = [&](const Fraction& f) { return resolution(f) >= request.resolution; };
    return !std::all_of(rivals.fractions.begin(), rivals.fractions.end(),
                        [&](const Fraction& f) { return !suitable(f) || visit(f); });
  }
  const Catalogue& catalogue = *rivals.catalogue;
  const FactorCount factors = request.factors();
  const Index size = catalogue.size(factors, request.resolution);
  for (Rank rank = rivals.first; rank < size; ++rank) {
    watch.step(4);
    if (catalogue.clear_interactions(factors, rank) < least_clear) {
      // Tied fractions are sorted by their clear interactions.
      if (request.ranking == BlockRanking::kLast) return true;
    } else if (!visit(catalogue.fraction(factors, rank))) {
      return true;
    }
  }
  return false;
}

void separate_plot_factors(const Request& request, const Rivals& rivals, Blocker& blocker,
                           Watch& watch) {
  const Dimension most = std::min(request.whole_plot_factors(), request.block_words());
  const auto can_improve = [&] { return whole_plot_rank(blocker.best().value()) < most; };
  if (!can_improve()) return;
  const WeightDistribution tie = weight_distribution(blocker.best().value().fraction);
  const Steps steps = 4 * steps_for_one_fraction(request.space);
  const auto offer = [&](const Fraction& fraction) {
    if (weight_distribution(fraction) != tie) return rivals.source == Rivals::Source::kList;
    blocker.offer_tied(fraction, steps);
    return can_improve();
  };
  for_each_rival(request, rivals, blocker.best_clear(), offer, watch);
}

// The budget for ranking one fraction's blockings. There is none for catalogued fractions and small
// given ones. In a large design, a ranking that only breaks ties gets a small share.
Steps walking_steps(const Request& request, const Rivals& rivals) {
  constexpr Steps kTieBreakDivisor = 16;
  const bool small = request.space.size() <= kMostRunsSearchedExactly;
  const bool listed = rivals.source == Rivals::Source::kList;
  if (rivals.source == Rivals::Source::kCatalogue || (!listed && small)) {
    return kNoStepLimit;
  }
  const Steps steps = steps_for_one_fraction(request.space);
  return request.ranking == BlockRanking::kLast && !small ? steps / kTieBreakDivisor : steps;
}

bool rank_blockings(const Request& request, const Rivals& rivals, Count least_confounded,
                    Blocker& blocker, Watch& watch) {
  const bool last = request.ranking == BlockRanking::kLast;
  const Steps steps = walking_steps(request, rivals);
  const Count open_before = blocker.left_open();
  BlockAberration ranking(request, blocker, least_confounded, watch);
  const bool catalogued = rivals.source == Rivals::Source::kCatalogue;
  const Fraction walked = blocker.best().value().fraction;
  if (!catalogued) ranking.offer(walked, steps);
  // The offer above kept each factor on its own column of a given fraction. Permuting them is tried
  // second, so it is used only if it is strictly better.
  if (blocker.allow_permuting()) ranking.offer(walked, steps);
  const auto offer = [&](const Fraction& fraction) {
    if (ranking.is_hopeless(fraction)) return !catalogued;
    if (catalogued || fraction.columns != walked.columns) ranking.offer(fraction, steps);
    return true;
  };
  const bool ended = for_each_rival(
      request, rivals, last ? blocker.best_clear() : request.least_clear(), offer, watch);
  if (blocker.left_open() > open_before) return false;
  if (!catalogued) return rivals.source == Rivals::Source::kGiven;
  const Resolution lowest = rivals.catalogue->resolution();
  return ended || lowest <= request.resolution || ranking.needs_resolution(lowest);
}

}  // namespace

bool break_tie(const Request& request, const Rivals& rivals, Count least_confounded,
               Blocker& blocker, Watch& watch) {
  // Past this, exact word lengths of every blocking would cost far more than the search.
  constexpr Index kMostCells = 6000000;
  constexpr FactorCount kMostFactors = 256;
  if (request.is_split_plot()) separate_plot_factors(request, rivals, blocker, watch);
  blocker.polish();
  if (!request.is_blocked()) return true;
  if (request.factors() > kMostFactors || request.factors() * request.space.size() > kMostCells) {
    return false;
  }
  return rank_blockings(request, rivals, least_confounded, blocker, watch);
}

}  // namespace fracdesign
