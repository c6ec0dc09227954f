// Pricing and making any change. information.h has the algebra.
#include "core/custom/information.h"

namespace fracdesign::custom {
namespace {

using efficient::subtract_two;

// What elimination leaves of a row that the others span.
constexpr Real kResidue = 1e-12;
// An update adds the factor by which it alters the determinant, up or down, to the wear. At this
// much, computing afresh costs a small part of what the updates did, and they are still exact to
// about ten digits.
constexpr Real kMostWear = 1000;

void make_room(std::vector<Reals>& vectors, Index count, Index width) {
  while (vectors.size() < count) vectors.emplace_back(width);
}

}  // namespace

// Finds A and D by elimination on the rows' differences.
void Information::factorise(const Change& change) {
  const Index size = change.size();
  make_room(differences_, size, width_);
  for (Index i = 0; i < size; ++i) {
    problem_.model.shapes_of(change.row(i), shapes_.data());
    problem_.model.expand(shapes_.data(), differences_[i].data());
    add_multiple(differences_[i].data(), -1, state_.x[change.run(i)], width_);
  }
  rank_ = 0;
  for (Index i = 0; i < size; ++i) {
    const Real* own = differences_[i].data();
    Index pivot = 0;
    if (size > 1) {
      const auto smaller = [](Real a, Real b) { return std::abs(a) < std::abs(b); };
      pivot = static_cast<Index>(std::max_element(own, own + parameters_, smaller) - own);
      if (std::abs(own[pivot]) < kResidue) continue;
    }
    if (shares_.size() == rank_) {
      shares_.emplace_back();
      directions_.resize(2 * rank_ + 2, {Reals(width_), Reals(width_), Reals(width_)});
    }
    Reals& shares = shares_[rank_];
    shares.assign(size, 0);
    shares[i] = 1;
    for (Index later = i + 1; later < size; ++later) {
      shares[later] = differences_[later][pivot] / own[pivot];
      add_multiple(differences_[later].data(), -shares[later], own, width_);
    }
    directions_[2 * rank_++ + 1].own.swap(differences_[i]);
  }
  watch_.step(static_cast<Steps>(size * (width_ * (4 + 2 * rank_) + 60)));
}

void Information::find_directions(const Change& change) {
  for (Index i = 0; i < change.size(); ++i) solve(change.run(i));
  for (Index part = 0; part < rank_; ++part) {
    Direction& y = directions_[2 * part];
    for (Reals* vector : {&y.own, &y.v, &y.g}) std::fill(vector->begin(), vector->end(), 0);
    for (Index i = 0; i < change.size(); ++i) {
      const Real share = shares_[part][i];
      if (share == 0) continue;
      add_multiple(y.own.data(), share, state_.y[change.run(i)], width_);
      add_multiple(y.v.data(), share, vy_[change.run(i)], width_);
      if (traced_) add_multiple(y.g.data(), share, gy_[change.run(i)], width_);
    }
    Direction& d = directions_[2 * part + 1];
    gather(d.own.data());
    multiply(state_.v, d.v.data());
    if (traced_) multiply(state_.g, d.g.data());
  }
}

// An entry of A'WA.
Real Information::weight_between(const Change& change, Index a, Index b) const {
  Real total = 0;
  for (Index i = 0; i < change.size(); ++i) {
    Real weighted = shares_[b][i];
    if (problem_.layout.grouped()) {
      const Real* weights = problem_.layout.weights()[change.run(i)];
      weighted = 0;
      for (Index j = 0; j < change.size(); ++j) weighted += weights[change.run(j)] * shares_[b][j];
    }
    total += shares_[a][i] * weighted;
  }
  return total;
}

// Gauss and Jordan's elimination in place, with row pivots. Returns the determinant.
Real Information::invert_kernel() {
  const Index size = 2 * rank_;
  const auto row = [&](Index i) { return kernel_.data() + i * size; };
  pivots_.resize(size);
  Real determinant = 1;
  for (Index i = 0; i < size; ++i) {
    Index best = i;
    for (Index j = i + 1; j < size; ++j) {
      if (std::abs(row(j)[i]) > std::abs(row(best)[i])) best = j;
    }
    pivots_[i] = best;
    if (best != i) std::swap_ranges(row(i), row(i + 1), row(best));
    Real* own = row(i);
    determinant *= best == i ? own[i] : -own[i];
    if (own[i] == 0) return 0;
    const Real inverse = 1 / std::exchange(own[i], 1);
    for (Index j = 0; j < size; ++j) own[j] *= inverse;
    for (Index other = 0; other < size; ++other) {
      if (other == i) continue;
      Real* target = row(other);
      const Real multiple = std::exchange(target[i], 0);
      for (Index j = 0; j < size; j += 2) {
        efficient::store(target + j,
                         efficient::load(target + j) - multiple * efficient::load(own + j));
      }
    }
  }
  for (Index i = size; i-- > 0;) {
    for (Index j = 0; j < size; ++j) std::swap(row(j)[i], row(j)[pivots_[i]]);
  }
  return determinant;
}

Gain Information::price(const Change& change) {
  factorise(change);
  if (state_.score == kNever) return kNever;
  find_directions(change);
  const Index size = 2 * rank_;
  kernel_.resize(size * size);
  losses_.resize(size * size);
  for (Index a = 0; a < size; ++a) {
    const Real* own = directions_[a].own.data();
    for (Index b = 0; b <= a; ++b) {
      Real cell = dot(own, directions_[b].v.data(), width_);
      if (a % 2 == 0 && b % 2 == 0) cell -= weight_between(change, a / 2, b / 2);
      if (a % 2 == 1 && b == a - 1) cell += 1;
      kernel_[a * size + b] = kernel_[b * size + a] = cell;
      if (!traced_) continue;
      losses_[a * size + b] = losses_[b * size + a] = dot(own, directions_[b].g.data(), width_);
    }
  }
  watch_.step(static_cast<Steps>(
      size * size *
      (size + (traced_ ? width_ : width_ / 2) + change.size() * change.size() / 4 + 20)));
  ratio_ = rank_ % 2 == 0 ? invert_kernel() : -invert_kernel();
  if (!(ratio_ > kLeastRatio) || std::isinf(ratio_)) return kNever;
  if (!traced_) return ratio_ - 1;
  trace_change_ = 0;
  for (Index i = 0; i < size * size; ++i) trace_change_ -= kernel_[i] * losses_[i];
  return -static_cast<Real>(parameters_) * trace_change_ / state_.trace;
}

// With Z = V U K^-1 and R = G U - Z U'GU / 2, V loses Z U'V, and G loses Z R' + R Z'.
void Information::update_inverse() {
  const Index size = 2 * rank_;
  make_room(steps_, size, width_);
  for (Index a = 0; a < size; ++a) {
    std::fill(steps_[a].begin(), steps_[a].end(), 0);
    for (Index b = 0; b < size; ++b) {
      add_multiple(steps_[a].data(), kernel_[a * size + b], directions_[b].v.data(), width_);
    }
  }
  for (Index a = 0; a < size; a += 2) {
    for (Index i = 0; i < parameters_; ++i) {
      subtract_two(state_.v[i], steps_[a][i], directions_[a].v.data(), steps_[a + 1][i],
                   directions_[a + 1].v.data(), width_);
    }
  }
  for (Index a = 0; a < size && traced_; ++a) {
    Real* rest = directions_[a].g.data();
    for (Index b = 0; b < size; ++b) {
      add_multiple(rest, -losses_[a * size + b] / 2, steps_[b].data(), width_);
    }
    for (Index i = 0; i < parameters_; ++i) {
      subtract_two(state_.g[i], steps_[a][i], rest, rest[i], steps_[a].data(), width_);
    }
  }
}

void Information::update_rows(const Change& change) {
  const bool grouped = problem_.layout.grouped();
  for (Index i = 0; i < change.size(); ++i) {
    const Run run = change.run(i);
    state_.table[run] = change.row(i);
    problem_.model.shapes_of(change.row(i), state_.shapes[run]);
    problem_.model.expand(state_.shapes[run], state_.x[run]);
    if (!grouped) std::copy_n(state_.x[run], width_, state_.y[run]);
  }
  for (Index part = 0; part < rank_ && grouped; ++part) {
    for (Run run = 0; run < problem_.query.runs; ++run) {
      const Real* weights = problem_.layout.weights()[run];
      Real weighted = 0;
      for (Index i = 0; i < change.size(); ++i)
        weighted += weights[change.run(i)] * shares_[part][i];
      if (weighted == 0) continue;
      add_multiple(state_.y[run], weighted, directions_[2 * part + 1].own.data(), width_);
    }
  }
}

void Information::apply(const Change& change) {
  update_rows(change);
  state_.wear += std::max(ratio_, 1 / ratio_);
  if (state_.wear > kMostWear) {
    refresh(ridge_);
    return;
  }
  update_inverse();
  ++version_;
  if (traced_) state_.trace += trace_change_;
  rescore();
  const Index rows =
      (traced_ ? 3 : 1) * parameters_ + (problem_.layout.grouped() ? problem_.query.runs : 0);
  watch_.step(static_cast<Steps>(rank_ * rows * (width_ + 4) * 2 / 3 + 150));
}

}  // namespace fracdesign::custom
