#include "core/orthogonal/pseudofactors.h"

#include <algorithm>
#include <numeric>

#include "core/orthogonal/group.h"
#include "core/orthogonal/obstacles.h"
#include "core/orthogonal/pair_costs.h"
#include "core/orthogonal/subgroups.h"

namespace fracdesign::orthogonal {
namespace {

// The part of the runs that the columns can use; the rest is replication.
RunCount useful_runs(const Request& request) {
  RunCount useful = cell_count(request.strata);
  std::vector<bool> free = held_by(request, all_of(request.strata));
  free.flip();
  for (const LevelCount levels :
       (request.has_strata() ? request.among(free) : request.free_part()).levels) {
    useful *= std::gcd(request.runs / useful, RunCount{levels});
  }
  return useful;
}

// The longest word length that the search counts.
WordLength longest_counted(const Request& request) {
  constexpr Count kMostWords = Count{1} << 50U;  // leaves a Count room for sums over a subgroup
  // Each length adds a pass over the group to every move, so only few factors get all of them.
  constexpr FactorCount kFewFactors = 10;
  constexpr WordLength kLengthsPastStrength = 4;
  WordLength longest =
      request.factors <= kFewFactors ? kFewFactors : request.strength + kLengthsPastStrength;
  longest = std::max<WordLength>(std::min(longest, request.factors), 2);
  Tally words(longest + 1);
  words[0] = 1;
  for (Factor f = 0; f < request.factors; ++f) {
    for (WordLength j = longest; j > 0; --j) {
      words[j] = std::min(kMostWords, words[j] + words[j - 1] * (request.levels[f] - 1));
    }
  }
  while (longest > request.strength + 1 && words[longest] == kMostWords) --longest;
  return longest;
}

// What does not change in a search.
struct Setting {
  explicit Setting(const Request& asked)
      : request(asked),
        group(useful_runs(asked)),
        longest(longest_counted(asked)),
        strength(std::min(asked.strength, longest)),
        rivals(asked.columns()) {
    group.tabulate();
    if (asked.has_strata()) strata.emplace(asked, group);
    for (const Term& term : forbidden_terms(asked)) {
      for (const Index j : term) {
        Term& rest = rivals[j].emplace_back(term);
        rest.erase(std::find(rest.begin(), rest.end(), j));
      }
    }
  }

  const Request& request;
  Group group;
  WordLength longest;
  Strength strength;
  std::vector<std::vector<Term>> rivals;  // by column: the rest of each of its forbidden terms
  std::optional<StrataSubgroups> strata;
};

// A subgroup for each column, and the counts that price a move.
class Assignment {
 public:
  Assignment(const Setting& setting, Attempt& attempt)
      : setting_(&setting),
        attempt_(&attempt),
        subgroups_(setting.request.columns()),
        sums_(setting.longest, Tally(setting.group.order())),
        merit_(2 + setting.longest - setting.strength) {
    sums_[0][0] = 1;
  }

  const Merit& merit() const { return merit_; }
  bool is_complete() const {
    return std::none_of(subgroups_.begin(), subgroups_.end(),
                        [](const Subgroup& own) { return own.nonzero.empty(); });
  }

  // Gives column j the best subgroup by the first `criteria` entries of the merit, ties at random.
  // It keeps all but one generator of its present subgroup, or if `afresh` chooses each in turn.
  void move(Index j, Index criteria, bool afresh) {
    // The held factors lie in the subgroup of the whole plots. All subgroups of one order are
    // isomorphic, so nothing is lost by leaving it where it was first put.
    if (request().is_split() && j == request().factors && !subgroups_[j].nonzero.empty()) return;
    const Subgroup before = std::move(subgroups_[j]);
    subgroups_[j] = {};
    if (j < request().factors) convolve(before, -1);
    const std::vector<const Tally*> prices = prices_for(j);
    std::vector<Prime> wanted = prime_factors(request().levels[j]);
    random().shuffle(wanted.begin(), wanted.end());
    Subgroup after;
    for (const Prime prime : wanted) {
      const bool kept = !afresh && after.generators.size() + 1 < wanted.size();
      const Element generator = kept ? drawn_from(before, after, prime)
                                     : best_generator(j, after, prime, prices, criteria);
      after.extend(group(), generator, prime);
    }
    for (Index i = 0; i < prices.size(); ++i) {
      merit_[i] += total(*prices[i], after.nonzero) - total(*prices[i], before.nonzero);
    }
    if (j < request().factors) convolve(after, 1);
    subgroups_[j] = std::move(after);
    attempt_->watch.step(400);
  }

  Columns table() const {
    Columns columns;
    for (const Subgroup& subgroup : subgroups_) {
      columns.push_back(subgroup.column(group(), request().runs, attempt_->watch));
    }
    const std::optional<StrataSubgroups>& strata = setting_->strata;
    return strata ? in_standard_order(std::move(columns), strata->cells(attempt_->watch)) : columns;
  }

 private:
  const Request& request() const { return setting_->request; }
  const Group& group() const { return setting_->group; }
  Random& random() const { return attempt_->random; }

  static Count total(const Tally& tally, const Elements& elements) {
    Count sum = 0;
    for (const Element element : elements) sum += tally[element];
    return sum;
  }

  // Updates sums_ for a factor that is added (sign 1) or removed (sign -1).
  void convolve(const Subgroup& subgroup, Count sign) {
    if (subgroup.nonzero.empty()) return;
    const Element order = group().order();
    // Each element's coset, named by its first element.
    Elements coset(order, order);
    for (Element g = 0; g < order; ++g) {
      if (coset[g] < order) continue;
      coset[g] = g;
      for (const Element h : subgroup.nonzero) coset[group().add(g, h)] = g;
    }
    Tally totals(order);
    for (Index i = 1; i < sums_.size(); ++i) {
      const Index j = sign > 0 ? sums_.size() - i : i;
      const Tally& shorter = sums_[j - 1];
      std::fill(totals.begin(), totals.end(), 0);
      for (Element g = 0; g < order; ++g) totals[coset[g]] += shorter[g];
      for (Element g = 0; g < order; ++g) sums_[j][g] += sign * (totals[coset[g]] - shorter[g]);
    }
    attempt_->watch.step(static_cast<Steps>(order * (2 * sums_.size() + 3)));
  }

  // Counts each sum of one nonzero element from each of these columns.
  void count_sums(const Term& term, Index from, Element sum, Tally& tally) const {
    const Elements& elements = subgroups_[term[from]].nonzero;
    attempt_->watch.step(static_cast<Steps>(2 * elements.size() + 4));
    for (const Element element : elements) {
      if (from + 1 == term.size()) {
        ++tally[group().add(sum, element)];
      } else {
        count_sums(term, from + 1, group().add(sum, element), tally);
      }
    }
  }

  // The blocks confound the two-factor interactions at each element that they hold.
  void count_interactions() {
    for (Factor f = 0; f < request().factors; ++f) {
      for (Factor e = 0; e < f && sums_.size() < 3; ++e) count_sums({e, f}, 0, 0, confounded_);
    }
    if (sums_.size() >= 3) confounded_ = sums_[2];
  }

  // A free factor must avoid the elements of the blocks. At their sums with those of another free
  // factor, the interaction of the two is confounded.
  void count_block_aliases() {
    count_sums({request().factors}, 0, 0, faults_);
    for (Factor f = 0; f < request().factors; ++f) {
      if (!request().holds(f)) count_sums({f, request().factors}, 0, 0, confounded_);
    }
  }

  // For each entry of the merit, by element: what it adds when column j holds it.
  std::vector<const Tally*> prices_for(Index j) {
    const bool block = j == request().factors;
    faults_.assign(group().order(), 0);
    confounded_.assign(group().order(), 0);
    for (WordLength length = 1; length < (block ? 2 : setting_->strength); ++length) {
      for (Element g = 0; g < group().order(); ++g) faults_[g] += sums_[length][g];
    }
    for (const Term& rest : setting_->rivals[j]) count_sums(rest, 0, 0, faults_);
    if (block) {
      count_interactions();
    } else if (request().blocked() && !request().holds(j)) {
      count_block_aliases();
    } else if (const std::optional<StrataSubgroups>& strata = setting_->strata) {
      strata->price(j, subgroups_, faults_, confounded_, attempt_->watch);
    }
    for (Element g = 0; g < group().order() && !request().confound_2fis; ++g) {
      faults_[g] += confounded_[g];
    }
    nothing_.resize(block ? group().order() : 0);
    std::vector<const Tally*> prices{&faults_};
    for (WordLength length = setting_->strength; length < sums_.size(); ++length) {
      prices.push_back(block ? &nothing_ : &sums_[length]);
    }
    prices.push_back(&confounded_);
    return prices;
  }

  // An element of `whole` of this order that `part` lacks.
  Element drawn_from(const Subgroup& whole, const Subgroup& part, Prime prime) const {
    const Element unit = group().unit(prime);
    const RunCount end = unit * prime_part(group().order(), prime);
    for (;;) {
      const Element element = whole.nonzero[random().below(whole.nonzero.size())];
      if (element % unit == 0 && element < end &&
          std::find(part.nonzero.begin(), part.nonzero.end(), element) == part.nonzero.end()) {
        return element;
      }
    }
  }

  // By element: 1 if column j cannot add it to `part`.
  std::vector<std::uint8_t> barred_for(Index j, const Subgroup& part) const {
    std::vector<std::uint8_t> barred(group().order(), request().holds(j) ? 1 : 0);
    if (request().holds(j)) {
      for (const Element element : subgroups_.back().nonzero) barred[element] = 0;
    }
    if (const std::optional<StrataSubgroups>& strata = setting_->strata) strata->bar(j, barred);
    for (const Element element : part.nonzero) barred[element] = 1;
    return barred;
  }

  Element best_generator(Index j, const Subgroup& part, Prime prime,
                         const std::vector<const Tally*>& prices, Index criteria) const {
    const Element unit = group().unit(prime);
    const auto count = static_cast<Element>(prime_part(group().order(), prime));
    std::vector<std::uint8_t> seen = barred_for(j, part);
    Merit least(criteria, std::numeric_limits<Count>::max());
    Elements added;
    Elements ties;
    for (Element generator = unit; generator < unit * count; generator += unit) {
      if (seen[generator] != 0) continue;
      added.clear();
      part.grow(group(), generator, prime, added);
      for (const Element element : added) seen[element] = 1;
      Index i = 0;
      while (i < criteria && total(*prices[i], added) == least[i]) ++i;
      if (i < criteria && total(*prices[i], added) > least[i]) continue;
      if (i < criteria) ties.clear();
      for (; i < criteria; ++i) least[i] = total(*prices[i], added);
      ties.push_back(generator);
    }
    attempt_->watch.step(group().order() / 2 + Steps{10} * count);
    return ties[random().below(ties.size())];
  }

  const Setting* setting_;
  Attempt* attempt_;
  std::vector<Subgroup> subgroups_;
  std::vector<Tally> sums_;  // by j: the sums of j nonzero elements from different factors
  Merit merit_;
  Tally faults_;
  Tally confounded_;
  Tally nothing_;
};

// Places the columns greedily: the whole plots or the factors with least room in the strata, and
// then those with most levels. The result is incomplete if it has a fault and the allowance is
// spent.
Assignment first_assignment(const Setting& setting, Attempt& attempt) {
  std::vector<Index> order(setting.request.columns());
  std::iota(order.begin(), order.end(), 0);
  attempt.random.shuffle(order.begin(), order.end());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return setting.request.levels[a] > setting.request.levels[b];
  });
  if (setting.request.is_split()) {
    std::stable_partition(order.begin(), order.end(),
                          [&](Index j) { return j == setting.request.factors; });
  }
  if (const std::optional<StrataSubgroups>& strata = setting.strata) {
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return strata->room(a) < strata->room(b); });
  }
  Assignment assignment(setting, attempt);
  for (const Index j : order) {
    if (assignment.merit()[0] > 0 && attempt.allowance.spent()) break;
    assignment.move(j, assignment.merit().size(), true);
  }
  return assignment;
}

// Moves each column in turn until two passes gain nothing. Low aberration can be a trap while there
// are faults, so half of those moves count only the faults.
void descend(Assignment& assignment, Attempt& attempt) {
  const Index columns = attempt.request.columns();
  Index j = attempt.random.below(columns);
  for (Index idle = 0; idle < 2 * columns && !attempt.allowance.spent(); ++idle) {
    const Merit before = assignment.merit();
    if (before[0] == 0 && attempt.any) return;
    assignment.move(j++ % columns,
                    before[0] > 0 && attempt.random.below(2) == 0 ? 1 : before.size(), false);
    if (before[0] > 0 ? assignment.merit()[0] < before[0] : assignment.merit() < before) idle = 0;
  }
}

}  // namespace

bool may_be_regular(const Request& request) {
  std::vector<Prime> primes = prime_factors(useful_runs(request));
  primes.erase(std::unique(primes.begin(), primes.end()), primes.end());
  return std::all_of(primes.begin(), primes.end(), [&](Prime prime) {
    Request part = request;
    for (LevelCount& levels : part.levels)
      levels = static_cast<LevelCount>(prime_part(levels, prime));
    for (Stratum& stratum : part.strata) stratum.count = prime_part(stratum.count, prime);
    return fewest_runs(part) <= prime_part(request.runs, prime);
  });
}

Columns search_pseudofactors(Attempt& attempt) {
  // By then each column has been kicked several times in vain, and a new start is the better bet.
  constexpr Index kFailuresByColumn = 4;
  const Setting setting(attempt.request);
  const Index columns = attempt.request.columns();
  Assignment current = first_assignment(setting, attempt);
  if (!current.is_complete()) return {};
  descend(current, attempt);
  Assignment best = current;
  for (Index failures = 0; !attempt.over(best.merit()[0] == 0); ++failures) {
    const bool restart = failures > kFailuresByColumn * columns;
    Assignment trial = restart ? first_assignment(setting, attempt) : current;
    if (!trial.is_complete()) break;
    for (Index kicks = restart ? 0 : 1 + attempt.random.below(3); kicks > 0; --kicks) {
      const Index criteria = attempt.random.below(2);
      trial.move(attempt.random.below(columns), criteria, true);
    }
    descend(trial, attempt);
    attempt.watch.examined();
    if (restart || trial.merit() < current.merit()) failures = 0;
    const bool level = trial.merit()[0] > 0 && trial.merit()[0] == current.merit()[0];
    if (restart || level || !(current.merit() < trial.merit())) current = std::move(trial);
    if (current.merit() < best.merit()) best = current;
  }
  return best.merit()[0] == 0 ? best.table() : Columns();
}

}  // namespace fracdesign::orthogonal
