// Judges a run table against a request, knowing nothing of how it was made.
#pragma once

#include <optional>

#include "core/fraction/word_lengths.h"
#include "core/orthogonal/request.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

// Exact, and all times the square of the runs.
struct Assessment {
  WordLengthPattern words;  // the generalised word lengths of the factors, from A1
  // The degrees of freedom of two-factor interactions lost to blocks, but for those of two held
  // factors, which every design loses. In strata, those lost to the fixed ones.
  BigCount confounded;
  // All factors have equally many levels, and the numbers of factors in which two runs agree differ
  // by one at most.
  bool equidistant;

  Strength strength() const;
  bool operator<(const Assessment& other) const;
};

// The word lengths (Xu and Wu 2001) are complete for up to 32 factors, and else end a few lengths
// past the request's strength. Nothing if the table fails the request in any way.
std::optional<Assessment> assess(const Request& request, const Columns& table, Watch& watch);

// Is the interaction of all these columns free of words? O(runs + cells) for each of them.
bool has_no_word(const Term& term, const std::vector<LevelCount>& levels, const Columns& table);

}  // namespace fracdesign::orthogonal
