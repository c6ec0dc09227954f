#include "core/orthogonal/parents.h"

#include "core/orthogonal/group.h"

namespace fracdesign::orthogonal {
namespace {

// Two columns in full factorial; the second changes slowest.
Columns crossing(LevelCount fast, RunCount slow) {
  Columns columns(2, Column(fast * slow));
  for (Run run = 0; run < fast * slow; ++run) {
    columns[0][run] = run % fast;
    columns[1][run] = run / fast;
  }
  return columns;
}

// Each row of the scheme plus each element, and then the column of the rows' numbers.
Columns developed(const Columns& scheme, LevelCount levels) {
  Columns frame = crossing(levels, scheme[0].size());
  frame[0].resize(levels);
  Columns columns = kronecker_sum(scheme, {frame[0]}, levels);
  columns.push_back(std::move(frame[1]));
  return columns;
}

Parent development(LevelCount rows, LevelCount levels, Schemes& schemes) {
  return {{{levels, schemes.width(rows, levels)}, {rows, 1}},
          [=](const Schemes& all, Random& random) {
            return Parent::Built{developed(all.build(rows, levels, random), levels), {}};
          }};
}

// Columns of a scheme can be merged into one with more levels only if they form a group. In any
// scheme the zero column does, and at two levels it does with any other. A Kronecker sum with a
// field's table makes that group larger. Returns the rows of the scheme before that sum.
RunCount seed_rows(RunCount rows, LevelCount anchor, Prime prime) {
  return rows / anchor * (prime == 2 ? 2 : 1);
}

// The first `anchor` columns of the scheme, developed, span one column of `anchor * prime` levels
// together with a column that the rows' array gives up.
Parent::Built merged(const Columns& seed, LevelCount rows, LevelCount anchor, Prime prime) {
  const auto field = static_cast<LevelCount>(rows / seed[0].size());
  const Columns scheme = field == 1 ? seed : kronecker_sum(seed, field_scheme(field, prime), prime);
  Parent::Built built{developed(scheme, prime), Column(rows)};
  for (Run row = 0; row < rows; ++row) {
    built.anchor[row] = row % field + (prime == 2 ? field * seed[1][row / field] : 0);
  }
  built.columns.erase(built.columns.begin() + 1, built.columns.begin() + anchor);
  for (Run run = 0; run < rows * prime; ++run) {
    built.columns[0][run] += prime * built.anchor[run / prime];
  }
  return built;
}

Parent merger(LevelCount rows, LevelCount anchor, Prime prime, Schemes& schemes) {
  const RunCount seed = seed_rows(rows, anchor, prime);
  const Index width = schemes.width(seed, prime) * (rows / seed);
  return {{{anchor * prime, 1}, {prime, width - anchor}, {rows, 1}},
          [=](const Schemes& all, Random& random) {
            return merged(all.build(seed, prime, random), rows, anchor, prime);
          },
          anchor};
}

Parent hadamard(RunCount runs, Schemes& schemes) {
  return {{{2, schemes.width(runs, 2) - 1}}, [=](const Schemes& all, Random& random) {
            Columns columns = all.build(runs, 2, random);
            columns.erase(columns.begin());
            return Parent::Built{std::move(columns), {}};
          }};
}

Parent stored_parent(const StoredArray& stored) {
  Parent parent{{}, [&stored](const Schemes&, Random&) {
                  return Parent::Built{stored.columns, {}};
                }};
  for (const LevelCount levels : stored.levels) {
    if (parent.slots.empty() || parent.slots.back().levels != levels) {
      parent.slots.push_back({levels, 0});
    }
    ++parent.slots.back().count;
  }
  return parent;
}

Parent full_factorial(LevelCount a, LevelCount b) {
  return {{{a, 1}, {b, 1}}, [=](const Schemes&, Random&) {
            return Parent::Built{crossing(a, b), {}};
          }};
}

}  // namespace

std::vector<Parent> parents_of(RunCount runs, const std::vector<LevelCount>& anchor_levels,
                               const Shelf& shelf, Schemes& schemes) {
  const auto size = static_cast<LevelCount>(runs);
  std::vector<Parent> parents;
  for (LevelCount levels = 2; levels * levels <= size; ++levels) {
    if (size % (levels * levels) != 0) continue;
    parents.push_back(development(size / levels, levels, schemes));
  }
  if (size % 4 == 0) parents.push_back(hadamard(runs, schemes));
  for (const LevelCount anchor : anchor_levels) {
    const Prime prime = prime_factors(anchor).front();
    if (size % (anchor * prime) == 0 && seed_rows(size / prime, anchor, prime) % prime == 0 &&
        size > anchor * prime) {
      parents.push_back(merger(size / prime, anchor, prime, schemes));
    }
  }
  for (const StoredArray& stored : shelf) {
    if (stored.kind == StoredArray::Kind::kParent && stored.runs == runs) {
      parents.push_back(stored_parent(stored));
    }
  }
  for (LevelCount a = 2; a * a <= size; ++a) {
    if (size % a == 0) parents.push_back(full_factorial(a, size / a));
  }
  return parents;
}

}  // namespace fracdesign::orthogonal
