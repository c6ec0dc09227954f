#include "core/blocking/search.h"

#include "core/blocking/stages.h"

namespace fracdesign {

Answer BlockingSearch::run() {
  try {
    answer_.verdict = decide();
    if (needs_cause()) answer_.verdict = find_cause(answer_.verdict);
    if (has_design() && !wants_any()) answer_.verdict = break_ties(answer_.verdict);
  } catch (const OutOfTime&) {
    answer_.out_of_time = !needs_cause();
  }
  watch_.lift_deadline();
  return finished();
}

// docs/architecture.md describes the stages. Their order decides which of several equally good
// designs a seeded call gets.
Verdict BlockingSearch::decide() {
  for (const auto stage :
       {&BlockingSearch::refute_by_colouring, &BlockingSearch::construct_full_factorial,
        &BlockingSearch::refute_by_counting, &BlockingSearch::refute_by_whole_plots,
        &BlockingSearch::block_given, &BlockingSearch::scan_catalogue,
        &BlockingSearch::offer_selection, &BlockingSearch::prove_quickly,
        &BlockingSearch::stop_at_records, &BlockingSearch::decide_existence,
        &BlockingSearch::anneal, &BlockingSearch::confirm_by_growth,
        &BlockingSearch::prove_at_length, &BlockingSearch::prove_by_growth}) {
    if (const Outcome outcome = (this->*stage)()) return *outcome;
    if (wants_any() && has_design()) break;
  }
  return unproven();
}

// These refutations do not tell whether the request would work in a single block.
bool BlockingSearch::needs_cause() const {
  return answer_.verdict == Verdict::kNoDesign || answer_.verdict == Verdict::kTooFewPlots;
}

Verdict BlockingSearch::find_cause(Verdict refuted) {
  if (request_.block_words() == 0) {
    return has_required() ? Verdict::kNoFraction : Verdict::kTooManyFactors;
  }
  if (blocker().requirement_fitted()) return Verdict::kNoBlocking;
  if (wants_any()) return refuted;
  const Answer plain = answer_request(without_strata(request_), candidates_, threads_, watch_);
  if (plain.solution) return refuted == Verdict::kNoDesign ? Verdict::kNoBlocking : refuted;
  return plain.verdict == Verdict::kUndecided ? refuted : plain.verdict;
}

// Minimises the effects confounded with blocks. Under W1 and W2 that is part of the criterion, so
// the design stays proven only if this search is exhaustive too.
Verdict BlockingSearch::break_ties(Verdict verdict) {
  rivals_.catalogue = candidates_.catalogue;
  const bool exact = break_tie(request_, rivals_, least_confounded_, blocker(), watch_);
  const bool needed = request_.is_blocked() && request_.ranking != BlockRanking::kLast;
  if (exact || !needed) return verdict;
  if (rivals_.source == Rivals::Source::kCatalogue && candidates_.selection) {
    // A fraction of lower resolution than the catalogue's may confound fewer interactions.
    Rivals others;
    others.fractions = good_fractions(request_, candidates_.selection(), std::nullopt, watch_);
    break_tie(request_, others, least_confounded_, blocker(), watch_);
  }
  return Verdict::kFound;
}

Answer BlockingSearch::finished() {
  if (answer_.out_of_time) adopt_reserve();
  if (has_design()) {
    answer_.solution = blocker().solution();
    if (answer_.solution->design.fraction.columns != ranked_) answer_.rank.reset();
  }
  if (answer_.out_of_time)
    answer_.verdict = answer_.solution ? Verdict::kFound : Verdict::kUndecided;
  if (answer_.solution) verify(request_, *answer_.solution);
  return answer_;
}

Answer answer_request(const Request& request, const Candidates& candidates, ThreadCount threads,
                      Watch& watch) {
  return BlockingSearch(request, candidates, threads, watch).run();
}

}  // namespace fracdesign
