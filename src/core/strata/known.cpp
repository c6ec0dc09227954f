#include "core/strata/known.h"

#include "core/algebra/basis.h"
#include "core/blocking/stages.h"
#include "core/fraction/clear_effects.h"
#include "core/strata/mapping.h"

namespace fracdesign::stratified {
namespace {

// The first fraction that stays open gets this share of a scan's steps, and later ones ever less.
constexpr Steps kFirstShare = 4;

bool has_factor_in_no_word(const Fraction& fraction) {
  const Basis basis(fraction.space, fraction.columns);
  Bits in_words = 0;
  for (const Vector v : fraction.columns) {
    const Bits support = fraction.space.support(basis.coordinates(v).value_or(0));
    if (count_bits(support) > 1) in_words |= support;
  }
  return count_bits(in_words) < basis.rank();
}

// Offers fractions, and remembers which of them could still hide a better design.
class Scan {
 public:
  Scan(const Layers& layers, Record& record, Steps steps, Watch& watch)
      : layers_(layers), record_(record), watch_(watch), steps_(steps), allowance_(watch, steps) {}

  bool is_spent() const { return allowance_.spent(); }
  bool may_win(const WordLengthPattern& words, Count clear) const {
    return std::min(clear, record_.most_clear()) >= record_.clear_needed(words);
  }

  void offer(const Fraction& fraction, const WordLengthPattern& words, Count clear) {
    if (!may_win(words, clear)) return;
    const auto share = kFirstShare * static_cast<Steps>((open_.size() + 1) * (open_.size() + 1));
    const Steps steps = std::max(steps_ / share, steps_ / kLeastShare);
    const Mapped mapped = map_fraction(layers_, fraction.columns, {steps}, record_, watch_);
    if (mapped == Mapped::kOpen) open_.emplace_back(words, clear);
    // Strata can force a design to repeat its runs, and no list has those. But freeing factors of
    // their words leads from any such design to one of these, which has less aberration.
    if (mapped != Mapped::kUnsuited && has_factor_in_no_word(fraction)) {
      above_repeated_.emplace_back(words, clear);
    }
  }

  // Is nothing better than the record among these fractions, or those that repeat runs?
  bool is_settled() const {
    const auto is_open = [&](const Bound& own) { return may_win(own.first, own.second); };
    const auto hides_better = [&](const Bound& own) {
      return is_open(own) && !(is_by_aberration() && own.first == record_.best()->words);
    };
    return std::none_of(open_.begin(), open_.end(), is_open) &&
           std::none_of(above_repeated_.begin(), above_repeated_.end(), hides_better);
  }
  // Is every design that has more aberration than the record worse?
  bool is_by_aberration() const {
    return record_.best() && (layers_.request().criterion != Criterion::kClear ||
                              record_.best()->clear >= record_.most_clear());
  }
  bool is_past(const WordLengthPattern& words) const {
    return record_.is_unbeatable() || (is_by_aberration() && record_.best()->words < words);
  }

 private:
  using Bound = std::pair<WordLengthPattern, Count>;  // words, clear interactions
  static constexpr Steps kLeastShare = 200;

  const Layers& layers_;
  Record& record_;
  Watch& watch_;
  Steps steps_;
  Allowance allowance_;
  std::vector<Bound> open_;
  std::vector<Bound> above_repeated_;
};

}  // namespace

bool scan_catalogue(const Layers& layers, const Candidates& candidates, Record& record, Steps steps,
                    Watch& watch) {
  const Request& request = layers.request();
  const FactorCount factors = layers.factors();
  Scan scan(layers, record, steps, watch);
  if (factors <= request.space.dimension()) {
    Fraction full{request.space, request.space.units()};
    full.columns.resize(factors);
    scan.offer(full, word_lengths(full), pairs_among(factors));
    return scan.is_settled();
  }
  const Catalogue* const catalogue = candidates.catalogue;
  if (catalogue == nullptr || !catalogue->covers(factors)) return false;
  const Index size = catalogue->size(factors, request.resolution);
  if (size > 0) record.set_floor(word_lengths(catalogue->fraction(factors, 0)));
  for (Rank rank = 0; rank < size; ++rank) {
    watch.step(4);
    if (scan.is_spent()) return false;
    const Count clear = catalogue->clear_interactions(factors, rank);
    if (clear < record.clear_needed(ShortWords{})) continue;
    const Fraction fraction = catalogue->fraction(factors, rank);
    const WordLengthPattern words = word_lengths(fraction);
    watch.step(static_cast<Steps>(request.space.size() * request.space.dimension()));
    if (scan.is_past(words)) break;
    scan.offer(fraction, words, clear);
  }
  const bool lists_all_rivals =
      catalogue->resolution() <= request.resolution ||
      (scan.is_by_aberration() && resolution(record.best()->words) >= catalogue->resolution());
  return lists_all_rivals && scan.is_settled();
}

bool scan_selection(const Layers& layers, const Candidates& candidates, Record& record, Steps steps,
                    Watch& watch) {
  const Request& request = layers.request();
  if (layers.factors() <= request.space.dimension()) return false;
  const Selection selection = candidates.selection ? candidates.selection() : Selection{};
  const Catalogue* const catalogue = candidates.catalogue;
  const bool is_listed = catalogue != nullptr && catalogue->covers(layers.factors()) &&
                         catalogue->size(layers.factors()) > 0;
  if (is_listed && selection.fractions.empty()) return false;
  const std::vector<Fraction> fractions =
      good_fractions(request, selection, candidates.library, watch);
  Scan scan(layers, record, steps, watch);
  for (Index i = 0; i < fractions.size() && !scan.is_spent(); ++i) {
    const WordLengthPattern words = word_lengths(fractions[i]);
    if (i < selection.proven) record.set_floor(words);
    scan.offer(fractions[i], words, clear_effects(fractions[i]).interactions.edge_count());
    if (i + 1 == selection.proven && scan.is_by_aberration() && record.best()->words == words &&
        scan.is_settled()) {
      return true;
    }
  }
  return false;
}

}  // namespace fracdesign::stratified
