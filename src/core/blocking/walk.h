// Every blocking of a fraction, once.
//
// A blocking is the row space of Godolphin's X matrix or, equally, its null space: the effects
// confounded with blocks. The walk builds the null space's reduced echelon basis word by word.
// What a blocking loses is a sum over those effects, so after each word the table of losses is
// folded along it, and the price of any next word is then a single look-up.
#pragma once

#include <functional>
#include <tuple>

#include "core/fraction/fraction.h"
#include "core/graph/graph.h"
#include "core/support/watch.h"

namespace fracdesign {

struct Loss {
  Count clear = 0;     // clear interactions that the blocks confound
  Count tie_cost = 0;  // breaks ties; grows with the number of short effects confounded

  Loss operator+(const Loss& other) const {
    return {clear + other.clear, tie_cost + other.tie_cost};
  }
  bool operator<(const Loss& other) const {
    return std::tie(clear, tie_cost) < std::tie(other.clear, other.tie_cost);
  }
};
constexpr Loss kForbidden{Count{1} << 32U, 0};

// Entry v: the loss from confounding v with blocks. It is the same for all multiples of v.
using Losses = std::vector<Loss>;

// Main effects are forbidden, and other interactions too unless `may_confound_interactions`.
Losses blocking_losses(const Fraction& fraction, const Graph& clear,
                       bool may_confound_interactions);

// Sets each tie_cost to a weighted count of the effects at that vector. Each further factor in an
// effect divides its weight by 512, so effects of more than six factors count for nothing.
void add_tie_costs(const Fraction& fraction, Losses& losses);

// Gets the block words and their loss; returns the limit that holds from then on.
using BlockingVisitor = std::function<Loss(const Vectors&, Loss)>;

// Visits the blockings with `words` block words whose loss is below the limit, cheap words first.
// False if the allowance ran out first.
bool walk_blockings(const Space& space, Dimension words, Losses losses, Loss limit,
                    const BlockingVisitor& visit, Watch& watch, const Allowance& allowance);

}  // namespace fracdesign
