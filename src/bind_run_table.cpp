#include <cstring>
#include <numeric>

#include "bindings.h"
#include "core/support/random.h"

using namespace bind;  // NOLINT(google-build-using-namespace)

namespace {

void add_to_row_hashes(SEXP column, std::vector<Hash>& rows) {
  constexpr Hash kMultiplier = 0x9e3779b97f4a7c15ULL;
  if (TYPEOF(column) == INTSXP) {
    const int* const codes = INTEGER(column);
    for (Index i = 0; i < rows.size(); ++i) {
      rows[i] = rows[i] * kMultiplier + static_cast<Hash>(codes[i]);
    }
    return;
  }
  const double* const values = REAL(column);
  for (Index i = 0; i < rows.size(); ++i) {
    const double value = values[i] + 0.0;  // turns -0 into +0, so both hash alike
    Hash bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    rows[i] = rows[i] * kMultiplier + mix(bits);
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_runs_by_block(const Rcpp::List& fraction) {
  return integers(runs_by_block(design_from(fraction)));
}

// The level numbers of each factor in `runs`, with the attributes of that factor's template.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_factor_columns(const Rcpp::List& fraction, const Rcpp::IntegerVector& runs,
                              const Rcpp::List& templates) {
  const Fraction own = design_from(fraction).fraction;
  const Vectors rows = vectors_from(own.space, runs);
  const auto offsets = field<std::vector<Level>>(fraction, "offsets");
  Rcpp::List columns(static_cast<R_xlen_t>(own.factors()));
  LevelColumn levels;
  for (R_xlen_t f = 0; f < columns.size(); ++f) {
    const auto factor = static_cast<Factor>(f);
    fill_levels(own.space, own.columns[factor], offsets.at(factor), levels);
    Rcpp::IntegerVector column(Rcpp::no_init(runs.size()));
    std::transform(rows.begin(), rows.end(), column.begin(), [&](Run u) { return levels[u] + 1; });
    SHALLOW_DUPLICATE_ATTRIB(column, templates.at(static_cast<Index>(f)));
    columns[f] = column;
  }
  return columns;
}

// A permutation that moves nothing out of its group; the groups are consecutive.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_shuffle(const Rcpp::IntegerVector& group_sizes, int seed, int stream) {
  Rcpp::IntegerVector order(std::accumulate(group_sizes.begin(), group_sizes.end(), R_xlen_t{0}));
  std::iota(order.begin(), order.end(), 1);
  Random random(mix(static_cast<Seed>(stream)) + static_cast<Seed>(seed));
  int* first = order.begin();
  for (const int size : group_sizes) {
    random.shuffle(first, first + size);
    first += size;
  }
  return order;
}

// Hashes of the rows as a set and as a sequence; NA unless the columns are numbers of one length.
// Saved designs hold these values, so they are part of the stored format.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_fingerprint(const Rcpp::List& columns) {
  std::vector<Hash> rows(static_cast<Index>(Rf_xlength(columns.at(0))));
  for (SEXP column : columns) {
    const bool numbers = TYPEOF(column) == INTSXP || TYPEOF(column) == REALSXP;
    if (!numbers || static_cast<Index>(Rf_xlength(column)) != rows.size())
      return {NA_REAL, NA_REAL};
    add_to_row_hashes(column, rows);
  }
  Hash as_set = 0;
  Hash as_sequence = 0;
  for (const Hash row : rows) {
    as_set += mix(row);
    as_sequence = mix(as_sequence + row);
  }
  return {static_cast<double>(as_set >> 12U), static_cast<double>(as_sequence >> 12U)};
}
