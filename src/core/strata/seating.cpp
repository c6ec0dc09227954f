#include "core/strata/seating.h"

#include <set>

namespace fracdesign::stratified {
namespace {

// Backtracking on the factor with fewest columns left.
class Seater {
 public:
  Seater(const Layers& layers, const Vectors& columns, const Graph& usable, bool by_holder,
         Steps steps, Watch& watch)
      : layers_(layers),
        required_(layers.request().required),
        columns_(columns),
        usable_(usable),
        by_holder_(by_holder),
        watch_(watch),
        allowance_(watch, steps),
        seats_(layers.factors()) {}

  Seating run() {
    Options options{required_.connected_vertices(), {}};
    options.rows.resize(options.factors.size() * usable_.words());
    watch_.step(static_cast<Steps>(4 * options.factors.size() * columns_.size()));
    for (Index i = 0; i < options.factors.size(); ++i) {
      const Factor factor = options.factors[i];
      const FactorCount degree = required_.degree(factor);
      for (Index c = 0; c < columns_.size(); ++c) {
        if (suits(factor, c) && usable_.degree(c) >= degree) word(options, i, c) |= bit(c);
      }
    }
    if (!extend(options)) return {std::nullopt, !allowance_.spent()};
    seat_the_rest();
    return {seats_, true};
  }

 private:
  // For each factor that still needs one, its possible columns as a row of bits.
  struct Options {
    Vertices factors;
    std::vector<Bits> rows;
  };
  Bits& word(Options& options, Index i, Index column) const {
    return options.rows[i * usable_.words() + column / kBitsPerWord];
  }
  bool suits(Factor factor, Index column) const {
    return !by_holder_ || layers_.site(columns_[column]).holder == layers_.holder(factor);
  }

  // The position of the factor with fewest columns; nothing if they are too few for all.
  std::optional<Index> tightest(const Options& options) const {
    const Index words = usable_.words();
    std::vector<Bits> any(words);
    std::pair<Index, Index> best{columns_.size() + 1, 0};
    for (Index i = 0; i < options.factors.size(); ++i) {
      Index count = 0;
      for (Index w = 0; w < words; ++w) {
        count += count_bits(options.rows[i * words + w]);
        any[w] |= options.rows[i * words + w];
      }
      best = std::min(best, {count, i});
    }
    Index all = 0;
    for (const Bits bits : any) all += count_bits(bits);
    if (best.first == 0 || all < options.factors.size()) return std::nullopt;
    return best.second;
  }

  Options after(const Options& options, Index chosen, Index column) const {
    Options next;
    next.factors.reserve(options.factors.size());
    next.rows.reserve(options.rows.size());
    for (Index i = 0; i < options.factors.size(); ++i) {
      if (i == chosen) continue;
      const bool joined = required_.joined(options.factors[i], options.factors[chosen]);
      for (Index w = 0; w < usable_.words(); ++w) {
        const Bits own = options.rows[i * usable_.words() + w];
        next.rows.push_back(joined ? own & usable_.row(column)[w] : own);
      }
      word(next, next.factors.size(), column) &= ~bit(column);
      next.factors.push_back(options.factors[i]);
    }
    return next;
  }

  // Takes the components of a seated factor's required interactions, as far as they are free.
  bool claim(Factor factor, Vectors& claimed) {
    if (layers_.request().must_be_clear) return true;
    bool free = true;
    required_.for_each_neighbour(factor, [&](Factor other) {
      if (seats_[other] == 0) return;
      watch_.step(20);
      for_components(layers_.space(), seats_[factor], seats_[other], [&](Vector v) {
        free = free && components_.insert(layers_.space().point(v)).second;
        if (free) claimed.push_back(layers_.space().point(v));
      });
    });
    return free;
  }

  bool extend(Options options) {
    if (options.factors.empty()) return true;
    watch_.step(static_cast<Steps>(30 + 4 * options.rows.size()));
    const std::optional<Index> chosen = tightest(options);
    if (!chosen) return false;
    const Factor factor = options.factors[*chosen];
    for (Index c = 0; c < columns_.size() && !allowance_.spent(); ++c) {
      if ((word(options, *chosen, c) & bit(c)) == 0) continue;
      seats_[factor] = columns_[c];
      Vectors claimed;
      if (claim(factor, claimed) && extend(after(options, *chosen, c))) return true;
      for (const Vector v : claimed) components_.erase(v);
      // What fails for a factor fails for its twins.
      for (Index i = 0; i < options.factors.size(); ++i) {
        if (layers_.twin(options.factors[i]) == layers_.twin(factor))
          word(options, i, c) &= ~bit(c);
      }
    }
    seats_[factor] = 0;
    return false;
  }

  void seat_the_rest() {
    std::set<Vector> taken(seats_.begin(), seats_.end());
    for (Factor factor = 0; factor < seats_.size(); ++factor) {
      for (Index c = 0; seats_[factor] == 0; ++c) {
        if (suits(factor, c) && taken.insert(columns_[c]).second) seats_[factor] = columns_[c];
      }
    }
  }

  const Layers& layers_;
  const Graph& required_;
  const Vectors& columns_;
  const Graph& usable_;
  bool by_holder_;
  Watch& watch_;
  Allowance allowance_;
  Vectors seats_;
  std::set<Vector> components_;
};

}  // namespace

Seating seat_factors(const Layers& layers, const Vectors& columns, const Graph& usable,
                     bool by_holder, Steps steps, Watch& watch) {
  if (usable.edge_count() < layers.request().required.edge_count()) return {};
  return Seater(layers, columns, usable, by_holder, steps, watch).run();
}

}  // namespace fracdesign::stratified
