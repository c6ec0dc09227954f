// The information matrix of a run table, after blocks or whole plots, and its inverse.
#pragma once

#include "core/efficient/arithmetic.h"
#include "core/efficient/model.h"
#include "core/support/watch.h"

namespace fracdesign::efficient {

// With s the sum of a group's rows of X, the information is X'X - sum(w s s'). A block of k runs
// has w = 1 / k. A whole plot whose variance equals the runs' has w = 1 / (k + 1) (Goos 2002).
Reals group_weights(const Model& model, const GroupSizes& groups);

// Adds the information of the runs from `first` on, and sets each row of `centres` to w s.
void add_information(const Model& model, const Settings& settings, Run first,
                     const GroupSizes& groups, Matrix& information, Matrix& centres, Watch& watch);

// The information in the earlier runs. Each of their blocks has a mean of its own, as the new runs
// will.
Matrix earlier_information(const Model& model, Watch& watch);

// In place, by Gauss-Jordan elimination in O(parameters^3), and multiplies `determinant` by that of
// the matrix. False if it is singular.
bool invert(const Model& model, Matrix& information, Determinant& determinant, Watch& watch);

}  // namespace fracdesign::efficient
