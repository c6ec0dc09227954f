#include "core/graph/likeness.h"

#include "core/support/random.h"

namespace fracdesign {
namespace {

Bits component_of(const Graph& graph, Vertex v) {
  Bits reached = bit(v);
  for (Bits done = 0; done != reached;) {
    const Vertex next = lowest_bit(reached & ~done);
    done |= bit(next);
    reached |= *graph.row(next);
  }
  return reached;
}

// Colour refinement: vertices that a symmetry exchanges get equal hashes.
std::vector<Hash> refined_hashes(const Graph& graph, Bits marked) {
  std::vector<Hash> hashes(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) hashes[v] = (marked & bit(v)) != 0 ? 2 : 1;
  for (Index round = 0; round < graph.size() / 2; ++round) {
    const std::vector<Hash> before = hashes;
    for (Vertex v = 0; v < graph.size(); ++v) {
      graph.for_each_neighbour(v, [&](Vertex w) { hashes[v] += mix(before[w]); });
    }
  }
  return hashes;
}

// Looks for an isomorphism between two components of one size. Giving up only loses a symmetry.
class ComponentMap {
 public:
  ComponentMap(const Graph& graph, Bits marked)
      : graph_(graph),
        marked_(marked),
        hashes_(refined_hashes(graph, marked)),
        images_(graph.size()) {}

  bool exists(Vertex from, Vertex to) {
    constexpr Count kMostTries = 256;  // four for each vertex of the largest pattern
    tries_left_ = kMostTries;
    return extend(from, bit(to), 0, 0, 0);
  }

 private:
  bool extend(Vertex v, Bits choices, Bits mapped, Bits taken, Bits reached) {
    Bits neighbours = 0;
    const Bits known = *graph_.row(v) & mapped;
    for_each_bit(&known, 1, [&](Vertex w) { neighbours |= bit(images_[w]); });
    mapped |= bit(v);
    reached |= *graph_.row(v);
    for (; choices != 0 && tries_left_ > 0; choices &= choices - 1) {
      const Vertex image = images_[v] = lowest_bit(choices);
      if (hashes_[image] != hashes_[v] || ((marked_ >> image ^ marked_ >> v) & 1U) != 0) continue;
      if ((*graph_.row(image) & taken) != neighbours) continue;
      if ((reached & ~mapped) == 0) return true;
      --tries_left_;
      const Vertex next = lowest_bit(reached & ~mapped);
      const Bits beside = *graph_.row(images_[lowest_bit(*graph_.row(next) & mapped)]);
      if (extend(next, beside & ~taken & ~bit(image), mapped, taken | bit(image), reached)) {
        return true;
      }
    }
    return false;
  }

  const Graph& graph_;
  Bits marked_;
  std::vector<Hash> hashes_;
  Vertices images_;
  Count tries_left_ = 0;
};

}  // namespace

Likeness::Likeness(const Graph& pattern, Bits marked)
    : twins_(pattern.size()), components_(pattern.size()), orbits_(pattern.size()) {
  const Vertices first_twin = pattern.twins();
  ComponentMap map(pattern, marked);
  Vertices first_alike(pattern.size());
  for (Vertex v = 0; v < pattern.size(); ++v) {
    components_[v] = component_of(pattern, v);
    Vertex& first = first_alike[v];
    for (; first < v; ++first) {
      const bool same_size = count_bits(components_[first]) == count_bits(components_[v]);
      if (first_alike[first] == first && same_size && map.exists(first, v)) break;
    }
  }
  for (Vertex v = 0; v < pattern.size(); ++v) {
    for (Vertex w = 0; w < pattern.size(); ++w) {
      if (first_twin[v] == first_twin[w]) twins_[v] |= bit(w);
      if (first_alike[v] == first_alike[w]) orbits_[v] |= bit(w);
    }
    twins_[v] &= (marked & bit(v)) != 0 ? marked : ~marked;
  }
}

Bits Likeness::alike(Vertex v, Bits unplaced) const {
  Bits found = twins_[v] & unplaced;
  if ((components_[v] & ~unplaced) != 0) return found;
  for_each_bit(&orbits_[v], 1, [&](Vertex w) {
    if ((components_[w] & ~unplaced) == 0) found |= bit(w);
  });
  return found;
}

}  // namespace fracdesign
