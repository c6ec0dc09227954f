// The stages that offer known fractions: a given one, a catalogue, or a selection of good ones.
#include "core/blocking/stages.h"

namespace fracdesign {

std::vector<Fraction> good_fractions(const Request& request, const Selection& selection,
                                     const std::optional<Library>& library, Watch& watch) {
  std::vector<Fraction> fractions;
  fractions.reserve(selection.fractions.size());
  for (const Vectors& columns : selection.fractions) fractions.push_back({request.space, columns});
  if (!fractions.empty() || !library) return fractions;
  // Blocks of 2 need a fraction whose words all have even length. One is also tried for other
  // blocks so small that more than this many factors share a column of X on average.
  constexpr FactorCount kCrowded = 4;
  const bool small_blocks =
      request.is_blocked() && kCrowded * request.colours() < request.factors();
  return construct_fractions(request.space, request.factors(), *library,
                             small_blocks || request.colours() == 1, watch);
}

Outcome BlockingSearch::block_given() {
  if (!candidates_.given && !is_full_factorial()) return kPassOn;
  const Fraction fraction =
      candidates_.given.value_or(Fraction{request_.space, request_.space.units()});
  if (resolution(fraction) < request_.resolution) return Verdict::kTooManyFactors;
  // This is the only fraction, so it gets more steps than one of a list.
  constexpr Steps kExtraSteps = 50000000;
  const Steps steps = request_.space.size() <= kMostRunsSearchedExactly
                          ? kNoStepLimit
                          : kExtraSteps + 2 * offer_steps();
  blocker().offer_next(fraction, steps);
  if (has_design() && (has_required() || request_.is_split_plot())) {
    blocker().prefer_unpermuted(std::min(steps, offer_steps()));
  }
  rivals_.source = Rivals::Source::kGiven;
  return blocker().left_open() == 0 ? exhausted(blocker()) : unproven();
}

Outcome BlockingSearch::scan_catalogue() {
  // The budgets of a scan that is not exact; when one is spent, the later stages take over.
  constexpr Steps kScanSteps = 5 * kLongSteps;
  constexpr Steps kHurriedScanSteps = 8 * kQuickSteps;
  // A scan that lasts this long may find nothing, which backtracking can often show sooner.
  constexpr Steps kStepsBeforeBacktracking = 4 * kQuickSteps;
  const FactorCount factors = request_.factors();
  if (candidates_.catalogue == nullptr || !candidates_.catalogue->covers(factors)) return kPassOn;
  const Index size = candidates_.catalogue->size(factors, request_.resolution);
  if (is_complete() && size == 0) return Verdict::kTooManyFactors;
  const Steps steps = prefers_annealing() ? kHurriedScanSteps : kScanSteps;
  const Allowance allowance(watch_, scans_exactly() ? kNoStepLimit : steps);
  const Allowance patience(watch_, kStepsBeforeBacktracking);
  for (Rank rank = 0; rank < size && !blocker().satisfied(); ++rank) {
    watch_.step(4);
    if (allowance.spent()) return kPassOn;
    if (const Outcome outcome = patience.spent() ? try_columns_once() : kPassOn) return outcome;
    if (!offer_rank(rank)) break;
  }
  return scanned();
}

// Says whether the scan should go on. By aberration, it ends after the fractions that have the same
// word lengths as the first one to meet the request.
bool BlockingSearch::offer_rank(Rank rank) {
  const Catalogue& catalogue = *candidates_.catalogue;
  // Tied fractions are sorted by their clear interactions.
  if (catalogue.clear_interactions(request_.factors(), rank) < blocker().wanted()) return !tie_;
  const Fraction fraction = catalogue.fraction(request_.factors(), rank);
  if (tie_ && weight_distribution(fraction) != *tie_) return false;
  if (!blocker().offer_next(fraction, scans_exactly() ? kNoStepLimit : 4 * offer_steps())) {
    return true;
  }
  if (!tie_) rivals_.first = rank;
  note_rank(rank);
  if (request_.criterion == Criterion::kAberration) tie_ = weight_distribution(fraction);
  return true;
}

// The verdict after a scan. Fractions below the catalogue's resolution have more aberration, but
// could have more clear interactions, or be the only ones to meet the request.
Outcome BlockingSearch::scanned() {
  if (!is_complete() && !blocker().satisfied() && !tie_) return kPassOn;
  if (blocker().left_open() > 0 && !has_design()) return kPassOn;
  rivals_.source = Rivals::Source::kCatalogue;
  return blocker().left_open() == 0 ? exhausted(blocker()) : Verdict::kFound;
}

// The shipped fractions of low aberration, or constructed ones.
Outcome BlockingSearch::offer_selection() {
  const Selection selection = candidates_.selection ? candidates_.selection() : Selection{};
  rivals_.fractions = good_fractions(request_, selection, candidates_.library, watch_);
  if (is_past_records()) return kPassOn;
  // With at most two columns unused there is only one fraction, up to isomorphism.
  const bool alone = request_.factors() + 2 >= request_.space.point_count();
  rivals_.proven = alone ? 1 : selection.proven;
  const Count open_before = blocker().left_open();
  for (Index i = 0; i < rivals_.fractions.size(); ++i) {
    const Fraction& fraction = rivals_.fractions[i];
    if (resolution(fraction) >= request_.resolution && blocker().offer(fraction, offer_steps()) &&
        i < rivals_.proven) {
      note_rank(i);
    }
    if (i + 1 != rivals_.proven || !matches_records()) continue;
    return blocker().left_open() == open_before ? Verdict::kOptimal : kPassOn;
  }
  return kPassOn;
}

// Annealing is not expected to beat the best known codes or fractions. So the search ends if the
// request would need that, or if its design is already as good as they are.
Outcome BlockingSearch::stop_at_records() {
  return is_past_records() || matches_records() ? unproven() : kPassOn;
}

// Is the requested resolution, V or more, above that of the best fraction known?
bool BlockingSearch::is_past_records() const {
  return request_.resolution > 4 && !rivals_.fractions.empty() &&
         resolution(rivals_.fractions[0]) < request_.resolution;
}

// Has the best design no more aberration than the best fraction known?
bool BlockingSearch::matches_records() {
  return has_design() && !rivals_.fractions.empty() &&
         (request_.criterion == Criterion::kAberration || blocker().satisfied()) &&
         !(word_lengths(rivals_.fractions[0]) < word_lengths(blocker().best()->fraction));
}

void BlockingSearch::note_rank(Rank rank) {
  answer_.rank = rank;
  ranked_ = blocker().best()->fraction.columns;
}

// Does the catalogue hold every fraction of the requested resolution?
bool BlockingSearch::is_complete() const {
  return candidates_.catalogue->resolution() <= request_.resolution;
}

// Other scans could take hours, so they get a budget, and annealing follows.
bool BlockingSearch::scans_exactly() const {
  return request_.space.size() <= kMostRunsSearchedExactly && request_.must_be_clear;
}

}  // namespace fracdesign
