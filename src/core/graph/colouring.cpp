#include "core/graph/colouring.h"

#include <algorithm>
#include <limits>
#include <tuple>

namespace fracdesign {
namespace {

constexpr Colour kBlank = std::numeric_limits<Colour>::max();
constexpr Count kNoColouring = std::numeric_limits<Count>::max();

class Colourer {
 public:
  // Stops at a colouring with at most `good_enough` shared pairs.
  Colourer(const Graph& graph, ColourCount colours, Count good_enough, Watch& watch, Steps steps)
      : graph_(graph),
        good_enough_(good_enough),
        watch_(watch),
        allowance_(watch, steps),
        colour_of_(graph.size(), kBlank),
        sizes_(std::min(colours, graph.size())),
        barred_(graph.size() * sizes_.size()),
        saturation_(graph.size()) {
    best_.shared_pairs = kNoColouring;
  }

  BalancedColouring run() {
    extend(graph_.size(), 0);
    best_.proven = best_.shared_pairs <= good_enough_ || !allowance_.spent();
    return best_;
  }

 private:
  // The pairs added if `left` more vertices could each join the smallest class.
  Count least_increase(FactorCount left) const {
    std::vector<Count> sizes = sizes_;
    Count increase = 0;
    for (; left > 0; --left) increase += (*std::min_element(sizes.begin(), sizes.end()))++;
    return increase;
  }

  Vertex most_constrained() const {
    Vertex chosen = 0;
    Index highest = 0;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (colour_of_[v] != kBlank) continue;
      const Index urgency = 1 + saturation_[v] * graph_.size() + graph_.degree(v);
      if (urgency > highest) std::tie(chosen, highest) = std::pair(v, urgency);
    }
    return chosen;
  }

  // Smallest class first; of the empty classes only one, since they are interchangeable.
  Colouring open_colours(Vertex v) const {
    Colouring open;
    for (Colour c = 0; c < sizes_.size(); ++c) {
      if (barred_[v * sizes_.size() + c] == 0) open.push_back(c);
      if (sizes_[c] == 0) break;
    }
    std::stable_sort(open.begin(), open.end(),
                     [&](Colour a, Colour b) { return sizes_[a] < sizes_[b]; });
    return open;
  }

  void paint(Vertex v, Colour c) {
    colour_of_[v] = c;
    ++sizes_[c];
    graph_.for_each_neighbour(v, [&](Vertex w) {
      if (barred_[w * sizes_.size() + c]++ == 0) ++saturation_[w];
    });
  }

  void unpaint(Vertex v, Colour c) {
    colour_of_[v] = kBlank;
    --sizes_[c];
    graph_.for_each_neighbour(v, [&](Vertex w) {
      if (--barred_[w * sizes_.size() + c] == 0) --saturation_[w];
    });
  }

  void extend(FactorCount left, Count shared) {
    watch_.step(static_cast<Steps>(graph_.size() * 4));
    if (best_.colouring && shared + least_increase(left) >= best_.shared_pairs) return;
    if (left == 0) {
      best_.colouring = colour_of_;
      best_.shared_pairs = shared;
      return;
    }
    const Vertex v = most_constrained();
    for (const Colour c : open_colours(v)) {
      if (best_.shared_pairs <= good_enough_ || allowance_.spent()) return;
      paint(v, c);
      extend(left - 1, shared + sizes_[c] - 1);
      unpaint(v, c);
      // A vertex without neighbours comes last, and the smallest class is then the best one.
      if (graph_.degree(v) == 0) return;
    }
  }

  const Graph& graph_;
  Count good_enough_;
  Watch& watch_;
  Allowance allowance_;
  Colouring colour_of_;
  std::vector<Count> sizes_;
  std::vector<Count> barred_;  // by vertex and colour: the neighbours that have it
  std::vector<ColourCount> saturation_;
  BalancedColouring best_;
};

// For each search behind clashing_vertices(). Running out only makes the reported set larger.
constexpr Steps kExplanationSteps = 2000000;

bool extend_clique(const Graph& graph, FactorCount size, const Vertices& candidates,
                   Vertices& clique, Watch& watch, const Allowance& allowance) {
  if (clique.size() == size) return true;
  for (Index i = 0; clique.size() + candidates.size() >= size + i && !allowance.spent(); ++i) {
    watch.step(static_cast<Steps>(candidates.size()));
    Vertices common;
    for (Index j = i + 1; j < candidates.size(); ++j) {
      if (graph.joined(candidates[i], candidates[j])) common.push_back(candidates[j]);
    }
    clique.push_back(candidates[i]);
    if (extend_clique(graph, size, common, clique, watch, allowance)) return true;
    clique.pop_back();
  }
  return false;
}

bool needs_more_colours(const Graph& graph, ColourCount colours, Watch& watch) {
  const BalancedColouring any =
      Colourer(graph, colours, kNoColouring - 1, watch, kExplanationSteps).run();
  return any.proven && !any.colouring;
}

}  // namespace

Count fewest_shared_pairs(FactorCount vertices, ColourCount colours) {
  const FactorCount small = vertices / colours;
  return static_cast<Count>(colours) * pairs_among(small) +
         static_cast<Count>(small * (vertices % colours));
}

BalancedColouring balanced_colouring(const Graph& graph, ColourCount colours, Watch& watch,
                                     Steps steps) {
  return Colourer(graph, colours, fewest_shared_pairs(graph.size(), colours), watch, steps).run();
}

Vertices clashing_vertices(const Graph& graph, ColourCount colours, Watch& watch) {
  Vertices clash = graph.connected_vertices();
  Vertices clique;
  if (extend_clique(graph, colours + 1, clash, clique, watch, {watch, kExplanationSteps})) {
    return clique;
  }
  for (Index i = clash.size(); i-- > 0;) {
    Vertices without = clash;
    without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
    if (needs_more_colours(graph.induced(without), colours, watch)) clash = without;
  }
  return clash;
}

}  // namespace fracdesign
