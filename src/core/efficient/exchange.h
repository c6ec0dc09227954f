// A run table with the inverse of its information matrix, so that moves are priced in a few
// look-ups and made in O(parameters^2).
//
// Let r be a run's row of X less its group's centre, and A the inverse. Adding d to the row adds
// d r' + r d' + (1 - w) d d' to the information. That has rank two (Fedorov 1972; Cook and
// Nachtsheim 1989), and multiplies the determinant by (1 + d'A r)^2 + d'A d (1 - w - r'A r).
#pragma once

#include "core/efficient/information.h"

namespace fracdesign::efficient {

// A r and what follows from it, for one run. All moves of that run are priced from it. Any move
// that is made changes A, so it must then be recomputed with solve_row().
struct SolvedRow {
  explicit SolvedRow(const Model& model)
      : product(padded(model.columns())), ones(model.most_ones()) {}

  Run run = 0;
  Reals product;   // A r, by column
  Real slack = 0;  // 1 - w - r'A r
  Columns ones;
  Index one_count = 0;
};

// The same for moves that involve two runs.
struct SolvedPair {
  const SolvedRow& first;
  const SolvedRow& second;
  Real slack;  // -r1'A r2, less w if the runs share a group
};

struct PricedLevel {
  Level level;
  Ratio ratio;
};

class Exchange {
 public:
  // Call restart() before anything else.
  Exchange(const Model& model, const Matrix& earlier, Watch& watch);

  // Computes the inverse for a new table. Adding a `ridge` to the diagonal makes a singular table
  // invertible, and its determinant then grows sharply with each gain in rank. False if the
  // information is singular; only restart() may follow then.
  bool restart(const Settings& settings, Real ridge = 0);

  const Model& model() const { return *model_; }
  Watch& watch() const { return *watch_; }
  const Settings& settings() const { return settings_; }
  const Determinant& determinant() const { return determinant_; }
  Index group_of(Run run) const { return group_of_[run]; }

  void solve_row(Run run, SolvedRow& solved) const;
  SolvedPair pair(const SolvedRow& first, const SolvedRow& second) const;

  // The best of the levels that the run does not have.
  PricedLevel price_levels(const SolvedRow& solved, Factor factor) const;
  Ratio price_level(const SolvedRow& solved, Factor factor, Level level) const;
  Ratio price_swap(const SolvedPair& runs, Factor factor) const;
  Ratio price_trade(const SolvedPair& runs) const;

  // False, with the table as it was, if the move would make the information singular.
  bool make(const Move& move);

 private:
  // The change d of a row: by term, the column that gains a 1 and the one that loses it.
  struct Change {
    Columns gained;
    Columns lost;
    Index terms = 0;
  };

  void change_level(Run run, Factor factor, Level level, Change& change) const;
  void change_to(Run run, Run other, Change& change) const;
  static Real along(const Change& change, const Reals& solved);
  Real between(const Change& first, const Change& second) const;
  Real square(const Change& change) const;
  Ratio price_opposite(const SolvedPair& runs, const Change& change) const;

  const Real* solved_centre(Index group) const;
  bool refresh();
  bool update_one(const Move& move);
  bool update_opposite(const Move& move);
  bool update(const Move& move, Real slack);
  void shift_centre(Run run, Real sign);

  const Model* model_;
  const Matrix* earlier_;
  Watch* watch_;
  std::vector<Index> group_of_;
  Reals weights_;  // by group
  Settings settings_;
  Real ridge_ = 0;
  Matrix inverse_;
  Matrix centres_;  // by group
  // A times each centre. Every move changes all of them, so where groups are many, each is worked
  // out afresh when it is needed.
  mutable Matrix solved_centres_;
  bool centres_on_demand_;
  Count version_ = 0;                           // of the inverse
  mutable std::vector<Count> centre_versions_;  // by group
  Determinant determinant_;
  Index updates_left_ = 0;  // until the inverse is recomputed, to clear rounding errors

  // Working space.
  mutable Change change_;
  mutable Change other_change_;
  SolvedRow solved_;
  SolvedRow other_solved_;
  Reals solved_change_;  // A d
  Matrix factors_;       // of the update
};

}  // namespace fracdesign::efficient
