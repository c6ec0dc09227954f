#include "core/strata/rebuilding.h"

#include <tuple>

#include "core/strata/branching.h"
#include "core/strata/draft.h"
#include "core/support/random.h"

namespace fracdesign::stratified {
namespace {

// A move takes the columns from up to this many factors.
constexpr Index kMostLifted = 3;
// A move is kept if the design is no worse than it is, or than it was this many moves ago.
constexpr Index kMemory = 30;
// A walk ends after this many moves for each factor without a new best.
constexpr Index kPatience = 30;
// Every so many walks use only columns off one hyperplane, so that all words have even length.
// Crowded two-level designs of resolution IV are like that, and moves seldom lead to one.
constexpr Index kEvenEvery = 3;
// Annealing prices a broken demand so, and cools through the range in which planted requests were
// solved most often. The first one moves each factor `kSweeps` times, and later ones take longer.
constexpr Count kConflict = 1000;
constexpr Count kHot = 750;
constexpr Count kCold = 300;
constexpr Count kSweeps = 150;

// Lifts a few factors and gives each the best column that is left, with late acceptance (Burke and
// Bykov). Demands may be broken on the way, but count before all else.
class Rebuilder {
 public:
  Rebuilder(const Layers& layers, Record& record, Steps steps, Seed seed, Watch& watch)
      : layers_(layers),
        record_(record),
        watch_(watch),
        allowance_(watch, steps),
        draft_(layers, watch),
        order_(placing_order(layers)),
        clear_first_(layers.request().criterion == Criterion::kClear),
        random_(seed) {}

  void run() {
    for (Index walks = 0; !is_over(); ++walks) {
      const bool even = layers_.space().levels() == 2 && walks % kEvenEvery == 2;
      odd_under_ = even ? roomy_hyperplane() : 0;
      const Vectors start = walks == 0 && record_.best() ? record_.best()->columns : Vectors{};
      for (const Factor f : order_) {
        if (is_over()) return;
        draft_.place(f, start.empty() ? best_column(f, 0) : start[f]);
      }
      walk();
      // Even designs have few clear interactions, so they matter only if the resolution needs them.
      if (layers_.request().resolution == 3) odd_under_ = 0;
      if (!record_.best() && anneal(kSweeps * static_cast<Count>(walks + 1))) walk();
      for (const Factor f : order_) draft_.lift(f);
    }
  }

 private:
  // Broken demands, clear interactions (negated) if they come first, words, and those if not.
  using Cost = std::tuple<Count, Count, ShortWords, Count>;

  bool is_over() const { return allowance_.spent() || record_.is_unbeatable(); }
  bool is_allowed(Vector v) const {
    return odd_under_ == 0 || layers_.space().dot(odd_under_, v) == 1;
  }

  // One that leaves each holder enough columns; 0 if a few draws find none.
  Vector roomy_hyperplane() {
    constexpr Index kDraws = 8;
    for (Index draw = 0; draw < kDraws; ++draw) {
      watch_.step(layers_.space().size());
      odd_under_ = static_cast<Vector>(random_.below(layers_.space().size()));
      bool roomy = true;
      for (Holder holder = 0; holder <= layers_.runs(); ++holder) {
        const Vectors& points = layers_.points(holder);
        const auto room =
            std::count_if(points.begin(), points.end(), [&](Vector v) { return is_allowed(v); });
        roomy = roomy && static_cast<FactorCount>(room) >= layers_.held_by(holder);
      }
      if (roomy) return odd_under_;
    }
    return 0;
  }

  // Ties are broken at random. Takes `shunned` only if there is no other.
  Vector best_column(Factor factor, Vector shunned) {
    const Vectors& points = layers_.points(layers_.holder(factor));
    watch_.step(static_cast<Steps>(4 * points.size()));
    const bool counts_clear = record_.most_clear() > 0 && (clear_first_ || layers_.fixed() != 0);
    Vector best = shunned;
    Cost least{std::numeric_limits<Count>::max(), 0, {}, 0};
    Index ties = 0;
    for (const Vector v : points) {
      const Count limit = std::get<0>(least);
      Count conflicts = draft_.conflicts(v);
      if (conflicts > limit || v == shunned || draft_.is_taken(v) || !is_allowed(v)) continue;
      if (!clear_first_ && conflicts == limit && std::get<2>(least) < draft_.gain(v)) continue;
      conflicts += draft_.own_conflicts(factor, v, limit - conflicts);
      if (conflicts > limit) continue;
      const Count spoilt = counts_clear ? -draft_.clear_change(v) : 0;
      const Cost cost{conflicts, clear_first_ ? spoilt : 0, draft_.gain(v), spoilt};
      if (least < cost) continue;
      ties = cost < least ? 1 : ties + 1;
      least = cost;
      if (random_.below(ties) == 0) best = v;
    }
    return best;
  }

  // Also offers the design, if it may be the best.
  Cost assess() {
    const Count conflicts = draft_.all_conflicts();
    if (conflicts > 0) return {conflicts, 0, {}, 0};
    const Count clear = draft_.clear_interactions();
    const Cost cost{0, clear_first_ ? -clear : 0, draft_.words(), -clear};
    if (cost != offered_ && clear >= record_.clear_needed(draft_.words())) {
      record_.offer(draft_.columns());
      offered_ = cost;
    }
    return cost;
  }

  // Returns the factors that it moved, with the columns that they had.
  std::vector<std::pair<Factor, Vector>> move() {
    std::vector<std::pair<Factor, Vector>> lifted;
    for (Index count = 1 + random_.below(kMostLifted); count > 0; --count) {
      const Factor f = random_.below(order_.size());
      if (draft_.columns()[f] == 0) continue;
      lifted.emplace_back(f, draft_.columns()[f]);
      draft_.lift(f);
    }
    for (const auto& [f, column] : lifted) {
      draft_.place(f, best_column(f, f == lifted[0].first ? column : 0));
    }
    return lifted;
  }

  // Nearly a draw from Boltzmann's distribution on the broken demands alone.
  Vector warm_column(Factor factor, Count heat) {
    const Vectors& points = layers_.points(layers_.holder(factor));
    watch_.step(static_cast<Steps>(3 * points.size()));
    Vector best = 0;
    Count least = std::numeric_limits<Count>::max() / 2;
    for (const Vector v : points) {
      Count cost = kConflict * draft_.conflicts(v) - random_.exponential(heat);
      if (cost >= least || draft_.is_taken(v) || !is_allowed(v)) continue;
      cost += kConflict * draft_.own_conflicts(factor, v, (least - cost) / kConflict);
      if (cost >= least) continue;
      least = cost;
      best = v;
    }
    return best;
  }

  // Says whether it met all demands. Low aberration spreads the interactions over all columns,
  // while many required ones need the others heaped up, so words play no part here.
  bool anneal(Count sweeps) {
    for (Count sweep = 0; sweep < sweeps; ++sweep) {
      for (const Factor f : order_) {
        if (draft_.all_conflicts() == 0) return true;
        if (is_over()) return false;
        draft_.lift(f);
        draft_.place(f, warm_column(f, kHot - (kHot - kCold) * sweep / sweeps));
      }
    }
    return false;
  }

  void walk() {
    Cost now = assess();
    Cost best = now;
    std::vector<Cost> past(kMemory, now);
    for (Index moves = 0, idle = 0; idle < kPatience * order_.size() && !is_over(); ++moves) {
      const auto lifted = move();
      const Cost cost = assess();
      Cost& then = past[moves % kMemory];
      if (cost <= now || cost <= then) {
        now = cost;
      } else {
        for (const auto& entry : lifted) draft_.lift(entry.first);
        for (const auto& [f, column] : lifted) draft_.place(f, column);
      }
      then = now;
      idle = now < best ? 0 : idle + 1;
      best = std::min(best, now);
    }
  }

  const Layers& layers_;
  Record& record_;
  Watch& watch_;
  Allowance allowance_;
  Draft draft_;
  std::vector<Factor> order_;
  bool clear_first_;
  Random random_;
  Vector odd_under_ = 0;
  std::optional<Cost> offered_;
};

}  // namespace

void rebuild_columns(const Layers& layers, Record& record, Steps steps, Seed seed, Watch& watch) {
  if (!record.is_unbeatable()) Rebuilder(layers, record, steps, seed, watch).run();
}

}  // namespace fracdesign::stratified
