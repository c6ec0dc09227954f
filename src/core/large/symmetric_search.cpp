#include "core/large/symmetric_search.h"

#include <algorithm>
#include <map>

#include "core/fraction/word_lengths.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

// A polynomial over GF(2), whose companion matrix is one block of a linear map.
struct Block {
  Vector polynomial;
  Dimension degree;

  Vector times_x(Vector v) const {
    const Vector shifted = v << 1U;
    return (shifted & bit(degree)) != 0 ? shifted ^ polynomial : shifted;
  }
};

// The orders of the maps that symmetric_design() draws. An orbit has at most that many vectors.
constexpr Index kLeastOrder = 5;
constexpr Index kMostOrder = 200;

// By order m: the divisors of x^m - 1.
std::vector<std::vector<Block>> blocks_by_order(Dimension most_degree) {
  std::vector<std::vector<Block>> blocks(kMostOrder + 1);
  for (Dimension degree = 1; degree <= most_degree; ++degree) {
    for (auto polynomial = static_cast<Vector>(bit(degree) + 1); polynomial < bit(degree + 1);
         polynomial += 2) {
      const Block block{polynomial, degree};
      Vector power = 1;
      for (Index order = 1; order <= kMostOrder; ++order) {
        power = block.times_x(power);
        if (power == 1) blocks[order].push_back(block);
      }
    }
  }
  return blocks;
}

// The images of the unit vectors under a map of blocks drawn from `choices`.
Vectors random_linear_map(const std::vector<Block>& choices, Dimension dimension, Random& random) {
  Vectors images;
  while (images.size() < dimension) {
    const Block& block = choices[random.below(choices.size())];
    const Dimension shift = images.size();
    if (shift + block.degree > dimension) continue;
    for (Dimension i = 0; i < block.degree; ++i)
      images.push_back(block.times_x(Vector{1} << i) << shift);
  }
  return images;
}

class SidonSet {
 public:
  explicit SidonSet(const Space& space) : is_sum_(space.size()) { is_sum_[0] = 1; }

  const Vectors& points() const { return points_; }
  void clear() { cut_back(0, 0); }

  // Adds all of the points or none.
  bool add(const Vectors& more, Watch& watch) {
    const Index old_points = points_.size();
    const Index old_sums = sums_.size();
    for (const Vector v : more) {
      const bool clash = std::any_of(points_.begin(), points_.end(), [&](Vector w) {
        watch.step();
        return is_sum_[v ^ w] != 0;
      });
      if (clash) {
        cut_back(old_points, old_sums);
        return false;
      }
      for (const Vector w : points_) is_sum_[sums_.emplace_back(v ^ w)] = 1;
      points_.push_back(v);
    }
    return true;
  }

 private:
  void cut_back(Index points, Index sums) {
    points_.resize(points);
    for (; sums_.size() > sums; sums_.pop_back()) is_sum_[sums_.back()] = 0;
  }

  Vectors points_;
  Vectors sums_;
  std::vector<std::uint8_t> is_sum_;
};

// The orbits of v -> map(v) + shift.
std::vector<Vectors> orbits_of(const Space& space, const Vectors& map, Vector shift, Watch& watch) {
  const Vectors image = space.span(map);
  std::vector<bool> seen(space.size());
  std::vector<Vectors> orbits;
  for (Vector first = 0; first < space.size(); ++first) {
    Vectors orbit;
    for (Vector v = first; !seen[v]; v = image[v] ^ shift) {
      seen[v] = true;
      orbit.push_back(v);
    }
    watch.step(4);
    if (!orbit.empty()) orbits.push_back(orbit);
  }
  return orbits;
}

// A fraction of resolution IV to which no orbit can be added, from the orbits in their order.
Vectors join_without_short_words(const Space& space, const std::vector<Vectors>& orbits) {
  Vectors columns;
  std::vector<bool> taken(space.size());
  for (const Vectors& orbit : orbits) {
    columns.insert(columns.end(), orbit.begin(), orbit.end());
    for (const Vector v : orbit) taken[v] = true;
    // By symmetry, one column of the orbit stands for all.
    if (std::none_of(columns.begin(), columns.end(),
                     [&](Vector v) { return taken[v ^ orbit[0]]; }) &&
        orbit[0] != 0)
      continue;
    columns.resize(columns.size() - orbit.size());
    for (const Vector v : orbit) taken[v] = false;
  }
  return columns;
}

// Adds orbits greedily, in random orders. Most maps give small sets, so only one that comes within
// a tenth of `best` gets many trials.
void join_orbits(std::vector<Vectors> orbits, SidonSet& set, Vectors& best, Random& random,
                 Watch& watch) {
  constexpr Index kFirstTrials = 10;
  constexpr Index kPromisingTrials = 400;
  const auto unusable = [&](const Vectors& orbit) {
    set.clear();
    return !set.add(orbit, watch);
  };
  orbits.erase(std::remove_if(orbits.begin(), orbits.end(), unusable), orbits.end());
  Index largest = 0;
  for (Index trial = 0; trial < (largest * 10 >= best.size() * 9 ? kPromisingTrials : kFirstTrials);
       ++trial) {
    random.shuffle(orbits.begin(), orbits.end());
    set.clear();
    for (const Vectors& orbit : orbits) set.add(orbit, watch);
    watch.examined();
    largest = std::max(largest, set.points().size());
    if (largest > best.size()) best = set.points();
  }
}

}  // namespace

Vectors symmetric_design(Dimension dimension, FactorCount wanted, Seed seed, Steps steps,
                         Watch& watch) {
  const Space space(2, dimension);
  const std::vector<std::vector<Block>> blocks = blocks_by_order(dimension);
  const Allowance allowance(watch, steps);
  Random random(seed);
  SidonSet set(space);
  Vectors best{0};
  while (best.size() <= wanted && !allowance.spent()) {
    const Index order =
        kLeastOrder + random.below(std::min(kMostOrder, wanted + 1) - kLeastOrder + 1);
    const Vectors map = random_linear_map(blocks[order], dimension, random);
    // Half of the maps are linear. The offset is drawn for those too.
    const bool affine = random.below(2) == 1;
    const auto offset = static_cast<Vector>(random.below(space.size()));
    join_orbits(orbits_of(space, map, affine ? offset : 0, watch), set, best, random, watch);
  }
  const Vector origin = best.back();
  best.pop_back();
  for (Vector& v : best) v ^= origin;
  return best;
}

std::vector<Vectors> symmetric_fractions(Dimension dimension, Index maps, Watch& watch) {
  constexpr Index kTrials = 50;      // random orders of each map's orbits
  constexpr Index kLowestOrder = 3;  // of a map
  constexpr Index kHighestOrder = 31;
  const Space space(2, dimension);
  const std::vector<std::vector<Block>> blocks = blocks_by_order(dimension);
  Random random(0);
  std::map<FactorCount, std::pair<WordLengthPattern, Vectors>> best;
  for (; maps > 0; --maps) {
    const Index order = kLowestOrder + random.below(kHighestOrder - kLowestOrder + 1);
    const Vectors map = random_linear_map(blocks[order], dimension, random);
    std::vector<Vectors> orbits = orbits_of(space, map, 0, watch);
    for (Index trial = 0; trial < kTrials; ++trial) {
      random.shuffle(orbits.begin(), orbits.end());
      const Vectors columns = join_without_short_words(space, orbits);
      watch.step(static_cast<Steps>(columns.size() * space.size()));
      const std::pair own(word_lengths(space, weight_distribution({space, columns}), 5), columns);
      auto& known = best.try_emplace(columns.size(), own).first->second;
      known = std::min(known, own);
    }
  }
  std::vector<Vectors> fractions;
  fractions.reserve(best.size());
  for (const auto& entry : best) fractions.push_back(entry.second.second);
  return fractions;
}

}  // namespace fracdesign
