#include "core/orthogonal/composition.h"

#include <numeric>
#include <set>

#include "core/orthogonal/squares.h"
#include "core/orthogonal/strata_parts.h"
#include "core/support/random.h"

namespace fracdesign::orthogonal {
namespace {

using Pairs = std::set<std::pair<Factor, Factor>>;

// For a factor that stands for groups. Few arrays have a column with more, and most are regular.
constexpr RunCount kMostLabelLevels = 36;

// The runs in the order of their settings.
Column sorted_runs(const Columns& table) {
  Column runs(table[0].size());
  std::iota(runs.begin(), runs.end(), 0);
  for (const Column& column : table) {
    std::stable_sort(runs.begin(), runs.end(), [&](Run a, Run b) { return column[a] < column[b]; });
  }
  return runs;
}

// Puts the columns of `part` in the places of `table` that are `chosen`.
void fill(Columns& table, const std::vector<bool>& chosen, const Columns& part,
          const Column& runs) {
  auto column = part.begin();
  for (Factor f = 0; f < table.size(); ++f) {
    if (chosen[f]) table[f] = spread(*column++, runs);
  }
}

std::vector<bool> flipped(std::vector<bool> chosen) {
  chosen.flip();
  return chosen;
}

class Composer {
 public:
  Composer(const Request& request, const Means& means, const Offer& offer, Watch& watch)
      : request_(request),
        strata_(request.strata),
        means_(means),
        offer_(offer),
        watch_(watch),
        free_(flipped(held_by(request, all_of(strata_)))) {
    means_.rival = nullptr;
  }

  void run() {
    const StrataSet all = all_of(strata_);
    const bool nested = path_of(strata_, strata_.size() - 1) == all;
    if ((nested || request_.runs > cell_count(strata_)) && around_plots(all)) return;
    if (around_families()) return;
    // In nested strata the split plot has asked for no more than is needed, so copies are worth
    // only a quick look.
    if (nested && request_.confound_2fis && means_.effort != Effort::kQuick) return;
    if (copy_layers()) return;
    // The aberration of an array with labels says little about that of its factors.
    if (means_.effort == Effort::kAny) with_labels();
  }

 private:
  // This and the other ways return whether the search is settled.
  bool around_families() {
    std::vector<StrataSet> families = families_in(strata_, all_of(strata_));
    // The plots are spared the strength and the interactions of a factor, so the largest gain most.
    std::stable_sort(families.begin(), families.end(), [&](StrataSet a, StrataSet b) {
      return count_groups(strata_, a) > count_groups(strata_, b);
    });
    return families.size() > 1 &&
           std::any_of(families.begin(), families.end(),
                       [&](StrataSet family) { return around_plots(family); });
  }

  // Nothing if there is no design. A part without factors has one without columns.
  std::optional<Finding> solve(const Request& part) const {
    if (part.factors == 0) return Finding();
    const bool single = part.strata.size() == 1;
    Finding found = find_part(single ? in_stratum(part, 0) : part, means_, watch_);
    if (!found.assessment) return std::nullopt;
    if (single) {
      const Column groups = found.table.back();
      found.table.pop_back();
      found.table = in_standard_order(std::move(found.table), groups);
    }
    return found;
  }

  // The required interactions, after each factor has moved to a place that others may share.
  Pairs required_at(const std::vector<Factor>& place) const {
    Pairs required;
    for (const auto& [a, b] : request_.required) {
      if (place[a] != place[b]) required.insert(std::minmax(place[a], place[b]));
    }
    return required;
  }

  // The groups of `plots` are the whole plots, and those of `across` the last factor. That one
  // takes over the required interactions of the factors that it stands for.
  Request split_plot(StrataSet plots, StrataSet across) const {
    const std::vector<bool> kept = flipped(held_by(request_, across));
    const std::vector<bool> held = held_by(request_, plots);
    Request split = with_strata(request_.among(kept), 0);
    std::vector<Factor> place(request_.factors, split.factors);
    for (Factor f = 0, next = 0; f < request_.factors; ++f) {
      if (kept[f]) place[f] = next++;
      if (held[f]) split.held.push_back(place[f]);
    }
    const Pairs required = required_at(place);
    split.required.assign(required.begin(), required.end());
    if (across != 0) split.levels.push_back(static_cast<LevelCount>(count_groups(strata_, across)));
    split.factors = split.levels.size();
    split.strength = std::max<Strength>(2, std::min(request_.strength, split.factors));
    split.levels.push_back(static_cast<LevelCount>(count_groups(strata_, plots)));
    split.confound_2fis = request_.confound_2fis || (fixed_strata(strata_) & plots) == 0;
    return split;
  }

  Finding solve_split_plot(const Request& split, const Finding& held) const {
    Means means = means_;
    if (split.is_split()) means.held = &held;
    const Columns rival = cut_from_square(split, watch_);
    means.rival = &rival;
    return find_part(split, means, watch_);
  }

  // By run: its cell, from its group in each of two sets that make up the strata.
  Column cells_at(StrataSet plots, const Column& plot, const Column& crossing) const {
    const RunCount cells = cell_count(strata_);
    const Column first = groups_of(strata_, plots, cells);
    const Column second = groups_of(strata_, all_of(strata_) & ~plots, cells);
    const RunCount width = cells / count_groups(strata_, plots);
    Column by_pair(cells);
    for (Level cell = 0; cell < cells; ++cell) by_pair[first[cell] * width + second[cell]] = cell;
    Column own(plot.size());
    for (Run run = 0; run < own.size(); ++run)
      own[run] = by_pair[plot[run] * width + crossing[run]];
    return own;
  }

  // Gives the free factors their columns in standard order. Returns the split plot that has them.
  Finding place_free(Columns& table, StrataSet plots, const Request& split,
                     const Finding& held) const {
    Finding found = solve_split_plot(split, held);
    if (!found.assessment) return found;
    Column plot = found.table.back();
    if (split.is_split()) plot = spread(match_plots(split, found.table, held.table), plot);
    const Column crossing =
        plots == all_of(strata_) ? Column(request_.runs) : found.table[split.factors - 1];
    const Columns sorted = in_standard_order(found.table, cells_at(plots, plot, crossing));
    for (Factor f = 0, j = 0; f < request_.factors; ++f) {
      if (!free_[f]) continue;
      while (split.holds(j)) ++j;
      table[f] = sorted[j++];
    }
    return found;
  }

  bool around_plots(StrataSet plots) {
    const StrataSet across = all_of(strata_) & ~plots;
    const bool has_free = std::find(free_.begin(), free_.end(), true) != free_.end();
    const Request split = split_plot(plots, across);
    if (has_free && (count_groups(strata_, across) > kMostLabelLevels ||
                     find_obstacle(split, means_.shelf) != Obstacle::kNone)) {
      return false;
    }
    const std::optional<Finding> held = solve(held_in(request_, plots));
    if (!held) return false;
    const std::optional<Finding> crossed = solve(held_in(request_, across));
    if (!crossed) return false;
    Columns table(request_.factors);
    fill(table, held_by(request_, plots), held->table, groups_of(strata_, plots, request_.runs));
    fill(table, held_by(request_, across), crossed->table,
         groups_of(strata_, across, request_.runs));
    if (!has_free) return offer_(std::move(table), across == 0 && held->least_aberration);
    // A split plot is proven by bounds on all its factors, or on its held ones. Neither depends on
    // its whole plots, so without a crossing factor the proof holds in the strata too.
    const Finding found = place_free(table, plots, split, *held);
    return found.assessment && offer_(std::move(table), across == 0 && found.least_aberration);
  }

  // Renames the levels, and swaps factors of which the same is asked. The copy still meets the
  // request, and has other runs and other confounding.
  static Columns shuffled(const Request& layer, Columns table, Random& random) {
    std::vector<bool> paired(layer.factors);
    for (const auto& [a, b] : layer.required) paired[a] = paired[b] = true;
    for (Factor f = 0; f < layer.factors; ++f) {
      Column names(layer.levels[f]);
      std::iota(names.begin(), names.end(), 0);
      random.shuffle(names.begin(), names.end());
      table[f] = spread(names, table[f]);
      const Factor other = random.below(f + 1);
      if (!paired[f] && !paired[other] && layer.levels[other] == layer.levels[f] &&
          holder_of(layer.strata, other) == holder_of(layer.strata, f)) {
        std::swap(table[other], table[f]);
      }
    }
    return table;
  }

  bool copy_layers() {
    constexpr Steps kShuffleSteps = 2000000;  // a few dozen draws in a hundred runs
    for (Index s = 0; s < strata_.size(); ++s) {
      if ((path_of(strata_, s) & only(0)) == 0) return false;
    }
    const std::vector<bool> held = held_by(request_, only(0));
    Request layer = with_strata(request_.among(flipped(held)), all_of(strata_) & ~only(0));
    layer.runs /= strata_[0].count;
    const std::optional<Finding> inner = solve(layer);
    const std::optional<Finding> outer = inner ? solve(held_in(request_, only(0))) : std::nullopt;
    if (!inner || !outer) return false;
    const Allowance allowance(watch_, means_.effort == Effort::kBest ? kShuffleSteps : 0);
    Random random(1);
    for (Index draw = 0; draw == 0 || !allowance.spent(); ++draw) {
      Columns table(request_.factors);
      fill(table, held, outer->table, groups_of(strata_, only(0), request_.runs));
      for (Index copy = 0; copy < strata_[0].count; ++copy) {
        const Columns own = draw == 0 ? inner->table : shuffled(layer, inner->table, random);
        for (Factor f = 0, j = 0; f < request_.factors; ++f) {
          if (held[f]) continue;
          table[f].insert(table[f].end(), own[j].begin(), own[j].end());
          ++j;
        }
      }
      watch_.step(static_cast<Steps>(20 * request_.runs * request_.factors) + kShuffleSteps / 100);
      if (offer_(std::move(table), false)) return true;
    }
    return false;
  }

  // The free factors, and then each stratum's label in the place of the factors that it holds. A
  // required interaction of two labels balances all factors in their combinations.
  Request labelled() const {
    Request array = with_strata(request_.among(free_), 0);
    const FactorCount first = array.factors;
    std::vector<Factor> place;
    for (Factor f = 0, next = 0; f < request_.factors; ++f) {
      const std::optional<Index> holder = holder_of(strata_, f);
      place.push_back(holder ? first + *holder : next++);
    }
    Pairs required = required_at(place);
    array.strength = request_.strength;
    for (Index s = 0; s < strata_.size(); ++s) {
      const std::vector<Index>& above = strata_[s].within;
      array.levels.push_back(static_cast<LevelCount>(strata_[s].count));
      if (above.size() == 1) required.emplace(first + above[0], first + s);
      if (above.size() > 1) array.strength = std::max(array.strength, above.size() + 2);
    }
    array.factors = array.levels.size();
    array.strength = std::min(array.strength, array.factors);
    array.required.assign(required.begin(), required.end());
    array.clear = request_.clear && !request_.required.empty();
    return array;
  }

  bool with_labels() {
    const Request array = labelled();
    if (*std::max_element(array.levels.begin(), array.levels.end()) > kMostLabelLevels)
      return false;
    Columns table(request_.factors);
    for (Index s = 0; s < strata_.size(); ++s) {
      const std::optional<Finding> held = solve(held_in(with_strata(request_, only(s)), only(0)));
      if (!held) return false;
      fill(table, held_by(request_, only(s)), held->table,
           groups_of(strata_, only(s), request_.runs));
    }
    const std::optional<Finding> found = solve(array);
    if (!found) return false;
    Column cells(request_.runs);
    for (Index j = array.factors - strata_.size(); j < array.factors; ++j) {
      for (Run run = 0; run < cells.size(); ++run)
        cells[run] = cells[run] * array.levels[j] + found->table[j][run];
    }
    Column runs(request_.runs);
    std::iota(runs.begin(), runs.end(), 0);
    fill(table, free_, found->table, in_standard_order({runs}, cells)[0]);
    return offer_(std::move(table), false);
  }

  const Request& request_;
  const Strata& strata_;
  Means means_;
  const Offer& offer_;
  Watch& watch_;
  std::vector<bool> free_;  // by factor: no stratum holds it
};

}  // namespace

void compose(const Request& request, const Means& means, const Offer& offer, Watch& watch) {
  Composer(request, means, offer, watch).run();
}

Column match_plots(const Request& request, const Columns& table, const Columns& held) {
  Columns by_plot(held.size(), Column(request.blocks()));
  for (Index i = 0; i < held.size(); ++i) {
    for (Run run = 0; run < request.runs; ++run) {
      by_plot[i][table.back()[run]] = table[request.held[i]][run];
    }
  }
  const Column plots = sorted_runs(by_plot);
  const Column runs = sorted_runs(held);
  Column match(plots.size());
  for (Index i = 0; i < plots.size(); ++i) match[plots[i]] = runs[i];
  for (Index i = 0; i < held.size(); ++i) {
    if (spread(held[i], match) != by_plot[i]) return {};
  }
  return match;
}

}  // namespace fracdesign::orthogonal
