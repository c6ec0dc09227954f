// Canonical augmentation (McKay 1998): a tree with exactly one fraction of each class.
//
// The root is the full factorial and a child has one more column. Every fraction singles out, up
// to its symmetries, one column whose removal keeps the rank, and is a child only of what then
// remains. That rule needs no table of the classes seen, so subtrees are independent jobs.
#pragma once

#include <deque>

#include "core/catalogue/canonical_form.h"

namespace fracdesign {

// All full-rank fractions in one space with at least this resolution.
struct Family {
  Space space;
  Resolution resolution;
};

// A position in the tree, moved up and down by one thread.
class TreeCursor {
 public:
  // How the column to remove is chosen: by the greatest signature, or first by the most four-letter
  // words.
  enum class Rule {
    kSignature,
    kFourLetterWords,  // for up to 40 factors at two levels and resolution IV
  };

  explicit TreeCursor(const Family& family, Rule rule = Rule::kSignature);

  // Goes to a node: the unit vectors, then the columns added on the way down.
  void move_to(const Vectors& columns);
  const Vectors& columns() const { return columns_; }

  // The last columns of this node's children. The list lasts until the next call at this depth.
  const Vectors& children(Watch& watch);
  // Under kFourLetterWords: only the children whose last column is in at most so many such words.
  const Vectors& children(Count most_words, Watch& watch);
  // Under kFourLetterWords: how many a column is in, or would be in if it were added.
  Count four_letter_words(Vector column) { return node(columns_.size()).effects[column] >> 24U; }
  void descend(Vector column);
  void ascend() { columns_.pop_back(); }

 private:
  struct Node {
    Signatures signatures;
    Table reach;          // by vector: the fewest factors that an effect with it involves
    Table effects;        // by vector: those of 0 to 3 factors, a byte each; for kFourLetterWords
    Bits generating = 0;  // the basic factors that occur in a word
    Vectors children;
  };
  enum class Standing { kBehind, kAhead, kTied };

  Node& node(FactorCount factors);
  bool removable(Factor factor, Bits generating) const {
    return factor >= family_.space.dimension() || (generating & bit(factor)) != 0;
  }
  Count words_with(const Node& parent, Vector column, Vector v) const {
    return (parent.effects[v] + (parent.effects[v ^ column] << 8U)) >> 24U;
  }
  Standing standing(const Node& parent, Vector column) const;
  Standing standing_by_words(const Node& parent, Vector column) const;
  void keep_canonical(Node& parent, Watch& watch);
  Signature pair_hash(const Signatures& table, Vector v) const;
  void keep_one_of_each_orbit(Node& parent, Watch& watch);
  bool list_rivals(Bits generating);
  bool last_comes_first(Watch& watch);
  bool wins_tie(Vector column, Watch& watch);

  Family family_;
  Rule rule_;
  Vectors points_;
  Vectors columns_;
  std::deque<Node> nodes_;  // by number of factors; references survive growth
  Signatures tied_table_;
  std::vector<Factor> rivals_;
  Signatures seen_;
  Canoniser canoniser_;
  OrbitMarks marks_;
};

}  // namespace fracdesign
