#include "core/orthogonal/subgroups.h"

namespace fracdesign::orthogonal {

Column Subgroup::column(const Group& group, RunCount runs, Watch& watch) const {
  Column levels(runs);
  std::vector<std::pair<Element, Prime>> sorted = generators;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  for (const auto& [generator, prime] : sorted) {
    const Column digits = group.products(generator, prime);
    for (Run run = 0; run < runs; ++run)
      levels[run] = levels[run] * prime + digits[run % digits.size()];
    watch.step(static_cast<Steps>(4 * runs));
  }
  return levels;
}

StrataSubgroups::StrataSubgroups(const Request& request, const Group& group)
    : request_(request), group_(group), fixed_(fixed_strata(request.strata)) {
  const Strata& strata = request.strata;
  std::vector<StrataSet> lies_in(group.order());
  RunCount used = 1;
  for (Index s = 0; s < strata.size(); ++s) {
    Subgroup& label = labels_.emplace_back();
    for (const Prime prime : prime_factors(strata[s].count)) {
      label.extend(group, static_cast<Element>(group.unit(prime) * prime_part(used, prime)), prime);
      used *= prime;
    }
    Subgroup span;
    for (Index t = 0; t <= s; ++t) {
      if ((path_of(strata, s) & only(t)) == 0) continue;
      for (const auto& [generator, prime] : labels_[t].generators)
        span.extend(group, generator, prime);
    }
    for (const Element element : span.nonzero) lies_in[element] |= only(s);
  }
  for (Element element = 0; element < group.order(); ++element) {
    if (lies_in[element] != 0) taken_.emplace_back(element, lies_in[element]);
  }
  for (Factor f = 0; f < request.factors; ++f) constant_.push_back(constant_in(strata, f));
}

RunCount StrataSubgroups::room(Factor f) const {
  const std::optional<Index> holder = holder_of(request_.strata, f);
  return holder ? count_groups(request_.strata, path_of(request_.strata, *holder)) : group_.order();
}

void StrataSubgroups::bar(Factor f, std::vector<std::uint8_t>& barred) const {
  if (constant_[f] == 0) return;
  std::fill(barred.begin(), barred.end(), 1);
  for (const auto& [element, strata] : taken_) {
    if ((constant_[f] & ~strata) == 0) barred[element] = 0;
  }
}

void StrataSubgroups::price(Factor f, const std::vector<Subgroup>& factors, Tally& faults,
                            Tally& confounded, Watch& watch) const {
  const auto count_sums = [&](Element element, const Subgroup& other, Tally& tally) {
    for (const Element own : other.nonzero) ++tally[group_.add(element, own)];
    watch.step(static_cast<Steps>(2 * other.nonzero.size() + 1));
  };
  for (const auto& [element, strata] : taken_) {
    if ((strata & ~constant_[f]) == 0) continue;
    ++faults[element];
    for (const auto& [a, b] : request_.required) {
      if ((a != f && b != f) || (strata & ~constant_[a] & ~constant_[b]) == 0) continue;
      count_sums(element, factors[a + b - f], faults);
    }
    if ((strata & fixed_) == 0) continue;
    for (const Subgroup& other : factors) count_sums(element, other, confounded);
  }
  watch.step(static_cast<Steps>(taken_.size() * (1 + request_.required.size())));
}

Column StrataSubgroups::cells(Watch& watch) const {
  Column cells(request_.runs);
  for (Index s = 0; s < labels_.size(); ++s) {
    const Column labels = labels_[s].column(group_, request_.runs, watch);
    for (Run run = 0; run < cells.size(); ++run) {
      cells[run] = static_cast<Level>(cells[run] * request_.strata[s].count + labels[run]);
    }
  }
  return cells;
}

}  // namespace fracdesign::orthogonal
