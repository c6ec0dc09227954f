#include "core/strata/record.h"

#include <set>

#include "core/fraction/clear_effects.h"

namespace fracdesign::stratified {

Graph usable_pairs(const Request& request, const Fraction& fraction) {
  if (request.must_be_clear) return clear_effects(fraction).interactions;
  const Space& space = fraction.space;
  std::vector<bool> is_main(space.size());
  for (const Vector v : fraction.columns) is_main[v] = is_main[space.negate(v)] = true;
  Graph usable(fraction.factors());
  for (Factor b = 1; b < fraction.factors(); ++b) {
    for (Factor a = 0; a < b; ++a) {
      bool aliased = false;
      for_components(space, fraction.columns[a], fraction.columns[b],
                     [&](Vector v) { aliased = aliased || is_main[v]; });
      if (!aliased) usable.join(a, b);
    }
  }
  return usable;
}

// All but the resolution.
bool Record::meets_request(const Fraction& fraction) const {
  const Request& request = layers_.request();
  const Vectors& columns = fraction.columns;
  for (Factor b = 0; b < columns.size(); ++b) {
    if (layers_.site(columns[b]).holder != layers_.holder(b)) return false;
    for (Factor a = 0; a < b && !request.may_confound_interactions; ++a) {
      if (layers_.is_lost(columns[a], columns[b])) return false;
    }
  }
  if (request.required.edge_count() == 0) return true;
  std::set<Vector> taken;
  bool apart = usable_pairs(request, fraction).contains(request.required);
  for (const Edge& pair : request.required.edges()) {
    const Vector a = columns[pair.first];
    const Vector b = columns[pair.second];
    apart = apart && layers_.confounding(a, b) == 0;
    for_components(request.space, a, b,
                   [&](Vector v) { apart = taken.insert(request.space.point(v)).second && apart; });
  }
  return apart;
}

void Record::offer(const Vectors& columns) {
  const Space& space = layers_.space();
  const Fraction fraction{space, columns};
  if (!meets_request(fraction)) return;
  Design design{columns, word_lengths(fraction), 0, {}};
  const Graph clear = clear_effects(fraction).interactions;
  for (Factor b = 0; b < columns.size(); ++b) {
    design.ties.add_factor(layers_, columns[b]);
    for (Factor a = 0; a < b; ++a) {
      design.ties.add_pair(layers_, columns[a], columns[b]);
      design.clear += clear.joined(a, b) && !layers_.is_lost(columns[a], columns[b]) ? 1 : 0;
    }
  }
  const bool wins_tie = best_ && design.words == best_->words && design.clear == best_->clear &&
                        design.ties < best_->ties;
  if (resolution(design.words) >= layers_.request().resolution &&
      (wins_tie || design.clear >= clear_needed(design.words))) {
    best_ = std::move(design);
    has_long_words_ = false;
    for (Index j = 0; j < best_->words.size(); ++j) {
      const BigCount& count = best_->words[j];
      if (j >= short_words_.size()) {
        has_long_words_ = has_long_words_ || !count.is_zero();
      } else {
        short_words_[j] = count.fits_double() ? static_cast<Bits>(count.to_double()) : ~Bits{0};
      }
    }
    is_at_floor_ = best_->words == floor_ || resolution(best_->words) == kNoWords;
  }
  watch_.examined();
  watch_.step(static_cast<Steps>(space.size() * space.dimension()) +
              40 * pairs_among(columns.size()));
}

void Record::set_floor(const WordLengthPattern& words) {
  floor_ = words;
  is_at_floor_ = best_ && best_->words == words;
}

Count Record::clear_needed(Aberration aberration) const {
  const Criterion criterion = layers_.request().criterion;
  const Count never = pairs_among(layers_.factors()) + 1;
  if (criterion == Criterion::kAny) return never;
  if (aberration == Aberration::kLess) {
    return criterion == Criterion::kClear ? best_->clear : layers_.request().least_clear();
  }
  const bool may_win = aberration == Aberration::kSame || criterion == Criterion::kClear;
  return may_win ? best_->clear + 1 : never;
}

Count Record::clear_needed(const WordLengthPattern& words) const {
  if (!best_) return layers_.request().least_clear();
  if (words == best_->words) return clear_needed(Aberration::kSame);
  return clear_needed(words < best_->words ? Aberration::kLess : Aberration::kMore);
}

Count Record::clear_needed(const ShortWords& least) const {
  if (!best_) return layers_.request().least_clear();
  if (short_words_ < least) return clear_needed(Aberration::kMore);
  const bool may_have_less = !is_at_floor_ && (has_long_words_ || least < short_words_);
  return clear_needed(may_have_less ? Aberration::kLess : Aberration::kSame);
}

}  // namespace fracdesign::stratified
