#include "core/orthogonal/column_choice.h"

#include <algorithm>
#include <numeric>

namespace fracdesign::orthogonal {
namespace {

// The places in a pool of a design's columns, and their cost.
class Choice {
 public:
  Choice(const PairCosts& costs, const std::vector<Count>& by_place, Pool pool, Attempt& attempt)
      : costs_(&costs),
        by_place_(&by_place),
        attempt_(&attempt),
        runs_(attempt.request.runs),
        pool_(std::move(pool)),
        chosen_(pool_.first_places(attempt.request.levels)),
        pairs_(costs, table()),
        cost_(pairs_.total(by_place)) {
    spend(chosen_.size() + 1);
  }

  Count cost() const { return cost_; }

  Columns table() const {
    Columns columns;
    for (const Index place : chosen_) columns.push_back(pool_.columns[place]);
    return columns;
  }

  void report(Best& best) const {
    spend(costs_->width());
    Merit merit = pairs_.merit(*costs_);
    if (best.is_beaten_by(merit)) best = {table(), std::move(merit)};
  }

  void descend() {
    for (Count before = cost_ + 1; cost_ < before && !attempt_->allowance.spent();) {
      before = cost_;
      const Index first = random().below(chosen_.size());
      for (Index i = 0; i < chosen_.size() && !attempt_->allowance.spent(); ++i) {
        exchange((first + i) % chosen_.size());
      }
      swap_factors();
      for (const Pool::Joint& joint : pool_.joints) turn_all(joint);
    }
  }

  void kick(Index moves) {
    for (Index i = 0; i < moves; ++i) {
      const Index j = random().below(chosen_.size());
      const std::vector<Index> others = alike(j);
      take(j, others[random().below(others.size())]);
      if (pool_.joints.empty() || random().below(2) == 0) continue;
      const Pool::Joint& joint = pool_.joints[random().below(pool_.joints.size())];
      const auto a = static_cast<Level>(random().below(levels_of(joint)));
      turn(joint, a, static_cast<Level>(random().below(levels_of(joint))), true);
    }
    cost_ = pairs_.total(*by_place_);
  }

 private:
  Random& random() const { return attempt_->random; }
  void spend(Index passes) const {
    attempt_->watch.step(static_cast<Steps>(passes * runs_ * runs_ / 2 + 50));
  }

  bool is_reserved(Index j) const { return pool_.reserved.count(j) > 0; }

  // The pool's columns that could stand in column j.
  std::vector<Index> alike(Index j) const {
    if (is_reserved(j)) return {chosen_[j]};
    std::vector<Index> places;
    for (Index place = 0; place < pool_.levels.size(); ++place) {
      if (pool_.levels[place] == attempt_->request.levels[j]) places.push_back(place);
    }
    return places;
  }

  Index holder(Index place) const {
    return static_cast<Index>(std::find(chosen_.begin(), chosen_.end(), place) - chosen_.begin());
  }

  void put(Index j, Index place) {
    pairs_.remove(pool_.columns[chosen_[j]], costs_->stride(j));
    chosen_[j] = place;
    pairs_.add(pool_.columns[place], costs_->stride(j));
    spend(3);
  }

  // Gives column j a place. If another column of the design has it, the two swap.
  void take(Index j, Index place) {
    const Index other = holder(place);
    if (other < chosen_.size()) {
      if (costs_->stride(other) == costs_->stride(j)) return;
      put(other, chosen_[j]);
    }
    put(j, place);
  }

  // By pair of runs a > b: what agreeing in column j costs.
  std::vector<Count> prices(Index j) const {
    const Column& own = pool_.columns[chosen_[j]];
    const Index stride = costs_->stride(j);
    std::vector<Count> prices(runs_ * runs_);
    for (Run a = 0; a < runs_; ++a) {
      for (Run b = 0; b < a; ++b) {
        const Index apart = pairs_.row(a)[b] - (own[a] == own[b] ? stride : 0);
        prices[a * runs_ + b] = (*by_place_)[apart + stride] - (*by_place_)[apart];
      }
    }
    spend(2);
    return prices;
  }

  Count price_of(const Column& column, LevelCount levels, const std::vector<Count>& prices) {
    const RunCount share = runs_ / levels;
    filled_.assign(levels, 0);
    members_.resize(runs_);
    Count sum = 0;
    for (Run a = 0; a < runs_; ++a) {
      Run* const before = &members_[column[a] * share];
      const Count* const row = &prices[a * runs_];
      const Index count = filled_[column[a]]++;
      for (Index i = 0; i < count; ++i) sum += row[before[i]];
      before[count] = a;
    }
    attempt_->watch.step(static_cast<Steps>(runs_ * (share / 2 + 6)));
    return sum;
  }

  // Gives column j the best of the places that the design does not use, if that is no worse.
  void exchange(Index j) {
    std::vector<Index> spare = alike(j);
    spare.erase(std::remove_if(spare.begin(), spare.end(),
                               [&](Index place) { return holder(place) < chosen_.size(); }),
                spare.end());
    if (spare.empty()) return;
    random().shuffle(spare.begin(), spare.end());
    const LevelCount levels = attempt_->request.levels[j];
    const std::vector<Count> by_pair = prices(j);
    const Count now = price_of(pool_.columns[chosen_[j]], levels, by_pair);
    Count least = now;
    Index best = chosen_[j];
    for (const Index place : spare) {
      const Count price = price_of(pool_.columns[place], levels, by_pair);
      if (price > least) continue;
      least = price;
      best = place;
    }
    if (best != chosen_[j]) put(j, best);
    cost_ += least - now;
  }

  Count swap_change(Index i, Index j) const {
    const Column& first = pool_.columns[chosen_[i]];
    const Column& second = pool_.columns[chosen_[j]];
    const Count shift = Count{costs_->stride(i)} - costs_->stride(j);
    Count sum = 0;
    for (Run a = 0; a < runs_; ++a) {
      for (Run b = 0; b < a; ++b) {
        const Count gained = (second[a] == second[b] ? 1 : 0) - (first[a] == first[b] ? 1 : 0);
        sum += (*by_place_)[pairs_.row(a)[b] + gained * shift];
      }
    }
    spend(2);
    return sum - cost_;
  }

  void swap_factors() {
    const std::vector<LevelCount>& levels = attempt_->request.levels;
    for (Index j = 0; j < chosen_.size(); ++j) {
      for (Index i = 0; i < j && !attempt_->allowance.spent(); ++i) {
        if (levels[i] != levels[j] || costs_->stride(i) == costs_->stride(j)) continue;
        if (is_reserved(i) || is_reserved(j)) continue;
        const Count change = swap_change(i, j);
        if (change >= 0) continue;
        take(i, chosen_[j]);
        cost_ += change;
      }
    }
  }

  LevelCount levels_of(const Pool::Joint& joint) const {
    const Column& key = pool_.columns[joint.key];
    return *std::max_element(key.begin(), key.end()) + 1;
  }

  // The design's columns that a turn of the joint moves.
  std::vector<Index> moved_by(const Pool::Joint& joint) const {
    std::vector<Index> moved;
    for (Index j = 0; j < chosen_.size(); ++j) {
      if (chosen_[j] > joint.key && chosen_[j] < joint.end) moved.push_back(j);
    }
    return moved;
  }

  // Turning levels a and b of a key changes only the pairs in which one run has one of those levels
  // and the other has neither. Visits each pair with its new place in the table of costs.
  template <class Visit>
  void for_turned_pairs(const Pool::Joint& joint, Level a, Level b, Visit visit) {
    const Column& key = pool_.columns[joint.key];
    std::vector<Run> turned;
    for (Run run = 0; run < runs_; ++run) {
      if (key[run] == a || key[run] == b) turned.push_back(run);
    }
    const auto at_a = static_cast<Run>(std::find(key.begin(), key.end(), a) - key.begin());
    const auto at_b = static_cast<Run>(std::find(key.begin(), key.end(), b) - key.begin());
    shifts_.assign(runs_, 0);  // for a run at level a
    const std::vector<Index> moved = moved_by(joint);
    for (const Index j : moved) {
      const Column& column = pool_.columns[chosen_[j]];
      const Count stride = costs_->stride(j);
      for (Run run = 0; run < runs_ && column[at_a] != column[at_b]; ++run) {
        shifts_[run] += stride * ((column[run] == column[at_b] ? 1 : 0) -
                                  (column[run] == column[at_a] ? 1 : 0));
      }
    }
    for (const Run run : turned) shifts_[run] = 0;
    for (const Run run : turned) {
      const Count sign = key[run] == a ? 1 : -1;
      for (Run other = 0; other < runs_; ++other) {
        visit(run, other, static_cast<Agreement>(pairs_.row(run)[other] + sign * shifts_[other]));
      }
    }
    attempt_->watch.step(static_cast<Steps>(runs_ * (moved.size() + 2 * turned.size() + 3) + 200));
  }

  void turn(const Pool::Joint& joint, Level a, Level b, bool even_if_worse) {
    if (a == b || !pool_.can_turn(joint, a, b)) return;
    Count change = 0;
    for_turned_pairs(joint, a, b, [&](Run run, Run other, Agreement place) {
      change += (*by_place_)[place] - (*by_place_)[pairs_.row(run)[other]];
    });
    if (change >= 0 && !even_if_worse) return;
    for_turned_pairs(joint, a, b,
                     [&](Run run, Run other, Agreement place) { pairs_.set(run, other, place); });
    pool_.turn(joint, a, b);
    cost_ += change;
  }

  void turn_all(const Pool::Joint& joint) {
    const LevelCount levels = levels_of(joint);
    // With up to three levels in the key, a turn only renames the levels of the columns.
    if (levels < 4 || moved_by(joint).empty()) return;
    for (Level a = 0; a < levels; ++a) {
      for (Level b = 0; b < a && !attempt_->allowance.spent(); ++b) turn(joint, a, b, false);
    }
  }

  const PairCosts* costs_;
  const std::vector<Count>* by_place_;
  Attempt* attempt_;
  RunCount runs_;
  Pool pool_;
  std::vector<Index> chosen_;  // by column of the design
  RunPairs pairs_;
  Count cost_;
  std::vector<Index> filled_;
  std::vector<Run> members_;
  std::vector<Count> shifts_;
};

// Kicks and descends until that has failed `patience` times in a row.
void improve(Choice& choice, Index patience, Best& best, Attempt& attempt) {
  for (Index failures = 0; failures < patience && !attempt.over(best.found()); ++failures) {
    Choice trial = choice;
    trial.kick(2 + attempt.random.below(3));
    trial.descend();
    attempt.watch.examined();
    if (trial.cost() > choice.cost()) continue;
    if (trial.cost() < choice.cost()) failures = 0;
    choice = std::move(trial);
    choice.report(best);
  }
}

}  // namespace

Columns choose_columns(const PairCosts& costs, const std::function<Pool()>& next_pool,
                       Attempt& attempt) {
  // A descent never climbs, so the weights can be steep enough to rank almost as the Merit does.
  constexpr Count kWeightRatio = 256;
  std::vector<Count> weights = costs.weights(kWeightRatio);
  weights[0] *= PairCosts::kMostPenalty;
  const std::vector<Count> by_place = costs.weighted(weights);
  Best best;
  std::vector<Choice> leaders;  // by cost
  const auto cheaper = [](const Choice& a, const Choice& b) { return a.cost() < b.cost(); };
  // Pools differ more than the choices within one. So each gets one descent, and after every
  // kPoolsInTurn the best kLeaders get more, each with half the patience of the one before.
  constexpr Index kPatience = 12;
  constexpr Index kLeaders = 3;
  constexpr Index kPoolsInTurn = 8;
  for (Index pools = 1; !attempt.over(best.found()); ++pools) {
    Choice choice(costs, by_place, next_pool(), attempt);
    if (attempt.random.below(2) == 0) choice.kick(attempt.request.columns());
    choice.descend();
    choice.report(best);
    leaders.push_back(std::move(choice));
    if (pools % kPoolsInTurn != 0) continue;
    std::stable_sort(leaders.begin(), leaders.end(), cheaper);
    leaders.erase(leaders.begin() + kLeaders, leaders.end());
    for (Index i = 0; i < kLeaders; ++i) improve(leaders[i], kPatience >> i, best, attempt);
    leaders.erase(std::min_element(leaders.begin(), leaders.end(), cheaper) + 1, leaders.end());
  }
  return best.table;
}

}  // namespace fracdesign::orthogonal
