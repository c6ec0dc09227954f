// The best design so far, and what it takes to beat it.
#pragma once

#include "core/fraction/word_tables.h"
#include "core/strata/layers.h"

namespace fracdesign::stratified {

// The last tie-breaks: main effects, then components of interactions, that are confounded with the
// cells of crossed strata; then the components that are constant in the groups of any stratum.
struct Ties {
  std::array<Count, 3> counts{};

  void add_factor(const Layers& layers, Vector v) { counts[0] += layers.site(v).in_cells ? 1 : 0; }
  void add_pair(const Layers& layers, Vector a, Vector b) {
    for_components(layers.space(), a, b, [&](Vector v) {
      counts[1] += layers.site(v).in_cells ? 1 : 0;
      counts[2] += layers.site(v).constant_in != 0 ? 1 : 0;
    });
  }
  bool operator<(const Ties& other) const { return counts < other.counts; }
};

struct Design {
  Vectors columns;  // by factor
  WordLengthPattern words;
  Count clear = 0;
  Ties ties;
};

// The pairs of a fraction's columns whose interaction could be a required one, strata apart.
Graph usable_pairs(const Request& request, const Fraction& fraction);

class Record {
 public:
  // No design has more than `most_clear` clear interactions.
  Record(const Layers& layers, Count most_clear, Watch& watch)
      : layers_(layers), most_clear_(most_clear), watch_(watch) {}

  // Judges the columns from scratch, and keeps them if they meet the request and are the best.
  void offer(const Vectors& columns);
  // No design has less aberration than this.
  void set_floor(const WordLengthPattern& words);

  const std::optional<Design>& best() const { return best_; }
  Count most_clear() const { return most_clear_; }
  // The clear interactions with which a design would be better, ties apart, if it has these words;
  // or at least these short words. More than most_clear() if it cannot be.
  Count clear_needed(const WordLengthPattern& words) const;
  Count clear_needed(const ShortWords& least) const;
  bool is_unbeatable() const { return clear_needed(ShortWords{}) > most_clear_; }

 private:
  enum class Aberration { kLess, kSame, kMore };
  Count clear_needed(Aberration aberration) const;
  bool meets_request(const Fraction& fraction) const;

  const Layers& layers_;
  Count most_clear_;
  Watch& watch_;
  std::optional<Design> best_;
  std::optional<WordLengthPattern> floor_;
  // Of the best design:
  ShortWords short_words_{};
  bool has_long_words_ = false;
  bool is_at_floor_ = false;
};

}  // namespace fracdesign::stratified
