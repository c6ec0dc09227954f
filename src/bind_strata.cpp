#include "bind_blocking.h"
#include "core/strata/search.h"

using namespace bind;  // NOLINT(google-build-using-namespace)

namespace {

void check(bool valid) {
  if (!valid) throw std::invalid_argument("malformed query");
}

stratified::Problem problem_from(const Rcpp::List& query) {
  constexpr int kMostFactors = 4095;
  const Space space = space_from(query);
  const auto factors = field<int>(query, "nfactors");
  const auto resolution = field<double>(query, "resolution");
  const auto pairs = field<Rcpp::IntegerMatrix>(query, "required");
  check(factors >= 1 && factors <= kMostFactors && resolution >= 3 && pairs.nrow() == 2);
  for (int i = 0; i < pairs.ncol(); ++i) check(pairs(0, i) != pairs(1, i));
  return {{space,
           space.dimension(),
           graph_from(pairs, factors),
           static_cast<Resolution>(std::min<double>(resolution, kNoWords)),
           criterion_from(query["criterion"]),
           field<bool>(query, "confound_2fis"),
           field<bool>(query, "clear"),
           {}},
          strata_from(query["strata"], factors)};
}

Rcpp::List result_to_r(const stratified::Result& result) {
  constexpr std::array<const char*, 5> kCauses{"factors", "fraction", "held", "room", "strata"};
  const char* verdict = "undecided";
  Rcpp::RObject columns;
  Rcpp::RObject cause;
  if (result.design) {
    verdict = "found";
    columns = integers(result.design->columns);
  }
  const stratified::Refutation why = result.refutation.value_or(stratified::Refutation{});
  if (result.refutation) {
    verdict = "infeasible";
    cause = Rcpp::wrap(kCauses.at(static_cast<Index>(why.cause)));
  }
  return Rcpp::List::create(
      Rcpp::Named("verdict") = verdict, Rcpp::Named("columns") = columns,
      Rcpp::Named("proven") = result.proven, Rcpp::Named("out_of_time") = result.out_of_time,
      Rcpp::Named("clear") = result.design ? static_cast<int>(result.design->clear) : NA_INTEGER,
      Rcpp::Named("stratum") = why.stratum ? static_cast<int>(*why.stratum) + 1 : 0,
      Rcpp::Named("cause") = cause, Rcpp::Named("any_runs") = why.any_runs);
}

}  // namespace

// The best regular fraction in nested and crossed strata; core/strata/search.h explains the result.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_stratified_fraction(const Rcpp::List& query, const Rcpp::List& control) {
  Watch watch = watch_from(control);
  const stratified::Problem problem = problem_from(query);
  const Space& space = problem.request.space;
  std::optional<Catalogue> catalogue;
  Candidates candidates;
  if (has(query, "catalogue")) {
    candidates.catalogue = &catalogue.emplace(catalogue_from(query["catalogue"]));
    check(catalogue->space().size() == space.size());
  }
  if (has(query, "library")) add_shipped(query["library"], problem.request, candidates);
  if (has(query, "given")) {
    candidates.given = Fraction{space, vectors_from(space, query["given"])};
    check(candidates.given->factors() == problem.request.factors());
  }
  return result_to_r(stratified::find_design(problem, candidates, watch));
}
