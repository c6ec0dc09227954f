// Simulated annealing: moves that lower the determinant are accepted too, ever more rarely.
#include "core/efficient/walks.h"

namespace fracdesign::efficient {
namespace {

// No one temperature suits all requests. So it is adjusted until a target share of the moves tried
// is accepted. The target falls from the first share to the last, the range in which designs
// improve.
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
  static constexpr Real kHottest = 0.5;  // the mean loss allowed is then half the determinant

  // With mean 1. Random draws only integers, so this scales them down.
  Real exponential() {
    constexpr Count kScale = 1024;
    return static_cast<Real>(walk_.random.exponential(kScale)) / kScale;
  }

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

  // True if the move was accepted. That changes the inverse, so the caller must then recompute its
  // SolvedRows.
  bool attempt(const Move& move, Ratio ratio) {
    // A loss of ten temperatures passes about once in e^10 tries, and is not worth a random draw.
    constexpr Real kHopeless = 10;
    if (!(ratio > std::max(kLeastMoveRatio, 1 - kHopeless * temperature_))) return false;
    return passes(move, ratio) && make(move);
  }

  bool passes(const Move& move, Ratio ratio) {
    // Most moves may leave the determinant as it is. Counting them as accepted would drive the
    // temperature to zero, so they are not counted, and one in four is made.
    const bool level = !is_gain(ratio) && !is_loss(ratio);
    if (level ? walk_.random.below(4) != 0 : ratio <= 1 - temperature_ * exponential())
      return false;
    if (ties_ != nullptr && !passes_aliasing(move)) return false;
    made_ += static_cast<Count>(!level);
    return true;
  }

  // A move that passed on the determinant must also pass on aliasing. That has another scale, so
  // its temperature is a share of the running mean of the absolute changes.
  bool passes_aliasing(const Move& move) {
    constexpr Real kMovesAveraged = 32;
    constexpr Real kTemperatureShare = 0.5;
    const auto price = static_cast<Real>(ties_->price(scratch_table_, move, exchange_.watch()));
    typical_price_ += (std::abs(price) - typical_price_) / kMovesAveraged;
    return price <= kTemperatureShare * typical_price_ * exponential();
  }

  bool make(const Move& move) {
    if (exchange_.make(move) && ties_ != nullptr) scratch_table_.make(move);
    walk_.offer();
    return true;
  }

  void adjust_temperature(Real share) {
    // One adjustment warms by at most 3% and cools by at most 9%.
    constexpr Real kRate = 0.03;
    constexpr Real kMostExcess = 3;
    const Real shortfall = 1 - static_cast<Real>(made_) / (share * static_cast<Real>(tries_));
    temperature_ *= 1 + kRate * std::max(shortfall, -kMostExcess);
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
