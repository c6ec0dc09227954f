// Searches for requests that neither a catalogue nor a constructed fraction settles.
#pragma once

#include "core/blocking/annealer.h"
#include "core/blocking/blocker.h"

namespace fracdesign {

// Rounds of annealing, whose designs go to the blocker. All is counted in steps and seeded by the
// round, so the result does not depend on the threads or the machine.
class DirectSearch {
 public:
  DirectSearch(const Request& request, Blocker& blocker, Steps offer_steps, ThreadCount threads,
               Watch& watch);

  // Until there is a design, or all calls together have spent `total` steps.
  void find_any(Steps total);
  // Until rounds stop bringing better designs.
  void improve();

 private:
  Round fresh_round(std::optional<WordLength> minimised_length, Steps steps) const;
  bool run(std::vector<Round>& rounds);

  const Request& request_;
  Blocker& blocker_;
  Steps offer_steps_;
  ThreadCount threads_;
  Watch& watch_;
  Steps steps_;
  Steps finding_steps_;
  Steps spent_finding_ = 0;
  Seed batches_ = 0;
};

// Offers every fraction that could still win, by branch and bound. True if that was finished
// within the steps, which proves the best design optimal or, without one, the request impossible.
bool search_exhaustively(const Request& request, Blocker& blocker, Steps steps, Watch& watch);

}  // namespace fracdesign
