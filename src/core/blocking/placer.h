// Which factor takes which column of a design.
#pragma once

#include "core/blocking/request.h"
#include "core/graph/requirement.h"

namespace fracdesign {

// With clear interactions this is subgraph isomorphism, in which a split plot's factors keep to
// their stratum. Merely estimable interactions must not share a column; plain backtracking handles
// those and split plots of over 64 factors, and may leave a hard case open.
class Placer {
 public:
  Placer(const Request& request, Watch& watch);

  // `clear` are the design's clear interactions. A design without block words is asked only
  // whether its fraction could do.
  Decision fits(const BlockedFraction& design, const Graph& clear, Steps steps);
  // The same, with plain backtracking for the strata of any split plot.
  Decision fits_by_backtracking(const BlockedFraction& design, const Graph& clear, Steps steps);
  // The same for a split plot whose whole-plot factors take the `constant` columns. Also kYes where
  // that needs the full design, and so fits().
  Decision fits_plots(const Graph& clear, Bits constant, Steps steps);
  // For a design that fits. Factors keep their own columns if that works.
  Vertices assign(const BlockedFraction& design, const Graph& clear);

 private:
  bool needs_backtracking(const BlockedFraction& design) const;

  const Request& request_;
  Watch& watch_;
  Requirement requirement_;
  std::optional<Requirement> in_strata_;
};

}  // namespace fracdesign
