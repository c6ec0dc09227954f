// The search for a custom design, and its region. Settings, levels and groups count from 1.
#include "bindings.h"
#include "core/custom/region.h"
#include "core/custom/search.h"

using namespace bind;    // NOLINT(google-build-using-namespace)
using namespace custom;  // NOLINT(google-build-using-namespace)

namespace {

void require(bool valid, const char* part) {
  if (!valid) throw std::invalid_argument(std::string("malformed query: ") + part);
}

Index whole_number(double value, Index least, Index most, const char* part) {
  require(value >= static_cast<double>(least) && value <= static_cast<double>(most) &&
              value == std::floor(value),
          part);
  return static_cast<Index>(value);
}

Rcpp::List list_in(const Rcpp::List& list, const char* name) {
  return has(list, name) ? field<Rcpp::List>(list, name) : Rcpp::List();
}

// `values` or `nlevels`; and `real`, which defaults to the values or the levels' numbers.
Scale scale_from(const Rcpp::List& list) {
  Scale scale;
  scale.categorical = !has(list, "values");
  if (scale.categorical) {
    const Index count = whole_number(field<double>(list, "nlevels"), 2, kMostCategories, "nlevels");
    for (Index level = 0; level < count; ++level) {
      scale.coded.push_back(static_cast<Real>(level));
      scale.real.push_back(static_cast<Real>(level + 1));
    }
  } else {
    scale.real = scale.coded = field<Reals>(list, "values");
    require(scale.count() >= 2 && scale.count() <= kMostSettings, "values");
    for (Index i = 1; i < scale.count(); ++i) {
      const Real step = scale.coded[i] - scale.coded[i - 1];
      require(step > 0 && std::isfinite(step), "values");
    }
  }
  if (has(list, "real")) scale.real = field<Reals>(list, "real");
  require(scale.real.size() == scale.count(), "real");
  return scale;
}

// The rows before `first` are not read.
Rows rows_from(const Rcpp::IntegerMatrix& codes, const Scales& scales, Run first,
               const char* part) {
  require(static_cast<Index>(codes.ncol()) == scales.size(), part);
  Rows table(static_cast<Index>(codes.nrow()), Row(scales.size()));
  for (Run run = first; run < table.size(); ++run) {
    for (Factor factor = 0; factor < scales.size(); ++factor) {
      const Index code = whole_number(codes(run, factor), 1, scales[factor].count(), part);
      table[run][factor] = static_cast<Setting>(code - 1);
    }
  }
  return table;
}

// The rows before `first` are NA.
Rcpp::IntegerMatrix codes_of(const Rows& table, FactorCount factors, Run first = 0) {
  Rcpp::IntegerMatrix codes(static_cast<int>(table.size()), static_cast<int>(factors));
  for (Run run = 0; run < table.size(); ++run) {
    for (Factor factor = 0; factor < factors; ++factor) {
      codes(run, factor) = run < first ? NA_INTEGER : table[run][factor] + 1;
    }
  }
  return codes;
}

// `opcodes` and as many `arguments`: a constant itself, or the position of a factor or of one of
// the `tables`, each of which has a `factor` and its `values`. Other opcodes' are not read.
Rule rule_from(const Rcpp::List& list, const Scales& scales) {
  std::vector<Lookup> tables;
  for (SEXP table : list_in(list, "tables")) {
    const Factor factor =
        whole_number(field<double>(table, "factor"), 1, scales.size(), "rule") - 1;
    tables.push_back({factor, field<Reals>(table, "values")});
    require(tables.back().entries.size() == scales[factor].count(), "rule");
  }
  const auto opcodes = field<Reals>(list, "opcodes");
  const auto arguments = field<Reals>(list, "arguments");
  require(opcodes.size() == arguments.size(), "rule");
  std::vector<Instruction> program;
  for (Index i = 0; i < opcodes.size(); ++i) {
    const auto opcode =
        static_cast<Opcode>(whole_number(opcodes[i], 1, static_cast<Index>(Opcode::kLog), "rule"));
    const bool refers = opcode == Opcode::kFactor || opcode == Opcode::kLookup;
    const Index most = std::max(scales.size(), tables.size());
    program.push_back({opcode, refers ? whole_number(arguments[i], 1, most, "rule") - 1 : i});
  }
  return {program, arguments, tables, scales.size()};
}

// The settings of the `factors`, each plus one of the `offsets`, add up to `total`.
Mixture mixture_from(const Rcpp::List& list, const Scales& scales) {
  constexpr double kLargest = 1e15;  // whole numbers are exact up to here
  Mixture mixture{positions_from(list["factors"], scales.size())};
  const auto offsets = field<Reals>(list, "offsets");
  require(mixture.factors.size() >= 2 && offsets.size() == mixture.factors.size(), "mixture");
  auto total = field<double>(list, "total");
  for (const Real offset : offsets) total -= offset + 1;
  require(std::abs(total) < kLargest && total == std::floor(total), "mixture");
  mixture.total = static_cast<Count>(total);
  for (const Factor factor : mixture.factors) {
    require(!scales[factor].categorical &&
                std::count(mixture.factors.begin(), mixture.factors.end(), factor) == 1,
            "mixture");
  }
  return mixture;
}

// `factors`, and any of `rule`, `mixture` and `candidates`.
Query region_from(const Rcpp::List& list) {
  Query query;
  for (SEXP factor : list_in(list, "factors")) query.scales.push_back(scale_from(factor));
  require(query.factors() > 0 && query.factors() <= kMostParameters, "factors");
  if (has(list, "rule")) query.rule = rule_from(list["rule"], query.scales);
  if (has(list, "mixture")) query.mixture = mixture_from(list["mixture"], query.scales);
  if (has(list, "candidates")) {
    Rows& rows = query.candidates = rows_from(list["candidates"], query.scales, 0, "candidates");
    require(!rows.empty(), "candidates");
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  }
  return query;
}

std::vector<Term> terms_from(const Rcpp::IntegerMatrix& powers, bool intercept,
                             const Scales& scales) {
  const auto count = static_cast<Index>(powers.ncol());
  require(static_cast<Index>(powers.nrow()) == scales.size() && count <= kMostParameters &&
              (intercept || count > 0),
          "terms");
  std::vector<Term> terms(intercept ? 1 : 0, Term(scales.size()));
  for (Index i = 0; i < count; ++i) {
    Term& term = terms.emplace_back();
    for (Factor factor = 0; factor < scales.size(); ++factor) {
      const Index most = scales[factor].categorical ? 1 : kMostPower;
      term.push_back(whole_number(powers(factor, i), 0, most, "terms"));
    }
  }
  return terms;
}

Grouping grouping_from(const Rcpp::List& list, const Query& query) {
  Grouping grouping{positions_from(list["group"], query.runs), field<Real>(list, "ratio"), {}};
  if (has(list, "holds")) grouping.holds = positions_from(list["holds"], query.factors());
  require(grouping.group.size() == query.runs && grouping.ratio >= 0, "groupings");
  return grouping;
}

std::vector<Reals> earlier_from(const Rcpp::NumericMatrix& coded, const Query& query) {
  const auto runs = static_cast<RunCount>(coded.nrow());
  require(static_cast<Index>(coded.ncol()) == query.factors() && runs < query.runs, "earlier");
  std::vector<Reals> rows(runs);
  for (Run run = 0; run < runs; ++run) {
    for (Factor factor = 0; factor < query.factors(); ++factor) {
      const Scale& scale = query.scales[factor];
      Real value = coded(run, factor);
      require(std::isfinite(value), "earlier");
      if (scale.categorical)
        value = scale.coded[whole_number(value, 1, scale.count(), "earlier") - 1];
      rows[run].push_back(value);
    }
  }
  return rows;
}

Criterion criterion_from(const std::string& name) {
  require(name == "D" || name == "A" || name == "I", "criterion");
  if (name == "D") return Criterion::kD;
  return name == "A" ? Criterion::kA : Criterion::kI;
}

Query query_from(const Rcpp::List& list) {
  Query query = region_from(list);
  query.terms = terms_from(list["terms"], field<bool>(list, "intercept"), query.scales);
  query.runs = whole_number(field<double>(list, "nruns"), 1, kMostRuns, "nruns");
  for (SEXP one : list_in(list, "groupings")) query.groupings.push_back(grouping_from(one, query));
  query.criterion = criterion_from(field<std::string>(list, "criterion"));
  if (has(list, "earlier")) query.earlier = earlier_from(list["earlier"], query);
  return query;
}

SEXP square_matrix(const std::vector<Reals>& rows) {
  if (rows.empty()) return R_NilValue;
  Rcpp::NumericMatrix matrix(static_cast<int>(rows.size()), static_cast<int>(rows.size()));
  double* out = matrix.begin();
  for (const Reals& row : rows) out = std::copy(row.begin(), row.end(), out);
  return matrix;
}

}  // namespace

// `starts` are matrices of setting numbers with a row for each run, as is the result's `codes`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_custom_design(const Rcpp::List& query, const Rcpp::List& starts, bool glance,
                             const Rcpp::List& control) {
  const Query asked = query_from(query);
  std::vector<Rows> tables;
  for (SEXP start : starts) {
    tables.push_back(rows_from(start, asked.scales, asked.first_new(), "starts"));
    require(tables.back().size() == asked.runs, "starts");
  }
  Watch watch = watch_from(control);
  CustomDesign found = search_custom(asked, tables, glance ? Effort::kGlance : Effort::kFull,
                                     threads_from(control), watch);
  Rcpp::RObject codes;
  if (found.table.empty()) {
    found.d = found.a = found.i = NA_REAL;
  } else {
    codes = codes_of(found.table, asked.factors(), asked.first_new());
  }
  const Rcpp::RObject moments = square_matrix(found.moments);
  const Real trace = asked.criterion == Criterion::kA ? found.a : found.i;
  return Rcpp::List::create(
      Rcpp::Named("codes") = codes,
      Rcpp::Named("value") = asked.criterion == Criterion::kD ? found.d : trace,
      Rcpp::Named("D") = found.d, Rcpp::Named("A") = found.a, Rcpp::Named("I") = found.i,
      Rcpp::Named("moments") = moments, Rcpp::Named("out_of_time") = found.out_of_time);
}

// Can each row of setting numbers be run? NA where the rule has no answer.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_region_allows(const Rcpp::List& query, const Rcpp::IntegerMatrix& codes) {
  const Query asked = region_from(query);
  Region region(asked);
  Rcpp::LogicalVector verdicts(codes.nrow());
  int* out = verdicts.begin();
  for (const Row& row : rows_from(codes, asked.scales, 0, "codes")) {
    const Truth truth = region.judge(row);
    *out++ = truth == Truth::kUnknown ? NA_LOGICAL : static_cast<int>(truth == Truth::kTrue);
  }
  return verdicts;
}

// Up to `size` different runs that can be made; the rest is as in RegionSample.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_region(const Rcpp::List& query, double size, const Rcpp::List& control) {
  constexpr Index kMostRows = 1 << 20;
  const Query asked = region_from(query);
  Watch watch = watch_from(control);
  watch.lift_deadline();
  const RegionSample sample = sample_region(asked, whole_number(size, 1, kMostRows, "size"), watch);
  Rcpp::RObject unknown;
  if (sample.unknown) unknown = integers(*sample.unknown, 1);
  return Rcpp::List::create(Rcpp::Named("codes") = codes_of(sample.rows, asked.factors()),
                            Rcpp::Named("tried") = static_cast<double>(sample.tried),
                            Rcpp::Named("passed") = static_cast<double>(sample.passed),
                            Rcpp::Named("exhaustive") = sample.exhaustive,
                            Rcpp::Named("unknown") = unknown);
}
