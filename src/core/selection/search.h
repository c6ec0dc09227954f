// The most probable models of a response, with strong heredity.
#pragma once

#include <vector>

#include "core/support/watch.h"

namespace fracdesign::selection {

using Real = double;
using TermIndex = Index;
using ColumnCount = Index;

struct Term {
  Index first = 0;  // its columns are side by side
  ColumnCount width = 0;
  std::vector<TermIndex> parents;  // main effects, without which it cannot be in a model
  Real chance = 0;                 // of being in a model that has its parents
};

// The products of all columns, and last the response, if the strata have certain variances. The
// fixed strata are taken out, and the response has length 1, or 0 if nothing is left of it.
struct Products {
  std::vector<Real> cells;  // a square matrix
  Real log_weight = 0;      // what those variances add to the log likelihood of every model
};

struct Query {
  std::vector<Term> terms;
  std::vector<Products> products;
  ColumnCount columns = 0;  // without the response
  ColumnCount df = 0;       // the runs less the parameters of the fixed strata
};

struct Model {
  std::vector<TermIndex> terms;  // ascending
  Real log_posterior = 0;        // but for a constant
};

// Up to `count` models, the best first. The search goes on from the best model whose neighbours it
// has not seen, so it is exhaustive only if the models are few.
std::vector<Model> best_models(const Query& query, Index count, Watch& watch);

}  // namespace fracdesign::selection
