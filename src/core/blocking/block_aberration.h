// Ranks blockings by the effects that they confound: to break ties after the fraction is chosen, or
// under Cheng and Wu's (2002) criteria W1 and W2.
#pragma once

#include "core/blocking/blocker.h"
#include "core/fraction/word_tables.h"

namespace fracdesign {

// Improves a blocker's best design, fraction by fraction. The words of X's columns are those of
// the fraction and the effects confounded with blocks, and every ranking counts the fraction's
// words of a length first; so comparing X's words compares the effects confounded.
class BlockAberration {
 public:
  // The blocker has a best design with blocks. No design confounds fewer than `least_confounded`
  // two-factor interactions.
  BlockAberration(const Request& request, Blocker& blocker, Count least_confounded, Watch& watch);

  // Neither this fraction nor any of more aberration can give a better design.
  bool is_hopeless(const Fraction& fraction);
  // Is every fraction below this resolution hopeless?
  bool needs_resolution(Resolution resolution) const;
  // Says whether the fraction gave a better design. One that only ties never replaces the best.
  bool offer(const Fraction& fraction, Steps steps);

 private:
  // One entry of the sequence that is minimised.
  struct Term {
    bool with_blocks;
    WordLength length;
  };
  struct Standing {
    WordLengthPattern words;
    WordLengthPattern with_blocks;
    Count clear = 0;
  };

  static std::vector<Term> ranking_of(const Request& request);
  void follow_best();
  const WordLengthPattern& words_of(const Fraction& fraction);
  bool beats_best(const Standing& standing) const;
  bool can_confound_so_few(const Fraction& fraction, Loss limit, Steps steps);
  Losses short_effects(const Fraction& fraction);
  Loss first_limit(const WordLengthPattern& words) const;

  const Request& request_;
  Blocker& blocker_;
  Count least_confounded_;
  Watch& watch_;
  std::vector<Term> ranking_;
  Standing best_;
  std::vector<Count> best_confounded_;  // by order, as far as they have weights
  std::vector<Count> weights_;          // by order: each outweighs all of higher orders together
  WordTables tables_;
  WeightDistribution last_weights_;
  WordLengthPattern last_words_;
};

// The fraction that X's columns make: the principal block.
Fraction principal_block(const BlockedFraction& design);

}  // namespace fracdesign
