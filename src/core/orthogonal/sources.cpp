#include "core/orthogonal/sources.h"

#include <numeric>

#include "core/orthogonal/kerdock.h"
#include "core/orthogonal/obstacles.h"

namespace fracdesign::orthogonal {
namespace {

std::vector<Index> places_in(const Pool& pool, const Request& request, bool at_random,
                             Random& random) {
  std::vector<Index> order(pool.levels.size());
  std::iota(order.begin(), order.end(), 0);
  if (at_random) random.shuffle(order.begin(), order.end());
  std::vector<LevelCount> levels(order.size());
  for (Index i = 0; i < order.size(); ++i) levels[i] = pool.levels[order[i]];
  std::vector<Index> places = matching_columns(levels, request.levels);
  for (Index& place : places) place = order[place];
  return places;
}

}  // namespace

Sources::Sources(const Request& request, const Shelf& shelf, Watch& watch)
    : lineages_(request, shelf, watch) {
  // The best array for many more factors says little about the best for these.
  constexpr Index kMostSpare = 2;
  if (std::optional<Pool> kerdock = kerdock_pool(request)) add(std::move(*kerdock));
  for (const StoredArray& stored : shelf) {
    const bool near = stored.is_answer() && stored.levels.size() <= request.columns() + kMostSpare;
    if ((near || stored.kind == StoredArray::Kind::kStrong) && stored.runs == request.runs &&
        !matching_columns(stored.levels, request.levels).empty()) {
      add({stored.levels, stored.columns, {}});
    }
  }
}

Pool Sources::pool(Index source, Random& random, Watch& watch) const {
  if (source >= ready_.size()) return lineages_.pool(source - ready_.size(), random, watch);
  const Columns& columns = ready_[source].columns;
  watch.step(static_cast<Steps>(columns[0].size() * columns.size()));
  return ready_[source];
}

PlotSources::PlotSources(const Request& request, const Shelf& shelf, Watch& watch)
    : request_(request),
      free_(request.free_part()),
      free_sources_(free_, shelf, watch),
      joined_(request.plain()) {
  const RunCount settings = cells_among(request.held_part().levels, kCountlessRuns);
  if (request.blocks() % settings != 0) return;
  const auto repeats = static_cast<LevelCount>(request.blocks() / settings);
  if (repeats > 1) joined_.levels.push_back(repeats);
  joined_sources_.emplace(joined_, shelf, watch);
}

Pool PlotSources::pool(Index source, const Columns& held, bool at_random, Random& random,
                       Watch& watch) const {
  if (joined_sources_ && source < joined_count()) {
    Pool pool = joined_sources_->pool(source, random, watch);
    join_held(pool, places_in(pool, joined_, at_random, random));
    return pool;
  }
  Pool pool = free_sources_.pool(source - joined_count(), random, watch);
  const Index blocks = places_in(pool, free_, at_random, random).back();
  replace_blocks(pool, blocks, held, random);
  return pool;
}

void PlotSources::replace_blocks(Pool& pool, Index blocks, const Columns& held,
                                 Random& random) const {
  pool.levels[blocks] = Pool::kPinned;
  pool.reserved[request_.factors] = blocks;
  const Column key = pool.columns[blocks];
  pool.replace(key, {std::vector<LevelCount>(held.size(), Pool::kHidden), held, {}}, {}, random);
  for (Index i = 0; i < held.size(); ++i) {
    pool.reserved[request_.held[i]] = pool.columns.size() - held.size() + i;
  }
}

void PlotSources::join_held(Pool& pool, const std::vector<Index>& places) const {
  Term parts = request_.held;
  if (joined_.blocked()) parts.push_back(request_.factors);
  Column plots(request_.runs);
  for (const Index j : parts) {
    for (Run run = 0; run < plots.size(); ++run) {
      plots[run] = plots[run] * joined_.levels[j] + pool.columns[places[j]][run];
    }
    pool.levels[places[j]] = Pool::kPinned;
    pool.reserved[j] = places[j];
  }
  pool.reserved[request_.factors] = pool.columns.size();
  pool.add(Pool::kPinned, std::move(plots));
}

}  // namespace fracdesign::orthogonal
