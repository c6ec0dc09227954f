// Individualisation and refinement (McKay 1981) on the symbols, a symbol being one level of one
// factor. Colours are hashes: a collision costs time, never exactness.
#include "core/arrays/array_form.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/support/random.h"

namespace fracdesign {
namespace {

using Symbol = Index;
using Symbols = std::vector<Symbol>;
using Colours = std::vector<Hash>;

class ArrayCanoniser {
 public:
  ArrayCanoniser(const Array& array, Isomorphism isomorphism, Watch& watch)
      : array_(array), geometric_(isomorphism == Isomorphism::kGeometric), watch_(watch) {
    for (const LevelCount levels : array.levels) first_.push_back(first_.back() + levels);
  }

  Array run() {
    descend({first_symbol_colours(), first_run_colours()});
    return std::move(best_.form);
  }

 private:
  struct Node {
    Colours symbols;
    Colours runs;
  };
  struct Leaf {
    Symbols path;
    Colours trace;
    Symbols order;  // the symbols as the form lists them
    Array form;
  };

  Colours first_symbol_colours() const {
    Colours colours;
    for (const LevelCount levels : array_.levels) {
      for (Level l = 0; l < levels; ++l) {
        colours.push_back(mix(Hash{levels} << 8U | (geometric_ ? std::min(l, levels - 1 - l) : 0)));
      }
    }
    return colours;
  }

  // In an orthogonal array all pairs of levels occur equally often, so refinement alone separates
  // nothing. The runs therefore start with colours from their distances to the other runs. That
  // takes O(runs^2), so it is skipped past kMostRuns.
  Colours first_run_colours() const {
    constexpr RunCount kMostRuns = 256;
    Colours colours(array_.runs());
    if (colours.size() > kMostRuns) return colours;
    for (Index i = 0; i < colours.size(); ++i) {
      for (Index j = 0; j < i; ++j) {
        Hash same = 1;
        for (Factor f = 0; f < array_.factors(); ++f) {
          same += array_.columns[f][i] == array_.columns[f][j] ? array_.levels[f] : 0;
        }
        colours[i] += mix(same);
        colours[j] += mix(same);
      }
    }
    return colours;
  }

  void recolour_runs(Node& node) const {
    for (Factor f = 0; f < array_.factors(); ++f) {
      const Hash* const own = &node.symbols[first_[f]];
      for (Index i = 0; i < node.runs.size(); ++i) node.runs[i] += own[array_.columns[f][i]];
    }
    for (Hash& colour : node.runs) colour = mix(colour);
  }

  void recolour_symbols(Node& node) const {
    for (Factor f = 0; f < array_.factors(); ++f) {
      Hash* const own = &node.symbols[first_[f]];
      for (Index i = 0; i < node.runs.size(); ++i) own[array_.columns[f][i]] += node.runs[i];
      Hash factor = 0;
      for (Level l = 0; l < array_.levels[f]; ++l) factor += mix(own[l]);
      for (Level l = 0; l < array_.levels[f]; ++l) own[l] = mix(own[l] + 3 * factor);
    }
  }

  // Returns the symbols' colours, sorted.
  Colours refine(Node& node) {
    Colours sorted;
    for (Index kinds = 0, before = 1; kinds != before && kinds < node.symbols.size();) {
      watch_.step(static_cast<Steps>(2 * array_.runs() * array_.factors()));
      recolour_runs(node);
      recolour_symbols(node);
      sorted = node.symbols;
      std::sort(sorted.begin(), sorted.end());
      before = std::exchange(kinds, 1);
      for (Index i = 1; i < sorted.size(); ++i) kinds += sorted[i] != sorted[i - 1] ? 1 : 0;
      if (kinds < before) break;
    }
    return sorted;
  }

  // The symbols of the rarest colour that is shared; none if all colours differ.
  static Symbols branches_of(const Colours& colours, const Colours& sorted) {
    std::pair<Index, Hash> rarest{colours.size() + 1, 0};
    for (Index first = 0, last = 0; first < sorted.size(); first = last) {
      while (last < sorted.size() && sorted[last] == sorted[first]) ++last;
      if (last - first > 1) rarest = std::min(rarest, {last - first, sorted[first]});
    }
    Symbols branches;
    for (Symbol s = 0; rarest.first <= colours.size() && s < colours.size(); ++s) {
      if (colours[s] == rarest.second) branches.push_back(s);
    }
    return branches;
  }

  // Is the symbol an image of one tried before, under the symmetries that fix the path?
  bool is_equivalent(Symbol symbol, const Symbols& tried) const {
    Symbols orbit{symbol};
    std::vector<const Symbols*> usable;
    for (const Symbols& symmetry : symmetries_) {
      if (fixes_path(symmetry)) usable.push_back(&symmetry);
    }
    for (Index i = 0; i < orbit.size(); ++i) {
      for (const Symbols* symmetry : usable) {
        const Symbol image = (*symmetry)[orbit[i]];
        if (std::find(orbit.begin(), orbit.end(), image) == orbit.end()) orbit.push_back(image);
      }
    }
    return std::find_first_of(orbit.begin(), orbit.end(), tried.begin(), tried.end()) !=
           orbit.end();
  }

  bool fixes_path(const Symbols& symmetry) const {
    return std::all_of(path_.begin(), path_.end(), [&](Symbol s) { return symmetry[s] == s; });
  }

  // Returns the depth to backtrack to: a symmetry found at a leaf makes the levels between
  // redundant.
  Index descend(Node node) {
    const Index depth = path_.size();
    const Colours sorted = refine(node);
    trace_.resize(depth);
    trace_.push_back(std::accumulate(sorted.begin(), sorted.end(), Hash{0}));
    if (!best_.trace.empty() && best_.trace < trace_) return depth;
    const Symbols branches = branches_of(node.symbols, sorted);
    if (branches.empty()) return reach_leaf(node.symbols);
    Symbols tried;
    for (const Symbol symbol : branches) {
      if (!tried.empty() && is_equivalent(symbol, tried)) continue;
      tried.push_back(symbol);
      Node child = node;
      child.symbols[symbol] = mix(child.symbols[symbol] + 1);
      path_.push_back(symbol);
      const Index resume = descend(std::move(child));
      path_.pop_back();
      if (resume < depth) return resume;
    }
    return depth;
  }

  Symbols level_order(Factor f, const Colours& colours) const {
    Symbols symbols(array_.levels[f]);
    std::iota(symbols.begin(), symbols.end(), first_[f]);
    const auto before = [&](Symbol a, Symbol b) { return colours[a] < colours[b]; };
    if (!geometric_) {
      std::sort(symbols.begin(), symbols.end(), before);
    } else if (before(symbols.back(), symbols.front())) {
      std::reverse(symbols.begin(), symbols.end());
    }
    return symbols;
  }

  Leaf leaf_of(const Colours& colours) const {
    std::vector<std::tuple<Count, Hash, Factor>> factors;
    for (Factor f = 0; f < array_.factors(); ++f) {
      const Hash least = *std::min_element(&colours[first_[f]], colours.data() + first_[f + 1]);
      factors.emplace_back(-Count{array_.levels[f]}, least, f);
    }
    std::sort(factors.begin(), factors.end());
    Leaf leaf{path_, trace_, {}, {}};
    std::array<std::uint8_t, 256> renamed{};
    for (const auto& key : factors) {
      const Factor f = std::get<2>(key);
      std::uint8_t level = 0;
      for (const Symbol symbol : level_order(f, colours)) {
        leaf.order.push_back(symbol);
        renamed[symbol - first_[f]] = level++;
      }
      leaf.form.levels.push_back(array_.levels[f]);
      for (std::uint8_t& l : leaf.form.columns.emplace_back(array_.columns[f])) l = renamed[l];
    }
    sort_runs(leaf.form.columns);
    return leaf;
  }

  static void sort_runs(RunTable& columns) {
    std::vector<Index> order(columns.front().size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Index a, Index b) {
      for (const LevelColumn& column : columns) {
        if (column[a] != column[b]) return column[a] < column[b];
      }
      return false;
    });
    LevelColumn sorted(order.size());
    for (LevelColumn& column : columns) {
      for (Index i = 0; i < order.size(); ++i) sorted[i] = column[order[i]];
      column.swap(sorted);
    }
  }

  Index reach_leaf(const Colours& colours) {
    Leaf leaf = leaf_of(colours);
    const auto key = [](const Leaf& own) { return std::tie(own.trace, own.form.columns); };
    if (best_.trace.empty() || key(leaf) < key(best_)) {
      best_ = std::move(leaf);
    } else if (key(leaf) == key(best_)) {
      Symbols& symmetry = symmetries_.emplace_back(colours.size());
      for (Index i = 0; i < colours.size(); ++i) symmetry[leaf.order[i]] = best_.order[i];
      const auto parting = std::mismatch(path_.begin(), path_.end(), best_.path.begin());
      return static_cast<Index>(parting.first - path_.begin());
    }
    return path_.size();
  }

  const Array& array_;
  bool geometric_;
  Watch& watch_;
  Symbols first_{0};  // by factor; last, the number of symbols
  Symbols path_;
  Colours trace_;
  Leaf best_;
  std::vector<Symbols> symmetries_;
};

}  // namespace

Array canonical_array(const Array& array, Isomorphism isomorphism, Watch& watch) {
  return ArrayCanoniser(array, isomorphism, watch).run();
}

}  // namespace fracdesign
