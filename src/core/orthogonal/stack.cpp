#include "core/orthogonal/stack.h"

#include <algorithm>
#include <numeric>

#include "core/orthogonal/pair_costs.h"

namespace fracdesign::orthogonal {
namespace {

Column same_levels(LevelCount levels) {
  Column names(levels);
  std::iota(names.begin(), names.end(), 0);
  return names;
}

// The runs of all layers but the one at `left_out`.
Columns stacked(const Layers& layers, Index left_out) {
  Columns table(layers[0].table.size());
  for (Index i = 0; i < layers.size(); ++i) {
    for (Index j = 0; j < table.size() && i != left_out; ++j) {
      table[j].insert(table[j].end(), layers[i].table[j].begin(), layers[i].table[j].end());
    }
  }
  return table;
}

bool may_rename(const Request& request, const Layer& layer, Factor f) {
  return !layer.shares_plots || !request.holds(f);
}

// Swaps the column of factor f with that of a random factor, if the request treats both alike.
void swap_at_random(Layer& layer, Factor f, Attempt& attempt) {
  const Request& request = attempt.request;
  std::vector<bool> required(request.factors);
  for (const auto& [a, b] : request.required) required[a] = required[b] = true;
  if (required[f] || !may_rename(request, layer, f)) return;
  Term alike;
  for (Factor e = 0; e < request.factors; ++e) {
    const bool same =
        request.levels[e] == request.levels[f] && request.holds(e) == request.holds(f);
    if (same && !required[e]) alike.push_back(e);
  }
  std::swap(layer.table[f], layer.table[alike[attempt.random.below(alike.size())]]);
}

void shuffle(Layer& layer, Attempt& attempt) {
  const Request& request = attempt.request;
  for (Factor f = 0; f < request.factors; ++f) {
    swap_at_random(layer, f, attempt);
    attempt.watch.step(static_cast<Steps>(layer.table[f].size() + request.factors));
    if (!may_rename(request, layer, f)) continue;
    Column names = same_levels(request.levels[f]);
    attempt.random.shuffle(names.begin(), names.end());
    layer.table[f] = spread(names, layer.table[f]);
  }
}

// The new names that swaps of two at a time lead to. `prices` is by old name and then by new.
Column cheapest_names(const std::vector<Count>& prices, LevelCount levels) {
  Column names = same_levels(levels);
  const auto price = [&](Level old, Level other) { return prices[old * levels + names[other]]; };
  for (bool gained = true; gained;) {
    gained = false;
    for (Level a = 0; a < levels; ++a) {
      for (Level b = 0; b < a; ++b) {
        if (price(a, b) + price(b, a) >= price(a, a) + price(b, b)) continue;
        std::swap(names[a], names[b]);
        gained = true;
      }
    }
  }
  return names;
}

// The pairs of a run of one layer and a run of the others, with their places in PairCosts.
class CrossPairs {
 public:
  CrossPairs(const PairCosts& costs, const std::vector<Count>& by_place, Layer layer,
             const Columns& others, Attempt& attempt)
      : costs_(costs),
        by_place_(by_place),
        attempt_(attempt),
        layer_(std::move(layer)),
        others_(others),
        places_(layer_.table[0].size() * others[0].size()) {
    for (Factor f = 0; f < attempt.request.factors; ++f) add(f, 1);
  }

  const Layer& layer() const { return layer_; }

  Count cost() const {
    Count sum = 0;
    for (const Agreement place : places_) sum += by_place_[place];
    attempt_.watch.step(static_cast<Steps>(places_.size()));
    return sum;
  }

  // Renames the levels of each factor in turn, until none gains.
  void descend() {
    const Request& request = attempt_.request;
    Factor f = attempt_.random.below(request.factors);
    for (Index idle = 0; idle < request.factors && !attempt_.allowance.spent(); ++idle) {
      f = (f + 1) % request.factors;
      if (!may_rename(request, layer_, f)) continue;
      const Column names = cheapest_names(prices(f), request.levels[f]);
      if (std::is_sorted(names.begin(), names.end())) continue;
      add(f, -1);
      layer_.table[f] = spread(names, layer_.table[f]);
      add(f, 1);
      idle = 0;
    }
  }

 private:
  void add(Factor f, Count sign) {
    const auto stride = static_cast<Agreement>(sign * costs_.stride(f));
    Agreement* place = places_.data();
    for (const Level own : layer_.table[f]) {
      for (const Level other : others_[f]) {
        *place = static_cast<Agreement>(*place + stride * (own == other ? 1 : 0));
        ++place;
      }
    }
    attempt_.watch.step(static_cast<Steps>(places_.size()));
  }

  // By level of factor f in the layer and then in the others: what it costs for them to agree.
  std::vector<Count> prices(Factor f) const {
    const Index levels = attempt_.request.levels[f];
    const Index stride = costs_.stride(f);
    std::vector<Count> prices(levels * levels);
    const Agreement* place = places_.data();
    for (const Level own : layer_.table[f]) {
      for (const Level other : others_[f]) {
        const Index apart = *place++ - (own == other ? stride : 0);
        prices[own * levels + other] += by_place_[apart + stride] - by_place_[apart];
      }
    }
    attempt_.watch.step(static_cast<Steps>(2 * places_.size()));
    return prices;
  }

  const PairCosts& costs_;
  const std::vector<Count>& by_place_;
  Attempt& attempt_;
  Layer layer_;
  const Columns& others_;
  std::vector<Agreement> places_;  // by run of the layer, and then of the others
};

// Each layer first gets a descent, and in later passes a descent after a swap of two columns.
void improve(Layers& layers, const PairCosts& costs, Attempt& attempt) {
  // A descent never climbs, so the weights can be steep enough to rank almost as the Merit does.
  constexpr Count kWeightRatio = 256;
  std::vector<Count> weights = costs.weights(kWeightRatio);
  weights[0] = 0;  // no choice here has faults
  std::vector<Count> by_place = costs.weighted(weights);
  // One repeated run adds little to the aberration, but experimenters ask why it is there. The last
  // place is that of equal runs, and the sums have room for this multiple of its cost.
  constexpr Count kRepeatPenalty = 8;
  by_place.back() *= kRepeatPenalty;
  for (Index turn = 0; !attempt.allowance.spent(); ++turn) {
    Layer& layer = layers[turn % layers.size()];
    const Columns others = stacked(layers, turn % layers.size());
    const Count before = CrossPairs(costs, by_place, layer, others, attempt).cost();
    Layer start = layer;
    if (turn >= layers.size()) {
      swap_at_random(start, attempt.random.below(attempt.request.factors), attempt);
    }
    CrossPairs trial(costs, by_place, std::move(start), others, attempt);
    trial.descend();
    if (trial.cost() <= before) layer = trial.layer();
    attempt.watch.examined();
  }
}

}  // namespace

Columns stack_layers(Layers layers, Attempt& attempt) {
  for (Layer& layer : layers) shuffle(layer, attempt);
  const Request plain = attempt.request.plain();
  if (!attempt.any && PairCosts::can_hold(plain)) improve(layers, PairCosts(plain), attempt);
  return stacked(layers, layers.size());
}

}  // namespace fracdesign::orthogonal
