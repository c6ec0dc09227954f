#include "core/blocking/full_factorial.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/algebra/basis.h"
#include "core/graph/requirement.h"

namespace fracdesign {
namespace {

// Improves the columns of an X matrix by exchange: one colour at a time takes another column.
class ColumnExchange {
 public:
  ColumnExchange(const Space& block, const Colouring& colouring, Watch& watch)
      : block_(block), colouring_(colouring), watch_(watch) {}

  // Adds columns one by one, each the farthest from those before, then exchanges.
  Vectors run() {
    const ColourCount colours = *std::max_element(colouring_.begin(), colouring_.end()) + 1;
    columns_ = block_.units();
    while (columns_.size() < colours) columns_.push_back(farthest_from(columns_));
    WordLengthPattern words = confounded_effects();
    for (bool improved = true; improved;) {
      improved = false;
      for (Colour c = 0; c < colours; ++c) {
        Vectors others = columns_;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(c));
        if (others.size() >= block_.dimension()) improved |= move(c, farthest_from(others), words);
        if (colours == colouring_.size()) continue;  // colours of one size are interchangeable
        for (Colour d = 0; d < c; ++d) improved |= move(c, columns_[d], words);
      }
    }
    return x_matrix().columns;
  }

 private:
  Fraction x_matrix() const {
    Fraction x{block_, {}};
    for (const Colour c : colouring_) x.columns.push_back(columns_[c]);
    return x;
  }

  WordLengthPattern confounded_effects() {
    watch_.step(static_cast<Steps>(colouring_.size() * block_.size()));
    return word_lengths(x_matrix());
  }

  // The point that needs the most of `columns` to be written as their combination, and of those the
  // one with fewest such combinations. Adding it makes the longest and fewest new shortest words.
  Vector farthest_from(const Vectors& columns) {
    std::vector<std::pair<Count, Count>> cost(block_.size(), {-Count{kNoWords}, 0});
    cost[0] = {0, 1};
    for (const Vector column : columns) {
      watch_.step(block_.size());
      const auto before = cost;
      for (Level times = 1; times < block_.levels(); ++times) {
        for (Vector v = 0; v < block_.size(); ++v) {
          const auto& via = before[block_.add(v, block_.scale(times, column))];
          if (via.first - 1 > cost[v].first) cost[v] = {via.first - 1, 0};
          if (via.first - 1 == cost[v].first) cost[v].second += via.second;
        }
      }
    }
    return block_.point(
        static_cast<Vector>(std::min_element(cost.begin(), cost.end()) - cost.begin()));
  }

  // Gives colour c the column, swapping if another colour has it; undone unless it helps.
  bool move(Colour c, Vector column, WordLengthPattern& words) {
    if (columns_[c] == column) return false;
    const Vectors before = columns_;
    std::replace(columns_.begin(), columns_.end(), column, columns_[c]);
    columns_[c] = column;
    WordLengthPattern now = confounded_effects();
    if (now < words) {
      words = std::move(now);
      return true;
    }
    columns_ = before;
    return false;
  }

  Space block_;
  const Colouring& colouring_;
  Watch& watch_;
  Vectors columns_;  // by colour
};

// With more factors than X has distinct columns, some must share one. This tries every way to
// spread them that has the given number of sharing pairs.
class ColumnSharing {
 public:
  ColumnSharing(const Request& request, Fraction x, Watch& watch)
      : requirement_(request.required, request.matcher),
        watch_(watch),
        points_(x.space.points()),
        best_(std::move(x)),
        words_(word_lengths(best_)) {}

  Vectors run(Count shared) {
    add_parts(best_.factors(), shared);
    return best_.columns;
  }

 private:
  void add_parts(FactorCount left, Count shared) {
    if (sizes_.size() == points_.size()) {
      if (left == 0 && shared == 0) arrange(sizes_);
      return;
    }
    const FactorCount largest = sizes_.empty() ? left : std::min(left, sizes_.back());
    for (FactorCount size = 1; size <= largest && pairs_among(size) <= shared; ++size) {
      sizes_.push_back(size);
      add_parts(left - size, shared - pairs_among(size));
      sizes_.pop_back();
    }
  }

  Fraction spread(const std::vector<FactorCount>& sizes) const {
    Fraction x{best_.space, {}};
    for (Index i = 0; i < sizes.size(); ++i)
      x.columns.insert(x.columns.end(), sizes[i], points_[i]);
    return x;
  }

  static Graph separated(const Fraction& x) {
    Graph clear(x.factors());
    for_each_component(x, [&](Factor a, Factor b, Vector) {
      if (x.columns[a] != x.columns[b]) clear.join(a, b);
    });
    return clear;
  }

  // A change of basis puts any two parts at the first two points.
  void arrange(std::vector<FactorCount> sizes) {
    if (requirement_.fits(separated(spread(sizes)), watch_) != Decision::kYes) return;
    std::set<WeightDistribution> seen;
    do {
      const Fraction x = spread(sizes);
      watch_.step(static_cast<Steps>(x.factors() * x.space.size()));
      if (!seen.insert(weight_distribution(x)).second || !(word_lengths(x) < words_)) continue;
      words_ = word_lengths(x);
      const Vertices places = requirement_.assign(separated(x), watch_);
      for (Factor f = 0; f < places.size(); ++f) best_.columns[f] = x.columns[places[f]];
    } while (sizes.size() > 2 && std::prev_permutation(sizes.begin() + 2, sizes.end()));
  }

  Requirement requirement_;
  Watch& watch_;
  Vectors points_;
  Fraction best_;
  WordLengthPattern words_;
  std::vector<FactorCount> sizes_;  // descending
};

}  // namespace

Solution block_full_factorial(const Request& request, const Colouring& colouring,
                              const std::vector<Vectors>& least, Watch& watch) {
  const Space& space = request.space;
  Solution solution{{{space, space.units()}, {}}, Vertices(space.dimension()), 0};
  std::iota(solution.places.begin(), solution.places.end(), 0);
  for (Factor b = 0; b < colouring.size(); ++b) {
    for (Factor a = 0; a < b; ++a) solution.clear += colouring[a] != colouring[b] ? 1 : 0;
  }
  if (request.block_words() == 0) return solution;

  const Space block(space.levels(), request.block_dimension);
  Vectors x = ColumnExchange(block, colouring, watch).run();
  if (x.size() > block.point_count()) {
    x = ColumnSharing(request, {block, x}, watch).run(pairs_among(x.size()) - solution.clear);
  } else if (!least.empty() && word_lengths({block, least[0]}) < word_lengths({block, x})) {
    x = least[0];
  }
  Vectors rows(block.dimension());
  for (Dimension i = 0; i < rows.size(); ++i) {
    for (Factor f = 0; f < x.size(); ++f) rows[i] += block.digit(x[f], i) * space.unit(f);
  }
  solution.design.block_words = orthogonal_complement(space, rows);
  return solution;
}

}  // namespace fracdesign
