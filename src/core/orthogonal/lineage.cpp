#include "core/orthogonal/lineage.h"

#include <algorithm>

#include "core/orthogonal/group.h"

namespace fracdesign::orthogonal {
namespace {

template <class Stock>
bool covers(const Stock& stock, const Stock& need) {
  return std::equal(stock.begin(), stock.end(), need.begin(), std::greater_equal<>());
}

template <class Stock>
bool any_covers(const std::vector<Stock>& stocks, const Stock& need) {
  return std::any_of(stocks.begin(), stocks.end(),
                     [&](const Stock& stock) { return covers(stock, need); });
}

// The stocks that no other covers.
template <class Stock>
std::vector<Stock> greatest(std::vector<Stock> stocks) {
  // The work grows with the square of the list, which is this long only for very mixed levels.
  constexpr Index kMostStocks = 400;
  std::sort(stocks.begin(), stocks.end(), std::greater<>());
  std::vector<Stock> kept;
  for (const Stock& stock : stocks) {
    if (kept.size() < kMostStocks && !any_covers(kept, stock)) kept.push_back(stock);
  }
  return kept;
}

template <class Stock>
Stock without(Stock need, const Stock& stock, Index times) {
  for (Index kind = 0; kind < need.size(); ++kind) {
    need[kind] -= static_cast<std::uint16_t>(std::min<Index>(need[kind], stock[kind] * times));
  }
  return need;
}

}  // namespace

Lineages::Lineages(const Request& request, const Shelf& shelf, Watch& watch)
    : shelf_(shelf),
      schemes_(shelf),
      runs_(static_cast<LevelCount>(request.runs)),
      columns_(request.columns()) {
  if (request.runs > kMostConstructedRuns) return;
  for (const LevelCount levels : request.levels) ++need_.at(kind_of(levels));
  most_ = need_;
  for (const LevelCount anchor : {2U, 3U, 4U, 8U}) {
    const LevelCount merged = anchor * prime_factors(anchor).front();
    if (std::none_of(request.levels.begin(), request.levels.end(),
                     [&](LevelCount levels) { return levels % merged == 0; })) {
      continue;
    }
    anchors_.push_back(anchor);
    most_.at(kind_of(anchor)) += 2;
  }
  for (const Family& family : plan(runs_, watch).families) {
    if (any_covers(family.stages.back().stocks, need_)) fitting_.push_back(&family);
  }
}

Index Lineages::place_of(LevelCount levels) const {
  return static_cast<Index>(std::find(kinds_.begin(), kinds_.end(), levels) - kinds_.begin());
}

Index Lineages::kind_of(LevelCount levels) {
  if (place_of(levels) == kinds_.size()) kinds_.push_back(levels);
  return place_of(levels);
}

const Lineages::Size& Lineages::plan(LevelCount runs, Watch& watch) {
  if (const auto known = sizes_.find(runs); known != sizes_.end()) return known->second;
  Size size{{}, {Stock{}}};
  if (place_of(runs) < kinds_.size()) size.stocks[0][place_of(runs)] = 1;
  if (std::any_of(kinds_.begin(), kinds_.end(),
                  [&](LevelCount kind) { return kind < runs && runs % kind == 0; })) {
    for (Parent& parent : parents_of(runs, anchors_, shelf_, schemes_)) {
      size.families.push_back(plan_family(std::move(parent), watch));
      const Stocks& held = size.families.back().stages.back().stocks;
      size.stocks.insert(size.stocks.end(), held.begin(), held.end());
    }
  }
  size.stocks = greatest(std::move(size.stocks));
  return sizes_[runs] = std::move(size);
}

Lineages::Family Lineages::plan_family(Parent parent, Watch& watch) {
  Family family{std::move(parent), {}};
  Stocks held{Stock{}};
  for (const Parent::Slots& slots : family.parent.slots) {
    plan(slots.levels, watch);
    const bool anchored = family.parent.anchor_levels != 0 && &slots == &family.parent.slots.back();
    const Stocks added = fillings(family, {slots, anchored, {}});
    // Slots that can be filled in several ways get a stage each, until one adds nothing or there is
    // one for each column of the request. The rest are then filled alike, in one stage.
    Index singly = added.size() > 1 ? columns_ : 0;
    for (Index left = slots.count; left > 0;) {
      const Index count = singly > 0 ? 1 : left;
      Stocks next = sums(held, added, count);
      watch.step(static_cast<Steps>(8 * held.size() * added.size() * (next.size() + 8)));
      singly = next == held || singly == 0 ? 0 : singly - 1;
      held = std::move(next);
      family.stages.push_back({{slots.levels, count}, anchored, held});
      left -= count;
    }
  }
  return family;
}

// The stocks that can replace one slot. An anchored slot gives one column up.
Lineages::Stocks Lineages::fillings(const Family& family, const Stage& stage) const {
  const Stocks& all = sizes_.at(stage.slots.levels).stocks;
  if (!stage.anchored) return all;
  const Index kind = place_of(family.parent.anchor_levels);
  Stocks left;
  for (Stock stock : all) {
    if (stock[kind]-- > 0) left.push_back(stock);
  }
  return left;
}

Lineages::Stocks Lineages::sums(const Stocks& held, const Stocks& added, Index times) const {
  Stocks all;
  all.reserve(held.size() * added.size());
  for (const Stock& before : held) {
    for (const Stock& more : added) {
      Stock& sum = all.emplace_back();
      for (Index kind = 0; kind < kinds_.size(); ++kind) {
        sum[kind] = static_cast<std::uint16_t>(
            std::min<Index>(most_[kind], before[kind] + more[kind] * times));
      }
    }
  }
  return greatest(std::move(all));
}

// By stage: a filling for its slots, drawn from those that leave the rest possible.
std::vector<Lineages::Stock> Lineages::share_out(const Family& family, Stock need,
                                                 Random& random) const {
  const Stocks nothing{Stock{}};
  std::vector<Stock> shares(family.stages.size());
  for (Index i = shares.size(); i-- > 0;) {
    const Stage& stage = family.stages[i];
    const Stocks& before = i == 0 ? nothing : family.stages[i - 1].stocks;
    Stocks possible;
    for (const Stock& stock : fillings(family, stage)) {
      if (any_covers(before, without(need, stock, stage.slots.count))) possible.push_back(stock);
    }
    shares[i] = possible.at(random.below(possible.size()));
    need = without(need, shares[i], stage.slots.count);
    if (stage.anchored) ++shares[i][place_of(family.parent.anchor_levels)];
  }
  return shares;
}

Pool Lineages::build(const Family& family, const Stock& need, Random& random) const {
  const std::vector<Stock> shares = share_out(family, need, random);
  Parent::Built built = family.parent.build(schemes_, random);
  Pool pool;
  auto slot = built.columns.begin();
  for (Index i = 0; i < shares.size(); ++i) {
    const Stage& stage = family.stages[i];
    for (Index copy = 0; copy < stage.slots.count; ++copy) {
      fill(pool, std::move(*slot++), stage.slots.levels, shares[i],
           stage.anchored ? built.anchor : Column(), random);
    }
  }
  return pool;
}

void Lineages::fill(Pool& pool, Column slot, LevelCount levels, const Stock& need,
                    const Column& anchor, Random& random) const {
  if (need == Stock{}) return;
  if (place_of(levels) < kinds_.size() && need[place_of(levels)] > 0) {
    pool.add(levels, std::move(slot));
    return;
  }
  std::vector<const Family*> possible;
  for (const Family& family : sizes_.at(levels).families) {
    if (any_covers(family.stages.back().stocks, need)) possible.push_back(&family);
  }
  const Family& family = *possible.at(random.below(possible.size()));
  pool.replace(slot, build(family, need, random), anchor, random);
}

Pool Lineages::pool(Index parent, Random& random, Watch& watch) const {
  Pool pool = build(*fitting_.at(parent), need_, random);
  watch.step(static_cast<Steps>(20000 + 30 * pool.columns.size() * runs_));
  return pool;
}

}  // namespace fracdesign::orthogonal
