// The best orthogonal array that can be found for a request in a given number of runs.
#pragma once

#include <optional>

#include "core/orthogonal/assessment.h"
#include "core/orthogonal/obstacles.h"

namespace fracdesign::orthogonal {

// A request that one effort meets is met by the higher ones too.
enum class Effort {
  kQuick,  // any array, from counting, the constructions and about a millisecond of search
  kAny,    // any array, from all the searches
  kBest,   // the least aberration, and then the least confounding with blocks
};

struct Finding;

struct Means {
  const Shelf& shelf;
  Effort effort;
  Count patience;  // multiplies the steps of the searches
  ThreadCount threads;
  const Columns* rival = nullptr;  // a table from elsewhere, which wins ties
  bool on_trial = false;  // the request is only a guess at what is possible, so give up sooner
  bool as_start = false;  // another search goes on from the result, and ends with its own stacks
  bool brief = false;     // take the best of what the quick effort's methods give in their steps
  const Finding* held = nullptr;  // the only array that a split plot's held factors may have
};

// With neither an assessment nor an obstacle, the request is undecided.
struct Finding : Refutation {
  Columns table;
  std::optional<Assessment> assessment;
  bool fewest_short_words = false;  // proven: no array has more strength, or fewer shortest words
  bool least_aberration =
      false;  // proven for the factors' whole pattern, among designs for the request
  bool least_confounding = false;  // proven for any blocks of this size
  bool out_of_time = false;

  bool proven() const { return least_aberration && least_confounding; }
};

// Tries to refute the request, then takes stored arrays and constructions, and then lets the
// searches compete in rounds. Every table is assessed before it counts. The result does not depend
// on the threads.
Finding find_array(const Request& request, const Means& means, Watch& watch);

// The same as a step of another search, which ends with it if time runs out.
Finding find_part(const Request& request, const Means& means, Watch& watch);

}  // namespace fracdesign::orthogonal
