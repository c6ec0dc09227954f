#include "core/custom/simplest.h"

namespace fracdesign::custom {
namespace {

using Counts = std::vector<Count>;  // of the new runs at each setting

Counts counts_of(const Query& query, const Rows& table, Factor factor) {
  Counts counts(query.scales[factor].count());
  for (Run run = query.first_new(); run < query.runs; ++run) ++counts[table[run][factor]];
  return counts;
}

Row in_use(const Counts& counts) {
  Row settings;
  for (Index i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) settings.push_back(static_cast<Setting>(i));
  }
  return settings;
}

class Simplifier {
 public:
  Simplifier(const Problem& problem, const Rows& table, Watch& watch)
      : problem_(problem), query_(problem.query), walk_(problem, 1, watch) {
    walk_.information().set(table);
  }

  // Makes the cheapest change that simplifies, and lets the other runs adapt to it.
  Record step(Steps steps) {
    best_gain_ = kNever;
    counts_.clear();
    for (Factor factor = 0; factor < query_.factors(); ++factor) {
      counts_.push_back(counts_of(query_, table(), factor));
    }
    for (Factor factor = 0; factor < query_.factors(); ++factor) {
      if (query_.scales[factor].categorical) {
        even_out(factor);
      } else {
        merge_neighbours(factor);
      }
    }
    Record result;
    if (best_gain_ == kNever) return result;
    walk_.information().price(best_);
    walk_.information().apply(best_);
    menus_.clear();
    for (Factor factor = 0; factor < query_.factors(); ++factor) {
      const bool stays = query_.scales[factor].categorical;
      menus_.emplace_back(problem_.model.entry(factor),
                          stays ? Row() : in_use(counts_of(query_, table(), factor)), 1);
    }
    walk_.keep_to(menus_);
    walk_.descend(steps, result);
    return result;
  }

 private:
  const Rows& table() { return walk_.information().table(); }

  void consider() {
    const Gain gain = walk_.information().price(change_);
    if (!(gain > best_gain_ + kLeastGain)) return;
    Rows changed = table();
    for (Index i = 0; i < change_.size(); ++i) changed[change_.run(i)] = change_.row(i);
    if (!walk_.is_valid(changed)) return;
    best_gain_ = gain;
    best_ = change_;
  }

  void even_out(Factor factor) {
    const Counts& counts = counts_[factor];
    for (const Runs& unit : problem_.layout.units(factor).parts) {
      const Count left = counts[table()[unit[0]][factor]] - static_cast<Count>(unit.size());
      for (Index level = 0; level < counts.size(); ++level) {
        if (counts[level] >= left) continue;
        change_.clear();
        for (const Run run : unit)
          change_.add(run, table()[run])[factor] = static_cast<Setting>(level);
        consider();
      }
    }
  }

  // The rarer of two neighbours joins the other, or they meet half way.
  void merge_neighbours(Factor factor) {
    const Counts& counts = counts_[factor];
    const Row used = in_use(counts);
    // A factor that the model leaves out keeps two settings.
    for (Index i = 1; i < used.size() && used.size() > 2; ++i) {
      const Setting low = used[i - 1];
      const Setting high = used[i];
      if (counts[low] >= counts[high]) merge(factor, low, high, low);
      if (counts[low] <= counts[high]) merge(factor, low, high, high);
      const bool inner = i > 1 && i + 1 < used.size();
      if (inner && high - low > 1) merge(factor, low, high, static_cast<Setting>((low + high) / 2));
    }
  }

  void merge(Factor factor, Setting low, Setting high, Setting target) {
    change_.clear();
    for (Run run = query_.first_new(); run < query_.runs; ++run) {
      const Setting now = table()[run][factor];
      if (now < low || now > high || now == target) continue;
      Row& row = change_.add(run, table()[run]);
      row[factor] = target;
      if (!walk_.allows(row) && !make_up(row, factor, now - target)) return;
    }
    consider();
  }

  // Another component takes up the amount, at a setting that it already has in some run.
  bool make_up(Row& row, Factor factor, int amount) {
    for (const Factor other : query_.mixture.factors) {
      const Setting now = row[other];
      const int setting = now + amount;
      if (other == factor || setting < 0 || setting > query_.scales[other].top()) continue;
      row[other] = static_cast<Setting>(setting);
      if (counts_[other][row[other]] > 0 && walk_.allows(row)) return true;
      row[other] = now;
    }
    return false;
  }

  const Problem& problem_;
  const Query& query_;
  Walk walk_;
  Menus menus_;
  std::vector<Counts> counts_;
  Change change_;
  Change best_;
  Gain best_gain_ = kNever;
};

}  // namespace

Complexity complexity(const Query& query, const Rows& table) {
  Complexity total;
  for (Factor factor = 0; factor < query.factors(); ++factor) {
    for (const Count count : counts_of(query, table, factor)) {
      if (query.scales[factor].categorical) {
        total.second += count * count;
      } else if (count > 0) {
        ++total.first;
      }
    }
  }
  return total;
}

void simplify(const Problem& problem, Score floor, Steps steps, Record& record, Watch& watch) {
  Simplifier simplifier(problem, record.table, watch);
  for (const Allowance allowance(watch, steps); !allowance.spent();) {
    Record simpler = simplifier.step(steps / 8);
    if (simpler.score < floor) return;
    record = std::move(simpler);
  }
}

}  // namespace fracdesign::custom
