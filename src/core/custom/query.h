// What a custom design is asked to be: a model, a region, the groups of its runs, and a criterion.
#pragma once

#include "core/custom/rule.h"

namespace fracdesign::custom {

using efficient::add_multiple;
using efficient::dot;
using efficient::Matrix;

// A row for each run. The rows of earlier runs are there but mean nothing.
using Rows = std::vector<Row>;
using Runs = std::vector<Run>;
using Factors = std::vector<Factor>;

// The weights take the square of the runs in memory, and an inverse the cube of the parameters in
// time. Pricing all the levels of a category takes their cube.
constexpr RunCount kMostRuns = 4096;
constexpr Index kMostParameters = 1024;
constexpr Index kMostSettings = 20001;
constexpr Index kMostCategories = 256;
constexpr Index kMostPower = 12;

// A factor's settings. Categories are coded by their numbers, from 0.
struct Scale {
  bool categorical = false;
  Reals coded;  // ascending
  Reals real;   // as the rule reads them

  Index count() const { return coded.size(); }
  Setting top() const { return static_cast<Setting>(count() - 1); }
};
using Scales = std::vector<Scale>;

struct Grouping {
  std::vector<Index> group;  // of each run
  Real ratio = 1;            // its variance over a run's; infinite for fixed groups
  Factors holds;             // set once for each group
};

// The factors whose settings, counted from 0, add up to `total`.
struct Mixture {
  Factors factors;
  Count total = 0;
};

enum class Criterion : std::uint8_t { kD, kA, kI };

using Term = std::vector<Index>;  // each factor's power

struct Query {
  Scales scales;
  std::vector<Term> terms;  // the intercept has no power above 0
  RunCount runs = 0;        // with the earlier ones
  std::vector<Grouping> groupings;
  Criterion criterion = Criterion::kD;
  Rule rule;
  Rows candidates;
  Mixture mixture;
  std::vector<Reals> earlier;  // the coded settings of the leading runs, which stay

  FactorCount factors() const { return scales.size(); }
  Run first_new() const { return static_cast<Run>(earlier.size()); }
};

}  // namespace fracdesign::custom
