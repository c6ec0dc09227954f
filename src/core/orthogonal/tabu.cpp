#include "core/orthogonal/tabu.h"

#include <algorithm>
#include <limits>

namespace fracdesign::orthogonal {
namespace {

constexpr Count kBarred = std::numeric_limits<Count>::max() / 4;  // two of them can be added
// No one tenure or ratio of weights suits all requests, so each walk doubles these a random number
// of times.
constexpr Index kLeastTenure = 5;
constexpr Count kLeastRatio = 8;
// A fault first costs a few of the shortest words, so that a walk heads for an array.
constexpr Count kFirstPenalty = 4;
// The steps between changes of the penalty. A change recomputes all prices, so it must be rare.
constexpr Index kLeastPeriod = 30;

}  // namespace

Tabu::Tabu(const PairCosts& costs, const Translations& translations, Columns table, Term open,
           Attempt& attempt)
    : costs_(costs),
      translations_(translations),
      attempt_(attempt),
      levels_(attempt.request.levels),
      open_(std::move(open)),
      order_(translations.order()),
      runs_(table[0].size()),
      orbits_(runs_ / order_),
      table_(std::move(table)),
      groups_(table_.size()),
      prices_(table_.size()),
      tenure_(kLeastTenure << attempt.random.below(3)),
      free_from_(table_.size() * orbits_) {
  const Strata& strata = attempt.request.strata;
  for (Index s = 0; s < strata.size(); ++s) {
    for (const Factor f : strata[s].holds) groups_[f] = attempt.request.factors + s;
  }
  const RunPairs pairs(costs, table_);
  merit_ = pairs.merit(costs);
  for (Run run = 0; run < runs_; run += order_) {
    places_.insert(places_.end(), pairs.row(run), pairs.row(run) + runs_);
  }
  std::vector<Count> weights = costs.weights(kLeastRatio << attempt.random.below(4));
  if (open_.front() == attempt.request.factors) {  // only the blocks can change
    std::fill(weights.begin(), weights.end(), 0);
    weights[0] = weights.back() = 16;
  }
  unit_ = std::exchange(weights[0], 0);
  penalty_ = kFirstPenalty * unit_;
  objective_ = costs.weighted(weights);
  attempt.watch.step(static_cast<Steps>((table_.size() + costs.width()) * runs_ * runs_ +
                                        costs.size() * costs.width() + 2000));
  set_prices();
}

Merit Tabu::walk(Best& best) {
  const Index free = open_.size();
  const Index patience = 2 * orbits_ * free;
  const Index period = std::max(kLeastPeriod, costs_.size() / (orbits_ * runs_));
  Merit own = merit_;
  bool met = false;
  for (Index last = 0; step_ - last < patience; ++step_) {
    if (best.is_beaten_by(merit_)) best = {table_, merit_};
    met = met || merit_[0] == 0;
    if (merit_ < own) {
      own = merit_;
      last = step_;
    }
    if (attempt_.over(best.found())) break;
    if ((step_ + 1) % period == 0) adapt_penalty(std::exchange(met, false));
    const Move move = best_move();
    if (move.change >= kBarred / 2) continue;
    make(move);
    attempt_.watch.examined();
  }
  return own;
}

// A rise by 21/16 and a fall by 12/16 about cancel, so the penalty settles where the walk meets the
// request in half of the periods.
void Tabu::adapt_penalty(bool met) {
  const Count wanted = met ? penalty_ * 12 / 16 : penalty_ * 21 / 16 + 1;
  const Count penalty = std::clamp(wanted, (unit_ + 3) / 4, unit_ * PairCosts::kMostPenalty);
  if (penalty != std::exchange(penalty_, penalty)) set_prices();
}

void Tabu::set_prices() {
  by_place_ = objective_;
  for (Index place = 0; place < by_place_.size(); ++place) {
    by_place_[place] += penalty_ * costs_.entry(static_cast<Agreement>(place))[0];
  }
  for (const Index j : open_) {
    const Column& column = table_[j];
    prices_[j].assign(levels_[j] * orbits_, 0);
    for (Run a = 0; a < orbits_; ++a) {
      for (Run run = 0; run < runs_; ++run) {
        if (run - a * order_ < order_) continue;  // its own orbit
        prices_[j][column[run] * orbits_ + a] +=
            price(places(a)[run], costs_.stride(j), column[run] == level(j, a));
      }
    }
  }
  attempt_.watch.step(
      static_cast<Steps>(2 * by_place_.size() + 2 * open_.size() * orbits_ * runs_));
}

Count Tabu::leaving(Index j, Run orbit, Level to) const {
  if (free_from_[j * orbits_ + orbit] > step_) return kBarred;
  return prices_[j][to * orbits_ + orbit] - prices_[j][level(j, orbit) * orbits_ + orbit];
}

Tabu::Move Tabu::best_move() {
  Move move{kBarred / 2, 0, 0, 0, 0, 0};
  const Index free = open_.size();
  const Index first = attempt_.random.below(free);
  for (Index i = 0; i < free; ++i) {
    const Index j = open_[(first + i) % free];
    if (groups_[j] != 0) {
      scan_group_swaps(j, move);
      continue;
    }
    if (translations_.moves(j)) scan_shifts(j, move);
    if (!translations_.moves(j) || levels_[j] > order_) scan_swaps(j, move);
  }
  return move;
}

// An orbit of a moving column has the same levels whichever it starts at, so any start is balanced.
void Tabu::scan_shifts(Index j, Move& move) const {
  for (Run a = 0; a < orbits_; ++a) {
    for (Level shift = 1; shift < order_; ++shift) {
      const Count change = leaving(j, a, level(j, a, shift));
      if (change < move.change) move = {change, j, a, a, level(j, a, shift), 0};
    }
  }
  attempt_.watch.step(static_cast<Steps>(2 * runs_));
}

// When two orbits trade levels, `a` may start at any level of `b`. Returns the least cost, and that
// level.
std::pair<Count, Level> Tabu::best_takeover(Index j, Run a, Run b) const {
  const Index stride = costs_.stride(j);
  if (!translations_.moves(j)) {
    Count change = leaving(j, a, level(j, b));
    for (Level shift = 0; shift < order_; ++shift)
      change -= price(places(a, b)[shift], stride, false);
    return {change, level(j, b)};
  }
  std::pair<Count, Level> best{kBarred, 0};
  for (Level shift = 0; shift < order_; ++shift) {
    const Level to = level(j, b, shift);
    const Count change = leaving(j, a, to) - price(places(a, b)[shift], stride, false);
    if (change < best.first) best = {change, to};
  }
  return best;
}

// Two orbits trade their levels.
void Tabu::scan_swaps(Index j, Move& move) {
  const LevelCount together = translations_.moves(j) ? order_ : 1;
  const LevelCount groups = levels_[j] / together;
  const RunCount share = orbits_ / groups;
  members_.resize(orbits_);
  changes_.resize(share);
  filled_.assign(groups, 0);
  for (Run a = 0; a < orbits_; ++a) {
    const Level group = together == 1 ? level(j, a) : level(j, a) / together;
    members_[group * share + filled_[group]++] = a;
  }
  for (Index high = share; high < orbits_; high += share) {
    for (Index low = 0; low < high && order_ == 1; low += share) {
      scan_plain_swaps(j, &members_[low], &members_[high], move);
    }
    for (Index i = 0; i < high * share && order_ > 1; ++i) {
      const Run a = members_[i / share];
      const Run b = members_[high + i % share];
      const auto [first, level_a] = best_takeover(j, a, b);
      const auto [second, level_b] = best_takeover(j, b, a);
      if (first + second < move.change) move = {first + second, j, a, b, level_a, level_b};
    }
  }
  const Index pairs = orbits_ * (orbits_ - share) / 2;
  attempt_.watch.step(
      static_cast<Steps>(order_ == 1 ? pairs + 5 * runs_ * groups : pairs * (6 + 3 * order_)));
}

// scan_swaps() for orbits of one run, between the runs at two levels. Most of the time goes here.
void Tabu::scan_plain_swaps(Index j, const Run* first, const Run* second, Move& move) {
  const RunCount share = changes_.size();
  const Level low = level(j, first[0]);
  const Level high = level(j, second[0]);
  const Count* const apart = by_place_.data();
  const Count* const together = apart + costs_.stride(j);
  for (Index i = 0; i < share; ++i) changes_[i] = leaving(j, second[i], low);
  for (Index k = 0; k < share; ++k) {
    const Count own = leaving(j, first[k], high);
    if (own == kBarred) continue;
    const Agreement* const row = places(first[k]);
    Count least = move.change - own;
    for (Index i = 0; i < share; ++i) {
      const Agreement place = row[second[i]];
      const Count change = changes_[i] - 2 * (together[place] - apart[place]);
      if (change >= least) continue;
      least = change;
      move = {change + own, j, first[k], second[i], high, low};
    }
  }
}

// Two groups trade their levels of a factor that is held in them. The move names a run of each.
void Tabu::scan_group_swaps(Index j, Move& move) {
  const Column& groups = table_[groups_[j]];
  const Column& column = table_[j];
  const Index count = groups.back() + 1;
  std::vector<Count> between(count * count);  // what it costs two groups to agree
  members_.resize(count);
  for (Run a = 0; a < runs_; ++a) {
    members_[groups[a]] = a;
    Count* const row = &between[groups[a] * count];
    for (Run b = 0; b < a; ++b) {
      row[groups[b]] += price(places(a)[b], costs_.stride(j), column[a] == column[b]);
    }
  }
  std::vector<Count> at_level(count * levels_[j]);  // by group: what it costs to be at each level
  for (Index u = 0; u < count; ++u) {
    for (Index v = 0; v < u; ++v) {
      const Count both = between[u * count + v] += between[v * count + u];
      at_level[u * levels_[j] + column[members_[v]]] += both;
      at_level[v * levels_[j] + column[members_[u]]] += both;
    }
  }
  const auto leaves = [&](Index u, Level to) {
    if (free_from_[j * orbits_ + members_[u]] > step_) return kBarred;
    return at_level[u * levels_[j] + to] - at_level[u * levels_[j] + column[members_[u]]];
  };
  for (Index u = 0; u < count; ++u) {
    for (Index v = 0; v < u; ++v) {
      const Run a = members_[u];
      const Run b = members_[v];
      if (column[a] == column[b]) continue;
      const Count first = leaves(u, column[b]);
      const Count second = leaves(v, column[a]);
      if (first == kBarred || second == kBarred) continue;
      const Count change = first + second - 2 * between[u * count + v];
      if (change < move.change) move = {change, j, a, b, column[b], column[a]};
    }
  }
  attempt_.watch.step(static_cast<Steps>(runs_ * runs_ + 3 * count * count));
}

void Tabu::make(const Move& move) {
  const Index j = move.column;
  if (groups_[j] == 0) {
    change_cell(j, move.a, move.level_a);
    if (move.a != move.b) change_cell(j, move.b, move.level_b);
    return;
  }
  const Column& groups = table_[groups_[j]];
  for (Run run = 0; run < runs_; ++run) {
    if (groups[run] == groups[move.a]) change_cell(j, run, move.level_a);
    if (groups[run] == groups[move.b]) change_cell(j, run, move.level_b);
  }
}

void Tabu::change_cell(Index j, Run orbit, Level to) {
  const Level from = level(j, orbit);
  const Index stride = costs_.stride(j);
  for (Level shift = 0; shift < order_; ++shift) {
    const Level back = translations_.opposite(shift);
    Count* const left = &prices_[j][translations_.shifted(j, from, back) * orbits_];
    Count* const joined = &prices_[j][translations_.shifted(j, to, back) * orbits_];
    for (Run other = 0; other < orbits_; ++other) {
      if (other == orbit) continue;
      const Index place = places(orbit, other)[shift];
      const Level there = level(j, other, shift);
      const Count own = price(place, stride, there == from);
      left[other] -= own;
      joined[other] += own;
      if (there == from) move_pair(j, orbit, other, shift, place - stride);
      if (there == to) move_pair(j, orbit, other, shift, place + stride);
    }
  }
  for (Level shift = 0; shift < order_; ++shift) {
    table_[j][orbit * order_ + shift] = translations_.shifted(j, to, shift);
  }
  free_from_[j * orbits_ + orbit] = step_ + 2 + tenure_ / 4 + attempt_.random.below(tenure_);
  const Index per_pair = 4 * open_.size() + merit_.size() + 6;
  attempt_.watch.step(static_cast<Steps>(runs_ * (4 + 2 * per_pair / levels_[j])));
}

// Records the new place of the pair of orbit a's first run and a run of orbit b, after their
// agreement in column `changed` has changed.
void Tabu::move_pair(Index changed, Run a, Run b, Level shift, Index place) {
  const Run run_a = a * order_ + translations_.opposite(shift);
  const Run run_b = b * order_ + shift;
  const Agreement before = places_[a * runs_ + run_b];
  places_[a * runs_ + run_b] = places_[b * runs_ + run_a] = static_cast<Agreement>(place);
  const Count* const now = costs_.entry(static_cast<Agreement>(place));
  const Count* const then = costs_.entry(before);
  for (Index i = 0; i < merit_.size(); ++i) merit_[i] += Count{2} * order_ * (now[i] - then[i]);
  for (const Index j : open_) {
    if (j == changed) continue;
    const Column& column = table_[j];
    const bool agrees = column[Index{a} * order_] == column[run_b];
    const Count change =
        price(place, costs_.stride(j), agrees) - price(before, costs_.stride(j), agrees);
    prices_[j][column[run_b] * orbits_ + a] += change;
    prices_[j][column[run_a] * orbits_ + b] += change;
  }
}

}  // namespace fracdesign::orthogonal
