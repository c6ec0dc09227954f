// The information of a whole table, computed afresh.
#include "core/custom/information.h"

namespace fracdesign::custom {
namespace {

using efficient::load;
using efficient::store;

// A column is spanned by those before it if they leave this share of its sum of squares.
constexpr Real kSpanned = 1e-11;

// The natural logarithm, from sums and products alone: 2 atanh((x - 1) / (x + 1)), for x near 1.
Real logarithm(Real x) {
  constexpr Real kLogOfTwo = 0.6931471805599453;
  constexpr Real kRootOfHalf = 0.7071067811865476;
  int exponent = 0;
  x = std::frexp(x, &exponent);
  if (x < kRootOfHalf) {
    x *= 2;
    --exponent;
  }
  const Real z = (x - 1) / (x + 1);
  Real sum = 0;
  for (int odd = 19; odd > 0; odd -= 2) sum = sum * (z * z) + 1.0 / odd;
  return 2 * z * sum + exponent * kLogOfTwo;
}

Information::State empty_state(const Problem& problem) {
  const RunCount runs = problem.query.runs;
  const Index size = problem.model.parameters();
  const Index traced = problem.query.criterion == Criterion::kD ? 0 : size;
  return {
      {}, {runs, problem.model.slots()}, {runs, size}, {runs, size}, {size, size}, {traced, size}};
}

}  // namespace

Information::Information(const Problem& problem, Watch& watch)
    : problem_(problem),
      watch_(watch),
      parameters_(problem.model.parameters()),
      width_(efficient::padded(parameters_)),
      state_(empty_state(problem)),
      solved_(problem.query.runs),
      vy_(problem.query.runs, parameters_),
      gy_(problem.query.runs, parameters_),
      places_(width_ + efficient::kStride),
      amounts_(width_ + efficient::kStride),
      shapes_(problem.model.slots()) {}

bool Information::set(const Rows& table) {
  const Query& query = problem_.query;
  state_.table = table;
  for (Run run = 0; run < query.runs; ++run) {
    if (run < query.first_new()) {
      problem_.model.shapes_at(query.earlier[run], state_.shapes[run]);
    } else {
      problem_.model.shapes_of(table[run], state_.shapes[run]);
    }
    problem_.model.expand(state_.shapes[run], state_.x[run]);
  }
  state_.y = state_.x;
  for (Run run = 0; run < query.runs && problem_.layout.grouped(); ++run) {
    const Real* weights = problem_.layout.weights()[run];
    std::fill_n(state_.y[run], width_, 0);
    for (Run other = 0; other < query.runs; ++other) {
      if (weights[other] != 0) add_multiple(state_.y[run], weights[other], state_.x[other], width_);
    }
    watch_.step(static_cast<Steps>(query.runs * width_ / 2));
  }
  return refresh();
}

bool Information::refresh(Real ridge) {
  ridge_ = ridge;
  traced_ = ridge == 0 && problem_.query.criterion != Criterion::kD;
  ++version_;
  state_.wear = 0;
  state_.score = kNever;
  state_.v.clear();
  Reals sizes(parameters_);
  for (Run run = 0; run < problem_.query.runs; ++run) {
    const Real* x = state_.x[run];
    for (Index i = 0; i < parameters_; ++i) {
      if (x[i] != 0) add_multiple(state_.v[i], x[i], state_.y[run], width_);
      sizes[i] += x[i] * x[i];
    }
    watch_.step(static_cast<Steps>(parameters_ * width_ / 2));
  }
  for (Index i = 0; i < parameters_; ++i) state_.v[i][i] += ridge * problem_.moments[i][i];
  if (!invert(sizes)) return false;
  if (traced_) {
    Reals half(width_);
    for (Index i = 0; i < parameters_; ++i) {
      gather(state_.v[i]);
      multiply(problem_.loss, half.data());
      gather(half.data());
      multiply(state_.v, state_.g[i]);
    }
    state_.trace = trace_with(problem_.loss);
  }
  ratio_ = 1;
  rescore();
  return state_.score != kNever;
}

// Gauss and Jordan's elimination in place. A positive definite matrix needs no choice of pivots.
bool Information::invert(const Reals& sizes) {
  Matrix& v = state_.v;
  state_.log_determinant = 0;
  for (Index i = 0; i < parameters_; ++i) {
    const Real pivot = v[i][i];
    if (!(pivot > kSpanned * sizes[i]) || std::isinf(pivot)) return false;
    state_.log_determinant += logarithm(pivot);
    v[i][i] = 1;
    for (Index j = 0; j < parameters_; ++j) v[i][j] /= pivot;
    for (Index j = 0; j < parameters_; ++j) {
      if (j != i) add_multiple(v[j], -std::exchange(v[j][i], 0), v[i], width_);
    }
    watch_.step(static_cast<Steps>(parameters_ * width_ / 2));
  }
  for (Index i = 0; i < parameters_; ++i) {
    for (Index j = 0; j < i; ++j) v[i][j] = v[j][i] = (v[i][j] + v[j][i]) / 2;
  }
  return true;
}

// After a change that multiplied the determinant by `ratio_`.
void Information::rescore() {
  if (!traced_) {
    state_.score = state_.log_determinant += logarithm(ratio_);
  } else if (state_.trace > 0) {
    state_.score = -static_cast<Real>(parameters_) * logarithm(state_.trace);
  } else {
    state_.score = kNever;
  }
}

void Information::restore(const State& state) {
  state_ = state;
  ++version_;
  watch_.step(static_cast<Steps>((problem_.query.runs + parameters_) * width_));
}

Real Information::mean_variance() const {
  Real trace = 0;
  for (Index i = 0; i < parameters_; ++i) trace += state_.v[i][i];
  return trace / static_cast<Real>(parameters_);
}

Real Information::trace_with(const Matrix& matrix) const {
  Real trace = 0;
  for (Index i = 0; i < parameters_; ++i) trace += dot(state_.v[i], matrix[i], width_);
  return trace;
}

// Lists the entries that are not zero, for multiply().
void Information::gather(const Real* vector) {
  Index count = 0;
  for (Column i = 0; i < parameters_; ++i) {
    places_[count] = i;
    amounts_[count] = vector[i];
    count += vector[i] != 0 ? 1 : 0;
  }
  gathered_ = efficient::padded(count);
  for (; count < gathered_; ++count) amounts_[count] = places_[count] = 0;
}

// The gathered vector times a matrix. Four rows at a time save most of the stores.
void Information::multiply(const Matrix& matrix, Real* out) {
  const Index width = width_;
  std::fill_n(out, width, 0);
  for (Index i = 0; i < gathered_; i += 4) {
    const Real* first = matrix[places_[i]];
    const Real* second = matrix[places_[i + 1]];
    const Real* third = matrix[places_[i + 2]];
    const Real* fourth = matrix[places_[i + 3]];
    const Real a = amounts_[i];
    const Real b = amounts_[i + 1];
    const Real c = amounts_[i + 2];
    const Real d = amounts_[i + 3];
    for (Index j = 0; j < width; j += 2) {
      store(out + j, load(out + j) + ((a * load(first + j) + b * load(second + j)) +
                                      (c * load(third + j) + d * load(fourth + j))));
    }
  }
  watch_.step(static_cast<Steps>(gathered_ * width / 3 + 2 * width));
}

const Information::Solved& Information::solve(Run run) {
  Solved& solved = solved_[run];
  if (solved.version == version_) return solved;
  gather(state_.y[run]);
  multiply(state_.v, vy_[run]);
  solved.v = dot(vy_[run], state_.y[run], width_);
  if (traced_) {
    multiply(state_.g, gy_[run]);
    solved.g = dot(gy_[run], state_.y[run], width_);
  }
  solved.version = version_;
  return solved;
}

}  // namespace fracdesign::custom
