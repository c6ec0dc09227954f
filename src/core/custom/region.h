// The runs that can be made: those that keep the rule and the mixture, and are candidates if there
// are any.
#pragma once

#include <optional>

#include "core/custom/query.h"
#include "core/support/random.h"
#include "core/support/watch.h"

namespace fracdesign::custom {

using Flags = std::vector<char>;  // one for each factor

// It remembers its latest verdicts, so each thread needs its own.
class Region {
 public:
  explicit Region(const Query& query);

  // The factors that cannot take any setting regardless of the others.
  const Factors& tied() const { return tied_; }
  bool is_tied(Factor factor) const { return is_tied_[factor] != 0; }
  bool is_blended(Factor factor) const { return is_blended_[factor] != 0; }

  Truth judge(const Row& row);
  bool allows(const Row& row) { return tied_.empty() || recall(row); }
  // Gives the `open` tied factors random settings that complete the mixture. False if none do.
  bool scatter(Row& row, const Flags& open, Random& random);

 private:
  bool adds_up(const Row& row) const;
  bool recall(const Row& row);

  const Query& query_;
  Factors tied_;
  Flags is_tied_;
  Flags is_blended_;
  std::vector<Hash> verdicts_;  // empty if a hash is too short to number the rows
  Reals real_;
  Reals stack_;
  Factors order_;
};

struct RegionSample {
  Rows rows;  // different runs that can be made
  // Combinations of the tied factors' settings that were tried, and that passed.
  Count tried = 0;
  Count passed = 0;
  bool exhaustive = false;     // all were tried
  std::optional<Row> unknown;  // the first on which the rule had no answer
};

// Up to `size` runs, spread over the region. The query's candidates must be sorted.
RegionSample sample_region(const Query& query, Index size, Watch& watch);

}  // namespace fracdesign::custom
