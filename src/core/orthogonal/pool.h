// Pairwise orthogonal columns to choose a design from, and expansive replacement among them.
#pragma once

#include <map>

#include "core/orthogonal/request.h"
#include "core/support/random.h"

namespace fracdesign::orthogonal {

struct Pool {
  // A column with s levels, the key, can be replaced by an array with s runs: each level stands for
  // one run. Any matching of levels to runs keeps strength 2, but they differ in aberration. A
  // joint records one replacement. The array's columns follow the key, up to `end`.
  struct Joint {
    Index key;
    Index end;
  };
  // These stand in `levels` for columns that a design cannot choose.
  static constexpr LevelCount kHidden = 0;
  // Other columns were computed from this one, so it must keep its values.
  static constexpr LevelCount kPinned = 1;

  std::vector<LevelCount> levels;  // by column
  Columns columns;
  std::vector<Joint> joints;
  // By column of the design: the only place that it may take. The whole plots and the held factors
  // have one, since they must fit each other.
  std::map<Index, Index> reserved = {};

  void add(LevelCount count, Column column);
  // Adds the columns of `inner` in the place of `key`, whose levels get its runs at random. If
  // there is an `anchor`, by level, one of its columns is made equal to that, and is pinned.
  void replace(const Column& key, Pool inner, const Column& anchor, Random& random);
  // A turn swaps the runs that two levels of a key stand for. It must leave pinned columns as they
  // are.
  bool can_turn(const Joint& joint, Level a, Level b) const;
  void turn(const Joint& joint, Level a, Level b);

  // The first places, or columns, that fit a design with these levels. Empty if there are too few.
  std::vector<Index> first_places(std::vector<LevelCount> wanted) const;
  Columns first_columns(const std::vector<LevelCount>& wanted) const;
};

}  // namespace fracdesign::orthogonal
