// A design in which only some factors have columns yet, with tables that price the next one.
#pragma once

#include "core/fraction/word_tables.h"
#include "core/strata/layers.h"

namespace fracdesign::stratified {

class Draft {
 public:
  Draft(const Layers& layers, Watch& watch);

  // Each takes O(runs). No other factor may have the column.
  void place(Factor factor, Vector column);
  void lift(Factor factor);

  const Vectors& columns() const { return columns_; }  // by factor; 0 without one
  const ShortWords& words() const { return tables_.words(); }
  const ShortWords& gain(Vector v) const { return tables_.gain(v); }
  bool is_taken(Vector v) const { return gain(v)[1] != 0; }

  // The demands that any factor at v would break; zero exactly if there are none. O(1).
  Count conflicts(Vector v) const { return too_short(gain(v)) + reserved_[v] + barred_[v]; }
  // Those that its own required interactions would break besides. Counting stops past `limit`.
  Count own_conflicts(Factor factor, Vector v, Count limit = 0) const;
  bool admits(Factor factor, Vector v) const {
    return conflicts(v) == 0 && own_conflicts(factor, v) == 0;
  }
  // Those that are broken now, once all factors have columns.
  Count all_conflicts() const;

  // Among the factors that have columns.
  Count clear_interactions() const;
  // The factors whose interaction with one at v would be clear.
  Count clear_partners(Vector v) const;
  // About how many components would be clear with a factor at v, less those that are now.
  Count clear_change(Vector v) const;

 private:
  Count too_short(const ShortWords& words) const {
    Bits count = 0;
    for (Index j = 0; j < forbidden_lengths_; ++j) count += words[j];
    return static_cast<Count>(std::min(count, Bits{1} << 40U));  // so that sums cannot overflow
  }
  // The main effects and components of interactions with this vector.
  Count effects_at(Vector v) const { return static_cast<Count>(gain(v)[1] + gain(v)[2]); }
  // Those of them that a required interaction must be apart from.
  Count rivals_at(Vector v) const {
    return request_.must_be_clear ? effects_at(v) : static_cast<Count>(gain(v)[1]) + reserved_[v];
  }
  // Has each component of this interaction so many `effects`, and none is lost to a stratum?
  bool is_clear(Vector a, Vector b, Count effects) const {
    bool clear = true;
    for_components(layers_.space(), a, b, [&](Vector v) {
      clear = clear && effects_at(v) == effects && !layers_.is_lost(v);
    });
    return clear;
  }
  void mark(Factor factor, int change);
  void bar(Vector forbidden, Vector column, int change);

  const Layers& layers_;
  const Request& request_;
  Watch& watch_;
  Index forbidden_lengths_;
  std::vector<Edge> required_;
  std::vector<Vertices> partners_;  // by factor, in required interactions
  Vectors lost_;                    // where no interaction may lie
  WordTables tables_;
  Vectors columns_;
  // By vector: the required interactions that have it; and how many interactions of a factor there
  // would lie where they must not.
  std::vector<int> reserved_;
  std::vector<int> barred_;
};

}  // namespace fracdesign::stratified
