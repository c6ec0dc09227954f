// The moves of a walk. A descent tries every move of a kind where they are few; annealing, which
// comes by far more often, tries a random one.
#include "core/custom/walk.h"

namespace fracdesign::custom {
namespace {

constexpr Steps kStepsOfTest = 25;  // of a row against the region
// A line costs the cube of a category's levels, so past this many it is priced only now and then.
constexpr Index kFewLevels = 6;
// Candidates that a run is offered in one visit; more where no other move leads to them.
constexpr Index kCandidatesInVisit = 4;
constexpr Index kScatteredInVisit = 32;

Index distance(Setting a, Setting b) { return static_cast<Index>(a > b ? a - b : b - a); }

Index place_in(const Row& settings, Setting setting) {
  return static_cast<Index>(std::lower_bound(settings.begin(), settings.end(), setting) -
                            settings.begin());
}

}  // namespace

// The gain that a move must pass. Heat lets jumps lose. It raises the bar for adjustments, which
// would otherwise take most of the time to follow a table that is about to change.
Gain Walk::bar_for(Move move) {
  constexpr Count kUnit = 1 << 10;
  if (!is_hot()) return kLeastGain;
  if (move == Move::kAdjustment) return kLeastGain + temperature_ / 2;
  return -temperature_ * static_cast<Real>(random_.exponential(kUnit)) / kUnit;
}

bool Walk::offer(Move move) {
  const Gain gain = information_.price(change_);
  if (losses_ != nullptr && move == Move::kJump && gain < -kLeastGain && gain != kNever) {
    losses_->push_back(-gain);
  }
  if (!(gain > bar_for(move))) return false;
  make_change();
  return true;
}

void Walk::make_change() {
  information_.apply(change_);
  ++moves_;
}

bool Walk::change_is_allowed() {
  watch_.step(kStepsOfTest * static_cast<Steps>(change_.size()));
  for (Index i = 0; i < change_.size(); ++i) {
    if (!region_.allows(change_.row(i))) return false;
  }
  return true;
}

void Walk::visit(Run run) {
  watch_.step(kStepsOfTest);
  if (information_.score() == kNever) return;
  for (Factor factor = 0; factor < problem_.query.factors(); ++factor) {
    const Runs& unit = layout_.units(factor).around(run);
    if (unit[0] != run || (*menus_)[factor].settings.empty()) continue;
    if (region_.is_blended(factor)) {
      if (!keeps_to_menus_) blend(unit, factor);
      continue;
    }
    if (layout_.is_held(factor)) {
      move_in_unit(unit, factor);
    } else if (!problem_.scattered) {
      move_in_run(run, factor);
      if (region_.is_tied(factor)) {
        slide(run, factor, false);
        slide(run, factor, true);
      }
    }
    const bool categorical = problem_.query.scales[factor].categorical;
    if (layout_.is_held(factor) || (categorical && layout_.grouped())) trade(run, factor);
  }
  if (layout_.grouped()) swap_runs(run);
  if (!region_.tied().empty() && !keeps_to_menus_) replace(run);
}

// The best allowed setting that passes its bar.
void Walk::move_in_run(Run run, Factor factor) {
  const Menu& menu = (*menus_)[factor];
  const Index count = menu.settings.size();
  const bool many = problem_.query.scales[factor].categorical && count > kFewLevels;
  if (many && is_hot() && random_.below(count * count) >= kFewLevels * kFewLevels) return;
  const Real* gains = information_.price_line(run, factor, menu);
  const Setting now = row_of(run)[factor];
  const bool tied = region_.is_tied(factor);
  if (tied) row_ = row_of(run);
  const Gain to_adjust = bar_for(Move::kAdjustment);
  Gain best = losses_ != nullptr ? kNever : bar_for(Move::kJump);
  Setting chosen = now;
  for (Index place = 0; place < count; ++place) {
    const Setting setting = menu.settings[place];
    if (!(gains[place] > best) || setting == now) continue;
    if (distance(setting, now) < menu.reach && gains[place] <= to_adjust) continue;
    if (tied) {
      row_[factor] = setting;
      watch_.step(kStepsOfTest);
      if (!region_.allows(row_)) continue;
    }
    best = gains[place];
    chosen = setting;
  }
  if (chosen == now) return;
  if (losses_ != nullptr && best < -kLeastGain) {
    losses_->push_back(-best);
    return;
  }
  change_.clear();
  change_.add(run, row_of(run))[factor] = chosen;
  if (information_.price(change_) != kNever) make_change();
}

bool Walk::give_way(Row& row, const Factors& factors) {
  const Index first = factors.empty() ? 0 : random_.below(factors.size());
  for (Index i = 0; i < factors.size(); ++i) {
    if (pull_back(row, factors[(first + i) % factors.size()])) return true;
  }
  return false;
}

// Writes the change, in which other factors give way where a run would leave the region: those of
// that run, or else those that are set for the same units.
bool Walk::set_unit(const Runs& unit, Factor factor, Setting setting) {
  if (setting == row_of(unit[0])[factor]) return false;
  change_.clear();
  for (const Run run : unit) {
    Row& row = change_.add(run, row_of(run));
    row[factor] = setting;
    for (const Factor other : companions_[factor]) row[other] = change_.row(0)[other];
    if (!region_.is_tied(factor) || region_.allows(row) || give_way(row, sliders_)) continue;
    if (run != unit[0] || !give_way(row, companions_[factor])) return false;
  }
  return true;
}

// Each setting has its own price here, so only the anchors and the neighbours are tried. An anchor
// that the region rules out is replaced by a setting on the way to it.
void Walk::move_in_unit(const Runs& unit, Factor factor) {
  const Row& anchors = problem_.anchors[factor];
  const Index first = random_.below(anchors.size());
  const Index jumps = is_hot() ? 1 : std::min(anchors.size(), kFewLevels);
  for (Index i = 0; i < jumps && !keeps_to_menus_; ++i) {
    const int now = row_of(unit[0])[factor];
    int away = anchors[(first + i) % anchors.size()] - now;
    while (away != 0 && !set_unit(unit, factor, static_cast<Setting>(now + away))) {
      away = away * 3 / 4;
    }
    if (away != 0) offer(Move::kJump);
  }
  const Row& settings = (*menus_)[factor].settings;
  if (settings.size() == anchors.size() && !keeps_to_menus_) return;
  for (const bool up : {false, true}) {
    if (is_hot() && random_.below(2) == 0) continue;
    Index place = place_in(settings, row_of(unit[0])[factor]);
    while ((up ? ++place : --place) < settings.size() && set_unit(unit, factor, settings[place]) &&
           offer(Move::kAdjustment)) {
    }
  }
}

// Moves the factor to the nearest setting at which the row is allowed, if there is one.
bool Walk::pull_back(Row& row, Factor factor) {
  const Row& settings = (*menus_)[factor].settings;
  const Setting now = row[factor];
  const Index middle = place_in(settings, now);
  // Among very many settings the steps grow, since a later move can still close the gap.
  for (Index away = 1; away < settings.size(); away += 1 + away / 12) {
    for (const Index place : {middle - away, middle + away}) {
      if (place >= settings.size()) continue;
      row[factor] = settings[place];
      watch_.step(kStepsOfTest);
      if (region_.allows(row)) return true;
    }
  }
  row[factor] = now;
  return false;
}

// A run on a slanted boundary moves along it: one factor steps out, and another brings it back.
void Walk::slide(Run run, Factor factor, bool up) {
  const Menu& menu = (*menus_)[factor];
  const Index now = place_in(menu.settings, row_of(run)[factor]);
  const Index room = up ? menu.settings.size() - 1 - now : now;
  const auto leaves = [&](Index away) {
    row_ = row_of(run);
    row_[factor] = menu.settings[up ? now + away : now - away];
    watch_.step(kStepsOfTest);
    return !region_.allows(row_);
  };
  if (room == 0 || !leaves(1) || sliders_.empty()) return;
  // A lattice may meet the boundary only at every second or third setting.
  const Index away = 1 + random_.below(random_.below(2) == 0 ? std::min<Index>(room, 2) : room);
  const Index first = random_.below(sliders_.size());
  for (Index i = 0; i < sliders_.size(); ++i) {
    const Factor other = sliders_[(first + i) % sliders_.size()];
    if (other == factor || !leaves(away) || !pull_back(row_, other)) continue;
    change_.clear();
    change_.add(run, row_);
    if (offer(away < menu.reach ? Move::kAdjustment : Move::kJump) || is_hot()) return;
  }
}

void Walk::blend(const Runs& unit, Factor factor) {
  const Factors& components = problem_.query.mixture.factors;
  const Factor chosen = components[random_.below(components.size())];
  for (const Factor other : components) {
    if (other == factor || (is_hot() && other != chosen) || !layout_.nests(other, factor)) continue;
    if (is_hot() || other > factor || !layout_.nests(factor, other)) pour(unit, factor, other);
  }
}

// Moves an amount between two components: all that fits, either way; as far as half way between
// those ends; any amount; or single steps, which double while they gain.
void Walk::pour(const Runs& unit, Factor into, Factor from) {
  const Scales& scales = problem_.query.scales;
  int least = 0;
  int most = 0;
  const auto measure = [&] {
    least = -row_of(unit[0])[into];
    most = scales[into].top() + least;
    for (const Run run : unit) {
      least = std::max(least, row_of(run)[from] - scales[from].top());
      most = std::min<int>(most, row_of(run)[from]);
    }
  };
  const auto gains = [&](int amount, Move move) {
    if (amount == 0 || amount < least || amount > most) return false;
    change_.clear();
    for (const Run run : unit) {
      Row& row = change_.add(run, row_of(run));
      row[into] = static_cast<Setting>(row[into] + amount);
      row[from] = static_cast<Setting>(row[from] - amount);
    }
    if (!change_is_allowed() || !offer(move)) return false;
    measure();
    return true;
  };
  measure();
  if (least == most) return;
  const int any = least + static_cast<int>(random_.below(static_cast<Index>(most - least) + 1));
  const Index chosen = random_.below(4);
  Index kind = 0;
  for (const int amount : {least, most, (least + most) / 2, any}) {
    if (is_hot() && kind++ != chosen) continue;
    const bool far = 4 * std::abs(amount) >= most - least;
    if (gains(amount, far ? Move::kJump : Move::kAdjustment)) return;
  }
  for (int amount : {1, -1}) {
    if (is_hot() && random_.below(2) == 0) continue;
    while (gains(amount, Move::kAdjustment)) amount *= 2;
  }
}

// Any run; or, where groups cross or nest, as often one that shares a group with this one.
Run Walk::partner_of(Run run) {
  const std::vector<Partition>& groups = layout_.groups();
  if (groups.size() < 2 || random_.below(3) == 0) return random_run();
  const Runs& group = groups[random_.below(groups.size())].around(run);
  return group[random_.below(group.size())];
}

// Two units exchange their settings of one factor, which keeps its balance.
void Walk::trade(Run run, Factor factor) {
  const Run other = partner_of(run);
  const Setting own = row_of(run)[factor];
  const Setting theirs = row_of(other)[factor];
  if (own == theirs) return;
  change_.clear();
  for (const Run one : layout_.units(factor).around(run))
    change_.add(one, row_of(one))[factor] = theirs;
  for (const Run one : layout_.units(factor).around(other))
    change_.add(one, row_of(one))[factor] = own;
  if (change_is_allowed()) offer(Move::kJump);
}

// Two runs exchange all the settings that no group holds.
void Walk::swap_runs(Run run) {
  const Run other = partner_of(run);
  const auto together = [&](const Partition& groups) {
    return groups.part_of[run] == groups.part_of[other];
  };
  if (std::all_of(layout_.groups().begin(), layout_.groups().end(), together)) return;
  change_.clear();
  for (const auto& [to, from] : {std::pair(run, other), std::pair(other, run)}) {
    Row& row = change_.add(to, row_of(to));
    for (const Factor factor : layout_.unheld()) row[factor] = row_of(from)[factor];
  }
  if (change_.row(0) != row_of(run) && change_is_allowed()) offer(Move::kJump);
}

// The best of some runs from the pool. They reach parts of the region that no line leads to.
void Walk::replace(Run run) {
  const Rows& pool = problem_.pool;
  const auto write = [&](Index place) {
    change_.clear();
    Row& row = change_.add(run, row_of(run));
    for (const Factor factor : layout_.unheld()) {
      if (region_.is_tied(factor)) row[factor] = pool[place][factor];
    }
    return row != row_of(run) && change_is_allowed();
  };
  Index chosen = random_.below(pool.size());
  if (!problem_.query.candidates.empty()) {
    const Index tries = problem_.scattered ? kScatteredInVisit : kCandidatesInVisit;
    const bool all = pool.size() <= tries;
    Gain best = kNever;
    for (Index i = 0; i < std::min(tries, pool.size()); ++i) {
      const Index place = all ? i : random_.below(pool.size());
      const Gain gain = write(place) ? information_.price(change_) : kNever;
      if (gain <= best) continue;
      best = gain;
      chosen = place;
    }
  }
  if (write(chosen)) offer(Move::kJump);
}

}  // namespace fracdesign::custom
