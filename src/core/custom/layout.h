// What the groupings mean for the search: the weights W in the information X'WX, and the runs that
// must change together.
#pragma once

#include "core/custom/query.h"
#include "core/support/watch.h"

namespace fracdesign::custom {

// A division of the new runs.
struct Partition {
  std::vector<Runs> parts;
  std::vector<Index> part_of;  // for each run

  const Runs& around(Run run) const { return parts[part_of[run]]; }
};

class Layout {
 public:
  // Throws if a group that holds a factor has both earlier and new runs.
  Layout(const Query& query, Watch& watch);

  // If not, W is the identity.
  bool grouped() const { return !groups_.empty(); }
  const Matrix& weights() const { return weights_; }
  // The degrees of freedom that fixed groups take.
  Index nuisance() const { return nuisance_; }
  const std::vector<Partition>& groups() const { return groups_; }

  // A factor's units are the sets of runs for which it is set once.
  const Partition& units(Factor factor) const { return units_[factor]; }
  bool is_held(Factor factor) const { return units_[factor].parts.size() < new_runs_; }
  const Factors& unheld() const { return unheld_; }
  // Does each unit of `inner` lie within one of `outer`?
  bool nests(Factor inner, Factor outer) const;
  bool keeps_holds(const Rows& table) const;

 private:
  void absorb(const Reals& effect, Real ratio, Watch& watch);
  void absorb_fixed(const Query& query, Watch& watch);

  RunCount runs_;
  RunCount new_runs_;
  Matrix weights_;
  Index nuisance_ = 0;
  std::vector<Partition> groups_;
  std::vector<Partition> units_;
  Factors unheld_;
};

}  // namespace fracdesign::custom
