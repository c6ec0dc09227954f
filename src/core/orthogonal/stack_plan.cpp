#include "core/orthogonal/stack_plan.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/orthogonal/group.h"

namespace fracdesign::orthogonal {
namespace {

using Words = std::pair<Count, Count>;  // at the two lengths past the request's strength

// An array that can be a layer.
struct Piece {
  RunCount runs;
  LevelCount blocks;
  Columns table;
  Words words;
};
using Pieces = std::vector<const Piece*>;

// The blocks are divided into `groups` equal groups, and each group is filled with the pieces.
struct Plan {
  Pieces pieces;
  Index groups;
  bool shared;  // each piece has runs in every block of its group; else it has blocks of its own

  Words words() const {
    Words sum{0, 0};
    for (const Piece* piece : pieces) {
      sum.first += piece->words.first * static_cast<Count>(groups);
      sum.second += piece->words.second * static_cast<Count>(groups);
    }
    return sum;
  }
};

Count words_at(const Assessment& assessment, Index place) {
  constexpr Count kMostWords = Count{1} << 48U;  // so that a sum over all layers fits
  if (place >= assessment.words.size()) return 0;
  const BigCount& words = assessment.words[place];
  return words.fits_double() ? std::min(static_cast<Count>(words.to_double()), kMostWords)
                             : kMostWords;
}

// The pieces, each as often as it helps, that fill the runs with fewest words. None if none do.
Pieces cheapest_filling(const Pieces& pieces, RunCount runs) {
  std::vector<const Piece*> last(runs + 1);
  std::vector<Words> least(runs + 1);
  for (RunCount filled = 1; filled <= runs; ++filled) {
    for (const Piece* piece : pieces) {
      if (piece->runs > filled) continue;
      const RunCount rest = filled - piece->runs;
      if (rest > 0 && last[rest] == nullptr) continue;
      const Words words{least[rest].first + piece->words.first,
                        least[rest].second + piece->words.second};
      if (last[filled] != nullptr && least[filled] < words) continue;
      last[filled] = piece;
      least[filled] = words;
    }
  }
  Pieces filling;
  for (; last[runs] != nullptr; runs -= filling.back()->runs) filling.push_back(last[runs]);
  std::reverse(filling.begin(), filling.end());
  return filling;
}

class Planner {
 public:
  Planner(const Request& request, const std::function<Finding(const Request&)>& find,
          const Allowance& allowance, const Shelf& shelf)
      : request_(request), find_(find), allowance_(allowance), shelf_(shelf) {}

  std::vector<Layers> run() {
    // Pieces with fewer blocks have fewer conditions to meet, so they are tried first.
    const LevelCount all = request_.blocks();
    for (Index groups = all; groups > 0; --groups) {
      if (all % groups == 0) share_blocks(groups);
    }
    if (request_.blocked()) divide_blocks();
    std::vector<Layers> plans;
    if (equal_) plans.push_back(layers_of(*equal_));
    if (mixed_ && (!equal_ || mixed_->words() < equal_->words()))
      plans.push_back(layers_of(*mixed_));
    return plans;
  }

 private:
  Request resized(RunCount runs, LevelCount blocks) const {
    Request part = request_;
    part.runs = runs;
    part.levels.resize(part.factors);
    if (blocks > 1 || part.is_split()) part.levels.push_back(blocks);
    return part;
  }

  const Piece* piece(RunCount runs, LevelCount blocks) {
    const auto [place, is_new] = pieces_.try_emplace({runs, blocks}, Piece{runs, blocks, {}, {}});
    Piece& own = place->second;
    if (is_new && !allowance_.spent()) {
      Finding found = find_(resized(runs, blocks));
      if (!found.assessment) return nullptr;
      own.table = std::move(found.table);
      own.words = {words_at(*found.assessment, request_.strength),
                   words_at(*found.assessment, request_.strength + 1)};
    }
    return own.table.empty() ? nullptr : &own;
  }

  // Regular arrays have no prime in their runs but those of the levels, and most difference schemes
  // add only a factor of 2 or 3. Arrays of other sizes tend to be stacks themselves.
  bool is_promising(RunCount times) const {
    constexpr RunCount kMostOtherFactor = 3;
    for (Factor f = 0; f < request_.factors; ++f) {
      for (const Prime prime : prime_factors(request_.levels[f])) times /= prime_part(times, prime);
    }
    return times <= kMostOtherFactor;
  }

  // Pieces of up to `runs` in steps of `unit`, where `blocks_in` gives the blocks for a size.
  Pieces pieces_up_to(RunCount runs, RunCount unit,
                      const std::function<LevelCount(RunCount)>& blocks_in) {
    // The smallest few sizes are cheap to try, and they make up whatever the large pieces leave.
    constexpr Index kSmallPieces = 4;
    Pieces pieces;
    for (RunCount size = unit; size <= runs && size < request_.runs; size += unit) {
      if (pieces.size() >= kSmallPieces && !is_promising(size / unit)) continue;
      if (find_obstacle(resized(size, blocks_in(size)), shelf_) != Obstacle::kNone) continue;
      if (const Piece* own = piece(size, blocks_in(size))) pieces.push_back(own);
    }
    return pieces;
  }

  void share_blocks(Index groups) {
    const auto blocks = static_cast<LevelCount>(request_.blocks() / groups);
    const RunCount runs = request_.runs / groups;
    const RunCount unit = run_bounds(resized(runs, blocks)).multiple;
    if (runs % unit != 0) return;
    consider(pieces_up_to(runs, unit, [&](RunCount /*size*/) { return blocks; }), groups, true);
  }

  void divide_blocks() {
    const RunCount block_size = request_.runs / request_.blocks();
    const RunCount unit = std::lcm(block_size, run_bounds(request_.unblocked()).multiple);
    const auto blocks_in = [&](RunCount size) {
      return static_cast<LevelCount>(size / block_size);
    };
    consider(pieces_up_to(request_.runs, unit, blocks_in), 1, false);
  }

  void consider(const Pieces& pieces, Index groups, bool shared) {
    const RunCount runs = request_.runs / groups;
    const auto keep = [&](std::optional<Plan>& best, Pieces filling) {
      Plan plan{std::move(filling), groups, shared};
      if (!plan.pieces.empty() && (!best || plan.words() < best->words())) best = std::move(plan);
    };
    for (const Piece* own : pieces) {
      if (runs % own->runs == 0) keep(equal_, Pieces(runs / own->runs, own));
    }
    // Different pieces may give the same whole plot different held settings.
    if (!shared || !request_.is_split()) keep(mixed_, cheapest_filling(pieces, runs));
  }

  Layers layers_of(const Plan& plan) const {
    Layers layers;
    Level first_block = 0;
    for (Index group = 0; group < plan.groups; ++group) {
      for (const Piece* own : plan.pieces) {
        Layer layer{own->table, plan.shared && plan.pieces.size() > 1};
        if (request_.blocked()) {
          layer.table.resize(request_.columns(), Column(own->runs));
          for (Level& block : layer.table.back()) block += first_block;
        }
        layers.push_back(std::move(layer));
        if (!plan.shared) first_block += own->blocks;
      }
      if (plan.shared) first_block += plan.pieces[0]->blocks;
    }
    return layers;
  }

  const Request& request_;
  const std::function<Finding(const Request&)>& find_;
  const Allowance& allowance_;
  const Shelf& shelf_;
  std::map<std::pair<RunCount, LevelCount>, Piece> pieces_;  // by runs and blocks
  std::optional<Plan> equal_;
  std::optional<Plan> mixed_;
};

}  // namespace

std::vector<Layers> plan_stacks(const Request& request,
                                const std::function<Finding(const Request&)>& find,
                                const Allowance& allowance, const Shelf& shelf) {
  return Planner(request, find, allowance, shelf).run();
}

}  // namespace fracdesign::orthogonal
