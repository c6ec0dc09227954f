// A table with the inverse V of its information X'WX, and what a change to it would gain.
//
// Let Y = WX. A change adds A D to X, where D has as few rows as the change's rank. With U = [Y'A,
// D'], the information gains U C U', where the inverse of C is [-A'WA, I; I, 0]. By Woodbury's
// identity, with K the sum of that inverse and U'VU, the determinant is multiplied by |det K| and V
// loses V U K^-1 U'V. So the trace of V B loses that of K^-1 U'GU, where G = V B V is kept beside
// V. A change to one run has rank 1, as has a swap of two runs.
#pragma once

#include "core/custom/problem.h"

namespace fracdesign::custom {

// The logarithm of the determinant, or that of the trace times minus the parameters. Either way, 1%
// of efficiency is a hundredth of the parameters.
using Score = Real;
using Gain = Real;  // the rise in the score, to first order

// The score of a singular table, and the gain of a change that leads to one.
constexpr Real kNever = -1e300;
// Smaller gains may be rounding errors.
constexpr Gain kLeastGain = 1e-7;

// New settings for some runs. It keeps its memory from one use to the next.
class Change {
 public:
  Index size() const { return runs_.size(); }
  Run run(Index i) const { return runs_[i]; }
  const Row& row(Index i) const { return rows_[i]; }
  void clear() { runs_.clear(); }
  // The reference lasts until the next call.
  Row& add(Run run, const Row& row) {
    runs_.push_back(run);
    if (rows_.size() < size()) rows_.emplace_back();
    return rows_[size() - 1] = row;
  }

 private:
  Runs runs_;
  Rows rows_;
};

class Information {
 public:
  // All that a change alters, so that a copy can undo it.
  struct State {
    Rows table;
    Matrix shapes;
    Matrix x;
    Matrix y;
    Matrix v;
    Matrix g;
    Score log_determinant = 0;
    Real trace = 0;
    Score score = kNever;
    Real wear = 0;  // grows with the rounding errors since V was computed afresh
  };

  Information(const Problem& problem, Watch& watch);

  // Both are false if the table is singular. A `ridge` adds that share of an average run to each
  // parameter's information and scores by D, so that a singular table can be improved.
  bool set(const Rows& table);
  bool refresh(Real ridge = 0);

  const State& state() const { return state_; }
  void restore(const State& state);
  const Rows& table() const { return state_.table; }
  Score score() const { return state_.score; }
  // The mean of V's diagonal.
  Real mean_variance() const;
  // The trace of V times `matrix`.
  Real trace_with(const Matrix& matrix) const;

  // The gain of each of the menu's settings, for one factor in one run.
  const Real* price_line(Run run, Factor factor, const Menu& menu);
  Gain price(const Change& change);
  // Makes the change that was priced last, whose gain was not kNever.
  void apply(const Change& change);

 private:
  // A change that leaves less of the determinant may have left nothing but rounding errors.
  static constexpr Real kLeastRatio = 1e-4;

  // A column of U, and its products with V and G.
  struct Direction {
    Reals own;
    Reals v;
    Reals g;
  };
  // One run's y'Vy and y'Gy, and the version of the state that they and its Vy and Gy belong to.
  struct Solved {
    Count version = -1;
    Real v = 0;
    Real g = 0;
  };

  void gather(const Real* vector);
  void multiply(const Matrix& matrix, Real* out);
  const Solved& solve(Run run);
  bool invert(const Reals& sizes);
  void rescore();

  void factorise(const Change& change);
  void find_directions(const Change& change);
  Real weight_between(const Change& change, Index a, Index b) const;
  Real invert_kernel();
  void update_inverse();
  void update_rows(const Change& change);

  const Problem& problem_;
  Watch& watch_;
  Index parameters_;
  Index width_;
  State state_;
  Real ridge_ = 0;
  bool traced_ = false;  // G is kept

  Count version_ = 0;
  std::vector<Solved> solved_;
  Matrix vy_;
  Matrix gy_;

  // The change that was priced last.
  Index rank_ = 0;
  std::vector<Reals> differences_;
  std::vector<Reals> shares_;          // the columns of A, at the changed runs
  std::vector<Direction> directions_;  // Y'a and d in turn
  Reals kernel_;                       // K, then its inverse
  Reals losses_;                       // U'GU
  Real ratio_ = 1;
  Real trace_change_ = 0;

  // Room to work in.
  std::vector<Column> places_;
  Reals amounts_;
  Index gathered_ = 0;
  std::vector<Index> pivots_;
  std::vector<Reals> steps_;
  Reals shapes_;
  Reals forms_;
  Reals gains_;
};

}  // namespace fracdesign::custom
