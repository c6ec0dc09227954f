// The rounds in which the methods compete for one request.
#pragma once

#include <map>

#include "core/orthogonal/methods.h"
#include "core/orthogonal/search.h"

namespace fracdesign::orthogonal {

constexpr Steps kRoundSteps = 4000000;  // keeps all rounds of a small request within a second
constexpr Index kRounds = 3;

class Rounds {
 public:
  Rounds(const Request& request, const Means& means) : request_(request), means_(means) {}

  // A table and its assessment for each turn, if it found one. Rounds count from 1.
  std::vector<Finding> run(const Methods& methods, Index round, const Columns& best, Watch& watch);
  // In very many runs, a turn would do no more than repeat the greedy start.
  bool are_too_short() const;
  // Have so many methods ended here that they are seldom all beaten?
  bool agree_on(const Assessment& best) const;

 private:
  std::vector<Method> entrants(const Methods& methods, Index round) const;
  Steps steps_in(Index round) const;

  const Request& request_;
  const Means& means_;
  std::map<Method, Assessment> records_;
};

}  // namespace fracdesign::orthogonal
