// All that the threads of a search share.
#pragma once

#include "core/custom/layout.h"
#include "core/custom/model.h"
#include "core/custom/region.h"

namespace fracdesign::custom {

// The settings of one factor that a walk may choose from.
struct Menu {
  Menu(const Entry& entry, Row choices, Index far);

  Row settings;   // ascending
  Matrix shapes;  // a row for each shape, and a column for each of those settings
  Index reach;    // a move over this many settings is a jump; a shorter one only adjusts
};
using Menus = std::vector<Menu>;

struct Problem {
  Problem(const Query& asked, Watch& watch);

  // False if the region is empty, or the runs are too few.
  bool may_have_design() const {
    return !pool.empty() && model.parameters() + layout.nuisance() <= query.runs;
  }

  const Query& query;
  Model model;
  Layout layout;
  Rows pool;       // runs that can be made: all the candidates, or a sample
  bool scattered;  // hardly any two candidates differ in one factor alone
  Matrix moments;
  Matrix loss;  // B in the trace of V B, which A and I make small
  Menus fine;   // all settings
  // The ends of a range, and as many settings between them as its powers need. Most of an optimum
  // lies there, unless the factor is tied: then it has all its settings here, too.
  Menus coarse;
  std::vector<Row> anchors;  // those few settings, for tied factors as well
};

}  // namespace fracdesign::custom
