#include "core/large/construction.h"

#include <algorithm>
#include <numeric>

#include "core/algebra/basis.h"
#include "core/fraction/word_lengths.h"
#include "core/fraction/word_tables.h"

namespace fracdesign {
namespace {

// Brings a seed to the wanted number of factors, with columns from `points`.
class Trimmer {
 public:
  Trimmer(const Space& space, Vectors points, Watch& watch)
      : points_(std::move(points)), watch_(watch), tables_(space, watch) {}

  Vectors run(const Vectors& seed, FactorCount factors) {
    // An exchange takes O(runs), so in large designs this ends the loop before it converges.
    constexpr Steps kExchangeSteps = 100000000;
    tables_.assign(seed);
    while (tables_.columns().size() > factors) tables_.remove(tables_.worst_column());
    while (tables_.columns().size() < factors) tables_.add(best_column());
    const Allowance allowance(watch_, kExchangeSteps);
    for (Index idle = 0; idle < factors && !allowance.spent(); ++idle) {
      const ShortWords before = tables_.words();
      tables_.remove(tables_.columns().front());
      tables_.add(best_column());
      if (tables_.words() < before) idle = 0;
    }
    return tables_.columns();
  }

 private:
  Vector best_column() const {
    watch_.examined();
    watch_.step(static_cast<Steps>(points_.size()));
    return *std::min_element(points_.begin(), points_.end(),
                             [&](Vector a, Vector b) { return tables_.gain(a) < tables_.gain(b); });
  }

  Vectors points_;
  Watch& watch_;
  WordTables tables_;
};

class Constructor {
 public:
  Constructor(const Space& space, FactorCount factors, const Library& library, Watch& watch)
      : space_(space),
        factors_(factors),
        library_(library),
        watch_(watch),
        last_(space.unit(space.dimension() - 1)) {}

  std::vector<Fraction> run(bool with_even) {
    const bool binary = space_.levels() == 2;
    if (factors_ >= last_) {
      keep(off_hyperplane_and_best_on_it());
    } else if (binary && space_.dimension() >= 5 && add_resolution_five()) {
      if (with_even) add_even();
    } else {
      add(space_.units(), space_.points());
      add_doubled();
      if (binary || 2 * factors_ > last_) add_even();
    }
    std::stable_sort(found_.begin(), found_.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<Fraction> fractions;
    for (auto& entry : found_) fractions.push_back(std::move(entry.second));
    return fractions;
  }

 private:
  Vectors best_in_smaller_space(FactorCount factors) const {
    const Space smaller(space_.levels(), space_.dimension() - 1);
    Vectors columns = smaller.units();
    if (factors <= columns.size()) return {columns.data(), columns.data() + factors};
    const std::vector<Vectors> known = library_.best(smaller.dimension(), factors);
    if (!known.empty()) return known.front();
    return construct_fractions(smaller, factors, library_, false, watch_).at(0).columns;
  }

  // The columns outside the hyperplane of the smaller space; at two levels they have no odd word.
  Vectors off_hyperplane() const {
    Vectors columns(last_);
    std::iota(columns.begin(), columns.end(), last_);
    return columns;
  }

  // By complementary design theory (Butler 2003), the best two-level fractions with more than half
  // of all columns have this form.
  Vectors off_hyperplane_and_best_on_it() const {
    Vectors columns = off_hyperplane();
    for (const Vector v : best_in_smaller_space(factors_ - last_)) columns.push_back(v);
    return columns;
  }

  void add_even() {
    const bool dense = 2 * factors_ > last_;
    Vectors seed = dense ? off_hyperplane() : space_.units();
    for (Vector& v : seed) v |= dense ? 0 : last_;
    add(seed, off_hyperplane());
  }

  // Doubling keeps resolution IV (Chen and Cheng 2006).
  void add_doubled() {
    const FactorCount half = (factors_ + 1) / 2;
    if (half + 1 < space_.dimension() || half > (last_ - 1) / (space_.levels() - 1)) return;
    // At two levels the doubles of the 16-run design in 5 factors, which reach 5/16 of the runs,
    // are best near that size (Xu and Cheng 2008).
    const FactorCount family = FactorCount{space_.size()} / 32 * 5;
    for (const FactorCount size : {half, family}) {
      if (size != half && (space_.levels() == 3 || size < half || size > half + half / 3)) continue;
      Vectors columns;
      for (const Vector v : best_in_smaller_space(size)) {
        columns.push_back(v + (space_.levels() - 2) * last_);
        columns.push_back(v + (space_.levels() - 1) * last_);
      }
      add(columns, space_.points());
    }
  }

  // Folding a design of resolution V over gives resolution VI.
  bool add_resolution_five() {
    Vectors seed = library_.record(space_.dimension() - 1);
    seed.push_back(0);
    for (Vector& v : seed) v += last_;
    if (seed.size() < factors_) seed = library_.record(space_.dimension());
    if (seed.size() < factors_) return false;
    if (seed.size() == factors_) {
      keep(seed);
    } else {
      add(seed, space_.points());
    }
    if (factors_ <= 3 * space_.dimension()) add(space_.units(), space_.points());
    return true;
  }

  void add(const Vectors& seed, Vectors points) {
    keep(Trimmer(space_, std::move(points), watch_).run(seed, factors_));
  }

  void keep(const Vectors& columns) {
    // Exact counts take O(factors^2) for each length, so longer words are left out of the ranking.
    constexpr WordLength kCompared = 24;
    if (Basis(space_, columns).rank() < space_.dimension()) return;
    const Fraction fraction = in_standard_form({space_, columns});
    found_.emplace_back(word_lengths(space_, weight_distribution(fraction), kCompared), fraction);
  }

  const Space& space_;
  FactorCount factors_;
  const Library& library_;
  Watch& watch_;
  Vector last_;  // unit vector
  std::vector<std::pair<WordLengthPattern, Fraction>> found_;
};

}  // namespace

std::vector<Fraction> construct_fractions(const Space& space, FactorCount factors,
                                          const Library& library, bool with_even, Watch& watch) {
  return Constructor(space, factors, library, watch).run(with_even);
}

}  // namespace fracdesign
