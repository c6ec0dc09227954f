// The best blocking and factor assignment of one fraction (Groemping 2021, Section 4).
#pragma once

#include <utility>

#include "core/blocking/placer.h"
#include "core/blocking/plot_sets.h"
#include "core/blocking/walk.h"

namespace fracdesign {

// Keeps the best design for a request. To offer it a fraction is to search that fraction's
// blockings and factor assignments; an offer returns whether it gave a new best design. With a
// limit on its steps, an offer also uses a local search.
class Blocker {
 public:
  // No design for the request has more than `clear_bound` clear interactions.
  Blocker(const Request& request, Count clear_bound, Watch& watch);

  // For fractions offered in order of aberration. Under the aberration criterion the caller must
  // stop after those that have the best design's word lengths.
  bool offer_next(const Fraction& fraction, Steps steps = kNoStepLimit);
  // For a fraction of any aberration.
  bool offer(const Fraction& fraction, Steps steps);
  // For a complete design that meets the request, with column f belonging to factor f.
  bool adopt(const BlockedFraction& design);
  // For a split plot's fraction that ties with the best: can its whole-plot factors span more?
  bool offer_tied(const Fraction& fraction, Steps steps);
  // Moves to a design in which the factors keep the best fraction's own order, if one is as good.
  void prefer_unpermuted(Steps steps);

  // Lets later offers move the factors again. False if they already could.
  bool allow_permuting() { return std::exchange(unpermuted_, false); }

  // Among the best fraction's equally good blockings, moves to one that confounds few short
  // effects, within a fixed number of steps. Seeded designs depend on how those are counted.
  void polish();
  // The best design, with the factors assigned.
  Solution solution();

  const std::optional<BlockedFraction>& best() const { return best_; }
  Count best_clear() const { return best_clear_; }
  // The fewest clear interactions that the next fraction needs to be worth offering.
  Count wanted() const { return best_ ? best_clear_ + 1 : request_.least_clear(); }
  // No next fraction can replace the best design.
  bool satisfied() const;
  // Did some fraction suit the required interactions before it was blocked?
  bool requirement_fitted() const { return fitted_; }
  // How many searches for a blocking or an assignment ran out of steps. A stage during which this
  // does not grow was exhaustive.
  Count left_open() const { return left_open_; }

  // For searches that rank blockings in their own way. `unblocked` are the fraction's clear
  // interactions.
  using Question = decltype(&Placer::fits);
  bool fits(const BlockedFraction& design, const Graph& unblocked, Steps steps,
            Question question = &Placer::fits);
  void walk(const Fraction& fraction, Losses losses, Loss limit, const BlockingVisitor& visit,
            Steps steps);
  void replace(const BlockedFraction& design, Count clear);

 private:
  // The dimensions that a split plot's whole-plot factors may span.
  struct Ranks {
    Dimension least;
    Dimension most;
  };

  std::optional<Count> wanted_of(const Fraction& fraction);
  bool accepts(Decision decision);
  Losses losses_of(const Fraction& fraction, const Graph& clear) const;
  void walk_plots(const Fraction& fraction, const Graph& clear, const Losses& losses, Ranks ranks,
                  const Loss& limit, const BlockingVisitor& visit, Steps steps);
  bool search(const Fraction& fraction, Count wanted, Ranks ranks, Steps steps);
  Ranks all_ranks() const;
  Ranks best_rank() const;
  Graph clear_in(const BlockedFraction& design, Graph unblocked) const;

  const Request& request_;
  Count clear_bound_;
  Watch& watch_;
  Placer placer_;
  std::optional<PlotSets> plot_sets_;
  std::optional<BlockedFraction> best_;
  std::optional<WordLengthPattern> best_words_;
  Count best_clear_ = 0;
  bool unpermuted_ = false;
  bool fitted_ = false;
  Count left_open_ = 0;
};

}  // namespace fracdesign
