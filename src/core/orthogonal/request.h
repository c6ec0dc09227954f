// What is asked of an orthogonal array, and the arrays that the package ships.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/support/strata.h"

namespace fracdesign::orthogonal {

using Column = std::vector<Level>;  // by run
using Columns = std::vector<Column>;
using Strength = WordLength;       // the longest length at which there is no word
using Term = std::vector<Factor>;  // the columns of an interaction, ascending

// Blocks are one more column, the last, which has no interactions of its own. In a split plot they
// are the whole plots: a held factor is constant in each, and a free factor is balanced in each.
// Nested and crossed `strata` are no columns, since the runs are then in their standard order.
struct Request {
  RunCount runs = 0;
  std::vector<LevelCount> levels;  // by column
  FactorCount factors = 0;
  Term held;
  Strength strength = 2;
  std::vector<std::pair<Factor, Factor>> required;
  bool clear = true;          // required interactions are also orthogonal to those not required
  bool confound_2fis = true;  // interactions that are not required may be confounded with blocks
  Strata strata;              // in the place of blocks and `held`

  bool has_strata() const { return !strata.empty(); }
  Index columns() const { return levels.size(); }
  bool blocked() const { return columns() > factors; }
  LevelCount blocks() const { return blocked() ? levels.back() : 1; }
  bool is_split() const { return !held.empty(); }
  bool holds(Index column) const { return std::binary_search(held.begin(), held.end(), column); }
  // The interaction of a held and a free factor is balanced in each plot if the free factor is. So
  // only that of two free factors can be partly confounded with the blocks.
  bool are_free(Factor a, Factor b) const { return !holds(a) && !holds(b); }

  // Every design for the request contains a design for each of the following.
  // Some of the columns, with what is asked of them alone.
  Request among(const std::vector<bool>& kept) const;
  // The factors and their required interactions.
  Request unblocked() const;
  // The factors alone, at the same strength.
  Request plain() const;
  // The held factors, with one run for each whole plot.
  Request held_part() const;
  // The free factors, with the whole plots as their blocks.
  Request free_part() const;
};

// The interactions of three or four columns that must hold no word if the required interactions
// are to be estimable, beyond those that the strength rules out.
std::vector<Term> forbidden_terms(const Request& request);

// The runs of the full factorial in these levels, or `most` if it has more.
RunCount cells_among(const std::vector<LevelCount>& levels, RunCount most);

// Repeated as often as the runs allow; the first factor changes fastest.
Columns full_factorial(const Request& request);

// Do two runs have the same level of every factor?
bool repeats_runs(const Request& request, const Columns& table);

// The columns of an array that has `levels` in their place, the first that fit. Empty if it has
// too few.
std::vector<Index> matching_columns(const std::vector<LevelCount>& available,
                                    const std::vector<LevelCount>& levels);

// Gives each run the level that `by_group` has for its group.
Column spread(const Column& by_group, Column groups);

struct StoredArray {
  enum class Kind {
    kScheme,   // a difference scheme
    kParent,   // an array with many columns, to choose from and to build on
    kBest,     // the best array found for just these levels
    kOptimal,  // the best by complete enumeration
    kNone,     // enumeration shows that there is no array; it has no columns
    kStrong,   // an array of strength 3 with many columns, to choose from
  };
  Kind kind;
  RunCount runs;
  std::vector<LevelCount> levels;  // by column
  Columns columns;

  bool is_answer() const { return kind == Kind::kBest || kind == Kind::kOptimal; }
};
using Shelf = std::vector<StoredArray>;

}  // namespace fracdesign::orthogonal
