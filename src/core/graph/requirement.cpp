#include "core/graph/requirement.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "core/graph/igraph_calls.h"
#include "core/graph/matching.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

// The vertices that are not isolated, in an order that isomorphic graphs often share.
Vertices invariant_order(const Graph& graph) {
  Vertices order = graph.connected_vertices();
  std::vector<Hash> seed(graph.size());
  for (const Vertex v : order) seed[v] = mix(graph.degree(v));
  std::vector<std::pair<FactorCount, Hash>> key(graph.size());
  for (const Vertex v : order) {
    key[v].first = graph.size() - graph.degree(v);
    graph.for_each_neighbour(v, [&](Vertex w) { key[v].second += seed[w]; });
  }
  const Vertices twins = graph.twins();
  std::sort(order.begin(), order.end(), [&](Vertex a, Vertex b) {
    return std::tie(key[a], twins[a], a) < std::tie(key[b], twins[b], b);
  });
  return order;
}

std::string bytes_of(const Graph& graph) {
  const auto* first = static_cast<const char*>(static_cast<const void*>(graph.row(0)));
  return {first, graph.size() * graph.words() * sizeof(Bits)};
}

// The marks as they are in the subgraph induced by `vertices`.
Bits induced_marks(Bits marked, const Vertices& vertices) {
  Bits own = 0;
  for (Index i = 0; marked != 0 && i < vertices.size(); ++i) {
    if ((marked & bit(vertices[i])) != 0) own |= bit(i);
  }
  return own;
}

// The marked vertices' degrees, descending, then the others'.
void sort_degrees(const Graph& graph, Bits marked, std::vector<FactorCount>& degrees) {
  degrees.resize(graph.size());
  const auto others = degrees.begin() + static_cast<std::ptrdiff_t>(count_bits(marked));
  auto next_marked = degrees.begin();
  auto next_other = others;
  for (Vertex v = 0; v < graph.size(); ++v) {
    *((marked & bit(v)) != 0 ? next_marked : next_other)++ = graph.degree(v);
  }
  std::sort(degrees.begin(), others, std::greater<>());
  std::sort(others, degrees.end(), std::greater<>());
}

}  // namespace

Requirement::Requirement(const Graph& required, Matcher matcher, Bits marked)
    : required_(required),
      matcher_(has_igraph() ? matcher : Matcher::kBacktracking),
      marked_(marked),
      involved_(required.connected_vertices()),
      embedder_(required.induced(involved_)) {
  sort_degrees(required, marked, degrees_);
  if (required.size() > kBitsPerWord || involved_.empty()) return;
  fitter_.emplace(embedder_.pattern(), induced_marks(marked, involved_));
  matching_ = doubled_matching(required.row(0), first_vertices(required.size()));
}

// The embedder does less at each node than the fitter, so it is quicker on easy questions.
// Questions with a budget try it first.
bool Requirement::uses_embedder_first(Steps steps) const {
  return steps != kNoStepLimit && embedder_steps_left_ > 0 && marked_ == 0;
}

// Necessary conditions on edges, degrees and matchings. Most clear interactions of a fraction
// involve the same few factors, so its largest matching is small and often refutes the host.
bool Requirement::counts_suffice(const Graph& host, Bits marked, Steps steps) {
  if (host.edge_count() < required_.edge_count()) return false;
  if (fitter_ && !uses_embedder_first(steps) &&
      doubled_matching(host.row(0), first_vertices(host.size())) < matching_) {
    return false;
  }
  sort_degrees(host, marked, host_degrees_);
  return std::equal(degrees_.begin(), degrees_.end(), host_degrees_.begin(), std::less_equal<>());
}

Decision Requirement::backtrack(const Graph& host, Bits marked, Watch& watch, Steps steps) {
  if (!fitter_) return embedder_.embed(host, watch, steps);
  if (uses_embedder_first(steps)) {
    const Steps start = watch.steps();
    const Decision decision = embedder_.embed(host, watch, std::min(steps, embedder_steps_left_));
    embedder_steps_left_ -= watch.steps() - start;
    if (decision != Decision::kOpen) return decision;
  }
  return fitter_->fits(host, marked, {}, watch, steps);
}

Decision Requirement::ask_lad(const Graph& host, Bits marked, Watch& watch, Count nodes) {
  const Marks marks{induced_marks(marked_, involved_), marked};
  return lad_decides(embedder_.pattern(), host, marks, watch, nodes);
}

// Backtracking and LAD each take very long on some graphs that the other settles at once. So they
// alternate, with budgets that grow fourfold.
Decision Requirement::take_turns(const Graph& host, Bits marked, Watch& watch) {
  constexpr Steps kFirstTurn = 2000000;      // easy questions end in it, and never reach igraph
  constexpr Steps kStepsPerLadNode = 50000;  // converts a turn into LAD's unit of work
  if (matcher_ == Matcher::kBacktracking) return backtrack(host, marked, watch, kNoStepLimit);
  for (Steps turn = kFirstTurn;; turn *= 4) {
    Decision decision =
        fitter_ ? fitter_->fits(host, marked, {}, watch, turn) : embedder_.embed(host, watch, turn);
    if (decision == Decision::kOpen)
      decision = ask_lad(host, marked, watch, turn / kStepsPerLadNode);
    if (decision != Decision::kOpen) return decision;
  }
}

Decision Requirement::search(const Graph& host, Bits marked, Watch& watch, Steps steps) {
  // Alone, LAD fails to end in about one request in a hundred, so it goes first for only so long.
  constexpr Count kLadNodes = 200;
  // Whether a budget leaves a question open must not depend on the matcher, and only backtracking
  // counts steps. So with a budget it always runs.
  const bool limited = steps != kNoStepLimit;
  const Decision own = limited ? backtrack(host, marked, watch, steps) : Decision::kOpen;
  if (matcher_ == Matcher::kIgraph && !(limited && own == Decision::kOpen)) {
    const Decision decision = ask_lad(host, marked, watch, kLadNodes);
    if (decision != Decision::kOpen) return decision;
  }
  return limited ? own : take_turns(host, marked, watch);
}

Decision Requirement::fits(const Graph& host, Watch& watch, Steps steps, Bits marked) {
  constexpr Index kMemoryBytes = Index{32} << 20U;
  constexpr Index kBytesPerEntry = 32;  // beside its key
  if (involved_.empty() || (marked == marked_ && host.contains(required_))) return Decision::kYes;
  watch.step(static_cast<Steps>(8 * host.size()));
  if (!counts_suffice(host, marked, steps)) return Decision::kNo;
  watch.step(static_cast<Steps>(host.size() * host.size()));
  const Vertices order = invariant_order(host);
  const Graph reordered = host.induced(order);
  marked = induced_marks(marked, order);
  std::string key = bytes_of(reordered);
  if (marked_ != 0) key += ' ' + std::to_string(marked);
  if (const auto known = seen_.find(key); known != seen_.end()) return known->second;
  if (seen_.size() * (key.size() + kBytesPerEntry) > kMemoryBytes) seen_.clear();
  const Decision decision = search(reordered, marked, watch, steps);
  if (decision != Decision::kOpen) seen_.emplace(std::move(key), decision);
  return decision;
}

bool Requirement::allows(const Graph& host, Bits marked, const Pins& pins, Watch& watch) {
  if (!fitter_) return true;
  Pins own = pins;
  for (auto& pin : own) {
    const auto at = std::lower_bound(involved_.begin(), involved_.end(), pin.first);
    pin.first = static_cast<Vertex>(at - involved_.begin());
  }
  return fitter_->fits(host, marked, own, watch, kNoStepLimit) == Decision::kYes;
}

Vertices Requirement::assign(const Graph& host, Watch& watch) {
  Vertices places(host.size(), host.size());
  if (!host.contains(required_)) {
    const Vertices order = invariant_order(host);
    const Graph reordered = host.induced(order);
    const auto guide = [&](const Pins& pins) {
      return !fitter_ || fitter_->fits(reordered, 0, pins, watch, kNoStepLimit) == Decision::kYes;
    };
    if (embedder_.embed(reordered, watch, kNoStepLimit, guide) != Decision::kYes) {
      throw std::logic_error("the required interactions do not fit the chosen design");
    }
    for (Index i = 0; i < involved_.size(); ++i)
      places[involved_[i]] = order[embedder_.places()[i]];
  }
  fill_places(places);
  return places;
}

void fill_places(Vertices& places, const std::vector<bool>& group,
                 const std::vector<bool>& group_places) {
  std::vector<bool> taken(places.size() + 1);
  for (const Vertex place : places) taken[place] = true;
  for (Factor factor = 0; factor < places.size(); ++factor) {
    if (places[factor] < places.size()) continue;
    Vertex next = 0;
    while (taken.at(next) || (!group.empty() && group_places[next] != group[factor])) ++next;
    places[factor] = next;
    taken[next] = true;
  }
}

}  // namespace fracdesign
