// How precisely a run table estimates its terms. Nothing here decides a search, since a BLAS may
// round as it likes.
#include <RcppArmadillo.h>

#include "bindings.h"

using namespace bind;  // NOLINT(google-build-using-namespace)

namespace {

using Spans = std::vector<arma::span>;

Spans spans_from(const std::vector<Index>& widths, Index columns) {
  Spans spans;
  Index first = 0;
  for (const Index width : widths) {
    if (width == 0 || first + width > columns) throw std::invalid_argument("malformed terms");
    spans.emplace_back(first, first + width - 1);
    first += width;
  }
  return spans;
}

// The variance of each term's worst contrast, over what an orthogonal design would give it.
Rcpp::NumericVector inflations(const arma::mat& information, const Spans& terms) {
  const arma::mat covariance = arma::inv_sympd(information);
  Rcpp::NumericVector worst(static_cast<R_xlen_t>(terms.size()));
  std::transform(terms.begin(), terms.end(), worst.begin(), [&](const arma::span& term) {
    return arma::eig_sym(arma::symmatu(covariance(term, term))).max();
  });
  return worst;
}

// For each two terms, the largest correlation between a contrast of one and a contrast of the other
// (Hotelling 1936).
arma::mat canonical_correlations(arma::mat information, const Spans& terms) {
  for (const arma::span& term : terms) {
    const arma::mat whitening = arma::inv(arma::chol(arma::symmatu(information(term, term))));
    information(term, arma::span::all) = whitening.t() * information(term, arma::span::all);
    information(arma::span::all, term) = information(arma::span::all, term) * whitening;
  }
  const auto count = static_cast<arma::uword>(terms.size());
  arma::mat correlations(count, count, arma::fill::zeros);
  for (arma::uword j = 0; j < count; ++j) {
    for (arma::uword i = 0; i < j; ++i) {
      correlations(i, j) = arma::norm(arma::mat(information(terms[i], terms[j])), 2);
    }
  }
  return correlations;
}

}  // namespace

// `model` holds the terms' contrasts side by side, centred in each block; `widths` says how many
// each term has. With less than full `rank` there is only that, and an `efficiency` of 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_precision(const arma::mat& model, const std::vector<std::size_t>& widths,
                         bool by_term) {
  const Spans terms = spans_from(widths, model.n_cols);
  const arma::mat information = arma::symmatu(model.t() * model) / model.n_rows;
  const arma::vec spectrum = arma::eig_sym(information);
  // The information is scaled by the runs, so an orthogonal design has eigenvalues of 1.
  constexpr double kLeastEigenvalue = 1e-10;
  const arma::uword rank = arma::accu(spectrum > kLeastEigenvalue);
  const bool full = rank == model.n_cols;
  Rcpp::List out = Rcpp::List::create(
      Rcpp::Named("rank") = static_cast<int>(rank),
      Rcpp::Named("efficiency") = full ? std::exp(arma::mean(arma::log(spectrum))) : 0);
  if (full && by_term) {
    out["inflation"] = inflations(information, terms);
    out["correlations"] = canonical_correlations(information, terms);
  }
  return out;
}
