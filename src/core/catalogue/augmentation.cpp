#include "core/catalogue/augmentation.h"

#include <algorithm>

#include "core/support/random.h"

namespace fracdesign {

namespace {

bool all_different(Signatures& values) {
  std::sort(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end()) == values.end();
}

}  // namespace

TreeCursor::TreeCursor(const Family& family, Rule rule)
    : family_(family),
      rule_(rule),
      points_(family.space.points()),
      canoniser_(family.space),
      marks_(family.space) {
  node(0).signatures = signatures({family.space, {}});
  node(0).reach.assign(family.space.size(), kNoWords);
  node(0).reach[0] = 0;
  if (rule == Rule::kFourLetterWords) node(0).effects = node(0).signatures;
}

TreeCursor::Node& TreeCursor::node(FactorCount factors) {
  if (nodes_.size() <= factors) nodes_.resize(factors + 1);
  return nodes_[factors];
}

void TreeCursor::move_to(const Vectors& columns) {
  const auto parting =
      std::mismatch(columns_.begin(), columns_.end(), columns.begin(), columns.end());
  columns_.erase(parting.first, columns_.end());
  std::for_each(parting.second, columns.end(), [&](Vector column) { descend(column); });
}

void TreeCursor::descend(Vector column) {
  const Space& space = family_.space;
  const Node& parent = node(columns_.size());
  Node& child = node(columns_.size() + 1);
  extend_signatures(space, parent.signatures, column, child.signatures);
  if (rule_ == Rule::kFourLetterWords) {
    constexpr std::uint32_t kNextByte = 256;  // an effect with the new factor is one order higher
    add_translates(space, parent.effects, column, kNextByte, child.effects);
  } else {
    relax_translates(space, parent.reach, column, child.reach);
  }
  const bool basic = columns_.size() < space.dimension();
  child.generating = basic ? 0 : parent.generating | space.support(column);
  columns_.push_back(column);
}

// The singled-out column has the greatest signature, which the parent's table gives in O(1).
TreeCursor::Standing TreeCursor::standing(const Node& parent, Vector column) const {
  const Space& space = family_.space;
  const Bits generating = parent.generating | space.support(column);
  const Signature own = extended_signature(space, parent.signatures, column, column);
  Standing result = Standing::kAhead;
  for (Factor factor = columns_.size(); factor-- > 0;) {
    const Signature other = extended_signature(space, parent.signatures, column, columns_[factor]);
    if (other < own || !removable(factor, generating)) continue;
    if (other > own) return Standing::kBehind;
    result = Standing::kTied;
  }
  return result;
}

TreeCursor::Standing TreeCursor::standing_by_words(const Node& parent, Vector column) const {
  const Count own = words_with(parent, column, column);
  const auto signature = [&](Vector v) {
    return extended_signature(family_.space, parent.signatures, column, v);
  };
  Standing result = Standing::kAhead;
  for (Factor factor = columns_.size(); factor-- > 0;) {
    const Vector other = columns_[factor];
    const Count words = words_with(parent, column, other);
    if (words > own) return Standing::kBehind;
    if (words < own || !removable(factor, parent.generating | column)) continue;
    if (signature(other) > signature(column)) return Standing::kBehind;
    if (signature(other) == signature(column)) result = Standing::kTied;
  }
  return result;
}

// A finer invariant of a vector: the signatures of its sums with each column.
Signature TreeCursor::pair_hash(const Signatures& table, Vector v) const {
  const Space& space = family_.space;
  Hash hash = 0;
  for (const Vector column : columns_) {
    const Hash own = Hash{table[column]} << 32U;
    hash += mix(own + table[space.add(v, column)]);
    if (space.levels() == 3) hash += mix(own + table[space.subtract(v, column)]);
  }
  return static_cast<Signature>(hash);
}

void TreeCursor::keep_one_of_each_orbit(Node& parent, Watch& watch) {
  // Columns with different signatures lie in different orbits, so the symmetry group seldom has to
  // be computed.
  seen_.clear();
  for (const Vector column : parent.children) seen_.push_back(parent.signatures[column]);
  if (all_different(seen_)) return;
  seen_.clear();
  for (const Vector column : parent.children) seen_.push_back(pair_hash(parent.signatures, column));
  if (all_different(seen_)) return;

  canoniser_.run(columns_, parent.signatures, watch);
  marks_.clear();
  Index kept = 0;
  for (const Vector column : parent.children) {
    if (marks_.marked(column)) continue;
    marks_.mark_orbit(column, canoniser_.symmetries());
    parent.children[kept++] = column;
  }
  parent.children.resize(kept);
}

// Lists the factors that tie with the last one on both invariants. False if one beats it.
bool TreeCursor::list_rivals(Bits generating) {
  const Vector last = columns_.back();
  const Signature own = pair_hash(tied_table_, last);
  rivals_.clear();
  for (Factor factor = 0; factor + 1 < columns_.size(); ++factor) {
    const Vector column = columns_[factor];
    if (tied_table_[column] != tied_table_[last] || !removable(factor, generating)) continue;
    if (rule_ == Rule::kFourLetterWords) {
      const Node& parent = node(columns_.size() - 1);
      if (words_with(parent, last, column) != words_with(parent, last, last)) continue;
    }
    const Signature other = pair_hash(tied_table_, column);
    if (other > own) return false;
    if (other == own) rivals_.push_back(factor);
  }
  return true;
}

// Of the rivals and the last column, the first in the canonical form is singled out.
bool TreeCursor::last_comes_first(Watch& watch) {
  canoniser_.run(columns_, tied_table_, watch);
  Factor first = columns_.size() - 1;
  for (const Factor rival : rivals_) {
    if (canoniser_.canonical_column(rival) < canoniser_.canonical_column(first)) first = rival;
  }
  marks_.clear();
  marks_.mark_orbit(columns_[first], canoniser_.symmetries());
  return marks_.marked(columns_.back());
}

bool TreeCursor::wins_tie(Vector column, Watch& watch) {
  const Node& parent = node(columns_.size());
  const Bits generating = parent.generating | family_.space.support(column);
  extend_signatures(family_.space, parent.signatures, column, tied_table_);
  columns_.push_back(column);
  const bool wins = list_rivals(generating) && (rivals_.empty() || last_comes_first(watch));
  columns_.pop_back();
  return wins;
}

const Vectors& TreeCursor::children(Watch& watch) {
  Node& parent = node(columns_.size());
  watch.step(4 * Steps{family_.space.size()});
  Vectors& children = parent.children;
  children.clear();
  for (const Vector column : points_) {
    const bool long_enough = parent.reach[column] + Resolution{1} >= family_.resolution;
    if (long_enough && standing(parent, column) != Standing::kBehind) children.push_back(column);
  }
  keep_canonical(parent, watch);
  return children;
}

const Vectors& TreeCursor::children(Count most_words, Watch& watch) {
  constexpr std::uint32_t kUpToTwoFactors = 0xffffff;
  Node& parent = node(columns_.size());
  watch.step(4 * Steps{family_.space.size()});
  const Count least_words = four_letter_words(columns_.back());
  parent.children.clear();
  for (const Vector column : points_) {
    const Count words = parent.effects[column] >> 24U;
    if (words > most_words || words < least_words) continue;
    if ((parent.effects[column] & kUpToTwoFactors) != 0) continue;
    if (standing_by_words(parent, column) != Standing::kBehind) parent.children.push_back(column);
  }
  keep_canonical(parent, watch);
  return parent.children;
}

void TreeCursor::keep_canonical(Node& parent, Watch& watch) {
  keep_one_of_each_orbit(parent, watch);
  const auto loses = [&](Vector column) {
    const Standing own =
        rule_ == Rule::kSignature ? standing(parent, column) : standing_by_words(parent, column);
    return own == Standing::kTied && !wins_tie(column, watch);
  };
  Vectors& children = parent.children;
  children.erase(std::remove_if(children.begin(), children.end(), loses), children.end());
}

}  // namespace fracdesign
