// Which parents, replaced by which smaller arrays in turn, hold the columns of a request.
#pragma once

#include <array>

#include "core/orthogonal/parents.h"
#include "core/orthogonal/pool.h"
#include "core/support/watch.h"

namespace fracdesign::orthogonal {

// A pool can have as many columns as runs, so its size grows with their square.
constexpr RunCount kMostConstructedRuns = 2048;

// A column with s levels can be replaced by any array with s runs (expansive replacement: Hedayat,
// Sloane and Stufken 1999, Section 9.3). What that can give is found by counting alone. A stock is
// the number of columns that an array has of each number of levels in the request. For each divisor
// of the runs, this keeps the stocks that can be built and that no other exceeds.
class Lineages {
 public:
  Lineages(const Request& request, const Shelf& shelf, Watch& watch);

  // How many parents of the request's size can hold it.
  Index count() const { return fitting_.size(); }
  // One of the many pools that descend from one of them.
  Pool pool(Index parent, Random& random, Watch& watch) const;

 private:
  using Stock = std::array<std::uint16_t, 16>;  // the number of columns, by place in kinds_
  using Stocks = std::vector<Stock>;
  // Some of a parent's columns that are all replaced by the same stock. `stocks` is what they and
  // those of the earlier stages can hold together.
  struct Stage {
    Parent::Slots slots;
    bool anchored;
    Stocks stocks;
  };
  struct Family {
    Parent parent;
    std::vector<Stage> stages;
  };
  struct Size {
    std::vector<Family> families;
    Stocks stocks;
  };

  Index kind_of(LevelCount levels);
  Index place_of(LevelCount levels) const;
  const Size& plan(LevelCount runs, Watch& watch);
  Family plan_family(Parent parent, Watch& watch);
  Stocks fillings(const Family& family, const Stage& stage) const;
  Stocks sums(const Stocks& held, const Stocks& added, Index times) const;
  std::vector<Stock> share_out(const Family& family, Stock need, Random& random) const;
  Pool build(const Family& family, const Stock& need, Random& random) const;
  void fill(Pool& pool, Column slot, LevelCount levels, const Stock& need, const Column& anchor,
            Random& random) const;

  const Shelf& shelf_;
  Schemes schemes_;
  LevelCount runs_;
  Index columns_;
  std::vector<LevelCount> kinds_;
  std::vector<LevelCount> anchors_;
  Stock need_{};
  Stock most_{};  // stocks are cut off here, since more columns are of no use
  std::map<LevelCount, Size> sizes_;
  std::vector<const Family*> fitting_;
};

}  // namespace fracdesign::orthogonal
