#include "core/custom/search.h"

#include "core/custom/simplest.h"
#include "core/support/parallel.h"

namespace fracdesign::custom {
namespace {

// Tables whose efficiencies differ by this share count as equal, and the simplest is taken.
constexpr Real kNearlyEqual = 0.0005;

// One thread's task.
struct Round {
  Seed seed = 0;
  Steps annealing = 0;
  Steps kicking = 0;
  const Rows* start = nullptr;
  bool coarse = true;  // anneals on the anchors
};

void run_round(const Problem& problem, const Round& round, Record& record, Watch& watch) {
  Walk walk(problem, round.seed, watch);
  walk.choose_from(round.coarse ? problem.coarse : problem.fine);
  if (!walk.set_out(round.start)) {
    walk.choose_from(problem.fine);
    if (!walk.set_out(nullptr)) return;
  }
  walk.descend(record);
  if (round.annealing > 0) {
    walk.anneal(round.annealing, record);
    walk.descend(record);
    if (walk.information().score() < record.score - kLeastGain)
      walk.information().set(record.table);
  }
  walk.choose_from(problem.fine);
  walk.descend(record);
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

class Search {
 public:
  Search(const Problem& problem, ThreadCount threads, Watch& watch)
      : problem_(problem), threads_(threads), watch_(watch), pass_(pass_steps(problem)) {}

  void run(const std::vector<Rows>& starts, Effort effort) {
    glance(starts);
    if (effort == Effort::kGlance) return;
    const Steps total = std::min<Steps>(4e9,
                                        pass_ * problem_.model.parameters() * 100);
    const Index count = 8;
    const Real kick = 0.3, last = 0.25;
    std::vector<Round> rounds;
    const Steps each = total * (1 - last) / count;
    for (Index i = 0; i < count; ++i) {
      rounds.push_back({seeds_.next(), Steps(each * (1 - kick)), Steps(each * kick), nullptr,
                        i % 4 >= 0});
    }
    run_rounds(rounds);
    if (records_.empty()) return;
    const std::vector<Record> leaders = records_;
    rounds.clear();
    for (Index i = 0; i < 2; ++i) {
      rounds.push_back(
          {seeds_.next(), 0, Steps(total * last / 2), &leaders[i % leaders.size()].table, false});
    }
    run_rounds(rounds);
    choose(total / 8);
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
  void glance(const std::vector<Rows>& starts) {
    const Steps steps = std::min<Steps>(pass_ * 100, 20'000'000);
    std::vector<Round> rounds{{seeds_.next(), steps, steps / 4}, {seeds_.next(), steps, steps / 4}};
    Walk judge(problem_, 1, watch_);
    for (const Rows& start : starts) {
      if (!judge.is_valid(start)) continue;
      rounds.push_back({seeds_.next(), 0, steps / 2, &start, false});
    }
    run_rounds(rounds);
    choose(steps / 2);
  }

  void run_rounds(const std::vector<Round>& rounds) {
    run_each(std::vector<Record>(rounds.size()), [&](Index i, Record& record, Watch& own) {
      run_round(problem_, rounds[i], record, own);
      own.examined();
    });
  }

  void run_each(std::vector<Record> results,
                const std::function<void(Index, Record&, Watch&)>& task) {
    try {
      run_tasks(results.size(), threads_, watch_,
                [&](Index i, Watch& own) { task(i, results[i], own); });
    } catch (const OutOfTime&) {
      watch_.lift_deadline();
      collect(results);
      throw;
    }
    collect(results);
  }

  // Scores the tables afresh, since updates drift. A table that is already there stays ahead of its
  // equals.
  void collect(const std::vector<Record>& results) {
    Watch patient = watch_;
    patient.lift_deadline();
    Information information(problem_, patient);
    for (const Record& result : results) {
      if (result.empty() || !information.set(result.table)) continue;
      const auto worse = [&](const Record& own) {
        return own.score < information.score() - kLeastGain;
      };
      records_.insert(std::find_if(records_.begin(), records_.end(), worse),
                      {result.table, information.score()});
    }
  }

  Score floor() const {
    const auto parameters = static_cast<Real>(problem_.model.parameters());
    return std::max(records_.front().score - kNearlyEqual * parameters, promised_ - kLeastGain);
  }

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
  Random seeds_{static_cast<Seed>(1)};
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
  for (Index i = 0; i < size; ++i)
    design.a += information.state().v[i][i] / static_cast<Real>(size);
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
    search.run(starts, effort);
  } catch (const OutOfTime&) {
    design.out_of_time = true;
    watch.lift_deadline();
    search.finish_late();
  }
  if (!search.chosen().empty()) describe(problem, search.chosen().table, design, patient);
  return design;
}

}  // namespace fracdesign::custom
