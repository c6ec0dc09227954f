#include "core/efficient/search.h"

#include <array>

#include "core/efficient/bounds.h"
#include "core/efficient/round.h"
#include "core/support/parallel.h"
#include "core/support/random.h"

namespace fracdesign::efficient {
namespace {

// A wave's steps are capped, so the rounds of a large table get fewer passes over it. A round needs
// some passes to converge, so it gets kLeastPasses even past the cap.
constexpr Steps kMostWaveSteps = 300'000'000;
constexpr Steps kLeastPasses = 40;

// The rounds of a wave, and the length of each in passes over the table.
struct Wave {
  Count rounds;
  Steps passes;
  Steps least_steps;  // small tables get more rounds, up to this
  Steps most_steps = kMostWaveSteps;
  Steps least_passes = kLeastPasses;
};

// The first wave; or, if four shortest rounds would pass the cap, the only one from random tables.
constexpr Wave kGlance{2, 200, 1'000'000, 5'000'000, 5};
constexpr Wave kOnlyWave{2, kLeastPasses, 0};
// For each given start.
constexpr Wave kFromStart{4, 200, 0};
// Ever fewer and longer rounds from random tables.
constexpr std::array<Wave, 3> kWaves{{{8, 400, 0}, {4, 2000, 30'000'000}, {2, 6000, 120'000'000}}};
// From the best table, for less aliasing at the same determinant.
constexpr Wave kTieWave{2, 600, 4'000'000};
constexpr Index kMostTieWaves = 4;
constexpr Count kMostRounds = 16;

class Search {
 public:
  Search(const Budget& budget, const std::vector<Settings>& starts, ThreadCount threads,
         Watch& watch)
      : problem_(budget, watch),
        starts_(starts),
        bound_(determinant_bound(budget)),
        pass_(pass_steps(problem_.model)),
        threads_(threads),
        watch_(watch),
        record_(&problem_.ties) {}

  void run(Effort effort) {
    const bool large = 4 * kLeastPasses * pass_ > kMostWaveSteps;
    run_attempts(fresh_attempts(large ? kOnlyWave : kGlance));
    if (effort == Effort::kGlance) return;
    run_attempts(given_attempts());
    for (const Wave& wave : kWaves) {
      if (large || at_bound()) break;
      const std::vector<Attempt> attempts = fresh_attempts(wave);
      agreeing_ = 0;
      const Record before = record_;
      run_attempts(attempts);
      if (record_.empty()) break;
      // The search ends once its best determinant looks reproducible: every round of a wave reached
      // it, or a later wave reached it again without beating it.
      const bool found_again = &wave != &kWaves.front() && agreeing_ > 0 && !before.empty() &&
                               !is_gain(record_.determinant().over(before.determinant()));
      if ((agreeing_ == attempts.size() || found_again) && !is_nearly_saturated(problem_.model))
        break;
      if (attempts.front().steps < wave.passes * pass_) break;  // capped, as later waves would be
    }
    break_ties();
  }

  // After the deadline: if no round got far enough, takes the first table that is not singular.
  void ensure_design() {
    watch_.lift_deadline();
    if (!record_.empty()) return;
    Attempt attempt = fresh_attempts(kGlance).front();
    attempt.steps = 0;
    run_attempts({attempt});
  }

  EfficientDesign result() const {
    EfficientDesign design;
    if (record_.empty()) return design;
    design.settings = record_.settings();
    design.proven = at_bound();
    if (bound_) {
      const auto parameters = static_cast<Real>(problem_.model.parameters());
      design.headroom = std::pow(bound_->over(record_.determinant()), 1 / parameters);
    }
    return design;
  }

 private:
  bool at_bound() const {
    return bound_ && !record_.empty() && !is_loss(record_.determinant().over(*bound_));
  }

  // With at least a quarter of the full factorial, the choice of runs matters more than their
  // blocks. So half of the rounds then choose the runs first and block them afterwards.
  bool near_full_factorial() const {
    const Budget& budget = problem_.model.budget();
    if (budget.groups.size() == 1 || budget.split_plot() || budget.keeps_runs) return false;
    Real full = 1;
    for (const LevelCount levels : budget.levels) full *= levels;
    return full <= 4 * static_cast<Real>(budget.runs());
  }

  std::vector<Attempt> attempts_of(Wave wave) {
    const auto steps = [&] { return pass_ * wave.passes * wave.rounds; };
    while (steps() < wave.least_steps && wave.rounds < kMostRounds) wave.rounds += 2;
    // Few long rounds beat many that are cut short.
    while (steps() > wave.most_steps && wave.rounds > 2) wave.rounds -= 2;
    const Steps most = std::max(wave.most_steps / wave.rounds, wave.least_passes * pass_);
    std::vector<Attempt> attempts;
    for (Count i = 0; i < wave.rounds; ++i) {
      attempts.push_back({seeds_.next(), std::min(pass_ * wave.passes, most)});
    }
    return attempts;
  }

  std::vector<Attempt> fresh_attempts(const Wave& wave) {
    std::vector<Attempt> attempts = attempts_of(wave);
    for (Index i = 0; i < attempts.size() && problem_.model.budget().keeps_runs; ++i) {
      attempts[i].start = &starts_[i % starts_.size()];
      attempts[i].shuffle = true;
    }
    for (Index i = 1; i < attempts.size(); i += 2) attempts[i].blocks_last = near_full_factorial();
    return attempts;
  }

  // Each start as it is, and shuffled unless that would break up its whole plots.
  std::vector<Attempt> given_attempts() {
    const bool split_plot = problem_.model.budget().split_plot();
    std::vector<Attempt> all;
    for (const Settings& start : starts_) {
      std::vector<Attempt> attempts = attempts_of(kFromStart);
      for (Index i = 0; i < attempts.size(); ++i) {
        all.push_back({attempts[i].seed, attempts[i].steps, &start, i > 0 && !split_plot});
      }
    }
    return all;
  }

  // Looks for tables of the same determinant with less aliasing, until a wave finds none.
  void break_ties() {
    const bool affordable = pass_ * kTieWave.passes * kTieWave.rounds <= kMostWaveSteps;
    if (record_.empty() || !affordable || !problem_.ties.judges_aliasing()) return;
    for (Index wave = 0; wave < kMostTieWaves; ++wave) {
      const Settings best = record_.settings();
      std::vector<Attempt> attempts = attempts_of(kTieWave);
      for (Attempt& attempt : attempts) {
        attempt.start = &best;
        attempt.breaks_ties = true;
      }
      if (!run_attempts(attempts)) return;
    }
  }

  // True if there is a new record.
  bool run_attempts(const std::vector<Attempt>& attempts) {
    if (attempts.empty()) return false;
    std::vector<Record> results(attempts.size());
    const auto task = [&](Index i, Watch& own) {
      run_round(problem_, attempts[i], results[i], own);
      own.examined();
    };
    try {
      run_tasks(attempts.size(), threads_, watch_, task);
    } catch (const OutOfTime&) {
      watch_.lift_deadline();
      collect(results);
      throw;
    }
    return collect(results);
  }

  bool collect(const std::vector<Record>& results) {
    bool improved = false;
    for (const Record& result : results) {
      if (result.empty()) continue;
      const Ratio ratio = record_.empty() ? 2 : result.determinant().over(record_.determinant());
      if (is_gain(ratio)) agreeing_ = 0;
      if (!is_loss(ratio)) ++agreeing_;
      improved |= record_.offer(result.settings(), result.determinant(), watch_);
    }
    return improved;
  }

  Problem problem_;
  const std::vector<Settings>& starts_;
  std::optional<Determinant> bound_;
  Steps pass_;
  ThreadCount threads_;
  Watch& watch_;
  Random seeds_{1};
  Record record_;
  Index agreeing_ = 0;  // rounds of this wave that ended at the record
};

}  // namespace

EfficientDesign search_efficient(const Budget& budget, const std::vector<Settings>& starts,
                                 Effort effort, ThreadCount threads, Watch& watch) {
  Search search(budget, starts, threads, watch);
  bool out_of_time = false;
  try {
    search.run(effort);
  } catch (const OutOfTime&) {
    out_of_time = true;
    search.ensure_design();
  }
  EfficientDesign design = search.result();
  design.out_of_time = out_of_time;
  return design;
}

}  // namespace fracdesign::efficient
