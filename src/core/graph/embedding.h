// Subgraph isomorphism by backtracking on bitsets.
#pragma once

#include "core/graph/graph.h"
#include "core/support/watch.h"

namespace fracdesign {

enum class Decision { kNo, kYes, kOpen };

// Vertices of a pattern, each with its place in the host.
using Pins = std::vector<std::pair<Vertex, Vertex>>;
// A test of partial assignments, which may reject only those that cannot be completed. So it prunes
// a search without changing its result.
using Guide = std::function<bool(const Pins&)>;

// Finds a place in a host for each vertex of one pattern so that every edge lands on an edge.
// Forward checking with a counting all-different test (McCreesh and Prosser 2015); twins, on
// either side, are tried once. Exponential at worst. The same graphs always give the same places.
class Embedder {
 public:
  explicit Embedder(Graph pattern);

  // kOpen if `steps` did not settle it.
  Decision embed(const Graph& host, Watch& watch, Steps steps = kNoStepLimit, Guide guide = {});
  // After kYes: the host's vertex for each of the pattern's.
  const Vertices& places() const { return places_; }
  const Graph& pattern() const { return pattern_; }

 private:
  Bits* domain(Index depth, Vertex v) { return &domains_[(depth * pattern_.size() + v) * words_]; }
  Vertex* unplaced(Index depth) { return &unplaced_[depth * pattern_.size()]; }
  void start(const Graph& host);
  bool order_and_count(Index depth);
  void narrow(Index depth, Vertex place, const Graph& host);
  void rule_out(Index depth, Vertex place);
  Decision extend(Index depth, const Graph& host, Watch& watch, const Allowance& allowance);

  Graph pattern_;
  Guide guide_;
  Pins pins_;
  Vertices pattern_twins_;
  Vertices host_twins_;
  Index words_ = 0;
  std::vector<Bits> domains_;  // by depth and vertex: the places still open
  Vertices unplaced_;          // by depth, the smallest domain first
  std::vector<Index> domain_sizes_;
  std::vector<Bits> covered_;
  std::vector<Bits> reserved_;
  Vertices places_;
};

}  // namespace fracdesign
