// The most efficient design for a budget: the largest determinant of the information matrix.
#pragma once

#include <optional>

#include "core/efficient/budget.h"
#include "core/support/watch.h"

namespace fracdesign::efficient {

enum class Effort {
  kGlance,  // the first rounds of a full search, which therefore finds at least as much
  kFull,
};

struct EfficientDesign {
  std::optional<Settings> settings;  // none if every table that was met is singular
  bool proven = false;               // it meets the bound
  // No design's efficiency is more than this multiple of its own. For reports only.
  std::optional<double> headroom;
  bool out_of_time = false;
};

// Runs rounds (see round.h) from random tables and from `starts`. They come in batches, called
// waves, each with longer rounds than the last, until a round meets the bound, several reach the
// same determinant, or the steps are spent. Then further rounds break ties. The result does not
// depend on the threads. Memory is O(parameters^2 + runs * factors + groups * parameters) for each
// thread: there is no list of candidate runs.
//
// If the budget keeps its runs there must be starts, each with the runs of one replicate. The
// starts of a split plot have its runs, plot by plot.
EfficientDesign search_efficient(const Budget& budget, const std::vector<Settings>& starts,
                                 Effort effort, ThreadCount threads, Watch& watch);

}  // namespace fracdesign::efficient
