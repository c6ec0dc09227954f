// What an experimenter can afford, and what the runs must estimate.
#pragma once

#include <numeric>
#include <utility>
#include <vector>

#include "core/efficient/settings.h"

namespace fracdesign::efficient {

using Interaction = std::pair<Factor, Factor>;

// A group is a block or a whole plot. The runs of a table are listed group by group.
using GroupSizes = std::vector<RunCount>;

inline RunCount runs_in(const GroupSizes& groups) {
  return std::accumulate(groups.begin(), groups.end(), RunCount{0});
}

struct Budget {
  std::vector<LevelCount> levels;         // by factor
  std::vector<Interaction> interactions;  // in the model, beside all main effects
  GroupSizes groups;
  std::vector<Factor> plot_factors;  // if there are any, the groups are whole plots

  // With `keeps_runs`, the runs are those of a given start, once for each replicate, and only their
  // groups are chosen. Each replicate has equally many groups.
  bool keeps_runs = false;
  Index replicates = 1;

  // Runs that were made before, block by block. A block is one group, or several whole plots.
  Settings earlier;
  std::vector<GroupSizes> earlier_blocks;

  FactorCount factors() const { return levels.size(); }
  RunCount runs() const { return runs_in(groups); }
  bool adds_runs() const { return !earlier_blocks.empty(); }
  bool split_plot() const { return !plot_factors.empty(); }
};

// By run.
inline std::vector<Index> group_of_runs(const GroupSizes& sizes) {
  std::vector<Index> groups;
  for (Index group = 0; group < sizes.size(); ++group) {
    groups.insert(groups.end(), sizes[group], group);
  }
  return groups;
}

}  // namespace fracdesign::efficient
