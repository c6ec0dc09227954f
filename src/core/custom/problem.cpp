#include "core/custom/problem.h"

#include <numeric>

#include "core/custom/moments.h"

namespace fracdesign::custom {
namespace {

constexpr Index kPoolSize = 2048;

Rows pool_of(const Query& query, Watch& watch) {
  if (Region(query).tied().empty()) return sample_region(query, 1, watch).rows;
  return sample_region(query, std::max(kPoolSize, query.candidates.size()), watch).rows;
}

// The candidates are sorted, so those that differ only in the last factor are next to each other.
bool are_scattered(const Query& query) {
  constexpr Index kHardlyAny = 10;  // one in this many
  const Rows& rows = query.candidates;
  Index neighbours = 0;
  for (Index i = 1; i < rows.size(); ++i) {
    if (std::equal(rows[i].begin(), rows[i].end() - 1, rows[i - 1].begin())) ++neighbours;
  }
  return neighbours * kHardlyAny < rows.size();
}

Row all_settings(const Scale& scale) {
  Row all(scale.count());
  std::iota(all.begin(), all.end(), Setting{0});
  return all;
}

// The settings nearest to `degree` + 1 evenly spaced points; all, if those are not different.
Row anchors_of(const Scale& scale, Index degree) {
  if (scale.categorical) return all_settings(scale);
  const Reals& coded = scale.coded;
  Row anchors;
  for (Index i = 0; i <= degree; ++i) {
    const Real share = static_cast<Real>(i) / static_cast<Real>(degree);
    const Real target = coded.front() + share * (coded.back() - coded.front());
    const auto nearer = [&](Real a, Real b) { return std::abs(a - target) < std::abs(b - target); };
    const auto nearest = std::min_element(coded.begin(), coded.end(), nearer);
    anchors.push_back(static_cast<Setting>(nearest - coded.begin()));
  }
  const bool different = std::adjacent_find(anchors.begin(), anchors.end()) == anchors.end();
  return different ? anchors : all_settings(scale);
}

}  // namespace

Menu::Menu(const Entry& entry, Row choices, Index far)
    : settings(std::move(choices)), shapes(entry.shapes, settings.size()), reach(far) {
  for (Index i = 0; i < settings.size(); ++i) {
    for (Index shape = 0; shape < entry.shapes; ++shape) {
      shapes[shape][i] = entry.at(settings[i])[shape];
    }
  }
}

Problem::Problem(const Query& asked, Watch& watch)
    : query(asked),
      model(asked),
      layout(asked, watch),
      pool(pool_of(asked, watch)),
      scattered(are_scattered(asked)),
      moments(0, 0),
      loss(model.parameters(), model.parameters()) {
  if (pool.empty()) return;
  moments = region_moments(query, model, pool, watch);
  if (query.criterion == Criterion::kI) {
    loss = moments;
  } else {
    for (Index i = 0; i < model.parameters(); ++i) loss[i][i] = 1;
  }
  const Region region(query);
  for (Factor factor = 0; factor < query.factors(); ++factor) {
    const Scale& scale = query.scales[factor];
    const Entry& entry = model.entry(factor);
    const Index degree = std::max<Index>(entry.shapes, 1);
    // A jump goes at least half way to the next anchor.
    fine.emplace_back(entry, all_settings(scale), std::max<Index>(scale.top() / (2 * degree), 1));
    anchors.push_back(anchors_of(scale, degree));
    coarse.push_back(region.is_tied(factor) ? fine.back() : Menu(entry, anchors.back(), 1));
  }
}

}  // namespace fracdesign::custom
