#include "core/blocking/direct_search.h"

#include "core/catalogue/bounded_walk.h"
#include "core/fraction/clear_effects.h"
#include "core/support/parallel.h"

namespace fracdesign {
namespace {

// Rounds run in parallel batches. Their size is fixed, so the result does not depend on threads.
constexpr Index kRoundsAtOnce = 4;

}  // namespace

DirectSearch::DirectSearch(const Request& request, Blocker& blocker, Steps offer_steps,
                           ThreadCount threads, Watch& watch)
    : request_(request),
      blocker_(blocker),
      offer_steps_(offer_steps),
      threads_(threads),
      watch_(watch) {
  // A round moves every factor about kSweeps times, within limits for tiny and huge designs.
  constexpr Steps kSweeps = 60;
  constexpr Index kStepsPerRunInMove = 24;
  constexpr Steps kLeastSteps = 8000000;
  constexpr Steps kMostSteps = 200000000;
  const auto sweep =
      static_cast<Steps>(request.factors() * request.space.size() * kStepsPerRunInMove);
  finding_steps_ = steps_ = std::clamp<Steps>(kSweeps * sweep, kLeastSteps, kMostSteps);
}

// Requests that few designs meet need slow cooling, so each batch is half as long again as the
// last.
void DirectSearch::find_any(Steps total) {
  for (; !blocker_.best() && spent_finding_ < total; finding_steps_ += finding_steps_ / 2) {
    std::vector<Round> rounds(kRoundsAtOnce, fresh_round(std::nullopt, finding_steps_));
    run(rounds);
    spent_finding_ += finding_steps_ * static_cast<Steps>(kRoundsAtOnce);
  }
}

void DirectSearch::improve() {
  constexpr Index kPatience = 3;  // batches in a row without a gain, each twice as long as the last
  constexpr Steps kMostSteps = 6000000000;  // ends a search that keeps making small gains
  Steps spent = 0;
  for (Index idle = 0; idle < kPatience && spent < kMostSteps;) {
    const BlockedFraction best = assigned_design(blocker_.solution());
    const WordLength minimised_length = resolution(best.fraction);
    const Steps steps = steps_ << idle;
    std::vector<Round> rounds(
        kRoundsAtOnce, {best.block_words, best.fraction.columns, minimised_length, 0, steps});
    // Two rounds go on from the best design, and two start afresh.
    rounds[2] = rounds[3] = fresh_round(minimised_length, steps);
    idle = run(rounds) ? 0 : idle + 1;
    spent += steps * static_cast<Steps>(kRoundsAtOnce);
  }
}

Round DirectSearch::fresh_round(std::optional<WordLength> minimised_length, Steps steps) const {
  const Vectors units = request_.space.units();
  return {{units.data() + request_.block_dimension, units.data() + units.size()},
          {},
          minimised_length,
          0,
          steps};
}

// Says whether the best design changed. Linearly dependent whole-plot factors form words, so rounds
// demand independent ones, unless the best design so far has dependent ones.
bool DirectSearch::run(std::vector<Round>& rounds) {
  const Dimension most = std::min(request_.whole_plot_factors(), request_.block_words());
  const Dimension rank = most > 0 && blocker_.best() ? whole_plot_rank(*blocker_.best()) : most;
  for (Index i = 0; i < rounds.size(); ++i) {
    rounds[i].seed = batches_ * (kRoundsAtOnce + 1) + i;
    rounds[i].plot_rank = rank == most ? most : 0;
  }
  ++batches_;
  std::vector<std::optional<BlockedFraction>> designs(rounds.size());
  run_tasks(rounds.size(), threads_, watch_,
            [&](Index i, Watch& own) { designs[i] = anneal(request_, rounds[i], own); });
  bool improved = false;
  for (const auto& design : designs) improved = (design && blocker_.adopt(*design)) || improved;
  // The new fraction may have a better blocking than the one that it was found with.
  if (improved) blocker_.offer(Fraction(blocker_.best()->fraction), offer_steps_);
  return improved;
}

bool search_exhaustively(const Request& request, Blocker& blocker, Steps steps, Watch& watch) {
  constexpr Steps kOfferDivisor = 8;  // so that no one fraction takes all the steps
  const Space& space = request.space;
  const bool by_aberration = request.criterion == Criterion::kAberration;
  WordTables best(space, watch);
  const auto follow_best = [&] {
    if (by_aberration && blocker.best()) best.assign(blocker.best()->fraction.columns);
  };
  follow_best();
  const auto admits = [&](const ShortWords& words, FactorCount) {
    return !blocker.best() || request.criterion == Criterion::kClear ||
           (by_aberration && words <= best.words());
  };
  const auto visit = [&](const Vectors& columns, const ShortWords&) {
    watch.step(2 * pairs_among(columns.size()) + space.size());
    const Count unclear =
        pairs_among(columns.size()) - clear_effects({space, columns}).interactions.edge_count();
    const Count wanted =
        blocker.best() && !by_aberration ? blocker.best_clear() : request.least_clear();
    if (pairs_among(request.factors()) - unclear < wanted) return false;
    if (columns.size() < request.factors()) return true;
    if (blocker.offer({space, columns}, steps / kOfferDivisor)) follow_best();
    return false;
  };
  const Resolution least =
      by_aberration && blocker.best() ? resolution(blocker.best()->fraction) : request.resolution;
  const Count open_before = blocker.left_open();
  return walk_bounded({space, least}, {admits, visit}, watch, Allowance(watch, steps)) &&
         blocker.left_open() == open_before;
}

}  // namespace fracdesign
