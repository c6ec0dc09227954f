// The most efficient design that a search finds for any model, region and groups of runs.
//
// It is a coordinate exchange (Meyer and Nachtsheim 1995) with annealing and kicks, so it needs no
// list of candidate runs. Nothing proves its result optimal.
#pragma once

#include "core/custom/query.h"
#include "core/support/watch.h"

namespace fracdesign::custom {

enum class Effort : std::uint8_t { kGlance, kFull };

struct CustomDesign {
  Rows table;  // empty if no table of full rank was found
  // With V the variance of the model's coefficients, in units of a run's:
  Real d = 0;                  // det(V)^(-1 / parameters) / runs
  Real a = 0;                  // the mean of its diagonal
  Real i = 0;                  // the mean variance of a prediction over the region
  std::vector<Reals> moments;  // none if the region is empty
  bool out_of_time = false;
};

// The result is at least as good as a glance's, and as each of the `starts`. Those that leave the
// region or break a hold are passed over. The query's candidates must be sorted.
CustomDesign search_custom(const Query& query, const std::vector<Rows>& starts, Effort effort,
                           ThreadCount threads, Watch& watch);

}  // namespace fracdesign::custom
