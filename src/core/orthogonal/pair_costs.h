// What a pair of runs adds to a design's faults and word lengths, as a table.
#pragma once

#include "core/orthogonal/request.h"

namespace fracdesign::orthogonal {

// Sums over the pairs of runs, which compare in turn: the faults, which are 0 exactly when the
// request is met; the word lengths past its strength; and the confounding with blocks.
using Merit = std::vector<Count>;
using Agreement = std::uint16_t;  // a place in the table

// Word lengths are means over the pairs of runs (Xu and Wu 2001), and a pair matters only through
// how many columns of each class it agrees in. A class holds the factors that have equally many
// levels and no required interaction, and are all held or all free; any other column is a class by
// itself. Those numbers of agreements, read as digits, are the pair's place in the table. Strata
// count as further columns, after the request's own.
class PairCosts {
 public:
  // Is the table small enough, and are its sums?
  static bool can_hold(const Request& request);
  explicit PairCosts(const Request& request);

  // What agreeing in a column adds to a pair's place.
  Agreement stride(Index column) const { return strides_[column]; }
  Index size() const { return size_; }
  Index width() const { return width_; }
  const Count* entry(Agreement place) const { return &entries_[place * width_]; }

  // A search compares one number, a weighted sum of the Merit. By entry: a weight of `ratio` times
  // that of the next, as far as the sums fit, and then 0. They still fit if the weight of the
  // faults is raised kMostPenalty times.
  std::vector<Count> weights(Count ratio) const;
  // By place: the weighted sum of its entries.
  std::vector<Count> weighted(const std::vector<Count>& weights) const;
  static constexpr Count kMostPenalty = 256;

 private:
  struct Class {
    LevelCount levels;
    std::vector<Index> columns;
  };
  static std::vector<Class> classes_of(const Request& request);
  void add_entry(const Request& request, const std::vector<Count>& signs);

  std::vector<Class> classes_;
  std::vector<Agreement> strides_;
  RunCount runs_;
  WordLength longest_;
  Index size_ = 1;
  Index width_;
  std::vector<Count> entries_;
};

// A move on RunPairs takes time with the square of the runs. In more, a search makes too few.
constexpr RunCount kMostPairedRuns = 512;

// A table's pairs of runs, with their places in PairCosts.
class RunPairs {
 public:
  RunPairs(const PairCosts& costs, const Columns& table);

  const Agreement* row(Run run) const { return &places_[run * runs_]; }
  void set(Run a, Run b, Agreement place) {
    places_[a * runs_ + b] = places_[b * runs_ + a] = place;
  }
  // Counts a column's agreements in the places, or takes them out.
  void add(const Column& column, Agreement stride);
  void remove(const Column& column, Agreement stride);

  Merit merit(const PairCosts& costs) const;
  // Over the pairs of distinct runs, each once.
  Count total(const std::vector<Count>& by_place) const;

 private:
  RunCount runs_;
  std::vector<Agreement> places_;
};

// The best table that a search has met. It has no columns until one meets the request.
struct Best {
  Columns table;
  Merit merit;

  bool found() const { return !table.empty(); }
  bool is_beaten_by(const Merit& other) const {
    return other[0] == 0 && (!found() || other < merit);
  }
};

}  // namespace fracdesign::orthogonal
