// The search for the most probable models. Terms count from 1.
#include "bindings.h"
#include "core/selection/search.h"

using namespace bind;  // NOLINT(google-build-using-namespace)

namespace {

void require(bool valid) {
  if (!valid) throw std::invalid_argument("malformed query for a selection");
}

selection::Query query_from(const Rcpp::List& list) {
  selection::Query query;
  const auto terms = field<Rcpp::List>(list, "terms");
  for (SEXP term : terms) {
    const int width = field<int>(term, "width");
    const auto chance = field<double>(term, "chance");
    auto parents = positions_from(field<Rcpp::IntegerVector>(term, "parents"), query.terms.size());
    require(width > 0 && chance > 0 && chance < 1 && parents.size() <= 2);
    std::sort(parents.begin(), parents.end());
    query.terms.push_back({query.columns, static_cast<Index>(width), parents, chance});
    query.columns += static_cast<Index>(width);
  }
  for (SEXP own : field<Rcpp::List>(list, "products")) {
    query.products.push_back(
        {field<std::vector<double>>(own, "cells"), field<double>(own, "log_weight")});
    require(query.products.back().cells.size() == (query.columns + 1) * (query.columns + 1));
    require(std::isfinite(query.products.back().log_weight));
  }
  require(!query.products.empty() && field<int>(list, "df") > 0);
  query.df = static_cast<Index>(field<int>(list, "df"));
  return query;
}

}  // namespace

// The `terms` and `log_posterior` of up to `count` models, the best first.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_best_models(const Rcpp::List& query, int count, const Rcpp::List& control) {
  require(count > 0);
  Watch watch = watch_from(control);
  Rcpp::List models;
  for (const auto& model : best_models(query_from(query), static_cast<Index>(count), watch)) {
    models.push_back(Rcpp::List::create(Rcpp::Named("terms") = integers(model.terms, 1),
                                        Rcpp::Named("log_posterior") = model.log_posterior));
  }
  return models;
}
