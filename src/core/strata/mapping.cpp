#include "core/strata/mapping.h"

#include "core/algebra/span.h"
#include "core/fraction/clear_effects.h"
#include "core/strata/seating.h"
#include "core/support/random.h"

namespace fracdesign::stratified {
namespace {

// A bad early choice can hold backtracking up for long, so it starts again in another order: first
// after this many steps, then after twice as many each time.
constexpr Steps kFirstRoundSteps = 400000;
// One seating may take this share of a round's steps.
constexpr Steps kSeatingShare = 4;

// Chooses the image of one more independent column at a time, which settles all columns in the
// span so far. An image decides the column's holder, so holders are filled from the top; the
// factors are seated last.
class Mapper {
 public:
  Mapper(const Layers& layers, const Fraction& fraction, const Mapping& mapping, Record& record,
         Watch& watch)
      : layers_(layers),
        space_(layers.space()),
        request_(layers.request()),
        columns_(fraction.columns),
        mapping_(mapping),
        record_(record),
        watch_(watch),
        words_(word_lengths(fraction)),
        clear_(clear_effects(fraction).interactions),
        usable_(request_.must_be_clear ? clear_ : usable_pairs(request_, fraction)) {
    watch.step(static_cast<Steps>(space_.size() * space_.dimension()) +
               20 * pairs_among(columns_.size()));
  }

  Mapped run() {
    if (!is_suited()) return Mapped::kUnsuited;
    const Allowance allowance(watch_, mapping_.steps);
    for (round_steps_ = kFirstRoundSteps; !allowance.spent(); round_steps_ *= 2) {
      round_steps_ = std::min(round_steps_, mapping_.steps);
      round_.emplace(watch_, round_steps_);
      complete_ = true;
      note_record();
      State state = start();
      extend(state);
      if (!is_promising(start().score) || (complete_ && !round_->spent())) return Mapped::kDone;
    }
    return Mapped::kOpen;
  }

 private:
  // A column's image is `image` plus that of `rest`, which is zero once the column is settled.
  struct Column {
    Vector rest;
    Vector image;
    Bits holders;  // that it may still have
  };
  struct Score {
    std::array<FactorCount, kMostStrata + 1> left;  // by holder
    Count clear;                                    // at most
    Ties ties;
  };
  struct State {
    std::vector<Column> columns;
    Score score;
    Span images;
    Bits used;  // coordinates
  };

  bool is_suited() const {
    if (resolution(words_) < request_.resolution) return false;
    if (mapping_.in_place && !usable_.contains(request_.required)) return false;
    if (mapping_.in_place && !has_own_components()) return false;
    if (mapping_.in_place || request_.required.edge_count() == 0) return true;
    const Seating seating =
        seat_factors(layers_, columns_, usable_, false, mapping_.steps / kSeatingShare, watch_);
    return seating.columns || !seating.complete;
  }

  bool has_own_components() const {
    Vectors components;
    for (const auto& [a, b] : request_.required.edges()) {
      for_components(space_, columns_[a], columns_[b],
                     [&](Vector v) { components.push_back(space_.point(v)); });
    }
    std::sort(components.begin(), components.end());
    return std::adjacent_find(components.begin(), components.end()) == components.end();
  }

  State start() const {
    State state{{}, {{}, clear_.edge_count(), {}}, {}, 0};
    std::vector<FactorCount> least_degree(layers_.runs() + 1, columns_.size());
    for (Factor f = 0; f < columns_.size(); ++f) {
      const Holder holder = layers_.holder(f);
      ++state.score.left[holder];
      least_degree[holder] = std::min(least_degree[holder], request_.required.degree(f));
    }
    for (Index c = 0; c < columns_.size(); ++c) {
      Bits holders = 0;
      for (Holder holder = 0; holder <= layers_.runs(); ++holder) {
        const bool suits = mapping_.in_place ? holder == layers_.holder(c)
                                             : usable_.degree(c) >= least_degree[holder];
        if (suits) holders |= bit(holder);
      }
      state.columns.push_back({columns_[c], 0, holders});
    }
    return state;
  }

  void note_record() { needed_ = record_.clear_needed(words_); }

  bool is_promising(const Score& score) const {
    const Count clear = std::min(score.clear, record_.most_clear());
    if (clear >= needed_) return true;
    return mapping_.breaks_ties && clear + 1 == needed_ && score.ties < record_.best()->ties;
  }

  bool add_pair(Index a, Vector first, Index b, Vector second, Score& score) const {
    if (mapping_.breaks_ties) score.ties.add_pair(layers_, first, second);
    const StratumSet confounding = layers_.confounding(first, second);
    if (confounding == 0) return true;
    if (mapping_.in_place && request_.required.joined(a, b)) return false;
    if ((confounding & layers_.fixed()) == 0) return true;
    score.clear -= clear_.joined(a, b) ? 1 : 0;
    return request_.may_confound_interactions;
  }

  // What one step of elimination does, whatever the image of the pivot column.
  struct Pivot {
    Index column;
    std::vector<Level> times;    // by column, how often its rest holds the pivot's
    std::vector<Index> settled;  // the columns that were settled before, then those that are now
    Index settled_before;
  };

  Pivot pivot_on(const State& state, Index column) const {
    const Vector rest = state.columns[column].rest;
    const Dimension position = lowest_bit(space_.support(rest));
    Pivot pivot{column, {}, {}, 0};
    for (Index c = 0; c < columns_.size(); ++c) {
      if (state.columns[c].rest == 0) pivot.settled.push_back(c);
    }
    pivot.settled_before = pivot.settled.size();
    for (Index c = 0; c < columns_.size(); ++c) {
      const Vector own = state.columns[c].rest;
      // Each nonzero digit is its own inverse.
      const Level times =
          space_.digit(own, position) * space_.digit(rest, position) % space_.levels();
      pivot.times.push_back(times);
      if (own != 0 && own == space_.scale(times, rest)) pivot.settled.push_back(c);
    }
    return pivot;
  }

  // The score once the pivot's rest has this image; nothing if that leads nowhere.
  std::optional<Score> score_with(const State& state, const Pivot& pivot, Vector image) const {
    const auto image_of = [&](Index c) {
      return space_.add(state.columns[c].image, space_.scale(pivot.times[c], image));
    };
    Score score = state.score;
    for (Index i = pivot.settled_before; i < pivot.settled.size(); ++i) {
      watch_.step(4);
      const Index c = pivot.settled[i];
      const Holder holder = layers_.site(image_of(c)).holder;
      if ((state.columns[c].holders & bit(holder)) == 0 || score.left[holder]-- == 0) return {};
      score.ties.add_factor(layers_, image_of(c));
    }
    const bool pairs_matter = layers_.fixed() != 0 || mapping_.in_place || mapping_.breaks_ties;
    for (Index i = pivot.settled_before; pairs_matter && i < pivot.settled.size(); ++i) {
      watch_.step(static_cast<Steps>(3 * i));
      const Index c = pivot.settled[i];
      const Vector own = image_of(c);
      for (Index j = 0; j < i; ++j) {
        if (!add_pair(c, own, pivot.settled[j], image_of(pivot.settled[j]), score)) return {};
      }
      if (!is_promising(score)) return {};
    }
    return score;
  }

  void try_images(const State& state, const Pivot& pivot, Holder holder) {
    const Vectors& openings = layers_.openings(holder, state.used, watch_);
    if (openings.empty()) return;
    const Column& column = state.columns[pivot.column];
    const Index shift = random_.below(openings.size());
    for (Index i = 0; i < openings.size() && !round_->spent() && is_promising(state.score); ++i) {
      const Vector v = openings[i == 0 ? 0 : 1 + (i + shift) % (openings.size() - 1)];
      const Vector image = space_.subtract(v, column.image);
      watch_.step(8);
      if (state.images.residue(space_, v) == 0) continue;
      const std::optional<Score> score = score_with(state, pivot, image);
      if (!score) continue;
      State next{state.columns, *score, state.images, state.used | space_.support(v)};
      next.images.add(space_, v);
      for (Index c = 0; c < columns_.size(); ++c) {
        Column& own = next.columns[c];
        own.rest = space_.subtract(own.rest, space_.scale(pivot.times[c], column.rest));
        own.image = space_.add(own.image, space_.scale(pivot.times[c], image));
      }
      extend(next);
    }
  }

  // The open columns that a holder may have; first those that would settle most others.
  std::vector<Index> pivots_for(const State& state, Holder holder) const {
    Vectors rests;
    rests.reserve(columns_.size());
    for (const Column& column : state.columns) rests.push_back(space_.point(column.rest));
    std::vector<std::pair<Count, Index>> ranked;
    for (Index c = 0; c < columns_.size(); ++c) {
      if (rests[c] == 0 || (state.columns[c].holders & bit(holder)) == 0) continue;
      ranked.emplace_back(-std::count(rests.begin(), rests.end(), rests[c]), c);
    }
    watch_.step(static_cast<Steps>(60 + columns_.size() * (10 + ranked.size() / 2)));
    std::sort(ranked.begin(), ranked.end());
    std::vector<Index> pivots;
    pivots.reserve(ranked.size());
    for (const auto& entry : ranked) pivots.push_back(entry.second);
    return pivots;
  }

  void extend(State& state) {
    Holder holder = 0;
    while (holder <= layers_.runs() && state.score.left[holder] == 0) ++holder;
    if (holder > layers_.runs()) return seat(state);
    const std::vector<Index> pivots = pivots_for(state, holder);
    for (Index i = 0; i + state.score.left[holder] <= pivots.size() && !round_->spent(); ++i) {
      watch_.step(static_cast<Steps>(60 + 6 * columns_.size()));
      try_images(state, pivot_on(state, pivots[i]), holder);
      state.columns[pivots[i]].holders &= ~bit(holder);
    }
  }

  void seat(const State& state) {
    Vectors images;
    images.reserve(columns_.size());
    for (const Column& column : state.columns) images.push_back(column.image);
    Seating seating{images, true};
    if (!mapping_.in_place) {
      Graph usable = usable_;
      for (const auto& [a, b] : usable_.edges()) {
        if (layers_.confounding(images[a], images[b]) != 0) usable.cut(a, b);
      }
      watch_.step(100 + 6 * usable_.edge_count());
      seating = seat_factors(layers_, images, usable, true, round_steps_ / kSeatingShare, watch_);
    }
    complete_ = complete_ && seating.complete;
    if (!seating.columns) return;
    record_.offer(*seating.columns);
    note_record();
  }

  const Layers& layers_;
  const Space& space_;
  const Request& request_;
  Vectors columns_;
  Mapping mapping_;
  Record& record_;
  Watch& watch_;
  WordLengthPattern words_;
  Graph clear_;
  Graph usable_;
  Random random_{1};
  Steps round_steps_ = 0;
  std::optional<Allowance> round_;
  Count needed_ = 0;
  bool complete_ = true;
};

}  // namespace

Mapped map_fraction(const Layers& layers, const Vectors& columns, const Mapping& mapping,
                    Record& record, Watch& watch) {
  watch.examined();
  return Mapper(layers, {layers.space(), columns}, mapping, record, watch).run();
}

}  // namespace fracdesign::stratified
