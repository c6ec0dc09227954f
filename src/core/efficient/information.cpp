#include "core/efficient/information.h"

namespace fracdesign::efficient {
namespace {

// The entries are counts of runs, less fractions of counts. So a pivot this small is taken for a
// zero with rounding error.
constexpr Real kLeastPivot = 1e-7;

void sweep_out_mean(const Model& model, Matrix& information) {
  const Reals mean(information[Model::kMean], information[Model::kMean] + information.width());
  for (Column row = 1; row < model.columns(); ++row) {
    add_multiple(information[row], -mean[row] / mean[Model::kMean], mean.data(), mean.size());
  }
}

}  // namespace

Reals group_weights(const Model& model, const GroupSizes& groups) {
  Reals weights;
  for (const RunCount size : groups) {
    weights.push_back(1 / static_cast<Real>(model.budget().split_plot() ? size + 1 : size));
  }
  return weights;
}

void add_information(const Model& model, const Settings& settings, Run first,
                     const GroupSizes& groups, Matrix& information, Matrix& centres, Watch& watch) {
  const Reals weights = group_weights(model, groups);
  const Index width = information.width();
  Columns ones(model.most_ones());
  Reals sums(width);
  centres.clear();
  Run run = first;
  for (Index group = 0; group < groups.size(); ++group) {
    std::fill(sums.begin(), sums.end(), 0);
    for (RunCount left = groups[group]; left > 0; --left) {
      const Index count = model.ones(settings[run++], ones.data());
      for (Index i = 0; i < count; ++i) {
        ++sums[ones[i]];
        for (Index j = 0; j < count; ++j) ++information[ones[i]][ones[j]];
      }
      watch.step(static_cast<Steps>(count * count + ones.size()));
    }
    add_multiple(centres[group], weights[group], sums.data(), width);
    for (Column row = 1; row < model.columns(); ++row) {
      if (sums[row] != 0) add_multiple(information[row], -sums[row], centres[group], width);
    }
    watch.step(static_cast<Steps>(width * width / kStride));
  }
}

Matrix earlier_information(const Model& model, Watch& watch) {
  const Budget& budget = model.budget();
  Matrix information(model.columns(), model.columns());
  Run first = 0;
  for (const GroupSizes& groups : budget.earlier_blocks) {
    Matrix centres(groups.size(), model.columns());
    add_information(model, budget.earlier, first, groups, information, centres, watch);
    if (budget.split_plot()) sweep_out_mean(model, information);
    first += static_cast<Run>(runs_in(groups));
  }
  return information;
}

bool invert(const Model& model, Matrix& information, Determinant& determinant, Watch& watch) {
  const Index width = information.width();
  for (Column column = 1; column < model.columns(); ++column) {
    Real* lead = information[column];
    const Real pivot = lead[column];
    if (!(pivot > kLeastPivot)) return false;
    determinant.multiply(pivot);
    lead[column] = 1;
    const Real scale = 1 / pivot;
    for (Index i = 0; i < width; ++i) lead[i] *= scale;
    for (Column row = 1; row < model.columns(); ++row) {
      if (row == column) continue;
      const Real multiple = information[row][column];
      information[row][column] = 0;
      add_multiple(information[row], -multiple, lead, width);
    }
    watch.step(static_cast<Steps>(width * width / 3));
  }
  return true;
}

}  // namespace fracdesign::efficient
