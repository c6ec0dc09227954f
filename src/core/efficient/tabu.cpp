// Tabu search: always makes the best move, even one that loses, and then forbids changing that
// setting again for some moves, its tenure.
#include "core/efficient/walks.h"

namespace fracdesign::efficient {
namespace {

// No one tenure suits all requests, so each search draws its longest from 6 to 13 moves.
constexpr Index kLeastTenureLimit = 6;
constexpr Index kTenureLimits = 8;

class TabuSearch {
 public:
  explicit TabuSearch(const Walk& walk)
      : walk_(walk),
        exchange_(walk.exchange),
        factors_(exchange_.settings().factors()),
        longest_tenure_(kLeastTenureLimit + walk.random.below(kTenureLimits)),
        solved_(exchange_.model()),
        tabu_until_(exchange_.settings().runs() * factors_) {}

  void advance() {
    ++moves_;
    const std::optional<Move> move = best_move();
    if (!move) return;
    exchange_.make(*move);
    // A fixed tenure could trap the search in a cycle of that length.
    tabu_until_[move->run * factors_ + move->factor] =
        moves_ + 1 + static_cast<Count>(walk_.random.below(longest_tenure_));
    walk_.offer();
  }

 private:
  std::optional<Move> best_move() {
    // A forbidden setting may still change if that gives the best table so far.
    const Ratio record =
        walk_.record.determinant().over(exchange_.determinant()) * (1 + kTolerance);
    std::optional<Move> best;
    Ratio most = kLeastMoveRatio;
    for (Run run = 0; run < exchange_.settings().runs(); ++run) {
      exchange_.solve_row(run, solved_);
      for (const Factor factor : exchange_.model().run_factors()) {
        const PricedLevel priced = exchange_.price_levels(solved_, factor);
        if (!(priced.ratio > most)) continue;
        if (tabu_until_[run * factors_ + factor] >= moves_ && priced.ratio <= record) continue;
        most = priced.ratio;
        best = Move::set(run, factor, priced.level);
      }
    }
    return best;
  }

  const Walk& walk_;
  Exchange& exchange_;
  FactorCount factors_;
  Index longest_tenure_;
  SolvedRow solved_;
  std::vector<Count> tabu_until_;  // by run and factor
  Count moves_ = 0;
};

}  // namespace

void tabu_search(const Walk& walk, Steps steps) {
  if (!walk.changes_levels) return;
  const Allowance allowance(walk.exchange.watch(), steps);
  TabuSearch search(walk);
  walk.offer();
  while (!allowance.spent()) search.advance();
}

}  // namespace fracdesign::efficient
