#include "core/blocking/search.h"

#include "core/blocking/bounds.h"
#include "core/blocking/column_search.h"
#include "core/blocking/degree_search.h"
#include "core/blocking/direct_search.h"
#include "core/blocking/full_factorial.h"
#include "core/blocking/growth.h"
#include "core/blocking/tie_break.h"

namespace fracdesign {
namespace {

// A stage ends the search with a verdict, or passes the request on.
using Outcome = std::optional<Verdict>;
constexpr Outcome kPassOn = std::nullopt;

constexpr Steps kQuickSteps = 4000000;
constexpr Steps kLongSteps = 200000000;

// The requests for which docs/limits.md promises no decision: a long pattern among many factors, at
// resolution III in 128 runs.
bool is_past_limit(const Request& request) {
  constexpr Vector kRuns = 128;
  constexpr FactorCount kLeastFactors = 26;
  constexpr FactorCount kLeastInPattern = 16;
  return suits_degree_search(request) && request.space.size() == kRuns &&
         request.factors() >= kLeastFactors &&
         request.required.connected_vertices().size() >= kLeastInPattern;
}

std::vector<Fraction> good_fractions(const Request& request, const Selection& selection,
                                     const std::optional<Library>& library, Watch& watch) {
  std::vector<Fraction> fractions;
  fractions.reserve(selection.fractions.size());
  for (const Vectors& columns : selection.fractions) fractions.push_back({request.space, columns});
  if (!fractions.empty() || !library) return fractions;
  const bool small_blocks = request.is_blocked() && 4 * request.colours() < request.factors();
  return construct_fractions(request.space, request.factors(), *library,
                             small_blocks || request.colours() == 1, watch);
}

class Search {
 public:
  Search(const Request& request, const Candidates& candidates, ThreadCount threads, Watch& watch)
      : request_(request), candidates_(candidates), threads_(threads), watch_(watch) {}

  Answer run() {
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

 private:
  // The stages of docs/architecture.md.
  Verdict decide() {
    for (const auto stage :
         {&Search::refute_by_colouring, &Search::construct_full_factorial,
          &Search::refute_by_counting, &Search::refute_by_whole_plots, &Search::block_given,
          &Search::scan_catalogue, &Search::offer_selection, &Search::prove_quickly,
          &Search::stop_at_records, &Search::decide_existence, &Search::anneal,
          &Search::confirm_by_growth, &Search::prove_at_length, &Search::prove_by_growth}) {
      if (const Outcome outcome = (this->*stage)()) return *outcome;
      if (wants_any() && has_design()) break;
    }
    return unproven();
  }

  // Refutes what no number of runs could do, and bounds the clear interactions.
  Outcome refute_by_colouring() {
    constexpr Steps kColouringSteps = 200000;
    const FactorCount factors = request_.factors();
    const ColourCount colours = request_.is_blocked() ? request_.colours() : factors;
    if (!request_.may_confound_interactions && factors > colours) return Verdict::kColouring;
    least_confounded_ = fewest_shared_pairs(factors, colours);
    if (is_full_factorial() || (factors > colours && has_required())) {
      colouring_ = balanced_colouring(request_.required, colours, watch_,
                                      is_full_factorial() ? kNoStepLimit : kColouringSteps);
      if (colouring_.proven && !colouring_.colouring) {
        watch_.lift_deadline();
        answer_.clash = clashing_vertices(request_.required, colours, watch_);
        return Verdict::kColouring;
      }
      if (colouring_.proven) least_confounded_ = colouring_.shared_pairs;
    }
    const Dimension lost_words = request_.is_blocked() ? request_.block_words() : 0;
    answer_.clear_bound =
        std::min(pairs_among(factors) - least_confounded_, room_for_clear(request_, lost_words));
    return kPassOn;
  }

  Outcome construct_full_factorial() {
    if (!is_full_factorial() || request_.is_split_plot()) return kPassOn;
    watch_.lift_deadline();
    const bool needs_least = request_.is_blocked() && request_.factors() <= request_.colours();
    std::vector<Vectors> least;
    if (needs_least && candidates_.least_in_block) least = candidates_.least_in_block();
    answer_.solution = block_full_factorial(request_, colouring_.colouring.value(), least, watch_);
    const bool exact = !needs_least || !least.empty() || request_.ranking == BlockRanking::kLast;
    return exact ? Verdict::kOptimal : Verdict::kFound;
  }

  Outcome refute_by_counting() {
    if (is_full_factorial()) return kPassOn;
    if (const Outcome refuted = counting_verdict(request_)) return refuted;
    const Space& space = request_.space;
    const FactorCount varying =
        (space.size() - space.unit(request_.block_words())) / (space.levels() - 1);
    if (request_.factors() - request_.whole_plot_factors() > varying) return Verdict::kNoDesign;
    return kPassOn;
  }

  // The whole-plot factors are a design of their own, with one run for each whole plot.
  Outcome refute_by_whole_plots() {
    if (request_.whole_plot_factors() <= request_.block_words() || candidates_.given)
      return kPassOn;
    const Request plots = whole_plot_request(request_);
    const bool refuted = counting_verdict(plots) ||
                         search_columns(plots, kQuickSteps, watch_).decision == Decision::kNo;
    return refuted ? Verdict::kTooFewPlots : kPassOn;
  }

  Outcome block_given() {
    if (!candidates_.given && !is_full_factorial()) return kPassOn;
    const Fraction fraction =
        candidates_.given.value_or(Fraction{request_.space, request_.space.units()});
    if (resolution(fraction) < request_.resolution) return Verdict::kTooManyFactors;
    const Steps steps = request_.space.size() <= 256 ? kNoStepLimit : 50000000 + 2 * offer_steps();
    blocker().offer_next(fraction, steps);
    if (has_design() && (has_required() || request_.is_split_plot())) {
      blocker().prefer_unpermuted(std::min(steps, offer_steps()));
    }
    rivals_.source = Rivals::Source::kGiven;
    return blocker().left_open() == 0 ? exhausted(blocker()) : unproven();
  }

  Outcome scan_catalogue() {
    constexpr Steps kOpenEndedSteps = 1000000000;
    const FactorCount factors = request_.factors();
    if (candidates_.catalogue == nullptr || !candidates_.catalogue->covers(factors)) return kPassOn;
    const Index size = candidates_.catalogue->size(factors, request_.resolution);
    if (is_complete() && size == 0) return Verdict::kTooManyFactors;
    const Steps steps = is_impatient() ? 8 * kQuickSteps : kOpenEndedSteps;
    const Allowance allowance(watch_, scans_exactly() ? kNoStepLimit : steps);
    const Allowance patience(watch_, 4 * kQuickSteps);
    for (Rank rank = 0; rank < size && !blocker().satisfied(); ++rank) {
      watch_.step(4);
      if (allowance.spent()) return kPassOn;
      if (const Outcome outcome = patience.spent() ? try_columns_once() : kPassOn) return outcome;
      if (!offer_rank(rank)) break;
    }
    return scanned();
  }

  // False once the fractions that tie with the first to meet the request have had their turn.
  bool offer_rank(Rank rank) {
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

  // What the catalogue lacks has more aberration, but it could have more clear interactions.
  Outcome scanned() {
    if (!is_complete() && !blocker().satisfied() && !tie_) return kPassOn;
    if (blocker().left_open() > 0 && !has_design()) return kPassOn;
    rivals_.source = Rivals::Source::kCatalogue;
    return blocker().left_open() == 0 ? exhausted(blocker()) : Verdict::kFound;
  }

  // The shipped fractions of low aberration, or constructed ones.
  Outcome offer_selection() {
    const Selection selection = candidates_.selection ? candidates_.selection() : Selection{};
    rivals_.fractions = good_fractions(request_, selection, candidates_.library, watch_);
    if (is_past_records()) return kPassOn;
    // So many columns leave no choice: all sets of up to two points are alike.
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

  Outcome prove_quickly() { return branch_and_bound(kQuickSteps / 2); }

  // Annealing never beats the records of coding theory, nor the best fraction known.
  Outcome stop_at_records() {
    return is_past_records() || matches_records() ? unproven() : kPassOn;
  }

  // Is there any design at all? One that turns up is kept in reserve, since it is seldom good.
  Outcome decide_existence() {
    if (const Outcome outcome = try_columns_once()) return outcome;
    if (has_design() || reserve_ || !growable()) return kPassOn;
    Request any = request_;
    any.criterion = Criterion::kAny;
    Blocker scout(any, answer_.clear_bound, watch_);
    const bool finished = offer_grown(any, candidates_.largest_catalogue(), scout,
                                      (wants_any() ? 1 : 20) * kLongSteps / 2, watch_);
    if (scout.best()) return keep_in_reserve(assigned_design(scout.solution()));
    return finished && scout.left_open() == 0 ? exhausted(scout) : kPassOn;
  }

  // A request for any design only serves to suggest alternatives, and must not keep a refusal
  // waiting.
  Outcome anneal() {
    constexpr Steps kAnySteps = 60000000;
    constexpr Steps kMostSteps = 10000000000;
    constexpr Steps kPastLimitSteps = 3000000000;
    DirectSearch search(request_, blocker(), offer_steps(), threads_, watch_);
    search.find_any(wants_any() ? kAnySteps : kLongSteps);
    if (wants_any()) return unproven();
    if (const Outcome outcome = try_columns(2 * kLongSteps)) return outcome;
    try_degrees(Roles::kFixed, 10 * kLongSteps);
    adopt_reserve();
    if (is_past_limit(request_)) {
      try_degrees(Roles::kFree, kPastLimitSteps);
    } else {
      try_degrees(Roles::kFree, kMostSteps);
      // Seeded calls depend on annealing having the last word, unless time runs out.
      search.find_any(kMostSteps);
    }
    adopt_reserve();
    if (has_design()) search.improve();
    return kPassOn;
  }

  // Annealing has usually found the optimum, which growth shows far sooner than branch and bound.
  // A better design is left to that, since seeded calls depend on which of its ties comes first.
  Outcome confirm_by_growth() {
    if (!has_design() || !growable() || !is_within_reach()) return kPassOn;
    Blocker rival(request_, answer_.clear_bound, watch_);
    rival.adopt(assigned_design(blocker().solution()));
    const BlockedFraction start = rival.best().value();
    const bool finished =
        offer_grown(request_, candidates_.largest_catalogue(), rival, kLongSteps / 2, watch_);
    const bool kept = rival.best().value().fraction.columns == start.fraction.columns &&
                      rival.best_clear() == blocker().best_clear();
    return finished && kept && rival.left_open() == 0 ? Verdict::kOptimal : kPassOn;
  }

  Outcome prove_at_length() { return branch_and_bound(kLongSteps); }

  Outcome prove_by_growth() {
    if (!has_design() || !growable()) return kPassOn;
    const Count open_before = blocker().left_open();
    const bool finished =
        offer_grown(request_, candidates_.largest_catalogue(), blocker(), kLongSteps, watch_);
    return finished && blocker().left_open() == open_before ? Verdict::kOptimal : kPassOn;
  }

  // These refutations do not tell whether the request would work in a single block.
  bool needs_cause() const {
    return answer_.verdict == Verdict::kNoDesign || answer_.verdict == Verdict::kTooFewPlots;
  }

  Verdict find_cause(Verdict refuted) {
    if (request_.block_words() == 0) {
      return has_required() ? Verdict::kNoFraction : Verdict::kTooManyFactors;
    }
    if (blocker().requirement_fitted()) return Verdict::kNoBlocking;
    if (wants_any()) return refuted;
    const Answer plain = answer_request(without_strata(request_), candidates_, threads_, watch_);
    if (plain.solution) return refuted == Verdict::kNoDesign ? Verdict::kNoBlocking : refuted;
    return plain.verdict == Verdict::kUndecided ? refuted : plain.verdict;
  }

  // Under W1 and W2 this is part of the criterion, and so of the proof.
  Verdict break_ties(Verdict verdict) {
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

  Answer finished() {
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

  Outcome branch_and_bound(Steps steps) {
    if (!is_within_reach()) return kPassOn;
    return search_exhaustively(request_, blocker(), steps, watch_) ? exhausted(blocker()) : kPassOn;
  }

  // Without strata there are fewer cases, so a refutation may come sooner.
  Outcome try_columns(Steps steps) {
    if (has_design() || reserve_) return kPassOn;
    const Existence found = search_columns(request_, steps, watch_);
    if (found.design) return keep_in_reserve(*found.design);
    if (found.decision == Decision::kNo) return Verdict::kNoDesign;
    const bool refuted =
        request_.block_words() > 0 && has_required() && !blocker().requirement_fitted() &&
        search_columns(without_strata(request_), steps, watch_).decision == Decision::kNo;
    return refuted ? Verdict::kNoFraction : kPassOn;
  }

  Outcome try_columns_once() {
    return std::exchange(columns_tried_, true) ? kPassOn : try_columns(2 * kQuickSteps);
  }

  void try_degrees(Roles roles, Steps steps) {
    if (!has_design() && !reserve_) reserve_ = search_by_degrees(request_, roles, steps, watch_);
  }

  void adopt_reserve() {
    if (!has_design() && reserve_) blocker().adopt(*reserve_);
  }

  Outcome keep_in_reserve(const BlockedFraction& design) {
    reserve_ = design;
    return wants_any() && blocker().adopt(design) ? Verdict::kFound : kPassOn;
  }

  // The verdict of a stage that left nothing open.
  static Verdict exhausted(const Blocker& blocker) {
    if (blocker.best()) return Verdict::kOptimal;
    return blocker.requirement_fitted() ? Verdict::kNoBlocking : Verdict::kNoFraction;
  }
  Verdict unproven() const { return has_design() ? Verdict::kFound : Verdict::kUndecided; }

  bool is_past_records() const {
    return request_.resolution > 4 && !rivals_.fractions.empty() &&
           resolution(rivals_.fractions[0]) < request_.resolution;
  }
  bool matches_records() {
    return has_design() && !rivals_.fractions.empty() &&
           (request_.criterion == Criterion::kAberration || blocker().satisfied()) &&
           !(word_lengths(rivals_.fractions[0]) < word_lengths(blocker().best()->fraction));
  }

  void note_rank(Rank rank) {
    answer_.rank = rank;
    ranked_ = blocker().best()->fraction.columns;
  }

  Blocker& blocker() {
    return blocker_ ? *blocker_ : blocker_.emplace(request_, answer_.clear_bound, watch_);
  }
  bool has_design() const { return blocker_ && blocker_->best(); }
  bool has_required() const { return request_.required.edge_count() > 0; }
  bool wants_any() const { return request_.criterion == Criterion::kAny; }
  bool is_full_factorial() const { return request_.factors() == request_.space.dimension(); }
  bool is_complete() const { return candidates_.catalogue->resolution() <= request_.resolution; }
  // Where an exact scan could take hours, annealing gets its turn instead.
  bool scans_exactly() const { return request_.space.size() <= 256 && request_.must_be_clear; }
  bool growable() const { return candidates_.largest_catalogue && can_grow(request_); }
  // Of branch and bound.
  bool is_within_reach() const {
    constexpr FactorCount kMostGenerated = 14;
    return request_.factors() <= request_.space.dimension() + kMostGenerated;
  }
  // To suggest `clear = FALSE` in blocks, annealing is quicker than placing the factors on list
  // after list of blockings.
  bool is_impatient() const {
    return wants_any() && !request_.must_be_clear && request_.is_blocked();
  }
  Steps offer_steps() const {
    return steps_for_one_fraction(request_.space) / (is_impatient() ? 16 : 1);
  }

  const Request& request_;
  const Candidates& candidates_;
  ThreadCount threads_;
  Watch& watch_;
  BalancedColouring colouring_;
  Count least_confounded_ = 0;  // two-factor interactions, with blocks
  std::optional<Blocker> blocker_;
  std::optional<BlockedFraction> reserve_;
  bool columns_tried_ = false;
  std::optional<WeightDistribution> tie_;  // of the first catalogued fraction to meet the request
  Rivals rivals_;
  Vectors ranked_;  // the columns of the fraction that answer_.rank is about
  Answer answer_;
};

}  // namespace

Answer answer_request(const Request& request, const Candidates& candidates, ThreadCount threads,
                      Watch& watch) {
  return Search(request, candidates, threads, watch).run();
}

}  // namespace fracdesign
