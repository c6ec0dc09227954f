#include "core/custom/walk.h"

#include <numeric>

namespace fracdesign::custom {
namespace {

// A descent ends after far fewer, unless rounding errors pass for gains.
constexpr Index kMostPasses = 60;
// Random tables that may end at a run with no allowed setting; passes that may end singular.
constexpr Index kMostTables = 20;
constexpr Index kMostRepairs = 12;
// Random settings that a run gets before it turns to the pool.
constexpr Index kFreshDraws = 8;
constexpr Index kTriesInKick = 200;
// Annealing cools from a share of the lower quartile of the jumps' losses to a share of their
// lowest decile, which suits any model and criterion. Regular designs form between the two.
constexpr Real kHot = 0.3;
constexpr Real kCold = 0.17;
constexpr Real kWidestCooling = 30;
// Kicks go on from a table that is within this share of the best efficiency.
constexpr Real kSlack = 0.001;
constexpr Steps kStages = 32;  // of cooling; a power of 2, so that square roots give its rate

}  // namespace

Walk::Walk(const Problem& problem, Seed seed, Watch& watch)
    : problem_(problem),
      layout_(problem.layout),
      watch_(watch),
      random_(seed),
      region_(problem.query),
      information_(problem, watch),
      menus_(&problem.fine),
      companions_(problem.query.factors()),
      run_(problem.query.first_new()) {
  for (const Factor factor : region_.tied()) {
    if (region_.is_blended(factor)) continue;
    if (!layout_.is_held(factor)) {
      sliders_.push_back(factor);
      continue;
    }
    for (const Factor other : region_.tied()) {
      if (other != factor && layout_.nests(factor, other) && layout_.nests(other, factor)) {
        companions_[other].push_back(factor);
      }
    }
  }
}

void Walk::keep_to(const Menus& menus) {
  menus_ = &menus;
  keeps_to_menus_ = true;
}

bool Walk::is_valid(const Rows& table) {
  const auto allowed = [&](const Row& row) { return region_.allows(row); };
  return layout_.keeps_holds(table) &&
         std::all_of(table.begin() + problem_.query.first_new(), table.end(), allowed);
}

Run Walk::next_run() {
  if (++run_ == problem_.query.runs) run_ = problem_.query.first_new();
  return run_;
}

Run Walk::random_run() {
  const Run first = problem_.query.first_new();
  return first + static_cast<Run>(random_.below(problem_.query.runs - first));
}

// Gives the row's open factors settings with which it is allowed.
bool Walk::draw(Row& row, const Flags& open, Index most_tries) {
  for (Factor factor = 0; factor < row.size(); ++factor) {
    if (open[factor] == 0 || region_.is_tied(factor)) continue;
    const Row& settings = (*menus_)[factor].settings;
    row[factor] = settings[random_.below(settings.size())];
  }
  const auto passes = [&] {
    watch_.step(static_cast<Steps>(10 * row.size()));
    return region_.allows(row);
  };
  for (Index i = 0; i < kFreshDraws && problem_.query.candidates.empty(); ++i) {
    if (region_.scatter(row, open, random_) && passes()) return true;
  }
  const Rows& pool = problem_.pool;
  const Index first = random_.below(pool.size());
  for (Index i = 0; i < std::min(most_tries, pool.size()); ++i) {
    for (const Factor factor : region_.tied()) {
      if (open[factor] != 0) row[factor] = pool[(first + i) % pool.size()][factor];
    }
    if (passes()) return true;
  }
  return false;
}

// Writes a change that draws these factors afresh. `runs` ascend, and make up whole units of them.
bool Walk::redraw(const Runs& runs, const Factors& factors, Index most_tries) {
  change_.clear();
  Flags open(problem_.query.factors());
  for (const Run run : runs) {
    Row& row = change_.add(run, row_of(run));
    for (const Factor factor : factors) {
      const Run leader = layout_.units(factor).around(run)[0];
      open[factor] = leader == run ? 1 : 0;
      const auto place = std::lower_bound(runs.begin(), runs.end(), leader) - runs.begin();
      row[factor] = change_.row(static_cast<Index>(place))[factor];
    }
    if (!draw(row, open, most_tries)) return false;
  }
  return true;
}

// Crossed groups can leave a run no allowed setting. If they always do, all runs start out the
// same.
Rows Walk::random_table() {
  const Query& query = problem_.query;
  Rows table(query.runs, problem_.pool[random_.below(problem_.pool.size())]);
  if (information_.table().empty()) information_.set(table);
  Runs runs(query.runs - query.first_new());
  std::iota(runs.begin(), runs.end(), query.first_new());
  Factors factors(query.factors());
  std::iota(factors.begin(), factors.end(), 0);
  for (Index i = 0; i < kMostTables; ++i) {
    if (!redraw(runs, factors, problem_.pool.size())) continue;
    for (Index own = 0; own < runs.size(); ++own) table[runs[own]] = change_.row(own);
    break;
  }
  return table;
}

bool Walk::set_out(const Rows* start) {
  return information_.set(start != nullptr ? *start : random_table()) || reach_full_rank();
}

// Under a small ridge, a move that raises the rank gains far more than any other. Kicks and a
// little heat lead to tables that have such a move. A narrow region needs a smaller ridge.
bool Walk::reach_full_rank() {
  constexpr Real kRidge = 1e-3;
  constexpr Real kHeat = 0.3;
  for (Index pass = 0; pass < kMostRepairs; ++pass) {
    if (!information_.refresh(pass % 4 < 3 ? kRidge : kRidge * kRidge)) return false;
    if (pass % 2 == 1) kick();
    temperature_ = pass % 2 == 1 ? kHeat : 0;
    for (Run run = problem_.query.first_new(); run < problem_.query.runs; ++run) visit(run);
    temperature_ = 0;
    if (information_.refresh()) return true;
  }
  return false;
}

void Walk::descend(Steps steps, Record& record) {
  const Allowance allowance(watch_, steps);
  const RunCount runs = problem_.query.runs - problem_.query.first_new();
  record.offer(information_);
  for (Index visits = 0, idle = 0; idle < runs && visits < kMostPasses * runs; ++visits) {
    if (visits >= runs && allowance.spent()) return;
    const Count before = moves_;
    visit(next_run());
    idle = moves_ == before ? idle + 1 : 0;
    record.offer(information_);
  }
}

// What some jumps would lose, in ascending order.
Reals Walk::sample_losses() {
  constexpr Index kEnoughLosses = 100;
  constexpr Index kMostVisits = 200;
  Reals losses;
  losses_ = &losses;
  temperature_ = kLeastGain;
  for (Index i = 0; i < kMostVisits && losses.size() < kEnoughLosses; ++i) visit(random_run());
  temperature_ = 0;
  losses_ = nullptr;
  std::sort(losses.begin(), losses.end());
  return losses;
}

void Walk::anneal(Steps steps, Record& record) {
  const Steps start = watch_.steps();
  const Reals losses = sample_losses();
  if (losses.empty()) return;
  const Real hot = kHot * losses[losses.size() / 4];
  const Real cold = std::max(hot / kWidestCooling, kCold * losses[losses.size() / 10]);
  Real cooling = cold / hot;
  for (Steps stages = kStages; stages > 1; stages /= 2) cooling = std::sqrt(cooling);
  temperature_ = hot;
  for (Steps stage = 1; stage <= kStages; ++stage, temperature_ *= cooling) {
    while (watch_.steps() - start < steps / kStages * stage) {
      visit(next_run());
      record.offer(information_);
    }
  }
  temperature_ = 0;
}

// Redraws a run; or a held factor in one unit, alone or with all that is set within that unit.
void Walk::kick() {
  const Run run = random_run();
  const Factor chosen = random_.below(problem_.query.factors());
  const bool alone = layout_.is_held(chosen) && random_.below(2) == 0;
  Factors factors;
  for (Factor factor = 0; factor < problem_.query.factors(); ++factor) {
    if (alone ? factor == chosen : layout_.nests(factor, chosen)) factors.push_back(factor);
  }
  if (!redraw(layout_.units(chosen).around(run), factors, kTriesInKick)) return;
  if (information_.price(change_) != kNever) make_change();
}

void Walk::kick_about(Steps steps, Record& record) {
  constexpr Index kMostKicks = 3;
  const Allowance allowance(watch_, steps);
  Information::State kept = information_.state();
  const Real slack = kSlack * static_cast<Real>(problem_.model.parameters());
  while (steps > 0 && !allowance.spent() && kept.score != kNever) {
    for (Index left = 1 + random_.below(kMostKicks); left > 0; --left) kick();
    descend(steps, record);
    if (information_.score() > std::min(kept.score, record.score - slack) - kLeastGain) {
      kept = information_.state();
    } else {
      information_.restore(kept);
    }
  }
}

}  // namespace fracdesign::custom
