#include "core/selection/search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <set>

namespace fracdesign::selection {
namespace {

using Terms = std::vector<TermIndex>;

constexpr Real kNever = -std::numeric_limits<Real>::infinity();

// A column is aliased if those before it leave less of its sum of squares than this.
constexpr Real kLeastPivot = 1e-10;

// What a model leaves of the response is rounding error below this.
constexpr Real kLeastLeft = 1e-14;

// The coefficients of active terms are normal around 0, with a spread of so many sd of a run. The
// first suits most experiments. By itself it would take all that is small beside a huge effect for
// noise, so larger ones have some weight; with more, they add chance terms to screening designs.
struct Spread {
  Real sd;
  Real weight;
};
constexpr std::array<Spread, 3> kSpreads{{{3, 1}, {15, 1e-2}, {300, 1e-3}}};

// The search ends this many models after its last improvement, or after so many steps, which take
// a few seconds.
constexpr Count kPatience = 200;  // for each term
constexpr Steps kMostSteps = 4000000000;

Real log_sum(Real a, Real b) {
  if (a < b) std::swap(a, b);
  return b == kNever ? a : a + std::log1p(std::exp(b - a));
}

bool contains(const Terms& terms, TermIndex term) {
  return std::binary_search(terms.begin(), terms.end(), term);
}

class Judge {
 public:
  Judge(const Query& query, Watch& watch) : query_(query), watch_(watch) {
    children_.resize(query.terms.size());
    for (TermIndex term = 0; term < query.terms.size(); ++term) {
      const Terms& parents = query.terms[term].parents;
      if (!parents.empty()) children_[parents.front()].push_back(term);
    }
  }

  // kNever if the model has aliased terms, or leaves no error.
  Real log_posterior(const Terms& terms) {
    columns_.clear();
    for (const TermIndex term : terms) {
      const Term& own = query_.terms[term];
      for (Index i = 0; i < own.width; ++i) columns_.push_back(own.first + i);
    }
    const ColumnCount width = columns_.size();
    if (width > 0 && width >= query_.df) return kNever;
    columns_.push_back(query_.columns);
    if (!factorise(query_.products.front(), 0)) return kNever;
    Real total = kNever;
    for (const Products& products : query_.products) {
      for (const Spread& spread : kSpreads) {
        total = log_sum(total, products.log_weight + log_likelihood(products, spread));
      }
    }
    return total + log_prior(terms);
  }

 private:
  // Cholesky's root of the products, with `ridge` added to those of the columns with themselves.
  // Its last cell is left squared. False if a column is aliased.
  bool factorise(const Products& products, Real ridge) {
    const Index size = columns_.size();
    watch_.step(static_cast<Steps>(size * size * size / 6 + 100));
    root_.resize(size * size);
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j <= i; ++j) {
        const Real product = products.cells[columns_[i] * (query_.columns + 1) + columns_[j]];
        Real cell = product;
        for (Index k = 0; k < j; ++k) cell -= root_[i * size + k] * root_[j * size + k];
        if (j < i) {
          cell /= root_[j * size + j];
        } else if (i + 1 < size) {
          if (cell + ridge <= kLeastPivot * product) return false;
          cell = std::sqrt(cell + ridge);
        }
        root_[i * size + j] = cell;
      }
    }
    return true;
  }

  // With the coefficients and the variance integrated out (Box and Meyer 1993).
  Real log_likelihood(const Products& products, const Spread& spread) {
    if (!factorise(products, 1 / (spread.sd * spread.sd))) return kNever;
    const Index size = columns_.size();
    Real total = std::log(spread.weight);
    for (Index i = 0; i + 1 < size; ++i) total -= std::log(spread.sd * root_[i * size + i]);
    return total - static_cast<Real>(query_.df) / 2 * std::log(std::max(root_.back(), kLeastLeft));
  }

  Real log_prior(const Terms& terms) const {
    Real total = 0;
    for (const TermIndex term : terms) {
      const Real chance = query_.terms[term].chance;
      total += std::log(chance / (1 - chance));
      for (const TermIndex child : children_[term]) {
        const Term& own = query_.terms[child];
        if (contains(terms, own.parents.back())) total += std::log1p(-own.chance);
      }
    }
    return total;
  }

  const Query& query_;
  Watch& watch_;
  std::vector<Terms> children_;  // each under the first of its parents
  std::vector<Index> columns_;
  std::vector<Real> root_;
};

// The model with a term and its parents, or without it and its children.
Terms toggled(Terms terms, TermIndex term, const Query& query) {
  if (contains(terms, term)) {
    const auto goes = [&](TermIndex own) {
      return own == term || contains(query.terms[own].parents, term);
    };
    terms.erase(std::remove_if(terms.begin(), terms.end(), goes), terms.end());
    return terms;
  }
  const Terms& parents = query.terms[term].parents;
  terms.insert(terms.end(), parents.begin(), parents.end());
  terms.push_back(term);
  std::sort(terms.begin(), terms.end());
  terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
  return terms;
}

// Models that differ only by rounding are ranked by their terms, so that every platform agrees.
bool is_worse(const Model& one, const Model& other) {
  constexpr Real kGrain = 1e6;
  const Real gap =
      std::round(one.log_posterior * kGrain) - std::round(other.log_posterior * kGrain);
  return gap != 0 ? gap < 0 : one.terms > other.terms;
}

}  // namespace

std::vector<Model> best_models(const Query& query, Index count, Watch& watch) {
  Judge judge(query, watch);
  std::set<Terms> seen{{}};
  std::priority_queue<Model, std::vector<Model>, decltype(&is_worse)> open(&is_worse);
  open.push({{}, judge.log_posterior({})});
  std::vector<Model> ranked;
  Real record = kNever;
  Count last_gain = 0;
  const Count patience = kPatience * static_cast<Count>(query.terms.size());
  while (!open.empty() && watch.examined_so_far() - last_gain < patience &&
         watch.steps() < kMostSteps) {
    const Model& model = ranked.emplace_back(open.top());
    open.pop();
    if (model.log_posterior > record) last_gain = watch.examined_so_far();
    record = std::max(record, model.log_posterior);
    for (TermIndex term = 0; term < query.terms.size(); ++term) {
      Terms next = toggled(model.terms, term, query);
      if (!seen.insert(next).second) continue;
      watch.examined();
      const Real value = judge.log_posterior(next);
      if (value > kNever) open.push({std::move(next), value});
    }
  }
  for (Index i = 0; i < count && !open.empty(); ++i, open.pop()) ranked.push_back(open.top());
  std::sort(ranked.rbegin(), ranked.rend(), is_worse);
  ranked.resize(std::min(count, ranked.size()));
  return ranked;
}

}  // namespace fracdesign::selection
