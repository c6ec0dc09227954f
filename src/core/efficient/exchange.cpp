// Making a move, and keeping the inverse up to date.
#include "core/efficient/exchange.h"

namespace fracdesign::efficient {
namespace {

// An update that shrinks the determinant more than this would lose too many digits.
constexpr Ratio kLeastRatio = 1e-2;

}  // namespace

Exchange::Exchange(const Model& model, const Matrix& earlier, Watch& watch)
    : model_(&model),
      earlier_(&earlier),
      watch_(&watch),
      group_of_(group_of_runs(model.budget().groups)),
      weights_(group_weights(model, model.budget().groups)),
      inverse_(model.columns(), model.columns()),
      centres_(weights_.size(), model.columns()),
      solved_centres_(centres_),
      centres_on_demand_(weights_.size() > model.columns()),
      centre_versions_(weights_.size()),
      change_{Columns(model.most_ones()), Columns(model.most_ones())},
      other_change_(change_),
      solved_(model),
      other_solved_(model),
      solved_change_(inverse_.width()),
      factors_(2, model.columns()) {}

bool Exchange::restart(const Settings& settings, Real ridge) {
  settings_ = settings;
  ridge_ = ridge;
  return refresh();
}

bool Exchange::refresh() {
  inverse_ = *earlier_;
  add_information(*model_, settings_, 0, model_->budget().groups, inverse_, centres_, *watch_);
  for (Column column = 1; column < model_->columns(); ++column) inverse_[column][column] += ridge_;
  determinant_ = {};
  if (!invert(*model_, inverse_, determinant_, *watch_)) return false;
  ++version_;
  for (Index group = 0; group < weights_.size() && !centres_on_demand_; ++group)
    solved_centre(group);
  // Recomputing costs up to about one update for each column and run, so the interval grows with
  // both.
  constexpr Index kLeastUpdates = 100;
  updates_left_ = kLeastUpdates + 4 * model_->columns() + settings_.runs();
  return true;
}

bool Exchange::make(const Move& move) {
  bool updated = updates_left_ > 1;
  Move undo = move;
  if (move.kind == Move::kSwap && model_->terms_of(move.factor).size() > 1) {
    const Move first = Move::set(move.run, move.factor, settings_[move.other][move.factor]);
    const Move second = Move::set(move.other, move.factor, settings_[move.run][move.factor]);
    for (const Move& half : {first, second}) {
      updated = updated && update_one(half);
      settings_.make(half);
    }
  } else {
    updated = updated && (move.kind == Move::kSet ? update_one(move) : update_opposite(move));
    undo = settings_.make(move);
  }
  if (updated || refresh()) return true;
  settings_.make(undo);
  refresh();
  return false;
}

bool Exchange::update_one(const Move& move) {
  solve_row(move.run, solved_);
  change_level(move.run, move.factor, move.level, change_);
  return update(move, solved_.slack);
}

bool Exchange::update_opposite(const Move& move) {
  solve_row(move.run, solved_);
  solve_row(move.other, other_solved_);
  const Real slack = solved_.slack + other_solved_.slack - 2 * pair(solved_, other_solved_).slack;
  add_multiple(solved_.product.data(), -1, other_solved_.product.data(), inverse_.width());
  if (move.kind == Move::kTrade) {
    change_to(move.run, move.other, change_);
  } else {
    change_level(move.run, move.factor, settings_[move.other][move.factor], change_);
  }
  return update(move, slack);
}

// By the Woodbury identity, from `change_` and `solved_`.
bool Exchange::update(const Move& move, Real slack) {
  const Real lead = 1 + along(change_, solved_.product);
  const Real length = square(change_);
  const Ratio ratio = lead * lead + length * slack;
  if (!(ratio > kLeastRatio)) return false;

  const Index width = inverse_.width();
  const Real* solved = solved_.product.data();
  Real* moved = solved_change_.data();
  std::fill(solved_change_.begin(), solved_change_.end(), 0);
  for (Index i = 0; i < change_.terms; ++i) {
    subtract_two(moved, 1, inverse_[change_.lost[i]], -1, inverse_[change_.gained[i]], width);
  }
  shift_centre(move.run, 1);
  if (move.kind != Move::kSet) shift_centre(move.other, -1);

  factors_.clear();
  subtract_two(factors_[0], -slack / ratio, moved, -lead / ratio, solved, width);
  subtract_two(factors_[1], -lead / ratio, moved, length / ratio, solved, width);
  const Real* first = factors_[0];
  const Real* second = factors_[1];
  for (Index row = 1, rows = model_->columns(); row < rows; ++row) {
    subtract_two(inverse_[row], moved[row], first, solved[row], second, width);
  }
  const Index groups = centres_on_demand_ ? 0 : weights_.size();
  version_ += static_cast<Count>(centres_on_demand_);
  for (Index group = 0; group < groups; ++group) {
    const Real* centre = centres_[group];
    subtract_two(solved_centres_[group], dot(centre, moved, width), first,
                 dot(centre, solved, width), second, width);
  }
  determinant_.multiply(ratio);
  --updates_left_;
  watch_->step(static_cast<Steps>((width + 2 * groups + 12) * width / 2));
  return true;
}

void Exchange::shift_centre(Run run, Real sign) {
  const Index group = group_of_[run];
  const Real share = sign * weights_[group];
  Real* centre = centres_[group];
  for (Index i = 0; i < change_.terms; ++i) {
    centre[change_.gained[i]] += share;
    centre[change_.lost[i]] -= share;
  }
  centre[Model::kNone] = 0;
  add_multiple(solved_centres_[group], share, solved_change_.data(), inverse_.width());
}

}  // namespace fracdesign::efficient
