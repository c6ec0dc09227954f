#include "core/efficient/round.h"

#include "core/efficient/starts.h"
#include "core/efficient/walks.h"

namespace fracdesign::efficient {
namespace {

// Added to the diagonal of a singular information matrix. It is small beside one run's share.
constexpr Real kRidge = 1e-3;

// Changing a whole plot's factor is a costly move. So those factors start from an efficient design
// with one run for each whole plot.
Settings plot_start(const Budget& budget, Random& random, Watch& watch) {
  constexpr Steps kPasses = 200;  // as in the first rounds of a search
  const Budget plots = plot_budget(budget);
  // Added plots must complement the earlier ones, which a design of their own would ignore.
  if (budget.adds_runs()) return random_start(plots, random);
  const Problem problem(plots, watch);
  Record found;
  run_round(problem, {random.next(), kPasses * pass_steps(problem.model)}, found, watch);
  return found.empty() ? random_start(plots, random) : found.settings();
}

Settings first_table(const Budget& budget, const Attempt& attempt, Random& random, Watch& watch) {
  if (attempt.start != nullptr) {
    const bool whole = attempt.start->runs() == budget.runs();
    return budget.keeps_runs && (attempt.shuffle || !whole)
               ? replicated_start(budget, *attempt.start, attempt.shuffle, random)
               : start_from(budget, *attempt.start, attempt.shuffle, random);
  }
  Settings settings = random_start(budget, random);
  if (budget.split_plot()) set_plot_factors(budget, plot_start(budget, random, watch), settings);
  return settings;
}

// A random table may be singular. This maximises the determinant with a ridge added, until the
// table is regular without it or its rank has stopped growing.
bool reach_full_rank(const Walk& walk, Settings settings) {
  constexpr Index kPatience = 8;      // passes without a gain in rank
  constexpr RunCount kPartners = 16;  // tried for each run in a pass
  constexpr Ratio kRankGain = 30;     // one more rank is worth about 1 / kRidge
  Exchange& exchange = walk.exchange;
  Determinant highest;
  for (Index pass = 0, last_gain = 0; pass <= last_gain + kPatience; ++pass) {
    if (exchange.restart(settings)) return true;
    if (!exchange.restart(settings, kRidge)) return false;
    if (pass == 0 || exchange.determinant().over(highest) > kRankGain) {
      highest = exchange.determinant();
      last_gain = pass;
    }
    improve_plots(walk);
    improve_levels(walk, 0, pass > 1);
    if (pass > 0) improve_pairs(walk, kPartners, Allowance(exchange.watch(), kNoStepLimit));
    settings = exchange.settings();
  }
  return false;
}

// A given table is already good, so at first its runs stay as they are. Only the runs added to it
// are optimised, and then the assignment of runs to blocks.
void settle_start(const Walk& walk, const Attempt& attempt) {
  constexpr Index kMostPasses = 8;
  const auto given = static_cast<Run>(attempt.start->runs());
  for (Index pass = 0; pass < kMostPasses; ++pass) {
    if (!improve_levels(walk, given, false)) break;
  }
  walk.offer();
  if (walk.exchange.model().budget().groups.size() == 1) return;
  const Walk trades{walk.exchange, walk.record, walk.random, false};
  anneal(trades, attempt.steps / 3);
  walk.exchange.restart(walk.record.settings());
}

// How many tenths of a round go to annealing; tabu search gets the rest. Each tabu move costs a
// whole pass over the table, so short rounds give it little. walks.h says where each does best.
Steps annealing_tenths(const Model& model, const Attempt& attempt) {
  constexpr Steps kLeastPassesForTabu = 200;
  if (attempt.steps < kLeastPassesForTabu * pass_steps(model)) return 9;
  if (attempt.breaks_ties) return 7;
  if (is_nearly_saturated(model)) return 1;
  return model.budget().interactions.empty() ? 3 : 7;
}

void anneal_and_descend(const Walk& walk, Steps steps, const TieBreaker* ties) {
  // Annealing never changes whole-plot factors, so in a split plot it alternates with descend(),
  // which does.
  const Steps turns = walk.exchange.model().budget().split_plot() ? 2 : 1;
  for (Steps turn = 0; turn < turns; ++turn) {
    anneal(walk, steps / turns, ties);
    walk.exchange.restart(walk.record.settings());
    descend(walk, steps / 4);
  }
}

void optimise(const Walk& walk, const Attempt& attempt, const TieBreaker* ties) {
  // Annealing on levels would randomise a given table, and lose what made it good.
  const bool given = attempt.start != nullptr && !attempt.breaks_ties;
  const Steps annealing = attempt.steps / 10 * annealing_tenths(walk.exchange.model(), attempt);
  if (given) settle_start(walk, attempt);
  descend(walk, attempt.steps / 4);
  if (!given || !walk.changes_levels) anneal_and_descend(walk, annealing, ties);
  tabu_search(walk, attempt.steps - annealing);
  walk.exchange.restart(walk.record.settings());
  descend(walk, attempt.steps / 4);
}

Record without_blocks(Budget budget, const Attempt& attempt, Watch& watch) {
  budget.groups = {budget.runs()};
  Record record;
  run_round(Problem(budget, watch), {attempt.seed, attempt.steps / 2}, record, watch);
  return record;
}

}  // namespace

Steps pass_steps(const Model& model) {
  Index steps = (model.most_ones() / 2 + 4) * padded(model.columns()) / kStride;
  for (const Factor factor : model.run_factors()) {
    const Index terms = model.terms_of(factor).size();
    steps += (model.budget().levels[factor] - 1) * (terms * (terms + 4) + 3);
  }
  return static_cast<Steps>(model.budget().runs() * steps);
}

bool is_nearly_saturated(const Model& model) {
  const Budget& budget = model.budget();
  const Index blocks = budget.split_plot() ? 0 : budget.groups.size();
  return !budget.adds_runs() && budget.runs() <= model.parameters() + blocks + 1;
}

void run_round(const Problem& problem, const Attempt& attempt, Record& record, Watch& watch) {
  if (attempt.blocks_last) {
    const Record unblocked = without_blocks(problem.model.budget(), attempt, watch);
    if (unblocked.empty()) return;
    run_round(problem, {attempt.seed, attempt.steps / 2, &unblocked.settings()}, record, watch);
    return;
  }
  const Budget& budget = problem.model.budget();
  Random random(attempt.seed);
  Exchange exchange(problem.model, problem.earlier, watch);
  record = Record(attempt.breaks_ties ? &problem.ties : nullptr);
  const Walk walk{exchange, record, random, !budget.keeps_runs};
  if (!reach_full_rank(walk, first_table(budget, attempt, random, watch))) return;
  walk.offer();
  if (attempt.steps == 0) return;
  optimise(walk, attempt, attempt.breaks_ties ? &problem.ties : nullptr);

  // The determinant is computed afresh, so that equal tables of different rounds compare equal.
  exchange.restart(record.settings());
  record = Record();
  walk.offer();
}

}  // namespace fracdesign::efficient
