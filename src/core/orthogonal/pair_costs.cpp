#include "core/orthogonal/pair_costs.h"

#include <algorithm>
#include <cstdlib>

#include "core/orthogonal/strata_parts.h"

namespace fracdesign::orthogonal {
namespace {

constexpr Count kMostSum = Count{1} << 60U;  // leaves a Count room to add a few such sums
// Longer words seldom break a tie, and each length adds to the cost of a move.
constexpr WordLength kLengthsPastStrength = 6;

// The longest word length that is counted: one whose sums over all pairs of runs stay small enough
// to be weighted.
WordLength longest_counted(const Request& request) {
  const Count most = kMostSum / PairCosts::kMostPenalty / static_cast<Count>(request.runs) /
                     static_cast<Count>(request.runs) / 16;
  WordLength longest = std::min(request.factors, request.strength + kLengthsPastStrength);
  std::vector<Count> words(longest + 1);
  words[0] = 1;
  for (Factor f = 0; f < request.factors; ++f) {
    for (WordLength j = longest; j > 0; --j) {
      words[j] = std::min(most, words[j] + words[j - 1] * (request.levels[f] - 1));
    }
  }
  while (*std::max_element(words.begin(), words.end()) == most) words[longest--] = 0;
  return longest;
}

// The words in the terms that required interactions forbid. `signs` is s - 1 for a column in which
// the pair agrees, and else -1; `sums` holds their elementary symmetric sums over the factors.
Count required_faults(const Request& request, const std::vector<Count>& signs,
                      const std::vector<Count>& sums) {
  Count faults = 0;
  for (const auto& [a, b] : request.required) {
    const Count block = request.blocked() && request.are_free(a, b) ? signs.back() : 0;
    const Count singles = sums[1] - signs[a] - signs[b];
    Count rivals = 0;
    if (request.clear) {
      rivals = sums[2] - signs[a] * signs[b] - (signs[a] + signs[b]) * singles;
    } else {
      for (const auto& [c, d] : request.required) {
        if (a < c && c != b && d != a && d != b) rivals += signs[c] * signs[d];
      }
    }
    faults += signs[a] * signs[b] * (singles + block + rivals);
  }
  return faults;
}

// What nested and crossed strata add to a pair's entry. No move of a walk parts the runs of a group
// in a factor that it holds, so that needs no price.
class StrataCosts {
 public:
  explicit StrataCosts(const Request& request)
      : request_(request), fixed_(joint_projection(request.strata, fixed_strata(request.strata))) {
    for (Factor f = 0; f < request.factors; ++f)
      constant_.push_back(constant_in(request.strata, f));
  }

  void add(const std::vector<Count>& signs, Count& faults, Count& confounded) const {
    StrataSet shared = 0;
    for (Index s = 0; s < request_.strata.size(); ++s) {
      const Count sign = signs[request_.factors + s];
      if (sign > 0) shared |= only(s);
      faults += sign * varying_in(only(s), signs);
    }
    Count singles = 0;
    Count doubles = 0;
    for (Factor f = 0; f < request_.factors; ++f) {
      doubles += singles * signs[f];
      singles += signs[f];
    }
    confounded = -doubles;
    for (const auto& [set, times] : fixed_) {
      if ((set & ~shared) != 0) continue;
      confounded += times * static_cast<Count>(count_groups(request_.strata, set)) * doubles;
    }
    if (!request_.confound_2fis) faults += confounded;
  }

 private:
  // The sum over the factors and required interactions that must be balanced in a stratum.
  Count varying_in(StrataSet stratum, const std::vector<Count>& signs) const {
    Count sum = 0;
    for (Factor f = 0; f < request_.factors; ++f)
      sum += (constant_[f] & stratum) == 0 ? signs[f] : 0;
    for (const auto& [a, b] : request_.required) {
      if (((constant_[a] | constant_[b]) & stratum) == 0) sum += signs[a] * signs[b];
    }
    return sum;
  }

  const Request& request_;
  std::map<StrataSet, Count> fixed_;
  std::vector<StrataSet> constant_;  // by factor
};

}  // namespace

std::vector<PairCosts::Class> PairCosts::classes_of(const Request& request) {
  std::vector<bool> alone(request.columns());
  alone.back() = request.blocked();
  for (const auto& [a, b] : request.required) alone[a] = alone[b] = true;
  std::vector<Class> classes;
  for (Index j = 0; j < request.columns(); ++j) {
    const auto own = std::find_if(classes.begin(), classes.end(), [&](const Class& other) {
      return !alone[j] && !alone[other.columns[0]] && other.levels == request.levels[j] &&
             request.holds(j) == request.holds(other.columns[0]) &&
             holder_of(request.strata, j) == holder_of(request.strata, other.columns[0]);
    });
    if (own == classes.end()) {
      classes.push_back({request.levels[j], {j}});
    } else {
      own->columns.push_back(j);
    }
  }
  for (Index s = 0; s < request.strata.size(); ++s) {
    classes.push_back({in_stratum(request, s).blocks(), {request.factors + s}});
  }
  return classes;
}

bool PairCosts::can_hold(const Request& request) {
  constexpr Index kMostPlaces = Index{1} << 15U;  // a place plus a stride must fit an Agreement
  if (request.factors < 2) return false;
  Index size = 1;
  for (const Class& own : classes_of(request)) {
    size = std::min(size * (own.columns.size() + 1), kMostPlaces + 1);
  }
  return size <= kMostPlaces &&
         longest_counted(request) >= std::min(request.factors, request.strength + 1);
}

PairCosts::PairCosts(const Request& request)
    : classes_(classes_of(request)),
      strides_(request.columns() + request.strata.size()),
      runs_(request.runs),
      longest_(longest_counted(request)),
      width_(2 + longest_ - std::min(longest_, request.strength)) {
  for (const Class& own : classes_) {
    for (const Index j : own.columns) strides_[j] = static_cast<Agreement>(size_);
    size_ *= own.columns.size() + 1;
  }
  entries_.reserve(size_ * width_);
  std::vector<Count> signs(strides_.size());
  std::optional<StrataCosts> strata;
  if (request.has_strata()) strata.emplace(request);
  for (Index place = 0; place < size_; ++place) {
    for (const Class& own : classes_) {
      const Index agreeing = place / strides_[own.columns[0]] % (own.columns.size() + 1);
      for (Index i = 0; i < own.columns.size(); ++i) {
        signs[own.columns[i]] = i < agreeing ? Count{own.levels} - 1 : -1;
      }
    }
    add_entry(request, signs);
    if (strata) strata->add(signs, entries_[place * width_], entries_.back());
  }
}

void PairCosts::add_entry(const Request& request, const std::vector<Count>& signs) {
  std::vector<Count> sums(longest_ + 1);
  sums[0] = 1;
  for (Factor f = 0; f < request.factors; ++f) {
    for (WordLength j = std::min(longest_, f + 1); j > 0; --j) sums[j] += sums[j - 1] * signs[f];
  }
  const Count block = request.blocked() ? signs.back() : 0;
  Count singles = 0;  // over the free factors
  Count doubles = 0;  // over their pairs
  Count faults = required_faults(request, signs, sums);
  for (Factor f = 0; f < request.factors; ++f) {
    if (request.holds(f)) {
      // Positive if the runs share a plot but not the level, and else 0.
      faults += (block + 1) * (Count{request.levels[f]} - 1 - signs[f]);
    } else {
      doubles += singles * signs[f];
      singles += signs[f];
    }
  }
  faults += block * (1 + singles + (request.confound_2fis ? 0 : doubles));
  for (WordLength j = 1; j <= std::min(longest_, request.strength); ++j) faults += sums[j];
  entries_.push_back(faults);
  for (WordLength j = request.strength + 1; j <= longest_; ++j) entries_.push_back(sums[j]);
  entries_.push_back(block * doubles);
}

std::vector<Count> PairCosts::weights(Count ratio) const {
  // Each weighted length multiplies the sums by `ratio`, and more would seldom fit.
  constexpr Index kMostWeighted = 4;
  const Count* const agreeing = entry(static_cast<Agreement>(size_ - 1));
  std::vector<Count> weights(width_);
  weights[0] = weights.back() = 1;
  Count room = kMostSum / static_cast<Count>(runs_ * runs_);
  Count used = std::abs(agreeing[0]) * kMostPenalty;
  for (Index i = 1; i + 1 < width_ && i <= kMostWeighted; ++i) {
    if (i > 1) {
      if (used > room / ratio) break;
      for (Index j = 0; j < i; ++j) weights[j] *= ratio;
      used *= ratio;
    }
    weights[i] = 1;
    used += std::abs(agreeing[i]);
  }
  return weights;
}

std::vector<Count> PairCosts::weighted(const std::vector<Count>& weights) const {
  std::vector<Count> by_place(size_);
  for (Index place = 0; place < size_; ++place) {
    for (Index i = 0; i < width_; ++i) by_place[place] += weights[i] * entries_[place * width_ + i];
  }
  return by_place;
}

RunPairs::RunPairs(const PairCosts& costs, const Columns& table)
    : runs_(table[0].size()), places_(runs_ * runs_) {
  for (Index j = 0; j < table.size(); ++j) add(table[j], costs.stride(j));
}

void RunPairs::add(const Column& column, Agreement stride) {
  for (Run a = 0; a < runs_; ++a) {
    Agreement* const places = &places_[a * runs_];
    const Level own = column[a];
    for (Run b = 0; b < runs_; ++b) {
      places[b] = static_cast<Agreement>(places[b] + stride * (column[b] == own ? 1 : 0));
    }
  }
}

void RunPairs::remove(const Column& column, Agreement stride) {
  add(column, static_cast<Agreement>(-stride));
}

Merit RunPairs::merit(const PairCosts& costs) const {
  Merit merit(costs.width());
  for (Run a = 0; a < runs_; ++a) {
    for (Run b = 0; b <= a; ++b) {
      const Count* const entry = costs.entry(row(a)[b]);
      for (Index i = 0; i < merit.size(); ++i) merit[i] += entry[i] * (a == b ? 1 : 2);
    }
  }
  return merit;
}

Count RunPairs::total(const std::vector<Count>& by_place) const {
  Count sum = 0;
  for (Run a = 0; a < runs_; ++a) {
    for (Run b = 0; b < a; ++b) sum += by_place[row(a)[b]];
  }
  return sum;
}

}  // namespace fracdesign::orthogonal
