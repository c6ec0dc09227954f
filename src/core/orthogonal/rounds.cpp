#include "core/orthogonal/rounds.h"

#include <algorithm>

#include "core/support/parallel.h"

namespace fracdesign::orthogonal {

// The methods that run in a round. In the first, all do. Later rounds have the two that did best,
// polishing, and the symmetric search, which keeps gaining longest.
std::vector<Method> Rounds::entrants(const Methods& methods, Index round) const {
  std::vector<Method> all;
  for (const Method method : {Method::kSymmetric, Method::kSwaps, Method::kColumnChoice,
                              Method::kPseudofactors, Method::kBlocks}) {
    if (methods.applies(method)) all.push_back(method);
  }
  if (round == 1 || records_.empty()) return all;
  all.erase(std::remove_if(all.begin(), all.end(),
                           [&](Method method) { return records_.count(method) == 0; }),
            all.end());
  std::stable_sort(all.begin(), all.end(),
                   [&](Method a, Method b) { return records_.at(a) < records_.at(b); });
  all.resize(2, all[0]);
  if (methods.applies(Method::kPolish)) {
    all.push_back(Method::kPolish);
    all.push_back(all[0] == Method::kSymmetric ? Method::kSwaps : Method::kSymmetric);
  }
  return all;
}

// A move costs more steps in a larger design, so its turns are longer, up to a limit that keeps
// all rounds within a few seconds.
Steps Rounds::steps_in(Index round) const {
  constexpr Steps kSmallSize = 40000;  // pairs of runs times columns, as 10 columns in 64 runs
  constexpr Steps kMostScale = 6;
  const auto size = static_cast<Steps>(request_.runs * std::min<RunCount>(request_.runs, 256) *
                                       request_.columns());
  return kRoundSteps * std::clamp<Steps>(size / kSmallSize, 1, kMostScale) *
         static_cast<Steps>(round) * means_.patience;
}

bool Rounds::are_too_short() const {
  constexpr Steps kGreedyStepsByCell = 20;
  return kGreedyStepsByCell * static_cast<Steps>(request_.runs * request_.columns()) >
         steps_in(kRounds);
}

std::vector<Finding> Rounds::run(const Methods& methods, Index round, const Columns& best,
                                 Watch& watch) {
  const std::vector<Method> turns = entrants(methods, round);
  std::vector<Finding> results(turns.size());
  const bool any = means_.effort != Effort::kBest;
  constexpr RunCount kMostThreadedRuns = 65536;  // each turn holds tables of its own in memory
  const ThreadCount threads = request_.runs > kMostThreadedRuns ? 1 : means_.threads;
  run_tasks(turns.size(), threads, watch, [&](Index i, Watch& own) {
    const Seed seed = (static_cast<Seed>(means_.patience) * kRounds + round) * 16 + i;
    Attempt attempt{request_, own, Random(seed), Allowance(own, steps_in(round)), any};
    results[i].table = methods.run(turns[i], best, attempt);
    if (!results[i].table.empty()) results[i].assessment = assess(request_, results[i].table, own);
  });
  for (Index i = 0; i < turns.size(); ++i) {
    const std::optional<Assessment>& own = results[i].assessment;
    if (!own) continue;
    Assessment& record = records_.emplace(turns[i], *own).first->second;
    record = std::min(record, *own);
  }
  return results;
}

bool Rounds::agree_on(const Assessment& best) const {
  constexpr Count kEnoughMethods = 3;  // each from its own start
  const auto agrees = [&](const auto& record) {
    return record.first != Method::kPolish && !(best < record.second);
  };
  return std::count_if(records_.begin(), records_.end(), agrees) >= kEnoughMethods;
}

}  // namespace fracdesign::orthogonal
