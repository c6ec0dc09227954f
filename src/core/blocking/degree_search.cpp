#include "core/blocking/degree_search.h"

#include <limits>

#include "core/blocking/placer.h"
#include "core/fraction/clear_effects.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

constexpr Count kTaken = std::numeric_limits<Count>::min();

// The temperature falls from `hottest` by `cooling` over so many moves, and then starts again.
struct Tuning {
  Count hottest;
  Count cooling;
  Count moves;
  // The reward for one more clear interaction of a factor that has two too few, one too few, and so
  // on. It turns negative, since a surplus uses up vectors that other factors need.
  std::array<Count, 7> worth;
};
constexpr Tuning kForFixedRoles{90, 60, 20000, {100, 100, 50, 15, -15, -40, -60}};
constexpr Tuning kForCycles{80, 40, 500, {70, 100, 20, -20, -60, -100, -100}};
constexpr Tuning kForBranches{90, 50, 500, {100, 100, 40, 15, -5, -20, -30}};

// A cycle or matching has no use for a factor with many clear interactions, but a tree has. So a
// surplus is penalised less if the pattern branches.
const Tuning& tuning_for(const Graph& required, Roles roles) {
  if (roles == Roles::kFixed) return kForFixedRoles;
  for (Factor f = 0; f < required.size(); ++f) {
    if (required.degree(f) > 2) return kForBranches;
  }
  return kForCycles;
}

// The main effects count as interactions with one more factor, whose column is zero. The block
// words are the last unit vectors.
class DegreeSearch {
 public:
  DegreeSearch(const Request& request, Roles roles, Watch& watch)
      : request_(request),
        roles_(roles),
        tuning_(tuning_for(request.required, roles)),
        watch_(watch),
        placer_(request, watch),
        block_size_(request.space.unit(request.block_dimension)),
        columns_(request.factors() + 1),
        present_{request.factors()},
        needed_(request.factors() + 1),
        degrees_(request.factors() + 1),
        cells_(request.space.size()) {
    for (Factor f = 0; f < request.factors(); ++f) {
      needed_[f] = static_cast<Count>(request.required.degree(f));
    }
    least_with_ = {with_at_least(needed_, 1), with_at_least(needed_, 2)};
    // With free roles any factor may end up in the pattern. So those outside it aim at one clear
    // interaction, or at two if at least half of the pattern's factors need two or more.
    const Count usual = 2 * least_with_[1] >= least_with_[0] ? 2 : 1;
    if (roles == Roles::kFree) std::replace(needed_.begin(), needed_.end() - 1, Count{0}, usual);
    for (Vector v = 0; request.is_blocked() && v < cells_.size(); v += block_size_) {
      cells_[v].pairs = 2;
    }
  }

  std::optional<BlockedFraction> run(const Allowance& allowance) {
    for (Factor f = 0; f + 1 < columns_.size(); ++f) place(f, tuning_.hottest);
    for (Count move = 0; !allowance.spent(); ++move) {
      const Factor f = random_.below(request_.factors());
      remove(f);
      place(f, tuning_.hottest - tuning_.cooling * (move % tuning_.moves) / tuning_.moves);
      if (auto design = is_promising() ? fitted() : std::nullopt) return design;
    }
    return std::nullopt;
  }

 private:
  // The pairs of factors whose interaction has one given vector. `first` and `second` are the XOR
  // of their members, so they name the pair when there is only one.
  struct Cell {
    Count pairs = 0;
    Factor first = 0;
    Factor second = 0;
  };

  // The reward for one more clear interaction of a factor that has `degree` of them.
  Count worth(Factor f, Count degree) const {
    return tuning_.worth[static_cast<Index>(std::clamp<Count>(degree - needed_[f] + 2, 0, 6))];
  }
  bool counts(const Cell& cell) const {
    return cell.pairs == 1 && needed_[cell.first] > 0 && needed_[cell.second] > 0;
  }

  void change_pairs(Factor f, Count change) {
    const auto credit = [&](const Cell& cell, Count sign) {
      if (!counts(cell)) return;
      degrees_[cell.first] += sign;
      degrees_[cell.second] += sign;
    };
    for (const Factor other : present_) {
      Cell& cell = cells_[columns_[f] ^ columns_[other]];
      credit(cell, -1);
      cell = {cell.pairs + change, cell.first ^ std::min(f, other),
              cell.second ^ std::max(f, other)};
      credit(cell, 1);
    }
  }

  void remove(Factor f) {
    present_.erase(std::find(present_.begin(), present_.end(), f));
    change_pairs(f, -1);
  }

  // Sets values_ to the reward for putting f at each column. A new interaction is clear if no pair
  // has its vector, and spoils a clear one that has it. Few vectors are of either kind, so the
  // loops run over those and not over the columns.
  void value_columns(Factor f) {
    values_.assign(cells_.size(), 0);
    gained_.assign(cells_.size(), 0);
    empty_.clear();
    for (Vector v = 0; v < cells_.size(); ++v) {
      const Cell& cell = cells_[v];
      if (cell.pairs == 0) empty_.push_back(v);
      if (!counts(cell)) continue;
      const Count lost = worth(cell.first, degrees_[cell.first] - 1) +
                         worth(cell.second, degrees_[cell.second] - 1);
      for (const Factor other : present_) values_[v ^ columns_[other]] -= lost;
    }
    for (const Factor other : present_) {
      if (needed_[f] == 0 || needed_[other] == 0) continue;
      const Count won = worth(other, degrees_[other]);
      for (const Vector v : empty_) {
        const Vector column = v ^ columns_[other];
        values_[column] += won + worth(f, gained_[column]++);
      }
    }
  }

  void place(Factor f, Count temperature) {
    watch_.step(static_cast<Steps>(2 * cells_.size() * present_.size()));
    value_columns(f);
    for (const Factor other : present_) values_[columns_[other]] = kTaken;
    const bool constant = request_.is_split_plot() && request_.whole_plot[f];
    Count best = kTaken;
    for (Vector column = 1; column < cells_.size(); ++column) {
      if (values_[column] == kTaken || ((column & (block_size_ - 1)) == 0) != constant) continue;
      const Count drawn = values_[column] + random_.exponential(temperature);
      if (drawn > best) std::tie(best, columns_[f]) = std::pair(drawn, column);
    }
    change_pairs(f, 1);
    present_.push_back(f);
  }

  static Count with_at_least(const std::vector<Count>& degrees, Count least) {
    return std::count_if(degrees.begin(), degrees.end(), [&](Count own) { return own >= least; });
  }

  bool is_promising() const {
    if (roles_ == Roles::kFree) {
      return with_at_least(degrees_, 1) >= least_with_[0] &&
             with_at_least(degrees_, 2) >= least_with_[1];
    }
    for (Factor f = 0; f < request_.factors(); ++f) {
      if (degrees_[f] < std::min<Count>(needed_[f], 2)) return false;
    }
    return true;
  }

  std::optional<BlockedFraction> fitted() {
    // Annealing soon offers another fraction, so a hard subgraph question is dropped.
    constexpr Steps kFittingSteps = 200000;
    const Vectors units = request_.space.units();
    Solution solution{{{request_.space, {columns_.begin(), columns_.end() - 1}},
                       {units.data() + request_.block_dimension, units.data() + units.size()}},
                      {},
                      0};
    const BlockedFraction& design = solution.design;
    const Graph clear = clear_effects(design.fraction, request_.confounding(design)).interactions;
    if (placer_.fits(design, clear, kFittingSteps) != Decision::kYes) return std::nullopt;
    solution.places = placer_.assign(design, clear);
    BlockedFraction assigned = assigned_design(solution);
    if (shortfall(request_, assigned) != nullptr) return std::nullopt;
    return assigned;
  }

  const Request& request_;
  Roles roles_;
  const Tuning& tuning_;
  Watch& watch_;
  Placer placer_;
  Random random_{0};
  Vector block_size_;
  Vectors columns_;
  std::vector<Factor> present_;
  std::array<Count, 2> least_with_{};  // the factors that need one interaction or more, and two
  std::vector<Count> needed_;          // by factor: its required interactions
  std::vector<Count> degrees_;         // by factor: its clear ones, with factors that need any
  std::vector<Cell> cells_;            // by vector
  Vectors empty_;                      // the vectors without any pair
  std::vector<Count> values_;          // by column: of the factor that is to return there
  std::vector<Count> gained_;          // by column: its clear interactions there
};

}  // namespace

bool suits_degree_search(const Request& request) {
  // A move takes O(runs * factors), so large designs would get too few.
  constexpr Vector kMostRuns = 1024;
  return request.space.levels() == 2 && request.resolution == 3 && request.least_clear() > 0 &&
         request.may_confound_interactions && request.factors() <= kBitsPerWord &&
         request.space.size() <= kMostRuns;
}

std::optional<BlockedFraction> search_by_degrees(const Request& request, Roles roles, Steps steps,
                                                 Watch& watch) {
  if (!suits_degree_search(request)) return std::nullopt;
  return DegreeSearch(request, roles, watch).run(Allowance(watch, steps));
}

}  // namespace fracdesign
