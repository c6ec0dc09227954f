#include "core/graph/fitter.h"

#include <array>

#include "core/graph/matching.h"

namespace fracdesign {

Fitter::Fitter(const Graph& pattern, Bits marked)
    : marked_(marked), likeness_(pattern, marked), domains_((pattern.size() + 1) * pattern.size()) {
  for (Vertex v = 0; v < pattern.size(); ++v) rows_.push_back(*pattern.row(v));
}

Decision Fitter::fits(const Graph& host, Bits marked_places, const Pins& pins, Watch& watch,
                      Steps steps) {
  host_ = &host;
  marked_places_ = marked_places;
  Bits unplaced = first_vertices(rows_.size());
  Bits free = first_vertices(host.size());
  Bits* const open = domains(0);
  for (Vertex v = 0; v < rows_.size(); ++v) {
    open[v] = free & ((marked_ & bit(v)) != 0 ? marked_places : ~marked_places);
  }
  for (const auto& [v, at] : pins) {
    if ((open[v] & bit(at)) == 0) return Decision::kNo;
    place(open, v, at, open);
    unplaced &= ~bit(v);
    free &= ~bit(at);
  }
  return extend(0, unplaced, free, watch, Allowance(watch, steps));
}

// The unplaced vertices with an unplaced neighbour.
Bits Fitter::linked(Bits unplaced) const {
  Bits found = 0;
  for_each_bit(&unplaced, 1, [&](Vertex v) { found |= rows_[v]; });
  return found & unplaced;
}

// A place needs as many free neighbours as the vertex, and one that is open to each of those.
void Fitter::narrow(Bits* open, Bits linked, Bits free) const {
  const Bits* const host = host_->row(0);
  std::array<Bits, kBitsPerWord> with_degree{};  // or more
  for_each_bit(&free, 1, [&](Vertex at) { with_degree[count_bits(host[at] & free)] |= bit(at); });
  for (Index degree = host_->size() - 1; degree > 0; --degree) {
    with_degree[degree - 1] |= with_degree[degree];
  }
  for_each_bit(&linked, 1,
               [&](Vertex v) { open[v] &= with_degree[count_bits(rows_[v] & linked)]; });
  Bits last = 0;
  Bits beside = 0;  // the places in `last`
  for_each_bit(&linked, 1, [&](Vertex v) {
    if (open[v] != last) {
      last = open[v];
      beside = 0;
      for_each_bit(&last, 1, [&](Vertex at) { beside |= host[at]; });
    }
    const Bits neighbours = rows_[v] & linked;
    for_each_bit(&neighbours, 1, [&](Vertex w) { open[w] &= beside; });
  });
}

bool Fitter::has_room(const Bits* open, Bits unplaced, Bits linked) const {
  if (largest_matching(open, unplaced, ~Bits{0}) < static_cast<Count>(count_bits(unplaced))) {
    return false;
  }
  Bits places = 0;
  for_each_bit(&linked, 1, [&](Vertex v) { places |= open[v]; });
  return doubled_matching(rows_.data(), linked) <= doubled_matching(host_->row(0), places);
}

// The vertex to branch on: that with the least ratio of open places to squared degree, in which
// unplaced neighbours count twice.
Vertex Fitter::most_constrained(const Bits* open, Bits linked) const {
  Vertex chosen = 0;
  Index places = 1;
  Index weight = 0;
  for_each_bit(&linked, 1, [&](Vertex v) {
    const Index own_places = count_bits(open[v]);
    const Index degree = count_bits(rows_[v] & linked);
    const Index own_weight = (degree + count_bits(rows_[v])) * (degree + count_bits(rows_[v]));
    if (own_places * weight >= places * own_weight) return;
    chosen = v;
    places = own_places;
    weight = own_weight;
  });
  return chosen;
}

void Fitter::place(const Bits* open, Vertex v, Vertex at, Bits* next) const {
  for (Vertex w = 0; w < rows_.size(); ++w) {
    next[w] = open[w] & ((rows_[v] & bit(w)) != 0 ? *host_->row(at) : ~bit(at));
  }
}

Bits Fitter::twin_places(Vertex at) const {
  const Bits* const host = host_->row(0);
  Bits twins = 0;
  for (Vertex other = 0; other < host_->size(); ++other) {
    if (((host[at] ^ host[other]) & ~bit(at) & ~bit(other)) == 0) twins |= bit(other);
  }
  return twins & ((marked_places_ & bit(at)) != 0 ? marked_places_ : ~marked_places_);
}

// Vertices whose neighbours are all placed need only the matching that has_room() finds.
Decision Fitter::extend(Index depth, Bits unplaced, Bits free, Watch& watch,
                        const Allowance& allowance) {
  Bits* const open = domains(depth);
  const Bits branching = linked(unplaced);
  for (;;) {
    watch.step(static_cast<Steps>(16 * (count_bits(unplaced) + host_->size())));
    narrow(open, branching, free);
    if (!has_room(open, unplaced, branching)) return Decision::kNo;
    if (branching == 0) return Decision::kYes;
    if (allowance.spent()) return Decision::kOpen;
    const Vertex v = most_constrained(open, branching);
    const Vertex at = lowest_bit(open[v]);
    place(open, v, at, domains(depth + 1));
    const Decision decision =
        extend(depth + 1, unplaced & ~bit(v), free & ~bit(at), watch, allowance);
    if (decision != Decision::kNo) return decision;
    const Bits alike = likeness_.alike(v, unplaced);
    const Bits failed = twin_places(at);
    for_each_bit(&alike, 1, [&](Vertex w) { open[w] &= ~failed; });
  }
}

}  // namespace fracdesign
