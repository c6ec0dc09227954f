#include "bind_blocking.h"

#include "core/blocking/given_words.h"
#include "core/blocking/profiles.h"
#include "core/graph/igraph_calls.h"

using namespace bind;  // NOLINT(google-build-using-namespace)

namespace {

BlockRanking ranking_from(const std::string& name) {
  if (name == "W1") return BlockRanking::kW1;
  return name == "W2" ? BlockRanking::kW2 : BlockRanking::kLast;
}

Matcher matcher_from(const Rcpp::List& request) {
  const auto name = has(request, "matcher") ? field<std::string>(request, "matcher") : "auto";
  if (name == "igraph") return Matcher::kIgraph;
  return name == "backtracking" ? Matcher::kBacktracking : Matcher::kAuto;
}

Request request_from(const Rcpp::List& request) {
  return {space_from(request),
          field<Dimension>(request, "block_dimension"),
          graph_from(request["required"], field<FactorCount>(request, "nfactors")),
          field<Resolution>(request, "resolution"),
          criterion_from(request["criterion"]),
          field<bool>(request, "confound_2fis"),
          field<bool>(request, "clear"),
          field<std::vector<bool>>(request, "whole_plot"),
          ranking_from(request["criterion"]),
          matcher_from(request)};
}

Library library_from(const Rcpp::List& library, LevelCount levels) {
  const auto best = field<Rcpp::Function>(library, "best");
  const auto record = field<Rcpp::Function>(library, "record");
  return {[=](Dimension nbasic, FactorCount factors) {
            return fractions_from(Space(levels, nbasic),
                                  best(static_cast<int>(nbasic), static_cast<int>(factors)));
          },
          [=](Dimension nbasic) {
            return vectors_from(Space(2, nbasic), record(static_cast<int>(nbasic)));
          }};
}

std::vector<Word> words_from(const Rcpp::List& words, FactorCount factors) {
  std::vector<Word> all;
  for (SEXP word : words) all.push_back(positions_from(word, factors));
  return all;
}

const char* name_of(Verdict verdict) {
  constexpr std::array<const char*, 9> kNames{"found",    "found",     "factors",
                                              "fraction", "colouring", "plots",
                                              "blocking", "design",    "undecided"};
  return kNames.at(static_cast<Index>(verdict));
}

}  // namespace

Criterion bind::criterion_from(const std::string& name) {
  if (name == "any") return Criterion::kAny;
  return name == "clear" ? Criterion::kClear : Criterion::kAberration;
}

// A Catalogue is only a view of its bytes. R caches those, so they outlive these callbacks.
void bind::add_shipped(const Rcpp::List& library, const Request& request, Candidates& candidates) {
  const auto call = [library](const char* name) { return field<Rcpp::Function>(library, name)(); };
  candidates.library = library_from(library, request.space.levels());
  candidates.selection = [call, &request] {
    const Rcpp::List found = call("selected");
    return Selection{fractions_from(request.space, found["columns"]),
                     field<Index>(found, "proven")};
  };
  candidates.largest_catalogue = [call] { return catalogue_from(call("largest")); };
  candidates.least_in_block = [call, &request] {
    return fractions_from(Space(request.space.levels(), request.block_dimension), call("least"));
  };
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_answer_request(const Rcpp::List& request, const Rcpp::List& control) {
  Watch watch = watch_from(control);
  std::optional<Catalogue> catalogue;
  Candidates candidates;
  if (has(request, "catalogue")) {
    candidates.catalogue = &catalogue.emplace(catalogue_from(request["catalogue"]));
  }
  if (has(request, "given")) candidates.given = design_from(request["given"]).fraction;
  const Request own = request_from(request);
  if (has(request, "library")) add_shipped(request["library"], own, candidates);
  const Answer answer = answer_request(own, candidates, threads_from(control), watch);
  Rcpp::RObject fraction;
  Rcpp::RObject places;
  if (answer.solution) {
    fraction = to_r(with_leading_basic_factors(assigned_design(*answer.solution)));
    places = integers(answer.solution->places, 1);
  }
  return Rcpp::List::create(
      Rcpp::Named("verdict") = name_of(answer.verdict), Rcpp::Named("fraction") = fraction,
      Rcpp::Named("places") = places, Rcpp::Named("proven") = answer.verdict == Verdict::kOptimal,
      Rcpp::Named("rank") = answer.rank ? static_cast<int>(*answer.rank) + 1 : NA_INTEGER,
      Rcpp::Named("out_of_time") = answer.out_of_time,
      Rcpp::Named("clear_bound") = static_cast<int>(answer.clear_bound),
      Rcpp::Named("clear") =
          answer.solution ? static_cast<int>(answer.solution->clear) : NA_INTEGER,
      Rcpp::Named("clash") = integers(answer.clash, 1));
}

// [[Rcpp::export(rng = false)]]
bool cpp_has_igraph() { return has_igraph(); }

// What a design with its factors in place fails to meet; "" if nothing.
// [[Rcpp::export(rng = false)]]
std::string cpp_shortfall(const Rcpp::List& request, const Rcpp::List& fraction) {
  const Space space = space_from(fraction);
  const BlockedFraction design{{space, vectors_from(space, fraction["columns"])},
                               vectors_from(space, fraction["block_words"])};
  const char* const failed = shortfall(request_from(request), design);
  return failed == nullptr ? "" : failed;
}

// The first of the fractions that can be blocked by the words, or NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::RObject cpp_suit_given_words(const Rcpp::List& request, const Rcpp::IntegerMatrix& fractions,
                                   const Rcpp::List& words, int enough, const Rcpp::List& control) {
  const Request own = request_from(request);
  Watch watch = watch_from(control);
  for (const Vectors& columns : fractions_from(own.space, fractions)) {
    watch.examined();
    const auto solution = suit_given_words(own, {own.space, columns},
                                           words_from(words, own.factors()), enough, watch);
    if (!solution) continue;
    verify(own, *solution);
    return to_r(with_leading_basic_factors(solution->design));
  }
  return R_NilValue;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_block_profiles(const Rcpp::List& fraction, int block_dimension,
                              const Rcpp::List& control) {
  Watch watch = watch_from(control);
  Rcpp::List profiles;
  std::vector<Count> clear;
  for (const auto& [profile, most] : block_profiles(
           design_from(fraction).fraction, static_cast<Dimension>(block_dimension), watch)) {
    profiles.push_back(integers(profile));
    clear.push_back(most);
  }
  return Rcpp::List::create(Rcpp::Named("profile") = profiles,
                            Rcpp::Named("clear_2fis") = integers(clear));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_block_structure(const Rcpp::List& fraction) {
  const BlockedFraction design = design_from(fraction);
  return Rcpp::List::create(Rcpp::Named("x_columns") = integers(x_columns(design)),
                            Rcpp::Named("parts") = integers(block_parts(design), 1),
                            Rcpp::Named("profile") = integers(profile_of(design)));
}
