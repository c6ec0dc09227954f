#include "core/blocking/growth.h"

#include <numeric>
#include <set>

#include "core/fraction/clear_effects.h"

namespace fracdesign {
namespace {

bool is_odd(Vector v) { return count_bits(v) % 2 == 1; }

// The pattern on the `size` factors with most required interactions; any beyond have none.
Graph densest_part(const Graph& required, FactorCount size) {
  Vertices kept(required.size());
  std::iota(kept.begin(), kept.end(), 0);
  Graph part = required;
  while (kept.size() > size) {
    Vertex sparsest = 0;
    for (Vertex v = 1; v < part.size(); ++v) {
      if (part.degree(v) <= part.degree(sparsest)) sparsest = v;
    }
    kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(sparsest));
    part = required.induced(kept);
  }
  Graph padded(size);
  for (const auto& [a, b] : part.edges()) padded.join(a, b);
  return padded;
}

class Growth {
 public:
  Growth(const Request& request, const Catalogue& catalogue, Blocker& blocker, Steps steps,
         Watch& watch)
      : request_(request),
        catalogue_(catalogue),
        blocker_(blocker),
        watch_(watch),
        start_(watch.steps()),
        steps_(steps),
        allowance_(watch, steps),
        folded_(request.space.size() < catalogue.space().size()),
        target_(request.factors() + (folded_ ? 1 : 0)),
        seed_factors_(target_) {
    while (!catalogue.covers(seed_factors_)) --seed_factors_;
    const Graph required = request.must_be_clear ? request.required : Graph(request.factors());
    least_clear_ = densest_part(required, seed_factors_).edge_count();
    for (FactorCount size = seed_factors_; size <= target_; ++size) {
      patterns_.emplace_back(densest_part(required, size), request.matcher);
    }
  }

  bool run() {
    for (Rank rank = 0; rank < catalogue_.size(seed_factors_) && !done(); ++rank) {
      watch_.step(4);
      if (is_far_behind(rank)) return false;
      if (catalogue_.clear_interactions(seed_factors_, rank) < least_clear_) continue;
      watch_.step(8 * static_cast<Steps>(seed_factors_));
      Fraction fraction = catalogue_.fraction(seed_factors_, rank);
      const Vectors& columns = fraction.columns;
      if (!folded_ || std::all_of(columns.begin(), columns.end(), is_odd)) visit(fraction);
    }
    return !allowance_.spent();
  }

 private:
  bool done() const {
    return allowance_.spent() || (request_.criterion == Criterion::kAny && blocker_.best());
  }

  // Once there is a design, going on serves mainly to prove it best, which takes the whole
  // catalogue. So the search stops if, after an eighth of its steps, it runs at under half the pace
  // needed.
  bool is_far_behind(Rank rank) const {
    const Steps on_schedule =
        steps_ / static_cast<Steps>(catalogue_.size(seed_factors_)) * static_cast<Steps>(rank);
    return blocker_.best() && watch_.steps() - start_ > steps_ / 8 + 2 * on_schedule;
  }

  // The columns that keep resolution IV.
  Vectors further_columns(const Fraction& fraction) const {
    std::vector<bool> taken(fraction.space.size());
    for (const Vector v : fraction.columns) taken[v] = true;
    for_each_component(fraction, [&](Factor, Factor, Vector v) { taken[v] = true; });
    Vectors open;
    for (Vector v = 1; v < taken.size(); ++v) {
      if (!taken[v] && (!folded_ || is_odd(v))) open.push_back(v);
    }
    return open;
  }

  void visit(Fraction& fraction) {
    const FactorCount size = fraction.factors();
    watch_.step(2 * pairs_among(size) + fraction.space.size());
    const Graph clear = clear_effects(fraction).interactions;
    // If the subgraph test runs out of steps the fraction is kept, which costs only time.
    constexpr Steps kFittingSteps = 10000000;
    if (patterns_[size - seed_factors_].fits(clear, watch_, kFittingSteps) == Decision::kNo) return;
    const Vectors further = size < target_ ? further_columns(fraction) : Vectors{};
    if (size + further.size() < target_) return;
    if (size > seed_factors_ && !seen_.insert(canonical_form(fraction, watch_)).second) return;
    if (size == target_) folded_ ? offer_halves(fraction) : offer(fraction);
    for (Index i = 0; i < further.size() && !done(); ++i) {
      fraction.columns.push_back(further[i]);
      visit(fraction);
      fraction.columns.pop_back();
    }
  }

  void offer(const Fraction& fraction) {
    // An offer that runs out of steps forfeits the proof, so this is generous.
    constexpr Steps kOfferSteps = 100000000;
    if (blocker_.offer(in_standard_form(fraction), kOfferSteps)) best_three_letter_.reset();
  }

  static Count three_letter_words(const Fraction& fraction) {
    Bits columns = 0;
    for (const Vector v : fraction.columns) columns |= bit(v);
    Count count = 0;
    for_each_component(fraction,
                       [&](Factor, Factor, Vector v) { count += (columns & bit(v)) != 0 ? 1 : 0; });
    return count / 3;
  }

  bool has_too_many_words(const Fraction& half) {
    if (!blocker_.best() || request_.criterion != Criterion::kAberration) return false;
    if (!best_three_letter_) best_three_letter_ = three_letter_words(blocker_.best()->fraction);
    return three_letter_words(half) > *best_three_letter_;
  }

  // Offers the 64-run fractions that fold over to `even`. A sum of two of its columns has even
  // weight, so its last digit follows from the others and can be dropped.
  void offer_halves(const Fraction& even) {
    for (const Vector origin : even.columns) {
      if (done()) return;
      Fraction half{request_.space, {}};
      for (const Vector v : even.columns) {
        if (v != origin) half.columns.push_back((v ^ origin) % request_.space.size());
      }
      watch_.step(pairs_among(half.factors()));
      if (!has_too_many_words(half)) offer(half);
    }
  }

  const Request& request_;
  const Catalogue& catalogue_;
  Blocker& blocker_;
  Watch& watch_;
  Steps start_;
  Steps steps_;
  Allowance allowance_;
  bool folded_;
  FactorCount target_;
  FactorCount seed_factors_;  // the size that comes from the catalogue
  Count least_clear_ = 0;
  std::vector<Requirement> patterns_;  // by size, from the first
  std::set<Vectors> seen_;
  std::optional<Count> best_three_letter_;
};

}  // namespace

bool can_grow(const Request& request) {
  constexpr FactorCount kLargestCatalogued = 24;  // in the shipped catalogue of 128 runs
  const Vector runs = request.space.size();
  if (runs == 64 && request.resolution == 3) {
    return request.factors() < kLargestCatalogued || request.least_clear() > 0;
  }
  return runs == 128 && request.resolution == 4 && request.least_clear() > 0 &&
         request.factors() > kLargestCatalogued;
}

bool offer_grown(const Request& request, const Catalogue& catalogue, Blocker& blocker, Steps steps,
                 Watch& watch) {
  return Growth(request, catalogue, blocker, steps, watch).run();
}

}  // namespace fracdesign
