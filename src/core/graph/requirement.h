// The interactions that must be clear, matched against the clear interactions of candidates.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "core/graph/fitter.h"

namespace fracdesign {

// The algorithm for subgraph questions that degrees and matchings do not settle. All give the same
// answers.
enum class Matcher {
  kAuto,          // backtracking, and in turns with it igraph's LAD if it takes long
  kIgraph,        // LAD, and in turns with it backtracking if it takes long
  kBacktracking,  // alone
};

// Hosts have as many vertices as the requirement graph.
class Requirement {
 public:
  // With at most 64 factors, some may be `marked`: they take the marked vertices of each host.
  Requirement(const Graph& required, Matcher matcher, Bits marked = 0);

  // Can the factors be assigned so that `host` has every required edge? Counting comes first, and
  // hosts are remembered. What a limit on the steps leaves open depends on the
  // backtracking alone, so neither the matcher nor igraph's version can change a design.
  Decision fits(const Graph& host, Watch& watch, Steps steps = kNoStepLimit, Bits marked = 0);
  // False only if it cannot be done once the pinned factors have their vertices.
  bool allows(const Graph& host, Bits marked, const Pins& pins, Watch& watch);

  // For each factor its vertex of `host`, which must fit; nothing is marked. Factors keep their own
  // vertex if that works. LAD's assignment is not used: it could differ between versions of igraph.
  Vertices assign(const Graph& host, Watch& watch);

 private:
  bool uses_embedder_first(Steps steps) const;
  bool counts_suffice(const Graph& host, Bits marked, Steps steps);
  Decision backtrack(const Graph& host, Bits marked, Watch& watch, Steps steps);
  Decision ask_lad(const Graph& host, Bits marked, Watch& watch, Count nodes);
  Decision take_turns(const Graph& host, Bits marked, Watch& watch);
  Decision search(const Graph& host, Bits marked, Watch& watch, Steps steps);

  Graph required_;
  Matcher matcher_;
  Bits marked_;
  Vertices involved_;  // the factors with a required interaction
  Embedder embedder_;
  std::optional<Fitter> fitter_;      // with at most 64 factors
  std::vector<FactorCount> degrees_;  // descending, the marked factors' first
  std::vector<FactorCount> host_degrees_;
  Count matching_ = 0;
  // Shared by all questions with a budget. Once it is spent, they go straight to the fitter.
  Steps embedder_steps_left_ = 2000000;
  std::unordered_map<std::string, Decision> seen_;
};

// Completes an assignment. A factor is unplaced if its entry is places.size(), and gets the first
// free place. Unless `group` is empty, its members take only places in `group_places`, and the
// other factors the rest.
void fill_places(Vertices& places, const std::vector<bool>& group = {},
                 const std::vector<bool>& group_places = {});

}  // namespace fracdesign
