#include "core/orthogonal/swap_search.h"

#include <numeric>

#include "core/orthogonal/strata_parts.h"
#include "core/orthogonal/tabu.h"

namespace fracdesign::orthogonal {
namespace {

// Keeps the columns of `table`, and draws balanced ones for the rest.
Columns completed(Columns table, const Translations& translations, Attempt& attempt) {
  const LevelCount order = translations.order();
  for (Index j = table.size(); j < attempt.request.columns(); ++j) {
    const LevelCount together = translations.moves(j) ? order : 1;
    Column firsts(attempt.request.runs / order);
    for (Run orbit = 0; orbit < firsts.size(); ++orbit) {
      firsts[orbit] = orbit * together % attempt.request.levels[j] +
                      static_cast<Level>(attempt.random.below(together));
    }
    attempt.random.shuffle(firsts.begin(), firsts.end());
    Column& column = table.emplace_back();
    for (const Level first : firsts) {
      for (Level shift = 0; shift < order; ++shift) {
        column.push_back(translations.shifted(j, first, shift));
      }
    }
  }
  return table;
}

// A held factor could change only in a whole plot at once, which is no move of the tabu search. So
// each walk keeps the held factors that it starts with.
Term open_columns(const Request& request) {
  Term open;
  for (Index j = 0; j < request.columns(); ++j) {
    if (!request.holds(j)) open.push_back(j);
  }
  return open;
}

// The best array that one walk meets, with a run for each whole plot.
Columns walk_held(const Translations& translations, Attempt& attempt) {
  const Request held = attempt.request.held_part();
  Attempt own{held, attempt.watch, Random(attempt.random.next()), attempt.allowance, false};
  own.any = attempt.random.below(2) == 0;  // the best held array need not extend best
  Columns start = completed({}, translations, own);
  attempt.watch.step(static_cast<Steps>(100 * held.runs * held.factors));
  if (held.factors == 1) return start;
  if (!PairCosts::can_hold(held)) return {};
  const PairCosts costs(held);
  // An array in so few factors is a repeated full factorial, and nothing is left to improve.
  own.any = own.any || held.factors <= held.strength;
  Best best;
  Tabu(costs, translations, std::move(start), open_columns(held), own).walk(best);
  return best.table;
}

// If the whole plots move, the held array must move with them. Otherwise any array will do.
Columns draw_held(const Translations& translations, const Columns& known, Attempt& attempt) {
  const Request& request = attempt.request;
  if (translations.moves(request.factors)) {
    return walk_held(translations.among(request.held), attempt);
  }
  if (request.held.size() <= request.strength || attempt.random.below(2) == 0) return known;
  const Columns drawn = walk_held(Translations(request.held.size()), attempt);
  return drawn.empty() ? known : drawn;
}

// Walks from a random table. Returns the least merit met, or nothing if no table could be drawn.
std::optional<Merit> walk_afresh(const PairCosts& costs, const Translations& translations,
                                 const Columns& held, Best& best, Attempt& attempt) {
  const Request& request = attempt.request;
  Columns table = completed({}, translations, attempt);
  if (request.is_split()) {
    const Columns drawn = draw_held(translations, held, attempt);
    attempt.watch.step(static_cast<Steps>(request.runs * request.columns()));
    if (drawn.empty()) return std::nullopt;
    for (Index i = 0; i < drawn.size(); ++i)
      table[request.held[i]] = spread(drawn[i], table.back());
  }
  return Tabu(costs, translations, std::move(table), open_columns(request), attempt).walk(best);
}

Columns walk_repeatedly(const PairCosts& costs, const Translations& translations,
                        const Columns& held, Attempt& attempt) {
  Best best;
  while (!attempt.over(best.found())) walk_afresh(costs, translations, held, best, attempt);
  return best.table;
}

// Gives the factors the columns in a random order, and cuts the runs into whole plots in the order
// of their held settings.
Columns with_sorted_plots(Columns table, Attempt& attempt) {
  const Request& request = attempt.request;
  for (Factor f = 1; f < request.factors; ++f) {
    const Factor other = attempt.random.below(f + 1);
    if (request.levels[other] == request.levels[f]) std::swap(table[other], table[f]);
  }
  std::vector<Run> runs(request.runs);
  std::iota(runs.begin(), runs.end(), 0);
  attempt.random.shuffle(runs.begin(), runs.end());
  for (const Factor f : request.held) {
    std::stable_sort(runs.begin(), runs.end(),
                     [&](Run a, Run b) { return table[f][a] < table[f][b]; });
  }
  Column& plots = table.emplace_back(request.runs);
  for (Index i = 0; i < runs.size(); ++i) {
    plots[runs[i]] = static_cast<Level>(i * request.blocks() / request.runs);
  }
  return table;
}

// Balanced columns, in which each factor is constant in the groups of the stratum that holds it.
Columns drawn_in_strata(const Columns& groups, Attempt& attempt) {
  const Request& request = attempt.request;
  Columns table;
  for (Factor f = 0; f < request.factors; ++f) {
    const std::optional<Index> holder = holder_of(request.strata, f);
    Column column(holder ? groups[*holder].back() + 1 : request.runs);
    for (Level i = 0; i < column.size(); ++i) column[i] = i % request.levels[f];
    attempt.random.shuffle(column.begin(), column.end());
    table.push_back(holder ? spread(column, groups[*holder]) : column);
  }
  return table;
}

}  // namespace

Columns search_in_strata(const PairCosts& costs, const Columns& start, Attempt& attempt) {
  const Request& request = attempt.request;
  Columns groups;
  for (Index s = 0; s < request.strata.size(); ++s) {
    groups.push_back(groups_of(request.strata, path_of(request.strata, s), request.runs));
  }
  const Translations none(request.factors);
  Best best;
  while (!attempt.over(best.found())) {
    Columns table = start.empty() ? drawn_in_strata(groups, attempt) : start;
    table.insert(table.end(), groups.begin(), groups.end());
    Tabu(costs, none, std::move(table), open_columns(request), attempt).walk(best);
  }
  if (best.found()) best.table.resize(request.factors);
  return best.table;
}

Columns search_swaps(const PairCosts& costs, const Columns& held, Attempt& attempt) {
  return walk_repeatedly(costs, Translations(attempt.request.columns()), held, attempt);
}

Columns polish(const PairCosts& costs, const Columns& start, Attempt& attempt) {
  const Translations none(attempt.request.columns());
  Best best;
  while (!attempt.over(best.found())) {
    Tabu(costs, none, start, open_columns(attempt.request), attempt).walk(best);
  }
  return best.table;
}

Columns search_symmetric(const PairCosts& costs, const Columns& held, Attempt& attempt) {
  constexpr Index kWalksPerRepeat = 3;  // most walks explore, since symmetries differ widely
  Best best;
  std::optional<Translations> leader;
  Merit leading;
  while (!attempt.over(best.found())) {
    std::optional<Translations> own;
    if (!leader || attempt.random.below(kWalksPerRepeat) > 0)
      own = draw_translations(attempt.request, attempt.random);
    if (!own) own = leader;
    if (!own) break;
    std::optional<Merit> merit = walk_afresh(costs, *own, held, best, attempt);
    if (!merit || (leader && !(*merit < leading))) continue;
    leader = std::move(own);
    leading = std::move(*merit);
  }
  return best.table;
}

Columns search_scheme(RunCount rows, LevelCount levels, Index width, Steps steps, Watch& watch) {
  Request request;
  request.runs = rows * levels;
  request.levels.assign(width, levels);
  request.factors = width;
  if (request.runs > kMostPairedRuns || !PairCosts::can_hold(request)) return {};
  Attempt attempt{request, watch, Random(1), Allowance(watch, steps), true};
  Columns scheme =
      walk_repeatedly(PairCosts(request), {levels, std::vector<bool>(width, true)}, {}, attempt);
  for (Column& column : scheme) {
    for (Run row = 0; row < rows; ++row) column[row] = column[Index{row} * levels];
    column.resize(rows);
  }
  return scheme;
}

Columns search_blocks(const PairCosts& costs, const Columns& factors, Attempt& attempt) {
  const Translations none(attempt.request.columns());
  Best best;
  while (!attempt.over(best.found())) {
    Columns start = attempt.request.is_split() ? with_sorted_plots(factors, attempt)
                                               : completed(factors, none, attempt);
    Tabu(costs, none, std::move(start), {factors.size()}, attempt).walk(best);
  }
  return best.table;
}

}  // namespace fracdesign::orthogonal
