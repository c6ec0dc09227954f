// A local search for a good blocking, where a fraction has too many to try them all.
#pragma once

#include "core/blocking/walk.h"

namespace fracdesign {

// Replaces one row of X after another by the best there is, which one Walsh transform finds.
// Visits the blockings met whose clear loss is below the limit, until the allowance is spent or
// the limit is zero.
void exchange_rows(const Space& space, Dimension words, const Losses& losses, Loss limit,
                   const BlockingVisitor& visit, Watch& watch, const Allowance& allowance);

// A necessary condition for blocks of s^q runs in which every factor varies. Summed over such a
// block, each factor differs from the first run (s - 1) s^(q - 1) times. The fraction's runs that
// differ most from the first must reach that total.
bool distances_allow_blocks(const Fraction& fraction, Dimension block_dimension);

}  // namespace fracdesign
