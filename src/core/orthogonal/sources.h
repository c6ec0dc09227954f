// Where the pools for a request come from.
#pragma once

#include <optional>

#include "core/orthogonal/lineage.h"

namespace fracdesign::orthogonal {

// Kerdock's codes, the stored arrays and the lineages that have enough columns for a request in
// which all columns are orthogonal.
class Sources {
 public:
  Sources(const Request& request, const Shelf& shelf, Watch& watch);

  void add(Pool pool) { ready_.push_back(std::move(pool)); }
  Index count() const { return ready_.size() + lineages_.count(); }
  Pool pool(Index source, Random& random, Watch& watch) const;

 private:
  Lineages lineages_;
  std::vector<Pool> ready_;
};

// The whole plots of a split plot are not orthogonal to its held factors, so no pool has both. One
// is computed from the other, in either direction, and their places are reserved:
// - from a pool for the free factors in blocks, by replacing the blocks with an array of the held
//   factors;
// - from a pool for all factors, by joining the held columns, and one more if each of their
// settings
//   has several whole plots.
class PlotSources {
 public:
  PlotSources(const Request& request, const Shelf& shelf, Watch& watch);

  Index count() const { return joined_count() + free_sources_.count(); }
  // `held` has a run for each whole plot. The reserved columns are the first that fit, which in
  // many constructions have most strength, unless they are drawn `at_random`.
  Pool pool(Index source, const Columns& held, bool at_random, Random& random, Watch& watch) const;

 private:
  Index joined_count() const { return joined_sources_ ? joined_sources_->count() : 0; }
  void replace_blocks(Pool& pool, Index blocks, const Columns& held, Random& random) const;
  void join_held(Pool& pool, const std::vector<Index>& places) const;

  const Request& request_;
  Request free_;
  Sources free_sources_;
  Request joined_;  // all factors, with a block for each whole plot of one held setting
  std::optional<Sources> joined_sources_;
};

}  // namespace fracdesign::orthogonal
