#include "core/orthogonal/search.h"

#include <algorithm>

#include "core/orthogonal/composition.h"
#include "core/orthogonal/exhaustion.h"
#include "core/orthogonal/group.h"
#include "core/orthogonal/methods.h"
#include "core/orthogonal/optimality.h"
#include "core/orthogonal/rounds.h"
#include "core/orthogonal/stack.h"
#include "core/orthogonal/strata_proofs.h"

namespace fracdesign::orthogonal {
namespace {

constexpr Steps kQuickSteps = 250000;  // a quick search tries up to four methods in a millisecond
// Past the reach of the other methods, the constructions get the steps that those would have had.
constexpr Steps kConstructionSteps = 50 * kRoundSteps;
// A stack has no symmetry, so assessing it visits every pair of runs: about a second for these.
constexpr RunCount kMostStackedRuns = 8192;
// Smaller requests are the common ones and must stay quick; the tabu search is at its best there.
constexpr RunCount kFewestStackedRuns = 64;

class Search {
 public:
  Search(const Request& request, const Means& means, Watch& watch)
      : request_(request), means_(means), watch_(watch), rounds_(request, means) {}

  Finding run() {
    take(refute(request_, means_.shelf));
    try {
      if (!is_settled() && means_.rival != nullptr) offer(*means_.rival);
      if (!is_settled()) take_known();
      if (!is_settled()) search();
    } catch (const OutOfTime&) {
      found_.out_of_time = true;
    }
    return std::move(found_);
  }

 private:
  bool is_plain() const {
    return !request_.blocked() && !request_.has_strata() && request_.required.empty();
  }

  void take(const Refutation& refutation) { static_cast<Refutation&>(found_) = refutation; }

  bool is_settled() const {
    if (found_.obstacle != Obstacle::kNone || final_) return true;
    return found_.assessment && (means_.effort != Effort::kBest || found_.proven());
  }

  void accept(Columns table, const std::optional<Assessment>& assessment) {
    if (!assessment || (found_.assessment && !(*assessment < *found_.assessment))) return;
    const bool bound = means_.held != nullptr && request_.is_split();
    if (bound && match_plots(request_, table, means_.held->table).empty()) return;
    found_.table = std::move(table);
    found_.assessment = assessment;
    prove(*assessment);
  }

  void prove(const Assessment& assessment) {
    found_.least_aberration =
        assessment.words == least_words_ || has_least_aberration(request_, assessment);
    found_.fewest_short_words =
        found_.least_aberration || has_fewest_short_words(request_, assessment);
    found_.least_confounding = has_least_confounding(request_, assessment);
  }

  void offer(Columns table) {
    if (table.empty()) return;
    const std::optional<Assessment> assessment = assess(request_, table, watch_);
    accept(std::move(table), assessment);
  }

  // For a table whose aberration may be proven already.
  void offer(Columns table, bool is_least) {
    const std::optional<Assessment> assessment = assess(request_, table, watch_);
    if (assessment && is_least) least_words_ = assessment->words;
    accept(std::move(table), assessment);
    if (found_.assessment) prove(*found_.assessment);
  }

  // The full factorial, or the stored array for just these factors.
  void take_known() {
    const Request free = request_.free_part();
    if (request_.runs % cells_among(free.levels, kCountlessRuns) == 0) {
      return request_.is_split() ? cross_with_held(full_factorial(free))
                                 : offer(full_factorial(request_));
    }
    const Request plain = request_.plain();
    for (const StoredArray& stored : means_.shelf) {
      if (!stored.is_answer() || stored.runs != request_.runs ||
          stored.levels.size() != plain.factors) {
        continue;
      }
      Columns table = Pool{stored.levels, stored.columns, {}}.first_columns(plain.levels);
      if (table.empty()) continue;
      const std::optional<Assessment> assessment = assess(plain, table, watch_);
      if (stored.kind == StoredArray::Kind::kOptimal) {
        if (!assessment) found_.obstacle = Obstacle::kEnumeration;
        if (assessment) least_words_ = assessment->words;
      }
      if (!is_plain() || !assessment) continue;
      accept(std::move(table), assessment);
      final_ = means_.patience == 1;  // it came from a longer search than this
    }
  }

  // An array of the held factors, with a run for each whole plot.
  Finding find_held(Effort effort) {
    if (means_.held != nullptr) return *means_.held;
    Means means = means_;
    means.effort = effort;
    means.rival = nullptr;
    Finding held = find_array(request_.held_part(), means, watch_);
    if (held.obstacle != Obstacle::kNone) found_.obstacle = Obstacle::kWholePlots;
    found_.out_of_time = found_.out_of_time || held.out_of_time;
    return held;
  }

  // With a full factorial in each whole plot, the only words are those of the held factors, and
  // every design has such words. So the best array of the held factors gives the best design.
  void cross_with_held(Columns table) {
    const Finding held = find_held(means_.effort);
    final_ = true;
    if (!held.assessment) return;
    const Column plots = table.back();
    for (Index i = 0; i < held.table.size(); ++i) {
      table.insert(table.begin() + static_cast<std::ptrdiff_t>(request_.held[i]),
                   spread(held.table[i], plots));
    }
    offer(std::move(table), held.least_aberration);
  }

  // The held array is replaced by a better one only after a design is found, so that all efforts
  // search alike until then.
  void provide_held(Methods& methods, Effort effort) {
    if (!request_.is_split() || is_settled() || held_effort_ >= effort) return;
    if (effort == Effort::kBest ? !found_.assessment : has_held_) return;
    held_effort_ = effort;
    const Finding held = find_held(effort);
    if (!held.assessment) return;
    methods.use_held(held.table);
    has_held_ = true;
  }

  void search() {
    Methods methods(request_, means_.shelf, watch_);
    if (request_.has_strata()) return search_in_strata(methods);
    search_quickly(methods);
    if (is_settled() || means_.effort == Effort::kQuick || means_.brief) return;
    search_at_length(methods);
    if (is_settled()) return;
    // Stacks come last, so that they replace a table only by a better one.
    if (may_gain_by_stacking()) improve_by_stacking();
    if (!found_.assessment && !means_.on_trial) settle_by_enumeration();
  }

  // The first round is cheap beside the searches for parts, and often makes them needless.
  void search_in_strata(Methods& methods) {
    compose_at(Effort::kQuick);
    search_quickly(methods);
    if (is_settled() || means_.effort == Effort::kQuick) return;
    if (found_.assessment) prove_by_one_stratum();
    if (means_.effort == Effort::kBest && !is_settled() && methods.applies(Method::kSwaps)) {
      search_stronger();
    }
    bool more = !is_settled() && compete(methods, 1);
    if (!found_.assessment) compose_at(Effort::kAny);
    if (found_.assessment) compose_at(Effort::kBest);
    for (Index round = 2; round <= kRounds && more && !is_settled(); ++round) {
      more = compete(methods, round);
    }
    if (found_.assessment) return prove_by_one_stratum();
    if (!is_settled() && !means_.on_trial) take(refute_by_parts(request_, means_, watch_));
  }

  void compose_at(Effort effort) {
    Means means = means_;
    means.effort = effort;
    const auto settles = [&](Columns table, bool is_least) {
      offer(std::move(table), is_least);
      return is_settled();
    };
    if (!is_settled()) compose(request_, means, settles, watch_);
  }

  void prove_by_one_stratum() {
    if (means_.effort != Effort::kBest || found_.least_aberration) return;
    if (is_least_in_one_stratum(request_, found_, means_, watch_)) offer(found_.table, true);
  }

  void search_quickly(Methods& methods) {
    // Each factor in a required interaction doubles the table of costs. With this many
    // interactions, making it can take longer than a quick search may.
    constexpr Index kManyRequired = 4;
    provide_held(methods, Effort::kQuick);
    construct(methods, kQuickSteps);
    try_briefly(methods, Method::kPseudofactors);
    if (is_settled()) return;
    const bool hurried = means_.effort == Effort::kQuick || means_.brief;
    if (!hurried || request_.required.size() < kManyRequired) methods.prepare(watch_);
    const Method walk = request_.has_strata() ? Method::kSwaps : Method::kSymmetric;
    for (const Method method : {Method::kColumnChoice, walk}) {
      if (!found_.assessment) try_briefly(methods, method);
    }
  }

  void search_at_length(Methods& methods) {
    provide_held(methods, Effort::kAny);
    if (!methods.applies(Method::kColumnChoice)) construct(methods, kConstructionSteps);
    if (means_.effort == Effort::kBest && methods.applies(Method::kSwaps)) search_stronger();
    if (is_settled()) return;
    if (!found_.assessment && request_.is_split()) stack_shuffled_arrays(request_.strength);
    if (!found_.assessment && !request_.is_split()) stack_two_arrays();
    if (!is_plain() && !is_settled() && methods.applies(Method::kSwaps)) search_plain(methods);
    for (Index round = 1; round <= kRounds && !is_settled(); ++round) {
      provide_held(methods, Effort::kBest);
      if (!compete(methods, round)) break;
    }
  }

  // Layers of less strength than the best table so far seldom beat it.
  void improve_by_stacking() {
    const Strength strength = found_.assessment ? found_.assessment->strength() : request_.strength;
    if (!stack_shuffled_arrays(strength + 1)) stack_shuffled_arrays(strength);
  }

  // A split plot cannot be enumerated, but it is refuted if one of its parts is.
  void settle_by_enumeration() {
    if (can_exhaust(request_)) {
      offer(exhaust(request_, means_.threads, watch_));
      if (!found_.assessment) found_.obstacle = Obstacle::kEnumeration;
    }
    if (!request_.is_split()) return;
    const Means any{means_.shelf, Effort::kAny, 1, means_.threads};
    for (const Request& part : {request_.unblocked(), request_.free_part()}) {
      if (!is_settled() && can_exhaust(part))
        found_.obstacle = find_array(part, any, watch_).obstacle;
    }
  }

  // The first columns of one pool from each source.
  void construct(const Methods& methods, Steps steps) {
    const Allowance allowance(watch_, steps);
    Random random(1);
    for (Index source = 0; source < methods.sources() && !is_settled() && !allowance.spent();
         ++source) {
      // Past Kerdock's codes, which come first, the pools have strength 3 at most. A split plot can
      // have more than the pool of its free factors.
      if (source > 0 && request_.strength > 3 && !request_.is_split()) break;
      offer(methods.construct(source, random, watch_));
    }
  }

  void try_briefly(const Methods& methods, Method method) {
    if (is_settled() || !methods.applies(method)) return;
    Attempt attempt{request_, watch_, Random(1), Allowance(watch_, kQuickSteps), !means_.brief};
    offer(methods.run(method, {}, attempt));
  }

  // Any array of more strength is better, and a search finds one more easily if it is asked to.
  void search_stronger() {
    Request stronger = request_;
    if (++stronger.strength >= request_.factors) return;
    Means means = means_;
    means.on_trial = true;
    Finding finding = find_array(stronger, means, watch_);
    if (!finding.assessment) return;
    offer(std::move(finding.table));
    if (finding.least_aberration) least_words_ = finding.assessment->words;
    if (found_.assessment) prove(*found_.assessment);
    final_ = found_.assessment.has_value();
  }

  // Two tables that meet a request meet it together. Finds a table, without regard to aberration.
  void stack_two_arrays() {
    constexpr Index kMostSplits = 8;  // from even halves on; a smaller half is ever less likely
    const RunCount multiple = run_multiple(request_);
    const Means quick{means_.shelf, Effort::kQuick, 1, 1};
    Request top = request_;
    Request bottom = request_;
    top.runs = request_.runs / multiple / 2 * multiple;
    for (Index i = 0; i < kMostSplits && top.runs > 0; ++i, top.runs -= multiple) {
      Columns table = find_array(top, quick, watch_).table;
      if (table.empty()) continue;
      bottom.runs = request_.runs - top.runs;
      const Columns more = find_array(bottom, quick, watch_).table;
      if (more.empty()) continue;
      for (Index j = 0; j < table.size(); ++j) {
        table[j].insert(table[j].end(), more[j].begin(), more[j].end());
      }
      return offer(std::move(table));
    }
  }

  // Pseudofactors and constructions fill a size that does not suit the levels by repeating runs, in
  // whole or in some columns. In a prime power they need not.
  bool may_gain_by_stacking() const {
    if (!found_.assessment || means_.on_trial || means_.as_start) return false;
    if (request_.runs < kFewestStackedRuns) return false;
    return repeats_runs(request_, found_.table) ||
           (request_.runs <= kMostConstructedRuns && !is_prime_power(request_.runs));
  }

  // Stacks arrays of this strength. Returns whether there were any to stack.
  bool stack_shuffled_arrays(Strength strength) {
    constexpr Steps kPlanSteps = 10 * kRoundSteps;  // brief searches at a few dozen sizes
    // A pass over the layers takes about 8 steps for each pair of runs and each factor. Most of the
    // gain comes in the first few, and the shuffle alone has the greater part.
    constexpr Steps kStepsByPair = 32;
    constexpr Steps kMostShuffleSteps = 40 * kRoundSteps;
    if (request_.runs > kMostStackedRuns || strength > request_.factors) return false;
    Request asked = request_;
    asked.strength = strength;
    Means brief{means_.shelf, Effort::kBest, 1, 1};
    brief.brief = true;
    const auto find = [&](const Request& piece) { return find_part(piece, brief, watch_); };
    std::vector<Layers> plans =
        plan_stacks(asked, find, Allowance(watch_, kPlanSteps), means_.shelf);
    const auto size = static_cast<Steps>(request_.runs * request_.runs * request_.factors);
    const Steps steps = std::min(kStepsByPair * size, kMostShuffleSteps) * means_.patience;
    for (Layers& layers : plans) {
      if (is_settled()) break;
      Attempt attempt{asked, watch_, Random(1), Allowance(watch_, steps),
                      means_.effort != Effort::kBest};
      offer(stack_layers(std::move(layers), attempt));
    }
    return !plans.empty();
  }

  // The best array for the factors alone is a start, and a bound if it is proven.
  void search_plain(Methods& methods) {
    constexpr RunCount kFewRuns = 64;  // in more, it seldom suits required interactions
    const bool may_suit =
        request_.required.empty() || (means_.effort == Effort::kBest && request_.runs <= kFewRuns);
    // The walks of a split plot keep their held factors, so they may miss an array that this finds.
    if (!may_suit && (!request_.is_split() || found_.assessment)) return;
    const Request plain = request_.plain();
    Means means = means_;
    means.as_start = true;
    const Finding alone = find_array(plain, means, watch_);
    found_.obstacle = alone.obstacle;
    if (!alone.assessment) return;
    methods.use_plain(alone.table);
    if (alone.least_aberration) least_words_ = alone.assessment->words;
    if (found_.assessment) prove(*found_.assessment);
  }

  // Runs one round, and returns whether another is worth its time.
  bool compete(const Methods& methods, Index round) {
    if (found_.assessment && rounds_.are_too_short()) return false;
    std::vector<Finding> results = rounds_.run(methods, round, found_.table, watch_);
    for (Finding& result : results) accept(std::move(result.table), result.assessment);
    if (found_.assessment) return !rounds_.agree_on(*found_.assessment);
    return !results.empty() && (!means_.on_trial || round + 1 < kRounds);
  }

  const Request& request_;
  const Means& means_;
  Watch& watch_;
  Finding found_;
  bool final_ = false;                 // no search here could do better
  std::optional<Effort> held_effort_;  // the highest that the held factors have had
  bool has_held_ = false;
  WordLengthPattern least_words_;  // of any array for the factors, if that is known
  Rounds rounds_;
};

}  // namespace

Finding find_array(const Request& request, const Means& means, Watch& watch) {
  return Search(request, means, watch).run();
}

Finding find_part(const Request& request, const Means& means, Watch& watch) {
  Finding finding = find_array(request, means, watch);
  if (finding.out_of_time) throw OutOfTime();
  return finding;
}

}  // namespace fracdesign::orthogonal
