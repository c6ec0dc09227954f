#include "core/orthogonal/request.h"

#include <algorithm>
#include <map>

#include "core/support/random.h"

namespace fracdesign::orthogonal {

Request Request::among(const std::vector<bool>& kept) const {
  Request part = *this;
  part.levels.clear();
  part.held.clear();
  part.required.clear();
  std::vector<Factor> place(factors);
  for (Factor f = 0; f < factors; ++f) {
    if (!kept[f]) continue;
    place[f] = part.levels.size();
    part.levels.push_back(levels[f]);
    if (holds(f) && kept.back()) part.held.push_back(place[f]);
  }
  part.factors = part.levels.size();
  part.strength = std::max<Strength>(2, std::min(strength, part.factors));
  if (blocked() && kept.back()) part.levels.push_back(blocks());
  for (const auto& [a, b] : required) {
    if (kept[a] && kept[b]) part.required.emplace_back(place[a], place[b]);
  }
  for (Index s = 0; s < strata.size(); ++s) {
    part.strata[s].holds.clear();
    for (const Factor f : strata[s].holds) {
      if (kept[f]) part.strata[s].holds.push_back(place[f]);
    }
  }
  return part;
}

Request Request::unblocked() const {
  std::vector<bool> kept(factors, true);
  kept.resize(columns(), false);
  return among(kept);
}

Request Request::held_part() const {
  std::vector<bool> kept(columns(), false);
  for (const Factor f : held) kept[f] = true;
  Request part = among(kept);
  part.runs = blocks();
  part.confound_2fis = true;
  return part;
}

Request Request::free_part() const {
  std::vector<bool> kept(columns(), true);
  for (const Factor f : held) kept[f] = false;
  return among(kept);
}

Request Request::plain() const {
  Request request;
  request.runs = runs;
  request.levels.assign(levels.begin(), levels.begin() + static_cast<std::ptrdiff_t>(factors));
  request.factors = factors;
  request.strength = strength;
  return request;
}

std::vector<Term> forbidden_terms(const Request& request) {
  std::vector<std::pair<Factor, Factor>> rivals = request.required;
  if (request.clear && !rivals.empty()) {
    rivals.clear();
    for (Factor d = 0; d < request.factors; ++d) {
      for (Factor c = 0; c < d; ++c) rivals.emplace_back(c, d);
    }
  }
  if (request.strength >= 4) rivals.clear();
  std::vector<Term> terms;
  const auto forbid = [&](Term term) {
    std::sort(term.begin(), term.end());
    if (std::adjacent_find(term.begin(), term.end()) == term.end()) terms.push_back(term);
  };
  for (const auto& [a, b] : request.required) {
    const Factor first = request.strength >= 3 ? request.factors : 0;
    const Index end = request.are_free(a, b) ? request.columns() : request.factors;
    for (Factor c = first; c < end; ++c) forbid({a, b, c});
    for (const auto& [c, d] : rivals) forbid({a, b, c, d});
  }
  std::sort(terms.begin(), terms.end());
  terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
  return terms;
}

RunCount cells_among(const std::vector<LevelCount>& levels, RunCount most) {
  RunCount cells = 1;
  for (const LevelCount own : levels) cells = std::min(cells * own, most);
  return cells;
}

bool repeats_runs(const Request& request, const Columns& table) {
  std::vector<Hash> keys(request.runs);
  for (Factor f = 0; f < request.factors; ++f) {
    for (Run run = 0; run < keys.size(); ++run) keys[run] = mix(keys[run] + table[f][run] + 1);
  }
  std::sort(keys.begin(), keys.end());
  return std::adjacent_find(keys.begin(), keys.end()) != keys.end();
}

Columns full_factorial(const Request& request) {
  Columns table;
  Run period = 1;
  for (const LevelCount levels : request.levels) {
    Column& column = table.emplace_back(request.runs);
    for (Run run = 0; run < request.runs; ++run) column[run] = run / period % levels;
    period *= levels;
  }
  return table;
}

Column spread(const Column& by_group, Column groups) {
  for (Level& level : groups) level = by_group[level];
  return groups;
}

std::vector<Index> matching_columns(const std::vector<LevelCount>& available,
                                    const std::vector<LevelCount>& levels) {
  std::map<LevelCount, Index> next;
  std::vector<Index> places;
  for (const LevelCount own : levels) {
    Index& place = next[own];
    while (place < available.size() && available[place] != own) ++place;
    if (place == available.size()) return {};
    places.push_back(place++);
  }
  return places;
}

}  // namespace fracdesign::orthogonal
