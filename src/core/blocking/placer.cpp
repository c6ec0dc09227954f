#include "core/blocking/placer.h"

#include <utility>

namespace fracdesign {
namespace {

// The factors that have required interactions. Each next one has the most with those before it, so
// that backtracking meets conflicts early.
Vertices connected_order(const Graph& required) {
  Vertices order = required.connected_vertices();
  std::vector<std::pair<FactorCount, FactorCount>> urgency(required.size());
  for (const Vertex v : order) urgency[v].second = required.degree(v);
  for (auto next = order.begin(); next != order.end(); ++next) {
    const auto less = [&](Vertex a, Vertex b) { return urgency[a] < urgency[b]; };
    const auto chosen = std::max_element(next, order.end(), less);
    std::rotate(next, chosen, chosen + 1);
    required.for_each_neighbour(*next, [&](Vertex w) { ++urgency[w].first; });
  }
  return order;
}

class Backtracker {
 public:
  Backtracker(const Request& request, const BlockedFraction& design, const Graph& clear,
              Watch& watch)
      : request_(request),
        columns_(design.fraction.columns),
        clear_(clear),
        watch_(watch),
        order_(connected_order(request.required)),
        twins_(request.required.twins()),
        places_(columns_.size(), columns_.size()),
        taken_(columns_.size()),
        used_(request.space.size()) {
    if (request.is_split_plot() && !design.block_words.empty()) {
      strata_ = request.whole_plot;
      for (const Vector x : x_columns(design)) place_strata_.push_back(x == 0);
    }
    for (const Vector v : request.space.span(request.confounding(design))) used_[v] = 1;
    for (const Vector v : columns_) used_[request.space.point(v)] = 1;
    std::vector<std::uint8_t> counted = used_;
    for_each_component(design.fraction, [&](Factor, Factor, Vector v) {
      free_columns_ += std::exchange(counted[request.space.point(v)], 1) == 0 ? 1 : 0;
    });
  }

  Decision run(Steps steps, Guide guide = {}) {
    guide_ = std::move(guide);
    if (free_columns_ < request_.required.edge_count() * (request_.space.levels() - 1)) {
      return Decision::kNo;
    }
    return extend(0, Allowance(watch_, steps));
  }

  Vertices places() {
    fill_places(places_, strata_, place_strata_);
    return places_;
  }

 private:
  // Claims the columns of the factor's required interactions with those placed.
  bool claim(Factor factor, Vertex place) {
    const Space& space = request_.space;
    bool free = true;
    request_.required.for_each_neighbour(factor, [&](Factor other) {
      if (!free || places_[other] == places_.size()) return;
      free = !request_.must_be_clear || clear_.joined(place, places_[other]);
      for (Level power = 1; free && power < space.levels(); ++power) {
        const Vector v =
            space.point(space.add(columns_[place], space.scale(power, columns_[places_[other]])));
        free = std::exchange(used_[v], 1) == 0;
        if (free) claimed_.push_back(v);
      }
    });
    return free;
  }

  // Twins are interchangeable, so they take their columns in ascending order.
  Vertex first_place(Index depth) const {
    const Factor factor = order_[depth];
    while (depth-- > 0) {
      const Factor other = order_[depth];
      const bool same_stratum = strata_.empty() || strata_[other] == strata_[factor];
      if (twins_[other] == twins_[factor] && same_stratum) return places_[other] + 1;
    }
    return 0;
  }

  Pins pins(Index depth) const {
    Pins placed;
    for (Index i = 0; i < depth; ++i) placed.emplace_back(order_[i], places_[order_[i]]);
    return placed;
  }

  Decision extend(Index depth, const Allowance& allowance) {
    if (depth == order_.size()) return Decision::kYes;
    watch_.step(static_cast<Steps>(4 * columns_.size()));
    if (allowance.spent()) return Decision::kOpen;
    if (guide_ && !guide_(pins(depth))) return Decision::kNo;
    const Factor factor = order_[depth];
    const Index claimed = claimed_.size();
    for (Vertex place = first_place(depth); place < columns_.size(); ++place) {
      if (taken_[place] || (!strata_.empty() && strata_[factor] != place_strata_[place])) continue;
      if (claim(factor, place)) {
        places_[factor] = place;
        taken_[place] = true;
        const Decision decision = extend(depth + 1, allowance);
        if (decision != Decision::kNo) return decision;
        places_[factor] = places_.size();
        taken_[place] = false;
      }
      for (; claimed_.size() > claimed; claimed_.pop_back()) used_[claimed_.back()] = 0;
    }
    return Decision::kNo;
  }

  const Request& request_;
  const Vectors& columns_;
  const Graph& clear_;
  Watch& watch_;
  Guide guide_;
  Vertices order_;
  Vertices twins_;
  Vertices places_;
  std::vector<bool> strata_;  // is the factor a whole-plot one?
  std::vector<bool> place_strata_;
  std::vector<bool> taken_;
  std::vector<std::uint8_t> used_;  // by vector
  Vectors claimed_;
  Count free_columns_ = 0;
};

Bits constant_columns(const BlockedFraction& design) {
  const Vectors x = x_columns(design);
  Bits constant = 0;
  for (Factor f = 0; f < x.size(); ++f) constant |= x[f] == 0 ? bit(f) : 0;
  return constant;
}

}  // namespace

Placer::Placer(const Request& request, Watch& watch)
    : request_(request), watch_(watch), requirement_(request.required, request.matcher) {
  if (request.is_split_plot() && request.must_be_clear && request.factors() <= kBitsPerWord) {
    in_strata_.emplace(request.required, request.matcher, request.whole_plot_set());
  }
}

Decision Placer::fits_plots(const Graph& clear, Bits constant, Steps steps) {
  return in_strata_ ? in_strata_->fits(clear, watch_, steps, constant) : Decision::kYes;
}

bool Placer::needs_backtracking(const BlockedFraction& design) const {
  return !request_.must_be_clear || (request_.is_split_plot() && !design.block_words.empty());
}

Decision Placer::fits(const BlockedFraction& design, const Graph& clear, Steps steps) {
  if (in_strata_ && !design.block_words.empty()) {
    return fits_plots(clear, constant_columns(design), steps);
  }
  return fits_by_backtracking(design, clear, steps);
}

Decision Placer::fits_by_backtracking(const BlockedFraction& design, const Graph& clear,
                                      Steps steps) {
  // Backtracking is exponential at worst, so it is capped even in an exact search. A request for
  // any design only backs a suggestion in a refusal, and gets less.
  constexpr Steps kMostSteps = 20000000;
  constexpr Steps kMostStepsForAny = 500000;
  const Steps most = request_.criterion == Criterion::kAny ? kMostStepsForAny : kMostSteps;
  const Decision decision =
      request_.must_be_clear ? requirement_.fits(clear, watch_, steps) : Decision::kYes;
  if (decision != Decision::kYes || !needs_backtracking(design)) return decision;
  if (suits_in_place(request_, design, clear)) return Decision::kYes;
  watch_.step(Steps{request_.space.size()} + pairs_among(request_.factors()));
  return Backtracker(request_, design, clear, watch_).run(std::min(steps, most));
}

Vertices Placer::assign(const BlockedFraction& design, const Graph& clear) {
  if (!needs_backtracking(design)) return requirement_.assign(clear, watch_);
  Backtracker backtracker(request_, design, clear, watch_);
  const auto guide = [&, constant = constant_columns(design)](const Pins& pins) {
    return !in_strata_ || in_strata_->allows(clear, constant, pins, watch_);
  };
  if (!suits_in_place(request_, design, clear)) backtracker.run(kNoStepLimit, guide);
  return backtracker.places();
}

}  // namespace fracdesign
