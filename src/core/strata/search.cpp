#include "core/strata/search.h"

#include "core/strata/branching.h"
#include "core/strata/counting.h"
#include "core/strata/known.h"
#include "core/strata/mapping.h"
#include "core/strata/rebuilding.h"

namespace fracdesign::stratified {
namespace {

// A hundred million steps take about a third of a second.
constexpr Steps kGlanceSteps = 100000;
constexpr Steps kTieSteps = 300000;
constexpr Steps kStageSteps = 100000000;
// A search for any design, which a refusal makes several of, gets this share of the steps.
constexpr Steps kHurry = 8;
// While there is no design, the last stages get this many times the steps.
constexpr Steps kPersistence = 4;
// Branch and bound seldom ends, or beats local search, with more generated factors than this.
constexpr FactorCount kMostGeneratedToProve = 14;

class Search {
 public:
  Search(const Problem& problem, const Candidates& candidates, Watch& watch)
      : layers_(problem),
        candidates_(candidates),
        watch_(watch),
        most_clear_(most_clear_by_counting(layers_, watch)),
        record_(layers_, most_clear_.value_or(-1), watch),
        is_hurried_(problem.request.criterion == Criterion::kAny),
        steps_(is_hurried_ ? kStageSteps / kHurry : kStageSteps) {}

  const std::optional<Design>& best() const { return record_.best(); }

  // These two say whether the search has ended, with an optimum or a refutation.
  bool begin() {
    if (!most_clear_) return true;
    if (candidates_.given) return map_given(steps_);
    return branch(kGlanceSteps + descent_steps()) ||
           scan_catalogue(layers_, candidates_, record_, steps_, watch_) || branch(steps_ / kHurry);
  }

  bool finish() {
    if (candidates_.given) return map_given(kPersistence * steps_);
    if (scan_selection(layers_, candidates_, record_, steps_, watch_)) return true;
    rebuild_columns(layers_, record_, steps_ + descent_steps(), seed_++, watch_);
    const bool is_small = layers_.factors() <= layers_.space().dimension() + kMostGeneratedToProve;
    if ((is_small || !best()) && branch(steps_)) return true;
    return best() || is_hurried_ ? record_.is_unbeatable() : persist();
  }

  // Maps the best design's own fraction once more. That may also find more clear interactions.
  void break_ties(bool is_proven) {
    if (!best() || is_hurried_) return;
    const Mapping mapping{is_proven ? kTieSteps : steps_ / kHurry, candidates_.given.has_value(),
                          true};
    map_fraction(layers_, Vectors(best()->columns), mapping, record_, watch_);
  }

  bool is_unbeatable() const { return record_.is_unbeatable(); }

 private:
  // The last efforts to find any design, or to show that there is none.
  bool persist() {
    for (Steps round = 0; round < kPersistence && !best(); ++round) {
      rebuild_columns(layers_, record_, 2 * steps_, seed_++, watch_);
    }
    return best() ? record_.is_unbeatable() : branch(kPersistence * steps_);
  }

  // Enough to give each factor a column once, unless the design is huge.
  Steps descent_steps() const {
    constexpr Steps kStepsPerVector = 60;
    const auto table = static_cast<Steps>(layers_.factors() * layers_.space().size());
    return std::min(kStepsPerVector * table, 2 * kPersistence * kStageSteps);
  }
  bool branch(Steps steps) { return branch_on_columns(layers_, record_, steps, watch_); }
  bool map_given(Steps steps) {
    return map_fraction(layers_, candidates_.given->columns, {steps, true}, record_, watch_) !=
           Mapped::kOpen;
  }

  Layers layers_;
  const Candidates& candidates_;
  Watch& watch_;
  std::optional<Count> most_clear_;
  Record record_;
  bool is_hurried_;
  Steps steps_;
  Seed seed_ = 1;
};

// Looks for the smallest part of a request that has no design by itself.
class Diagnosis {
 public:
  Diagnosis(const Problem& problem, const Candidates& candidates, Watch& watch)
      : problem_(problem), candidates_(candidates), watch_(watch) {
    problem_.request.criterion = Criterion::kAny;
  }

  // Held factors come first, since more runs are no remedy for them.
  std::optional<Refutation> run() const {
    const Index count = problem_.strata.size();
    for (Index i = 0; i < count; ++i) {
      if (held_factors_fail(down_to(i))) return Refutation{Cause::kHeld, i, true};
    }
    if (held_factors_fail(problem_)) return Refutation{Cause::kStrata, std::nullopt, true};
    Problem plain{problem_.request, {}};
    if (fails(plain, candidates_)) {
      const bool has_required = plain.request.required.edge_count() > 0;
      plain.request.required = Graph(plain.request.factors());
      const bool too_many = !has_required || fails(plain, candidates_);
      return Refutation{too_many ? Cause::kFactors : Cause::kFraction, std::nullopt, false};
    }
    for (Index i = 0; i < count; ++i) {
      const Problem part = down_to(i);
      if (part.strata.size() < count && fails(part, candidates_)) {
        return Refutation{Cause::kRoom, i, false};
      }
    }
    return std::nullopt;
  }

  // For a request that fails only as a whole.
  Refutation of_whole() const {
    const Index count = problem_.strata.size();
    if (count > 0 && down_to(count - 1).strata.size() == count) {
      return {Cause::kRoom, count - 1, false};
    }
    return {};
  }

 private:
  bool fails(const Problem& part, const Candidates& candidates) const {
    Search search(part, candidates, watch_);
    return search.begin() && !search.best();
  }

  // With only this stratum and those that it is nested in.
  Problem down_to(Index stratum) const {
    std::vector<Index> kept = problem_.strata[stratum].within;
    kept.push_back(stratum);
    std::sort(kept.begin(), kept.end());
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    Problem part{problem_.request, {}};
    for (const Index i : kept) {
      part.strata.push_back(problem_.strata[i]);
      for (Index& outer : part.strata.back().within) {
        outer = static_cast<Index>(std::find(kept.begin(), kept.end(), outer) - kept.begin());
      }
    }
    return part;
  }

  // Given enough runs, each other factor gets a coordinate of its own, so only these can fail.
  bool held_factors_fail(Problem part) const {
    Vertices held;
    for (Stratum& stratum : part.strata) {
      for (Factor& factor : stratum.holds) {
        held.push_back(factor);
        factor = held.size() - 1;
      }
    }
    if (held.empty()) return false;
    part.request.required = part.request.required.induced(held);
    Candidates own;
    if (candidates_.given) {
      own.given = Fraction{part.request.space, {}};
      for (const Factor f : held) own.given->columns.push_back(candidates_.given->columns[f]);
    } else {
      Dimension cells = 0;
      while (part.request.space.unit(cells) < cell_count(part.strata)) ++cells;
      part.request.space = Space(part.request.space.levels(), cells);
      part.request.block_dimension = cells;
    }
    return fails(part, own);
  }

  Problem problem_;
  const Candidates& candidates_;
  Watch& watch_;
};

}  // namespace

Result find_design(const Problem& problem, const Candidates& candidates, Watch& watch) {
  Result result;
  std::optional<Search> search;
  try {
    result.proven = search.emplace(problem, candidates, watch).begin();
    const Diagnosis diagnosis(problem, candidates, watch);
    if (!search->best()) result.refutation = diagnosis.run();
    result.proven = result.proven || result.refutation || search->finish();
    if (result.proven && !search->best() && !result.refutation) {
      result.refutation = diagnosis.of_whole();
    }
    search->break_ties(result.proven);
    result.proven = result.proven || search->is_unbeatable();
  } catch (const OutOfTime&) {
    result.out_of_time = true;
  }
  if (search) result.design = search->best();
  if (result.proven && !result.design && !result.refutation) result.refutation.emplace();
  // The first design found is not known to be the best.
  if (result.design && problem.request.criterion == Criterion::kAny) result.proven = false;
  return result;
}

}  // namespace fracdesign::stratified
