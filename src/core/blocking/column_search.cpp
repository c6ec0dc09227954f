#include "core/blocking/column_search.h"

#include "core/algebra/basis.h"
#include "core/blocking/packing.h"
#include "core/graph/likeness.h"

namespace fracdesign {
namespace {

// Any design can be rewritten in a basis whose last unit vectors are the block words, and in which
// new dimensions come into use in order. So the columns placed so far always span the first few of
// the block words and the first few of the other unit vectors.
class ColumnSearch {
 public:
  ColumnSearch(const Request& request, Steps steps, Watch& watch)
      : request_(request),
        space_(request.space),
        watch_(watch),
        allowance_(watch, steps),
        marked_(request.whole_plot_set()),
        likeness_(request.required, marked_),
        block_size_(space_.unit(request.block_dimension)),
        columns_(request.factors()),
        nodes_(request.factors() + 1) {
    for (const Vertex v : request.required.connected_vertices()) involved_ |= bit(v);
  }

  Existence run() {
    start(nodes_[0]);
    const Decision decision = extend(0, first_vertices(columns_.size()));
    if (decision != Decision::kYes) return {decision, std::nullopt};
    const Vectors units = space_.units();
    fill_rank(units);
    return {decision, BlockedFraction{
                          {space_, columns_},
                          {units.data() + request_.block_dimension, units.data() + units.size()}}};
  }

 private:
  struct Choices {
    std::vector<PointSet> open;  // by factor
    PointSet free;               // open to some factor
    PointSet taken;              // where no required component may fall
    Vector varying_span = 1;     // s^dimension of the columns' span modulo the block words
    Vector constant_span = 1;    // s^dimension of its part within them
  };
  struct Node : Choices {
    Conflicts conflicts;
  };

  // The other points on the line through two: the components of their interaction.
  template <class Visit>
  void for_each_between(Vector a, Vector b, Visit visit) const {
    visit(space_.point(space_.add(a, b)));
    if (space_.levels() == 3) visit(space_.point(space_.subtract(a, b)));
  }

  // The free points whose interaction with `column` has a component in `set`.
  PointSet colliding(const Node& node, Vector column, const PointSet& set) const {
    if (space_.levels() == 2) return set.translated(column) & node.free;
    PointSet found;
    node.free.for_each([&](Vector x) {
      for_each_between(x, column, [&](Vector v) {
        if (set.has(v)) found.insert(x);
      });
    });
    return found;
  }

  // Only the conflicts of free points are ever read, and deep in the tree those are few.
  Node& child_of(Index depth) {
    const Node& node = nodes_[depth];
    Node& child = nodes_[depth + 1];
    static_cast<Choices&>(child) = node;
    child.conflicts.resize(space_.size());
    node.free.for_each([&](Vector x) { child.conflicts[x] = node.conflicts[x]; });
    return child;
  }

  // Keeps `v` free of interactions: two columns whose interaction has a component there come into
  // conflict.
  void reserve(Node& node, Vector v) const {
    const PointSet paired = space_.levels() == 2 ? colliding(node, v, node.free) : node.free;
    paired.for_each(
        [&](Vector x) { for_each_between(x, v, [&](Vector y) { node.conflicts[x].insert(y); }); });
  }

  void start(Node& root) {
    for (const Vector v : space_.points()) {
      root.free.insert(v);
      if (v % block_size_ == 0) constant_.insert(v);
    }
    root.conflicts.resize(space_.size());
    if (!request_.is_split_plot()) {
      root.taken = constant_;
      root.free = root.free - constant_;
    }
    if (!request_.may_confound_interactions)
      constant_.for_each([&](Vector v) { reserve(root, v); });
    for (Factor f = 0; f < columns_.size(); ++f) {
      root.open.push_back((marked_ & bit(f)) != 0 ? constant_ : root.free - constant_);
    }
  }

  // Puts factor f at x, beside the `placed` ones, and strikes out what that forbids.
  void place(Node& node, Factor f, Vector x, Bits placed) {
    columns_[f] = x;
    node.free = node.free - node.conflicts[x];
    node.free.erase(x);
    node.taken.insert(x);
    const Bits all = placed | bit(f);
    const auto strike = [&](Vector v) { node.free.erase(v); };
    for_each_bit(&placed, 1, [&](Factor other) {
      const bool required = request_.required.joined(f, other);
      for_each_between(x, columns_[other], [&](Vector v) {
        if (required || request_.must_be_clear) node.taken.insert(v);
        if (required || request_.resolution > 3) strike(v);
        if (!required || !request_.must_be_clear) return;
        for_each_bit(&all, 1, [&](Factor third) { for_each_between(v, columns_[third], strike); });
        reserve(node, v);
      });
    });
    if (request_.resolution > 3) reserve(node, x);
  }

  bool has_room(const Node& node, Bits factors) const {
    PointSet open;
    for_each_bit(&factors, 1, [&](Factor f) { open = open | node.open[f]; });
    const auto wanted = static_cast<Count>(count_bits(factors));
    return packing_bound(node.conflicts, open, wanted) >= wanted;
  }

  bool has_room_for_all(const Node& node, Bits unplaced) const {
    return has_room(node, unplaced) &&
           ((unplaced & marked_) == 0 ||
            (has_room(node, unplaced & marked_) && has_room(node, unplaced & ~marked_)));
  }

  // Strikes out the columns at which a required interaction with a placed factor would collide.
  bool narrow(Node& node, Bits unplaced) {
    bool possible = true;
    for_each_bit(&unplaced, 1, [&](Factor f) { node.open[f] = node.open[f] & node.free; });
    for (Bits rest = involved_ & ~unplaced; rest != 0; rest &= rest - 1) {
      const Factor placed = lowest_bit(rest);
      const Bits waiting = *request_.required.row(placed) & unplaced;
      if (waiting == 0) continue;
      watch_.step(2 * node.free.size());
      const PointSet closed = colliding(node, columns_[placed], node.taken);
      for_each_bit(&waiting, 1, [&](Factor f) { node.open[f] = node.open[f] - closed; });
      possible = possible && has_room(node, waiting);
    }
    return possible;
  }

  // The factor to place next. Of those in a required interaction or a whole plot, it has the least
  // ratio of open columns to required interactions, in which those with placed factors count
  // fivefold.
  Factor most_constrained(const Node& node, Bits unplaced) const {
    constexpr Count kScale = 1024;  // keeps the ratio's precision in integers
    const Bits urgent = unplaced & (involved_ | marked_);
    std::pair<Count, Factor> least{kNoStepLimit, lowest_bit(unplaced)};
    for_each_bit(&urgent, 1, [&](Factor f) {
      const Bits row = *request_.required.row(f);
      const auto weight = static_cast<Count>(1 + count_bits(row) + 4 * count_bits(row & ~unplaced));
      least = std::min(least, {node.open[f].size() * kScale / weight, f});
    });
    return least.second;
  }

  // Returns the next column to try. `orbit` gets the open columns that are equivalent to it under a
  // change of basis that fixes the placed factors and the blocks. Columns in a new dimension come
  // first, since they constrain least.
  Vector next_orbit(const Node& node, const PointSet& open, PointSet& orbit) const {
    if (node.varying_span * node.constant_span == space_.size()) {
      orbit.insert(open.first());
      return open.first();
    }
    const auto varying = [&](Vector v) { return v % block_size_; };
    open.for_each([&](Vector v) {
      if (varying(v) >= node.varying_span) orbit.insert(v);
    });
    if (!orbit.empty()) return node.varying_span;
    Vector chosen = 0;
    open.for_each([&](Vector v) {
      if (v / block_size_ < node.constant_span) return;
      if (chosen == 0) chosen = varying(v) + node.constant_span * block_size_;
      if (varying(v) == varying(chosen)) orbit.insert(v);
    });
    if (chosen == 0) orbit.insert(chosen = open.first());
    return chosen;
  }

  Decision pack_rest(const Node& node, Bits unplaced) {
    const auto wanted = static_cast<Count>(count_bits(unplaced));
    PointSet packed =
        pack(node.conflicts, node.open[lowest_bit(unplaced)], wanted, watch_, allowance_);
    if (packed.size() < wanted) return allowance_.spent() ? Decision::kOpen : Decision::kNo;
    for_each_bit(&unplaced, 1, [&](Factor f) { packed.erase(columns_[f] = packed.first()); });
    return Decision::kYes;
  }

  Decision extend(Index depth, Bits unplaced) {
    if (unplaced == 0) return Decision::kYes;
    Node& node = nodes_[depth];
    if (!narrow(node, unplaced)) return Decision::kNo;
    if (request_.resolution == 3 && (unplaced & (involved_ | marked_)) == 0) {
      return pack_rest(node, unplaced);
    }
    const Factor f = most_constrained(node, unplaced);
    const Bits alike = likeness_.alike(f, unplaced);
    while (!node.open[f].empty() && has_room_for_all(node, unplaced)) {
      watch_.step(2 * Steps{space_.size()} + 12 * node.free.size());
      if (allowance_.spent()) return Decision::kOpen;
      PointSet orbit;
      const Vector x = next_orbit(node, node.open[f], orbit);
      Node& child = child_of(depth);
      if (x % block_size_ >= node.varying_span) child.varying_span *= space_.levels();
      if (x / block_size_ >= node.constant_span) child.constant_span *= space_.levels();
      place(child, f, x, first_vertices(columns_.size()) & ~unplaced);
      const Decision decision = extend(depth + 1, unplaced & ~bit(f));
      if (decision != Decision::kNo) return decision;
      for_each_bit(&alike, 1, [&](Factor other) { node.open[other] = node.open[other] - orbit; });
    }
    return Decision::kNo;
  }

  // Moves columns that depend on others into the dimensions still unused, which only breaks words.
  void fill_rank(const Vectors& units) {
    for (const bool modulo_blocks : {true, false}) {
      Basis basis(space_);
      std::vector<Factor> spare;
      for (Factor f = 0; f < columns_.size(); ++f) {
        const Vector v = modulo_blocks ? columns_[f] % block_size_ : columns_[f];
        if (v != 0 && !basis.add(v)) spare.push_back(f);
      }
      for (const Vector unit : units) {
        if ((modulo_blocks && unit >= block_size_) || !basis.add(unit)) continue;
        Vector& column = columns_[spare.at(spare.size() - 1)];
        column = space_.point(space_.add(column, unit));
        spare.pop_back();
      }
    }
  }

  const Request& request_;
  const Space& space_;
  Watch& watch_;
  Allowance allowance_;
  Bits marked_;  // the whole-plot factors
  Bits involved_ = 0;
  Likeness likeness_;
  Vector block_size_;
  PointSet constant_;  // within a block
  Vectors columns_;
  std::vector<Node> nodes_;  // by the number of factors placed
};

}  // namespace

Existence search_columns(const Request& request, Steps steps, Watch& watch) {
  if (request.space.size() > PointSet::kCapacity || request.factors() > kBitsPerWord ||
      request.resolution > 4) {
    return {};
  }
  // The runs of a whole plot differ only in the other factors.
  if (request.factors() - request.whole_plot_factors() < request.block_dimension ||
      request.factors() < request.space.dimension()) {
    return {Decision::kNo, std::nullopt};
  }
  return ColumnSearch(request, steps, watch).run();
}

}  // namespace fracdesign
