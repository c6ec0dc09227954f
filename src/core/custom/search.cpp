#include "core/custom/search.h"

#include "core/custom/simplest.h"
#include "core/support/parallel.h"

namespace fracdesign::custom {
namespace {

// Tables whose efficiencies differ by this share count as equal, and the simplest is taken.
constexpr Real kNearlyEqual = 0.0005;

// A glance's two rounds each take this many passes over the runs, and at most about 20 ms.
constexpr Steps kPassesInGlance = 100;
constexpr Steps kMostGlanceSteps = 20'000'000;
// The whole search takes this many passes for each parameter, and at most about 8 s on one thread.
constexpr Steps kPassesPerParameter = 100;
constexpr Steps kMostSteps = 5'000'000'000;
// The shares of that for short rounds and for long ones. Kicks get the rest.
constexpr Steps kBriefPercent = 30;
constexpr Steps kLongPercent = 55;
constexpr Steps kMostBriefRounds = 8;
// A round of fewer passes does little more than a descent, so a large table gets fewer rounds.
constexpr Steps kLeastPasses = 50;
// In a model without powers, on a box, the optimum is often an orthogonal design, which is worth
// more than its lead in efficiency and is harder to find. So the long rounds double in length until
// they all agree, or have together passed this many steps.
constexpr Steps kMostPatience = 400'000'000;
// A small search would otherwise leave too little to even out the levels of many runs.
constexpr Steps kLeastToSimplify = 10'000'000;

// One thread's task.
struct Round {
  Seed seed = 0;
  Steps annealing = 0;
  Steps kicking = 0;
  bool coarse = true;  // starts and anneals on the anchors
  const Rows* start = nullptr;
};

void run_round(const Problem& problem, const Round& round, Record& record, Watch& watch) {
  const Steps to_descend = std::max(round.annealing, round.kicking) / 2;
  Walk walk(problem, round.seed, watch);
  walk.choose_from(round.coarse ? problem.coarse : problem.fine);
  if (!walk.set_out(round.start)) {
    walk.choose_from(problem.fine);
    if (!walk.set_out(nullptr)) return;
  }
  if (round.annealing > 0) {
    walk.descend(to_descend, record);
    walk.anneal(round.annealing, record);
    walk.descend(to_descend, record);
    Information& information = walk.information();
    if (information.score() < record.score - kLeastGain) information.set(record.table);
  }
  walk.choose_from(problem.fine);
  walk.descend(to_descend, record);
  walk.kick_about(round.kicking, record);
}

// About what it takes to visit each run once.
Steps pass_steps(const Problem& problem) {
  const Query& query = problem.query;
  const Index size = problem.model.parameters();
  Index visit = size * size / 2 + 100 * query.factors();
  if (query.criterion != Criterion::kD) visit *= 2;
  if (problem.layout.grouped() || !Region(query).tied().empty()) visit *= 3;
  return static_cast<Steps>(visit * (query.runs - query.first_new()));
}

// On a slanted boundary the lattice has many more local optima, so such a search takes twice as
// long.
Steps total_steps(const Problem& problem) {
  const Steps passes = kPassesPerParameter * static_cast<Steps>(problem.model.parameters());
  return std::min((problem.query.rule.empty() ? 1 : 2) * passes * pass_steps(problem), kMostSteps);
}

// Is it a model without powers, of categories and of numbers from -1 to 1 that nothing ties?
bool is_factorial(const Query& query) {
  const auto plain = [](const Scale& scale) {
    return scale.categorical || (scale.coded.front() == -1 && scale.coded.back() == 1);
  };
  const auto linear = [](const Term& term) {
    return *std::max_element(term.begin(), term.end()) <= 1;
  };
  return std::all_of(query.scales.begin(), query.scales.end(), plain) &&
         std::all_of(query.terms.begin(), query.terms.end(), linear) &&
         Region(query).tied().empty();
}

// In such a model a run adds at most the number of parameters to the information's trace. So no
// criterion can do better than with the runs times the identity, which alone gives V this trace.
bool is_orthogonal(const Problem& problem, const Information& information) {
  return problem.query.earlier.empty() &&
         information.mean_variance() * static_cast<Real>(problem.query.runs) <
             1 + efficient::kTolerance;
}

class Search {
 public:
  Search(const Problem& problem, ThreadCount threads, Watch& watch)
      : problem_(problem),
        threads_(threads),
        watch_(watch),
        pass_(pass_steps(problem)),
        total_(total_steps(problem)),
        factorial_(is_factorial(problem.query)) {}

  void glance(const std::vector<Rows>& starts) {
    const Steps steps = std::min(kPassesInGlance * pass_, kMostGlanceSteps);
    std::vector<Round> rounds{{seeds_.next(), steps, steps / 8}, {seeds_.next(), steps, steps / 8}};
    Walk judge(problem_, 1, watch_);
    for (const Rows& start : starts) {
      if (judge.is_valid(start)) rounds.push_back({seeds_.next(), 0, steps / 2, false, &start});
    }
    const std::vector<Record> results = run_rounds(rounds);
    // What a start led to is not given up for a simpler table.
    for (Index i = 2; i < results.size(); ++i) promised_ = std::max(promised_, results[i].score);
    choose(steps / 2);
  }

  void go_on() {
    if (!orthogonal_) improve();
    choose(std::max(total_ / 8, kLeastToSimplify));
  }

  // After the deadline: the best table so far, or else the first that is not singular.
  void finish_late() {
    if (records_.empty()) {
      Walk walk(problem_, 1, watch_);
      Record record;
      if (walk.set_out(nullptr)) record.offer(walk.information());
      collect({record});
    }
    if (!records_.empty()) chosen_ = simplest_above(floor());
  }

  const Record& chosen() const { return chosen_; }

 private:
  // Short rounds, half of them on all settings, find the optima that lie away from the best table
  // on the anchors. Long annealings look for the highly regular optima that some sizes have. Kicks
  // then improve the two leaders.
  void improve() {
    const Steps brief = total_ * kBriefPercent / 100;
    const Steps count = std::min(brief / (kLeastPasses * pass_) / 2 * 2, kMostBriefRounds);
    std::vector<Round> rounds;
    for (Steps i = 0; i < count; ++i) {
      rounds.push_back({seeds_.next(), brief / count / 2, brief / count / 2, i % 2 == 0});
    }
    run_rounds(rounds);
    anneal_at_length(total_ * kLongPercent / 100);
    if (records_.empty() || orthogonal_) return;
    const std::vector<Record> leaders = records_;
    const Steps each = total_ * (100 - kBriefPercent - kLongPercent) / 100 / 2;
    run_rounds({{seeds_.next(), 0, each, false, &leaders[0].table},
                {seeds_.next(), 0, each, false, &leaders[1 % leaders.size()].table}});
  }

  void anneal_at_length(Steps steps) {
    std::vector<Round> rounds(steps < 8 * kLeastPasses * pass_ ? 2 : 4);
    for (bool first = true; !orthogonal_; first = false, steps *= 2) {
      for (Round& round : rounds)
        round = {seeds_.next(), steps / static_cast<Steps>(rounds.size())};
      const bool unanimous = all_reach_best(run_rounds(rounds));
      if (!factorial_ || records_.empty() || (unanimous && !first) || steps > kMostPatience) return;
    }
  }

  bool all_reach_best(const std::vector<Record>& results) const {
    return std::all_of(results.begin(), results.end(), [&](const Record& own) {
      return !records_.empty() && own.score >= best_less(kLeastGain);
    });
  }

  // The score at this share below the best efficiency.
  Score best_less(Real share) const {
    return records_.front().score - share * static_cast<Real>(problem_.model.parameters());
  }

  std::vector<Record> run_rounds(const std::vector<Round>& rounds) {
    return run_each(std::vector<Record>(rounds.size()), [&](Index i, Record& record, Watch& own) {
      run_round(problem_, rounds[i], record, own);
      own.examined();
    });
  }

  std::vector<Record> run_each(std::vector<Record> results,
                               const std::function<void(Index, Record&, Watch&)>& task) {
    if (results.empty()) return results;
    try {
      watch_.look();
      run_tasks(results.size(), threads_, watch_,
                [&](Index i, Watch& own) { task(i, results[i], own); });
    } catch (const OutOfTime&) {
      collect(results);
      throw;
    }
    collect(results);
    return results;
  }

  // Scores the tables afresh, since updates drift. A table that is already there stays ahead of its
  // equals.
  void collect(const std::vector<Record>& results) {
    Watch patient = watch_;
    patient.lift_deadline();
    Information information(problem_, patient);
    for (const Record& result : results) {
      if (result.empty() || !information.set(result.table)) continue;
      orthogonal_ = orthogonal_ || (factorial_ && is_orthogonal(problem_, information));
      const auto worse = [&](const Record& own) {
        return own.score < information.score() - kLeastGain;
      };
      records_.insert(std::find_if(records_.begin(), records_.end(), worse),
                      {result.table, information.score()});
    }
  }

  Score floor() const { return std::max(best_less(kNearlyEqual), promised_ - kLeastGain); }

  const Record& simplest_above(Score least) const {
    const Record* simplest = &records_.front();
    for (const Record& record : records_) {
      if (record.score >= least &&
          complexity(problem_.query, record.table) < complexity(problem_.query, simplest->table)) {
        simplest = &record;
      }
    }
    return *simplest;
  }

  void choose(Steps steps) {
    if (records_.empty()) return;
    const Score least = floor();
    std::vector<Record> leaders{records_.front()};
    if (&simplest_above(least) != &records_.front()) leaders.push_back(simplest_above(least));
    run_each(leaders, [&](Index /*i*/, Record& record, Watch& own) {
      simplify(problem_, least, steps, record, own);
    });
    chosen_ = simplest_above(least);
    promised_ = chosen_.score;
  }

  const Problem& problem_;
  ThreadCount threads_;
  Watch& watch_;
  Steps pass_;
  Steps total_;
  bool factorial_;
  bool orthogonal_ = false;  // the best table is, so none is better
  Random seeds_{1};
  std::vector<Record> records_;  // best first
  Record chosen_;
  Score promised_ = kNever;  // no simpler table may score less
};

void describe(const Problem& problem, const Rows& table, CustomDesign& design, Watch& watch) {
  Information information(problem, watch);
  information.set(table);
  const Index size = problem.model.parameters();
  design.table = table;
  // This exp() decides nothing.
  design.d = std::exp(information.state().log_determinant / static_cast<Real>(size)) /
             static_cast<Real>(problem.query.runs);
  design.a = information.mean_variance();
  design.i = information.trace_with(problem.moments);
}

}  // namespace

CustomDesign search_custom(const Query& query, const std::vector<Rows>& starts, Effort effort,
                           ThreadCount threads, Watch& watch) {
  // Without the problem there would be nothing to stop with.
  Watch patient = watch;
  patient.lift_deadline();
  const Problem problem(query, patient);
  CustomDesign design;
  const Index size = problem.model.parameters();
  for (Index i = 0; i < size && !problem.pool.empty(); ++i) {
    design.moments.emplace_back(problem.moments[i], problem.moments[i] + size);
  }
  if (!problem.may_have_design()) return design;
  Search search(problem, threads, watch);
  try {
    search.glance(starts);
    if (effort == Effort::kFull) search.go_on();
  } catch (const OutOfTime&) {
    design.out_of_time = true;
    watch.lift_deadline();
    search.finish_late();
  }
  if (!search.chosen().empty()) describe(problem, search.chosen().table, design, patient);
  return design;
}

}  // namespace fracdesign::custom
