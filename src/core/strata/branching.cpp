#include "core/strata/branching.h"

#include <tuple>

#include "core/strata/draft.h"
#include "core/support/random.h"

namespace fracdesign::stratified {
namespace {

// No search ends that has more columns than this to try for one factor, so the rest are dropped.
constexpr Index kMostChoices = 4096;

// Twins get a set of columns, not a sequence: first those with new coordinates, and then the
// others, each of which is barred to the later twins once it has been tried.
class Branching {
 public:
  Branching(const Layers& layers, Record& record, Steps steps, Watch& watch)
      : layers_(layers),
        record_(record),
        watch_(watch),
        allowance_(watch, steps),
        draft_(layers, watch),
        order_(placing_order(layers)),
        tried_by_(layers.space().size(), layers.factors()) {
    for (Holder holder = 0; holder <= layers.runs(); ++holder) {
      left_.push_back(layers.held_by(holder));
    }
  }

  bool run() {
    extend({0, 0, false});
    return complete_ || record_.is_unbeatable();
  }

 private:
  struct Node {
    Index depth;
    Bits used;    // coordinates
    bool closed;  // the twin before took no new coordinate, so this one takes none either
  };
  struct Choice {
    Vector column;
    bool opens;
    Count clear_change;
  };

  bool opens(const Node& node, Vector v) const {
    return (layers_.space().support(v) & ~node.used) != 0;
  }
  bool is_barred(const Node& node, Vector v) const {
    return node.closed && (tried_by_[v] == layers_.twin(order_[node.depth]) || opens(node, v));
  }
  bool only_twins_left(const Node& node) const {
    const Factor factor = order_[node.depth];
    const Factor last = order_[node.depth + left_[layers_.holder(factor)] - 1];
    return layers_.twin(last) == layers_.twin(factor);
  }
  bool is_over() {
    complete_ = complete_ && !allowance_.spent();
    return allowance_.spent() || record_.is_unbeatable();
  }

  // Can a design below this node be better, if it has at least these words? Each factor to come
  // has at best as many clear interactions with those so far as the best free column would.
  bool is_promising(const ShortWords& least, Index placed) const {
    const Count needed = record_.clear_needed(least);
    if (needed > record_.most_clear()) return false;
    Count clear = pairs_among(order_.size() - placed);
    if (needed <= clear) return true;
    clear += draft_.clear_interactions();
    for (Holder holder = 0; holder <= layers_.runs() && clear < needed; ++holder) {
      if (left_[holder] == 0) continue;
      Count most = 0;
      for (const Vector v : layers_.points(holder)) {
        if (draft_.conflicts(v) == 0) most = std::max(most, draft_.clear_partners(v));
        if (most == static_cast<Count>(placed)) break;
      }
      clear += most * static_cast<Count>(left_[holder]);
    }
    return clear >= needed;
  }

  // The words now, and those that the cheapest columns would add for the factors after this one;
  // nothing if too few columns are left, or if no design below this node can be better.
  std::optional<ShortWords> words_of_others(const Node& node) {
    const Holder own = layers_.holder(order_[node.depth]);
    ShortWords words = draft_.words();
    ShortWords dearest{};
    for (Holder holder = own; holder <= layers_.runs(); ++holder) {
      const auto wanted = static_cast<std::ptrdiff_t>(left_[holder]);
      if (wanted == 0) continue;
      list_free_columns(node, holder, holder == own && only_twins_left(node));
      if (free_.size() < left_[holder]) return std::nullopt;
      if (!record_.best()) continue;
      std::nth_element(free_.begin(), free_.begin() + wanted - 1, free_.end(),
                       [&](Vector a, Vector b) { return draft_.gain(a) < draft_.gain(b); });
      for (Index i = 0; i < left_[holder]; ++i) words = words + draft_.gain(free_[i]);
      if (holder == own) dearest = draft_.gain(free_[left_[holder] - 1]);
    }
    if (!is_promising(words, node.depth)) return std::nullopt;
    return words - dearest;
  }

  void list_free_columns(const Node& node, Holder holder, bool for_twins) {
    free_.clear();
    for (const Vector v : layers_.points(holder)) {
      if (draft_.conflicts(v) == 0 && !(for_twins && is_barred(node, v))) free_.push_back(v);
    }
    watch_.step(static_cast<Steps>(2 * layers_.points(holder).size() + 6 * free_.size()));
  }

  bool leaves_each_a_column(const Node& node) const {
    for (Index later = node.depth + 1; later < order_.size(); ++later) {
      const Factor factor = order_[later];
      if (layers_.twin(factor) != factor || layers_.request().required.degree(factor) == 0)
        continue;
      const Vectors& points = layers_.points(layers_.holder(factor));
      const auto found = std::find_if(points.begin(), points.end(),
                                      [&](Vector v) { return draft_.admits(factor, v); });
      watch_.step(2 * (found - points.begin()));
      if (found == points.end()) return false;
    }
    return true;
  }

  std::vector<Choice> choices(const Node& node) {
    const Space& space = layers_.space();
    const Factor factor = order_[node.depth];
    const Holder holder = layers_.holder(factor);
    const Vectors& openings = layers_.openings(holder, node.used, watch_);
    // A factor loses nothing by a coordinate of the runs that no other would use.
    const Dimension spare = holder == layers_.runs() ? layers_.spare(node.used) : 0;
    if (spare > 0 && (spare >= left_[holder] || only_twins_left(node))) {
      return {{openings[0], true, 0}};
    }
    std::vector<Choice> all;
    for (const Vector v : openings) {
      if (is_barred(node, v) || !draft_.admits(factor, v)) continue;
      const bool is_new = opens(node, v);
      if (is_new || space.point(v) == v) all.push_back({v, is_new, 0});
    }
    watch_.step(static_cast<Steps>(2 * openings.size() + 20 * all.size()));
    sort(all);
    return all;
  }

  // Ties fall in a scrambled order, since neighbouring vectors confound the same interactions.
  void sort(std::vector<Choice>& all) {
    const bool clear_first = layers_.request().criterion == Criterion::kClear;
    const auto before = [&](const Choice& a, const Choice& b) {
      if (a.opens != b.opens) return a.opens;
      const bool same_words = draft_.gain(a.column) == draft_.gain(b.column);
      if ((clear_first || same_words) && a.clear_change != b.clear_change) {
        return a.clear_change > b.clear_change;
      }
      if (!same_words) return draft_.gain(a.column) < draft_.gain(b.column);
      return preference(a.column) < preference(b.column);
    };
    if (all.size() > kMostChoices) {
      complete_ = false;
      std::nth_element(all.begin(), all.begin() + kMostChoices, all.end(), before);
      all = {all.begin(), all.begin() + kMostChoices};
    }
    if (record_.most_clear() > 0 && (clear_first || layers_.fixed() != 0)) {
      for (Choice& choice : all) choice.clear_change = draft_.clear_change(choice.column);
    }
    std::sort(all.begin(), all.end(), before);
  }
  std::pair<bool, Hash> preference(Vector v) const { return {layers_.site(v).in_cells, mix(v)}; }

  void extend(const Node& node) {
    if (node.depth == order_.size()) {
      if (is_promising(draft_.words(), node.depth)) record_.offer(draft_.columns());
      return;
    }
    const std::optional<ShortWords> others = words_of_others(node);
    if (!others || !leaves_each_a_column(node)) return;
    const Factor factor = order_[node.depth];
    const Factor twin = layers_.twin(factor);
    const bool twin_follows =
        node.depth + 1 < order_.size() && layers_.twin(order_[node.depth + 1]) == twin;
    std::vector<std::pair<Vector, Factor>> marks;
    const std::vector<Choice> all = choices(node);
    --left_[layers_.holder(factor)];
    for (const Choice& choice : all) {
      if (is_over()) break;
      const Vector v = choice.column;
      if (record_.clear_needed(*others + draft_.gain(v)) <= record_.most_clear()) {
        draft_.place(factor, v);
        const Bits used = node.used | layers_.space().support(v);
        extend({node.depth + 1, used, twin_follows && !choice.opens});
        draft_.lift(factor);
      }
      if (!choice.opens) marks.emplace_back(v, std::exchange(tried_by_[v], twin));
    }
    ++left_[layers_.holder(factor)];
    for (const auto& [v, before] : marks) tried_by_[v] = before;
  }

  const Layers& layers_;
  Record& record_;
  Watch& watch_;
  Allowance allowance_;
  Draft draft_;
  std::vector<Factor> order_;
  std::vector<FactorCount> left_;  // by holder, the factors without columns
  std::vector<Factor> tried_by_;   // by vector, the twins to which it is barred
  Vectors free_;
  bool complete_ = true;
};

}  // namespace

std::vector<Factor> placing_order(const Layers& layers) {
  const Graph& required = layers.request().required;
  std::vector<Factor> order;
  std::vector<Factor> leaders;
  for (Factor f = 0; f < layers.factors(); ++f) {
    if (layers.twin(f) == f) leaders.push_back(f);
  }
  std::vector<Count> links(layers.factors());
  const auto rank = [&](Factor f) {
    return std::tuple(layers.holder(f), -links[f], -static_cast<Count>(required.degree(f)));
  };
  while (!leaders.empty()) {
    const auto next = std::min_element(leaders.begin(), leaders.end(),
                                       [&](Factor a, Factor b) { return rank(a) < rank(b); });
    for (Factor f = *next; f < layers.factors(); ++f) {
      if (layers.twin(f) != *next) continue;
      order.push_back(f);
      required.for_each_neighbour(f, [&](Factor other) { ++links[other]; });
    }
    leaders.erase(next);
  }
  return order;
}

bool branch_on_columns(const Layers& layers, Record& record, Steps steps, Watch& watch) {
  return record.is_unbeatable() || Branching(layers, record, steps, watch).run();
}

}  // namespace fracdesign::stratified
