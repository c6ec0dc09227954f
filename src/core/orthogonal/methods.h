// The ways to make an array for one request, behind one call.
#pragma once

#include <optional>

#include "core/orthogonal/attempt.h"
#include "core/orthogonal/pair_costs.h"
#include "core/orthogonal/sources.h"

namespace fracdesign::orthogonal {

enum class Method {
  kPseudofactors,
  kColumnChoice,
  kSymmetric,
  kSwaps,
  kPolish,  // swaps, from the best table so far
  kBlocks,  // blocks for the best array of the factors alone
};

// Its const members may be called from several threads.
class Methods {
 public:
  Methods(const Request& request, const Shelf& shelf, Watch& watch);

  // The number of sources of pools, and the first columns of one pool from a source.
  Index sources() const;
  Columns construct(Index source, Random& random, Watch& watch) const;

  // Makes the table that the searches on pairs of runs need, if it is small enough.
  void prepare(Watch& watch);
  // Lets the searches use the best array for the factors alone.
  void use_plain(const Columns& table);
  // An array of the held factors with a run for each whole plot. Until a split plot has one, only
  // the pseudofactors apply.
  void use_held(const Columns& table) { held_ = table; }

  bool applies(Method method) const;
  // No columns if it finds nothing.
  Columns run(Method method, const Columns& best, Attempt& attempt) const;

 private:
  bool lacks_held() const { return request_.is_split() && held_.empty(); }
  Pool pool(Index source, bool vary, Random& random, Watch& watch) const;

  const Request& request_;
  std::optional<Sources> sources_;  // one of these two is there, and in strata neither
  std::optional<PlotSources> plot_sources_;
  std::optional<PairCosts> costs_;
  Columns plain_;
  Columns held_;
};

}  // namespace fracdesign::orthogonal
