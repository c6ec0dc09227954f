#include <array>
#include <set>

#include "bindings.h"
#include "core/orthogonal/level_order.h"
#include "core/orthogonal/search.h"
#include "core/orthogonal/strata_parts.h"
#include "core/orthogonal/swap_search.h"

using namespace bind;  // NOLINT(google-build-using-namespace)

namespace {

using orthogonal::Columns;
using orthogonal::StoredArray;

void check_strata(const orthogonal::Request& request) {
  const Strata& strata = request.strata;
  bool sound =
      strata.size() <= orthogonal::kMostStrata && !request.blocked() && request.factors > 0;
  std::set<Factor> held;
  for (Index s = 0; s < strata.size() && sound; ++s) {
    sound = strata[s].count > 1;
    for (const Factor f : strata[s].holds) sound = sound && held.insert(f).second;
    for (const Index above : strata[s].within) {
      sound = sound && (orthogonal::path_of(strata, above) & ~orthogonal::path_of(strata, s)) == 0;
    }
  }
  if (!sound) throw std::invalid_argument("malformed strata");
}

// `query` holds nlevels, blocks, strength, required, clear and confound_2fis. For a split plot it
// also holds `held`, the positions of the whole-plot factors, and `blocks` counts the whole plots.
// Or it holds `strata`, with one block and nothing in `held`.
orthogonal::Request request_from(const Rcpp::List& query, double nruns) {
  orthogonal::Request request;
  request.runs = static_cast<RunCount>(nruns);
  request.levels = field<std::vector<LevelCount>>(query, "nlevels");
  request.factors = request.levels.size();
  const auto blocks = field<LevelCount>(query, "blocks");
  if (has(query, "held")) {
    const std::vector<Index> held = positions_from(query["held"], request.factors);
    const std::set<Factor> distinct(held.begin(), held.end());
    request.held.assign(distinct.begin(), distinct.end());
  }
  if (request.is_split() && blocks < 1) throw std::invalid_argument("there are no whole plots");
  if (blocks > 1 || request.is_split()) request.levels.push_back(blocks);
  request.strength = std::min(field<WordLength>(query, "strength"), request.factors);
  request.strength = std::max<WordLength>(request.strength, 2);
  for (const auto& [a, b] : graph_from(query["required"], request.factors).edges()) {
    request.required.emplace_back(std::min(a, b), std::max(a, b));
  }
  request.clear = field<bool>(query, "clear");
  request.confound_2fis = field<bool>(query, "confound_2fis");
  if (has(query, "strata")) request.strata = strata_from(query["strata"], request.factors);
  if (request.has_strata()) check_strata(request);
  return request;
}

bool is_relevant(const StoredArray& stored, const orthogonal::Request& request) {
  if (!stored.is_answer()) return stored.runs <= request.runs;
  for (Index s = 0; s < request.strata.size(); ++s) {
    const orthogonal::StrataSet path = orthogonal::path_of(request.strata, s);
    if (stored.runs == orthogonal::count_groups(request.strata, path) &&
        stored.runs < request.runs && is_relevant(stored, orthogonal::held_in(request, path))) {
      return true;
    }
  }
  if (request.is_split() && stored.runs == request.blocks()) {
    return is_relevant(stored, request.held_part());
  }
  return stored.runs == request.runs && stored.levels.size() >= request.factors &&
         !orthogonal::matching_columns(stored.levels, request.plain().levels).empty();
}

// docs/formats.md describes `stored`. Only what the request can use is unpacked.
orthogonal::Shelf shelf_from(const Rcpp::List& stored, const orthogonal::Request& request,
                             bool answers) {
  const Rcpp::IntegerVector kinds = stored["kind"];
  const Rcpp::IntegerVector runs = stored["nruns"];
  const Rcpp::IntegerVector widths = stored["ncolumns"];
  const Rcpp::RawVector levels = stored["nlevels"];
  const Rcpp::RawVector cells = stored["cells"];
  const Rbyte* level = levels.begin();
  const Rbyte* cell = cells.begin();
  orthogonal::Shelf shelf;
  StoredArray array{};
  for (R_xlen_t i = 0; i < kinds.size(); ++i) {
    array.kind = static_cast<StoredArray::Kind>(kinds[i] - 1);
    array.runs = static_cast<RunCount>(runs[i]);
    const R_xlen_t rows = array.kind == StoredArray::Kind::kNone ? 0 : runs[i];
    if (levels.end() - level < widths[i] || cells.end() - cell < rows * widths[i]) {
      throw std::invalid_argument("the catalogue of arrays is damaged");
    }
    array.levels.assign(level, level + widths[i]);
    if ((answers || !array.is_answer()) && is_relevant(array, request)) {
      shelf.push_back(array);
      for (R_xlen_t j = 0; j < widths[i] && rows > 0; ++j) {
        shelf.back().columns.emplace_back(cell + j * rows, cell + (j + 1) * rows);
      }
    }
    level += widths[i];
    cell += rows * widths[i];
  }
  return shelf;
}

// Codes are level numbers from 1, by column.
Columns columns_from(const Rcpp::List& codes) {
  Columns table;
  for (SEXP column : codes) {
    const std::vector<Index> levels =
        positions_from(column, static_cast<Index>(Rf_xlength(column)));
    table.emplace_back(levels.begin(), levels.end());
  }
  return table;
}

Rcpp::List codes_of(const Columns& table) {
  Rcpp::List codes(static_cast<R_xlen_t>(table.size()));
  for (R_xlen_t j = 0; j < codes.size(); ++j) codes[j] = integers(table[static_cast<Index>(j)], 1);
  return codes;
}

const char* name_of(orthogonal::Obstacle obstacle) {
  constexpr std::array kNames{"none",         "divisibility", "rao",         "bose_bush",
                              "mirror_pairs", "tarry",        "enumeration", "whole_plots"};
  return kNames.at(static_cast<Index>(obstacle));
}

}  // namespace

// Any array has a multiple of `multiple` runs, and `fewest` or more.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_array_bounds(const Rcpp::List& query) {
  const orthogonal::Request request = request_from(query, 0);
  const orthogonal::RunBounds bounds = orthogonal::run_bounds(request);
  return Rcpp::List::create(Rcpp::Named("multiple") = static_cast<double>(bounds.multiple),
                            Rcpp::Named("fewest") = static_cast<double>(bounds.fewest));
}

// `effort` counts from 1. At the highest, the levels of `query$quantitative` factors are ordered.
// `query$rival` may hold the codes of a design to beat. In strata, codes are the factors' alone, in
// standard order, and `stratum` is the position of the one at fault, or 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_array(const Rcpp::List& query, double nruns, const Rcpp::List& stored,
                          int effort, int patience, const Rcpp::List& control) {
  Watch watch = watch_from(control);
  const orthogonal::Request request = request_from(query, nruns);
  const orthogonal::Shelf shelf = shelf_from(stored, request, field<bool>(query, "stored_answers"));
  const Columns rival = has(query, "rival") ? columns_from(query["rival"]) : Columns();
  const orthogonal::Means means{shelf, static_cast<orthogonal::Effort>(effort - 1), patience,
                                threads_from(control), &rival};
  orthogonal::Finding found = orthogonal::find_array(request, means, watch);
  std::vector<double> words;
  double confounded = NA_REAL;
  if (found.assessment) {
    watch.lift_deadline();
    if (means.effort == orthogonal::Effort::kBest && has(query, "quantitative")) {
      order_levels(request, field<std::vector<bool>>(query, "quantitative"), found.table, watch);
    }
    for (const BigCount& count : found.assessment->words) {
      words.push_back(count.to_double() / nruns / nruns);
    }
    confounded = found.assessment->confounded.to_double() / nruns / nruns;
  }
  return Rcpp::List::create(
      Rcpp::Named("codes") = codes_of(found.table), Rcpp::Named("words") = words,
      Rcpp::Named("confounded") = confounded, Rcpp::Named("obstacle") = name_of(found.obstacle),
      Rcpp::Named("stratum") = found.stratum ? static_cast<int>(*found.stratum) + 1 : 0,
      Rcpp::Named("fewest_short_words") = found.fewest_short_words,
      Rcpp::Named("least_aberration") = found.least_aberration,
      Rcpp::Named("least_confounding") = found.least_confounding,
      Rcpp::Named("proven") = found.proven(), Rcpp::Named("out_of_time") = found.out_of_time);
}

// An empty list if `steps` do not find one.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_search_scheme(int rows, int nlevels, int width, double steps,
                             const Rcpp::List& control) {
  Watch watch = watch_from(control);
  return codes_of(
      orthogonal::search_scheme(static_cast<RunCount>(rows), static_cast<LevelCount>(nlevels),
                                static_cast<Index>(width), static_cast<Steps>(steps), watch));
}
