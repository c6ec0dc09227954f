// By what ratio a move would change the determinant.
#include "core/efficient/exchange.h"

namespace fracdesign::efficient {
namespace {

using Row4 = Real[4];

// By Laplace's expansion along the first two rows.
Real determinant_of(const Row4& a, const Row4& b, const Row4& c, const Row4& d) {
  const auto top = [&](Index i, Index j) { return a[i] * b[j] - a[j] * b[i]; };
  const auto low = [&](Index i, Index j) { return c[i] * d[j] - c[j] * d[i]; };
  return top(0, 1) * low(2, 3) - top(0, 2) * low(1, 3) + top(0, 3) * low(1, 2) +
         top(1, 2) * low(0, 3) - top(1, 3) * low(0, 2) + top(2, 3) * low(0, 1);
}

Ratio rank_two_ratio(Real along, Real square, Real slack) {
  return (1 + along) * (1 + along) + square * slack;
}

}  // namespace

const Real* Exchange::solved_centre(Index group) const {
  Real* solved = solved_centres_[group];
  if (centre_versions_[group] == version_) return solved;
  const Index width = inverse_.width();
  for (Column row = 0; row < model_->columns(); ++row) {
    solved[row] = dot(inverse_[row], centres_[group], width);
  }
  centre_versions_[group] = version_;
  watch_->step(static_cast<Steps>(width * width / kStride));
  return solved;
}

void Exchange::solve_row(Run run, SolvedRow& solved) const {
  const Index group = group_of_[run];
  const Index width = inverse_.width();
  const Index count = model_->ones(settings_[run], solved.ones.data());
  const Column* ones = solved.ones.data();
  const Real* inverse = inverse_[0];
  const Real* centre = solved_centre(group);
  Real* product = solved.product.data();
  for (Index i = 0; i < width; i += kStride) {
    Lanes low = -load(centre + i);
    Lanes high = -load(centre + i + 2);
    for (Index one = 0; one < count; ++one) {
      const Real* row = inverse + ones[one] * width + i;
      low += load(row);
      high += load(row + 2);
    }
    store(product + i, low);
    store(product + i + 2, high);
  }
  Real leverage = -dot(product, centres_[group], width);
  for (Index one = 0; one < count; ++one) leverage += product[ones[one]];
  solved.run = run;
  solved.one_count = count;
  solved.slack = 1 - weights_[group] - leverage;
  watch_->step(static_cast<Steps>((count + 4) * width / kStride + 2 * solved.ones.size()));
}

SolvedPair Exchange::pair(const SolvedRow& first, const SolvedRow& second) const {
  const Index group = group_of_[second.run];
  Real slack = dot(first.product.data(), centres_[group], inverse_.width());
  for (Index one = 0; one < second.one_count; ++one) slack -= first.product[second.ones[one]];
  if (group == group_of_[first.run]) slack -= weights_[group];
  return {first, second, slack};
}

PricedLevel Exchange::price_levels(const SolvedRow& solved, Factor factor) const {
  const LevelCount levels = model_->budget().levels[factor];
  const Setting* run = settings_[solved.run];
  const std::vector<Model::Term>& terms = model_->terms_of(factor);
  PricedLevel best{run[factor], 0};
  const auto scan = [&](auto price) {
    for (Level i = 0; i + 1 < levels; ++i) {
      const Level level = i + static_cast<Level>(i >= run[factor]);
      const Ratio ratio = price(level);
      best.level = ratio > best.ratio ? level : best.level;
      best.ratio = std::max(ratio, best.ratio);
    }
  };
  if (terms.size() > 1) {
    scan([&](Level level) { return price_level(solved, factor, level); });
    return best;
  }
  // Most factors are in no interaction, and most of a search's time is spent here.
  const Column* columns = model_->by_level(terms[0], run);
  const Column lost = columns[run[factor]];
  const Real* row = inverse_[lost];
  scan([&](Level level) {
    const Column gained = columns[level];
    return rank_two_ratio(solved.product[gained] - solved.product[lost],
                          inverse_[gained][gained] - 2 * row[gained] + row[lost], solved.slack);
  });
  watch_->step(4 * Steps{levels});
  return best;
}

Ratio Exchange::price_level(const SolvedRow& solved, Factor factor, Level level) const {
  change_level(solved.run, factor, level, change_);
  return rank_two_ratio(along(change_, solved.product), square(change_), solved.slack);
}

// In an interaction the two rows change differently, and the update has rank four.
Ratio Exchange::price_swap(const SolvedPair& runs, Factor factor) const {
  const SolvedRow& a = runs.first;
  const SolvedRow& b = runs.second;
  change_level(a.run, factor, settings_[b.run][factor], change_);
  if (change_.terms == 1) return price_opposite(runs, change_);
  change_level(b.run, factor, settings_[a.run][factor], other_change_);
  const Real aa = 1 + along(change_, a.product);
  const Real ab = along(change_, b.product);
  const Real ba = along(other_change_, a.product);
  const Real bb = 1 + along(other_change_, b.product);
  const Real cross = between(change_, other_change_);
  return determinant_of({aa, ab, square(change_), cross}, {ba, bb, cross, square(other_change_)},
                        {-a.slack, -runs.slack, aa, ba}, {-runs.slack, -b.slack, ab, bb});
}

Ratio Exchange::price_trade(const SolvedPair& runs) const {
  change_to(runs.first.run, runs.second.run, change_);
  return price_opposite(runs, change_);
}

// One row gains what the other loses, so the update still has rank two.
Ratio Exchange::price_opposite(const SolvedPair& runs, const Change& change) const {
  return rank_two_ratio(along(change, runs.first.product) - along(change, runs.second.product),
                        square(change), runs.first.slack + runs.second.slack - 2 * runs.slack);
}

void Exchange::change_level(Run run, Factor factor, Level level, Change& change) const {
  const Setting* settings = settings_[run];
  Index count = 0;
  for (const Model::Term& term : model_->terms_of(factor)) {
    const Column* columns = model_->by_level(term, settings);
    change.gained[count] = columns[level];
    change.lost[count++] = columns[settings[factor]];
  }
  change.terms = count;
}

void Exchange::change_to(Run run, Run other, Change& change) const {
  Index count = 0;
  for (const Model::Term& term : model_->terms()) {
    change.gained[count] = model_->column(term, settings_[other]);
    change.lost[count] = model_->column(term, settings_[run]);
    count += static_cast<Index>(change.gained[count] != change.lost[count]);
  }
  change.terms = count;
}

Real Exchange::along(const Change& change, const Reals& solved) {
  Real sum = 0;
  for (Index i = 0; i < change.terms; ++i) sum += solved[change.gained[i]] - solved[change.lost[i]];
  return sum;
}

Real Exchange::between(const Change& first, const Change& second) const {
  Real sum = 0;
  for (Index i = 0; i < first.terms; ++i) {
    const Real* up = inverse_[first.gained[i]];
    const Real* down = inverse_[first.lost[i]];
    for (Index j = 0; j < second.terms; ++j) {
      const Column gained = second.gained[j];
      const Column lost = second.lost[j];
      sum += (up[gained] - up[lost]) - (down[gained] - down[lost]);
    }
  }
  watch_->step(static_cast<Steps>(2 * first.terms * second.terms + 20));
  return sum;
}

Real Exchange::square(const Change& change) const {
  Real diagonal = 0;
  Real beside = 0;
  for (Index i = 0; i < change.terms; ++i) {
    const Real* up = inverse_[change.gained[i]];
    const Real* down = inverse_[change.lost[i]];
    diagonal += up[change.gained[i]] - 2 * up[change.lost[i]] + down[change.lost[i]];
    for (Index j = 0; j < i; ++j) {
      const Column gained = change.gained[j];
      const Column lost = change.lost[j];
      beside += (up[gained] - up[lost]) - (down[gained] - down[lost]);
    }
  }
  watch_->step(static_cast<Steps>(change.terms * (change.terms + 4) + 6));
  return diagonal + 2 * beside;
}

}  // namespace fracdesign::efficient
