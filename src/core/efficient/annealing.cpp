// A walk that also goes downhill, ever more rarely.
#include "core/efficient/walks.h"

namespace fracdesign::efficient {
namespace {

// Temperatures have no common scale across requests, so they are steered by the share of moves
// that are made. The gains come between these two shares.
constexpr Real kFirstShare = 0.06;
constexpr Real kLastShare = 0.02;
constexpr Count kTriesPerAdjustment = 256;

class Annealer {
 public:
  Annealer(const Walk& walk, const TieBreaker* ties)
      : walk_(walk),
        exchange_(walk.exchange),
        ties_(ties),
        own_(exchange_.model()),
        other_(exchange_.model()) {
    const auto runs = static_cast<Real>(exchange_.settings().runs());
    const auto parameters = static_cast<Real>(exchange_.model().parameters());
    temperature_ = std::min(kHottest, parameters / (runs * runs));
    if (ties_ != nullptr) scratch_table_ = exchange_.settings();
  }

  void run(Steps steps) {
    const Watch& watch = exchange_.watch();
    const Steps start = watch.steps();
    const RunCount runs = exchange_.settings().runs();
    for (Run run = 0; watch.steps() - start < steps; run = run + 1 < runs ? run + 1 : 0) {
      exchange_.solve_row(run, own_);
      if (walk_.changes_levels) try_levels();
      try_partner();
      if (tries_ < kTriesPerAdjustment) continue;
      const Real done = static_cast<Real>(watch.steps() - start) / static_cast<Real>(steps);
      adjust_temperature(kFirstShare + done * (kLastShare - kFirstShare));
    }
  }

 private:
  static constexpr Real kHottest = 0.5;

  Real exponential() { return static_cast<Real>(walk_.random.exponential(1024)) / 1024; }

  void try_levels() {
    for (const Factor factor : exchange_.model().run_factors()) {
      ++tries_;
      const PricedLevel best = exchange_.price_levels(own_, factor);
      if (attempt(Move::set(own_.run, factor, best.level), best.ratio)) {
        exchange_.solve_row(own_.run, own_);
      }
    }
  }

  void try_partner() {
    const Run run = own_.run;
    const auto [first, last] = walk_.partners(run);
    const auto other = static_cast<Run>(first + walk_.random.below(last - first));
    const bool trades = walk_.may_trade(run, other);
    ++tries_;
    if (other == run || !(trades || walk_.changes_levels)) return;
    exchange_.solve_row(other, other_);
    const SolvedPair runs = exchange_.pair(own_, other_);
    if (trades && attempt(Move::trade(run, other), exchange_.price_trade(runs))) return;
    if (!walk_.changes_levels) return;
    for (const Factor factor : exchange_.model().run_factors()) {
      if (exchange_.settings()[run][factor] == exchange_.settings()[other][factor]) continue;
      if (attempt(Move::swap(run, other, factor), exchange_.price_swap(runs, factor))) return;
    }
  }

  // False if the move was not tried, so that the pulls still hold.
  bool attempt(const Move& move, Ratio ratio) {
    constexpr Real kHopeless = 10;
    if (!(ratio > std::max(0.05, 1 - kHopeless * temperature_))) return false;
    return passes(move, ratio) && make(move);
  }

  bool passes(const Move& move, Ratio ratio) {
    // Moves that change nothing can be most of all, and would cool the walk to a halt.
    const bool level = !is_gain(ratio) && !is_loss(ratio);
    if (level ? walk_.random.below(4) != 0 : ratio <= 1 - temperature_ * exponential())
      return false;
    if (ties_ != nullptr && !passes_aliasing(move)) return false;
    made_ += static_cast<Count>(!level);
    return true;
  }

  // The second stage of a delayed acceptance, at a temperature that follows the typical price.
  bool passes_aliasing(const Move& move) {
    const auto price = static_cast<Real>(ties_->price(scratch_table_, move, exchange_.watch()));
    typical_price_ += (std::abs(price) - typical_price_) / 32;
    return price <= 0.5 * typical_price_ * exponential();
  }

  bool make(const Move& move) {
    if (exchange_.make(move) && ties_ != nullptr) scratch_table_.make(move);
    walk_.offer();
    return true;
  }

  void adjust_temperature(Real share) {
    const Real shortfall = 1 - static_cast<Real>(made_) / (share * static_cast<Real>(tries_));
    temperature_ *= 1 + 0.03 * std::max(shortfall, -3.0);
    temperature_ = std::clamp(temperature_, kTolerance, kHottest);
    made_ = 0;
    tries_ = 0;
  }

  const Walk& walk_;
  Exchange& exchange_;
  const TieBreaker* ties_;
  Settings scratch_table_;  // a copy of the table, on which aliasing is priced
  SolvedRow own_;
  SolvedRow other_;
  Real temperature_;
  Real typical_price_ = 0;
  Count tries_ = 0;
  Count made_ = 0;
};

}  // namespace

void anneal(const Walk& walk, Steps steps, const TieBreaker* ties) {
  Annealer(walk, ties).run(steps);
}

}  // namespace fracdesign::efficient
