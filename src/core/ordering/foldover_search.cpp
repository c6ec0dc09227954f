#include "core/ordering/foldover_search.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace fracdesign {

bool FoldoverSearch::run(FoldoverGoal goal, Steps steps, std::optional<Seed> seed, Cost ceiling) {
  goal_ = goal;
  threshold_ = {ceiling, static_cast<Count>(structure_.factors())};
  if (best_) tighten_threshold();
  if (goal == FoldoverGoal::kFirst) --threshold_.free_of_next;
  tie_random_ = seed ? std::optional(Random(*seed)) : std::nullopt;
  pair_up_twins();
  visited_.clear();
  finished_ = false;
  const Allowance allowance(watch_, steps);
  extend(0, Span(), 0, allowance);
  return finished_ || !allowance.spent();
}

void FoldoverSearch::guess(Dimension greedy, Random& random) {
  Span span;
  Cost cost = 0;
  for (Dimension depth = 0; depth < space_.dimension(); ++depth) {
    const Vectors& steps = structure_.steps(depth);
    Vector step = structure_.cheapest_basis()[depth];
    if (depth >= greedy) step = steps[random.below(steps.size())];
    while (!span.add(space_, step)) step = steps[random.below(steps.size())];
    watch_.step(static_cast<Steps>(depth + tally_size_));
    tally(depth, step);
    steps_[depth + 1] = step;
    cost += structure_.uses(depth) * structure_.weight(step);
  }
  const Dimension end = space_.dimension();
  if (can_be_free(end, trend_.degree) == structure_.factors() && (!best_ || cost < best_->cost)) {
    record(cost, can_be_free(end, trend_.degree + 1));
  }
}

// Twins are interchangeable factors, so one order of each class is enough. This fixes that order,
// at random if there is a seed, as pairs of neighbours.
void FoldoverSearch::pair_up_twins() {
  std::vector<Factor> order(structure_.factors());
  std::iota(order.begin(), order.end(), 0);
  if (tie_random_) tie_random_->shuffle(order.begin(), order.end());
  std::vector<std::optional<Factor>> last(order.size());
  twins_[0].clear();
  for (const Factor f : order) {
    const auto before = std::exchange(last[structure_.twins()[f]], f);
    if (before) twins_[0].emplace_back(*before, f);
  }
}

bool FoldoverSearch::changes(Vector step, Factor f) const {
  return (structure_.changed(step)[f / kBitsPerWord] & bit(f)) != 0;
}

// While all steps have treated two twins alike, a step that changes only the later one mirrors a
// step that changes only the earlier one, and can be skipped.
bool FoldoverSearch::breaks_twin_order(Dimension depth, Vector step) const {
  return std::any_of(twins_[depth].begin(), twins_[depth].end(), [&](auto pair) {
    return changes(step, pair.second) && !changes(step, pair.first);
  });
}

void FoldoverSearch::take(Dimension depth, Vector step) {
  tally(depth, step);
  twins_[depth + 1].clear();
  for (const auto& [a, b] : twins_[depth]) {
    const bool alike =
        changes(step, a) == changes(step, b) && (space_.levels() == 2 || !changes(step, a));
    if (alike) twins_[depth + 1].emplace_back(a, b);
  }
}

void FoldoverSearch::tighten_threshold() {
  const FactorCount free =
      goal_ == FoldoverGoal::kCheapest ? structure_.factors() : best_->free_of_next;
  threshold_ = {best_->cost, static_cast<Count>(free)};
}

// The factors that occur in more than `times` generators so far.
Bits* FoldoverSearch::more_than(Dimension depth, Index times) {
  return &tallies_[depth * tally_size_ + times * words_];
}

void FoldoverSearch::tally(Dimension depth, Vector step) {
  const Bits* const changed = structure_.changed(space_.subtract(step, steps_[depth]));
  for (Index times = 0; times < trend_.degree + 2; ++times) {
    for (Index w = 0; w < words_; ++w) {
      const bool counts = times == 0 || depth >= trend_.period;
      const Bits below = counts ? ~Bits{0} : more_than(depth, times - 1)[w];
      more_than(depth + 1, times)[w] = more_than(depth, times)[w] | (changed[w] & below);
    }
  }
}

FactorCount FoldoverSearch::count_more_than(Dimension depth, Index times) {
  FactorCount factors = 0;
  for (Index w = 0; w < words_; ++w) factors += count_bits(more_than(depth, times)[w]);
  return factors;
}

// How many factors can still end up free of a trend of this degree.
FactorCount FoldoverSearch::can_be_free(Dimension depth, Degree degree) {
  const Dimension left = space_.dimension() - depth;
  if (left > degree || (left > 0 && trend_.period < space_.dimension()))
    return structure_.factors();
  return count_more_than(depth, degree - left);
}

// The steps of the greedy basis also complete any other beginning as cheaply as can be.
Cost FoldoverSearch::cheapest_completion(Dimension depth, Span span) const {
  Cost cost = 0;
  for (const Vector step : structure_.cheapest_basis()) {
    if (span.add(space_, step)) cost += structure_.uses(depth++) * structure_.weight(step);
  }
  return cost;
}

// Has this state been reached before at no greater cost?
bool FoldoverSearch::is_repeat(Dimension depth, const Span& span, Cost cost) {
  constexpr Index kMemoryBytes = Index{40} << 20U;
  constexpr Index kBytesPerEntry = 80;  // an estimate, beside its key
  std::string key;
  const auto append = [&](const auto* first, Index count) {
    key.append(static_cast<const char*>(static_cast<const void*>(first)), count * sizeof *first);
  };
  append(span.rows(), space_.dimension());
  append(&steps_[depth], 1);
  append(more_than(depth, 0),
         goal_ == FoldoverGoal::kCheapest ? tally_size_ - words_ : tally_size_);
  if (visited_.size() * (key.size() + kBytesPerEntry) > kMemoryBytes) visited_.clear();
  const auto [entry, added] = visited_.try_emplace(std::move(key), cost);
  if (!added && entry->second <= cost) return true;
  entry->second = cost;
  return false;
}

// Among equally cheap steps, those that put most factors into further generators come first.
Hash FoldoverSearch::rank_of(Dimension depth) {
  if (tie_random_) return tie_random_->next();
  Hash progress = 0;
  for (Index times = 0; times < trend_.degree + 2; ++times)
    progress += count_more_than(depth, times);
  return ~progress;
}

void FoldoverSearch::list_choices(Dimension depth, const Span& span, Cost cost) {
  // A node can have a choice for every run. least_unlisted() bounds those that are cut off.
  constexpr Index kMostChoices = 4096;
  std::vector<Choice>& choices = choices_[depth];
  choices.clear();
  const Cost least_rest = cheapest_rest(depth, span);
  for (const Vector step : structure_.steps(depth)) {
    const Cost paid = cost + structure_.uses(depth) * structure_.weight(step);
    if (!threshold_.beaten_by(paid + least_rest, structure_.factors())) break;
    watch_.step(static_cast<Steps>(depth + tally_size_));
    if (breaks_twin_order(depth, step) || span.residue(space_, step) == 0) continue;
    tally(depth, step);
    const FactorCount free = can_be_free(depth + 1, trend_.degree + 1);
    if (can_be_free(depth + 1, trend_.degree) < structure_.factors() ||
        !threshold_.beaten_by(paid + least_rest, free)) {
      continue;
    }
    watch_.step(static_cast<Steps>(space_.dimension() * space_.dimension()));
    Span larger = span;
    larger.add(space_, step);
    choices.push_back(
        {paid + cheapest_completion(depth + 1, larger), rank_of(depth + 1), step, free});
    if (choices.size() == kMostChoices) {
      least_unlisted_ = std::min(least_unlisted_, paid + least_rest);
      break;
    }
  }
  std::sort(choices.begin(), choices.end(), [](const Choice& a, const Choice& b) {
    return std::tie(a.bound, a.rank, a.step) < std::tie(b.bound, b.rank, b.step);
  });
}

// A lower bound on the cost of the steps after the next, whichever that is. At best it replaces the
// costliest step of the greedy basis, among those within blocks or those between them.
Cost FoldoverSearch::cheapest_rest(Dimension depth, Span span) const {
  const bool within = depth < structure_.block_dimension();
  const Dimension last = (within ? structure_.block_dimension() : space_.dimension()) - 1;
  Cost cost = 0;
  for (const Vector step : structure_.cheapest_basis()) {
    if (!span.add(space_, step)) continue;
    if (depth != last)
      cost += structure_.uses(depth + (depth < last ? 1 : 0)) * structure_.weight(step);
    ++depth;
  }
  return cost;
}

void FoldoverSearch::record(Cost cost, FactorCount free) {
  best_ = Foldover{generators_of(space_, {steps_.begin() + 1, steps_.end()}), cost, free};
  tighten_threshold();
  finished_ = goal_ == FoldoverGoal::kFirst;
}

void FoldoverSearch::extend(Dimension depth, const Span& span, Cost cost,
                            const Allowance& allowance) {
  watch_.examined();
  if (depth > 1 && depth + 1 < space_.dimension() && is_repeat(depth, span, cost)) return;
  list_choices(depth, span, cost);
  for (const Choice& choice : choices_[depth]) {
    if (!threshold_.beaten_by(choice.bound, choice.free)) continue;
    steps_[depth + 1] = choice.step;
    if (depth + 1 == space_.dimension()) {
      record(choice.bound, choice.free);
    } else {
      take(depth, choice.step);
      Span larger = span;
      larger.add(space_, choice.step);
      extend(depth + 1, larger, cost + structure_.uses(depth) * structure_.weight(choice.step),
             allowance);
    }
    if (finished_ || allowance.spent()) return;
  }
}

}  // namespace fracdesign
