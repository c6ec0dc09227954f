#include "core/blocking/annealer.h"

#include <limits>

#include "core/fraction/clear_effects.h"
#include "core/fraction/word_tables.h"
#include "core/support/random.h"

namespace fracdesign {
namespace {

using Price = std::int32_t;
using Prices = std::vector<Price>;  // by vector

// Energies are integers. This much stands for one word of the minimised length, or one clear
// interaction.
constexpr Count kUnit = 256;
// The energy of a fault adapts between these, by about 1/128 of itself in a move.
constexpr Count kLeastFaultWeight = kUnit / 4;
constexpr Count kMostFaultWeight = 4096 * kUnit;
constexpr Count kFaultWeightInertia = 128;
// A word of the minimised length weighs as much as so many of the next length.
constexpr Count kLongerWordsPerWord = 32;
// When clear interactions are the criterion, one weighs as much as so many words.
constexpr Count kWordsPerClearInteraction = 64;
// A column this many temperatures above the best so far would almost never win its draw.
constexpr Count kHopelessTemperatures = 12;
constexpr WordLength kLongestWord = std::tuple_size_v<ShortWords>;

// Counts are capped so that sums of them fit a Price.
Price capped(std::uint64_t count) {
  return static_cast<Price>(std::min<std::uint64_t>(count, 1U << 16U));
}

class Annealer {
 public:
  Annealer(const Request& request, const Round& round, Watch& watch)
      : request_(request),
        space_(request.space),
        round_(round),
        watch_(watch),
        random_(round.seed),
        tables_(space_, watch),
        edges_(request.required.edges()),
        columns_(request.factors()),
        confounded_(space_.size()),
        shortest_(request.criterion == Criterion::kClear
                      ? request.resolution
                      : round.minimised_length.value_or(request.resolution)) {
    std::vector<bool> constant(space_.size());
    for (const Vector v : space_.span(round.block_words)) {
      constant[v] = true;
      confounded_[v] = request.is_split_plot() ? 0 : 1;
    }
    for (const Vector v : space_.points()) choices_[constant[v] ? 1 : 0].push_back(v);
  }

  std::optional<BlockedFraction> run() {
    const Steps start = watch_.steps();
    for (Factor f = 0; f < columns_.size(); ++f) {
      place(f, round_.start.empty() ? draw_column(f, kUnit / 4) : space_.point(round_.start[f]));
    }
    for (Steps used = 0; used < round_.steps; used = watch_.steps() - start) {
      const std::optional<Factor> faulty = faulty_factor();
      if (!faulty) consider();
      if (best_ && !round_.minimised_length) break;
      // Faults grow costlier while the design has any, and cheaper while it has none. So the search
      // keeps moving between valid designs through invalid ones.
      if (round_.minimised_length)
        fault_weight_ = std::clamp(
            fault_weight_ + (faulty ? 1 : -2) * (fault_weight_ / kFaultWeightInertia + 1),
            kLeastFaultWeight, kMostFaultWeight);
      const bool repairs = faulty && random_.below(3) > 0;
      const Factor f = repairs ? *faulty : random_.below(columns_.size());
      tables_.remove(std::exchange(columns_[f], 0));
      place(f, draw_column(f, temperature_after(used)));
      watch_.examined();
    }
    return best_;
  }

 private:
  using Score = std::tuple<Count, ShortWords, Count>;

  void place(Factor f, Vector column) {
    columns_[f] = column;
    tables_.add(column);
  }

  // Falls linearly to a tenth of a unit. The start depends on the seed, so that rounds differ.
  Count temperature_after(Steps used) const {
    const Count initial = kUnit *
                          (round_.minimised_length ? 2 + static_cast<Count>(round_.seed % 4) * 2
                                                   : 2 + static_cast<Count>(round_.seed % 2)) /
                          8;
    return kUnit / 10 + initial * (round_.steps - used) / round_.steps;
  }

  template <class Visit>
  void for_each_required_vector(Visit visit) const {
    for (const auto& [a, b] : edges_) {
      if (columns_[a] == 0 || columns_[b] == 0) continue;
      for (Level power = 1; power < space_.levels(); ++power) {
        visit(a, b, space_.add(columns_[a], space_.scale(power, columns_[b])));
      }
    }
  }

  // By vector: the required components that have it.
  void count_required() {
    required_at_.assign(space_.size(), 0);
    for_each_required_vector([&](Factor, Factor, Vector v) {
      ++required_at_[v];
      if (space_.levels() == 3) ++required_at_[space_.negate(v)];
    });
  }

  // How many effects at v would be aliased with a required interaction component there.
  Price effects_at(Vector v) const {
    const ShortWords& effects = tables_.gain(v);
    return confounded_[v] + capped(effects[1]) +
           (request_.must_be_clear ? capped(effects[2]) : required_at_[v]);
  }

  Price short_words(const ShortWords& words) const {
    Price count = 4 * capped(words[1]);
    for (WordLength length = 3; length < std::min(shortest_, words.size() + 1); ++length)
      count += capped(words[length - 1]);
    return count;
  }

  // A random factor that is involved in a fault; nothing if the design meets the request.
  std::optional<Factor> faulty_factor() {
    watch_.step(static_cast<Steps>(4 * edges_.size() + 16 * columns_.size()));
    if (!request_.must_be_clear) count_required();
    faulty_.clear();
    const auto blame = [&](Factor a, Factor b) {
      faulty_.push_back(a);
      faulty_.push_back(b);
    };
    for_each_required_vector([&](Factor a, Factor b, Vector v) {
      if (effects_at(v) > 1) blame(a, b);
    });
    const bool any_short = short_words(tables_.words()) > 0;
    for (Factor f = 0; any_short && f < columns_.size(); ++f) {
      if (short_words(tables_.loss(columns_[f])) > 0) faulty_.push_back(f);
    }
    if (!request_.may_confound_interactions) {
      for_each_component({space_, columns_}, [&](Factor a, Factor b, Vector v) {
        if (confounded_[v] != 0) blame(a, b);
      });
    }
    if (faulty_.empty()) return std::nullopt;
    return faulty_[random_.below(faulty_.size())];
  }

  // prices[x] grows by values[x + m] for each multiple m of the column.
  void add_shifted(const Prices& values, Vector column, Prices& prices) {
    watch_.step(Steps{space_.size()} * (space_.levels() == 2 ? 1 : 3));
    if (space_.levels() == 2) {
      const Vector size = space_.size();
      for (Vector x = 0; x < size; ++x) prices[x] += values[x ^ column];
      return;
    }
    const Vector negative = space_.negate(column);
    for (const Vectors& choices : choices_) {
      for (const Vector x : choices)
        prices[x] += values[space_.add(x, column)] + values[space_.add(x, negative)];
    }
  }

  // Counts as faults the new factor's interactions that would be aliased with a required one.
  void price_harm_to_others() {
    watch_.step(static_cast<Steps>(edges_.size() * columns_.size()) *
                (space_.levels() == 2 ? 1 : 12));
    for_each_required_vector([&](Factor, Factor, Vector v) {
      if (space_.levels() == 2) {
        for (const Vector other : tables_.columns()) ++faults_[v ^ other];
        return;
      }
      for (const Vector other : tables_.columns()) {
        ++faults_[space_.point(space_.add(v, other))];
        ++faults_[space_.point(space_.subtract(v, other))];
      }
    });
  }

  void price_faults(Factor f) {
    count_required();
    faults_ = required_at_;
    if (request_.must_be_clear) price_harm_to_others();
    scratch_.resize(space_.size());
    if (request_.required.degree(f) > 0) {
      for (Vector v = 0; v < space_.size(); ++v) scratch_[v] = effects_at(v);
    }
    for (Factor other = 0; other < columns_.size(); ++other) {
      if (columns_[other] == 0) continue;
      if (request_.required.joined(f, other)) add_shifted(scratch_, columns_[other], faults_);
      if (!request_.may_confound_interactions) add_shifted(confounded_, columns_[other], faults_);
    }
  }

  // An interaction component of the new factor is clear if no effect has its vector. If just one
  // other component has it, that one stops being clear.
  void price_clear_components() {
    for (Vector v = 0; v < space_.size(); ++v) {
      const ShortWords& effects = tables_.gain(v);
      const bool open = confounded_[v] == 0 && effects[1] == 0 && effects[2] <= 1;
      scratch_[v] = open ? 2 * static_cast<Price>(effects[2]) - 1 : 0;
    }
    unclear_.assign(space_.size(), 0);
    for (const Vector other : tables_.columns()) add_shifted(scratch_, other, unclear_);
  }

  // Sets energies_[i] to the energy of the design with the new factor at choices[i].
  void price_choices(const Vectors& choices) {
    const WordLength minimised_length =
        std::min<WordLength>(round_.minimised_length.value_or(1), kLongestWord - 1);
    const bool by_clear = round_.minimised_length && request_.criterion == Criterion::kClear;
    const Count word_weight = round_.minimised_length ? kUnit / kLongerWordsPerWord : 0;
    const Count fault_weight = fault_weight_;
    if (by_clear) price_clear_components();
    energies_.resize(choices.size());
    std::transform(choices.begin(), choices.end(), energies_.begin(), [&](Vector x) {
      const ShortWords& gain = tables_.gain(x);
      const Count faults = fault_weight * (faults_[x] + short_words(gain));
      const Count words = word_weight * (kLongerWordsPerWord * capped(gain[minimised_length - 1]) +
                                         capped(gain[minimised_length]));
      return faults + (by_clear ? kUnit * unclear_[x] + words / kWordsPerClearInteraction : words);
    });
  }

  Vector draw_column(Factor f, Count temperature) {
    price_faults(f);
    const Vectors& choices = choices_[request_.is_split_plot() && request_.whole_plot[f] ? 1 : 0];
    price_choices(choices);
    watch_.step(static_cast<Steps>(8 * choices.size()));
    Vector chosen = choices.front();
    Count least = std::numeric_limits<Count>::max();
    for (Index i = 0; i < choices.size(); ++i) {
      if (energies_[i] - kHopelessTemperatures * temperature >= least) continue;
      const Count drawn = energies_[i] - random_.exponential(temperature);
      if (drawn < least) std::tie(least, chosen) = std::pair(drawn, choices[i]);
    }
    return chosen;
  }

  void consider() {
    const bool by_clear = request_.criterion == Criterion::kClear;
    if (best_ && (best_->fraction.columns == columns_ ||
                  (!by_clear && std::get<1>(best_score_) < tables_.words())))
      return;
    const BlockedFraction design{{space_, columns_}, round_.block_words};
    watch_.step(2 * pairs_among(columns_.size()) + space_.size());
    const Count clear =
        clear_effects(design.fraction, request_.confounding(design)).interactions.edge_count();
    const Score score{by_clear ? -clear : 0, tables_.words(), -clear};
    if (best_ && !(score < best_score_)) return;
    watch_.step(static_cast<Steps>(columns_.size() * space_.size() / 4));
    if (shortfall(request_, design) != nullptr) return;
    if (request_.is_split_plot() && whole_plot_rank(design) < round_.plot_rank) return;
    best_ = design;
    best_score_ = score;
  }

  const Request& request_;
  const Space& space_;
  const Round& round_;
  Watch& watch_;
  Random random_;
  WordTables tables_;
  std::vector<Edge> edges_;
  Vectors columns_;                 // by factor; zero while it is being moved
  std::array<Vectors, 2> choices_;  // the columns that vary within blocks, and those that do not
  Prices confounded_;
  Prices required_at_;
  Prices faults_;
  Prices unclear_;
  Prices scratch_;
  std::vector<Count> energies_;
  std::vector<Factor> faulty_;
  WordLength shortest_;  // the shortest word that is no fault
  Count fault_weight_ = kUnit;
  std::optional<BlockedFraction> best_;
  Score best_score_;
};

}  // namespace

std::optional<BlockedFraction> anneal(const Request& request, const Round& round, Watch& watch) {
  return Annealer(request, round, watch).run();
}

}  // namespace fracdesign
