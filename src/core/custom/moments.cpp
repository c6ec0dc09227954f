#include "core/custom/moments.h"

namespace fracdesign::custom {
namespace {

// This many points give a mean variance of prediction to about 0.1%.
constexpr Index kPoints = 1 << 15;
constexpr Index kMostTries = 1 << 20;
// With fewer, the allowed settings describe the region better.
constexpr Index kFewestPoints = 1 << 10;

// The multiples of the square roots of the primes, modulo 1 (Richtmyer's sequence).
class Sequence {
 public:
  explicit Sequence(Index dimensions) : places_(dimensions) {
    for (Index number = 2; strides_.size() < dimensions; ++number) {
      Index divisor = 2;
      while (number % divisor != 0) ++divisor;
      if (divisor < number) continue;
      const Real root = std::sqrt(static_cast<Real>(number));
      strides_.push_back(static_cast<Hash>((root - std::floor(root)) * 0x1p63) * 2);
    }
  }
  Real next(Index dimension) {
    places_[dimension] += strides_[dimension];
    return static_cast<Real>(static_cast<Count>(places_[dimension] >> 11U)) * 0x1p-53;
  }

 private:
  std::vector<Hash> strides_;
  std::vector<Hash> places_;
};

// Turns uniform numbers into a blend, with a weight that makes blends uniform within their bounds.
// Narrow components are drawn within their ranges, and the others share what is left as on a
// simplex. The division between the two is the one that wastes least volume.
class Blender {
 public:
  explicit Blender(const Query& query)
      : scales_(query.scales),
        order_(query.mixture.factors),
        total_(static_cast<Real>(query.mixture.total)) {
    std::stable_sort(order_.begin(), order_.end(),
                     [&](Factor a, Factor b) { return top(a) < top(b); });
    Real room = 0;
    for (const Factor factor : order_) room += top(factor);
    from_top_ = room - total_ < total_;
    if (from_top_) total_ = room - total_;
    while (narrow_ + 1 < order_.size() &&
           top(order_[narrow_]) * static_cast<Real>(order_.size() - narrow_ - 1) < total_) {
      ++narrow_;
    }
  }

  // Rewrites the components' `shares` of their ranges. The weight is 0 outside the bounds.
  Real blend(Reals& shares) {
    if (order_.empty()) return 1;
    Real left = total_;
    for (Index i = 0; i < narrow_; ++i) left -= shares[order_[i]] * top(order_[i]);
    if (left <= 0) return 0;
    Real weight = 1;
    cuts_.assign({0, 1});
    for (Index i = narrow_; i + 1 < order_.size(); ++i) {
      cuts_.push_back(shares[order_[i]]);
      weight *= left / total_;
    }
    std::sort(cuts_.begin(), cuts_.end());
    for (Index i = narrow_; i < order_.size(); ++i) {
      shares[order_[i]] = (cuts_[i - narrow_ + 1] - cuts_[i - narrow_]) * left / top(order_[i]);
      if (shares[order_[i]] > 1) return 0;
    }
    for (Index i = 0; from_top_ && i < order_.size(); ++i)
      shares[order_[i]] = 1 - shares[order_[i]];
    return weight;
  }

 private:
  Real top(Factor factor) const { return scales_[factor].top(); }

  const Scales& scales_;
  Factors order_;  // narrowest first
  Real total_;
  bool from_top_;  // amounts are counted down from the upper bounds, which are nearer
  Index narrow_ = 0;
  Reals cuts_;
};

// A point between the settings. The rule's tables are read at the nearest setting.
struct Point {
  explicit Point(FactorCount factors) : nearest(factors), coded(factors), real(factors) {}

  void place(Factor factor, const Scale& scale, Real share) {
    if (scale.categorical) {
      const auto level = static_cast<Setting>(share * static_cast<Real>(scale.count()));
      nearest[factor] = std::min(level, scale.top());
      coded[factor] = nearest[factor];
      real[factor] = scale.real[nearest[factor]];
      return;
    }
    const Reals& values = scale.coded;
    coded[factor] = values.front() + share * (values.back() - values.front());
    Index low = std::min<Index>(static_cast<Index>(share * scale.top()), scale.count() - 2);
    while (low > 0 && values[low] > coded[factor]) --low;
    while (low + 2 < scale.count() && values[low + 1] < coded[factor]) ++low;
    const Real part = (coded[factor] - values[low]) / (values[low + 1] - values[low]);
    nearest[factor] = static_cast<Setting>(low + (part > 0.5 ? 1 : 0));
    real[factor] = scale.real[low] + part * (scale.real[low + 1] - scale.real[low]);
  }

  Row nearest;
  Reals coded;
  Reals real;
};

// The means of products of two columns, as far as the tied factors make them up. Many columns have
// the same such part, which is summed once.
class TiedMeans {
 public:
  TiedMeans(const Model& model, const Factors& tied) : sums_(0, 0) {
    std::vector<std::vector<Slot>> parts;
    for (Index column = 0; column < model.parameters(); ++column) {
      std::vector<Slot> part;
      for (const Slot slot : model.column(column)) {
        const auto owns = [&](Factor factor) { return model.entry(factor).shape_in(slot) > 0; };
        if (std::any_of(tied.begin(), tied.end(), owns)) part.push_back(slot);
      }
      const auto place = std::find(parts.begin(), parts.end(), part);
      part_of_.push_back(static_cast<Index>(place - parts.begin()));
      if (place == parts.end()) parts.push_back(part);
    }
    parts_ = Products(parts);
    sums_ = Matrix(parts.size(), parts.size());
    values_.resize(sums_.width());
  }

  Index points() const { return points_; }
  void add(const Reals& shapes, Real weight, Watch& watch) {
    parts_.evaluate(shapes.data(), values_.data());
    for (Index i = 0; i < parts_.size(); ++i) {
      add_multiple(sums_[i], weight * values_[i], values_.data(), efficient::padded(i + 1));
    }
    weight_ += weight;
    ++points_;
    watch.step(static_cast<Steps>(parts_.size() * parts_.size()));
  }
  Real mean(Index a, Index b) const {
    return sums_[std::max(part_of_[a], part_of_[b])][std::min(part_of_[a], part_of_[b])] / weight_;
  }

 private:
  std::vector<Index> part_of_;
  Products parts_;
  Matrix sums_;
  Reals values_;
  Real weight_ = 0;
  Index points_ = 0;
};

TiedMeans over_volume(const Query& query, const Model& model, const Factors& tied, Watch& watch) {
  TiedMeans means(model, tied);
  Sequence sequence(tied.size());
  Blender blender(query);
  Point point(query.factors());
  Reals shares(query.factors());
  Reals shapes(model.slots());
  Reals stack;
  for (Index i = 0; i < kMostTries && means.points() < kPoints; ++i) {
    watch.step(static_cast<Steps>(query.factors()));
    for (Index own = 0; own < tied.size(); ++own) shares[tied[own]] = sequence.next(own);
    const Real weight = blender.blend(shares);
    if (weight == 0) continue;
    for (const Factor factor : tied) point.place(factor, query.scales[factor], shares[factor]);
    if (query.rule.judge(point.nearest, point.real, stack) != Truth::kTrue) continue;
    model.shapes_at(point.coded, shapes.data());
    means.add(shapes, weight, watch);
  }
  return means;
}

TiedMeans tied_means(const Query& query, const Model& model, const Factors& tied, const Rows& pool,
                     Watch& watch) {
  if (!tied.empty() && query.candidates.empty()) {
    TiedMeans means = over_volume(query, model, tied, watch);
    if (means.points() >= kFewestPoints) return means;
  }
  TiedMeans means(model, tied);
  Reals shapes(model.slots());
  for (const Row& row : pool) {
    model.shapes_of(row, shapes.data());
    means.add(shapes, 1, watch);
  }
  return means;
}

// The mean product of two shapes of a factor that nothing ties. They count from 1; 0 is a constant.
Real free_mean(const Scale& scale, Index a, Index b) {
  if (scale.categorical) return a == b ? 1 : 0;
  Real low = scale.coded.front();
  Real high = scale.coded.back();
  for (Index i = 0; i < a + b; ++i) {
    low *= scale.coded.front();
    high *= scale.coded.back();
  }
  return (high - low) / (static_cast<Real>(a + b + 1) * (scale.coded.back() - scale.coded.front()));
}

}  // namespace

Matrix region_moments(const Query& query, const Model& model, const Rows& pool, Watch& watch) {
  const Region region(query);
  const TiedMeans means = tied_means(query, model, region.tied(), pool, watch);
  const Index size = model.parameters();
  Matrix moments(size, size);
  for (Index a = 0; a < size; ++a) {
    for (Index b = 0; b < size; ++b) moments[a][b] = means.mean(a, b);
  }
  for (Factor factor = 0; factor < query.factors(); ++factor) {
    if (region.is_tied(factor)) continue;
    std::vector<Index> shape(size);
    for (Index a = 0; a < size; ++a) {
      for (const Slot slot : model.column(a)) shape[a] += model.entry(factor).shape_in(slot);
    }
    for (Index a = 0; a < size; ++a) {
      watch.step(static_cast<Steps>(size));
      for (Index b = 0; b < size; ++b) {
        if (shape[a] + shape[b] == 0) continue;
        moments[a][b] *= free_mean(query.scales[factor], shape[a], shape[b]);
      }
    }
  }
  return moments;
}

}  // namespace fracdesign::custom
