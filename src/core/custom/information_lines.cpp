// The prices of all settings of one factor in one run.
//
// The run's row changes by d, which is linear in the changes of the factor's shapes. So d'Vy and
// d'Vd are small forms in those changes, and once they are known a setting costs a few products.
#include "core/custom/information.h"

namespace fracdesign::custom {
namespace {

using efficient::Lanes;
using efficient::load;

// Shape by shape: its coefficient in d'Vy, then those of its products with the shapes up to itself
// in d'Vd.
void write_forms(const Entry& entry, const Real* cofactors, const Matrix& matrix,
                 const Real* solved, Real* out) {
  const Column* columns = entry.columns.data();
  const auto sum = [&](const Real* row, Index begin, Index end) {
    Real total = 0;
    for (Index i = begin; i < end; ++i) total += cofactors[i] * row[columns[i]];
    return total;
  };
  for (Index shape = 0, begin = 0; shape < entry.shapes; begin = entry.ends[shape++]) {
    const Index end = entry.ends[shape];
    *out++ = sum(solved, begin, end);
    for (Index other = 0, from = 0; other <= shape; from = entry.ends[other++]) {
      Real total = 0;
      for (Index i = begin; i < end; ++i) {
        total += cofactors[i] * sum(matrix[columns[i]], from, entry.ends[other]);
      }
      *out++ = other == shape ? total : 2 * total;
    }
  }
}

struct Values {
  Lanes linear{};
  Lanes square{};
};

// The forms at two neighbouring places of the menu.
inline Values evaluate(const Real* form, const Menu& menu, Index place, const Real* now,
                       Index shapes) {
  Values values;
  if (shapes == 2) {  // the usual case, written out
    const Lanes first = load(menu.shapes[0] + place) - now[0];
    const Lanes second = load(menu.shapes[1] + place) - now[1];
    values.linear = form[0] * first + form[2] * second;
    values.square = form[1] * first * first + (form[3] * first + form[4] * second) * second;
    return values;
  }
  for (Index shape = 0; shape < shapes; ++shape) {
    const Lanes change = load(menu.shapes[shape] + place) - now[shape];
    values.linear += *form++ * change;
    Lanes inner{};
    for (Index other = 0; other <= shape; ++other) {
      inner += *form++ * (load(menu.shapes[other] + place) - now[other]);
    }
    values.square += inner * change;
  }
  return values;
}

}  // namespace

const Real* Information::price_line(Run run, Factor factor, const Menu& menu) {
  const Entry& entry = problem_.model.entry(factor);
  const Index shapes = entry.shapes;
  const Index count = menu.settings.size();
  const Index length = shapes * (shapes + 3) / 2;
  if (forms_.size() < 2 * length) forms_.resize(2 * length);
  if (gains_.size() < menu.shapes.width()) gains_.resize(menu.shapes.width());
  Real* of_v = forms_.data();
  Real* of_g = of_v + length;

  const Solved solved = solve(run);
  entry.cofactors.evaluate(state_.shapes[run], amounts_.data());
  write_forms(entry, amounts_.data(), state_.v, vy_[run], of_v);
  if (traced_) write_forms(entry, amounts_.data(), state_.g, gy_[run], of_g);

  const Real slack =
      (problem_.layout.grouped() ? problem_.layout.weights()[run][run] : 1) - solved.v;
  const Real scale = traced_ ? static_cast<Real>(parameters_) / state_.trace : 0;
  const Real* now = state_.shapes[run] + entry.first_slot;
  Real* gains = gains_.data();
  for (Index place = 0; place < count; place += 2) {
    const Values v = evaluate(of_v, menu, place, now, shapes);
    const Lanes kept = 1 + v.linear;
    const Lanes ratio = kept * kept + slack * v.square;
    Lanes gain = ratio - 1;
    if (traced_) {
      const Values g = evaluate(of_g, menu, place, now, shapes);
      gain = scale * (2 * kept * g.linear + slack * g.square - solved.g * v.square) / ratio;
    }
    gains[place] = ratio[0] > kLeastRatio ? gain[0] : kNever;
    gains[place + 1] = ratio[1] > kLeastRatio ? gain[1] : kNever;
  }
  const Index work = entry.columns.size() * (entry.columns.size() + 4) + count * length + 40;
  watch_.step(static_cast<Steps>(traced_ ? 2 * work : work));
  return gains;
}

}  // namespace fracdesign::custom
