#include "core/blocking/walk.h"

#include <algorithm>

namespace fracdesign {
namespace {

class BlockingWalk {
 public:
  BlockingWalk(const Space& space, Dimension words, Losses losses, Loss limit,
               const BlockingVisitor& visit, Watch& watch, const Allowance& allowance)
      : space_(space),
        block_dimension_(space.dimension() - words),
        limit_(limit),
        visit_(visit),
        watch_(watch),
        allowance_(allowance),
        words_(words),
        stages_(words) {
    if (words == 0) return;
    stages_[0].losses = std::move(losses);
    stages_[0].units = space.units();
  }

  bool run() {
    if (!words_.empty()) return extend(0, 0, {});
    if (Loss{} < limit_) visit_(words_, {});
    return true;
  }

 private:
  struct Choice {
    Loss loss;
    Vector word;
    Dimension lead;  // the position of its highest nonzero digit, which is 1
  };
  // The space modulo the words so far.
  struct Stage {
    Losses losses;
    Vectors units;  // in the coordinates of the whole space
    std::vector<Choice> choices;
  };

  // In echelon form the words' leading positions ascend. Each stage removes the last lead's
  // coordinate, so a lead past the block dimension would leave no positions for the remaining
  // words.
  void list_choices(Stage& stage, Dimension lowest_lead, Loss so_far) const {
    stage.choices.clear();
    for (Dimension lead = lowest_lead; lead <= block_dimension_; ++lead) {
      for (Vector word = space_.unit(lead); word < 2 * space_.unit(lead); ++word) {
        const Loss loss = so_far + stage.losses[word];
        if (loss < limit_) stage.choices.push_back({loss, word, lead});
      }
    }
    std::sort(stage.choices.begin(), stage.choices.end(), [](const Choice& a, const Choice& b) {
      return std::tie(a.loss, a.word) < std::tie(b.loss, b.word);
    });
  }

  void fold(const Stage& stage, const Choice& choice, Stage& next) const {
    const Vector low_size = space_.unit(choice.lead);
    const Vector stride = space_.unit(choice.lead + 1);
    next.losses.resize(stage.losses.size() / space_.levels());
    Loss* out = next.losses.data();
    for (Index high = 0; high < stage.losses.size(); high += stride) {
      const Loss* const in = &stage.losses[high];
      for (Vector low = 0; low < low_size; ++low, ++out) {
        const Vector moved = space_.add(low, choice.word);
        *out = in[low] + in[moved];
        if (space_.levels() == 3) *out = *out + in[space_.add(moved, choice.word)];
      }
    }
    next.units = stage.units;
    next.units.erase(next.units.begin() + static_cast<std::ptrdiff_t>(choice.lead));
  }

  bool extend(Dimension depth, Dimension lowest_lead, Loss so_far) {
    Stage& stage = stages_[depth];
    watch_.step(static_cast<Steps>(stage.losses.size()) + 8);
    list_choices(stage, lowest_lead, so_far);
    for (const Choice& choice : stage.choices) {
      if (!(choice.loss < limit_)) break;
      if (allowance_.spent()) return false;
      words_[depth] = space_.combine(stage.units.data(), choice.word);
      if (depth + 1 == words_.size()) {
        limit_ = visit_(words_, choice.loss);
        continue;
      }
      fold(stage, choice, stages_[depth + 1]);
      if (!extend(depth + 1, choice.lead, choice.loss)) return false;
    }
    return true;
  }

  const Space& space_;
  Dimension block_dimension_;
  Loss limit_;
  const BlockingVisitor& visit_;
  Watch& watch_;
  const Allowance& allowance_;
  Vectors words_;
  std::vector<Stage> stages_;
};

}  // namespace

// At three levels an interaction has two components, but blocks confound at most one, since both
// together would confound its main effects. So no interaction is counted twice.
Losses blocking_losses(const Fraction& fraction, const Graph& clear,
                       bool may_confound_interactions) {
  Losses losses(fraction.space.size());
  const auto set = [&](Vector v, Loss loss) {
    losses[v] = losses[fraction.space.negate(v)] = loss;
  };
  for_each_component(fraction, [&](Factor a, Factor b, Vector v) {
    if (!may_confound_interactions) {
      set(v, kForbidden);
    } else if (clear.joined(a, b)) {
      set(v, {1, 0});
    }
  });
  for (const Vector v : fraction.columns) set(v, kForbidden);
  return losses;
}

void add_tie_costs(const Fraction& fraction, Losses& losses) {
  const Space& space = fraction.space;
  constexpr unsigned kBitsPerFactor = 9;  // 2^9 = 512
  std::vector<std::uint64_t> tie_costs(space.size());
  // The total grows by (1 + 1/512) with each column, and must stay below 2^63.
  tie_costs[0] = bit(fraction.factors() <= 1024 ? 56 : 40);
  for (const Vector column : fraction.columns) {
    const std::vector<std::uint64_t> before = tie_costs;
    for (Level times = 1; times < space.levels(); ++times) {
      const Vector step = space.scale(times, column);
      for (Vector v = 0; v < space.size(); ++v)
        tie_costs[v] += before[space.add(v, step)] >> kBitsPerFactor;
    }
  }
  for (Vector v = 1; v < space.size(); ++v) losses[v].tie_cost = static_cast<Count>(tie_costs[v]);
}

bool walk_blockings(const Space& space, Dimension words, Losses losses, Loss limit,
                    const BlockingVisitor& visit, Watch& watch, const Allowance& allowance) {
  return BlockingWalk(space, words, std::move(losses), limit, visit, watch, allowance).run();
}

}  // namespace fracdesign
