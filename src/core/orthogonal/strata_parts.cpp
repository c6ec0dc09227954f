#include "core/orthogonal/strata_parts.h"

#include <numeric>

namespace fracdesign::orthogonal {

StrataSet path_of(const Strata& strata, Index stratum) {
  StrataSet path = only(stratum);
  for (const Index above : strata[stratum].within) path |= only(above);
  return path;
}

RunCount count_groups(const Strata& strata, StrataSet set) {
  RunCount groups = 1;
  for (Index s = 0; s < strata.size(); ++s) groups *= (set & only(s)) != 0 ? strata[s].count : 1;
  return groups;
}

Column groups_of(const Strata& strata, StrataSet set, RunCount runs) {
  Column groups(runs);
  RunCount period = runs;
  for (Index s = 0; s < strata.size(); ++s) {
    const Index count = strata[s].count;
    period /= count;
    for (Run run = 0; run < runs && (set & only(s)) != 0; ++run) {
      groups[run] = static_cast<Level>(groups[run] * count + run / period % count);
    }
  }
  return groups;
}

std::optional<Index> holder_of(const Strata& strata, Factor factor) {
  // Parents come first, so the first stratum that keeps a factor constant holds it.
  for (Index s = 0; s < strata.size(); ++s) {
    if (keeps_constant(strata, s, factor)) return s;
  }
  return std::nullopt;
}

StrataSet constant_in(const Strata& strata, Factor factor) {
  StrataSet set = 0;
  for (Index s = 0; s < strata.size(); ++s) set |= keeps_constant(strata, s, factor) ? only(s) : 0;
  return set;
}

StrataSet fixed_strata(const Strata& strata) {
  StrataSet fixed = all_of(strata);
  for (const Stratum& stratum : strata) {
    for (const Factor f : stratum.holds) fixed &= ~constant_in(strata, f);
  }
  return fixed;
}

std::vector<StrataSet> families_in(const Strata& strata, StrataSet set) {
  std::vector<StrataSet> families;
  for (Index s = 0; s < strata.size(); ++s) {
    if ((set & only(s)) == 0) continue;
    std::vector<StrataSet> apart;
    StrataSet own = path_of(strata, s);
    for (const StrataSet family : families) {
      if ((family & own) == 0) {
        apart.push_back(family);
      } else {
        own |= family;
      }
    }
    apart.push_back(own);
    families = std::move(apart);
  }
  return families;
}

std::map<StrataSet, Count> joint_projection(const Strata& strata, StrataSet set) {
  std::map<StrataSet, Count> sum{{0, 1}};
  for (Index s = 0; s < strata.size(); ++s) {
    if ((set & only(s)) == 0) continue;
    const StrataSet path = path_of(strata, s);
    std::map<StrataSet, Count> next = sum;
    ++next[path];
    for (const auto& [other, times] : sum) next[other & path] -= times;
    sum.clear();
    for (const auto& [other, times] : next) {
      if (times != 0) sum[other] = times;
    }
  }
  return sum;
}

Request with_strata(Request request, StrataSet set) {
  Strata kept;
  std::vector<Index> place(request.strata.size());
  for (Index s = 0; s < place.size(); ++s) {
    if ((set & only(s)) == 0) continue;
    const Stratum& own = request.strata[s];
    place[s] = kept.size();
    kept.push_back({own.count, {}, own.holds});
    for (const Index above : own.within) {
      if ((set & only(above)) != 0) kept.back().within.push_back(place[above]);
    }
  }
  request.strata = std::move(kept);
  return request;
}

Request in_stratum(const Request& request, Index stratum) {
  const Strata& strata = request.strata;
  Request part = with_strata(request, 0);
  part.levels.push_back(static_cast<LevelCount>(count_groups(strata, path_of(strata, stratum))));
  for (Factor f = 0; f < request.factors; ++f) {
    if (keeps_constant(strata, stratum, f)) part.held.push_back(f);
  }
  part.confound_2fis = request.confound_2fis || part.is_split();
  return part;
}

std::vector<bool> held_by(const Request& request, StrataSet set) {
  std::vector<bool> held(request.factors);
  for (Index s = 0; s < request.strata.size(); ++s) {
    for (const Factor f : request.strata[s].holds) held[f] = (set & only(s)) != 0;
  }
  return held;
}

Request held_in(const Request& request, StrataSet set) {
  Request part = request.among(held_by(request, set));
  part.runs = count_groups(request.strata, set);
  // A stratum whose groups are now single runs asks nothing.
  StrataSet kept = set;
  for (Index s = 0; s < request.strata.size(); ++s) {
    if (path_of(request.strata, s) == set) kept &= ~only(s);
  }
  return with_strata(std::move(part), kept);
}

Columns in_standard_order(Columns table, const Column& cells) {
  Column runs(cells.size());
  std::iota(runs.begin(), runs.end(), 0);
  std::stable_sort(runs.begin(), runs.end(), [&](Run a, Run b) { return cells[a] < cells[b]; });
  for (Column& column : table) column = spread(column, runs);
  return table;
}

}  // namespace fracdesign::orthogonal
