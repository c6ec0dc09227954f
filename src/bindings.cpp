#include "bindings.h"

#include "core/algebra/basis.h"

namespace bind {
namespace {

void check(bool valid) {
  if (!valid) throw std::invalid_argument("the design object is damaged");
}

}  // namespace

Space space_from(const Rcpp::List& list) {
  return {field<LevelCount>(list, "nlevels"), field<Dimension>(list, "nbasic")};
}

Vectors vectors_from(const Space& space, const Rcpp::IntegerVector& values) {
  for (const int value : values) check(value >= 0 && static_cast<Vector>(value) < space.size());
  return {values.begin(), values.end()};
}

BlockedFraction design_from(const Rcpp::List& fraction) {
  const Space space = space_from(fraction);
  BlockedFraction design{{space, vectors_from(space, fraction["columns"])}, {}};
  if (has(fraction, "block_words")) {
    design.block_words = vectors_from(space, fraction["block_words"]);
    check(Basis(space, design.block_words).rank() == design.block_words.size());
  }
  return design;
}

std::vector<Index> positions_from(const Rcpp::IntegerVector& values, Index size) {
  std::vector<Index> positions;
  positions.reserve(static_cast<Index>(values.size()));
  for (const int value : values) {
    check(value >= 1 && static_cast<Index>(value) <= size);
    positions.push_back(static_cast<Index>(value) - 1);
  }
  return positions;
}

Graph graph_from(const Rcpp::IntegerMatrix& pairs, FactorCount factors) {
  const Vertices ends = positions_from(pairs, factors);
  Graph graph(factors);
  for (Index i = 0; i + 1 < ends.size(); i += 2) graph.join(ends[i], ends[i + 1]);
  return graph;
}

Strata strata_from(const Rcpp::List& strata, FactorCount factors) {
  constexpr double kMostCells = 1 << 20;
  Strata all;
  double cells = 1;
  for (SEXP one : strata) {
    const Rcpp::List stratum(one);
    const auto count = field<double>(stratum, "count");
    cells *= count;
    if (!(count >= 1 && cells <= kMostCells)) throw std::invalid_argument("malformed strata");
    all.push_back({static_cast<Index>(count), positions_from(stratum["within"], all.size()),
                   positions_from(stratum["holds"], factors)});
  }
  return all;
}

RunTable table_from(const Rcpp::List& codes) {
  RunTable table;
  for (SEXP column : codes) {
    const std::vector<Index> levels = positions_from(column, 255);
    table.emplace_back(levels.begin(), levels.end());
    check(!levels.empty() && levels.size() == table[0].size());
  }
  check(!table.empty());
  return table;
}

std::vector<Vectors> fractions_from(const Space& space, const Rcpp::IntegerMatrix& matrix) {
  const Vectors all = vectors_from(space, matrix);
  const auto factors = static_cast<FactorCount>(matrix.nrow());
  std::vector<Vectors> fractions;
  for (Index i = 0; i < static_cast<Index>(matrix.ncol()); ++i) {
    fractions.emplace_back(all.data() + i * factors, all.data() + (i + 1) * factors);
  }
  return fractions;
}

Catalogue catalogue_from(const Rcpp::RawVector& bytes) {
  return {bytes.begin(), static_cast<Index>(bytes.size())};
}

Rcpp::List to_r(const BlockedFraction& design) {
  const Space& space = design.fraction.space;
  return Rcpp::List::create(Rcpp::Named("nlevels") = static_cast<int>(space.levels()),
                            Rcpp::Named("nbasic") = static_cast<int>(space.dimension()),
                            Rcpp::Named("columns") = integers(design.fraction.columns),
                            Rcpp::Named("block_words") = integers(design.block_words));
}

Rcpp::IntegerMatrix to_r(const Graph& graph) {
  Rcpp::IntegerMatrix pairs(2, static_cast<int>(graph.edge_count()));
  auto* out = pairs.begin();
  for (const auto& [a, b] : graph.edges()) {
    *out++ = static_cast<int>(a) + 1;
    *out++ = static_cast<int>(b) + 1;
  }
  return pairs;
}

Rcpp::IntegerMatrix to_r(const std::vector<Vectors>& fractions, FactorCount factors) {
  Rcpp::IntegerMatrix matrix(static_cast<int>(factors), static_cast<int>(fractions.size()));
  int* out = matrix.begin();
  for (const Vectors& columns : fractions) out = std::copy(columns.begin(), columns.end(), out);
  return matrix;
}

Rcpp::NumericVector to_r(const WordLengthPattern& words) {
  Rcpp::NumericVector out(static_cast<R_xlen_t>(words.size()));
  std::transform(words.begin(), words.end(), out.begin(), [](const BigCount& count) {
    return count.fits_double() ? count.to_double() : NA_REAL;
  });
  return out;
}

Watch watch_from(const Rcpp::List& control) {
  // R's jump out of an interrupt becomes a C++ exception, and resumes once the stack is unwound.
  const auto poll = [report = field<Rcpp::Function>(control, "report")](Count examined) {
    Rcpp::unwindProtect([] {
      R_CheckUserInterrupt();
      return R_NilValue;
    });
    report(static_cast<double>(examined));
  };
  return Watch(field<Seconds>(control, "seconds"), poll);
}

ThreadCount threads_from(const Rcpp::List& control) {
  return field<ThreadCount>(control, "threads");
}

}  // namespace bind
