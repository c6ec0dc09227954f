// Conversions between R's objects and the core's. Positions count from 1 in R and from 0 here.
#pragma once

#include <Rcpp.h>

#include "core/catalogue/catalogue.h"
#include "core/fraction/recovery.h"
#include "core/graph/graph.h"
#include "core/support/strata.h"

namespace bind {

using namespace fracdesign;  // NOLINT(google-build-using-namespace)

template <class Value>
Value field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<Value>(list[name]);
}

inline bool has(const Rcpp::List& list, const char* name) {
  return list.containsElementNamed(name) && Rf_isNull(list[name]) == FALSE;
}

template <class Values>
Rcpp::IntegerVector integers(const Values& values, int shift = 0) {
  Rcpp::IntegerVector out(Rcpp::no_init(static_cast<R_xlen_t>(values.size())));
  std::transform(values.begin(), values.end(), out.begin(),
                 [shift](auto value) { return static_cast<int>(value) + shift; });
  return out;
}

// These throw on values out of range, so that a damaged object cannot crash R.
Space space_from(const Rcpp::List& list);  // nlevels, nbasic
Vectors vectors_from(const Space& space, const Rcpp::IntegerVector& values);
BlockedFraction design_from(const Rcpp::List& fraction);  // also columns, block_words
Graph graph_from(const Rcpp::IntegerMatrix& pairs, FactorCount factors);
std::vector<Index> positions_from(const Rcpp::IntegerVector& values, Index size);
Strata strata_from(const Rcpp::List& strata, FactorCount factors);  // count, within, holds
RunTable table_from(const Rcpp::List& codes);
// One fraction in each column.
std::vector<Vectors> fractions_from(const Space& space, const Rcpp::IntegerMatrix& matrix);
Catalogue catalogue_from(const Rcpp::RawVector& bytes);

Rcpp::List to_r(const BlockedFraction& design);
Rcpp::IntegerMatrix to_r(const Graph& graph);
Rcpp::IntegerMatrix to_r(const std::vector<Vectors>& fractions, FactorCount factors);
// Counts of 2^53 or more, which a double would round, come back as NA.
Rcpp::NumericVector to_r(const WordLengthPattern& words);

// `control` holds `seconds`, `threads` and `report`, a function of the things examined so far.
// The watch also lets R handle an interrupt.
Watch watch_from(const Rcpp::List& control);
ThreadCount threads_from(const Rcpp::List& control);

}  // namespace bind
