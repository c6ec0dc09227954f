// The columns of the model matrix: which of them a run has, by its settings.
#pragma once

#include "core/efficient/budget.h"

namespace fracdesign::efficient {

using Column = std::uint32_t;
using Columns = std::vector<Column>;

// Terms are coded by indicators of all levels but the first, so a run has a 1 in at most one column
// of each term. Any other coding only scales the determinant.
class Model {
 public:
  // Stands for a term in which a run has no 1. Its row and column of every matrix are zero.
  static constexpr Column kNone = 0;
  // Only split plots have it, since blocks absorb the mean.
  static constexpr Column kMean = 1;

  // A main effect or interaction, indexed by the levels of `factor`. An interaction has one Term
  // for each of its two factors.
  struct Term {
    Factor factor;
    Factor partner;
    Index start;   // in the table of columns
    Index stride;  // for each level of the partner; 0 in a main effect
  };

  explicit Model(const Budget& budget);

  const Budget& budget() const { return budget_; }
  Index columns() const { return columns_; }  // with kNone
  Index parameters() const { return columns_ - 1; }
  const std::vector<Term>& terms() const { return terms_; }
  // The main effect first.
  const std::vector<Term>& terms_of(Factor factor) const { return terms_of_[factor]; }
  // Those that may change from run to run.
  const std::vector<Factor>& run_factors() const { return run_factors_; }

  // The term's column for each level of its factor, with the partner as in `run`.
  const Column* by_level(const Term& term, const Setting* run) const {
    return &table_[term.start + term.stride * run[term.partner]];
  }
  Column column(const Term& term, const Setting* run) const {
    return by_level(term, run)[run[term.factor]];
  }
  // Writes the columns in which the run has a 1, and returns how many: at most most_ones().
  Index ones(const Setting* run, Column* out) const;
  Index most_ones() const { return terms_.size() + 1; }

 private:
  void add_main_effect(Factor factor);
  void add_interaction(Factor first, Factor second);

  const Budget& budget_;
  Index columns_;
  Columns table_;
  std::vector<Term> terms_;
  std::vector<std::vector<Term>> terms_of_;
  std::vector<Factor> run_factors_;
};

}  // namespace fracdesign::efficient
